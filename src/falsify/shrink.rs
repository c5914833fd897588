//! Making an input smaller while a property holds.

use std::collections::BTreeSet;

use super::columns::{Columns, KindId};
use super::terms;
use crate::problem::Input;
use crate::syntax::symbol::{Predicate, Symbol};

/// Inputs with more facts than this do not have pairs of facts dropped, or single arguments changed.
const SMALL: usize = 12;

/// One way to simplify an input. Each makes it smaller in a well-founded order, so shrinking ends.
#[derive(Clone, Debug)]
pub enum Step {
    Drop(Vec<Symbol>),
    /// Every occurrence of a term becomes another term.
    Replace(Symbol, Symbol),
    /// The first facts become the second.
    Swap(Vec<Symbol>, Vec<Symbol>),
    /// One placeholder gets another value.
    Set(crate::syntax::Name, Symbol),
    /// Every integer moves towards 0 by the same distance.
    Shift(i64),
}

impl Step {
    /// `None` if it changes nothing.
    pub fn apply(&self, input: &Input) -> Option<Input> {
        let mut next = input.clone();
        match self {
            Self::Drop(facts) => facts.iter().for_each(|fact| _ = next.facts.remove(fact)),
            Self::Replace(from, to) => {
                next.facts = input.facts.iter().map(|fact| terms::replace(fact, from, to)).collect();
                for value in next.constants.values_mut() {
                    *value = if value == from { to.clone() } else { terms::replace(value, from, to) };
                }
            }
            Self::Swap(from, to) => {
                from.iter().all(|fact| next.facts.remove(fact)).then_some(())?;
                next.facts.extend(to.iter().cloned());
            }
            Self::Set(name, value) => _ = next.constants.insert(name.clone(), value.clone()),
            Self::Shift(distance) => {
                next.facts = input.facts.iter().map(|fact| shifted(fact, *distance)).collect();
                next.constants.values_mut().for_each(|value| *value = shifted(value, *distance));
            }
        }
        (next != *input).then_some(next)
    }
}

fn shifted(symbol: &Symbol, distance: i64) -> Symbol {
    match symbol {
        Symbol::Number(number) => Symbol::Number(number - distance),
        _ => terms::with_arguments(symbol, |_, argument| shifted(argument, distance)),
    }
}

/// The steps to try on `input`, the boldest first.
pub fn steps(input: &Input, columns: &Columns) -> Vec<Step> {
    let mut steps = removals(input);
    steps.extend(changes(input, columns));
    steps
}

fn removals(input: &Input) -> Vec<Step> {
    let facts = Vec::from_iter(input.facts.iter().cloned());
    let sizes = std::iter::successors(Some(facts.len()), |size| Some(size / 2)).take_while(|&size| size > 0);
    let mut steps: Vec<_> = sizes.flat_map(|size| facts.chunks(size).rev()).map(|it| Step::Drop(it.to_vec())).collect();
    // Assumptions tie the facts about one object together.
    let objects: BTreeSet<_> = facts.iter().flat_map(terms::arguments).flat_map(terms::subterms).collect();
    for object in objects.into_iter().rev() {
        let about: Vec<_> = facts.iter().filter(|fact| terms::subterms(fact)[1..].contains(&object)).cloned().collect();
        steps.extend((about.len() > 1).then_some(Step::Drop(about)));
    }
    steps
}

fn changes(input: &Input, columns: &Columns) -> Vec<Step> {
    let occurrences: BTreeSet<_> = columns.occurrences(input).into_iter().map(|(kind, value)| (value, kind)).collect();
    let simpler = |value: &Symbol, kind| simpler(value, kind, &occurrences, columns);
    let mut steps = Vec::new();
    let numbers: Vec<_> = occurrences.iter().filter_map(|(value, _)| terms::as_number(value)).collect();
    steps.extend(numbers.first().filter(|&&least| least > 1).map(|least| Step::Shift(least - 1)));
    let mut offered = BTreeSet::new();
    for &(value, kind) in &occurrences {
        let replacements = simpler(value, kind).into_iter().filter(|to| offered.insert((value, to.clone())));
        steps.extend(replacements.map(|to| Step::Replace(value.clone(), to)));
    }
    // A term may stand for unrelated things in positions of different kinds.
    for &(value, kind) in
        occurrences.iter().filter(|it| occurrences.iter().any(|other| other.0 == it.0 && other.1 != it.1))
    {
        steps.extend(simpler(value, kind).iter().filter(|to| !is_letter(value) || !is_letter(to)).map(|to| {
            let changes = input.facts.iter().map(|fact| (fact.clone(), replace_within(fact, kind, value, to, columns)));
            let (from, to) = changes.filter(|(from, to)| from != to).unzip();
            Step::Swap(from, to)
        }));
    }
    for (name, value) in &input.constants {
        steps.extend(simpler(value, columns.placeholder(name)).into_iter().map(|to| Step::Set(name.clone(), to)));
    }
    if input.facts.len() > SMALL {
        return steps;
    }
    for (index, fact) in input.facts.iter().enumerate() {
        let twins = input
            .facts
            .iter()
            .take(index)
            .filter(|other| Predicate::of(other) == Predicate::of(fact) && is_permutation(other, fact));
        steps.extend(twins.map(|other| Step::Drop(vec![fact.clone(), other.clone()])));
        let Symbol::Function { name, arguments, .. } = fact else { continue };
        for (at, kind) in columns.arguments(name, arguments.len()).into_iter().enumerate() {
            let occurs_again =
                || input.facts.iter().flat_map(terms::arguments).filter(|it| **it == arguments[at]).count() > 1;
            let is_special = matches!(arguments[at], Symbol::Number(_)) || columns.constants.contains(&arguments[at]);
            if is_special && occurs_again() || matches!(arguments[at], Symbol::Number(_)) && !input.constants.is_empty()
            {
                let with =
                    |to: Symbol| terms::with_arguments(fact, |index, it| if index == at { &to } else { it }.clone());
                steps.extend(
                    simpler(&arguments[at], kind).into_iter().map(|to| Step::Swap(vec![fact.clone()], vec![with(to)])),
                );
            }
        }
    }
    steps
}

fn replace_within(symbol: &Symbol, kind: KindId, from: &Symbol, to: &Symbol, columns: &Columns) -> Symbol {
    let Symbol::Function { name, arguments, .. } = symbol else { return symbol.clone() };
    let kinds = columns.arguments(name, arguments.len());
    terms::with_arguments(symbol, |index, it| {
        if kinds[index] == kind && it == from { to.clone() } else { replace_within(it, kind, from, to, columns) }
    })
}

fn is_letter(symbol: &Symbol) -> bool {
    matches!(symbol, Symbol::Function { negated: false, name, arguments } if arguments.is_empty() && name.len() == 1)
}

/// Symmetry ties such facts together.
fn is_permutation(first: &Symbol, second: &Symbol) -> bool {
    BTreeSet::from_iter(terms::arguments(first)) == BTreeSet::from_iter(terms::arguments(second))
}

/// Letters come first, then integers by their distance from 1, then the rest.
fn complexity(symbol: &Symbol) -> (usize, u64, &Symbol) {
    match symbol {
        _ if is_letter(symbol) => (0, 0, symbol),
        Symbol::Number(number) if *number > 0 => (1, 2 * number.unsigned_abs() - 2, symbol),
        Symbol::Number(number) => (1, 2 * number.unsigned_abs() + 1, symbol),
        _ => (1 + terms::subterms(symbol).len(), symbol.to_string().len() as u64, symbol),
    }
}

/// Each try costs a comparison, so of the letters only one new one is offered, and a few to merge with.
fn simpler(value: &Symbol, id: KindId, occurrences: &BTreeSet<(&Symbol, KindId)>, columns: &Columns) -> Vec<Symbol> {
    let (kind, mut found) = (&columns.kinds[id], Vec::new());
    let is_meaningless = |term: &Symbol| !columns.constants.contains(term);
    let new = columns.letters().find(|letter| is_meaningless(letter) && occurrences.iter().all(|it| it.0 != letter));
    let peers = occurrences.iter().filter(|it| it.1 == id && is_meaningless(it.0) && is_meaningless(value));
    let letters = || peers.clone().map(|it| it.0.clone()).filter(is_letter).take(2).chain(new.clone());
    let small = (1..=3).chain([0, -1]).map(Symbol::Number);
    match value {
        Symbol::Number(number) => {
            found.extend(letters().filter(|_| !kind.takes_numbers()));
            found.extend(small.chain([Symbol::Number(-number)]));
            let distances = std::iter::successors(Some(number / 2), |distance| Some(distance / 2));
            found.extend(distances.take_while(|&it| it != 0).map(|distance| Symbol::Number(number - distance)));
            found.extend(kind.constants.iter().filter(|it| matches!(it, Symbol::Number(_))).take(SMALL).cloned());
        }
        _ if kind.takes_numbers() => found.extend(small.chain(letters())),
        _ if is_meaningless(value) => found.extend(letters().chain(small.take(1))),
        _ => found.extend(new),
    }
    found.extend(terms::arguments(value).iter().cloned());
    found.retain(|candidate| complexity(candidate) < complexity(value));
    found
}

/// Applies steps for as long as one keeps `holds` true. `holds` answers `None` to stop early.
pub fn shrink(mut input: Input, columns: &Columns, mut holds: impl FnMut(&Input) -> Option<bool>) -> Input {
    let mut failed = BTreeSet::new();
    let mut wants_changes = false;
    loop {
        let before = input.clone();
        for step in if wants_changes { changes(&input, columns) } else { removals(&input) } {
            let is_stale = matches!(&step, Step::Set(name, _) if input.constants[name] != before.constants[name]);
            let Some(next) = step.apply(&input).filter(|next| !is_stale && !failed.contains(next)) else { continue };
            match holds(&next) {
                None => return input,
                Some(true) => input = next,
                Some(false) if next.facts.len() <= 4 * SMALL => _ = failed.insert(next),
                Some(false) => {}
            }
        }
        if wants_changes && input == before {
            return input;
        }
        wants_changes = input == before;
    }
}
