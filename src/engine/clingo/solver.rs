//! Solving ground programs.

use std::ffi::CStr;

use super::Failure;
use super::control::{Control, Model, Search};
use super::ground::{Atom, Body, Ground, Literal, Rule};

/// The truth value of each atom in an answer set.
#[derive(Clone, Debug)]
pub struct Assignment(Vec<bool>);

impl Assignment {
    pub fn of(model: &Model<'_>, last: Atom) -> Self {
        Self((0..=last).map(|atom| atom > 0 && model.holds(atom as Literal)).collect())
    }

    pub fn holds(&self, atom: Atom) -> bool {
        self.0[atom as usize]
    }

    fn satisfies(&self, literal: Literal) -> bool {
        self.holds(literal.unsigned_abs()) == (literal > 0)
    }
}

pub enum Solution {
    Found(Assignment),
    None,
    /// The limit on conflicts came first.
    Open,
}

/// A solver that holds the rules of a ground program, but not its costs.
pub struct Solver {
    pub control: Control,
    last: Atom,
    conflicts: Option<u32>,
}

impl Solver {
    pub fn new(ground: &Ground, options: &[&CStr]) -> Result<Self, Failure> {
        let mut control = Control::new(options)?;
        control.extend(|backend| {
            ground.rules.iter().try_for_each(|rule| backend.rule(rule))?;
            backend.seal(ground.last + 1)?;
            ground.edges.iter().try_for_each(|edge| backend.edge(edge))
        })?;
        Ok(Self { control, last: ground.last, conflicts: None })
    }

    /// Adds rules whose heads are new atoms. The first atom after those of the ground program is taken.
    pub fn add(&mut self, rules: &[Rule]) -> Result<(), Failure> {
        self.control.extend(|backend| rules.iter().try_for_each(|rule| backend.rule(rule)))
    }

    /// The first answer set.
    pub fn first(&mut self, assumed: &[Literal], conflicts: Option<u32>) -> Result<Solution, Failure> {
        self.search(assumed, conflicts, false)
    }

    /// The best answer set that is found within the limit, under the costs added to the control.
    pub fn best(&mut self, conflicts: Option<u32>) -> Result<Solution, Failure> {
        self.search(&[], conflicts, true)
    }

    fn search(&mut self, assumed: &[Literal], conflicts: Option<u32>, improve: bool) -> Result<Solution, Failure> {
        if conflicts != self.conflicts {
            self.control
                .configure(c"solve.solve_limit", &conflicts.map_or("umax".into(), |limit| limit.to_string()))?;
            self.conflicts = conflicts;
        }
        let mut found = None;
        let ending = self.control.solve(assumed, |model| {
            found = Some(Assignment::of(model, self.last));
            improve
        })?;
        Ok(match (found, ending) {
            (Some(assignment), _) => Solution::Found(assignment),
            (None, Search::Exhausted) => Solution::None,
            (None, Search::Stopped) => Solution::Open,
        })
    }
}

/// Turns the costs into constraints that leave the optimal answer sets alone.
pub fn keep_optimal(ground: &mut Ground) -> Result<(), Failure> {
    let costs = std::mem::take(&mut ground.costs);
    if costs.values().all(Vec::is_empty) {
        return Ok(());
    }
    let mut solver = Solver::new(ground, &[])?;
    solver
        .control
        .extend(|backend| costs.iter().try_for_each(|(priority, terms)| backend.minimize(*priority, terms)))?;
    let best = match solver.best(None)? {
        Solution::Found(best) => best,
        Solution::None => return Ok(()),
        Solution::Open => return Err(Failure::OutOfTime),
    };
    for terms in costs.values() {
        let terms = || terms.iter().map(|&(literal, weight)| (literal, i64::from(weight)));
        let optimum: i64 = terms().filter(|term| best.satisfies(term.0)).map(|term| term.1).sum();
        ground.rules.push(Rule::constraint(Body::at_least(optimum + 1, terms())?));
    }
    Ok(())
}
