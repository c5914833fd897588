//! A confirmed difference, with what a person needs to understand it.

use std::collections::BTreeSet;

use super::behavior::Behavior;
use super::confirm::Confirmed;
use super::pair::{Contender, Pair, Witness};
use super::run::{Instance, Session};
use super::why::{self, Reason};
use crate::engine::clingo::{Approach, Atoms, Enumerate};
use crate::problem::{Input, Side};
use crate::syntax::symbol::Symbol;

/// Behaviours are listed up to this many answer sets, unless the one that differs has many atoms.
const FEW_ANSWER_SETS: usize = 8;
const MANY_ATOMS: usize = 60;

/// Conflicts to spend on finding the nearest answer set.
pub const EFFORT: u32 = 200;

/// An input in the domain on which one side has an answer set that the other lacks.
#[derive(Clone, Debug)]
pub struct Counterexample {
    input: Input,
    context: Vec<String>,
    only_in: Side,
    answer_set: Atoms,
    behaviors: [Behavior; 2],
    nearest: Option<Atoms>,
    reasons: Vec<Reason>,
    origin: Option<String>,
}

impl Counterexample {
    /// What `session` has no time for is left out.
    pub(super) fn new(pair: &Pair, confirmed: &Confirmed, origin: Option<String>, session: &Session) -> Self {
        let witness = confirmed.witness();
        let (only_in, answer_set) = (witness.only_in, witness.answer_set.clone());
        let instances = pair.instances(&witness.input.clone().into(), &pair.data(&witness.input), session).ok();
        let instance = |side: Side| instances.as_ref().map(|instances| &instances[side as usize]);
        let reasons = why::explain(pair, confirmed, instances.as_ref(), session);
        let mut behaviors = Side::BOTH.map(|side| {
            let listed = instance(side).filter(|_| answer_set.len() <= MANY_ATOMS);
            listed.and_then(|instance| list(pair, side, witness, instance, session)).unwrap_or_default()
        });
        behaviors[only_in as usize].answer_sets.insert(answer_set.clone());
        let theirs = &mut behaviors[only_in.other() as usize];
        if !theirs.is_complete {
            let approached = instance(only_in.other()).and_then(|instance| approach(pair, witness, instance, session));
            theirs.is_complete = approached == Some(None);
            theirs.answer_sets.extend(approached.flatten());
        }
        let nearest =
            theirs.answer_sets.iter().min_by_key(|set| set.symmetric_difference(&answer_set).count()).cloned();
        let (input, context) = pair.spell_out(&witness.input);
        Self { input, context, only_in, answer_set, behaviors, nearest, reasons, origin }
    }

    /// The values of the placeholders, and the facts.
    pub fn input(&self) -> &Input {
        &self.input
    }

    /// Under strong equivalence, the rules that are added to both sides together with the input's facts.
    pub fn context(&self) -> &[String] {
        &self.context
    }

    /// The side that has [`Self::answer_set`].
    pub fn only_in(&self) -> Side {
        self.only_in
    }

    /// The output atoms of an answer set that only one side has.
    pub fn answer_set(&self) -> &BTreeSet<Symbol> {
        &self.answer_set
    }

    /// The behaviour of `side` on the input, which is incomplete if it is large.
    pub fn behavior(&self, side: Side) -> &Behavior {
        &self.behaviors[side as usize]
    }

    /// An answer set of the other side that is close to [`Self::answer_set`], if one was found.
    pub(crate) fn nearest(&self) -> Option<&BTreeSet<Symbol>> {
        self.nearest.as_ref()
    }

    pub(crate) fn reasons(&self) -> &[Reason] {
        &self.reasons
    }

    /// The name of the user's instance that it was shrunk from.
    pub(crate) fn origin(&self) -> Option<&str> {
        self.origin.as_deref()
    }
}

fn list(pair: &Pair, side: Side, witness: &Witness, instance: &Instance, session: &Session) -> Option<Behavior> {
    let question = Enumerate { program: instance.text.clone(), outputs: pair.outputs.clone(), limit: FEW_ANSWER_SETS };
    let (mut answer_sets, mut is_complete) = session.ask(question).ok()?;
    if let Contender::Specification(guesser) = pair.side(side) {
        answer_sets.retain(|set| guesser.admits(&witness.input, set));
        is_complete &= guesser.is_exact(&pair.outputs);
    }
    Some(Behavior { answer_sets: answer_sets.into_iter().collect(), is_complete, caveat: None })
}

/// The other side's answer set that is nearest to the witness's, or `Some(None)` if it has none.
fn approach(pair: &Pair, witness: &Witness, instance: &Instance, session: &Session) -> Option<Option<Atoms>> {
    let (measured, target) = (pair.outputs.clone(), witness.answer_set.clone());
    let question = Approach { program: instance.text.clone(), measured, target, effort: EFFORT, ..Approach::default() };
    let nearest = session.ask(question).ok()?.map(|atoms| why::project(&atoms, &pair.outputs));
    match pair.side(witness.only_in.other()) {
        Contender::Program(_) => Some(nearest),
        Contender::Specification(guesser) => nearest.filter(|set| guesser.admits(&witness.input, set)).map(Some),
    }
}
