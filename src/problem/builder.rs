//! What a problem is to be made of.

use std::path::{Path, PathBuf};

use super::document::{Document, IncludePolicy};
use super::error::LoadError;
use super::model::{Direction, Equivalence, Problem};
use crate::syntax::Dialect;

/// The documents and settings of a [`Problem`]. Nothing is read until [`build`](Self::build).
#[derive(Clone, Debug)]
#[must_use]
pub struct ProblemBuilder {
    pub(super) sides: [Document; 2],
    pub(super) guide: Option<Document>,
    pub(super) common: Vec<Document>,
    pub(super) helpers: Vec<Document>,
    pub(super) assumptions: Vec<Document>,
    pub(super) instances: Vec<Document>,
    pub(super) instance_paths: Vec<PathBuf>,
    pub(super) constants: Vec<(String, String)>,
    pub(super) dialect: Option<Dialect>,
    pub(super) direction: Direction,
    pub(super) equivalence: Equivalence,
    pub(super) includes: IncludePolicy,
}

impl Problem {
    /// Starts a problem that compares two programs, or a program and a specification.
    ///
    /// ```
    /// use aspeq::{Document, Problem};
    ///
    /// let problem = Problem::builder(Document::text("old.lp", "q(X) :- p(X)."), Document::text("new.lp", "q(Y) :- p(Y)."))
    ///     .guide(Document::text("guide.ug", "input: p/1. output: q/2."))
    ///     .build()?;
    /// assert_eq!(problem.warnings()[0].summary(), "guide.ug:1: neither program mentions the output `q/2`");
    /// # Ok::<(), aspeq::LoadError>(())
    /// ```
    pub fn builder(left: impl Into<Document>, right: impl Into<Document>) -> ProblemBuilder {
        ProblemBuilder {
            sides: [left.into(), right.into()],
            guide: None,
            common: Vec::new(),
            helpers: Vec::new(),
            assumptions: Vec::new(),
            instances: Vec::new(),
            instance_paths: Vec::new(),
            constants: Vec::new(),
            dialect: None,
            direction: Direction::default(),
            equivalence: Equivalence::default(),
            includes: IncludePolicy::default(),
        }
    }

    /// The problem of three texts. A side with a `spec:` is a specification.
    #[cfg(test)]
    pub(crate) fn of(left: &str, right: &str, guide: &str) -> Self {
        let side = |side, text: &str| {
            Document::text(format!("{side}.{}", if text.contains("spec:") { "spec" } else { "lp" }), text)
        };
        let builder = Self::builder(side("left", left), side("right", right)).guide(Document::text("guide.ug", guide));
        builder.build().unwrap_or_else(|error| panic!("{error}"))
    }
}

impl ProblemBuilder {
    /// Sets the user guide. Without one, a guide is inferred from the programs.
    pub fn guide(self, guide: impl Into<Document>) -> Self {
        Self { guide: Some(guide.into()), ..self }
    }

    /// Adds statements that belong to both programs.
    pub fn common(mut self, program: impl Into<Document>) -> Self {
        self.common.push(program.into());
        self
    }

    /// Adds lemmas, inductive lemmas and definitions for the proof.
    pub fn helper(mut self, helper: impl Into<Document>) -> Self {
        self.helpers.push(helper.into());
        self
    }

    /// Restricts the domain to the inputs with which `program` has an answer set.
    pub fn assumptions(mut self, program: impl Into<Document>) -> Self {
        self.assumptions.push(program.into());
        self
    }

    /// Adds instances to try first: a file of facts and `#const` lines, or a folder of such `.lp` files.
    pub fn input(mut self, path: impl AsRef<Path>) -> Self {
        self.instance_paths.push(path.as_ref().to_owned());
        self
    }

    /// Adds one instance to try first.
    pub fn instance(mut self, instance: impl Into<Document>) -> Self {
        self.instances.push(instance.into());
        self
    }

    /// Fixes a constant or placeholder, like clingo's `-c name=value`.
    pub fn constant(mut self, name: &str, value: &str) -> Self {
        self.constants.push((name.to_owned(), value.to_owned()));
        self
    }

    /// Sets the dialect of guides, specifications and helpers that do not show their own.
    pub fn dialect(self, dialect: Dialect) -> Self {
        Self { dialect: Some(dialect), ..self }
    }

    /// Claims one inclusion between the behaviours instead of both.
    pub fn direction(self, direction: Direction) -> Self {
        Self { direction, ..self }
    }

    /// Sets what it means for the two sides to agree.
    pub fn equivalence(self, equivalence: Equivalence) -> Self {
        Self { equivalence, ..self }
    }

    /// Sets which files `#include` may read.
    pub fn includes(self, includes: IncludePolicy) -> Self {
        Self { includes, ..self }
    }

    /// Reads, parses and validates the documents.
    pub fn build(self) -> Result<Problem, LoadError> {
        super::assemble::assemble(&self)
    }
}
