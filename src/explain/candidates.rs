//! The assumptions that people forget, as lines of a guide.

use std::collections::BTreeSet;

use super::columns::{Column, Columns};
use crate::problem::Problem;
use crate::syntax::Dialect;
use crate::syntax::formula::Sort;
use crate::syntax::symbol::Predicate;

/// Only the cheapest are kept, since each is evaluated on every input that the search meets.
const MOST_CANDIDATES: usize = 1500;

/// How many of the programs' numerals give bounds.
const MOST_NUMERALS: usize = 6;

/// What an assumption costs: the weaker and the more usual, the less. No two together are cheaper than any one,
/// and one that implies another costs more.
mod cost {
    pub const INTEGER: u32 = 100;
    pub const IN_DOMAIN: u32 = 100;
    pub const IRREFLEXIVE: u32 = 100;
    pub const SYMMETRIC: u32 = 110;
    pub const SOME_FACT: u32 = 110;
    pub const AT_LEAST: u32 = 115;
    pub const UNIQUE: u32 = 120;
    pub const EXISTS: u32 = 125;
    pub const ORDERED_PLACEHOLDERS: u32 = 125;
    pub const TRANSITIVE: u32 = 130;
    pub const ASYMMETRIC: u32 = 130;
    pub const DISJOINT: u32 = 135;
    pub const AT_MOST_ONE_FACT: u32 = 135;
    pub const ONE_FACT: u32 = 140;
    pub const IN_RANGE: u32 = 140;
    pub const EXISTS_UNIQUE: u32 = 145;
    pub const IN_COLUMN: u32 = 150;
    pub const ORDERED_COLUMNS: u32 = 155;
    pub const REFLEXIVE: u32 = 155;
    pub const TOTAL: u32 = 155;
    pub const AT_MOST: u32 = 160;
}

pub struct Candidate {
    pub line: String,
    pub cost: u32,
}

/// The candidates for `problem`, cheapest first, in the dialect of its guide.
pub fn candidates(problem: &Problem, columns: &Columns) -> Vec<Candidate> {
    let mut writer = Writer { problem, columns, found: Vec::new() };
    writer.placeholders();
    let inputs = &problem.guide.inputs;
    let all: Vec<Column> = inputs.iter().flat_map(|it| (0..it.arity).map(|index| (it.clone(), index))).collect();
    for predicate in inputs {
        writer.cardinality(predicate);
        inputs.iter().filter(|other| *other != predicate).for_each(|other| writer.whole_relations(predicate, other));
    }
    for column in &all {
        writer.values(column);
        writer.uniqueness(column);
        for other in all.iter().filter(|other| *other != column) {
            writer.column_pair(column, other);
        }
    }
    writer.found.sort_by_key(|candidate| candidate.cost);
    writer.found.truncate(MOST_CANDIDATES);
    writer.found
}

struct Writer<'a> {
    problem: &'a Problem,
    columns: &'a Columns,
    found: Vec<Candidate>,
}

impl Writer<'_> {
    fn is_paper(&self) -> bool {
        self.problem.dialect == Dialect::Paper
    }

    fn add(&mut self, cost: u32, formula: String) {
        let keyword = if self.is_paper() { "assume" } else { "assumption" };
        self.found.push(Candidate { line: format!("{keyword}: {formula}."), cost });
    }

    fn quantified(&self, quantifier: &str, variables: &[String], body: String) -> String {
        let list = variables.join(if self.is_paper() { ", " } else { " " });
        if variables.is_empty() { body } else { format!("{quantifier} {list} ({body})") }
    }

    fn add_forall(&mut self, cost: u32, variables: &[String], body: String) {
        self.add(cost, self.quantified("forall", variables, body));
    }

    /// `term` is an integer, and stands in `relation` (such as `>= 0`) if one is given.
    fn integer(&self, term: &str, relation: Option<&str>) -> String {
        let n = if self.is_paper() { "N" } else { "N$i" };
        let bound = relation.map(|relation| format!(" and {n} {relation}")).unwrap_or_default();
        format!("exists {n} ({term} = {n}{bound})")
    }

    /// Relations such as `>= 0`, with their costs.
    fn bounds(&self, always: &[i64]) -> Vec<(u32, String)> {
        let mut numerals: Vec<_> = self.columns.numerals.iter().copied().collect();
        numerals.sort_by_key(|number| number.unsigned_abs());
        numerals.truncate(MOST_NUMERALS);
        let near = |step: i64| numerals.iter().flat_map(move |&number| [number, number.saturating_add(step)]);
        let lower: BTreeSet<_> = near(1).chain(always.iter().copied()).collect();
        let upper: BTreeSet<_> = near(-1).filter(|&number| number > 1).collect();
        let lower = lower.iter().zip(cost::AT_LEAST..).map(|(number, cost)| (cost, format!(">= {number}")));
        lower
            .chain(upper.iter().rev().zip(cost::AT_MOST..).map(|(number, cost)| (cost, format!("<= {number}"))))
            .collect()
    }

    fn integer_placeholders(&self) -> Vec<String> {
        let placeholders = self.problem.guide.placeholders.iter();
        placeholders.filter(|(_, sort)| **sort == Sort::Integer).map(|(name, _)| name.to_string()).collect()
    }

    fn placeholders(&mut self) {
        let placeholders = &self.problem.guide.placeholders;
        for (name, sort) in placeholders {
            if *sort == Sort::General {
                self.add(cost::INTEGER, self.integer(name, None));
            }
            for (cost, relation) in self.bounds(&[0, 1, 2, 3, 4]) {
                match sort {
                    Sort::Integer => self.add(cost, format!("{name} {relation}")),
                    Sort::General => self.add(cost, self.integer(name, Some(&relation))),
                    Sort::Symbol => {}
                }
            }
            for other in placeholders.keys().filter(|other| *other != name) {
                self.add(cost::ORDERED_PLACEHOLDERS, format!("{name} <= {other}"));
                self.add(cost::ORDERED_COLUMNS, format!("{name} < {other}"));
                if name < other {
                    self.add(cost::DISJOINT, format!("{name} != {other}"));
                }
            }
            let domains = self.problem.guide.inputs.iter().filter(|predicate| predicate.arity == 1);
            domains.for_each(|domain| self.add(cost::EXISTS, atom(domain, &[name.to_string()])));
        }
    }

    fn cardinality(&mut self, predicate: &Predicate) {
        let both = variables(2 * predicate.arity);
        let (these, those) = both.split_at(predicate.arity);
        let (this, that) = (atom(predicate, these), atom(predicate, those));
        if predicate.arity == 0 {
            return self.add(cost::AT_MOST, this);
        }
        let same = these.iter().zip(those).map(|(x, y)| format!("{y} = {x}")).collect::<Vec<_>>().join(" and ");
        self.add(cost::SOME_FACT, self.quantified("exists", these, this.clone()));
        self.add_forall(cost::AT_MOST_ONE_FACT, &both, format!("{this} and {that} -> {same}"));
        let only = self.quantified("forall", those, format!("{that} <-> {same}"));
        self.add(cost::ONE_FACT, self.quantified("exists", these, only));
    }

    /// One predicate is contained in another, or they have nothing in common.
    fn whole_relations(&mut self, first: &Predicate, second: &Predicate) {
        let alike = |index| self.columns.are_alike(&(first.clone(), index), &(second.clone(), index));
        if first.arity != second.arity || !(0..first.arity).all(alike) {
            return;
        }
        let row = variables(first.arity);
        let (this, that) = (atom(first, &row), atom(second, &row));
        if first.arity != 1 {
            self.add_forall(cost::EXISTS, &row, format!("{this} -> {that}"));
        }
        if first < second {
            self.add_forall(cost::DISJOINT, &row, format!("{this} -> not {that}"));
        }
    }

    fn values(&mut self, column: &Column) {
        if !self.columns.is_numeric(column) {
            return;
        }
        let row = variables(column.0.arity);
        let (fact, x) = (atom(&column.0, &row), &row[column.1]);
        self.add_forall(cost::INTEGER, &row, format!("{fact} -> {}", self.integer(x, None)));
        for (cost, relation) in self.bounds(&[0, 1]) {
            self.add_forall(cost, &row, format!("{fact} -> {}", self.integer(x, Some(&relation))));
        }
        for name in self.integer_placeholders() {
            let ranges = [format!("{x} <= {name}"), format!("0 <= {x} <= {name}"), format!("1 <= {x} <= {name}")];
            let open = [format!("{x} < {name}"), format!("0 <= {x} < {name}")];
            for (range, cost) in ranges.into_iter().chain(open).zip(cost::IN_RANGE..) {
                self.add_forall(cost, &row, format!("{fact} -> {range}"));
            }
        }
    }

    /// The other columns determine this one.
    fn uniqueness(&mut self, (predicate, index): &Column) {
        if predicate.arity < 2 {
            return;
        }
        let all = variables(predicate.arity + 1);
        let (row, other) = (&all[..predicate.arity], &all[predicate.arity]);
        let (this, that) = (atom(predicate, row), atom(predicate, &with(row, *index, other)));
        self.add_forall(cost::UNIQUE, &all, format!("{this} and {that} -> {} = {other}", row[*index]));
    }

    fn column_pair(&mut self, first: &Column, second: &Column) {
        let is_within = first.0 == second.0;
        if is_within && self.columns.is_numeric(first) && self.columns.is_numeric(second) {
            let row = variables(first.0.arity);
            let (fact, x, y) = (atom(&first.0, &row), &row[first.1], &row[second.1]);
            self.add_forall(cost::ORDERED_COLUMNS, &row, format!("{fact} -> {x} <= {y}"));
            self.add_forall(cost::AT_MOST, &row, format!("{fact} -> {x} < {y}"));
        }
        if !self.columns.are_alike(first, second) {
            return;
        }
        self.inclusion(first, second);
        if is_within && first.1 < second.1 {
            self.graph(&first.0, first.1, second.1);
        }
        if first.0.arity == 1 && second.0.arity == 2 {
            self.over_domain(first, second);
        }
    }

    fn inclusion(&mut self, (source, from): &Column, (target, to): &Column) {
        let all = variables(source.arity + target.arity - 1);
        let (row, witnesses) = all.split_at(source.arity);
        let mut arguments = witnesses.to_vec();
        arguments.insert(*to, row[*from].clone());
        let conclusion = self.quantified("exists", witnesses, atom(target, &arguments));
        let cost = match (source.arity, target.arity) {
            (_, 1) => cost::IN_DOMAIN,
            (1, _) => cost::EXISTS,
            _ => cost::IN_COLUMN,
        };
        self.add_forall(cost, row, format!("{} -> {conclusion}", atom(source, row)));
    }

    /// Properties of the graph whose edges lead from one column to another.
    fn graph(&mut self, predicate: &Predicate, from: usize, to: usize) {
        let all = variables(predicate.arity + 1);
        let row = &all[..predicate.arity];
        let (x, y, z) = (&row[from], &row[to], &all[predicate.arity]);
        let edge = |from_node, to_node| atom(predicate, &with(&with(row, from, from_node), to, to_node));
        let others: Vec<_> = row.iter().filter(|variable| *variable != y).cloned().collect();
        self.add_forall(cost::IRREFLEXIVE, &others, format!("not {}", edge(x, x)));
        self.add_forall(cost::SYMMETRIC, row, format!("{} -> {}", edge(x, y), edge(y, x)));
        self.add_forall(cost::ASYMMETRIC, row, format!("{} -> not {}", edge(x, y), edge(y, x)));
        self.add_forall(cost::TRANSITIVE, &all, format!("{} and {} -> {}", edge(x, y), edge(y, z), edge(x, z)));
    }

    /// What a binary predicate holds for each member of a unary one.
    fn over_domain(&mut self, domain: &Column, (predicate, key): &Column) {
        let all = variables(3);
        let (x, y, z) = (&all[0], &all[1], &all[2]);
        let member = |variable| atom(&domain.0, std::slice::from_ref(variable));
        let maps = |from: &String, to: &String| atom(predicate, &with(&[to.clone(), to.clone()], *key, from));
        let unique = format!("{} -> exists {y} forall {z} ({} <-> {z} = {y})", member(x), maps(x, z));
        self.add_forall(cost::EXISTS_UNIQUE, &all[..1], unique);
        if *key == 0 && self.columns.are_alike(domain, &(predicate.clone(), 1)) {
            self.add_forall(cost::REFLEXIVE, &all[..1], format!("{} -> {}", member(x), maps(x, x)));
            let total = format!("{} and {} and {x} != {y} -> {} or {}", member(x), member(y), maps(x, y), maps(y, x));
            self.add_forall(cost::TOTAL, &all[..2], total);
        }
    }
}

/// Names that are general variables in both dialects.
fn variables(count: usize) -> Vec<String> {
    let letters = ["X", "Y", "Z", "U", "V", "W"];
    if count <= letters.len() {
        letters[..count].iter().map(ToString::to_string).collect()
    } else {
        (1..=count).map(|index| format!("X{index}")).collect()
    }
}

fn with(row: &[String], index: usize, variable: &str) -> Vec<String> {
    let mut row = row.to_vec();
    row[index] = variable.into();
    row
}

fn atom(predicate: &Predicate, arguments: &[String]) -> String {
    let name = format!("{}{}", if predicate.negated { "-" } else { "" }, predicate.name);
    if arguments.is_empty() { name } else { format!("{name}({})", arguments.join(",")) }
}
