//! The values of one sample.

use std::collections::BTreeMap;

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_chacha::ChaCha8Rng;

use crate::falsify::columns::{Columns, KindId};
use crate::falsify::terms;
use crate::problem::Input;
use crate::syntax::formula::Sort;
use crate::syntax::program::UnaryOperator;
use crate::syntax::symbol::Symbol;

const DEEPEST_TERM: usize = 3;

/// Draws values, and prefers those that positions of the same kind have had.
pub struct Palette<'a> {
    pub random: &'a mut ChaCha8Rng,
    pub columns: &'a Columns,
    /// About how many values each kind gets.
    pub size: usize,
    /// The chance of taking a value again before the kind has that many.
    pub reuse: f64,
    /// The chance that a new value is one that the rules do not expect.
    pub wildness: f64,
    /// Whether only the values that were used so far are drawn again.
    is_closed: bool,
    used: BTreeMap<KindId, Vec<Symbol>>,
}

impl<'a> Palette<'a> {
    pub fn new(random: &'a mut ChaCha8Rng, columns: &'a Columns, size: usize, wildness: f64) -> Self {
        let reuse = [0.0, 0.15, 0.3, 0.6][random.random_range(0..4)];
        Self { random, columns, size, reuse, wildness, is_closed: false, used: BTreeMap::new() }
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.random.random_bool(probability)
    }

    pub fn pick<'t, T>(&mut self, items: &'t [T]) -> Option<&'t T> {
        items.choose(self.random)
    }

    pub fn used(&self, kind: KindId) -> &[Symbol] {
        self.used.get(&kind).map_or(&[], |values| values)
    }

    pub fn note(&mut self, kind: KindId, value: &Symbol) {
        let used = self.used.entry(kind).or_default();
        if !used.contains(value) && (used.is_empty() || !self.is_closed) {
            used.push(value.clone());
        }
    }

    pub fn note_all(&mut self, input: &Input) {
        self.columns.occurrences(input).into_iter().for_each(|(kind, value)| self.note(kind, value));
    }

    /// Keeps up to `most` values of each kind, and those that are `precious`. New ones are not drawn again.
    pub fn close(&mut self, most: usize, precious: impl Fn(&Symbol) -> bool) {
        for values in self.used.values_mut().filter(|values| values.len() > most) {
            values.shuffle(self.random);
            let spare = values.split_off(most);
            values.extend(spare.into_iter().filter(&precious));
        }
        self.is_closed = true;
    }

    pub fn draw(&mut self, kind: KindId) -> Symbol {
        self.draw_within(kind, DEEPEST_TERM)
    }

    fn draw_within(&mut self, kind: KindId, depth: usize) -> Symbol {
        let count = self.used(kind).len();
        if count > 0 && (self.is_closed || count >= self.size || self.chance(self.reuse)) {
            return self.used[&kind][self.random.random_range(0..count)].clone();
        }
        self.fresh_within(kind, depth)
    }

    /// A value that is probably new.
    pub fn fresh(&mut self, kind: KindId) -> Symbol {
        self.fresh_within(kind, DEEPEST_TERM)
    }

    fn fresh_within(&mut self, kind: KindId, depth: usize) -> Symbol {
        let value = if self.chance(self.wildness) { self.odd(kind) } else { self.expected(kind, depth) };
        let value =
            if terms::subterms(&value).iter().all(|it| self.columns.allows(it)) { value } else { Symbol::Number(0) };
        self.note(kind, &value);
        value
    }

    fn expected(&mut self, id: KindId, depth: usize) -> Symbol {
        let kind = &self.columns.kinds[id];
        if let Some((name, arity)) = self.pick(&kind.shapes).filter(|_| depth > 0 && self.chance(0.75)) {
            let kinds = self.columns.arguments(name, *arity);
            return Symbol::function(name, kinds.into_iter().map(|kind| self.draw_within(kind, depth - 1)).collect());
        }
        if let Some(constant) = self.pick(&kind.constants).filter(|_| self.chance(if kind.numeric { 0.3 } else { 0.6 }))
        {
            return if kind.takes_numbers() && self.chance(0.5) { self.neighbour(constant) } else { constant.clone() };
        }
        self.plain(id)
    }

    /// An integer or a letter that is probably new, and means nothing to the rules.
    pub fn plain(&mut self, id: KindId) -> Symbol {
        let kind = &self.columns.kinds[id];
        if kind.takes_numbers() {
            let unused = (1..).map(Symbol::Number).find(|number| !self.used(id).contains(number));
            let any = Symbol::Number(self.random.random_range(0..=2 + self.size.min(8) as i64));
            return unused.filter(|_| self.chance(0.5)).unwrap_or(any);
        }
        let is_new = |letter: &Symbol| !self.used(id).contains(letter) && !kind.constants.contains(letter);
        self.columns.letters().find(is_new).unwrap_or(Symbol::Infimum)
    }

    fn odd(&mut self, id: KindId) -> Symbol {
        let (columns, letter) = (self.columns, self.letter());
        let kind = &columns.kinds[id];
        let near = if kind.constants.is_empty() || self.chance(0.2) { &columns.constants } else { &kind.constants };
        match self.random.random_range(0..12) {
            0..=2 => Symbol::Number(self.random.random_range(-4..=4)),
            3..=5 => self.pick(near).map_or(letter, |constant| self.neighbour(constant)),
            6 => letter,
            7 if kind.takes_numbers() => Symbol::Number(self.notable_number()),
            7 | 8 => {
                let elsewhere: Vec<_> = self.used.values().flatten().cloned().collect();
                self.pick(&elsewhere).cloned().unwrap_or(letter)
            }
            9 => [Symbol::Infimum, Symbol::Supremum][self.random.random_range(0..2)].clone(),
            _ => match self.random.random_range(0..5) {
                0 => Symbol::String("s".into()),
                1 => Symbol::function("f", vec![letter]),
                2 => Symbol::function("", vec![letter; self.random.random_range(0..3)]),
                _ => UnaryOperator::Minus.apply(&letter).unwrap_or(letter),
            },
        }
    }

    fn letter(&mut self) -> Symbol {
        self.columns.letters().nth(self.random.random_range(0..3)).unwrap_or(Symbol::Infimum)
    }

    /// A term next to `symbol` in clingo's order.
    pub fn neighbour(&mut self, symbol: &Symbol) -> Symbol {
        let mut beside = |text: &str| match self.random.random_range(0..3) {
            0 if text.len() > 1 && text.is_ascii() && !text.starts_with('_') => text[..text.len() - 1].to_owned(),
            1 if text.starts_with(|first| ('b'..='z').contains(&first)) => {
                format!("{}z", char::from(text.as_bytes()[0] - 1))
            }
            _ => format!("{text}a"),
        };
        match symbol {
            Symbol::Number(number) => {
                Symbol::Number(number.saturating_add([-2, -1, -1, 1, 1, 2][self.random.random_range(0..6)]))
            }
            Symbol::String(text) => Symbol::String(beside(text).into()),
            Symbol::Function { name, arguments, .. } if arguments.is_empty() => match beside(name).as_str() {
                "not" => symbol.clone(),
                name => Symbol::constant(name),
            },
            Symbol::Function { arguments, .. } => {
                let at = self.random.random_range(0..arguments.len());
                terms::with_arguments(symbol, |index, it| if index == at { self.neighbour(it) } else { it.clone() })
            }
            Symbol::Infimum | Symbol::Supremum => symbol.clone(),
        }
    }

    /// An integer at which arithmetic tends to change its behaviour.
    pub fn notable_number(&mut self) -> i64 {
        let base: i64 = self.random.random_range(2..=4 + self.size.min(12) as i64);
        let number = match self.random.random_range(0..8) {
            0..=2 => base * base,
            3 => 1 << base.min(11),
            4 => 10_i64.pow(self.random.random_range(1..=3)),
            _ => self.random.random_range(0..=base * base),
        };
        let number = number + [0, 0, 0, 1, -1][self.random.random_range(0..5)];
        if self.chance(0.1) { -number } else { number }
    }

    /// A value for a placeholder.
    pub fn setting(&mut self, kind: KindId, sort: Sort) -> Symbol {
        let takes_numbers = self.columns.kinds[kind].takes_numbers();
        let value = match self.random.random_range(0..10) {
            0..=2 if takes_numbers && self.size > 2 => Symbol::Number(self.notable_number()),
            0..=3 if takes_numbers => Symbol::Number(self.random.random_range(0..=9)),
            4..=6 if takes_numbers => Symbol::Number(self.random.random_range(0..=2 + self.size as i64)),
            _ => self.fresh(kind),
        };
        match (sort, &value) {
            (Sort::General, _) | (Sort::Integer, Symbol::Number(_)) => value,
            (Sort::Integer, _) => Symbol::Number(self.random.random_range(-4..=4)),
            (Sort::Symbol, Symbol::Function { negated: false, name, arguments })
                if arguments.is_empty() && !name.is_empty() =>
            {
                value
            }
            (Sort::Symbol, _) => self.letter(),
        }
    }
}
