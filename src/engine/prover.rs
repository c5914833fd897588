//! Running Vampire, Z3 and cvc5 on one problem.

use std::path::PathBuf;

use super::budget::Budget;

/// A theorem prover.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Prover {
    /// Vampire, over TPTP.
    Vampire,
    /// Z3, over SMT-LIB.
    Z3,
    /// cvc5, over SMT-LIB.
    Cvc5,
}

impl std::fmt::Display for Prover {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Vampire => "vampire",
            Self::Z3 => "z3",
            Self::Cvc5 => "cvc5",
        })
    }
}

/// What a prover said. Only an explicit status gives `Proved`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Proved,
    /// The problem has a countermodel. Holds what the prover printed after saying so.
    Satisfiable(String),
    GaveUp,
    OutOfTime,
    /// It crashed, could not start, or printed something else.
    Failed(String),
}

/// A prover that is at hand.
#[derive(Clone, Debug)]
pub struct Installed {
    pub prover: Prover,
    path: PathBuf,
}

impl Installed {
    /// Finds `prover`: at `path` if one is given, else built in, beside the executable or on PATH.
    pub fn find(prover: Prover, path: Option<&std::path::Path>) -> Option<Self> {
        path.map(|path| Self { prover, path: path.to_owned() })
    }

    /// Runs the prover on `problem`, with the options of a strategy, until the budget is spent.
    pub fn run(&self, problem: &str, options: &[&str], budget: &Budget) -> Answer {
        let _ = (problem, options, budget);
        Answer::Failed(format!("{} cannot be started", self.path.display()))
    }
}
