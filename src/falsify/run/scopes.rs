//! Which terms of a statement are global, and which stand under a condition.

use std::collections::BTreeSet;

use crate::syntax::Name;
use crate::syntax::program::*;
use crate::syntax::visit::Visit;

/// Terms, and the literals that bind their variables. The terms of those literals are among the terms.
#[derive(Default)]
pub struct Scope<'a> {
    pub terms: Vec<&'a Term>,
    pub literals: Vec<&'a Literal>,
}

impl<'a> Scope<'a> {
    fn of(syntax: &'a impl Visit, literals: impl IntoIterator<Item = &'a Literal>) -> Self {
        let mut scope = Self { terms: Vec::new(), literals: literals.into_iter().collect() };
        scope.add(syntax);
        scope
    }

    fn add(&mut self, syntax: &'a impl Visit) {
        syntax.terms(&mut |term| self.terms.push(term));
    }

    pub fn variables(&self) -> BTreeSet<Name> {
        self.terms.iter().flat_map(|term| term.variables()).collect()
    }
}

/// An aggregate in a body or a head. The first term of each element's scope is its weight, unless it counts.
pub struct Aggregate<'a> {
    pub function: AggregateFunction,
    pub guards: &'a [Guard],
    pub elements: Vec<Scope<'a>>,
}

/// The parts of a statement.
#[derive(Default)]
pub struct Scopes<'a> {
    pub global: Scope<'a>,
    /// Conditional literals, in the body or in a disjunction.
    pub conditionals: Vec<Scope<'a>>,
    pub aggregates: Vec<Aggregate<'a>>,
}

impl<'a> Scopes<'a> {
    pub fn of(statement: &'a Statement) -> Self {
        let mut scopes = Self::default();
        match &statement.kind {
            StatementKind::Rule(rule) => scopes.add_head(&rule.head),
            StatementKind::WeakConstraint(WeakConstraint { weight, priority, tuple, .. }) => {
                scopes.global.terms.extend([weight, priority].into_iter().chain(tuple));
            }
            StatementKind::External { atom, value, .. } => {
                scopes.global.add(atom);
                scopes.global.add(value);
            }
            StatementKind::Edge { pairs, .. } => scopes.global.add(pairs),
            _ => {}
        }
        statement.body().iter().for_each(|literal| scopes.add_body(literal));
        scopes
    }

    fn add_head(&mut self, head: &'a Head) {
        match head {
            Head::Falsity => {}
            Head::Literal(literal) => self.global.add(literal),
            Head::Disjunction(elements) => {
                for element in elements {
                    match &element.condition[..] {
                        [] => self.global.add(element),
                        condition => self.conditionals.push(Scope::of(element, condition)),
                    }
                }
            }
            Head::Choice { elements, guards } => {
                self.add_aggregate(
                    AggregateFunction::Count,
                    guards,
                    elements.iter().map(|it| Scope::of(it, &it.condition)),
                );
            }
            Head::Aggregate { function, elements, guards } => {
                self.add_aggregate(
                    *function,
                    guards,
                    elements.iter().map(|it| Scope::of(it, &it.conditional.condition)),
                );
            }
        }
    }

    fn add_body(&mut self, literal: &'a BodyLiteral) {
        match literal {
            BodyLiteral::Literal(literal) => {
                self.global.add(literal);
                self.global.literals.push(literal);
            }
            BodyLiteral::Conditional(it) => self.conditionals.push(Scope::of(it, &it.condition)),
            BodyLiteral::Set { elements, guards, .. } => {
                let elements = elements.iter().map(|it| Scope::of(it, it.condition.iter().chain([&it.literal])));
                self.add_aggregate(AggregateFunction::Count, guards, elements);
            }
            BodyLiteral::Aggregate { function, elements, guards, .. } => {
                self.add_aggregate(*function, guards, elements.iter().map(|it| Scope::of(it, &it.condition)));
            }
        }
    }

    fn add_aggregate(
        &mut self,
        function: AggregateFunction,
        guards: &'a [Guard],
        elements: impl Iterator<Item = Scope<'a>>,
    ) {
        self.global.terms.extend(guards.iter().map(|guard| &guard.term));
        self.aggregates.push(Aggregate { function, guards, elements: elements.collect() });
    }

    pub fn locals(&self) -> impl Iterator<Item = &Scope<'a>> {
        self.conditionals.iter().chain(self.aggregates.iter().flat_map(|aggregate| &aggregate.elements))
    }
}

/// The atoms that a statement can make true, each with its condition.
pub fn heads(statement: &Statement) -> Vec<(&Atom, &[Literal])> {
    let elements: Vec<(&Literal, &[Literal])> = match &statement.kind {
        StatementKind::Rule(Rule { head: Head::Literal(literal), .. }) => vec![(literal, &[])],
        StatementKind::Rule(Rule { head: Head::Disjunction(elements) | Head::Choice { elements, .. }, .. }) => {
            elements.iter().map(|it| (&it.literal, &it.condition[..])).collect()
        }
        StatementKind::Rule(Rule { head: Head::Aggregate { elements, .. }, .. }) => {
            elements.iter().map(|it| (&it.conditional.literal, &it.conditional.condition[..])).collect()
        }
        StatementKind::External { atom, .. } => {
            return Atomic::atoms(atom).iter().map(|atom| (atom, &[][..])).collect();
        }
        _ => Vec::new(),
    };
    let positive = elements.into_iter().filter(|(literal, _)| literal.sign == Sign::Positive);
    positive
        .flat_map(|(literal, condition)| Atomic::atoms(&literal.atomic).iter().map(move |it| (it, condition)))
        .collect()
}

pub fn body_mut(statement: &mut Statement) -> Option<&mut Vec<BodyLiteral>> {
    match &mut statement.kind {
        StatementKind::Rule(Rule { body, .. })
        | StatementKind::WeakConstraint(WeakConstraint { body, .. })
        | StatementKind::External { body, .. }
        | StatementKind::Edge { body, .. } => Some(body),
        _ => None,
    }
}

/// Adds `literal` to the condition of each element that mentions `variable`.
pub fn restrict_locally(statement: &mut Statement, variable: &Name, literal: &Literal) {
    let restrict = |tuple: &[Term], it: &mut Conditional| {
        if it.variables().contains(variable) || tuple.variables().contains(variable) {
            it.condition.push(literal.clone());
        }
    };
    match &mut statement.kind {
        StatementKind::Rule(Rule { head: Head::Disjunction(elements) | Head::Choice { elements, .. }, .. }) => {
            elements.iter_mut().for_each(|it| restrict(&[], it));
        }
        StatementKind::Rule(Rule { head: Head::Aggregate { elements, .. }, .. }) => {
            elements.iter_mut().for_each(|it| restrict(&it.tuple, &mut it.conditional));
        }
        _ => {}
    }
    for part in body_mut(statement).into_iter().flatten() {
        match part {
            BodyLiteral::Literal(_) => {}
            BodyLiteral::Conditional(it) => restrict(&[], it),
            BodyLiteral::Set { elements, .. } => elements.iter_mut().for_each(|it| restrict(&[], it)),
            BodyLiteral::Aggregate { elements, .. } => {
                let mentioning = elements.iter_mut().filter(|it| it.variables().contains(variable));
                mentioning.for_each(|it| it.condition.push(literal.clone()));
            }
        }
    }
}
