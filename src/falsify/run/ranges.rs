//! Interval arithmetic on the variables of a rule.
//!
//! The range of a term holds every integer that can occur anywhere in its value.

use std::collections::{BTreeMap, BTreeSet};

use crate::falsify::terms::{self, Binding, Link};
use crate::syntax::Name;
use crate::syntax::program::{BinaryOperator, Literal, Relation, Term, UnaryOperator};
use crate::syntax::symbol::{Predicate, Symbol};

/// Stands for any greater number too. Products of two bounds still fit.
const HUGE: i128 = 1 << 62;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i128,
    pub high: i128,
}

impl Range {
    pub const EMPTY: Self = Self { low: HUGE, high: -HUGE };
    pub const ALL: Self = Self { low: -HUGE, high: HUGE };

    /// A bound that may have come from `HUGE` by division is no bound.
    pub fn new(low: i128, high: i128) -> Self {
        const TRUSTED: i128 = 1 << 40;
        let low = if low < -TRUSTED { -HUGE } else { low.min(TRUSTED) };
        let high = if high > TRUSTED { HUGE } else { high.max(-TRUSTED) };
        if low > high { Self::EMPTY } else { Self { low, high } }
    }

    pub fn of(symbol: &Symbol) -> Self {
        let numbers = terms::subterms(symbol).into_iter().filter_map(terms::as_number);
        numbers.fold(Self::EMPTY, |range, number| range.hull(Self::new(number.into(), number.into())))
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn is_finite(self) -> bool {
        self.is_empty() || -HUGE < self.low && self.high < HUGE
    }

    /// Whether clingo computes with such integers without wrapping around.
    pub fn fits(self) -> bool {
        self.is_within(Self { low: i128::from(i32::MIN) + 1, high: i32::MAX.into() })
    }

    pub fn is_within(self, other: Self) -> bool {
        self.is_empty() || other.low <= self.low && self.high <= other.high
    }

    pub fn width(self) -> i128 {
        (self.high - self.low + 1).max(0)
    }

    pub fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    fn meet(self, other: Self) -> Self {
        Self::new(self.low.max(other.low), self.high.min(other.high))
    }

    fn opposite(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }

    fn magnitude(self) -> i128 {
        self.high.max(-self.low)
    }

    fn symmetric(magnitude: i128) -> Self {
        Self::new(-magnitude, magnitude)
    }

    pub fn apply(self, operator: BinaryOperator, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        match operator {
            BinaryOperator::Add => Self::new(self.low + other.low, self.high + other.high),
            BinaryOperator::Subtract => self.apply(BinaryOperator::Add, other.opposite()),
            BinaryOperator::Multiply => {
                let mut corners =
                    [self.low * other.low, self.low * other.high, self.high * other.low, self.high * other.high];
                corners.sort_unstable();
                Self::new(corners[0], corners[3])
            }
            BinaryOperator::Divide => self.shrunk_by(other),
            BinaryOperator::Modulo => Self::symmetric(self.magnitude().min(other.magnitude())),
            BinaryOperator::Power => {
                let power = self.magnitude().max(1).checked_pow(other.high.clamp(0, 128) as u32);
                Self::new(if self.low >= 0 { 0 } else { -power.unwrap_or(HUGE) }, power.unwrap_or(HUGE))
            }
            BinaryOperator::And | BinaryOperator::Or | BinaryOperator::Xor => {
                let bits = (self.magnitude().max(other.magnitude()) as u128 + 1).next_power_of_two() as i128;
                Self::new(if self.low >= 0 && other.low >= 0 { 0 } else { -bits }, bits - 1)
            }
        }
    }

    /// The quotients by a divisor in `divisor` other than 0.
    fn shrunk_by(self, divisor: Self) -> Self {
        let least = divisor.low.max(-divisor.high).max(1);
        let shrunk = |bound: i128| if bound.abs() == HUGE { bound } else { bound / least };
        let scaled = Self::new(shrunk(self.low.min(0)), shrunk(self.high.max(0)));
        if divisor.low >= 0 { scaled } else { scaled.hull(scaled.opposite()) }
    }
}

/// What the grounder can derive of one predicate.
pub struct Extent {
    pub size: usize,
    /// For each argument its range, and whether it is always an integer.
    columns: Vec<(Range, bool)>,
}

pub fn extents<'a>(atoms: impl IntoIterator<Item = &'a Symbol>) -> BTreeMap<Predicate, Extent> {
    let mut extents = BTreeMap::new();
    for (atom, predicate) in atoms.into_iter().filter_map(|atom| Some((atom, Predicate::of(atom)?))) {
        let arity = predicate.arity;
        let extent =
            extents.entry(predicate).or_insert_with(|| Extent { size: 0, columns: vec![(Range::EMPTY, true); arity] });
        extent.size += 1;
        for ((range, is_integer), argument) in extent.columns.iter_mut().zip(terms::arguments(atom)) {
            *range = range.hull(Range::of(argument));
            *is_integer &= matches!(argument, Symbol::Number(_));
        }
    }
    extents
}

/// What is known of the variables in every instance of a rule whose body can hold.
#[derive(Clone)]
pub struct Ranges<'a> {
    constants: &'a Binding,
    pub extents: &'a BTreeMap<Predicate, Extent>,
    pub variables: BTreeMap<Name, Range>,
    /// The variables that are integers.
    pub integers: BTreeSet<Name>,
}

impl<'a> Ranges<'a> {
    pub fn new(constants: &'a Binding, extents: &'a BTreeMap<Predicate, Extent>) -> Self {
        Self { constants, extents, variables: BTreeMap::new(), integers: BTreeSet::new() }
    }

    pub fn variable(&self, name: &Name) -> Range {
        self.variables.get(name).copied().unwrap_or(Range::ALL)
    }

    pub fn of(&self, term: &Term) -> Range {
        match term {
            Term::Value(symbol) => Range::of(symbol),
            Term::Variable(name) => self.variable(name),
            Term::Anonymous => Range::ALL,
            Term::Function(name, terms) if terms.is_empty() => self.constants.get(name).map_or(Range::EMPTY, Range::of),
            Term::Function(_, terms) | Term::Pool(terms) => {
                terms.iter().fold(Range::EMPTY, |all, it| all.hull(self.of(it)))
            }
            Term::Unary(UnaryOperator::Minus, operand) => self.negated(operand, self.of(operand)),
            Term::Unary(UnaryOperator::Absolute, operand) => Range::new(0, self.of(operand).magnitude()),
            Term::Unary(UnaryOperator::Complement, operand) => {
                Range::new(-1, -1).apply(BinaryOperator::Subtract, self.of(operand))
            }
            Term::Binary(BinaryOperator::Multiply, left, right) if left == right && is_single(left) => {
                self.of(left).apply(BinaryOperator::Multiply, self.of(left)).meet(Range::new(0, HUGE))
            }
            Term::Binary(operator, left, right) => self.of(left).apply(*operator, self.of(right)),
            Term::Interval(from, to) => Range::new(self.of(from).low, self.of(to).high),
        }
    }

    /// A minus leaves the integers inside a function term alone.
    fn negated(&self, operand: &Term, range: Range) -> Range {
        if self.is_integer(operand) { range.opposite() } else { range.hull(range.opposite()) }
    }

    pub fn is_integer(&self, term: &Term) -> bool {
        match term {
            Term::Value(symbol) => matches!(symbol, Symbol::Number(_)),
            Term::Variable(name) => self.integers.contains(name),
            Term::Anonymous => false,
            Term::Function(name, terms) => {
                terms.is_empty() && matches!(self.constants.get(name), Some(Symbol::Number(_)))
            }
            Term::Pool(terms) => terms.iter().all(|term| self.is_integer(term)),
            Term::Unary(UnaryOperator::Minus, operand) => self.is_integer(operand),
            Term::Unary(..) | Term::Binary(..) | Term::Interval(..) => true,
        }
    }

    /// Notes which variables must be integers for `term` to have a value, or an integer value.
    pub fn require(&mut self, term: &Term, is_integer: bool) {
        match term {
            Term::Variable(name) if is_integer => _ = self.integers.insert(name.clone()),
            Term::Function(_, terms) => terms.iter().for_each(|term| self.require(term, false)),
            Term::Unary(operator, operand) => self.require(operand, is_integer || *operator != UnaryOperator::Minus),
            Term::Binary(_, left, right) | Term::Interval(left, right) => {
                self.require(left, true);
                self.require(right, true);
            }
            _ => {}
        }
    }

    /// Each term of `literals` with a range that its value must lie in, and the term that the range comes from.
    pub fn demands<'t>(&mut self, literals: &[&'t Literal]) -> Vec<(&'t Term, Range, Option<&'t Term>)> {
        let mut demands = Vec::new();
        for literal in literals {
            if let Some(atom) = terms::positive_atom(literal) {
                let extent = self.extents.get(&atom.predicate());
                for (index, term) in atom.arguments.iter().enumerate() {
                    let (range, is_integer) = extent.map_or((Range::EMPTY, true), |extent| extent.columns[index]);
                    self.require(term, is_integer);
                    demands.push((term, range, None));
                }
            }
            for link in terms::links(literal).into_iter().flat_map(Link::both_ways) {
                self.require(link.left, link.relation == Relation::Equal && self.is_integer(link.right));
                if link.relation == Relation::Equal || self.is_integer(link.left) && self.is_integer(link.right) {
                    demands.push((link.left, self.allowed_by(link), Some(link.right)));
                }
            }
        }
        demands
    }

    /// The integers that can stand on the left of `link`, if its right is an integer.
    pub fn allowed_by(&self, link: Link<'_>) -> Range {
        let right = self.of(link.right);
        match link.relation {
            Relation::Equal => right,
            Relation::NotEqual => Range::ALL,
            _ if right.is_empty() => Range::EMPTY,
            Relation::Less => Range::new(-HUGE, right.high - 1),
            Relation::LessEqual => Range::new(-HUGE, right.high),
            Relation::Greater => Range::new(right.low + 1, HUGE),
            Relation::GreaterEqual => Range::new(right.low, HUGE),
        }
    }

    /// Narrows the variables of `term`, given that its value lies in `range`.
    pub fn narrow(&mut self, term: &Term, range: Range) {
        match term {
            Term::Variable(name) => _ = self.variables.insert(name.clone(), self.variable(name).meet(range)),
            Term::Function(_, terms) => terms.iter().for_each(|term| self.narrow(term, range)),
            Term::Unary(UnaryOperator::Minus, operand) => self.narrow(operand, self.negated(operand, range)),
            Term::Unary(UnaryOperator::Absolute, operand) => self.narrow(operand, Range::symmetric(range.high)),
            Term::Binary(BinaryOperator::Add, left, right) => {
                self.narrow(left, range.apply(BinaryOperator::Subtract, self.of(right)));
                self.narrow(right, range.apply(BinaryOperator::Subtract, self.of(left)));
            }
            Term::Binary(BinaryOperator::Subtract, left, right) => {
                self.narrow(left, range.apply(BinaryOperator::Add, self.of(right)));
                self.narrow(right, self.of(left).apply(BinaryOperator::Subtract, range));
            }
            Term::Binary(BinaryOperator::Multiply, left, right) if left == right && is_single(left) => {
                let root = if range.high == HUGE { HUGE } else { range.high.checked_isqrt().unwrap_or(-1) };
                self.narrow(left, Range::symmetric(root));
            }
            Term::Binary(BinaryOperator::Multiply, left, right) => {
                for (factor, other) in [(left, right), (right, left)] {
                    let other = self.of(other);
                    // Times 0, any factor gives 0.
                    if !(Range::new(0, 0).is_within(other) && Range::new(0, 0).is_within(range)) {
                        self.narrow(factor, range.apply(BinaryOperator::Divide, other));
                    }
                }
            }
            _ => {}
        }
    }

    /// Narrows the variables by all that `literals` say of them, in unbounded arithmetic.
    pub fn assume(&mut self, literals: &[&Literal]) {
        for _ in 0..ROUNDS {
            self.demands(literals).into_iter().for_each(|(term, range, _)| self.narrow(term, range));
        }
    }
}

/// Bounds travel this many steps from one variable to another.
pub const ROUNDS: usize = 8;

/// Whether `term` has at most one value in each instance.
fn is_single(term: &Term) -> bool {
    let mut single = true;
    crate::syntax::visit::Visit::subterms(term, &mut |it| {
        single &= !matches!(it, Term::Interval(..) | Term::Pool(_) | Term::Anonymous);
    });
    single
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_range_of_an_operation_holds_all_its_results() {
        use BinaryOperator::*;
        let ranges = || (-4..=4).flat_map(|low| (low..=4).map(move |high| Range::new(low, high)));
        for operator in [Add, Subtract, Multiply, Divide, Modulo, Power, And, Or, Xor] {
            for (left, right) in ranges().flat_map(|left| ranges().map(move |right| (left, right))) {
                for (a, b) in (left.low..=left.high).flat_map(|a| (right.low..=right.high).map(move |b| (a, b))) {
                    let Some(result) = operator.apply(a as i64, b as i64) else { continue };
                    assert!(
                        Range::of(&Symbol::Number(result)).is_within(left.apply(operator, right)),
                        "{a} {operator:?} {b}"
                    );
                }
            }
        }
    }

    #[test]
    fn an_unbounded_range_stays_unbounded() {
        let large = Range::new(1 << 30, 1 << 30);
        for operator in [BinaryOperator::Add, BinaryOperator::Subtract, BinaryOperator::Divide] {
            assert_eq!(Range::ALL.apply(operator, large), Range::ALL);
        }
    }
}
