//! The process that runs one check for the server: a request on standard input, events on standard output.

use std::io::{self, Write};
use std::path::Path;
use std::process;
use std::time::Duration;

use serde_json::{Value, json};

use super::request::{CheckRequest, Command};
use crate::check::{Checker, Mode};
use crate::engine::budget::Budget;
use crate::explain;
use crate::report::{Error, json};

/// Set in the environment of an `aspeq serve` that is to be a worker.
const ROLE: &str = "ASPEQ_SERVE_WORKER";

/// Bytes of address space for each of a worker's engines.
const ENGINE_MEMORY: u64 = 2 << 30;

pub fn command(executable: &Path) -> process::Command {
    let mut command = process::Command::new(executable);
    command.arg("serve").env(ROLE, "1");
    command
}

pub fn is_this_process() -> bool {
    std::env::var_os(ROLE).is_some()
}

pub fn answer(budget: &Budget) -> io::Result<()> {
    let request: CheckRequest = serde_json::from_reader(io::stdin().lock())?;
    let time_limit = Duration::try_from_secs_f64(request.time_limit.unwrap_or_default()).map_err(io::Error::other)?;
    if let Err(error) = check(&request, &budget.slice(time_limit)) {
        emit_as("verdict", json::error(&error));
    }
    Ok(())
}

fn check(request: &CheckRequest, budget: &Budget) -> Result<(), Error> {
    let problem = request.problem()?;
    problem.warnings().iter().for_each(|warning| emit_as("warning", json!({ "diagnostic": warning })));
    let checker = Checker::new().seed(request.seed).memory_limit(ENGINE_MEMORY);
    let mode = match request.command {
        Command::Check | Command::Explain => Mode::Check,
        Command::Falsify => Mode::Falsify,
        Command::Prove => Mode::Prove,
    };
    let report = checker.run(&problem, mode, budget, &|event| emit(&json::event(&event)))?;
    emit_as("verdict", json::report(&report));
    if let (Command::Explain, Some(found)) = (request.command, report.counterexample()) {
        let suggestions = explain::suggest(&report.problem, found, &checker, budget);
        emit_as("suggestions", json!({ "suggestions": suggestions, "out_of_time": budget.is_spent() }));
    }
    Ok(())
}

fn emit_as(name: &str, mut event: Value) {
    event["event"] = json!(name);
    emit(&event);
}

fn emit(event: &Value) {
    // The server kills a worker that it no longer listens to.
    let _ = io::stdout().write_all(format!("{event}\n").as_bytes());
}
