//! The inputs that a guide allows.

use super::run::goals::Violations;
use super::run::sentences::Constraints;
use super::run::{Data, Reserved, Runnable, Session};
use super::space::Space;
use super::{Error, terms};
use crate::engine::clingo::{Admission, Admit, Approach, Atoms, Failure};
use crate::logic;
use crate::problem::{Defined, Input, UserGuide};
use crate::syntax::symbol::{Predicate, Symbol};

pub struct Domain {
    pub guide: UserGuide,
    pub sentences: logic::Domain,
    pub constraints: Constraints,
    programs: Vec<Runnable>,
    defined: Defined,
    reserved: Reserved,
}

/// Whether an input is in the domain.
#[derive(Debug, PartialEq, Eq)]
pub enum Membership {
    In,
    Out,
    Undecided(String),
}

impl Domain {
    pub fn new(guide: UserGuide, defined: &Defined, reserved: &Reserved, session: &Session) -> Result<Self, Error> {
        let violations = Violations::of(guide.assumptions.iter().map(|sentence| &sentence.formula));
        let programs =
            guide.assumption_programs.iter().map(|program| Runnable::new(program, &guide, reserved, session));
        Ok(Self {
            sentences: logic::Domain::new(&guide),
            constraints: Constraints::new(violations, &guide.placeholders, reserved),
            programs: programs.collect::<Result<_, _>>()?,
            reserved: reserved.clone(),
            defined: defined.clone(),
            guide,
        })
    }

    pub fn is_unrestricted(&self) -> bool {
        self.guide.assumptions.is_empty() && self.programs.is_empty()
    }

    /// Whether `input` is an input at all, and one that clingo can be given.
    pub fn is_well_formed(&self, input: &Input) -> bool {
        let is_legal = |term: &Symbol| match term {
            Symbol::Number(number) => number.unsigned_abs() <= i32::MAX as u64,
            Symbol::Function { name, arguments, .. } if arguments.is_empty() => {
                !self.guide.placeholders.contains_key(name) && !self.defined.contains(name)
            }
            _ => true,
        };
        let values = input.constants.values().chain(input.facts.iter().flat_map(terms::arguments));
        input.constants.keys().eq(self.guide.placeholders.keys())
            && input.facts.iter().all(|fact| Predicate::of(fact).is_some_and(|it| self.guide.inputs.contains(&it)))
            && values.flat_map(terms::subterms).all(is_legal)
    }

    pub fn membership(&self, input: &Input, session: &Session) -> Result<Membership, Failure> {
        let mut membership = match self.is_well_formed(input).then(|| self.sentences.admits(input)) {
            None | Some(Some(false)) => return Ok(Membership::Out),
            Some(Some(true)) => Membership::In,
            Some(None) => Membership::Undecided("it could not be decided whether it satisfies the assumptions".into()),
        };
        for program in &self.programs {
            let data = Data::new(&input.constants, &input.facts);
            let instance = program.on(&data, session)?;
            let question = Admit { program: instance.text.clone(), outputs: Vec::new(), atoms: Atoms::new() };
            if let Some(doubt) = program.doubt(&instance, &data, session)? {
                membership = Membership::Undecided(doubt);
            } else if session.ask(question)? == Admission::No {
                return Ok(Membership::Out);
            }
        }
        Ok(membership)
    }

    /// Programs that each have an answer set with those inputs of `space` that are in the domain. `data` is the
    /// space's own.
    pub fn filters(&self, space: &Space, data: &Data, session: &Session) -> Result<Filters, Failure> {
        let mut filters = Filters { programs: Vec::new(), is_exact: self.constraints.is_exact };
        if !self.guide.assumptions.is_empty() {
            filters.programs.push(self.constraints.text(space.terms()) + &data.text);
        }
        for program in &self.programs {
            let instance = program.on(data, session)?;
            filters.is_exact &= program.doubt(&instance, data, session)?.is_none() && !program.has_externals();
            filters.programs.push(instance.text);
        }
        Ok(filters)
    }

    /// An input of `space` that is near `target`, passes the filters, and gives `companion` an answer set.
    pub fn approach(
        &self,
        space: &Space,
        target: &Atoms,
        companion: Option<&Runnable>,
        seed: u64,
        session: &Session,
    ) -> Result<Option<Input>, Failure> {
        let (data, chosen) = (space.data(&self.reserved), Space::chosen(&self.reserved));
        let mut companions = self.filters(space, &data, session)?.programs;
        companions.extend(companion.map(|program| program.on(&data, session)).transpose()?.map(|it| it.text));
        let target = target.iter().map(|fact| chosen.atom(vec![fact.clone()])).collect();
        let question = Approach { program: data.text, companions, measured: vec![chosen], target, effort: 0, seed };
        Ok(session.ask(question)?.map(|atoms| space.choice(atoms, &self.reserved).0))
    }
}

pub struct Filters {
    pub programs: Vec<String>,
    /// Whether they let every input in the domain pass.
    pub is_exact: bool,
}
