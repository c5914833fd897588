//! Learning how one program's private guesses follow from another program's answer set.

use rustc_hash::FxHashMap;

use super::ground::{Atom, Body, Ground, Literal, signed};
use super::solver::Assignment;
use super::tester::{Guest, Host, Value};

/// How many atoms with the same arguments are considered for one guess.
const LOOKALIKES: usize = 16;

/// Remembers the last 64 pairs of matching answer sets, as one bit a pair for each atom.
pub struct Learner {
    /// For each guess, the host's atoms that it probably mirrors, the likeliest first.
    likely: Vec<Vec<Atom>>,
    host: Vec<u64>,
    guest: Vec<u64>,
    /// The bits that are in use.
    mask: u64,
}

impl Learner {
    /// `public` pairs the guest's public atoms with the host's.
    pub fn new(ground: &Ground, host: &Host<'_>, guest: &Guest<'_>, public: &[(Atom, Atom)]) -> Self {
        let mut by_arguments: FxHashMap<_, Vec<Atom>> = FxHashMap::default();
        let mut copied_to = FxHashMap::default();
        if !guest.guesses.is_empty() {
            ground.named.iter().for_each(|&(name, atom)| by_arguments.entry(name.arguments()).or_default().push(atom));
            let public: FxHashMap<_, _> = public.iter().copied().collect();
            for rule in guest.ground.rules.iter().filter(|rule| rule.is_normal()) {
                if let (Body::All(body), Some(&ours)) = (&rule.body, public.get(&rule.head[0]))
                    && let &[literal] = &body[..]
                {
                    copied_to.insert(literal, ours);
                }
            }
        }
        let likely = guest.guesses.iter().map(|&atom| {
            let name = guest.names.get(&atom);
            let namesake = name.and_then(|name| host.atoms.get(name));
            let lookalikes = name.and_then(|name| by_arguments.get(name.arguments())).into_iter().flatten();
            let copy = copied_to.get(&(atom as Literal));
            namesake.into_iter().chain(copy).chain(lookalikes.take(LOOKALIKES)).copied().collect()
        });
        let (host, guest) = (vec![0; ground.last as usize + 1], vec![0; guest.guesses.len()]);
        Self { likely: likely.collect(), host, guest, mask: 0 }
    }

    pub fn record(&mut self, ours: &Assignment, theirs: &Assignment, guesses: &[Atom]) {
        self.mask = self.mask << 1 | 1;
        (0..).zip(&mut self.host).for_each(|(atom, bits)| *bits = *bits << 1 | u64::from(ours.holds(atom)));
        guesses
            .iter()
            .zip(&mut self.guest)
            .for_each(|(&atom, bits)| *bits = *bits << 1 | u64::from(theirs.holds(atom)));
    }

    /// A value for each guess that is right for the latest pair, and if possible for all.
    pub fn values(&self) -> Vec<Value> {
        if self.guest.is_empty() {
            return Vec::new();
        }
        let mut any = FxHashMap::default();
        for (atom, &bits) in (0..).zip(&self.host).skip(1) {
            any.entry(bits).or_insert(signed(atom, true));
            any.entry(!bits & self.mask).or_insert(signed(atom, false));
        }
        let value = |(&bits, likely): (&u64, &Vec<Atom>)| {
            let with =
                |wanted, sign| likely.iter().find(|&&a| self.host[a as usize] == wanted).map(|&a| signed(a, sign));
            let varies = bits != 0 && bits != self.mask;
            let mirror = with(bits, true)
                .or_else(|| varies.then(|| with(!bits & self.mask, false).or(any.get(&bits).copied()))?);
            mirror.map_or(Value::Constant(bits & 1 == 1), Value::Like)
        };
        self.guest.iter().zip(&self.likely).map(value).collect()
    }
}
