//! Aggregates: first-order where that is exact and small, and otherwise a sum over a set of tuples.

use std::collections::BTreeMap;

use super::body::{compare, in_both_worlds, signed};
use super::{Member, Result, Scope, Translator, unpool};
use crate::prove::formula::{Class, Formula, Functor, Sort, Sum, Term, Var, World, refreshed, terms};
use crate::syntax::program::{AggregateFunction, Atomic, Conditional, Element, Guard, Relation, Sign};
use crate::syntax::visit::Visit;

const HIGHEST_UNFOLDED_COUNT: i64 = 4;
const MOST_SEPARATED_MEMBERS: usize = 8;
const MOST_UNFOLDED_CASES: usize = 60;

impl Member {
    fn copy(&self) -> Self {
        let (vars, renaming) = refreshed(&self.vars);
        let tuple = self.tuple.iter().map(|term| term.substitute(&renaming)).collect();
        Self { vars, tuple, condition: self.condition.substitute(&renaming) }
    }

    fn some(&self, property: impl FnOnce(&[Term]) -> Formula) -> Formula {
        let copy = self.copy();
        Formula::exists(copy.vars, Formula::and([property(&copy.tuple), copy.condition]))
    }
}

/// Groups of members such that no tuple can come from two groups.
fn disjoint_groups<'a>(members: impl Iterator<Item = &'a Member>) -> Vec<Vec<Member>> {
    let mut by_length: BTreeMap<usize, Vec<Member>> = BTreeMap::new();
    members.for_each(|member| by_length.entry(member.tuple.len()).or_default().push(member.copy()));
    let mut all = Vec::new();
    for members in by_length.into_values() {
        let together = members.len() > MOST_SEPARATED_MEMBERS;
        let mut groups: Vec<Vec<Member>> = Vec::new();
        for member in members {
            let meets = |other: &Member| {
                together || Formula::all_equal(&member.tuple, &other.tuple).simplified() != Formula::FALSE
            };
            let (met, apart): (Vec<_>, Vec<_>) = groups.into_iter().partition(|group| group.iter().any(meets));
            groups = apart;
            groups.push(met.into_iter().flatten().chain([member]).collect());
        }
        all.extend(groups);
    }
    all
}

/// Replaces a function term that all tuples have, from `start` on, by its arguments. Different tuples stay different.
fn flatten(members: &mut [Member], start: usize) {
    let mut position = start;
    while let Some(first) = members[0].tuple.get(position).cloned() {
        let alike = |member: &Member| matches!((&first, &member.tuple[position]), (Term::Construct(f, _), Term::Construct(g, _)) if f == g);
        if members.iter().all(alike) {
            for member in members.iter_mut() {
                let arguments = member.tuple[position].arguments().to_vec();
                member.tuple.splice(position..=position, arguments);
            }
        } else {
            position += 1;
        }
    }
}

/// The value of `#count`, `#sum` or `#sum+`.
pub fn total(function: AggregateFunction, members: &[Member]) -> Term {
    let weighted = function != AggregateFunction::Count;
    let groups = disjoint_groups(members.iter().filter(|member| !weighted || !member.tuple.is_empty()));
    let sums = groups.into_iter().map(|mut members| {
        flatten(&mut members, usize::from(weighted));
        let keys: Vec<Var> = (0..members[0].tuple.len()).map(|_| Var::fresh(Sort::General)).collect();
        let tuple = terms(&keys);
        let mut conjuncts = vec![Formula::or(members.iter().map(|m| m.some(|own| Formula::all_equal(&tuple, own))))];
        let mut weight = Term::Number(1);
        if weighted {
            weight = tuple[0].clone().into_integer();
            conjuncts.push(Formula::is(Class::Integer, tuple[0].clone()));
        }
        if function == AggregateFunction::SumPlus {
            conjuncts.push(Formula::less(Term::Number(0), weight.clone()));
        }
        Term::Sum(Box::new(Sum { keys, weight, member: Formula::and(conjuncts) }))
    });
    sums.reduce(Term::plus).unwrap_or(Term::Number(0))
}

/// That there are `count` different tuples, if it can be said briefly without a sum.
fn distinct(count: i64, members: &[Member]) -> Option<Formula> {
    if count > HIGHEST_UNFOLDED_COUNT {
        return None;
    }
    let mut picks: Vec<Vec<usize>> = vec![Vec::new()];
    for _ in 0..count {
        let extend = |pick: &Vec<usize>| {
            let (pick, from) = (pick.clone(), pick.last().copied().unwrap_or(0));
            (from..members.len()).map(move |next| [pick.as_slice(), &[next]].concat())
        };
        picks = picks.iter().flat_map(extend).collect();
        if picks.len() > MOST_UNFOLDED_CASES && count > 1 {
            return None;
        }
    }
    Some(Formula::or(picks.iter().map(|pick| {
        let copies: Vec<Member> = pick.iter().map(|&index| members[index].copy()).collect();
        let mut scope = Scope::default();
        for (index, copy) in copies.iter().enumerate() {
            scope.vars.extend(&copy.vars);
            scope.conjuncts.push(copy.condition.clone());
            scope.conjuncts.extend(copies[..index].iter().map(|other| !Formula::all_equal(&copy.tuple, &other.tuple)));
        }
        scope.exists(Formula::TRUE)
    })))
}

/// That the value has reached `bound`, or passed it if `strictly`, on its way from that of the empty set.
fn reached(function: AggregateFunction, members: &[Member], bound: &Term, strictly: bool) -> Formula {
    let upward = if strictly { Relation::Greater } else { Relation::GreaterEqual };
    let extreme = |relation: Relation, empty: Term| {
        let weighted = members.iter().filter(|member| !member.tuple.is_empty());
        let witnesses = weighted.map(|member| member.some(|tuple| compare(&tuple[0], relation, bound)));
        Formula::or(witnesses.chain([compare(&empty, relation, bound)]))
    };
    match (function, bound) {
        (AggregateFunction::Max, _) => extreme(upward, Term::INFIMUM),
        (AggregateFunction::Min, _) => extreme(upward.converse(), Term::SUPREMUM),
        (AggregateFunction::Count, Term::Number(count)) => distinct(count.saturating_add(i64::from(strictly)), members)
            .unwrap_or_else(|| compare(&total(function, members), upward, bound)),
        _ => compare(&total(function, members), upward, bound),
    }
}

/// Only `#sum` can move back as tuples are added. For the others, a limit holds `Here` if it holds `There`.
fn guarded(function: AggregateFunction, members: &[Member], relation: Relation, bound: &Term) -> Formula {
    let first_order = matches!(function, AggregateFunction::Min | AggregateFunction::Max)
        || (function == AggregateFunction::Count && matches!(bound, Term::Number(..=HIGHEST_UNFOLDED_COUNT)));
    let equality = matches!(relation, Relation::Equal | Relation::NotEqual);
    if function == AggregateFunction::Sum || (equality && !first_order) {
        return in_both_worlds(compare(&total(function, members), relation, bound));
    }
    let reached = |strictly| reached(function, members, bound, strictly);
    match if function == AggregateFunction::Min { relation.converse() } else { relation } {
        Relation::GreaterEqual => reached(false),
        Relation::Greater => reached(true),
        Relation::LessEqual => !reached(true).there(),
        Relation::Less => !reached(false).there(),
        Relation::Equal => Formula::and([reached(false), !reached(true).there()]),
        Relation::NotEqual => in_both_worlds(Formula::or([reached(true), !reached(false)])),
    }
}

impl Translator<'_> {
    pub(super) fn aggregate(
        &self,
        function: AggregateFunction,
        members: &[Member],
        guards: &[Guard],
        scope: &mut Scope,
    ) -> Result<Formula> {
        let counts = matches!(function, AggregateFunction::Sum | AggregateFunction::SumPlus)
            && members.iter().all(|member| member.tuple.first() == Some(&Term::Number(1)));
        let function = if counts { AggregateFunction::Count } else { function };
        let mut parts = Vec::new();
        for guard in guards {
            parts.push(guarded(function, members, guard.relation, &self.value(&guard.term, scope)?.simplified()));
        }
        Ok(Formula::and(parts))
    }

    pub(super) fn elements(&self, elements: &[Element]) -> Result<Vec<Member>> {
        let mut members = Vec::new();
        for element in elements {
            for (tuple, condition) in
                unpool::pairs(unpool::terms(&element.tuple)?, unpool::literals(&element.condition)?)?
            {
                let (inner, mut scope) = self.binding(&tuple.variables() | &condition.variables());
                inner.conjunction(&condition, &mut scope)?;
                let tuple = inner.values(&tuple, &mut scope)?;
                members.push(scope.member(tuple));
            }
        }
        Ok(members)
    }

    /// The members of `{ literal : condition }`, which counts each signed atom once.
    pub(super) fn counted_literals(&self, elements: &[Conditional]) -> Result<Vec<Member>> {
        let mut members = Vec::new();
        for element in elements {
            for (literal, condition) in
                unpool::pairs(unpool::literal(&element.literal)?, unpool::literals(&element.condition)?)?
            {
                let Atomic::Atom(atom) = &literal.atomic else { return Err("a comparison that `{ }` counts") };
                let (inner, mut scope) = self.binding(&literal.variables() | &condition.variables());
                inner.conjunction(&condition, &mut scope)?;
                let mut anonymous = Vec::new();
                let arguments = inner.patterns(&atom.arguments, &mut scope, &mut anonymous)?;
                if literal.sign != Sign::Positive && !anonymous.is_empty() {
                    return Err("`_` in a negated atom that `{ }` counts");
                }
                scope.vars.extend(anonymous);
                scope.conjuncts.push(signed(literal.sign, inner.pred(atom)?.holds_in(World::Here, arguments.clone())));
                let tag = Functor::String(format!("{:?} {}", literal.sign, atom.predicate()).into());
                members.push(scope.member([vec![Term::Construct(tag, Vec::new())], arguments].concat()));
            }
        }
        Ok(members)
    }
}
