//! **Witnesses.** To match an answer set of the source, the target's private predicates need values.
//!
//! Those that the rest determines, by monotone rules without choice, get the least sets closed under
//! their rules, which always exist. The others are guessed: as the partner predicate of the source,
//! or as a formula over the source's predicates. Any guess is sound, since the obligations of
//! inclusion check it.

use std::collections::BTreeSet;

use crate::prove::formula::{Atomic, Formula, Lambda, Mode, Polarity, Pred, World};
use crate::prove::graph;
use crate::prove::setting::{Party, Setting};
use crate::prove::translate::{Clause, Kind};

const MOST_PLANS: usize = 24;
const MOST_VARIED: usize = 6;
/// In a larger cycle through negation, every negated predicate is guessed at once.
const LARGEST_CUT_ONE_BY_ONE: usize = 12;

#[derive(Clone)]
pub enum Guess {
    Partner(Pred),
    Relation(Lambda),
}

/// The target's private predicates.
pub struct Layout {
    /// Each with its candidates, best first.
    pub guessed: Vec<(Pred, Vec<Guess>)>,
    /// Each component after those that it depends on.
    pub determined: Vec<Vec<Pred>>,
}

/// The predicates that `pred` depends on, and whether each dependency is monotone.
fn dependencies(target: &Party, pred: &Pred) -> Vec<(Pred, bool)> {
    let mut found = Vec::new();
    for clause in target.module.clauses(pred) {
        clause.body.atoms(&mut |atom, polarity| {
            found.push((atom.pred.clone(), atom.world == World::Here && polarity == Polarity::Positive));
        });
    }
    found
}

fn split(setting: &Setting<'_>, target: &Party) -> (BTreeSet<Pred>, Vec<Vec<Pred>>) {
    let (mut guessed, mut rest) = (BTreeSet::new(), BTreeSet::new());
    for component in &target.module.components {
        for pred in component.preds.iter().filter(|pred| !setting.is_public(pred)) {
            let free =
                component.obstacle.is_some() || target.module.clauses(pred).any(|each| each.kind != Kind::Normal);
            if free { &mut guessed } else { &mut rest }.insert(pred.clone());
        }
    }
    loop {
        let uses = |pred: &Pred| dependencies(target, pred).into_iter().map(|(used, _)| used).collect();
        let components = graph::components(&rest, uses);
        let before = guessed.len();
        for component in &components {
            let members: BTreeSet<&Pred> = component.iter().collect();
            let cycles = component.iter().flat_map(|pred| dependencies(target, pred));
            let cuts = cycles.filter(|(used, monotone)| !monotone && members.contains(used)).map(|(used, _)| used);
            guessed.extend(cuts.take(if component.len() > LARGEST_CUT_ONE_BY_ONE { usize::MAX } else { 1 }));
        }
        if guessed.len() == before {
            return (guessed, components);
        }
        rest.retain(|pred| !guessed.contains(pred));
    }
}

impl Layout {
    pub fn new(setting: &Setting<'_>, source: &Party, target: &Party) -> Self {
        let (guessed, determined) = split(setting, target);
        // What depends on a guess cannot help to define one.
        let mut unsettled = guessed.clone();
        for component in &determined {
            if component.iter().flat_map(|pred| dependencies(target, pred)).any(|(used, _)| unsettled.contains(&used)) {
                unsettled.extend(component.iter().cloned());
            }
        }
        let mut affected = target.touched();
        let changed_in_source = source.touched();
        affected.extend(changed_in_source.iter().filter_map(|pred| source.correspondence.partners.get(pred)).cloned());
        for component in determined.iter().rev() {
            if component.iter().any(|pred| affected.contains(pred)) {
                affected.extend(component.iter().flat_map(|pred| dependencies(target, pred)).map(|(used, _)| used));
            }
        }
        let mut varied = 0;
        let candidates = |pred: Pred| {
            let mut guesses: Vec<Guess> =
                target.correspondence.partners.get(&pred).cloned().map(Guess::Partner).into_iter().collect();
            if guesses.is_empty() || (affected.contains(&pred) && varied < MOST_VARIED) {
                varied += 1;
                guesses.extend(relations(setting, source, target, &pred, &unsettled).into_iter().map(Guess::Relation));
            }
            (pred, guesses)
        };
        Self { guessed: guessed.into_iter().map(candidates).collect(), determined }
    }

    /// For each plan, the candidate of each guessed predicate. Plans with earlier candidates come first.
    pub fn plans(&self) -> Vec<Vec<usize>> {
        let mut plans = vec![vec![0; self.guessed.len()]];
        let mut next = 0;
        while next < plans.len() && plans.len() < MOST_PLANS {
            for (index, (_, candidates)) in self.guessed.iter().enumerate().filter(|(_, (_, all))| all.len() > 1) {
                let mut plan = plans[next].clone();
                plan[index] += 1;
                if plan[index] < candidates.len() && plans.len() < MOST_PLANS && !plans.contains(&plan) {
                    plans.push(plan);
                }
            }
            next += 1;
        }
        plans
    }
}

/// The conjuncts of a body that do not depend on a guess.
fn settled(clause: &Clause, unsettled: &BTreeSet<Pred>) -> Formula {
    let conjuncts = clause.body.parts(Mode::All).iter().filter(|conjunct| conjunct.preds().is_disjoint(unsettled));
    Formula::and(conjuncts.cloned()).there()
}

fn relations(
    setting: &Setting<'_>,
    source: &Party,
    target: &Party,
    pred: &Pred,
    unsettled: &BTreeSet<Pred>,
) -> Vec<Lambda> {
    let possible = Lambda::new(pred.arity, |arguments| {
        Formula::or(target.module.clauses(pred).map(|clause| clause.instance(arguments, settled(clause, unsettled))))
    });
    let within = |relation: Lambda| {
        Lambda::new(pred.arity, |arguments| Formula::and([possible.apply(arguments), relation.apply(arguments)]))
    };
    let opposite = |relation: &Lambda| Lambda { parameters: relation.parameters.clone(), body: !relation.body.clone() };
    // A rule that shows the guess in a public atom, read backwards.
    let mut shown = Vec::new();
    let users = target.module.units.iter().filter(|unit| unit.preds.contains(pred)).flat_map(|unit| unit.clauses());
    for clause in users.filter(|clause| setting.is_public(&clause.pred)).take(3) {
        for conjunct in clause.body.parts(Mode::All) {
            if let Formula::Literal(positive, Atomic::Atom(atom)) = conjunct
                && atom.pred == *pred
            {
                let backwards = Clause { arguments: atom.arguments.clone(), ..clause.clone() };
                let seen = Formula::and([settled(clause, unsettled), clause.head(World::There)]);
                let relation = Lambda::new(pred.arity, |arguments| backwards.instance(arguments, seen));
                shown.push(if *positive { relation } else { opposite(&relation) });
            }
        }
    }
    let outputs = setting.public.preds.values().filter(|output| !setting.inputs.contains(output));
    let privates = source.module.names.preds.values().filter(|own| !setting.is_public(own));
    let alike: Vec<Lambda> = (privates.chain(outputs).filter(|other| other.arity == pred.arity).take(6))
        .map(|other| Lambda::new(pred.arity, |arguments| other.holds(arguments.to_vec())))
        .collect();
    let extremes = [Formula::FALSE, Formula::TRUE].map(|extreme| Lambda::new(pred.arity, |_| extreme));
    let opposites: Vec<Lambda> = alike.iter().map(opposite).collect();
    let partner = target.correspondence.partners.get(pred).filter(|_| pred.arity == 2);
    let reversed = partner.map(|partner| Lambda::new(2, |own| partner.holds(own.iter().rev().cloned().collect())));
    reversed.into_iter().chain(shown).chain(extremes).chain(alike).chain(opposites).map(within).collect()
}
