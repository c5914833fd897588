use crate::falsify::tests::counterexample;
use crate::problem::{Direction, Problem};

/// The lines that explain why left has an answer set that right lacks.
fn why(left: &str, right: &str, guide: &str) -> Vec<String> {
    let mut problem = Problem::of(left, right, guide);
    problem.direction = Direction::Forward;
    let reasons = counterexample(&problem).reasons().to_vec();
    for reason in &reasons {
        assert!(reason.text.contains(&format!("{}:{}", reason.file, reason.line)), "{reason:?}");
    }
    reasons.into_iter().map(|reason| reason.text).collect()
}

const UNARY: &str = "input: p/1. input: r/1. output: q/1.";

#[test]
fn a_derived_atom_names_its_rule_and_the_literal_that_fails() {
    let found = why("s.\nq(X) :- p(X).", "s.\n\nq(X) :- p(X), t(X,Y).\nt(X,X) :- r(X).", UNARY);
    assert_eq!(found, ["q(a) comes from left.lp:2", "and right.lp:3 does not derive it: nothing matches t(a,Y)"]);
}

#[test]
fn a_missing_atom_names_the_rule_that_forces_it_on_the_other_side() {
    let found = why("q(X) :- p(X), not r(X).", "\nq(X) :- p(X).", UNARY);
    assert_eq!(found, ["q(a) comes from right.lp:2", "and left.lp:1 does not derive it: r(a) holds"]);
}

#[test]
fn a_head_that_cannot_match_is_named() {
    let found = why("q(X) :- p(X).", "q(X+0) :- p(X).", UNARY);
    assert_eq!(found[1], "and right.lp:1 does not derive it: no instance has that head");
}

#[test]
fn a_shared_rule_is_followed_to_the_one_that_differs() {
    let shared = "q(X) :- p(X), not small(X).\n";
    let found = why(&format!("{shared}small(X) :- p(X), X < 5."), &format!("{shared}small(X) :- p(X), X <= 5."), UNARY);
    assert_eq!(
        found,
        [
            "q(5) comes from left.lp:1",
            "small(5) comes from right.lp:2",
            "and left.lp:2 does not derive it: 5 < 5 is false"
        ]
    );
}

#[test]
fn only_the_constraint_that_rejects_is_named() {
    let choice = "{q(X)} :- p(X).\n:- q(X), not p(X).\n";
    let found = why(choice, &format!("{choice}:- q(X), r(X)."), UNARY);
    assert_eq!(found, ["{q(a)} is rejected by right.lp:3, with X = a"]);
}

#[test]
fn constraints_that_reject_only_together_are_all_named() {
    let found = why("", "{x}.\n:- x.\n:- y.\n:- not x.", "output: y/0.");
    assert_eq!(found, ["{} is rejected by right.lp:2", "together with right.lp:4"]);
}

#[test]
fn the_bound_of_a_choice_is_a_constraint() {
    assert_eq!(why("{q(X) : p(X)}.", "s.\n{q(X) : p(X)} 1.", UNARY), ["{q(a), q(b)} is rejected by right.lp:2"]);
}

#[test]
fn an_aggregate_is_shown_with_its_value() {
    let found = why("q(1) :- p(_).", "\nq(1) :- #count { X : p(X) } = 1.", UNARY);
    assert_eq!(found[1], "and right.lp:2 does not derive it: the aggregate in #count { X : p(X) } = 1 is 2");
}

#[test]
fn an_optimum_names_the_cost_that_decides() {
    let found = why("{a}. {b}.\n:~ a. [1@2]", "{a}. {b}.\n:~ a. [1@2]\n:~ b. [3@1]", "output: a/0. output: b/0.");
    assert_eq!(found, ["{b} is not optimal for right: it costs 0 3 against 0 0, because of right.lp:3"]);
}

#[test]
fn an_odd_loop_and_a_specification_are_named_too() {
    assert_eq!(why("y.", "y.\nx :- not x.", "output: y/0."), ["right would have {y} but for right.lp:2"]);
    let found = why("q(X) :- p(X).", "spec: forall X (q(X) -> p(X)).\nspec: not q(1).", UNARY);
    assert_eq!(found[0], "{q(1)} violates right.spec:2");
}
