//! Rewriting classical negation and input predicates in heads into plain rules.

use std::collections::{BTreeMap, BTreeSet};

use crate::syntax::program::{Atom, Atomic, BodyLiteral, Head, Literal, Rule, Sign, Statement, StatementKind, Term};
use crate::syntax::source::Span;
use crate::syntax::symbol::Predicate;
use crate::syntax::visit::Visit;

fn most_general(predicate: &Predicate) -> Literal {
    let arguments = (0..predicate.arity).map(|index| Term::Variable(format!("X{index}").into())).collect();
    let atom = Atom { negated: predicate.negated, name: predicate.name.clone(), arguments };
    Literal { sign: Sign::Positive, atomic: Atomic::Atom(atom), span: Span::generated() }
}

/// A rule over `body`, at the place where the program first mentions one of those predicates.
fn generated(head: Head, body: &[&Predicate], places: &BTreeMap<Predicate, Span>) -> Statement {
    let span = body.iter().rev().find_map(|predicate| places.get(predicate).cloned()).unwrap_or_else(Span::generated);
    let body = body.iter().map(|predicate| BodyLiteral::Literal(most_general(predicate))).collect();
    Statement { kind: StatementKind::Rule(Rule { head, body }), span }
}

fn first_places(statements: &[Statement]) -> BTreeMap<Predicate, Span> {
    let mut places = BTreeMap::new();
    for statement in statements.iter().rev() {
        places.extend(statement.predicates().into_iter().map(|predicate| (predicate, statement.span.clone())));
    }
    places
}

/// Adds `:- p(X), -p(X).` for each such pair among the program's predicates and `others`.
pub fn with_consistency(statements: &[Statement], others: &BTreeSet<Predicate>) -> Vec<Statement> {
    let places = first_places(statements);
    let all: BTreeSet<Predicate> = places.keys().chain(others).cloned().collect();
    let constraints = all.iter().filter(|predicate| predicate.negated).filter_map(|negative| {
        let positive = all.get(&Predicate { negated: false, ..negative.clone() })?;
        Some(generated(Head::Falsity, &[positive, negative], &places))
    });
    statements.iter().cloned().chain(constraints).collect()
}

/// Replaces each input predicate that a rule derives by a private copy that includes the input.
pub fn with_input_copies(mut statements: Vec<Statement>, inputs: &BTreeSet<Predicate>) -> Vec<Statement> {
    let heads = statements.iter().filter_map(Statement::rule).flat_map(|rule| rule.head.derived());
    let derived: BTreeSet<Predicate> = heads.map(Atom::predicate).filter(|head| inputs.contains(head)).collect();
    let places = if derived.is_empty() { BTreeMap::new() } else { first_places(&statements) };
    // No user's name ends like this.
    let copy = |name: &str| format!("{name}+").into();
    statements.atoms_mut(&mut |atom| {
        if derived.contains(&atom.predicate()) {
            atom.name = copy(&atom.name);
        }
    });
    statements.extend(derived.iter().map(|input| {
        generated(
            Head::Literal(most_general(&Predicate { name: copy(&input.name), ..input.clone() })),
            &[input],
            &places,
        )
    }));
    statements
}
