//! Statements whose meaning clingo's own rewriting changes. The prover refuses them.

use std::collections::BTreeSet;

use super::{Result, global_variables};
use crate::syntax::Name;
use crate::syntax::program::{Atomic, BodyLiteral, Head, Relation, Rule, Sign, Statement, Term, UnaryOperator};
use crate::syntax::visit::Visit;

/// The variables that are the whole of a term under one or more minus signs.
fn negated_variables(term: &Term, negated: bool, found: &mut BTreeSet<Name>) {
    match term {
        Term::Variable(name) if negated => drop(found.insert(name.clone())),
        Term::Unary(UnaryOperator::Minus, operand) => negated_variables(operand, true, found),
        Term::Pool(alternatives) => alternatives.iter().for_each(|each| negated_variables(each, negated, found)),
        _ => {}
    }
}

/// The variables that a plain literal of the body computes with, so that they are integers in every instance.
fn integer_variables(body: &[BodyLiteral]) -> BTreeSet<Name> {
    let mut found = BTreeSet::new();
    for part in body {
        let BodyLiteral::Literal(literal) = part else { continue };
        let mut always = match &literal.atomic {
            Atomic::Atom(_) => true,
            Atomic::Comparison(_, links) => links.len() == 1,
            _ => false,
        };
        literal.subterms(&mut |term| always &= !matches!(term, Term::Pool(_)));
        literal.subterms(&mut |term| {
            if always && matches!(term, Term::Binary(..) | Term::Interval(..)) {
                found.extend(term.variables());
            }
        });
        if let (true, Atomic::Comparison(Term::Variable(name), links)) = (always, &literal.atomic)
            && let [(Relation::Equal, Term::Binary(..) | Term::Interval(..))] = links.as_slice()
            && literal.sign == Sign::Positive
        {
            found.insert(name.clone());
        }
    }
    found
}

/// To find bounds for a variable, clingo reads `-X` in a comparison as the negation of an integer.
/// So `X > 0, -X > -5` makes `X` range over `1..4`, though `a > 0` and `-a > -5` both hold.
fn may_cut_off_symbols(statement: &Statement) -> bool {
    let (mut negated, mut ordered) = (BTreeSet::new(), false);
    statement.literals(&mut |literal| {
        if let Atomic::Comparison(first, links) = &literal.atomic {
            ordered |= links.iter().any(|(relation, _)| !matches!(relation, Relation::Equal | Relation::NotEqual));
            let sides = links.iter().map(|(_, term)| term).chain([first]);
            sides.for_each(|side| negated_variables(side, false, &mut negated));
        }
    });
    ordered && !negated.is_empty() && !negated.is_subset(&integer_variables(statement.body()))
}

/// clingo may move the condition of a choice without bounds into the body. Its variables then
/// become global, and capture local ones of the same name: `{a(X) : q(X)} :- #count{X : p(X)} > 1.`
fn may_capture(rule: &Rule) -> bool {
    let Head::Choice { elements, guards } = &rule.head else { return false };
    let chosen: BTreeSet<Name> = elements.iter().flat_map(Visit::variables).collect();
    let global: BTreeSet<Name> = global_variables(&rule.body).collect();
    guards.is_empty() && rule.body.variables().difference(&global).any(|local| chosen.contains(local))
}

pub fn check_statement(statement: &Statement) -> Result<()> {
    if may_cut_off_symbols(statement) {
        Err("an order comparison beside `-X`, where X may be no integer,")
    } else {
        Ok(())
    }
}

/// For a rule whose pools are expanded.
pub fn check_rule(rule: &Rule) -> Result<()> {
    if may_capture(rule) { Err("a local variable that a choice without bounds shares with its body") } else { Ok(()) }
}
