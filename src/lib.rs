//! An equivalence checker for answer set programs.

mod engine;
mod problem;
mod prove;
mod syntax;
