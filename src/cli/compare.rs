//! `check`, `falsify`, `prove` and `explain`.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::arguments::Comparison;
use super::options::document;
use super::session::{DIFFERENT, Failure, Output, Session, UNKNOWN};
use crate::check::{Checker, Mode, Report, Verdict};
use crate::explain::{self, Suggestion};
use crate::problem::{Problem, Side};
use crate::report::save::{self, Saved};
use crate::report::{Page, json, text};
use crate::syntax::program::StatementKind;

pub fn compare(comparison: &Comparison, mode: Mode, session: &Session) -> Result<Output, Failure> {
    let (_, report) = check(comparison, mode, session)?;
    present(comparison, mode, &report, None, session)
}

pub fn explain(comparison: &Comparison, session: &Session) -> Result<Output, Failure> {
    let (checker, report) = check(comparison, Mode::Check, session)?;
    session.bar.set_message("looking for assumptions under which the two agree");
    let checker = Checker { save_problems: None, ..checker };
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
    let checker = Checker { save_problems: comparison.save_problems.clone(), ..comparison.engines.checker() };
    let report = checker.run(&problem, mode, &session.budget, &|event| session.watch(event))?;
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
        let files = save::save(&report.problem, found, folder).map_err(failure)?;
        let commands = Side::BOTH.map(|side| clingo_command(comparison, &report.problem, side, &files));
        saved = Some((files.input, commands.into_iter().flatten().collect::<Vec<_>>()));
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
            text::write_suggestions(page, suggestions);
        }
    };
    Ok(session.output(code, as_json, as_text))
}

/// The shell command that prints the behaviour of `side` on a saved input. A specification has none.
fn clingo_command(comparison: &Comparison, problem: &Problem, side: Side, saved: &Saved) -> Option<String> {
    let program = problem.subject(side).program()?;
    let own = if side == Side::Left { &comparison.pair.left } else { &comparison.pair.right };
    let files = [own].into_iter().chain(&comparison.reading.common).chain([&saved.input]).chain(&saved.context);
    let mut words: Vec<_> = std::iter::once("clingo".to_owned()).chain(files.map(file_word)).collect();
    words.extend(problem.fixed.iter().map(|(name, value)| format!("-c {}", quoted(&format!("{name}={value}")))));
    if program.statements.iter().any(|statement| matches!(statement.kind, StatementKind::WeakConstraint(_))) {
        words.push("--opt-mode=optN --quiet=1".into());
    }
    words.push("0".into());
    Some(words.join(" "))
}

fn file_word(path: &PathBuf) -> String {
    let name = path.to_string_lossy();
    match name.split_once(':') {
        Some(_) if !path.exists() => format!("<(git show {})", quoted(document(path).name())),
        _ if name.starts_with('-') => quoted(&format!("./{name}")),
        _ => quoted(&name),
    }
}

fn quoted(word: &str) -> String {
    shlex::try_quote(word).map_or_else(|_| word.to_owned(), String::from)
}
