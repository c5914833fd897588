//! Tests of loading, by way of the builder.

mod files;
mod guides;
mod values;

use super::{Document, LoadError, Problem, ProblemBuilder, Subject};

fn text(name: &str, text: &str) -> Document {
    Document::text(name, text)
}

fn builder(left: &str, right: &str, guide: &str) -> ProblemBuilder {
    Problem::builder(text("left.lp", left), text("right.lp", right)).guide(text("guide.ug", guide))
}

fn built(builder: ProblemBuilder) -> Problem {
    builder.build().unwrap_or_else(|error| panic!("{error}"))
}

fn printed(subject: &Subject) -> String {
    subject.program().unwrap().statements.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

/// `expected` is one or more phrases, with ` ... ` between them.
#[track_caller]
fn assert_says(message: &str, expected: &str) {
    assert!(expected.split(" ... ").all(|part| message.contains(part)), "expected {expected:?} in\n{message}");
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, LoadError>, expected: &str) {
    assert_says(&result.expect_err(expected).to_string(), expected);
}

#[track_caller]
fn assert_warns(problem: &Problem, expected: &str) {
    assert_says(&problem.warnings().iter().map(|warning| format!("{warning}\n")).collect::<String>(), expected);
}
