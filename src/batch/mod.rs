//! Many checks at once.
