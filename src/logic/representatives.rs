//! Finitely many values that stand for all values of a slot.
//!
//! Take the slot together with the open slots that equations link it to. Suppose that these occur only as
//! arguments of atoms, in equations among themselves, and in comparisons with closed terms. Call a *landmark* any
//! value in those columns or of those terms. The other terms fall into cells, by their sort and by the landmarks
//! they lie between. Permuting a cell, in the values of the linked slots alone, changes the truth of no atom and no
//! comparison. So the landmarks and one member of each cell are exhaustive. Otherwise they are merely good guesses.

use std::collections::BTreeSet;

use super::query::{Node, Shape};
use super::search::{Goal, Rows};
use super::valuation::{Expression, Slot, Valuation};
use crate::syntax::program::Relation;
use crate::syntax::symbol::Symbol;

pub struct Representatives {
    pub values: Vec<Symbol>,
    /// Whether the goals have a solution with one of these values if they have any.
    pub exhaustive: bool,
}

impl Representatives {
    pub fn of(slot: Slot, goals: &[Goal<'_>], values: &Valuation<'_>, relations: &[Rows<'_>]) -> Self {
        let landmarks = BTreeSet::new();
        let mut survey = Survey { values, relations, linked: vec![slot], landmarks, ordered: false, exhaustive: true };
        let mut next = 0;
        while let Some(&linked) = survey.linked.get(next) {
            goals.iter().for_each(|(node, _)| survey.visit(node, linked));
            next += 1;
        }
        let Survey { mut landmarks, ordered, mut exhaustive, .. } = survey;
        let mut members = outsiders(&landmarks);
        if ordered || !exhaustive {
            landmarks.extend([Symbol::Infimum, Symbol::Supremum]);
            members.extend([Some(Symbol::Number(0)), Some(Symbol::function("", Vec::new()))]);
            members.extend(landmarks.iter().flat_map(neighbours));
        }
        if !exhaustive {
            members.extend([-100, -2, -1, 1, 2, 3, 100].map(|number| Some(Symbol::Number(number))));
        }
        exhaustive &= members.iter().all(Option::is_some);
        landmarks.extend(members.into_iter().flatten());
        landmarks.retain(|value| values.sort(slot).contains(value));
        Self { values: landmarks.into_iter().collect(), exhaustive }
    }
}

struct Survey<'a> {
    values: &'a Valuation<'a>,
    relations: &'a [Rows<'a>],
    linked: Vec<Slot>,
    landmarks: BTreeSet<Symbol>,
    ordered: bool,
    exhaustive: bool,
}

impl Survey<'_> {
    fn visit(&mut self, node: &Node, slot: Slot) {
        match &node.shape {
            Shape::Not(inner) | Shape::Exists(inner) => self.visit(inner, slot),
            Shape::And(parts) => parts.iter().for_each(|part| self.visit(part, slot)),
            Shape::Iff(left, right) => [left, right].iter().for_each(|side| self.visit(side, slot)),
            Shape::Atom(predicate, arguments) => {
                for (column, _) in arguments.iter().enumerate().filter(|(_, it)| **it == Expression::Slot(slot)) {
                    self.landmarks.extend(self.relations[*predicate].iter().map(|row| row[column].clone()));
                }
            }
            Shape::Comparison(relation, left, right) if node.free.contains(&slot) => {
                self.compare(*relation, left, right, slot);
            }
            Shape::Comparison(..) | Shape::Undecided => {}
        }
    }

    fn compare(&mut self, relation: Relation, left: &Expression, right: &Expression, slot: Slot) {
        let is_equation = matches!(relation, Relation::Equal | Relation::NotEqual);
        self.ordered |= !is_equation;
        let own = Expression::Slot(slot);
        let other = if *left == own { right } else { left };
        self.exhaustive &= *left == own || *right == own;
        self.landmarks.extend([left, right].into_iter().filter_map(|it| Some(self.values.value(it)?.into_owned())));
        match other {
            _ if self.values.value(other).is_some() => {}
            Expression::Slot(other) if is_equation || *other == slot => self.link(*other),
            _ => {
                self.exhaustive = false;
                let mut slots = Vec::new();
                [left, right].iter().for_each(|side| side.collect_slots(&mut slots));
                slots.into_iter().for_each(|slot| self.link(slot));
            }
        }
    }

    fn link(&mut self, slot: Slot) {
        if let Some(value) = self.values.get(slot) {
            self.landmarks.insert(value.clone());
        } else if !self.linked.contains(&slot) {
            self.linked.push(slot);
        }
    }
}

fn constant(negated: bool, name: String) -> Symbol {
    Symbol::Function { negated, name: name.into(), arguments: Vec::new() }
}

/// An integer, a symbolic constant and a term of neither sort, none of them a landmark.
fn outsiders(landmarks: &BTreeSet<Symbol>) -> Vec<Option<Symbol>> {
    let first_new = |make: fn(i64) -> Symbol| (0..).map(make).find(|value| !landmarks.contains(value));
    vec![
        first_new(Symbol::Number),
        first_new(|index| constant(false, format!("c{index}"))),
        first_new(|index| constant(true, format!("c{index}"))),
    ]
}

/// Members of the cells next to a landmark, or `None` for one that cannot be named.
///
/// A cell starts just after a landmark, or with the integers, `()`, the constants or the negated constants. The
/// integers and the two kinds of constant have no least member, so they are entered just below a landmark.
fn neighbours(landmark: &Symbol) -> Vec<Option<Symbol>> {
    match landmark {
        Symbol::Infimum | Symbol::Supremum => Vec::new(),
        Symbol::Number(number) => vec![number.checked_sub(1).map(Symbol::Number), successor(landmark)],
        Symbol::Function { negated, name, arguments } if arguments.is_empty() && !name.is_empty() => {
            vec![Some(constant(*negated, format!("'{name}"))), successor(landmark)]
        }
        Symbol::Function { negated: false, arguments, .. } if arguments.is_empty() => Vec::new(),
        Symbol::String(_) | Symbol::Function { .. } => vec![successor(landmark)],
    }
}

/// The next term in clingo's order, if there is one and it is easy to name.
fn successor(term: &Symbol) -> Option<Symbol> {
    match term {
        Symbol::Infimum | Symbol::Supremum => None,
        Symbol::Number(number) => number.checked_add(1).map(Symbol::Number),
        Symbol::String(text) => Some(Symbol::String(format!("{text}\u{1}").into())),
        Symbol::Function { negated, name, arguments } => match arguments.split_last() {
            None => (!name.is_empty()).then(|| constant(*negated, format!("{name}'"))),
            Some((last, others)) => {
                let arguments = others.iter().cloned().chain([successor(last)?]).collect();
                Some(Symbol::Function { negated: *negated, name: name.clone(), arguments })
            }
        },
    }
}
