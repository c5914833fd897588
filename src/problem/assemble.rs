//! From documents to a validated problem: read them all, settle the guide, then give each statement its meaning.

use std::collections::{BTreeMap, BTreeSet};

use super::builder::ProblemBuilder;
use super::constants::{self, Constants};
use super::error::LoadError;
use super::formulas::FormulaFiles;
use super::infer::{infer_guide, shown_outputs};
use super::input::instance_files;
use super::loader::{Loader, Written};
use super::model::{Equivalence, Problem, Program, Side, Subject, UserGuide};
use super::{guide, warnings};
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::guide::Declaration;
use crate::syntax::program::{Statement, StatementKind};
use crate::syntax::source::{Source, Span};
use crate::syntax::symbol::{Predicate, Symbol};
use crate::syntax::visit::Visit;
use crate::syntax::{Name, parse_guide};

type Result<T> = std::result::Result<T, Diagnostic>;

/// Everything that the user gave, parsed.
struct Files<'a> {
    builder: &'a ProblemBuilder,
    /// A specification's side is empty.
    programs: [Vec<Statement>; 2],
    formulas: FormulaFiles,
    assumptions: Vec<Vec<Statement>>,
}

pub(super) fn assemble(builder: &ProblemBuilder) -> std::result::Result<Problem, LoadError> {
    let mut loader = Loader::new(builder.includes);
    let mut problem = Files::read(builder, &mut loader)?.problem().map_err(LoadError::invalid)?;
    let mut instances = builder.instances.clone();
    for path in &builder.instance_paths {
        instances.extend(instance_files(path)?);
    }
    for document in instances {
        let (input, faults) = problem.instance(loader.program(&document, &[])?).map_err(LoadError::invalid)?;
        problem.warnings.extend(faults);
        problem.instances.push((document.name().to_owned(), input));
    }
    problem.warnings.extend(loader.warnings);
    // A common file, or one that is compared with itself, is warned about once.
    let mut seen = BTreeSet::new();
    problem.warnings.retain(|warning| seen.insert(warning.summary()));
    Ok(problem)
}

impl<'a> Files<'a> {
    fn read(builder: &'a ProblemBuilder, loader: &mut Loader) -> std::result::Result<Self, LoadError> {
        let (mut programs, mut specification) = ([Vec::new(), Vec::new()], None);
        for (index, document) in builder.sides.iter().enumerate() {
            let refuse =
                |cause| LoadError::invalid(Diagnostic::new(format!("{} is a specification, {cause}", document.name())));
            match loader.side(document, &builder.common)? {
                Written::Program(statements) => programs[index] = statements,
                Written::Specification(_) if specification.is_some() => return Err(refuse("but a program is needed")),
                Written::Specification(_) if builder.equivalence == Equivalence::Strong => {
                    return Err(refuse("but strong equivalence compares two programs"));
                }
                Written::Specification(file) => specification = Some((index, file)),
            }
        }
        let guide = builder.guide.as_ref().map(|document| loader.guide(document)).transpose()?;
        let helpers = builder.helpers.iter().map(|it| loader.guide(it)).collect::<std::result::Result<_, _>>()?;
        let assumptions =
            builder.assumptions.iter().map(|it| loader.assumptions(it)).collect::<std::result::Result<_, _>>()?;
        Ok(Self { builder, programs, formulas: FormulaFiles { specification, guide, helpers }, assumptions })
    }

    fn problem(mut self) -> Result<Problem> {
        let fixed = self.builder.constants.iter().map(|(name, value)| constants::binding(name, value));
        let fixed = fixed.collect::<Result<BTreeMap<_, _>>>()?;
        let mut declarations = self.formulas.declarations();
        let is_given = self.formulas.guide.is_some() || !declarations.is_empty();
        let mut inferred = None;
        if !is_given && self.builder.equivalence == Equivalence::External {
            let text = infer_guide([&self.programs[0], &self.programs[1]], &fixed)?;
            declarations = parse_guide(&Source::new("the inferred guide", text.as_str()))?.declarations;
            inferred = Some(text);
        }
        let mut guide = guide::declare(&declarations)?;
        let shown = declarations.iter().find(|(declaration, _)| *declaration == Declaration::Shown);
        shown.into_iter().try_for_each(|(_, span)| self.output_shown(&mut guide, span))?;
        guide.placeholders.retain(|name, _| !fixed.contains_key(name));

        let excused = self.programs.each_ref().map(|statements| declared_as_defined(statements));
        let used = if fixed.is_empty() { BTreeSet::new() } else { self.programs[..].constants() };
        let mut problem = self.outline(guide, fixed, inferred)?;
        check_fixed_sorts(&problem, &declarations)?;
        if !is_given && problem.equivalence == Equivalence::Strong {
            let programs = [&problem.left, &problem.right].into_iter().filter_map(Subject::program);
            problem.guide.outputs = programs.flat_map(Program::predicates).collect();
        }
        self.formulas.add_to(&mut problem, self.builder)?;

        problem.warnings = warnings::unused_bindings(&problem, &used);
        if is_given {
            problem.warnings.extend(warnings::about_guide(&problem, &declarations, self.formulas.specified()));
        }
        for (side, excused) in Side::BOTH.into_iter().zip(&excused) {
            problem.warnings.extend(warnings::about_side(&problem, side, excused));
        }
        Ok(problem)
    }

    /// Declares what `output: #show.` stands for.
    fn output_shown(&mut self, guide: &mut UserGuide, span: &Span) -> Result<()> {
        let shown = shown_outputs(&mut self.programs).map_err(|error| error.at(span))?;
        guide.outputs.extend(&shown - &guide.inputs);
        Ok(())
    }

    /// The problem with its programs, but without any formula or instance.
    fn outline(
        &mut self,
        mut guide: UserGuide,
        fixed: BTreeMap<Name, Symbol>,
        inferred: Option<String>,
    ) -> Result<Problem> {
        let none = BTreeMap::new();
        let mut defaults = BTreeMap::new();
        let mut sides = Vec::new();
        for (document, statements) in self.builder.sides.iter().zip(std::mem::take(&mut self.programs)) {
            let mut constants = Constants::of(&statements, &fixed, &none, &guide.placeholders)?;
            let with_defaults = Constants::of(&statements, &fixed, &none, &BTreeMap::new()).unwrap_or_default();
            for (name, value) in with_defaults.symbols().filter(|(name, _)| guide.placeholders.contains_key(name)) {
                defaults.entry(name).or_insert(value);
            }
            let program = constants.program(document.name(), statements)?;
            sides.push((constants, program));
        }
        let views: Vec<_> = sides.iter().map(|(constants, program)| (constants, program)).collect();
        let defined = constants::settle(&views, &guide.placeholders);
        for (document, statements) in self.builder.assumptions.iter().zip(std::mem::take(&mut self.assumptions)) {
            let mut constants = Constants::of(&statements, &fixed, &defined.values, &guide.placeholders)?;
            guide.assumption_programs.push(constants.program(document.name(), statements)?);
        }
        let (right, left) = (sides.remove(1).1, sides.remove(0).1);
        Ok(Problem {
            left: Subject::Program(left),
            right: Subject::Program(right),
            guide,
            helpers: Vec::new(),
            instances: Vec::new(),
            direction: self.builder.direction,
            equivalence: self.builder.equivalence,
            fixed,
            defaults,
            defined,
            dialect: self.builder.dialect.unwrap_or_default(),
            warnings: Vec::new(),
            inferred,
        })
    }
}

fn declared_as_defined(statements: &[Statement]) -> BTreeSet<Predicate> {
    let predicate = |statement: &Statement| match &statement.kind {
        StatementKind::Defined(predicate) => Some(predicate.clone()),
        _ => None,
    };
    statements.iter().filter_map(predicate).collect()
}

fn check_fixed_sorts(problem: &Problem, declarations: &[(Declaration, Span)]) -> Result<()> {
    for (declaration, span) in declarations {
        if let Declaration::Placeholder(name, sort) = declaration
            && let Some(value) = problem.defined.values.get(name).filter(|value| !sort.contains(value))
        {
            return Err(Diagnostic::new(format!(
                "the placeholder `{name}` has the sort {sort}, but -c gives it {value}"
            ))
            .at(span));
        }
    }
    Ok(())
}
