//! Runs the falsifier and the prover side by side until one of them is decisive.
//!
//! Each half has a thread of its own that is never joined. The race therefore keeps its deadline, and
//! survives a panic, whatever a half does.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use super::checker::{CheckError, Checker, Mode};
use super::verdict::{Attempt, Findings, Report};
use crate::engine::budget::Budget;
use crate::engine::prover::Installed;
use crate::falsify::{self, Candidates, Coverage, Finding};
use crate::problem::Problem;
use crate::prove::{self, ObligationRecord};

/// For threads that walk syntax trees, which may be nested as deeply as the parser allows.
pub const STACK_SIZE: usize = 64 << 20;

/// Most counterexamples are found within this time, and then no prover is ever started.
const HEAD_START: Duration = Duration::from_millis(30);

/// How long a half that was told to stop is given to end its engines and report.
const GRACE: Duration = Duration::from_millis(400);

/// How often the race looks whether its budget was cancelled.
const POLL: Duration = Duration::from_millis(50);

/// The most time that goes to testing lemmas that were not proved.
const LEMMA_TESTING: Duration = Duration::from_secs(1);

/// Progress of a check.
#[derive(Clone, Copy)]
pub enum Event<'a> {
    Search(&'a Coverage),
    /// An obligation was started or closed.
    Obligation(&'a ObligationRecord),
}

enum Message {
    Search(Coverage),
    Obligation(ObligationRecord),
    Searched(Result<falsify::Outcome, falsify::Error>),
    Attempted(Attempt),
    Panicked(&'static str),
}

struct Race<'a> {
    checker: &'a Checker,
    problem: Arc<Problem>,
    budget: Budget,
    candidates: Arc<Candidates>,
    /// How many cores the falsifier may use just now.
    share: Arc<AtomicUsize>,
    watch: &'a (dyn Fn(Event<'_>) + Sync),
    sender: Sender<Message>,
    receiver: Receiver<Message>,
    running: usize,
    findings: Findings,
}

pub fn run(
    checker: &Checker,
    problem: &Problem,
    mode: Mode,
    budget: &Budget,
    watch: &(dyn Fn(Event<'_>) + Sync),
) -> Result<Report, CheckError> {
    let start = Instant::now();
    let provers = if mode == Mode::Falsify { Vec::new() } else { checker.find_provers()? };
    let (sender, receiver) = mpsc::channel();
    let mut race = Race {
        checker,
        problem: Arc::new(problem.clone()),
        budget: budget.slice(Duration::MAX).with_memory(checker.memory_limit),
        candidates: Arc::default(),
        share: Arc::new(checker.jobs.into()),
        watch,
        sender,
        receiver,
        running: 0,
        findings: Findings::new(mode, checker, &provers),
    };
    let started = race.start(mode, provers);
    if started.is_ok() {
        race.listen(&race.budget.clone(), Race::is_decided);
    }
    race.budget.cancel();
    race.listen(&Budget::new(GRACE), |_| false);
    started?;
    race.findings.into_report(race.problem, start.elapsed())
}

impl Race<'_> {
    fn start(&mut self, mode: Mode, provers: Vec<Installed>) -> Result<(), CheckError> {
        if mode != Mode::Prove {
            self.start_falsifier()?;
        }
        if mode == Mode::Check {
            self.listen(&self.budget.slice(HEAD_START), Self::is_decided);
        }
        if mode != Mode::Falsify && !self.is_decided() {
            self.start_prover(provers)?;
        }
        Ok(())
    }

    fn start_falsifier(&mut self) -> Result<(), CheckError> {
        let (problem, budget, candidates) = (self.problem.clone(), self.budget.clone(), self.candidates.clone());
        let Checker { seed, jobs, .. } = *self.checker;
        let share = self.share.clone();
        self.spawn("falsifier", move |send| {
            let progress = &|coverage: &Coverage| send(Message::Search(coverage.clone()));
            let context = falsify::Context { budget, seed, jobs, progress, candidates: &candidates, share: &share };
            Message::Searched(falsify::falsify(&problem, &context))
        })
    }

    fn start_prover(&mut self, provers: Vec<Installed>) -> Result<(), CheckError> {
        let (problem, budget, candidates) = (self.problem.clone(), self.budget.clone(), self.candidates.clone());
        let Checker { seed, jobs, .. } = self.checker.clone();
        self.share.store(jobs.div_ceil(2), Ordering::Relaxed);
        self.spawn("prover", move |send| {
            let remaining = budget.remaining();
            let reserve = if problem.helpers.is_empty() { Duration::ZERO } else { LEMMA_TESTING.min(remaining / 8) };
            let context = prove::Context {
                provers: &provers,
                jobs,
                budget: budget.slice(remaining - reserve),
                progress: &|record| send(Message::Obligation(record.clone())),
                suggest: &|input| candidates.push(input),
            };
            let outcome = prove::prove(&problem, &context);
            let false_lemmas = match &outcome {
                prove::Outcome::Stuck { account, .. } if !account.unproved_lemmas.is_empty() => {
                    falsify::test_lemmas(&problem, &account.unproved_lemmas, seed, &budget.slice(LEMMA_TESTING))
                }
                _ => Vec::new(),
            };
            Message::Attempted(Attempt { outcome, false_lemmas })
        })
    }

    fn spawn(
        &mut self,
        half: &'static str,
        work: impl FnOnce(&(dyn Fn(Message) + Sync)) -> Message + Send + 'static,
    ) -> Result<(), CheckError> {
        let sender = self.sender.clone();
        let body = move || {
            // Sending fails once the race is over, and then nobody needs the message.
            let send = |message| drop(sender.send(message));
            send(catch_unwind(AssertUnwindSafe(|| work(&send))).unwrap_or(Message::Panicked(half)));
        };
        let thread = std::thread::Builder::new().name(half.into()).stack_size(STACK_SIZE);
        thread.spawn(body).map_err(|error| CheckError::Engine(format!("the {half} cannot start: {error}")))?;
        self.running += 1;
        Ok(())
    }

    /// Takes messages until no half runs, `budget` is spent or `done` holds.
    fn listen(&mut self, budget: &Budget, done: fn(&Self) -> bool) {
        while self.running > 0 && !budget.is_spent() && !done(self) {
            let Ok(message) = self.receiver.recv_timeout(budget.remaining().min(POLL)) else { continue };
            self.running -= usize::from(!matches!(message, Message::Search(_) | Message::Obligation(_)));
            match message {
                Message::Search(coverage) => (self.watch)(Event::Search(self.findings.coverage.insert(coverage))),
                Message::Obligation(record) => (self.watch)(Event::Obligation(&record)),
                Message::Searched(Ok(outcome)) => {
                    self.findings.coverage = Some(outcome.coverage);
                    self.findings.search = Some(Ok(outcome.finding));
                }
                Message::Searched(Err(error)) => self.findings.search = Some(Err(error)),
                Message::Attempted(attempt) => {
                    self.share.store(self.checker.jobs, Ordering::Relaxed);
                    self.findings.attempt = Some(attempt);
                }
                Message::Panicked(half) => self.findings.panicked.push(half),
            }
        }
    }

    fn is_decided(&self) -> bool {
        let Findings { search, attempt, .. } = &self.findings;
        !matches!(search, None | Some(Ok(Finding::Nothing)))
            || attempt.as_ref().is_some_and(|attempt| !matches!(attempt.outcome, prove::Outcome::Stuck { .. }))
    }
}
