//! From documents to a validated problem: read them all, settle the guide, then give each statement its meaning.

use std::collections::{BTreeMap, BTreeSet};

use super::builder::ProblemBuilder;
use super::constants::{self, Constants};
use super::document::Document;
use super::error::LoadError;
use super::helper::Vocabulary;
use super::infer::{infer_guide, shown_outputs};
use super::input::instance_files;
use super::loader::{Loader, Written};
use super::model::{Equivalence, Problem, Program, Specification, Subject, UserGuide};
use super::{dialect, guide, warnings};
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::guide::{Declaration, GuideFile, Role};
use crate::syntax::program::{Statement, StatementKind};
use crate::syntax::source::{Source, Span};
use crate::syntax::symbol::{Predicate, Symbol};
use crate::syntax::visit::Visit;
use crate::syntax::{Dialect, Name, parse_guide};

type Result<T> = std::result::Result<T, Diagnostic>;

/// Everything that the user gave, parsed.
struct Files<'a> {
    builder: &'a ProblemBuilder,
    /// A specification's side is empty.
    programs: [Vec<Statement>; 2],
    /// With the index of its side.
    specification: Option<(usize, GuideFile)>,
    guide: Option<GuideFile>,
    helpers: Vec<GuideFile>,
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
            let refuse = |cause| LoadError::invalid(Diagnostic::new(format!("{} is a specification, {cause}", document.name())));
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
        let assumptions = builder.assumptions.iter().map(|it| loader.assumptions(it)).collect::<std::result::Result<_, _>>()?;
        Ok(Self { builder, programs, specification, guide, helpers, assumptions })
    }

    fn problem(mut self) -> Result<Problem> {
        let fixed = self.builder.constants.iter().map(|(name, value)| constants::binding(name, value));
        let fixed = fixed.collect::<Result<BTreeMap<_, _>>>()?;
        let stated = self.guide.iter().chain(self.specification.iter().map(|(_, file)| file));
        let mut declarations: Vec<_> = stated.flat_map(|file| file.declarations.clone()).collect();
        let is_given = self.guide.is_some() || !declarations.is_empty();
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
        self.add_sentences(&mut problem)?;

        let mut found = warnings::unused_bindings(&problem, &used);
        if is_given {
            let specs = self.specification.iter().flat_map(|(_, file)| &file.sentences);
            let specified = specs.flat_map(|spec| &spec.atoms).map(|(predicate, _)| predicate.clone()).collect();
            found.extend(warnings::unmentioned(&problem, &declarations, specified));
        }
        for (subject, excused) in [&problem.left, &problem.right].into_iter().zip(&excused) {
            let Some(program) = subject.program() else { continue };
            found.extend(warnings::beyond_32_bits(program));
            if problem.equivalence == Equivalence::External {
                found.extend(warnings::never_true(&problem, program, excused));
            }
        }
        if is_given && problem.guide.outputs.is_empty() && problem.equivalence == Equivalence::External {
            found.push(Diagnostic::new("the guide has no output, so all that counts is whether there is an answer set"));
        }
        problem.warnings = found;
        Ok(problem)
    }

    /// Declares what `output: #show.` stands for.
    fn output_shown(&mut self, guide: &mut UserGuide, span: &Span) -> Result<()> {
        let shown = shown_outputs(&mut self.programs).map_err(|error| error.at(span))?;
        guide.outputs.extend(&shown - &guide.inputs);
        Ok(())
    }

    /// The problem with its programs, but without any formula or instance.
    fn outline(&mut self, mut guide: UserGuide, fixed: BTreeMap<Name, Symbol>, inferred: Option<String>) -> Result<Problem> {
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

    fn add_sentences(&self, problem: &mut Problem) -> Result<()> {
        let flag = self.builder.dialect;
        let of_guide = self.guide.as_ref().map_or(Ok(None), |file| dialect::decide(&file.marks, flag, None))?;
        problem.dialect = of_guide.unwrap_or(problem.dialect);
        let by_name = |document: &Document| document.has_extension("po").then_some(Dialect::Anthem2);
        let mut vocabulary = Vocabulary::of(problem);
        let mut files: Vec<_> = self.guide.iter().map(|file| (file, Place::Guide, of_guide)).collect();
        if let Some((_, file)) = &self.specification {
            files.push((file, Place::Specification, dialect::decide(&file.marks, flag, of_guide)?));
        }
        for (file, document) in self.helpers.iter().zip(&self.builder.helpers) {
            let numbered = vocabulary.is_numbered_in(file).then_some(Dialect::Paper);
            files.push((file, Place::Helper, dialect::decide(&file.marks, flag, numbered.or(by_name(document)).or(of_guide))?));
            file.declarations.iter().try_for_each(|(_, span)| Err(belongs_in_guide("a declaration", span)))?;
        }

        let mut specs = Vec::new();
        for (file, place, dialect) in files {
            let dialect = dialect.unwrap_or_default();
            for statement in &file.sentences {
                match (statement.role, place) {
                    (Role::Assumption, Place::Helper) => return Err(belongs_in_guide("an assumption", &statement.span)),
                    (Role::Assumption, _) => problem.guide.assumptions.extend(problem.claim(statement, dialect)?),
                    (Role::Spec, Place::Specification) => specs.extend(problem.claim(statement, dialect)?),
                    (Role::Spec, _) => {
                        let error = Diagnostic::new("`spec` belongs in a specification, not in a guide or helper file");
                        return Err(error.at(&statement.span).help("give the `.spec` file in the place of one program"));
                    }
                    _ => problem.helpers.push(vocabulary.helper(problem, statement, dialect)?),
                }
            }
        }
        if let Some((index, _)) = self.specification {
            let name = self.builder.sides[index].name().to_owned();
            *[&mut problem.left, &mut problem.right][index] = Subject::Specification(Specification { name, specs });
        }
        Ok(())
    }
}

/// The kind of file that a statement stands in.
#[derive(Clone, Copy)]
enum Place {
    Guide,
    Specification,
    Helper,
}

fn belongs_in_guide(what: &str, span: &Span) -> Diagnostic {
    Diagnostic::new(format!("{what} changes what is checked, so it belongs in the guide and not in a helper file")).at(span)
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
            return Err(Diagnostic::new(format!("the placeholder `{name}` has the sort {sort}, but -c gives it {value}")).at(span));
        }
    }
    Ok(())
}
