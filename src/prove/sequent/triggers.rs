//! Matching the atoms of a universal formula against ground atoms, solving for variables under arithmetic.

use std::collections::BTreeSet;

use crate::prove::formula::{Atom, Atomic, Formula, Polynomial, Substitution, Term, Var};

const MOST_MATCHES: usize = 150;
const MOST_TRIES: usize = 20_000;

pub type Signed = (bool, Atom);

/// The atoms that are not under a quantifier.
pub fn exposed(formula: &Formula, found: &mut Vec<Signed>) {
    match formula {
        Formula::Literal(positive, Atomic::Atom(atom)) => found.push((*positive, atom.clone())),
        Formula::Junction(_, parts) => parts.iter().for_each(|part| exposed(part, found)),
        _ => {}
    }
}

/// Whether an atom computes with a bound variable, which the provers' own matching cannot see through.
pub fn has_offsets(formula: &Formula) -> bool {
    let (constants, mut found) = (formula.free_vars(), false);
    formula.atoms(&mut |atom, _| {
        let computed = atom.arguments.iter().filter(|term| term.is_integer() && term.arguments().len() == 2);
        found |= computed.into_iter().any(|term| !term.free_vars().is_subset(&constants));
    });
    found
}

struct Matcher<'a> {
    vars: &'a [Var],
    patterns: Vec<Signed>,
    ground: &'a [Signed],
    found: BTreeSet<Vec<Term>>,
    tries: usize,
}

/// Values for all of `vars` under which atoms of `body` meet ground atoms of the opposite sign.
pub fn matches(vars: &[Var], body: &Formula, ground: &[Signed]) -> Vec<Substitution> {
    let mut matcher = Matcher { vars, patterns: Vec::new(), ground, found: BTreeSet::new(), tries: 0 };
    exposed(body, &mut matcher.patterns);
    matcher.extend(&Substitution::default());
    matcher.found.into_iter().map(|values| vars.iter().copied().zip(values).collect()).collect()
}

impl Matcher<'_> {
    fn open(&self, term: &Term, partial: &Substitution) -> Vec<Var> {
        self.vars.iter().copied().filter(|var| !partial.contains_key(var) && term.contains(*var)).collect()
    }

    fn extend(&mut self, partial: &Substitution) {
        if let Some(values) = self.vars.iter().map(|var| partial.get(var).cloned()).collect() {
            self.found.insert(values);
            return;
        }
        let is_open = |(_, atom): &&Signed| atom.arguments.iter().any(|term| !self.open(term, partial).is_empty());
        let patterns: Vec<Signed> = self.patterns.iter().filter(is_open).cloned().collect();
        for (own, atom) in self.ground {
            for (_, pattern) in
                patterns.iter().filter(|(sign, p)| sign != own && (&p.pred, p.world) == (&atom.pred, atom.world))
            {
                self.tries += 1;
                if self.found.len() >= MOST_MATCHES || self.tries > MOST_TRIES {
                    return;
                }
                let mut extended = partial.clone();
                let mut pairs: Vec<(&Term, &Term)> = pattern.arguments.iter().zip(&atom.arguments).collect();
                pairs.sort_by_key(|(own, _)| self.open(own, partial).len());
                if pairs.into_iter().all(|(own, term)| self.bind(own, term, &mut extended)) {
                    self.extend(&extended);
                }
            }
        }
    }

    fn bind(&self, pattern: &Term, term: &Term, partial: &mut Substitution) -> bool {
        let solved = match (pattern, self.open(pattern, partial).as_slice()) {
            (Term::Number(_), _) => return pattern == term || !matches!(term, Term::Number(_)),
            // A computed argument may be equal for reasons that only a prover sees.
            (Term::Apply(..), []) => {
                let difference = Polynomial::difference(&pattern.substitute(partial), term).map(|each| each.term());
                return !matches!(difference, Some(Term::Number(gap)) if gap != 0);
            }
            (_, []) => return pattern.substitute(partial).simplified() == *term,
            (Term::Var(var), _) => {
                Some((*var, if pattern.is_integer() { term.clone().into_integer() } else { term.clone() }))
            }
            (_, &[var]) => Polynomial::difference(&pattern.substitute(partial), term)
                .and_then(|difference| difference.isolate(var))
                .map(|(_, value)| (var, value)),
            _ => None,
        };
        solved.is_some_and(|(var, value)| partial.insert(var, value).is_none())
    }
}
