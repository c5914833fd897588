//! Tests of the parsers and printers.

mod complaints;
mod examples;
mod fuzzing;
mod meaning;
mod trees;

use std::collections::{BTreeMap, BTreeSet};

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngAlgorithm, TestCaseResult, TestRng, TestRunner};

use super::diagnostic::Diagnostic;
use super::formula::{Formula, Sort};
use super::guide::Scope;
use super::program::Statement;
use super::source::Source;
use super::{Dialect, parse_guide, parse_program};

fn program(text: &str) -> Result<Vec<Statement>, Diagnostic> {
    parse_program(&Source::new("test.lp", text))
}

/// The formulas of a guide in which `n` is an integer placeholder, and `c` a general one.
fn formulas(text: &str, dialect: Dialect) -> Result<Vec<Formula>, Diagnostic> {
    let placeholders = &BTreeMap::from([("n".into(), Sort::Integer), ("c".into(), Sort::General)]);
    let scope = Scope { dialect, placeholders, constants: &BTreeMap::new(), unsettled: &BTreeSet::new() };
    parse_guide(&Source::new("test.ug", text))?.sentences.iter().map(|it| Ok(it.formula(&scope)?.0)).collect()
}

/// Tests a property from a fixed seed, on as many cases as `PROPTEST_CASES` says.
fn holds<S: Strategy>(strategy: S, property: impl Fn(S::Value) -> TestCaseResult) {
    let config = Config { failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    runner.run(&strategy, property).unwrap_or_else(|failure| panic!("{failure}"));
}
