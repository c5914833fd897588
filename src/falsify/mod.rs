//! Looking for an input on which two sides differ.
//!
//! `sample` proposes single inputs and `bounded` whole spaces of them, `pair` compares the sides on either, and
//! `search` shares the time between the two. Whatever they find is only a [`pair::Witness`]: `confirm` alone can
//! make a [`Counterexample`] of it.

mod behavior;
mod bounded;
mod columns;
mod confirm;
mod counterexample;
mod coverage;
mod domain;
mod lemmas;
mod pair;
mod run;
mod sample;
mod search;
mod shrink;
mod space;
mod specification;
mod strategy;
mod strong;
mod terms;
#[cfg(test)]
mod tests;
mod why;

use std::collections::VecDeque;
use std::sync::atomic::AtomicUsize;
use std::sync::{Mutex, MutexGuard, PoisonError};

pub use behavior::{Behavior, behavior};
pub use counterexample::Counterexample;
pub use coverage::{Coverage, Exhaustion};
pub use lemmas::{FalseLemma, test_lemmas};
pub use sample::samples;
pub use search::falsify;
pub use strategy::Inputs;

use crate::engine::budget::Budget;
use crate::engine::clingo::Failure;
use crate::problem::Input;

/// What the search may use, and whom it keeps informed.
pub struct Context<'a> {
    pub budget: Budget,
    pub seed: u64,
    pub jobs: usize,
    pub progress: &'a (dyn Fn(&Coverage) + Sync),
    pub candidates: &'a Candidates,
    /// How many of the `jobs` may run just now.
    pub share: &'a AtomicUsize,
}

/// Inputs that others suggest while the search runs. They may lack values, and may lie outside the domain.
#[derive(Default)]
pub struct Candidates(Mutex<VecDeque<Input>>);

impl Candidates {
    pub fn push(&self, input: Input) {
        lock(&self.0).push_back(input);
    }

    fn pop(&self) -> Option<Input> {
        lock(&self.0).pop_front()
    }
}

pub struct Outcome {
    pub finding: Finding,
    pub coverage: Coverage,
}

#[derive(Debug)]
pub enum Finding {
    Different(Box<Counterexample>),
    /// The sides agree on every input in the domain.
    Exhausted(Exhaustion),
    /// No input satisfies the assumptions.
    EmptyDomain,
    Nothing,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("clingo refuses {program}: {message}")]
    Rejected { program: String, message: String },
    #[error("the time limit ended before clingo did")]
    OutOfTime,
    #[error("clingo failed on {program}: {message}")]
    Failed { program: String, message: String },
    #[error("{0}")]
    Engine(String),
}

impl Error {
    /// A failure of clingo on the program called `name`.
    fn of(failure: Failure, name: &str) -> Self {
        match failure {
            Failure::Rejected(message) => Self::Rejected { program: name.into(), message: message.trim().into() },
            Failure::OutOfTime => Self::OutOfTime,
            Failure::Start(_) => Self::Engine(failure.to_string()),
            Failure::TooLarge | Failure::Died(_) => Self::Failed { program: name.into(), message: failure.to_string() },
        }
    }
}

/// No invariant spans two writes, so what a panicking thread leaves behind is still usable.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
