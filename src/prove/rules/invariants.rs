//! **Invariants.** Guesses about a recursive predicate, each proved by fixpoint induction before it is used.
//!
//! The guesses are that an argument lies in a unary input predicate, and that an integer argument is not negative.

use std::collections::BTreeSet;

use super::fixpoint_induction;
use crate::prove::formula::{Formula, Pred, Term, terms};
use crate::prove::search::Search;
use crate::prove::theory::{Extent, Theory};

const MOST_GUESSES: usize = 12;

pub fn add(theory: &mut Theory, preds: &BTreeSet<Pred>, inputs: &BTreeSet<Pred>, search: &mut Search<'_>) {
    let mut guesses = Vec::new();
    for definition in preds.iter().filter_map(|pred| theory.definition(pred)) {
        let (pred, parameters) = (&definition.pred, definition.pred.parameters());
        let arguments = terms(&parameters).into_iter().zip(&definition.integers);
        for (argument, integer) in arguments.filter(|_| matches!(definition.extent, Extent::Least(_))) {
            let unary = inputs.iter().filter(|input| input.arity == 1 && !integer);
            let natural = integer.then(|| Formula::at_most(Term::Number(0), argument.clone()));
            for property in unary.map(|input| input.holds(vec![argument.clone()])).chain(natural) {
                let guess = Formula::forall(parameters.clone(), pred.holds(terms(&parameters)).implies(property));
                guesses.push((pred.clone(), guess));
            }
        }
    }
    for (pred, guess) in guesses.into_iter().take(MOST_GUESSES) {
        let reduction = fixpoint_induction::reductions(theory, &guess).into_iter().next();
        if reduction.is_some_and(|reduction| search.by(theory, &format!("the invariant of {pred} holds"), reduction, 0))
        {
            search.step("invariant", guess.to_string());
            theory.note(&pred, guess);
        }
    }
}
