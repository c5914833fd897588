//! The parts of the assumptions that can be checked on the placeholders alone, or on one fact alone.

use std::collections::BTreeMap;

use crate::falsify::terms::Binding;
use crate::logic::{Query, Structure};
use crate::problem::UserGuide;
use crate::syntax::formula::{Formula, Quantifier};
use crate::syntax::symbol::{Predicate, Symbol};

#[derive(Default)]
pub struct Limits {
    on_placeholders: Vec<Query>,
    on_facts: BTreeMap<Predicate, Vec<Query>>,
}

impl Limits {
    pub fn new(guide: &UserGuide) -> Self {
        let mut limits = Self::default();
        for formula in guide.assumptions.iter().flat_map(|sentence| conjuncts(&sentence.formula)) {
            if !has_atoms(formula) {
                limits.on_placeholders.push(Query::new(formula));
            } else if let Formula::Quantified(Quantifier::Forall, variables, inner) = formula
                && let Formula::Implies(premise, conclusion) = &**inner
                && let Formula::Atom(predicate, _) = &**premise
            {
                let queries = conjuncts(conclusion).into_iter().filter(|part| !has_atoms(part)).map(|part| {
                    let rule = Formula::Implies(premise.clone(), part.clone().into());
                    Query::new(&Formula::Quantified(Quantifier::Forall, variables.clone(), rule.into()))
                });
                limits.on_facts.entry(predicate.clone()).or_default().extend(queries);
            }
        }
        limits
    }

    /// How many of the limits on placeholders are certainly broken.
    pub fn broken_by(&self, constants: &Binding) -> usize {
        broken(&self.on_placeholders, &Structure::new(constants, []))
    }

    pub fn speak_of(&self, predicate: &Predicate) -> bool {
        self.on_facts.get(predicate).is_some_and(|queries| !queries.is_empty())
    }

    /// How many of the limits on its predicate are certainly broken by `fact`.
    pub fn broken_by_fact(&self, fact: &Symbol, constants: &Binding) -> usize {
        let queries = Predicate::of(fact).and_then(|predicate| self.on_facts.get(&predicate));
        queries
            .filter(|queries| !queries.is_empty())
            .map_or(0, |queries| broken(queries, &Structure::new(constants, [fact])))
    }
}

fn broken(queries: &[Query], structure: &Structure<'_>) -> usize {
    queries.iter().filter(|query| query.evaluate(structure) == Some(false)).count()
}

pub fn conjuncts(formula: &Formula) -> Vec<&Formula> {
    if let Formula::And(parts) = formula { parts.iter().flat_map(conjuncts).collect() } else { vec![formula] }
}

fn has_atoms(formula: &Formula) -> bool {
    match formula {
        Formula::Boolean(_) | Formula::Comparison(..) => false,
        Formula::Atom(..) => true,
        Formula::Not(inner) | Formula::Quantified(_, _, inner) => has_atoms(inner),
        Formula::And(parts) | Formula::Or(parts) => parts.iter().any(has_atoms),
        Formula::Implies(left, right) | Formula::Iff(left, right) => has_atoms(left) || has_atoms(right),
    }
}
