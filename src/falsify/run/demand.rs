//! Deriving a private predicate only for the atoms that the rest of the program asks about.
//!
//! Let `p` be private, not recursive, defined by normal rules alone, and used only in plain body literals. For each
//! use, a rule derives `demand(t)` from the part of the body that does not depend on `p`, and each rule for `p(t)`
//! gets `demand(t)` in its body. Wherever the rest of a body holds, its `p` atom is demanded and so keeps its truth
//! value. The answer sets therefore change only in `p`.

use std::collections::BTreeSet;

use super::scopes::{self, Scopes};
use crate::syntax::program::*;
use crate::syntax::source::Span;
use crate::syntax::symbol::Predicate;
use crate::syntax::visit::Visit;

pub fn literal(predicate: &Predicate, arguments: Vec<Term>, span: &Span) -> Literal {
    let atom = Atom { negated: false, name: predicate.name.clone(), arguments };
    Literal { sign: Sign::Positive, atomic: Atomic::Atom(atom), span: span.clone() }
}

/// The atom that a normal rule derives.
pub fn normal_head(statement: &Statement) -> Option<&Atom> {
    match &statement.kind {
        StatementKind::Rule(Rule { head: Head::Literal(head), .. }) => crate::falsify::terms::positive_atom(head),
        _ => None,
    }
}

/// The rules that derive `demand`, if the conditions hold of the private predicate `p`.
pub fn rules(statements: &[Statement], p: &Predicate, demand: &Predicate) -> Option<Vec<Statement>> {
    let opposite = Predicate { negated: !p.negated, ..p.clone() };
    let above = dependents(statements, p);
    if above.contains(p) || statements.predicates().contains(&opposite) {
        return None;
    }
    let mut rules = Vec::new();
    for statement in statements {
        let mut mentions = 0;
        statement.atoms(&mut |atom| mentions += usize::from(atom.predicate() == *p));
        let literals = Scopes::of(statement).global.literals;
        let is_below = |literal: &Literal| literal.predicates().iter().all(|it| it != p && !above.contains(it));
        let kept = literals.iter().filter(|literal| literal.sign == Sign::Positive && is_below(literal));
        let body: Vec<_> = kept.map(|&literal| BodyLiteral::Literal(literal.clone())).collect();
        let uses =
            literals.iter().flat_map(|literal| Atomic::atoms(&literal.atomic)).filter(|atom| atom.predicate() == *p);
        let before = rules.len();
        rules.extend(uses.map(|atom| {
            let head = Head::Literal(literal(demand, atom.arguments.clone(), &statement.span));
            Statement { kind: StatementKind::Rule(Rule { head, body: body.clone() }), span: statement.span.clone() }
        }));
        let defines = normal_head(statement).is_some_and(|head| head.predicate() == *p);
        let is_external = matches!(statement.kind, StatementKind::External { .. });
        if mentions != rules.len() - before + usize::from(defines) || is_external && mentions > 0 {
            return None;
        }
    }
    Some(rules)
}

/// Puts `demand` into the rules of `p`.
pub fn guard(statements: &mut [Statement], p: &Predicate, demand: &Predicate) {
    for statement in statements {
        let Some(head) = normal_head(statement).filter(|head| head.predicate() == *p) else { continue };
        let guard = BodyLiteral::Literal(literal(demand, head.arguments.clone(), &statement.span));
        scopes::body_mut(statement).into_iter().for_each(|body| body.push(guard.clone()));
    }
}

/// The predicates that depend on `p`.
fn dependents(statements: &[Statement], p: &Predicate) -> BTreeSet<Predicate> {
    let mut found = BTreeSet::new();
    loop {
        let before = found.len();
        for statement in statements {
            let read =
                if normal_head(statement).is_some() { statement.body().predicates() } else { statement.predicates() };
            if read.iter().any(|it| it == p || found.contains(it)) {
                found.extend(scopes::heads(statement).iter().map(|head| head.0.predicate()));
            }
        }
        if found.len() == before {
            return found;
        }
    }
}
