//! A problem, translated: what every proof rule starts from.

use std::collections::BTreeSet;

use super::formula::{Atomic, Class, Formula, Mode, Pred, Sort, Term};
use super::matching::{Correspondence, correspond};
use super::module::{Module, Unit};
use super::theory::Theory;
use super::translate::{self, Names, with_consistency, with_input_copies};
use crate::engine::budget::Budget;
use crate::problem::{Equivalence, Problem, Program, Sentence, Side, Subject, UserGuide};
use crate::syntax::formula as ast;
use crate::syntax::symbol::Predicate;
use crate::syntax::visit::Visit;

/// One side. A specification has an empty module.
pub struct Party {
    pub side: Side,
    pub module: Module,
    pub specs: Option<Vec<(Sentence, Formula)>>,
    pub correspondence: Correspondence,
}

impl Party {
    /// The statements that have no twin.
    pub fn changed(&self) -> impl Iterator<Item = &Unit> {
        self.module.units.iter().zip(&self.correspondence.has_twin).filter(|(_, twin)| !**twin).map(|(unit, _)| unit)
    }

    /// The predicates of those statements.
    pub fn touched(&self) -> BTreeSet<Pred> {
        self.changed().flat_map(|unit| unit.preds.iter().cloned()).collect()
    }
}

pub struct Setting<'a> {
    pub problem: &'a Problem,
    pub public: Names,
    pub inputs: BTreeSet<Pred>,
    /// What holds of every input in the domain.
    pub domain: Theory,
    parties: [Party; 2],
    publics: BTreeSet<Pred>,
}

pub fn translated(sentence: &Sentence, names: &Names) -> Result<Formula, String> {
    let refusal = || format!("no proof rule takes the formula at {}", sentence.span);
    translate::sentence(&sentence.formula, names).map(|formula| formula.simplified()).ok_or_else(refusal)
}

/// The guide's names. A placeholder is an integer if it is declared or assumed to be one.
pub fn public_names(guide: &UserGuide) -> Names {
    let sort = |sort: &ast::Sort| if *sort == ast::Sort::Integer { Sort::Integer } else { Sort::General };
    let placeholders = guide.placeholders.iter().map(|(name, declared)| (name.clone(), sort(declared))).collect();
    let mut names = Names { placeholders, ..Names::default() }.with(guide.inputs.union(&guide.outputs).cloned());
    let assumptions: Vec<Formula> = guide.assumptions.iter().flat_map(|each| translated(each, &names)).collect();
    for conjunct in assumptions.iter().flat_map(|assumption| assumption.parts(Mode::All)) {
        if let Formula::Literal(true, Atomic::Is(Class::Integer, Term::Placeholder(name, _))) = conjunct {
            names.placeholders.insert(name.clone(), Sort::Integer);
        }
    }
    names
}

/// A program that runs on inputs over `inputs`.
pub fn module_of(program: &Program, public: &Names, inputs: &BTreeSet<Predicate>, budget: &Budget) -> Module {
    let mut statements = with_consistency(&program.statements, inputs);
    if !statements.iter().any(|statement| translate::is_open_external(statement, public)) {
        statements = with_input_copies(statements, inputs);
    }
    Module::new(statements, public, &inputs.iter().map(|input| public.preds[input].clone()).collect(), budget)
}

fn domain(guide: &UserGuide, public: &Names, strong: bool, budget: &Budget) -> Result<Theory, String> {
    let mut theory = Theory::default();
    for (name, _) in guide.placeholders.iter().filter(|(_, sort)| **sort == ast::Sort::Symbol) {
        public.placeholder(name).into_iter().for_each(|term| theory.assume(Formula::is(Class::Constant, term)));
    }
    for assumption in &guide.assumptions {
        let formula = translated(assumption, public)?;
        // A context may derive any atom, so nothing is assumed of predicates.
        if !strong || formula.preds().is_empty() {
            theory.assume(formula);
        }
    }
    let mut inputs_only = public.clone();
    inputs_only.preds.retain(|predicate, _| guide.inputs.contains(predicate));
    for program in guide.assumption_programs.iter().filter(|_| !strong) {
        let module = module_of(program, &inputs_only, &guide.inputs, budget);
        if open_external(&module).is_none() {
            theory.add_definitions(&module);
            let meanings = module.units.iter().flat_map(|unit| &unit.meaning);
            meanings.flat_map(|meaning| &meaning.requirements).for_each(|each| theory.assume(each.there()));
        }
    }
    Ok(theory)
}

/// The refusal of the first `#external` that may be true.
fn open_external(module: &Module) -> Option<String> {
    let unit = module.units.iter().find(|unit| translate::is_open_external(&unit.statement, &module.names))?;
    Some(unit.refusal("an #external that is not false"))
}

impl<'a> Setting<'a> {
    pub fn new(problem: &'a Problem, budget: &Budget) -> Result<Self, String> {
        let (guide, strong) = (&problem.guide, problem.equivalence == Equivalence::Strong);
        let mut public = public_names(guide);
        let programs = Side::BOTH.into_iter().filter_map(|side| problem.subject(side).program());
        let everything: BTreeSet<Predicate> = programs.flat_map(|program| program.statements.predicates()).collect();
        if strong {
            public = public.with(everything.iter().cloned());
        }
        let party = |side: Side| -> Result<Party, String> {
            let (module, specs) = match problem.subject(side) {
                Subject::Program(program) if strong => {
                    let statements = with_consistency(&program.statements, &everything);
                    (Module::new(statements, &public, &BTreeSet::new(), budget), None)
                }
                Subject::Program(program) => (module_of(program, &public, &guide.inputs, budget), None),
                Subject::Specification(specification) => {
                    let spec = |spec: &Sentence| Ok((spec.clone(), translated(spec, &public)?));
                    (Module::default(), Some(specification.specs.iter().map(spec).collect::<Result<_, String>>()?))
                }
            };
            Ok(Party { side, module, specs, correspondence: Correspondence::default() })
        };
        let mut parties = [party(Side::Left)?, party(Side::Right)?];
        let [left, right] = correspond([&parties[0].module, &parties[1].module], &public);
        (parties[0].correspondence, parties[1].correspondence) = (left, right);
        let inputs = guide.inputs.iter().filter(|_| !strong).map(|input| public.preds[input].clone()).collect();
        let (domain, publics) = (domain(guide, &public, strong, budget)?, public.preds.values().cloned().collect());
        Ok(Self { problem, public, inputs, domain, parties, publics })
    }

    pub fn party(&self, side: Side) -> &Party {
        &self.parties[usize::from(side == Side::Right)]
    }

    pub fn parties(&self) -> &[Party; 2] {
        &self.parties
    }

    pub fn is_public(&self, pred: &Pred) -> bool {
        self.publics.contains(pred)
    }

    /// Why no rule but renaming applies, if that is so.
    pub fn refusal(&self) -> Option<String> {
        let units = self.parties.iter().flat_map(|party| &party.module.units);
        let specified = self.parties.iter().any(|party| party.specs.is_some());
        let costly = units.filter(|unit| specified && unit.is_weak_constraint());
        let externals = self.parties.iter().filter_map(|party| open_external(&party.module));
        externals.chain(costly.map(|unit| unit.refusal("optimisation against a specification"))).next()
    }

    /// The refusal of the first changed statement that has no translation, or whose component has an obstacle.
    pub fn first_unreadable(&self) -> Option<String> {
        self.parties.iter().find_map(|party| {
            let changed = party.changed();
            let heads: BTreeSet<&Pred> = party.changed().flat_map(|unit| &unit.heads).collect();
            let components = party.module.components.iter().filter(|each| each.preds.iter().any(|p| heads.contains(p)));
            let refusals = changed.filter_map(|unit| Some(unit.refusal(unit.meaning.as_ref().err()?)));
            refusals.chain(components.filter_map(|component| component.obstacle.clone())).next()
        })
    }

    pub fn has_costs(&self) -> bool {
        self.parties.iter().any(|party| party.module.units.iter().any(|unit| unit.is_weak_constraint()))
    }
}
