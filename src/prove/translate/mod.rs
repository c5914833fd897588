//! The natural translation of programs into formulas of here-and-there.

mod aggregate;
mod body;
mod head;
mod names;
mod prepare;
mod quirks;
mod sentence;
mod term;
mod unpool;

use std::collections::{BTreeMap, BTreeSet};

pub use names::Names;
pub use prepare::{with_consistency, with_input_copies};
pub use sentence::sentence;

use super::formula::{Formula, Pred, Sort, Term, Var, World, eliminate};
use crate::syntax::Name;
use crate::syntax::program::{self as ast, BodyLiteral, Head, Statement, StatementKind};
use crate::syntax::visit::Visit;

/// The construct that has no translation, as a noun phrase.
pub type Unsupported = &'static str;
type Result<T> = std::result::Result<T, Unsupported>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The body makes the atom true.
    Normal,
    /// The body allows the atom.
    Choice,
    /// The body allows the atom, and a requirement asks for one of the disjuncts.
    Disjunct,
}

/// One way to derive atoms of a predicate.
#[derive(Clone, Debug)]
pub struct Clause {
    pub pred: Pred,
    pub arguments: Vec<Term>,
    pub vars: Vec<Var>,
    pub body: Formula,
    pub kind: Kind,
    /// That no other disjunct of the rule is true.
    pub shift: Formula,
}

impl Clause {
    fn new(pred: Pred, mut arguments: Vec<Term>, scope: Scope, kind: Kind, shift: Formula) -> Self {
        let (mut vars, mut body) = (scope.vars, Formula::and(scope.conjuncts).simplified());
        if shift == Formula::TRUE {
            body = eliminate(&mut vars, body, &mut arguments);
        }
        Self { pred, arguments: arguments.iter().map(Term::simplified).collect(), vars, body, kind, shift }
    }

    pub fn head(&self, world: World) -> Formula {
        self.pred.holds_in(world, self.arguments.clone())
    }

    /// That some instance with these arguments satisfies `condition`, a formula over the clause's variables.
    pub fn instance(&self, arguments: &[Term], condition: Formula) -> Formula {
        let (vars, renaming) = super::formula::refreshed(&self.vars);
        let own: Vec<Term> = self.arguments.iter().map(|term| term.substitute(&renaming)).collect();
        Formula::exists(vars, Formula::and([Formula::all_equal(arguments, &own), condition.substitute(&renaming)]))
    }

    /// That `premise` implies `conclusion` in every instance.
    pub fn always(&self, premise: Formula, conclusion: Formula) -> Formula {
        Formula::forall(self.vars.clone(), premise.implies(conclusion))
    }

    /// That the answer set is closed under the clause.
    pub fn closure(&self) -> Formula {
        if self.kind == Kind::Normal { self.always(self.body.there(), self.head(World::There)) } else { Formula::TRUE }
    }

    pub fn renamed(&self, rename: &dyn Fn(&Pred) -> Pred) -> Self {
        let map = |formula: &Formula| {
            formula.replace_atoms(&mut |atom| Some(rename(&atom.pred).holds_in(atom.world, atom.arguments.clone())))
        };
        Self { pred: rename(&self.pred), body: map(&self.body), shift: map(&self.shift), ..self.clone() }
    }
}

/// The tuples that an aggregate element or a weak constraint contributes.
#[derive(Clone, Debug)]
pub struct Member {
    pub vars: Vec<Var>,
    pub tuple: Vec<Term>,
    pub condition: Formula,
}

pub use aggregate::total;

/// What a statement says.
#[derive(Clone, Debug, Default)]
pub struct Meaning {
    pub clauses: Vec<Clause>,
    /// Closed formulas that hold in both worlds: constraints, bounds and disjunctions.
    pub requirements: Vec<Formula>,
    /// The tuples of weak constraints, weight first, with their priorities.
    pub costs: Vec<(i64, Member)>,
    /// The predicates in the conditions of disjuncts. The clauses are right only if these do not depend on the heads.
    pub head_conditions: BTreeSet<Pred>,
}

/// Variables and what must hold of them.
#[derive(Clone, Default)]
struct Scope {
    vars: Vec<Var>,
    conjuncts: Vec<Formula>,
}

impl Scope {
    fn fresh(&mut self, sort: Sort) -> Term {
        self.vars.push(Var::fresh(sort));
        Term::Var(self.vars[self.vars.len() - 1])
    }

    fn extend(&mut self, other: Self) {
        self.vars.extend(other.vars);
        self.conjuncts.extend(other.conjuncts);
    }

    fn exists(self, formula: Formula) -> Formula {
        Formula::exists(self.vars, Formula::and(self.conjuncts.into_iter().chain([formula])))
    }

    fn forall(self, formula: Formula) -> Formula {
        !self.exists(!formula)
    }

    fn member(self, tuple: Vec<Term>) -> Member {
        Member { vars: self.vars, tuple, condition: Formula::and(self.conjuncts) }
    }
}

#[derive(Clone)]
struct Translator<'a> {
    names: &'a Names,
    bound: BTreeMap<Name, Var>,
}

impl Translator<'_> {
    /// A translator that also binds `variables`, and the scope of the ones that are new.
    fn binding(&self, variables: impl IntoIterator<Item = Name>) -> (Self, Scope) {
        let (mut inner, mut scope) = (self.clone(), Scope::default());
        for name in variables {
            inner.bound.entry(name).or_insert_with(|| {
                scope.vars.push(Var::fresh(Sort::General));
                scope.vars[scope.vars.len() - 1]
            });
        }
        (inner, scope)
    }
}

fn guard_variables(guards: &[ast::Guard]) -> BTreeSet<Name> {
    guards.iter().flat_map(|guard| guard.term.variables()).collect()
}

fn global_variables(body: &[BodyLiteral]) -> impl Iterator<Item = Name> {
    body.iter().flat_map(|literal| match literal {
        BodyLiteral::Literal(literal) => literal.variables(),
        BodyLiteral::Conditional(_) => BTreeSet::new(),
        BodyLiteral::Set { guards, .. } | BodyLiteral::Aggregate { guards, .. } => guard_variables(guards),
    })
}

/// Whether a statement is an `#external` that may make its atom true. Its effect depends on how the rest grounds.
pub fn is_open_external(statement: &Statement, names: &Names) -> bool {
    let StatementKind::External { value: Some(value), .. } = &statement.kind else { return false };
    !value.as_constant().is_some_and(|name| &**name == "false" && names.placeholder(name).is_none())
}

pub fn statement(statement: &Statement, names: &Names) -> Result<Meaning> {
    quirks::check_statement(statement)?;
    let outside = Translator { names, bound: BTreeMap::new() };
    let mut meaning = Meaning::default();
    match &statement.kind {
        StatementKind::Rule(rule) => {
            for rule in unpool::rule(rule)? {
                quirks::check_rule(&rule)?;
                let in_head = match &rule.head {
                    Head::Literal(literal) => literal.variables(),
                    Head::Choice { guards, .. } | Head::Aggregate { guards, .. } => guard_variables(guards),
                    Head::Falsity | Head::Disjunction(_) => BTreeSet::new(),
                };
                let (translator, mut scope) = outside.binding(global_variables(&rule.body).chain(in_head));
                translator.body(&rule.body, &mut scope)?;
                translator.head(&rule.head, scope, &mut meaning)?;
            }
        }
        StatementKind::WeakConstraint(weak) => {
            let terms = [&[weak.priority.clone(), weak.weight.clone()], weak.tuple.as_slice()].concat();
            for (terms, body) in unpool::pairs(unpool::terms(&terms)?, unpool::body(&weak.body)?)? {
                let (translator, mut scope) = outside.binding(global_variables(&body).chain(terms.variables()));
                translator.body(&body, &mut scope)?;
                let mut tuple = translator.values(&terms, &mut scope)?;
                let Term::Number(priority) = tuple.remove(0).simplified() else {
                    return Err("a priority that is not a numeral");
                };
                let member = scope.member(tuple);
                meaning.costs.push((priority, Member { condition: member.condition.there(), ..member }));
            }
        }
        StatementKind::External { .. } if is_open_external(statement, names) => {
            return Err("an #external that is not false");
        }
        StatementKind::Edge { .. } => return Err("an #edge statement"),
        _ => {}
    }
    Ok(meaning)
}
