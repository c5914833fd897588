//! The commands.

mod about;
mod arguments;
mod batch;
mod compare;
mod inspect;
mod obligations;
mod options;
mod session;

use std::process::ExitCode;

use clap::Parser;
use clap::error::{ContextKind, ContextValue};

use arguments::{Arguments, Command};
use options::Format;
use session::{Failure, Output, Session};

use crate::check::Mode;
use crate::web;

/// The `main` of the `aspeq` executable.
pub fn command_line() -> ExitCode {
    match Arguments::try_parse() {
        Ok(Arguments { command: Some(command), version: false, display }) => {
            Session::supervise(&display, command.time_limit(), move |session| dispatch(command, session))
        }
        Ok(Arguments { version: true, display, .. }) => Session::supervise(&display, None, about::version),
        Ok(Arguments { display, .. }) => {
            Session::supervise(&display, None, |_| Err(Failure::Usage("no command: see `aspeq --help`".into())))
        }
        Err(error) => refuse(&with_tip(error)),
    }
}

fn dispatch(command: Command, session: &Session) -> Result<Output, Failure> {
    match command {
        Command::Check(comparison) => compare::compare(&comparison, Mode::Check, session),
        Command::Falsify(comparison) => compare::compare(&comparison, Mode::Falsify, session),
        Command::Prove(comparison) => compare::compare(&comparison, Mode::Prove, session),
        Command::Explain(comparison) => compare::explain(&comparison, session),
        Command::Batch(arguments) => batch::batch(&arguments, session),
        Command::Run(arguments) => inspect::run(&arguments, session),
        Command::Translate(translation) => inspect::translate(&translation, session),
        Command::Guide(arguments) => inspect::guide(&arguments, session),
        Command::Serve(arguments) => {
            let arguments::Serve { host, port, time_limit, max_checks } = arguments;
            let settings = web::Settings { host, port, time_limit, max_checks: max_checks.into() };
            web::serve(&settings, &session.budget)
                .map_err(Failure::io(format!("cannot serve on {host} port {port}")))?;
            Ok(Output::success(String::new()))
        }
        Command::Completions { shell } => Ok(about::completions(shell)),
        Command::Man => about::man_page(),
    }
}

/// Says where a file belongs that was given in the manner of anthem.
fn with_tip(mut error: clap::Error) -> clap::Error {
    let names_file = |kind, extensions: &[&str]| match error.get(kind) {
        Some(ContextValue::String(word)) => extensions.iter().any(|extension| word.ends_with(extension)),
        _ => false,
    };
    let tip = if names_file(ContextKind::InvalidSubcommand, &[".lp", ".spec"]) {
        "a command comes first, as in `aspeq check LEFT RIGHT`"
    } else if names_file(ContextKind::InvalidArg, &[".lp", ".ug", ".po", ".spec"]) {
        "further files are passed with --common, --input, --assumptions or --helper"
    } else {
        return error;
    };
    error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    error
}

/// Prints the help that was asked for, or what is wrong with the command line.
fn refuse(error: &clap::Error) -> ExitCode {
    let words: Vec<_> = std::env::args_os().collect();
    let wants_json =
        words.iter().any(|word| word == "--format=json") || words.windows(2).any(|pair| pair == ["--format", "json"]);
    if wants_json && error.use_stderr() {
        let message = error.to_string();
        let cause = message.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
        let failure = Failure::Usage(cause.split_whitespace().collect::<Vec<_>>().join(" "));
        let display = options::Display { format: Format::Json, ..Default::default() };
        return Session::supervise(&display, None, |_| Err(failure));
    }
    // With the pipe closed there is nobody left to tell.
    let _ = error.print();
    ExitCode::from(if error.use_stderr() { session::ERROR } else { 0 })
}
