//! From formulas with a subsort to many-sorted expressions, in which `num` makes a term of an integer.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::background;
use crate::prove::formula::{
    Atomic, Class, Formula, Function, Functor, Mode, Polynomial, Pred, Sort, Term, Var, World,
};
use crate::prove::sequent::Sequent;
use crate::syntax::Name;

/// Operators are named as in SMT-LIB.
#[derive(Clone, Debug)]
pub enum Expr {
    Apply(String, Vec<Expr>),
    Number(i64),
    Variable(usize),
    Quantified(Mode, Vec<(usize, Sort)>, Box<Expr>),
}

fn apply(name: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::Apply(name.into(), arguments.into_iter().collect())
}

pub struct Declaration {
    pub name: String,
    pub arguments: Vec<Sort>,
    /// `None` for a predicate.
    pub result: Option<Sort>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Pred(Pred, World),
    Function(Function),
    Class(Class),
    Constant(Var),
    Placeholder(Name),
}

#[derive(Default)]
pub struct Lowered {
    pub declarations: Vec<Declaration>,
    pub functors: BTreeMap<Functor, String>,
    /// The integer placeholders, by their generated names.
    pub placeholders: Vec<(String, Name)>,
    /// Which of `num`, `less`, `quotient` and the other built-in symbols occur.
    pub used: BTreeSet<&'static str>,
    pub premises: Vec<Expr>,
    pub denial: Vec<Expr>,
    /// Axioms for the arithmetic that SMT solvers have built in.
    pub arithmetic: Vec<Expr>,
    declared: FxHashMap<Key, usize>,
    /// The arguments of each predicate that are not an integer everywhere.
    general: FxHashMap<Pred, Vec<bool>>,
    bound: Vec<Var>,
}

/// Letters and digits only, as a hint for the reader.
fn hint(label: &str) -> String {
    label.chars().filter(|c| c.is_ascii_alphanumeric() || *c == '_').take(24).collect()
}

impl Lowered {
    pub fn new(sequent: &Sequent) -> Self {
        let mut this = Self::default();
        for formula in sequent.formulas() {
            formula.atoms(&mut |atom, _| {
                let general = this.general.entry(atom.pred.clone()).or_insert_with(|| vec![false; atom.pred.arity]);
                general.iter_mut().zip(&atom.arguments).for_each(|(general, term)| *general |= !term.is_integer());
            });
        }
        this.denial = sequent.denial.iter().map(|formula| this.formula(formula)).collect();
        this.premises = sequent.premises.iter().map(|formula| this.formula(formula)).collect();
        this.arithmetic = background::arithmetic(sequent).iter().map(|formula| this.formula(formula)).collect();
        let has = |this: &Self, key| this.declared.contains_key(&key);
        let mut axioms = Vec::new();
        if has(&this, Key::Class(Class::Signed)) || has(&this, Key::Function(Function::Minus)) {
            let opposites: Vec<Functor> = this.functors.keys().filter_map(Functor::opposite).collect();
            opposites.iter().for_each(|functor| drop(this.functor(functor)));
            axioms.extend(background::signs(this.functors.keys()));
        }
        if has(&this, Key::Class(Class::Constant)) {
            axioms.extend(background::constants(this.functors.keys()));
        }
        if this.used.contains("less") {
            axioms.extend(background::order(this.functors.keys()));
        }
        let axioms: Vec<Expr> = axioms.iter().map(|formula| this.formula(formula)).collect();
        this.premises.extend(axioms);
        this
    }

    fn builtin(&mut self, name: &'static str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        self.used.insert(name);
        apply(name, arguments)
    }

    fn functor(&mut self, functor: &Functor) -> String {
        let name = match functor {
            Functor::Infimum => "infimum".into(),
            Functor::Supremum => "supremum".into(),
            Functor::String(name) | Functor::Function { name, .. } => {
                format!("f{}_{}", self.functors.len(), hint(name))
            }
        };
        self.functors.entry(functor.clone()).or_insert(name).clone()
    }

    fn declared(&mut self, key: Key, label: &str, sorts: Vec<Sort>, result: Option<Sort>, terms: &[Term]) -> Expr {
        let next = self.declarations.len();
        let index = *self.declared.entry(key.clone()).or_insert(next);
        if index == next {
            let name = format!("s{next}_{}", hint(label));
            if let (Key::Placeholder(placeholder), Some(Sort::Integer)) = (key, result) {
                self.placeholders.push((name.clone(), placeholder));
            }
            self.declarations.push(Declaration { name, arguments: sorts, result });
        }
        let sorts = self.declarations[index].arguments.clone();
        let arguments = terms.iter().zip(sorts).map(|(term, sort)| self.term(term, sort)).collect();
        Expr::Apply(self.declarations[index].name.clone(), arguments)
    }

    fn terms(&mut self, terms: &[Term], sort: Sort) -> Vec<Expr> {
        terms.iter().map(|term| self.term(term, sort)).collect()
    }

    /// `sort` is the term's own, or the general one.
    fn term(&mut self, term: &Term, sort: Sort) -> Expr {
        let own = term.sort();
        let expr = match term {
            Term::Number(number) => Expr::Number(*number),
            Term::Var(var) => match self.bound.iter().rposition(|bound| bound == var) {
                Some(index) => Expr::Variable(index),
                None => self.declared(Key::Constant(*var), "some", Vec::new(), Some(own), &[]),
            },
            Term::Placeholder(name, _) => {
                self.declared(Key::Placeholder(name.clone()), name, Vec::new(), Some(own), &[])
            }
            Term::Construct(functor, arguments) => {
                Expr::Apply(self.functor(functor), self.terms(arguments, Sort::General))
            }
            Term::Apply(function, arguments) => self.function(*function, arguments, own),
            Term::Sum(_) => unreachable!("a sequent's sums are lifted"),
        };
        if own == sort { expr } else { self.builtin("num", [expr]) }
    }

    fn function(&mut self, function: Function, arguments: &[Term], result: Sort) -> Expr {
        let (name, sort) = match function {
            Function::Add => ("+", Sort::Integer),
            Function::Multiply => ("*", Sort::Integer),
            Function::Divide => ("quotient", Sort::Integer),
            Function::Absolute => ("absolute", Sort::Integer),
            Function::ToInteger => ("value", Sort::General),
            Function::Minus => {
                return self.declared(Key::Function(function), "minus", vec![Sort::General], Some(result), arguments);
            }
            Function::Power | Function::And | Function::Or | Function::Xor => {
                let (label, sorts) = (format!("{function:?}"), vec![Sort::Integer; 2]);
                return self.declared(Key::Function(function), &label, sorts, Some(result), arguments);
            }
            Function::Unknown(_, sort) => {
                let sorts = vec![sort; arguments.len()];
                return self.declared(Key::Function(function), "unknown", sorts, Some(result), arguments);
            }
        };
        let arguments = self.terms(arguments, sort);
        self.builtin(name, arguments)
    }

    fn comparison(&mut self, name: &str, left: &Term, right: &Term) -> Expr {
        let (left, right) = Polynomial::difference(left, right).map_or((left.clone(), right.clone()), |p| p.sides());
        let sort = if left.is_integer() && right.is_integer() { Sort::Integer } else { Sort::General };
        apply(name, self.terms(&[left, right], sort))
    }

    /// Only `#inf` is below the integers, and every other term is above them.
    fn less(&mut self, left: &Term, right: &Term) -> Expr {
        let integer = |term: &Term| Formula::is(Class::Integer, term.clone());
        let least = |term: &Term| Formula::equal(term.clone(), Term::INFIMUM);
        let by_value = Formula::less(left.clone().into_integer(), right.clone().into_integer());
        match (left.is_integer(), right.is_integer()) {
            (true, true) => self.comparison("<", left, right),
            (true, false) => self.formula(&Formula::and([!least(right), integer(right).implies(by_value)])),
            (false, true) => self.formula(&Formula::or([least(left), Formula::and([integer(left), by_value])])),
            (false, false) => {
                self.used.extend(["num", "value", "integer"]);
                [Functor::Infimum, Functor::Supremum].iter().for_each(|functor| drop(self.functor(functor)));
                let arguments = [self.term(left, Sort::General), self.term(right, Sort::General)];
                self.builtin("less", arguments)
            }
        }
    }

    fn atomic(&mut self, atomic: &Atomic) -> Expr {
        match atomic {
            Atomic::Equal(left, right) => self.comparison("=", left, right),
            Atomic::Less(left, right) => self.less(left, right),
            Atomic::Is(Class::Integer, term) => {
                let term = self.term(term, Sort::General);
                self.builtin("integer", [term])
            }
            Atomic::Is(class, term) => {
                let (label, terms) = (format!("{class:?}"), std::slice::from_ref(term));
                self.declared(Key::Class(*class), &label, vec![Sort::General], None, terms)
            }
            Atomic::Atom(atom) => {
                let sort = |general: &bool| if *general { Sort::General } else { Sort::Integer };
                let sorts = self.general[&atom.pred].iter().map(sort).collect();
                self.declared(Key::Pred(atom.pred.clone(), atom.world), &atom.pred.label, sorts, None, &atom.arguments)
            }
        }
    }

    fn formula(&mut self, formula: &Formula) -> Expr {
        match formula {
            Formula::Literal(true, atomic) => self.atomic(atomic),
            Formula::Literal(false, atomic) => apply("not", [self.atomic(atomic)]),
            Formula::Junction(mode, parts) => match (mode, parts.as_slice()) {
                (_, [only]) => self.formula(only),
                (Mode::All, []) => apply("true", []),
                (Mode::Any, []) => apply("false", []),
                _ => apply(if *mode == Mode::All { "and" } else { "or" }, parts.iter().map(|part| self.formula(part))),
            },
            Formula::Quantified(mode, vars, body) => {
                let depth = self.bound.len();
                self.bound.extend(vars);
                let body = self.formula(body);
                self.bound.truncate(depth);
                Expr::Quantified(*mode, (depth..).zip(vars.iter().map(|var| var.sort)).collect(), Box::new(body))
            }
        }
    }

    /// Whether some term is built or taken apart. If none is, terms are just a set.
    pub fn has_structure(&self) -> bool {
        !self.functors.is_empty() || ["num", "value", "integer"].iter().any(|name| self.used.contains(name))
    }
}
