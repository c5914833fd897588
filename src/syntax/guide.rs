//! The statements of a guide, a specification or a helper file. The three share one grammar.

use std::collections::{BTreeMap, BTreeSet};

use super::formula::Sort;
use super::source::Span;
use super::symbol::{Predicate, Symbol};
use super::{Dialect, Name};

#[derive(Debug, Default)]
pub struct GuideFile {
    pub declarations: Vec<(Declaration, Span)>,
    pub sentences: Vec<Annotated>,
    pub marks: Marks,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Declaration {
    Placeholder(Name, Sort),
    Input(Predicate),
    Output(Predicate),
    /// `output: #show.`
    Shown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Assumption,
    Spec,
    Lemma,
    InductiveLemma,
    Definition,
    Axiom,
}

/// The annotation `(forward)` or `(backward)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Forward,
    Backward,
}

/// A well-formed statement whose formula can be read once its [`Scope`] is known.
#[derive(Debug)]
pub struct Annotated {
    pub role: Role,
    pub way: Option<Way>,
    pub label: Option<Name>,
    /// Each atom's predicate, in order.
    pub atoms: Vec<(Predicate, Span)>,
    pub span: Span,
    /// The text of the span, with spaces for comments.
    pub(super) code: String,
}

/// The first sign of each kind that a file gives of its dialect.
#[derive(Debug, Default)]
pub struct Marks {
    pub paper: Option<Span>,
    pub anthem2: Option<Span>,
    /// A list of declarations, or a `#` comment. These are the paper's, but say little about variables.
    pub paper_layout: bool,
    /// A variable whose sort depends on the dialect.
    pub ambiguous: Option<Span>,
}

/// What the names in a formula mean.
pub struct Scope<'a> {
    pub dialect: Dialect,
    pub placeholders: &'a BTreeMap<Name, Sort>,
    /// The constants that have one value everywhere.
    pub constants: &'a BTreeMap<Name, Symbol>,
    /// The constants that the programs define, but not as one and the same value.
    pub unsettled: &'a BTreeSet<Name>,
}
