//! Counting what the search has seen, in constant memory.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::falsify::coverage::Coverage;
use crate::falsify::domain::Membership;
use crate::falsify::pair::{Agreement, Pair};
use crate::falsify::run::{joined, scopes};
use crate::problem::Input;

/// How many hashes of inputs are remembered.
const MEMORY: usize = 1 << 17;

/// A statement is watched until it has fired this often.
const ENOUGH: u32 = 6;

/// Watching costs a copy of the statement's body, so only so many are watched at once.
const MOST_WATCHED: usize = 24;

const MOST_NAMED: usize = 5;

pub struct Tally {
    pub coverage: Coverage,
    seen: Vec<u64>,
    /// How often each statement in which the sides differ has fired.
    firings: BTreeMap<usize, u32>,
    turn: usize,
    first_skip: Option<String>,
    suspects: u64,
    has_facts: bool,
}

impl Tally {
    pub fn new(pair: &Pair) -> Self {
        let differing =
            pair.statements.iter().enumerate().filter(|(_, it)| it.differs && !it.statement.body().is_empty());
        let firings = differing.map(|(number, _)| (number, 0)).collect();
        Self {
            coverage: Coverage::default(),
            seen: vec![0; MEMORY],
            firings,
            turn: 0,
            first_skip: None,
            suspects: 0,
            has_facts: false,
        }
    }

    /// An input is new again in each `generation` of limits.
    pub fn is_new(&mut self, input: &Input, generation: u32) -> bool {
        let hash = FxBuildHasher.hash_one((input, generation)) | 1;
        std::mem::replace(&mut self.seen[(hash >> 8) as usize % MEMORY], hash) != hash
    }

    /// The statements whose firing is still news.
    pub fn watched(&mut self) -> Vec<usize> {
        let rare: Vec<_> =
            self.firings.iter().filter(|(_, count)| **count < ENOUGH).map(|(number, _)| *number).collect();
        self.turn += 1;
        rare.chunks(MOST_WATCHED).nth(self.turn % rare.len().div_ceil(MOST_WATCHED).max(1)).unwrap_or_default().to_vec()
    }

    /// The statements to aim at, those that rarely fire several times over.
    pub fn targets(&self) -> Vec<usize> {
        self.firings.iter().flat_map(|(&number, &count)| vec![number; if count < ENOUGH { 4 } else { 1 }]).collect()
    }

    /// Returns whether a watched statement fired.
    pub fn record(&mut self, pair: &Pair, input: &Input, agreement: &Agreement, membership: &Membership) -> bool {
        match membership {
            Membership::Undecided(doubt) => self.skip(doubt.clone()),
            _ if !agreement.is_exact => self.skip("an unsafe variable had to be cut off at a bound".into()),
            _ => {
                self.coverage.compared += 1;
                self.coverage.with_answer_sets += u64::from(agreement.satisfiable);
                self.has_facts |= agreement.satisfiable && !input.facts.is_empty();
            }
        }
        // Without an answer set, only a constraint has had an effect.
        let counts =
            |number: &&usize| agreement.satisfiable || scopes::heads(&pair.statements[**number].statement).is_empty();
        let fired: Vec<_> = agreement.fired.iter().filter(counts).collect();
        fired.iter().for_each(|&&number| *self.firings.entry(number).or_default() += 1);
        !fired.is_empty()
    }

    pub fn skip(&mut self, cause: String) {
        self.coverage.skipped += 1;
        self.first_skip.get_or_insert(cause);
    }

    /// Whether to spend time on another suspect. The answer is yes ever more rarely.
    pub fn wants_suspect(&mut self) -> bool {
        self.suspects += 1;
        self.suspects.is_power_of_two() && self.suspects.trailing_zeros().is_multiple_of(2)
    }

    pub fn summary(&self, pair: &Pair) -> Coverage {
        let mut coverage = self.coverage.clone();
        let Coverage { compared, with_answer_sets, rejected, skipped, .. } = coverage;
        let mut warn = |warning| coverage.warnings.push(warning);
        if compared == 0 && skipped == 0 && rejected > 0 {
            warn("no input was found that satisfies the assumptions".into());
        } else if compared > 0 && with_answer_sets == 0 {
            warn("neither side had an answer set on any input that was compared".into());
        } else if compared > 1 && !self.has_facts && !pair.inputs.is_empty() {
            warn("neither side had an answer set on any input with facts".into());
        }
        let silent: Vec<_> =
            self.firings.iter().filter(|(_, count)| **count == 0 && compared > 0 && self.turn > 0).collect();
        if !silent.is_empty() {
            let places = silent.iter().take(MOST_NAMED).map(|(number, _)| &pair.statements[**number].statement.span);
            let more =
                silent.len().checked_sub(MOST_NAMED).filter(|more| *more > 0).map(|more| format!(" and {more} more"));
            warn(format!(
                "the sides differ in rules that no sample fired: {}{}",
                joined(places, ", "),
                more.unwrap_or_default()
            ));
        }
        if let Some(cause) = self.first_skip.as_ref().filter(|_| skipped * 10 > compared) {
            warn(format!("many inputs were skipped, the first because {cause}"));
        }
        coverage
    }
}
