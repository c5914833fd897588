//! Universes of growing size, and the whole domain where that is finite.

use std::collections::BTreeMap;

use super::columns::{Columns, KindId};
use super::coverage::Universe;
use super::pair::Pair;
use super::sample::limits::{Limits, conjuncts};
use super::space::Space;
use super::terms::{self, Binding};
use crate::engine::clingo::Atoms;
use crate::problem::Direction;
use crate::syntax::Name;
use crate::syntax::formula::{self, Formula, Sort};
use crate::syntax::program::{Relation, StatementKind};
use crate::syntax::symbol::Symbol;

const MOST_FACTS: usize = 1500;
const MOST_SETTINGS: usize = 256;

/// Every input over some values, as one space for each setting of the placeholders.
pub struct Level {
    pub settings: Vec<Binding>,
    facts: Atoms,
    limits: Limits,
    pub universe: Universe,
}

impl Level {
    /// The inputs in which each kind of position has its constants and `size` other values, unless they are too many.
    pub fn of_size(pair: &Pair, size: usize) -> Option<Self> {
        let setting = |(name, sort): (&Name, &Sort)| {
            let mut values = values(&pair.columns, pair.columns.placeholder(name), size, 1);
            values.retain(|value| {
                *sort == Sort::General || (*sort == Sort::Integer) == matches!(value, Symbol::Number(_))
            });
            values.retain(|value| *sort != Sort::Symbol || terms::arguments(value).is_empty());
            (name.clone(), values)
        };
        Self::new(pair, pair.domain.guide.placeholders.iter().map(setting).collect(), size)
    }

    /// A level that holds the whole domain, if no input has arguments and the assumptions bound each placeholder.
    pub fn whole(pair: &Pair) -> Option<Self> {
        let is_plain = pair.statements.iter().all(|it| matches!(it.statement.kind, StatementKind::Rule(_)));
        let has_all_contexts = is_plain && pair.direction == Direction::Universal && pair.domain.is_unrestricted();
        if pair.inputs.iter().any(|input| input.arity > 0) || pair.contexts.is_some() && !has_all_contexts {
            return None;
        }
        let guide = &pair.domain.guide;
        let limits: Vec<_> = guide.assumptions.iter().flat_map(|sentence| conjuncts(&sentence.formula)).collect();
        let setting = |(name, sort): (&Name, &Sort)| {
            let (low, high) = bounds(name, &limits).filter(|_| *sort == Sort::Integer)?;
            Some((name.clone(), (low..=high).take(MOST_SETTINGS + 1).map(|it| Symbol::Number(it.into())).collect()))
        };
        Self::new(pair, guide.placeholders.iter().map(setting).collect::<Option<_>>()?, 0)
    }

    fn new(pair: &Pair, placeholders: BTreeMap<Name, Vec<Symbol>>, size: usize) -> Option<Self> {
        let texts = |values: &Vec<Symbol>| values.iter().map(Symbol::to_string).collect::<Vec<_>>();
        let (mut facts, mut predicates) = (Atoms::new(), BTreeMap::new());
        for input in &pair.inputs {
            let columns: Vec<_> =
                pair.columns.of(input).into_iter().map(|kind| values(&pair.columns, kind, size, 2)).collect();
            if terms::product_size(&columns) > MOST_FACTS - facts.len() {
                return None;
            }
            facts.extend(terms::product(&columns, MOST_FACTS).into_iter().map(|row| input.atom(row)));
            predicates.insert(input.to_string(), columns.iter().map(texts).collect());
        }
        let columns: Vec<_> = placeholders.values().cloned().collect();
        if terms::product_size(&columns) > MOST_SETTINGS {
            return None;
        }
        let limits = Limits::new(&pair.domain.guide);
        let rows = terms::product(&columns, MOST_SETTINGS).into_iter();
        let mut settings: Vec<Binding> = rows.map(|row| placeholders.keys().cloned().zip(row).collect()).collect();
        settings.retain(|setting| limits.broken_by(setting) == 0);
        let placeholders = placeholders.iter().map(|(name, values)| (name.to_string(), texts(values))).collect();
        let universe = Universe { placeholders, predicates, facts: facts.len() };
        if let Some(contexts) = &pair.contexts {
            facts.extend(facts.clone().iter().map(|fact| contexts.on_cycle(fact)));
        }
        Some(Self { settings, facts, limits, universe })
    }

    pub fn space(&self, constants: &Binding) -> Space {
        let facts = self.facts.iter().filter(|fact| self.limits.broken_by_fact(fact, constants) == 0);
        Space { constants: constants.clone(), facts: facts.cloned().collect() }
    }
}

/// The constants of a kind, `size` other values, and its function terms over fewer.
fn values(columns: &Columns, kind: KindId, size: usize, depth: usize) -> Vec<Symbol> {
    let kind = &columns.kinds[kind];
    let mut found = Vec::new();
    if kind.takes_numbers() {
        found.extend([1, 2, 0, 3, -1].into_iter().chain(4..).take(size).map(Symbol::Number));
    } else {
        let plain = if kind.shapes.is_empty() || depth == 0 { size } else { size / 2 };
        found.extend(columns.letters().filter(|letter| !kind.constants.contains(letter)).take(plain));
    }
    let is_due =
        |constant: &&Symbol| !matches!(constant, Symbol::Number(number) if number.unsigned_abs() > 4 * size as u64);
    found.extend(kind.constants.iter().filter(is_due).cloned());
    for (name, arity) in kind.shapes.iter().filter(|_| depth > 0) {
        let inner = |kind| values(columns, kind, size.div_ceil(2), depth - 1);
        let rows =
            terms::product(&columns.arguments(name, *arity).into_iter().map(inner).collect::<Vec<_>>(), MOST_FACTS);
        found.extend(rows.into_iter().map(|row| Symbol::function(name, row)));
    }
    found.sort();
    found.dedup();
    found
}

/// The least and the greatest value that comparisons with numerals allow an integer placeholder.
fn bounds(name: &Name, limits: &[&Formula]) -> Option<(i32, i32)> {
    use formula::Term::{Placeholder, Value};
    let (mut low, mut high) = (i64::MIN, i64::MAX);
    for limit in limits {
        let (relation, number) = match limit {
            Formula::Comparison(relation, Placeholder(it), Value(Symbol::Number(number))) if it == name => {
                (*relation, *number)
            }
            Formula::Comparison(relation, Value(Symbol::Number(number)), Placeholder(it)) if it == name => {
                (relation.converse(), *number)
            }
            _ => continue,
        };
        if matches!(relation, Relation::Equal | Relation::GreaterEqual | Relation::Greater) {
            low = low.max(number.saturating_add((relation == Relation::Greater).into()));
        }
        if matches!(relation, Relation::Equal | Relation::LessEqual | Relation::Less) {
            high = high.min(number.saturating_sub((relation == Relation::Less).into()));
        }
    }
    Some((i32::try_from(low).ok().filter(|low| *low > i32::MIN)?, i32::try_from(high).ok()?))
}
