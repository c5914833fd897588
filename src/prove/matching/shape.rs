//! Statements up to the names of their variables and the order of their literals and elements.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use crate::syntax::Name;
use crate::syntax::program::*;
use crate::syntax::symbol::Predicate;

/// Beyond this many variables, ties are broken by first occurrence rather than by refinement.
const MOST_REFINED_VARIABLES: usize = 40;

/// A syntax tree whose variables and predicates are numbers. Equal trees mean the same.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Shape {
    Leaf(String),
    Variable(usize),
    Predicate(usize),
    List(Vec<Shape>),
    Set(Vec<Shape>),
}

pub fn hash(value: impl Hash) -> u64 {
    // Sums of these are compared, so every bit must depend on the whole value.
    let mut bits = FxBuildHasher.hash_one(value);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

impl Shape {
    pub fn of(statement: &Statement, number: &dyn Fn(&Predicate) -> usize) -> Self {
        Builder { number, variables: BTreeMap::new() }.statement(statement)
    }

    fn digest(&self, predicate: &dyn Fn(usize) -> u64, variable: &dyn Fn(usize) -> u64) -> u64 {
        match self {
            Self::Leaf(text) => hash(text),
            Self::Variable(index) => hash((1, variable(*index))),
            Self::Predicate(index) => hash((2, predicate(*index))),
            Self::List(parts) => parts.iter().fold(3, |all, part| hash((all, part.digest(predicate, variable)))),
            Self::Set(parts) => {
                hash((4, parts.iter().fold(0, |all: u64, part| all.wrapping_add(part.digest(predicate, variable)))))
            }
        }
    }

    fn variable_count(&self) -> usize {
        match self {
            Self::Variable(index) => index + 1,
            Self::List(parts) | Self::Set(parts) => parts.iter().map(Self::variable_count).max().unwrap_or(0),
            _ => 0,
        }
    }

    /// Gives each variable a new colour that tells where it stands among the others.
    fn refine(&self, predicate: &dyn Fn(usize) -> u64, colours: &[u64]) -> Vec<u64> {
        if colours.len() > MOST_REFINED_VARIABLES {
            return colours.to_vec();
        }
        let marked = |own: usize| self.digest(predicate, &|index| if index == own { 1 } else { colours[index] });
        (0..colours.len()).map(|own| hash((colours[own], marked(own)))).collect()
    }

    /// A hash that statements share if they are the same when predicates of one colour are.
    pub fn fingerprint(&self, predicate: &dyn Fn(usize) -> u64) -> u64 {
        let colours = self.refine(predicate, &vec![0; self.variable_count()]);
        self.digest(predicate, &|index| colours[index])
    }

    /// The tree with predicates renumbered, variables numbered by their places, and sets sorted.
    pub fn canonical(&self, renumber: &dyn Fn(usize) -> usize) -> Self {
        let predicate = |index| renumber(index) as u64;
        let mut colours = vec![0; self.variable_count()];
        let mut order: Vec<usize> = (0..colours.len()).collect();
        for _ in 0..colours.len().min(MOST_REFINED_VARIABLES) {
            colours = self.refine(&predicate, &self.refine(&predicate, &colours));
            order.sort_by_key(|&index| (colours[index], index));
            let Some(tie) = order.windows(2).find(|pair| colours[pair[0]] == colours[pair[1]]) else { break };
            colours[tie[0]] = hash((colours[tie[0]], "first"));
        }
        let mut places = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &index)| places[index] = place);
        self.relabelled(renumber, &places)
    }

    fn relabelled(&self, renumber: &dyn Fn(usize) -> usize, places: &[usize]) -> Self {
        let all = |parts: &[Self]| parts.iter().map(|part| part.relabelled(renumber, places)).collect::<Vec<_>>();
        match self {
            Self::Leaf(_) => self.clone(),
            Self::Variable(index) => Self::Variable(places[*index]),
            Self::Predicate(index) => Self::Predicate(renumber(*index)),
            Self::List(parts) => Self::List(all(parts)),
            Self::Set(parts) => {
                let mut parts = all(parts);
                parts.sort();
                Self::Set(parts)
            }
        }
    }
}

struct Builder<'a> {
    number: &'a dyn Fn(&Predicate) -> usize,
    variables: BTreeMap<Name, usize>,
}

fn node(tag: impl std::fmt::Debug, parts: impl IntoIterator<Item = Shape>) -> Shape {
    Shape::List(std::iter::once(Shape::Leaf(format!("{tag:?}"))).chain(parts).collect())
}

impl Builder<'_> {
    fn set<T>(&mut self, items: &[T], shape: impl Fn(&mut Self, &T) -> Shape) -> Shape {
        Shape::Set(items.iter().map(|item| shape(self, item)).collect())
    }

    fn terms(&mut self, terms: &[Term]) -> Shape {
        Shape::List(terms.iter().map(|term| self.term(term)).collect())
    }

    fn term(&mut self, term: &Term) -> Shape {
        match term {
            Term::Variable(name) => {
                let next = self.variables.len();
                Shape::Variable(*self.variables.entry(name.clone()).or_insert(next))
            }
            Term::Value(_) | Term::Anonymous => node(term, []),
            Term::Function(name, arguments) => node(("function", name), [self.terms(arguments)]),
            Term::Unary(operator, operand) => node(operator, [self.term(operand)]),
            Term::Binary(operator, left, right) => node(operator, [self.term(left), self.term(right)]),
            Term::Interval(low, high) => node("..", [self.term(low), self.term(high)]),
            Term::Pool(alternatives) => node(";", [self.set(alternatives, Self::term)]),
        }
    }

    fn atomic(&mut self, atomic: &Atomic) -> Shape {
        match atomic {
            Atomic::Boolean(value) => node(value, []),
            Atomic::Atom(_) | Atomic::Pool(_) => self.set(atomic.atoms(), |this, atom| {
                Shape::List(vec![Shape::Predicate((this.number)(&atom.predicate())), this.terms(&atom.arguments)])
            }),
            Atomic::Comparison(first, links) => {
                let first = self.term(first);
                let links: Vec<_> = links.iter().map(|(relation, term)| node(relation, [self.term(term)])).collect();
                node("chain", std::iter::once(first).chain(links))
            }
        }
    }

    fn literal(&mut self, literal: &Literal) -> Shape {
        node(literal.sign, [self.atomic(&literal.atomic)])
    }

    fn conditional(&mut self, conditional: &Conditional) -> Shape {
        node(":", [self.literal(&conditional.literal), self.set(&conditional.condition, Self::literal)])
    }

    fn guards(&mut self, guards: &[Guard]) -> Shape {
        self.set(guards, |this, guard| node(guard.relation, [this.term(&guard.term)]))
    }

    fn body(&mut self, body: &[BodyLiteral]) -> Shape {
        self.set(body, |this, literal| match literal {
            BodyLiteral::Literal(literal) => this.literal(literal),
            BodyLiteral::Conditional(conditional) => this.conditional(conditional),
            BodyLiteral::Set { sign, elements, guards, .. } => {
                node((sign, "set"), [this.set(elements, Self::conditional), this.guards(guards)])
            }
            BodyLiteral::Aggregate { sign, function, elements, guards, .. } => {
                let elements = this.set(elements, |this, element| {
                    Shape::List(vec![this.terms(&element.tuple), this.set(&element.condition, Self::literal)])
                });
                node((sign, function), [elements, this.guards(guards)])
            }
        })
    }

    fn head(&mut self, head: &Head) -> Shape {
        match head {
            Head::Falsity => node("falsity", []),
            Head::Literal(literal) => self.literal(literal),
            Head::Disjunction(elements) => node("or", [self.set(elements, Self::conditional)]),
            Head::Choice { elements, guards } => {
                node("choice", [self.set(elements, Self::conditional), self.guards(guards)])
            }
            Head::Aggregate { function, elements, guards } => {
                let elements = self.set(elements, |this, element| {
                    Shape::List(vec![this.terms(&element.tuple), this.conditional(&element.conditional)])
                });
                node(function, [elements, self.guards(guards)])
            }
        }
    }

    fn statement(&mut self, statement: &Statement) -> Shape {
        let own = match &statement.kind {
            StatementKind::Rule(rule) => node("rule", [self.head(&rule.head)]),
            StatementKind::WeakConstraint(weak) => {
                node("weak", [self.term(&weak.weight), self.term(&weak.priority), self.terms(&weak.tuple)])
            }
            StatementKind::External { atom, value, .. } => {
                node("external", [self.atomic(atom), self.terms(value.as_slice())])
            }
            StatementKind::Edge { pairs, .. } => {
                node("edge", [self.set(pairs, |this, (from, to)| Shape::List(vec![this.term(from), this.term(to)]))])
            }
            // The others do not bear on answer sets, and a `Program` holds none of them.
            other => node(other, []),
        };
        Shape::List(vec![own, self.body(statement.body())])
    }
}
