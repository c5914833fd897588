//! Drawing inputs from a guide's domain, towards those on which the programs have something to do.

mod arithmetic;
mod facts;
mod freeze;
pub mod limits;
mod palette;

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use self::freeze::{Freezer, Rules};
use self::limits::Limits;
use self::palette::Palette;
use super::domain::Membership;
use super::pair::{Compared, Pair};
use super::run::Session;
use super::space::Space;
use super::terms::{self, Binding};
use crate::engine::budget::Budget;
use crate::engine::clingo::Failure;
use crate::problem::{Input, Problem, Side};
use crate::syntax::symbol::Predicate;

/// The first samples hold only values that the rules expect, so that a counterexample looks like a real input.
const TAME_ROUNDS: u64 = 24;

/// These samples are complete relations, over 3 values and then over one more each time.
const CLIQUE_ROUNDS: [u64; 6] = [12, 20, 28, 44, 90, 140];

const LARGEST_SIZE: u64 = 12;
/// Leaves a frozen body free to give each variable its own value.
const FREE_SIZE: usize = 30;
const POOL_SIZE: usize = 64;

/// How many facts of each predicate the solver may add to a draft.
const BREADTH: usize = 8;

pub struct Sampler<'a> {
    pair: &'a Pair,
    rules: Rules<'a>,
    limits: Limits,
    random: ChaCha8Rng,
    round: u64,
    /// The user's instances, which are varied for as long as the search runs.
    instances: Vec<Input>,
    /// Earlier samples that are worth varying.
    pool: Vec<Input>,
    /// A running share of the samples that had answer sets.
    success: f64,
    /// The numbers of the statements to aim at.
    pub targets: Vec<usize>,
}

impl<'a> Sampler<'a> {
    /// Each `lane` of a seed has samples of its own.
    pub fn new(pair: &'a Pair, seed: u64, lane: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        random.set_stream(lane);
        let limits = Limits::new(&pair.domain.guide);
        let targets = (0..pair.statements.len()).filter(|&number| pair.statements[number].differs).collect();
        let (instances, pool) = (Vec::new(), Vec::new());
        Self { pair, rules: Rules::new(pair), limits, random, round: 0, instances, pool, success: 1.0, targets }
    }

    /// Starts with samples of the size that `round` earlier ones would have led to.
    pub fn skip_to(&mut self, round: u64) {
        self.round = round;
    }

    /// Whether most recent samples had no answer sets.
    pub fn is_struggling(&self) -> bool {
        self.success < 0.5
    }

    /// Whether an input can have facts at all.
    pub fn has_facts(&self) -> bool {
        !self.pair.inputs.is_empty()
    }

    pub fn add_instance(&mut self, input: Input) {
        self.instances.push(input);
    }

    /// Learns from how a sample fared. It is `novel` if it fired a statement that few have.
    pub fn learn(&mut self, input: &Input, satisfiable: bool, novel: bool) {
        self.success += (f64::from(u8::from(satisfiable)) - self.success) / 12.0;
        if novel || satisfiable && input.facts.len() > 1 && self.random.random_bool(1.05 - self.success.max(0.1)) {
            if self.pool.len() == POOL_SIZE {
                self.pool.swap_remove(self.random.random_range(0..POOL_SIZE));
            }
            self.pool.push(input.clone());
        }
    }

    /// `input` with values for exactly the placeholders.
    pub fn complete(&mut self, mut input: Input, defaults: &Binding) -> Input {
        let mut palette = Palette::new(&mut self.random, &self.pair.columns, 3, 0.0);
        let placeholders = &self.pair.domain.guide.placeholders;
        let mut given = defaults.clone();
        given.append(&mut input.constants);
        given.retain(|name, _| placeholders.contains_key(name));
        input.constants = settings(self.pair, &self.limits, &given, &mut palette);
        input
    }

    /// An input that is not known to be outside the domain, or `None` if this attempt failed.
    pub fn sample(&mut self, session: &Session) -> Result<Option<(Input, Membership)>, Failure> {
        let (draft, domain) = (self.draft(), &self.pair.domain);
        if !domain.is_well_formed(&draft) {
            return Ok(None);
        }
        let wants_answers = self.is_struggling() && self.random.random_bool(0.5 - self.success);
        if !wants_answers {
            match domain.membership(&draft, session)? {
                Membership::Out if self.pair.inputs.is_empty() => return Ok(None),
                Membership::Out => {}
                membership => return Ok(Some((draft, membership))),
            }
        }
        let side = Side::BOTH[self.random.random_range(0..2)];
        let steers = wants_answers || self.random.random_bool((1.0 - self.success).clamp(0.0, 0.5));
        let (space, companion) = (self.surround(&draft, BREADTH), self.pair.side(side).program().filter(|_| steers));
        let Some(repaired) = domain.approach(&space, &draft.facts, companion, self.random.random(), session)? else {
            return Ok(None);
        };
        Ok(Some(domain.membership(&repaired, session)?).filter(|it| *it != Membership::Out).map(|it| (repaired, it)))
    }

    /// An input that is certainly in the domain, or `None` if this attempt failed.
    pub fn member(&mut self, session: &Session) -> Option<Input> {
        self.sample(session).ok()?.filter(|(_, membership)| *membership == Membership::In).map(|(input, _)| input)
    }

    /// Takes over what `other` has learnt.
    pub fn follow(&mut self, other: &Self) {
        self.instances.clone_from(&other.instances);
        self.pool.clone_from(&other.pool);
        self.targets.clone_from(&other.targets);
        self.success = other.success;
    }

    /// A space around a new draft, with about `breadth` more facts of each predicate.
    pub fn space(&mut self, breadth: usize) -> Space {
        let mut draft = self.draft();
        // Without facts to start from, the few values of the space are combined in more ways.
        if self.random.random_bool(0.35) {
            draft.facts.clear();
        }
        let mut space = self.surround(&draft, breadth);
        if let Some(contexts) = &self.pair.contexts {
            let links: Vec<_> =
                space.facts.iter().filter(|it| !contexts.is_link(it)).map(|it| contexts.on_cycle(it)).collect();
            space.facts.extend(links);
        }
        space
    }

    fn surround(&mut self, draft: &Input, breadth: usize) -> Space {
        let mut palette = Palette::new(&mut self.random, &self.pair.columns, 3, 0.03);
        facts::surround(draft, &self.pair.inputs, breadth, &self.limits, &mut palette)
    }

    /// An input that may be outside the domain.
    fn draft(&mut self) -> Input {
        self.round += 1;
        let (pair, random) = (self.pair, &mut self.random);
        if let Some(size) = CLIQUE_ROUNDS.iter().position(|&round| round == self.round) {
            let mut palette = Palette::new(random, &pair.columns, size + 3, 0.0);
            let mut input =
                Input { constants: settings(pair, &self.limits, &Binding::new(), &mut palette), ..Input::default() };
            facts::saturate(&mut input, &pair.inputs, &mut palette);
            return input;
        }
        let largest = LARGEST_SIZE.min(2 + self.round / 12);
        // Where answer sets are rare, they are rarer still on large random inputs.
        let largest = if random.random_bool(0.05 + 0.3 * self.success) { largest } else { largest.min(4) };
        let size = random.random_range(1..=largest) as usize;
        let wildness = if self.round > TAME_ROUNDS { [0.0, 0.0, 0.15, 0.6][random.random_range(0..4)] } else { 0.0 };
        let parents = if !self.instances.is_empty() && random.random_bool(0.5) { &self.instances } else { &self.pool };
        let varies = random.random_bool(if self.instances.is_empty() && self.success > 0.5 { 0.25 } else { 0.6 });
        // Taking the smaller of two keeps the generations from growing.
        let parent = parents.choose_multiple(random, 2).min_by_key(|parent| parent.facts.len()).filter(|_| varies);
        let mut palette = Palette::new(random, &pair.columns, size, wildness);

        let mut input = parent.cloned().unwrap_or_default();
        palette.note_all(&input);
        input.constants.retain(|_, _| palette.chance(0.8));
        input.constants = settings(pair, &self.limits, &input.constants, &mut palette);
        let is_directed = !pair.statements.is_empty() && palette.chance(if parent.is_some() { 0.3 } else { 0.6 });
        if is_directed {
            let before = input.constants.clone();
            if palette.chance(0.05 + 0.75 * self.success.powi(2)) {
                palette.size = FREE_SIZE;
            }
            for _ in 0..palette.random.random_range(1..=size.min(3)) {
                let any = palette.random.random_range(0..pair.statements.len());
                let number = palette.pick(&self.targets).filter(|_| palette.chance(0.8)).map_or(any, |number| *number);
                Freezer::new(pair, &self.rules, &mut palette, &mut input).fire(number);
            }
            palette.size = size;
            if self.limits.broken_by(&input.constants) > 0 {
                input.constants = before;
            }
        }
        if parent.is_none() && (!is_directed || palette.chance(0.15)) {
            facts::scatter(&mut input, &pair.inputs, &mut palette);
        } else if !is_directed || palette.chance(0.4) {
            (0..palette.random.random_range(1..=3)).for_each(|_| facts::mutate(&mut input, &pair.inputs, &mut palette));
        }
        let mend = |fact| facts::mend(fact, &input.constants, &self.limits, &mut palette);
        input.facts = input.facts.into_iter().filter_map(mend).collect();
        input.facts.retain(|fact| Predicate::of(fact).is_some_and(|it| pair.inputs.contains(&it)));
        input.facts.retain(|fact| terms::subterms(fact)[1..].iter().all(|term| pair.columns.allows(term)));
        if let Some(contexts) = pair.contexts.as_ref().filter(|_| self.round > TAME_ROUNDS && palette.chance(0.5)) {
            input.facts = input
                .facts
                .into_iter()
                .map(|it| if palette.chance(0.5) { contexts.on_cycle(&it) } else { it })
                .collect();
        }
        input
    }
}

/// Up to `count` different inputs in the domain, most of them with answer sets.
pub fn samples(problem: &Problem, count: usize, seed: u64, budget: &Budget) -> Vec<Input> {
    const RULE_LIMIT: usize = 5000;
    let session = Session::new(budget);
    let Ok(pair) = Pair::new(problem, &session) else { return Vec::new() };
    let (mut sampler, mut found) = (Sampler::new(&pair, seed, 0), Vec::new());
    for _ in 0..count * 8 {
        if found.len() == count || budget.is_spent() {
            break;
        }
        let session = session.within(budget.remaining() / 4);
        let Some(input) = sampler.member(&session).filter(|input| !found.contains(input)) else { continue };
        let Ok(compared) = pair.compare(&input, &[], RULE_LIMIT, &session) else { continue };
        sampler.learn(&input, !matches!(compared, Compared::Same(agreement) if !agreement.satisfiable), false);
        found.push(input);
    }
    found.iter().map(|input| pair.spell_out(input).0).collect()
}

/// Values for the placeholders that `given` lacks, within `limits` if some are found.
fn settings(pair: &Pair, limits: &Limits, given: &Binding, palette: &mut Palette<'_>) -> Binding {
    const ATTEMPTS: usize = 60;
    let mut constants = given.clone();
    let open: Vec<_> = pair.domain.guide.placeholders.iter().filter(|(name, _)| !given.contains_key(*name)).collect();
    let size = palette.size;
    let mut best = usize::MAX;
    for attempt in 0..if open.is_empty() { 0 } else { ATTEMPTS } {
        let mut next = constants.clone();
        for &(name, &sort) in &open {
            if attempt == 0 || palette.chance(0.5) {
                next.insert(name.clone(), palette.setting(pair.columns.placeholder(name), sort));
            }
        }
        let broken = limits.broken_by(&next);
        if broken <= best {
            (constants, best) = (next, broken);
        }
        if best == 0 {
            break;
        }
        palette.size = size + attempt / 4;
    }
    palette.size = size;
    constants
}
