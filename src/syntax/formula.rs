//! The syntax tree of the formulas in guides, specifications and helper files.
//!
//! The dialect is settled by the parser: every variable here carries its sort.

use super::Name;
use super::program::Relation;
use super::symbol::{Predicate, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sort {
    General,
    Integer,
    /// The symbolic constants: names without a sign or arguments.
    Symbol,
}

/// Variables with one name and two sorts are two variables.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable {
    pub name: Name,
    pub sort: Sort,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    /// A precomputed term.
    Value(Symbol),
    Placeholder(Name),
    Variable(Variable),
    /// A function term, or a tuple if its name is empty.
    Function(Name, Vec<Term>),
    /// Both operands are integers: numerals, integer variables and placeholders, or arithmetic.
    /// `-t` is `0 - t`.
    Arithmetic(Operator, Box<Term>, Box<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Quantifier {
    Forall,
    Exists,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Formula {
    Boolean(bool),
    Atom(Predicate, Vec<Term>),
    /// One link; a chain is the conjunction of its links.
    Comparison(Relation, Term, Term),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Implies(Box<Formula>, Box<Formula>),
    Iff(Box<Formula>, Box<Formula>),
    Quantified(Quantifier, Vec<Variable>, Box<Formula>),
}
