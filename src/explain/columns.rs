//! Which arguments hold the same kind of value, judging by the variables that they share.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::unionfind::UnionFind;

use crate::problem::{Problem, Side};
use crate::syntax::Name;
use crate::syntax::program::{Atomic, BodyLiteral, Head, Relation, Statement, StatementKind, Term};
use crate::syntax::symbol::{Predicate, Symbol};
use crate::syntax::visit::Visit;

/// A predicate and the index of an argument.
pub type Column = (Predicate, usize);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Column(Column),
    /// A variable of the statement with this index.
    Variable(usize, Name),
}

pub struct Columns {
    indices: BTreeMap<Place, usize>,
    classes: UnionFind<usize>,
    /// Places that are computed with, ordered or summed.
    numeric: BTreeSet<usize>,
    /// The integers that the programs spell out.
    pub numerals: BTreeSet<i64>,
}

impl Columns {
    pub fn of(problem: &Problem) -> Self {
        let programs = Side::BOTH.into_iter().filter_map(|side| problem.subject(side).program());
        let mut columns = Self {
            indices: BTreeMap::new(),
            classes: UnionFind::new_empty(),
            numeric: BTreeSet::new(),
            numerals: BTreeSet::new(),
        };
        for (index, statement) in programs.flat_map(|program| &program.statements).enumerate() {
            statement.literals(&mut |literal| columns.note_literal(index, &literal.atomic));
            columns.note_numbers(index, statement);
        }
        columns.numeric = columns.numeric.iter().map(|&place| columns.classes.find(place)).collect();
        columns
    }

    pub fn are_alike(&self, first: &Column, second: &Column) -> bool {
        self.class(first).is_some() && self.class(first) == self.class(second)
    }

    pub fn is_numeric(&self, column: &Column) -> bool {
        self.class(column).is_some_and(|class| self.numeric.contains(&class))
    }

    fn class(&self, column: &Column) -> Option<usize> {
        Some(self.classes.find(*self.indices.get(&Place::Column(column.clone()))?))
    }

    fn index(&mut self, place: Place) -> usize {
        *self.indices.entry(place).or_insert_with(|| self.classes.new_set())
    }

    fn variables(&mut self, statement: usize, part: &impl Visit) -> Vec<usize> {
        part.variables().into_iter().map(|name| self.index(Place::Variable(statement, name))).collect()
    }

    fn join(&mut self, places: &[usize]) {
        for pair in places.windows(2) {
            self.classes.union(pair[0], pair[1]);
        }
    }

    fn note_literal(&mut self, statement: usize, atomic: &Atomic) {
        if let Atomic::Comparison(first, links) = atomic {
            let places = self.variables(statement, atomic);
            self.join(&places);
            let is_order = links.iter().any(|(relation, _)| !matches!(relation, Relation::Equal | Relation::NotEqual));
            if is_order || is_number(first) || links.iter().any(|(_, term)| is_number(term)) {
                self.numeric.extend(places);
            }
        }
        for atom in atomic.atoms() {
            for (position, term) in atom.arguments.iter().enumerate() {
                let column = self.index(Place::Column((atom.predicate(), position)));
                let places = [self.variables(statement, term), vec![column]].concat();
                self.join(&places);
                if is_number(term) {
                    self.numeric.insert(column);
                }
            }
        }
    }

    fn note_numbers(&mut self, index: usize, statement: &Statement) {
        let mut terms = Vec::new();
        statement.subterms(&mut |term| terms.extend(is_number(term).then_some(term)));
        match &statement.kind {
            StatementKind::WeakConstraint(weak) => terms.push(&weak.weight),
            StatementKind::Rule(rule) => {
                if let Head::Choice { guards, .. } | Head::Aggregate { guards, .. } = &rule.head {
                    terms.extend(guards.iter().map(|guard| &guard.term));
                }
                if let Head::Aggregate { elements, .. } = &rule.head {
                    terms.extend(elements.iter().filter_map(|element| element.tuple.first()));
                }
            }
            _ => {}
        }
        for literal in statement.body() {
            if let BodyLiteral::Set { guards, .. } | BodyLiteral::Aggregate { guards, .. } = literal {
                terms.extend(guards.iter().map(|guard| &guard.term));
            }
            if let BodyLiteral::Aggregate { elements, .. } = literal {
                terms.extend(elements.iter().filter_map(|element| element.tuple.first()));
            }
        }
        for term in terms {
            if let Term::Value(Symbol::Number(number)) = term {
                self.numerals.insert(*number);
            }
            let places = self.variables(index, term);
            self.numeric.extend(places);
        }
    }
}

fn is_number(term: &Term) -> bool {
    matches!(term, Term::Value(Symbol::Number(_)) | Term::Unary(..) | Term::Binary(..) | Term::Interval(..))
}
