//! The external behaviour of one side on one input.

use std::collections::BTreeSet;

use super::Error;
use super::columns::Columns;
use super::pair::Contender;
use super::run::{Data, Reserved, Session};
use crate::engine::budget::Budget;
use crate::engine::clingo::{Atoms, Enumerate};
use crate::problem::{Input, Subject, UserGuide};
use crate::syntax::symbol::Symbol;

/// The optimal answer sets of a program on an input, cut down to the output predicates.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Behavior {
    pub(super) answer_sets: BTreeSet<Atoms>,
    pub(super) is_complete: bool,
    pub(super) caveat: Option<String>,
}

impl Behavior {
    /// The answer sets. If two agree on the outputs, they are one here.
    pub fn answer_sets(&self) -> &BTreeSet<BTreeSet<Symbol>> {
        &self.answer_sets
    }

    /// Whether these are known to be all answer sets.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// Why these may not be the answer sets over unbounded integers and terms, if there is a doubt.
    pub fn caveat(&self) -> Option<&str> {
        self.caveat.as_deref()
    }
}

/// Up to `limit` answer sets.
pub fn behavior(
    subject: &Subject,
    guide: &UserGuide,
    input: &Input,
    limit: usize,
    budget: &Budget,
) -> Result<Behavior, Error> {
    let refuse = |message| Error::Engine(format!("the behaviour of {} cannot be computed: {message}", subject.name()));
    if let Some(name) = guide.placeholders.keys().find(|name| !input.constants.contains_key(*name)) {
        return Err(refuse(format!("the input has no value for {name}")));
    }
    let mut values = input.facts.iter().chain(input.constants.values()).flat_map(super::terms::subterms);
    if let Some(large) = values.find(|it| matches!(it, Symbol::Number(number) if i32::try_from(*number).is_err())) {
        return Err(refuse(format!("{large} exceeds clingo's 32 bits")));
    }
    let (session, outputs) = (Session::new(budget), Vec::from_iter(guide.outputs.iter().cloned()));
    let (data, failed) = (Data::new(&input.constants, &input.facts), |failure| Error::of(failure, subject.name()));
    let list = |program| session.ask(Enumerate { program, outputs: outputs.clone(), limit }).map_err(failed);
    let ((answer_sets, is_complete), caveat) =
        match Contender::new(subject, guide, &Reserved::new(subject.program(), guide), &session)? {
            Contender::Program(program) => {
                let instance = program.on(&data, &session).map_err(failed)?;
                if let Some(doubt) = instance.doubt {
                    return Err(refuse(doubt));
                }
                let caveat = program.doubt(&instance, &data, &session).map_err(failed)?;
                (list(instance.text)?, caveat)
            }
            Contender::Specification(guesser) => {
                let columns = Columns::new(&[], &[&guesser.constraints.violations], guide, &Default::default());
                let (mut found, is_complete) =
                    list(guesser.on(&input.clone().into(), &data, Atoms::new(), &outputs, &columns).text)?;
                found.retain(|set| guesser.admits(input, set));
                let is_exact = guesser.is_exact(&outputs);
                let caveat = "the outputs of a specification are sought only among the terms of the input";
                ((found, is_complete && is_exact), (!is_exact).then(|| caveat.into()))
            }
        };
    Ok(Behavior { answer_sets: answer_sets.into_iter().collect(), is_complete, caveat })
}
