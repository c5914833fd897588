//! First-order sentences as constraints, so that clingo can find what satisfies them.
//!
//! A quantified variable ranges over what its formula's atoms, equations and bounds allow, which is exact. Where
//! they allow infinitely many values, it ranges over the terms in sight instead, which is an approximation.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::goals::{Goal, MOST_PARTS, Violations};
use super::{Reserved, joined};
use crate::falsify::terms::{self, Link};
use crate::syntax::Name;
use crate::syntax::formula::Sort;
use crate::syntax::program::{BinaryOperator, Relation, Term};
use crate::syntax::symbol::Symbol;
use crate::syntax::visit::Visit;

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
        let integer_placeholders =
            placeholders.iter().filter(|it| *it.1 == Sort::Integer).map(|it| it.0.clone()).collect();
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
    fn split(
        &mut self,
        head: &str,
        goals: &[Goal],
        at: usize,
        cases: &[Vec<Goal>],
        context: Option<(&str, &BTreeSet<Name>)>,
    ) {
        self.count += cases.len();
        cases.iter().for_each(|case| self.add_rule(head, &[&goals[..at], case, &goals[at + 1..]].concat(), context));
    }

    /// Marks the variables that `goals` bind, and returns one of `own` that they do not.
    fn bind(
        &self,
        goals: &[Goal],
        own: &BTreeSet<Name>,
        bound: &mut BTreeSet<Name>,
        body: &mut Vec<String>,
    ) -> Option<Name> {
        let mut links = Vec::new();
        for goal in goals {
            match goal {
                Goal::Atom(true, atom) => atom.arguments.iter().for_each(|term| matched(term, bound)),
                Goal::Comparison(left, relation, right) => {
                    links.extend(Link { left, relation: *relation, right }.both_ways())
                }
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
        Term::Binary(BinaryOperator::Add | BinaryOperator::Subtract, left, right)
            if matches!(**right, Term::Value(_)) =>
        {
            matched(left, bound);
        }
        _ => {}
    }
}
