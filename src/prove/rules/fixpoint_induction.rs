//! **Fixpoint induction.** A property holds of every atom of a recursive component if each clause
//! passes it from the atoms of its body to its head.
//!
//! The component must be monotone. Its extent in an answer set is then the least set that is closed
//! under its clauses, with everything else read in the answer set, and the atoms with the property
//! are such a set. A disjunct's clause may assume that the other disjuncts are false only if those
//! lie outside the component, which excludes head cycles.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use crate::prove::Step;
use crate::prove::formula::{Atom, Atomic, Formula, Lambda, Mode, Pred, Var, World};
use crate::prove::module::listed;
use crate::prove::search::Reduction;
use crate::prove::theory::{Extent, Theory};
use crate::prove::translate::Clause;

const MOST_REDUCTIONS: usize = 3;
const MOST_CASES: usize = 12;
const MOST_CLAUSES: usize = 40;

/// One way for the goal to fail: `exists vars conjuncts`.
struct Case {
    vars: Vec<Var>,
    conjuncts: Vec<Formula>,
}

type Motives = BTreeMap<Pred, Lambda>;

fn component<'a>(theory: &'a Theory, pred: &Pred) -> Option<&'a Rc<BTreeSet<Pred>>> {
    if let Extent::Least(members) = &theory.definition(pred)?.extent { Some(members) } else { None }
}

pub fn rests_on_recursion(theory: &Theory, pred: &Pred, depth: usize) -> bool {
    let mut used = theory.definition(pred).into_iter().flat_map(|definition| &definition.uses);
    component(theory, pred).is_some() || (depth > 0 && used.any(|used| rests_on_recursion(theory, used, depth - 1)))
}

impl Case {
    fn atoms(&self, sign: bool) -> impl DoubleEndedIterator<Item = (usize, &Atom)> {
        self.conjuncts.iter().enumerate().filter_map(move |(index, conjunct)| match conjunct {
            Formula::Literal(own, Atomic::Atom(atom)) if *own == sign => Some((index, atom)),
            _ => None,
        })
    }

    /// The true atoms to do induction on, first those of a predicate that the goal concludes.
    fn candidates(&self, theory: &Theory) -> Vec<(usize, &Atom)> {
        let mut atoms: Vec<_> = self.atoms(true).rev().filter(|(_, a)| component(theory, &a.pred).is_some()).collect();
        atoms.sort_by_key(|(_, atom)| self.atoms(false).all(|(_, concluded)| concluded.pred != atom.pred));
        atoms
    }

    fn denied(&self) -> Formula {
        !Formula::exists(self.vars.clone(), Formula::and(self.conjuncts.iter().cloned()))
    }
}

/// Cases that cover `denial`, with atoms replaced by their support until a recursive one shows.
fn cases(theory: &Theory, denial: &Formula, depth: usize) -> Vec<Case> {
    let mut found = Vec::new();
    for disjunct in denial.simplified().parts(Mode::Any) {
        let (vars, conjuncts) = disjunct.open();
        let case = Case { vars, conjuncts };
        let unfolded = case.atoms(true).find_map(|(index, atom)| {
            let wanted = depth > 0 && case.candidates(theory).is_empty() && rests_on_recursion(theory, &atom.pred, 3);
            let support = theory.definition(&atom.pred).filter(|_| wanted)?.support()?.apply(&atom.arguments);
            let mut rest = case.conjuncts.clone();
            rest.remove(index);
            let with =
                |way: &Formula| Formula::exists(case.vars.clone(), Formula::and(rest.iter().chain([way]).cloned()));
            (support.parts(Mode::Any).len() <= MOST_CASES)
                .then(|| Formula::or(support.parts(Mode::Any).iter().map(with)))
        });
        match unfolded {
            Some(unfolded) => found.extend(cases(theory, &unfolded, depth - 1)),
            None => found.push(case),
        }
    }
    found
}

/// What a clause's instance gives, with the motives assumed of its recursive atoms.
fn premise(clause: &Clause, members: &BTreeSet<Pred>, motives: &Motives) -> Formula {
    let body = clause.body.replace_atoms(&mut |atom| {
        let motive = motives.get(&atom.pred).filter(|_| atom.world == World::Here && members.contains(&atom.pred))?;
        Some(Formula::and([atom.pred.holds(atom.arguments.clone()), motive.apply(&atom.arguments)]))
    });
    let shift = if clause.shift.preds().is_disjoint(members) { clause.shift.clone() } else { Formula::TRUE };
    Formula::and([body.there(), shift, clause.head(World::There)])
}

/// The subgoals that show the motives, which are all of predicates in `members`.
fn inductive_steps(theory: &Theory, members: &BTreeSet<Pred>, stated: &Motives) -> Vec<Formula> {
    let clauses = |pred: &Pred| theory.definition(pred).map_or(&[][..], |definition| &definition.clauses);
    // The other members get the motive "derivable from atoms with their motives". Each round only
    // strengthens it, so their clauses preserve it and need no subgoal.
    let mut motives = stated.clone();
    for _ in 0..members.len().saturating_sub(stated.len()).min(2) {
        let before = motives.clone();
        for pred in members.iter().filter(|pred| !stated.contains_key(pred)) {
            let derivable = |arguments: &[_]| {
                Formula::or(clauses(pred).iter().map(|each| each.instance(arguments, premise(each, members, &before))))
            };
            motives.insert(pred.clone(), Lambda::new(pred.arity, derivable));
        }
    }
    let step = |clause: &Clause, motive: &Lambda| {
        clause.always(premise(clause, members, &motives), motive.apply(&clause.arguments))
    };
    stated.iter().flat_map(|(pred, motive)| clauses(pred).iter().map(move |clause| step(clause, motive))).collect()
}

fn reduction(theory: &Theory, cases: &[Case], choice: usize) -> Option<Reduction> {
    let mut components: BTreeMap<&BTreeSet<Pred>, Motives> = BTreeMap::new();
    let mut subgoals = Vec::new();
    for case in cases {
        let candidates = case.candidates(theory);
        let Some(&(index, atom)) = candidates.get(choice).or(candidates.last()) else {
            subgoals.push(case.denied());
            continue;
        };
        let motives = components.entry(component(theory, &atom.pred)?).or_default();
        let earlier = motives.remove(&atom.pred);
        let motive = Lambda::new(atom.pred.arity, |arguments| {
            let mut at = Case { vars: case.vars.clone(), conjuncts: case.conjuncts.clone() };
            at.conjuncts[index] = Formula::all_equal(arguments, &atom.arguments);
            Formula::and(earlier.map(|earlier| earlier.apply(arguments)).into_iter().chain([at.denied()]))
        });
        motives.insert(atom.pred.clone(), motive);
    }
    let members = components.keys().flat_map(|members| members.iter());
    if members.flat_map(|pred| theory.definition(pred)).map(|each| each.clauses.len()).sum::<usize>() > MOST_CLAUSES {
        return None;
    }
    subgoals.extend(components.iter().flat_map(|(members, motives)| inductive_steps(theory, members, motives)));
    let preds: Vec<Pred> = components.values().flat_map(Motives::keys).cloned().collect();
    let detail = format!("on the derivations of {}", listed(&preds));
    Some(Reduction { step: Step { rule: "fixpoint induction", detail }, subgoals })
}

pub fn reductions(theory: &Theory, goal: &Formula) -> Vec<Reduction> {
    let cases = cases(theory, &!goal.clone(), 2);
    let choices = cases.iter().map(|case| case.candidates(theory).len()).max().filter(|_| cases.len() <= MOST_CASES);
    (0..choices.unwrap_or(0).min(MOST_REDUCTIONS)).filter_map(|choice| reduction(theory, &cases, choice)).collect()
}

/// The induction for a goal `forall (pred(..) -> ..)`, on that atom if it is recursive and else on what supports it.
pub fn on(theory: &Theory, goal: &Formula, pred: &Pred) -> Option<Reduction> {
    let Formula::Quantified(Mode::All, vars, body) = goal else { return reductions(theory, goal).into_iter().next() };
    let mut case = Case { vars: vars.clone(), conjuncts: (!(**body).clone()).into_parts(Mode::All) };
    let (index, atom) = case.atoms(true).find(|(_, atom)| atom.pred == *pred)?;
    if component(theory, pred).is_some() {
        let choice = case.candidates(theory).iter().position(|(own, _)| *own == index)?;
        return reduction(theory, &[case], choice);
    }
    case.conjuncts[index] = theory.definition(pred)?.support()?.apply(&atom.arguments);
    let support = case.conjuncts.remove(index);
    let with = |way: &Formula| Formula::and(case.conjuncts.iter().cloned().chain([way.clone()]));
    let denial = Formula::exists(case.vars.clone(), Formula::or(support.parts(Mode::Any).iter().map(with)));
    let cases = cases(theory, &denial, 1);
    (cases.len() <= MOST_CASES).then(|| reduction(theory, &cases, 0))?
}
