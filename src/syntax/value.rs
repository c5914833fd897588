//! The values of variable-free terms, as clingo computes them but without its 32-bit wrap-around.

use super::Name;
use super::program::{BinaryOperator, Term, UnaryOperator};
use super::symbol::Symbol;

impl BinaryOperator {
    /// `None` if the result is undefined, or does not fit in 64 bits.
    pub fn apply(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Divide => left.checked_div(right),
            Self::Modulo => left.checked_rem(right),
            Self::Power if right < 0 => (left != 0).then_some(0),
            Self::Power => left.checked_pow(u32::try_from(right).ok()?),
            Self::And => Some(left & right),
            Self::Or => Some(left | right),
            Self::Xor => Some(left ^ right),
        }
    }
}

impl UnaryOperator {
    /// `None` if the result is undefined, or does not fit in 64 bits.
    pub fn apply(self, operand: &Symbol) -> Option<Symbol> {
        match (self, operand) {
            (Self::Minus, Symbol::Number(number)) => number.checked_neg().map(Symbol::Number),
            (Self::Absolute, Symbol::Number(number)) => number.checked_abs().map(Symbol::Number),
            (Self::Complement, Symbol::Number(number)) => Some(Symbol::Number(!number)),
            (Self::Minus, Symbol::Function { negated, name, arguments }) => {
                Some(Symbol::Function { negated: !negated, name: name.clone(), arguments: arguments.clone() })
            }
            _ => None,
        }
    }
}

impl Term {
    pub fn number(number: i64) -> Self {
        Self::Value(Symbol::Number(number))
    }

    /// The name of a symbolic constant or placeholder.
    pub fn as_constant(&self) -> Option<&Name> {
        match self {
            Self::Function(name, arguments) if arguments.is_empty() && !name.is_empty() => Some(name),
            _ => None,
        }
    }

    /// The one value of a term without variables, intervals and pools. A name stands for itself.
    pub fn value(&self) -> Option<Symbol> {
        match self {
            Self::Value(symbol) => Some(symbol.clone()),
            Self::Function(name, arguments) => {
                let arguments = arguments.iter().map(Self::value).collect::<Option<_>>()?;
                Some(Symbol::Function { negated: false, name: name.clone(), arguments })
            }
            Self::Unary(operator, operand) => operator.apply(&operand.value()?),
            Self::Binary(operator, left, right) => match (left.value()?, right.value()?) {
                (Symbol::Number(left), Symbol::Number(right)) => operator.apply(left, right).map(Symbol::Number),
                _ => None,
            },
            Self::Variable(_) | Self::Anonymous | Self::Interval(..) | Self::Pool(_) => None,
        }
    }
}

impl From<&Symbol> for Term {
    /// The term that the parser makes of the printed symbol.
    fn from(symbol: &Symbol) -> Self {
        let Symbol::Function { negated, name, arguments } = symbol else { return Self::Value(symbol.clone()) };
        let function = Self::Function(name.clone(), arguments.iter().map(Self::from).collect());
        if *negated { Self::Unary(UnaryOperator::Minus, Box::new(function)) } else { function }
    }
}
