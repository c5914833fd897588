//! Sentences in negation normal form, over the terms and atoms of programs.

use std::collections::{BTreeMap, BTreeSet};

use crate::syntax::Name;
use crate::syntax::formula::{self, Formula, Operator, Quantifier, Sort, Variable};
use crate::syntax::program::{Atom, BinaryOperator, Relation, Term};
use crate::syntax::symbol::Predicate;
use crate::syntax::visit::Visit;

/// Nested equivalences double a sentence. One that grows past this many parts is left out.
pub const MOST_PARTS: usize = 20_000;

/// A condition on variables. A list of goals is their conjunction, with its new variables existential.
#[derive(Clone)]
pub enum Goal {
    Atom(bool, Atom),
    Comparison(Term, Relation, Term),
    /// Whether one of the conjunctions holds, or none does. Its variables are those that it shares.
    Any(bool, Vec<Vec<Goal>>, BTreeSet<Name>),
}

impl Goal {
    pub fn variables(&self) -> BTreeSet<Name> {
        match self {
            Self::Atom(_, atom) => atom.variables(),
            Self::Comparison(left, _, right) => &left.variables() | &right.variables(),
            Self::Any(_, _, shared) => shared.clone(),
        }
    }
}

/// The ways in which some sentences can be false.
#[derive(Default)]
pub struct Violations {
    pub goals: Vec<Vec<Goal>>,
    /// No two quantifiers share a name here.
    pub sorts: BTreeMap<Name, Sort>,
    scope: Vec<(Variable, Name)>,
    parts: usize,
    /// Whether a sentence was left out.
    pub is_partial: bool,
}

impl Violations {
    pub fn of<'a>(formulas: impl IntoIterator<Item = &'a Formula>) -> Self {
        let mut violations = Self::default();
        for formula in formulas {
            violations.parts = 0;
            let goals = violations.goals_of(formula, false);
            violations.is_partial |= violations.parts > MOST_PARTS;
            violations.goals.extend((violations.parts <= MOST_PARTS).then_some(goals));
        }
        violations
    }

    /// What it takes for `formula` to have the value `truth`.
    fn goals_of(&mut self, formula: &Formula, truth: bool) -> Vec<Goal> {
        self.parts += 1;
        match formula {
            _ if self.parts > MOST_PARTS => Vec::new(),
            Formula::Boolean(value) => self.combine(*value == truth, Vec::new()),
            Formula::Atom(Predicate { name, negated, .. }, terms) => {
                let arguments = terms.iter().map(|term| self.term(term)).collect();
                vec![Goal::Atom(truth, Atom { negated: *negated, name: name.clone(), arguments })]
            }
            Formula::Comparison(relation, left, right) => {
                vec![Goal::Comparison(
                    self.term(left),
                    if truth { *relation } else { relation.complement() },
                    self.term(right),
                )]
            }
            Formula::Not(inner) => self.goals_of(inner, !truth),
            Formula::And(parts) | Formula::Or(parts) => {
                let parts = parts.iter().map(|part| self.goals_of(part, truth)).collect();
                self.combine(matches!(formula, Formula::And(_)) == truth, parts)
            }
            Formula::Implies(premise, conclusion) => {
                let parts = vec![self.goals_of(premise, !truth), self.goals_of(conclusion, truth)];
                self.combine(!truth, parts)
            }
            Formula::Iff(left, right) => {
                let cases =
                    [true, false].map(|it| [self.goals_of(left, it), self.goals_of(right, it == truth)].concat());
                self.combine(false, cases.into())
            }
            Formula::Quantified(quantifier, variables, inner) => {
                let (depth, is_existential) = (self.scope.len(), *quantifier == Quantifier::Exists);
                for variable in variables {
                    let name = Name::from(format!("V{}", self.sorts.len()));
                    self.sorts.insert(name.clone(), variable.sort);
                    self.scope.push((variable.clone(), name));
                }
                let goals = self.goals_of(inner, is_existential);
                self.scope.truncate(depth);
                if is_existential == truth { goals } else { vec![self.any(false, vec![goals])] }
            }
        }
    }

    fn combine(&self, all: bool, parts: Vec<Vec<Goal>>) -> Vec<Goal> {
        if all { parts.concat() } else { vec![self.any(true, parts)] }
    }

    fn any(&self, truth: bool, cases: Vec<Vec<Goal>>) -> Goal {
        let is_outer = |name: &Name| self.scope.iter().any(|entry| entry.1 == *name);
        let shared = cases.iter().flatten().flat_map(Goal::variables).filter(is_outer).collect();
        Goal::Any(truth, cases, shared)
    }

    fn term(&self, term: &formula::Term) -> Term {
        match term {
            formula::Term::Value(symbol) => Term::from(symbol),
            formula::Term::Placeholder(name) => Term::Function(name.clone(), Vec::new()),
            formula::Term::Variable(variable) => {
                let entry = self.scope.iter().rfind(|entry| entry.0 == *variable);
                entry.map_or(Term::Anonymous, |entry| Term::Variable(entry.1.clone()))
            }
            formula::Term::Function(name, terms) => {
                Term::Function(name.clone(), terms.iter().map(|it| self.term(it)).collect())
            }
            formula::Term::Arithmetic(operator, left, right) => {
                let operator = match operator {
                    Operator::Add => BinaryOperator::Add,
                    Operator::Subtract => BinaryOperator::Subtract,
                    Operator::Multiply => BinaryOperator::Multiply,
                };
                Term::Binary(operator, self.term(left).into(), self.term(right).into())
            }
        }
    }

    /// Calls `visit` on every atom and comparison.
    pub fn leaves<'a>(&'a self, visit: &mut impl FnMut(&'a Goal)) {
        let mut pending: Vec<_> = self.goals.iter().flatten().collect();
        while let Some(goal) = pending.pop() {
            match goal {
                Goal::Any(_, cases, _) => pending.extend(cases.iter().flatten()),
                leaf => visit(leaf),
            }
        }
    }
}
