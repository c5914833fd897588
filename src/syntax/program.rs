//! The syntax tree of a clingo program.

use super::Name;
use super::source::Span;
use super::symbol::{Predicate, Symbol};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    /// A numeral, a string, `#inf` or `#sup`.
    Value(Symbol),
    Variable(Name),
    Anonymous,
    /// A constant or placeholder if it has no arguments, and a tuple if its name is empty.
    Function(Name, Vec<Term>),
    Unary(UnaryOperator, Box<Term>),
    Binary(BinaryOperator, Box<Term>, Box<Term>),
    Interval(Box<Term>, Box<Term>),
    /// `(a;b)`. `f(a;b)` is the pool of `f(a)` and `f(b)`.
    Pool(Vec<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum UnaryOperator {
    Minus,
    Absolute,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum BinaryOperator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
    And,
    Or,
    Xor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
}

impl Relation {
    /// The relation that holds with the operands swapped.
    pub fn converse(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessEqual => Self::GreaterEqual,
            Self::Greater => Self::Less,
            Self::GreaterEqual => Self::LessEqual,
            symmetric => symmetric,
        }
    }

    /// The relation that holds where this one does not.
    pub fn complement(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterEqual,
            Self::LessEqual => Self::Greater,
            Self::Greater => Self::LessEqual,
            Self::GreaterEqual => Self::Less,
        }
    }

    pub fn holds<T: Ord>(self, left: &T, right: &T) -> bool {
        match self {
            Self::Equal => left == right,
            Self::NotEqual => left != right,
            Self::Less => left < right,
            Self::LessEqual => left <= right,
            Self::Greater => left > right,
            Self::GreaterEqual => left >= right,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom {
    /// Classical negation.
    pub negated: bool,
    pub name: Name,
    pub arguments: Vec<Term>,
}

impl Atom {
    pub fn predicate(&self) -> Predicate {
        Predicate { name: self.name.clone(), arity: self.arguments.len(), negated: self.negated }
    }
}

/// How many times `not` is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sign {
    Positive,
    Not,
    NotNot,
}

/// What a sign applies to.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Atomic {
    Atom(Atom),
    /// `p(1;2,3)`: two or more atoms, whose arities may differ.
    Pool(Vec<Atom>),
    /// A chain such as `1 < X <= n`, with at least one link.
    Comparison(Term, Vec<(Relation, Term)>),
    Boolean(bool),
}

impl Atomic {
    pub fn atoms(&self) -> &[Atom] {
        match self {
            Self::Atom(atom) => std::slice::from_ref(atom),
            Self::Pool(atoms) => atoms,
            Self::Comparison(..) | Self::Boolean(_) => &[],
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal {
    pub sign: Sign,
    pub atomic: Atomic,
    pub span: Span,
}

/// `literal : condition`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Conditional {
    pub literal: Literal,
    pub condition: Vec<Literal>,
}

/// A bound, read as `aggregate relation term` on whichever side it was written.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Guard {
    pub relation: Relation,
    pub term: Term,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum AggregateFunction {
    Count,
    Sum,
    SumPlus,
    Min,
    Max,
}

/// `tuple : condition` in a body aggregate.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Element {
    pub tuple: Vec<Term>,
    pub condition: Vec<Literal>,
}

/// `tuple : literal : condition` in a head aggregate.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct HeadElement {
    pub tuple: Vec<Term>,
    pub conditional: Conditional,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum BodyLiteral {
    Literal(Literal),
    Conditional(Conditional),
    /// `1 { p(X) : q(X) } 2`, which counts literals.
    Set {
        sign: Sign,
        elements: Vec<Conditional>,
        guards: Vec<Guard>,
        span: Span,
    },
    Aggregate {
        sign: Sign,
        function: AggregateFunction,
        elements: Vec<Element>,
        guards: Vec<Guard>,
        span: Span,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Head {
    /// The empty head of a constraint.
    Falsity,
    Literal(Literal),
    /// Two or more elements, or one with a condition.
    Disjunction(Vec<Conditional>),
    Choice {
        elements: Vec<Conditional>,
        guards: Vec<Guard>,
    },
    Aggregate {
        function: AggregateFunction,
        elements: Vec<HeadElement>,
        guards: Vec<Guard>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rule {
    pub head: Head,
    pub body: Vec<BodyLiteral>,
}

/// A weak constraint, or one element of `#minimize` or, with its weight negated, of `#maximize`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WeakConstraint {
    pub weight: Term,
    pub priority: Term,
    pub tuple: Vec<Term>,
    pub body: Vec<BodyLiteral>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum StatementKind {
    Rule(Rule),
    WeakConstraint(WeakConstraint),
    /// `value` is the term in `[...]`: `true`, `false`, `free` or `release`.
    External {
        atom: Atomic,
        body: Vec<BodyLiteral>,
        value: Option<Term>,
    },
    Edge {
        pairs: Vec<(Term, Term)>,
        body: Vec<BodyLiteral>,
    },
    Heuristic {
        atom: Atomic,
        body: Vec<BodyLiteral>,
        bias: Term,
        priority: Option<Term>,
        modifier: Term,
    },
    Const {
        name: Name,
        value: Term,
        overrides: bool,
    },
    /// `#show.`
    ShowNothing,
    ShowPredicate(Predicate),
    ShowTerm {
        term: Term,
        body: Vec<BodyLiteral>,
    },
    ProjectPredicate(Predicate),
    ProjectAtom {
        atom: Atomic,
        body: Vec<BodyLiteral>,
    },
    Defined(Predicate),
    Include(Name),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

impl BodyLiteral {
    /// Where it is written. For a conditional literal, that is the part before the colon.
    pub fn span(&self) -> &Span {
        match self {
            Self::Literal(literal) | Self::Conditional(Conditional { literal, .. }) => &literal.span,
            Self::Set { span, .. } | Self::Aggregate { span, .. } => span,
        }
    }
}

impl Head {
    /// The atoms that it can derive: those outside conditions and not under `not`.
    pub fn derived(&self) -> Vec<&Atom> {
        let literals: Vec<&Literal> = match self {
            Self::Falsity => Vec::new(),
            Self::Literal(literal) => vec![literal],
            Self::Disjunction(elements) | Self::Choice { elements, .. } => {
                elements.iter().map(|element| &element.literal).collect()
            }
            Self::Aggregate { elements, .. } => elements.iter().map(|element| &element.conditional.literal).collect(),
        };
        let unsigned = literals.into_iter().filter(|literal| literal.sign == Sign::Positive);
        unsigned.flat_map(|literal| Atomic::atoms(&literal.atomic)).collect()
    }
}

impl Statement {
    pub fn rule(&self) -> Option<&Rule> {
        match &self.kind {
            StatementKind::Rule(rule) => Some(rule),
            _ => None,
        }
    }

    pub fn body(&self) -> &[BodyLiteral] {
        match &self.kind {
            StatementKind::Rule(Rule { body, .. })
            | StatementKind::WeakConstraint(WeakConstraint { body, .. })
            | StatementKind::External { body, .. }
            | StatementKind::Edge { body, .. }
            | StatementKind::Heuristic { body, .. }
            | StatementKind::ShowTerm { body, .. }
            | StatementKind::ProjectAtom { body, .. } => body,
            _ => &[],
        }
    }

    /// The atoms that a rule can derive, or that `#external` declares.
    pub fn head_atoms(&self) -> Vec<&Atom> {
        match &self.kind {
            StatementKind::Rule(rule) => rule.head.derived(),
            StatementKind::External { atom, .. } => atom.atoms().iter().collect(),
            _ => Vec::new(),
        }
    }
}
