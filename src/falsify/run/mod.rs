//! Making programs and sentences into text that clingo can run, and knowing when that changes their meaning.

mod demand;
pub mod goals;
mod overflow;
mod program;
mod ranges;
pub mod scopes;
pub mod sentences;

use std::collections::BTreeSet;
use std::fmt::Write;
use std::time::Duration;

pub use program::{Instance, Runnable};

use super::terms::Binding;
use crate::engine::budget::Budget;
use crate::engine::clingo::{Clingo, Failure, Question};
use crate::problem::{Program, UserGuide};
use crate::syntax::symbol::{Predicate, Symbol};
use crate::syntax::visit::Visit;

/// clingo, for a limited time.
#[derive(Clone)]
pub struct Session {
    pub clingo: Clingo,
    pub budget: Budget,
}

impl Session {
    pub fn new(budget: &Budget) -> Self {
        Self { clingo: Clingo { memory: budget.memory() }, budget: budget.clone() }
    }

    pub fn within(&self, limit: Duration) -> Self {
        Self { clingo: self.clingo, budget: self.budget.slice(limit) }
    }

    pub fn ask<Q: Question>(&self, question: Q) -> Result<Q::Answer, Failure> {
        self.clingo.ask(question, &self.budget)
    }
}

/// A prefix that none of the user's predicates starts with.
#[derive(Clone)]
pub struct Reserved(String);

impl Reserved {
    pub fn new<'a>(programs: impl IntoIterator<Item = &'a Program>, guide: &'a UserGuide) -> Self {
        let mut taken: BTreeSet<_> = guide.inputs.union(&guide.outputs).cloned().collect();
        for program in programs.into_iter().chain(&guide.assumption_programs) {
            taken.extend(program.statements.predicates());
        }
        let mut prefix = String::from("aspeq_");
        while taken.iter().any(|predicate| predicate.name.starts_with(&prefix)) {
            prefix.insert(0, '_');
        }
        Self(prefix)
    }

    pub fn predicate(&self, role: &str, arity: usize) -> Predicate {
        Predicate { name: format!("{}{role}", self.0).into(), arity, negated: false }
    }

    pub fn owns(&self, predicate: &Predicate) -> bool {
        predicate.name.starts_with(&self.0)
    }
}

/// What a program is run on.
#[derive(Clone)]
pub struct Data {
    pub constants: Binding,
    /// The definitions of the constants, and the rules that give the input atoms.
    pub text: String,
}

impl Data {
    pub fn new<'a>(constants: &Binding, facts: impl IntoIterator<Item = &'a Symbol>) -> Self {
        let mut text = String::new();
        constants.iter().for_each(|(name, value)| _ = writeln!(text, "#const {name}={value}."));
        facts.into_iter().for_each(|fact| _ = writeln!(text, "{fact}."));
        Self { constants: constants.clone(), text }
    }
}

/// `p(X0,X1)` for `p/2`.
pub fn general_atom(predicate: &Predicate) -> Symbol {
    predicate.atom((0..predicate.arity).map(|index| Symbol::constant(&format!("X{index}"))).collect())
}

pub fn joined<T: std::fmt::Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}
