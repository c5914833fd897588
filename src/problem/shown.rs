//! `#show t : body` as a rule for an output predicate, so that shown terms are compared like atoms.

use std::collections::BTreeSet;

use crate::syntax::program::{
    Atom, Atomic, BodyLiteral, Head, Literal, Rule, Sign, Statement, StatementKind, Term, UnaryOperator,
};
use crate::syntax::source::Span;
use crate::syntax::symbol::Predicate;
use crate::syntax::visit::Visit;

/// Everything that the two sides show, as facts of one new predicate.
pub(super) struct ShownTerms {
    pub predicate: Predicate,
    /// The predicates whose atoms a shown term could equal. Where they are shown, they count as terms.
    pub absorbed: BTreeSet<Predicate>,
    pub rules: [Vec<Statement>; 2],
}

impl ShownTerms {
    pub fn of(sides: [&[Statement]; 2]) -> Self {
        let taken: BTreeSet<_> = sides.iter().flat_map(|side| side.predicates()).map(|it| it.name).collect();
        let mut name = String::from("shown");
        while taken.contains(name.as_str()) {
            name.push('_');
        }
        let predicate = Predicate { name: name.into(), arity: 1, negated: false };

        let listed: BTreeSet<_> = sides.iter().flat_map(|side| listed(side)).map(|(it, _)| it.clone()).collect();
        let mut absorbed = BTreeSet::new();
        for (term, ..) in sides.iter().flat_map(|side| terms(side)) {
            add_lookalikes(term, false, &listed, &mut absorbed);
        }
        let rules = sides.map(|side| {
            let atoms = shown_among(side, &absorbed).into_iter().map(|(it, span)| show_atoms(&predicate, it, span));
            let terms = terms(side).map(|(term, body, span)| rule(&predicate, term.clone(), body.to_vec(), span));
            terms.chain(atoms).collect()
        });
        Self { predicate, absorbed, rules }
    }
}

pub(super) fn has_terms(side: &[Statement]) -> bool {
    terms(side).next().is_some()
}

/// Each `#show t : body.`
fn terms(side: &[Statement]) -> impl Iterator<Item = (&Term, &[BodyLiteral], &Span)> {
    side.iter().filter_map(|statement| match &statement.kind {
        StatementKind::ShowTerm { term, body } => Some((term, body.as_slice(), &statement.span)),
        _ => None,
    })
}

/// Each `#show p/n.`
pub(super) fn listed(side: &[Statement]) -> impl Iterator<Item = (&Predicate, &Span)> {
    side.iter().filter_map(|statement| match &statement.kind {
        StatementKind::ShowPredicate(predicate) => Some((predicate, &statement.span)),
        _ => None,
    })
}

/// Whether clingo hides the atoms that are not listed.
pub(super) fn hides_atoms(side: &[Statement]) -> bool {
    side.iter().any(|statement| matches!(statement.kind, StatementKind::ShowNothing | StatementKind::ShowPredicate(_)))
}

/// Those of `predicates` that `side` shows, each with a statement that is responsible.
fn shown_among<'a>(side: &'a [Statement], predicates: &'a BTreeSet<Predicate>) -> Vec<(&'a Predicate, &'a Span)> {
    if hides_atoms(side) {
        return listed(side).filter(|(predicate, _)| predicates.contains(predicate)).collect();
    }
    let first_use = |predicate| side.iter().find(|statement| statement.predicates().contains(predicate));
    predicates.iter().filter_map(|predicate| Some((predicate, &first_use(predicate)?.span))).collect()
}

fn add_lookalikes(term: &Term, negated: bool, listed: &BTreeSet<Predicate>, found: &mut BTreeSet<Predicate>) {
    match term {
        Term::Function(name, arguments) if !name.is_empty() => {
            found.insert(Predicate { name: name.clone(), arity: arguments.len(), negated });
        }
        Term::Unary(UnaryOperator::Minus, inner) => add_lookalikes(inner, !negated, listed, found),
        Term::Pool(terms) => terms.iter().for_each(|term| add_lookalikes(term, negated, listed, found)),
        Term::Variable(_) => found.extend(listed.iter().cloned()),
        _ => {}
    }
}

/// `shown(p(X1,...)) :- p(X1,...).`
fn show_atoms(shown: &Predicate, predicate: &Predicate, span: &Span) -> Statement {
    let arguments: Vec<_> = (1..=predicate.arity).map(|index| Term::Variable(format!("X{index}").into())).collect();
    let function = Term::Function(predicate.name.clone(), arguments.clone());
    let term = if predicate.negated { Term::Unary(UnaryOperator::Minus, function.into()) } else { function };
    rule(shown, term, vec![BodyLiteral::Literal(literal(predicate, arguments, span))], span)
}

fn rule(shown: &Predicate, term: Term, body: Vec<BodyLiteral>, span: &Span) -> Statement {
    let head = Head::Literal(literal(shown, vec![term], span));
    Statement { kind: StatementKind::Rule(Rule { head, body }), span: span.clone() }
}

fn literal(predicate: &Predicate, arguments: Vec<Term>, span: &Span) -> Literal {
    let atom = Atom { negated: predicate.negated, name: predicate.name.clone(), arguments };
    Literal { sign: Sign::Positive, atomic: Atomic::Atom(atom), span: span.clone() }
}
