//! **Renaming.** Two programs are equivalent if each statement of either has a twin in the other.
//!
//! Twins are equal up to a one-to-one renaming of private predicates, the names of variables, and
//! the order of literals and elements. None of those bears on projected answer sets or on their
//! costs, whatever constructs the statements use.

use crate::prove::search::Search;
use crate::prove::setting::Setting;

pub fn applies(setting: &Setting<'_>, search: &mut Search<'_>) -> bool {
    let parties = setting.parties();
    let same = parties.iter().all(|party| party.specs.is_none() && party.correspondence.has_twin.iter().all(|t| *t));
    if same {
        search.step("renaming", "the programs are the same up to names and order".into());
    }
    same
}
