//! Instances of universal formulas that provers do not find by themselves.
//!
//! A variable in an atom is matched modulo linear arithmetic. A variable in a product takes the
//! factors of the ground products at hand, their opposites and their neighbours. Existential
//! variables outside universal ones become constants first. The universal formulas are then
//! dropped, so a model of the result says nothing about the goal.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::products::{self, Product};
use super::{Sequent, triggers};
use crate::engine::budget::Budget;
use crate::prove::formula::{Formula, Mode, Substitution, Term, Var, refreshed};

const ROUNDS: usize = 4;
const MOST_INSTANCES: usize = 216;
const MOST_LITERALS: usize = 6_000;

fn map_all(sequent: &mut Sequent, map: &mut dyn FnMut(&Formula) -> Formula) {
    sequent.denial.iter_mut().chain(&mut sequent.premises).for_each(|formula| *formula = map(formula));
}

/// Whether the sequent has products or offsets to work on.
pub fn extend(sequent: &mut Sequent, budget: &Budget) -> bool {
    if sequent.formulas().all(|formula| products::of(formula).is_empty() && !triggers::has_offsets(formula)) {
        return false;
    }
    map_all(sequent, &mut with_constants);
    let (mut seen, mut known_factors) = (FxHashSet::default(), BTreeSet::new());
    for round in 0..ROUNDS {
        // Instances bring new products of old factors. Only new factors are worth a second round.
        let mut ground = ground_products(sequent);
        if round > 1 || std::mem::replace(&mut known_factors, factors(&ground)) == known_factors {
            ground.clear();
        }
        let (mut atoms, mut distinct) = (Vec::new(), FxHashSet::default());
        sequent.denial.iter().chain(&sequent.premises).for_each(|formula| triggers::exposed(formula, &mut atoms));
        atoms.retain(|atom| distinct.insert(atom.clone()));
        let mut room = MOST_LITERALS.saturating_sub(sequent.formulas().map(Formula::size).sum());
        map_all(sequent, &mut |formula| {
            map_universals(formula, &mut |vars, body| {
                let mut parts = vec![Formula::forall(vars.to_vec(), body.clone())];
                if room < body.size() || budget.is_spent() {
                    return Formula::and(parts);
                }
                for values in
                    substitutions(vars, body, &ground).into_iter().chain(triggers::matches(vars, body, &atoms))
                {
                    let key: Vec<(Var, Term)> = vars.iter().map(|var| (*var, values[var].clone())).collect();
                    if body.size() <= room && seen.insert(key) {
                        room -= body.size();
                        parts.push(with_constants(&body.substitute(&values).simplified()));
                    }
                }
                Formula::and(parts)
            })
        });
    }
    map_all(sequent, &mut |formula| map_universals(formula, &mut |_, _| Formula::TRUE));
    let facts = products::facts(&ground_products(sequent));
    sequent.premises.extend(facts);
    products::hide(sequent);
    true
}

fn with_constants(formula: &Formula) -> Formula {
    match formula {
        Formula::Junction(mode, parts) => Formula::junction(*mode, parts.iter().map(with_constants)),
        Formula::Quantified(Mode::Any, vars, body) => with_constants(&body.substitute(&refreshed(vars).1)),
        _ => formula.clone(),
    }
}

fn map_universals(formula: &Formula, map: &mut dyn FnMut(&[Var], &Formula) -> Formula) -> Formula {
    match formula {
        Formula::Junction(mode, parts) => Formula::junction(*mode, parts.iter().map(|part| map_universals(part, map))),
        Formula::Quantified(Mode::All, vars, body) => map(vars, body),
        _ => formula.clone(),
    }
}

/// Those of the denial come first.
fn ground_products(sequent: &Sequent) -> Vec<Product> {
    let mut found = Vec::new();
    for formula in sequent.denial.iter().chain(&sequent.premises) {
        let constants = formula.free_vars();
        for product in products::of(formula) {
            if product.iter().all(|factor| factor.free_vars().is_subset(&constants)) && !found.contains(&product) {
                found.push(product);
            }
        }
    }
    found
}

fn factors(products: &[Product]) -> BTreeSet<Term> {
    products.iter().flatten().cloned().collect()
}

/// Candidates for a variable, each list longer than the one before.
fn candidates(var: Var, body: &Formula, ground: &[Product]) -> [Vec<Term>; 3] {
    let own: Vec<Product> =
        products::of(body).into_iter().filter(|product| product.contains(&Term::Var(var))).collect();
    let is_square = |product: &Product| product[0] == product[1];
    let alike = ground.iter().filter(|product| own.iter().any(|own| is_square(own) == is_square(product)));
    let mut base: BTreeSet<Term> = alike.flatten().cloned().collect();
    if base.is_empty() {
        base = factors(ground);
    }
    let mut signed = base.clone();
    signed.extend(base.iter().filter(|_| own.iter().any(is_square)).map(|term| term.clone().opposite()));
    let neighbours = base.iter().flat_map(|term| [-1, 1].map(|step| term.clone().plus(Term::Number(step))));
    let near = signed.iter().cloned().chain(neighbours).chain([0, 1].map(Term::Number)).collect();
    [base.into_iter().collect(), signed.into_iter().collect(), near]
}

fn substitutions(vars: &[Var], body: &Formula, ground: &[Product]) -> Vec<Substitution> {
    let multiplied = factors(&products::of(body));
    if ground.is_empty() || !vars.iter().all(|var| multiplied.contains(&Term::Var(*var))) {
        return Vec::new();
    }
    let lists: Vec<[Vec<Term>; 3]> = vars.iter().map(|var| candidates(*var, body, ground)).collect();
    let count = |tier: usize| lists.iter().fold(1_usize, |count, list| count.saturating_mul(list[tier].len()));
    let limits = [MOST_INSTANCES, MOST_INSTANCES, MOST_INSTANCES / 12];
    let Some(tier) = (0..3).rev().find(|tier| count(*tier) <= limits[*tier]) else { return Vec::new() };
    vars.iter().zip(&lists).fold(vec![Substitution::default()], |partial, (var, list)| {
        let with =
            |before: &Substitution, term: &Term| before.clone().into_iter().chain([(*var, term.clone())]).collect();
        partial.iter().flat_map(|before| list[tier].iter().map(move |term| with(before, term))).collect()
    })
}
