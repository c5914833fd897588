//! Proving that two sides are equivalent on every input.

mod account;
mod encode;
mod export;
mod formula;
mod graph;
mod matching;
mod module;
mod portfolio;
mod rules;
mod search;
mod sequent;
mod setting;
#[cfg(test)]
mod tests;
mod theory;
mod translate;

use std::collections::BTreeMap;
use std::time::Duration;

pub use account::{Account, ObligationRecord, Status, Step};
pub use export::{completion, problems, specification};
use rules::{consistency, inclusion, renaming, strong};
use search::{Search, Stuck};
use setting::Setting;

use crate::engine::budget::Budget;
use crate::engine::prover::Installed;
use crate::problem::{Equivalence, Input, Problem, Side};

/// The time for each attempt on an obligation, in each pass. What a pass has proved, the next remembers.
const EFFORTS: [u64; 7] = [200, 500, 1_500, 5_000, 15_000, 60_000, 600_000];

/// What the prover may use, and whom it keeps informed.
pub struct Context<'a> {
    pub provers: &'a [Installed],
    pub jobs: usize,
    pub budget: Budget,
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

/// The sides whose behaviours must be shown to be the other's.
fn sources<'a>(setting: &'a Setting<'_>) -> impl Iterator<Item = Side> + 'a {
    Side::BOTH.into_iter().filter(|side| setting.problem.direction.covers(*side) || setting.has_costs())
}

/// One pass over the ways to a proof. `proved` keeps the directions that earlier passes finished.
fn attempt(setting: &Setting<'_>, search: &mut Search<'_>, proved: &mut BTreeMap<Side, Account>) -> Result<(), Stuck> {
    if renaming::applies(setting, search) {
        return Ok(());
    }
    if let Some(refusal) = setting.refusal() {
        return Err(refusal);
    }
    if setting.problem.equivalence == Equivalence::Strong {
        return strong::prove(setting, search);
    }
    let (mut whole, mut outcome) = (Account::default(), Ok(()));
    for source in sources(setting) {
        if let Some(account) = proved.get(&source) {
            whole.extend(account.clone());
            continue;
        }
        let result = inclusion::prove(setting, source, search);
        proved.extend(result.is_ok().then(|| (source, search.account.clone())));
        whole.extend(std::mem::take(&mut search.account));
        outcome = outcome.and(result);
    }
    if outcome.is_err() && strong::prove(setting, search).is_ok() {
        return Ok(());
    }
    search.account = whole;
    // A statement that the prover cannot read is a likelier cause than the obligation that lacked it.
    outcome.map_err(|reason| setting.first_unreadable().unwrap_or(reason))
}

pub fn prove(problem: &Problem, context: &Context<'_>) -> Outcome {
    in_passes(problem, context, &EFFORTS)
}

fn in_passes(problem: &Problem, context: &Context<'_>, efforts: &[u64]) -> Outcome {
    let setting = match Setting::new(problem, &context.budget) {
        Ok(setting) => setting,
        Err(reason) => return Outcome::Stuck { reason, account: Account::default() },
    };
    let (mut search, mut proved) = (Search::new(context), BTreeMap::new());
    let mut last: Option<(Stuck, Account)> = None;
    for (pass, effort) in efforts.iter().copied().enumerate() {
        search.pass = pass;
        (search.portfolio.effort, search.portfolio.wants_time) = (Duration::from_millis(effort), false);
        let result = attempt(&setting, &mut search, &mut proved);
        let account = std::mem::take(&mut search.account);
        if consistency::is_refuted(&setting, &mut search) {
            return Outcome::Contradictory;
        }
        let Err(reason) = result else { return Outcome::Proved(Proof { account: account.without_repeats() }) };
        // A pass that was cut short may have stopped at an obligation that is not the hard one.
        if last.is_none() || !context.budget.is_spent() {
            last = Some((reason, account));
        }
        if context.budget.is_spent() || (pass > 0 && !search.portfolio.wants_time) {
            break;
        }
    }
    let (mut reason, account) = last.unwrap_or_default();
    reason.extend(search.portfolio.fault.map(|fault| format!("; {fault}")));
    Outcome::Stuck { reason, account: account.without_repeats() }
}
