//! What the names of one program stand for.

use std::collections::BTreeMap;

use crate::prove::formula::{Pred, Sort, Term};
use crate::syntax::Name;
use crate::syntax::symbol::Predicate;

#[derive(Clone, Debug, Default)]
pub struct Names {
    pub preds: BTreeMap<Predicate, Pred>,
    pub placeholders: BTreeMap<Name, Sort>,
}

impl Names {
    /// These names, and a new predicate for each of `predicates` that has none.
    pub fn with(&self, predicates: impl IntoIterator<Item = Predicate>) -> Self {
        let mut names = self.clone();
        for predicate in predicates {
            names.preds.entry(predicate).or_insert_with_key(|predicate| {
                Pred::new(&format!("{}{}", if predicate.negated { "-" } else { "" }, predicate.name), predicate.arity)
            });
        }
        names
    }

    pub fn placeholder(&self, name: &Name) -> Option<Term> {
        self.placeholders.get(name).map(|sort| Term::Placeholder(name.clone(), *sort))
    }
}
