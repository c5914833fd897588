//! Guides, specifications and helpers: validation, warnings and dialects.

use super::*;
use crate::problem::{Direction, Equivalence, HelperRole};
use crate::syntax::Dialect;

const PROGRAM: &str = "aux(X) :- edge(X,_). reach(X) :- aux(X), X < size.";
const GUIDE: &str = "input: edge/2. input: size -> integer. output: reach/1.\n";

fn with_helper(name: &str, helper: &str) -> ProblemBuilder {
    builder(PROGRAM, &format!("{PROGRAM} extra."), GUIDE).helper(text(name, helper))
}

#[test]
fn faulty_guides_are_refused() {
    let cases = [
        ("output: edge/2.", "guide.ug:2: `edge/2` is both an input and an output ... guide.ug:1"),
        ("input: size.", "guide.ug:2: the placeholder `size` has two sorts"),
        ("assumption: forall X edge(X,X) -> X > 0.", "the variable `X` is free"),
        ("assumption: forall X$i edge(X,1).", "the variable `X` is free"),
        ("assumption: reach(1).", "`reach/1` is an output"),
        ("assumption: aux(1).", "`aux/1` is not declared"),
        ("assumption: egde(1,2).", "did you mean `edge/2`?"),
        ("assumption: edge(1,1) -> false.", "did you mean `#false`?"),
        ("assumption(forward): size > 0.", "--direction forward"),
    ];
    for (line, expected) in cases {
        assert_refused(builder(PROGRAM, PROGRAM, &format!("{GUIDE}{line}")).build(), expected);
    }
}

#[test]
fn likely_slips_are_warned_about() {
    assert!(Problem::of(PROGRAM, "#defined x/0. :- x.", GUIDE).warnings().is_empty());
    let cases = [
        ("output: raech/1.", "neither program mentions the output `raech/1` ... did you mean `reach/1`?"),
        ("input: edge/3.", "the input `edge/3` ... did you mean `edge/2`?"),
        ("input: sise.", "the placeholder `sise` ... did you mean `size`?"),
        ("input: edge.", "did you mean the predicate `edge/2`?"),
        ("output: reach/1.", "left.lp:1: `edge/2` is always false ... `input: edge/2.`"),
        ("", "the guide has no output"),
    ];
    for (guide, expected) in cases {
        assert_warns(&Problem::of(PROGRAM, PROGRAM, guide), expected);
    }
    assert_warns(&built(Problem::builder(text("a.lp", "p."), text("b.spec", "lemma: p."))), "b.spec has no `spec:`");
    assert_warns(&Problem::of("p(2147483648).", "", ""), "2147483648 does not fit in clingo's 32 bits");
}

#[test]
fn a_bare_n_follows_marks_then_flag_then_extension_then_guide() {
    const BARE: &str = "lemma: forall N reach(N).";
    let is_integer = |builder| built(builder).helpers.last().unwrap().sentence.formula.to_string().contains("N$i");
    let under =
        |marks: &str, name: &str| builder(PROGRAM, PROGRAM, &format!("{GUIDE}{marks}")).helper(text(name, BARE));
    for mark in ["lemma: forall X, Y edge(X,Y).", "# remark\n", "lemma: aux_1(1)."] {
        assert!(is_integer(with_helper("h.po", &format!("{mark} {BARE}"))), "{mark}");
    }
    for mark in ["lemma: forall X Y edge(X,Y).", "lemma[a]: aux(1).", "lemma: aux(X$).", "definition: d <-> #true."] {
        assert!(!is_integer(with_helper("h", &format!("{mark} {BARE}")).dialect(Dialect::Paper)), "{mark}");
    }
    assert!(is_integer(under("assumption: #true.", "h.po").dialect(Dialect::Paper)));
    assert!(!is_integer(under("assume: #true.", "h.po")));
    assert!(is_integer(under("assume: #true.", "h")));
    assert!(is_integer(under("input: a, b.", "h")));
    assert!(!is_integer(under("input: a, b. assumption: #true.", "h")));
    assert_refused(under("", "h").build(), "h:1: `N` is an integer in the paper's dialect ... --dialect");
    assert_refused(with_helper("h.po", &format!("lemma[a]: forall X, Y edge(X,Y). {BARE}")).build(), "mixes the two");
}

#[test]
fn helpers_name_private_predicates_in_either_way() {
    let problem =
        built(with_helper("h.po", "lemma[a]: aux(X) and aux_p(X) and aux_1(X) and aux_2(X) and extra and reach(X)."));
    let meanings = problem.helpers[0].privates.iter().map(|(name, (side, meant))| format!("{name}={side}:{meant} "));
    let expected = "aux/1=left:aux/1 aux_1/1=left:aux/1 aux_2/1=right:aux/1 aux_p/1=right:aux/1 extra/0=right:extra/0 ";
    assert_eq!(meanings.collect::<String>(), expected);
    assert_eq!(problem.helpers[0].sentence.place(), "h.po:1 [a]");
    assert!(problem.helpers[0].sentence.formula.to_string().starts_with("forall X ("));
}

#[test]
fn helpers_have_their_forms() {
    let helper = "definition: forall X forall Y (d(Y,X) <-> edge(X,Y)). inductive-lemma(backward): N$ >= -1 -> d(N$,X). axiom: extra.";
    let helpers = built(with_helper("h.po", helper)).helpers;
    let roles: Vec<_> = helpers.iter().map(|helper| helper.role).collect();
    assert_eq!(roles, [HelperRole::Definition, HelperRole::InductiveLemma, HelperRole::Axiom]);
    assert_eq!(helpers[1].sentence.direction, Direction::Backward);
    let cases = [
        ("definition: d(X) <-> not d(X).", "cannot use `d/1`"),
        ("definition: d(X) <-> edge(X,Y).", "must have the form"),
        ("definition: d(X,X) <-> edge(X,Y).", "must have the form"),
        ("definition: d(1) <-> #true.", "must have the form"),
        ("definition: reach(X) <-> #true.", "needs a new predicate"),
        ("definition: aux_p(X) <-> #true.", "needs a new predicate"),
        ("definition: d <-> #true. definition: d <-> #false.", "needs a new predicate"),
        ("lemma: d. definition: d <-> #true.", "no earlier definition"),
        ("inductive-lemma: X >= 0 -> aux(X).", "must have the form"),
        ("inductive-lemma: N$ >= size -> aux(N$).", "must have the form"),
        ("lemma: forall X, Y aux(X).", "`aux_1` for the left one"),
        ("assumption: size > 0.", "belongs in the guide"),
        ("output: aux/1.", "belongs in the guide"),
    ];
    for (helper, expected) in cases {
        assert_refused(with_helper("h.po", helper).build(), expected);
    }
}

#[test]
fn a_specification_may_bring_its_own_guide() {
    let spec = |name, lines: &str| Problem::builder(text("a.lp", PROGRAM), text(name, &format!("{GUIDE}{lines}")));
    let lines = "assume: size > 0. spec: not reach(size). spec(backward): #false. lemma: aux(1).";
    for name in ["b.spec", "b.txt"] {
        let problem = built(spec(name, lines).direction(Direction::Forward));
        let Subject::Specification(specification) = &problem.right else { panic!("{name} is no program") };
        assert_eq!([specification.specs.len(), problem.guide.assumptions.len(), problem.helpers.len()], [1; 3]);
        assert_eq!(problem.inferred_guide(), None);
    }
    assert_refused(spec("b.spec", "spec: aux(1).").build(), "`aux/1` is neither");
    assert_refused(spec("b.spec", "spec: reach(X).").build(), "`X` is free");
    assert_refused(
        spec("b.spec", "").equivalence(Equivalence::Strong).build(),
        "strong equivalence compares two programs",
    );
    assert_refused(Problem::builder(text("a.spec", ""), text("b.spec", "")).build(), "a program is needed");
}

#[test]
fn strong_equivalence_needs_no_guide() {
    let problem =
        built(Problem::builder(text("a.lp", "p :- q."), text("b.lp", "-r(1).")).equivalence(Equivalence::Strong));
    assert_eq!(problem.guide.outputs.iter().map(ToString::to_string).collect::<Vec<_>>(), ["p/0", "q/0", "-r/1"]);
    assert!(problem.warnings().is_empty() && problem.inferred_guide().is_none());
}

#[test]
fn show_can_be_the_output() {
    let problem = Problem::of("#show. #show f(X) : p(X).", "g. #show g/0.", "input: p/1. output: #show.");
    assert_eq!(problem.guide.outputs.iter().map(ToString::to_string).collect::<Vec<_>>(), ["g/0", "shown/1"]);
    assert_eq!(printed(&problem.left), "shown(f(X)) :- p(X).");
}
