//! **Consistency.** If the assumptions imply falsity, the domain is empty and no verdict means anything.
//!
//! An input that satisfies them settles the question. Otherwise the provers look for a refutation,
//! with the same effort as the proof had.

use crate::problem::{Input, UserGuide};
use crate::prove::formula::Formula;
use crate::prove::search::Search;
use crate::prove::setting::Setting;
use crate::syntax::formula::Sort;
use crate::syntax::symbol::Symbol;

fn admits_an_input_without_facts(guide: &UserGuide) -> bool {
    let input = |number: i64| {
        let value = |sort: &Sort| if *sort == Sort::Symbol { Symbol::constant("a") } else { Symbol::Number(number) };
        let constants = guide.placeholders.iter().map(|(name, sort)| (name.clone(), value(sort))).collect();
        Input { constants, facts: Default::default() }
    };
    guide.assumption_programs.is_empty() && [0, 2, 10].into_iter().any(|n| guide.admits(&input(n)) == Some(true))
}

pub fn is_refuted(setting: &Setting<'_>, search: &mut Search<'_>) -> bool {
    let guide = &setting.problem.guide;
    if (guide.assumptions.is_empty() && guide.assumption_programs.is_empty()) || admits_an_input_without_facts(guide) {
        return false;
    }
    // An open answer is the normal one here, and no reason for another pass.
    let wants_time = search.portfolio.wants_time;
    let refuted = search.tentatively(|search| {
        search.directly(&setting.domain, "the assumptions contradict each other", &Formula::FALSE)
    });
    search.portfolio.wants_time = wants_time;
    refuted
}
