//! **Inclusion.** Every behaviour of the source is one of the target if, for any answer set of the
//! source, its public atoms and the witnesses form an answer set of the target.
//!
//! By the splitting theorem that is so if they satisfy every rule, and each component of the
//! positive dependency graph is founded. For a component without recursion, that means supported:
//! together these are the two halves of **completion**. The source's completion holds in its answer
//! sets whether or not it is tight, so it is always a premise.
//!
//! **Unchanged parts** need no obligation. A statement holds if its twin does and its private
//! predicates stand for their partners. A component is founded if both sides derive its predicates
//! by just such twins, since an answer set is minimal on any set of predicates.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::witness::{Guess, Layout};
use super::{costs, crossing, foundedness, helpers, invariants, local_tightness};
use crate::problem::Side;
use crate::prove::formula::{Formula, Mode, Pred, Sort, Term, World, terms};
use crate::prove::module::{Component, Unit, listed};
use crate::prove::search::{Search, Stuck};
use crate::prove::sequent::MOST_CLAUSES;
use crate::prove::setting::{Party, Setting};
use crate::prove::theory::{Extent, Theory, derivable};
use crate::prove::translate::Clause;

/// Up to this size, the first pass does not try to prove that a changed predicate equals its partner.
const SMALL_PROGRAM: usize = 30;
/// Beyond this many clauses, the unchanged ones are left out of a support obligation.
const MOST_SUPPORTS: usize = 30;

struct Inclusion<'a> {
    setting: &'a Setting<'a>,
    source: &'a Party,
    target: &'a Party,
    theory: Theory,
    /// The target's private predicates that stand for their partners.
    aliases: FxHashMap<Pred, Pred>,
    /// Those that are least fixpoints of their own rules.
    determined: FxHashSet<Pred>,
}

/// What holds in every answer set of `source`.
fn premises(setting: &Setting<'_>, source: &Party, search: &mut Search<'_>) -> Theory {
    let mut theory = setting.domain.clone();
    theory.add_definitions(&source.module);
    for (unit, twin) in source.module.units.iter().zip(&source.correspondence.has_twin) {
        for requirement in unit.meaning.iter().flat_map(|meaning| &meaning.requirements) {
            theory.add_fact(requirement.there(), !twin);
        }
        for clause in unit.clauses().iter().filter(|_| !twin) {
            if theory.definition(&clause.pred).is_some_and(|definition| definition.clauses.len() > MOST_CLAUSES) {
                theory.add_fact(clause.closure(), true);
            }
        }
    }
    let specs = source.specs.iter().flatten().filter(|(spec, _)| spec.direction.covers(source.side));
    specs.for_each(|(_, formula)| theory.add_fact(formula.clone(), true));
    for party in setting.parties() {
        for pred in party.touched() {
            for instance in party.module.clauses(&pred).flat_map(crossing::instances) {
                search.step("crossing point", format!("where the comparison in the rule for {pred} turns false"));
                theory.note(&pred, instance);
            }
        }
    }
    theory
}

pub fn prove(setting: &Setting<'_>, side: Side, search: &mut Search<'_>) -> Result<(), Stuck> {
    let (source, target) = (setting.party(side), setting.party(side.other()));
    let theory = premises(setting, source, search);
    let layout = Layout::new(setting, source, target);
    let (before, mut first_failure) = (search.account.clone(), None);
    for plan in layout.plans() {
        let (aliases, determined) = Default::default();
        let mut inclusion = Inclusion { setting, source, target, theory: theory.clone(), aliases, determined };
        inclusion.choose_witnesses(&layout, &plan, search);
        let Err(reason) = inclusion.check(search) else { return Ok(()) };
        first_failure.get_or_insert((reason, std::mem::replace(&mut search.account, before.clone())));
        if search.context.budget.is_spent() {
            break;
        }
    }
    let (reason, account) = first_failure.unwrap_or_default();
    search.account = account;
    Err(reason)
}

impl Inclusion<'_> {
    fn witness(&self, pred: &Pred) -> Pred {
        self.aliases.get(pred).unwrap_or(pred).clone()
    }

    fn read(&self, formula: &Formula) -> Formula {
        formula.replace_atoms(&mut |atom| Some(self.witness(&atom.pred).holds(atom.arguments.clone())))
    }

    fn clauses(&self, preds: &[Pred]) -> Vec<Clause> {
        let clauses = preds.iter().flat_map(|pred| self.target.module.clauses(pred));
        clauses.map(|clause| clause.renamed(&|pred| self.witness(pred))).collect()
    }

    /// Whether a statement of `party` has a twin that speaks of the same atoms.
    fn is_shared(&self, party: &Party, index: usize) -> bool {
        let in_target =
            |pred| if party.side == self.target.side { Some(pred) } else { party.correspondence.partners.get(pred) };
        let is_common =
            |pred| self.setting.is_public(pred) || in_target(pred).is_some_and(|p| self.aliases.contains_key(p));
        party.correspondence.has_twin[index] && party.module.units[index].preds.iter().all(is_common)
    }

    fn unshared<'p>(&self, party: &'p Party, pred: &Pred) -> Vec<&'p Unit> {
        let indices = party.module.defining(pred).iter().filter(|index| !self.is_shared(party, **index));
        indices.map(|index| &party.module.units[*index]).collect()
    }

    /// Whether the source has this predicate of the target, as one that its rules derive.
    fn is_in_source(&self, pred: &Pred) -> bool {
        self.source.specs.is_none() && (self.setting.is_public(pred) || self.aliases.contains_key(pred))
    }

    fn is_unchanged(&self, preds: &[Pred]) -> bool {
        preds.iter().all(|pred| {
            self.is_in_source(pred)
                && self.unshared(self.target, pred).is_empty()
                && self.unshared(self.source, &self.witness(pred)).is_empty()
        })
    }

    fn choose_witnesses(&mut self, layout: &Layout, plan: &[usize], search: &mut Search<'_>) {
        let guesses = || layout.guessed.iter().zip(plan).map(|((pred, candidates), index)| (pred, &candidates[*index]));
        for (pred, guess) in guesses() {
            if let Guess::Partner(partner) = guess {
                self.aliases.insert(pred.clone(), partner.clone());
            }
        }
        let (module, twins) = (&self.target.module, &self.target.correspondence.has_twin);
        let eager = search.pass > 0 || module.units.len() > SMALL_PROGRAM;
        // Equality with the partner is worth a proof if an unchanged statement then needs none.
        let unchanged_units = module.units.iter().zip(twins).filter(|(_, twin)| **twin);
        let reused: FxHashSet<&Pred> =
            unchanged_units.flat_map(|(unit, _)| unit.preds.difference(&unit.heads)).collect();
        for preds in &layout.determined {
            let partner = |pred: &Pred| Some((pred.clone(), self.target.correspondence.partners.get(pred)?.clone()));
            if let Some(partners) = preds.iter().map(partner).collect::<Option<Vec<_>>>() {
                self.aliases.extend(partners);
                let worth_proving = eager && !search.listing && preds.iter().any(|pred| reused.contains(pred));
                if self.is_unchanged(preds) || (worth_proving && self.seems_stable(preds, search)) {
                    continue;
                }
                preds.iter().for_each(|pred| drop(self.aliases.remove(pred)));
            }
            self.determined.extend(preds.iter().cloned());
            self.theory.add_component(preds, self.clauses(preds));
        }
        for (pred, guess) in guesses() {
            if let Guess::Relation(relation) = guess {
                let mut relation = relation.clone();
                relation.body = self.read(&relation.body).simplified();
                search.step("witness", format!("for {}: {}", self.target.side, pred.equivalence(&relation)));
                self.theory.define(pred, relation);
            }
        }
        if search.pass > 0 {
            let subjects = self.subjects();
            invariants::add(&mut self.theory, &subjects, &[], &self.setting.inputs, search);
        }
        let witness = |pred: &Pred| self.aliases.get(pred).unwrap_or(pred).clone();
        let reading =
            helpers::Reading { source: self.source.side, witness: &witness, guesses: !layout.guessed.is_empty() };
        reading.add(self.setting, &mut self.theory, search);
    }

    /// The predicates near a change that invariants are guessed of.
    fn subjects(&self) -> Vec<Pred> {
        let in_target = self.target.touched().into_iter().map(|pred| self.witness(&pred));
        invariants::subjects(&self.theory, self.source.touched().into_iter().chain(in_target))
    }

    /// A trial only: `check` asks for the same obligations again, and finds them remembered.
    fn seems_stable(&self, preds: &[Pred], search: &mut Search<'_>) -> bool {
        let recursive = self
            .clauses(preds)
            .iter()
            .any(|clause| preds.iter().any(|p| clause.body.occurrences(&self.witness(p)) > 0));
        let component = Component { preds: preds.to_vec(), recursive, obstacle: None };
        let mut stable = false;
        search.tentatively(|search| {
            stable = self.component(&component, search).is_ok();
            false
        });
        stable
    }

    fn name(&self, claim: String) -> String {
        format!("{claim} ({})", if self.source.side == Side::Left { "forward" } else { "backward" })
    }

    fn check(&self, search: &mut Search<'_>) -> Result<(), Stuck> {
        let (source, target) = (self.source.side, self.target.side);
        let units = self.target.module.units.iter().enumerate();
        let unshared: Vec<&Unit> =
            units.filter(|(index, _)| !self.is_shared(self.target, *index)).map(|(_, u)| u).collect();
        for unit in &unshared {
            unit.meaning.as_ref().map_err(|construct| unit.refusal(construct))?;
        }
        let changed: Vec<&Component> =
            self.target.module.components.iter().filter(|each| !self.is_unchanged(&each.preds)).collect();
        if let Some(obstacle) = changed.iter().find_map(|component| component.obstacle.clone()) {
            return Err(obstacle);
        }
        let shared = self.target.module.units.len() - unshared.len();
        if shared > 0 {
            search.step(
                "unchanged parts",
                format!("{shared} of {} statements of {target} hold as in {source}", shared + unshared.len()),
            );
        }
        changed.iter().try_for_each(|component| self.component(component, search))?;
        for unit in unshared {
            let name = self.name(format!("each answer set of {source} satisfies the rule at {}", unit.statement.span));
            for requirement in unit.meaning.iter().flat_map(|meaning| &meaning.requirements) {
                self.require_each(&name, &self.read(requirement), search)?;
            }
        }
        for (spec, formula) in self.target.specs.iter().flatten().filter(|(spec, _)| spec.direction.covers(source)) {
            self.require_each(
                &self.name(format!("each answer set of {source} satisfies {}", spec.span)),
                formula,
                search,
            )?;
        }
        self.costs(search)
    }

    /// Proves a goal, taking the halves of an equivalence one at a time.
    fn require_each(&self, name: &str, goal: &Formula, search: &mut Search<'_>) -> Result<(), Stuck> {
        let goal = goal.simplified();
        let parts = if goal.parts(Mode::All).len() <= 4 { goal.parts(Mode::All) } else { std::slice::from_ref(&goal) };
        parts.iter().try_for_each(|part| search.require(&self.theory, name, part))
    }

    fn costs(&self, search: &mut Search<'_>) -> Result<(), Stuck> {
        let is_same = |party: &Party| {
            (0..party.module.units.len())
                .all(|i| !party.module.units[i].is_weak_constraint() || self.is_shared(party, i))
        };
        if is_same(self.source) && is_same(self.target) {
            return Ok(());
        }
        search.step("costs", format!("{} costs no more than {}", self.target.side, self.source.side));
        for (priority, goal) in costs::goals(&self.source.module, &self.target.module)? {
            let name = self.name(format!("{} costs no more at priority {priority}", self.target.side));
            search.require(&self.theory, &name, &self.read(&goal))?;
        }
        Ok(())
    }

    /// That the component's clauses hold and that it is founded.
    fn component(&self, component: &Component, search: &mut Search<'_>) -> Result<(), Stuck> {
        let (source, target, preds) = (self.source.side, self.target.side, &component.preds);
        let claimed: Vec<Pred> = preds.iter().filter(|pred| !self.determined.contains(pred)).cloned().collect();
        for pred in &claimed {
            for unit in self.unshared(self.target, pred) {
                let place = &unit.statement.span;
                let name = self.name(format!("each {pred} that {target} derives at {place} is true in {source}"));
                let closures = unit.clauses().iter().filter(|clause| clause.pred == *pred).map(Clause::closure);
                self.require_each(&name, &self.read(&Formula::and(closures)), search)?;
            }
        }
        // A cycle among determined predicates alone lies inside one of their components, which is a least fixpoint.
        if claimed.is_empty() {
            Ok(())
        } else if component.recursive {
            self.founded(preds, &claimed, search)
        } else {
            self.supported(&preds[0], search)
        }
    }

    fn supported(&self, pred: &Pred, search: &mut Search<'_>) -> Result<(), Stuck> {
        let (source, target, own) = (self.source.side, self.target.side, self.witness(pred));
        let name = self.name(format!("each {pred} that is true in {source} is derived by {target}"));
        search.step("completion", format!("of {pred} in {target}, which is not recursive"));
        let mut clauses = self.clauses(std::slice::from_ref(pred));
        let support = |clauses: &[Clause], arguments: &[Term]| derivable(clauses, arguments, &|each| each.body.clone());
        let source_supports = self.theory.definition(&own).is_some_and(|found| !matches!(found.extent, Extent::Closed));
        if !self.is_in_source(pred) || !source_supports {
            let parameters = own.parameters();
            let goal = own.holds(terms(&parameters)).implies(support(&clauses, &terms(&parameters)));
            return search.require(&self.theory, &name, &Formula::forall(parameters, goal));
        }
        if clauses.len() > MOST_SUPPORTS {
            let changed = self.unshared(self.target, pred).into_iter().flat_map(Unit::clauses);
            clauses =
                changed.filter(|each| each.pred == *pred).map(|each| each.renamed(&|p| self.witness(p))).collect();
        }
        // An atom that a shared clause supports in the source has the same support in the target.
        for unit in self.unshared(self.source, &own) {
            let cases = unit.clauses().iter().filter(|clause| clause.pred == own).map(|clause| {
                let premise = Formula::and([clause.body.there(), clause.shift.clone(), clause.head(World::There)]);
                clause.always(premise, support(&clauses, &clause.arguments))
            });
            self.require_each(&name, &Formula::and(cases), search)?;
        }
        Ok(())
    }

    fn founded(&self, preds: &[Pred], claimed: &[Pred], search: &mut Search<'_>) -> Result<(), Stuck> {
        let (source, target, cycle) = (self.source.side, self.target.side, listed(preds));
        let name = self.name(format!("each {} that is true in {source} has a derivation in {target}", listed(claimed)));
        let witnesses = |preds: &[Pred]| preds.iter().map(|pred| self.witness(pred)).collect::<Vec<_>>();
        let (own, clauses) = (witnesses(preds), self.clauses(preds));
        let integers = self.setting.public.placeholders.iter().filter(|(_, sort)| **sort == Sort::Integer);
        let placeholders: Vec<Term> = integers.map(|(name, sort)| Term::Placeholder(name.clone(), *sort)).collect();
        for ranking in local_tightness::rankings(&own, &clauses) {
            let ranked = search.tentatively(|search| {
                search.step("local tightness", format!("in {target}, {}", ranking.describe()));
                own.iter()
                    .all(|pred| search.directly(&self.theory, &name, &ranking.goal(pred, &clauses, &placeholders)))
            });
            if ranked {
                return Ok(());
            }
        }
        // The determined predicates are derivable once the others are, being least fixpoints over them.
        search.step("least fixpoint", format!("of {cycle} in {target}"));
        let (mut theory, shadows, goal) = foundedness::goal(&self.theory, &own, &clauses, &witnesses(claimed));
        if search.tentatively(|search| search.close(&theory, &name, &goal, 1)) {
            return Ok(());
        }
        invariants::add(&mut theory, &shadows, &self.subjects(), &BTreeSet::new(), search);
        search.require(&theory, &name, &goal).map_err(|reason| format!("{reason}; the cycle is {cycle}"))
    }
}
