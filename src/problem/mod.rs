//! Two sides and a user guide, validated.

mod assemble;
mod builder;
mod constants;
mod dialect;
mod document;
mod error;
mod formulas;
mod git;
mod guide;
mod helper;
mod infer;
mod input;
mod loader;
mod model;
mod placeholders;
mod shown;
mod warnings;

pub use builder::ProblemBuilder;
pub use document::{Document, IncludePolicy};
pub use error::{LoadError, LoadErrorKind};
pub use model::*;

#[cfg(test)]
mod tests;
