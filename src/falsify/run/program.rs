//! A program that clingo can ground, even if the user's is unsafe.
//!
//! An unsafe variable is *cut*: it ranges over an interval that is chosen for each input. The cut is exact if, given
//! the atoms that the grounder can derive, the body of the rule holds for no value outside that interval. No instance
//! that was left out can then fire, so the answer sets are those of the program as written.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::ranges::{Range, Ranges, extents};
use super::scopes::{self, Scopes};
use super::{Data, Reserved, Session, demand, overflow};
use crate::engine::clingo::{Failure, Possible};
use crate::falsify::Error;
use crate::problem::{Program, UserGuide};
use crate::syntax::Name;
use crate::syntax::program::{BodyLiteral, Statement, StatementKind, Term};
use crate::syntax::symbol::{Predicate, Symbol};
use crate::syntax::visit::Visit;

/// The interval for a variable that nothing bounds.
const GUESS: Range = Range { low: -6, high: 12 };

/// How often intervals may grow because others did.
const WIDENINGS: usize = 6;

pub struct Runnable {
    pub name: String,
    /// The user's statements with their guards, in their order, and then the rules for demands.
    pub statements: Vec<Statement>,
    /// The predicates of which only the atoms that matter are derived.
    pub demanded: BTreeSet<Predicate>,
    text: String,
    cuts: Vec<Cut>,
    /// Holds of the number of a cut and each value in its interval.
    interval: Predicate,
}

struct Cut {
    statement: usize,
    variable: Name,
    is_global: bool,
}

/// A program with its input.
pub struct Instance {
    pub text: String,
    /// The text without the program's statements.
    pub data: String,
    /// Why its answer sets may not be those of the program as written.
    pub doubt: Option<String>,
}

impl Runnable {
    pub fn new(program: &Program, guide: &UserGuide, reserved: &Reserved, session: &Session) -> Result<Self, Error> {
        let unsafe_in = |statements: &[Statement]| {
            unsafe_variables(statements, guide, session).map_err(|failure| Error::of(failure, &program.name))
        };
        let (mut statements, mut demanded) = (program.statements.clone(), BTreeSet::new());
        let mut unbound = unsafe_in(&statements)?;
        let mut heads: BTreeSet<_> = unbound
            .iter()
            .filter_map(|(index, _)| Some(demand::normal_head(&statements[*index])?.predicate()))
            .collect();
        heads.retain(|head| !guide.inputs.contains(head) && !guide.outputs.contains(head));
        // One demand can make the rules for another safe.
        for _ in 0..heads.len() {
            for head in &heads {
                let demand = reserved.predicate(&format!("demand{}", demanded.len()), head.arity);
                if !demanded.contains(head)
                    && let Some(rules) = demand::rules(&statements, head, &demand)
                    && unsafe_in(&rules)?.is_empty()
                {
                    demand::guard(&mut statements, head, &demand);
                    statements.extend(rules);
                    demanded.insert(head.clone());
                }
            }
        }
        if !demanded.is_empty() {
            unbound = unsafe_in(&statements)?;
        }
        let (interval, mut cuts) = (reserved.predicate("cut", 2), Vec::new());
        for (index, variable) in unbound {
            let statement = &mut statements[index];
            let arguments = vec![Term::number(cuts.len() as i64), Term::Variable(variable.clone())];
            let guard = demand::literal(&interval, arguments, &statement.span);
            let is_global = Scopes::of(statement).global.variables().contains(&variable);
            match scopes::body_mut(statement) {
                Some(body) if is_global => body.push(BodyLiteral::Literal(guard)),
                _ => scopes::restrict_locally(statement, &variable, &guard),
            }
            cuts.push(Cut { statement: index, variable, is_global });
        }
        Ok(Self { name: program.name.clone(), text: lines(&statements), statements, demanded, cuts, interval })
    }

    pub fn has_externals(&self) -> bool {
        self.statements.iter().any(|statement| matches!(statement.kind, StatementKind::External { .. }))
    }

    pub fn on(&self, data: &Data, session: &Session) -> Result<Instance, Failure> {
        let mut intervals = vec![Range::EMPTY; self.cuts.len()];
        let mut instance = self.with_intervals(data, &intervals);
        if self.cuts.is_empty() {
            return Ok(instance);
        }
        let bodies = self.cuts.iter().flat_map(|cut| self.statements[cut.statement].body().predicates());
        let predicates: Vec<_> = bodies.filter(|predicate| *predicate != self.interval).collect();
        let mut inexact = None;
        for _ in 0..WIDENINGS {
            let possible = session.ask(Possible { program: instance.text.clone(), predicates: predicates.clone() })?;
            let (extents, mut widened) = (extents(&possible), None);
            for (cut, interval) in self.cuts.iter().zip(&mut intervals) {
                let needed = self.needed(cut, Ranges::new(&data.constants, &extents)).unwrap_or_else(|| {
                    inexact = Some(cut);
                    GUESS
                });
                if !needed.is_within(*interval) {
                    (*interval, widened) = (interval.hull(needed), Some(cut));
                }
            }
            instance = self.with_intervals(data, &intervals);
            instance.doubt = inexact.or(widened).map(|cut| {
                let span = &self.statements[cut.statement].span;
                format!("{} is unsafe at {span}, and had to be cut off at a bound", cut.variable)
            });
            if widened.is_none() {
                break;
            }
        }
        Ok(instance)
    }

    /// An interval outside of which the rule of `cut` cannot fire.
    fn needed(&self, cut: &Cut, mut ranges: Ranges<'_>) -> Option<Range> {
        let statement = &self.statements[cut.statement];
        let mut literals = Scopes::of(statement).global.literals;
        literals.retain(|literal| !literal.predicates().contains(&self.interval));
        for term in demand::normal_head(statement).iter().flat_map(|head| &head.arguments) {
            ranges.require(term, false);
        }
        ranges.assume(&literals);
        let range = ranges.variable(&cut.variable);
        (cut.is_global && ranges.integers.contains(&cut.variable) && range.fits()).then_some(range)
    }

    fn with_intervals(&self, data: &Data, intervals: &[Range]) -> Instance {
        let mut data = data.text.clone();
        for (number, range) in intervals.iter().enumerate().filter(|(_, range)| !range.is_empty()) {
            let _ = writeln!(data, "{}({number},{}..{}).", self.interval.name, range.low, range.high);
        }
        Instance { text: format!("{}{data}", self.text), data, doubt: None }
    }

    /// Why the answer sets that clingo gives for `instance` may not be those of the program as written, over
    /// unbounded integers.
    pub fn doubt(&self, instance: &Instance, data: &Data, session: &Session) -> Result<Option<String>, Failure> {
        let computing: Vec<_> = self.statements.iter().filter(|statement| overflow::computes(statement)).collect();
        if instance.doubt.is_some() || computing.is_empty() {
            return Ok(instance.doubt.clone());
        }
        let mut read = BTreeSet::new();
        for scopes in computing.iter().map(|statement| Scopes::of(statement)) {
            let literals = scopes.locals().chain([&scopes.global]).flat_map(|scope| &scope.literals);
            read.extend(literals.flat_map(|literal| literal.predicates()));
        }
        let possible = session.ask(Possible { program: instance.text.clone(), predicates: Vec::from_iter(read) })?;
        let extents = extents(&possible);
        let risky = computing.iter().find(|it| overflow::may_overflow(it, Ranges::new(&data.constants, &extents)));
        Ok(risky.map(|statement| format!("the arithmetic at {} may exceed clingo's 32 bits", statement.span)))
    }
}

/// One statement on each line.
fn lines(statements: &[Statement]) -> String {
    statements.iter().fold(String::new(), |mut text, statement| {
        let _ = writeln!(text, "{statement}");
        text
    })
}

/// The variables that clingo finds unsafe, each with the index of its statement.
fn unsafe_variables(
    statements: &[Statement],
    guide: &UserGuide,
    session: &Session,
) -> Result<Vec<(usize, Name)>, Failure> {
    let constants = guide.placeholders.keys().map(|name| (name.clone(), Symbol::Number(1))).collect();
    // clingo checks every part of a program, but grounds only the base.
    let program = format!("{}#program unused.\n{}", Data::new(&constants, []).text, lines(statements));
    let messages = match session.ask(Possible { program, predicates: Vec::new() }) {
        Err(Failure::Rejected(messages)) if messages.contains("unsafe") => messages,
        other => return other.map(|_| Vec::new()),
    };
    if let [statement] = statements {
        let is_unsafe = |name: &Name| messages.contains(&format!("note: '{name}' is unsafe"));
        return Ok(statement.variables().into_iter().filter(is_unsafe).map(|name| (0, name)).collect());
    }
    let (first, second) = statements.split_at(statements.len() / 2);
    let mut found = unsafe_variables(first, guide, session)?;
    found
        .extend(unsafe_variables(second, guide, session)?.into_iter().map(|(index, name)| (first.len() + index, name)));
    Ok(found)
}
