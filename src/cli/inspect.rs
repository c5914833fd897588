//! `run`, `translate` and `guide`: the commands that show something and give no verdict.

use std::path::Path;

use serde_json::json;

use super::arguments::{Guide, Pair, Run, Translation};
use super::obligations;
use super::options::document;
use super::session::{Failure, Output, Session};
use crate::check::CheckError;
use crate::problem::{Document, Input, Problem, ProblemBuilder, Program, UserGuide};
use crate::report::{Page, counted, json};
use crate::{falsify, prove};

pub fn run(arguments: &Run, session: &Session) -> Result<Output, Failure> {
    session.show_progress("{spinner} {elapsed} {wide_msg}", "solving");
    let problem = load(arguments.reading.apply(arguments.single.builder()), session)?;
    let input = given_input(arguments, &problem)?;
    if problem.guide.admits(&input) == Some(false) {
        session.warn("this input is outside the domain of the guide");
    }
    let limit = if arguments.models == 0 { usize::MAX } else { arguments.models };
    let behavior = match falsify::behavior(&problem.left, &problem.guide, &input, limit, &session.budget) {
        Err(error @ falsify::Error::OutOfTime) => return Ok(session.unknown(&CheckError::from(error).to_string())),
        other => other.map_err(CheckError::from)?,
    };
    behavior.caveat().into_iter().for_each(|caveat| session.warn(caveat));
    let as_text = |page: &mut Page| {
        let answer_sets = behavior.answer_sets();
        answer_sets.iter().for_each(|set| page.set("", set, usize::MAX));
        if !behavior.is_complete() && answer_sets.len() >= limit {
            page.line(format_args!(
                "... cut after {}; --models raises the limit",
                counted(answer_sets.len(), "answer set")
            ));
        } else if answer_sets.is_empty() {
            page.line("no answer set");
        }
    };
    Ok(session.output(0, || json::behavior(&behavior), as_text))
}

fn given_input(arguments: &Run, problem: &Problem) -> Result<Input, Failure> {
    let written = arguments.facts.iter().map(|text| Document::text("--facts", text.as_str()));
    let mut input = Input::default();
    for source in arguments.input.iter().map(|path| document(path)).chain(written) {
        let part = problem.read_input(source)?;
        // Each part comes with the programs' defaults, which must not undo what an earlier part has set.
        input
            .constants
            .extend(part.constants.into_iter().filter(|(name, value)| problem.defaults.get(name) != Some(value)));
        input.facts.extend(part.facts);
    }
    for name in problem.guide.placeholders.keys() {
        let value = input.constants.get(name).or(problem.defaults.get(name)).cloned();
        let missing =
            || Failure::Usage(format!("the placeholder {name} has no value: give it one with -c {name}=VALUE"));
        input.constants.insert(name.clone(), value.ok_or_else(missing)?);
    }
    Ok(input)
}

pub fn translate(translation: &Translation, session: &Session) -> Result<Output, Failure> {
    let (field, text) = match translation {
        Translation::Completion { single, reading } => {
            let problem = load(reading.apply(single.builder()), session)?;
            ("completion", prove::completion(sole_program(&problem)?, &problem.guide))
        }
        Translation::Specification { pair, reading } => {
            ("specification", prove::specification(&load(reading.apply(pair.builder(false)), session)?))
        }
        Translation::Guide { pair, reading } => {
            ("guide", Ok(guide_text(&load(reading.apply(pair.builder(false)), session)?.guide)))
        }
        Translation::Problems { pair, output, claim, reading } => {
            return write_problems(&load(reading.apply(claim.apply(pair.builder(false))), session)?, output, session);
        }
    };
    let text = text.map_err(Failure::Usage)?;
    Ok(session.output(0, || json!({ field: text }), |page| page.indented(0, &text)))
}

/// Loads a problem for a command whose output has no place for an inferred guide.
fn load(builder: ProblemBuilder, session: &Session) -> Result<Problem, Failure> {
    let problem = session.admit(builder.build())?;
    if let Some(guide) = problem.inferred_guide() {
        session.warn(format_args!("no guide was given, so this one was inferred:\n{guide}"));
    }
    Ok(problem)
}

fn guide_text(guide: &UserGuide) -> String {
    let placeholders = guide.placeholders.iter().map(|(name, sort)| format!("input: {name} -> {sort}.\n"));
    let inputs = guide.inputs.iter().map(|input| format!("input: {input}.\n"));
    let outputs = guide.outputs.iter().map(|output| format!("output: {output}.\n"));
    let assumptions = guide.assumptions.iter().map(|assumption| format!("assumption: {}.\n", assumption.formula));
    placeholders.chain(inputs).chain(outputs).chain(assumptions).collect()
}

fn sole_program(problem: &Problem) -> Result<&Program, Failure> {
    problem.left.program().ok_or_else(|| Failure::Usage("a specification has no completion".into()))
}

fn write_problems(problem: &Problem, folder: &Path, session: &Session) -> Result<Output, Failure> {
    let paths = obligations::save(prove::problems(problem).map_err(Failure::Usage)?, folder, session)?;
    let files: Vec<_> = paths.iter().map(|path| path.to_string_lossy()).collect();
    Ok(session.output(0, || json!({ "files": files }), |page| files.iter().for_each(|file| page.line(file))))
}

pub fn guide(arguments: &Guide, session: &Session) -> Result<Output, Failure> {
    let right = arguments.right.as_ref().unwrap_or(&arguments.left).clone();
    let pair = Pair { left: arguments.left.clone(), right, guide: None };
    let problem = session.admit(arguments.reading.apply(pair.builder(false)).build())?;
    let guide = problem.inferred_guide().unwrap_or_default();
    Ok(session.output(0, || json!({ "guide": guide }), |page| page.indented(0, guide)))
}
