//! The inputs of a guide's domain, for proptest.

use std::fmt;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::Error;
use super::domain::Membership;
use super::pair::Pair;
use super::run::Session;
use super::sample::Sampler;
use super::shrink::{self, Step};
use crate::engine::budget::Budget;
use crate::problem::{Equivalence, Input, Problem};

const ATTEMPTS: usize = 500;

/// The time for drawing one input, and for one step of shrinking.
const TIME_LIMIT: Duration = Duration::from_secs(30);

/// Inputs are as varied as those of a search that has drawn this many.
const ROUND: u64 = 100;

/// A proptest [`Strategy`] that yields inputs in the domain of a problem's guide, and shrinks them within it.
///
/// The inputs are drawn as the search for a counterexample draws them, so they tend to fire the rules of the two sides.
///
/// ```
/// use aspeq::{Checker, Document, Inputs, Problem, Side};
/// use proptest::test_runner::{Config, TestRunner};
///
/// let program = Document::text("sinks.lp", "sink(X) :- node(X), not edge(X,_).");
/// let guide = "input: node/1. input: edge/2. output: sink/1.
///              assumption: forall X Y (edge(X,Y) -> node(X) and node(Y)).";
/// let problem = Problem::builder(program.clone(), program).guide(Document::text("sinks.ug", guide)).build()?;
///
/// TestRunner::new(Config::with_cases(20)).run(&Inputs::new(&problem), |input| {
///     let behavior = Checker::new().behavior(&problem, Side::Left, &input)?;
///     proptest::prop_assert_eq!(behavior.answer_sets().len(), 1);
///     Ok(())
/// })?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Inputs {
    problem: Arc<Problem>,
    /// Made on first use, since that starts clingo.
    pair: Arc<OnceLock<Result<Arc<Pair>, Error>>>,
}

impl Inputs {
    /// The inputs of `problem`. If none can be found, the test is aborted with the cause.
    pub fn new(problem: &Problem) -> Self {
        let mut problem = problem.clone();
        problem.equivalence = Equivalence::External;
        Self { problem: Arc::new(problem), pair: Arc::default() }
    }
}

impl fmt::Debug for Inputs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Inputs").finish_non_exhaustive()
    }
}

impl Strategy for Inputs {
    type Tree = Box<dyn ValueTree<Value = Input>>;
    type Value = Input;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        if self.problem.guide.has_no_finite_input() {
            return Err("no finite input satisfies the assumptions".into());
        }
        let session = Session::new(&Budget::new(TIME_LIMIT));
        let pair = self.pair.get_or_init(|| Pair::new(&self.problem, &session).map(Arc::new));
        let pair = pair.clone().map_err(|error| error.to_string())?;
        let mut sampler = Sampler::new(&pair, proptest::num::u64::ANY.new_tree(runner)?.current(), 0);
        sampler.skip_to(ROUND);
        for (_, instance) in &self.problem.instances {
            let instance = sampler.complete(instance.clone(), &self.problem.defaults);
            sampler.add_instance(instance);
        }
        let input = (0..ATTEMPTS)
            .find_map(|_| sampler.member(&session))
            .ok_or("no input was found that satisfies the assumptions")?;
        Ok(Box::new(Tree { pair, failing: input, trial: None, steps: None }))
    }
}

struct Tree {
    pair: Arc<Pair>,
    /// The simplest input on which the test is known to fail.
    failing: Input,
    trial: Option<Input>,
    /// What has not been tried on `failing`.
    steps: Option<std::vec::IntoIter<Step>>,
}

impl Tree {
    fn advance(&mut self) -> bool {
        let (pair, failing, session) = (&self.pair, &self.failing, Session::new(&Budget::new(TIME_LIMIT)));
        let steps = self.steps.get_or_insert_with(|| shrink::steps(failing, &pair.columns).into_iter());
        let is_member = |input: &Input| pair.domain.membership(input, &session) == Ok(Membership::In);
        self.trial = steps.filter_map(|step| step.apply(failing)).find(is_member);
        self.trial.is_some()
    }
}

impl ValueTree for Tree {
    type Value = Input;

    fn current(&self) -> Input {
        self.trial.as_ref().unwrap_or(&self.failing).clone()
    }

    fn simplify(&mut self) -> bool {
        if let Some(trial) = self.trial.take() {
            (self.failing, self.steps) = (trial, None);
        }
        self.advance()
    }

    fn complicate(&mut self) -> bool {
        // With no step left, going back to the failing input is the last move.
        self.trial.is_some() && (self.advance() || self.trial.is_none())
    }
}
