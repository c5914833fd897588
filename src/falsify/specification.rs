//! A specification as a program: it guesses output atoms, and its sentences are constraints.

use std::collections::{BTreeMap, BTreeSet};

use super::columns::Columns;
use super::run::sentences::Constraints;
use super::run::{Data, Instance, joined};
use super::space::Space;
use super::terms;
use crate::engine::clingo::Atoms;
use crate::logic::{Query, Structure};
use crate::problem::{Input, Sentence, Specification};
use crate::syntax::symbol::{Predicate, Symbol};

/// How many atoms of one predicate are guessed beyond those that the other side can derive.
const MOST_GUESSES: usize = 400;

/// Integers are filled in between those in sight if they are at most this far apart.
const DENSE: i64 = 60;

pub struct Guesser {
    pub specification: Specification,
    pub constraints: Constraints,
}

impl Guesser {
    /// Its answer sets are made of `known` atoms, and of others over the terms in sight. So there may be more.
    pub fn on(&self, space: &Space, data: &Data, known: Atoms, outputs: &[Predicate], columns: &Columns) -> Instance {
        let sight = Input { constants: space.constants.clone(), facts: &space.facts | &known };
        let mut seen: BTreeMap<_, BTreeSet<Symbol>> = BTreeMap::new();
        for (kind, value) in columns.occurrences(&sight) {
            seen.entry(kind).or_default().insert(value.clone());
        }
        let column = |kind: usize| {
            let mut values = seen.get(&kind).cloned().unwrap_or_default();
            values.extend(columns.kinds[kind].constants.iter().cloned());
            let numbers: Vec<_> = values.iter().filter_map(terms::as_number).collect();
            if let (Some(low), Some(high)) = (numbers.first(), numbers.last()) {
                values.extend((low - 1..=high + 1).take_while(|_| high - low <= DENSE).map(Symbol::Number));
            }
            values.extend(columns.letters().find(|letter| !values.contains(letter)));
            Vec::from_iter(values)
        };
        let mut guesses = known;
        for output in outputs {
            let columns: Vec<_> = columns.of(output).into_iter().map(column).collect();
            guesses.extend(terms::product(&columns, MOST_GUESSES).into_iter().map(|row| output.atom(row)));
        }
        let in_sight = space.terms().chain(guesses.iter().flat_map(terms::arguments)).chain(&columns.constants);
        let text = format!("{{{}}}.\n{}{}", joined(&guesses, ";"), self.constraints.text(in_sight), data.text);
        Instance { text, data: data.text.clone(), doubt: None }
    }

    /// Whether the answer sets of [`Self::on`] are exactly the behaviour.
    pub fn is_exact(&self, outputs: &[Predicate]) -> bool {
        self.constraints.is_exact && !self.constraints.computes && outputs.iter().all(|output| output.arity == 0)
    }

    /// Each sentence with its truth over the infinite universe, if that can be decided.
    pub fn evaluate(&self, input: &Input, outputs: &Atoms) -> Vec<(&Sentence, Option<bool>)> {
        let structure = Structure::new(&input.constants, input.facts.iter().chain(outputs));
        self.specification.specs.iter().map(|spec| (spec, Query::new(&spec.formula).evaluate(&structure))).collect()
    }

    pub fn admits(&self, input: &Input, outputs: &Atoms) -> bool {
        self.evaluate(input, outputs).iter().all(|(_, truth)| *truth == Some(true))
    }
}
