//! Which constants of two programs are parameters.

use std::collections::{BTreeMap, BTreeSet};

use crate::syntax::Name;
use crate::syntax::program::{
    AggregateFunction, Atomic, BodyLiteral, Guard, Head, Relation, Statement, StatementKind, Term, UnaryOperator,
};
use crate::syntax::symbol::Symbol;
use crate::syntax::visit::Visit;

pub(super) struct Placeholder {
    pub name: Name,
    pub is_integer: bool,
    /// The different values that `#const` gives it.
    pub defaults: BTreeSet<Symbol>,
}

/// The constants that are used as numbers and not defined, and those with a `#const` that all sides use.
pub(super) fn infer(sides: &[&[Statement]]) -> Vec<Placeholder> {
    let usages: Vec<_> = sides.iter().map(|side| Usage::of(side)).collect();
    let names: BTreeSet<_> = usages.iter().flat_map(|it| it.numeric.iter().chain(it.defined.keys())).collect();
    let placeholder = |name: &Name| {
        let is_numeric = usages.iter().any(|usage| usage.numeric.contains(name));
        let is_undefined = usages.iter().any(|usage| usage.used.contains(name) && !usage.defined.contains_key(name));
        let definitions: Vec<_> = usages.iter().filter_map(|usage| usage.defined.get(name)).collect();
        // A constant of one side only names a number that the other spells out.
        let is_shared = usages.iter().all(|usage| usage.used.contains(name));
        let is_parameter = is_undefined || (is_shared && definitions.iter().all(|value| value.is_some()));
        let defaults: BTreeSet<_> = definitions.into_iter().flatten().cloned().collect();
        let is_integer = match defaults.is_empty() {
            true => is_numeric,
            false => defaults.iter().all(|value| matches!(value, Symbol::Number(_))),
        };
        is_parameter.then(|| Placeholder { name: name.clone(), is_integer, defaults })
    };
    names.into_iter().filter_map(placeholder).collect()
}

#[derive(Default)]
struct Usage {
    used: BTreeSet<Name>,
    numeric: BTreeSet<Name>,
    /// `None` for a value that is computed from other constants or marked `[override]`.
    defined: BTreeMap<Name, Option<Symbol>>,
}

impl Usage {
    fn of(side: &[Statement]) -> Self {
        let mut usage = Self { used: side.constants(), ..Self::default() };
        let (mut ordered, mut stored) = (BTreeSet::new(), BTreeSet::new());
        for statement in side {
            usage.note_numbers(statement);
            statement.literals(&mut |literal| match &literal.atomic {
                Atomic::Comparison(first, links) => {
                    let lefts = std::iter::once(first).chain(links.iter().map(|(_, term)| term));
                    for (left, (relation, right)) in lefts.zip(links) {
                        if !matches!(relation, Relation::Equal | Relation::NotEqual) {
                            ordered.extend([left, right].into_iter().filter_map(constant));
                        }
                    }
                }
                atomic => stored.extend(atomic.atoms().iter().flat_map(|atom| atom.constants())),
            });
        }
        // In `T < horizon` the constant is a number; in `level(low). ... L > low` it is not.
        usage.numeric.extend(ordered.into_iter().filter(|name| !stored.contains(*name)).cloned());
        usage.note_definitions(side);
        usage
    }

    fn note_definitions(&mut self, side: &[Statement]) {
        let definitions = side.iter().filter_map(|statement| match &statement.kind {
            StatementKind::Const { name, value, overrides } => Some((name, value, *overrides)),
            _ => None,
        });
        let names: BTreeSet<_> = definitions.clone().map(|(name, ..)| name).collect();
        for (name, value, overrides) in definitions {
            let is_free = !overrides && !value.constants().iter().any(|other| names.contains(other));
            let default = value.value().filter(|_| is_free);
            let entry = self.defined.entry(name.clone()).or_insert(default);
            entry.take_if(|_| overrides);
        }
    }

    fn note_numbers(&mut self, statement: &Statement) {
        statement.subterms(&mut |term| match term {
            Term::Binary(_, left, right) | Term::Interval(left, right) => {
                [left, right].iter().for_each(|it| self.number(it))
            }
            Term::Unary(UnaryOperator::Absolute | UnaryOperator::Complement, operand) => self.number(operand),
            _ => {}
        });
        match &statement.kind {
            StatementKind::WeakConstraint(weak) => [&weak.weight, &weak.priority].iter().for_each(|it| self.number(it)),
            StatementKind::Rule(rule) => match &rule.head {
                Head::Choice { guards, .. } => self.bounds(AggregateFunction::Count, guards),
                Head::Aggregate { function, guards, .. } => self.bounds(*function, guards),
                _ => {}
            },
            _ => {}
        }
        for literal in statement.body() {
            match literal {
                BodyLiteral::Set { guards, .. } => self.bounds(AggregateFunction::Count, guards),
                BodyLiteral::Aggregate { function, guards, .. } => self.bounds(*function, guards),
                _ => {}
            }
        }
    }

    fn bounds(&mut self, function: AggregateFunction, guards: &[Guard]) {
        if !matches!(function, AggregateFunction::Min | AggregateFunction::Max) {
            guards.iter().for_each(|guard| self.number(&guard.term));
        }
    }

    fn number(&mut self, term: &Term) {
        match term {
            Term::Unary(_, operand) => self.number(operand),
            Term::Pool(terms) => terms.iter().for_each(|term| self.number(term)),
            _ => self.numeric.extend(constant(term).cloned()),
        }
    }
}

fn constant(term: &Term) -> Option<&Name> {
    match term {
        Term::Function(name, arguments) if arguments.is_empty() && !name.is_empty() => Some(name),
        _ => None,
    }
}
