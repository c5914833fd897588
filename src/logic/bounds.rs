//! Integer bounds on open slots, by propagating intervals through the comparisons among the goals.
//!
//! The integers are convex in clingo's order, so a general variable between two integers is one as well.

use std::collections::BTreeMap;

use super::query::Shape;
use super::search::Goal;
use super::valuation::{Expression, Slot, Valuation};
use crate::syntax::formula::{Operator, Sort};
use crate::syntax::program::Relation;
use crate::syntax::symbol::Symbol;

/// A bound of this magnitude stands for no bound. Its square fits in an `i128`.
const INFINITY: i128 = 1 << 62;

const ROUNDS: usize = 8;

pub enum Range {
    /// The comparisons have no solution.
    Empty,
    /// In every solution the slot is an integer within these bounds.
    Finite(Slot, i64, i64),
    Unbounded,
}

/// The terms from `low` to `high`. Without a bound at one end it holds the non-integers at that end too.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Interval {
    low: i128,
    high: i128,
}

impl Interval {
    const ALL: Self = Self { low: -INFINITY, high: INFINITY };

    /// Rounds outwards.
    fn new(low: i128, high: i128) -> Self {
        Self { low: low.clamp(-INFINITY, INFINITY - 1), high: high.clamp(1 - INFINITY, INFINITY) }
    }

    fn is_finite(self) -> bool {
        self.low > -INFINITY && self.high < INFINITY
    }

    fn meet(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    fn negated(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }

    fn plus(self, other: Self) -> Self {
        Self::new(
            if self.low.min(other.low) == -INFINITY { -INFINITY } else { self.low + other.low },
            if self.high.max(other.high) == INFINITY { INFINITY } else { self.high + other.high },
        )
    }

    fn times(self, other: Self) -> Self {
        let [a, b, c, d] = [self.low * other.low, self.low * other.high, self.high * other.low, self.high * other.high];
        Self::new(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }

    /// The least magnitude of a member.
    fn gap(self) -> i128 {
        self.low.max(-self.high).max(0)
    }

    /// Holds every integer whose product with a member of `factor` is in this interval.
    fn over(self, factor: Self) -> Self {
        if !self.is_finite() || (self.gap() == 0 && factor.gap() == 0) {
            return Self::ALL;
        }
        let most = self.high.max(-self.low) / factor.gap().max(1);
        Self::new(-most, most)
    }
}

/// The open slot that the goals confine to the fewest integers.
pub fn narrowest(goals: &[Goal<'_>], values: &Valuation<'_>) -> Range {
    let mut bounds = Bounds { values, known: BTreeMap::new() };
    for _ in 0..ROUNDS {
        let before = bounds.known.clone();
        for (node, wanted) in goals {
            if let Shape::Comparison(relation, left, right) = &node.shape
                && !bounds.assume(if *wanted { *relation } else { relation.complement() }, left, right)
            {
                return Range::Empty;
            }
        }
        if bounds.known == before {
            break;
        }
    }
    let finite = bounds.known.into_iter().filter(|(_, interval)| interval.is_finite());
    match finite.min_by_key(|(_, interval)| interval.high - interval.low) {
        Some((slot, Interval { low, high })) => Range::Finite(slot, low as i64, high as i64),
        None => Range::Unbounded,
    }
}

struct Bounds<'a> {
    values: &'a Valuation<'a>,
    known: BTreeMap<Slot, Interval>,
}

impl Bounds<'_> {
    /// False if the comparison cannot hold.
    fn assume(&mut self, relation: Relation, left: &Expression, right: &Expression) -> bool {
        match relation {
            Relation::NotEqual => true,
            Relation::Equal => self.order(left, 0, right) && self.order(right, 0, left),
            Relation::LessEqual => self.order(left, 0, right),
            Relation::Less => self.order(left, 1, right),
            Relation::Greater | Relation::GreaterEqual => self.assume(relation.converse(), right, left),
        }
    }

    /// Assumes that `upper` lies at least `distance` above `lower`.
    fn order(&mut self, lower: &Expression, distance: i128, upper: &Expression) -> bool {
        let shift = Interval::new(distance, distance);
        let at_most = Interval { low: -INFINITY, ..self.interval(upper) }.plus(shift.negated());
        let at_least = Interval { high: INFINITY, ..self.interval(lower) }.plus(shift);
        self.confine(lower, at_most) && self.confine(upper, at_least)
    }

    fn interval(&self, expression: &Expression) -> Interval {
        match (self.values.value(expression).as_deref(), expression) {
            (Some(&Symbol::Number(number)), _) => Interval::new(number.into(), number.into()),
            (None, Expression::Slot(slot)) => self.known.get(slot).copied().unwrap_or(Interval::ALL),
            (None, Expression::Arithmetic(operator, left, right)) => {
                let (first, second) = (self.interval(left), self.interval(right));
                match operator {
                    Operator::Add => first.plus(second),
                    Operator::Subtract => first.plus(second.negated()),
                    Operator::Multiply if left == right => first.times(second).meet(Interval::new(0, INFINITY)),
                    Operator::Multiply => first.times(second),
                }
            }
            _ => Interval::ALL,
        }
    }

    /// False if the expression cannot lie within `allowed`.
    fn confine(&mut self, expression: &Expression, allowed: Interval) -> bool {
        let target = self.interval(expression).meet(allowed);
        if target.low > target.high {
            return false;
        }
        match expression {
            Expression::Slot(slot) if self.values.is_open(*slot) => {
                self.known.insert(*slot, target);
                self.values.sort(*slot) != Sort::Symbol || target.high == INFINITY
            }
            Expression::Arithmetic(operator, left, right) => {
                let (first, second) = (self.interval(left), self.interval(right));
                let (for_left, for_right) = match operator {
                    Operator::Add => (target.plus(second.negated()), target.plus(first.negated())),
                    Operator::Subtract => (target.plus(second), first.plus(target.negated())),
                    Operator::Multiply if left == right && target.is_finite() => {
                        let root = target.high.max(0).isqrt();
                        (Interval::new(-root, root), Interval::ALL)
                    }
                    Operator::Multiply => (target.over(second), target.over(first)),
                };
                self.confine(left, for_left) && self.confine(right, for_right)
            }
            _ => true,
        }
    }
}
