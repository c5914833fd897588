//! Which argument positions share values, and what the programs expect to find there.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::unionfind::UnionFind;

use super::run::goals::{Goal, Violations};
use super::run::scopes::Scopes;
use super::terms;
use crate::problem::{Defined, Input, UserGuide};
use crate::syntax::Name;
use crate::syntax::formula::Sort;
use crate::syntax::program::*;
use crate::syntax::symbol::{Predicate, Symbol};
use crate::syntax::visit::Visit;

/// An index into [`Columns::kinds`].
pub type KindId = usize;

/// The kind of a position that nothing is known of.
const PLAIN: KindId = 0;

/// What the rules do with the values of some positions.
#[derive(Default)]
pub struct Kind {
    pub constants: Vec<Symbol>,
    /// The name and arity of each function term that is matched or built.
    pub shapes: Vec<(Name, usize)>,
    /// Whether the values are computed with, or must be integers.
    pub numeric: bool,
    /// Whether the values are compared by their order.
    pub ordered: bool,
    /// Whether a minus is applied to the values.
    pub signed: bool,
}

impl Kind {
    /// Whether a person would put integers here.
    pub fn takes_numbers(&self) -> bool {
        let has = |numbers| self.constants.iter().any(|it| matches!(it, Symbol::Number(_)) == numbers);
        self.numeric || (self.ordered || self.signed || has(true)) && !has(false)
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Slot {
    /// A position of a predicate or function symbol, by name, arity and index.
    Argument(Name, usize, usize),
    Placeholder(Name),
    /// A variable of the statement with this number.
    Variable(usize, Name),
}

enum Trait {
    Constant(Symbol),
    Shape(Name, usize),
    Numeric,
    Ordered,
    Signed,
}

pub struct Columns {
    pub kinds: Vec<Kind>,
    /// Every constant of the rules.
    pub constants: Vec<Symbol>,
    slots: BTreeMap<Slot, KindId>,
    /// The names that clingo would replace in an input.
    replaced: BTreeSet<Name>,
}

impl Columns {
    /// The statements are numbered in the order given.
    pub fn new(statements: &[&Statement], sentences: &[&Violations], guide: &UserGuide, defined: &Defined) -> Self {
        let mut it =
            Collector { guide, slots: BTreeMap::new(), count: 0, links: Vec::new(), traits: Vec::new(), owner: 0 };
        for statement in statements {
            it.statement(statement);
            it.owner += 1;
        }
        for violations in sentences {
            it.sentences(violations);
            it.owner += 1;
        }
        for (name, _) in guide.placeholders.iter().filter(|(_, sort)| **sort == Sort::Integer) {
            let node = it.node(Slot::Placeholder(name.clone()));
            it.traits.push((node, Trait::Numeric));
        }
        it.finish(defined)
    }

    fn kind(&self, slot: &Slot) -> KindId {
        self.slots.get(slot).copied().unwrap_or(PLAIN)
    }

    /// The kinds of the arguments of a predicate or function symbol.
    pub fn arguments(&self, name: &Name, arity: usize) -> Vec<KindId> {
        (0..arity).map(|index| self.kind(&Slot::Argument(name.clone(), arity, index))).collect()
    }

    pub fn of(&self, predicate: &Predicate) -> Vec<KindId> {
        self.arguments(&predicate.name, predicate.arity)
    }

    pub fn placeholder(&self, name: &Name) -> KindId {
        self.kind(&Slot::Placeholder(name.clone()))
    }

    pub fn variable(&self, statement: usize, name: &Name) -> KindId {
        self.kind(&Slot::Variable(statement, name.clone()))
    }

    /// Each term in `input`, with the kind of its position.
    pub fn occurrences<'a>(&self, input: &'a Input) -> Vec<(KindId, &'a Symbol)> {
        let inside = |symbol: &'a Symbol| match symbol {
            Symbol::Function { name, arguments, .. } => {
                self.arguments(name, arguments.len()).into_iter().zip(&arguments[..])
            }
            _ => Vec::new().into_iter().zip(&[][..]),
        };
        let mut found: Vec<_> = input.constants.iter().map(|(name, value)| (self.placeholder(name), value)).collect();
        found.extend(input.facts.iter().flat_map(inside));
        let mut next = 0;
        while let Some(&(_, symbol)) = found.get(next) {
            found.extend(inside(symbol));
            next += 1;
        }
        found
    }

    /// Whether `symbol` is a term that clingo leaves alone, as each term of an input must be.
    pub fn allows(&self, symbol: &Symbol) -> bool {
        !matches!(symbol, Symbol::Function { name, arguments, .. } if arguments.is_empty() && self.replaced.contains(name))
    }

    /// `a`, `b`, and so on, without the names that clingo would replace.
    pub fn letters(&self) -> impl Iterator<Item = Symbol> {
        let name = |index: usize| match (char::from(b'a' + (index % 26) as u8), index / 26) {
            (letter, 0) => letter.to_string(),
            (letter, round) => format!("{letter}{round}"),
        };
        (0..).map(move |index| Symbol::constant(&name(index))).filter(|letter| self.allows(letter))
    }
}

struct Collector<'a> {
    guide: &'a UserGuide,
    slots: BTreeMap<Slot, usize>,
    count: usize,
    links: Vec<(usize, usize)>,
    traits: Vec<(usize, Trait)>,
    /// The number of the statement that is being read.
    owner: usize,
}

impl Collector<'_> {
    fn fresh(&mut self, known: Option<Trait>) -> usize {
        self.traits.extend(known.map(|known| (self.count, known)));
        self.count += 1;
        self.count - 1
    }

    fn node(&mut self, slot: Slot) -> usize {
        let node = *self.slots.entry(slot).or_insert(self.count);
        self.count = self.count.max(node + 1);
        node
    }

    fn join(&mut self, node: usize, slot: Slot) {
        let other = self.node(slot);
        self.links.push((node, other));
    }

    fn statement(&mut self, statement: &Statement) {
        statement.atoms(&mut |atom| self.application(&atom.name, &atom.arguments));
        statement.literals(&mut |literal| {
            if let Atomic::Comparison(first, rest) = &literal.atomic {
                terms::chain(first, rest).for_each(|link| self.comparison(link.left, link.relation, link.right));
            }
        });
        for aggregate in Scopes::of(statement).aggregates {
            let is_extremum = matches!(aggregate.function, AggregateFunction::Min | AggregateFunction::Max);
            let node = self.fresh(Some(if is_extremum { Trait::Ordered } else { Trait::Numeric }));
            aggregate.guards.iter().for_each(|guard| self.place(node, &guard.term));
            if aggregate.function != AggregateFunction::Count {
                aggregate.elements.iter().filter_map(|it| it.terms.first()).for_each(|weight| self.place(node, weight));
            }
        }
        match &statement.kind {
            StatementKind::WeakConstraint(constraint) => {
                for term in [&constraint.weight, &constraint.priority] {
                    let node = self.fresh(Some(Trait::Numeric));
                    self.place(node, term);
                }
            }
            StatementKind::Edge { pairs, .. } => {
                pairs.iter().for_each(|(from, to)| self.comparison(from, Relation::Equal, to))
            }
            _ => {}
        }
    }

    fn sentences(&mut self, violations: &Violations) {
        violations.leaves(&mut |goal| match goal {
            Goal::Atom(_, atom) => self.application(&atom.name, &atom.arguments),
            Goal::Comparison(left, relation, right) => self.comparison(left, *relation, right),
            Goal::Any(..) => {}
        });
        for (name, _) in violations.sorts.iter().filter(|(_, sort)| **sort == Sort::Integer) {
            let node = self.node(Slot::Variable(self.owner, name.clone()));
            self.traits.push((node, Trait::Numeric));
        }
    }

    fn comparison(&mut self, left: &Term, relation: Relation, right: &Term) {
        let node = self.fresh((!matches!(relation, Relation::Equal | Relation::NotEqual)).then_some(Trait::Ordered));
        self.place(node, left);
        self.place(node, right);
    }

    fn application(&mut self, name: &Name, terms: &[Term]) {
        for (index, term) in terms.iter().enumerate() {
            let node = self.node(Slot::Argument(name.clone(), terms.len(), index));
            self.place(node, term);
        }
    }

    /// Notes that `term` stands at `node`.
    fn place(&mut self, node: usize, term: &Term) {
        match term {
            Term::Anonymous => {}
            Term::Value(symbol) => self.traits.push((node, Trait::Constant(symbol.clone()))),
            Term::Variable(name) => self.join(node, Slot::Variable(self.owner, name.clone())),
            Term::Function(name, terms) if terms.is_empty() => match self.guide.placeholders.contains_key(name) {
                true => self.join(node, Slot::Placeholder(name.clone())),
                false => self.traits.push((node, Trait::Constant(Symbol::constant(name)))),
            },
            Term::Function(name, terms) => {
                self.traits.push((node, Trait::Shape(name.clone(), terms.len())));
                self.application(name, terms);
            }
            Term::Pool(terms) => terms.iter().for_each(|term| self.place(node, term)),
            Term::Unary(operator, operand) => {
                self.traits
                    .push((node, if *operator == UnaryOperator::Minus { Trait::Signed } else { Trait::Numeric }));
                self.place(node, operand);
            }
            Term::Binary(_, left, right) | Term::Interval(left, right) => {
                self.traits.push((node, Trait::Numeric));
                self.place(node, left);
                self.place(node, right);
            }
        }
    }

    fn finish(self, defined: &Defined) -> Columns {
        let mut classes = UnionFind::new(self.count);
        self.links.iter().for_each(|&(first, second)| _ = classes.union(first, second));
        let mut numbers = BTreeMap::new();
        let mut kind_of = |node| {
            let next = numbers.len() + 1;
            *numbers.entry(classes.find(node)).or_insert(next)
        };
        let slots = self.slots.into_iter().map(|(slot, node)| (slot, kind_of(node))).collect();
        let traits: Vec<_> = self.traits.into_iter().map(|(node, known)| (kind_of(node), known)).collect();
        let mut kinds: Vec<_> = (0..=numbers.len()).map(|_| Kind::default()).collect();
        let mut constants = BTreeSet::new();
        for (kind, known) in traits {
            let kind = &mut kinds[kind];
            match known {
                Trait::Constant(Symbol::Number(number)) if number.unsigned_abs() > i32::MAX as u64 => {}
                Trait::Constant(symbol) => {
                    constants.insert(symbol.clone());
                    kind.constants.push(symbol);
                }
                Trait::Shape(name, arity) => kind.shapes.push((name, arity)),
                Trait::Numeric => kind.numeric = true,
                Trait::Ordered => kind.ordered = true,
                Trait::Signed => kind.signed = true,
            }
        }
        for kind in &mut kinds {
            kind.constants = BTreeSet::from_iter(kind.constants.drain(..)).into_iter().collect();
            kind.shapes = BTreeSet::from_iter(kind.shapes.drain(..)).into_iter().collect();
        }
        let defined = defined.values.keys().chain(&defined.unsettled);
        let replaced = self.guide.placeholders.keys().chain(defined).cloned().collect();
        Columns { kinds, constants: constants.into_iter().collect(), slots, replaced }
    }
}
