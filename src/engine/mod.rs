//! clingo and the theorem provers, as killable child processes. All `unsafe` code is here.

pub mod budget;
pub mod clingo;
mod embedded;
pub mod git;
mod locate;
pub mod process;
pub mod prover;
