//! Replacing variables and atoms. Bound variables are renamed on the way, so none is captured.

use super::{Atom, Atomic, Formula, Substitution, Sum, Term, Var, World};

/// Fresh copies of `vars`, and the substitution that leads to them.
pub fn refreshed(vars: &[Var]) -> (Vec<Var>, Substitution) {
    let copies: Vec<Var> = vars.iter().map(|var| Var::fresh(var.sort)).collect();
    let renaming = vars.iter().copied().zip(super::terms(&copies)).collect();
    (copies, renaming)
}

/// A formula with parameters of the general sort: a relation.
#[derive(Clone, Debug)]
pub struct Lambda {
    pub parameters: Vec<Var>,
    pub body: Formula,
}

impl Lambda {
    pub fn new(arity: usize, body: impl FnOnce(&[Term]) -> Formula) -> Self {
        let parameters: Vec<Var> = (0..arity).map(|_| Var::fresh(super::Sort::General)).collect();
        Self { body: body(&super::terms(&parameters)), parameters }
    }

    pub fn apply(&self, arguments: &[Term]) -> Formula {
        self.body.substitute(&self.parameters.iter().copied().zip(arguments.iter().cloned()).collect())
    }
}

/// A substitution under way, with the bound variables that it has passed.
struct Renaming<'a> {
    free: &'a Substitution,
    bound: Vec<(Var, Var)>,
    canonical: bool,
}

impl Renaming<'_> {
    fn under<T>(&mut self, vars: &[Var], inside: impl FnOnce(&mut Self, Vec<Var>) -> T) -> T {
        let depth = self.bound.len();
        for var in vars {
            let copy = if self.canonical { Var::canonical(self.bound.len(), var.sort) } else { Var::fresh(var.sort) };
            self.bound.push((*var, copy));
        }
        let copies = self.bound[depth..].iter().map(|(_, copy)| *copy).collect();
        let result = inside(self, copies);
        self.bound.truncate(depth);
        result
    }

    fn term(&mut self, term: &Term) -> Term {
        match term {
            Term::Var(var) => match self.bound.iter().rev().find(|(old, _)| old == var) {
                Some((_, copy)) => Term::Var(*copy),
                None => self.free.get(var).unwrap_or(term).clone(),
            },
            Term::Sum(sum) => self.under(&sum.keys, |this, keys| {
                Term::Sum(Box::new(Sum { keys, weight: this.term(&sum.weight), member: this.formula(&sum.member) }))
            }),
            _ => term.map_arguments(|argument| self.term(argument)),
        }
    }

    fn formula(&mut self, formula: &Formula) -> Formula {
        match formula {
            Formula::Literal(positive, atomic) => Formula::Literal(*positive, atomic.map_terms(|term| self.term(term))),
            Formula::Junction(mode, parts) => {
                let mut parts: Vec<Formula> = parts.iter().map(|part| self.formula(part)).collect();
                if self.canonical {
                    parts.sort();
                }
                Formula::Junction(*mode, parts)
            }
            Formula::Quantified(mode, vars, body) => {
                self.under(vars, |this, vars| Formula::Quantified(*mode, vars, Box::new(this.formula(body))))
            }
        }
    }
}

impl Term {
    /// An integer variable must be replaced by an integer term.
    pub fn substitute(&self, free: &Substitution) -> Self {
        Renaming { free, bound: Vec::new(), canonical: false }.term(self)
    }
}

impl Formula {
    /// An integer variable must be replaced by an integer term.
    pub fn substitute(&self, free: &Substitution) -> Self {
        Renaming { free, bound: Vec::new(), canonical: false }.formula(self)
    }

    pub fn with(&self, var: Var, term: Term) -> Self {
        self.substitute(&Substitution::from_iter([(var, term)]))
    }

    /// A key that formulas share if they differ only in their bound variables and the order of their parts.
    pub fn canonical(&self) -> Self {
        Renaming { free: &Substitution::default(), bound: Vec::new(), canonical: true }.formula(self)
    }

    /// Replaces each atomic formula outside sums.
    pub fn map_atomics(&self, map: &mut dyn FnMut(&Atomic) -> Self) -> Self {
        match self {
            Self::Literal(true, atomic) => map(atomic),
            Self::Literal(false, atomic) => !map(atomic),
            Self::Junction(mode, parts) => Self::junction(*mode, parts.iter().map(|part| part.map_atomics(map))),
            Self::Quantified(mode, vars, body) => Self::quantified(*mode, vars.clone(), body.map_atomics(map)),
        }
    }

    /// Replaces the atoms for which `replace` gives a formula, inside sums too.
    /// That formula's only free variables must be those of the atom, or ones that nothing here binds.
    pub fn replace_atoms(&self, replace: &mut dyn FnMut(&Atom) -> Option<Self>) -> Self {
        self.map_atomics(&mut |atomic| {
            let atomic = atomic.map_terms(|term| {
                term.map_sums(&mut |sum| {
                    let member = sum.member.replace_atoms(replace);
                    Term::Sum(Box::new(Sum { keys: sum.keys.clone(), weight: sum.weight.clone(), member }))
                })
            });
            let replaced = if let Atomic::Atom(atom) = &atomic { replace(atom) } else { None };
            replaced.unwrap_or(Self::Literal(true, atomic))
        })
    }

    /// The formula read in the answer set alone.
    pub fn there(&self) -> Self {
        self.replace_atoms(&mut |atom| (atom.world == World::Here).then(|| atom.pred.holds(atom.arguments.clone())))
    }
}
