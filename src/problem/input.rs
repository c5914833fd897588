//! Inputs as clingo files of facts and `#const` lines.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::Path;
use std::str::FromStr;

use super::constants::Constants;
use super::document::{Document, describe};
use super::error::LoadError;
use super::loader::Loader;
use super::model::{Input, Problem};
use super::warnings::likely_predicate;
use crate::syntax::diagnostic::{Diagnostic, quoted};
use crate::syntax::program::{Atomic, Head, Literal, Rule, Sign, Statement, StatementKind, Term};
use crate::syntax::symbol::{Predicate, Symbol};
use crate::syntax::{Name, limits};

impl Input {
    pub(crate) fn new(constants: BTreeMap<Name, Symbol>, facts: BTreeSet<Symbol>) -> Self {
        Self { constants, facts }
    }

    /// The placeholders and their values, in the order of their names.
    pub fn constants(&self) -> impl Iterator<Item = (&str, &Symbol)> {
        self.constants.iter().map(|(name, value)| (&**name, value))
    }

    /// The facts, in clingo's order.
    pub fn facts(&self) -> impl Iterator<Item = &Symbol> {
        self.facts.iter()
    }

    fn read(mut statements: Vec<Statement>, mut constants: Constants) -> Result<Self, Diagnostic> {
        let (mut facts, mut expansion) = (BTreeSet::new(), Expansion { left: limits::EXPANSION });
        for statement in &mut statements {
            constants.apply(statement)?;
            let refuse = |message: String| Diagnostic::new(message).at(&statement.span);
            for atom in Atomic::atoms(facts_of(statement)?) {
                for arguments in expansion.tuples(&atom.arguments).map_err(refuse)? {
                    facts.insert(atom.predicate().atom(arguments));
                }
            }
        }
        Ok(Self::new(constants.symbols().collect(), facts))
    }
}

/// The atoms that a statement of an instance makes true.
fn facts_of(statement: &Statement) -> Result<&Atomic, Diagnostic> {
    use StatementKind::{Const, Defined, ProjectPredicate, ShowNothing, ShowPredicate, ShowTerm};
    match &statement.kind {
        StatementKind::Rule(Rule { head: Head::Literal(Literal { sign: Sign::Positive, atomic, .. }), body })
            if body.is_empty() && !atomic.atoms().is_empty() =>
        {
            Ok(atomic)
        }
        Const { .. } | Defined(_) | ShowNothing | ShowPredicate(_) | ShowTerm { .. } | ProjectPredicate(_) => {
            Ok(&Atomic::Boolean(true))
        }
        _ => Err(Diagnostic::new("an instance holds facts and `#const` lines only")
            .at(&statement.span)
            .help("ground it first with `clingo --text`, or pass rules that both programs need with --common")),
    }
}

/// Expands intervals and pools, for as long as the limit allows.
struct Expansion {
    left: usize,
}

impl Expansion {
    fn spend(&mut self, terms: usize) -> Result<(), String> {
        let exceeded = || format!("this instance is larger than the limit of {} terms", limits::EXPANSION);
        self.left = self.left.checked_sub(terms).ok_or_else(exceeded)?;
        Ok(())
    }

    fn tuples<'a>(&mut self, terms: impl IntoIterator<Item = &'a Term>) -> Result<Vec<Vec<Symbol>>, String> {
        fn size(symbol: &Symbol) -> usize {
            1 + if let Symbol::Function { arguments, .. } = symbol { arguments.iter().map(size).sum() } else { 0 }
        }
        let mut tuples = vec![Vec::new()];
        for term in terms {
            let values = self.values(term)?;
            // The first copy of each value and of each tuple is paid for already.
            let copies = |count: usize, size: usize| count.saturating_sub(1).saturating_mul(size);
            self.spend(copies(tuples.len(), values.iter().map(size).sum()))?;
            if let [value] = &values[..] {
                tuples.iter_mut().for_each(|tuple| tuple.push(value.clone()));
                continue;
            }
            self.spend(copies(values.len(), tuples.iter().flatten().map(size).sum()))?;
            let longer = |tuple: &Vec<Symbol>, value: &Symbol| [&tuple[..], std::slice::from_ref(value)].concat();
            tuples = tuples.iter().flat_map(|tuple| values.iter().map(move |value| longer(tuple, value))).collect();
        }
        Ok(tuples)
    }

    fn values(&mut self, term: &Term) -> Result<Vec<Symbol>, String> {
        let undefined = || format!("{} has no value", quoted(term));
        let mut values = Vec::new();
        match term {
            Term::Value(value) => values.push(value.clone()),
            Term::Variable(_) | Term::Anonymous => return Err(format!("a fact cannot hold the variable `{term}`")),
            Term::Pool(terms) => {
                for term in terms {
                    values.extend(self.values(term)?);
                }
                return Ok(values);
            }
            Term::Function(name, arguments) => {
                let function = |arguments| Symbol::Function { negated: false, name: name.clone(), arguments };
                values.extend(self.tuples(arguments)?.into_iter().map(function));
            }
            Term::Unary(operator, operand) => {
                for value in self.values(operand)? {
                    values.push(operator.apply(&value).ok_or_else(undefined)?);
                }
            }
            Term::Binary(_, left, right) | Term::Interval(left, right) => {
                for operands in self.tuples([&**left, right])? {
                    let [Symbol::Number(left), Symbol::Number(right)] = operands[..] else { return Err(undefined()) };
                    if let Term::Binary(operator, ..) = term {
                        self.spend(1)?;
                        values.push(Symbol::Number(operator.apply(left, right).ok_or_else(undefined)?));
                    } else if left <= right {
                        self.spend(usize::try_from(right.abs_diff(left)).unwrap_or(usize::MAX).saturating_add(1))?;
                        values.extend((left..=right).map(Symbol::Number));
                    }
                }
                return Ok(values);
            }
        }
        self.spend(values.len())?;
        Ok(values)
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A program may have a `#const` of its own.
        self.constants().try_for_each(|(name, value)| writeln!(f, "#const {name}={value}. [override]"))?;
        self.facts().try_for_each(|fact| writeln!(f, "{fact}."))
    }
}

impl FromStr for Input {
    type Err = LoadError;

    fn from_str(text: &str) -> Result<Self, LoadError> {
        let statements = Loader::default().program(&Document::text("input", text), &[])?;
        let constants = Constants::of(&statements, &BTreeMap::new(), &BTreeMap::new(), &BTreeMap::new());
        constants.and_then(|constants| Self::read(statements, constants)).map_err(LoadError::invalid)
    }
}

impl Problem {
    /// Reads an input for this problem. A placeholder that it does not set has the value of the programs' `#const`,
    /// if there is one.
    pub fn read_input(&self, document: impl Into<Document>) -> Result<Input, LoadError> {
        let statements = Loader::default().program(&document.into(), &[])?;
        let (input, mut faults) = self.instance(statements).map_err(LoadError::invalid)?;
        if faults.is_empty() { Ok(input) } else { Err(LoadError::invalid(faults.remove(0))) }
    }

    /// The part of an instance that is an input, and a complaint about each predicate and constant that is not.
    pub(super) fn instance(&self, statements: Vec<Statement>) -> Result<(Input, Vec<Diagnostic>), Diagnostic> {
        let mut inherited = self.defined.values.clone();
        inherited.extend(self.defaults.clone());
        let constants = Constants::of(&statements, &self.fixed, &inherited, &BTreeMap::new())?;
        let faults = self.faults(&statements, &constants.symbols().collect());
        let mut input = Input::read(statements, constants)?;
        input.constants.retain(|name, _| self.guide.placeholders.contains_key(name));
        input.facts.retain(|fact| Predicate::of(fact).is_some_and(|predicate| self.guide.inputs.contains(&predicate)));
        Ok((input, faults))
    }

    fn faults(&self, statements: &[Statement], values: &BTreeMap<Name, Symbol>) -> Vec<Diagnostic> {
        const MOST: usize = 10;
        let (mut faults, mut foreign) = (Vec::new(), BTreeSet::new());
        for statement in statements {
            if let StatementKind::Const { name, .. } = &statement.kind {
                let cause = match (self.guide.placeholders.get(name), values.get(name)) {
                    (Some(_), None) => "is given an undefined value".to_owned(),
                    (Some(sort), Some(value)) if !sort.contains(value) => {
                        format!("has the sort {sort}, but is given {value}")
                    }
                    (None, value) if self.defined.contains(name) && value != self.defined.values.get(name) => {
                        "is no placeholder, so the programs keep their own value".to_owned()
                    }
                    _ => continue,
                };
                faults.push(Diagnostic::new(format!("`{name}` {cause}")).at(&statement.span));
            }
            for predicate in statement.head_atoms().into_iter().map(|atom| atom.predicate()) {
                if !self.guide.inputs.contains(&predicate) && foreign.len() < MOST && foreign.insert(predicate.clone())
                {
                    let fault = Diagnostic::new(format!("`{predicate}` is not an input, so its facts cannot be used"));
                    let help = likely_predicate(&predicate, self.guide.inputs.iter());
                    faults.push(help.into_iter().fold(fault.at(&statement.span), Diagnostic::help));
                }
            }
        }
        faults
    }
}

/// The file at `path`, or the `.lp` files of that folder in the order of their names.
pub(super) fn instance_files(path: &Path) -> Result<Vec<Document>, LoadError> {
    if !path.is_dir() {
        return Ok(vec![Document::file(path)]);
    }
    let paths = path.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<_> = paths.map_err(|error| {
        LoadError::unreadable(Diagnostic::new(format!("cannot read {}: {}", path.display(), describe(&error))))
    })?;
    paths.retain(|path| {
        path.is_file() && path.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b"."))
    });
    paths.sort();
    Ok(paths.into_iter().map(Document::file).filter(|document| document.has_extension("lp")).collect())
}
