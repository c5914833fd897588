//! What a validated problem consists of.

use std::collections::{BTreeMap, BTreeSet};

use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::formula::{Formula, Sort};
use crate::syntax::program::Statement;
use crate::syntax::source::Span;
use crate::syntax::symbol::{Predicate, Symbol};
use crate::syntax::visit::Visit;
use crate::syntax::{Dialect, Name};

/// Two programs, or a program and a specification, and the guide under which they are compared.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) left: Subject,
    pub(crate) right: Subject,
    pub(crate) guide: UserGuide,
    pub(crate) helpers: Vec<Helper>,
    /// Inputs to try first, each with the name of its file. They may lie outside the domain.
    pub(crate) instances: Vec<(String, Input)>,
    pub(crate) direction: Direction,
    pub(crate) equivalence: Equivalence,
    /// The constants given with `-c`. They are replaced everywhere, and are no placeholders.
    pub(crate) fixed: BTreeMap<Name, Symbol>,
    /// The values that `#const` gives to placeholders.
    pub(crate) defaults: BTreeMap<Name, Symbol>,
    pub(crate) defined: Defined,
    /// That of the guide.
    pub(crate) dialect: Dialect,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) inferred: Option<String>,
}

/// The constants, other than placeholders, that `#const` or `-c` defines. clingo would replace them in an input.
#[derive(Clone, Debug, Default)]
pub struct Defined {
    /// Those that mean the same on both sides. Guides, helpers and instances may use them.
    pub values: BTreeMap<Name, Symbol>,
    pub unsettled: BTreeSet<Name>,
}

impl Defined {
    pub fn contains(&self, name: &str) -> bool {
        self.values.contains_key(name) || self.unsettled.contains(name)
    }
}

impl Problem {
    /// What looks like a mistake in the files, but has a meaning.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The text of the guide, if none was given and one was inferred.
    pub fn inferred_guide(&self) -> Option<&str> {
        self.inferred.as_deref()
    }

    pub(crate) fn subject(&self, side: Side) -> &Subject {
        match side {
            Side::Left => &self.left,
            Side::Right => &self.right,
        }
    }
}

/// One of the two things compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    /// The first.
    Left,
    /// The second.
    Right,
}

impl Side {
    pub(crate) const BOTH: [Self; 2] = [Self::Left, Self::Right];

    /// The opposite side.
    pub fn other(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }
}

impl std::fmt::Display for Side {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(if *self == Self::Left { "left" } else { "right" })
    }
}

/// Which inclusions between the two behaviours are claimed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// Both.
    #[default]
    Universal,
    /// Every behaviour of the left side is one of the right side.
    Forward,
    /// Every behaviour of the right side is one of the left side.
    Backward,
}

impl Direction {
    /// Whether it claims that every behaviour of `side` is one of the other side.
    pub(crate) fn covers(self, side: Side) -> bool {
        !matches!((self, side), (Self::Forward, Side::Right) | (Self::Backward, Side::Left))
    }
}

/// What it means for the two sides to agree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Equivalence {
    /// The same projected answer sets on every input in the guide's domain.
    #[default]
    External,
    /// The same answer sets whatever rules are added to both.
    Strong,
}

/// What stands on one side. At most one side is a specification.
#[derive(Clone, Debug)]
pub enum Subject {
    Program(Program),
    Specification(Specification),
}

impl Subject {
    pub fn name(&self) -> &str {
        match self {
            Self::Program(Program { name, .. }) | Self::Specification(Specification { name, .. }) => name,
        }
    }

    pub fn program(&self) -> Option<&Program> {
        match self {
            Self::Program(program) => Some(program),
            Self::Specification(_) => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Program {
    pub name: String,
    /// Rules, weak constraints, `#external` and `#edge` only. Included files are spliced in, and
    /// constants are replaced by their values, except for placeholders.
    pub statements: Vec<Statement>,
}

impl Program {
    pub fn predicates(&self) -> BTreeSet<Predicate> {
        self.statements.predicates()
    }

    /// The predicates that a rule can derive, or that `#external` declares.
    pub fn defined(&self) -> BTreeSet<Predicate> {
        self.statements.iter().flat_map(Statement::head_atoms).map(|atom| atom.predicate()).collect()
    }
}

/// Sentences over the input and output predicates. Its assumptions are among the guide's.
#[derive(Clone, Debug)]
pub struct Specification {
    pub name: String,
    pub specs: Vec<Sentence>,
}

/// A closed formula, as the user stated it.
#[derive(Clone, Debug)]
pub struct Sentence {
    pub formula: Formula,
    pub label: Option<Name>,
    pub direction: Direction,
    pub span: Span,
}

impl Sentence {
    /// Its file and line, and its name if it has one.
    pub fn place(&self) -> String {
        self.label.as_ref().map_or_else(|| self.span.to_string(), |label| format!("{} [{label}]", self.span))
    }
}

/// Definition 1 of the paper, with the domain given by assumptions.
#[derive(Clone, Debug, Default)]
pub struct UserGuide {
    pub placeholders: BTreeMap<Name, Sort>,
    pub inputs: BTreeSet<Predicate>,
    pub outputs: BTreeSet<Predicate>,
    /// Sentences over the placeholders and the input predicates.
    pub assumptions: Vec<Sentence>,
    /// Programs that each have an answer set with every input in the domain.
    pub assumption_programs: Vec<Program>,
}

impl UserGuide {
    pub fn is_public(&self, predicate: &Predicate) -> bool {
        self.inputs.contains(predicate) || self.outputs.contains(predicate)
    }
}

/// One statement of a helper file, with its free variables universally closed.
#[derive(Clone, Debug)]
pub struct Helper {
    pub role: HelperRole,
    pub sentence: Sentence,
    /// The private predicate that each name such as `composite_1` stands for. Any other
    /// predicate of the sentence is public, or introduced by this or an earlier definition.
    pub privates: BTreeMap<Predicate, (Side, Predicate)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HelperRole {
    Lemma,
    /// `forall ... N ... (N >= numeral -> F)` with an integer variable `N`.
    InductiveLemma,
    /// `forall X1 ... Xn (p(X1, ..., Xn) <-> F)` with distinct variables and a new `p` not in `F`.
    Definition,
    /// Taken on trust, and listed in the report.
    Axiom,
}

/// Values for the placeholders, and facts over the input predicates.
///
/// It prints as a clingo file, and parses from one: `"#const n=3. edge(1,2;2,3).".parse()`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub struct Input {
    pub(crate) constants: BTreeMap<Name, Symbol>,
    pub(crate) facts: BTreeSet<Symbol>,
}
