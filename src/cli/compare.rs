//! `check`, `falsify`, `prove` and `explain`.

use std::io;
use std::path::{Path, PathBuf};

use serde_json::json;

use super::arguments::Comparison;
use super::obligations;
use super::session::{DIFFERENT, Failure, Output, Session, UNKNOWN};
use crate::check::{Checker, Mode, Report, Verdict};
use crate::explain::{self, Suggestion};
use crate::falsify::Counterexample;
use crate::problem::{Problem, Program, Side};
use crate::report::{Page, json, save, text};
use crate::syntax::program::StatementKind;

pub fn compare(comparison: &Comparison, mode: Mode, session: &Session) -> Result<Output, Failure> {
    let (_, report) = check(comparison, mode, session)?;
    present(comparison, mode, &report, None, session)
}

pub fn explain(comparison: &Comparison, session: &Session) -> Result<Output, Failure> {
    let (checker, report) = check(comparison, Mode::Check, session)?;
    session.bar.set_message("looking for assumptions under which the two agree");
    let suggest = |found| explain::suggest(&report.problem, found, &checker, &session.budget);
    let suggestions = report.counterexample().map(suggest).unwrap_or_default();
    present(comparison, Mode::Check, &report, Some(&suggestions), session)
}

fn check(comparison: &Comparison, mode: Mode, session: &Session) -> Result<(Checker, Report), Failure> {
    session.show_progress("{spinner} {elapsed} {wide_msg}", "reading");
    // Before loading, so that `--input` may name the folder on the first run, and no result is lost to a bad path.
    for folder in comparison.save.iter().chain(&comparison.save_problems) {
        prepare_folder(folder)?;
    }
    let builder = comparison.reading.apply(comparison.claim.apply(comparison.pair.builder(comparison.confine_right)));
    let problem = session.admit(builder.build())?;
    let checker = comparison.engines.checker();
    let mut report = checker.run(&problem, mode, &session.budget, &|event| session.watch(event))?;
    if let Verdict::Unknown(unknown) = &mut report.verdict {
        unknown.interrupted = session.is_interrupted();
    }
    if let Some(folder) = &comparison.save_problems {
        obligations::save_from(&report, folder, session)?;
    }
    Ok((checker, report))
}

pub fn prepare_folder(folder: &Path) -> Result<(), Failure> {
    let probe = std::fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder));
    probe.map(drop).map_err(Failure::io(format!("cannot write to the folder {}", folder.display())))
}

fn present(
    comparison: &Comparison,
    mode: Mode,
    report: &Report,
    suggestions: Option<&[Suggestion]>,
    session: &Session,
) -> Result<Output, Failure> {
    let code = match report.verdict() {
        Verdict::Equivalent(_) => 0,
        Verdict::Different(_) => DIFFERENT,
        Verdict::Unknown(unknown) if mode == Mode::Falsify && unknown.inputs_compared() > 0 => 0,
        Verdict::Unknown(_) => UNKNOWN,
    };
    let mut saved = None;
    if let (Some(found), Some(folder)) = (report.counterexample(), &comparison.save) {
        let failure = Failure::io(format!("cannot save the counterexample in {}", folder.display()));
        saved = Some(save(comparison, &report.problem, found, folder).map_err(failure)?);
    }
    let as_json = || {
        let mut object = suggestions.map_or_else(|| json::report(report), |found| json::explanation(report, found));
        if let Some((file, commands)) = &saved {
            object["saved"] = json!({ "file": file.to_string_lossy(), "commands": commands });
        }
        object
    };
    let as_text = |page: &mut Page| {
        text::write_report(page, report, session.display.verbose);
        if let Some((file, commands)) = &saved {
            page.gap();
            page.line(format_args!("Saved as {}. To see the difference in clingo:", file.display()));
            page.gap();
            commands.iter().for_each(|command| page.indented(4, command));
        }
        if let (Some(suggestions), Some(_)) = (suggestions, report.counterexample()) {
            text::write_suggestions(page, suggestions, session.budget.is_spent());
        }
    };
    Ok(session.output(code, as_json, as_text))
}

/// Saves `found`, and gives its file with the shell commands that print each program's behaviour on it.
fn save(
    comparison: &Comparison,
    problem: &Problem,
    found: &Counterexample,
    folder: &Path,
) -> io::Result<(PathBuf, Vec<String>)> {
    let saved = save::save(problem, found, folder)?;
    let mut commands = Vec::new();
    for (side, own) in [(Side::Left, &comparison.pair.left), (Side::Right, &comparison.pair.right)] {
        let Some(program) = problem.subject(side).program() else { continue };
        let mut files: Vec<_> = [own].into_iter().chain(&comparison.reading.common).cloned().collect();
        // clingo cannot read a git revision, nor a pipe that has been emptied.
        if !files.iter().all(|file| file.is_file()) {
            files = vec![saved.add_program(side, program)?];
        }
        files.extend([&saved.input].into_iter().chain(&saved.context).cloned());
        commands.push(clingo_command(&files, program, problem));
    }
    Ok((saved.input, commands))
}

fn clingo_command(files: &[PathBuf], program: &Program, problem: &Problem) -> String {
    let mut words = vec!["clingo".to_owned()];
    for name in files.iter().map(|file| file.to_string_lossy()) {
        words.push(quoted(&format!("{}{name}", if name.starts_with('-') { "./" } else { "" })));
    }
    words.extend(problem.fixed.iter().map(|(name, value)| format!("-c {}", quoted(&format!("{name}={value}")))));
    if program.statements.iter().any(|statement| matches!(statement.kind, StatementKind::WeakConstraint(_))) {
        words.push("--opt-mode=optN --quiet=1".into());
    }
    words.push("0".into());
    words.join(" ")
}

fn quoted(word: &str) -> String {
    shlex::try_quote(word).map_or_else(|_| word.to_owned(), String::from)
}
