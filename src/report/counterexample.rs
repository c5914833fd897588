//! A counterexample as text: the input, what each side does with it, and why.

use std::collections::BTreeSet;

use super::counted;
use super::page::Page;
use crate::falsify::Counterexample;
use crate::problem::{Input, Side};
use crate::syntax::symbol::Symbol;

/// Behaviours are listed in full up to this many answer sets.
const FEW_ANSWER_SETS: usize = 4;
/// Larger answer sets are shown as their difference from the nearest one on the other side.
const FEW_ATOMS: usize = 12;
const MOST_ATOMS: usize = 40;
const MOST_SOURCE_LINES: usize = 4;
const MOST_SOURCE_WIDTH: usize = 160;

pub fn write(page: &mut Page, counterexample: &Counterexample) {
    page.gap();
    let rules = counterexample.context();
    if rules.is_empty() || *counterexample.input() != Input::default() {
        write_input(page, counterexample.input());
    }
    rules.iter().for_each(|rule| page.indented(4, rule));
    page.gap();
    let is_small = |side| {
        let behavior = counterexample.behavior(side);
        let sets = behavior.answer_sets();
        behavior.is_complete() && sets.len() <= FEW_ANSWER_SETS && sets.iter().all(|set| set.len() <= FEW_ATOMS)
    };
    if Side::BOTH.into_iter().all(is_small) {
        write_behaviors(page, counterexample);
    } else {
        write_difference(page, counterexample);
    }
    page.gap();
    for reason in counterexample.reasons() {
        page.indented(2, &reason.text);
        page.indented(4, &excerpt(&reason.source));
    }
    if let Some(origin) = counterexample.origin() {
        page.gap();
        page.line(format_args!("  found from the instance {origin}"));
    }
}

/// Writes `input` so that it can be pasted into clingo.
pub fn write_input(page: &mut Page, input: &Input) {
    for (name, value) in input.constants() {
        page.line(format_args!("    #const {name}={value}."));
    }
    if input.facts().next().is_none() {
        page.line("    % no facts");
    } else {
        page.wrapped("    ", input.facts().map(|fact| format!("{fact}.")));
    }
}

fn write_behaviors(page: &mut Page, counterexample: &Counterexample) {
    let several = Side::BOTH.iter().any(|&side| counterexample.behavior(side).answer_sets().len() > 1);
    for side in Side::BOTH {
        let sets = counterexample.behavior(side).answer_sets();
        if sets.is_empty() {
            page.line(format_args!("  {side:8}no answer set"));
        }
        for (index, set) in sets.iter().enumerate() {
            let label = if index == 0 { side.to_string() } else { String::new() };
            let is_odd = several && !counterexample.behavior(side.other()).answer_sets().contains(set);
            page.set(&format!("  {label:6}{} ", if is_odd { '*' } else { ' ' }), set, FEW_ATOMS);
        }
    }
    if several {
        page.line("        * on this side only");
    }
}

fn write_difference(page: &mut Page, counterexample: &Counterexample) {
    let (has, lacks) = (counterexample.only_in(), counterexample.only_in().other());
    let own = counterexample.answer_set();
    let Some(nearest) = counterexample.nearest() else {
        page.set(&format!("  {has:8}"), own, MOST_ATOMS);
        let other = counterexample.behavior(lacks);
        let has_none = other.is_complete() && other.answer_sets().is_empty();
        page.line(format_args!("  {lacks:8}{}", if has_none { "no answer set" } else { "lacks this answer set" }));
        return;
    };
    page.line(format_args!("  {has} has an answer set that {lacks} lacks. Beside the nearest one of {lacks}:"));
    let shared: BTreeSet<&Symbol> = own.intersection(nearest).collect();
    for side in Side::BOTH {
        let set = if side == has { own } else { nearest };
        page.set(&format!("  only {side:7}"), set.iter().filter(|atom| !shared.contains(atom)), MOST_ATOMS);
    }
    if shared.len() <= FEW_ATOMS {
        page.set("  both        ", shared, FEW_ATOMS);
    } else {
        page.line(format_args!("  both        {}", counted(shared.len(), "other atom")));
    }
}

/// The start of a statement, short enough to take in at a glance.
fn excerpt(source: &str) -> String {
    let clip = |line: &str| match line.char_indices().nth(MOST_SOURCE_WIDTH) {
        Some((end, _)) => format!("{} ...", &line[..end]),
        None => line.to_owned(),
    };
    let mut lines: Vec<_> = source.lines().take(MOST_SOURCE_LINES).map(clip).collect();
    if source.lines().nth(MOST_SOURCE_LINES).is_some() {
        lines.push("...".into());
    }
    lines.join("\n")
}
