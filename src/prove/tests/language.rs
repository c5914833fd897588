use super::*;

const GUIDE: &str = "input: p/1. input: e/2. output: q/1.";

/// `left` is equivalent to `same`, and clingo tells it from `near`.
macro_rules! cases {
    ($($name:ident: $left:expr, $same:expr, $near:expr;)*) => {$(
        #[test]
        fn $name() {
            proof(&Problem::of($left, $same, GUIDE));
            assert_stuck_at("could not prove", &Problem::of($left, $near, GUIDE));
        }
    )*};
}

cases! {
    division_truncates: "q(X/2) :- p(X), X = -3..(-2).", "q(-1) :- p(-3;-2).", "q(-2) :- p(-3). q(-1) :- p(-2).";
    modulo_has_the_sign_of_the_dividend:
        "q(X) :- p(X), X\\2 != 0.", "q(X) :- p(X), |X\\2| = 1.", "q(X) :- p(X), X\\2 = 1.";
    division_by_zero_drops_the_instance: "q(X) :- p(X), not e(X,0/0).", "", "q(X) :- p(X).";
    powers_are_products: "q(X**2) :- p(X).", "q(X*X) :- p(X).", "q(X*2) :- p(X).";
    arithmetic_needs_integers: "q(X+0) :- p(X).", "q(X) :- p(X), X*0 = 0.", "q(X) :- p(X).";
    minus_applies_to_symbols: "q(-X) :- p(X), X = a.", "q(-a) :- p(a).", "q(0-X) :- p(X), X = a.";
    symbols_lie_above_integers: "q(X) :- p(X), X >= a.", "q(X) :- p(X), X >= a, X > 5.", "q(X) :- p(X), X > 5.";
    function_terms_are_injective: "a(f(X,Y)) :- e(X,Y). q(X) :- a(f(X,X)).", "q(X) :- e(X,X).", "q(X) :- e(X,_).";
    strings_are_not_constants: "q(X) :- p(X), X = \"a\", X != a.", "q(\"a\") :- p(\"a\").", "q(a) :- p(a).";
    a_pool_in_a_body_is_a_disjunction: "q(1) :- p(1;2).", "q(1) :- p(1). q(1) :- p(2).", "q(1) :- p(1), p(2).";
    anonymous_variables_are_projected_under_not:
        "q(X) :- p(X), not e(X,_).", "q(X) :- p(X), #false : e(X,Y).", "q(X) :- p(X), p(Y), not e(X,Y).";
    a_negated_chain_is_a_disjunction:
        "q(X) :- p(X), not 1 <= X <= 3.", "q(X) :- p(X), X < 1. q(X) :- p(X), X > 3.", "q(X) :- p(X), X < 1, X <= 3.";
    choice_bounds_are_constraints:
        "{q(X) : p(X)} 1.", "{q(X)} :- p(X). :- q(X), q(Y), X < Y.", "{q(X)} 1 :- p(X).";
    count_takes_each_tuple_once:
        "q(1) :- #count{X : p(X); X : e(X,_)} >= 2.", "a(X) :- p(X). a(X) :- e(X,_). q(1) :- a(X), a(Y), X != Y.",
        "q(1) :- #count{X : p(X); X,e : e(X,_)} >= 2.";
    the_maximum_of_nothing_is_least:
        "q(M) :- M = #max{X : p(X)}.", "q(X) :- p(X), X >= Y : p(Y). q(#inf) :- not p(_).",
        "q(X) :- p(X), X >= Y : p(Y).";
    the_minimum_is_first_order:
        "q(1) :- #min{X : p(X)} < 3.", "q(1) :- p(X), X < 3.", "q(1) :- p(X), X <= 3.";
    sum_plus_ignores_negative_weights:
        "q(S) :- S = #sum+{X : p(X)}.", "q(S) :- S = #sum{X : p(X), X > 0}.", "q(S) :- S = #sum{X : p(X)}.";
    classical_negation_is_consistent:
        "q(X) :- p(X). -q(X) :- e(X,X).", "q(X) :- p(X). :- p(X), e(X,X).", "q(X) :- p(X).";
    disjunction_is_minimal:
        "q(1) ; q(2) :- p(0).", "{q(1); q(2)} = 1 :- p(0).", "{q(1); q(2)} >= 1 :- p(0).";
    a_conditional_disjunction_picks_one:
        "a(X) : p(X) :- e(0,0). q(X) :- a(X).", "{a(X) : p(X)} = 1 :- e(0,0). q(X) :- a(X).",
        "{a(X) : p(X)} 1 :- e(0,0). q(X) :- a(X).";
    an_input_may_be_derived:
        "p(X) :- e(X,X). q(X) :- p(X).", "q(X) :- p(X). q(X) :- e(X,X).", "q(X) :- e(X,X).";
}

#[test]
fn a_construct_without_a_translation_is_named_with_its_line() {
    let refusals = [
        ("q(1).\n#sum{ : q(2)} >= 0.", "an empty tuple in a head aggregate at left.lp:2"),
        ("#sum{a : q(2)}.", "a head aggregate without a bound at left.lp:1"),
        ("q(X) :- p(X), X > 0, -X > -5.", "an order comparison beside `-X`"),
        ("q(1) :- not 1 <= a+0 <= 2.", "undefined in a negated chain of comparisons at left.lp:1"),
        ("{q(X) : p(X)} :- #count{X : e(X,X)} > 1.", "a choice without bounds shares with its body at left.lp:1"),
        ("q(1..2) ; q(3).", "an interval in a disjunction at left.lp:1"),
        ("q(1) :- #count{1 : q(1)} != 1.", "the cycle of q/1 through an aggregate or a condition at left.lp:1"),
    ];
    for (left, refusal) in refusals {
        assert_stuck_at(refusal, &Problem::of(left, "q(0).", GUIDE));
    }
}
