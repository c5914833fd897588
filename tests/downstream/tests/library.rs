//! What the library promises to a crate that has no `aspeq` executable. `run` starts these with nothing on PATH.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use aspeq::{CheckError, Checker, Document, Input, Inputs, Problem, Prover, Side, Symbol, Verdict};
use proptest::test_runner::{TestCaseError, TestError, TestRunner};

fn paper(name: &str) -> Problem {
    let file = |suffix| Document::file(format!("encodings/{name}.{suffix}"));
    Problem::builder(file("1.lp"), file("2.lp")).guide(file("ug")).build().unwrap()
}

fn written(left: &str, right: &str, guide: &str) -> Problem {
    let sides = Problem::builder(Document::text("left.lp", left), Document::text("right.lp", right));
    sides.guide(Document::text("guide.ug", guide)).build().unwrap()
}

fn failure(test: impl FnOnce()) -> String {
    *catch_unwind(AssertUnwindSafe(test)).unwrap_err().downcast().unwrap()
}

#[test]
fn the_orphan_refactoring_is_caught_with_the_whole_report() {
    let (checker, problem) = (Checker::new(), paper("orphan"));
    for message in
        [failure(|| checker.assert_no_counterexample(&problem)), failure(|| checker.assert_equivalent(&problem))]
    {
        for phrase in ["different", "living(", "{orphan(", "orphan.1.lp:3"] {
            assert!(message.contains(phrase), "{message}");
        }
    }
}

#[test]
#[cfg(feature = "vampire")]
fn the_primes_refactoring_is_proved_by_the_built_in_vampire() {
    Checker::new().prover(Prover::Vampire).assert_equivalent(&paper("primes"));
}

#[test]
#[cfg(not(feature = "vampire"))]
fn without_a_prover_the_primes_refactoring_is_tested_but_not_proved() {
    let (checker, problem) = (Checker::new().time_limit(Duration::from_secs(5)), paper("primes"));
    checker.assert_no_counterexample(&problem);
    assert!(failure(|| checker.assert_equivalent(&problem)).contains("not found"));
    assert!(matches!(checker.prover(Prover::Vampire).check(&problem), Err(CheckError::ProverNotFound { .. })));
}

#[test]
fn threads_get_their_own_answers() {
    std::thread::scope(|scope| {
        for number in 0..8 {
            scope.spawn(move || {
                let problem =
                    written("q(X) :- p(X).", &format!("q(X) :- p(X), X != {number}."), "input: p/1. output: q/1.");
                let report = Checker::new().check(&problem).unwrap();
                assert_eq!(report.counterexample().unwrap().input().to_string().trim(), format!("p({number})."));
            });
        }
    });
}

#[test]
fn an_endless_grounding_is_stopped_and_is_no_pass() {
    let problem = written("q(0). q(X+1) :- q(X).", "q(0). q(X+2) :- q(X).", "output: q/1.");
    let checker = Checker::new().time_limit(Duration::from_millis(500));
    let start = Instant::now();
    assert!(matches!(checker.check(&problem).unwrap().verdict(), Verdict::Unknown(_)));
    assert_eq!(checker.behavior(&problem, Side::Left, &Input::default()), Err(CheckError::OutOfTime));
    assert!(failure(|| checker.assert_no_counterexample(&problem)).contains("nothing was tested"));
    assert!(start.elapsed() < Duration::from_secs(10));
}

#[test]
fn the_memory_limit_holds_for_a_behaviour() {
    let problem = written("r(f(X,Y)) :- X = 1..1500, Y = 1..1500.", "", "output: q/0.");
    let behavior = Checker::new().memory_limit(128 << 20).behavior(&problem, Side::Left, &Input::default());
    assert!(matches!(behavior, Err(CheckError::Engine(_))), "{behavior:?}");
}

#[test]
fn a_saved_counterexample_is_read_back() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("saved-{}", std::process::id()));
    let file = Checker::new().check(&paper("orphan")).unwrap().save(&folder).unwrap().unwrap();
    let again = Problem::builder("encodings/orphan.1.lp", "encodings/orphan.2.lp").guide("encodings/orphan.ug");
    let report = Checker::new().falsify(&again.input(&folder).build().unwrap()).unwrap();
    std::fs::remove_dir_all(folder).unwrap();
    assert!(report.to_string().contains(file.to_str().unwrap()), "{report}");
}

#[test]
fn inputs_are_drawn_and_shrunk_within_the_domain() {
    let guide = "input: edge/2. output: q/0.
                 assume: forall X, Y (edge(X,Y) -> edge(Y,X) and X != Y).";
    let strategy = Inputs::new(&written("q :- edge(X,Y).", "q :- edge(X,Y).", guide));
    let outcome = TestRunner::deterministic().run(&strategy, |input| {
        let is_in_domain = input.facts().all(|fact| {
            let Symbol::Function { arguments, .. } = fact else { return false };
            let reverse = Symbol::function("edge", arguments.iter().rev().cloned().collect());
            reverse != *fact && input.facts().any(|other| *other == reverse)
        });
        // Not a failure of the property, which proptest would shrink and could lose.
        if !is_in_domain {
            eprintln!("outside the domain: {input}");
            std::process::abort();
        }
        if input.facts().count() < 3 { Ok(()) } else { Err(TestCaseError::fail("too large")) }
    });
    let Err(TestError::Fail(_, smallest)) = outcome else { panic!("{outcome:?}") };
    assert_eq!(smallest.facts().count(), 4, "{smallest}");
}
