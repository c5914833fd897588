//! Heads: clauses for the atoms that a rule may derive, and requirements for the rest.

use super::body::signed;
use super::{Clause, Kind, Meaning, Member, Result, Scope, Translator, unpool};
use crate::prove::formula::{Class, Formula, Pred, Term, World, refreshed};
use crate::syntax::program::{AggregateFunction, Atomic, Conditional, Head, HeadElement, Literal, Sign};
use crate::syntax::visit::Visit;

/// Each disjunct's clause names all the others.
const MOST_DISJUNCTS: usize = 60;

/// An atom of a disjunction, with its local variables and its condition.
struct Disjunct {
    pred: Pred,
    arguments: Vec<Term>,
    scope: Scope,
}

impl Disjunct {
    /// That no instance of this disjunct is a true atom other than that of `chosen`.
    fn yields_to(&self, chosen: &Self) -> Formula {
        let (vars, renaming) = refreshed(&self.scope.vars);
        let arguments: Vec<Term> = self.arguments.iter().map(|term| term.substitute(&renaming)).collect();
        let same = Formula::and([
            Formula::boolean(self.pred == chosen.pred),
            Formula::all_equal(&arguments, &chosen.arguments),
        ]);
        let condition = Formula::and(self.scope.conjuncts.clone()).substitute(&renaming).there();
        Formula::forall(vars, Formula::and([condition, self.pred.holds(arguments)]).implies(same))
    }

    /// `not not c and (c -> h)` for some instance.
    fn holds(&self) -> Formula {
        let condition = Formula::and(self.scope.conjuncts.clone());
        let atom = |world| self.pred.holds_in(world, self.arguments.clone());
        let parts = [condition.there(), atom(World::There), condition.implies(atom(World::Here))];
        Formula::exists(self.scope.vars.clone(), Formula::and(parts))
    }
}

impl Translator<'_> {
    /// `rule` holds the global variables and the body.
    pub(super) fn head(&self, head: &Head, mut rule: Scope, meaning: &mut Meaning) -> Result<()> {
        match head {
            Head::Falsity => meaning.requirements.push(rule.forall(Formula::FALSE).there()),
            Head::Literal(Literal { sign: Sign::Positive, atomic: Atomic::Atom(atom), .. }) => {
                let arguments = self.values(&atom.arguments, &mut rule)?;
                meaning.clauses.push(Clause::new(self.pred(atom)?, arguments, rule, Kind::Normal, Formula::TRUE));
            }
            Head::Literal(literal) => {
                let holds = self.test(literal, &mut rule)?;
                meaning.requirements.push(rule.forall(holds).there());
            }
            Head::Disjunction(elements) => self.disjunction(elements, rule, meaning)?,
            Head::Choice { elements, guards } => {
                let members = if guards.is_empty() { Vec::new() } else { self.counted_literals(elements)? };
                let bounds = self.aggregate(AggregateFunction::Count, &members, guards, &mut rule)?;
                for conditional in elements {
                    let element = HeadElement { tuple: Vec::new(), conditional: conditional.clone() };
                    self.choose(AggregateFunction::Count, &element, &rule, meaning)?;
                }
                meaning.requirements.push(rule.forall(bounds).there());
            }
            // clingo reads this as a plain choice, even where a tuple is undefined.
            Head::Aggregate { guards, .. } if guards.is_empty() => return Err("a head aggregate without a bound"),
            Head::Aggregate { function, elements, guards } => {
                let mut members = Vec::new();
                let mut instances = rule.clone();
                for guard in guards {
                    self.value(&guard.term, &mut instances)?;
                }
                for element in elements {
                    members.extend(self.choose(*function, element, &instances, meaning)?);
                }
                let bounds = self.aggregate(*function, &members, guards, &mut rule)?;
                meaning.requirements.push(rule.forall(bounds).there());
            }
        }
        meaning.requirements.retain(|requirement| *requirement != Formula::TRUE);
        Ok(())
    }

    /// A literal in a head that derives nothing.
    fn test(&self, literal: &Literal, scope: &mut Scope) -> Result<Formula> {
        match &literal.atomic {
            Atomic::Atom(atom) => {
                Ok(signed(literal.sign, self.pred(atom)?.holds(self.values(&atom.arguments, scope)?)))
            }
            Atomic::Comparison(first, links) => {
                let mut own = Scope::default();
                self.value(first, &mut own)?;
                links.iter().try_for_each(|(_, term)| self.value(term, &mut own).map(drop))?;
                if links.len() > 1 && !own.conjuncts.is_empty() {
                    return Err("arithmetic in a chain of comparisons in a head");
                }
                self.literal(literal, scope)
            }
            Atomic::Boolean(_) | Atomic::Pool(_) => self.literal(literal, scope),
        }
    }

    /// Adds the clauses of one element of a choice, and returns the tuples that it contributes.
    fn choose(
        &self,
        function: AggregateFunction,
        element: &HeadElement,
        rule: &Scope,
        meaning: &mut Meaning,
    ) -> Result<Vec<Member>> {
        let Conditional { literal, condition } = &element.conditional;
        let conditionals = unpool::pairs(unpool::literal(literal)?, unpool::literals(condition)?)?;
        let mut members = Vec::new();
        for (tuple, (literal, condition)) in unpool::pairs(unpool::terms(&element.tuple)?, conditionals)? {
            let Atomic::Atom(atom) = &literal.atomic else { return Err("a comparison that is chosen") };
            let (inner, mut scope) =
                self.binding([tuple.variables(), literal.variables(), condition.variables()].into_iter().flatten());
            inner.conjunction(&condition, &mut scope)?;
            let tuple = inner.values(&tuple, &mut scope)?;
            // clingo drops the choice along with a tuple that the function ignores.
            match (function, tuple.first()) {
                (AggregateFunction::Count, _) | (AggregateFunction::Min | AggregateFunction::Max, Some(_)) => {}
                (_, Some(weight)) => scope.conjuncts.push(Formula::is(Class::Integer, weight.clone())),
                (_, None) => return Err("an empty tuple in a head aggregate"),
            }
            let (pred, arguments) = (inner.pred(atom)?, inner.values(&atom.arguments, &mut scope)?);
            if literal.sign == Sign::Positive {
                let mut whole = rule.clone();
                whole.extend(scope.clone());
                meaning.clauses.push(Clause::new(pred.clone(), arguments.clone(), whole, Kind::Choice, Formula::TRUE));
            }
            scope.conjuncts.push(signed(literal.sign, pred.holds(arguments)));
            members.push(scope.member(tuple));
        }
        Ok(members)
    }

    fn disjunction(&self, elements: &[Conditional], mut rule: Scope, meaning: &mut Meaning) -> Result<()> {
        if elements.len() > MOST_DISJUNCTS {
            return Err("a disjunction of over 60 literals");
        }
        let mut disjuncts = Vec::new();
        for Conditional { literal, condition } in elements {
            let (inner, mut scope) = self.binding(condition.variables());
            let locals = scope.vars.len();
            inner.conjunction(condition, &mut scope)?;
            let mut values = Scope::default();
            match (&literal.atomic, literal.sign) {
                (Atomic::Atom(atom), Sign::Positive) => {
                    let arguments = inner.values(&atom.arguments, &mut values)?;
                    meaning.head_conditions.extend(Formula::and(scope.conjuncts.clone()).preds());
                    disjuncts.push(Disjunct { pred: inner.pred(atom)?, arguments, scope: scope.clone() });
                }
                _ if condition.is_empty() => {
                    let holds = self.test(literal, &mut values)?;
                    rule.conjuncts.push(!holds);
                }
                _ => return Err("a disjunct with a condition that is not an atom"),
            }
            if !values.vars.is_empty() || (scope.vars.len() > locals && has_interval(condition)) {
                return Err("an interval in a disjunction");
            }
            // An undefined disjunct counts as true, which drops the instance.
            if !condition.is_empty() && !values.conjuncts.is_empty() {
                return Err("arithmetic in a disjunct with a condition");
            }
            rule.extend(values);
        }
        for chosen in &disjuncts {
            let shift = Formula::and(disjuncts.iter().map(|other| other.yields_to(chosen))).simplified();
            let mut whole = rule.clone();
            whole.extend(chosen.scope.clone());
            meaning.clauses.push(Clause::new(
                chosen.pred.clone(),
                chosen.arguments.clone(),
                whole,
                Kind::Disjunct,
                shift,
            ));
        }
        meaning.requirements.push(rule.forall(Formula::or(disjuncts.iter().map(Disjunct::holds))));
        Ok(())
    }
}

fn has_interval(literals: &[Literal]) -> bool {
    let mut found = false;
    literals.subterms(&mut |term| found |= matches!(term, crate::syntax::program::Term::Interval(..)));
    found
}
