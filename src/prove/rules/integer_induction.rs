//! **Integer induction.** If a goal has a counterexample in which the integer `N` is bounded on one
//! side, it has one with `N` as near to the bound as can be. So the goal may be assumed for every
//! value of `N` that is nearer to the bound.
//!
//! The other variables keep their values in that hypothesis. If the bound has no variables, they
//! may also take any others.

use crate::prove::Step;
use crate::prove::formula::{Bound, Formula, Mode, Sort, Term, Var};
use crate::prove::search::Reduction;

const MOST_REDUCTIONS: usize = 2;

pub fn reductions(goal: &Formula) -> Vec<Reduction> {
    let (vars, conjuncts) = (!goal.clone()).simplified().open();
    let counterexample = Formula::and(conjuncts.iter().cloned());
    let mut found = Vec::new();
    for &var in vars.iter().filter(|var| var.sort == Sort::Integer) {
        // A hypothesis helps only if it says more than comparisons do.
        let says_more = |part: &Formula| !matches!(part, Formula::Literal(..)) || !part.preds().is_empty();
        let in_conclusion = |part: &&Formula| !matches!(part, Formula::Literal(true, _)) && says_more(part);
        if !counterexample.parts(Mode::All).iter().any(|part| part.contains(var) && says_more(part)) {
            continue;
        }
        let promising = conjuncts.iter().filter(in_conclusion).any(|part| part.contains(var));
        for Bound { lower, term } in conjuncts.iter().filter_map(|conjunct| Bound::of(conjunct, var)) {
            let back = |steps: i64| Term::Var(var).plus(Term::Number(if lower { -steps } else { steps }));
            let (closed, other) = (term.free_vars().is_empty(), Var::fresh(Sort::Integer));
            let (near, far) = (Term::Var(other), Term::Var(var));
            let nearer = if lower { Formula::less(near.clone(), far) } else { Formula::less(far, near.clone()) };
            let free = vars.iter().copied().filter(|own| closed && *own != var).chain([other]).collect();
            let general = Formula::exists(free, Formula::and([nearer, counterexample.with(var, near)]));
            // Provers do not guess the instances one and two steps back.
            let none_nearer =
                !Formula::or([counterexample.with(var, back(1)), counterexample.with(var, back(2)), general]);
            let subgoal = !Formula::exists(vars.clone(), Formula::and([counterexample.clone(), none_nearer]));
            let detail = format!("{} from a bound, to prove {goal}", if lower { "upward" } else { "downward" });
            let reduction = Reduction { step: Step { rule: "integer induction", detail }, subgoals: vec![subgoal] };
            found.push(((!lower, !closed, !promising), reduction));
        }
    }
    found.sort_by_key(|(rank, _)| *rank);
    found.into_iter().map(|(_, reduction)| reduction).take(MOST_REDUCTIONS).collect()
}
