use std::collections::BTreeSet;
use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestError, TestRng, TestRunner};

use super::confirm::{Judgement, confirm};
use super::pair::{Pair, Witness};
use super::run::Session;
use super::*;
use crate::problem::{Direction, Document, Equivalence, Problem, Side};
use crate::syntax::symbol::Symbol;

fn patient() -> Budget {
    Budget::new(Duration::from_secs(120))
}

/// Searches until something is found or the coverage is `enough`.
fn search_until(problem: &Problem, enough: impl Fn(&Coverage) -> bool + Sync) -> Outcome {
    let budget = patient();
    let progress = &|coverage: &Coverage| {
        if enough(coverage) {
            budget.cancel();
        }
    };
    let (candidates, share) = (&Candidates::default(), &1.into());
    let context = Context { budget: budget.clone(), seed: 0, jobs: 1, progress, candidates, share };
    let outcome = falsify(problem, &context).unwrap();
    assert!(!budget.is_spent() || enough(&outcome.coverage), "out of time: {:?}", outcome.coverage);
    outcome
}

fn search(problem: &Problem) -> Finding {
    search_until(problem, |_| false).finding
}

pub(super) fn counterexample(problem: &Problem) -> Counterexample {
    match search(problem) {
        Finding::Different(found) => *found,
        other => panic!("{other:?}"),
    }
}

fn witness(left: &str, right: &str, guide: &str) -> String {
    counterexample(&Problem::of(left, right, guide))
        .input()
        .to_string()
        .replace("[override]", "")
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

/// The coverage of a search that must find nothing.
fn coverage(problem: &Problem, enough: impl Fn(&Coverage) -> bool + Sync) -> Coverage {
    let Outcome { finding, coverage } = search_until(problem, enough);
    assert!(matches!(finding, Finding::Nothing), "{finding:?}");
    coverage
}

fn judge(problem: &Problem, input: &str, only_in: Side, answer_set: &str) -> Judgement {
    let session = Session::new(&patient());
    let witness =
        Witness { input: input.parse().unwrap(), only_in, answer_set: answer_set.parse::<Input>().unwrap().facts };
    confirm(&Pair::new(problem, &session).unwrap(), &witness, &session).unwrap()
}

fn runner(cases: u32) -> TestRunner {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
}

const UNARY: &str = "input: p/1. output: q/1.";
const RANGE: &str = "input: a -> integer. input: b -> integer. output: prime/1.";
const UNSAFE_PRIMES: &str = "composite(I*J) :- I > 1, J > 1. prime(I) :- I = a..b, not composite(I).";

#[test]
fn a_witness_is_as_small_as_it_can_be() {
    assert_eq!(witness("q(X) :- p(X), X > 99.", "q(X) :- p(X), X >= 99.", UNARY), "p(99).");
    assert_eq!(witness("q(X) :- p(X).", "q(X) :- p(X), p(Y), X != Y.", UNARY), "p(a).");
    assert_eq!(witness("q(1) :- #count { X : p(X) } > 3.", "q(1) :- p(_), #false.", UNARY), "p(a). p(b). p(c). p(d).");
}

#[test]
fn rare_placeholder_values_are_solved_for() {
    let guide = "input: n -> integer. output: q/0.";
    assert_eq!(witness("q :- 3*n + 7 != 370375.", "q.", guide), "#const n=123456.");
    assert_eq!(witness("q :- n > 0, n \\ 1000 = 777.", "q :- #false.", guide), "#const n=777.");
}

#[test]
fn a_claim_is_refuted_unless_all_of_it_holds() {
    let problem = Problem::of("q(X) :- p(X).", "q(X) :- p(X), X > 2.", &format!("{UNARY} assumption: not p(0)."));
    assert!(matches!(judge(&problem, "p(1).", Side::Left, "q(1)."), Judgement::Confirmed(_)));
    let false_claims = [
        ("p(0).", Side::Left, "q(0)."),
        ("p(3).", Side::Left, "q(3)."),
        ("p(1).", Side::Right, "q(1)."),
        ("q(1). p(1).", Side::Right, "q(1)."),
    ];
    for (input, side, answer_set) in false_claims {
        assert!(matches!(judge(&problem, input, side, answer_set), Judgement::Refuted), "{input}");
    }
}

#[test]
fn a_difference_that_rests_on_wrapping_around_is_only_a_suspect() {
    let cases = [
        ("q(1) :- p(X), X*X = 0, X != 0.", "p(65536)."),
        ("q(1) :- p(X), X+1 < X.", "p(2147483647)."),
        ("q(1) :- p(X), Y = X*X, Y < 0.", "p(46341)."),
        ("r(X*X) :- p(X). q(1) :- r(Y), Y < 0.", "p(46341)."),
        ("q(1) :- p(f(X)), 2**X = 0, X > 0.", "p(f(32))."),
        ("q(1) :- #count { X : p(X), X*X < 0 } > 0.", "p(46341)."),
        ("q(1) :- p(X), 4294967296 = X.", "p(0)."),
        ("q(1) :- S = #sum { X : p(X), X > 0 }, S < 0.", "p(2147483647). p(2)."),
    ];
    for (left, input) in cases {
        let judgement = judge(&Problem::of(left, "q(1) :- #false.", UNARY), input, Side::Left, "q(1).");
        assert!(!matches!(judgement, Judgement::Confirmed(_)), "{left}");
    }
    let harmless = Problem::of("q(1) :- p(X), X < 100, X*X = 49.", "q(1) :- #false.", UNARY);
    assert!(matches!(judge(&harmless, "p(7). p(1000000).", Side::Left, "q(1)."), Judgement::Confirmed(_)));
}

#[test]
fn agreement_that_rests_on_wrapping_around_is_no_equivalence() {
    let found = coverage(&Problem::of("q :- 65536*65536 = 0.", "q.", "output: q/0."), |_| false);
    assert_eq!((found.compared, found.skipped), (0, 1));
}

#[test]
fn an_unsafe_program_is_refuted_where_it_is_wrong() {
    let found =
        witness(UNSAFE_PRIMES, "composite(I*J) :- I = 2..6, J = 2..b. prime(I) :- I = a..b, not composite(I).", RANGE);
    assert!(found.ends_with("#const b=49."), "{found}");
    let squares = |sum| format!("two(N) :- N = {sum}. q(N) :- p(N), not two(N).");
    assert_eq!(witness(&squares("I*I + J*J"), &squares("I*I + J*J, I = 0..9, J = 1..9"), UNARY), "p(0).");
    let root = "q(M) :- p(N), M >= 0, M*M <= N, (M+1)*(M+1) > N.";
    assert!(witness(root, "q(M) :- p(N), M = 0..N, M*M < N, (M+1)*(M+1) >= N.", UNARY).starts_with("p("));
}

#[test]
fn an_unsafe_program_is_not_accused_for_its_cut() {
    let safe = "composite(I*J) :- I = 2..b, J = 2..b. prime(I) :- I = a..b, not composite(I).";
    assert!(coverage(&Problem::of(UNSAFE_PRIMES, safe, RANGE), |it| it.compared > 30).suspect.is_none());
    // Whatever the bound is, an X beyond it makes the rule fire.
    let unbounded = Problem::of("q(1) :- X > 1000, not p(X).", "q(1).", UNARY);
    let suspect = coverage(&unbounded, |it| it.suspect.is_some()).suspect.unwrap();
    assert!(suspect.doubt.contains("X is unsafe at left.lp:1"), "{}", suspect.doubt);
}

#[test]
fn a_specification_is_refuted_in_both_directions() {
    let spec = "spec: forall X (q(X) <-> p(X) and X != 3).";
    assert_eq!(witness(spec, "q(X) :- p(X).", UNARY), "p(3).");
    let mut lenient = Problem::of("spec: forall X (q(X) -> p(X)).", "q(X) :- p(X).", UNARY);
    assert_eq!(counterexample(&lenient).only_in(), Side::Left);
    lenient.direction = Direction::Backward;
    coverage(&lenient, |it| it.compared > 20);
    coverage(&Problem::of(spec, "q(X) :- p(X), X != 3.", UNARY), |it| it.compared > 20);
}

#[test]
fn a_finite_domain_is_exhausted() {
    let switches = "input: i/0. input: j/0. output: q/0.";
    assert!(matches!(search(&Problem::of("q :- i, j.", "q :- j, i.", switches)), Finding::Exhausted(_)));
    let implied = format!("{switches} assumption: i -> j.");
    assert!(matches!(search(&Problem::of("q :- i, j.", "q :- i.", &implied)), Finding::Exhausted(_)));
    let bounded = "input: n -> integer. output: q/0. assumption: 1 <= n <= 9.";
    assert!(matches!(search(&Problem::of("q :- n*n < 82.", "q.", bounded)), Finding::Exhausted(_)));
    assert_eq!(witness("q :- n*n < 81.", "q.", bounded), "#const n=9.");
    let impossible = format!("{switches} assumption: i and not i.");
    assert!(matches!(search(&Problem::of("q :- i.", "q :- j.", &impossible)), Finding::EmptyDomain));
}

#[test]
fn an_infinite_domain_is_covered_up_to_a_stated_universe() {
    let problem = Problem::of("q(X) :- p(X), p(Y).", "q(X) :- p(X).", UNARY);
    let found = coverage(&problem, |it| it.exhaustive.as_ref().is_some_and(|universe| universe.facts >= 3));
    assert!(found.to_string().contains("every input with p/1 over {a,b,c"), "{found}");
}

#[test]
fn vacuous_agreement_is_warned_of() {
    let warnings = |left, right| coverage(&Problem::of(left, right, UNARY), |it| it.compared > 10).warnings.join("\n");
    assert!(warnings("q(X) :- p(X). :- not r.", ":- not r.").contains("neither side had an answer set"));
    assert!(warnings("q(X) :- p(X).\nq(1) :- p(X), X < X.", "q(X) :- p(X).").contains("no sample fired: left.lp:2"));
}

#[test]
fn an_endless_grounding_is_skipped_and_counted() {
    let counter = "c(0) :- p(X). c(X+1) :- c(X), not p(X). q(1) :- c(0).";
    let found = coverage(&Problem::of(counter, "q(1) :- p(X).", UNARY), |it| it.skipped > 1 && it.compared > 5);
    assert!(found.skipped > 1);
}

#[test]
fn a_given_instance_is_tried_first_and_shrunk() {
    let side = |name, text| Document::text(name, text);
    let problem = Problem::builder(
        side("left.lp", "q(X) :- p(X), X*X \\ 9973 = 5184, X > 5000, X < 9973."),
        side("right.lp", "q(1) :- #false."),
    )
    .guide(side("guide.ug", UNARY))
    .instance(side("real.lp", "p(1). p(9901). p(a)."))
    .build()
    .unwrap();
    let found = counterexample(&problem);
    assert_eq!((found.input().to_string().trim(), found.origin()), ("p(9901).", Some("real.lp")));
}

fn strong(left: &str, right: &str) -> Problem {
    let builder = Problem::builder(Document::text("left.lp", left), Document::text("right.lp", right));
    builder.equivalence(Equivalence::Strong).build().unwrap()
}

#[test]
fn a_context_has_rules_only_where_facts_do_not_suffice() {
    let by_facts = counterexample(&strong("p :- not q.", "p."));
    assert_eq!((by_facts.input().to_string().trim(), by_facts.context()), ("q.", &[][..]));

    let shifted = counterexample(&strong("a; b.", "a :- not b. b :- not a."));
    assert_eq!(shifted.context(), ["a :- b.", "b :- a."]);
    assert_eq!(shifted.reasons()[1].text, "and right.lp:1 does not derive it: b holds");
    let lifted = counterexample(&strong("a(X); b(X) :- d(X).", "a(X) :- d(X), not b(X). b(X) :- d(X), not a(X)."));
    assert_eq!((lifted.input().facts().count(), lifted.context().len()), (1, 2));
    assert!(matches!(search(&strong("{p}.", "p :- not not p.")), Finding::Exhausted(_)));
}

#[test]
fn the_same_seed_gives_the_same_samples() {
    let problem = Problem::of("q(X) :- p(X), X > 2.", "q(X) :- p(X).", UNARY);
    let draw = |seed| samples(&problem, 20, seed, &patient());
    assert_eq!(draw(1).len(), 20);
    assert_eq!(draw(1), draw(1));
    assert_ne!(draw(1), draw(2));
}

#[test]
fn the_strategy_yields_and_shrinks_within_the_domain() {
    let guide = "input: node/1. input: edge/2. output: q/1.
                 assumption: forall X Y (edge(X,Y) -> node(X) and node(Y) and X != Y and edge(Y,X)).";
    let problem = Problem::of("q(X) :- edge(X,Y).", "q(X) :- edge(Y,X).", guide);
    let outcome = runner(100).run(&Inputs::new(&problem), |input| {
        assert_eq!(problem.guide.admits(&input), Some(true), "{input}");
        prop_assert!(!input.to_string().contains("edge"));
        Ok(())
    });
    let Err(TestError::Fail(_, smallest)) = outcome else { panic!("{outcome:?}") };
    assert_eq!(smallest, "edge(a,b). edge(b,a). node(a). node(b).".parse().unwrap());
}

#[test]
fn shrinking_keeps_the_property_and_leaves_no_spare_fact() {
    let problem = Problem::of("q(X) :- p(X), X > 0.", "q(X) :- p(X).", UNARY);
    let pair = Pair::new(&problem, &Session::new(&patient())).unwrap();
    let sum = |input: &Input| input.facts().flat_map(terms::arguments).filter_map(terms::as_number).sum::<i64>();
    let strategy = (proptest::collection::btree_set(-50..200_i64, 0..25), -20..150_i64);
    let outcome = runner(60).run(&strategy, |(numbers, least)| {
        let facts: BTreeSet<_> =
            numbers.into_iter().map(|it| Symbol::function("p", vec![Symbol::Number(it)])).collect();
        let input = Input { facts, ..Input::default() };
        prop_assume!(sum(&input) >= least);
        let small = shrink::shrink(input.clone(), &pair.columns, |input| Some(sum(input) >= least));
        prop_assert!(sum(&small) >= least && small.facts.len() <= input.facts.len());
        for fact in &small.facts {
            prop_assert!(sum(&shrink::Step::Drop(vec![fact.clone()]).apply(&small).unwrap()) < least);
        }
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn a_false_lemma_is_shown_with_its_input_and_a_true_one_is_not() {
    let lemmas = "lemma: forall X (q(X) -> p(X)). lemma: forall X (r(X) -> X > 5). lemma: forall X (r(X) -> X > 4).";
    let sides = [("left.lp", "r(X) :- p(X), X > 4. q(X) :- r(X)."), ("right.lp", "q(X) :- p(X), X > 4.")];
    let [left, right] = sides.map(|(name, text)| Document::text(name, text));
    let builder = Problem::builder(left, right).guide(Document::text("guide.ug", UNARY));
    let problem = builder.helper(Document::text("helper.po", lemmas)).build().unwrap();
    let found = test_lemmas(&problem, &[0, 1, 2], 0, &patient());
    let shown: Vec<_> = found.iter().map(|lemma| (lemma.index, lemma.input.to_string().trim().to_owned())).collect();
    assert_eq!(shown, [(1, "p(5).".into())]);
}

#[test]
fn a_behaviour_is_a_set_of_optimal_projections() {
    let of = |program: &str, input: &str, limit| {
        let problem = Problem::of(program, program, UNARY);
        behavior(&problem.left, &problem.guide, &input.parse().unwrap(), limit, &patient())
    };
    let sizes = |found: Behavior| (found.answer_sets().len(), found.is_complete());
    assert_eq!(of("{q(X)} :- p(X). {hidden}.", "p(1). p(2).", 10).map(sizes), Ok((4, true)));
    assert_eq!(of("{q(X)} :- p(X).", "p(1). p(2).", 3).map(sizes), Ok((3, false)));
    assert_eq!(of("1 {q(X) : p(X)}. :~ q(X). [1,X]", "p(1). p(2).", 10).map(sizes), Ok((2, true)));
    assert!(of("q(X*X) :- p(X).", "p(65536).", 10).unwrap().caveat().is_some_and(|it| it.contains("32 bits")));
    assert!(matches!(of("q(X) :- not p(X).", "", 10), Err(Error::Engine(why)) if why.contains("unsafe")));
}
