//! What the prover reports: the rules it used, and what became of each obligation.

use std::sync::Arc;
use std::time::Duration;

use rustc_hash::FxHashSet;

use super::portfolio::Texts;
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
    /// For each obligation, the problem that was closed, or else the one with the most premises.
    pub(super) texts: Vec<Arc<Texts>>,
}

impl Account {
    pub(super) fn extend(&mut self, other: Self) {
        self.steps.extend(other.steps);
        self.obligations.extend(other.obligations);
        self.texts.extend(other.texts);
        self.axioms.extend(other.axioms);
        self.unproved_lemmas.extend(other.unproved_lemmas);
    }

    /// With each axiom, lemma and step once, though both directions may have met it.
    pub(super) fn without_repeats(mut self) -> Self {
        let mut seen = FxHashSet::default();
        self.steps.retain(|step| seen.insert((step.rule, step.detail.clone())));
        self.axioms.retain(|axiom| seen.insert(("axiom", axiom.clone())));
        self.unproved_lemmas.sort_unstable();
        self.unproved_lemmas.dedup();
        self
    }

    /// File names and texts: each obligation in TPTP (`.p`) and in SMT-LIB (`.smt2`).
    pub fn problems(&self) -> Vec<(String, String)> {
        let files = self.obligations.iter().zip(&self.texts).zip(1..).flat_map(|((record, texts), number)| {
            let claim: String = record.name.chars().map(|c| if c.is_ascii_graphic() { c } else { ' ' }).collect();
            [
                (format!("obligation-{number:03}.p"), format!("% {claim}\n{}", texts.tptp)),
                (format!("obligation-{number:03}.smt2"), format!("; {claim}\n{}", texts.smt)),
            ]
        });
        files.collect()
    }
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
    /// What it claims, such as `each prime/1 that is true in left is derived by right (forward)`.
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
