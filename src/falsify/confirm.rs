//! The one way from a witness to a counterexample.
//!
//! Nothing that the search computed is trusted. The input is checked against the assumptions, and a fresh clingo,
//! with no translation of the ground program, is asked whether each side has the answer set.

use super::domain::Membership;
use super::pair::{Contender, Pair, Witness};
use super::run::{Data, Session};
use crate::engine::clingo::{Admission, Admit, Failure};
use crate::problem::Side;

/// A witness that passed. Only this file can construct one.
pub struct Confirmed {
    witness: Witness,
    /// What the side that lacks the answer set said.
    refusal: Admission,
}

impl Confirmed {
    pub fn witness(&self) -> &Witness {
        &self.witness
    }

    pub fn refusal(&self) -> &Admission {
        &self.refusal
    }
}

pub enum Judgement {
    Confirmed(Confirmed),
    /// Holds what is undecided.
    Suspect(String),
    Refuted,
}

pub fn confirm(pair: &Pair, witness: &Witness, session: &Session) -> Result<Judgement, Failure> {
    let mut doubts = match pair.domain.membership(&witness.input, session)? {
        Membership::Out => return Ok(Judgement::Refuted),
        Membership::In => Vec::new(),
        Membership::Undecided(doubt) => vec![doubt],
    };
    let data = pair.data(&witness.input);
    let mut ask = |side| admission(pair, side, witness, &data, &mut doubts, session);
    let (refusal, owner) = (ask(witness.only_in.other())?, ask(witness.only_in)?);
    if refusal == Admission::Yes || owner != Admission::Yes || !pair.direction.covers(witness.only_in) {
        return Ok(Judgement::Refuted);
    }
    Ok(match doubts.into_iter().next() {
        Some(doubt) => Judgement::Suspect(doubt),
        None => Judgement::Confirmed(Confirmed { witness: witness.clone(), refusal }),
    })
}

/// Whether `side` has the answer set. What is undecided goes the witness's way, and adds a doubt.
fn admission(
    pair: &Pair,
    side: Side,
    witness: &Witness,
    data: &Data,
    doubts: &mut Vec<String>,
    session: &Session,
) -> Result<Admission, Failure> {
    match pair.side(side) {
        Contender::Program(program) => {
            let instance = program.on(data, session)?;
            doubts.extend(program.doubt(&instance, data, session)?);
            session.ask(Admit {
                program: instance.text,
                outputs: pair.outputs.clone(),
                atoms: witness.answer_set.clone(),
            })
        }
        Contender::Specification(guesser) => {
            let truths = guesser.evaluate(&witness.input, &witness.answer_set);
            if truths.iter().any(|(_, truth)| *truth == Some(false)) {
                return Ok(Admission::No);
            }
            let undecided = truths.iter().find(|(_, truth)| truth.is_none());
            doubts.extend(undecided.map(|(spec, _)| format!("it could not be decided whether {} holds", spec.span)));
            Ok(if undecided.is_none() || side == witness.only_in { Admission::Yes } else { Admission::No })
        }
    }
}
