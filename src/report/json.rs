//! Reports for programs. `docs/json.md` describes every field.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use serde_json::{Value, json};

use super::Error;
use crate::check::{Equivalent, Event, Evidence, Report, Verdict};
use crate::explain::Suggestion;
use crate::falsify::{Behavior, Counterexample, Coverage};
use crate::problem::{Input, Side};
use crate::prove::{Account, ObligationRecord, Status};
use crate::syntax::symbol::Symbol;

impl Report {
    /// The object that `aspeq check --format json` prints.
    pub fn to_json(&self) -> String {
        report(self).to_string()
    }
}

pub fn report(report: &Report) -> Value {
    let warnings: Vec<_> = report.problem.warnings().iter().map(|warning| warning.summary()).collect();
    let mut object = json!({
        "verdict": report.verdict.name(),
        "reason": report.reason(),
        "seconds": seconds(report.time),
        "warnings": warnings,
        "notes": report.notes,
    });
    match &report.verdict {
        Verdict::Different(found) => {
            object["counterexample"] = counterexample(found);
            for (name, value) in &report.problem.fixed {
                object["counterexample"]["constants"][&**name] = json!(value.to_string());
            }
        }
        Verdict::Equivalent(Equivalent(Evidence::Proof(_))) => object["method"] = json!("proof"),
        Verdict::Equivalent(Equivalent(Evidence::Exhaustion(_))) => object["method"] = json!("search"),
        Verdict::Unknown(unknown) => {
            let false_lemmas = unknown.false_lemmas.iter().map(|lemma| {
                let span = &report.problem.helpers[lemma.index].sentence.span;
                json!({ "file": span.source.name, "line": span.line(), "input": input(&lemma.input) })
            });
            object["false_lemmas"] = false_lemmas.collect();
            object["hints"] = json!(unknown.hints);
        }
    }
    if let Some(covered) = &report.coverage {
        object["coverage"] = coverage(covered);
    }
    if let Some(record) = report.account() {
        object["proof"] = account(record);
    }
    if let Some(guide) = report.problem.inferred_guide() {
        object["inferred_guide"] = json!(guide);
    }
    object
}

/// The report of `explain`.
pub fn explanation(checked: &Report, suggestions: &[Suggestion]) -> Value {
    let mut object = report(checked);
    object["suggestions"] = json!(suggestions);
    object
}

pub fn error(error: &Error) -> Value {
    match error {
        Error::Load(error) => {
            let diagnostic = error.diagnostic();
            json!({ "verdict": "error", "reason": diagnostic.summary(), "diagnostic": diagnostic })
        }
        Error::Check(error) => json!({ "verdict": "error", "reason": error.to_string() }),
    }
}

pub fn event(event: &Event<'_>) -> Value {
    let (name, mut object) = match event {
        Event::Search(covered) => ("search", coverage(covered)),
        Event::Obligation(record) => ("obligation", obligation(record)),
    };
    object["event"] = json!(name);
    object
}

pub fn behavior(behavior: &Behavior) -> Value {
    let answer_sets: Vec<_> = behavior.answer_sets().iter().map(atoms).collect();
    let mut object = json!({ "answer_sets": answer_sets, "complete": behavior.is_complete() });
    if let Some(caveat) = behavior.caveat() {
        object["caveat"] = json!(caveat);
    }
    object
}

fn seconds(time: Duration) -> f64 {
    time.as_millis() as f64 / 1000.0
}

fn atoms(atoms: &BTreeSet<Symbol>) -> Value {
    atoms.iter().map(Symbol::to_string).collect()
}

fn input(input: &Input) -> Value {
    let constants: BTreeMap<_, _> = input.constants().map(|(name, value)| (name, value.to_string())).collect();
    json!({ "constants": constants, "facts": atoms(&input.facts) })
}

fn counterexample(found: &Counterexample) -> Value {
    let mut object = input(found.input());
    object["only_in"] = json!(found.only_in());
    object["answer_set"] = atoms(found.answer_set());
    object["nearest"] = found.nearest().map_or(Value::Null, atoms);
    object["why"] = json!(found.reasons());
    for side in Side::BOTH {
        object[side.to_string()] = behavior(found.behavior(side));
    }
    if !found.context().is_empty() {
        object["context"] = json!(found.context());
    }
    if let Some(origin) = found.origin() {
        object["origin"] = json!(origin);
    }
    object
}

fn coverage(coverage: &Coverage) -> Value {
    let suspect = coverage.suspect.as_ref().map(|it| json!({ "input": input(&it.input), "doubt": it.doubt }));
    json!({
        "summary": coverage.to_string(),
        "compared": coverage.compared,
        "with_answer_sets": coverage.with_answer_sets,
        "rejected": coverage.rejected,
        "skipped": coverage.skipped,
        "exhaustive": coverage.exhaustive,
        "no_finite_input": coverage.no_finite_input,
        "warnings": coverage.warnings,
        "suspect": suspect,
    })
}

fn account(account: &Account) -> Value {
    let steps: Vec<_> = account.steps.iter().map(|step| json!({ "rule": step.rule, "detail": step.detail })).collect();
    let obligations: Vec<_> = account.obligations.iter().map(obligation).collect();
    json!({ "steps": steps, "obligations": obligations, "axioms": account.axioms })
}

fn obligation(record: &ObligationRecord) -> Value {
    let (status, prover) = match record.status {
        Status::Trivial => ("trivial", None),
        Status::Proved(prover) => ("proved", Some(prover.to_string())),
        Status::Open => ("open", None),
    };
    json!({ "name": record.name, "status": status, "prover": prover, "seconds": seconds(record.time) })
}
