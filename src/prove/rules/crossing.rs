//! **Crossing point.** A property of integers that holds at `low` and fails at `high + 1`, with
//! `low <= high`, holds at some `M` between them and fails at `M + 1`.
//!
//! The greatest `M` in that range with the property is one, so every instance is true. An instance
//! is made for each clause that asks for such an `M`, as the definition of an integer square root does.

use crate::prove::formula::{Bound, Formula, Polynomial, Sort, Term};
use crate::prove::translate::Clause;

pub fn instances(clause: &Clause) -> Vec<Formula> {
    let conjuncts = clause.body.there().simplified().into_parts(crate::prove::formula::Mode::All);
    let mut found = Vec::new();
    for &var in clause.vars.iter().filter(|var| var.sort == Sort::Integer) {
        let next = |term: Term| term.plus(Term::Number(1));
        let (lower, upper) = Bound::all(&conjuncts, var);
        let comparisons =
            conjuncts.iter().filter(|each| each.contains(var) && Polynomial::nonnegative_by(each).is_some());
        for property in comparisons.filter(|each| Bound::of(each, var).is_none()) {
            let fails_next = (!property.with(var, next(Term::Var(var)))).simplified();
            if !conjuncts.contains(&fails_next) {
                continue;
            }
            let low = lower.first().cloned().unwrap_or(Term::Number(0));
            let Some(high) = upper.first().cloned() else { continue };
            let ends = [
                Formula::at_most(low.clone(), high.clone()),
                property.with(var, low.clone()),
                !property.with(var, next(high.clone())),
            ];
            let point = [
                Formula::at_most(low, Term::Var(var)),
                Formula::at_most(Term::Var(var), high),
                property.clone(),
                fails_next,
            ];
            found.push(Formula::and(ends).implies(Formula::exists(vec![var], Formula::and(point))).universal_closure());
        }
    }
    found
}
