//! First-order sentences as constraints, so that clingo can find what satisfies them.
//!
//! A quantified variable ranges over what its formula's atoms, equations and bounds allow, which is exact. Where
//! they allow infinitely many values, it ranges over the terms in sight instead, which is an approximation.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::{Reserved, joined};
use crate::falsify::terms::{self, Link};
use crate::syntax::Name;
use crate::syntax::formula::{self, Formula, Operator, Quantifier, Sort, Variable};
use crate::syntax::program::{Atom, BinaryOperator, Relation, Term};
use crate::syntax::symbol::{Predicate, Symbol};
use crate::syntax::visit::Visit;

/// Nested equivalences double a sentence. One that grows past this many parts is left out.
const MOST_PARTS: usize = 20_000;

/// A condition on variables. A list of goals is their conjunction, with its new variables existential.
#[derive(Clone)]
pub enum Goal {
    Atom(bool, Atom),
    Comparison(Term, Relation, Term),
    /// Whether one of the conjunctions holds, or none does. Its variables are those that it shares.
    Any(bool, Vec<Vec<Goal>>, BTreeSet<Name>),
}

impl Goal {
    fn variables(&self) -> BTreeSet<Name> {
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
    is_partial: bool,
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
                vec![Goal::Comparison(self.term(left), if truth { *relation } else { relation.complement() }, self.term(right))]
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
                let cases = [true, false].map(|it| [self.goals_of(left, it), self.goals_of(right, it == truth)].concat());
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
            formula::Term::Function(name, terms) => Term::Function(name.clone(), terms.iter().map(|it| self.term(it)).collect()),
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

/// Rules whose constraints reject the atoms that falsify some sentences.
pub struct Constraints {
    pub violations: Violations,
    /// Whether they reject no other atoms, unless they wrap around.
    pub is_exact: bool,
    /// Whether they do arithmetic.
    pub computes: bool,
    text: String,
    reserved: Reserved,
    integer_placeholders: BTreeSet<Name>,
    count: usize,
}

impl Constraints {
    pub fn new(mut violations: Violations, placeholders: &BTreeMap<Name, Sort>, reserved: &Reserved) -> Self {
        let integer_placeholders = placeholders.iter().filter(|it| *it.1 == Sort::Integer).map(|it| it.0.clone()).collect();
        let (goals, is_exact) = (std::mem::take(&mut violations.goals), !violations.is_partial);
        let (text, reserved) = (String::new(), reserved.clone());
        let mut it = Self { violations, is_exact, computes: false, text, reserved, integer_placeholders, count: 0 };
        goals.iter().for_each(|goals| it.add_rule("", goals, None));
        it.violations.goals = goals;
        it
    }

    /// The rules, for inputs and outputs that are made of `terms`.
    pub fn text<'a>(&self, terms: impl IntoIterator<Item = &'a Symbol>) -> String {
        /// Integers are filled in between those in sight, up to this many.
        const DENSE: i64 = 150;
        if self.is_exact {
            return self.text.clone();
        }
        let mut universe: BTreeSet<_> = terms.into_iter().flat_map(terms::subterms).cloned().collect();
        let numbers: BTreeSet<_> = universe.iter().filter_map(terms::as_number).chain([0]).collect();
        let (low, high) = (numbers.first().map_or(0, |it| it - 2), numbers.last().map_or(0, |it| it + 2));
        universe.extend(numbers.iter().flat_map(|it| it - 1..=it + 1).map(Symbol::Number));
        universe.extend((low.max(-DENSE)..=high.min(DENSE)).map(Symbol::Number));
        universe.extend([Symbol::Infimum, Symbol::Supremum, self.reserved.predicate("other", 0).atom(Vec::new())]);
        format!("{}{}({}).\n", self.text, self.reserved.predicate("term", 1).name, joined(&universe, ";"))
    }

    /// Adds rules that derive `head` where `goals` hold. `context` is an atom, and the variables that it binds.
    fn add_rule(&mut self, head: &str, goals: &[Goal], context: Option<(&str, &BTreeSet<Name>)>) {
        // One rule for each case grounds to less than an auxiliary atom does.
        let mut compound = goals.iter().enumerate().filter(|(_, goal)| matches!(goal, Goal::Any(..)));
        if let (Some((at, Goal::Any(true, cases, _))), None) = (compound.next(), compound.next()) {
            return self.split(head, goals, at, cases, context);
        }
        let outer = context.map(|context| context.1.clone()).unwrap_or_default();
        let own: BTreeSet<_> = goals.iter().flat_map(Goal::variables).filter(|name| !outer.contains(name)).collect();
        let mut body: Vec<String> = context.map(|context| context.0.to_owned()).into_iter().collect();
        let mut bound = outer;
        while let Some(unbound) = self.bind(goals, &own, &mut bound, &mut body) {
            let splits = |goal: &Goal| matches!(goal, Goal::Any(true, _, shared) if !shared.is_subset(&bound));
            if let Some(at) = goals.iter().position(splits).filter(|_| self.count < MOST_PARTS)
                && let Goal::Any(_, cases, _) = &goals[at]
            {
                return self.split(head, goals, at, cases, context);
            }
            self.is_exact = false;
            body.push(format!("{}({unbound})", self.reserved.predicate("term", 1).name));
            bound.insert(unbound);
        }
        for name in &own {
            match self.violations.sorts[name] {
                Sort::General => {}
                Sort::Integer => body.push(format!("#inf < {name}, {name} < ()")),
                Sort::Symbol => body.push(format!("() < {name}, {name} < -{name}, {name} < \"\"")),
            }
        }
        for goal in goals {
            let mut note = |term: &Term| self.computes |= matches!(term, Term::Binary(..));
            match goal {
                Goal::Atom(truth, atom) => {
                    atom.subterms(&mut note);
                    body.push(format!("{}{atom}", if *truth { "" } else { "not " }));
                }
                Goal::Comparison(left, relation, right) => {
                    [left, right].iter().for_each(|term| term.subterms(&mut note));
                    body.push(format!("{left} {relation} {right}"));
                }
                Goal::Any(..) => {}
            }
        }
        let plain = body.join(", ");
        for goal in goals {
            let Goal::Any(truth, cases, shared) = goal else { continue };
            self.count += 1;
            let [asked, holds] = ["asked", "holds"].map(|role| {
                let name = self.reserved.predicate(&format!("{role}{}", self.count), shared.len()).name;
                format!("{name}({})", joined(shared, ","))
            });
            let _ = writeln!(self.text, "{asked} :- {plain}.");
            cases.iter().for_each(|case| self.add_rule(&holds, case, Some((&asked, shared))));
            body.push(format!("{}{holds}", if *truth { "" } else { "not " }));
        }
        let _ = writeln!(self.text, "{head} :- {}.", body.join(", "));
    }

    /// Adds the rules for `goals` with each of the `cases` in place of the goal `at`.
    fn split(&mut self, head: &str, goals: &[Goal], at: usize, cases: &[Vec<Goal>], context: Option<(&str, &BTreeSet<Name>)>) {
        self.count += cases.len();
        cases.iter().for_each(|case| self.add_rule(head, &[&goals[..at], case, &goals[at + 1..]].concat(), context));
    }

    /// Marks the variables that `goals` bind, and returns one of `own` that they do not.
    fn bind(&self, goals: &[Goal], own: &BTreeSet<Name>, bound: &mut BTreeSet<Name>, body: &mut Vec<String>) -> Option<Name> {
        let mut links = Vec::new();
        for goal in goals {
            match goal {
                Goal::Atom(true, atom) => atom.arguments.iter().for_each(|term| matched(term, bound)),
                Goal::Comparison(left, relation, right) => links.extend(Link { left, relation: *relation, right }.both_ways()),
                _ => {}
            }
        }
        loop {
            let before = bound.len();
            for link in links.iter().filter(|link| link.relation == Relation::Equal) {
                if link.right.variables().is_subset(bound) {
                    matched(link.left, bound);
                }
            }
            let limit = |name: &Name, relations: [Relation; 2]| {
                let is_limit = |link: &&Link<'_>| {
                    matches!(link.left, Term::Variable(it) if it == name)
                        && relations.contains(&link.relation)
                        && link.right.variables().is_subset(bound)
                };
                links.iter().filter(is_limit).map(|link| link.right).find(|term| self.is_integer(term))
            };
            let between = own.difference(bound).find_map(|name| {
                let low = limit(name, [Relation::Greater, Relation::GreaterEqual])?;
                Some((name.clone(), low, limit(name, [Relation::Less, Relation::LessEqual])?))
            });
            if let Some((name, low, high)) = between.filter(|_| bound.len() == before) {
                body.push(format!("{name} = ({low})..({high})"));
                bound.insert(name);
            }
            if bound.len() == before {
                return own.difference(bound).next().cloned();
            }
        }
    }

    fn is_integer(&self, term: &Term) -> bool {
        match term {
            Term::Variable(name) => self.violations.sorts[name] == Sort::Integer,
            Term::Function(name, arguments) => arguments.is_empty() && self.integer_placeholders.contains(name),
            _ => matches!(term, Term::Value(Symbol::Number(_)) | Term::Binary(..)),
        }
    }
}

/// Adds the variables that clingo binds by matching `term`.
fn matched(term: &Term, bound: &mut BTreeSet<Name>) {
    match term {
        Term::Variable(name) => _ = bound.insert(name.clone()),
        Term::Function(_, terms) => terms.iter().for_each(|term| matched(term, bound)),
        Term::Binary(BinaryOperator::Add | BinaryOperator::Subtract, left, right) if matches!(**right, Term::Value(_)) => {
            matched(left, bound);
        }
        _ => {}
    }
}
