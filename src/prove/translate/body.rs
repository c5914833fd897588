//! Literals and conditional literals. An atom under `not` is read in the answer set, and any other `Here`.

use super::{Result, Scope, Translator, unpool};
use crate::prove::formula::{Atomic as Logical, Formula, Pred, Sort, Term, Var, World};
use crate::syntax::program::{self as ast, Atomic, BodyLiteral, Conditional, Literal, Relation, Sign};
use crate::syntax::visit::Visit;

pub(super) fn compare(left: &Term, relation: Relation, right: &Term) -> Formula {
    let (left, right) = (left.clone(), right.clone());
    match relation {
        Relation::Equal => Formula::equal(left, right),
        Relation::NotEqual => !Formula::equal(left, right),
        Relation::Less => Formula::less(left, right),
        Relation::LessEqual => Formula::at_most(left, right),
        Relation::Greater => Formula::less(right, left),
        Relation::GreaterEqual => Formula::at_most(right, left),
    }
}

pub(super) fn signed(sign: Sign, formula: Formula) -> Formula {
    match sign {
        Sign::Positive => formula,
        Sign::Not => !formula.there(),
        Sign::NotNot => formula.there(),
    }
}

/// How here-and-there reads a formula that may turn false as atoms are added.
pub(super) fn in_both_worlds(formula: Formula) -> Formula {
    Formula::and([formula.there(), formula])
}

impl Translator<'_> {
    pub(super) fn body(&self, body: &[BodyLiteral], scope: &mut Scope) -> Result<()> {
        for literal in body {
            let formula = match literal {
                BodyLiteral::Literal(literal) => self.literal(literal, scope)?,
                BodyLiteral::Conditional(conditional) => self.conditional(conditional)?,
                BodyLiteral::Set { sign, elements, guards, .. } => {
                    let members = self.counted_literals(elements)?;
                    signed(*sign, self.aggregate(ast::AggregateFunction::Count, &members, guards, scope)?)
                }
                BodyLiteral::Aggregate { sign, function, elements, guards, .. } => {
                    signed(*sign, self.aggregate(*function, &self.elements(elements)?, guards, scope)?)
                }
            };
            scope.conjuncts.push(formula);
        }
        Ok(())
    }

    pub(super) fn conjunction(&self, literals: &[Literal], scope: &mut Scope) -> Result<()> {
        for literal in literals {
            let formula = self.literal(literal, scope)?;
            scope.conjuncts.push(formula);
        }
        Ok(())
    }

    pub(super) fn pred(&self, atom: &ast::Atom) -> Result<Pred> {
        self.names.preds.get(&atom.predicate()).cloned().ok_or("an undeclared predicate")
    }

    /// The literal's truth for the values that it adds to the scope.
    pub(super) fn literal(&self, literal: &Literal, scope: &mut Scope) -> Result<Formula> {
        match &literal.atomic {
            Atomic::Boolean(value) => Ok(signed(literal.sign, Formula::boolean(*value))),
            Atomic::Pool(_) => Err("a pool in this place"),
            Atomic::Comparison(first, links) => self.chain(literal.sign, first, links, scope),
            Atomic::Atom(atom) => {
                let mut projected = Vec::new();
                let arguments = self.patterns(&atom.arguments, scope, &mut projected)?;
                let atom = self.pred(atom)?.holds_in(World::Here, arguments);
                if literal.sign == Sign::Positive {
                    scope.vars.append(&mut projected);
                }
                Ok(signed(literal.sign, Formula::exists(projected, atom)))
            }
        }
    }

    /// The values of arguments that may hold `_` outside arithmetic.
    pub(super) fn patterns(&self, terms: &[ast::Term], scope: &mut Scope, free: &mut Vec<Var>) -> Result<Vec<Term>> {
        let pattern = |term: &ast::Term| match term {
            ast::Term::Anonymous => {
                free.push(Var::fresh(Sort::General));
                Ok(Term::Var(free[free.len() - 1]))
            }
            ast::Term::Function(name, arguments) if !arguments.is_empty() => {
                Ok(Term::function(name.clone(), self.patterns(arguments, scope, free)?))
            }
            _ => self.value(term, scope),
        };
        terms.iter().map(pattern).collect()
    }

    fn chain(
        &self,
        sign: Sign,
        first: &ast::Term,
        links: &[(Relation, ast::Term)],
        scope: &mut Scope,
    ) -> Result<Formula> {
        let mut left = first;
        let mut parts = Vec::new();
        for (relation, right) in links {
            let mut own = Scope::default();
            let values = if sign == Sign::Positive && links.len() == 1 {
                let mut free = Vec::new();
                let values = self.patterns(&[left.clone(), right.clone()], &mut own, &mut free)?;
                own.vars.extend(free);
                values
            } else {
                vec![self.value(left, &mut own)?, self.value(right, &mut own)?]
            };
            let holds = signed(sign, compare(&values[0], *relation, &values[1]));
            if links.len() == 1 {
                scope.extend(own);
                return Ok(holds);
            }
            if !own.vars.is_empty() {
                return Err("an interval in a chain of comparisons");
            }
            // If clingo sees before grounding that a term is undefined, it takes a negated chain to hold.
            let on_a_variable = |each: &Formula| matches!(each, Formula::Literal(_, Logical::Is(_, Term::Var(_))));
            if sign == Sign::Not && !own.conjuncts.iter().all(on_a_variable) {
                return Err("a term that may be undefined in a negated chain of comparisons");
            }
            parts.push(own.exists(holds));
            left = right;
        }
        // clingo reads a negated chain as one rule for each negated link, and each needs only its own terms defined.
        Ok(if sign == Sign::Not { Formula::or(parts) } else { Formula::and(parts) })
    }

    fn conditional(&self, conditional: &Conditional) -> Result<Formula> {
        let literals = unpool::literal(&conditional.literal)?;
        let mut implications = Vec::new();
        for condition in unpool::literals(&conditional.condition)? {
            let (inner, mut instances) = self.binding(condition.variables());
            inner.conjunction(&condition, &mut instances)?;
            let mut alternatives = Vec::new();
            for literal in &literals {
                if matches!(&literal.atomic, Atomic::Comparison(_, links) if links.len() > 1)
                    && literal.variables().iter().any(|name| !inner.bound.contains_key(name))
                {
                    return Err("a chain of comparisons that binds a variable before `:`");
                }
                let (innermost, mut values) = inner.binding(literal.variables());
                let holds = innermost.literal(literal, &mut values)?;
                alternatives.push(values.exists(holds));
            }
            implications.push(instances.forall(Formula::or(alternatives)));
        }
        Ok(in_both_worlds(Formula::and(implications)))
    }
}
