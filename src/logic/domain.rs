//! Whether an input lies in the domain of a guide.

use super::query::Query;
use super::search::any;
use super::structure::Structure;
use crate::problem::{Input, UserGuide};
use crate::syntax::Name;
use crate::syntax::formula::Sort;

/// The sorts of a guide's placeholders and its assumptions, compiled. Assumption programs are not part of it.
#[derive(Clone, Debug)]
pub struct Domain {
    placeholders: Vec<(Name, Sort)>,
    assumptions: Vec<Query>,
}

impl Domain {
    pub fn new(guide: &UserGuide) -> Self {
        Self {
            placeholders: guide.placeholders.iter().map(|(name, sort)| (name.clone(), *sort)).collect(),
            assumptions: guide.assumptions.iter().map(|sentence| Query::new(&sentence.formula)).collect(),
        }
    }

    /// Whether `input` satisfies every assumption, if that can be decided.
    pub fn admits(&self, input: &Input) -> Option<bool> {
        let misfits = |(name, sort): &(Name, Sort)| input.constants.get(name).is_some_and(|it| !sort.contains(it));
        if self.placeholders.iter().any(misfits) {
            return Some(false);
        }
        if self.assumptions.is_empty() {
            return Some(true);
        }
        let structure = Structure::of(input);
        any(self.assumptions.iter().map(|it| it.evaluate(&structure).map(|holds| !holds))).map(|fails| !fails)
    }
}

impl UserGuide {
    /// [`Domain::admits`], for a single input.
    pub fn admits(&self, input: &Input) -> Option<bool> {
        Domain::new(self).admits(input)
    }
}
