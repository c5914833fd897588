//! Ground programs, as the grounder emits them.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Failure;
use super::control::{Control, Interned, Observer};
use crate::syntax::symbol::{Predicate, Symbol};

/// Atoms are numbered from 1.
pub type Atom = u32;
/// An atom, or its default negation if negative.
pub type Literal = i32;
pub type Weighted = (Literal, i32);

/// A body with its literals in order, so that equal bodies compare equal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Body {
    All(Vec<Literal>),
    /// The weights, which are positive, of the true literals reach the bound.
    AtLeast(i32, Vec<Weighted>),
}

impl Body {
    pub fn all(literals: impl IntoIterator<Item = Literal>) -> Self {
        let mut literals: Vec<_> = literals.into_iter().collect();
        literals.sort_unstable();
        literals.dedup();
        Self::All(literals)
    }

    /// The body for a sum with weights of any sign. Fails where clasp's 32 bits do not suffice.
    pub fn at_least(mut bound: i64, terms: impl IntoIterator<Item = (Literal, i64)>) -> Result<Self, Failure> {
        let narrow = |number: i64| i32::try_from(number).map_err(|_| Failure::TooLarge);
        let (mut positive, mut total) = (Vec::new(), 0);
        for (literal, weight) in terms.into_iter().filter(|term| term.1 != 0) {
            bound -= weight.min(0);
            total += weight.abs();
            positive.push((if weight < 0 { -literal } else { literal }, narrow(weight.abs())?));
        }
        narrow(total)?;
        positive.sort_unstable();
        Ok(if bound <= 0 { Self::All(Vec::new()) } else { Self::AtLeast(narrow(bound)?, positive) })
    }

    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        let (plain, weighted): (&[Literal], &[Weighted]) = match self {
            Self::All(literals) => (literals, &[]),
            Self::AtLeast(_, terms) => (&[], terms),
        };
        plain.iter().copied().chain(weighted.iter().map(|term| term.0))
    }

    pub fn map(&self, mut rename: impl FnMut(Literal) -> Literal) -> Self {
        match self {
            Self::All(literals) => Self::all(literals.iter().map(|&literal| rename(literal))),
            Self::AtLeast(bound, terms) => {
                let mut terms: Vec<_> = terms.iter().map(|&(literal, weight)| (rename(literal), weight)).collect();
                terms.sort_unstable();
                Self::AtLeast(*bound, terms)
            }
        }
    }
}

/// A constraint, a normal rule, a disjunction, or a choice of one atom.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rule {
    pub choice: bool,
    pub head: Vec<Atom>,
    pub body: Body,
}

impl Rule {
    pub fn normal(head: Atom, body: Body) -> Self {
        Self { choice: false, head: vec![head], body }
    }

    pub fn free(atom: Atom) -> Self {
        Self { choice: true, head: vec![atom], body: Body::All(Vec::new()) }
    }

    pub fn constraint(body: Body) -> Self {
        Self { choice: false, head: Vec::new(), body }
    }

    pub fn is_normal(&self) -> bool {
        !self.choice && self.head.len() == 1
    }

    pub fn map(&self, rename: impl Fn(Atom) -> Atom) -> Self {
        let mut head: Vec<_> = self.head.iter().map(|&atom| rename(atom)).collect();
        head.sort_unstable();
        head.dedup();
        Self { choice: self.choice, head, body: self.body.map(|literal| renamed(literal, &rename)) }
    }
}

pub fn renamed(literal: Literal, rename: impl Fn(Atom) -> Atom) -> Literal {
    signed(rename(literal.unsigned_abs()), literal > 0)
}

pub fn signed(atom: Atom, positive: bool) -> Literal {
    if positive { atom as Literal } else { -(atom as Literal) }
}

/// An arc of the graph that `#edge` keeps acyclic.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    pub from: i32,
    pub to: i32,
    pub condition: Vec<Literal>,
}

#[derive(Clone, Debug, Default)]
pub struct Ground {
    pub rules: Vec<Rule>,
    /// What to minimise at each priority.
    pub costs: BTreeMap<i32, Vec<Weighted>>,
    pub edges: Vec<Edge>,
    /// The atoms that have a name and are not facts.
    pub named: Vec<(Interned, Atom)>,
    pub facts: Vec<Interned>,
    /// The highest atom in use.
    pub last: Atom,
}

impl Ground {
    /// Grounds `program`, which has no `#show`, unless it has more than `limit` ground rules.
    pub fn new(program: &str, limit: usize) -> Result<Self, Failure> {
        let mut recorder = Recorder { room: limit, ..Recorder::default() };
        let observed = Control::observe(program, &mut recorder);
        if recorder.room == 0 {
            return Err(Failure::TooLarge);
        }
        observed.map(|()| recorder.finish())
    }

    pub fn fresh(&mut self) -> Atom {
        self.last += 1;
        self.last
    }

    /// Whether its facts are its one answer set.
    pub fn is_solved(&self) -> bool {
        self.rules.is_empty() && self.edges.is_empty()
    }

    /// Whether the grounder has already seen that it has no answer set.
    pub fn is_refuted(&self) -> bool {
        self.rules.iter().any(|rule| rule.head.is_empty() && rule.body == Body::All(Vec::new()))
    }

    /// The atoms of `predicates` that may be true.
    pub fn possible<'a>(&'a self, predicates: &'a [Predicate]) -> impl Iterator<Item = Interned> + 'a {
        let names = self.named.iter().map(|named| named.0).chain(self.facts.iter().copied());
        names.filter(move |name| name.is_of(predicates))
    }

    /// The atom of each name. A fact, or a name that the program lacks, gets a new one.
    pub fn atoms_of(&mut self, names: &[Interned]) -> Vec<Atom> {
        let known: FxHashMap<_, _> = self.named.iter().copied().collect();
        let mut facts: FxHashSet<_> = self.facts.iter().copied().collect();
        let mut atoms = Vec::with_capacity(names.len());
        for name in names {
            atoms.push(known.get(name).copied().unwrap_or_else(|| {
                let atom = self.fresh();
                self.named.push((*name, atom));
                if facts.remove(name) {
                    self.rules.push(Rule::normal(atom, Body::All(Vec::new())));
                }
                atom
            }));
        }
        self.facts.retain(|name| facts.contains(name));
        atoms
    }

    /// The possible atoms of `predicates`, each with its number.
    pub fn expose(&mut self, predicates: &[Predicate]) -> Result<Vec<(Symbol, Atom)>, Failure> {
        let names: Vec<_> = self.possible(predicates).collect();
        let atoms = self.atoms_of(&names);
        names.iter().zip(atoms).map(|(name, atom)| Ok((name.symbol()?, atom))).collect()
    }

    /// Keeps the answer sets that agree with one of `other` on the predicates `shared`.
    pub fn restrict(&mut self, mut other: Self, shared: &[Predicate]) {
        let names = union(self, &other, shared);
        let (ours, theirs) = (self.atoms_of(&names), other.atoms_of(&names));
        let offset = self.last;
        self.last += other.last;
        self.rules.extend(other.rules.iter().map(|rule| rule.map(|atom| atom + offset)));
        for (ours, theirs) in ours.into_iter().zip(theirs) {
            for value in [false, true] {
                self.rules.push(Rule::constraint(Body::all([signed(ours, value), signed(theirs + offset, !value)])));
            }
        }
        let nodes = self.edges.iter().map(|edge| edge.from.max(edge.to) + 1).max().unwrap_or(0);
        self.edges.extend(other.edges.iter().map(|edge| Edge {
            from: edge.from + nodes,
            to: edge.to + nodes,
            condition: edge.condition.iter().map(|&literal| renamed(literal, |atom| atom + offset)).collect(),
        }));
    }
}

/// The atoms of `predicates` that may be true in either program, in the order of grounding.
pub fn union(first: &Ground, second: &Ground, predicates: &[Predicate]) -> Vec<Interned> {
    let mut seen = FxHashSet::default();
    first.possible(predicates).chain(second.possible(predicates)).filter(|name| seen.insert(*name)).collect()
}

#[derive(Default)]
struct Recorder {
    ground: Ground,
    /// Most facts are never mentioned again, and need no rule.
    facts: Vec<Atom>,
    externals: BTreeMap<Atom, Option<bool>>,
    room: usize,
}

impl Recorder {
    fn finish(self) -> Ground {
        let mut ground = self.ground;
        let heads = || ground.rules.iter().flat_map(|rule| rule.head.iter().copied());
        let literals = (ground.rules.iter().flat_map(|rule| rule.body.literals()))
            .chain(ground.costs.values().flatten().map(|term| term.0))
            .chain(ground.edges.iter().flat_map(|edge| edge.condition.iter().copied()));
        let mentioned: FxHashSet<Atom> = heads()
            .chain(literals.map(Literal::unsigned_abs))
            .chain(ground.named.iter().map(|named| named.1))
            .collect();
        ground.last = mentioned.iter().chain(self.externals.keys()).copied().max().unwrap_or(0);

        let mut externals = self.externals;
        if !externals.is_empty() {
            // An atom that a rule defines is no longer external.
            heads().chain(self.facts.iter().copied()).for_each(|atom| _ = externals.remove(&atom));
        }
        let fact = |atom| Rule::normal(atom, Body::All(Vec::new()));
        ground.rules.extend(self.facts.into_iter().filter(|atom| mentioned.contains(atom)).map(fact));
        ground.rules.extend(externals.into_iter().filter_map(|(atom, value)| match value {
            None => Some(Rule::free(atom)),
            Some(value) => value.then(|| fact(atom)),
        }));
        ground
    }
}

impl Observer for Recorder {
    fn rule(&mut self, choice: bool, head: &[Atom], body: Body) -> bool {
        let body = match body {
            Body::All(literals) => Ok(Body::all(literals)),
            Body::AtLeast(bound, terms) => Body::at_least(bound.into(), terms.iter().map(|&(l, w)| (l, w.into()))),
        };
        let Ok(body) = body else {
            self.room = 0;
            return false;
        };
        self.room = self.room.saturating_sub(1 + body.literals().count() / 8);
        let rules = &mut self.ground.rules;
        match head {
            _ if choice => rules.extend(head.iter().map(|&atom| Rule { choice, head: vec![atom], body: body.clone() })),
            &[atom] if body == Body::All(Vec::new()) => self.facts.push(atom),
            _ => {
                let mut head = head.to_vec();
                head.sort_unstable();
                head.dedup();
                rules.push(Rule { choice, head, body });
            }
        }
        self.room > 0
    }

    fn minimize(&mut self, priority: i32, terms: Vec<Weighted>) {
        self.ground.costs.entry(priority).or_default().extend(terms);
    }

    fn name(&mut self, symbol: Interned, atom: Atom) {
        match atom {
            0 => self.ground.facts.push(symbol),
            _ => self.ground.named.push((symbol, atom)),
        }
    }

    fn external(&mut self, atom: Atom, value: Option<bool>) {
        self.externals.insert(atom, value);
    }

    fn edge(&mut self, edge: Edge) {
        self.ground.edges.push(edge);
    }
}
