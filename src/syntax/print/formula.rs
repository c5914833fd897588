//! Formulas in the dialect of anthem 2.

use std::fmt::{Display, Formatter, Result};

use super::{Joined, Operand};
use crate::syntax::formula::{Formula, Operator, Quantifier, Sort, Term, Variable};
use crate::syntax::symbol::{Symbol, write_application};

impl Formula {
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

impl Display for Variable {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let Self { name, sort } = self;
        let suffix = match sort {
            Sort::General => "",
            Sort::Integer => "$i",
            Sort::Symbol => "$s",
        };
        write!(f, "{name}{suffix}")
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Value(symbol) => symbol.fmt(f),
            Self::Placeholder(name) => f.write_str(name),
            Self::Variable(variable) => variable.fmt(f),
            Self::Function(name, arguments) => write_application(f, name, arguments),
            Self::Arithmetic(operator, left, right) => {
                let is_negative = matches!(**right, Self::Value(Symbol::Number(..0)));
                let left = Operand(left, left.precedence() < self.precedence());
                let right = Operand(right, right.precedence() <= self.precedence() || is_negative);
                write!(f, "{left} {operator} {right}")
            }
        }
    }
}

impl Display for Formula {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let operand = |part, least| Operand(part, Self::precedence(part) < least);
        match self {
            Self::Boolean(value) => write!(f, "#{value}"),
            Self::Atom(predicate, arguments) => {
                f.write_str(if predicate.negated { "-" } else { "" })?;
                write_application(f, &predicate.name, arguments)
            }
            Self::Comparison(relation, left, right) => {
                write!(f, "{left} {relation} {right}")
            }
            Self::Not(inner) => write!(f, "not {}", operand(inner, 4)),
            Self::And(parts) | Self::Or(parts) => {
                let is_and = matches!(self, Self::And(_));
                match &parts[..] {
                    [] => write!(f, "#{is_and}"),
                    [only] => only.fmt(f),
                    _ => {
                        let parts: Vec<_> = parts.iter().map(|part| operand(part, self.precedence() + 1)).collect();
                        Joined(&parts, if is_and { " and " } else { " or " }).fmt(f)
                    }
                }
            }
            Self::Implies(left, right) => write!(f, "{} -> {}", operand(left, 1), operand(right, 1)),
            Self::Iff(left, right) => write!(f, "{} <-> {}", operand(left, 1), operand(right, 1)),
            Self::Quantified(_, variables, inner) if variables.is_empty() => operand(inner, 4).fmt(f),
            Self::Quantified(quantifier, variables, inner) => {
                write!(f, "{quantifier} {} {}", Joined(variables, " "), operand(inner, 4))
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
