//! **Products.** Instances of facts about multiplying integers, which let linear reasoning do the rest.
//!
//! All follow from one fact: `(a - c) * (b - d)` has the sign that its factors give it.

use std::collections::BTreeSet;

use super::Sequent;
use crate::prove::formula::{Formula, Function, Polynomial, Sort, Term, fresh_id};

const MOST_COMPARED_PRODUCTS: usize = 8;

pub type Product = [Term; 2];

/// The products of two or more factors, each as its last factor and the rest.
pub fn of(formula: &Formula) -> Vec<Product> {
    let mut found = Vec::new();
    formula.subterms(&mut |term| {
        let Term::Apply(Function::Multiply, _) = term else { return };
        for (factors, _) in Polynomial::of(term).iter().flat_map(Polynomial::monomials) {
            if let Some((last, rest)) = factors.split_last()
                && let Some(rest) = rest.iter().cloned().reduce(Term::times)
                && !found.contains(&[rest.clone(), last.clone()])
            {
                found.push([rest, last.clone()]);
            }
        }
    });
    found
}

pub fn facts(products: &[Product]) -> Vec<Formula> {
    let mut facts = Vec::new();
    for [a, b] in products {
        facts.extend((-1..=2).map(|k| sign(a.clone().minus(Term::Number(k)), b.clone().minus(Term::Number(k)))));
        if a == b {
            facts.extend([-1, 1].map(|k| sign(a.clone(), a.clone().plus(Term::Number(k)))));
        }
    }
    let compared = &products[..products.len().min(MOST_COMPARED_PRODUCTS)];
    for one @ [a, b] in compared {
        for [c, d] in compared.iter().filter(|other| *other != one) {
            for (c, d) in [(c, d), (d, c)] {
                let next = |term: &Term| term.clone().plus(Term::Number(1));
                facts.push(monotone([a.clone(), b.clone()], [c.clone(), d.clone()]));
                facts.push(monotone([a.clone(), b.clone()], [next(c), next(d)]));
            }
        }
    }
    let mut facts: Vec<Formula> = facts.iter().map(Formula::simplified).filter(|fact| *fact != Formula::TRUE).collect();
    facts.sort();
    facts.dedup();
    facts
}

/// Makes each product a value of an unknown commutative function, so that only the facts say what it is.
pub fn hide(sequent: &mut Sequent) {
    let function = Function::Unknown(fresh_id(), Sort::Integer);
    let mut commuted = BTreeSet::new();
    for formula in sequent.premises.iter_mut().chain(&mut sequent.denial) {
        *formula = formula.map_atomics(&mut |atomic| {
            Formula::Literal(true, atomic.map_terms(|term| hidden(term, function, &mut commuted)))
        });
    }
    sequent.premises.extend(commuted.into_iter().map(|[a, b]: Product| {
        Formula::equal(Term::Apply(function, vec![a.clone(), b.clone()]), Term::Apply(function, vec![b, a]))
    }));
}

fn hidden(term: &Term, function: Function, commuted: &mut BTreeSet<Product>) -> Term {
    match term.map_arguments(|argument| hidden(argument, function, commuted)) {
        Term::Apply(Function::Multiply, factors) if !matches!(factors[0], Term::Number(_)) => {
            commuted.extend((factors[0] != factors[1]).then(|| [factors[0].clone(), factors[1].clone()]));
            Term::Apply(function, factors)
        }
        other => other,
    }
}

fn sign(a: Term, b: Term) -> Formula {
    let (above, below) = (
        |t: &Term| Formula::at_most(Term::Number(0), t.clone()),
        |t: &Term| Formula::at_most(t.clone(), Term::Number(0)),
    );
    let product = a.clone().times(b.clone());
    Formula::and([
        Formula::and([above(&a), above(&b)]).implies(above(&product)),
        Formula::and([below(&a), below(&b)]).implies(above(&product)),
        Formula::and([above(&a), below(&b)]).implies(below(&product)),
        Formula::and([below(&a), above(&b)]).implies(below(&product)),
    ])
}

fn monotone([a, b]: Product, [c, d]: Product) -> Formula {
    let ordered = [(&c, &a), (&d, &b)].map(|(low, high)| {
        Formula::and([Formula::at_most(Term::Number(0), low.clone()), Formula::at_most(low.clone(), high.clone())])
    });
    Formula::and(ordered).implies(Formula::at_most(c.times(d), a.times(b)))
}
