//! The source lines that are responsible for a counterexample.
//!
//! The side that lacks the answer set is asked three things in turn: is it only too costly, do only constraints
//! reject it, and failing that, which atom sets it apart from the nearest answer set of the rules alone.

mod atoms;
mod matching;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use self::matching::Model;
use super::confirm::Confirmed;
use super::counterexample::EFFORT;
use super::pair::{Contender, Pair, Witness};
use super::run::scopes;
use super::run::{Instance, Reserved, Session, joined};
use super::terms::{self, Binding};
use crate::engine::clingo::{Admission, Admit, Approach, Atoms, Core};
use crate::problem::Side;
use crate::syntax::program::*;
use crate::syntax::source::Span;
use crate::syntax::symbol::{Predicate, Symbol};
use crate::syntax::visit::Visit;

const MOST_CONSTRAINTS: usize = 3;

/// How many atoms, or statements to leave out, are tried.
const MOST_ATTEMPTS: usize = 24;

/// One line of an explanation, and the statement that it is about.
#[derive(Clone, Debug, Serialize)]
pub struct Reason {
    pub text: String,
    pub source: String,
    pub side: Side,
    pub file: String,
    pub line: usize,
    pub end_line: usize,
    /// Whether it only says that a guess went the other way.
    #[serde(skip)]
    is_weak: bool,
}

impl Reason {
    fn new(side: Side, span: &Span, text: String) -> Self {
        let (source, line) = (span.text().to_owned(), span.line());
        Self {
            text,
            side,
            file: span.source.name.clone(),
            line,
            end_line: line + source.matches('\n').count(),
            source,
            is_weak: false,
        }
    }
}

/// One side on the counterexample's input. A specification has no statements.
struct View<'a> {
    side: Side,
    name: &'a str,
    is_program: bool,
    statements: &'a [Statement],
    differing: Vec<bool>,
    constants: &'a Binding,
    reserved: &'a Reserved,
}

impl<'a> View<'a> {
    fn new(pair: &'a Pair, side: Side, constants: &'a Binding) -> Self {
        let (name, statements) = match pair.side(side) {
            Contender::Program(program) => (&program.name, &program.statements[..]),
            Contender::Specification(guesser) => (&guesser.specification.name, &[][..]),
        };
        let differing = pair.statements.iter().filter(|it| it.side == side).map(|it| it.differs).collect();
        Self {
            side,
            name,
            is_program: pair.side(side).program().is_some(),
            statements,
            differing,
            constants,
            reserved: &pair.reserved,
        }
    }

    fn differs(&self, index: usize) -> bool {
        self.differing.get(index) == Some(&true)
    }

    fn reason(&self, index: usize, text: impl FnOnce(&Span) -> String) -> Reason {
        Reason::new(self.side, &self.statements[index].span, text(&self.statements[index].span))
    }
}

struct Inquiry<'a> {
    pair: &'a Pair,
    witness: &'a Witness,
    has: View<'a>,
    lacks: View<'a>,
    instances: &'a [Instance; 2],
    session: &'a Session,
}

/// At least one reason, unless the sides have the same statements.
pub fn explain(
    pair: &Pair,
    confirmed: &Confirmed,
    instances: Option<&[Instance; 2]>,
    session: &Session,
) -> Vec<Reason> {
    let witness = confirmed.witness();
    let [has, lacks] =
        [witness.only_in, witness.only_in.other()].map(|side| View::new(pair, side, &witness.input.constants));
    let inquiry = instances.map(|instances| Inquiry { pair, witness, has, lacks, instances, session });
    let mut reasons = inquiry.and_then(|inquiry| inquiry.reasons(confirmed.refusal())).unwrap_or_default();
    let differing: Vec<_> = pair.statements.iter().filter(|it| it.differs).collect();
    let is_named = |side, span: &Span| reasons.iter().any(|it| it.side == side && it.source == span.text());
    if reasons.is_empty() || differing.len() <= 2 && !differing.iter().any(|it| is_named(it.side, &it.statement.span)) {
        reasons.extend(differing.iter().take(2).map(|it| {
            let span = &it.statement.span;
            Reason::new(it.side, span, format!("{span} is on the {} only", it.side))
        }));
    }
    reasons
}

pub fn project(atoms: &Atoms, outputs: &[Predicate]) -> Atoms {
    atoms.iter().filter(|atom| Predicate::of(atom).is_some_and(|it| outputs.contains(&it))).cloned().collect()
}

impl Inquiry<'_> {
    fn reasons(&self, refusal: &Admission) -> Option<Vec<Reason>> {
        if let Some(guesser) = self.pair.side(self.lacks.side).guesser() {
            let truths = guesser.evaluate(&self.witness.input, &self.witness.answer_set);
            let (spec, _) = truths.into_iter().find(|(_, truth)| *truth == Some(false))?;
            return Some(vec![Reason::new(
                self.lacks.side,
                &spec.span,
                format!("{} violates {}", self.subject(), spec.span),
            )]);
        }
        if let Admission::NotOptimal { cost, optimum } = refusal {
            return self.cost(cost, optimum);
        }
        let switch = self.pair.reserved.predicate("enforce", 1);
        let (rules, constraints) = relax(self.lacks.statements);
        let switched = constraints.iter().map(|(index, constraint)| {
            let mut constraint = constraint.clone();
            let atom = Atom { negated: false, name: switch.name.clone(), arguments: vec![Term::number(*index as i64)] };
            let literal =
                Literal { sign: Sign::Positive, atomic: Atomic::Atom(atom.clone()), span: constraint.span.clone() };
            scopes::body_mut(&mut constraint)
                .into_iter()
                .for_each(|body| body.push(BodyLiteral::Literal(literal.clone())));
            format!("{constraint} {{{atom}}}.")
        });
        let rules = self.text(&rules);
        let projection = self.admission(format!("{rules}{}", joined(switched, "\n")));
        let core = if constraints.is_empty() { None } else { self.session.ask(Core { projection, switch }).ok()? };
        match core {
            Some(core) => self.rejection(&core, &constraints, rules),
            None => self.difference(rules).or_else(|| self.culprit()).or_else(|| self.unsupported()),
        }
    }

    fn subject(&self) -> String {
        match self.witness.answer_set.len() {
            0..=3 => format!("{{{}}}", joined(&self.witness.answer_set, ", ")),
            _ => format!("the answer set of {}", self.has.side),
        }
    }

    /// `statements` with the input of the side that lacks the answer set.
    fn text<'s>(&self, statements: impl IntoIterator<Item = &'s Statement>) -> String {
        format!("{}\n{}", joined(statements, "\n"), self.instances[self.lacks.side as usize].data)
    }

    fn admission(&self, program: String) -> Admit {
        Admit { program, outputs: self.pair.outputs.clone(), atoms: self.witness.answer_set.clone() }
    }

    /// The optimal answer set of `program` that is nearest to the witness's.
    fn nearest(&self, program: String) -> Option<Model> {
        self.nearest_on(self.pair.outputs.clone(), program)
    }

    fn nearest_on(&self, measured: Vec<Predicate>, program: String) -> Option<Model> {
        let target = self.witness.answer_set.clone();
        self.session
            .ask(Approach { program, measured, target, effort: EFFORT, ..Approach::default() })
            .ok()?
            .map(Model::new)
    }

    fn model(&self, view: &View<'_>) -> Option<Model> {
        self.nearest(self.instances[view.side as usize].text.clone())
    }

    fn cost(&self, cost: &[i64], optimum: &[i64]) -> Option<Vec<Reason>> {
        let is_weak = |statement: &Statement| matches!(statement.kind, StatementKind::WeakConstraint(_));
        let statements = self.lacks.statements;
        let models = [self.nearest(self.text(statements.iter().filter(|it| !is_weak(it))))?, self.model(&self.lacks)?];
        let blame = |index: &usize| {
            let [ours, best] = models.each_ref().map(|model| costs(&statements[*index], model, self.lacks.constants));
            let excess = |priority| ours.get(priority).unwrap_or(&0) - best.get(priority).unwrap_or(&0);
            let priority = ours.keys().chain(best.keys()).filter(|priority| excess(priority) > 0).max().copied();
            (priority, self.lacks.differs(*index))
        };
        let index = (0..statements.len()).rev().filter(|&index| is_weak(&statements[index])).max_by_key(blame)?;
        let (subject, side, cost, optimum) = (self.subject(), self.lacks.side, joined(cost, " "), joined(optimum, " "));
        let text = |span: &Span| {
            format!("{subject} is not optimal for {side}: it costs {cost} against {optimum}, because of {span}")
        };
        Some(vec![self.lacks.reason(index, text)])
    }

    fn rejection(&self, core: &Atoms, constraints: &[(usize, Statement)], rules: String) -> Option<Vec<Reason>> {
        let numbers: Vec<_> = core.iter().flat_map(terms::arguments).filter_map(terms::as_number).collect();
        let core: Vec<_> = constraints.iter().filter(|(index, _)| numbers.contains(&(*index as i64))).collect();
        let is_evident = |(index, constraint): &(usize, Statement)| {
            self.lacks.differs(*index) && scopes::Scopes::of(constraint).global.variables().is_empty()
        };
        let model = matches!(core[..], [only] if !is_evident(only)).then(|| self.nearest(rules)).flatten();
        let mut reasons = Vec::new();
        for (index, constraint) in core.iter().take(MOST_CONSTRAINTS) {
            let violation = model.as_ref().filter(|_| constraint.rule().is_some());
            let binding =
                violation.and_then(|it| it.matches(constraint, &[], self.lacks.constants.clone(), 1).found.pop());
            let values = binding.iter().flatten().filter(|(name, _)| !self.lacks.constants.contains_key(*name));
            let values = joined(values.map(|(name, value)| format!("{name} = {value}")), ", ");
            let with = if values.is_empty() { values } else { format!(", with {values}") };
            reasons.push(self.lacks.reason(*index, |span| match reasons.is_empty() {
                true => format!("{} is rejected by {span}{with}", self.subject()),
                false => format!("together with {span}"),
            }));
            if let (Some(binding), Some(theirs), false) = (&binding, &model, self.lacks.differs(*index))
                && let Some(ours) = self.model(&self.has)
            {
                let views = [(&self.has, &ours), (&self.lacks, theirs)];
                reasons
                    .extend(atoms::descend(constraint, binding, views, &mut vec![Symbol::Infimum]).unwrap_or_default());
            }
        }
        Some(reasons)
    }

    fn difference(&self, rules: String) -> Option<Vec<Reason>> {
        let ours = self.model(&self.has)?;
        let reasons = self.contrast(&ours, &self.nearest(rules.clone())?);
        if reasons.as_ref().is_some_and(|reasons| !reasons.iter().any(|it| it.is_weak)) {
            return reasons;
        }
        // With the same guesses, what differs is a consequence.
        let guesses =
            self.lacks.statements.iter().filter(|it| !matches!(it.rule(), Some(Rule { head: Head::Literal(_), .. })));
        let guessed: BTreeSet<_> = guesses.flat_map(scopes::heads).map(|head| head.0.predicate()).collect();
        let measured = self.pair.outputs.iter().filter(|output| guessed.contains(output)).cloned().collect();
        self.nearest_on(measured, rules).and_then(|theirs| self.contrast(&ours, &theirs)).or(reasons)
    }

    fn contrast(&self, ours: &Model, theirs: &Model) -> Option<Vec<Reason>> {
        let (wanted, nearest) = (&self.witness.answer_set, project(theirs.atoms(), &self.pair.outputs));
        let (has, lacks) = ((&self.has, ours), (&self.lacks, theirs));
        let missing = wanted.difference(&nearest).map(|atom| (atom, has, lacks));
        let surplus = nearest.difference(wanted).map(|atom| (atom, lacks, has));
        let mut weak = None;
        for (atom, has, lacks) in missing.chain(surplus).take(MOST_ATTEMPTS) {
            match atoms::explain(atom, has, lacks, &mut Vec::new()) {
                Some(reasons) if !reasons.iter().any(|it| it.is_weak) => return Some(reasons),
                reasons => weak = weak.or(reasons),
            }
        }
        weak
    }

    /// An atom that no rule supports within the answer set itself. That can be told only without private atoms.
    fn unsupported(&self) -> Option<Vec<Reason>> {
        let is_public = |it: &Predicate| self.pair.outputs.contains(it) || self.pair.inputs.contains(it);
        let model = self.lacks.statements.predicates().iter().all(is_public).then(|| self.model(&self.has))??;
        let explain = |atom| atoms::explain(atom, (&self.has, &model), (&self.lacks, &model), &mut Vec::new());
        let mut explanations = self.witness.answer_set.iter().take(MOST_ATTEMPTS).filter_map(explain);
        explanations.find(|reasons| reasons.len() > 1 && !reasons.iter().any(|it| it.is_weak))
    }

    /// The rules alone have no answer set, as with an odd loop or with `p` beside `-p`.
    fn culprit(&self) -> Option<Vec<Reason>> {
        let statements = self.lacks.statements;
        let mut indices: Vec<_> = (0..statements.len()).collect();
        indices.sort_by_key(|&index| !self.lacks.differs(index));
        let is_guilty = |index: &usize| {
            let question = self.admission(self.text(statements[..*index].iter().chain(&statements[index + 1..])));
            self.session.ask(question) == Ok(Admission::Yes)
        };
        let index = indices.into_iter().take(MOST_ATTEMPTS).find(is_guilty)?;
        Some(vec![
            self.lacks
                .reason(index, |span| format!("{} would have {} but for {span}", self.lacks.side, self.subject())),
        ])
    }
}

/// The rules that only derive, and what only rejects, each with the index of its statement.
fn relax(statements: &[Statement]) -> (Vec<Statement>, Vec<(usize, Statement)>) {
    let (mut rules, mut constraints) = (Vec::new(), Vec::new());
    for (index, statement) in statements.iter().enumerate() {
        let (sign, span, mut rule) = (Sign::Not, statement.span.clone(), statement.clone());
        let bound = match &mut rule.kind {
            StatementKind::WeakConstraint(_) => continue,
            _ if scopes::heads(statement).is_empty() => {
                constraints.push((index, rule));
                continue;
            }
            StatementKind::Rule(Rule { head: Head::Choice { elements, guards }, .. }) if !guards.is_empty() => {
                Some(BodyLiteral::Set { sign, elements: elements.clone(), guards: std::mem::take(guards), span })
            }
            StatementKind::Rule(Rule { head: Head::Aggregate { function, elements, guards }, .. })
                if !guards.is_empty() =>
            {
                let element = |HeadElement { tuple, conditional: Conditional { literal, condition } }| Element {
                    tuple,
                    condition: [condition, vec![literal]].concat(),
                };
                let elements = elements.iter().cloned().map(element).collect();
                Some(BodyLiteral::Aggregate {
                    sign,
                    function: *function,
                    elements,
                    guards: std::mem::take(guards),
                    span,
                })
            }
            _ => None,
        };
        constraints.extend(bound.map(|bound| {
            let kind = StatementKind::Rule(Rule { head: Head::Falsity, body: [statement.body(), &[bound]].concat() });
            (index, Statement { kind, span: statement.span.clone() })
        }));
        rules.push(rule);
    }
    (rules, constraints)
}

/// What a weak constraint costs at each priority.
fn costs(statement: &Statement, model: &Model, constants: &Binding) -> BTreeMap<i64, i64> {
    let mut costs = BTreeMap::new();
    let StatementKind::WeakConstraint(WeakConstraint { weight, priority, tuple, .. }) = &statement.kind else {
        return costs;
    };
    let entry = |it: &Binding| Some((terms::number(priority, it)?, terms::number(weight, it)?, terms::rows(tuple, it)));
    let entries: BTreeSet<_> =
        model.matches(statement, &[], constants.clone(), usize::MAX).found.iter().filter_map(entry).collect();
    entries.into_iter().for_each(|(priority, weight, _)| *costs.entry(priority).or_default() += weight);
    costs
}
