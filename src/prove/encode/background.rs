//! Facts about clingo's terms, for the symbols that a sequent uses.

use std::collections::BTreeSet;

use crate::prove::formula::{Class, Formula, Function, Functor, Polynomial, Sort, Term, Var, terms};
use crate::prove::sequent::Sequent;

fn variable(sort: Sort) -> Term {
    Term::Var(Var::fresh(sort))
}

fn most_general(functor: &Functor) -> Term {
    let vars: Vec<Var> = (0..functor.arity()).map(|_| Var::fresh(Sort::General)).collect();
    Term::Construct(functor.clone(), terms(&vars))
}

fn closed(formulas: impl IntoIterator<Item = Formula>) -> Vec<Formula> {
    formulas.into_iter().map(Formula::universal_closure).collect()
}

pub fn signs<'a>(functors: impl Iterator<Item = &'a Functor>) -> Vec<Formula> {
    let (signed, minus) =
        (|t: &Term| Formula::is(Class::Signed, t.clone()), |t: &Term| t.clone().under(Function::Minus));
    let (number, term) = (variable(Sort::Integer), variable(Sort::General));
    let mut axioms = vec![
        signed(&number),
        Formula::equal(minus(&number), number.opposite()),
        signed(&term)
            .implies(Formula::and([signed(&minus(&term)), Formula::equal(minus(&minus(&term)), term.clone())])),
    ];
    for term in functors.chain(&[Functor::Infimum, Functor::Supremum]).map(most_general) {
        axioms.push(signed(&term).iff(signed(&term).simplified()));
        axioms.push(Formula::equal(minus(&term), minus(&term).simplified()));
    }
    closed(axioms)
}

pub fn constants<'a>(functors: impl Iterator<Item = &'a Functor>) -> Vec<Formula> {
    let terms = functors.chain(&[Functor::Infimum, Functor::Supremum]).map(most_general);
    let constant = terms.chain([variable(Sort::Integer)]).map(|term| Formula::is(Class::Constant, term));
    closed(constant.map(|formula| formula.simplified().iff(formula)))
}

pub fn order<'a>(functors: impl Iterator<Item = &'a Functor>) -> Vec<Formula> {
    let mut functors: Vec<&Functor> = functors.filter(|f| !matches!(f, Functor::Infimum | Functor::Supremum)).collect();
    functors.sort_by_cached_key(|functor| functor.representative());
    let between = functors.windows(2).map(|pair| Formula::less(most_general(pair[0]), most_general(pair[1])));
    let within = functors.iter().filter(|functor| (1..=4).contains(&functor.arity())).map(|functor| {
        let less = Formula::less(most_general(functor), most_general(functor));
        less.simplified().iff(less)
    });
    closed(between.chain(within))
}

/// Truncating division, absolute values and the monotonicity of products.
pub fn arithmetic(sequent: &Sequent) -> Vec<Formula> {
    let (mut divisors, mut absolute, mut nonlinear) = (BTreeSet::new(), false, false);
    for formula in sequent.formulas() {
        formula.subterms(&mut |term| match term {
            Term::Apply(Function::Divide, arguments) => {
                divisors.insert(if let Term::Number(divisor) = arguments[1] { Some(divisor) } else { None });
            }
            Term::Apply(Function::Absolute, _) => absolute = true,
            Term::Apply(Function::Multiply, _) => {
                nonlinear |= Polynomial::of(term).is_some_and(|p| p.monomials().any(|(factors, _)| factors.len() > 1));
            }
            _ => {}
        });
    }
    let [a, b, c] = [(); 3].map(|()| variable(Sort::Integer));
    let zero = || Term::Number(0);
    let mut axioms: Vec<Formula> = divisors.into_iter().map(|d| division(d.map_or(b.clone(), Term::Number))).collect();
    if absolute {
        let magnitude = a.clone().under(Function::Absolute);
        axioms.push(Formula::at_most(zero(), a.clone()).implies(Formula::equal(magnitude.clone(), a.clone())));
        axioms.push(Formula::less(a.clone(), zero()).implies(Formula::equal(magnitude, a.clone().opposite())));
    }
    if nonlinear {
        let premise = Formula::and([Formula::less(zero(), a.clone()), Formula::less(b.clone(), c.clone())]);
        axioms.push(premise.implies(Formula::less(a.clone().times(b), a.times(c))));
    }
    closed(axioms)
}

/// The remainder has the sign of the dividend, and is smaller in size than the divisor.
fn division(divisor: Term) -> Formula {
    let (dividend, zero) = (variable(Sort::Integer), || Term::Number(0));
    let quotient = Term::Apply(Function::Divide, vec![dividend.clone(), divisor.clone()]);
    let remainder = dividend.clone().minus(divisor.clone().times(quotient));
    let within = |size: Term| {
        let bounds = Formula::and([
            Formula::less(size.clone().opposite(), remainder.clone()),
            Formula::less(remainder.clone(), size.clone()),
            Formula::at_most(zero(), dividend.clone()).implies(Formula::at_most(zero(), remainder.clone())),
            Formula::at_most(dividend.clone(), zero()).implies(Formula::at_most(remainder.clone(), zero())),
        ]);
        Formula::less(zero(), size).implies(bounds)
    };
    Formula::and([within(divisor.clone()), within(divisor.opposite())]).simplified()
}
