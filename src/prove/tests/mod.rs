//! Each rule and construct has a pair that it proves, and a pair that differs, where it must stop.

mod language;
mod rules;

use std::time::Duration;

use super::{Account, Context, EFFORTS, Outcome, in_passes};
use crate::engine::budget::Budget;
use crate::engine::prover::{Installed, Prover};
use crate::problem::Problem;

/// The passes end by themselves: the budget is only there against a hang.
fn outcome(problem: &Problem, efforts: &[u64]) -> Outcome {
    let provers: Vec<_> = Prover::ALL.into_iter().filter_map(|prover| Installed::find(prover, None)).collect();
    let budget = Budget::new(Duration::from_secs(300));
    let context = Context { provers: &provers, jobs: 2, budget, progress: &|_| {}, suggest: &drop };
    let outcome = in_passes(problem, &context, efforts);
    assert!(!context.budget.is_spent(), "the prover ran out of time");
    outcome
}

#[track_caller]
fn proof(problem: &Problem) -> Account {
    match outcome(problem, &EFFORTS) {
        Outcome::Proved(proof) => proof.account,
        Outcome::Stuck { reason, .. } => panic!("{reason}"),
        Outcome::Contradictory => panic!("the assumptions were refuted"),
    }
}

#[track_caller]
fn assert_proved_by(rule: &str, problem: &Problem) {
    let steps = proof(problem).steps;
    assert!(steps.iter().any(|step| step.rule == rule), "{steps:?}");
}

/// Two passes use every rule.
#[track_caller]
fn assert_stuck_at(expected: &str, problem: &Problem) {
    let Outcome::Stuck { reason, .. } = outcome(problem, &[100, 100]) else { panic!("the prover did not stop") };
    assert!(reason.contains(expected), "{reason}");
}
