//! How long work may go on, and how much memory clingo may take for it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::process::DEFAULT_MEMORY;

/// A deadline that can also be called off. Clones share their fate.
#[derive(Clone, Debug)]
pub struct Budget {
    deadline: Instant,
    /// The flags of all enclosing budgets, then this one's own.
    cancelled: Vec<Arc<AtomicBool>>,
    memory: u64,
}

impl Budget {
    pub fn new(limit: Duration) -> Self {
        const A_YEAR: Duration = Duration::from_secs(365 * 24 * 3600);
        Self { deadline: Instant::now() + limit.min(A_YEAR), cancelled: vec![Arc::default()], memory: DEFAULT_MEMORY }
    }

    /// The same budget, with `memory` bytes of address space for each clingo worker. Slices inherit that.
    pub fn with_memory(&self, memory: u64) -> Self {
        Self { memory, ..self.clone() }
    }

    pub fn memory(&self) -> u64 {
        self.memory
    }

    /// A budget that ends after `limit` or with this one, and can be cancelled on its own.
    pub fn slice(&self, limit: Duration) -> Self {
        let mut cancelled = self.cancelled.clone();
        cancelled.push(Arc::default());
        Self { deadline: Instant::now() + limit.min(self.remaining()), cancelled, memory: self.memory }
    }

    pub fn cancel(&self) {
        if let Some(own) = self.cancelled.last() {
            own.store(true, Ordering::Relaxed);
        }
    }

    pub fn remaining(&self) -> Duration {
        if self.cancelled.iter().any(|flag| flag.load(Ordering::Relaxed)) {
            return Duration::ZERO;
        }
        self.deadline.saturating_duration_since(Instant::now())
    }

    pub fn is_spent(&self) -> bool {
        self.remaining().is_zero()
    }
}
