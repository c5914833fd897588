//! The formulas of guides, specifications and helper files.

use std::collections::BTreeMap;

use super::Names;
use super::body::compare;
use crate::prove::formula::{Class, Formula, Mode, Sort, Term, Var};
use crate::syntax::formula::{self as ast, Operator, Quantifier, Variable};

/// `None` if the sentence is not closed, or has a name that `names` lacks.
pub fn sentence(formula: &ast::Formula, names: &Names) -> Option<Formula> {
    Context { names, bound: BTreeMap::new() }.formula(formula)
}

#[derive(Clone)]
struct Context<'a> {
    names: &'a Names,
    bound: BTreeMap<Variable, Var>,
}

impl Context<'_> {
    fn terms(&self, terms: &[ast::Term]) -> Option<Vec<Term>> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    fn term(&self, term: &ast::Term) -> Option<Term> {
        Some(match term {
            ast::Term::Value(symbol) => symbol.into(),
            ast::Term::Placeholder(name) => self.names.placeholder(name)?,
            ast::Term::Variable(variable) => Term::Var(*self.bound.get(variable)?),
            ast::Term::Function(name, arguments) => Term::function(name.clone(), self.terms(arguments)?),
            ast::Term::Arithmetic(operator, left, right) => {
                let (left, right) = (self.term(left)?.into_integer(), self.term(right)?.into_integer());
                match operator {
                    Operator::Add => left.plus(right),
                    Operator::Subtract => left.minus(right),
                    Operator::Multiply => left.times(right),
                }
            }
        })
    }

    fn formula(&self, formula: &ast::Formula) -> Option<Formula> {
        let all = |parts: &[ast::Formula]| parts.iter().map(|part| self.formula(part)).collect::<Option<Vec<_>>>();
        Some(match formula {
            ast::Formula::Boolean(value) => Formula::boolean(*value),
            ast::Formula::Atom(predicate, arguments) => self.names.preds.get(predicate)?.holds(self.terms(arguments)?),
            ast::Formula::Comparison(relation, left, right) => {
                compare(&self.term(left)?, *relation, &self.term(right)?)
            }
            ast::Formula::Not(inner) => !self.formula(inner)?,
            ast::Formula::And(parts) => Formula::and(all(parts)?),
            ast::Formula::Or(parts) => Formula::or(all(parts)?),
            ast::Formula::Implies(premise, conclusion) => self.formula(premise)?.implies(self.formula(conclusion)?),
            ast::Formula::Iff(left, right) => {
                let (left, right) = (self.formula(left)?, self.formula(right)?);
                // Negation normal form doubles both sides, and so would again at each nested `<->`.
                (left.size() + right.size() <= 50_000).then(|| left.iff(right))?
            }
            ast::Formula::Quantified(quantifier, variables, body) => {
                let (mut inner, mut vars, mut guards) = (self.clone(), Vec::new(), Vec::new());
                for variable in variables {
                    let var =
                        Var::fresh(if variable.sort == ast::Sort::Integer { Sort::Integer } else { Sort::General });
                    if variable.sort == ast::Sort::Symbol {
                        guards.push(Formula::is(Class::Constant, Term::Var(var)));
                    }
                    inner.bound.insert(variable.clone(), var);
                    vars.push(var);
                }
                let (guard, body) = (Formula::and(guards), inner.formula(body)?);
                match quantifier {
                    Quantifier::Forall => Formula::quantified(Mode::All, vars, guard.implies(body)),
                    Quantifier::Exists => Formula::quantified(Mode::Any, vars, Formula::and([guard, body])),
                }
            }
        })
    }
}
