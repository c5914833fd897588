//! Looks for assumptions under which two programs that differ do agree.
//!
//! Each round takes the cheapest set of [`candidates`] that rules out all counterexamples so far. The falsifier
//! answers with a new one, or the set leaves only trivial inputs, or it goes to the prover.

mod candidates;
mod columns;
mod cover;
mod search;
#[cfg(test)]
mod tests;
mod variety;

use crate::check::Checker;
use crate::engine::budget::Budget;
use crate::falsify::Counterexample;
use crate::problem::{Equivalence, Problem};

/// Assumptions under which no counterexample was found.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Suggestion {
    assumptions: Vec<String>,
    proved: bool,
}

impl Suggestion {
    /// Statements to append to the guide, in its dialect.
    pub fn assumptions(&self) -> &[String] {
        &self.assumptions
    }

    /// Whether the two sides were proved equivalent under them, and not only tested.
    pub fn proved(&self) -> bool {
        self.proved
    }
}

/// Suggestions that rule out `counterexample` and all others that can be found, best first.
pub fn suggest(
    problem: &Problem,
    counterexample: &Counterexample,
    checker: &Checker,
    budget: &Budget,
) -> Vec<Suggestion> {
    // Assumptions restrict inputs, and not the rules that strong equivalence lets a context add.
    if problem.equivalence == Equivalence::Strong {
        return Vec::new();
    }
    let search = search::Search::new(problem, checker, &budget.with_memory(checker.memory_limit));
    let mut suggestions = search.map(|search| search.run(counterexample.input())).unwrap_or_default();
    suggestions.sort_by_key(|suggestion| !suggestion.proved);
    suggestions
}
