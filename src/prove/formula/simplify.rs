//! Simplifying a formula to an equivalent one, using in each part what the parts beside it say.

use rustc_hash::FxHashSet;

use super::literal::normalised;
use super::{Atomic, Class, Formula, Mode, Term, quantifier};

/// Formulas that hold at some place, by their canonical keys.
#[derive(Default)]
pub(super) struct Known<'a> {
    facts: FxHashSet<Formula>,
    outer: Option<&'a Known<'a>>,
}

impl Known<'_> {
    fn has(&self, key: &Formula) -> bool {
        self.facts.contains(key) || self.outer.is_some_and(|outer| outer.has(key))
    }

    fn is_empty(&self) -> bool {
        self.facts.is_empty() && self.outer.is_none_or(Known::is_empty)
    }

    fn settle(&self, formula: Formula) -> Formula {
        if self.is_empty() {
            formula
        } else if self.has(&formula.canonical()) {
            Formula::TRUE
        } else if self.has(&(!formula.clone()).canonical()) {
            Formula::FALSE
        } else {
            formula
        }
    }

    fn is_integer(&self, term: &Term) -> bool {
        term.is_integer() || self.has(&Formula::is(Class::Integer, term.clone()))
    }

    fn atomic(&self, atomic: &Atomic) -> Formula {
        let atomic = match atomic.map_terms(Term::simplified) {
            Atomic::Is(Class::Signed, term) if self.is_integer(&term) => return Formula::TRUE,
            Atomic::Less(left, right) if self.is_integer(&left) && self.is_integer(&right) => {
                Atomic::Less(left.into_integer(), right.into_integer())
            }
            other => other,
        };
        normalised(atomic).map_atomics(&mut |atomic| self.settle(Formula::Literal(true, atomic.clone())))
    }

    pub(super) fn simplify(&self, formula: &Formula) -> Formula {
        match formula {
            Formula::Literal(true, atomic) => self.atomic(atomic),
            Formula::Literal(false, atomic) => !self.atomic(atomic),
            Formula::Junction(mode, parts) => self.settle(self.junction(*mode, parts)),
            Formula::Quantified(mode, vars, body) => {
                let (vars, renaming) = super::refreshed(vars);
                let body = self.simplify(&body.substitute(&renaming));
                self.settle(match mode {
                    Mode::Any => quantifier::exists(vars, body, self),
                    Mode::All => !quantifier::exists(vars, !body, self),
                })
            }
        }
    }

    /// Each part is simplified on the assumption that the ones before it left the junction undecided.
    fn junction(&self, mode: Mode, parts: &[Formula]) -> Formula {
        let mut ordered: Vec<&Formula> = parts.iter().collect();
        ordered.sort_by_key(|part| match part {
            Formula::Literal(_, Atomic::Is(Class::Integer, _)) => 0,
            Formula::Literal(..) => 1,
            _ => 2,
        });
        let mut known = Known { facts: FxHashSet::default(), outer: Some(self) };
        let mut kept = Vec::new();
        for part in ordered {
            for part in known.simplify(part).into_parts(mode) {
                let fact = if mode == Mode::All { part.clone() } else { !part.clone() };
                if fact == Formula::FALSE {
                    return part;
                }
                known.facts.insert(fact.canonical());
                kept.push(part);
            }
        }
        Formula::junction(mode, kept)
    }
}

impl Formula {
    pub fn simplified(&self) -> Self {
        Known::default().simplify(self)
    }

    /// A formula that is equivalent to this one wherever `facts` hold.
    pub fn simplified_given<'a>(&self, facts: impl IntoIterator<Item = &'a Self>) -> Self {
        Known { facts: facts.into_iter().map(Self::canonical).collect(), outer: None }.simplify(self)
    }
}
