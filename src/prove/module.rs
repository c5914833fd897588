//! A translated program, split into the components of its positive dependency graph.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::formula::{Polarity, Pred, World};
use super::graph;
use super::translate::{self, Clause, Meaning, Names, Unsupported};
use crate::engine::budget::Budget;
use crate::syntax::program::{Statement, StatementKind};
use crate::syntax::visit::Visit;

/// One statement.
pub struct Unit {
    pub statement: Statement,
    pub meaning: Result<Meaning, Unsupported>,
    pub heads: BTreeSet<Pred>,
    pub preds: BTreeSet<Pred>,
}

impl Unit {
    pub fn clauses(&self) -> &[Clause] {
        self.meaning.as_ref().map_or(&[], |meaning| &meaning.clauses)
    }

    pub fn is_weak_constraint(&self) -> bool {
        matches!(self.statement.kind, StatementKind::WeakConstraint(_))
    }

    /// Why a proof stops here.
    pub fn refusal(&self, construct: &str) -> String {
        format!("no proof rule takes {construct} at {}", self.statement.span)
    }
}

pub struct Component {
    pub preds: Vec<Pred>,
    pub recursive: bool,
    /// Why its extent is not the least fixpoint of its clauses.
    pub obstacle: Option<String>,
}

#[derive(Default)]
pub struct Module {
    pub names: Names,
    pub units: Vec<Unit>,
    /// Every predicate but the inputs, each component after those that it depends on.
    pub components: Vec<Component>,
    defining: FxHashMap<Pred, Vec<usize>>,
}

pub fn listed(preds: &[Pred]) -> String {
    let shown: Vec<String> = preds.iter().take(6).map(Pred::to_string).collect();
    shown.join(", ") + if preds.len() > shown.len() { ", ..." } else { "" }
}

impl Module {
    /// No statement may derive one of `inputs`. Once the budget is spent, statements are left untranslated.
    pub fn new(statements: Vec<Statement>, public: &Names, inputs: &BTreeSet<Pred>, budget: &Budget) -> Self {
        let mut module = Self { names: public.with(statements.predicates()), ..Self::default() };
        for statement in statements {
            let pred = |predicate| module.names.preds[&predicate].clone();
            let derived = statement.rule().map_or(Vec::new(), |rule| rule.head.derived());
            let heads: BTreeSet<Pred> = derived.into_iter().map(|atom| pred(atom.predicate())).collect();
            let preds = statement.predicates().into_iter().map(pred).collect();
            for head in &heads {
                module.defining.entry(head.clone()).or_default().push(module.units.len());
            }
            let meaning = if budget.is_spent() {
                Err("a program this large in the time given")
            } else {
                translate::statement(&statement, &module.names)
            };
            module.units.push(Unit { statement, meaning, heads, preds });
        }
        let defined = module.names.preds.values().filter(|pred| !inputs.contains(pred));
        let groups = graph::components(defined, |pred| module.positive_dependencies(pred));
        module.components = groups.into_iter().map(|preds| module.component(preds)).collect();
        module
    }

    /// The indices of the units that may derive `pred`.
    pub fn defining(&self, pred: &Pred) -> &[usize] {
        self.defining.get(pred).map_or(&[], Vec::as_slice)
    }

    pub fn defining_units(&self, pred: &Pred) -> impl Iterator<Item = &Unit> {
        self.defining(pred).iter().map(|&index| &self.units[index])
    }

    pub fn clauses<'a>(&'a self, pred: &'a Pred) -> impl Iterator<Item = &'a Clause> {
        self.defining_units(pred).flat_map(Unit::clauses).filter(move |clause| clause.pred == *pred)
    }

    fn positive_dependencies(&self, pred: &Pred) -> Vec<Pred> {
        let mut used = Vec::new();
        for unit in self.defining_units(pred) {
            used.extend(unit.meaning.as_ref().map_or(&unit.preds, |meaning| &meaning.head_conditions).iter().cloned());
        }
        for clause in self.clauses(pred) {
            clause.body.atoms(&mut |atom, _| used.extend((atom.world == World::Here).then(|| atom.pred.clone())));
        }
        used
    }

    fn component(&self, preds: Vec<Pred>) -> Component {
        let recursive = preds.len() > 1 || self.positive_dependencies(&preds[0]).contains(&preds[0]);
        let members: BTreeSet<&Pred> = preds.iter().collect();
        let obstacle = |unit: &Unit| {
            let meaning = match &unit.meaning {
                Ok(meaning) => meaning,
                Err(construct) => return Some(unit.refusal(construct)),
            };
            let mut monotone = meaning.head_conditions.iter().all(|pred| !members.contains(pred));
            for clause in meaning.clauses.iter().filter(|clause| members.contains(&clause.pred)) {
                clause.body.atoms(&mut |atom, polarity| {
                    monotone &=
                        atom.world == World::There || polarity == Polarity::Positive || !members.contains(&atom.pred);
                });
            }
            let construct = || format!("the cycle of {} through an aggregate or a condition", listed(&preds));
            (!monotone).then(|| unit.refusal(&construct()))
        };
        let obstacle = preds.iter().flat_map(|pred| self.defining_units(pred)).find_map(obstacle);
        Component { preds, recursive, obstacle }
    }
}
