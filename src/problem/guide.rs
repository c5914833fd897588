//! Making a user guide, and a specification, of the statements that state them.

use std::collections::BTreeMap;

use super::error::LoadError;
use super::model::{Direction, Problem, Sentence, UserGuide};
use super::warnings::likely_predicate;
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::formula::{Formula, Quantifier};
use crate::syntax::guide::{Annotated, Declaration, Role, Scope, Way};
use crate::syntax::source::{Source, Span};
use crate::syntax::{Dialect, parse_guide};

/// The guide with these inputs and outputs, and no assumptions.
pub(super) fn declare(declarations: &[(Declaration, Span)]) -> Result<UserGuide, Diagnostic> {
    let mut guide = UserGuide::default();
    let (mut constants, mut predicates) = (BTreeMap::new(), BTreeMap::new());
    for (declaration, span) in declarations {
        match declaration {
            Declaration::Placeholder(name, sort) => {
                let first = *constants.entry(name).or_insert(span);
                if let Some(other) = guide.placeholders.insert(name.clone(), *sort).filter(|other| other != sort) {
                    let message =
                        format!("the placeholder `{name}` has two sorts: {sort} here, and {other} at {first}");
                    return Err(Diagnostic::new(message).at(span));
                }
            }
            Declaration::Input(predicate) | Declaration::Output(predicate) => {
                let first = *predicates.entry(predicate).or_insert(span);
                let is_input = matches!(declaration, Declaration::Input(_));
                if is_input { &mut guide.inputs } else { &mut guide.outputs }.insert(predicate.clone());
                if guide.inputs.contains(predicate) && guide.outputs.contains(predicate) {
                    let message =
                        format!("`{predicate}` is both an input and an output: it is also declared at {first}");
                    let help = "to compare what rules add to an input, copy it to an output predicate in both programs";
                    return Err(Diagnostic::new(message).at(span).help(help));
                }
            }
            Declaration::Shown => {}
        }
    }
    Ok(guide)
}

impl Problem {
    /// This problem with more assumptions, given as lines of its guide.
    pub(crate) fn assuming(&self, statements: &str) -> Result<Self, LoadError> {
        let file = parse_guide(&Source::new("the suggested assumptions", statements)).map_err(LoadError::syntax)?;
        let dialect = super::dialect::decide(&file.marks, Some(self.dialect), None).map_err(LoadError::invalid)?;
        let mut problem = self.clone();
        for statement in &file.sentences {
            let sentence = self.claim(statement, dialect.unwrap_or(self.dialect)).map_err(LoadError::invalid)?;
            problem.guide.assumptions.extend(sentence);
        }
        Ok(problem)
    }

    /// An assumption or a `spec`, unless it is meant for the direction that is not checked.
    pub(super) fn claim(&self, statement: &Annotated, dialect: Dialect) -> Result<Option<Sentence>, Diagnostic> {
        self.check_predicates(statement)?;
        let sentence = self.sentence(statement, dialect)?;
        match (sentence.direction, self.direction) {
            (Direction::Universal, _) => Ok(Some(sentence)),
            (_, Direction::Universal) => {
                let error =
                    Diagnostic::new("this holds in one direction only, so the two directions are different problems");
                Err(error.at(&statement.span).help("check each, with --direction forward and --direction backward"))
            }
            (own, checked) => Ok((own == checked).then_some(Sentence { direction: Direction::Universal, ..sentence })),
        }
    }

    /// Free variables are an error in an assumption or a `spec`, and universally quantified elsewhere.
    pub(super) fn sentence(&self, statement: &Annotated, dialect: Dialect) -> Result<Sentence, Diagnostic> {
        let (constants, unsettled) = (&self.defined.values, &self.defined.unsettled);
        let scope = Scope { dialect, placeholders: &self.guide.placeholders, constants, unsettled };
        let (formula, free) = statement.formula(&scope)?;
        if let (Role::Assumption | Role::Spec, Some((_, span))) = (statement.role, free.first()) {
            let name = span.text();
            let help = format!("write `forall {name} (...)` or `exists {name} (...)` around all that it is used in");
            return Err(Diagnostic::new(format!("the variable `{name}` is free")).at(span).help(help));
        }
        let mut variables: Vec<_> = free.into_iter().map(|(variable, _)| variable).collect();
        let formula = match formula {
            closed if variables.is_empty() => closed,
            Formula::Quantified(Quantifier::Forall, bound, body) => {
                variables.splice(0..0, bound);
                Formula::Quantified(Quantifier::Forall, variables, body)
            }
            open => Formula::Quantified(Quantifier::Forall, variables, Box::new(open)),
        };
        let direction = match statement.way {
            None => Direction::Universal,
            Some(Way::Forward) => Direction::Forward,
            Some(Way::Backward) => Direction::Backward,
        };
        Ok(Sentence { formula, label: statement.label.clone(), direction, span: statement.span.clone() })
    }

    fn check_predicates(&self, statement: &Annotated) -> Result<(), Diagnostic> {
        let UserGuide { inputs, outputs, .. } = &self.guide;
        let is_spec = statement.role == Role::Spec;
        let allowed = || inputs.iter().chain(outputs.iter().filter(|_| is_spec));
        let is_allowed = |predicate| inputs.contains(predicate) || is_spec && outputs.contains(predicate);
        let Some((predicate, span)) = statement.atoms.iter().find(|(predicate, _)| !is_allowed(predicate)) else {
            return Ok(());
        };
        let error = Diagnostic::new(match () {
            () if is_spec => format!("a specification is about inputs and outputs, and `{predicate}` is neither"),
            () if outputs.contains(predicate) => {
                format!("an assumption is about inputs, but `{predicate}` is an output")
            }
            () => format!("an assumption is about inputs, but `{predicate}` is not declared as one"),
        });
        let help = likely_predicate(predicate, allowed()).filter(|_| !outputs.contains(predicate));
        Err(help.into_iter().fold(error.at(span), Diagnostic::help))
    }
}
