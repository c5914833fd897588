//! Facts that make a rule fire: its body with values for its variables, and derived predicates unfolded.

use std::collections::BTreeMap;

use rand::Rng;

use super::arithmetic;
use super::palette::Palette;
use crate::falsify::columns::KindId;
use crate::falsify::pair::Pair;
use crate::falsify::run::scopes::{self, Scopes};
use crate::falsify::terms::{self, Binding, Link};
use crate::problem::{Input, Side};
use crate::syntax::program::{Atom, Atomic, Literal, Relation, Sign, Term};
use crate::syntax::symbol::{Predicate, Symbol};
use crate::syntax::visit::Visit;

/// How many rule instances go into one call.
const FUEL: usize = 80;

/// An aggregate gets at most about this many elements.
const MOST_ELEMENTS: i64 = 24;

/// An atom in a head, with its condition and the number of its statement.
type Definition<'a> = (usize, &'a Atom, &'a [Literal]);

/// Where each side defines and uses its predicates.
pub struct Rules<'a> {
    scopes: Vec<Scopes<'a>>,
    definitions: BTreeMap<(Side, Predicate), Vec<Definition<'a>>>,
    uses: BTreeMap<(Side, Predicate), Vec<(usize, &'a Atom)>>,
}

impl<'a> Rules<'a> {
    pub fn new(pair: &'a Pair) -> Self {
        let mut rules = Self { scopes: Vec::new(), definitions: BTreeMap::new(), uses: BTreeMap::new() };
        for (number, it) in pair.statements.iter().enumerate() {
            for (atom, condition) in scopes::heads(&it.statement) {
                rules.definitions.entry((it.side, atom.predicate())).or_default().push((number, atom, condition));
            }
            it.statement
                .body()
                .atoms(&mut |atom| rules.uses.entry((it.side, atom.predicate())).or_default().push((number, atom)));
            rules.scopes.push(Scopes::of(&it.statement));
        }
        rules
    }
}

pub struct Freezer<'a, 'p> {
    pair: &'a Pair,
    rules: &'a Rules<'a>,
    palette: &'a mut Palette<'p>,
    input: &'a mut Input,
    fuel: usize,
    /// The chance of unfolding an atom by a rule that is already being unfolded, where there is a choice.
    persistence: f64,
    /// The chance of getting one literal wrong on purpose.
    sloppiness: f64,
    /// The chance of using a fact again.
    thrift: f64,
    /// Whether each variable gets a value of its own, so that no other rule fires by accident.
    is_generic: bool,
    stack: Vec<usize>,
}

impl<'a, 'p> Freezer<'a, 'p> {
    pub fn new(pair: &'a Pair, rules: &'a Rules<'a>, palette: &'a mut Palette<'p>, input: &'a mut Input) -> Self {
        let persistence = [0.2, 0.5, 0.9][palette.random.random_range(0..3)];
        let sloppiness = [0.0, 0.0, 0.1, 0.25][palette.random.random_range(0..4)];
        let is_generic = palette.size == super::FREE_SIZE && palette.wildness == 0.0 && palette.chance(0.5);
        let thrift = if palette.chance(if pair.domain.is_unrestricted() { 0.2 } else { 0.8 }) { 0.95 } else { 0.0 };
        Self { pair, rules, palette, input, fuel: FUEL, persistence, sloppiness, thrift, is_generic, stack: Vec::new() }
    }

    /// Fires the statement `number`, and then statements that read its head, on the way to an output.
    pub fn fire(&mut self, mut number: usize) {
        let (mut binding, mut given) = (Binding::new(), None);
        for _ in 0..6 {
            let (side, heads) =
                (self.pair.statements[number].side, scopes::heads(&self.pair.statements[number].statement));
            let head = self.palette.pick(&heads).copied();
            self.statement(number, head.map_or(&[], |head| head.1), given, &mut binding);
            let Some((head, _)) = head else { return };
            let derived = self.ground(head, number, &mut binding);
            let uses = self.rules.uses.get(&(side, head.predicate())).map_or(&[][..], |uses| uses);
            let goes_on = self.palette.chance(if self.pair.outputs.contains(&head.predicate()) { 0.3 } else { 0.9 });
            let Some(&(reader, atom)) = self.palette.pick(uses).filter(|_| goes_on) else { return };
            binding = self.input.constants.clone();
            terms::unify_all(&atom.arguments, terms::arguments(&derived), &mut binding);
            (number, given) = (reader, Some(atom));
        }
    }

    /// Makes the body and `condition` true, except for the atom `given`.
    fn statement(&mut self, number: usize, condition: &[Literal], given: Option<&Atom>, binding: &mut Binding) {
        self.fuel = self.fuel.saturating_sub(1);
        self.stack.push(number);
        let scopes = &self.rules.scopes[number];
        let is_needed = |literal: &&Literal| !Atomic::atoms(&literal.atomic).iter().any(|atom| given == Some(atom));
        let literals: Vec<_> = scopes.global.literals.iter().copied().chain(condition).filter(is_needed).collect();
        self.conjunction(number, &literals, binding);
        let globals = scopes.global.variables();
        let repeat = |this: &mut Self, literals: &[&Literal], count| {
            for _ in 0..count {
                let mut local = binding.clone();
                local.retain(|name, _| globals.contains(name));
                this.conjunction(number, literals, &mut local);
            }
        };
        for conditional in &scopes.conditionals {
            let count = self.palette.random.random_range(0..3);
            repeat(self, &conditional.literals, count);
        }
        let bounds: Vec<Vec<_>> = (scopes.aggregates.iter())
            .map(|it| it.guards.iter().filter_map(|guard| terms::number(&guard.term, &self.input.constants)).collect())
            .collect();
        for (aggregate, bounds) in scopes.aggregates.iter().zip(bounds) {
            let bound = self.palette.pick(&bounds).filter(|&&bound| bound <= MOST_ELEMENTS && self.palette.chance(0.6));
            let count = bound.map_or(1, |bound| *bound.max(&0)) + self.palette.random.random_range(-1..=2);
            for _ in 0..count {
                if let Some(element) = self.palette.pick(&aggregate.elements) {
                    repeat(self, &element.literals, 1);
                }
            }
        }
        self.stack.pop();
    }

    fn conjunction(&mut self, number: usize, literals: &[&Literal], binding: &mut Binding) {
        let side = self.pair.statements[number].side;
        let mut facts = Vec::new();
        for literal in literals {
            let Some(atom) = self.palette.pick(Atomic::atoms(&literal.atomic)) else { continue };
            let is_wanted = literal.sign != Sign::Not;
            if is_wanted == self.palette.chance(if is_wanted { self.sloppiness / 2.0 } else { self.sloppiness * 2.0 }) {
                continue;
            }
            let definitions = self.rules.definitions.get(&(side, atom.predicate()));
            match (definitions, self.pair.inputs.contains(&atom.predicate())) {
                (Some(definitions), is_input) if !is_input || self.palette.chance(0.3) => {
                    self.unfold(atom, definitions, binding)
                }
                (_, true) if self.reuse_fact(atom, binding) => {}
                (_, true) => facts.push(atom),
                _ => {}
            }
        }
        binding.extend(self.input.constants.clone());
        let links: Vec<_> = literals.iter().flat_map(|literal| terms::links(literal)).collect();
        let columns = &self.pair.columns;
        let mut unknowns = Vec::new();
        let defined = |name: &_| {
            links.iter().any(|it| it.relation == Relation::Equal && *it.left == Term::Variable(Clone::clone(name)))
        };
        let mut variables: Vec<_> = literals.iter().flat_map(|literal| literal.variables()).collect();
        variables.sort_by_key(defined);
        for name in variables {
            self.solve_equations(&links, binding);
            if !binding.contains_key(&name) {
                binding.insert(name.clone(), self.value(columns.variable(number, &name)));
                unknowns.push((name.clone(), columns.variable(number, &name)));
            }
        }
        if !links.is_empty() {
            if self.palette.chance(if unknowns.is_empty() { 0.7 } else { 0.3 }) {
                unknowns.extend(self.input.constants.keys().map(|name| (name.clone(), columns.placeholder(name))));
            }
            arithmetic::satisfy(&links, &unknowns, binding, self.palette);
            self.input.constants.iter_mut().for_each(|(name, value)| value.clone_from(&binding[name]));
        }
        for atom in facts {
            let fact = self.ground(atom, number, binding);
            self.input.facts.insert(fact);
        }
    }

    /// Sometimes binds `atom` to a fact that is there already. Assumptions often allow an object only one fact.
    fn reuse_fact(&mut self, atom: &Atom, binding: &mut Binding) -> bool {
        let is_known = |term: &Term| !term.variables().is_empty() && terms::is_bound(term, binding);
        if !atom.arguments.iter().any(is_known) || !self.palette.chance(self.thrift) {
            return false;
        }
        let predicate = Some(atom.predicate());
        let unifier = |fact: &Symbol| {
            let mut next = binding.clone();
            terms::unify_all(&atom.arguments, terms::arguments(fact), &mut next).then_some(next)
        };
        let unifiers: Vec<_> =
            self.input.facts.iter().filter(|fact| Predicate::of(fact) == predicate).filter_map(unifier).collect();
        self.palette.pick(&unifiers).map(|next| binding.clone_from(next)).is_some()
    }

    fn value(&mut self, kind: KindId) -> Symbol {
        if !self.is_generic {
            return self.palette.draw(kind);
        }
        let value = self.palette.plain(kind);
        self.palette.note(kind, &value);
        value
    }

    fn solve_equations(&mut self, links: &[Link<'_>], binding: &mut Binding) {
        for link in links.iter().filter(|link| link.relation == Relation::Equal).flat_map(|link| link.both_ways()) {
            if !terms::is_bound(link.left, binding)
                && terms::is_bound(link.right, binding)
                && let Some(value) = self.palette.pick(&terms::values(link.right, binding))
            {
                terms::unify(link.left, value, binding);
            }
        }
    }

    /// Derives an instance of `atom` by one of its rules, and binds its variables to that instance.
    fn unfold(&mut self, atom: &Atom, definitions: &[Definition<'_>], binding: &mut Binding) {
        if self.fuel == 0 {
            return;
        }
        binding.extend(self.input.constants.clone());
        let known: Vec<_> =
            atom.arguments.iter().map(|term| self.palette.pick(&terms::values(term, binding)).cloned()).collect();
        let recurses = self.stack.len() < FUEL / 4 && self.palette.chance(self.persistence);
        let mut matching = Vec::new();
        for definition @ (_, head, _) in definitions {
            let mut inner = self.input.constants.clone();
            let mut given = head.arguments.iter().zip(&known);
            if given.all(|(term, value)| value.as_ref().is_none_or(|value| terms::unify(term, value, &mut inner))) {
                matching.push((definition, inner));
            }
        }
        let is_preferred = |number: &usize| self.stack.contains(number) == recurses;
        if !recurses || matching.iter().any(|(definition, _)| is_preferred(&definition.0)) {
            matching.retain(|(definition, _)| is_preferred(&definition.0));
        }
        let Some((&(number, head, condition), mut inner)) = self.palette.pick(&matching).cloned() else { return };
        self.statement(number, condition, None, &mut inner);
        let derived = self.ground(head, number, &mut inner);
        for (term, value) in atom.arguments.iter().zip(terms::arguments(&derived)) {
            terms::unify(term, value, binding);
        }
    }

    /// One instance of `atom`. Whatever has no value gets a random one.
    fn ground(&mut self, atom: &Atom, number: usize, binding: &mut Binding) -> Symbol {
        let columns = &self.pair.columns;
        for name in atom.variables() {
            binding.entry(name.clone()).or_insert_with(|| self.palette.draw(columns.variable(number, &name)));
        }
        atom.predicate().atom(self.row(&atom.name, &atom.arguments, binding))
    }

    fn row(&mut self, name: &crate::syntax::Name, terms: &[Term], binding: &Binding) -> Vec<Symbol> {
        let kinds = self.pair.columns.arguments(name, terms.len());
        let value = |(term, kind): (&Term, _)| {
            let value = match (term, self.palette.pick(&terms::values(term, binding))) {
                (_, Some(value)) => value.clone(),
                (Term::Function(name, terms), None) => Symbol::function(name, self.row(name, terms, binding)),
                (_, None) => self.palette.draw(kind),
            };
            self.palette.note(kind, &value);
            value
        };
        terms.iter().zip(kinds).map(value).collect()
    }
}
