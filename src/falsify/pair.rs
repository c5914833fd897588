//! The two sides of a problem, ready to be compared on an input or on a space of inputs.

use std::collections::HashSet;

use super::Error;
use super::columns::Columns;
use super::domain::Domain;
use super::run::goals::Violations;
use super::run::sentences::Constraints;
use super::run::{Data, Instance, Reserved, Runnable, Session, joined};
use super::space::Space;
use super::specification::Guesser;
use super::strong::Contexts;
use super::terms;
use crate::engine::clingo::{Atoms, Compare, Comparison, Failure, Possible};
use crate::problem::{Direction, Equivalence, Input, Problem, Side, Subject, UserGuide};
use crate::syntax::program::Statement;
use crate::syntax::symbol::Predicate;

pub enum Contender {
    Program(Runnable),
    Specification(Guesser),
}

impl Contender {
    pub fn new(subject: &Subject, guide: &UserGuide, reserved: &Reserved, session: &Session) -> Result<Self, Error> {
        Ok(match subject {
            Subject::Program(program) => Self::Program(Runnable::new(program, guide, reserved, session)?),
            Subject::Specification(specification) => {
                let violations = Violations::of(specification.specs.iter().map(|spec| &spec.formula));
                let constraints = Constraints::new(violations, &guide.placeholders, reserved);
                Self::Specification(Guesser { specification: specification.clone(), constraints })
            }
        })
    }

    pub fn program(&self) -> Option<&Runnable> {
        if let Self::Program(program) = self { Some(program) } else { None }
    }

    pub fn guesser(&self) -> Option<&Guesser> {
        if let Self::Specification(guesser) = self { Some(guesser) } else { None }
    }
}

/// A statement as the user wrote it. Its index in [`Pair::statements`] is its number.
pub struct Numbered {
    pub statement: Statement,
    pub side: Side,
    /// Whether the other side lacks it.
    pub differs: bool,
}

pub struct Pair {
    sides: [Contender; 2],
    pub statements: Vec<Numbered>,
    pub domain: Domain,
    pub columns: Columns,
    pub outputs: Vec<Predicate>,
    /// The input predicates that the user knows of.
    pub inputs: Vec<Predicate>,
    pub direction: Direction,
    /// Present under strong equivalence.
    pub contexts: Option<Contexts>,
    pub reserved: Reserved,
}

/// A claim, not yet confirmed, that only one side has an answer set.
#[derive(Clone)]
pub struct Witness {
    pub input: Input,
    pub only_in: Side,
    pub answer_set: Atoms,
}

pub enum Compared {
    Different(Witness),
    Same(Agreement),
}

pub struct Agreement {
    pub satisfiable: bool,
    /// The watched statements whose bodies the grounder could not rule out.
    pub fired: Vec<usize>,
    /// Whether the programs that agreed stand for the sides without approximation, wrap-around aside.
    pub is_exact: bool,
}

impl Pair {
    pub fn new(problem: &Problem, session: &Session) -> Result<Self, Error> {
        let programs = Side::BOTH.map(|side| problem.subject(side).program());
        let present: Vec<_> = programs.into_iter().flatten().collect();
        let (reserved, mut guide) = (Reserved::new(present.iter().copied(), &problem.guide), problem.guide.clone());
        let contexts =
            (problem.equivalence == Equivalence::Strong).then(|| Contexts::new(&present, &mut guide, &reserved));
        let [left, right] = Side::BOTH.map(|side| Contender::new(problem.subject(side), &guide, &reserved, session));
        let (sides, domain) = ([left?, right?], Domain::new(guide, &problem.defined, &reserved, session)?);

        let written = programs.map(|program| program.map_or(&[][..], |program| &program.statements));
        let mut statements = Vec::new();
        for side in Side::BOTH {
            let theirs: HashSet<_> = written[side.other() as usize].iter().collect();
            let number = |it: &Statement| Numbered { statement: it.clone(), side, differs: !theirs.contains(it) };
            statements.extend(written[side as usize].iter().map(number));
        }
        let guide = &domain.guide;
        let assumed = guide.assumption_programs.iter().flat_map(|program| &program.statements);
        let all: Vec<_> = statements.iter().map(|it| &it.statement).chain(assumed).collect();
        let constraints =
            sides.iter().filter_map(Contender::guesser).map(|it| &it.constraints).chain([&domain.constraints]);
        let columns =
            Columns::new(&all, &constraints.map(|it| &it.violations).collect::<Vec<_>>(), guide, &problem.defined);
        let inputs = guide.inputs.iter().filter(|input| !reserved.owns(input)).cloned().collect();
        let outputs = guide.outputs.iter().cloned().collect();
        Ok(Self {
            sides,
            statements,
            columns,
            outputs,
            inputs,
            direction: problem.direction,
            contexts,
            reserved,
            domain,
        })
    }

    pub fn side(&self, side: Side) -> &Contender {
        &self.sides[side as usize]
    }

    /// The input as it is shown to the user, and the rules of its context.
    pub fn spell_out(&self, input: &Input) -> (Input, Vec<String>) {
        self.contexts.as_ref().map_or_else(|| (input.clone(), Vec::new()), |contexts| contexts.spell_out(input))
    }

    pub fn data(&self, input: &Input) -> Data {
        let Some((input, rules)) = self.contexts.as_ref().map(|contexts| contexts.spell_out(input)) else {
            return Data::new(&input.constants, &input.facts);
        };
        let mut data = Data::new(&input.constants, &input.facts);
        data.text.extend(rules.iter().flat_map(|rule| [rule, "\n"]));
        data
    }

    pub fn space_data(&self, space: &Space) -> Data {
        let mut data = space.data(&self.reserved);
        data.text.extend(self.contexts.as_ref().map(Contexts::rules));
        data
    }

    /// Each side with `data`, whose input atoms are among those of `space`.
    pub fn instances(&self, space: &Space, data: &Data, session: &Session) -> Result<[Instance; 2], Failure> {
        let beside = |guesser: &Guesser, program: &Runnable| {
            let instance = program.on(data, session)?;
            let known = session.ask(Possible { program: instance.text.clone(), predicates: self.outputs.clone() })?;
            Ok([guesser.on(space, data, known, &self.outputs, &self.columns), instance])
        };
        match &self.sides {
            [Contender::Program(left), Contender::Program(right)] => {
                Ok([left.on(data, session)?, right.on(data, session)?])
            }
            [Contender::Specification(left), Contender::Program(right)] => beside(left, right),
            [Contender::Program(left), Contender::Specification(right)] => {
                beside(right, left).map(|[right, left]| [left, right])
            }
            _ => Err(Failure::Rejected("both sides are specifications".into())),
        }
    }

    fn question(&self, instances: [Instance; 2], rule_limit: usize, session: &Session) -> Compare {
        Compare {
            programs: instances.map(|instance| instance.text),
            outputs: self.outputs.clone(),
            directions: Side::BOTH.map(|side| self.direction.covers(side)),
            free: None,
            domain: Vec::new(),
            probe: None,
            rule_limit,
            milliseconds: (session.budget.remaining().as_millis() * 9 / 10) as u64,
        }
    }

    /// Compares the sides on one input, and watches whether the statements with the given numbers fire.
    pub fn compare(
        &self,
        input: &Input,
        watched: &[usize],
        rule_limit: usize,
        session: &Session,
    ) -> Result<Compared, Failure> {
        let mut instances = self.instances(&input.clone().into(), &self.data(input), session)?;
        let is_exact = instances.iter().all(|instance| instance.doubt.is_none());
        let probe = self.reserved.predicate("fired", 1);
        for &number in watched {
            let side = self.statements[number].side;
            let index = self.statements[..number].partition_point(|it| it.side < side);
            if let Some(program) = self.side(side).program() {
                let body = joined(program.statements[number - index].body(), "; ");
                instances[side as usize].text += &format!("{}({number}) :- {body}.\n", probe.name);
            }
        }
        let probe = (!watched.is_empty()).then_some(probe);
        Ok(match session.ask(Compare { probe, ..self.question(instances, rule_limit, session) })? {
            Comparison::Different { in_left, atoms } => {
                Compared::Different(Witness { input: input.clone(), only_in: side_of(in_left), answer_set: atoms })
            }
            Comparison::Same { satisfiable, probes } => {
                let numbers = probes.iter().flat_map(terms::arguments).filter_map(terms::as_number);
                Compared::Same(Agreement { satisfiable, fired: numbers.map(|it| it as usize).collect(), is_exact })
            }
        })
    }

    /// Compares the sides on all inputs of `space` that are in the domain.
    pub fn cover(&self, space: &Space, rule_limit: usize, session: &Session) -> Result<Compared, Failure> {
        let data = self.space_data(space);
        let (instances, filters) =
            (self.instances(space, &data, session)?, self.domain.filters(space, &data, session)?);
        // Whether an `#external` applies is settled by the grounder, to which a chosen fact is always possible.
        let is_faithful = |side: &Contender| match side {
            Contender::Program(program) => space.facts.is_empty() || !program.has_externals(),
            Contender::Specification(guesser) => guesser.is_exact(&self.outputs),
        };
        let is_exact =
            filters.is_exact && instances.iter().all(|it| it.doubt.is_none()) && self.sides.iter().all(is_faithful);
        let (free, domain) = (Some(Space::chosen(&self.reserved)), filters.programs);
        Ok(match session.ask(Compare { free, domain, ..self.question(instances, rule_limit, session) })? {
            Comparison::Different { in_left, atoms } => {
                let (input, answer_set) = space.choice(atoms, &self.reserved);
                Compared::Different(Witness { input, only_in: side_of(in_left), answer_set })
            }
            Comparison::Same { satisfiable, .. } => {
                Compared::Same(Agreement { satisfiable, fired: Vec::new(), is_exact })
            }
        })
    }

    /// Why what clingo says of the programs on `space` may not hold over unbounded integers.
    pub fn doubt(&self, space: &Space, session: &Session) -> Result<Option<String>, Failure> {
        let data = self.space_data(space);
        for program in self.sides.iter().filter_map(Contender::program) {
            if let Some(doubt) = program.doubt(&program.on(&data, session)?, &data, session)? {
                return Ok(Some(doubt));
            }
        }
        Ok(None)
    }
}

fn side_of(is_left: bool) -> Side {
    if is_left { Side::Left } else { Side::Right }
}
