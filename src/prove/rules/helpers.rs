//! **Helpers.** A lemma is used once it is proved from the premises of the direction at hand. A
//! definition introduces a new predicate. An axiom is taken on trust, and listed in the report.
//!
//! An axiom speaks of real answer sets. So one that names a private predicate of the target is
//! used only where none of the target's private predicates is guessed.

use crate::problem::{Helper, HelperRole, Side};
use crate::prove::formula::{Formula, Lambda, Mode, Pred};
use crate::prove::rules::integer_induction;
use crate::prove::search::Search;
use crate::prove::setting::{Setting, translated};
use crate::prove::theory::Theory;
use crate::prove::translate::{Names, sentence};
use crate::syntax::formula as ast;

/// Extends `names` by the predicate that a definition introduces, and returns it with its relation.
fn definition(formula: &ast::Formula, names: &mut Names) -> Option<(Pred, Lambda)> {
    let (variables, equivalence) = match formula {
        ast::Formula::Quantified(ast::Quantifier::Forall, variables, body) => (variables.clone(), body.as_ref()),
        other => (Vec::new(), other),
    };
    let ast::Formula::Iff(atom, body) = equivalence else { return None };
    let ast::Formula::Atom(predicate, arguments) = atom.as_ref() else { return None };
    if names.preds.contains_key(predicate) {
        return None;
    }
    // `exists variables (marker(arguments) and body)`, in which the marker then becomes equality with the parameters.
    let extended = names.with([predicate.clone()]);
    let pred = extended.preds[predicate].clone();
    let marked = ast::Formula::And(vec![ast::Formula::Atom(predicate.clone(), arguments.clone()), (**body).clone()]);
    let marked = sentence(&ast::Formula::Quantified(ast::Quantifier::Exists, variables, Box::new(marked)), &extended)?;
    if marked.occurrences(&pred) > 1 {
        return None;
    }
    let relation = Lambda::new(pred.arity, |parameters| {
        marked.replace_atoms(&mut |atom| (atom.pred == pred).then(|| Formula::all_equal(parameters, &atom.arguments)))
    });
    *names = extended;
    Some((pred, relation))
}

pub struct Reading<'a> {
    pub source: Side,
    /// The predicate that stands for one of the target's.
    pub witness: &'a dyn Fn(&Pred) -> Pred,
    pub guesses: bool,
}

impl Reading<'_> {
    fn names(&self, setting: &Setting<'_>, defined: &Names, helper: &Helper) -> Names {
        let mut names = defined.clone();
        for (name, (side, private)) in &helper.privates {
            let pred = setting.party(*side).module.names.preds.get(private);
            names.preds.extend(pred.map(|pred| (name.clone(), (self.witness)(pred))));
        }
        names
    }

    /// Adds the axioms and definitions, and after the first pass the lemmas that can be proved.
    pub fn add(&self, setting: &Setting<'_>, theory: &mut Theory, search: &mut Search<'_>) {
        let mut defined = setting.public.clone();
        for (index, helper) in setting.problem.helpers.iter().enumerate() {
            let (mut names, span) = (self.names(setting, &defined, helper), &helper.sentence.span);
            if helper.role == HelperRole::Definition {
                if let Some((pred, relation)) = definition(&helper.sentence.formula, &mut names) {
                    defined.preds.extend(names.preds.into_iter().filter(|(_, own)| *own == pred));
                    theory.define(&pred, relation);
                }
                continue;
            }
            let formula = translated(&helper.sentence, &names);
            let (true, Ok(formula)) = (helper.sentence.direction.covers(self.source), formula) else { continue };
            if helper.role == HelperRole::Axiom {
                if !self.guesses || helper.privates.values().all(|(side, _)| *side == self.source) {
                    search.account.axioms.push(format!("{span}: {}", span.text()));
                    theory.assume(formula);
                }
            } else if search.pass > 0 {
                let name = format!("the lemma at {span} holds in each answer set of {}", self.source);
                if search.tentatively(|search| lemma(helper.role, &formula, &name, theory, search)) {
                    search.step("lemma", helper.sentence.place());
                    theory.lemmas.push(formula.into());
                } else {
                    search.account.unproved_lemmas.push(index);
                }
            }
        }
    }
}

fn lemma(role: HelperRole, formula: &Formula, name: &str, theory: &Theory, search: &mut Search<'_>) -> bool {
    let reductions =
        if role == HelperRole::InductiveLemma { integer_induction::reductions(formula) } else { Vec::new() };
    reductions.into_iter().any(|reduction| search.by(theory, name, reduction, 0))
        || formula.parts(Mode::All).iter().all(|part| search.close(theory, name, part, 1))
}
