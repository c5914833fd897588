//! Grouping the programs that fail on the same input.
//!
//! Rows with the same counterexample form a group. One mistake can also shrink to counterexamples that differ
//! only in their values, so a row joins a larger group of the same shape if it fails on that group's input too.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::time::Duration;

use super::runner::Row;
use crate::engine::budget::Budget;
use crate::falsify;
use crate::problem::{Equivalence, Input, Problem, Side};
use crate::syntax::symbol::Predicate;

/// How many groups a row is tried against.
const MOST_TRIALS: usize = 4;
const TRIAL_TIME: Duration = Duration::from_millis(200);
const MOST_ANSWER_SETS: usize = 1000;

struct Group {
    statements: Vec<String>,
    input: Option<Input>,
    rows: Vec<usize>,
}

impl Group {
    fn shape(&self) -> Option<Vec<Option<Predicate>>> {
        Some(self.input.as_ref()?.facts().map(Predicate::of).collect())
    }
}

/// Numbers the groups from 1, largest first.
pub fn group(rows: &mut [Row], load: &dyn Fn(&Row) -> Option<Problem>, budget: &Budget) {
    let mut by_input: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (index, row) in rows.iter().enumerate() {
        row.input().into_iter().for_each(|statements| by_input.entry(statements).or_default().push(index));
    }
    let new_group =
        |(statements, rows): (Vec<String>, _)| Group { input: statements.join("\n").parse().ok(), statements, rows };
    let mut groups: Vec<_> = by_input.into_iter().map(new_group).collect();
    groups.sort_by_key(|group| Reverse(group.rows.len()));

    for later in 1..groups.len() {
        let (larger, rest) = groups.split_at_mut(later);
        let shape = rest[0].shape();
        let mut alike: Vec<_> =
            larger.iter_mut().filter(|it| !it.rows.is_empty() && it.shape() == shape).take(MOST_TRIALS).collect();
        rest[0].rows.retain(|&index| {
            let Some(problem) = (!alike.is_empty()).then(|| load(&rows[index])).flatten() else { return true };
            let fails = |input: &Input| differs_on(&problem, input, &budget.slice(TRIAL_TIME));
            let home = alike.iter_mut().find(|group| group.input.as_ref().is_some_and(fails));
            home.map(|group| group.rows.push(index)).is_none()
        });
    }

    groups.retain(|group| !group.rows.is_empty());
    groups.sort_by_key(|group| Reverse(group.rows.len()));
    for (number, group) in (1..).zip(groups) {
        for index in group.rows {
            rows[index].group = Some((number, group.statements.clone()));
        }
    }
}

fn differs_on(problem: &Problem, input: &Input, budget: &Budget) -> bool {
    let behavior = |side| {
        let behavior = falsify::behavior(problem.subject(side), &problem.guide, input, MOST_ANSWER_SETS, budget);
        behavior.ok().filter(|behavior| behavior.is_complete() && behavior.caveat().is_none())
    };
    let (Equivalence::External, Some(left), Some(right)) =
        (problem.equivalence, behavior(Side::Left), behavior(Side::Right))
    else {
        return false;
    };
    [(Side::Left, &left, &right), (Side::Right, &right, &left)]
        .into_iter()
        .any(|(side, own, other)| problem.direction.covers(side) && !own.answer_sets().is_subset(other.answer_sets()))
}
