//! Evaluating the body of a rule in an answer set.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};

use crate::engine::clingo::Atoms;
use crate::falsify::run::scopes::Scopes;
use crate::falsify::terms::{self, Binding, Link};
use crate::syntax::Name;
use crate::syntax::program::*;
use crate::syntax::source::Span;
use crate::syntax::symbol::{Predicate, Symbol};
use crate::syntax::visit::Visit;

/// How many steps one model may be asked for. After that, nothing more is found.
const FUEL: usize = 300_000;

/// The values that are tried for a variable which only inequalities bind.
const NEARBY: std::ops::RangeInclusive<i64> = -30..=130;

pub struct Model {
    atoms: Atoms,
    by_predicate: BTreeMap<Predicate, Vec<Symbol>>,
    fuel: Cell<usize>,
}

#[derive(Clone, Copy)]
pub enum Part<'a> {
    Plain(&'a Literal),
    /// An aggregate or a conditional literal.
    Compound(&'a BodyLiteral),
}

impl<'a> Part<'a> {
    pub fn span(self) -> &'a Span {
        match self {
            Self::Plain(literal) => &literal.span,
            Self::Compound(literal) => literal.span(),
        }
    }
}

/// The literal at which the most promising instance of a body fails.
#[derive(Clone)]
pub struct Miss<'a> {
    pub part: Part<'a>,
    pub binding: Binding,
    /// How many literals were still to come.
    pub remaining: usize,
}

/// The instances of a body that hold.
pub struct Matches<'a> {
    pub found: Vec<Binding>,
    pub miss: Option<Miss<'a>>,
    limit: usize,
    globals: BTreeSet<Name>,
}

impl Model {
    pub fn new(atoms: Atoms) -> Self {
        let mut by_predicate: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (atom, predicate) in atoms.iter().filter_map(|atom| Some((atom, Predicate::of(atom)?))) {
            by_predicate.entry(predicate).or_default().push(atom.clone());
        }
        Self { atoms, by_predicate, fuel: Cell::new(FUEL) }
    }

    pub fn atoms(&self) -> &Atoms {
        &self.atoms
    }

    pub fn is_exhausted(&self) -> bool {
        self.fuel.get() == 0
    }

    /// Up to `limit` ways to extend `binding` so that the body of `statement` and `condition` hold.
    pub fn matches<'a>(
        &self,
        statement: &'a Statement,
        condition: &'a [Literal],
        binding: Binding,
        limit: usize,
    ) -> Matches<'a> {
        let part =
            |it: &'a BodyLiteral| if let BodyLiteral::Literal(it) = it { Part::Plain(it) } else { Part::Compound(it) };
        let parts: Vec<_> = statement.body().iter().map(part).chain(condition.iter().map(Part::Plain)).collect();
        let mut matches =
            Matches { found: Vec::new(), miss: None, limit, globals: Scopes::of(statement).global.variables() };
        self.search(&parts, binding, &mut matches);
        matches
    }

    fn all<'a>(&self, literals: impl IntoIterator<Item = &'a Literal>, binding: &Binding) -> Vec<Binding> {
        let mut matches = Matches { found: Vec::new(), miss: None, limit: usize::MAX, globals: BTreeSet::new() };
        self.search(&literals.into_iter().map(Part::Plain).collect::<Vec<_>>(), binding.clone(), &mut matches);
        matches.found
    }

    fn spend(&self, steps: usize) -> bool {
        self.fuel.set(self.fuel.get().saturating_sub(steps));
        !self.is_exhausted()
    }

    fn search<'a>(&self, parts: &[Part<'a>], binding: Binding, matches: &mut Matches<'a>) {
        if matches.found.len() >= matches.limit || !self.spend(1) {
            return;
        }
        if parts.is_empty() {
            return matches.found.push(binding);
        }
        let is_ready = |part: &Part<'_>, globals: &BTreeSet<Name>| match part {
            Part::Plain(literal) => literal.variables().iter().all(|name| binding.contains_key(name)),
            Part::Compound(literal) => (&literal.variables() & globals).iter().all(|name| binding.contains_key(name)),
        };
        let test = parts.iter().position(|part| is_ready(part, &matches.globals));
        let (at, extensions) = match test {
            Some(at) => (at, Vec::from_iter(self.holds(parts[at], &binding).then(|| binding.clone()))),
            None => (0..parts.len())
                .find_map(|at| Some((at, self.extend(parts[at], &binding, &matches.globals)?)))
                .unwrap_or_else(|| (0, guesses(parts, &binding))),
        };
        if extensions.is_empty() && matches.miss.as_ref().is_none_or(|miss| parts.len() - 1 < miss.remaining) {
            matches.miss = Some(Miss { part: parts[at], binding, remaining: parts.len() - 1 });
        }
        // A part that has bound variables stays, to be tested.
        let rest = if test.is_some() { [&parts[..at], &parts[at + 1..]].concat() } else { parts.to_vec() };
        extensions.into_iter().for_each(|binding| self.search(&rest, binding, matches));
    }

    /// The ways in which `part` binds more variables, or `None` if it cannot yet.
    fn extend(&self, part: Part<'_>, binding: &Binding, globals: &BTreeSet<Name>) -> Option<Vec<Binding>> {
        let equate = |term: &Term, value: &Symbol| {
            let mut next = binding.clone();
            terms::unify(term, value, &mut next).then_some(next)
        };
        let found: Vec<_> = match part {
            Part::Plain(Literal {
                sign: Sign::Positive, atomic: atomic @ (Atomic::Atom(_) | Atomic::Pool(_)), ..
            }) => Atomic::atoms(atomic).iter().flat_map(|atom| self.unifiers(atom, binding)).collect(),
            Part::Plain(literal) => {
                let binds = |it: &Link<'_>| {
                    it.relation == Relation::Equal
                        && terms::is_bound(it.right, binding)
                        && !terms::is_bound(it.left, binding)
                };
                let link = terms::links(literal).into_iter().flat_map(Link::both_ways).find(binds)?;
                terms::values(link.right, binding).iter().filter_map(|value| equate(link.left, value)).collect()
            }
            Part::Compound(literal @ (BodyLiteral::Set { guards, .. } | BodyLiteral::Aggregate { guards, .. })) => {
                let guard =
                    guards.iter().find(|it| it.relation == Relation::Equal && !terms::is_bound(&it.term, binding))?;
                let needed = &(&literal.variables() & globals) - &guard.term.variables();
                needed.iter().all(|name| binding.contains_key(name)).then_some(())?;
                equate(&guard.term, &self.value(literal, binding)?).into_iter().collect()
            }
            Part::Compound(_) => return None,
        };
        found.iter().all(|next| next.len() > binding.len()).then_some(found)
    }

    fn unifiers(&self, atom: &Atom, binding: &Binding) -> Vec<Binding> {
        let candidates = self.by_predicate.get(&atom.predicate()).map_or(&[][..], |atoms| atoms);
        let unifier = |candidate| {
            let mut next = binding.clone();
            terms::unify_all(&atom.arguments, terms::arguments(candidate), &mut next).then_some(next)
        };
        if self.spend(candidates.len() / 4) { candidates.iter().filter_map(unifier).collect() } else { Vec::new() }
    }

    /// Whether `part`, whose global variables are bound, holds.
    pub fn holds(&self, part: Part<'_>, binding: &Binding) -> bool {
        match part {
            Part::Plain(literal) | Part::Compound(BodyLiteral::Literal(literal)) => {
                let wanted = literal.sign != Sign::Not;
                match &literal.atomic {
                    Atomic::Boolean(value) => *value == wanted,
                    Atomic::Comparison(first, rest) => {
                        let mut is_defined = true;
                        literal.terms(&mut |term| is_defined &= !terms::values(term, binding).is_empty());
                        match terms::links(literal) {
                            links if links.is_empty() => {
                                is_defined && !terms::chain(first, rest).all(|it| it.holds(binding))
                            }
                            links => links.iter().all(|link| link.holds(binding)),
                        }
                    }
                    atomic => Atomic::atoms(atomic).iter().any(|atom| match terms::is_bound(atom, binding) {
                        true => terms::instances(atom, binding).iter().any(|it| self.atoms.contains(it) == wanted),
                        false => self.unifiers(atom, binding).is_empty() != wanted,
                    }),
                }
            }
            Part::Compound(BodyLiteral::Conditional(Conditional { literal, condition })) => {
                self.all(condition, binding).iter().all(|local| !self.all([literal], local).is_empty())
            }
            Part::Compound(
                it @ (BodyLiteral::Set { sign, guards, .. } | BodyLiteral::Aggregate { sign, guards, .. }),
            ) => {
                let Some(value) = self.value(it, binding) else { return false };
                let is_met = |guard: &Guard| {
                    terms::values(&guard.term, binding).iter().any(|it| guard.relation.holds(&value, it))
                };
                guards.iter().all(is_met) == (*sign != Sign::Not)
            }
        }
    }

    /// The value of an aggregate.
    pub fn value(&self, aggregate: &BodyLiteral, binding: &Binding) -> Option<Symbol> {
        let mut tuples = BTreeSet::new();
        let function = match aggregate {
            BodyLiteral::Set { elements, .. } => {
                for Conditional { literal, condition } in elements {
                    for local in self.all(condition.iter().chain([literal]), binding) {
                        let atoms =
                            Atomic::atoms(&literal.atomic).iter().flat_map(|atom| terms::instances(atom, &local));
                        let holding = atoms.filter(|atom| self.atoms.contains(atom) == (literal.sign != Sign::Not));
                        tuples.extend(holding.map(|atom| vec![atom, Symbol::Number(literal.sign as i64)]));
                    }
                }
                AggregateFunction::Count
            }
            BodyLiteral::Aggregate { function, elements, .. } => {
                for Element { tuple, condition } in elements {
                    tuples.extend(self.all(condition, binding).iter().flat_map(|local| terms::rows(tuple, local)));
                }
                *function
            }
            _ => return None,
        };
        let weights = tuples.iter().filter_map(|tuple| tuple.first());
        Some(match function {
            AggregateFunction::Count => Symbol::Number(tuples.len() as i64),
            AggregateFunction::Sum => Symbol::Number(weights.filter_map(terms::as_number).sum()),
            AggregateFunction::SumPlus => {
                Symbol::Number(weights.filter_map(terms::as_number).filter(|it| *it > 0).sum())
            }
            AggregateFunction::Min => weights.min().cloned().unwrap_or(Symbol::Supremum),
            AggregateFunction::Max => weights.max().cloned().unwrap_or(Symbol::Infimum),
        })
    }
}

fn guesses(parts: &[Part<'_>], binding: &Binding) -> Vec<Binding> {
    let variables =
        parts.iter().flat_map(|part| if let Part::Plain(it) = part { it.variables() } else { BTreeSet::new() });
    let Some(name) = variables.into_iter().find(|name| !binding.contains_key(name)) else { return Vec::new() };
    NEARBY.map(|value| binding.clone().into_iter().chain([(name.clone(), Symbol::Number(value))]).collect()).collect()
}
