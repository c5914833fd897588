//! First-order formulas in negation normal form, over the two worlds of here-and-there.

mod display;
mod literal;
mod polynomial;
mod quantifier;
mod simplify;
mod substitute;
mod term;

use std::collections::BTreeSet;
use std::sync::Arc;

pub use polynomial::{Bound, Polynomial};
pub use quantifier::eliminate;
pub use substitute::{Lambda, refreshed};
pub use term::{Function, Functor, Sort, Substitution, Sum, Term, Var, fresh_id, terms};

/// A predicate of the logic. Two with the same label are still two.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pred {
    id: u64,
    pub arity: usize,
    pub label: Arc<str>,
}

impl Pred {
    pub fn new(label: &str, arity: usize) -> Self {
        Self { id: fresh_id(), arity, label: label.into() }
    }

    pub fn parameters(&self) -> Vec<Var> {
        (0..self.arity).map(|_| Var::fresh(Sort::General)).collect()
    }

    /// The atom in the answer set itself.
    pub fn holds(&self, arguments: Vec<Term>) -> Formula {
        self.holds_in(World::There, arguments)
    }

    pub fn holds_in(&self, world: World, arguments: Vec<Term>) -> Formula {
        Formula::Literal(true, Atomic::Atom(Atom { pred: self.clone(), arguments, world }))
    }
}

/// `There` is the answer set, and `Here` a subset of it against which its minimality is tested.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum World {
    Here,
    There,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom {
    pub pred: Pred,
    pub arguments: Vec<Term>,
    pub world: World,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Class {
    Integer,
    /// The terms on which unary minus is defined.
    Signed,
    /// Symbolic constants.
    Constant,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Atomic {
    Atom(Atom),
    Equal(Term, Term),
    Less(Term, Term),
    Is(Class, Term),
}

impl Atomic {
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Self::Atom(atom) => atom.arguments.iter().collect(),
            Self::Equal(left, right) | Self::Less(left, right) => vec![left, right],
            Self::Is(_, term) => vec![term],
        }
    }

    pub fn map_terms(&self, mut map: impl FnMut(&Term) -> Term) -> Self {
        match self {
            Self::Atom(Atom { pred, arguments, world }) => {
                Self::Atom(Atom { pred: pred.clone(), arguments: arguments.iter().map(map).collect(), world: *world })
            }
            Self::Equal(left, right) => Self::Equal(map(left), map(right)),
            Self::Less(left, right) => Self::Less(map(left), map(right)),
            Self::Is(class, term) => Self::Is(*class, map(term)),
        }
    }
}

/// Conjunction and `forall`, or disjunction and `exists`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Mode {
    All,
    Any,
}

impl Mode {
    fn dual(self) -> Self {
        if self == Self::All { Self::Any } else { Self::All }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Polarity {
    Positive,
    Negative,
    /// Inside a sum.
    Mixed,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Formula {
    Literal(bool, Atomic),
    Junction(Mode, Vec<Formula>),
    Quantified(Mode, Vec<Var>, Box<Formula>),
}

impl std::ops::Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Literal(positive, atomic) => Self::Literal(!positive, atomic),
            Self::Junction(mode, parts) => Self::Junction(mode.dual(), parts.into_iter().map(Self::not).collect()),
            Self::Quantified(mode, vars, body) => Self::Quantified(mode.dual(), vars, Box::new(!*body)),
        }
    }
}

impl Formula {
    pub const TRUE: Self = Self::Junction(Mode::All, Vec::new());
    pub const FALSE: Self = Self::Junction(Mode::Any, Vec::new());

    pub fn boolean(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }

    pub fn junction(mode: Mode, parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Self::Junction(inner, more) if inner == mode => flat.extend(more),
                Self::Junction(_, ref more) if more.is_empty() => return part,
                _ => flat.push(part),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Self::Junction(mode, flat) }
    }

    pub fn and(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::junction(Mode::All, parts)
    }

    pub fn or(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::junction(Mode::Any, parts)
    }

    pub fn implies(self, conclusion: Self) -> Self {
        Self::or([!self, conclusion])
    }

    pub fn iff(self, other: Self) -> Self {
        Self::and([self.clone().implies(other.clone()), other.implies(self)])
    }

    pub fn quantified(mode: Mode, vars: Vec<Var>, body: Self) -> Self {
        if vars.is_empty() || body == Self::TRUE || body == Self::FALSE {
            return body;
        }
        Self::Quantified(mode, vars, Box::new(body))
    }

    pub fn forall(vars: Vec<Var>, body: Self) -> Self {
        Self::quantified(Mode::All, vars, body)
    }

    pub fn exists(vars: Vec<Var>, body: Self) -> Self {
        Self::quantified(Mode::Any, vars, body)
    }

    pub fn equal(left: Term, right: Term) -> Self {
        Self::Literal(true, Atomic::Equal(left, right))
    }

    pub fn all_equal(left: &[Term], right: &[Term]) -> Self {
        if left.len() != right.len() {
            return Self::FALSE;
        }
        Self::and(left.iter().zip(right).map(|(left, right)| Self::equal(left.clone(), right.clone())))
    }

    pub fn less(left: Term, right: Term) -> Self {
        Self::Literal(true, Atomic::Less(left, right))
    }

    pub fn at_most(left: Term, right: Term) -> Self {
        !Self::less(right, left)
    }

    pub fn is(class: Class, term: Term) -> Self {
        Self::Literal(true, Atomic::Is(class, term))
    }

    /// The conjuncts or the disjuncts.
    pub fn parts(&self, mode: Mode) -> &[Self] {
        match self {
            Self::Junction(own, parts) if *own == mode => parts,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn into_parts(self, mode: Mode) -> Vec<Self> {
        match self {
            Self::Junction(own, parts) if own == mode => parts,
            _ => vec![self],
        }
    }

    /// Fresh variables and conjuncts such that the formula is `exists variables (conjuncts)`.
    pub fn open(&self) -> (Vec<Var>, Vec<Self>) {
        let (mut vars, mut conjuncts) = (Vec::new(), Vec::new());
        for part in self.parts(Mode::All) {
            if let Self::Quantified(Mode::Any, bound, body) = part {
                let (renamed, renaming) = refreshed(bound);
                let (inner, more) = body.substitute(&renaming).open();
                vars.extend(renamed.into_iter().chain(inner));
                conjuncts.extend(more);
            } else {
                conjuncts.push(part.clone());
            }
        }
        (vars, conjuncts)
    }

    /// Visits the literals, but not those inside sums.
    pub fn literals<'a>(&'a self, visit: &mut dyn FnMut(bool, &'a Atomic)) {
        match self {
            Self::Literal(positive, atomic) => visit(*positive, atomic),
            Self::Junction(_, parts) => parts.iter().for_each(|part| part.literals(visit)),
            Self::Quantified(_, _, body) => body.literals(visit),
        }
    }

    /// Visits the terms and their subterms, but not the inside of sums.
    pub fn subterms<'a>(&'a self, visit: &mut dyn FnMut(&'a Term)) {
        self.literals(&mut |_, atomic| atomic.terms().into_iter().for_each(|term| term.walk(&mut |term| visit(term))));
    }

    /// Visits all atoms, those inside sums too.
    pub fn atoms<'a>(&'a self, visit: &mut dyn FnMut(&'a Atom, Polarity)) {
        self.literals(&mut |positive, atomic| {
            if let Atomic::Atom(atom) = atomic {
                visit(atom, if positive { Polarity::Positive } else { Polarity::Negative });
            }
        });
        self.subterms(&mut |term| {
            if let Term::Sum(sum) = term {
                sum.member.atoms(&mut |atom, _| visit(atom, Polarity::Mixed));
            }
        });
    }

    pub fn preds(&self) -> BTreeSet<Pred> {
        let mut found = BTreeSet::new();
        self.atoms(&mut |atom, _| {
            found.insert(atom.pred.clone());
        });
        found
    }

    pub fn occurrences(&self, pred: &Pred) -> usize {
        let mut count = 0;
        self.atoms(&mut |atom, _| count += usize::from(atom.pred == *pred));
        count
    }

    /// The number of literals.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.literals(&mut |_, _| size += 1);
        self.subterms(&mut |term| size += if let Term::Sum(sum) = term { sum.member.size() } else { 0 });
        size
    }

    pub fn contains(&self, var: Var) -> bool {
        match self {
            Self::Literal(_, atomic) => atomic.terms().into_iter().any(|term| term.contains(var)),
            Self::Junction(_, parts) => parts.iter().any(|part| part.contains(var)),
            Self::Quantified(_, vars, body) => !vars.contains(&var) && body.contains(var),
        }
    }

    pub fn free_vars(&self) -> BTreeSet<Var> {
        match self {
            Self::Literal(_, atomic) => atomic.terms().into_iter().flat_map(Term::free_vars).collect(),
            Self::Junction(_, parts) => parts.iter().flat_map(Self::free_vars).collect(),
            Self::Quantified(_, vars, body) => body.free_vars().into_iter().filter(|var| !vars.contains(var)).collect(),
        }
    }

    pub fn universal_closure(self) -> Self {
        Self::forall(self.free_vars().into_iter().collect(), self)
    }
}
