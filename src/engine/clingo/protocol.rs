//! What a worker can be asked. Programs are clingo text without `#show`.

use std::collections::BTreeSet;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::syntax::symbol::{Predicate, Symbol};

pub type Atoms = BTreeSet<Symbol>;

/// Does one program have a projected optimal answer set that the other lacks?
#[derive(Debug, Serialize, Deserialize)]
pub struct Compare {
    pub programs: [String; 2],
    pub outputs: Vec<Predicate>,
    /// Whether the answer sets of each program must be the other's too.
    pub directions: [bool; 2],
    /// A predicate that both programs choose freely. Each choice is an input of its own.
    pub free: Option<Predicate>,
    /// Programs that choose `free` too. An input counts only if each has an answer set with it.
    pub domain: Vec<String>,
    /// A predicate whose ground atoms are reported.
    pub probe: Option<Predicate>,
    pub rule_limit: usize,
    /// When to give up, so as not to be killed.
    pub milliseconds: u64,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Comparison {
    /// `atoms` are the true atoms of the outputs and of the free predicate.
    Different {
        in_left: bool,
        atoms: Atoms,
    },
    Same {
        satisfiable: bool,
        probes: Vec<Symbol>,
    },
}

/// Is this set of atoms the projection of an optimal answer set? Asked of a plain clingo, with no translation.
#[derive(Debug, Serialize, Deserialize)]
pub struct Admit {
    pub program: String,
    pub outputs: Vec<Predicate>,
    pub atoms: Atoms,
}

#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Admission {
    Yes,
    No,
    NotOptimal { cost: Vec<i64>, optimum: Vec<i64> },
}

/// Up to `limit` projected optimal answer sets, and whether they are all.
#[derive(Debug, Serialize, Deserialize)]
pub struct Enumerate {
    pub program: String,
    pub outputs: Vec<Predicate>,
    pub limit: usize,
}

/// An optimal answer set that is close to `target` on the predicates `measured`, with all its atoms.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Approach {
    pub program: String,
    /// Programs that must have an answer set which agrees on `measured`.
    pub companions: Vec<String>,
    pub measured: Vec<Predicate>,
    pub target: Atoms,
    /// How many conflicts to spend on getting closer than the first answer set.
    pub effort: u32,
    /// Decides which atoms give way first.
    pub seed: u64,
}

/// A minimal set of `switch` atoms that rules out the projection `atoms`. `None` if it is ruled out without them,
/// and empty if it is not ruled out at all.
#[derive(Debug, Serialize, Deserialize)]
pub struct Core {
    pub projection: Admit,
    /// The program chooses these freely, and they only switch constraints on.
    pub switch: Predicate,
}

/// The atoms of some predicates that the grounder cannot rule out.
#[derive(Debug, Serialize, Deserialize)]
pub struct Possible {
    pub program: String,
    pub predicates: Vec<Predicate>,
}

pub trait Question: Into<Request> {
    type Answer: Serialize + DeserializeOwned;
}

macro_rules! questions {
    ($($name:ident -> $answer:ty),*) => {
        #[derive(Serialize, Deserialize)]
        pub enum Request { $($name($name)),* }
        $(
            impl Question for $name { type Answer = $answer; }
            impl From<$name> for Request {
                fn from(question: $name) -> Self { Self::$name(question) }
            }
        )*
    };
}

questions!(
    Compare -> Comparison,
    Admit -> Admission,
    Enumerate -> (Vec<Atoms>, bool),
    Approach -> Option<Atoms>,
    Core -> Option<Atoms>,
    Possible -> Atoms
);
