//! Finding what did not change: private predicates that correspond, and statements with a twin on the other side.

mod align;
mod shape;

use align::{Outline, Outlined, align};
use rustc_hash::{FxHashMap, FxHashSet};
use shape::Shape;

use super::formula::Pred;
use super::module::Module;
use super::translate::Names;

/// How one side's predicates and statements correspond to the other's.
#[derive(Default)]
pub struct Correspondence {
    /// One to one, on private predicates.
    pub partners: FxHashMap<Pred, Pred>,
    /// For each statement, whether the other side has the same one over the partners.
    pub has_twin: Vec<bool>,
}

fn outline(module: &Module, public: &Names) -> (Outline, Vec<Pred>) {
    let private = module.names.preds.iter().filter(|(predicate, _)| !public.preds.contains_key(predicate));
    let preds: Vec<Pred> = public.preds.values().chain(private.map(|(_, pred)| pred)).cloned().collect();
    let numbers: FxHashMap<&Pred, usize> = preds.iter().zip(0..).collect();
    let statements = module.units.iter().map(|unit| Outlined {
        shape: Shape::of(&unit.statement, &|predicate| numbers[&module.names.preds[predicate]]),
        predicates: unit.preds.iter().map(|pred| (numbers[pred], unit.heads.contains(pred))).collect(),
    });
    let names = preds.iter().map(|pred| (pred.label.to_string(), pred.arity)).collect();
    (Outline { statements: statements.collect(), names, public: public.preds.len() }, preds.clone())
}

pub fn correspond(modules: [&Module; 2], public: &Names) -> [Correspondence; 2] {
    let [(left, left_preds), (right, right_preds)] = modules.map(|module| outline(module, public));
    let pairs = align([&left, &right]);
    let to_left: FxHashMap<usize, usize> = pairs.iter().map(|[left, right]| (*right, *left)).collect();
    let renumber = |index: usize| match to_left.get(&index) {
        Some(partner) => *partner,
        None if index < right.public => index,
        None => index + left.names.len(),
    };
    let canonical = |outline: &Outline, renumber: &dyn Fn(usize) -> usize| -> Vec<Shape> {
        outline.statements.iter().map(|statement| statement.shape.canonical(renumber)).collect()
    };
    let shapes = [canonical(&left, &|index| index), canonical(&right, &renumber)];
    let preds = [left_preds, right_preds];
    [0, 1].map(|own| {
        let other: FxHashSet<&Shape> = shapes[1 - own].iter().collect();
        let partner = |pair: &[usize; 2]| (preds[own][pair[own]].clone(), preds[1 - own][pair[1 - own]].clone());
        Correspondence {
            partners: pairs.iter().map(partner).collect(),
            has_twin: shapes[own].iter().map(|shape| other.contains(shape)).collect(),
        }
    })
}
