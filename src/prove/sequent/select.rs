//! Choosing the premises that bear on a goal, so that its cost does not grow with the program.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::prove::formula::{Formula, Pred};
use crate::prove::theory::{Definition, Theory};

/// A definition with more clauses is left out. Its changed clauses are among the facts in focus.
pub const MOST_CLAUSES: usize = 300;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// The definitions under the goal, and what changed.
    Near,
    /// Also the constraints and definitions around those.
    Wide,
    /// Also the user's lemmas, which distract as often as they help.
    Lemmas,
}

pub struct Selection<'a> {
    pub facts: Vec<&'a Formula>,
    pub definitions: Vec<&'a Definition>,
    taken: FxHashSet<*const Formula>,
    /// The predicates met so far, in order.
    met: Vec<Pred>,
    seen: FxHashSet<Pred>,
    undefined: VecDeque<Pred>,
}

impl<'a> Selection<'a> {
    pub fn new(theory: &'a Theory, goal: &Formula, reach: Reach) -> Self {
        let mut this = Self {
            facts: Vec::new(),
            definitions: Vec::new(),
            taken: FxHashSet::default(),
            met: Vec::new(),
            seen: FxHashSet::default(),
            undefined: VecDeque::new(),
        };
        let (most_definitions, most_facts) = if reach == Reach::Near { (12, 12) } else { (80, 120) };
        this.meet(goal.preds());
        this.descend(theory, most_definitions / 2);
        let mut focus: Vec<&Formula> = theory.focus.iter().map(AsRef::as_ref).collect();
        focus.sort_by_cached_key(|fact| {
            std::cmp::Reverse(fact.preds().iter().filter(|p| this.seen.contains(p)).count())
        });
        focus.into_iter().take(most_facts).for_each(|fact| this.take(fact));
        theory.assumed.iter().for_each(|fact| this.take(fact));
        this.descend(theory, most_definitions);
        let mut next = 0;
        while reach != Reach::Near && next < this.met.len() && this.definitions.len() < most_definitions {
            let pred = this.met[next].clone();
            let room = most_facts.saturating_sub(this.facts.len());
            theory.facts(&pred).iter().take(room).for_each(|fact| this.take(fact));
            this.meet(theory.users(&pred).iter().take(most_definitions / 4).cloned());
            this.descend(theory, most_definitions);
            next += 1;
        }
        if reach == Reach::Lemmas && !theory.lemmas.is_empty() {
            theory.lemmas.iter().for_each(|lemma| this.take(lemma));
            this.descend(theory, 2 * most_definitions);
        }
        this
    }

    pub fn len(&self) -> (usize, usize) {
        (self.facts.len(), self.definitions.len())
    }

    fn meet(&mut self, preds: impl IntoIterator<Item = Pred>) {
        for pred in preds {
            if self.seen.insert(pred.clone()) {
                self.met.push(pred.clone());
                self.undefined.push_back(pred);
            }
        }
    }

    fn take(&mut self, fact: &'a Formula) {
        if self.taken.insert(fact) {
            self.facts.push(fact);
            self.meet(fact.preds());
        }
    }

    fn descend(&mut self, theory: &'a Theory, limit: usize) {
        while self.definitions.len() < limit
            && let Some(pred) = self.undefined.pop_front()
        {
            theory.notes(&pred).iter().for_each(|note| self.take(note));
            if let Some(definition) = theory.definition(&pred).filter(|found| found.clauses.len() <= MOST_CLAUSES) {
                self.definitions.push(definition);
                self.meet(definition.uses.iter().cloned());
            }
        }
    }
}
