//! Sentences compiled for repeated evaluation.

use std::collections::BTreeMap;

use super::search::Search;
use super::structure::Structure;
use super::valuation::{Expression, Slot, Valuation};
use crate::syntax::Name;
use crate::syntax::formula::{Formula, Quantifier, Sort, Term, Variable};
use crate::syntax::program::Relation;
use crate::syntax::symbol::Predicate;

/// Definitions that use each other can unfold to exponential size.
const MOST_UNFOLDINGS: usize = 2000;

/// A sentence in which every quantified variable and placeholder has a slot of its own.
#[derive(Clone, Debug)]
pub struct Query {
    root: Node,
    sorts: Vec<Sort>,
    predicates: Vec<Predicate>,
    placeholders: BTreeMap<Name, Slot>,
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub shape: Shape,
    pub free: Vec<Slot>,
}

#[derive(Clone, Debug)]
pub(super) enum Shape {
    Undecided,
    /// The index of a predicate, and arguments that are slots or values.
    Atom(usize, Vec<Expression>),
    Comparison(Relation, Expression, Expression),
    Not(Box<Node>),
    And(Vec<Node>),
    Iff(Box<Node>, Box<Node>),
    /// Binds the slots that are free in its body and not in itself.
    Exists(Box<Node>),
}

impl Query {
    pub fn new(sentence: &Formula) -> Self {
        Self::with_definitions(sentence, &[])
    }

    /// Unfolds each predicate that has a definition `forall Xs (p(Xs) <-> F)`. It is false outside the sorts of `Xs`.
    pub fn with_definitions(sentence: &Formula, definitions: &[&Formula]) -> Self {
        let mut compiler = Compiler {
            definitions: definitions.iter().filter_map(|it| definition(it)).collect(),
            ..Compiler::default()
        };
        let root = compiler.formula(sentence);
        let Compiler { sorts, predicates, placeholders, .. } = compiler;
        Self { root, sorts, predicates, placeholders }
    }

    /// The truth of the sentence, if it can be decided.
    pub fn evaluate(&self, structure: &Structure<'_>) -> Option<bool> {
        let mut values = Valuation::new(&self.sorts);
        for (name, &slot) in &self.placeholders {
            values.bind(slot, structure.constant(name)?);
        }
        let relations = self.predicates.iter().map(|predicate| structure.rows(predicate)).collect();
        Search::new(values, relations, structure.size()).truth(&self.root)
    }
}

impl Node {
    fn new(shape: Shape) -> Self {
        let mut free = Vec::new();
        match &shape {
            Shape::Undecided => {}
            Shape::Atom(_, arguments) => arguments.iter().for_each(|argument| argument.collect_slots(&mut free)),
            Shape::Comparison(_, left, right) => [left, right].iter().for_each(|side| side.collect_slots(&mut free)),
            Shape::Not(inner) | Shape::Exists(inner) => free.extend(&inner.free),
            Shape::And(parts) => free.extend(parts.iter().flat_map(|part| &part.free)),
            Shape::Iff(left, right) => free.extend(left.free.iter().chain(&right.free)),
        }
        free.sort_unstable();
        free.dedup();
        Self { shape, free }
    }

    fn negated(self) -> Self {
        match self.shape {
            Shape::Not(inner) => *inner,
            _ => Self::new(Shape::Not(self.into())),
        }
    }

    fn exists(slots: &[Slot], body: Self) -> Self {
        let mut node = Self::new(Shape::Exists(body.into()));
        node.free.retain(|slot| !slots.contains(slot));
        node
    }
}

/// The parameters and the body of a definition.
type Definition<'a> = (Vec<Variable>, &'a Formula);

fn definition(mut sentence: &Formula) -> Option<(&Predicate, Definition<'_>)> {
    while let Formula::Quantified(Quantifier::Forall, _, inner) = sentence {
        sentence = inner;
    }
    let Formula::Iff(head, body) = sentence else { return None };
    let Formula::Atom(predicate, arguments) = &**head else { return None };
    let parameter = |term: &Term| if let Term::Variable(variable) = term { Some(variable.clone()) } else { None };
    Some((predicate, (arguments.iter().map(parameter).collect::<Option<_>>()?, body)))
}

#[derive(Default)]
struct Compiler<'a> {
    definitions: BTreeMap<&'a Predicate, Definition<'a>>,
    unfoldings: usize,
    scope: Vec<(Variable, Slot)>,
    sorts: Vec<Sort>,
    predicates: Vec<Predicate>,
    placeholders: BTreeMap<Name, Slot>,
}

impl Compiler<'_> {
    fn slot(&mut self, sort: Sort) -> Slot {
        self.sorts.push(sort);
        self.sorts.len() - 1
    }

    fn declare(&mut self, variables: &[Variable]) -> Vec<Slot> {
        let slots: Vec<_> = variables.iter().map(|variable| self.slot(variable.sort)).collect();
        self.scope.extend(variables.iter().cloned().zip(slots.iter().copied()));
        slots
    }

    fn formula(&mut self, formula: &Formula) -> Node {
        let all = |parts| Node::new(Shape::And(parts));
        match formula {
            Formula::Boolean(true) => all(Vec::new()),
            Formula::Boolean(false) => all(Vec::new()).negated(),
            Formula::Atom(predicate, terms) => self.atom(predicate, terms).unwrap_or(Node::new(Shape::Undecided)),
            Formula::Comparison(relation, left, right) => Node::new(match (self.term(left), self.term(right)) {
                (Some(left), Some(right)) => Shape::Comparison(*relation, left, right),
                _ => Shape::Undecided,
            }),
            Formula::Not(inner) => self.formula(inner).negated(),
            Formula::And(parts) => all(parts.iter().map(|part| self.formula(part)).collect()),
            Formula::Or(parts) => all(parts.iter().map(|part| self.formula(part).negated()).collect()).negated(),
            Formula::Implies(left, right) => all(vec![self.formula(left), self.formula(right).negated()]).negated(),
            Formula::Iff(left, right) => Node::new(Shape::Iff(self.formula(left).into(), self.formula(right).into())),
            Formula::Quantified(quantifier, variables, body) => {
                let slots = self.declare(variables);
                let body = self.formula(body);
                self.scope.truncate(self.scope.len() - slots.len());
                match quantifier {
                    Quantifier::Exists => Node::exists(&slots, body),
                    Quantifier::Forall => Node::exists(&slots, body.negated()).negated(),
                }
            }
        }
    }

    /// `p(t)` with a compound `t` becomes `exists V (V = t and p(V))`, so that matching a row binds every argument.
    fn atom(&mut self, predicate: &Predicate, terms: &[Term]) -> Option<Node> {
        let mut arguments = terms.iter().map(|term| self.term(term)).collect::<Option<Vec<_>>>()?;
        if let Some(definition) = self.definitions.get(predicate).cloned() {
            return self.unfold(definition, arguments);
        }
        let (mut slots, mut parts) = (Vec::new(), Vec::new());
        for argument in arguments.iter_mut().filter(|it| !matches!(it, Expression::Slot(_) | Expression::Value(_))) {
            let slot = self.slot(Sort::General);
            parts.push(equation(slot, std::mem::replace(argument, Expression::Slot(slot))));
            slots.push(slot);
        }
        let index = self.predicates.iter().position(|known| known == predicate).unwrap_or_else(|| {
            self.predicates.push(predicate.clone());
            self.predicates.len() - 1
        });
        let atom = Node::new(Shape::Atom(index, arguments));
        if slots.is_empty() {
            return Some(atom);
        }
        parts.push(atom);
        Some(Node::exists(&slots, Node::new(Shape::And(parts))))
    }

    fn unfold(&mut self, (parameters, body): Definition<'_>, arguments: Vec<Expression>) -> Option<Node> {
        self.unfoldings += 1;
        if self.unfoldings > MOST_UNFOLDINGS {
            return None;
        }
        let outer = std::mem::take(&mut self.scope);
        let slots = self.declare(&parameters);
        let mut parts: Vec<_> = slots.iter().zip(arguments).map(|(&slot, argument)| equation(slot, argument)).collect();
        parts.push(self.formula(body));
        self.scope = outer;
        Some(Node::exists(&slots, Node::new(Shape::And(parts))))
    }

    /// `None` for a term with a free variable.
    fn term(&mut self, term: &Term) -> Option<Expression> {
        Some(match term {
            Term::Value(value) => Expression::Value(value.clone()),
            Term::Variable(variable) => Expression::Slot(self.scope.iter().rfind(|(known, _)| known == variable)?.1),
            Term::Placeholder(name) => {
                let slot = self.placeholders.get(name).copied().unwrap_or_else(|| self.slot(Sort::General));
                self.placeholders.insert(name.clone(), slot);
                Expression::Slot(slot)
            }
            Term::Function(name, arguments) => {
                Expression::Function(name.clone(), arguments.iter().map(|it| self.term(it)).collect::<Option<_>>()?)
            }
            Term::Arithmetic(operator, left, right) => {
                Expression::Arithmetic(*operator, self.term(left)?.into(), self.term(right)?.into())
            }
        })
    }
}

fn equation(slot: Slot, expression: Expression) -> Node {
    Node::new(Shape::Comparison(Relation::Equal, Expression::Slot(slot), expression))
}
