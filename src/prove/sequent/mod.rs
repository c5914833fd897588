//! Turning a goal and a theory into sets of formulas for a prover to refute.
//!
//! Every formula here is true whenever the theory is and the goal is not, once the symbols that
//! are introduced get suitable values. So a refutation of any subset proves the goal.

mod inline;
mod instantiate;
mod products;
mod select;
mod sums;
mod triggers;

pub use select::MOST_CLAUSES;
use select::{Reach, Selection};

use super::formula::{Formula, Mode};
use super::theory::Theory;
use crate::engine::budget::Budget;

#[derive(Clone, Debug)]
pub struct Sequent {
    pub premises: Vec<Formula>,
    /// The negated goal. Its free variables are constants.
    pub denial: Vec<Formula>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    /// Definitions are put in place of their predicates.
    Inlined,
    /// Definitions are premises.
    Plain,
    /// Inlined, with the instances of premises and the facts about products that the goal's terms suggest.
    Instantiated,
}

/// The premises chosen for a goal.
pub struct Premises<'a> {
    theory: &'a Theory,
    goal: &'a Formula,
    selection: Selection<'a>,
}

impl<'a> Premises<'a> {
    /// The nearest premises, and then each wider choice.
    pub fn choices(theory: &'a Theory, goal: &'a Formula) -> Vec<Self> {
        let mut selections =
            Vec::from([Reach::Near, Reach::Wide, Reach::Lemmas].map(|reach| Selection::new(theory, goal, reach)));
        selections.dedup_by_key(|selection| selection.len());
        selections.into_iter().map(|selection| Self { theory, goal, selection }).collect()
    }

    /// `None` if that form would add nothing to the others.
    pub fn sequent(&self, form: Form, budget: &Budget) -> Option<Sequent> {
        let mut formulas = vec![!self.goal.clone()];
        formulas.extend(self.selection.facts.iter().map(|fact| (*fact).clone()));
        let kept = if form == Form::Plain {
            self.selection.definitions.clone()
        } else {
            inline::definitions(&self.selection.definitions, &mut formulas)
        };
        formulas.extend(kept.iter().flat_map(|definition| definition.formulas()));
        let mut formulas: Vec<Formula> = formulas.iter().map(|each| self.theory.sorted(each).simplified()).collect();
        let denial = formulas.remove(0);
        let mut sequent = Sequent { premises: Formula::and(formulas).into_parts(Mode::All), denial: denial.open().1 };
        sequent.tidy();
        sums::lift(&mut sequent);
        (form != Form::Instantiated || instantiate::extend(&mut sequent, budget)).then_some(sequent)
    }
}

impl Sequent {
    /// Simplifies the denial by the premises, and the premises by the literals of both.
    fn tidy(&mut self) {
        self.denial = Formula::and(std::mem::take(&mut self.denial)).simplified_given(&self.premises).open().1;
        let is_literal = |formula: &&Formula| matches!(formula, Formula::Literal(..));
        let literals: Vec<Formula> = self.formulas().filter(is_literal).cloned().collect();
        if !literals.is_empty() && literals.len() <= 100 {
            for premise in self.premises.iter_mut().filter(|premise| !is_literal(&&**premise)) {
                *premise = premise.simplified_given(&literals);
            }
        }
        let mut seen = rustc_hash::FxHashSet::default();
        self.premises.retain(|premise| *premise != Formula::TRUE && seen.insert(premise.canonical()));
    }

    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.premises.iter().chain(&self.denial)
    }

    /// Whether simplification has already refuted it.
    pub fn is_refuted(&self) -> bool {
        self.formulas().any(|formula| *formula == Formula::FALSE)
    }
}
