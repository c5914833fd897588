//! Rules that test, inside one program, whether its answer set is also one of another program.
//!
//! The *host* guesses an answer set. A tester extends it to the atoms of the *guest*: public atoms keep their
//! values, private guesses take the values that the caller names, and the other private atoms are computed. The
//! tester derives its *failure* atom unless that extension is a model of the guest in which every true atom is
//! founded (Janhunen and Oikarinen's translation). So an answer set without failure is one of the guest's too,
//! however badly the guesses were named. Whatever the host already guarantees is not tested again, which leaves
//! a tester as small as the difference between the two programs.

use std::collections::BTreeMap;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Failure;
use super::control::Interned;
use super::ground::{Atom, Body, Edge, Ground, Literal, Rule, renamed, signed};

/// The structure of the program that is tested.
pub struct Guest<'a> {
    pub ground: &'a Ground,
    /// The private atoms that the public ones do not determine.
    pub guesses: Vec<Atom>,
    pub names: FxHashMap<Atom, Interned>,
    /// The indices of each atom's rules.
    rules_of: Vec<Vec<usize>>,
    /// The other private atoms, in components that follow those they depend on.
    computed: Vec<Vec<Atom>>,
    /// The components of the positive dependency graph.
    loops: Vec<Vec<Atom>>,
}

impl<'a> Guest<'a> {
    pub fn new(ground: &'a Ground, public: &[Atom]) -> Self {
        let mut rules_of = vec![Vec::new(); ground.last as usize + 1];
        let mut computed = vec![false; ground.last as usize + 1];
        for (index, rule) in ground.rules.iter().enumerate() {
            for &atom in &rule.head {
                rules_of[atom as usize].push(index);
                computed[atom as usize] = true;
            }
        }
        public.iter().for_each(|&atom| computed[atom as usize] = false);
        let mut guesses = Vec::new();
        let mut guess = |atom: Atom, computed: &mut [bool]| {
            if std::mem::take(&mut computed[atom as usize]) {
                guesses.push(atom);
            }
        };
        for rule in ground.rules.iter().filter(|rule| !rule.is_normal()) {
            rule.head.iter().for_each(|&atom| guess(atom, &mut computed));
        }
        let mut order = components(ground, |atom| computed[atom as usize], |_| true);
        let mut component_of = vec![usize::MAX; computed.len()];
        for (index, component) in order.iter().enumerate() {
            component.iter().for_each(|&atom| component_of[atom as usize] = index);
        }
        let mut cut = false;
        for rule in ground.rules.iter().filter(|rule| rule.is_normal()) {
            for atom in rule.body.literals().filter(|&literal| literal < 0).map(Literal::unsigned_abs) {
                if computed[atom as usize] && component_of[atom as usize] == component_of[rule.head[0] as usize] {
                    guess(atom, &mut computed);
                    cut = true;
                }
            }
        }
        if cut {
            order = components(ground, |atom| computed[atom as usize], |_| true);
        }
        let loops = components(ground, |_| true, |literal| literal > 0);
        let names = ground.named.iter().map(|&(name, atom)| (atom, name)).collect();
        Self { ground, guesses, names, rules_of, computed: order, loops }
    }

    fn rules_of(&self, atom: Atom) -> impl Iterator<Item = &'a Rule> {
        self.rules_of[atom as usize].iter().map(|&index| &self.ground.rules[index])
    }

    /// The bodies of the rules of `atom`, in the host's atoms.
    fn definition(&self, atom: Atom, image: &[Atom]) -> Vec<Body> {
        let body = |rule: &Rule| rule.body.map(|literal| renamed(literal, |atom| image[atom as usize]));
        sorted(self.rules_of(atom).map(body).collect())
    }
}

/// The strongly connected components among the atoms that are `kept`, each after those that it depends on.
fn components(ground: &Ground, kept: impl Fn(Atom) -> bool, follows: impl Fn(Literal) -> bool) -> Vec<Vec<Atom>> {
    let mut graph = DiGraph::<(), ()>::new();
    (0..=ground.last).for_each(|_| _ = graph.add_node(()));
    for rule in &ground.rules {
        for &head in rule.head.iter().filter(|&&head| kept(head)) {
            for literal in rule.body.literals().filter(|&literal| follows(literal) && kept(literal.unsigned_abs())) {
                graph.add_edge(head.into(), literal.unsigned_abs().into(), ());
            }
        }
    }
    let atoms = kosaraju_scc(&graph).into_iter().map(|nodes| nodes.iter().map(|node| node.index() as Atom).collect());
    atoms.filter(|atoms: &Vec<Atom>| atoms[0] != 0 && kept(atoms[0])).collect()
}

fn sorted(mut bodies: Vec<Body>) -> Vec<Body> {
    bodies.sort_unstable();
    bodies.dedup();
    bodies
}

/// The value of a private guess of the guest, in the host's terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Like(Literal),
    Constant(bool),
}

/// The program that guesses, with the testers that were added to it.
pub struct Host<'a> {
    ground: &'a Ground,
    pub atoms: FxHashMap<Interned, Atom>,
    added: Vec<Rule>,
    /// How many of the added rules were handed out.
    delivered: usize,
    original: FxHashSet<&'a Rule>,
    rules_of: Vec<Vec<Rule>>,
    /// For each definition by normal rules, an atom that has it.
    defined: FxHashMap<Vec<Body>, Atom>,
    /// An atom without rules.
    falsity: Atom,
}

impl<'a> Host<'a> {
    pub fn new(ground: &'a Ground) -> Self {
        // The solver takes the atom in between.
        let falsity = ground.last + 2;
        let mut rules_of = vec![Vec::new(); falsity as usize + 1];
        for rule in &ground.rules {
            rule.head.iter().for_each(|&atom| rules_of[atom as usize].push(rule.clone()));
        }
        let mut defined = FxHashMap::from_iter([(Vec::new(), falsity)]);
        for (atom, rules) in (0..=ground.last).zip(&rules_of).filter(|(_, rules)| rules.iter().all(Rule::is_normal)) {
            defined.entry(sorted(rules.iter().map(|rule| rule.body.clone()).collect())).or_insert(atom);
        }
        let (atoms, original) = (ground.named.iter().copied().collect(), ground.rules.iter().collect());
        Self { ground, atoms, added: Vec::new(), delivered: 0, original, rules_of, defined, falsity }
    }

    pub fn fresh(&mut self) -> Atom {
        self.rules_of.push(Vec::new());
        self.rules_of.len() as Atom - 1
    }

    pub fn add(&mut self, rule: Rule) {
        rule.head.iter().for_each(|&atom| self.rules_of[atom as usize].push(rule.clone()));
        self.added.push(rule);
    }

    /// The rules that were added since the last call.
    pub fn news(&mut self) -> &[Rule] {
        &self.added[std::mem::replace(&mut self.delivered, self.added.len())..]
    }

    pub fn growth(&self) -> usize {
        self.added.len()
    }

    /// An atom that holds if one of the sorted `bodies` does.
    fn define(&mut self, bodies: Vec<Body>) -> Atom {
        if let Some(&atom) = self.defined.get(&bodies) {
            return atom;
        }
        let atom = self.fresh();
        bodies.iter().for_each(|body| self.add(Rule::normal(atom, body.clone())));
        self.defined.insert(bodies, atom);
        atom
    }

    /// `body` with more literals.
    fn conjoin(&mut self, body: Body, more: impl Iterator<Item = Literal>) -> Body {
        match body {
            Body::All(literals) => Body::all(literals.into_iter().chain(more)),
            sum => Body::all(more.chain([signed(self.define(vec![sum]), true)])),
        }
    }

    /// Adds a tester, given the host's atom for each public atom of the guest and a value for each of its guesses.
    /// With costs, it also fails unless they are equal. Returns the failure atom, or `None` if it cannot fail.
    pub fn test(
        &mut self,
        guest: &Guest<'_>,
        public: &[(Atom, Atom)],
        values: &[Value],
    ) -> Result<Option<Atom>, Failure> {
        let image = self.extend(guest, public, values);
        let rules: Vec<Rule> = guest.ground.rules.iter().map(|rule| rule.map(|atom| image[atom as usize])).collect();
        let mut failures = Vec::new();
        for rule in rules.iter().filter(|rule| !rule.choice && !self.original.contains(rule)).collect::<Vec<_>>() {
            let is_copy =
                rule.is_normal() && rule.head[0] > self.falsity && self.rules_of[rule.head[0] as usize].contains(rule);
            if !is_copy {
                failures.push(self.conjoin(rule.body.clone(), rule.head.iter().map(|&atom| signed(atom, false))));
            }
        }
        for component in &guest.loops {
            // An unfounded set of the guest would be one of the host, if the host has no rule that the guest lacks.
            let inherited = component.iter().all(|&atom| {
                let theirs: FxHashSet<_> = guest.rules_of[atom as usize].iter().map(|&index| &rules[index]).collect();
                self.rules_of[image[atom as usize] as usize].iter().all(|rule| theirs.contains(rule))
            });
            if !inherited {
                self.test_foundedness(guest, component, &image, &mut failures);
            }
        }
        let image_of = |literal| renamed(literal, |atom| image[atom as usize]);
        let arcs: FxHashSet<_> = self.ground.edges.iter().collect();
        let is_ours = |edge: &Edge| {
            arcs.contains(&Edge { condition: edge.condition.iter().copied().map(image_of).collect(), ..*edge })
        };
        if !guest.ground.edges.iter().all(is_ours) {
            failures.push(Body::All(Vec::new()));
        }
        failures.extend(cost_differences(self.ground, guest.ground, image_of)?);
        Ok((!failures.is_empty()).then(|| self.define(sorted(failures))))
    }

    /// The host's atom for each atom of the guest.
    fn extend(&mut self, guest: &Guest<'_>, public: &[(Atom, Atom)], values: &[Value]) -> Vec<Atom> {
        let mut image = vec![self.falsity; guest.rules_of.len()];
        public.iter().for_each(|&(theirs, ours)| image[theirs as usize] = ours);
        // Foundedness carries over through a disjunction only if its atoms stay apart.
        let mut taken: FxHashSet<Atom> = public.iter().map(|pair| pair.1).collect();
        for (&atom, &value) in guest.guesses.iter().zip(values) {
            image[atom as usize] = match value {
                Value::Like(literal) if literal > 0 && taken.insert(literal as Atom) => literal as Atom,
                Value::Like(literal) => self.define(vec![Body::All(vec![literal, signed(self.falsity, false)])]),
                Value::Constant(value) => self.define(Vec::from_iter(value.then(|| Body::All(Vec::new())))),
            };
        }
        for component in &guest.computed {
            let is_recursive =
                |atom| guest.rules_of(atom).any(|rule| rule.body.literals().any(|l| l == atom as Literal));
            if let &[atom] = &component[..]
                && !is_recursive(atom)
            {
                image[atom as usize] = self.define(guest.definition(atom, &image));
                continue;
            }
            let namesake = |atom| self.atoms.get(guest.names.get(atom)?).copied();
            component.iter().for_each(|atom| image[*atom as usize] = namesake(atom).unwrap_or(self.falsity));
            let is_shared =
                |&atom: &Atom| self.defined.get(&guest.definition(atom, &image)) == Some(&image[atom as usize]);
            if !component.iter().all(is_shared) {
                component.iter().for_each(|&atom| image[atom as usize] = self.fresh());
                for &atom in component {
                    let bodies = guest.definition(atom, &image).into_iter();
                    bodies.for_each(|body| self.add(Rule::normal(image[atom as usize], body)));
                }
            }
        }
        image
    }

    /// Derives the true atoms of one component afresh, and fails if one of them is left out.
    /// A disjunction is shifted, which may fail needlessly on a head cycle.
    fn test_foundedness(&mut self, guest: &Guest<'_>, component: &[Atom], image: &[Atom], failures: &mut Vec<Body>) {
        let founded: FxHashMap<Atom, Atom> = component.iter().map(|&atom| (atom, self.fresh())).collect();
        for &atom in component {
            let value = signed(image[atom as usize], true);
            for rule in guest.rules_of(atom) {
                let body = rule.body.map(|literal| match founded.get(&literal.unsigned_abs()) {
                    Some(&copy) if literal > 0 => signed(copy, true),
                    _ => renamed(literal, |atom| image[atom as usize]),
                });
                let rivals = rule.head.iter().filter(|&&other| other != atom);
                let body = self.conjoin(body, rivals.map(|&other| signed(image[other as usize], false)).chain([value]));
                self.add(Rule::normal(founded[&atom], body));
            }
            failures.push(Body::all([value, signed(founded[&atom], false)]));
        }
    }
}

/// Bodies of which one holds if the two programs' costs differ at some priority.
fn cost_differences(host: &Ground, guest: &Ground, image: impl Fn(Literal) -> Literal) -> Result<Vec<Body>, Failure> {
    let mut excess: BTreeMap<i32, BTreeMap<Literal, i64>> = BTreeMap::new();
    for (ground, is_host) in [(host, true), (guest, false)] {
        for (&priority, terms) in &ground.costs {
            for &(literal, weight) in terms {
                let (literal, sign) = if is_host { (literal, 1) } else { (image(literal), -1) };
                *excess.entry(priority).or_default().entry(literal).or_default() += sign * i64::from(weight);
            }
        }
    }
    let unequal = excess.values().filter(|terms| terms.values().any(|&weight| weight != 0));
    let exceeds = |terms: &BTreeMap<_, i64>, sign| Body::at_least(1, terms.iter().map(|(&l, &w)| (l, sign * w)));
    unequal.flat_map(|terms| [exceeds(terms, 1), exceeds(terms, -1)]).collect()
}
