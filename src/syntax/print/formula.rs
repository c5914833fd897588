//! Formulas in either dialect. `Display` writes anthem 2.

use std::fmt::{Display, Formatter, Result};

use super::{Joined, Operand};
use crate::syntax::Dialect;
use crate::syntax::formula::{Formula, Operator, Quantifier, Sort, Term, Variable};
use crate::syntax::symbol::{Symbol, write_application};

struct Written<'a, T>(&'a T, Dialect);

impl Formula {
    /// The formula as a file in `dialect` states it.
    pub fn in_dialect(&self, dialect: Dialect) -> impl Display {
        Written(self, dialect)
    }

    fn precedence(&self) -> u8 {
        match self {
            Self::And(parts) | Self::Or(parts) if parts.len() == 1 => parts[0].precedence(),
            Self::Implies(..) | Self::Iff(..) => 0,
            Self::Or(parts) if !parts.is_empty() => 1,
            Self::And(parts) if !parts.is_empty() => 2,
            Self::Comparison(..) => 3,
            _ => 4,
        }
    }
}

impl Term {
    fn precedence(&self) -> u8 {
        match self {
            Self::Arithmetic(Operator::Add | Operator::Subtract, ..) => 0,
            Self::Arithmetic(Operator::Multiply, ..) => 1,
            _ => 2,
        }
    }
}

fn each<T>(items: &[T], dialect: Dialect) -> Vec<Written<'_, T>> {
    items.iter().map(|item| Written(item, dialect)).collect()
}

impl Display for Written<'_, Variable> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let Self(Variable { name, sort }, dialect) = self;
        let suffix = match sort {
            _ if *sort == dialect.sort_of(name) => "",
            Sort::General => "$g",
            Sort::Integer => "$i",
            Sort::Symbol => "$s",
        };
        write!(f, "{name}{suffix}")
    }
}

impl Display for Written<'_, Term> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let Self(term, dialect) = *self;
        match term {
            Term::Value(symbol) => symbol.fmt(f),
            Term::Placeholder(name) => f.write_str(name),
            Term::Variable(variable) => Written(variable, dialect).fmt(f),
            Term::Function(name, arguments) => write_application(f, name, &each(arguments, dialect)),
            Term::Arithmetic(operator, left, right) => {
                let is_negative = matches!(**right, Term::Value(Symbol::Number(..0)));
                let left = Operand(Written(&**left, dialect), left.precedence() < term.precedence());
                let right = Operand(Written(&**right, dialect), right.precedence() <= term.precedence() || is_negative);
                write!(f, "{left} {operator} {right}")
            }
        }
    }
}

impl Display for Written<'_, Formula> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let Self(formula, dialect) = *self;
        let operand = |part, least| Operand(Written(part, dialect), Formula::precedence(part) < least);
        match formula {
            Formula::Boolean(value) => write!(f, "#{value}"),
            Formula::Atom(predicate, arguments) => {
                f.write_str(if predicate.negated { "-" } else { "" })?;
                write_application(f, &predicate.name, &each(arguments, dialect))
            }
            Formula::Comparison(relation, left, right) => {
                write!(f, "{} {relation} {}", Written(left, dialect), Written(right, dialect))
            }
            Formula::Not(inner) => write!(f, "not {}", operand(inner, 4)),
            Formula::And(parts) | Formula::Or(parts) => {
                let is_and = matches!(formula, Formula::And(_));
                match &parts[..] {
                    [] => write!(f, "#{is_and}"),
                    [only] => Written(only, dialect).fmt(f),
                    _ => {
                        let parts: Vec<_> = parts.iter().map(|part| operand(part, formula.precedence() + 1)).collect();
                        Joined(&parts, if is_and { " and " } else { " or " }).fmt(f)
                    }
                }
            }
            Formula::Implies(left, right) => write!(f, "{} -> {}", operand(left, 1), operand(right, 1)),
            Formula::Iff(left, right) => write!(f, "{} <-> {}", operand(left, 1), operand(right, 1)),
            Formula::Quantified(_, variables, inner) if variables.is_empty() => operand(inner, 4).fmt(f),
            Formula::Quantified(quantifier, variables, inner) => {
                let separator = if dialect == Dialect::Paper { ", " } else { " " };
                write!(f, "{quantifier} {} {}", Joined(&each(variables, dialect), separator), operand(inner, 4))
            }
        }
    }
}

impl Display for Operator {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
        })
    }
}

impl Display for Quantifier {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(if *self == Self::Forall { "forall" } else { "exists" })
    }
}

impl Display for Sort {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(match self {
            Self::General => "general",
            Self::Integer => "integer",
            Self::Symbol => "symbol",
        })
    }
}

impl Display for Variable {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        Written(self, Dialect::Anthem2).fmt(f)
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        Written(self, Dialect::Anthem2).fmt(f)
    }
}

impl Display for Formula {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        Written(self, Dialect::Anthem2).fmt(f)
    }
}
