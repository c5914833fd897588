//! **Costs.** If every answer set of either side has a counterpart on the other with the same
//! projection and no greater cost at any priority, the optimal ones have the same projections.
//!
//! A counterpart of an optimal answer set is optimal: a cheaper one would have a counterpart cheaper
//! than the first. That needs both directions, even if only one is claimed. Only the order of
//! priorities matters, so when both sides have equally many, they are compared by rank. Nor
//! does a constant or a common factor matter, so each side's cost at a priority is first rid of those.

use std::collections::{BTreeMap, BTreeSet};

use crate::prove::formula::{Formula, Polynomial, Term};
use crate::prove::module::Module;
use crate::prove::search::Stuck;
use crate::prove::translate::{Member, total};
use crate::syntax::program::AggregateFunction;

fn in_lowest_terms(cost: Term) -> Term {
    Polynomial::of(&cost.simplified()).map_or(cost, |polynomial| polynomial.in_lowest_terms().term())
}

fn levels(module: &Module) -> Result<BTreeMap<i64, Term>, Stuck> {
    let mut levels: BTreeMap<i64, Vec<Member>> = BTreeMap::new();
    for unit in module.units.iter().filter(|unit| unit.is_weak_constraint()) {
        for (priority, member) in &unit.meaning.as_ref().map_err(|construct| unit.refusal(construct))?.costs {
            levels.entry(*priority).or_default().push(member.clone());
        }
    }
    Ok(levels
        .into_iter()
        .map(|(priority, members)| (priority, in_lowest_terms(total(AggregateFunction::Sum, &members))))
        .collect())
}

/// For each priority, that the target's cost is at most the source's.
pub fn goals(source: &Module, target: &Module) -> Result<Vec<(i64, Formula)>, Stuck> {
    let (source, target) = (levels(source)?, levels(target)?);
    if source.len() == target.len() {
        let pairs = source.into_values().zip(target);
        return Ok(pairs.map(|(limit, (priority, cost))| (priority, Formula::at_most(cost, limit))).collect());
    }
    let at = |costs: &BTreeMap<i64, Term>, priority| costs.get(priority).cloned().unwrap_or(Term::Number(0));
    let priorities: BTreeSet<&i64> = source.keys().chain(target.keys()).collect();
    Ok(priorities.into_iter().map(|each| (*each, Formula::at_most(at(&target, each), at(&source, each)))).collect())
}
