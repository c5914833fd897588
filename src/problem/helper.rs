//! Lemmas, definitions and axioms: what their predicates stand for, and the form each must have.

use std::collections::{BTreeMap, BTreeSet};

use super::model::{Helper, HelperRole, Problem, Program, Side};
use super::warnings::likely_predicate;
use crate::syntax::Dialect;
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::formula::{Formula, Quantifier, Sort, Term, Variable};
use crate::syntax::guide::{Annotated, GuideFile, Role};
use crate::syntax::program::Relation;
use crate::syntax::symbol::{Predicate, Symbol};

/// The predicates that a helper may mention.
pub(super) struct Vocabulary {
    /// The public ones, and those that definitions have introduced.
    shared: BTreeSet<Predicate>,
    left: BTreeSet<Predicate>,
    right: BTreeSet<Predicate>,
}

impl Vocabulary {
    pub fn of(problem: &Problem) -> Self {
        let shared = &problem.guide.inputs | &problem.guide.outputs;
        let [left, right] = Side::BOTH
            .map(|side| &problem.subject(side).program().map(Program::predicates).unwrap_or_default() - &shared);
        Self { shared, left, right }
    }

    /// Whether the file calls a private predicate `p_1` or `p_2`, as the paper does.
    pub fn is_numbered_in(&self, file: &GuideFile) -> bool {
        let mut written = file.sentences.iter().flat_map(|sentence| &sentence.atoms).map(|(predicate, _)| predicate);
        written.any(|it| !self.has(it) && self.numbered(it).is_some())
    }

    pub fn helper(&mut self, problem: &Problem, statement: &Annotated, dialect: Dialect) -> Result<Helper, Diagnostic> {
        let mut sentence = problem.sentence(statement, dialect)?;
        let malformed = |form: &str| Diagnostic::new(form).at(&statement.span);
        let mut atoms = &statement.atoms[..];
        let mut introduced = None;
        let role = match statement.role {
            Role::InductiveLemma => {
                sentence.formula = merge_quantifiers(sentence.formula);
                if !is_inductive(&sentence.formula) {
                    let error = malformed("an inductive lemma must have the form `forall N$i (N$i >= 0 -> ...)`");
                    return Err(error
                        .help("the variable is an integer, the bound is a numeral, and more variables may be bound"));
                }
                HelperRole::InductiveLemma
            }
            Role::Definition => {
                sentence.formula = merge_quantifiers(sentence.formula);
                if !is_definition(&sentence.formula) {
                    let error = malformed("a definition must have the form `forall X Y (p(X,Y) <-> ...)`");
                    return Err(
                        error.help("the arguments of `p` are all the variables that are free on the right, each once")
                    );
                }
                let (predicate, span) = &atoms[0];
                if self.has(predicate) || self.private(predicate, dialect).is_some() {
                    return Err(Diagnostic::new(format!(
                        "a definition needs a new predicate, but `{predicate}` exists"
                    ))
                    .at(span));
                }
                (introduced, atoms) = (Some(predicate), &atoms[1..]);
                HelperRole::Definition
            }
            Role::Axiom => HelperRole::Axiom,
            _ => HelperRole::Lemma,
        };
        let mut privates = BTreeMap::new();
        for (predicate, span) in atoms.iter().filter(|(predicate, _)| !self.shared.contains(predicate)) {
            let meaning =
                self.private(predicate, dialect).ok_or_else(|| self.unknown(predicate, introduced).at(span))?;
            privates.insert(predicate.clone(), meaning);
        }
        self.shared.extend(introduced.cloned());
        Ok(Helper { role, sentence, privates })
    }

    fn has(&self, predicate: &Predicate) -> bool {
        [&self.shared, &self.left, &self.right].iter().any(|set| set.contains(predicate))
    }

    /// The private predicate of `side` that is written with `suffix`.
    fn suffixed(&self, written: &Predicate, suffix: &str, side: Side) -> Option<(Side, Predicate)> {
        let predicate = Predicate { name: written.name.strip_suffix(suffix)?.into(), ..written.clone() };
        if side == Side::Left { &self.left } else { &self.right }.contains(&predicate).then_some((side, predicate))
    }

    fn numbered(&self, written: &Predicate) -> Option<(Side, Predicate)> {
        self.suffixed(written, "_1", Side::Left).or_else(|| self.suffixed(written, "_2", Side::Right))
    }

    /// Either dialect's names are understood. The dialect decides where a name could be read in both ways.
    fn private(&self, written: &Predicate, dialect: Dialect) -> Option<(Side, Predicate)> {
        let [left, right] = Side::BOTH.map(|side| self.suffixed(written, "", side));
        let primed = self.suffixed(written, "_p", Side::Right);
        match dialect {
            Dialect::Paper => self.numbered(written).or(left.xor(right)).or(primed),
            Dialect::Anthem2 => left.or(right).or(primed).or_else(|| self.numbered(written)),
        }
    }

    fn unknown(&self, predicate: &Predicate, introduced: Option<&Predicate>) -> Diagnostic {
        let name = &predicate.name;
        if introduced == Some(predicate) {
            return Diagnostic::new(format!("the definition of `{predicate}` cannot use `{predicate}`"));
        }
        if self.has(predicate) {
            let error = Diagnostic::new(format!("both programs have a private `{predicate}`"));
            return error.help(format!("write `{name}_1` for the left one, and `{name}_2` for the right one"));
        }
        let error =
            Diagnostic::new(format!("`{predicate}` is in neither program, and no earlier definition introduces it"));
        let help = likely_predicate(predicate, self.shared.iter().chain(&self.left).chain(&self.right));
        help.into_iter().fold(error, Diagnostic::help)
    }
}

/// Turns `forall X forall Y F` into `forall X Y F`.
fn merge_quantifiers(mut formula: Formula) -> Formula {
    let mut variables: Vec<Variable> = Vec::new();
    while let Formula::Quantified(Quantifier::Forall, bound, body) = formula {
        variables.retain(|outer| !bound.contains(outer));
        variables.extend(bound);
        formula = *body;
    }
    if variables.is_empty() { formula } else { Formula::Quantified(Quantifier::Forall, variables, Box::new(formula)) }
}

fn is_inductive(formula: &Formula) -> bool {
    let Formula::Quantified(Quantifier::Forall, _, body) = formula else { return false };
    let Formula::Implies(start, _) = &**body else { return false };
    matches!(
        **start,
        Formula::Comparison(
            Relation::GreaterEqual,
            Term::Variable(Variable { sort: Sort::Integer, .. }),
            Term::Value(Symbol::Number(_))
        )
    )
}

fn is_definition(formula: &Formula) -> bool {
    let (variables, body) = match formula {
        Formula::Quantified(Quantifier::Forall, variables, body) => (&variables[..], &**body),
        _ => (&[][..], formula),
    };
    let Formula::Iff(head, _) = body else { return false };
    let Formula::Atom(_, arguments) = &**head else { return false };
    arguments.len() == variables.len() && variables.iter().all(|it| arguments.contains(&Term::Variable(it.clone())))
}
