//! The race between the falsifier and the prover, and its verdict.

mod checker;
mod race;
mod verdict;

pub use checker::{CheckError, Checker, Mode};
pub use race::{Event, STACK_SIZE};
pub use verdict::{Equivalent, Evidence, Report, Unknown, Verdict};
