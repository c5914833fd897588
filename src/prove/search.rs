//! Closing obligations, directly or by induction, and keeping the account of it.

use std::time::Duration;

use super::formula::Formula;
use super::portfolio::Portfolio;
use super::rules::{fixpoint_induction, integer_induction};
use super::theory::Theory;
use super::{Account, Context, ObligationRecord, Status, Step};

/// Why a proof stopped.
pub type Stuck = String;

/// A way to prove a goal: it follows from the subgoals by the step's rule.
pub struct Reduction {
    pub step: Step,
    pub subgoals: Vec<Formula>,
}

pub struct Search<'a> {
    pub context: &'a Context<'a>,
    pub portfolio: Portfolio<'a>,
    pub account: Account,
    /// Counts from 0. Later passes have more time, and use lemmas and guesses that the first does without.
    pub pass: usize,
    /// Whether obligations are only listed. Such a search must not end in a proof.
    pub listing: bool,
}

impl<'a> Search<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self { context, portfolio: Portfolio::new(context), account: Account::default(), pass: 0, listing: false }
    }

    pub fn step(&mut self, rule: &'static str, detail: String) {
        self.account.steps.push(Step { rule, detail });
    }

    /// Runs `attempt`, and forgets its steps and obligations if it fails.
    pub fn tentatively(&mut self, attempt: impl FnOnce(&mut Self) -> bool) -> bool {
        let (steps, obligations) = (self.account.steps.len(), self.account.obligations.len());
        let succeeded = attempt(self);
        if !succeeded {
            self.account.steps.truncate(steps);
            self.account.obligations.truncate(obligations);
            self.account.texts.truncate(obligations);
        }
        succeeded
    }

    /// Runs `attempt` with little effort, for a guess that is likely to be false.
    pub fn briefly(&mut self, attempt: impl FnOnce(&mut Self) -> bool) -> bool {
        self.portfolio.hurried = true;
        let succeeded = attempt(self);
        self.portfolio.hurried = false;
        succeeded
    }

    /// Asks the provers alone.
    pub fn directly(&mut self, theory: &Theory, name: &str, goal: &Formula) -> bool {
        if self.context.budget.is_spent() {
            return false;
        }
        let mut record = ObligationRecord { name: name.into(), status: Status::Open, time: Duration::ZERO };
        (self.context.progress)(&record);
        let decision = self.portfolio.decide(theory, goal, *goal != Formula::FALSE && !self.portfolio.hurried);
        (record.status, record.time) = (decision.status, decision.time);
        if record.status != Status::Open {
            (self.context.progress)(&record);
        }
        self.account.obligations.push(record);
        self.account.texts.push(decision.texts);
        self.listing || decision.status != Status::Open
    }

    pub fn by(&mut self, theory: &Theory, name: &str, reduction: Reduction, depth: usize) -> bool {
        self.tentatively(|search| {
            search.account.steps.push(reduction.step);
            let mut cases = reduction.subgoals.iter().zip(1..);
            cases.all(|(subgoal, case)| search.close(theory, &format!("{name}, case {case}"), subgoal, depth))
        })
    }

    /// Proves a closed formula, with up to `depth` nested inductions.
    pub fn close(&mut self, theory: &Theory, name: &str, goal: &Formula, depth: usize) -> bool {
        let direct = self.account.obligations.len();
        if self.directly(theory, name, goal) {
            return true;
        }
        if depth == 0 || self.context.budget.is_spent() {
            return false;
        }
        let by_fixpoint = fixpoint_induction::reductions(theory, goal).into_iter().map(|each| (each, depth - 1));
        let by_integer = integer_induction::reductions(goal).into_iter().map(|each| (each, 0));
        let closed = by_fixpoint.chain(by_integer).any(|(reduction, depth)| self.by(theory, name, reduction, depth));
        if closed {
            self.account.obligations.remove(direct);
            self.account.texts.remove(direct);
        }
        closed
    }

    /// Proves an obligation that the proof cannot do without.
    pub fn require(&mut self, theory: &Theory, name: &str, goal: &Formula) -> Result<(), Stuck> {
        if goal.simplified() == Formula::TRUE || self.close(theory, name, goal, 1 + self.pass.min(1)) {
            return Ok(());
        }
        Err(format!("could not prove that {name}"))
    }
}
