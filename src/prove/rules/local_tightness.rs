//! **Local tightness.** A recursive component is founded if each of its true atoms has a clause
//! whose body holds with recursive atoms of lower rank alone.
//!
//! The rank of an atom is one of its integer arguments, or that argument's opposite, and then a
//! fixed order on the predicates. A step that lowers the argument must stay above a fixed bound,
//! so no descent is infinite, and every true atom has a finite derivation. The choice of argument
//! is a guess; the obligation checks it.

use std::collections::BTreeMap;

use crate::prove::formula::{Atom, Formula, Polynomial, Pred, Term, World, terms};
use crate::prove::graph;
use crate::prove::theory::derivable;
use crate::prove::translate::Clause;

/// How far below zero, or below a placeholder or its opposite, a rank may go.
const FLOOR: i64 = -1000;
const MOST_RANKINGS: usize = 2;

#[derive(PartialEq)]
pub struct Ranking {
    positions: BTreeMap<Pred, usize>,
    rising: bool,
    /// Lowest first.
    order: Vec<Pred>,
}

/// How much greater the head's argument is than the body atom's, if that is constant.
fn growth(head: &Term, body: &Term) -> Option<i64> {
    let difference = Polynomial::difference(&head.clone().into_integer(), &body.clone().into_integer())?;
    let (variable, constant) = difference.split();
    variable.leading_coefficient().is_none().then_some(constant)
}

pub fn rankings(preds: &[Pred], clauses: &[Clause]) -> Vec<Ranking> {
    let mut edges: Vec<(&Clause, &Atom)> = Vec::new();
    for clause in clauses {
        clause.body.atoms(&mut |atom, _| {
            edges.extend((atom.world == World::Here && preds.contains(&atom.pred)).then_some((clause, atom)));
        });
    }
    let mut links = Vec::new();
    for (clause, atom) in &edges {
        for (i, head) in clause.arguments.iter().enumerate() {
            let grown = atom.arguments.iter().enumerate().filter_map(|(j, body)| Some((j, growth(head, body)?)));
            links.extend(grown.map(|(j, growth)| ((&clause.pred, i), (&atom.pred, j), growth)));
        }
    }
    let mut found = Vec::new();
    for &((seed, position), _, step) in links.iter().filter(|(.., growth)| *growth != 0) {
        let mut positions = BTreeMap::from([(seed.clone(), position)]);
        while let Some((pred, position)) = links.iter().flat_map(|(a, b, _)| [(a, b), (b, a)]).find_map(|(from, to)| {
            (positions.get(from.0) == Some(&from.1) && !positions.contains_key(to.0)).then_some(*to)
        }) {
            positions.insert(pred.clone(), position);
        }
        if positions.len() < preds.len() {
            continue;
        }
        let level = |(clause, atom): &&(&Clause, &Atom)| {
            growth(&clause.arguments[positions[&clause.pred]], &atom.arguments[positions[&atom.pred]]).unwrap_or(0) == 0
        };
        let below = |pred: &Pred| {
            edges.iter().filter(level).filter(|(clause, _)| clause.pred == *pred).map(|(_, a)| a.pred.clone()).collect()
        };
        let ranking = Ranking { order: graph::components(preds, below).concat(), positions, rising: step > 0 };
        if !found.contains(&ranking) {
            found.push(ranking);
        }
        if found.len() == MOST_RANKINGS {
            break;
        }
    }
    found
}

impl Ranking {
    fn rank(&self, pred: &Pred, arguments: &[Term]) -> (Term, Option<usize>) {
        let argument = arguments[self.positions[pred]].clone().into_integer();
        (if self.rising { argument } else { argument.opposite() }, self.order.iter().position(|own| own == pred))
    }

    pub fn describe(&self) -> String {
        let places: Vec<String> =
            self.positions.iter().map(|(pred, at)| format!("argument {} of {pred}", at + 1)).collect();
        format!("{} {} along each cycle", places.join(" and "), if self.rising { "rises" } else { "falls" })
    }

    /// That every true atom of `pred` is derivable from lower ones. `placeholders` are integers.
    pub fn goal(&self, pred: &Pred, clauses: &[Clause], placeholders: &[Term]) -> Formula {
        let origins = placeholders.iter().flat_map(|each| [each.clone(), each.clone().opposite()]);
        let floors: Vec<Term> =
            origins.chain([Term::Number(0)]).map(|origin| origin.plus(Term::Number(FLOOR))).collect();
        let descending = |clause: &Clause| {
            let (head, head_level) = self.rank(pred, &clause.arguments);
            clause.body.replace_atoms(&mut |atom| {
                self.positions.get(&atom.pred).filter(|_| atom.world == World::Here)?;
                let (rank, level) = self.rank(&atom.pred, &atom.arguments);
                let bounded = Formula::or(floors.iter().map(|floor| Formula::at_most(floor.clone(), rank.clone())));
                let lower = Formula::and([Formula::less(rank.clone(), head.clone()), bounded]);
                let tied = Formula::and([Formula::boolean(level < head_level), Formula::equal(rank, head.clone())]);
                Some(Formula::and([atom.pred.holds(atom.arguments.clone()), Formula::or([lower, tied])]))
            })
        };
        let parameters = pred.parameters();
        let own = clauses.iter().filter(|clause| clause.pred == *pred);
        let support = derivable(own, &terms(&parameters), &descending);
        Formula::forall(parameters.clone(), pred.holds(terms(&parameters)).implies(support))
    }
}
