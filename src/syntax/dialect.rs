//! The two ways to write guides, specifications and helper files.

use super::formula::Sort;

/// A notation for guides, specifications and helper files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// That of the paper, anthem 1 and anthem-p2p: variables that start with `I` to `N` are integers.
    Paper,
    /// That of anthem 2: variables that end in `$i` or `$` are integers.
    #[default]
    Anthem2,
}

impl Dialect {
    /// The sort of a variable that is written without one.
    pub(crate) fn sort_of(self, variable: &str) -> Sort {
        match (self, variable.trim_start_matches('_').chars().next()) {
            (Self::Paper, Some('I'..='N')) => Sort::Integer,
            _ => Sort::General,
        }
    }
}
