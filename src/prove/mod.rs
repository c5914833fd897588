//! Proving that two sides are equivalent on every input.

mod account;

use std::path::PathBuf;

pub use account::{Account, ObligationRecord, Status, Step};

use crate::engine::budget::Budget;
use crate::engine::prover::Installed;
use crate::problem::{Input, Problem};

/// What the prover may use, and whom it keeps informed.
pub struct Context<'a> {
    pub provers: &'a [Installed],
    pub jobs: usize,
    pub budget: Budget,
    /// A folder that receives every obligation, in TPTP and in SMT-LIB.
    pub save_problems: Option<PathBuf>,
    /// Called when an obligation is started (`Open`) and when it is closed.
    pub progress: &'a (dyn Fn(&ObligationRecord) + Sync),
    /// Called with an input that a countermodel suggests. It may lack values and is unchecked.
    pub suggest: &'a (dyn Fn(Input) + Sync),
}

/// Evidence that every obligation was closed. Only the prover can construct one.
#[derive(Clone, Debug)]
pub struct Proof {
    account: Account,
}

impl Proof {
    pub(crate) fn account(&self) -> &Account {
        &self.account
    }
}

pub enum Outcome {
    Proved(Proof),
    /// No input, finite or infinite, satisfies the assumptions.
    Contradictory,
    /// `reason` names the construct that no rule takes, or the obligation that stayed open.
    Stuck {
        reason: String,
        account: Account,
    },
}

pub fn prove(problem: &Problem, context: &Context<'_>) -> Outcome {
    let _ = (problem, context);
    Outcome::Stuck { reason: "no proof rule applies".into(), account: Account::default() }
}

pub fn completion(_: &crate::problem::Program, _: &crate::problem::UserGuide) -> Result<String, String> {
    Err("no proof rule applies".into())
}

pub fn specification(_: &Problem) -> Result<String, String> {
    Err("no proof rule applies".into())
}

pub fn problems(_: &Problem) -> Result<Vec<(String, String)>, String> {
    Err("no proof rule applies".into())
}
