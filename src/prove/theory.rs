//! What is known of an answer set: definitions of predicates, and facts.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::formula::{Atomic, Class, Formula, Lambda, Mode, Pred, Term, World, terms};
use super::module::Module;
use super::translate::{Clause, Kind};

/// How much its clauses say about a predicate.
#[derive(Clone)]
pub enum Extent {
    /// It is closed under them.
    Closed,
    /// Also, each atom has a clause whose body holds, and no body depends on it positively.
    Supported,
    /// It is supported, and with these predicates the least that is closed under their clauses.
    Least(Rc<BTreeSet<Pred>>),
}

pub struct Definition {
    pub pred: Pred,
    pub clauses: Vec<Clause>,
    pub extent: Extent,
    pub uses: BTreeSet<Pred>,
    /// The arguments that are integers in every true atom.
    pub integers: Vec<bool>,
}

/// That one of `clauses` derives the atom with these arguments, when each body is read by `read`.
pub fn derivable<'a>(
    clauses: impl IntoIterator<Item = &'a Clause>,
    arguments: &[Term],
    read: &dyn Fn(&Clause) -> Formula,
) -> Formula {
    let case = |clause: &Clause| clause.instance(arguments, Formula::and([read(clause), clause.shift.clone()]).there());
    Formula::or(clauses.into_iter().map(case))
}

impl Definition {
    /// What a true atom implies.
    pub fn support(&self) -> Option<Lambda> {
        let support = |arguments: &[Term]| derivable(&self.clauses, arguments, &|clause| clause.body.clone());
        (!matches!(self.extent, Extent::Closed)).then(|| Lambda::new(self.pred.arity, support))
    }

    /// The right-hand side of the completed definition, if no clause leaves a choice.
    pub fn completion(&self) -> Option<Lambda> {
        self.support().filter(|_| self.clauses.iter().all(|clause| clause.kind == Kind::Normal))
    }

    pub fn formulas(&self) -> Vec<Formula> {
        let support = self.support().map(|Lambda { parameters, body }| {
            let atom = self.pred.holds(terms(&parameters));
            Formula::forall(parameters, atom.implies(body))
        });
        self.clauses.iter().map(Clause::closure).chain(support).collect()
    }
}

#[derive(Clone, Default)]
pub struct Theory {
    definitions: FxHashMap<Pred, Rc<Definition>>,
    /// Assumptions and axioms, which every obligation gets.
    pub assumed: Vec<Rc<Formula>>,
    pub lemmas: Vec<Rc<Formula>>,
    /// The facts that come from changed statements.
    pub focus: Vec<Rc<Formula>>,
    /// For each predicate, the facts that mention it.
    facts: FxHashMap<Pred, Vec<Rc<Formula>>>,
    /// For each predicate, the facts that go wherever it goes.
    notes: FxHashMap<Pred, Vec<Rc<Formula>>>,
    users: FxHashMap<Pred, Vec<Pred>>,
}

impl Theory {
    pub fn definition(&self, pred: &Pred) -> Option<&Definition> {
        self.definitions.get(pred).map(Rc::as_ref)
    }

    pub fn facts(&self, pred: &Pred) -> &[Rc<Formula>] {
        self.facts.get(pred).map_or(&[], Vec::as_slice)
    }

    pub fn notes(&self, pred: &Pred) -> &[Rc<Formula>] {
        self.notes.get(pred).map_or(&[], Vec::as_slice)
    }

    /// The predicates whose definitions mention `pred`.
    pub fn users(&self, pred: &Pred) -> &[Pred] {
        self.users.get(pred).map_or(&[], Vec::as_slice)
    }

    pub fn assume(&mut self, formula: Formula) {
        self.assumed.push(Rc::new(formula));
    }

    pub fn note(&mut self, pred: &Pred, formula: Formula) {
        self.notes.entry(pred.clone()).or_default().push(Rc::new(formula));
    }

    pub fn add_fact(&mut self, formula: Formula, changed: bool) {
        let (preds, fact) = (formula.preds(), Rc::new(formula));
        if changed || preds.is_empty() {
            self.focus.push(fact.clone());
        }
        preds.into_iter().for_each(|pred| self.facts.entry(pred).or_default().push(fact.clone()));
    }

    /// Adds what the rules of a module say about its predicates in any of its answer sets.
    pub fn add_definitions(&mut self, module: &Module) {
        for component in &module.components {
            let clauses = component.preds.iter().flat_map(|pred| module.clauses(pred)).cloned().collect();
            if component.obstacle.is_none() {
                self.add_component(&component.preds, clauses);
            } else {
                self.insert(&component.preds, clauses, Extent::Closed);
            }
        }
    }

    /// Defines `preds` by clauses that are monotone in them, and whose other `Here` atoms do not depend on them.
    pub fn add_component(&mut self, preds: &[Pred], clauses: Vec<Clause>) {
        let members: BTreeSet<Pred> = preds.iter().cloned().collect();
        let mut recursive = false;
        for clause in &clauses {
            clause.body.atoms(&mut |atom, _| recursive |= atom.world == World::Here && members.contains(&atom.pred));
        }
        self.insert(preds, clauses, if recursive { Extent::Least(Rc::new(members)) } else { Extent::Supported });
    }

    /// Defines a new predicate by a relation that does not depend on it.
    pub fn define(&mut self, pred: &Pred, relation: Lambda) {
        let (arguments, vars, body) = (terms(&relation.parameters), relation.parameters, relation.body);
        let clause = Clause { pred: pred.clone(), arguments, vars, body, kind: Kind::Normal, shift: Formula::TRUE };
        self.insert(std::slice::from_ref(pred), vec![clause], Extent::Supported);
    }

    fn insert(&mut self, preds: &[Pred], clauses: Vec<Clause>, extent: Extent) {
        let mut integers = self.integer_arguments(preds, &clauses, !matches!(extent, Extent::Closed));
        let mut grouped: FxHashMap<Pred, Vec<Clause>> = FxHashMap::default();
        clauses.into_iter().for_each(|clause| grouped.entry(clause.pred.clone()).or_default().push(clause));
        for pred in preds {
            let clauses = grouped.remove(pred).unwrap_or_default();
            let uses: BTreeSet<Pred> =
                clauses.iter().flat_map(|clause| [clause.body.preds(), clause.shift.preds()]).flatten().collect();
            uses.iter().for_each(|used| self.users.entry(used.clone()).or_default().push(pred.clone()));
            let integers = integers.remove(pred).unwrap_or_default();
            let definition = Definition { pred: pred.clone(), clauses, extent: extent.clone(), uses, integers };
            self.definitions.insert(pred.clone(), Rc::new(definition));
        }
    }

    /// The greatest assignment that the clauses preserve. It is true by induction on derivations.
    fn integer_arguments(&self, preds: &[Pred], clauses: &[Clause], founded: bool) -> FxHashMap<Pred, Vec<bool>> {
        let mut own: FxHashMap<Pred, Vec<bool>> = preds.iter().map(|p| (p.clone(), vec![founded; p.arity])).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for clause in clauses {
                for (position, argument) in clause.arguments.iter().enumerate() {
                    let makes_integer = |conjunct: &Formula| match conjunct {
                        Formula::Literal(true, Atomic::Is(Class::Integer, term)) => term == argument,
                        Formula::Literal(true, Atomic::Atom(atom)) if atom.world == World::Here => {
                            let known = own.get(&atom.pred).or(self.definition(&atom.pred).map(|d| &d.integers));
                            let mut places = known.into_iter().flatten().zip(&atom.arguments);
                            places.any(|(integer, term)| *integer && term == argument)
                        }
                        _ => false,
                    };
                    if !argument.is_integer()
                        && !clause.body.parts(Mode::All).iter().any(makes_integer)
                        && let Some(integers) = own.get_mut(&clause.pred)
                    {
                        changed |= std::mem::take(&mut integers[position]);
                    }
                }
            }
        }
        own
    }

    /// An equivalent formula in which arguments that are always integers have that sort.
    pub fn sorted(&self, formula: &Formula) -> Formula {
        formula.replace_atoms(&mut |atom| {
            let (mut arguments, mut conjuncts) = (atom.arguments.clone(), Vec::new());
            for (argument, integer) in arguments.iter_mut().zip(&self.definition(&atom.pred)?.integers) {
                if *integer && !argument.is_integer() {
                    conjuncts.push(Formula::is(Class::Integer, argument.clone()));
                    *argument = argument.clone().into_integer();
                }
            }
            conjuncts.push(atom.pred.holds_in(atom.world, arguments));
            Some(Formula::and(conjuncts))
        })
    }
}
