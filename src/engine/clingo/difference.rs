//! Finding a projected answer set that one ground program has and another lacks, without enumerating.
//!
//! One side looks for an answer set on which every tester fails. The other side is then asked for it directly. If
//! it has it after all, its private guesses give a better tester, and that projection is ruled out.

use std::time::{Duration, Instant};

use super::Failure;
use super::control::Interned;
use super::ground::{Atom, Body, Ground, Literal, Rule, signed, union};
use super::guesses::Learner;
use super::protocol::{Compare, Comparison};
use super::solver::{Assignment, Solution, Solver, keep_optimal};
use super::tester::{Guest, Host};

/// The two directions take turns, with a limit on conflicts that doubles between these.
const FIRST_TURN: u32 = 300;
const LONGEST_TURN: u32 = 20_000;

/// Past this many rules for testers, projections are only ruled out one by one.
const GROWTH_LIMIT: usize = 300_000;

pub fn compare(request: &Compare) -> Result<Comparison, Failure> {
    let deadline = Instant::now() + Duration::from_millis(request.milliseconds);
    let [left, right] = &request.programs;
    let (left, right) = (Ground::new(left, request.rule_limit)?, Ground::new(right, request.rule_limit)?);
    let probes = union(&left, &right, request.probe.as_slice());
    let public = [&request.outputs[..], request.free.as_slice()].concat();
    let names = union(&left, &right, &public);

    let finding = match evident(&left, &right, &names, request) {
        Some(finding) => finding,
        None => {
            let mut sides = [left, right];
            let atoms = sides.each_mut().map(|side| side.atoms_of(&names));
            let free = (0..names.len()).filter(|&at| names[at].is_of(&request.free)).collect();
            let pair = Pair { atoms, free, directions: request.directions, deadline };
            if request.free.is_none() {
                pair.search_optimal(sides, true)?
            } else {
                let mut hosts = sides.clone();
                for program in &request.domain {
                    let domain = Ground::new(program, request.rule_limit)?;
                    hosts.iter_mut().for_each(|host| host.restrict(domain.clone(), request.free.as_slice()));
                }
                pair.search(&hosts, &sides, false)?
            }
        }
    };
    Ok(match finding {
        Finding::Only(side, values) => {
            let atoms = names.iter().zip(values).filter(|(_, value)| *value).map(|(name, _)| name.symbol());
            Comparison::Different { in_left: side == 0, atoms: atoms.collect::<Result<_, _>>()? }
        }
        Finding::Same { satisfiable } => {
            Comparison::Same { satisfiable, probes: probes.iter().map(|name| name.symbol()).collect::<Result<_, _>>()? }
        }
    })
}

enum Finding {
    /// A side, and the values of the public atoms in an answer set that it alone has.
    Only(usize, Vec<bool>),
    Same {
        satisfiable: bool,
    },
}

/// The answer where the grounder has left nothing to solve.
fn evident(left: &Ground, right: &Ground, names: &[Interned], request: &Compare) -> Option<Finding> {
    let behavior = |ground: &Ground| {
        if ground.is_refuted() {
            return Some(None);
        }
        let facts: rustc_hash::FxHashSet<_> = ground.is_solved().then(|| ground.facts.iter().collect())?;
        Some(Some(names.iter().map(|name| facts.contains(name)).collect::<Vec<_>>()))
    };
    let sides = [behavior(left)?, behavior(right)?];
    let only = (0..2).find(|&side| request.directions[side] && sides[side].is_some() && sides[0] != sides[1]);
    Some(match only {
        Some(_) if !request.domain.is_empty() => return None,
        Some(side) => Finding::Only(side, sides[side].clone()?),
        None => Finding::Same { satisfiable: sides.iter().any(Option::is_some) },
    })
}

/// What two ground programs are compared on.
struct Pair {
    /// The public atoms of each side, in one order.
    atoms: [Vec<Atom>; 2],
    /// Where the free input atoms are among them.
    free: Vec<usize>,
    directions: [bool; 2],
    deadline: Instant,
}

impl Pair {
    /// Compares the optimal answer sets on one input.
    fn search_optimal(&self, mut sides: [Ground; 2], ask_satisfiable: bool) -> Result<Finding, Failure> {
        sides.iter_mut().try_for_each(keep_optimal)?;
        self.search(&sides, &sides, ask_satisfiable)
    }

    /// `hosts` are the `sides`, restricted to the domain.
    ///
    /// What is optimal depends on the input. So with costs, both directions look for an answer set that has no twin
    /// of equal cost, and each input that turns up is compared on its own. Where there are twins both ways, the
    /// optima agree.
    fn search(&self, hosts: &[Ground; 2], sides: &[Ground; 2], ask_satisfiable: bool) -> Result<Finding, Failure> {
        let has_costs = sides.iter().any(|side| !side.costs.is_empty());
        let mut open: Vec<(usize, Option<Hunt<'_>>)> =
            (0..2).filter(|&side| has_costs || self.directions[side]).map(|side| (side, None)).collect();
        let (mut conflicts, mut satisfiable) = (FIRST_TURN, None);
        while !open.is_empty() {
            let mut unfinished = Vec::new();
            for (side, hunt) in open {
                if Instant::now() > self.deadline {
                    return Err(Failure::OutOfTime);
                }
                let (ours, theirs) = (&self.atoms[side], &self.atoms[1 - side]);
                let mut hunt = hunt.map_or_else(|| Hunt::new(&hosts[side], ours, &sides[1 - side], theirs), Ok)?;
                match hunt.candidate(conflicts)? {
                    Solution::None => {
                        if ask_satisfiable && satisfiable.is_none() {
                            satisfiable = Some(hunt.is_satisfiable()?);
                        }
                        continue;
                    }
                    Solution::Open => conflicts = LONGEST_TURN.min(conflicts * 2),
                    Solution::Found(answer) if has_costs => {
                        if let found @ Finding::Only(..) =
                            self.search_optimal(self.fix_input(sides, ours, &answer), false)?
                        {
                            return Ok(found);
                        }
                        if !hunt.guest.guesses.is_empty() {
                            hunt.is_matched(&answer)?;
                        }
                        hunt.rule_out(self.free.iter().map(|&at| ours[at]), &answer);
                    }
                    Solution::Found(answer) if hunt.is_matched(&answer)? => {
                        hunt.rule_out(ours.iter().copied(), &answer)
                    }
                    Solution::Found(answer) => {
                        return Ok(Finding::Only(side, ours.iter().map(|&atom| answer.holds(atom)).collect()));
                    }
                }
                unfinished.push((side, Some(hunt)));
            }
            open = unfinished;
        }
        Ok(Finding::Same { satisfiable: satisfiable.unwrap_or(true) })
    }

    /// The sides with the input that `answer` gives to the public atoms `ours`.
    fn fix_input(&self, sides: &[Ground; 2], ours: &[Atom], answer: &Assignment) -> [Ground; 2] {
        let mut sides = sides.clone();
        for (side, atoms) in sides.iter_mut().zip(&self.atoms) {
            let forbidden = self.free.iter().map(|&at| signed(atoms[at], !answer.holds(ours[at])));
            side.rules.extend(forbidden.map(|literal| Rule::constraint(Body::all([literal]))));
        }
        sides
    }
}

/// The search in one direction.
struct Hunt<'a> {
    ground: &'a Ground,
    host: Host<'a>,
    guest: Guest<'a>,
    /// The guest's public atoms, each with the host's.
    public: Vec<(Atom, Atom)>,
    learner: Learner,
    /// Switches the testers on.
    testing: Atom,
    /// Whether a tester has turned up that cannot fail.
    settled: bool,
    /// Whether the host was seen to have an answer set.
    satisfiable: bool,
    guesser: Option<Solver>,
    checker: Option<Solver>,
}

impl<'a> Hunt<'a> {
    fn new(ground: &'a Ground, ours: &[Atom], other: &'a Ground, theirs: &[Atom]) -> Result<Self, Failure> {
        let (mut host, guest) = (Host::new(ground), Guest::new(other, theirs));
        let public: Vec<_> = theirs.iter().copied().zip(ours.iter().copied()).collect();
        let learner = Learner::new(ground, &host, &guest, &public);
        let testing = host.fresh();
        host.add(Rule::free(testing));
        let (settled, satisfiable, guesser, checker) = (false, false, None, None);
        let mut hunt = Self { ground, host, guest, public, learner, testing, settled, satisfiable, guesser, checker };
        hunt.add_tester()?;
        Ok(hunt)
    }

    fn add_tester(&mut self) -> Result<(), Failure> {
        match self.host.test(&self.guest, &self.public, &self.learner.values())? {
            Some(failure) => self.forbid([signed(failure, false)]),
            None => self.settled = true,
        }
        Ok(())
    }

    fn forbid(&mut self, literals: impl IntoIterator<Item = Literal>) {
        self.host.add(Rule::constraint(Body::all(literals.into_iter().chain([signed(self.testing, true)]))));
    }

    fn rule_out(&mut self, atoms: impl Iterator<Item = Atom>, answer: &Assignment) {
        self.forbid(atoms.map(|atom| signed(atom, answer.holds(atom))));
    }

    fn guess(&mut self, testing: bool, conflicts: u32) -> Result<Solution, Failure> {
        let guesser = match &mut self.guesser {
            Some(guesser) => guesser,
            none => none.insert(Solver::new(self.ground, &[])?),
        };
        guesser.add(self.host.news())?;
        let solution = guesser.first(&[signed(self.testing, testing)], Some(conflicts))?;
        self.satisfiable |= matches!(solution, Solution::Found(_));
        Ok(solution)
    }

    /// An answer set of the host on which every tester fails.
    fn candidate(&mut self, conflicts: u32) -> Result<Solution, Failure> {
        if self.settled { Ok(Solution::None) } else { self.guess(true, conflicts) }
    }

    /// False only if the host is known to have no answer set.
    fn is_satisfiable(&mut self) -> Result<bool, Failure> {
        Ok(self.satisfiable || !matches!(self.guess(false, FIRST_TURN)?, Solution::None))
    }

    /// Whether the guest has an answer set with the same public atoms. If so, learns from it.
    fn is_matched(&mut self, answer: &Assignment) -> Result<bool, Failure> {
        let checker = match &mut self.checker {
            Some(checker) => checker,
            none => none.insert(Solver::new(self.guest.ground, &[])?),
        };
        let assumed: Vec<_> = self.public.iter().map(|&(theirs, ours)| signed(theirs, answer.holds(ours))).collect();
        let twin = match checker.first(&assumed, None)? {
            Solution::Found(twin) => twin,
            Solution::None => return Ok(false),
            Solution::Open => return Err(Failure::OutOfTime),
        };
        if !self.guest.guesses.is_empty() && self.host.growth() < GROWTH_LIMIT {
            self.learner.record(answer, &twin, &self.guest.guesses);
            self.add_tester()?;
        }
        Ok(true)
    }
}
