//! Looking for an input on which two sides differ.
