//! Expanding pools, as clingo does before anything else.

use super::Result;
use crate::syntax::program::{Atom, Atomic, BodyLiteral, Guard, Head, Literal, Rule, Term};

const MOST_ALTERNATIVES: usize = 2000;
const TOO_MANY: &str = "pools with over 2000 combinations";

pub fn pairs<A: Clone, B: Clone>(left: Vec<A>, right: Vec<B>) -> Result<Vec<(A, B)>> {
    if left.len() * right.len() > MOST_ALTERNATIVES {
        return Err(TOO_MANY);
    }
    Ok(left.iter().flat_map(|a| right.iter().map(move |b| (a.clone(), b.clone()))).collect())
}

/// Every way to pick one alternative of each item.
fn each<T: Clone>(items: &[T], alternatives: impl Fn(&T) -> Result<Vec<T>>) -> Result<Vec<Vec<T>>> {
    let mut lists = vec![Vec::new()];
    for item in items {
        let alternatives = alternatives(item)?;
        if let [only] = alternatives.as_slice() {
            lists.iter_mut().for_each(|list| list.push(only.clone()));
        } else {
            lists = pairs(lists, alternatives)?.into_iter().map(|(list, last)| [list, vec![last]].concat()).collect();
        }
    }
    Ok(lists)
}

fn term(pooled: &Term) -> Result<Vec<Term>> {
    let boxed = |(a, b)| (Box::new(a), Box::new(b));
    let both = |left, right| pairs(term(left)?, term(right)?).map(|pairs| pairs.into_iter().map(boxed));
    Ok(match pooled {
        Term::Value(_) | Term::Variable(_) | Term::Anonymous => vec![pooled.clone()],
        Term::Function(name, arguments) => {
            terms(arguments)?.into_iter().map(|arguments| Term::Function(name.clone(), arguments)).collect()
        }
        Term::Unary(operator, operand) => {
            term(operand)?.into_iter().map(|operand| Term::Unary(*operator, Box::new(operand))).collect()
        }
        Term::Binary(operator, left, right) => both(left, right)?.map(|(a, b)| Term::Binary(*operator, a, b)).collect(),
        Term::Interval(left, right) => both(left, right)?.map(|(a, b)| Term::Interval(a, b)).collect(),
        Term::Pool(alternatives) => alternatives.iter().map(term).collect::<Result<Vec<_>>>()?.concat(),
    })
}

pub fn terms(pooled: &[Term]) -> Result<Vec<Vec<Term>>> {
    each(pooled, term)
}

pub fn literal(pooled: &Literal) -> Result<Vec<Literal>> {
    let mut atomics = Vec::new();
    match &pooled.atomic {
        Atomic::Boolean(_) => atomics.push(pooled.atomic.clone()),
        Atomic::Comparison(first, links) => {
            let link = |(relation, right): &(_, Term)| Ok(term(right)?.into_iter().map(|t| (*relation, t)).collect());
            let chains = pairs(term(first)?, each(links, link)?)?;
            if links.len() > 1 && chains.len() > 1 {
                return Err("a pool in a chain of comparisons");
            }
            atomics.extend(chains.into_iter().map(|(first, links)| Atomic::Comparison(first, links)));
        }
        Atomic::Atom(_) | Atomic::Pool(_) => {
            for atom in pooled.atomic.atoms() {
                let with = |arguments| Atomic::Atom(Atom { negated: atom.negated, name: atom.name.clone(), arguments });
                atomics.extend(terms(&atom.arguments)?.into_iter().map(with));
            }
        }
    }
    Ok(atomics.into_iter().map(|atomic| Literal { atomic, sign: pooled.sign, span: pooled.span.clone() }).collect())
}

pub fn literals(pooled: &[Literal]) -> Result<Vec<Vec<Literal>>> {
    each(pooled, literal)
}

/// Copies of `node` with each alternative of the guards that `place` finds in it.
fn by_guards<T: Clone>(node: &T, place: impl Fn(&mut T) -> Option<&mut Vec<Guard>>) -> Result<Vec<T>> {
    let mut node = node.clone();
    let Some(guards) = place(&mut node) else { return Ok(vec![node]) };
    let guard = |guard: &Guard| {
        Ok(term(&guard.term)?.into_iter().map(|term| Guard { relation: guard.relation, term }).collect())
    };
    let copies = each(guards, guard)?.into_iter().map(|guards| {
        let mut copy = node.clone();
        if let Some(own) = place(&mut copy) {
            *own = guards;
        }
        copy
    });
    Ok(copies.collect())
}

/// Pools inside elements and conditional literals stay: they do not multiply the rule.
pub fn body(pooled: &[BodyLiteral]) -> Result<Vec<Vec<BodyLiteral>>> {
    each(pooled, |part| match part {
        BodyLiteral::Literal(pooled) => Ok(literal(pooled)?.into_iter().map(BodyLiteral::Literal).collect()),
        _ => by_guards(part, |part| match part {
            BodyLiteral::Set { guards, .. } | BodyLiteral::Aggregate { guards, .. } => Some(guards),
            _ => None,
        }),
    })
}

pub fn rule(pooled: &Rule) -> Result<Vec<Rule>> {
    let heads = match &pooled.head {
        Head::Literal(pooled) => literal(pooled)?.into_iter().map(Head::Literal).collect(),
        head => by_guards(head, |head| match head {
            Head::Choice { guards, .. } | Head::Aggregate { guards, .. } => Some(guards),
            _ => None,
        })?,
    };
    Ok(pairs(heads, body(&pooled.body)?)?.into_iter().map(|(head, body)| Rule { head, body }).collect())
}
