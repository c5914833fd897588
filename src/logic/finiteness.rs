//! Recognises assumptions that only infinite inputs satisfy, such as `forall X exists Y father(Y,X)`.
//!
//! A finite input mentions finitely many terms, so in `forall X F` the atoms that hold `X` are false for almost
//! every `X`. If `F` then fails for infinitely many `X`, whatever the other atoms say, no finite input satisfies it.

use super::query::Query;
use super::structure::Structure;
use crate::problem::{Input, UserGuide};
use crate::syntax::formula::{Formula, Quantifier, Term, Variable};
use crate::syntax::program::Relation;
use crate::syntax::symbol::Symbol;

/// Comparisons with numerals of 32 bits, under fewer than 30 quantifiers, treat all integers beyond this alike.
const REMOTE: i64 = 1 << 61;
const MOST_VARIABLES: usize = 28;

/// Each `<->` doubles the formula.
const MOST_NODES: usize = 10_000;

impl UserGuide {
    /// True only if it is certain that no finite input satisfies the assumptions.
    pub fn has_no_finite_input(&self) -> bool {
        self.assumptions.iter().any(|sentence| excludes_finite_inputs(&sentence.formula, &mut Vec::new()))
    }
}

/// Whether `forall universal (formula)` fails on every finite input.
fn excludes_finite_inputs(formula: &Formula, universal: &mut Vec<Variable>) -> bool {
    match formula {
        Formula::And(parts) => parts.iter().any(|part| excludes_finite_inputs(part, &mut universal.clone())),
        Formula::Quantified(Quantifier::Forall, variables, body) => {
            universal.extend_from_slice(variables);
            excludes_finite_inputs(body, universal)
        }
        _ => universal.iter().any(|variable| {
            // No guide can spell this constant.
            let strangers = [Symbol::Number(REMOTE), Symbol::Number(-REMOTE), Symbol::constant("?")];
            strangers.iter().any(|it| variable.sort.contains(it) && fails_on(formula, universal, variable, it))
        }),
    }
}

fn fails_on(formula: &Formula, universal: &[Variable], variable: &Variable, stranger: &Symbol) -> bool {
    let mut weakening = Weakening { variable, stranger, variables: universal.len(), nodes: 0 };
    weakening.apply(formula, true).is_some_and(|weaker| {
        let sentence = Formula::Quantified(Quantifier::Forall, universal.to_vec(), weaker.into());
        Query::new(&sentence).evaluate(&Structure::of(&Input::default())) == Some(false)
    })
}

/// Puts `stranger` for `variable`, and the most favourable truth value for all that depends on the input or could
/// tell the stranger from infinitely many others.
struct Weakening<'a> {
    variable: &'a Variable,
    stranger: &'a Symbol,
    variables: usize,
    nodes: usize,
}

impl Weakening<'_> {
    fn apply(&mut self, formula: &Formula, positive: bool) -> Option<Formula> {
        self.nodes += 1;
        if self.nodes > MOST_NODES || self.variables > MOST_VARIABLES {
            return None;
        }
        Some(match formula {
            Formula::Boolean(_) => formula.clone(),
            Formula::Atom(_, terms) => Formula::Boolean(positive && !terms.iter().any(|term| self.exposes(term))),
            Formula::Comparison(relation, left, right) => {
                let is_blind = matches!(self.stranger, Symbol::Number(_))
                    || matches!(relation, Relation::Equal | Relation::NotEqual);
                match (self.plain(left), self.plain(right)) {
                    (Some(left), Some(right)) if is_blind => Formula::Comparison(*relation, left, right),
                    _ => Formula::Boolean(positive),
                }
            }
            Formula::Not(inner) => Formula::Not(self.apply(inner, !positive)?.into()),
            Formula::And(parts) => {
                Formula::And(parts.iter().map(|it| self.apply(it, positive)).collect::<Option<_>>()?)
            }
            Formula::Or(parts) => Formula::Or(parts.iter().map(|it| self.apply(it, positive)).collect::<Option<_>>()?),
            Formula::Implies(left, right) => self.implication(left, right, positive)?,
            Formula::Iff(left, right) => {
                Formula::And(vec![self.implication(left, right, positive)?, self.implication(right, left, positive)?])
            }
            Formula::Quantified(_, variables, _) if variables.contains(self.variable) => Formula::Boolean(positive),
            Formula::Quantified(quantifier, variables, body) => {
                self.variables += variables.len();
                let body = self.apply(body, positive)?;
                self.variables -= variables.len();
                Formula::Quantified(*quantifier, variables.clone(), body.into())
            }
        })
    }

    fn implication(&mut self, left: &Formula, right: &Formula, positive: bool) -> Option<Formula> {
        Some(Formula::Implies(self.apply(left, !positive)?.into(), self.apply(right, positive)?.into()))
    }

    /// Whether the variable's value is a subterm of the term's.
    fn exposes(&self, term: &Term) -> bool {
        match term {
            Term::Variable(variable) => variable == self.variable,
            Term::Function(_, arguments) => arguments.iter().any(|argument| self.exposes(argument)),
            _ => false,
        }
    }

    fn plain(&self, term: &Term) -> Option<Term> {
        match term {
            Term::Variable(variable) if variable == self.variable => Some(Term::Value(self.stranger.clone())),
            Term::Value(Symbol::Number(number)) if i32::try_from(*number).is_err() => None,
            Term::Variable(_) | Term::Value(_) => Some(term.clone()),
            _ => None,
        }
    }
}
