//! The limits and engines of a check.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use super::race::{self, Event};
use super::verdict::Report;
use crate::engine::budget::Budget;
use crate::engine::process::DEFAULT_MEMORY;
use crate::engine::prover::{Installed, Prover};
use crate::falsify::{self, Behavior};
use crate::problem::{Input, Problem, Side};

/// [`Checker::behavior`] lists no more answer sets than this.
const MOST_ANSWER_SETS: usize = 100_000;

/// Compares the two sides of a [`Problem`] within a time limit.
///
/// A checker holds only settings, so one can serve many problems and many threads at once.
///
/// ```
/// use std::time::Duration;
/// use aspeq::{Checker, Document, Problem, Verdict};
///
/// let problem = Problem::builder(
///     Document::text("old.lp", "big(X) :- n(X), X > 9."),
///     Document::text("new.lp", "big(X) :- n(X), X >= 9."),
/// )
/// .build()?;
/// let report = Checker::new().time_limit(Duration::from_secs(20)).seed(7).check(&problem)?;
///
/// let Verdict::Different(counterexample) = report.verdict() else { panic!("{report}") };
/// assert_eq!(counterexample.input().to_string().trim(), "n(9).");
/// # Ok::<(), aspeq::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Checker {
    pub(crate) time_limit: Duration,
    pub(crate) seed: u64,
    pub(crate) jobs: usize,
    pub(crate) memory_limit: u64,
    /// Empty for all that are at hand.
    pub(crate) provers: Vec<Prover>,
    pub(crate) prover_paths: BTreeMap<Prover, PathBuf>,
}

/// Which halves of the race run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Check,
    Falsify,
    Prove,
}

/// Why a check gave no report.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// No input satisfies the assumptions, so any two programs would be equivalent.
    #[error("the assumptions are contradictory: no input satisfies them all")]
    ContradictoryAssumptions,
    /// A prover that was asked for by name or path is not there.
    #[error("the prover {prover} was not found {}", whereabouts(.path.as_ref()))]
    #[non_exhaustive]
    ProverNotFound {
        /// The missing prover.
        prover: Prover,
        /// The path that was given for it.
        path: Option<PathBuf>,
    },
    /// clingo refuses a program.
    #[error("clingo refuses {program}: {message}")]
    #[non_exhaustive]
    Rejected {
        /// The program's name.
        program: String,
        /// What clingo said.
        message: String,
    },
    /// An engine could not start, or died while a behaviour was computed.
    #[error("{0}")]
    Engine(String),
    /// The time limit ended before a behaviour was computed.
    #[error("the time limit ended before clingo did")]
    OutOfTime,
}

fn whereabouts(path: Option<&PathBuf>) -> String {
    path.map_or("beside the executable or on PATH".into(), |path| format!("at {}", path.display()))
}

impl From<falsify::Error> for CheckError {
    fn from(error: falsify::Error) -> Self {
        match error {
            falsify::Error::Rejected { program, message } => Self::Rejected { program, message },
            falsify::Error::OutOfTime => Self::OutOfTime,
            other => Self::Engine(other.to_string()),
        }
    }
}

impl Default for Checker {
    fn default() -> Self {
        Self {
            time_limit: Duration::from_secs(60),
            seed: 0,
            jobs: std::thread::available_parallelism().map_or(1, NonZeroUsize::get),
            memory_limit: DEFAULT_MEMORY,
            provers: Vec::new(),
            prover_paths: BTreeMap::new(),
        }
    }
}

impl Checker {
    /// A checker with 60 seconds, seed 0, every core and every prover that is at hand.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the wall-clock time of each call, all engines included.
    pub fn time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit, ..self }
    }

    /// Sets the seed from which inputs are sampled.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets how many cores to use, at least one.
    pub fn jobs(self, jobs: usize) -> Self {
        Self { jobs: jobs.max(1), ..self }
    }

    /// Caps the address space of each engine process, in bytes.
    pub fn memory_limit(self, memory_limit: u64) -> Self {
        Self { memory_limit, ..self }
    }

    /// Uses `prover`, and no prover that is not named in this way.
    pub fn prover(mut self, prover: Prover) -> Self {
        self.provers.push(prover);
        self
    }

    /// Runs the executable at `path` for `prover`, instead of looking for one.
    pub fn prover_path(mut self, prover: Prover, path: impl Into<PathBuf>) -> Self {
        self.prover_paths.insert(prover, path.into());
        self
    }

    /// Looks for a counterexample and for a proof. The first to be found ends the check.
    pub fn check(&self, problem: &Problem) -> Result<Report, CheckError> {
        self.run(problem, Mode::Check, &self.budget(), &|_| {})
    }

    /// Only looks for a counterexample.
    pub fn falsify(&self, problem: &Problem) -> Result<Report, CheckError> {
        self.run(problem, Mode::Falsify, &self.budget(), &|_| {})
    }

    /// Only looks for a proof.
    pub fn prove(&self, problem: &Problem) -> Result<Report, CheckError> {
        self.run(problem, Mode::Prove, &self.budget(), &|_| {})
    }

    /// The external behaviour of one side on `input`: its answer sets, cut down to the output predicates.
    ///
    /// The assumptions are not consulted. Past 100,000 answer sets the behaviour is marked incomplete.
    ///
    /// ```
    /// use aspeq::{Checker, Document, Input, Problem, Side};
    ///
    /// let program = Document::text("choose.lp", "{ take(X) } :- item(X).");
    /// let problem = Problem::builder(program.clone(), program).build()?;
    /// let input: Input = "item(a). item(b).".parse()?;
    ///
    /// let behavior = Checker::new().behavior(&problem, Side::Left, &input)?;
    /// assert_eq!(behavior.answer_sets().len(), 4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn behavior(&self, problem: &Problem, side: Side, input: &Input) -> Result<Behavior, CheckError> {
        Ok(falsify::behavior(problem.subject(side), &problem.guide, input, MOST_ANSWER_SETS, &self.budget())?)
    }

    /// Runs until there is a verdict or `budget` is spent. The time limit is not consulted.
    pub(crate) fn run(
        &self,
        problem: &Problem,
        mode: Mode,
        budget: &Budget,
        watch: &(dyn Fn(Event<'_>) + Sync),
    ) -> Result<Report, CheckError> {
        race::run(self, problem, mode, budget, watch)
    }

    fn budget(&self) -> Budget {
        Budget::new(self.time_limit).with_memory(self.memory_limit)
    }

    /// The provers to race. One that was asked for must be there.
    pub(crate) fn find_provers(&self) -> Result<Vec<Installed>, CheckError> {
        let mut found = Vec::new();
        for prover in Prover::ALL.into_iter().filter(|prover| self.provers.is_empty() || self.provers.contains(prover))
        {
            let path = self.prover_paths.get(&prover);
            match Installed::find(prover, path.map(PathBuf::as_path)) {
                Some(installed) => found.push(installed.with_memory(self.memory_limit)),
                None if self.provers.is_empty() && path.is_none() => {}
                None => return Err(CheckError::ProverNotFound { prover, path: path.cloned() }),
            }
        }
        Ok(found)
    }
}
