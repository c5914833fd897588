//! The statements of a clingo program.

use std::sync::Arc;

use pest::Parser;
use pest::iterators::Pairs;

use super::Result;
use super::piece::{Grammar, Parts, Piece, unquote};
use super::scan::{Language, Scanner};
use crate::syntax::diagnostic::{Diagnostic, quoted};
use crate::syntax::program::{BodyLiteral, Statement, StatementKind, Term, UnaryOperator, WeakConstraint};
use crate::syntax::source::Source;
use crate::syntax::visit::Visit;

#[derive(pest_derive::Parser)]
#[grammar = "syntax/parse/program.pest"]
struct ProgramParser;

pub type Pair<'a> = pest::iterators::Pair<'a, Rule>;

impl Grammar for Rule {
    const LANGUAGE: Language = Language::Program;

    fn statement(code: &str) -> std::result::Result<Pairs<'_, Self>, Box<pest::error::Error<Self>>> {
        ProgramParser::parse(Self::statement, code).map_err(Box::new)
    }

    fn punctuation(self) -> Option<&'static str> {
        Some(match self {
            Self::neck => ":-",
            Self::colon => ":",
            Self::stop => ".",
            Self::comma => ",",
            Self::semicolon => ";",
            Self::equals => "=",
            Self::slash => "/",
            Self::bar => "|",
            Self::open => "(",
            Self::close => ")",
            Self::open_brace => "{",
            Self::close_brace => "}",
            Self::open_square => "[",
            Self::close_square => "]",
            _ => return None,
        })
    }

    fn wording(self) -> Option<&'static str> {
        Some(match self {
            Self::stop => "a full stop",
            Self::literal | Self::conditional | Self::signed | Self::boolean => "a literal",
            Self::term | Self::variable | Self::cost | Self::costed | Self::weight | Self::ends => "a term",
            Self::element | Self::head_element => "a term",
            Self::signature => "a predicate such as `p/1`",
            Self::precedence => "`default` or `override`",
            _ => return None,
        })
    }
}

/// The statements of a file as written: `#include` is not followed, and constants are not replaced.
pub fn parse_program(source: &Arc<Source>) -> Result<Vec<Statement>> {
    if source.text.starts_with("asp 1 ") {
        let error = Diagnostic::new("this is a ground program in the aspif format");
        return Err(error.at(&source.span(0..3)).help("give the program that it was made from"));
    }
    let mut scanner = Scanner::new(source, Language::Program)?;
    let mut statements = Vec::new();
    while let Some(piece) = scanner.statement()? {
        let kinds = piece.statements(piece.parse()?)?;
        statements.extend(kinds.into_iter().map(|kind| Statement { kind, span: piece.whole() }));
    }
    Ok(statements)
}

impl Piece {
    /// `#minimize` and `#maximize` make one statement of each element, and `#program base` makes none.
    fn statements(&self, pair: Pair<'_>) -> Result<Vec<StatementKind>> {
        let mut parts = Parts::of(pair.clone());
        let kind = match pair.as_rule() {
            Rule::rule => StatementKind::Rule(self.rule(parts)?),
            Rule::weak_constraint => {
                let body = self.body(parts.required())?;
                StatementKind::WeakConstraint(self.cost(parts.required(), body)?)
            }
            Rule::optimize => {
                let maximizes = parts.required().as_rule() == Rule::maximize;
                return parts
                    .map(|element| self.costed(element, maximizes).map(StatementKind::WeakConstraint))
                    .collect();
            }
            Rule::show_predicate => StatementKind::ShowPredicate(self.signature(parts.required())?),
            Rule::project_predicate => StatementKind::ProjectPredicate(self.signature(parts.required())?),
            Rule::defined => StatementKind::Defined(self.signature(parts.required())?),
            Rule::show => match parts.next() {
                Some(term) => StatementKind::ShowTerm { term: self.term(term)?, body: self.body(parts.required())? },
                None => StatementKind::ShowNothing,
            },
            Rule::project => {
                StatementKind::ProjectAtom { atom: self.atom(parts.required())?, body: self.body(parts.required())? }
            }
            Rule::constant => StatementKind::Const {
                name: parts.required().as_str().into(),
                value: self.constant_value(parts.required())?,
                overrides: parts.next().is_some_and(|word| word.as_str() == "override"),
            },
            Rule::external => StatementKind::External {
                atom: self.atom(parts.required())?,
                body: self.body(parts.required())?,
                value: parts.next().map(|value| self.term(value)).transpose()?,
            },
            Rule::edge => {
                let mut pairs = Vec::new();
                while let Some(mut ends) = parts.optional(Rule::ends).map(Parts::of) {
                    pairs.push((self.term(ends.required())?, self.term(ends.required())?));
                }
                StatementKind::Edge { pairs, body: self.body(parts.required())? }
            }
            Rule::heuristic => {
                let (atom, body) = (self.atom(parts.required())?, self.body(parts.required())?);
                let (bias, priority) = self.weight(parts.required())?;
                StatementKind::Heuristic { atom, body, bias, priority, modifier: self.term(parts.required())? }
            }
            Rule::include => match parts.optional(Rule::string) {
                Some(path) => StatementKind::Include(unquote(path.as_str()).into()),
                None => return Err(self.error(&pair, "`#include <...>` is not supported: it needs multi-shot solving")),
            },
            _ => {
                let name = parts.required().as_str();
                if name == "base" && parts.next().is_none() {
                    return Ok(Vec::new());
                }
                let message = format!("{} is not supported", quoted(self.code.trim_end_matches(['.', ' '])));
                return Err(self.error(&pair, message).help("aspeq grounds once, so `base` is the only program part"));
            }
        };
        Ok(vec![kind])
    }

    fn constant_value(&self, pair: Pair<'_>) -> Result<Term> {
        let value = self.term(pair.clone())?;
        let mut is_single = true;
        value.subterms(&mut |term| {
            is_single &= !matches!(term, Term::Variable(_) | Term::Anonymous | Term::Interval(..) | Term::Pool(_));
        });
        if is_single {
            Ok(value)
        } else {
            Err(self.error(&pair, "a constant's value cannot hold variables, intervals or pools"))
        }
    }

    fn weight(&self, pair: Pair<'_>) -> Result<(Term, Option<Term>)> {
        let mut parts = Parts::of(pair);
        Ok((self.term(parts.required())?, parts.next().map(|priority| self.term(priority)).transpose()?))
    }

    fn cost(&self, pair: Pair<'_>, body: Vec<BodyLiteral>) -> Result<WeakConstraint> {
        let mut parts = Parts::of(pair);
        let (weight, priority) = self.weight(parts.required())?;
        let tuple = parts.map(|term| self.term(term)).collect::<Result<_>>()?;
        Ok(WeakConstraint { weight, priority: priority.unwrap_or(Term::number(0)), tuple, body })
    }

    fn costed(&self, pair: Pair<'_>, maximizes: bool) -> Result<WeakConstraint> {
        let mut parts = Parts::of(pair);
        let cost = parts.required();
        let body = self.condition(parts.next())?.into_iter().map(BodyLiteral::Literal).collect();
        let mut constraint = self.cost(cost, body)?;
        if maximizes {
            constraint.weight = match constraint.weight.value().and_then(|value| UnaryOperator::Minus.apply(&value)) {
                Some(negated) if matches!(constraint.weight, Term::Value(_)) => Term::Value(negated),
                _ => Term::Unary(UnaryOperator::Minus, Box::new(constraint.weight)),
            };
        }
        Ok(constraint)
    }
}
