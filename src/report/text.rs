//! Reports for people.

use std::fmt;

use anstyle::{AnsiColor, Style};

use super::page::Page;
use super::{counted, counterexample};
use crate::check::{Equivalent, Evidence, Report, Unknown, Verdict};
use crate::explain::Suggestion;
use crate::prove::{Account, ObligationRecord, Status};

/// Longer lists of steps and closed obligations are cut, unless everything is asked for.
const MOST_ROWS: usize = 30;

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut page = Page::new(false);
        write_report(&mut page, self, false);
        f.write_str(&page.into_text())
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report").field("verdict", &self.verdict).finish_non_exhaustive()
    }
}

/// The colour of the verdict called `name`.
pub fn verdict_style(name: &str) -> Style {
    let color = match name {
        "equivalent" => AnsiColor::Green,
        "unknown" => AnsiColor::Yellow,
        _ => AnsiColor::Red,
    };
    color.on_default().bold()
}

pub fn write_report(page: &mut Page, report: &Report, everything: bool) {
    let most_rows = if everything { usize::MAX } else { MOST_ROWS };
    let name = report.verdict.name();
    page.put(verdict_style(name), name);
    match &report.verdict {
        Verdict::Different(found) => {
            page.line(format_args!(": {}", report.reason()));
            counterexample::write(page, found);
        }
        Verdict::Equivalent(Equivalent(evidence)) => {
            page.line(format_args!(": {}", report.reason()));
            page.gap();
            match evidence {
                Evidence::Proof(proof) => write_account(page, proof.account(), most_rows),
                Evidence::Exhaustion(exhaustion) => sentence(page, "  ", &exhaustion.to_string()),
            }
        }
        Verdict::Unknown(unknown) => write_unknown(page, report, unknown, most_rows),
    }
    page.gap();
    report.notes.iter().for_each(|note| sentence(page, "note: ", note));
    if let Verdict::Unknown(unknown) = &report.verdict {
        unknown.hints.iter().for_each(|hint| sentence(page, "next: ", hint));
    }
    if let Some(guide) = report.problem.inferred_guide() {
        page.gap();
        page.line("The verdict depends on this guide, which was inferred. `aspeq guide` prints it for editing.");
        page.gap();
        page.indented(4, guide);
    }
    page.trim();
}

fn sentence(page: &mut Page, label: &str, text: &str) {
    page.wrapped(label, text.split(' '));
}

fn write_unknown(page: &mut Page, report: &Report, unknown: &Unknown, most_rows: usize) {
    page.line(match (&report.coverage, &unknown.obstacle) {
        _ if unknown.interrupted => ": interrupted",
        (Some(_), Some(_)) => ": found neither a counterexample nor a proof",
        (Some(_), None) => ": found no counterexample",
        (None, _) => ": found no proof",
    });
    page.gap();
    if let Some(coverage) = &report.coverage {
        sentence(page, "  search   ", &coverage.to_string());
        coverage.warnings.iter().for_each(|warning| sentence(page, "  warning  ", warning));
    }
    if let Some(obstacle) = &unknown.obstacle {
        sentence(page, "  proof    ", obstacle);
    }
    if let Some(account) = &unknown.account {
        page.gap();
        write_account(page, account, most_rows);
    }
    if let Some(suspect) = report.coverage.as_ref().and_then(|coverage| coverage.suspect.as_ref()) {
        page.gap();
        sentence(page, "  ", &format!("They may differ on this input, which is only a suspect: {}", suspect.doubt));
        page.gap();
        counterexample::write_input(page, &suspect.input);
    }
    for lemma in &unknown.false_lemmas {
        page.gap();
        let place = report.problem.helpers[lemma.index].sentence.place();
        page.line(format_args!("  The lemma at {place} is false on this input:"));
        page.gap();
        counterexample::write_input(page, &lemma.input);
    }
}

fn write_account(page: &mut Page, account: &Account, most_rows: usize) {
    let width = account.steps.iter().map(|step| step.rule.len()).max().unwrap_or(0);
    for step in account.steps.iter().take(most_rows) {
        sentence(page, &format!("  {:width$}  ", step.rule), &step.detail);
    }
    write_omission(page, account.steps.len().saturating_sub(most_rows), "more step");
    page.gap();
    let mut closed = 0;
    for record in &account.obligations {
        closed += usize::from(record.status != Status::Open);
        if record.status == Status::Open || closed <= most_rows {
            write_obligation(page, record);
        }
    }
    write_omission(page, closed.saturating_sub(most_rows), "more closed obligation");
    if !account.axioms.is_empty() {
        page.gap();
        page.line("  These axioms were taken on trust:");
        account.axioms.iter().for_each(|axiom| page.indented(4, axiom));
    }
}

fn write_omission(page: &mut Page, count: usize, noun: &str) {
    if count > 0 {
        page.line(format_args!("  ... and {}, which --verbose lists", counted(count, noun)));
    }
}

fn write_obligation(page: &mut Page, record: &ObligationRecord) {
    let (style, status, by) = match record.status {
        Status::Trivial => (AnsiColor::Green, "proved", "trivial".into()),
        Status::Proved(prover) => (AnsiColor::Green, "proved", prover.to_string()),
        Status::Open => (AnsiColor::Yellow, "open", String::new()),
    };
    page.put(style.on_default(), format_args!("  {status:8}"));
    page.line(format_args!("{by:8}{:6.2} s  {}", record.time.as_secs_f64(), record.name));
}

/// What `explain` adds to the report of a counterexample.
pub fn write_suggestions(page: &mut Page, suggestions: &[Suggestion], was_cut_short: bool) {
    page.gap();
    if suggestions.is_empty() && was_cut_short {
        page.line("No assumptions under which the two agree were found in time. --time-limit allows a longer search.");
    } else if suggestions.is_empty() {
        page.line("No assumptions were found under which the two agree. This is probably a real bug.");
    }
    for (index, suggestion) in suggestions.iter().enumerate() {
        page.gap();
        page.put(Style::new(), if index == 0 { "They agree if the guide also says (" } else { "Or if it says (" });
        if suggestion.proved() {
            page.put(verdict_style("equivalent"), "proved");
        } else {
            page.put(verdict_style("unknown"), "tested, not proved");
        }
        page.line("):");
        page.gap();
        suggestion.assumptions().iter().for_each(|assumption| page.indented(4, assumption));
    }
}
