//! Completions, specifications and obligations as text.

use std::collections::BTreeSet;
use std::time::Duration;

use super::formula::{Formula, Lambda, Pred, World};
use super::module::{Module, listed};
use super::rules::{inclusion, strong};
use super::search::Search;
use super::setting::{Setting, module_of, public_names};
use super::translate::{Clause, Kind};
use super::{Context, graph};
use crate::engine::budget::Budget;
use crate::problem::{Equivalence, Problem, Program, UserGuide};
use crate::syntax::formula::Sort;

/// The completed definition of each predicate, and then the constraints.
fn completed(module: &Module) -> Result<Vec<(Option<&Pred>, String)>, String> {
    let mut formulas = Vec::new();
    for pred in module.components.iter().flat_map(|component| &component.preds) {
        let case = |clause: &Clause, arguments: &[_]| {
            let chosen = if clause.kind == Kind::Normal { Formula::TRUE } else { clause.head(World::There) };
            clause.instance(arguments, Formula::and([clause.body.there(), clause.shift.clone(), chosen]))
        };
        let relation = Lambda::new(pred.arity, |own| Formula::or(module.clauses(pred).map(|each| case(each, own))));
        formulas.push((Some(pred), pred.equivalence(&relation)));
    }
    for unit in &module.units {
        let meaning = unit.meaning.as_ref().map_err(|construct| unit.refusal(construct))?;
        formulas.extend(meaning.requirements.iter().map(|each| (None, each.there().simplified().to_string())));
    }
    Ok(formulas)
}

fn translated(program: &Program, guide: &UserGuide) -> Module {
    module_of(program, &public_names(guide), &guide.inputs, &Budget::new(Duration::MAX))
}

/// The completion, with a comment for each cycle that keeps it from describing the answer sets.
pub fn completion(program: &Program, guide: &UserGuide) -> Result<String, String> {
    let module = translated(program, guide);
    let cycles = module.components.iter().filter(|component| component.recursive);
    let warnings = cycles.map(|cycle| format!("% not tight: {} depend on themselves\n", listed(&cycle.preds)));
    Ok(warnings.chain(completed(&module)?.into_iter().map(|(_, text)| text + ".\n")).collect())
}

/// The specification that the paper makes of the left program: its private predicates become defined inputs.
pub fn specification(problem: &Problem) -> Result<String, String> {
    let (guide, program) = (&problem.guide, problem.left.program().ok_or("the left side is a specification already")?);
    let module = translated(program, guide);
    let formulas = completed(&module)?;
    if let Some(cycle) = module.components.iter().find(|component| component.recursive) {
        return Err(format!("{} is not tight: the cycle is {}", program.name, listed(&cycle.preds)));
    }
    let privates: BTreeSet<&Pred> =
        module.names.preds.iter().filter(|(predicate, _)| !guide.is_public(predicate)).map(|(_, pred)| pred).collect();
    let uses = |pred: &Pred| module.clauses(pred).flat_map(|clause| clause.body.preds()).collect::<Vec<_>>();
    for cycle in graph::components(privates.iter().copied(), uses) {
        if module.clauses(&cycle[0]).any(|clause| clause.kind != Kind::Normal) {
            return Err(format!("{} chooses the private {}", program.name, cycle[0]));
        }
        if cycle.len() > 1 || uses(&cycle[0]).contains(&cycle[0]) {
            return Err(format!("{} uses private recursion: the cycle is {}", program.name, listed(&cycle)));
        }
    }
    let mut lines: Vec<String> = Vec::new();
    lines.extend(guide.placeholders.iter().map(|(name, sort)| match sort {
        Sort::General => format!("input: {name}"),
        Sort::Integer => format!("input: {name} -> integer"),
        Sort::Symbol => format!("input: {name} -> symbol"),
    }));
    lines.extend(guide.inputs.iter().map(|input| format!("input: {input}")));
    lines.extend(privates.iter().map(|private| format!("input: {private}")));
    lines.extend(guide.outputs.iter().map(|output| format!("output: {output}")));
    for assumption in &guide.assumptions {
        lines.push(format!("assumption: {}", super::setting::translated(assumption, &module.names)?));
    }
    lines.extend(formulas.into_iter().map(|(pred, text)| {
        format!("{}: {text}", if pred.is_some_and(|pred| privates.contains(pred)) { "assumption" } else { "spec" })
    }));
    Ok(lines.into_iter().map(|line| line + ".\n").collect())
}

/// The obligations of the first way that the prover would try, as file names and texts.
pub fn problems(problem: &Problem) -> Result<Vec<(String, String)>, String> {
    let budget = Budget::new(Duration::MAX);
    let context = Context { provers: &[], jobs: 1, budget, progress: &|_| {}, suggest: &drop };
    let setting = Setting::new(problem, &context.budget)?;
    let mut search = Search::new(&context);
    search.listing = true;
    if problem.equivalence == Equivalence::Strong {
        strong::prove(&setting, &mut search)?;
    } else {
        super::sources(&setting).try_for_each(|side| inclusion::prove(&setting, side, &mut search))?;
    }
    Ok(search.account.problems())
}
