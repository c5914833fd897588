//! What a search has covered.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::run::joined;
use crate::problem::Input;

#[derive(Clone, Debug, Default)]
pub struct Coverage {
    /// Inputs on which the sides agree. An input that is drawn again soon is not counted again.
    pub compared: u64,
    /// Those of them on which there are answer sets.
    pub with_answer_sets: u64,
    /// Samples outside the domain.
    pub rejected: u64,
    /// Inputs on which clingo failed or met a limit, or on which the result is in doubt.
    pub skipped: u64,
    /// The largest universe on all of whose inputs the sides agree.
    pub exhaustive: Option<Universe>,
    pub no_finite_input: bool,
    pub warnings: Vec<String>,
    pub suspect: Option<Suspect>,
}

/// An input on which the sides seem to differ.
#[derive(Clone, Debug)]
pub struct Suspect {
    pub input: Input,
    /// What keeps it from being a counterexample.
    pub doubt: String,
}

/// The inputs that give each placeholder one of its values, and whose facts take each argument from its column.
#[derive(Clone, Debug, Serialize)]
pub struct Universe {
    pub placeholders: BTreeMap<String, Vec<String>>,
    /// The columns of each `name/arity`.
    pub predicates: BTreeMap<String, Vec<Vec<String>>>,
    /// How many different facts that allows.
    pub facts: usize,
}

impl fmt::Display for Universe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let set = |values: &Vec<String>| format!("{{{}}}", values.join(","));
        let mut by_columns: BTreeMap<String, Vec<&str>> = BTreeMap::new();
        for (predicate, columns) in &self.predicates {
            let is_uniform = columns.iter().all(|column| *column == columns[0]);
            let shown = if is_uniform { &columns[..columns.len().min(1)] } else { columns };
            by_columns.entry(joined(shown.iter().map(set), " x ")).or_default().push(predicate);
        }
        let facts = by_columns.iter().map(|(columns, predicates)| {
            format!("{}{}{columns}", predicates.join(", "), if columns.is_empty() { "" } else { " over " })
        });
        let placeholders = self.placeholders.iter().map(|(name, values)| format!("{name} in {}", set(values)));
        f.write_str(&joined(placeholders.chain(facts), " and "))
    }
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.no_finite_input {
            return f.write_str("no finite input satisfies the assumptions");
        }
        write!(f, "{} input{} compared", self.compared, if self.compared == 1 { "" } else { "s" })?;
        if self.with_answer_sets < self.compared {
            write!(f, ", {} with answer sets", self.with_answer_sets)?;
        }
        if self.skipped > 0 {
            write!(f, ", {} skipped", self.skipped)?;
        }
        self.exhaustive.iter().try_for_each(|universe| write!(f, "; every input with {universe}"))
    }
}

/// Evidence that the sides agree on a space that holds the whole domain.
#[derive(Clone, Debug)]
pub struct Exhaustion {
    /// How many atoms can be facts.
    pub(super) facts: usize,
    /// How many combinations of values the placeholders can take, if there are placeholders.
    pub(super) settings: Option<usize>,
    pub(super) is_strong: bool,
}

impl fmt::Display for Exhaustion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plural = |count| if count == 1 { "" } else { "s" };
        match self.facts {
            _ if self.is_strong => {
                f.write_str("The programs have no variables, and clingo compared them in every context")?
            }
            0 if self.settings.is_none() => {
                f.write_str("There is only one input, and clingo compared the two on it")?
            }
            0 => f.write_str("There are no input facts, and clingo compared the two")?,
            count => write!(
                f,
                "clingo compared the two on every subset of the {count} possible input fact{}",
                plural(count)
            )?,
        }
        if let Some(count) = self.settings {
            write!(
                f,
                ", for each of the {count} setting{} of the placeholders that the assumptions allow",
                plural(count)
            )?;
        }
        f.write_str(".")
    }
}
