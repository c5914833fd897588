//! Evaluating and normalising terms and atomic formulas.

use super::{Atomic, Class, Formula, Function, Functor, Mode, Polynomial, Sum, Term, eliminate};
use crate::syntax::program::BinaryOperator;
use crate::syntax::symbol::Symbol;

const HIGHEST_EXPANDED_POWER: i64 = 8;

impl Term {
    pub fn simplified(&self) -> Self {
        match self {
            Self::Sum(sum) => sum.simplified(),
            Self::Apply(function, arguments) => apply(*function, arguments.iter().map(Self::simplified).collect()),
            _ => self.map_arguments(Self::simplified),
        }
    }
}

fn apply(function: Function, arguments: Vec<Term>) -> Term {
    let evaluate = |operator: BinaryOperator, left: &i64, right: &i64| operator.apply(*left, *right).map(Term::Number);
    let folded = match (function, arguments.as_slice()) {
        (Function::Add | Function::Multiply, _) => {
            let term = Term::Apply(function, arguments);
            return Polynomial::of(&term).map_or(term, |polynomial| polynomial.term());
        }
        (Function::Divide, [Term::Number(a), Term::Number(b)]) => evaluate(BinaryOperator::Divide, a, b),
        (Function::Power, [Term::Number(a), Term::Number(b)]) => evaluate(BinaryOperator::Power, a, b),
        (Function::And, [Term::Number(a), Term::Number(b)]) => Some(Term::Number(a & b)),
        (Function::Or, [Term::Number(a), Term::Number(b)]) => Some(Term::Number(a | b)),
        (Function::Xor, [Term::Number(a), Term::Number(b)]) => Some(Term::Number(a ^ b)),
        (Function::Absolute, [Term::Number(a)]) => a.checked_abs().map(Term::Number),
        (Function::Divide, [term, Term::Number(1)]) => Some(term.clone()),
        (Function::Power, [base, Term::Number(power @ 0..=HIGHEST_EXPANDED_POWER)]) => {
            let power = (0..*power).fold(Term::Number(1), |product, _| product.times(base.clone()));
            Polynomial::of(&power).map(|polynomial| polynomial.term())
        }
        (Function::ToInteger, [term]) if term.is_integer() => Some(term.clone()),
        (Function::Minus, [term]) if term.is_integer() => Some(term.clone().opposite().simplified()),
        (Function::Minus, [Term::Construct(functor, inner)]) => {
            functor.opposite().map(|opposite| Term::Construct(opposite, inner.clone()))
        }
        _ => None,
    };
    folded.unwrap_or(Term::Apply(function, arguments))
}

impl Sum {
    /// Drops each key that the others determine. What is summed over stays in bijection.
    fn simplified(&self) -> Term {
        let (mut keys, renaming) = super::refreshed(&self.keys);
        let mut weight = [self.weight.substitute(&renaming)];
        let member = eliminate(&mut keys, self.member.substitute(&renaming).simplified(), &mut weight);
        let weight = weight[0].simplified();
        if member == Formula::FALSE || weight == Term::Number(0) {
            Term::Number(0)
        } else if keys.is_empty() && member == Formula::TRUE {
            weight
        } else if matches!(weight, Term::Number(factor) if factor != 1) {
            weight.times(Term::Sum(Box::new(Self { keys, weight: Term::Number(1), member })))
        } else {
            Term::Sum(Box::new(Self { keys, weight, member }))
        }
    }
}

/// An equivalent of an atomic formula whose terms are simplified.
pub(super) fn normalised(atomic: Atomic) -> Formula {
    match atomic {
        Atomic::Equal(left, right) => equal(left, right),
        Atomic::Less(left, right) => less(left, right),
        Atomic::Is(class, term) => is(class, term),
        Atomic::Atom(_) => Formula::Literal(true, atomic),
    }
}

fn is(class: Class, term: Term) -> Formula {
    match (class, &term) {
        _ if term.is_integer() => Formula::boolean(class != Class::Constant),
        (Class::Integer, Term::Construct(..)) => Formula::FALSE,
        (Class::Signed, Term::Construct(functor, _)) => Formula::boolean(functor.opposite().is_some()),
        (Class::Constant, Term::Construct(functor, _)) => Formula::boolean(functor.is_constant()),
        _ => Formula::is(class, term),
    }
}

fn equal(left: Term, right: Term) -> Formula {
    if left == right {
        return Formula::TRUE;
    }
    if let Some(difference) = Polynomial::difference(&left, &right) {
        let (variable, constant) = difference.split();
        return match variable.leading_coefficient() {
            None => Formula::boolean(constant == 0),
            Some(1..) => Formula::equal(variable.term(), Term::Number(-constant)),
            Some(_) => Formula::equal(variable.negated().term(), Term::Number(constant)),
        };
    }
    match (left, right) {
        (Term::Construct(f, xs), Term::Construct(g, ys)) if f == g => {
            Formula::and(xs.into_iter().zip(ys).map(|(x, y)| equal(x, y)))
        }
        (Term::Construct(..), Term::Construct(..)) => Formula::FALSE,
        (Term::Construct(..), other) | (other, Term::Construct(..)) if other.is_integer() => Formula::FALSE,
        (general, integer) | (integer, general)
            if !general.is_integer() && integer.is_integer() && !matches!(integer, Term::Number(_)) =>
        {
            Formula::and([Formula::is(Class::Integer, general.clone()), equal(general.into_integer(), integer)])
        }
        (left, right) if left < right => Formula::equal(left, right),
        (left, right) => Formula::equal(right, left),
    }
}

fn less(left: Term, right: Term) -> Formula {
    if left == right || left == Term::SUPREMUM || right == Term::INFIMUM {
        return Formula::FALSE;
    }
    if let Some(difference) = Polynomial::difference(&left, &right) {
        let (variable, constant) = difference.split();
        return match variable.leading_coefficient() {
            None => Formula::boolean(constant < 0),
            Some(1..) => Formula::less(variable.term(), Term::Number(-constant)),
            Some(_) => !Formula::less(variable.negated().term(), Term::Number(constant + 1)),
        };
    }
    let representative = |term: &Term| match term {
        Term::Construct(functor, _) => Some(functor.representative()),
        _ => term.is_integer().then_some(Symbol::Number(0)),
    };
    match (&left, &right) {
        (Term::Construct(f, xs), Term::Construct(g, ys)) if f == g => lexicographic(xs, ys),
        (Term::Construct(Functor::Infimum, _), _) | (_, Term::Construct(Functor::Supremum, _)) => !equal(left, right),
        _ => match (representative(&left), representative(&right)) {
            (Some(a), Some(b)) if a != b => Formula::boolean(a < b),
            _ => Formula::less(left, right),
        },
    }
}

fn lexicographic(left: &[Term], right: &[Term]) -> Formula {
    left.iter().zip(right).rev().fold(Formula::FALSE, |later, (x, y)| {
        let tie = Formula::junction(Mode::All, [equal(x.clone(), y.clone()), later]);
        Formula::or([less(x.clone(), y.clone()), tie])
    })
}
