//! Replacing predicates by the right-hand sides of their completed definitions.

use crate::prove::formula::{Formula, Lambda, Pred};
use crate::prove::theory::Definition;

/// The most literals that replacing one predicate may add.
const MOST_GROWTH: usize = 400;

/// Inlines what it can into `formulas`, which may grow, and returns the definitions that stay as they are.
pub fn definitions<'a>(definitions: &[&'a Definition], formulas: &mut Vec<Formula>) -> Vec<&'a Definition> {
    let (mut kept, mut pending): (Vec<&Definition>, Vec<(&Definition, Lambda)>) = (Vec::new(), Vec::new());
    for &definition in definitions {
        match definition.completion().filter(|_| !definition.uses.contains(&definition.pred)) {
            Some(Lambda { parameters, body }) => {
                pending.push((definition, Lambda { parameters, body: body.simplified() }));
            }
            None => kept.push(definition),
        }
    }
    let (touched, mut kept): (Vec<_>, Vec<_>) =
        kept.into_iter().partition(|definition| pending.iter().any(|(other, _)| definition.uses.contains(&other.pred)));
    formulas.extend(touched.into_iter().flat_map(Definition::formulas));
    // The selection lists a definition before the ones that it uses.
    while let Some((definition, relation)) = pending.pop() {
        let pred = &definition.pred;
        let places = formulas.iter().chain(pending.iter().map(|(_, other)| &other.body));
        let occurrences: usize = places.map(|formula| formula.occurrences(pred)).sum();
        if relation.body.occurrences(pred) == 0 && occurrences * relation.body.size() <= MOST_GROWTH {
            formulas.iter_mut().for_each(|formula| replace(formula, pred, &relation));
            pending.iter_mut().for_each(|(_, other)| replace(&mut other.body, pred, &relation));
        } else if definition.uses.is_empty() {
            kept.push(definition);
        } else {
            let atom = pred.holds(crate::prove::formula::terms(&relation.parameters));
            formulas.push(Formula::forall(relation.parameters.clone(), atom.clone().implies(relation.body.clone())));
            formulas.push(Formula::forall(relation.parameters, relation.body.implies(atom)));
        }
    }
    kept
}

fn replace(formula: &mut Formula, pred: &Pred, relation: &Lambda) {
    if formula.occurrences(pred) > 0 {
        *formula = formula.replace_atoms(&mut |atom| (atom.pred == *pred).then(|| relation.apply(&atom.arguments)));
    }
}
