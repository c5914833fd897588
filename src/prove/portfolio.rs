//! Racing the provers on one goal, and remembering what each has been asked.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::encode::{Lowered, countermodel, smt, tptp};
use super::formula::Formula;
use super::sequent::{Form, Premises};
use super::theory::Theory;
use super::{Context, Status};
use crate::engine::budget::Budget;
use crate::engine::prover::{Answer, Installed, Prover};
use crate::problem::Input;
use crate::syntax::symbol::Symbol;

const LONGEST_HURRIED_ATTEMPT: Duration = Duration::from_millis(500);

const ALASCA: &[&str] = &["-alasca", "on", "-uwa", "alasca_main", "-to", "lpo"];

/// In the order in which they start. Vampire's `uwa=alasca_*` is unsound without `alasca=on`, as is `alascai`.
const STRATEGIES: &[(Prover, Form, &[&str])] = &[
    (Prover::Z3, Form::Inlined, &[]),
    (Prover::Z3, Form::Instantiated, &[]),
    (Prover::Vampire, Form::Inlined, ALASCA),
    (Prover::Z3, Form::Plain, &[]),
    (Prover::Vampire, Form::Plain, &[]),
    (Prover::Vampire, Form::Instantiated, ALASCA),
    (Prover::Cvc5, Form::Inlined, &["--full-saturate-quant"]),
];

/// One problem in both input languages.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Texts {
    pub smt: String,
    pub tptp: String,
}

#[derive(Clone)]
pub struct Decision {
    pub status: Status,
    pub time: Duration,
    /// The problem that was closed, or else the one with the most premises.
    pub texts: Arc<Texts>,
}

#[derive(Default)]
struct Memory {
    proof: Option<(Prover, Duration)>,
    satisfiable: bool,
    /// The longest that each strategy has had.
    tried: FxHashMap<usize, Duration>,
}

struct Variant {
    texts: Arc<Texts>,
    lowered: Lowered,
    /// Which choice of premises it has. Later ones are wider.
    choice: usize,
    forms: Vec<Form>,
}

struct Attempt<'a> {
    strategy: usize,
    prover: &'a Installed,
    text: String,
    variant: usize,
    choice: usize,
    /// Whether premises were dropped, so that a model is no countermodel.
    weakened: bool,
}

pub struct Portfolio<'a> {
    context: &'a Context<'a>,
    memory: FxHashMap<Arc<Texts>, Memory>,
    /// How long each attempt may take.
    pub effort: Duration,
    /// Whether a goal gets only the nearest premises, in one form, for a moment.
    pub hurried: bool,
    /// Whether more time could change an answer given since this was last cleared.
    pub wants_time: bool,
    /// The last complaint about a prover that did not work.
    pub fault: Option<String>,
}

impl<'a> Portfolio<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self {
            context,
            memory: FxHashMap::default(),
            effort: Duration::ZERO,
            hurried: false,
            wants_time: false,
            fault: None,
        }
    }

    pub fn decide(&mut self, theory: &Theory, goal: &Formula, suggest: bool) -> Decision {
        let started = Instant::now();
        let mut variants: Vec<Variant> = Vec::new();
        let choices = Premises::choices(theory, goal);
        // Most goals fall to the first form, so the others are not built before it has had a moment.
        let stages = [(0, Form::Inlined)].into_iter().chain(
            (0..choices.len()).flat_map(|choice| [Form::Inlined, Form::Plain, Form::Instantiated].map(|f| (choice, f))),
        );
        for (stage, (choice, form)) in stages.enumerate().filter(|(stage, _)| *stage != 1) {
            let Some(sequent) = choices[choice].sequent(form, &self.context.budget) else { continue };
            let lowered = Lowered::new(&sequent);
            let texts = Arc::new(Texts { smt: smt(&lowered), tptp: tptp(&lowered) });
            if sequent.is_refuted() {
                return Decision { status: Status::Trivial, time: started.elapsed(), texts };
            }
            match variants.iter_mut().find(|variant| variant.texts == texts) {
                Some(same) => same.forms.push(form),
                None => variants.push(Variant { texts, lowered, choice, forms: vec![form] }),
            }
            if self.hurried {
                self.race(&variants, 2, (self.effort / 5).min(LONGEST_HURRIED_ATTEMPT), suggest);
                let open =
                    || Decision { status: Status::Open, time: started.elapsed(), texts: variants[0].texts.clone() };
                return self.recall(&variants).unwrap_or_else(open);
            }
            if stage == 0 && choices.len() == 1 {
                self.race(&variants, 1, self.effort / 4, suggest);
            }
            if let Some(decision) = self.recall(&variants) {
                return decision;
            }
            if self.context.budget.is_spent() {
                break;
            }
        }
        self.race(&variants, usize::MAX, self.effort, suggest);
        self.recall(&variants).unwrap_or_else(|| {
            let widest = variants.iter().rev().max_by_key(|variant| variant.choice).unwrap_or(&variants[0]);
            let unsettled = |variant: &Variant| {
                self.memory.get(&variant.texts).is_some_and(|memory| memory.tried.values().any(|t| *t < Duration::MAX))
            };
            self.wants_time |= self.satisfiable_choices(&variants) <= widest.choice && variants.iter().any(unsettled);
            Decision { status: Status::Open, time: started.elapsed(), texts: widest.texts.clone() }
        })
    }

    fn recall(&self, variants: &[Variant]) -> Option<Decision> {
        variants.iter().find_map(|variant| {
            let (prover, time) = self.memory.get(&variant.texts)?.proof?;
            Some(Decision { status: Status::Proved(prover), time, texts: variant.texts.clone() })
        })
    }

    /// How many choices of premises are known to be too few.
    fn satisfiable_choices(&self, variants: &[Variant]) -> usize {
        let satisfiable = |variant: &&Variant| self.memory.get(&variant.texts).is_some_and(|memory| memory.satisfiable);
        variants.iter().filter(satisfiable).map(|variant| variant.choice + 1).max().unwrap_or(0)
    }

    fn attempts(&self, variants: &[Variant], time: Duration) -> Vec<Attempt<'a>> {
        let mut attempts = Vec::new();
        let too_few = self.satisfiable_choices(variants);
        for (strategy, (prover, form, options)) in STRATEGIES.iter().enumerate() {
            let Some(installed) = self.context.provers.iter().find(|installed| installed.prover == *prover) else {
                continue;
            };
            // Two forms may give one text.
            let strategy = STRATEGIES.iter().position(|(p, _, o)| (p, o) == (prover, options)).unwrap_or(strategy);
            for (index, variant) in variants.iter().enumerate().filter(|(_, variant)| variant.forms.contains(form)) {
                let tried = self.memory.get(&variant.texts).and_then(|memory| memory.tried.get(&strategy));
                let planned =
                    attempts.iter().any(|other: &Attempt<'_>| (other.strategy, other.variant) == (strategy, index));
                if variant.choice >= too_few && !planned && tried.is_none_or(|tried| *tried < time) {
                    let text = match prover {
                        Prover::Vampire => variant.texts.tptp.clone(),
                        _ => variant.texts.smt.clone() + &countermodel(&variant.lowered).0,
                    };
                    let (choice, weakened) = (variant.choice, *form == Form::Instantiated);
                    attempts.push(Attempt { strategy, prover: installed, text, variant: index, choice, weakened });
                }
            }
        }
        attempts
    }

    fn race(&mut self, variants: &[Variant], most: usize, time: Duration, suggest: bool) {
        let mut attempts = self.attempts(variants, time);
        attempts.truncate(most);
        let choices = variants.iter().map(|variant| variant.choice + 1).max().unwrap_or(0);
        let budgets: Vec<Budget> = (0..choices).map(|_| self.context.budget.slice(Duration::MAX)).collect();
        let (next, answers, closed) = (AtomicUsize::new(0), Mutex::new(Vec::new()), OnceLock::new());
        let work = || {
            while let Some(attempt) = attempts.get(next.fetch_add(1, Ordering::Relaxed)) {
                let (started, budget) = (Instant::now(), &budgets[attempt.choice]);
                let mut answer = attempt.prover.run(&attempt.text, STRATEGIES[attempt.strategy].2, &budget.slice(time));
                if matches!(answer, Answer::Satisfiable(_)) && attempt.weakened {
                    answer = Answer::GaveUp;
                }
                match answer {
                    Answer::Proved if closed.set(()).is_ok() => budgets.iter().for_each(Budget::cancel),
                    Answer::Satisfiable(_) => budgets[..=attempt.choice].iter().for_each(Budget::cancel),
                    Answer::OutOfTime if budget.is_spent() => continue,
                    _ => {}
                }
                if let Ok(mut answers) = answers.lock() {
                    answers.push((attempt, answer, started.elapsed()));
                }
            }
        };
        std::thread::scope(|scope| {
            for _ in 1..self.context.jobs.min(attempts.len()) {
                // Without the thread, the others take its attempts.
                let _ = std::thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        });
        for (attempt, answer, taken) in answers.into_inner().unwrap_or_default() {
            let variant = &variants[attempt.variant];
            let memory = self.memory.entry(variant.texts.clone()).or_default();
            memory.tried.insert(attempt.strategy, if answer == Answer::OutOfTime { time } else { Duration::MAX });
            match answer {
                Answer::Proved => memory.proof = memory.proof.or(Some((attempt.prover.prover, taken))),
                Answer::Satisfiable(reply) => {
                    memory.satisfiable = true;
                    let values = countermodel(&variant.lowered).1(&reply);
                    if suggest && !values.is_empty() {
                        let constants = values.into_iter().map(|(name, value)| (name, Symbol::Number(value))).collect();
                        (self.context.suggest)(Input { constants, facts: Default::default() });
                    }
                }
                Answer::Failed(complaint) => self.fault = Some(complaint),
                Answer::GaveUp | Answer::OutOfTime => {}
            }
        }
    }
}
