//! Strong equivalence as a question about inputs.
//!
//! If some context tells two programs without optimisation apart, so does one made of facts and of a single cycle
//! of rules `a :- b.` (Lifschitz, Pearce and Valverde). So every predicate becomes an input and an output, and one
//! more input predicate holds of the atoms on the cycle.

use std::collections::BTreeSet;

use super::run::{Reserved, general_atom};
use super::terms;
use crate::problem::{Input, Program, UserGuide};
use crate::syntax::symbol::{Predicate, Symbol};
use crate::syntax::visit::Visit;

pub struct Contexts {
    cycle: Predicate,
    hub: Predicate,
    predicates: BTreeSet<Predicate>,
}

impl Contexts {
    /// Also makes `guide` the guide whose inputs are the contexts.
    pub fn new(programs: &[&Program], guide: &mut UserGuide, reserved: &Reserved) -> Self {
        guide.outputs.extend(programs.iter().flat_map(|program| program.statements.predicates()));
        guide.outputs.append(&mut guide.inputs);
        let (cycle, hub) = (reserved.predicate("cycle", 1), reserved.predicate("hub", 0));
        guide.inputs = guide.outputs.iter().chain([&cycle]).cloned().collect();
        Self { cycle, hub, predicates: guide.outputs.clone() }
    }

    /// The fact that puts `atom` on the cycle.
    pub fn on_cycle(&self, atom: &Symbol) -> Symbol {
        self.cycle.atom(vec![atom.clone()])
    }

    pub fn is_link(&self, fact: &Symbol) -> bool {
        Predicate::of(fact).as_ref() == Some(&self.cycle)
    }

    /// The facts of a context, and its rules.
    pub fn spell_out(&self, input: &Input) -> (Input, Vec<String>) {
        let (links, facts): (BTreeSet<_>, _) = input.facts.iter().cloned().partition(|fact| self.is_link(fact));
        let is_atom = |atom: &&Symbol| Predicate::of(atom).is_some_and(|it| self.predicates.contains(&it));
        let atoms: Vec<_> = links.iter().flat_map(terms::arguments).filter(is_atom).collect();
        let arcs = atoms.iter().zip(atoms.iter().cycle().skip(1)).filter(|(head, body)| head != body);
        (
            Input { constants: input.constants.clone(), facts },
            arcs.map(|(head, body)| format!("{head} :- {body}.")).collect(),
        )
    }

    /// Rules that have the effect of the cycle, whichever atoms the solver puts on it.
    pub fn rules(&self) -> String {
        let (cycle, hub) = (&self.cycle.name, &self.hub.name);
        let rules = |atom| format!("{atom} :- {cycle}({atom}), {hub}. {hub} :- {cycle}({atom}), {atom}.\n");
        self.predicates.iter().map(general_atom).map(rules).collect()
    }
}
