//! **Least fixpoint.** A recursive component is founded if each of its true atoms is derivable.
//!
//! The derivable atoms are given new predicates, defined as the least sets that the component's
//! clauses lead to from true atoms. The component must be monotone, so that those sets exist.
//! A disjunct counts only while the others are false, which can only make fewer atoms derivable.

use std::collections::BTreeMap;

use crate::prove::formula::{Formula, Pred, World, terms};
use crate::prove::theory::Theory;
use crate::prove::translate::{Clause, Kind};

/// The theory with the derivable atoms of `preds`, their predicates, and the goal that they include the true atoms of `claimed`.
pub fn goal(theory: &Theory, preds: &[Pred], clauses: &[Clause], claimed: &[Pred]) -> (Theory, Vec<Pred>, Formula) {
    let shadow = |pred: &Pred| (pred.clone(), Pred::new(&format!("derivable_{}", pred.label), pred.arity));
    let shadows: BTreeMap<Pred, Pred> = preds.iter().map(shadow).collect();
    let derivation = |clause: &Clause| {
        let body = clause.body.replace_atoms(&mut |atom| {
            Some(match shadows.get(&atom.pred).filter(|_| atom.world == World::Here) {
                Some(shadow) => shadow.holds_in(World::Here, atom.arguments.clone()),
                None => atom.pred.holds(atom.arguments.clone()),
            })
        });
        let body = Formula::and([body, clause.shift.clone(), clause.head(World::There)]);
        Clause { pred: shadows[&clause.pred].clone(), body, kind: Kind::Normal, shift: Formula::TRUE, ..clause.clone() }
    };
    let mut theory = theory.clone();
    theory.add_component(&shadows.values().cloned().collect::<Vec<_>>(), clauses.iter().map(derivation).collect());
    let included = |small: &Pred, large: &Pred| {
        let parameters = small.parameters();
        Formula::forall(parameters.clone(), small.holds(terms(&parameters)).implies(large.holds(terms(&parameters))))
    };
    shadows.iter().for_each(|(pred, shadow)| theory.note(shadow, included(shadow, pred)));
    let goal = Formula::and(claimed.iter().map(|pred| included(pred, &shadows[pred])));
    (theory, shadows.into_values().collect(), goal)
}
