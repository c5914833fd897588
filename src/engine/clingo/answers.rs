//! How a worker answers the questions about one program.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Failure;
use super::control::{Control, Search};
use super::ground::{Atom, Ground, Literal, signed};
use super::protocol::{Admission, Admit, Approach, Atoms, Core, Enumerate, Possible};
use super::solver::{Solution, Solver, keep_optimal};
use crate::syntax::symbol::Symbol;

/// These questions are bounded by time and memory alone.
const UNLIMITED: usize = usize::MAX;

pub fn admit(question: &Admit) -> Result<Admission, Failure> {
    let mut control = Control::new(&[])?;
    control.ground(&question.program)?;
    control.extend(|backend| backend.fresh().and_then(|atom| backend.seal(atom)))?;
    let (mut assumed, mut present) = (Vec::new(), 0);
    for (name, literal) in control.atoms()?.into_iter().filter(|(name, _)| name.is_of(&question.outputs)) {
        let wanted = question.atoms.contains(&name.symbol()?);
        present += usize::from(wanted);
        assumed.push(if wanted { literal } else { -literal });
    }
    if present < question.atoms.len() {
        return Ok(Admission::No);
    }
    let Some(cost) = least_cost(&mut control, &assumed)? else { return Ok(Admission::No) };
    if cost.is_empty() {
        return Ok(Admission::Yes);
    }
    let optimum = least_cost(&mut control, &[])?.unwrap_or_default();
    Ok(if cost == optimum { Admission::Yes } else { Admission::NotOptimal { cost, optimum } })
}

/// The cost of an optimal answer set, which is empty without optimisation.
fn least_cost(control: &mut Control, assumed: &[Literal]) -> Result<Option<Vec<i64>>, Failure> {
    let mut best = None;
    let ending =
        control.solve(assumed, |model| best.insert(model.costs()).as_ref().is_ok_and(|cost| !cost.is_empty()))?;
    let best = best.transpose()?;
    let is_certain = ending == Search::Exhausted || best.as_ref().is_some_and(Vec::is_empty);
    if is_certain { Ok(best) } else { Err(Failure::OutOfTime) }
}

pub fn enumerate(question: &Enumerate) -> Result<(Vec<Atoms>, bool), Failure> {
    let mut ground = Ground::new(&question.program, UNLIMITED)?;
    let outputs = ground.expose(&question.outputs)?;
    keep_optimal(&mut ground)?;
    let mut solver = Solver::new(&ground, &[c"--models=0", c"--project=project"])?;
    solver.control.extend(|backend| backend.project(&outputs.iter().map(|output| output.1).collect::<Vec<_>>()))?;
    let mut found: Vec<Atoms> = Vec::new();
    solver.control.solve(&[], |model| {
        found.push(outputs.iter().filter(|(_, atom)| model.holds(*atom as Literal)).map(|o| o.0.clone()).collect());
        found.len() <= question.limit && !outputs.is_empty()
    })?;
    let is_complete = found.len() <= question.limit;
    found.truncate(question.limit);
    Ok((found, is_complete))
}

pub fn approach(question: &Approach) -> Result<Option<Atoms>, Failure> {
    let mut ground = Ground::new(&question.program, UNLIMITED)?;
    keep_optimal(&mut ground)?;
    for program in &question.companions {
        ground.restrict(Ground::new(program, UNLIMITED)?, &question.measured);
    }
    let wanted = projection(&ground.expose(&question.measured)?, &question.target);
    let mut random = ChaCha8Rng::seed_from_u64(question.seed);
    let mut solver = Solver::new(&ground, &[c"--heuristic=Domain"])?;
    solver.control.extend(|backend| {
        // Atoms of the target are settled first, so that others are added for their sake rather than they dropped.
        let mut level = |literal| random.random_range(1..1000) + if literal > 0 { 1000 } else { 0 };
        wanted.iter().try_for_each(|&literal| backend.prefer(literal, level(literal)))
    })?;
    let Solution::Found(mut answer) = solver.first(&[], None)? else { return Ok(None) };
    let distance = |answer: &super::solver::Assignment| {
        wanted.iter().filter(|&&literal| answer.holds(literal.unsigned_abs()) != (literal > 0)).count()
    };
    if question.effort > 0 && distance(&answer) > 1 {
        solver.control.extend(|backend| backend.minimize(0, &wanted.iter().map(|&l| (-l, 1)).collect::<Vec<_>>()))?;
        if let Solution::Found(closer) = solver.best(Some(question.effort))?
            && distance(&closer) < distance(&answer)
        {
            answer = closer;
        }
    }
    let chosen = ground.named.iter().filter(|(_, atom)| answer.holds(*atom)).map(|(name, _)| name);
    chosen.chain(&ground.facts).map(|name| name.symbol()).collect::<Result<_, _>>().map(Some)
}

pub fn core(question: &Core) -> Result<Option<Atoms>, Failure> {
    let Admit { program, outputs, atoms } = &question.projection;
    let mut ground = Ground::new(program, UNLIMITED)?;
    let outputs = ground.expose(outputs)?;
    let mut core = ground.expose(std::slice::from_ref(&question.switch))?;
    let fixed = projection(&outputs, atoms);
    if fixed.iter().filter(|&&literal| literal > 0).count() < atoms.len() {
        return Ok(None);
    }
    let mut solver = Solver::new(&ground, &[])?;
    let mut rules_out = |switches: &[(Symbol, Atom)]| {
        let assumed: Vec<_> = fixed.iter().copied().chain(switches.iter().map(|on| signed(on.1, true))).collect();
        solver.first(&assumed, None).map(|solution| matches!(solution, Solution::None))
    };
    if rules_out(&[])? {
        return Ok(None);
    }
    if !rules_out(&core)? {
        return Ok(Some(Atoms::new()));
    }
    core.sort();
    for index in (0..core.len()).rev() {
        let switch = core.remove(index);
        if !rules_out(&core)? {
            core.push(switch);
        }
    }
    Ok(Some(core.into_iter().map(|switch| switch.0).collect()))
}

pub fn possible(question: &Possible) -> Result<Atoms, Failure> {
    Ground::new(&question.program, UNLIMITED)?.possible(&question.predicates).map(|name| name.symbol()).collect()
}

/// The literals that make exactly `atoms` true among `outputs`.
fn projection(outputs: &[(Symbol, Atom)], atoms: &Atoms) -> Vec<Literal> {
    outputs.iter().map(|(symbol, atom)| signed(*atom, atoms.contains(symbol))).collect()
}
