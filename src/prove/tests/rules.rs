use super::*;
use crate::problem::{Direction, Document, Equivalence, ProblemBuilder};

const GRAPH: &str = "input: s/1. input: e/2. output: r/1.";
const REACH: &str = "r(X) :- s(X). r(Y) :- r(X), e(X,Y).";
const UNARY: &str = "input: p/1. output: q/1.";

fn builder(left: &str, right: &str, guide: &str) -> ProblemBuilder {
    let sides = Problem::builder(Document::text("left.lp", left), Document::text("right.lp", right));
    sides.guide(Document::text("guide.ug", guide))
}

fn forward(left: &str, right: &str, guide: &str) -> Problem {
    builder(left, right, guide).direction(Direction::Forward).build().unwrap()
}

fn strong(left: &str, right: &str) -> Problem {
    builder(left, right, "output: a/0.").equivalence(Equivalence::Strong).build().unwrap()
}

fn helped(left: &str, right: &str, guide: &str, helper: &str) -> Problem {
    builder(left, right, guide).helper(Document::text("helper.po", helper)).build().unwrap()
}

#[test]
fn renaming_takes_any_construct() {
    let left = "a(X) :- p(X), #sum{Y : a(Y), Y != X} != 1. q(X) :- a(X), p(X). #edge (X,1) : q(X).";
    let right = "#edge (Z,1) : q(Z). q(V) :- p(V), b(V). b(A) :- #sum{B : B != A, b(B)} != 1, p(A).";
    assert_proved_by("renaming", &Problem::of(left, right, UNARY));
}

#[test]
fn renaming_is_one_to_one() {
    let guide = "output: q/0.";
    assert_stuck_at("q/0", &Problem::of("{a}. {b}. q :- a, not b.", "{a}. {a}. q :- a, not a.", guide));
}

#[test]
fn renaming_keeps_the_order_of_competing_externals() {
    let (first, second) = ("#external a. [true]\n", "#external a. [false]\n");
    let swapped = Problem::of(&format!("{first}{second}"), &format!("{second}{first}"), "output: a/0.");
    assert_stuck_at("#external that is not false at left.lp:1", &swapped);
}

#[test]
fn an_unchanged_part_needs_no_translation() {
    let cycle = "a(X) :- p(X), #sum{Y : a(Y), Y != X} != 1.";
    let (left, right) = (format!("{cycle} q(X) :- a(X), X > 5."), format!("{cycle} q(X) :- a(X), X >= 6."));
    assert_proved_by("unchanged parts", &Problem::of(&left, &right, UNARY));
}

#[test]
fn an_unchanged_part_over_a_changed_one_is_not_skipped() {
    let (left, right) = ("a(X) :- p(X). q(X) :- a(X).", "a(X) :- p(X), X != 7. q(X) :- a(X).");
    assert_stuck_at("q/1", &Problem::of(left, right, UNARY));
}

#[test]
fn an_unchanged_edge_is_not_skipped_over_a_changed_predicate() {
    let (left, right) = ("a(1,2). #edge (X,Y) : a(X,Y).", "a(1,1). #edge (X,Y) : a(X,Y).");
    assert_stuck_at("#edge", &Problem::of(left, right, "output: q/0."));
}

#[test]
fn completion_takes_tight_programs() {
    assert_proved_by("completion", &Problem::of("q(X) :- p(X), X > 5.", "q(X) :- p(X), X >= 6.", UNARY));
}

#[test]
fn equal_completions_are_not_enough_on_a_cycle() {
    assert_stuck_at("the cycle is q/1", &Problem::of("{q(X)} :- p(X).", "q(X) :- q(X), p(X).", UNARY));
}

#[test]
fn a_private_choice_gets_a_witness() {
    assert_proved_by("witness", &Problem::of("{q(X)} :- p(X).", "{c(X)} :- p(X). q(X) :- p(X), not c(X).", UNARY));
}

#[test]
fn one_private_choice_cannot_stand_for_many() {
    assert_stuck_at("(forward)", &Problem::of("{q(X)} :- p(X).", "{c}. q(X) :- p(X), c.", UNARY));
}

#[test]
fn a_private_odd_loop_is_not_taken_for_a_definition() {
    assert_stuck_at("c/0", &Problem::of("q(X) :- p(X).", "q(X) :- p(X). c :- p(1), not c.", UNARY));
}

#[test]
fn local_tightness_takes_a_rising_argument() {
    let problem = forward("q(0..n).", "q(0) :- n >= 0. q(X+1) :- q(X), X < n.", "input: n -> integer. output: q/1.");
    assert_proved_by("local tightness", &problem);
}

#[test]
fn local_tightness_needs_a_bound() {
    let problem = forward("q(X+0) :- X = X.", "q(X+1) :- q(X).", "output: q/1.");
    assert_stuck_at("has a derivation in right", &problem);
}

#[test]
fn local_tightness_needs_every_cycle_to_rise() {
    let problem = forward("q(1). q(2).", "q(X+1) :- q(X), X = 1. q(X-1) :- q(X), X = 2.", "output: q/1.");
    assert_stuck_at("has a derivation in right", &problem);
}

#[test]
fn least_fixpoints_are_compared() {
    assert_proved_by("least fixpoint", &Problem::of(REACH, "r(X) :- s(X). r(Y) :- r(X), e(X,Y), X != Y.", GRAPH));
}

#[test]
fn a_larger_fixpoint_is_not_the_least() {
    let larger = format!("{REACH} r(X) :- e(X,X).");
    assert_stuck_at("has a derivation in right", &forward(&larger, REACH, GRAPH));
}

#[test]
fn fixpoint_induction_shows_that_a_closure_is_transitive() {
    let closure = |step| format!("t(X,Y) :- e(X,Y). t(X,Z) :- t(X,Y), {step}(Y,Z).");
    assert_proved_by("fixpoint induction", &Problem::of(&closure("e"), &closure("t"), "input: e/2. output: t/2."));
}

#[test]
fn fixpoint_induction_checks_the_step() {
    assert_stuck_at("right.lp:1", &forward(REACH, &format!("{REACH} :- r(X), not s(X)."), GRAPH));
}

#[test]
fn a_head_cycle_is_not_shifted() {
    let (cycle, guide) = ("a :- b. b :- a.", "output: a/0. output: b/0.");
    let shifted = format!("a :- not b. b :- not a. {cycle}");
    assert_stuck_at("(forward)", &forward(&format!("a ; b. {cycle}"), &shifted, guide));
}

#[test]
fn integer_induction_climbs_from_a_bound() {
    let problem = forward("q(0) :- n >= 0. q(X+1) :- q(X), X < n.", "q(0..n).", "input: n -> integer. output: q/1.");
    assert_proved_by("integer induction", &problem);
}

#[test]
fn integer_induction_checks_the_base() {
    let problem = forward("q(1) :- n >= 1. q(X+1) :- q(X), X < n.", "q(0..n).", "input: n -> integer. output: q/1.");
    assert_stuck_at("that right derives", &problem);
}

const MOVES: &str = "at(P,R,0) :- start(P,R). at(P,R,T+1) :- go(P,R,T).
    :- at(P,R,T), at(P,S,T), R != S. placed(P,T) :- at(P,_,T). :- person(P), T = 0..h, not placed(P,T).";
const PEOPLE: &str = "input: h -> integer. input: start/2. input: go/3. input: person/1. output: at/3.
    assumption: forall P R (start(P,R) -> person(P)).";

fn inertia(guide: &str) -> Problem {
    let chosen = format!("{MOVES} {{at(P,R,T+1)}} :- at(P,R,T), T = 0..h-1.");
    let forced = format!("{MOVES} at(P,R,T+1) :- at(P,R,T), not go(P,_,T), T = 0..h-1.");
    forward(&chosen, &forced, guide)
}

#[test]
fn an_invariant_is_guessed_and_proved() {
    assert_proved_by("invariant", &inertia(&format!("{PEOPLE} assumption: forall P R T (go(P,R,T) -> person(P)).")));
}

#[test]
fn a_false_invariant_is_not_used() {
    assert_stuck_at("that right derives", &inertia(PEOPLE));
}

const FROM_START: &str = "r(Y) :- s(X), t(X,Y).";

#[test]
fn magic_sets_keep_the_answers() {
    let plain = format!("t(X,Y) :- e(X,Y). t(X,Z) :- e(X,Y), t(Y,Z). {FROM_START}");
    let magic =
        |spread| format!("m(X) :- s(X). {spread} t(X,Y) :- m(X), e(X,Y). t(X,Z) :- m(X), e(X,Y), t(Y,Z). {FROM_START}");
    assert_proved_by("invariant", &Problem::of(&plain, &magic("m(Y) :- m(X), e(X,Y)."), GRAPH));
    assert_stuck_at("(forward)", &forward(&plain, &magic(""), GRAPH));
}

#[test]
fn sums_over_disjoint_tuples_add_up() {
    let (guide, apart) = ("input: p/1. input: r/1. output: q/1.", "q(A+B) :- A = #sum{X : p(X)}, B = #sum{X : r(X)}.");
    proof(&Problem::of("q(S) :- S = #sum{X,f(X) : p(X); X,g(X) : r(X)}.", apart, guide));
    assert_stuck_at("q/1", &Problem::of("q(S) :- S = #sum{X,f(X) : p(X); X,f(X) : r(X)}.", apart, guide));
}

#[test]
fn costs_may_be_scaled_but_not_turned_round() {
    let weighing = |weight| format!("{SOME} :~ q(X). [{weight},X]");
    assert_proved_by("costs", &Problem::of(&weighing(1), &weighing(3), UNARY));
    assert_stuck_at("costs no more", &Problem::of(&weighing(1), &weighing(-3), UNARY));
}

#[test]
fn instances_see_through_offsets() {
    let board = |attack: &str| format!("{{q(1..n,1..n)}}. {attack}");
    let (guide, pairs) = ("input: n -> integer. output: q/2.", board(":- q(A,B), q(C,D), A < C, C-A = |B-D|."));
    let falling = ":- D = 1-n..n-1, 2 {q(X,Y) : X-Y = D}.";
    proof(&Problem::of(&pairs, &board(&format!("{falling} :- D = 2..2*n, 2 {{q(X,Y) : X+Y = D}}.")), guide));
    assert_stuck_at("satisfies the rule", &Problem::of(&pairs, &board(falling), guide));
}

#[test]
fn a_crossing_point_gives_the_square_root() {
    let root = "q :- M = 0..n, M*M <= n, (M+1)*(M+1) > n.";
    assert_proved_by("crossing point", &Problem::of("q :- n >= 0.", root, "input: n -> integer. output: q/0."));
}

#[test]
fn a_crossing_point_needs_its_ends() {
    let root = "q :- M = 1..n, M*M <= n, (M+1)*(M+1) > n.";
    assert_stuck_at("q/0", &Problem::of("q :- n >= 0.", root, "input: n -> integer. output: q/0."));
}

#[test]
fn products_grow_with_their_factors() {
    let sieve = |range| format!("c(I*J) :- {range}. q(I) :- I = 2..n, not c(I).");
    proof(&Problem::of(&sieve("I > 1, J > 1"), &sieve("I = 2..n, J = 2..n"), "input: n -> integer. output: q/1."));
}

#[test]
fn products_of_negative_factors_are_not_forgotten() {
    assert_stuck_at(
        "q/1",
        &Problem::of("q(X*X) :- X = -n..0.", "q(X*X) :- X = 1..n.", "input: n -> integer. output: q/1."),
    );
}

#[test]
fn sums_over_equal_sets_are_equal() {
    let (left, right) = ("q(S) :- S = #sum{W,I : p(I,W)}.", "a(W,I) :- p(I,W). q(S) :- S = #sum{W,x,I : a(W,I)}.");
    proof(&Problem::of(left, right, "input: p/2. output: q/1."));
}

#[test]
fn sums_over_equal_weights_need_not_be() {
    let (left, right) = ("q(S) :- S = #sum{W,I : p(I,W)}.", "q(S) :- S = #sum{W : p(I,W)}.");
    assert_stuck_at("q/1", &Problem::of(left, right, "input: p/2. output: q/1."));
}

const SOME: &str = "{q(X)} :- p(X). :- p(X), not q(_).";

#[test]
fn equal_costs_keep_the_optimum() {
    let (left, right) = (format!("{SOME} #minimize{{1@2,X : q(X)}}."), format!("{SOME} :~ q(X), p(X). [1,a,X]"));
    assert_proved_by("costs", &Problem::of(&left, &right, UNARY));
}

#[test]
fn costs_are_compared_both_ways_for_one_direction() {
    assert_stuck_at("costs no more", &forward(SOME, &format!("{SOME} :~ q(X). [-1,X]"), UNARY));
}

#[test]
fn swapped_priorities_are_different_costs() {
    let ranked = |first, second| format!("1 {{a; b}} 1. :~ a. [1@{first}] :~ b. [1@{second}]");
    assert_stuck_at("costs no more", &Problem::of(&ranked(1, 2), &ranked(2, 1), "output: a/0. output: b/0."));
}

#[test]
fn strong_equivalence_is_proved_in_here_and_there() {
    assert_proved_by("strong equivalence", &strong("{a} :- b.", "a :- b, not not a."));
}

#[test]
fn classical_equivalence_is_not_strong() {
    assert_stuck_at("follows from", &strong("a ; b.", "a :- not b. b :- not a."));
}

#[test]
fn strongly_equivalent_rules_may_lie_in_any_cycle() {
    let cycle = "q(X) :- p(X), #sum{Y : q(Y), Y != X} != 1.";
    let (left, right) = (format!("{cycle} q(X) :- p(X), X > 5."), format!("{cycle} q(X) :- p(X), X >= 6."));
    assert_proved_by("strong equivalence", &Problem::of(&left, &right, UNARY));
}

#[test]
fn a_false_lemma_is_not_used() {
    let problem = helped("q(X) :- p(X).", "q(X) :- p(X), X != 7.", UNARY, "lemma: not p(7).");
    let Outcome::Stuck { account, .. } = outcome(&problem, &[100, 100]) else { panic!("the lemma was used") };
    assert_eq!(account.unproved_lemmas, [0]);
}

#[test]
fn a_lemma_over_a_definition_is_proved_and_used() {
    let (left, right) = ("q(0). q(X+2) :- q(X), X < n.", "q(0). q(X+2) :- q(X), X < n. :- q(X), q(X+1).");
    let helper = "definition: forall X (even(X) <-> exists K$ (X = 2 * K$)). lemma: forall X (q(X) -> even(X)).";
    assert_proved_by("lemma", &helped(left, right, "input: n -> integer. output: q/1.", helper));
}

#[test]
fn an_axiom_is_listed() {
    let problem = helped("q(X) :- p(X).", "q(X) :- p(X), X != 7.", UNARY, "axiom: not p(7).");
    assert_eq!(proof(&problem).axioms.len(), 1);
}

#[test]
fn contradictory_assumptions_are_no_proof() {
    let guide = format!("{UNARY} assumption: p(1). assumption: forall X (p(X) -> X > 1).");
    assert!(matches!(outcome(&Problem::of("q(1).", "q(1).", &guide), &EFFORTS), Outcome::Contradictory));
}

#[test]
fn an_assumption_program_is_a_premise() {
    let pair = || builder("q(X) :- p(X).", "q(X) :- p(X), not p(Y) : p(Y), Y != X.", UNARY);
    let assuming = |text: &str| pair().assumptions(Document::text("assumptions.lp", text)).build().unwrap();
    proof(&assuming(":- #count{X : p(X)} > 1."));
    assert_stuck_at("q/1", &assuming(":- #count{X : p(X)} > 2."));
}
