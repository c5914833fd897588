//! Terms of the prover's logic, in which the integers are a subsort of all precomputed terms.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxHashMap;

use super::Formula;
use crate::syntax::Name;
use crate::syntax::symbol::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sort {
    General,
    Integer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var {
    id: u64,
    pub sort: Sort,
}

/// A number that no other variable, predicate or function has.
pub fn fresh_id() -> u64 {
    // Smaller numbers belong to `Var::canonical`.
    static NEXT: AtomicU64 = AtomicU64::new(1 << 32);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Var {
    pub fn fresh(sort: Sort) -> Self {
        Self { id: fresh_id(), sort }
    }

    /// The bound variable at a given depth, in formulas that are only compared.
    pub(super) fn canonical(depth: usize, sort: Sort) -> Self {
        Self { id: depth as u64, sort }
    }
}

/// The outermost symbol of a precomputed term that is no integer.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Functor {
    Infimum,
    Supremum,
    String(Name),
    Function { negated: bool, name: Name, arity: usize },
}

impl Functor {
    pub fn arity(&self) -> usize {
        if let Self::Function { arity, .. } = self { *arity } else { 0 }
    }

    fn symbol(&self, arguments: Vec<Symbol>) -> Symbol {
        match self {
            Self::Infimum => Symbol::Infimum,
            Self::Supremum => Symbol::Supremum,
            Self::String(text) => Symbol::String(text.clone()),
            Self::Function { negated, name, .. } => {
                Symbol::Function { negated: *negated, name: name.clone(), arguments }
            }
        }
    }

    /// A term with this functor. Terms with different functors are ordered as their representatives are.
    pub fn representative(&self) -> Symbol {
        self.symbol(vec![Symbol::Infimum; self.arity()])
    }

    /// The functor that unary minus gives, where it is defined.
    pub fn opposite(&self) -> Option<Self> {
        match self {
            Self::Function { negated, name, arity } => {
                Some(Self::Function { negated: !negated, name: name.clone(), arity: *arity })
            }
            _ => None,
        }
    }

    pub fn is_constant(&self) -> bool {
        matches!(self, Self::Function { negated: false, name, arity: 0 } if !name.is_empty())
    }
}

/// A total function. Where clingo's operation is undefined, its value is arbitrary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Function {
    Add,
    Multiply,
    /// Truncating.
    Divide,
    Power,
    And,
    Or,
    Xor,
    Absolute,
    /// The identity on integers.
    ToInteger,
    /// Unary minus on a term that may be no integer.
    Minus,
    /// A function from arguments of this sort to the integers, about which only the formulas at hand say anything.
    Unknown(u64, Sort),
}

/// The total of `weight` over the values of `keys` that satisfy `member`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sum {
    pub keys: Vec<Var>,
    pub weight: Term,
    pub member: Formula,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    Var(Var),
    Placeholder(Name, Sort),
    Apply(Function, Vec<Term>),
    Sum(Box<Sum>),
    Number(i64),
    Construct(Functor, Vec<Term>),
}

pub type Substitution = FxHashMap<Var, Term>;

pub fn terms(vars: &[Var]) -> Vec<Term> {
    vars.iter().copied().map(Term::Var).collect()
}

impl From<&Symbol> for Term {
    fn from(symbol: &Symbol) -> Self {
        match symbol {
            Symbol::Infimum => Self::INFIMUM,
            Symbol::Supremum => Self::SUPREMUM,
            Symbol::Number(number) => Self::Number(*number),
            Symbol::String(text) => Self::Construct(Functor::String(text.clone()), Vec::new()),
            Symbol::Function { negated, name, arguments } => Self::Construct(
                Functor::Function { negated: *negated, name: name.clone(), arity: arguments.len() },
                arguments.iter().map(Self::from).collect(),
            ),
        }
    }
}

impl Term {
    pub const INFIMUM: Self = Self::Construct(Functor::Infimum, Vec::new());
    pub const SUPREMUM: Self = Self::Construct(Functor::Supremum, Vec::new());

    pub fn function(name: Name, arguments: Vec<Term>) -> Self {
        Self::Construct(Functor::Function { negated: false, name, arity: arguments.len() }, arguments)
    }

    pub fn plus(self, other: Self) -> Self {
        Self::Apply(Function::Add, vec![self, other])
    }

    pub fn times(self, other: Self) -> Self {
        Self::Apply(Function::Multiply, vec![self, other])
    }

    pub fn minus(self, other: Self) -> Self {
        self.plus(other.opposite())
    }

    pub fn opposite(self) -> Self {
        Self::Number(-1).times(self)
    }

    pub fn under(self, function: Function) -> Self {
        Self::Apply(function, vec![self])
    }

    pub fn into_integer(self) -> Self {
        if self.is_integer() { self } else { self.under(Function::ToInteger) }
    }

    pub fn sort(&self) -> Sort {
        match self {
            Self::Var(Var { sort, .. }) | Self::Placeholder(_, sort) => *sort,
            Self::Apply(Function::Minus, _) | Self::Construct(..) => Sort::General,
            Self::Apply(..) | Self::Sum(_) | Self::Number(_) => Sort::Integer,
        }
    }

    pub fn is_integer(&self) -> bool {
        self.sort() == Sort::Integer
    }

    pub fn arguments(&self) -> &[Term] {
        match self {
            Self::Apply(_, arguments) | Self::Construct(_, arguments) => arguments,
            _ => &[],
        }
    }

    /// Visits this term and its subterms, but not the inside of sums.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Term)) {
        visit(self);
        self.arguments().iter().for_each(|argument| argument.walk(visit));
    }

    pub fn has_sum(&self) -> bool {
        matches!(self, Self::Sum(_)) || self.arguments().iter().any(Self::has_sum)
    }

    pub fn contains(&self, var: Var) -> bool {
        match self {
            Self::Var(own) => *own == var,
            Self::Sum(sum) => !sum.keys.contains(&var) && (sum.weight.contains(var) || sum.member.contains(var)),
            _ => self.arguments().iter().any(|argument| argument.contains(var)),
        }
    }

    pub fn free_vars(&self) -> BTreeSet<Var> {
        let mut found = BTreeSet::new();
        self.walk(&mut |term| match term {
            Self::Var(var) => {
                found.insert(*var);
            }
            Self::Sum(sum) => {
                let inner = sum.member.free_vars().into_iter().chain(sum.weight.free_vars());
                found.extend(inner.filter(|var| !sum.keys.contains(var)));
            }
            _ => {}
        });
        found
    }

    pub fn map_arguments(&self, map: impl FnMut(&Term) -> Term) -> Self {
        match self {
            Self::Apply(function, arguments) => Self::Apply(*function, arguments.iter().map(map).collect()),
            Self::Construct(functor, arguments) => {
                Self::Construct(functor.clone(), arguments.iter().map(map).collect())
            }
            _ => self.clone(),
        }
    }

    /// Replaces each outermost sum.
    pub fn map_sums(&self, map: &mut dyn FnMut(&Sum) -> Term) -> Self {
        match self {
            Self::Sum(sum) => map(sum),
            _ => self.map_arguments(|argument| argument.map_sums(map)),
        }
    }
}
