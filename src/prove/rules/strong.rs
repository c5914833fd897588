//! **Strong equivalence.** Programs with the same models in here-and-there have the same answer
//! sets, whatever rules are added to both (Lifschitz, Pearce and Valverde).
//!
//! Each side's changed statements must follow from the other side, in every pair of a set and a
//! subset. Weak constraints, `#edge` and statements without a translation must have twins. For
//! external equivalence, private predicates are first renamed to their partners; inputs, which no
//! rule derives, are the same in both worlds and satisfy the assumptions.

use crate::problem::Side;
use crate::prove::formula::{Formula, Pred, World, terms};
use crate::prove::module::Unit;
use crate::prove::search::{Search, Stuck};
use crate::prove::setting::{Party, Setting};
use crate::prove::translate::{Clause, Kind};

fn satisfied(clause: &Clause) -> Formula {
    let chosen = match clause.kind {
        Kind::Normal => Formula::TRUE,
        Kind::Choice => clause.head(World::There),
        Kind::Disjunct => return Formula::TRUE,
    };
    clause.always(Formula::and([clause.body.clone(), chosen]), clause.head(World::Here))
}

/// What a unit says of the smaller world, over the left side's private predicates.
fn formulas(setting: &Setting<'_>, party: &Party, unit: &Unit) -> Vec<Formula> {
    let read = |formula: Formula| {
        formula.replace_atoms(&mut |atom| {
            let partner = party.correspondence.partners.get(&atom.pred).filter(|_| party.side == Side::Right);
            let world = if setting.inputs.contains(&atom.pred) { World::There } else { atom.world };
            Some(partner.unwrap_or(&atom.pred).holds_in(world, atom.arguments.clone()))
        })
    };
    let requirements = unit.meaning.iter().flat_map(|meaning| meaning.requirements.iter().cloned());
    unit.clauses().iter().map(satisfied).chain(requirements).map(read).filter(|each| *each != Formula::TRUE).collect()
}

fn persistence(pred: &Pred) -> Formula {
    let parameters = pred.parameters();
    let atom = |world| pred.holds_in(world, terms(&parameters));
    Formula::forall(parameters.clone(), atom(World::Here).implies(atom(World::There)))
}

pub fn prove(setting: &Setting<'_>, search: &mut Search<'_>) -> Result<(), Stuck> {
    if setting.parties().iter().any(|party| party.specs.is_some()) {
        return Err("strong equivalence is between programs, and one side is a specification".into());
    }
    for unit in setting.parties().iter().flat_map(Party::changed) {
        unit.meaning.as_ref().map_err(|construct| unit.refusal(construct))?;
        if unit.is_weak_constraint() {
            return Err(unit.refusal("a changed weak constraint under strong equivalence"));
        }
    }
    search.step("strong equivalence", "each side's changed rules follow from the other side in here-and-there".into());
    for source in setting.parties() {
        let target = setting.party(source.side.other());
        let mut theory = setting.domain.clone();
        for (unit, twin) in source.module.units.iter().zip(&source.correspondence.has_twin) {
            for formula in formulas(setting, source, unit) {
                let classical = formula.there();
                theory.add_fact(Formula::and([classical, formula]), !twin);
            }
        }
        let preds = setting.parties().iter().flat_map(|party| party.module.names.preds.values());
        for pred in preds.filter(|pred| !setting.inputs.contains(pred)) {
            if theory.notes(pred).is_empty() {
                theory.note(pred, persistence(pred));
            }
        }
        // The case in which both worlds are one gives the statement in the larger world too.
        for unit in target.changed() {
            let name = format!("the rule at {} follows from {}", unit.statement.span, source.side);
            formulas(setting, target, unit).iter().try_for_each(|goal| search.require(&theory, &name, goal))?;
        }
    }
    Ok(())
}
