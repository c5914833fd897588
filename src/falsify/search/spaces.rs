//! The solver's part of the search: the whole domain if it is finite, else ever larger universes, and in between
//! the surroundings of random drafts.

use std::time::{Duration, Instant};

use super::Search;
use crate::engine::clingo::{Atoms, Failure};
use crate::falsify::bounded::Level;
use crate::falsify::coverage::Exhaustion;
use crate::falsify::domain::Membership;
use crate::falsify::pair::{Compared, Contender, Pair};
use crate::falsify::run::Session;
use crate::falsify::sample::Sampler;
use crate::falsify::space::Space;
use crate::falsify::{Finding, lock};
use crate::problem::{Input, Side};

const RULE_LIMIT: usize = 40_000;
const LONGEST_DRAFT: Duration = Duration::from_secs(1);
const FIRST_PATIENCE: Duration = Duration::from_millis(50);
const BREADTHS: [usize; 3] = [4, 12, 40];
const LARGEST_SIZE: usize = 40;

/// The sampler's stream for drafts, which no thread has.
const LANE: u64 = u64::MAX;

pub struct Spaces<'a> {
    sampler: Sampler<'a>,
    /// The level that is being searched, unless the next is too large.
    level: Option<Level>,
    size: usize,
    is_whole: bool,
    /// How many of the level's settings are done.
    done: usize,
    /// Whether all of those were covered without approximation.
    is_exact: bool,
    /// The time for one setting, which doubles when it runs out.
    patience: Duration,
    on_levels: Duration,
    /// The time that went to each of the breadths, which get equal shares.
    on_drafts: [Duration; BREADTHS.len()],
}

impl<'a> Spaces<'a> {
    pub fn new(pair: &'a Pair, seed: u64) -> Self {
        let mut sampler = Sampler::new(pair, seed, LANE);
        sampler.skip_to(super::OPENING / 3);
        let level = Level::whole(pair);
        let (is_whole, patience, none) = (level.is_some(), FIRST_PATIENCE, Duration::ZERO);
        let level = level.or_else(|| Level::of_size(pair, 1).filter(|_| !pair.inputs.is_empty()));
        Self {
            sampler,
            level,
            size: 1,
            is_whole,
            done: 0,
            is_exact: true,
            patience,
            on_levels: none,
            on_drafts: Default::default(),
        }
    }

    /// Whether to take a step, given the time that spaces may have had and whether samples have run out.
    pub fn is_due(&self, due: Duration, is_dry: bool) -> bool {
        let has_work = self.level.is_some() || self.sampler.has_facts();
        has_work && (is_dry || self.on_levels + self.on_drafts.iter().sum() <= due)
    }

    pub fn step(&mut self, search: &Search<'_>, leader: &Sampler<'a>) {
        let started = Instant::now();
        if self.level.is_some() && (self.is_whole || self.on_levels * 2 <= FIRST_PATIENCE + self.on_drafts.iter().sum())
        {
            self.advance(search);
            self.on_levels += started.elapsed();
        } else {
            self.sampler.follow(leader);
            let turn = (0..BREADTHS.len()).min_by_key(|&at| self.on_drafts[at]).unwrap_or(0);
            let (space, session) = (
                self.sampler.space(BREADTHS[turn]),
                search.hunt.within(search.started.elapsed().div_f64(4.0).clamp(FIRST_PATIENCE, LONGEST_DRAFT)),
            );
            if let Ok(Compared::Different(witness)) = search.pair.cover(&space, RULE_LIMIT, &session) {
                search.pursue(witness, None);
            }
            self.on_drafts[turn] += started.elapsed();
        }
    }

    fn advance(&mut self, search: &Search<'_>) {
        let (pair, session) = (search.pair, search.hunt.within(self.patience));
        let Some(level) = &self.level else { return };
        if let Some(setting) = level.settings.get(self.done) {
            let space = level.space(setting);
            match pair.cover(&space, if self.is_whole { usize::MAX } else { RULE_LIMIT }, &session) {
                Ok(Compared::Same(agreement)) => {
                    self.is_exact &= agreement.is_exact && pair.doubt(&space, &search.hunt) == Ok(None);
                }
                Ok(Compared::Different(witness)) => {
                    search.pursue(witness, None);
                    self.is_exact = false;
                }
                Err(Failure::OutOfTime) => return self.patience *= 2,
                Err(_) => return self.level = None,
            }
            self.done += 1;
        }
        if self.done < level.settings.len() {
            return;
        }
        if self.is_exact && !level.settings.is_empty() {
            lock(&search.tally).coverage.exhaustive = Some(level.universe.clone());
        }
        if self.is_whole && self.is_exact && !pair.domain.constraints.computes {
            search.conclude_whole(level, &search.hunt);
        }
        self.size += 1;
        self.level = Level::of_size(pair, self.size).filter(|_| !self.is_whole && self.size <= LARGEST_SIZE);
        (self.done, self.is_exact) = (0, true);
    }
}

impl Search<'_> {
    /// The sides agree on `level`, which holds the whole domain. That counts only if the domain is not empty.
    fn conclude_whole(&self, level: &Level, session: &Session) {
        let domain = &self.pair.domain;
        let mut is_empty = true;
        for setting in &level.settings {
            let found = domain.approach(&level.space(setting), &Atoms::new(), None, 0, session);
            is_empty &= found == Ok(None);
            if found
                .is_ok_and(|found| found.is_some_and(|input| domain.membership(&input, session) == Ok(Membership::In)))
            {
                let settings = (!domain.guide.placeholders.is_empty()).then_some(level.settings.len());
                let exhaustion =
                    Exhaustion { facts: level.universe.facts, settings, is_strong: self.pair.contexts.is_some() };
                return self.conclude(|| Ok(Finding::Exhausted(exhaustion)));
            }
        }
        if is_empty {
            self.conclude(|| Ok(Finding::EmptyDomain));
        }
    }

    /// With no placeholder and no input predicate, one comparison gets all the time.
    pub(super) fn compare_only_input(&self) {
        let (pair, input) = (self.pair, Input::default());
        let attempt = || {
            let membership = pair.domain.membership(&input, &self.hunt)?;
            if membership == Membership::Out {
                return Ok(Some(Finding::EmptyDomain));
            }
            let agreement = match pair.compare(&input, &[], usize::MAX, &self.hunt)? {
                Compared::Same(agreement) => agreement,
                Compared::Different(witness) => {
                    self.pursue(witness, None);
                    return Ok(None);
                }
            };
            if let Some(doubt) = pair.doubt(&Space::default(), &self.hunt)? {
                lock(&self.tally).skip(doubt);
                return Ok(None);
            }
            lock(&self.tally).record(pair, &input, &agreement, &membership);
            let guessers = Side::BOTH.into_iter().map(|side| pair.side(side)).filter_map(Contender::guesser);
            let is_exact = membership == Membership::In && guessers.into_iter().all(|it| it.is_exact(&pair.outputs));
            Ok(is_exact.then_some(Finding::Exhausted(Exhaustion { facts: 0, settings: None, is_strong: false })))
        };
        match attempt() {
            Ok(finding) => finding.into_iter().for_each(|finding| self.conclude(|| Ok(finding))),
            Err(failure) => self.skip(&failure),
        }
    }
}
