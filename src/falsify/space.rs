//! Many inputs at once, for the solver to choose from.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::run::{Data, Reserved, general_atom, joined};
use super::terms::{self, Binding};
use crate::engine::clingo::Atoms;
use crate::problem::Input;
use crate::syntax::symbol::{Predicate, Symbol};

/// The inputs that have these constants and any subset of these facts.
#[derive(Clone, Default)]
pub struct Space {
    pub constants: Binding,
    pub facts: Atoms,
}

impl Space {
    /// Holds of each chosen fact. Choosing the input atoms themselves would confuse them with derived ones.
    pub fn chosen(reserved: &Reserved) -> Predicate {
        reserved.predicate("given", 1)
    }

    pub fn data(&self, reserved: &Reserved) -> Data {
        let (mut data, chosen) = (Data::new(&self.constants, []), Self::chosen(reserved).name);
        let _ = writeln!(data.text, "{{{}}}.", joined(self.facts.iter().map(|fact| format!("{chosen}({fact})")), ";"));
        for predicate in self.facts.iter().filter_map(Predicate::of).collect::<BTreeSet<_>>() {
            let _ = writeln!(data.text, "{0} :- {chosen}({0}).", general_atom(&predicate));
        }
        data
    }

    /// The input that an answer set chose, and its other atoms.
    pub fn choice(&self, atoms: Atoms, reserved: &Reserved) -> (Input, Atoms) {
        let chosen = Some(Self::chosen(reserved));
        let (given, rest): (Atoms, Atoms) = atoms.into_iter().partition(|atom| Predicate::of(atom) == chosen);
        let facts = given.iter().flat_map(terms::arguments).cloned().collect();
        (Input { constants: self.constants.clone(), facts }, rest)
    }

    pub fn terms(&self) -> impl Iterator<Item = &Symbol> {
        self.constants.values().chain(self.facts.iter().flat_map(terms::arguments))
    }
}

impl From<Input> for Space {
    fn from(Input { constants, facts }: Input) -> Self {
        Self { constants, facts }
    }
}
