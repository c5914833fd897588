//! An equivalence checker for answer set programs.
//!
//! Two clingo programs and a user guide, which names their inputs and outputs, make a [`Problem`]. A [`Checker`]
//! looks for an input on which they differ and for a proof that there is none, and gives a [`Report`] with
//! a [`Verdict`].
//!
//! ```
//! use aspeq::{Checker, Document, Problem, Verdict};
//!
//! let old = "parent_living(X) :- father(Y,X), living(Y).
//!            parent_living(X) :- mother(Y,X), living(Y).
//!            orphan(X) :- living(X), not parent_living(X).";
//! let new = "orphan(X) :- living(X), father(Y,X), mother(Z,X), not living(Y), not living(Z).";
//! let guide = "input: living/1, father/2, mother/2. output: orphan/1.";
//!
//! let problem = Problem::builder(Document::text("old.lp", old), Document::text("new.lp", new))
//!     .guide(Document::text("orphan.ug", guide))
//!     .build()?;
//! let report = Checker::new().check(&problem)?;
//!
//! let Verdict::Different(counterexample) = report.verdict() else { panic!("{report}") };
//! assert_eq!(counterexample.input().facts().count(), 1);
//! # Ok::<(), aspeq::Error>(())
//! ```
//!
//! For tests there are [`Checker::assert_no_counterexample`] and [`Checker::assert_equivalent`]. To state
//! properties of your own, draw from the proptest strategy [`Inputs`] and call [`Checker::behavior`].
//!
//! clingo and Vampire are linked in. They run in child processes of whichever executable holds this library,
//! so nothing has to be installed, and every time limit is enforced. Turn off the default feature `vampire`
//! to skip most of the build; provers are then taken from `PATH`.

#![warn(missing_docs)]

mod batch;
mod check;
mod cli;
mod engine;
mod explain;
mod falsify;
mod logic;
mod problem;
mod prove;
mod report;
mod syntax;
mod web;

pub use check::{CheckError, Checker, Equivalent, Report, Unknown, Verdict};
#[doc(hidden)]
pub use cli::command_line;
pub use engine::prover::Prover;
pub use falsify::{Behavior, Counterexample, Inputs};
pub use problem::{
    Direction, Document, Equivalence, IncludePolicy, Input, LoadError, LoadErrorKind, Problem, ProblemBuilder, Side,
};
pub use report::Error;
pub use syntax::Dialect;
pub use syntax::diagnostic::Diagnostic;
pub use syntax::symbol::Symbol;
