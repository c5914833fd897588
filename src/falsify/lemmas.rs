//! Testing a user's lemmas on sampled inputs.
//!
//! A lemma may be derived from the rules of either side, so it must hold wherever both sides have answer sets with the
//! same outputs. Only such pairs of answer sets are tried.

use super::pair::Pair;
use super::run::Session;
use super::sample::Sampler;
use super::terms;
use super::why::project;
use crate::engine::budget::Budget;
use crate::engine::clingo::{Approach, Atoms, Enumerate};
use crate::logic::{Query, Structure};
use crate::problem::{HelperRole, Input, Problem, Side};
use crate::syntax::symbol::Predicate;

const SAMPLES: usize = 2000;
const ANSWER_SETS: usize = 4;

/// A lemma that does not hold of the answer sets on some input.
#[derive(Clone, Debug)]
pub struct FalseLemma {
    /// Its place among the problem's helpers.
    pub index: usize,
    pub input: Input,
}

/// Those of the helpers with the given indices that are seen to be false.
pub fn test_lemmas(problem: &Problem, indices: &[usize], seed: u64, budget: &Budget) -> Vec<FalseLemma> {
    let session = Session::new(budget);
    let Some(pair) = Pair::new(problem, &session).ok().filter(|pair| pair.contexts.is_none()) else {
        return Vec::new();
    };
    // Of a predicate that is derived on demand, most true atoms are missing.
    let is_partial = |(side, predicate): &(Side, Predicate)| {
        pair.side(*side).program().is_some_and(|it| it.demanded.contains(predicate))
    };
    let definitions: Vec<_> = problem.helpers.iter().filter(|helper| helper.role == HelperRole::Definition).collect();
    let formulas: Vec<_> = definitions.iter().map(|helper| &helper.sentence.formula).collect();
    let privates =
        |index: usize| definitions.iter().copied().chain([&problem.helpers[index]]).flat_map(|helper| &helper.privates);
    let is_testable = |index: &usize| !privates(*index).any(|(_, private)| is_partial(private));
    let query = |index: usize| (index, Query::with_definitions(&problem.helpers[index].sentence.formula, &formulas));
    let mut open: Vec<_> = indices.iter().copied().filter(is_testable).map(query).collect();

    let is_false = |index: usize, query: &Query, input: &Input, models: &[[Atoms; 2]]| {
        models.iter().any(|models| {
            let mut atoms = &input.facts | &project(&models[0], &pair.outputs);
            for (name, (side, predicate)) in privates(index) {
                let own = project(&models[*side as usize], std::slice::from_ref(predicate));
                atoms.extend(own.iter().map(|atom| name.atom(terms::arguments(atom).to_vec())));
            }
            query.evaluate(&Structure::new(&input.constants, &atoms)) == Some(false)
        })
    };
    let (mut sampler, mut found) = (Sampler::new(&pair, seed, 0), Vec::new());
    for _ in 0..SAMPLES {
        if open.is_empty() || budget.is_spent() {
            break;
        }
        let Some(input) = sampler.member(&session) else { continue };
        let models = twins(&pair, &input, &session.within(budget.remaining() / 4)).unwrap_or_default();
        sampler.learn(&input, !models.is_empty(), false);
        for (index, query) in open.extract_if(.., |(index, query)| is_false(*index, query, &input, &models)) {
            let input = super::shrink::shrink(input.clone(), &pair.columns, |input| {
                let is_member = pair.domain.membership(input, &session).ok()? == super::domain::Membership::In;
                Some(is_member && is_false(index, &query, input, &twins(&pair, input, &session).unwrap_or_default()))
            });
            found.push(FalseLemma { index, input });
        }
    }
    found.sort_by_key(|lemma| lemma.index);
    found
}

/// Some pairs of whole answer sets that agree on the outputs, and in which no input predicate has gained an atom.
fn twins(pair: &Pair, input: &Input, session: &Session) -> Option<Vec<[Atoms; 2]>> {
    let space = input.clone().into();
    let instances = pair.instances(&space, &pair.data(input), session).ok()?;
    pair.doubt(&space, session).ok()?.is_none().then_some(())?;
    let leader = Side::BOTH.into_iter().find(|&side| pair.side(side).program().is_some())?;
    let question = Enumerate {
        program: instances[leader as usize].text.clone(),
        outputs: pair.outputs.clone(),
        limit: ANSWER_SETS,
    };
    let twin = |outputs: Atoms| {
        let [left, right] = Side::BOTH.map(|side| {
            if let Some(guesser) = pair.side(side).guesser() {
                return guesser.admits(input, &outputs).then(|| outputs.clone());
            }
            let (program, measured) = (instances[side as usize].text.clone(), pair.outputs.clone());
            let model =
                session.ask(Approach { program, measured, target: outputs.clone(), ..Approach::default() }).ok()??;
            (project(&model, &pair.outputs) == outputs && project(&model, &pair.inputs) == input.facts).then_some(model)
        });
        Some([left?, right?])
    };
    Some(session.ask(question).ok()?.0.into_iter().filter_map(twin).collect())
}
