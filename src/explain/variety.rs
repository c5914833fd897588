//! What makes a domain worth having. Assumptions that lose any of it make two programs agree trivially.

use std::collections::BTreeSet;

use super::columns::{Column, Columns};
use crate::engine::budget::Budget;
use crate::falsify;
use crate::problem::{Input, Problem, Side};
use crate::syntax::Name;
use crate::syntax::program::Head;
use crate::syntax::symbol::{Predicate, Symbol};

/// How many answer sets of an input are looked at.
const ANSWER_SETS: usize = 12;

/// Something that an input with an answer set can show.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feature {
    AnswerSet,
    AnyOutput,
    /// An atom of this input or output predicate.
    Atom(Predicate),
    /// A fact of this input predicate about declared objects, such as an edge between two nodes.
    Connection(Predicate),
    /// Two values in one column of a guessed output, within one answer set.
    Alternatives(Predicate, usize),
    /// A placeholder is odd, or it is even: both are seen only if it can vary.
    Parity(Name, bool),
}

pub type Features = BTreeSet<Feature>;

/// What `input` shows on one side. `None` if that side is a specification or cannot be run.
pub fn features(problem: &Problem, columns: &Columns, side: Side, input: &Input, budget: &Budget) -> Option<Features> {
    let subject = problem.subject(side);
    let rules = subject.program()?.statements.iter();
    let guesses = rules.filter(|it| it.rule().is_some_and(|rule| !matches!(rule.head, Head::Literal(_))));
    let guessed: BTreeSet<_> = guesses.flat_map(|it| it.head_atoms()).map(|atom| atom.predicate()).collect();
    let behavior = falsify::behavior(subject, &problem.guide, input, ANSWER_SETS, budget).ok()?;

    let mut found = Features::new();
    for atoms in behavior.answer_sets() {
        found.extend(atoms.first().map(|_| Feature::AnyOutput));
        found.extend(atoms.iter().filter_map(Predicate::of).map(Feature::Atom));
        for (first, second) in atoms.iter().zip(atoms.iter().skip(1)) {
            let Some(predicate) = Predicate::of(first).filter(|it| guessed.contains(it)) else { continue };
            if Predicate::of(second).as_ref() == Some(&predicate) {
                let varied = (0..predicate.arity).filter(|&index| arguments(first)[index] != arguments(second)[index]);
                found.extend(varied.map(|index| Feature::Alternatives(predicate.clone(), index)));
            }
        }
    }
    if !behavior.answer_sets().is_empty() {
        found.extend(input_features(problem, columns, input));
    }
    Some(found)
}

fn input_features(problem: &Problem, columns: &Columns, input: &Input) -> Features {
    let mut found = Features::from([Feature::AnswerSet]);
    for (name, value) in &input.constants {
        if let Symbol::Number(number) = value {
            found.insert(Feature::Parity(name.clone(), number % 2 == 0));
        }
    }
    let is_declared = |column: &Column, value: &Symbol| {
        let unary = problem.guide.inputs.iter().filter(|predicate| predicate.arity == 1);
        let mut domains = unary.filter(|&domain| columns.are_alike(column, &(domain.clone(), 0))).peekable();
        domains.peek().is_none() || domains.any(|domain| input.facts.contains(&domain.atom(vec![value.clone()])))
    };
    for fact in &input.facts {
        let Some(predicate) = Predicate::of(fact) else { continue };
        if arguments(fact).iter().enumerate().all(|(index, value)| is_declared(&(predicate.clone(), index), value)) {
            found.insert(Feature::Connection(predicate.clone()));
        }
        found.insert(Feature::Atom(predicate));
    }
    found
}

/// What must survive, given what each side that can be run shows without new assumptions.
///
/// What only one side can show is what they differ in, so it may go. But some output must remain.
pub fn required(shown: &[Features]) -> Features {
    let mut common = shown.iter().cloned().reduce(|left, right| &left & &right).unwrap_or_default();
    common.extend(shown.iter().filter_map(|side| side.get(&Feature::AnyOutput)).cloned());
    common.insert(Feature::AnswerSet);
    common
}

fn arguments(atom: &Symbol) -> &[Symbol] {
    if let Symbol::Function { arguments, .. } = atom { arguments } else { &[] }
}
