//! Syntax trees with spans, their parsers and their printers.

mod dialect;
pub mod formula;
mod print;
pub mod program;
pub mod source;
pub mod symbol;
mod value;
pub mod visit;

pub use dialect::Dialect;

/// The name of a predicate, constant, function or variable.
pub type Name = std::sync::Arc<str>;
