//! Syntax trees with spans, their parsers and their printers.

pub mod decode;
pub mod diagnostic;
mod dialect;
pub mod formula;
pub mod guide;
pub mod limits;
mod parse;
mod print;
pub mod program;
pub mod source;
pub mod spelling;
pub mod symbol;
mod value;
pub mod visit;

pub use dialect::Dialect;
pub use parse::{parse_guide, parse_program};

/// The name of a predicate, constant, function or variable.
pub type Name = std::sync::Arc<str>;

#[cfg(test)]
mod tests;
