//! How much one comparison may cost. It starts small, and grows only if most comparisons need more.

use std::time::Duration;

use crate::engine::clingo::Failure;
use crate::falsify::terms;
use crate::problem::Input;

pub struct Allowance {
    pub time: Duration,
    pub rules: usize,
    /// How often it has grown.
    pub generation: u32,
    /// Rises with each failure and falls with each success.
    pressure: u32,
    /// Inputs with larger integers than this have been too costly.
    ceiling: u64,
    /// The time that went into failures.
    wasted: Duration,
}

impl Allowance {
    pub fn for_samples() -> Self {
        Self {
            time: Duration::from_millis(250),
            rules: 40_000,
            generation: 0,
            pressure: 0,
            ceiling: u64::MAX,
            wasted: Duration::ZERO,
        }
    }

    /// Whether to try `input`, after a search of `elapsed`. What will probably fail gets a small share of the time.
    pub fn admits(&self, input: &Input, elapsed: Duration) -> bool {
        magnitude(input) <= self.ceiling || self.wasted < elapsed / 8
    }

    pub fn record(&mut self, input: &Input, failure: Option<&Failure>, time: Duration) {
        const BEARABLE: u32 = 6;
        const MODEST: u64 = 8;
        if failure.is_some() {
            self.ceiling = self.ceiling.min(magnitude(input) / 4 * 3).max(MODEST);
            self.wasted += time;
        } else if magnitude(input) > self.ceiling {
            self.ceiling += self.ceiling / 4;
        }
        self.pressure = if failure.is_some() { self.pressure + 1 } else { self.pressure.saturating_sub(1) };
        match failure {
            _ if self.pressure < BEARABLE => return,
            Some(Failure::TooLarge) => self.rules = self.rules.saturating_mul(4),
            Some(Failure::OutOfTime) => self.time = self.time.saturating_mul(3),
            _ => return,
        }
        (self.generation, self.pressure) = (self.generation + 1, 0);
    }
}

fn magnitude(input: &Input) -> u64 {
    let terms = input.constants.values().chain(&input.facts).flat_map(terms::subterms);
    terms.filter_map(terms::as_number).map(i64::unsigned_abs).max().unwrap_or(0)
}
