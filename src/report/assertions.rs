//! Checks for `#[test]` functions, which fail with the whole report.

use crate::check::{CheckError, Checker, Report, Verdict};
use crate::problem::Problem;

impl Checker {
    /// Passes if the sides are proved equivalent, or agree on every input tried within the time limit.
    ///
    /// # Panics
    ///
    /// With the whole report, if there is a counterexample, or if not one input could be compared.
    ///
    /// ```should_panic
    /// use aspeq::{Checker, Document, Problem};
    ///
    /// let old = Document::text("old.lp", "linked(X) :- edge(X,Y).");
    /// let new = Document::text("new.lp", "linked(Y) :- edge(X,Y).");
    /// Checker::new().assert_no_counterexample(&Problem::builder(old, new).build().unwrap());
    /// ```
    #[track_caller]
    pub fn assert_no_counterexample(&self, problem: &Problem) {
        let report = unwrap(self.check(problem));
        match report.verdict() {
            Verdict::Equivalent(_) => {}
            Verdict::Unknown(unknown) => assert!(unknown.inputs_compared() > 0, "nothing was tested\n\n{report}"),
            Verdict::Different(_) => panic!("there is a counterexample\n\n{report}"),
        }
    }

    /// Passes only if the sides are shown to agree on every input in the domain.
    ///
    /// # Panics
    ///
    /// With the whole report, on any other verdict.
    ///
    /// ```
    /// use aspeq::{Checker, Document, Problem};
    ///
    /// let old = Document::text("old.lp", "both(X) :- p(X), q(X).");
    /// let new = Document::text("new.lp", "both(Y) :- q(Y), p(Y).");
    /// Checker::new().assert_equivalent(&Problem::builder(old, new).build().unwrap());
    /// ```
    #[track_caller]
    pub fn assert_equivalent(&self, problem: &Problem) {
        let report = unwrap(self.check(problem));
        assert!(matches!(report.verdict(), Verdict::Equivalent(_)), "equivalence was not proved\n\n{report}");
    }
}

#[track_caller]
fn unwrap(result: Result<Report, CheckError>) -> Report {
    match result {
        Ok(report) => report,
        Err(error) => panic!("the check could not be made: {error}"),
    }
}
