//! Integer terms in normal form. Each operation gives up rather than overflow or grow without bound.

use std::collections::BTreeMap;

use super::{Atomic, Formula, Function, Term, Var};

const MOST_MONOMIALS: usize = 64;

/// Coefficients of sorted products. The empty product holds the constant.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial(BTreeMap<Vec<Term>, i64>);

impl Polynomial {
    pub fn of(term: &Term) -> Option<Self> {
        match term {
            Term::Number(number) => Self::default().with(Vec::new(), *number),
            Term::Apply(Function::Add, parts) => Self::of(&parts[0])?.plus(&Self::of(&parts[1])?, 1),
            Term::Apply(Function::Multiply, parts) => Self::of(&parts[0])?.times(&Self::of(&parts[1])?),
            _ => Self::default().with(vec![term.clone()], 1),
        }
    }

    /// `left - right`, if both are integers.
    pub fn difference(left: &Term, right: &Term) -> Option<Self> {
        if !left.is_integer() || !right.is_integer() {
            return None;
        }
        Self::of(left)?.plus(&Self::of(right)?, -1)
    }

    fn with(mut self, product: Vec<Term>, coefficient: i64) -> Option<Self> {
        let total = self.0.remove(&product).unwrap_or(0).checked_add(coefficient)?;
        // The margin lets callers negate a coefficient and add one.
        if total.unsigned_abs() > 1 << 62 || self.0.len() > MOST_MONOMIALS {
            return None;
        }
        if total != 0 {
            self.0.insert(product, total);
        }
        Some(self)
    }

    fn plus(self, other: &Self, factor: i64) -> Option<Self> {
        other.0.iter().try_fold(self, |sum, (product, count)| sum.with(product.clone(), count.checked_mul(factor)?))
    }

    fn times(&self, other: &Self) -> Option<Self> {
        let mut result = Self::default();
        for (left, a) in &self.0 {
            for (right, b) in &other.0 {
                let mut product = [left.as_slice(), right].concat();
                if product.len() > MOST_MONOMIALS {
                    return None;
                }
                product.sort();
                result = result.with(product, a.checked_mul(*b)?)?;
            }
        }
        Some(result)
    }

    pub fn negated(&self) -> Self {
        Self(self.0.iter().map(|(product, count)| (product.clone(), -count)).collect())
    }

    pub fn monomials(&self) -> impl Iterator<Item = (&[Term], i64)> {
        self.0.iter().map(|(product, count)| (product.as_slice(), *count))
    }

    /// The part that is not constant, and the constant.
    pub fn split(mut self) -> (Self, i64) {
        let constant = self.0.remove(&Vec::new()).unwrap_or(0);
        (self, constant)
    }

    /// Without its constant, and divided by the greatest common divisor of its coefficients.
    pub fn in_lowest_terms(self) -> Self {
        fn gcd(a: i64, b: i64) -> i64 {
            if b == 0 { a } else { gcd(b, a % b) }
        }
        let Self(monomials) = self.split().0;
        let divisor = monomials.values().fold(0, |divisor, count| gcd(divisor, count.abs()));
        Self(monomials.into_iter().map(|(product, count)| (product, count / divisor)).collect())
    }

    pub fn leading_coefficient(&self) -> Option<i64> {
        self.0.values().next().copied()
    }

    pub fn term(&self) -> Term {
        let (variable, constant): (Vec<_>, Vec<_>) = self.0.iter().partition(|(product, _)| !product.is_empty());
        let monomials = variable.into_iter().chain(constant).map(|(product, &count)| {
            match product.iter().cloned().reduce(Term::times) {
                Some(product) if count == 1 => product,
                Some(product) => Term::Number(count).times(product),
                None => Term::Number(count),
            }
        });
        monomials.reduce(Term::plus).unwrap_or(Term::Number(0))
    }

    /// Two terms without negative coefficients whose difference this is.
    pub fn sides(&self) -> (Term, Term) {
        let positive = |of: &Self| Self(of.0.clone().into_iter().filter(|(_, count)| *count > 0).collect()).term();
        (positive(self), positive(&self.negated()))
    }

    /// If this is `var - t` or `t - var` with `var` not in `t`: whether it is the first, and `t`.
    pub fn isolate(&self, var: Var) -> Option<(bool, Term)> {
        let mut rest = self.clone();
        let coefficient = rest.0.remove(&vec![Term::Var(var)])?;
        if coefficient.abs() != 1 || rest.0.keys().flatten().any(|factor| factor.contains(var)) {
            return None;
        }
        Some(if coefficient == 1 { (true, rest.negated().term()) } else { (false, rest.term()) })
    }

    /// The polynomial that an integer inequality says is at least zero.
    pub fn nonnegative_by(literal: &Formula) -> Option<Self> {
        match literal {
            Formula::Literal(true, Atomic::Less(left, right)) => Self::difference(right, left)?.with(Vec::new(), -1),
            Formula::Literal(false, Atomic::Less(left, right)) => Self::difference(left, right),
            _ => None,
        }
    }
}

/// An inclusive bound on an integer variable.
#[derive(Clone, Debug)]
pub struct Bound {
    pub lower: bool,
    pub term: Term,
}

impl Bound {
    pub fn of(literal: &Formula, var: Var) -> Option<Self> {
        let (lower, term) = Polynomial::nonnegative_by(literal)?.isolate(var)?;
        Some(Self { lower, term })
    }

    /// The lower bounds and the upper bounds that conjuncts give.
    pub fn all(conjuncts: &[Formula], var: Var) -> (Vec<Term>, Vec<Term>) {
        let (mut lower, mut upper) = (Vec::new(), Vec::new());
        for bound in conjuncts.iter().filter_map(|literal| Self::of(literal, var)) {
            if bound.lower { &mut lower } else { &mut upper }.push(bound.term);
        }
        (lower, upper)
    }
}
