//! The files that hold formulas: which dialect each is in, and which statements it may make.

use std::collections::BTreeSet;

use super::builder::ProblemBuilder;
use super::dialect::decide;
use super::document::Document;
use super::helper::Vocabulary;
use super::model::{Problem, Specification, Subject};
use crate::syntax::Dialect;
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::guide::{Declaration, GuideFile, Role};
use crate::syntax::source::Span;
use crate::syntax::symbol::Predicate;

pub(super) struct FormulaFiles {
    /// With the index of its side.
    pub specification: Option<(usize, GuideFile)>,
    pub guide: Option<GuideFile>,
    pub helpers: Vec<GuideFile>,
}

/// The kind of file that a statement stands in.
#[derive(Clone, Copy)]
enum Place {
    Guide,
    Specification,
    Helper,
}

impl FormulaFiles {
    /// As in anthem 1, a specification may declare inputs and outputs too.
    pub fn declarations(&self) -> Vec<(Declaration, Span)> {
        let files = self.guide.iter().chain(self.specification.iter().map(|(_, file)| file));
        files.flat_map(|file| file.declarations.clone()).collect()
    }

    /// The predicates that the specification mentions.
    pub fn specified(&self) -> BTreeSet<Predicate> {
        let sentences = self.specification.iter().flat_map(|(_, file)| &file.sentences);
        sentences.flat_map(|sentence| &sentence.atoms).map(|(predicate, _)| predicate.clone()).collect()
    }

    /// Gives `problem` its assumptions, its helpers and its specification.
    pub fn add_to(&self, problem: &mut Problem, builder: &ProblemBuilder) -> Result<(), Diagnostic> {
        let flag = builder.dialect;
        let by_name = |document: &Document| document.has_extension("po").then_some(Dialect::Anthem2);
        let mut vocabulary = Vocabulary::of(problem);
        let mut files = Vec::new();
        let mut of_guide = None;
        if let Some(file) = &self.guide {
            of_guide = decide(&file.marks, flag, builder.guide.as_ref().and_then(by_name))?;
            files.push((file, Place::Guide, of_guide));
        }
        if let Some((index, file)) = &self.specification {
            let dialect = decide(&file.marks, flag, by_name(&builder.sides[*index]).or(of_guide))?;
            files.push((file, Place::Specification, dialect));
            if self.guide.is_none() {
                of_guide = dialect;
            }
        }
        for (file, document) in self.helpers.iter().zip(&builder.helpers) {
            if let Some((_, span)) = file.declarations.first() {
                return Err(belongs_in_guide("a declaration", span));
            }
            let numbered = vocabulary.is_numbered_in(file).then_some(Dialect::Paper);
            files.push((file, Place::Helper, decide(&file.marks, flag, numbered.or(by_name(document)).or(of_guide))?));
        }
        problem.dialect = of_guide.unwrap_or(problem.dialect);

        let mut specs = Vec::new();
        for (file, place, dialect) in files {
            let dialect = dialect.unwrap_or_default();
            for statement in &file.sentences {
                match (statement.role, place) {
                    (Role::Assumption, Place::Helper) => {
                        return Err(belongs_in_guide("an assumption", &statement.span));
                    }
                    (Role::Assumption, _) => problem.guide.assumptions.extend(problem.claim(statement, dialect)?),
                    (Role::Spec, Place::Specification) => specs.extend(problem.claim(statement, dialect)?),
                    (Role::Spec, _) => {
                        let error = Diagnostic::new("`spec` belongs in a specification, not in a guide or helper file");
                        return Err(error
                            .at(&statement.span)
                            .help("give the `.spec` file in the place of one program"));
                    }
                    _ => problem.helpers.push(vocabulary.helper(problem, statement, dialect)?),
                }
            }
        }
        if let Some((index, _)) = self.specification {
            let name = builder.sides[index].name().to_owned();
            *[&mut problem.left, &mut problem.right][index] = Subject::Specification(Specification { name, specs });
        }
        Ok(())
    }
}

fn belongs_in_guide(what: &str, span: &Span) -> Diagnostic {
    Diagnostic::new(format!("{what} changes what is checked, so it belongs in the guide and not in a helper file"))
        .at(span)
}
