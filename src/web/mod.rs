//! The web page and its JSON route.
