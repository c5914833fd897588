//! **Invariants.** Guesses about recursive predicates, each proved by fixpoint induction before it is used.
//!
//! Of one predicate: an argument lies in a unary input or is not negative, the relation is
//! transitive, or two steps of the recursion reach everything. Of two: one is included in the other,
//! perhaps reversed or only where a third holds, or a unary one is closed along a binary one.

use std::collections::BTreeSet;

use super::fixpoint_induction::{self, rests_on_recursion};
use crate::prove::formula::{Formula, Lambda, Pred, Sort, Term, Var, World, terms};
use crate::prove::search::Search;
use crate::prove::theory::{Definition, Extent, Theory, derivable};

const MOST_GUESSES: usize = 48;
const MOST_PREDICATES: usize = 8;
const MOST_UNFOLDED_CLAUSES: usize = 4;

/// A closed formula, and the predicate whose atoms it draws conclusions from.
type Guess = (Pred, Formula);

fn implication(pred: &Pred, conclusion: impl FnOnce(&[Term]) -> Formula) -> Guess {
    let parameters = pred.parameters();
    let arguments = terms(&parameters);
    (pred.clone(), Formula::forall(parameters, pred.holds(arguments.clone()).implies(conclusion(&arguments))))
}

fn about_arguments(definition: &Definition, inputs: &BTreeSet<Pred>) -> Vec<Guess> {
    let mut guesses = Vec::new();
    for (position, integer) in definition.integers.iter().enumerate() {
        let natural = |arguments: &[Term]| Formula::at_most(Term::Number(0), arguments[position].clone());
        guesses.extend(integer.then(|| implication(&definition.pred, natural)));
        for input in inputs.iter().filter(|input| input.arity == 1 && !integer).take(3) {
            guesses.push(implication(&definition.pred, |arguments| input.holds(vec![arguments[position].clone()])));
        }
    }
    guesses
}

/// That `holder` spreads along `relation`: from `holder(.., X)` and `relation(X, Y)` to `holder(.., Y)`.
fn closed_along(holder: &Pred, relation: &Pred, backwards: bool) -> Guess {
    implication(relation, |ends| {
        let (from, to) = if backwards { (&ends[1], &ends[0]) } else { (&ends[0], &ends[1]) };
        let others: Vec<Var> = (1..holder.arity).map(|_| Var::fresh(Sort::General)).collect();
        let at = |end: &Term| {
            let mut arguments = terms(&others);
            arguments.insert(if backwards { 0 } else { others.len() }, end.clone());
            holder.holds(arguments)
        };
        Formula::forall(others.clone(), at(from).implies(at(to)))
    })
}

fn bounded(definition: &Definition) -> Guess {
    let pred = &definition.pred;
    let step = |before: Lambda| {
        Lambda::new(pred.arity, |arguments| {
            derivable(&definition.clauses, arguments, &|clause| {
                let earlier = |atom: &crate::prove::formula::Atom| before.apply(&atom.arguments);
                clause
                    .body
                    .replace_atoms(&mut |atom| (atom.pred == *pred && atom.world == World::Here).then(|| earlier(atom)))
            })
        })
    };
    implication(pred, |arguments| step(step(Lambda::new(pred.arity, |_| Formula::FALSE))).apply(arguments))
}

fn inclusions(small: &Pred, large: &Pred) -> Vec<Guess> {
    let reversed = |arguments: &[Term]| large.holds(arguments.iter().rev().cloned().collect());
    let same = implication(small, |arguments| large.holds(arguments.to_vec()));
    std::iter::once(same).chain((small.arity == 2).then(|| implication(small, reversed))).collect()
}

/// Inclusions that hold where a unary predicate of `large`'s rules holds of an end, as with magic sets.
fn guarded_inclusions(theory: &Theory, small: &Pred, large: &Pred) -> Vec<Guess> {
    let guards = theory.definition(large).into_iter().flat_map(|definition| &definition.uses);
    let guards = guards.filter(|guard| guard.arity == 1 && small.arity > 1 && *guard != small).take(2);
    let guess = |guard: &Pred, position: usize| {
        implication(small, |own| guard.holds(vec![own[position].clone()]).implies(large.holds(own.to_vec())))
    };
    guards.flat_map(|guard| [guess(guard, 0), guess(guard, small.arity - 1)]).collect()
}

/// The guesses that mention one of `new`, roughly in an order in which each can use the ones before.
fn guesses(theory: &Theory, new: &[Pred], old: &[Pred], inputs: &BTreeSet<Pred>) -> Vec<Guess> {
    let is_recursive = |pred: &&Pred| theory.definition(pred).is_some_and(|own| matches!(own.extent, Extent::Least(_)));
    let mut guesses = Vec::new();
    for definition in new.iter().filter(is_recursive).filter_map(|pred| theory.definition(pred)) {
        let pred = &definition.pred;
        guesses
            .extend([false, true].into_iter().filter(|_| pred.arity == 2).map(|back| closed_along(pred, pred, back)));
        guesses.extend((definition.clauses.len() <= MOST_UNFOLDED_CLAUSES).then(|| bounded(definition)));
        guesses.extend(about_arguments(definition, inputs));
    }
    let all = || new.iter().chain(old);
    let pairs: Vec<(&Pred, &Pred)> = (all().flat_map(|a| all().map(move |b| (a, b))))
        .filter(|(a, b)| a != b && (new.contains(a) || new.contains(b)) && (is_recursive(a) || is_recursive(b)))
        .collect();
    for (holder, relation) in pairs.iter().filter(|(a, b)| (a.arity, b.arity) == (1, 2) && is_recursive(b)) {
        guesses.extend([false, true].map(|backwards| closed_along(holder, relation, backwards)));
    }
    let alike = || pairs.iter().filter(|(a, b)| a.arity == b.arity);
    guesses.extend(alike().flat_map(|(small, large)| inclusions(small, large)));
    guesses.extend(alike().flat_map(|(small, large)| guarded_inclusions(theory, small, large)));
    guesses
}

/// Those of `preds` that guesses are made about, the recursive ones first.
pub fn subjects(theory: &Theory, preds: impl IntoIterator<Item = Pred>) -> Vec<Pred> {
    let near = |pred: Pred| theory.definition(&pred).map(|own| own.uses.clone()).into_iter().flatten().chain([pred]);
    let preds: BTreeSet<Pred> = preds.into_iter().flat_map(near).filter(|p| rests_on_recursion(theory, p, 1)).collect();
    let mut preds = Vec::from_iter(preds);
    preds.sort_by_key(|pred| !rests_on_recursion(theory, pred, 0));
    preds.truncate(MOST_PREDICATES);
    preds
}

pub fn add(theory: &mut Theory, new: &[Pred], old: &[Pred], inputs: &BTreeSet<Pred>, search: &mut Search<'_>) {
    let mut open = guesses(theory, new, old, inputs);
    open.truncate(MOST_GUESSES);
    // A guess may need a later one, so from the third pass on they get a second round.
    for _ in 0..search.pass.min(2) {
        open.retain(|(pred, guess)| {
            let name = format!("an invariant of {pred} holds");
            let proved = fixpoint_induction::on(theory, guess, pred)
                .is_some_and(|reduction| search.briefly(|search| search.by(theory, &name, reduction, 0)));
            if proved {
                search.step("invariant", guess.simplified().to_string());
                theory.note(pred, guess.clone());
            }
            !proved
        });
    }
}
