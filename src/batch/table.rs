//! The rows and groups of a batch, for people.

use std::collections::BTreeMap;

use super::runner::{Outcome, Row};
use crate::report::text::verdict_style;
use crate::report::{Page, counted};

const MOST_NAME_WIDTH: usize = 60;
const MOST_DETAIL_WIDTH: usize = 110;

pub fn write_table(page: &mut Page, rows: &[Row]) {
    let width = rows.iter().map(|row| row.name().chars().count()).max().unwrap_or(0).min(MOST_NAME_WIDTH);
    for row in rows {
        page.put(verdict_style(row.verdict()), format_args!("{:10}", row.verdict()));
        let line = format!(" {:6.2} s  {:width$}  {}", row.time.as_secs_f64(), row.name(), detail(row));
        page.line(line.replace('\n', " ").trim_end());
    }
    for ((number, input), members) in groups(rows) {
        page.gap();
        page.line(format_args!("group {number}: {} on this input", counted(members.len(), "failure")));
        page.wrapped("    ", input.iter().map(String::as_str).chain(input.is_empty().then_some(NO_FACTS)));
        page.wrapped("  ", members.iter().map(|row| row.name()));
    }
    page.gap();
    let count = |outcome| rows.iter().filter(|row| row.outcome == outcome).count();
    let outcomes = [Outcome::Passed, Outcome::Failed, Outcome::Broken, Outcome::Undecided];
    let counts = outcomes.map(|outcome| format!("{} {}", count(outcome), outcome.name()));
    page.line(format_args!("{}: {}", counted(rows.len(), "row"), counts.join(", ")));
}

const NO_FACTS: &str = "% no facts";

pub fn groups(rows: &[Row]) -> BTreeMap<&(usize, Vec<String>), Vec<&Row>> {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for row in rows {
        row.group.iter().for_each(|group| groups.entry(group).or_default().push(row));
    }
    groups
}

fn detail(row: &Row) -> String {
    let finding = match (&row.group, row.input()) {
        (Some((number, _)), _) => format!("group {number}"),
        (None, Some(input)) if input.is_empty() => NO_FACTS.into(),
        (None, Some(input)) => input.join(" "),
        (None, None) if row.verdict() == "equivalent" => String::new(),
        (None, None) => row.reason().into(),
    };
    let detail = match row.expected.filter(|_| row.outcome != Outcome::Passed) {
        Some(expected) => format!("EXPECTED {expected}  {finding}"),
        None => finding,
    };
    match detail.char_indices().nth(MOST_DETAIL_WIDTH) {
        Some((end, _)) => format!("{} ...", &detail[..end]),
        None => detail,
    }
}
