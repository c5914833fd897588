//! Random facts, small changes to an input, and the facts around an input.

use rand::Rng;
use rand::seq::IteratorRandom;

use super::limits::Limits;
use super::palette::Palette;
use crate::falsify::space::Space;
use crate::falsify::terms::{self, Binding};
use crate::problem::Input;
use crate::syntax::symbol::{Predicate, Symbol};

/// A relation is filled in densely only if it has at most this many possible facts.
const DENSE: usize = 150;

/// A relation with this few possible facts is left to the solver as a whole.
const NARROW: usize = 40;

fn fact(predicate: &Predicate, palette: &mut Palette<'_>) -> Symbol {
    predicate.atom(palette.columns.of(predicate).into_iter().map(|kind| palette.draw(kind)).collect())
}

/// Each column of `predicate`, with at least `least` draws of a value.
fn columns(predicate: &Predicate, least: usize, palette: &mut Palette<'_>) -> Vec<Vec<Symbol>> {
    let kinds = palette.columns.of(predicate);
    let column = |kind| {
        (palette.used(kind).len()..least).for_each(|_| _ = palette.fresh(kind));
        palette.used(kind).to_vec()
    };
    kinds.into_iter().map(column).collect()
}

/// Adds all facts over `palette.size` values of each kind, except loops and wide relations.
pub fn saturate(input: &mut Input, predicates: &[Predicate], palette: &mut Palette<'_>) {
    for predicate in predicates {
        for kind in palette.columns.of(predicate) {
            for _ in palette.used(kind).len()..palette.size {
                let value = palette.plain(kind);
                palette.note(kind, &value);
            }
        }
    }
    for predicate in predicates {
        let columns = columns(predicate, 0, palette);
        let rows = terms::product(&columns, if terms::product_size(&columns) <= DENSE { DENSE } else { 0 });
        input.facts.extend(rows.into_iter().filter(|row| !is_loop(row)).map(|row| predicate.atom(row)));
    }
}

fn is_loop(row: &[Symbol]) -> bool {
    matches!(row, [from, to] if from == to)
}

/// Adds a relation for each predicate: empty, sparse or dense.
pub fn scatter(input: &mut Input, predicates: &[Predicate], palette: &mut Palette<'_>) {
    let (is_dense, is_irreflexive) = (palette.chance(0.4), palette.chance(0.5));
    for predicate in predicates {
        let rows = if is_dense { columns(predicate, palette.size, palette) } else { Vec::new() };
        if is_dense && terms::product_size(&rows) <= DENSE {
            let density = [0.3, 0.5, 0.8, 1.0, 1.0][palette.random.random_range(0..5)];
            let rows = terms::product(&rows, DENSE)
                .into_iter()
                .filter(|row| !(is_irreflexive && is_loop(row)) && palette.chance(density));
            input.facts.extend(rows.map(|row| predicate.atom(row)));
        } else {
            let count = palette.random.random_range(0..=palette.size * predicate.arity.clamp(1, 2));
            input
                .facts
                .extend((0..count.min(if predicate.arity == 0 { 1 } else { count })).map(|_| fact(predicate, palette)));
        }
    }
}

/// Drops, adds or changes one fact, or merges two values.
pub fn mutate(input: &mut Input, predicates: &[Predicate], palette: &mut Palette<'_>) {
    let chosen = input.facts.iter().choose(palette.random).cloned();
    match (palette.random.random_range(0..8), chosen) {
        (0 | 1, Some(fact)) => _ = input.facts.remove(&fact),
        (choice @ 2..=4, Some(fact)) => {
            if choice > 2 {
                input.facts.remove(&fact);
            }
            input.facts.insert(variant(&fact, 0.2, palette));
        }
        (5, Some(_)) => {
            let occurrences = palette.columns.occurrences(input);
            let Some(&(kind, from)) = palette.pick(&occurrences) else { return };
            let to = palette.draw(kind);
            input.facts = input.facts.iter().map(|fact| terms::replace(fact, from, &to)).collect();
        }
        _ => input.facts.extend(palette.pick(predicates).map(|predicate| fact(predicate, palette))),
    }
}

fn rebuilt(symbol: &Symbol, palette: &mut Palette<'_>) -> Symbol {
    let Symbol::Function { name, arguments, .. } = symbol else { return symbol.clone() };
    let kinds = palette.columns.arguments(name, arguments.len());
    terms::with_arguments(symbol, |index, _| palette.draw(kinds[index]))
}

/// `symbol` with one argument changed. `novelty` is the chance of a new value.
fn variant(symbol: &Symbol, novelty: f64, palette: &mut Palette<'_>) -> Symbol {
    let Symbol::Function { name, arguments, .. } = symbol else { return symbol.clone() };
    let kinds = palette.columns.arguments(name, arguments.len());
    let at = (0..kinds.len()).choose(palette.random);
    terms::with_arguments(symbol, |index, argument| match argument {
        _ if Some(index) != at => argument.clone(),
        Symbol::Number(_) if palette.chance(0.4) => palette.neighbour(argument),
        _ if !terms::arguments(argument).is_empty() && palette.chance(0.5) => variant(argument, novelty, palette),
        _ if palette.chance(novelty) => palette.fresh(kinds[index]),
        _ => palette.draw(kinds[index]),
    })
}

/// `fact` with arguments changed until it is within the limits, if that succeeds.
pub fn mend(mut fact: Symbol, constants: &Binding, limits: &Limits, palette: &mut Palette<'_>) -> Option<Symbol> {
    const ATTEMPTS: usize = 60;
    let mut broken = limits.broken_by_fact(&fact, constants);
    for attempt in 0..ATTEMPTS {
        if broken == 0 {
            break;
        }
        let next = variant(&fact, if attempt < ATTEMPTS / 3 { 0.0 } else { 0.5 }, palette);
        let count = limits.broken_by_fact(&next, constants);
        if count < broken || count == broken && palette.chance(0.1) {
            (fact, broken) = (next, count);
        }
    }
    (broken == 0).then_some(fact)
}

/// The facts of `input`, and for each predicate about `breadth` more over much the same values.
pub fn surround(
    input: &Input,
    predicates: &[Predicate],
    breadth: usize,
    limits: &Limits,
    palette: &mut Palette<'_>,
) -> Space {
    let mut space = Space::from(input.clone());
    palette.note_all(input);
    // Assumptions often ask for a fact about each integer up to some bound.
    for (kind, value) in palette.columns.occurrences(input) {
        let bound = terms::as_number(value).filter(|bound| *bound <= 6 && palette.columns.kinds[kind].numeric);
        (1..bound.unwrap_or(0)).for_each(|below| palette.note(kind, &Symbol::Number(below)));
    }
    let least = [1, 2, 2, 3][palette.random.random_range(0..4)];
    predicates.iter().for_each(|predicate| _ = columns(predicate, least, palette));
    let most = palette.random.random_range(2..=if predicates.iter().all(|it| it.arity <= 2) { 8 } else { 4 });
    palette.close(most, |value| input.constants.values().any(|it| it == value));
    for predicate in predicates {
        let columns = columns(predicate, 0, palette);
        if terms::product_size(&columns) <= breadth.max(NARROW) && predicate.arity <= 2 {
            let all = terms::product(&columns, usize::MAX).into_iter().map(|row| predicate.atom(row));
            space.facts.extend(all.filter(|fact| limits.broken_by_fact(fact, &input.constants) == 0));
            if limits.speak_of(predicate) {
                space.facts.extend(mend(fact(predicate, palette), &input.constants, limits, palette));
            }
            continue;
        }
        let own: Vec<_> = input.facts.iter().filter(|fact| Predicate::of(fact).as_ref() == Some(predicate)).collect();
        for _ in 0..breadth {
            let model = palette.pick(&own).filter(|_| palette.chance(0.4));
            let value = |(index, column): (usize, &Vec<Symbol>)| {
                let kept = model.filter(|_| palette.chance(0.7)).map(|fact| &terms::arguments(fact)[index]);
                let value = kept.or_else(|| palette.pick(column))?;
                // Each compound value is one of few in its column, so its parts are drawn anew.
                let is_rebuilt = kept.is_none() && !terms::arguments(value).is_empty() && palette.chance(0.6);
                Some(if is_rebuilt { rebuilt(value, palette) } else { value.clone() })
            };
            let Some(row) = columns.iter().enumerate().map(value).collect() else { continue };
            let fact =
                if palette.chance(0.3) { variant(&predicate.atom(row), 0.0, palette) } else { predicate.atom(row) };
            space.facts.extend(mend(fact, &input.constants, limits, palette));
        }
    }
    space
}
