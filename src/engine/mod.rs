//! clingo and the theorem provers, as killable child processes. All `unsafe` code is here.

pub mod budget;
pub mod clingo;
pub mod process;
pub mod prover;
