//! Showing that grounding a statement never leaves clingo's 32-bit integers.
//!
//! Each variable gets a range from the atoms that the grounder can derive, and each computation must then fit.
//! A comparison narrows a range only if it cannot wrap around itself, or if nothing else bounds the variable.

use super::ranges::{ROUNDS, Range, Ranges};
use super::scopes::{Aggregate, Scope, Scopes};
use crate::falsify::terms::{self, Link};
use crate::syntax::program::{AggregateFunction, BinaryOperator, Relation, Statement, Term, UnaryOperator};
use crate::syntax::visit::Visit;

/// More tuples than this do not fit into a worker's memory.
const MOST_TUPLES: i128 = 1 << 26;

/// Whether `statement` has a computation, or a numeral that clingo cannot hold.
pub fn computes(statement: &Statement) -> bool {
    let sums = |it: &Aggregate<'_>| matches!(it.function, AggregateFunction::Sum | AggregateFunction::SumPlus);
    let mut found = Scopes::of(statement).aggregates.iter().any(sums);
    statement.subterms(&mut |term| found |= is_risky(term));
    found
}

fn is_risky(term: &Term) -> bool {
    match term {
        Term::Binary(..) | Term::Unary(UnaryOperator::Complement, _) => true,
        Term::Value(symbol) => !Range::of(symbol).fits(),
        _ => false,
    }
}

pub fn may_overflow(statement: &Statement, mut ranges: Ranges<'_>) -> bool {
    let scopes = Scopes::of(statement);
    bind(&mut ranges, &scopes.global, &scopes.aggregates);
    let sum_fits = |it: &Aggregate<'_>| {
        !matches!(it.function, AggregateFunction::Sum | AggregateFunction::SumPlus) || value(it, &ranges).fits()
    };
    let all_fit = |scope: &Scope<'_>, ranges: &Ranges<'_>| scope.terms.iter().all(|term| fits(term, ranges));
    !(all_fit(&scopes.global, &ranges)
        && scopes.locals().all(|scope| all_fit(scope, &within(scope, &ranges)))
        && scopes.aggregates.iter().all(sum_fits))
}

fn fits(term: &Term, ranges: &Ranges<'_>) -> bool {
    let mut fits = true;
    term.subterms(&mut |term| fits &= !is_risky(term) || ranges.of(term).fits());
    fits
}

fn within<'a>(scope: &Scope<'_>, outer: &Ranges<'a>) -> Ranges<'a> {
    let mut ranges = outer.clone();
    bind(&mut ranges, scope, &[]);
    ranges
}

fn bind(ranges: &mut Ranges<'_>, scope: &Scope<'_>, aggregates: &[Aggregate<'_>]) {
    let variables = scope.variables();
    for _ in 0..ROUNDS {
        let before = ranges.variables.clone();
        for (term, range, source) in ranges.demands(&scope.literals) {
            if fits(term, ranges) && source.is_none_or(|source| fits(source, ranges)) {
                ranges.narrow(term, range);
            }
        }
        for aggregate in aggregates {
            for guard in aggregate.guards.iter().filter(|guard| guard.relation == Relation::Equal) {
                let value = value(aggregate, ranges);
                narrow_unbounded(ranges, &guard.term, value);
            }
        }
        if ranges.variables != before {
            continue;
        }
        if variables.iter().all(|name| ranges.variable(name).is_finite()) {
            return;
        }
        // What is left is bound by solving an equation, or by two inequalities.
        for (term, range, _) in ranges.demands(&scope.literals) {
            narrow_unbounded(ranges, term, range);
        }
        for link in scope.literals.iter().flat_map(|literal| terms::links(literal)).flat_map(Link::both_ways) {
            if ranges.is_integer(link.right) || matches!(link.right, Term::Variable(_)) {
                let range = ranges.allowed_by(link);
                if !range.is_empty() {
                    narrow_unbounded(ranges, link.left, range);
                }
            }
        }
    }
}

fn narrow_unbounded(ranges: &mut Ranges<'_>, term: &Term, range: Range) {
    let bounded: Vec<_> = ranges.variables.clone().into_iter().filter(|(_, range)| range.is_finite()).collect();
    ranges.narrow(term, range);
    ranges.variables.extend(bounded);
}

fn value(aggregate: &Aggregate<'_>, outer: &Ranges<'_>) -> Range {
    let is_extremum = matches!(aggregate.function, AggregateFunction::Min | AggregateFunction::Max);
    aggregate.elements.iter().fold(Range::new(0, 0), |total, element| {
        let ranges = within(element, outer);
        let weight = match element.terms.first() {
            Some(weight) if aggregate.function != AggregateFunction::Count => ranges.of(weight),
            _ => Range::new(1, 1),
        };
        if is_extremum {
            return total.hull(weight);
        }
        let share = weight.apply(BinaryOperator::Multiply, Range::new(0, instances(element, &ranges, outer)));
        total.apply(BinaryOperator::Add, share.hull(Range::new(0, 0)))
    })
}

/// At least the number of instances of an element, in one instance of its rule.
fn instances(element: &Scope<'_>, ranges: &Ranges<'_>, outer: &Ranges<'_>) -> i128 {
    let mut counted: std::collections::BTreeSet<_> = outer.variables.keys().cloned().collect();
    let mut factors = Vec::new();
    let mut atoms: Vec<_> = element.literals.iter().filter_map(|literal| terms::positive_atom(literal)).collect();
    // A wide atom often settles the variables of the others.
    atoms.sort_by_key(|atom| std::cmp::Reverse(atom.variables().len()));
    for atom in atoms {
        if !atom.variables().is_subset(&counted) {
            factors.push(ranges.extents.get(&atom.predicate()).map_or(0, |extent| extent.size as i128));
            counted.extend(atom.variables());
        }
    }
    factors.extend(element.variables().difference(&counted).map(|name| ranges.variable(name).width().max(1)));
    for term in &element.terms {
        term.subterms(&mut |term| match term {
            Term::Interval(..) => factors.push(ranges.of(term).width().max(1)),
            Term::Pool(terms) => factors.push(terms.len() as i128),
            _ => {}
        });
    }
    factors.into_iter().fold(1, |count, factor| MOST_TUPLES.min(count * factor))
}
