//! The cheapest set of candidates that rules out every known counterexample: a weighted hitting set.

use std::collections::BTreeSet;

use crate::engine::budget::Budget;

/// More assumptions than this explain nothing.
const MOST_ASSUMPTIONS: usize = 5;

/// Indices of candidates.
pub type Selection = BTreeSet<usize>;

pub struct Cover {
    /// In ascending order.
    costs: Vec<u32>,
    /// For each counterexample, the candidates that it violates. The smallest sets come first.
    conflicts: Vec<Selection>,
    closed: Vec<Selection>,
}

impl Cover {
    pub fn new(costs: Vec<u32>) -> Self {
        Self { costs, conflicts: Vec::new(), closed: Vec::new() }
    }

    /// From now on, a selection holds at least one of `violated`.
    pub fn require_one_of(&mut self, violated: Selection) {
        if !self.conflicts.iter().any(|known| known.is_subset(&violated)) {
            self.conflicts.retain(|known| !violated.is_subset(known));
            let index = self.conflicts.partition_point(|known| known.len() <= violated.len());
            self.conflicts.insert(index, violated);
        }
    }

    /// From now on, no selection holds all of `selection`.
    pub fn close(&mut self, selection: Selection) {
        self.closed.push(selection);
    }

    pub fn cost(&self, selection: &Selection) -> u32 {
        selection.iter().map(|&index| self.costs[index]).sum()
    }

    /// The cheapest selection that costs less than `limit`.
    pub fn cheapest(&self, limit: u32, budget: &Budget) -> Option<Selection> {
        let mut walk = Walk { cover: self, budget, limit, best: None, excluded: vec![false; self.costs.len()] };
        let conflicts: Vec<_> = self.conflicts.iter().collect();
        for size in 1..=MOST_ASSUMPTIONS {
            walk.extend(&mut Selection::new(), &conflicts, size);
        }
        walk.best.filter(|_| !budget.is_spent())
    }
}

/// Branch and bound.
struct Walk<'a> {
    cover: &'a Cover,
    budget: &'a Budget,
    limit: u32,
    best: Option<Selection>,
    /// Candidates that an earlier branch has dealt with.
    excluded: Vec<bool>,
}

impl Walk<'_> {
    fn extend(&mut self, chosen: &mut Selection, unmet: &[&Selection], room: usize) {
        let cost = self.cover.cost(chosen);
        let Some(first) = unmet.first() else {
            if !self.cover.closed.iter().any(|closed| closed.is_subset(chosen)) {
                (self.limit, self.best) = (cost, Some(chosen.clone()));
            }
            return;
        };
        if room == 0 || self.budget.is_spent() {
            return;
        }
        let options: Vec<_> = first.iter().copied().filter(|&index| !self.excluded[index]).collect();
        for &index in &options {
            if cost + self.cover.costs[index] >= self.limit {
                break;
            }
            if room > 1 || unmet.iter().all(|conflict| conflict.contains(&index)) {
                let rest: Vec<_> = unmet.iter().copied().filter(|conflict| !conflict.contains(&index)).collect();
                chosen.insert(index);
                self.extend(chosen, &rest, room - 1);
                chosen.remove(&index);
            }
            self.excluded[index] = true;
        }
        options.into_iter().for_each(|index| self.excluded[index] = false);
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn selections_come_cheapest_first_and_never_twice() {
        let mut cover = Cover::new(vec![2, 2, 3, 5]);
        cover.require_one_of([0, 2, 3].into());
        cover.require_one_of([1, 2, 3].into());
        let mut found = Vec::new();
        while let Some(selection) = cover.cheapest(u32::MAX, &Budget::new(Duration::MAX)) {
            found.push(Vec::from_iter(selection.clone()));
            cover.close(selection);
        }
        assert_eq!(found, [vec![2], vec![0, 1], vec![3]]);
    }

    #[test]
    fn a_counterexample_that_violates_nothing_ends_the_search() {
        let mut cover = Cover::new(vec![1]);
        cover.require_one_of([0].into());
        cover.require_one_of([].into());
        assert_eq!(cover.cheapest(u32::MAX, &Budget::new(Duration::MAX)), None);
    }
}
