//! The examples of `docs/library.md`, word for word.

mod guard {
    use aspeq::{Checker, Problem};

    #[test]
    fn the_refactoring_changes_nothing() -> Result<(), aspeq::Error> {
        let problem = Problem::builder("encodings/primes.1.lp", "encodings/primes.2.lp");
        Checker::new().assert_no_counterexample(&problem.guide("encodings/primes.ug").build()?);
        Ok(())
    }
}

mod verdict {
    use std::time::Duration;

    use aspeq::{Checker, Document, Problem, Side, Verdict};

    #[test]
    fn the_boundary_moved() -> Result<(), aspeq::Error> {
        let old = Document::text("old.lp", "big(X) :- n(X), X > 9.");
        let new = Document::text("new.lp", "big(X) :- n(X), X >= 9.");
        let guide = Document::text("guide.ug", "input: n/1. output: big/1.");
        let problem = Problem::builder(old, new).guide(guide).build()?;

        let report = Checker::new().time_limit(Duration::from_secs(20)).seed(7).check(&problem)?;
        let Verdict::Different(counterexample) = report.verdict() else { panic!("{report}") };
        assert_eq!(counterexample.input().to_string().trim(), "n(9).");
        assert_ne!(counterexample.behavior(Side::Left), counterexample.behavior(Side::Right));
        Ok(())
    }
}

mod property {
    use aspeq::{Checker, Inputs, Problem, Side};
    use proptest::prelude::*;

    fn orphans() -> Problem {
        let problem = Problem::builder("encodings/orphan.1.lp", "encodings/orphan.2.lp");
        problem.guide("encodings/orphan.ug").build().unwrap()
    }

    proptest! {
        #[test]
        fn every_family_has_one_answer(input in Inputs::new(&orphans())) {
            let behavior = Checker::new().behavior(&orphans(), Side::Left, &input)?;
            prop_assert_eq!(behavior.answer_sets().len(), 1);
        }
    }
}
