//! Evaluating and matching the terms of a program.

use std::collections::BTreeMap;

use crate::syntax::Name;
use crate::syntax::program::{Atom, Atomic, BinaryOperator, Literal, Relation, Sign, Term, UnaryOperator};
use crate::syntax::symbol::Symbol;
use crate::syntax::visit::Visit;

/// The values of variables and of placeholders, whose names cannot meet.
pub type Binding = BTreeMap<Name, Symbol>;

/// Longer lists of values are cut. Nothing that a verdict rests on is computed here.
const MOST_VALUES: usize = 2000;

/// The values of `term`: none if it is undefined or has an unbound variable, several for an interval or a pool.
pub fn values(term: &Term, binding: &Binding) -> Vec<Symbol> {
    match term {
        Term::Value(symbol) => vec![symbol.clone()],
        Term::Variable(name) => binding.get(name).cloned().into_iter().collect(),
        Term::Anonymous => Vec::new(),
        Term::Function(name, arguments) => match binding.get(name) {
            Some(value) if arguments.is_empty() => vec![value.clone()],
            _ => rows(arguments, binding).into_iter().map(|row| Symbol::function(name, row)).collect(),
        },
        Term::Unary(operator, operand) => values(operand, binding).iter().filter_map(|it| operator.apply(it)).collect(),
        Term::Binary(operator, left, right) => {
            pairs(left, right, binding).filter_map(|(a, b)| operator.apply(a, b)).map(Symbol::Number).collect()
        }
        Term::Interval(from, to) => {
            pairs(from, to, binding).flat_map(|(from, to)| from..=to).take(MOST_VALUES).map(Symbol::Number).collect()
        }
        Term::Pool(terms) => terms.iter().flat_map(|term| values(term, binding)).collect(),
    }
}

/// The first value of `term`, if it is an integer.
pub fn number(term: &Term, binding: &Binding) -> Option<i64> {
    values(term, binding).first().and_then(as_number)
}

pub fn as_number(symbol: &Symbol) -> Option<i64> {
    if let Symbol::Number(number) = symbol { Some(*number) } else { None }
}

fn pairs(left: &Term, right: &Term, binding: &Binding) -> impl Iterator<Item = (i64, i64)> + use<> {
    let rows = product(&[values(left, binding), values(right, binding)], MOST_VALUES);
    rows.into_iter().filter_map(|row| as_number(&row[0]).zip(as_number(&row[1])))
}

/// The values of a list of terms.
pub fn rows(terms: &[Term], binding: &Binding) -> Vec<Vec<Symbol>> {
    product(&terms.iter().map(|term| values(term, binding)).collect::<Vec<_>>(), MOST_VALUES)
}

/// The ground atoms that `atom` stands for.
pub fn instances(atom: &Atom, binding: &Binding) -> Vec<Symbol> {
    let predicate = atom.predicate();
    rows(&atom.arguments, binding).into_iter().map(|row| predicate.atom(row)).collect()
}

/// The first `limit` ways to take one value from each column.
pub fn product(columns: &[Vec<Symbol>], limit: usize) -> Vec<Vec<Symbol>> {
    columns.iter().fold(vec![Vec::new()], |rows, column| {
        let longer =
            rows.iter().flat_map(|row| column.iter().map(move |it| [&row[..], std::slice::from_ref(it)].concat()));
        longer.take(limit).collect()
    })
}

pub fn product_size(columns: &[Vec<Symbol>]) -> usize {
    columns.iter().fold(1, |size, column| size.saturating_mul(column.len()))
}

pub fn is_bound(syntax: &(impl Visit + ?Sized), binding: &Binding) -> bool {
    let mut bound = true;
    syntax.subterms(&mut |term| match term {
        Term::Variable(name) => bound &= binding.contains_key(name),
        Term::Anonymous => bound = false,
        _ => {}
    });
    bound
}

/// Binds the variables that `term` having the value `symbol` settles. False only if it cannot have that value.
pub fn unify(term: &Term, symbol: &Symbol, binding: &mut Binding) -> bool {
    match (term, symbol) {
        (Term::Anonymous, _) => true,
        (Term::Variable(name), _) => binding.entry(name.clone()).or_insert_with(|| symbol.clone()) == symbol,
        (Term::Interval(from, to), Symbol::Number(value)) => {
            number(from, binding).is_none_or(|from| from <= *value) && number(to, binding).is_none_or(|to| *value <= to)
        }
        _ if is_bound(term, binding) => values(term, binding).contains(symbol),
        (Term::Function(name, terms), Symbol::Function { negated: false, name: other, arguments }) => {
            name == other && unify_all(terms, arguments, binding)
        }
        (Term::Unary(UnaryOperator::Minus, operand), _) => {
            UnaryOperator::Minus.apply(symbol).is_some_and(|opposite| unify(operand, &opposite, binding))
        }
        (Term::Binary(operator, left, right), &Symbol::Number(value)) => {
            let (unknown, operand) = match (operator, number(left, binding), number(right, binding)) {
                (BinaryOperator::Add, Some(known), _) => (right, value.checked_sub(known)),
                (BinaryOperator::Add, _, Some(known)) => (left, value.checked_sub(known)),
                (BinaryOperator::Subtract, Some(known), _) => (right, known.checked_sub(value)),
                (BinaryOperator::Subtract, _, Some(known)) => (left, value.checked_add(known)),
                (BinaryOperator::Multiply, Some(known), _) if known != 0 => (right, exact_quotient(value, known)),
                (BinaryOperator::Multiply, _, Some(known)) if known != 0 => (left, exact_quotient(value, known)),
                _ => return true,
            };
            operand.is_some_and(|operand| unify(unknown, &Symbol::Number(operand), binding))
        }
        (Term::Unary(..), Symbol::Number(_)) => true,
        (Term::Pool(terms), _) => terms.iter().any(|term| {
            let mut attempt = binding.clone();
            unify(term, symbol, &mut attempt).then(|| *binding = attempt).is_some()
        }),
        _ => false,
    }
}

fn exact_quotient(dividend: i64, divisor: i64) -> Option<i64> {
    dividend.checked_div(divisor).filter(|quotient| quotient * divisor == dividend)
}

pub fn unify_all(terms: &[Term], symbols: &[Symbol], binding: &mut Binding) -> bool {
    terms.len() == symbols.len() && terms.iter().zip(symbols).all(|(term, symbol)| unify(term, symbol, binding))
}

/// One link of a comparison.
#[derive(Clone, Copy)]
pub struct Link<'a> {
    pub left: &'a Term,
    pub relation: Relation,
    pub right: &'a Term,
}

impl Link<'_> {
    pub fn holds(self, binding: &Binding) -> bool {
        let right = values(self.right, binding);
        values(self.left, binding).iter().any(|left| right.iter().any(|right| self.relation.holds(left, right)))
    }

    /// The link, and the same link read from right to left.
    pub fn both_ways(self) -> [Self; 2] {
        [self, Self { left: self.right, relation: self.relation.converse(), right: self.left }]
    }
}

/// The links that hold where `literal` does. A negated chain says nothing of any one link.
pub fn links(literal: &Literal) -> Vec<Link<'_>> {
    match (&literal.atomic, literal.sign) {
        (Atomic::Comparison(left, rest), Sign::Not) => match &rest[..] {
            [(relation, right)] => vec![Link { left, relation: relation.complement(), right }],
            _ => Vec::new(),
        },
        (Atomic::Comparison(first, rest), _) => chain(first, rest).collect(),
        _ => Vec::new(),
    }
}

pub fn chain<'a>(first: &'a Term, rest: &'a [(Relation, Term)]) -> impl Iterator<Item = Link<'a>> {
    let lefts = std::iter::once(first).chain(rest.iter().map(|link| &link.1));
    lefts.zip(rest).map(|(left, (relation, right))| Link { left, relation: *relation, right })
}

/// The atom of a literal that has no sign and no pool of atoms.
pub fn positive_atom(literal: &Literal) -> Option<&Atom> {
    if let (Sign::Positive, Atomic::Atom(atom)) = (literal.sign, &literal.atomic) { Some(atom) } else { None }
}

pub fn arguments(symbol: &Symbol) -> &[Symbol] {
    if let Symbol::Function { arguments, .. } = symbol { arguments } else { &[] }
}

/// `symbol` and every term inside it.
pub fn subterms(symbol: &Symbol) -> Vec<&Symbol> {
    let mut found = vec![symbol];
    let mut next = 0;
    while let Some(&term) = found.get(next) {
        found.extend(arguments(term));
        next += 1;
    }
    found
}

/// `symbol` with `to` in place of each `from` among its arguments, however deep.
pub fn replace(symbol: &Symbol, from: &Symbol, to: &Symbol) -> Symbol {
    with_arguments(symbol, |_, argument| if argument == from { to.clone() } else { replace(argument, from, to) })
}

pub fn with_arguments(symbol: &Symbol, mut change: impl FnMut(usize, &Symbol) -> Symbol) -> Symbol {
    let Symbol::Function { negated, name, arguments } = symbol else { return symbol.clone() };
    let arguments = arguments.iter().enumerate().map(|(index, argument)| change(index, argument)).collect();
    Symbol::Function { negated: *negated, name: name.clone(), arguments }
}
