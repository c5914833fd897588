//! What has a meaning, but is probably not what the user meant.

use std::collections::BTreeSet;

use super::model::{Equivalence, Problem, Program, Side, Specification, Subject};
use crate::syntax::Name;
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::guide::Declaration;
use crate::syntax::program::{Atomic, Statement, Term};
use crate::syntax::source::Span;
use crate::syntax::spelling::nearest;
use crate::syntax::symbol::{Predicate, Symbol};
use crate::syntax::visit::Visit;

/// Of each kind, only the first few are worth reading.
const MOST: usize = 10;

/// "did you mean ...?", for another arity or sign, or else a similar name.
pub(super) fn likely_predicate<'a>(written: &Predicate, known: impl Iterator<Item = &'a Predicate>) -> Option<String> {
    if written.arity == 0 && matches!(&*written.name, "true" | "false") {
        return Some(format!("did you mean `#{}`?", written.name));
    }
    let known: Vec<_> = known.filter(|other| *other != written).collect();
    let name = nearest(&written.name, known.iter().map(|other| &*other.name))?;
    let alike = known.iter().filter(|other| *other.name == *name);
    let best = alike.min_by_key(|other| (other.arity.abs_diff(written.arity), other.negated != written.negated))?;
    Some(format!("did you mean `{best}`?"))
}

fn programs(problem: &Problem) -> impl Iterator<Item = &Program> {
    Side::BOTH.into_iter().filter_map(|side| problem.subject(side).program())
}

/// `excused` are the predicates of the side's `#defined` statements.
pub(super) fn about_side(problem: &Problem, side: Side, excused: &BTreeSet<Predicate>) -> Vec<Diagnostic> {
    match problem.subject(side) {
        Subject::Program(program) if problem.equivalence == Equivalence::Strong => {
            Vec::from_iter(beyond_32_bits(program))
        }
        Subject::Program(program) => {
            beyond_32_bits(program).into_iter().chain(never_true(problem, program, excused)).collect()
        }
        Subject::Specification(Specification { name, specs }) if specs.is_empty() => {
            vec![Diagnostic::new(format!("{name} has no `spec:` statement, so it allows every output"))]
        }
        Subject::Specification(_) => Vec::new(),
    }
}

/// Declarations that are missing, or of no use to either side. `specified` are the specification's predicates.
pub(super) fn about_guide(
    problem: &Problem,
    declarations: &[(Declaration, Span)],
    specified: BTreeSet<Predicate>,
) -> Vec<Diagnostic> {
    let mut predicates = specified;
    predicates.extend(programs(problem).flat_map(Program::predicates));
    let constants: BTreeSet<_> = programs(problem).flat_map(|program| program.statements.constants()).collect();
    let warning = |(declaration, span): &(Declaration, Span)| {
        let (subject, help) = match declaration {
            Declaration::Input(predicate) | Declaration::Output(predicate) if !predicates.contains(predicate) => {
                let undeclared = predicates.iter().filter(|other| !problem.guide.is_public(other));
                let role = if problem.guide.inputs.contains(predicate) { "input" } else { "output" };
                (format!("the {role} `{predicate}`"), likely_predicate(predicate, undeclared))
            }
            Declaration::Placeholder(name, _)
                if problem.guide.placeholders.contains_key(name) && !constants.contains(name) =>
            {
                let undeclared = constants.iter().filter(|other| !problem.guide.placeholders.contains_key(*other));
                let help = match predicates.iter().find(|predicate| predicate.name == *name) {
                    Some(predicate) => Some(format!("did you mean the predicate `{predicate}`?")),
                    None => nearest(name, undeclared.map(|it| &**it)).map(|it| format!("did you mean `{it}`?")),
                };
                (format!("the placeholder `{name}`"), help)
            }
            _ => return None,
        };
        let warning = Diagnostic::new(format!("neither program mentions {subject}")).at(span);
        Some(help.into_iter().fold(warning, Diagnostic::help))
    };
    let mut warnings: Vec<_> = declarations.iter().filter_map(warning).take(MOST).collect();
    if problem.guide.outputs.is_empty() && problem.equivalence == Equivalence::External {
        warnings.push(Diagnostic::new("the guide has no output, so all that counts is whether there is an answer set"));
    }
    warnings
}

/// Predicates that `program` reads but nothing can make true.
fn never_true(problem: &Problem, program: &Program, excused: &BTreeSet<Predicate>) -> Vec<Diagnostic> {
    let supplied = &program.defined() | &problem.guide.inputs;
    let (mut found, mut warnings) = (BTreeSet::new(), Vec::new());
    program.statements.literals(&mut |literal| {
        for predicate in Atomic::atoms(&literal.atomic).iter().map(|atom| atom.predicate()) {
            let is_empty = !supplied.contains(&predicate) && !excused.contains(&predicate);
            if is_empty && found.len() < MOST && found.insert(predicate.clone()) {
                let message = format!("`{predicate}` is always false: no rule derives it, and it is not an input");
                let help = likely_predicate(&predicate, supplied.iter())
                    .unwrap_or_else(|| format!("if it is an input, add `input: {predicate}.` to the guide"));
                warnings.push(Diagnostic::new(message).at(&literal.span).help(help));
            }
        }
    });
    warnings
}

/// The first numeral that clingo would wrap around.
fn beyond_32_bits(program: &Program) -> Option<Diagnostic> {
    let first = |statement: &Statement| {
        let mut found = None;
        statement.subterms(&mut |term| match term {
            Term::Value(Symbol::Number(number)) if i32::try_from(*number).is_err() => found = found.or(Some(*number)),
            _ => {}
        });
        let message = format!("{} does not fit in clingo's 32 bits; aspeq takes integers to be unbounded", found?);
        Some(Diagnostic::new(message).at(&statement.span))
    };
    program.statements.iter().find_map(first)
}

/// Constants given with `-c` that nothing uses.
pub(super) fn unused_bindings(problem: &Problem, used: &BTreeSet<Name>) -> Vec<Diagnostic> {
    let warning = |name: &Name| {
        let warning = Diagnostic::new(format!("-c sets `{name}`, which neither program uses"));
        let help = nearest(name, used.iter().map(|it| &**it)).map(|it| format!("did you mean `{it}`?"));
        help.into_iter().fold(warning, Diagnostic::help)
    };
    problem.fixed.keys().filter(|name| !used.contains(*name)).map(warning).collect()
}
