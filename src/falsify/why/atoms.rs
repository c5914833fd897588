//! Why one answer set has an atom and another lacks it.

use super::matching::{Miss, Model, Part};
use super::{Reason, View};
use crate::falsify::run::scopes;
use crate::falsify::terms::{self, Binding};
use crate::syntax::program::*;
use crate::syntax::symbol::{Predicate, Symbol};
use crate::syntax::visit::Visit;

/// How many rules that the sides share are followed towards one in which they differ.
const DEEPEST: usize = 12;

const LONGEST_QUOTE: usize = 50;

/// An instance of a rule for an atom, or the attempt at one.
struct Attempt<'a> {
    index: usize,
    outcome: Result<Binding, Option<Miss<'a>>>,
}

impl View<'_> {
    fn attempts(&self, atom: &Symbol, model: &Model) -> Vec<Attempt<'_>> {
        let mut attempts = Vec::new();
        for (index, statement) in self.statements.iter().enumerate() {
            let heads = scopes::heads(statement).into_iter().filter(|it| Some(it.0.predicate()) == Predicate::of(atom));
            for (head, condition) in heads {
                let mut binding = self.constants.clone();
                if !terms::unify_all(&head.arguments, terms::arguments(atom), &mut binding) {
                    attempts.push(Attempt { index, outcome: Err(None) });
                    continue;
                }
                // A head such as `p(X*Y)` binds nothing, and has to be checked against each instance.
                let limit = if terms::is_bound(head, &binding) { 8 } else { usize::MAX };
                let matches = model.matches(statement, condition, binding, limit);
                let fits = |it: &Binding| terms::unify_all(&head.arguments, terms::arguments(atom), &mut it.clone());
                let miss = matches.miss.filter(|miss| matches.found.is_empty() && fits(&miss.binding));
                let mut found: Vec<_> = matches.found.into_iter().filter(fits).collect();
                found.sort_by_key(|binding| premises(statement, binding).contains(atom));
                attempts.push(Attempt { index, outcome: found.into_iter().next().ok_or(miss) });
            }
        }
        attempts
    }
}

/// The atoms that an instance of a body mentions outside aggregates, with or without `not`.
pub fn premises(statement: &Statement, binding: &Binding) -> Vec<Symbol> {
    let literals = scopes::Scopes::of(statement).global.literals;
    literals.iter().flat_map(|it| Atomic::atoms(&it.atomic)).flat_map(|atom| terms::instances(atom, binding)).collect()
}

/// Follows an instance of a shared rule to an atom on which the two models differ, and explains that.
pub fn descend(
    statement: &Statement,
    binding: &Binding,
    views: [(&View<'_>, &Model); 2],
    seen: &mut Vec<Symbol>,
) -> Option<Vec<Reason>> {
    let differing: Vec<_> = views[0].1.atoms().symmetric_difference(views[1].1.atoms()).collect();
    let mut mentioned = Vec::new();
    statement.body().atoms(&mut |atom| mentioned.push(atom));
    statement.rule().iter().for_each(|rule| rule.head.atoms(&mut |atom| mentioned.push(atom)));
    let is_mentioned = |symbol: &Symbol| {
        let mut candidates = mentioned.iter().filter(|atom| Some(atom.predicate()) == Predicate::of(symbol));
        candidates.any(|atom| terms::unify_all(&atom.arguments, terms::arguments(symbol), &mut binding.clone()))
    };
    let cause = differing.into_iter().find(|atom| !seen.contains(atom) && is_mentioned(atom))?;
    let [first, second] = views;
    let (has, lacks) = if first.1.atoms().contains(cause) { (first, second) } else { (second, first) };
    explain(cause, has, lacks, seen)
}

/// `seen` holds the atoms that are being explained already.
pub fn explain(
    atom: &Symbol,
    has: (&View<'_>, &Model),
    lacks: (&View<'_>, &Model),
    seen: &mut Vec<Symbol>,
) -> Option<Vec<Reason>> {
    seen.push(atom.clone());
    let derivations = has.0.attempts(atom, has.1).into_iter().filter_map(|it| Some((it.index, it.outcome.ok()?)));
    let derivation = derivations.min_by_key(|(index, _)| !has.0.differs(*index));
    if let Some((index, binding)) = derivation.as_ref().filter(|it| !has.0.differs(it.0) && seen.len() < DEEPEST)
        && let Some(deeper) = descend(&has.0.statements[*index], binding, [has, lacks], seen)
    {
        if seen[0] != *atom {
            return Some(deeper);
        }
        let span = &has.0.statements[*index].span;
        return Some([vec![Reason::new(has.0.side, span, format!("{atom} comes from {span}"))], deeper].concat());
    }
    let mut reasons = Vec::new();
    if let Some((index, _)) = derivation {
        let span = &has.0.statements[index].span;
        reasons.push(Reason::new(has.0.side, span, format!("{atom} comes from {span}")));
    }
    let (and, it) = if reasons.is_empty() { ("", atom.to_string()) } else { ("and ", "it".into()) };
    let distance = |attempt: &Attempt<'_>| match &attempt.outcome {
        Ok(_) => (0, false, 0),
        Err(Some(miss)) => (1, !lacks.0.differs(attempt.index), miss.remaining),
        Err(None) => (2, !lacks.0.differs(attempt.index), 0),
    };
    let attempts = lacks.0.attempts(atom, lacks.1);
    if has.1.is_exhausted() || lacks.1.is_exhausted() {
        return Some(reasons).filter(|reasons| !reasons.is_empty());
    }
    match (attempts.iter().min_by_key(|attempt| distance(attempt)), reasons.last_mut()) {
        (Some(Attempt { index, outcome }), _) => {
            let span = &lacks.0.statements[*index].span;
            let text = match outcome {
                Ok(_) => format!("{and}{span} leaves {it} open"),
                Err(None) => format!("{and}{span} does not derive {it}: no instance has that head"),
                Err(Some(miss)) => format!("{and}{span} does not derive {it}: {}", describe(miss, lacks)),
            };
            reasons.push(Reason { is_weak: outcome.is_ok(), ..Reason::new(lacks.0.side, span, text) });
        }
        (None, Some(reason)) if lacks.0.is_program => {
            reason.text += &format!(", and no rule of {} derives it", lacks.0.name)
        }
        (None, _) => {}
    }
    Some(reasons).filter(|reasons| !reasons.is_empty())
}

/// `syntax` with values in place of the placeholders and the bound variables.
fn instantiated<T: Visit + Clone>(syntax: &T, binding: &Binding) -> T {
    let mut syntax = syntax.clone();
    syntax.subterms_mut(&mut |term| {
        let name = if let Term::Variable(name) = term { Some(&*name) } else { term.as_constant() };
        if let Some(value) = name.and_then(|name| binding.get(name)) {
            *term = Term::from(value);
        }
    });
    syntax
}

fn describe(Miss { part, binding, .. }: &Miss<'_>, (view, model): (&View<'_>, &Model)) -> String {
    let literal = match part {
        Part::Plain(literal) => literal,
        Part::Compound(literal) => {
            let text = part.span().text().split_whitespace().collect::<Vec<_>>().join(" ");
            let text = if text.len() > LONGEST_QUOTE { format!("line {}", part.span().line()) } else { text };
            return model.value(literal, binding).map_or(format!("the condition in {text} is false"), |value| {
                format!("the aggregate in {text} is {value}")
            });
        }
    };
    let shown = instantiated(*literal, binding);
    let mut undefined = None;
    shown.subterms(&mut |term| {
        let is_computed = matches!(term, Term::Unary(..) | Term::Binary(..));
        if is_computed && terms::is_bound(term, binding) && terms::values(term, binding).is_empty() {
            undefined = Some(term);
        }
    });
    match (&shown.atomic, shown.sign, undefined) {
        (_, _, Some(term)) => format!("{term} is undefined"),
        (Atomic::Atom(atom), ..) if view.reserved.owns(&atom.predicate()) => "its body holds for no values".into(),
        (Atomic::Atom(atom), Sign::Not, _) if terms::is_bound(atom, binding) => format!("{atom} holds"),
        (Atomic::Atom(atom), Sign::Not, _) => format!("something matches {atom}"),
        (Atomic::Atom(atom), ..) if terms::is_bound(atom, binding) => format!("{atom} does not hold"),
        (Atomic::Atom(atom), ..) => format!("nothing matches {atom}"),
        _ if terms::is_bound(&shown, binding) => format!("{shown} is false"),
        _ => format!("{shown} has no solution"),
    }
}
