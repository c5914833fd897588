//! The finite part of an interpretation.

use std::collections::BTreeMap;

use crate::problem::Input;
use crate::syntax::Name;
use crate::syntax::symbol::{Predicate, Symbol};

/// Values for the placeholders and the true atoms. Every other atom is false.
pub struct Structure<'a> {
    constants: &'a BTreeMap<Name, Symbol>,
    /// Each predicate's rows are sorted.
    relations: BTreeMap<Predicate, Vec<&'a [Symbol]>>,
}

impl<'a> Structure<'a> {
    pub fn new(constants: &'a BTreeMap<Name, Symbol>, atoms: impl IntoIterator<Item = &'a Symbol>) -> Self {
        let mut relations: BTreeMap<Predicate, Vec<&[Symbol]>> = BTreeMap::new();
        for atom in atoms {
            if let (Some(predicate), Symbol::Function { arguments, .. }) = (Predicate::of(atom), atom) {
                relations.entry(predicate).or_default().push(arguments);
            }
        }
        relations.values_mut().for_each(|rows| rows.sort_unstable());
        Self { constants, relations }
    }

    pub fn of(input: &'a Input) -> Self {
        Self::new(&input.constants, &input.facts)
    }

    pub(super) fn constant(&self, name: &Name) -> Option<&'a Symbol> {
        self.constants.get(name)
    }

    pub(super) fn rows(&self, predicate: &Predicate) -> &[&'a [Symbol]] {
        self.relations.get(predicate).map_or(&[], Vec::as_slice)
    }

    pub(super) fn size(&self) -> usize {
        self.relations.values().map(Vec::len).sum()
    }
}
