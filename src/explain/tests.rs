use std::time::Duration;

use super::candidates::candidates;
use super::columns::Columns;
use super::{Suggestion, suggest};
use crate::check::Checker;
use crate::engine::budget::Budget;
use crate::problem::Problem;

fn suggestions(left: &str, right: &str, guide: &str) -> Vec<Suggestion> {
    let (problem, checker) = (Problem::of(left, right, guide), Checker::new().jobs(2));
    let report = checker.falsify(&problem).unwrap();
    suggest(&problem, report.counterexample().unwrap(), &checker, &Budget::new(Duration::from_secs(60)))
}

#[track_caller]
fn assert_best(left: &str, right: &str, guide: &str, expected: &[&str]) {
    let found = suggestions(left, right, guide);
    assert_eq!(found.first().expect("a suggestion").assumptions(), expected);
    assert!(found[0].proved() || !cfg!(feature = "vampire"));
}

#[test]
fn every_candidate_reads_back_in_both_dialects() {
    let program = "o(X+Y) :- p(X), -p(X), e(X,Y), e(Y,X), w(X,Y,Z,Z), flag, other, X < n, Y != c.";
    let paper = "input: p/1, -p/1, e/2, w/4, flag/0, other/0, n -> integer, c. output: o/1. assume: n = n.";
    let anthem = paper.replace(", ", ". input: ").replace("assume", "assumption");
    for (guide, keyword) in [(paper, "assume: "), (&anthem, "assumption: ")] {
        let problem = Problem::of(program, program, guide);
        let lines: Vec<_> =
            candidates(&problem, &Columns::of(&problem)).into_iter().map(|candidate| candidate.line).collect();
        assert!(lines.len() > 100 && lines.iter().all(|line| line.starts_with(keyword)));
        assert_eq!(problem.assuming(&lines.join("\n")).unwrap().guide.assumptions.len(), lines.len() + 1);
    }
}

#[test]
fn everyone_has_one_father_and_one_mother() {
    assert_best(
        "parent_living(X) :- father(Y,X), living(Y). parent_living(X) :- mother(Y,X), living(Y).
         orphan(X) :- living(X), not parent_living(X).",
        "orphan(X) :- living(X), father(Y,X), mother(Z,X), not living(Y), not living(Z).",
        "input: living/1, father/2, mother/2. output: orphan/1.",
        &[
            "assume: forall X (living(X) -> exists Y forall Z (father(Z,X) <-> Z = Y)).",
            "assume: forall X (living(X) -> exists Y forall Z (mother(Z,X) <-> Z = Y)).",
        ],
    );
}

#[test]
fn an_argument_is_an_integer() {
    let guide = "input: p/1, q/0. output: big/1.";
    let expected = ["assume: forall X (p(X) -> exists N (X = N))."];
    assert_best("big(X) :- p(X), X > 3, q.", "big(X) :- p(X), X-3 > 0, q.", guide, &expected);
}

#[test]
fn a_placeholder_gets_its_weakest_bound() {
    assert_best(
        "p(0..n).",
        "p(0). p(1..n).",
        "input: n -> integer. output: p/1. assume: n != 7.",
        &["assume: n >= 0."],
    );
}

#[test]
fn a_relation_is_symmetric() {
    let guide = "input: link/2, hub/1. output: near/1.";
    let expected = ["assume: forall X, Y (link(X,Y) -> link(Y,X))."];
    assert_best("near(Y) :- hub(X), link(X,Y).", "near(Y) :- hub(X), link(Y,X).", guide, &expected);
}

#[test]
fn there_is_exactly_one_fact() {
    let guide = "input: boss/1, present/1. output: meet/0.";
    let expected = ["assume: exists X (forall Y (boss(Y) <-> Y = X))."];
    assert_best("meet :- boss(X), present(X).", "meet :- present(X) : boss(X).", guide, &expected);
}

#[test]
fn assumptions_that_empty_the_output_are_not_suggested() {
    assert_eq!(
        suggestions("r(X) :- p(X), not q(X).", "r(f(X)) :- p(X), not q(X).", "input: p/1, q/1. output: r/1."),
        []
    );
}
