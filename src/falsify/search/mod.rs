//! The search: given inputs first, then samples and spaces side by side, until something is found or time is up.

mod allowance;
mod spaces;
mod tally;

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use self::allowance::Allowance;
use self::spaces::Spaces;
use self::tally::Tally;
use super::confirm::{Confirmed, Judgement, confirm};
use super::coverage::{Coverage, Suspect};
use super::domain::Membership;
use super::pair::{Compared, Pair, Witness};
use super::run::Session;
use super::sample::Sampler;
use super::shrink::shrink;
use super::{Context, Counterexample, Error, Finding, Outcome, lock};
use crate::engine::clingo::Failure;
use crate::problem::{Input, Problem};

/// One thread draws the first samples alone. Most counterexamples are among them, and then depend on the seed only.
const OPENING: u64 = 150;
const LONGEST_OPENING: Duration = Duration::from_millis(250);

/// The share of the time that goes to spaces.
const SPACES_SHARE: f64 = 0.35;

/// Their share where few samples have answer sets.
const HARD_SHARE: f64 = 0.7;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);
const PAUSE: Duration = Duration::from_millis(5);
const LONGEST_SHRINKING: Duration = Duration::from_secs(10);

/// Explaining takes at most this long, or as long as finding did.
const EXPLAINING: Duration = Duration::from_secs(1);

/// Syntax trees may be nested as deeply as the parser allows.
const STACK_SIZE: usize = 64 << 20;

pub fn falsify(problem: &Problem, context: &Context<'_>) -> Result<Outcome, Error> {
    let nothing = |coverage| Ok(Outcome { finding: Finding::Nothing, coverage });
    if problem.guide.has_no_finite_input() {
        return nothing(Coverage { no_finite_input: true, ..Coverage::default() });
    }
    let session = Session::new(&context.budget);
    let pair = match Pair::new(problem, &session) {
        Err(Error::OutOfTime) => return nothing(Coverage::default()),
        Err(error @ Error::Failed { .. }) => {
            return nothing(Coverage { warnings: vec![error.to_string()], ..Coverage::default() });
        }
        other => other?,
    };
    let search = Search {
        problem,
        context,
        pair: &pair,
        hunt: session.within(Duration::MAX),
        session,
        started: Instant::now(),
        tally: Mutex::new(Tally::new(&pair)),
        spaces: Mutex::new(Spaces::new(&pair, context.seed)),
        is_claimed: AtomicBool::new(false),
        result: Mutex::new(None),
    };
    search.run();
    let finding = lock(&search.result).take().unwrap_or(Ok(Finding::Nothing))?;
    let coverage = lock(&search.tally).summary(&pair);
    Ok(Outcome { finding, coverage })
}

struct Search<'a> {
    problem: &'a Problem,
    context: &'a Context<'a>,
    pair: &'a Pair,
    /// Lasts until the time is up.
    session: Session,
    /// Ends as soon as something is found.
    hunt: Session,
    started: Instant,
    tally: Mutex<Tally>,
    spaces: Mutex<Spaces<'a>>,
    is_claimed: AtomicBool,
    result: Mutex<Option<Result<Finding, Error>>>,
}

/// What one thread keeps to itself.
struct Lane<'a> {
    sampler: Sampler<'a>,
    allowance: Allowance,
    /// How many samples in a row had been seen before.
    repeats: u32,
}

impl<'a> Search<'a> {
    fn run(&self) {
        let mut first = self.lane(0);
        if self.pair.domain.guide.inputs.is_empty() && self.pair.domain.guide.placeholders.is_empty() {
            return self.compare_only_input();
        }
        self.replay(&mut first);
        let opened = Instant::now();
        for round in (1..=OPENING).take_while(|_| opened.elapsed() < LONGEST_OPENING && !self.hunt.budget.is_spent()) {
            self.sample(&mut first);
            if round % 30 == 0 && !self.pair.inputs.is_empty() {
                lock(&self.spaces).step(self, &first.sampler);
            }
            if first.repeats > 12 {
                break;
            }
        }
        std::thread::scope(|scope| {
            for index in (1..self.context.jobs).take_while(|_| !self.hunt.budget.is_spent()) {
                let thread = std::thread::Builder::new().stack_size(STACK_SIZE);
                // With fewer threads the search is only slower.
                let _ = thread.spawn_scoped(scope, move || self.work(index, self.lane(index)));
            }
            self.work(0, first);
        });
    }

    fn lane(&self, index: usize) -> Lane<'a> {
        let mut sampler = Sampler::new(self.pair, self.context.seed, index as u64);
        if index > 0 {
            sampler.skip_to(OPENING);
        }
        for (_, instance) in &self.problem.instances {
            let instance = sampler.complete(instance.clone(), &self.problem.defaults);
            sampler.add_instance(instance);
        }
        Lane { sampler, allowance: Allowance::for_samples(), repeats: 0 }
    }

    fn work(&self, index: usize, mut lane: Lane<'a>) {
        let mut reported = Instant::now();
        while !self.hunt.budget.is_spent() {
            let share = self.context.share.load(Ordering::Relaxed).clamp(1, self.context.jobs.max(1));
            if index >= share {
                std::thread::sleep(PAUSE);
                continue;
            }
            if reported.elapsed() >= PROGRESS_INTERVAL {
                let coverage = lock(&self.tally).coverage.clone();
                (self.context.progress)(&coverage);
                reported = Instant::now();
            }
            let portion = if lane.sampler.is_struggling() { HARD_SHARE } else { SPACES_SHARE };
            let due = self.started.elapsed().mul_f64(portion * share as f64);
            let is_dry = lane.repeats > 100;
            if let Some(candidate) = self.context.candidates.pop() {
                let input = lane.sampler.complete(candidate, &Default::default());
                self.try_given(&mut lane, &input, None, self.started.elapsed().max(Duration::from_secs(1)));
            } else if let Some(mut spaces) =
                self.spaces.try_lock().ok().filter(|it| index + 1 == share && it.is_due(due, is_dry))
            {
                spaces.step(self, &lane.sampler);
                lane.repeats /= 2;
            } else {
                self.sample(&mut lane);
                if is_dry {
                    std::thread::sleep(PAUSE / 10);
                }
            }
        }
    }

    fn replay(&self, lane: &mut Lane<'a>) {
        for (name, instance) in &self.problem.instances {
            let input = lane.sampler.complete(instance.clone(), &self.problem.defaults);
            let trouble = self.try_given(lane, &input, Some(name), self.hunt.budget.remaining() / 3);
            if let Some(trouble) = trouble.filter(|_| !self.hunt.budget.is_spent()) {
                lock(&self.tally).coverage.warnings.push(format!("the instance {name} was not compared: {trouble}"));
            }
        }
    }

    /// Returns why `input` was not compared.
    fn try_given(&self, lane: &mut Lane<'a>, input: &Input, origin: Option<&str>, time: Duration) -> Option<String> {
        let session = self.hunt.within(time);
        let compared = match self.pair.domain.membership(input, &session) {
            Ok(Membership::Out) => return Some("it is outside the domain of the guide".into()),
            Ok(membership) => self.compare(lane, input, &membership, origin, usize::MAX, &session),
            Err(failure) => Err(failure),
        };
        compared.inspect_err(|failure| self.skip(failure)).err().map(|failure| failure.to_string())
    }

    fn sample(&self, lane: &mut Lane<'a>) {
        let session = self.hunt.within(lane.allowance.time);
        let outcome = lane.sampler.sample(&session).and_then(|sample| {
            let Some((input, membership)) = sample else {
                lock(&self.tally).coverage.rejected += 1;
                lane.repeats += 1;
                return Ok(());
            };
            let started = Instant::now();
            let is_affordable = lane.allowance.admits(&input, started - self.started);
            if !is_affordable || !lock(&self.tally).is_new(&input, lane.allowance.generation) {
                lane.repeats += 1;
                return Ok(());
            }
            lane.repeats = 0;
            let compared = self.compare(
                lane,
                &input,
                &membership,
                None,
                lane.allowance.rules,
                &self.hunt.within(lane.allowance.time),
            );
            lane.allowance.record(&input, compared.as_ref().err(), started.elapsed());
            compared
        });
        outcome.unwrap_or_else(|failure| self.skip(&failure));
    }

    fn compare(
        &self,
        lane: &mut Lane<'a>,
        input: &Input,
        membership: &Membership,
        origin: Option<&str>,
        rule_limit: usize,
        session: &Session,
    ) -> Result<(), Failure> {
        let watched = lock(&self.tally).watched();
        match self.pair.compare(input, &watched, rule_limit, session)? {
            Compared::Different(witness) => self.pursue(witness, origin),
            Compared::Same(agreement) => {
                let mut tally = lock(&self.tally);
                let is_novel = tally.record(self.pair, input, &agreement, membership);
                lane.sampler.learn(input, agreement.satisfiable, is_novel);
                if is_novel {
                    lane.sampler.targets = tally.targets();
                }
            }
        }
        Ok(())
    }

    fn skip(&self, failure: &Failure) {
        match failure {
            Failure::Start(_) => self.conclude(|| Err(Error::Engine(failure.to_string()))),
            _ if self.hunt.budget.is_spent() => {}
            _ => lock(&self.tally).skip(failure.to_string()),
        }
    }

    /// Ends the search with what `finding` gives, unless another thread has ended it.
    fn conclude(&self, finding: impl FnOnce() -> Result<Finding, Error>) {
        if !self.is_claimed.swap(true, Ordering::Relaxed) {
            self.hunt.budget.cancel();
            let finding = finding();
            *lock(&self.result) = Some(finding);
        }
    }

    /// Ends the search if `witness` is confirmed.
    fn pursue(&self, witness: Witness, origin: Option<&str>) {
        match confirm(self.pair, &witness, &self.hunt) {
            Ok(Judgement::Confirmed(confirmed)) => self.conclude(|| Ok(self.present(confirmed, origin))),
            Ok(Judgement::Suspect(doubt)) => {
                lock(&self.tally).skip(doubt.clone());
                if lock(&self.tally).wants_suspect() {
                    self.pursue_suspect(witness, doubt, origin);
                }
            }
            Ok(Judgement::Refuted) => lock(&self.tally).skip("what looked like a difference was not confirmed".into()),
            Err(failure) => self.skip(&failure),
        }
    }

    /// A smaller input may be free of doubt.
    fn pursue_suspect(&self, witness: Witness, doubt: String, origin: Option<&str>) {
        let time = self.started.elapsed().max(PROGRESS_INTERVAL);
        let smaller = self.minimize(&witness, false, &self.hunt.within(time));
        let (input, doubt) = match confirm(self.pair, &smaller, &self.hunt) {
            Ok(Judgement::Confirmed(confirmed)) => return self.conclude(|| Ok(self.present(confirmed, origin))),
            Ok(Judgement::Suspect(doubt)) => (smaller.input, doubt),
            _ => (witness.input, doubt),
        };
        lock(&self.tally).coverage.suspect.get_or_insert(Suspect { input: self.pair.spell_out(&input).0, doubt });
    }

    fn present(&self, confirmed: Confirmed, origin: Option<&str>) -> Finding {
        let remaining = || self.session.budget.remaining();
        let mut best = confirmed;
        // Confirming each step is slower, and needed only where shrinking has led into doubt.
        for is_careful in [false, true] {
            let session = self.session.within(LONGEST_SHRINKING.min(remaining() / 2));
            let smaller = self.minimize(best.witness(), is_careful, &session);
            if smaller.input == best.witness().input {
                break;
            }
            if let Ok(Judgement::Confirmed(confirmed)) =
                confirm(self.pair, &smaller, &self.session.within(remaining() / 2))
            {
                best = confirmed;
                break;
            }
        }
        let session = self.session.within(EXPLAINING.max(self.started.elapsed()).min(remaining().mul_f64(0.8)));
        Finding::Different(Box::new(Counterexample::new(self.pair, &best, origin.map(Into::into), &session)))
    }

    fn minimize(&self, witness: &Witness, is_careful: bool, session: &Session) -> Witness {
        let (pair, mut best) = (self.pair, witness.clone());
        let step_time = (session.budget.remaining() / 8).max(Duration::from_millis(50));
        shrink(witness.input.clone(), &pair.columns, |input| {
            let step = session.within(step_time);
            let is_in = pair.domain.membership(input, &step).is_ok_and(|it| it != Membership::Out);
            match is_in.then(|| pair.compare(input, &[], usize::MAX, &step)) {
                Some(Ok(Compared::Different(found)))
                    if !is_careful || matches!(confirm(pair, &found, &step), Ok(Judgement::Confirmed(_))) =>
                {
                    best = found;
                    Some(true)
                }
                _ => (!session.budget.is_spent()).then_some(false),
            }
        });
        best
    }
}
