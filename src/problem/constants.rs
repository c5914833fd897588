//! `#const` and `-c`: replacing constants by their values, as clingo does before it grounds.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::model::{Defined, Program};
use crate::syntax::diagnostic::{Diagnostic, quoted};
use crate::syntax::formula::Sort;
use crate::syntax::program::{Statement, StatementKind, Term};
use crate::syntax::source::{Source, Span};
use crate::syntax::symbol::Symbol;
use crate::syntax::visit::Visit;
use crate::syntax::{Name, limits, parse_program};

/// The constants of one program, each with a value in which no other of them occurs.
#[derive(Default)]
pub(super) struct Constants {
    values: BTreeMap<Name, (Term, Extent)>,
    /// How many terms the replacements have made so far.
    spent: usize,
}

#[derive(Clone, Copy)]
struct Extent {
    size: usize,
    depth: usize,
}

/// Reads `-c name=value`.
pub(super) fn binding(name: &str, value: &str) -> Result<(Name, Symbol), Diagnostic> {
    let refuse = |cause: &str| {
        Diagnostic::new(format!("cannot set the constant {}: {cause}", quoted(format!("{name}={value}"))))
    };
    let statements = parse_program(&Source::new("-c", format!("#const {name}={value}\n.")));
    match statements.as_deref() {
        Ok([Statement { kind: StatementKind::Const { name, value, .. }, .. }]) => {
            Ok((name.clone(), value.value().ok_or_else(|| refuse("its value is undefined"))?))
        }
        _ => Err(refuse("it needs a lower-case name, and one term without variables")),
    }
}

/// The `#const` statement that counts for each name.
fn definitions(statements: &[Statement]) -> Result<BTreeMap<Name, (Term, Span)>, Diagnostic> {
    let mut found: BTreeMap<(bool, &Name), (&Term, &Span)> = BTreeMap::new();
    for statement in statements {
        let StatementKind::Const { name, value, overrides } = &statement.kind else { continue };
        if let Some((_, first)) = found.insert((*overrides, name), (value, &statement.span)) {
            let error = Diagnostic::new(format!("the constant `{name}` is already defined at {first}"));
            return Err(error.at(&statement.span).help("remove one, or write `[override]` after the one that counts"));
        }
    }
    let mut definitions = BTreeMap::new();
    definitions
        .extend(found.into_iter().map(|((_, name), (value, span))| (name.clone(), (value.clone(), span.clone()))));
    Ok(definitions)
}

impl Constants {
    /// `fixed` overrides the statements, and they override `inherited`. The `placeholders` are left alone.
    pub fn of(
        statements: &[Statement],
        fixed: &BTreeMap<Name, Symbol>,
        inherited: &BTreeMap<Name, Symbol>,
        placeholders: &BTreeMap<Name, Sort>,
    ) -> Result<Self, Diagnostic> {
        let given = |(name, value): (&Name, &Symbol)| {
            let text = format!("{name}={value}");
            (name.clone(), (Term::from(value), Source::new("-c", text.as_str()).span(0..text.len())))
        };
        let mut all: BTreeMap<_, _> = inherited.iter().map(given).collect();
        all.extend(definitions(statements)?);
        all.extend(fixed.iter().map(given));
        let all: Vec<_> = all.into_iter().filter(|(name, _)| !placeholders.contains_key(name)).collect();

        let mut uses = DiGraph::<(), ()>::new();
        let nodes: BTreeMap<&Name, NodeIndex> = all.iter().map(|(name, _)| (name, uses.add_node(()))).collect();
        for (name, (value, _)) in &all {
            uses.extend_with_edges(value.constants().iter().filter_map(|used| Some((nodes[name], *nodes.get(used)?))));
        }
        let mut constants = Self::default();
        for component in kosaraju_scc(&uses) {
            let (name, (value, span)) = &all[component[0].index()];
            if component.len() > 1 || uses.contains_edge(component[0], component[0]) {
                return Err(Diagnostic::new(format!("the constant `{name}` is defined in terms of itself")).at(span));
            }
            let mut value = value.clone();
            let extent = constants.replace(&mut value, span)?;
            constants.values.insert(name.clone(), (value, extent));
        }
        Ok(constants)
    }

    /// Each constant whose value is defined. A placeholder in it stands for itself.
    pub fn symbols(&self) -> impl Iterator<Item = (Name, Symbol)> {
        self.values.iter().filter_map(|(name, (term, _))| Some((name.clone(), term.value()?)))
    }

    pub fn apply(&mut self, statement: &mut Statement) -> Result<(), Diagnostic> {
        let mut result = Ok(());
        if !self.values.is_empty() {
            let Statement { kind, span } = statement;
            kind.terms_mut(&mut |term| {
                if result.is_ok() {
                    result = self.replace(term, span).map(drop);
                }
            });
        }
        result
    }

    /// The statements that bear on the answer sets, with the constants replaced.
    pub fn program(&mut self, name: &str, mut statements: Vec<Statement>) -> Result<Program, Diagnostic> {
        use StatementKind::{Edge, External, Rule, WeakConstraint};
        statements.retain(|it| matches!(it.kind, Rule(_) | WeakConstraint(_) | External { .. } | Edge { .. }));
        for statement in &mut statements {
            self.apply(statement)?;
            check_intervals(statement)?;
        }
        Ok(Program { name: name.into(), statements })
    }

    fn replace(&mut self, term: &mut Term, span: &Span) -> Result<Extent, Diagnostic> {
        let mut extent = Extent { size: 1, depth: 1 };
        if let Some((value, known)) = term.as_constant().and_then(|name| self.values.get(name)) {
            self.spent += known.size - 1;
            if self.spent > limits::EXPANSION {
                let message = format!("replacing the constants makes more than {} terms", limits::EXPANSION);
                return Err(Diagnostic::new(message).at(span));
            }
            *term = value.clone();
            return Ok(*known);
        }
        let children: Vec<&mut Term> = match term {
            Term::Value(_) | Term::Variable(_) | Term::Anonymous => Vec::new(),
            Term::Function(_, terms) | Term::Pool(terms) => terms.iter_mut().collect(),
            Term::Unary(_, operand) => vec![operand],
            Term::Binary(_, left, right) | Term::Interval(left, right) => vec![left, right],
        };
        for child in children {
            let Extent { size, depth } = self.replace(child, span)?;
            extent = Extent { size: extent.size + size, depth: extent.depth.max(depth + 1) };
        }
        // A pool is a level of the tree that the parser does not count.
        if extent.depth > limits::DEPTH + limits::BRACKETS {
            let message = format!("with its constants replaced, this is nested more than {} deep", limits::DEPTH);
            return Err(Diagnostic::new(message).at(span));
        }
        Ok(extent)
    }
}

fn check_intervals(statement: &Statement) -> Result<(), Diagnostic> {
    let mut wide = None;
    statement.subterms(&mut |term| {
        if let Term::Interval(low, high) = term
            && let (Some(Symbol::Number(low)), Some(Symbol::Number(high))) = (low.value(), high.value())
            && i128::from(high) - i128::from(low) >= limits::INTERVAL_WIDTH
        {
            wide = Some((low, high));
        }
    });
    let Some((low, high)) = wide else { return Ok(()) };
    let message = format!("the interval {low}..{high} is wider than the limit of {} values", limits::INTERVAL_WIDTH);
    Err(Diagnostic::new(message).at(&statement.span).help("make its bound a placeholder, or test a range with `<=`"))
}

/// What the constants of `sides` mean outside the programs. Each program has had its own replaced.
pub(super) fn settle(sides: &[(&Constants, &Program)], placeholders: &BTreeMap<Name, Sort>) -> Defined {
    let mut defined = Defined::default();
    for (name, (term, _)) in sides.iter().flat_map(|(constants, _)| &constants.values) {
        let is_fixed = !term.constants().iter().any(|used| placeholders.contains_key(used));
        match term.value().filter(|_| is_fixed) {
            Some(value) if *defined.values.entry(name.clone()).or_insert_with(|| value.clone()) == value => {}
            _ => drop(defined.unsettled.insert(name.clone())),
        }
    }
    if !defined.values.is_empty() {
        let plain: BTreeSet<_> = sides.iter().flat_map(|(_, program)| program.statements.constants()).collect();
        defined.unsettled.extend(plain.into_iter().filter(|name| defined.values.contains_key(name)));
    }
    defined.values.retain(|name, _| !defined.unsettled.contains(name));
    defined
}
