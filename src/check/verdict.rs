//! From what the two halves found to what the user is told.

use std::sync::Arc;
use std::time::Duration;

use super::checker::{CheckError, Checker, Mode};
use crate::engine::prover::{Installed, Prover};
use crate::falsify::{self, Counterexample, Coverage, Exhaustion, FalseLemma, Finding};
use crate::problem::{Direction, Equivalence, Problem};
use crate::prove::{self, Account, Proof, Status};

/// The answer to whether two sides are equivalent.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// They agree on every input in the domain.
    Equivalent(Equivalent),
    /// They disagree on an input in the domain, and that was confirmed on the programs as written.
    Different(Box<Counterexample>),
    /// Neither was shown.
    Unknown(Unknown),
}

impl Verdict {
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Equivalent(_) => "equivalent",
            Self::Different(_) => "different",
            Self::Unknown(_) => "unknown",
        }
    }
}

/// The grounds for [`Verdict::Equivalent`]: a proof, or a search that covered the whole domain.
#[derive(Clone, Debug)]
pub struct Equivalent(pub(crate) Evidence);

#[derive(Clone, Debug)]
pub enum Evidence {
    Proof(Proof),
    Exhaustion(Exhaustion),
}

impl Equivalent {
    /// The axioms of the helper files, which the proof takes on trust.
    pub fn axioms(&self) -> &[String] {
        match &self.0 {
            Evidence::Proof(proof) => &proof.account().axioms,
            Evidence::Exhaustion(_) => &[],
        }
    }
}

/// How far a check came that ended in [`Verdict::Unknown`].
#[derive(Clone, Debug)]
pub struct Unknown {
    inputs_compared: u64,
    /// Why there is no proof, if one was looked for.
    pub(crate) obstacle: Option<String>,
    pub(crate) account: Option<Account>,
    pub(crate) false_lemmas: Vec<FalseLemma>,
    /// What to try next.
    pub(crate) hints: Vec<String>,
    /// Whether the user stopped the check before its time limit.
    pub(crate) interrupted: bool,
}

impl Unknown {
    /// On how many inputs the two sides were seen to agree.
    pub fn inputs_compared(&self) -> u64 {
        self.inputs_compared
    }
}

/// A verdict and how it came about. It displays as the text that `aspeq check` prints.
#[derive(Clone)]
#[must_use]
pub struct Report {
    pub(crate) verdict: Verdict,
    pub(crate) problem: Arc<Problem>,
    pub(crate) coverage: Option<Coverage>,
    pub(crate) notes: Vec<String>,
    pub(crate) time: Duration,
}

impl Report {
    /// The verdict.
    pub fn verdict(&self) -> &Verdict {
        &self.verdict
    }

    /// The counterexample, if the verdict is [`Verdict::Different`].
    pub fn counterexample(&self) -> Option<&Counterexample> {
        match &self.verdict {
            Verdict::Different(counterexample) => Some(counterexample),
            _ => None,
        }
    }

    /// The record of the proof, or of the failed attempt at one.
    pub(crate) fn account(&self) -> Option<&Account> {
        match &self.verdict {
            Verdict::Equivalent(Equivalent(Evidence::Proof(proof))) => Some(proof.account()),
            Verdict::Unknown(unknown) => unknown.account.as_ref(),
            _ => None,
        }
    }

    /// One line that says what the verdict means.
    pub(crate) fn reason(&self) -> String {
        match &self.verdict {
            Verdict::Different(counterexample) if self.problem.equivalence == Equivalence::Strong => {
                let only_in = counterexample.only_in();
                format!("with this context added to both, {only_in} has an answer set that {} lacks", only_in.other())
            }
            Verdict::Different(_) => "left and right disagree on this input".into(),
            Verdict::Equivalent(_) => claim(&self.problem),
            Verdict::Unknown(unknown) => {
                let search = self.coverage.as_ref().map(|coverage| match coverage.compared {
                    _ if coverage.no_finite_input => "there is no finite input to test".into(),
                    0 => "no input could be compared".into(),
                    _ => format!("no counterexample ({coverage})"),
                });
                let proof = unknown.obstacle.as_ref().map(|obstacle| format!("no proof: {obstacle}"));
                let interruption = unknown.interrupted.then(|| "interrupted".into());
                interruption.into_iter().chain(search).chain(proof).collect::<Vec<_>>().join("; ")
            }
        }
    }
}

fn claim(problem: &Problem) -> String {
    let relation = match problem.direction {
        Direction::Universal => "left and right agree",
        Direction::Forward => "every answer set of left is one of right",
        Direction::Backward => "every answer set of right is one of left",
    };
    let assumes = !problem.guide.assumptions.is_empty() || !problem.guide.assumption_programs.is_empty();
    let scope = match problem.equivalence {
        Equivalence::Strong => "whatever rules are added to both",
        Equivalence::External if assumes => "on every input that satisfies the assumptions",
        Equivalence::External => "on every input",
    };
    format!("{relation} {scope}")
}

/// What the prover's half of the race ends with.
pub struct Attempt {
    pub outcome: prove::Outcome,
    pub false_lemmas: Vec<FalseLemma>,
}

/// What the halves have reported so far.
pub struct Findings {
    mode: Mode,
    /// The provers that the user has not ruled out, but that are not installed.
    missing: Vec<Prover>,
    pub coverage: Option<Coverage>,
    pub search: Option<Result<Finding, falsify::Error>>,
    pub attempt: Option<Attempt>,
    pub panicked: Vec<&'static str>,
}

impl Findings {
    pub fn new(mode: Mode, checker: &Checker, provers: &[Installed]) -> Self {
        let is_missing = |prover: &Prover| checker.provers.is_empty() && provers.iter().all(|it| it.prover != *prover);
        let missing = [Prover::Z3, Prover::Vampire].into_iter().filter(is_missing).collect();
        let coverage = (mode != Mode::Prove).then(Coverage::default);
        Self { mode, missing, coverage, search: None, attempt: None, panicked: Vec::new() }
    }

    pub fn into_report(mut self, problem: Arc<Problem>, time: Duration) -> Result<Report, CheckError> {
        let mut notes: Vec<_> = self
            .panicked
            .iter()
            .map(|half| format!("the {half} stopped on an internal error, which is a bug"))
            .collect();
        let (outcome, false_lemmas) = self.attempt.take().map(|it| (it.outcome, it.false_lemmas)).unzip();
        let verdict = match (self.search.take().transpose()?, outcome) {
            // A confirmed input outweighs a proof, which may rest on the user's axioms.
            (Some(Finding::Different(counterexample)), outcome) => {
                if let Some(prove::Outcome::Proved(proof)) = outcome {
                    let cause =
                        if proof.account().axioms.is_empty() { "which is a bug" } else { "so an axiom is false" };
                    notes.push(format!("a proof was found as well, {cause}"));
                }
                Verdict::Different(counterexample)
            }
            (Some(Finding::EmptyDomain), _) | (_, Some(prove::Outcome::Contradictory)) => {
                return Err(CheckError::ContradictoryAssumptions);
            }
            (Some(Finding::Exhausted(how)), _) => Verdict::Equivalent(Equivalent(Evidence::Exhaustion(how))),
            (_, Some(prove::Outcome::Proved(proof))) => {
                let unproved = proof.account().unproved_lemmas.iter().map(|&index| &problem.helpers[index].sentence);
                notes.extend(
                    unproved.map(|lemma| format!("the lemma at {} was neither proved nor used", lemma.place())),
                );
                Verdict::Equivalent(Equivalent(Evidence::Proof(proof)))
            }
            (_, Some(prove::Outcome::Stuck { reason, account })) => {
                self.unknown(&problem, Some(reason), Some(account), false_lemmas.unwrap_or_default())
            }
            (_, None) => {
                let obstacle = if self.panicked.contains(&"prover") { "the prover failed" } else { "out of time" };
                self.unknown(&problem, (self.mode != Mode::Falsify).then(|| obstacle.into()), None, Vec::new())
            }
        };
        let only_infinite =
            self.coverage.as_ref().is_some_and(|it| it.no_finite_input) || problem.guide.has_no_finite_input();
        if only_infinite {
            notes.push(
                "no finite input satisfies the assumptions, so they hold of nothing that clingo can be given".into(),
            );
        }
        Ok(Report { verdict, problem, coverage: self.coverage, notes, time })
    }

    fn unknown(
        &self,
        problem: &Problem,
        obstacle: Option<String>,
        account: Option<Account>,
        false_lemmas: Vec<FalseLemma>,
    ) -> Verdict {
        let mut hints = Vec::new();
        if !false_lemmas.is_empty() {
            hints.push("correct or remove each false lemma".into());
        }
        if account.iter().flat_map(|account| &account.obligations).any(|record| record.status == Status::Open) {
            hints.extend(self.missing.iter().map(|prover| match prover {
                Prover::Z3 => "Z3 was not found and might help: `pip install z3-solver` puts it on PATH".into(),
                _ => "Vampire was not found and might help: put it on PATH, or name it with --vampire".into(),
            }));
            hints.push("state a lemma towards an open obligation with --helper, or raise --time-limit".into());
        }
        let searched =
            self.coverage.as_ref().filter(|it| !it.no_finite_input && it.compared + it.rejected + it.skipped > 0);
        if searched.is_some_and(|coverage| coverage.with_answer_sets == 0) && problem.instances.is_empty() {
            hints.push("give a real instance with --input, which the search then varies".into());
        }
        match self.mode {
            Mode::Falsify => hints.push("`aspeq check` also looks for a proof".into()),
            Mode::Prove => hints.push("`aspeq check` also looks for a counterexample".into()),
            Mode::Check if hints.is_empty() => {
                hints.push("search longer with --time-limit, or elsewhere with --seed".into())
            }
            Mode::Check => {}
        }
        let inputs_compared = self.coverage.as_ref().map_or(0, |coverage| coverage.compared);
        Verdict::Unknown(Unknown { inputs_compared, obstacle, account, false_lemmas, hints, interrupted: false })
    }
}
