//! The loop that proposes assumptions and learns from what is wrong with them.

use std::collections::BTreeSet;
use std::time::Duration;

use super::Suggestion;
use super::candidates::{Candidate, candidates};
use super::columns::Columns;
use super::cover::{Cover, Selection};
use super::variety::{self, Features};
use crate::check::{Checker, Mode, Verdict};
use crate::engine::budget::Budget;
use crate::falsify;
use crate::logic::{Query, Structure};
use crate::problem::{Input, Problem, Side};

const MOST_SUGGESTIONS: usize = 3;

/// For finding a first suggestion. Past this, the difference is very likely a bug.
const SEARCH_TIME: Duration = Duration::from_secs(20);
/// For a first attempt to refute a selection.
const QUICK: Duration = Duration::from_millis(60);
/// For drawing a batch of samples, and again for running it. Normally the batch ends long before.
const SAMPLING: Duration = Duration::from_secs(1);
/// For proving or refuting a selection that has passed those.
const THOROUGH: Duration = Duration::from_secs(6);
/// For alternatives, once a suggestion is proved.
const AFTERTHOUGHT: Duration = Duration::from_secs(1);

/// Sizes of the batches that are drawn until a selection has shown that it is not trivial.
const BATCHES: [usize; 2] = [10, 70];
const SURVEY: usize = 50;

/// An input with an answer set.
struct Sample {
    violated: Selection,
    features: Features,
}

enum Trial {
    Refuted(Input),
    Survived {
        proved: bool,
    },
    /// This part of the selection leaves only trivial inputs.
    Trivial(Selection),
    Useless,
}

pub struct Search<'a> {
    problem: &'a Problem,
    checker: &'a Checker,
    budget: Budget,
    columns: Columns,
    candidates: Vec<Candidate>,
    queries: Vec<Query>,
    cover: Cover,
    seen: BTreeSet<Input>,
    samples: Vec<Sample>,
    required: Features,
    accepted: Vec<(Selection, bool)>,
}

impl<'a> Search<'a> {
    pub fn new(problem: &'a Problem, checker: &'a Checker, budget: &Budget) -> Option<Self> {
        let columns = Columns::of(problem);
        let candidates = candidates(problem, &columns);
        // Read back from their text, they mean here just what they will mean in the user's guide.
        let text: String = candidates.iter().map(|candidate| format!("{}\n", candidate.line)).collect();
        let sentences = problem.assuming(&text).ok()?.guide.assumptions.split_off(problem.guide.assumptions.len());
        Some(Self {
            problem,
            checker,
            budget: budget.slice(SEARCH_TIME),
            queries: sentences.iter().map(|sentence| Query::new(&sentence.formula)).collect(),
            cover: Cover::new(candidates.iter().map(|candidate| candidate.cost).collect()),
            columns,
            candidates,
            seen: BTreeSet::new(),
            samples: Vec::new(),
            required: Features::new(),
            accepted: Vec::new(),
        })
    }

    pub fn run(mut self, counterexample: &Input) -> Vec<Suggestion> {
        self.cover.require_one_of(self.violated(counterexample));
        self.survey(counterexample);
        let mut limit = u32::MAX;
        while self.accepted.len() < MOST_SUGGESTIONS
            && let Some(selection) = self.cover.cheapest(limit, &self.budget)
        {
            match self.try_out(&selection) {
                Trial::Refuted(input) => self.learn(&input, selection),
                Trial::Trivial(part) => self.cover.close(part),
                Trial::Useless => self.cover.close(selection),
                Trial::Survived { proved } => {
                    limit = limit.min(2 * self.cover.cost(&selection));
                    self.budget = self.budget.slice(if proved { AFTERTHOUGHT } else { THOROUGH });
                    self.cover.close(selection.clone());
                    self.accepted.push((selection, proved));
                }
            }
        }
        let suggestion =
            |(selection, proved): &(_, _)| Suggestion { assumptions: self.lines(selection), proved: *proved };
        self.accepted.iter().map(suggestion).collect()
    }

    fn lines(&self, selection: &Selection) -> Vec<String> {
        selection.iter().map(|&index| self.candidates[index].line.clone()).collect()
    }

    fn violated(&self, input: &Input) -> Selection {
        let structure = Structure::of(input);
        (0..self.queries.len()).filter(|&index| self.queries[index].evaluate(&structure) != Some(true)).collect()
    }

    fn learn(&mut self, counterexample: &Input, selection: Selection) {
        let violated = self.violated(counterexample);
        if !violated.is_disjoint(&selection) {
            self.cover.close(selection);
        }
        // It may also refute a suggestion that was only tested.
        self.accepted.retain(|(accepted, _)| !violated.is_disjoint(accepted));
        self.cover.require_one_of(violated);
    }

    /// Finds out what the programs can show without new assumptions.
    fn survey(&mut self, counterexample: &Input) {
        let mut inputs = falsify::samples(self.problem, SURVEY, self.checker.seed, &self.budget.slice(SAMPLING));
        inputs.insert(0, counterexample.clone());
        let budget = self.budget.slice(SAMPLING);
        let mut shown: [Option<Features>; 2] = [None, None];
        for input in &inputs {
            for (side, shown) in Side::BOTH.into_iter().zip(&mut shown) {
                if let Some(features) = variety::features(self.problem, &self.columns, side, input, &budget) {
                    shown.get_or_insert_default().extend(features);
                }
            }
        }
        self.required = variety::required(&shown.into_iter().flatten().collect::<Vec<_>>());
    }

    fn assuming(&self, selection: &Selection) -> Option<Problem> {
        self.problem.assuming(&self.lines(selection).join("\n")).ok()
    }

    fn try_out(&mut self, selection: &Selection) -> Trial {
        let Some(problem) = self.assuming(selection) else { return Trial::Useless };
        let quick = self.check(&problem, Mode::Falsify, QUICK);
        let Trial::Survived { proved } = quick else { return quick };
        // Blaming a single assumption closes every selection that holds it.
        let singles = selection.iter().map(|&index| Selection::from([index])).filter(|single| single != selection);
        if let Some(part) = singles.chain([selection.clone()]).find(|part| !self.leaves_variety(part)) {
            return Trial::Trivial(part);
        }
        if proved {
            return quick;
        }
        match self.check(&problem, Mode::Check, THOROUGH) {
            // An alternative that had no time for its proof is not worth showing next to a proved one.
            Trial::Survived { proved: false } if self.accepted.iter().any(|(_, proved)| *proved) => Trial::Useless,
            thorough => thorough,
        }
    }

    fn check(&self, problem: &Problem, mode: Mode, time: Duration) -> Trial {
        let Ok(report) = self.checker.run(problem, mode, &self.budget.slice(time), &|_| {}) else {
            return Trial::Useless;
        };
        match report.verdict() {
            Verdict::Different(counterexample) => Trial::Refuted(counterexample.input().clone()),
            Verdict::Equivalent(_) => Trial::Survived { proved: true },
            // Running out of time is no test.
            _ if self.budget.is_spent() => Trial::Useless,
            _ => Trial::Survived { proved: false },
        }
    }

    /// Whether finite inputs under `selection` show all that is required. It samples until they do.
    fn leaves_variety(&mut self, selection: &Selection) -> bool {
        if self.has_variety(selection) {
            return true;
        }
        let Some(problem) = self.assuming(selection) else { return false };
        let seed = self.checker.seed;
        BATCHES.into_iter().any(|count| {
            let inputs = falsify::samples(&problem, count, seed ^ count as u64, &self.budget.slice(SAMPLING));
            let budget = self.budget.slice(SAMPLING);
            inputs.into_iter().any(|input| self.add_sample(input, &budget) && self.has_variety(selection))
        })
    }

    /// False if the input is known, cannot be run or has no answer set.
    fn add_sample(&mut self, input: Input, budget: &Budget) -> bool {
        if self.seen.contains(&input) {
            return false;
        }
        // Under `--direction backward`, the right side is the one with fewer answer sets.
        let side = if self.problem.direction.covers(Side::Left) { Side::Left } else { Side::Right };
        let on = |side| variety::features(self.problem, &self.columns, side, &input, budget);
        let Some(features) = on(side).or_else(|| on(side.other())) else { return false };
        let sample = (!features.is_empty()).then(|| Sample { violated: self.violated(&input), features });
        self.seen.insert(input);
        sample.map(|sample| self.samples.push(sample)).is_some()
    }

    fn has_variety(&self, selection: &Selection) -> bool {
        let admitted = || self.samples.iter().filter(|it| it.violated.is_disjoint(selection));
        // An alternative must admit something that each earlier suggestion rules out.
        self.required.iter().all(|feature| admitted().any(|sample| sample.features.contains(feature)))
            && self.accepted.iter().all(|(earlier, _)| admitted().any(|sample| !sample.violated.is_disjoint(earlier)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn assumptions_that_hide_a_lost_constraint_are_trivial() {
        let guess = "1 { paint(X,(red;blue)) } 1 :- node(X).";
        let whole = format!("{guess} :- paint(X,C), paint(Y,C), edge(X,Y).");
        let (problem, checker) =
            (Problem::of(&whole, guess, "input: node/1, edge/2. output: paint/2."), Checker::new());
        let mut search = Search::new(&problem, &checker, &Budget::new(Duration::MAX)).unwrap();
        search.survey(&"node(a). node(b). edge(a,b).".parse().unwrap());
        let mut leaves_variety = |parts: &[&str]| {
            let index = |part: &&str| search.candidates.iter().position(|it| it.line.contains(part)).unwrap();
            let selection = parts.iter().map(index).collect();
            search.leaves_variety(&selection)
        };
        let (irreflexive, transitive) = ("not edge(X,X)", "edge(Y,Z) -> edge(X,Z)");
        assert!(leaves_variety(&[irreflexive, transitive]));
        assert!(!leaves_variety(&["node(X) and node(Y) -> Y = X"]), "one node");
        assert!(!leaves_variety(&["node(X) -> edge(X,X)"]), "no answer set with a node");
        assert!(!leaves_variety(&[irreflexive, transitive, "edge(X,Z) <-> Z = Y"]), "no edge between nodes");
    }
}
