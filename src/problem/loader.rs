//! Reading documents: programs with their includes, guides, and files given in each other's place.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::document::{Document, Identity, IncludePolicy};
use super::error::LoadError;
use crate::syntax::diagnostic::{Diagnostic, quoted};
use crate::syntax::guide::{GuideFile, Role};
use crate::syntax::program::{Statement, StatementKind};
use crate::syntax::source::{Source, Span};
use crate::syntax::{limits, parse_guide, parse_program};

const ORDER: &str = "the order is LEFT RIGHT GUIDE: the two programs, then the guide";

#[derive(Default)]
pub(super) struct Loader {
    pub policy: IncludePolicy,
    pub warnings: Vec<Diagnostic>,
    /// Each file is read once: a pipe would be empty the second time.
    sources: HashMap<Identity, Arc<Source>>,
}

/// One side as written.
pub(super) enum Written {
    Program(Vec<Statement>),
    Specification(GuideFile),
}

/// One program while its files are put together.
#[derive(Default)]
struct Assembly {
    statements: Vec<Statement>,
    size: usize,
    seen: HashSet<Identity>,
    /// The files whose includes are being followed, outermost first.
    open: Vec<Document>,
}

impl Loader {
    pub fn new(policy: IncludePolicy) -> Self {
        Self { policy, ..Self::default() }
    }

    pub fn side(&mut self, document: &Document, common: &[Document]) -> Result<Written, LoadError> {
        if document.has_extension("spec") {
            return self.guide(document).map(Written::Specification);
        }
        let source = self.source(document, None)?;
        // `input: n.` is also a rule, so the name has to decide.
        if document.has_extension("ug") && parse_guide(&source).is_ok() {
            return Err(misplaced(document, "a guide", "a program", ORDER));
        }
        self.program(document, common).map(Written::Program).or_else(|error| match parse_guide(&source) {
            Ok(file) if file.sentences.iter().any(|it| it.role == Role::Spec) => Ok(Written::Specification(file)),
            Ok(file) if !file.declarations.is_empty() => Err(misplaced(document, "a guide", "a program", ORDER)),
            Ok(file) if file.sentences.iter().any(|it| it.role != Role::Assumption) => {
                Err(misplaced(document, "a helper file", "a program", "pass it with --helper"))
            }
            _ => Err(error),
        })
    }

    /// The statements of `document` and `common`, with each included file spliced in once.
    pub fn program(&mut self, document: &Document, common: &[Document]) -> Result<Vec<Statement>, LoadError> {
        let mut assembly = Assembly::default();
        for part in std::iter::once(document).chain(common) {
            self.splice(part, None, &mut assembly)?;
        }
        Ok(assembly.statements)
    }

    /// A program that is given with `--assumptions`.
    pub fn assumptions(&mut self, document: &Document) -> Result<Vec<Statement>, LoadError> {
        let source = self.source(document, None)?;
        if parse_guide(&source).is_ok_and(|file| !file.sentences.is_empty()) {
            return Err(misplaced(document, "a file of formulas", "a clingo program", "put these lines in the guide"));
        }
        self.program(document, &[])
    }

    pub fn guide(&mut self, document: &Document) -> Result<GuideFile, LoadError> {
        let source = self.source(document, None)?;
        parse_guide(&source).map_err(|error| {
            let starts_as_guide = || {
                let first = source.text.lines().map(str::trim_start).filter_map(|line| line.split_once(':'));
                first.map(|(word, _)| word.trim_end()).any(|word| matches!(word, "input" | "output" | "spec" | "lemma"))
            };
            let is_guide = ["ug", "spec", "po"].iter().any(|extension| document.has_extension(extension));
            match parse_program(&source) {
                Ok(_) if !is_guide && !starts_as_guide() => {
                    let help = format!("{ORDER}; a file that both programs use is passed with --common");
                    misplaced(document, "a program", "a guide or helper file", &help)
                }
                _ => LoadError::syntax(error),
            }
        })
    }

    fn source(&mut self, document: &Document, included_at: Option<&Span>) -> Result<Arc<Source>, LoadError> {
        let identity = document.identity();
        // A confined link to a file that the other side has read must still be refused.
        let known = identity.as_ref().filter(|_| !document.is_confined()).and_then(|it| self.sources.get(it));
        let source = match known {
            Some(source) if source.name == document.name() => return Ok(source.clone()),
            Some(source) => Source::new(document.name(), source.text.clone()),
            None => {
                let text = document.read().map_err(|cause| {
                    let error = Diagnostic::new(format!("cannot read {}: {cause}", document.name()));
                    LoadError::unreadable(included_at.into_iter().fold(error, Diagnostic::at))
                })?;
                Source::new(document.name(), text)
            }
        };
        self.sources.extend(identity.map(|identity| (identity, source.clone())));
        Ok(source)
    }

    fn splice(&mut self, document: &Document, at: Option<&Span>, assembly: &mut Assembly) -> Result<(), LoadError> {
        if document.identity().is_some_and(|identity| !assembly.seen.insert(identity)) {
            return Ok(());
        }
        let source = self.source(document, at)?;
        assembly.size += source.text.len();
        if assembly.size > limits::FILE_SIZE {
            let limit = limits::FILE_SIZE >> 20;
            let error =
                Diagnostic::new(format!("with {}, the program is larger than the limit of {limit} MiB", source.name));
            return Err(LoadError::unreadable(at.into_iter().fold(error, Diagnostic::at)));
        }
        let statements = parse_program(&source).map_err(LoadError::syntax)?;
        assembly.statements.reserve(statements.len());
        assembly.open.push(document.clone());
        for statement in statements {
            match &statement.kind {
                StatementKind::Include(written) => {
                    let target = self.find(written, &statement.span, &assembly.open).map_err(LoadError::unreadable)?;
                    self.splice(&target, Some(&statement.span), assembly)?;
                }
                _ => assembly.statements.push(statement),
            }
        }
        assembly.open.pop();
        if let Some(excess) = assembly.statements.get(limits::STATEMENTS) {
            let message = format!("the program has more than the limit of {} statements", limits::STATEMENTS);
            return Err(LoadError::unreadable(Diagnostic::new(message).at(&excess.span)));
        }
        Ok(())
    }

    fn find(&mut self, written: &str, span: &Span, open: &[Document]) -> Result<Document, Diagnostic> {
        let refuse = |cause: String| Diagnostic::new(format!("cannot include {}: {cause}", quoted(written))).at(span);
        if open.len() > limits::INCLUDE_DEPTH {
            return Err(refuse(format!("includes are nested more than {} deep", limits::INCLUDE_DEPTH)));
        }
        let mut found = open[open.len() - 1].included(written, &open[0], self.policy).map_err(refuse)?;
        let target = found.remove(0);
        let identity = target.identity();
        if let Some(start) = open.iter().position(|document| document.identity() == identity) {
            let names: Vec<_> = open[start..].iter().chain([&target]).map(Document::name).collect();
            return Err(Diagnostic::new(format!("the includes form a cycle: {}", names.join(" -> "))).at(span));
        }
        if let Some(hidden) = found.iter().find(|other| other.identity() != identity) {
            let message = format!("as in clingo, this includes {} and not {}", target.name(), hidden.name());
            self.warnings.push(Diagnostic::new(message).at(span).help("the working directory is searched first"));
        }
        Ok(target)
    }
}

fn misplaced(document: &Document, found: &str, wanted: &str, help: &str) -> LoadError {
    let message = format!("{} is {found}, but stands where {wanted} is expected", document.name());
    LoadError::invalid(Diagnostic::new(message).help(help))
}
