//! Terms over slots, and partial assignments of values to slots.

use std::borrow::Cow;

use crate::syntax::Name;
use crate::syntax::formula::{Operator, Sort};
use crate::syntax::symbol::Symbol;

/// The number of a variable or placeholder.
pub type Slot = usize;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expression {
    Value(Symbol),
    Slot(Slot),
    Function(Name, Vec<Expression>),
    Arithmetic(Operator, Box<Expression>, Box<Expression>),
}

impl Expression {
    pub fn collect_slots(&self, slots: &mut Vec<Slot>) {
        match self {
            Self::Value(_) => {}
            Self::Slot(slot) => slots.push(*slot),
            Self::Function(_, arguments) => arguments.iter().for_each(|argument| argument.collect_slots(slots)),
            Self::Arithmetic(_, left, right) => [left, right].iter().for_each(|operand| operand.collect_slots(slots)),
        }
    }
}

impl Sort {
    /// Whether `value` belongs to this sort.
    pub fn contains(self, value: &Symbol) -> bool {
        match (self, value) {
            (Self::General, _) | (Self::Integer, Symbol::Number(_)) => true,
            (Self::Symbol, Symbol::Function { negated, name, arguments }) => {
                !negated && !name.is_empty() && arguments.is_empty()
            }
            _ => false,
        }
    }
}

/// Bindings that can be undone in the reverse order.
pub struct Valuation<'a> {
    sorts: &'a [Sort],
    values: Vec<Option<Symbol>>,
    trail: Vec<Slot>,
}

impl<'a> Valuation<'a> {
    pub fn new(sorts: &'a [Sort]) -> Self {
        Self { sorts, values: vec![None; sorts.len()], trail: Vec::new() }
    }

    pub fn sort(&self, slot: Slot) -> Sort {
        self.sorts[slot]
    }

    pub fn get(&self, slot: Slot) -> Option<&Symbol> {
        self.values[slot].as_ref()
    }

    pub fn is_open(&self, slot: Slot) -> bool {
        self.values[slot].is_none()
    }

    /// Gives an open slot a value. False if the value has the wrong sort.
    pub fn bind(&mut self, slot: Slot, value: &Symbol) -> bool {
        let fits = self.sorts[slot].contains(value);
        if fits {
            self.values[slot] = Some(value.clone());
            self.trail.push(slot);
        }
        fits
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for slot in self.trail.drain(mark..) {
            self.values[slot] = None;
        }
    }

    /// `None` if a slot is open or an integer leaves 64 bits.
    pub fn value<'b>(&'b self, expression: &'b Expression) -> Option<Cow<'b, Symbol>> {
        Some(match expression {
            Expression::Value(value) => Cow::Borrowed(value),
            Expression::Slot(slot) => Cow::Borrowed(self.get(*slot)?),
            Expression::Function(name, arguments) => {
                let arguments =
                    arguments.iter().map(|it| self.value(it).map(Cow::into_owned)).collect::<Option<_>>()?;
                Cow::Owned(Symbol::Function { negated: false, name: name.clone(), arguments })
            }
            Expression::Arithmetic(operator, left, right) => {
                let (left, right) = (self.integer(left)?, self.integer(right)?);
                Cow::Owned(Symbol::Number(match operator {
                    Operator::Add => left.checked_add(right)?,
                    Operator::Subtract => left.checked_sub(right)?,
                    Operator::Multiply => left.checked_mul(right)?,
                }))
            }
        })
    }

    fn integer(&self, expression: &Expression) -> Option<i64> {
        if let Symbol::Number(number) = *self.value(expression)? { Some(number) } else { None }
    }

    /// Makes the bindings that `expression = value` forces. False if the equation has no solution; true does not
    /// promise one.
    pub fn unify(&mut self, expression: &Expression, value: &Symbol) -> bool {
        match (expression, value) {
            (Expression::Value(known), _) => known == value,
            (Expression::Slot(slot), _) => match self.get(*slot) {
                Some(known) => known == value,
                None => self.bind(*slot, value),
            },
            (Expression::Function(name, patterns), Symbol::Function { negated: false, name: other, arguments }) => {
                name == other
                    && patterns.len() == arguments.len()
                    && patterns.iter().zip(arguments).all(|(pattern, argument)| self.unify(pattern, argument))
            }
            (Expression::Arithmetic(operator, left, right), Symbol::Number(result)) => {
                self.invert(*operator, left, right, *result)
            }
            _ => false,
        }
    }

    fn invert(&mut self, operator: Operator, left: &Expression, right: &Expression, result: i64) -> bool {
        let (known, other, known_is_left) = match (self.integer(left), self.integer(right)) {
            (Some(known), _) => (known, right, true),
            (None, Some(known)) => (known, left, false),
            (None, None) => return true,
        };
        let operand = match operator {
            Operator::Add => result.checked_sub(known),
            Operator::Subtract if known_is_left => known.checked_sub(result),
            Operator::Subtract => result.checked_add(known),
            Operator::Multiply if known == 0 => return result == 0,
            Operator::Multiply if result.wrapping_rem(known) != 0 => return false,
            Operator::Multiply => result.checked_div(known),
        };
        operand.is_none_or(|operand| self.unify(other, &Symbol::Number(operand)))
    }
}
