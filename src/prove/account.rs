//! What the prover reports: the rules it used, and what became of each obligation.

use std::time::Duration;

use crate::engine::prover::Prover;

/// The record of an attempt to prove equivalence, whether or not it succeeded.
#[derive(Clone, Debug, Default)]
pub struct Account {
    /// The proof rules used, in order.
    pub steps: Vec<Step>,
    pub obligations: Vec<ObligationRecord>,
    /// The user's axioms, which were taken on trust.
    pub axioms: Vec<String>,
    /// Indices into the problem's helpers of the lemmas that were tried and not proved.
    pub unproved_lemmas: Vec<usize>,
}

/// One use of a proof rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// The rule's name, as in the manual.
    pub rule: &'static str,
    pub detail: String,
}

#[derive(Clone, Debug)]
pub struct ObligationRecord {
    /// What it claims, such as `forward: every prime/1 that right derives is there`.
    pub name: String,
    pub status: Status,
    pub time: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Closed by simplification, without a prover.
    Trivial,
    Proved(Prover),
    Open,
}
