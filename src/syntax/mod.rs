//! Syntax trees with spans, their parsers and their printers.

pub mod formula;
pub mod program;
pub mod source;
pub mod symbol;

/// The name of a predicate, constant, function or variable.
pub type Name = std::sync::Arc<str>;
