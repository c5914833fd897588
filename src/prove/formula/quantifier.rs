//! Removing quantified variables, and narrowing them to the integers.

use super::simplify::Known;
use super::{Atomic, Bound, Class, Formula, Mode, Polynomial, Sort, Substitution, Term, Var};

/// A variable with at most this many values is replaced by each of them.
const FEW_VALUES: i64 = 3;
const MOST_COPIED_LITERALS: usize = 40;

/// A simplified `exists vars body`, from a simplified body in which `vars` are fresh.
pub(super) fn exists(mut vars: Vec<Var>, body: Formula, known: &Known<'_>) -> Formula {
    vars.retain(|var| body.contains(*var));
    if vars.is_empty() {
        return body;
    }
    if let Formula::Junction(Mode::Any, parts) = body {
        return Formula::or(parts.into_iter().map(|part| {
            let (vars, renaming) = super::refreshed(&vars);
            exists(vars, part.substitute(&renaming), known)
        }));
    }
    let (inner, conjuncts) = body.open();
    vars.extend(inner);
    let body = Formula::and(conjuncts);
    let (substitution, body) = solve_all(&mut vars, body);
    if !substitution.is_empty() {
        return exists(vars, known.simplify(&body), known);
    }
    if let Some(cases) = by_cases(&vars, &body) {
        return known.simplify(&cases);
    }
    let (inside, mut outside): (Vec<_>, Vec<_>) =
        body.into_parts(Mode::All).into_iter().partition(|part| vars.iter().any(|var| part.contains(*var)));
    vars.retain(|var| inside.iter().any(|part| part.contains(*var)));
    outside.push(Formula::exists(vars, Formula::and(inside)));
    Formula::and(outside)
}

/// Removes from `vars` those that the conjuncts of `body` determine, and narrows those that they
/// make integers. The same replacements are made in `carried`.
pub fn eliminate(vars: &mut Vec<Var>, mut body: Formula, carried: &mut [Term]) -> Formula {
    loop {
        let (steps, solved) = solve_all(vars, body);
        if steps.is_empty() {
            return solved;
        }
        for term in carried.iter_mut() {
            *term = steps.iter().fold(term.clone(), |term, step| term.substitute(step)).simplified();
        }
        body = solved.simplified();
    }
}

/// One round of replacements. The conjuncts that justify them stay, for the simplifier to settle.
fn solve_all(vars: &mut Vec<Var>, body: Formula) -> (Vec<Substitution>, Formula) {
    let mut narrowing = Substitution::default();
    for part in body.parts(Mode::All) {
        if let Formula::Literal(true, Atomic::Is(Class::Integer, Term::Var(var))) = part
            && var.sort == Sort::General
            && let Some(place) = vars.iter_mut().find(|own| *own == var)
        {
            *place = Var::fresh(Sort::Integer);
            narrowing.insert(*var, Term::Var(*place));
        }
    }
    let mut steps = Vec::new();
    let mut body = body;
    if !narrowing.is_empty() {
        body = body.substitute(&narrowing);
        return (vec![narrowing], body);
    }
    // Later variables were made for intermediate values, so they go first.
    while let Some((index, value)) = (0..vars.len()).rev().find_map(|index| {
        body.parts(Mode::All).iter().find_map(|part| solve(part, vars[index])).map(|value| (index, value))
    }) {
        let step = Substitution::from_iter([(vars.remove(index), value)]);
        body = Formula::and(body.parts(Mode::All).iter().map(|part| match part.substitute(&step) {
            equation @ Formula::Literal(true, Atomic::Equal(..)) => equation.simplified(),
            other => other,
        }));
        steps.push(step);
    }
    (steps, body)
}

/// The value that a conjunct gives to `var`. Sums stay in their equations, where they are not copied.
fn solve(conjunct: &Formula, var: Var) -> Option<Term> {
    let Formula::Literal(true, Atomic::Equal(left, right)) = conjunct else { return None };
    let value = match (var.sort, left, right) {
        (_, Term::Var(own), other) | (_, other, Term::Var(own)) if *own == var && var.sort == Sort::General => {
            other.clone()
        }
        (Sort::Integer, ..) if conjunct.contains(var) => Polynomial::difference(left, right)?.isolate(var)?.1,
        _ => return None,
    };
    let mut size = 0;
    value.walk(&mut |_| size += 1);
    // Chains such as `X = f(Y,Y), Y = f(Z,Z)` would double with each step.
    (size <= 200 && !value.contains(var) && !value.has_sum()).then_some(value)
}

/// `exists vars body` as a disjunction over the few values of one variable.
fn by_cases(vars: &[Var], body: &Formula) -> Option<Formula> {
    let width = |low: &Term, high: &Term| match Polynomial::difference(high, low)?.term() {
        Term::Number(width) if width < FEW_VALUES => Some(width),
        _ => None,
    };
    if body.size() > MOST_COPIED_LITERALS || vars.len() > 7 {
        return None;
    }
    vars.iter().rev().filter(|var| var.sort == Sort::Integer).find_map(|var| {
        let (lower, upper) = Bound::all(body.parts(Mode::All), *var);
        let mut ranges = lower.iter().flat_map(|low| upper.iter().map(move |high| (low, high)));
        let (low, width) = ranges.find_map(|(low, high)| Some((low, width(low, high).filter(|_| !low.has_sum())?)))?;
        let rest: Vec<Var> = vars.iter().copied().filter(|other| other != var).collect();
        let case = |offset| Formula::exists(rest.clone(), body.with(*var, low.clone().plus(Term::Number(offset))));
        Some(Formula::or((0..=width).map(case)))
    })
}
