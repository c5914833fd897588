//! **Equal sets.** A sum is an unknown function of the weighted set that it runs over.
//!
//! Each sum becomes a function of its free variables. The axioms say that two sums are equal if a
//! reordering of keys carries one weighted set onto the other, and what small sets add up to. All
//! are true of finite sets, and of infinite ones if those are given the value 2.

use super::Sequent;
use crate::prove::formula::{Class, Formula, Function, Sort, Substitution, Sum, Term, Var, fresh_id, refreshed, terms};

const MOST_COMPARED_SUMS: usize = 8;
const MOST_PERMUTED_KEYS: usize = 3;

struct Lifted {
    function: Function,
    parameters: Vec<Var>,
    sum: Sum,
    key: Formula,
}

pub fn lift(sequent: &mut Sequent) {
    let mut lifted = Vec::new();
    for formula in sequent.premises.iter_mut().chain(&mut sequent.denial) {
        *formula = replace(formula, &mut lifted);
    }
    let mut axioms: Vec<Formula> = lifted.iter().map(Lifted::small_sets).collect();
    // Those of the denial came last.
    let compared = &lifted[lifted.len().saturating_sub(MOST_COMPARED_SUMS)..];
    for (index, one) in compared.iter().enumerate() {
        for other in compared[..index].iter().filter(|other| other.sum.keys.len() == one.sum.keys.len()) {
            axioms.extend(orders(one.sum.keys.len()).iter().map(|order| one.extensionality(other, order)));
        }
    }
    sequent.premises.extend(axioms.iter().map(Formula::simplified).filter(|axiom| *axiom != Formula::TRUE));
}

fn replace(formula: &Formula, lifted: &mut Vec<Lifted>) -> Formula {
    formula.map_atomics(&mut |atomic| {
        Formula::Literal(true, atomic.map_terms(|term| term.map_sums(&mut |sum| name(sum, lifted))))
    })
}

fn name(sum: &Sum, lifted: &mut Vec<Lifted>) -> Term {
    let weight = sum.weight.map_sums(&mut |inner| name(inner, lifted));
    let sum = Sum { keys: sum.keys.clone(), weight, member: replace(&sum.member, lifted) };
    let term = Term::Sum(Box::new(sum.clone()));
    let parameters: Vec<Var> = term.free_vars().into_iter().collect();
    let key = Formula::forall(parameters.clone(), Formula::equal(term, Term::Number(0))).canonical();
    let arguments = terms(&parameters);
    if let Some(known) = lifted.iter().find(|known| known.key == key) {
        return Term::Apply(known.function, arguments);
    }
    let function = Function::Unknown(fresh_id(), Sort::General);
    lifted.push(Lifted { function, parameters, sum, key });
    Term::Apply(function, arguments)
}

fn orders(length: usize) -> Vec<Vec<usize>> {
    if length > MOST_PERMUTED_KEYS {
        return vec![(0..length).collect()];
    }
    (0..length).fold(vec![Vec::new()], |orders, next| {
        let insert = |order: &Vec<usize>, at: usize| [&order[..at], &[next], &order[at..]].concat();
        orders.iter().flat_map(|order| (0..=next).rev().map(move |at| insert(order, at))).collect()
    })
}

impl Lifted {
    /// Fresh parameters, the value at them, and the substitution that leads there.
    fn instance(&self) -> (Vec<Var>, Term, Substitution) {
        let (parameters, renaming) = refreshed(&self.parameters);
        (parameters.clone(), Term::Apply(self.function, terms(&parameters)), renaming)
    }

    /// Membership and weight of a tuple of general terms.
    fn at(&self, renaming: &Substitution, tuple: &[Term]) -> (Formula, Term) {
        let (mut substitution, mut conjuncts) = (renaming.clone(), Vec::new());
        for (key, term) in self.sum.keys.iter().zip(tuple) {
            let integer = key.sort == Sort::Integer;
            conjuncts.extend(integer.then(|| Formula::is(Class::Integer, term.clone())));
            substitution.insert(*key, if integer { term.clone().into_integer() } else { term.clone() });
        }
        conjuncts.push(self.sum.member.substitute(&substitution));
        (Formula::and(conjuncts), self.sum.weight.substitute(&substitution))
    }

    fn tuple(&self) -> Vec<Var> {
        self.sum.keys.iter().map(|_| Var::fresh(Sort::General)).collect()
    }

    fn small_sets(&self) -> Formula {
        let (parameters, value, renaming) = self.instance();
        let (first, second) = (self.tuple(), self.tuple());
        let ((member, weight), (another, _)) =
            (self.at(&renaming, &terms(&first)), self.at(&renaming, &terms(&second)));
        let some = Formula::exists(first.clone(), member.clone());
        let apart = !Formula::all_equal(&terms(&first), &terms(&second));
        let several = Formula::exists([first.clone(), second].concat(), Formula::and([member.clone(), another, apart]));
        let at_least = |bound| Formula::at_most(Term::Number(bound), value.clone());
        let facts = if weight == Term::Number(1) {
            vec![at_least(0), at_least(1).iff(some), at_least(2).iff(several)]
        } else {
            let alone = Formula::forall(first, member.implies(Formula::equal(value.clone(), weight)));
            vec![Formula::or([some, Formula::equal(value.clone(), Term::Number(0))]), Formula::or([several, alone])]
        };
        Formula::forall(parameters, Formula::and(facts))
    }

    fn extensionality(&self, other: &Self, order: &[usize]) -> Formula {
        let ((own, value, renaming), (theirs, other_value, other_renaming)) = (self.instance(), other.instance());
        let tuple = self.tuple();
        let reordered: Vec<Term> = order.iter().map(|&index| Term::Var(tuple[index])).collect();
        let (member, weight) = self.at(&renaming, &terms(&tuple));
        let (other_member, other_weight) = other.at(&other_renaming, &reordered);
        let same_weight = member.clone().implies(Formula::equal(weight, other_weight));
        let same_set = Formula::forall(tuple, Formula::and([member.iff(other_member), same_weight]));
        Formula::forall([own, theirs].concat(), same_set.implies(Formula::equal(value, other_value)))
    }
}
