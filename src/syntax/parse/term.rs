//! The terms of programs.

use std::iter::Peekable;

use super::Result;
use super::piece::{Parts, Piece, extreme, unquote};
use super::program::{Pair, Rule};
use crate::syntax::Name;
use crate::syntax::diagnostic::quoted;
use crate::syntax::program::{BinaryOperator, Term, UnaryOperator};
use crate::syntax::symbol::Symbol;

/// The operator that is written so, or `None` for `..`.
fn binary(text: &str) -> Option<BinaryOperator> {
    Some(match text {
        "+" => BinaryOperator::Add,
        "-" => BinaryOperator::Subtract,
        "*" => BinaryOperator::Multiply,
        "/" => BinaryOperator::Divide,
        "\\" => BinaryOperator::Modulo,
        "**" => BinaryOperator::Power,
        "&" => BinaryOperator::And,
        "?" => BinaryOperator::Or,
        "^" => BinaryOperator::Xor,
        _ => return None,
    })
}

fn pool(terms: impl Iterator<Item = Result<Term>>) -> Result<Term> {
    let mut terms = terms.collect::<Result<Vec<_>>>()?;
    Ok(if terms.len() == 1 { terms.remove(0) } else { Term::Pool(terms) })
}

/// Extends `left` by the operators that bind at least as tightly as `least`.
fn climb(mut left: Term, rest: &mut Peekable<impl Iterator<Item = (Option<BinaryOperator>, Term)>>, least: u8) -> Term {
    let precedence = |operator: &Option<BinaryOperator>| operator.map_or(0, BinaryOperator::precedence);
    while let Some((operator, right)) = rest.next_if(|(operator, _)| precedence(operator) >= least) {
        let groups_left = operator != Some(BinaryOperator::Power);
        let right = Box::new(climb(right, rest, precedence(&operator) + u8::from(groups_left)));
        left = match operator {
            Some(operator) => Term::Binary(operator, Box::new(left), right),
            None => Term::Interval(Box::new(left), right),
        };
    }
    left
}

impl Piece {
    pub(super) fn term(&self, pair: Pair<'_>) -> Result<Term> {
        self.term_at(pair, 0)
    }

    fn term_at(&self, pair: Pair<'_>, depth: usize) -> Result<Term> {
        let is_operator = |part: &Pair<'_>| matches!(part.as_rule(), Rule::operator | Rule::minus | Rule::tilde);
        let depth = self.deeper(&pair, depth, 1 + pair.clone().into_inner().filter(is_operator).count())?;
        let mut parts = Parts::of(pair);
        let first = self.operand(&mut parts, depth)?;
        let mut rest = Vec::new();
        while let Some(operator) = parts.next() {
            rest.push((binary(operator.as_str()), self.operand(&mut parts, depth)?));
        }
        Ok(climb(first, &mut rest.into_iter().peekable(), 0))
    }

    fn operand(&self, parts: &mut Parts<'_, Rule>, depth: usize) -> Result<Term> {
        let mut prefixes = Vec::new();
        let primary = loop {
            let part = parts.required();
            match part.as_rule() {
                Rule::minus => prefixes.push(UnaryOperator::Minus),
                Rule::tilde => prefixes.push(UnaryOperator::Complement),
                Rule::number if prefixes.pop_if(|last| *last == UnaryOperator::Minus).is_some() => {
                    break Term::number(-self.number(&part)?);
                }
                _ => break self.primary(part, depth)?,
            }
        };
        Ok(prefixes.into_iter().rfold(primary, |term, operator| Term::Unary(operator, Box::new(term))))
    }

    fn primary(&self, pair: Pair<'_>, depth: usize) -> Result<Term> {
        match pair.as_rule() {
            Rule::number => Ok(Term::number(self.number(&pair)?)),
            Rule::string => Ok(Term::Value(Symbol::String(unquote(pair.as_str()).into()))),
            Rule::extreme => Ok(Term::Value(extreme(pair.as_str()))),
            Rule::variable => Ok(Term::Variable(pair.as_str().into())),
            Rule::anonymous => Ok(Term::Anonymous),
            Rule::applied => {
                let (name, tuples) = self.applied(pair, depth)?;
                pool(tuples.into_iter().map(|arguments| Ok(Term::Function(name.clone(), arguments))))
            }
            Rule::group => pool(Parts::of(pair).map(|tuple| self.parenthesized(tuple, depth))),
            Rule::absolute => pool(
                Parts::of(pair)
                    .map(|term| Ok(Term::Unary(UnaryOperator::Absolute, Box::new(self.term_at(term, depth)?)))),
            ),
            _ => {
                let name = quoted(pair.as_str().split('(').next().unwrap_or_default().trim_end());
                Err(self.error(
                    &pair,
                    format!("the external function {name} is not supported: aspeq never runs embedded code"),
                ))
            }
        }
    }

    /// The name, and the arguments of each alternative of its pool.
    pub(super) fn applied(&self, pair: Pair<'_>, depth: usize) -> Result<(Name, Vec<Vec<Term>>)> {
        let mut parts = Parts::of(pair);
        let name = parts.required().as_str().into();
        let mut tuples = parts.map(|arguments| self.arguments(arguments, depth)).collect::<Result<Vec<_>>>()?;
        if tuples.is_empty() {
            tuples.push(Vec::new());
        }
        Ok((name, tuples))
    }

    fn arguments(&self, pair: Pair<'_>, depth: usize) -> Result<Vec<Term>> {
        let terms = || pair.clone().into_inner().filter(|part| part.as_rule() == Rule::term);
        // Large files are mostly arguments, so no room is wasted.
        let mut arguments = Vec::with_capacity(terms().count());
        for term in terms() {
            arguments.push(self.term_at(term, depth)?);
        }
        Ok(arguments)
    }

    fn parenthesized(&self, pair: Pair<'_>, depth: usize) -> Result<Term> {
        let has_trailing_comma = pair.as_str().trim_end().ends_with(',');
        let mut terms = self.arguments(pair, depth)?;
        Ok(if terms.len() == 1 && !has_trailing_comma { terms.remove(0) } else { Term::Function("".into(), terms) })
    }
}
