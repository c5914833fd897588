//! How much one comparison may cost. It starts small, and grows only if most comparisons need more.

use std::time::Duration;

use crate::engine::clingo::Failure;

pub struct Allowance {
    pub time: Duration,
    pub rules: usize,
    /// How often it has grown.
    pub generation: u32,
    /// Rises with each failure and falls with each success.
    pressure: u32,
}

impl Allowance {
    pub fn for_samples() -> Self {
        Self { time: Duration::from_millis(250), rules: 40_000, generation: 0, pressure: 0 }
    }

    pub fn record(&mut self, failure: Option<&Failure>) {
        const BEARABLE: u32 = 4;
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
