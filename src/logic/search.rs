//! Looks for values of the open slots that make a list of goals true.
//!
//! Every step replaces the question by finitely many that together cover it. The one exception, guessing, can
//! only ever answer yes.

use super::bounds::{self, Range};
use super::query::{Node, Shape};
use super::representatives::Representatives;
use super::valuation::{Expression, Slot, Valuation};
use crate::syntax::program::Relation;
use crate::syntax::symbol::Symbol;

/// Steps for one evaluation. Counting steps rather than time keeps runs repeatable.
const BASE_FUEL: usize = 500_000;
const FUEL_PER_ATOM: usize = 2_000;

/// Nested steps, each of which takes stack.
const DEEPEST: usize = 400;

/// A range of at most this many integers is enumerated without looking for something better.
const NARROW: i64 = 32;

/// The sorted rows of a predicate.
pub type Rows<'a> = &'a [&'a [Symbol]];

/// A formula and the truth value that is wanted for it.
pub type Goal<'a> = (&'a Node, bool);

pub struct Search<'a> {
    values: Valuation<'a>,
    relations: Vec<Rows<'a>>,
    fuel: usize,
    depth: usize,
}

impl<'a> Search<'a> {
    pub fn new(values: Valuation<'a>, relations: Vec<Rows<'a>>, atoms: usize) -> Self {
        Self { values, relations, fuel: BASE_FUEL + FUEL_PER_ATOM * atoms, depth: 0 }
    }

    /// Whether some values of its open slots make `node` true.
    fn satisfiable(&mut self, node: &'a Node) -> Option<bool> {
        let mark = self.values.mark();
        let found = self.solve(&[], &[(node, true)]);
        self.values.undo(mark);
        found
    }

    /// The truth of a node without open slots.
    pub fn truth(&mut self, node: &'a Node) -> Option<bool> {
        match &node.shape {
            Shape::Undecided => None,
            Shape::Atom(predicate, arguments) => Some(!self.rows_with_prefix(*predicate, arguments).is_empty()),
            Shape::Comparison(relation, left, right) => {
                Some(relation.holds(&self.values.value(left)?, &self.values.value(right)?))
            }
            Shape::Not(inner) => self.truth(inner).map(|truth| !truth),
            Shape::And(parts) => any(parts.iter().map(|part| self.truth(part).map(|it| !it))).map(|it| !it),
            Shape::Iff(left, right) => Some(self.truth(left)? == self.truth(right)?),
            Shape::Exists(body) => self.satisfiable(body),
        }
    }

    /// The rows that agree with the leading arguments that have values.
    fn rows_with_prefix(&self, predicate: usize, arguments: &[Expression]) -> Rows<'a> {
        let mut rows = self.relations[predicate];
        for (column, value) in arguments.iter().map_while(|argument| self.values.value(argument)).enumerate() {
            rows = &rows[rows.partition_point(|row| row[column] < *value)..];
            rows = &rows[..rows.partition_point(|row| row[column] == *value)];
        }
        rows
    }

    /// Solves the goals of both lists. The bindings stay if the answer is yes; otherwise the caller undoes them.
    fn solve(&mut self, kept: &[Goal<'a>], added: &[Goal<'a>]) -> Option<bool> {
        self.fuel = self.fuel.checked_sub(1).filter(|_| self.depth < DEEPEST)?;
        self.depth += 1;
        let mut open = Vec::new();
        let failed = any(kept.iter().chain(added).map(|&goal| self.fails(goal, &mut open)));
        let found = match failed {
            Some(true) => Some(false),
            Some(false) => self.branch(&open),
            None => self.branch(&open).filter(|found| !found),
        };
        self.depth -= 1;
        found
    }

    /// Takes a goal apart, and tells whether one of its closed parts fails. The other parts go to `open`.
    fn fails(&mut self, (node, wanted): Goal<'a>, open: &mut Vec<Goal<'a>>) -> Option<bool> {
        if !node.free.iter().any(|&slot| self.values.is_open(slot)) {
            return self.truth(node).map(|truth| truth != wanted);
        }
        match (&node.shape, wanted) {
            (Shape::Not(inner), _) => self.fails((inner, !wanted), open),
            (Shape::Exists(body), true) => self.fails((body, true), open),
            (Shape::And(parts), true) => any(parts.iter().map(|part| self.fails((part, true), open))),
            _ => {
                open.push((node, wanted));
                Some(false)
            }
        }
    }

    fn branch(&mut self, goals: &[Goal<'a>]) -> Option<bool> {
        if goals.is_empty() {
            return Some(true);
        }
        let mark = self.values.mark();
        if !goals.iter().all(|&goal| self.apply_equation(goal)) {
            return Some(false);
        }
        if self.values.mark() > mark {
            return self.solve(goals, &[]);
        }
        if let Some((index, arguments, rows)) = self.narrowest_atom(goals) {
            let rest = without(goals, index);
            return self.try_each(rows.iter(), |search, row| {
                search.fuel = search.fuel.saturating_sub(1);
                let matches = arguments.iter().zip(*row).all(|(argument, value)| search.values.unify(argument, value));
                if matches { search.solve(&rest, &[]) } else { Some(false) }
            });
        }
        if let Some((index, cases)) = goals.iter().enumerate().find_map(|(index, &goal)| Some((index, cases(goal)?))) {
            let rest = without(goals, index);
            return self.try_each(cases.iter(), |search, case| search.solve(&rest, case));
        }
        self.choose_value(goals)
    }

    /// False if the goal is an equation without a solution.
    fn apply_equation(&mut self, (node, wanted): Goal<'a>) -> bool {
        let Shape::Comparison(relation, left, right) = &node.shape else { return true };
        if *relation != if wanted { Relation::Equal } else { Relation::NotEqual } {
            return true;
        }
        [(left, right), (right, left)].into_iter().all(|(known, other)| {
            let value = self.values.value(known).map(|value| value.into_owned());
            value.is_none_or(|value| self.values.unify(other, &value))
        })
    }

    fn narrowest_atom(&self, goals: &[Goal<'a>]) -> Option<(usize, &'a [Expression], Rows<'a>)> {
        let atoms = goals.iter().enumerate().filter_map(|(index, &(node, wanted))| match &node.shape {
            Shape::Atom(predicate, arguments) if wanted => {
                Some((index, arguments.as_slice(), self.rows_with_prefix(*predicate, arguments)))
            }
            _ => None,
        });
        atoms.min_by_key(|(_, _, rows)| rows.len())
    }

    /// Picks a value for a slot that no atom or equation binds.
    fn choose_value(&mut self, goals: &[Goal<'a>]) -> Option<bool> {
        let range = match bounds::narrowest(goals, &self.values) {
            Range::Empty => return Some(false),
            Range::Finite(slot, low, high) if high - low < NARROW => {
                return self.try_values(goals, slot, (low..=high).map(Symbol::Number));
            }
            Range::Finite(slot, low, high) => Some((slot, low..=high)),
            Range::Unbounded => None,
        };
        let mut slots: Vec<_> = goals.iter().flat_map(|(node, _)| &node.free).copied().collect();
        slots.retain(|&slot| self.values.is_open(slot));
        slots.sort_unstable();
        slots.dedup();
        let choices = slots.iter().map(|&slot| (slot, Representatives::of(slot, goals, &self.values, &self.relations)));
        let (slot, choice) = choices.min_by_key(|(_, choice)| (!choice.exhaustive, choice.values.len()))?;
        self.fuel = self.fuel.saturating_sub(choice.values.len() * slots.len());
        match range {
            _ if choice.exhaustive => self.try_values(goals, slot, choice.values.into_iter()),
            Some((slot, range)) => self.try_values(goals, slot, range.map(Symbol::Number)),
            None => self.try_values(goals, slot, choice.values.into_iter()).filter(|&found| found),
        }
    }

    fn try_values(&mut self, goals: &[Goal<'a>], slot: Slot, values: impl Iterator<Item = Symbol>) -> Option<bool> {
        self.try_each(
            values,
            |search, value| {
                if search.values.bind(slot, &value) { search.solve(goals, &[]) } else { Some(false) }
            },
        )
    }

    fn try_each<T>(
        &mut self,
        options: impl Iterator<Item = T>,
        mut attempt: impl FnMut(&mut Self, T) -> Option<bool>,
    ) -> Option<bool> {
        let mark = self.values.mark();
        let mut otherwise = Some(false);
        for option in options {
            match attempt(self, option) {
                Some(true) => return Some(true),
                Some(false) => {}
                None => otherwise = None,
            }
            self.values.undo(mark);
            if self.fuel == 0 {
                return None;
            }
        }
        otherwise
    }
}

/// The ways in which a disjunctive goal can be met.
fn cases<'a>((node, wanted): Goal<'a>) -> Option<Vec<Vec<Goal<'a>>>> {
    match &node.shape {
        Shape::And(parts) if !wanted => Some(parts.iter().map(|part| vec![(part, false)]).collect()),
        Shape::Iff(left, right) => Some([true, false].map(|it| vec![(&**left, it), (&**right, it == wanted)]).into()),
        _ => None,
    }
}

fn without<'a>(goals: &[Goal<'a>], index: usize) -> Vec<Goal<'a>> {
    [&goals[..index], &goals[index + 1..]].concat()
}

/// Kleene's disjunction.
pub fn any(truths: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut otherwise = Some(false);
    for truth in truths {
        match truth {
            Some(true) => return truth,
            Some(false) => {}
            None => otherwise = None,
        }
    }
    otherwise
}
