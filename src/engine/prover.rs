//! Running Vampire, Z3 and cvc5 on one problem.

use std::io;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::time::Duration;

use super::budget::Budget;
use super::process::{self, Captured};
use super::{embedded, locate};

/// A theorem prover.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Prover {
    /// Vampire, over TPTP.
    Vampire,
    /// Z3, over SMT-LIB.
    Z3,
    /// cvc5, over SMT-LIB.
    Cvc5,
}

impl Prover {
    pub(crate) const ALL: [Self; 3] = [Self::Vampire, Self::Z3, Self::Cvc5];
}

impl std::fmt::Display for Prover {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Vampire => "vampire",
            Self::Z3 => "z3",
            Self::Cvc5 => "cvc5",
        })
    }
}

/// What a prover said. Only an explicit status gives `Proved`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Proved,
    /// The problem has a countermodel. Holds what the prover printed after saying so.
    Satisfiable(String),
    GaveUp,
    OutOfTime,
    /// It crashed, could not start, or printed something else.
    Failed(String),
}

/// A prover that is at hand.
#[derive(Clone, Debug)]
pub struct Installed {
    pub prover: Prover,
    /// `None` for the built-in Vampire.
    path: Option<PathBuf>,
    memory: u64,
}

impl Installed {
    /// Finds `prover`: at `path` if one is given, else built in, beside the executable or on PATH.
    /// A `path` that is a bare name is looked for like a command.
    pub fn find(prover: Prover, path: Option<&Path>) -> Option<Self> {
        let path = match path {
            Some(name) if name.parent() == Some(Path::new("")) => Some(locate::program(name)?),
            Some(path) => Some(locate::is_executable(path).then(|| path.to_owned())?),
            None if prover == Prover::Vampire && embedded::has_vampire() => None,
            None => Some(locate::program(Path::new(&prover.to_string()))?),
        };
        Some(Self { prover, path, memory: process::DEFAULT_MEMORY })
    }

    /// Caps each run at so many bytes.
    pub fn with_memory(self, memory: u64) -> Self {
        Self { memory, ..self }
    }

    /// The prover's version and where it is. This starts it.
    pub fn describe(&self) -> String {
        let ran = self.capture(&["--version".into()], "", &Budget::new(Duration::from_secs(5)));
        let output = ran.map(|ran| ran.output).unwrap_or_default();
        let version = output.split_whitespace().find(|word| word.starts_with(char::is_numeric) && word.contains('.'));
        let place = self.path.as_ref().map_or("built in".into(), |path| path.display().to_string());
        format!("{} {} ({place})", self.prover, version.unwrap_or("of unknown version"))
    }

    /// Runs the prover on `problem`, with the options of a strategy, until the budget is spent.
    pub fn run(&self, problem: &str, options: &[&str], budget: &Budget) -> Answer {
        if budget.is_spent() {
            return Answer::OutOfTime;
        }
        match self.capture(&self.arguments(options, budget.remaining()), problem, budget) {
            Err(error) => Answer::Failed(format!("{} could not be run: {error}", self.prover)),
            Ok(Captured { status: None, .. }) => Answer::OutOfTime,
            Ok(Captured { output, status: Some(status) }) => {
                let answer = match self.prover {
                    Prover::Vampire => read_szs(&output, status),
                    Prover::Z3 | Prover::Cvc5 => read_smt(&output, status),
                };
                answer.unwrap_or_else(|| {
                    let said: Vec<_> = output.split_whitespace().take(40).collect();
                    let said: String = said.join(" ").chars().filter(|c| !c.is_control()).take(300).collect();
                    Answer::Failed(format!("{} gave no answer ({status}): {said}", self.prover))
                })
            }
        }
    }

    /// The prover gets a time limit of its own, which ends it on systems where it can outlive aspeq.
    fn arguments(&self, options: &[&str], time: Duration) -> Vec<String> {
        // Vampire counts milliseconds in 32 bits.
        let time = time.min(Duration::from_secs(1_000_000));
        let mut words = match self.prover {
            Prover::Vampire => {
                let settings = [
                    ("--input_syntax", "--input_syntax", "tptp".to_owned()),
                    ("--proof", "-p", "off".to_owned()),
                    ("--time_limit", "-t", format!("{}d", time.as_millis() / 100 + 1)),
                    ("--memory_limit", "-m", (self.memory >> 20).to_string()),
                ];
                let unset =
                    settings.into_iter().filter(|(long, short, _)| !options.contains(long) && !options.contains(short));
                unset.flat_map(|(long, _, value)| [long.to_owned(), value]).collect()
            }
            Prover::Z3 => vec!["-in".into(), "-smt2".into(), format!("-T:{}", time.as_secs() + 2)],
            Prover::Cvc5 => vec!["--lang=smt2".into(), format!("--tlimit={}", time.as_millis() + 1000)],
        };
        words.extend(options.iter().map(|&word| word.to_owned()));
        words
    }

    fn capture(&self, arguments: &[String], input: &str, budget: &Budget) -> io::Result<Captured> {
        let mut command = Command::new(self.path.as_deref().map_or_else(|| embedded::vampire(), Ok)?);
        if self.path.is_none() {
            command.arg0("vampire");
        }
        command.args(arguments);
        process::capture(command, input.as_bytes(), self.memory, budget)
    }
}

/// Reads Vampire's output. A proof needs a clean exit, and no status line that says otherwise.
fn read_szs(output: &str, exit: ExitStatus) -> Option<Answer> {
    let statuses: Vec<_> =
        output.lines().filter_map(|line| line.strip_prefix("% SZS status ")?.split_whitespace().next()).collect();
    let all_among = |words: &[&str]| !statuses.is_empty() && statuses.iter().all(|status| words.contains(status));
    let says = |phrases: &[&str]| phrases.iter().any(|phrase| output.contains(phrase));
    if all_among(&["Theorem", "ContradictoryAxioms", "Unsatisfiable"]) {
        exit.success().then_some(Answer::Proved)
    } else if all_among(&["CounterSatisfiable", "Satisfiable"]) {
        exit.success().then(|| Answer::Satisfiable(String::new()))
    } else if all_among(&["Timeout", "InstrOut"]) || says(&["Time limit reached", "Termination reason: Time limit"]) {
        Some(Answer::OutOfTime)
    } else if all_among(&["GaveUp"]) || says(&["Refutation not found", "Memory limit", "Insufficient system memory"]) {
        Some(Answer::GaveUp)
    } else {
        None
    }
}

/// Reads the output of an SMT solver, whose answer must come first: after an error, Z3 goes on without the
/// command that caused it. An error after the answer, and its exit code of 1, are for asking a model of `unsat`.
fn read_smt(output: &str, exit: ExitStatus) -> Option<Answer> {
    let mut lines = output.lines().map(str::trim).skip_while(|line| line.is_empty() || line.starts_with("WARNING:"));
    let first = lines.next()?;
    let rest: Vec<_> = lines.collect();
    let ended_well = exit.success() || exit.code() == Some(1) && rest.iter().any(|line| line.starts_with("(error"));
    let answered_once = !rest.iter().any(|line| ["sat", "unsat", "unknown"].contains(line));
    match first {
        "unsat" if ended_well && answered_once => Some(Answer::Proved),
        "sat" if ended_well && answered_once => Some(Answer::Satisfiable(rest.join("\n"))),
        "unknown" | "(error \"out of memory\")" => Some(Answer::GaveUp),
        "timeout" | "cvc5 interrupted by timeout." => Some(Answer::OutOfTime),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use std::os::unix::process::ExitStatusExt;

    use super::*;

    fn exit(code: i32) -> ExitStatus {
        ExitStatus::from_raw(code << 8)
    }

    fn patient() -> Budget {
        Budget::new(Duration::from_secs(60))
    }

    #[test]
    fn only_a_status_line_and_a_clean_exit_are_a_proof_by_vampire() {
        let theorem = "% Refutation found.\n% SZS status Theorem for \n";
        assert_eq!(read_szs(theorem, exit(0)), Some(Answer::Proved));
        assert_eq!(read_szs(theorem, exit(4)), None);
        assert_eq!(read_szs(theorem, ExitStatus::from_raw(libc::SIGSEGV)), None);
        assert_eq!(read_szs("% Refutation found.\n", exit(0)), None);
        assert_eq!(read_szs("User error: bad name '% SZS status Theorem'\n", exit(0)), None);
        assert_eq!(read_szs("% SZS status Theorem\n% SZS status CounterSatisfiable\n", exit(0)), None);
        assert_eq!(read_szs("% Refutation not found, incomplete strategy\n", exit(1)), Some(Answer::GaveUp));
        assert_eq!(read_szs("% SZS status Timeout for \n", exit(1)), Some(Answer::OutOfTime));
    }

    #[test]
    fn only_a_leading_unsat_is_a_proof_by_an_smt_solver() {
        assert_eq!(read_smt("unsat\n", exit(0)), Some(Answer::Proved));
        assert_eq!(read_smt("unsat\n(error \"model is not available\")\n", exit(1)), Some(Answer::Proved));
        assert_eq!(read_smt("sat\n((n 3))\n", exit(0)), Some(Answer::Satisfiable("((n 3))".into())));
        assert_eq!(read_smt("unknown\n", exit(0)), Some(Answer::GaveUp));
        for rubbish in
            ["", "(error \"unknown sort\")\nunsat\n", "unsupported\nunsat\n", "unsatisfied\n", "unsat\nsat\n"]
        {
            assert_eq!(read_smt(rubbish, exit(0)), None, "{rubbish}");
        }
        assert_eq!(read_smt("unsat\n", exit(1)), None);
        assert_eq!(read_smt("unsat\n", ExitStatus::from_raw(libc::SIGKILL)), None);
    }

    #[test]
    fn a_program_that_is_no_prover_fails() {
        assert!(Installed::find(Prover::Z3, Some(Path::new("/no/such/z3"))).is_none());
        for prover in Prover::ALL {
            let silent = Installed::find(prover, Some(Path::new("true"))).unwrap();
            assert!(matches!(silent.run("", &[], &patient()), Answer::Failed(why) if why.contains("gave no answer")));
        }
    }

    #[test]
    #[cfg(feature = "vampire")]
    fn the_built_in_vampire_does_arithmetic_and_keeps_its_time_limit() {
        let vampire = Installed::find(Prover::Vampire, None).unwrap();
        assert_eq!(vampire.describe(), "vampire 5.0.0 (built in)");
        let run = |goal: &str, options| vampire.run(&format!("tff(goal, conjecture, {goal})."), options, &patient());
        assert_eq!(run("![X: $int]: $less(X, $sum(X, 1))", &[]), Answer::Proved);
        assert!(matches!(run("p => q", &[]), Answer::Satisfiable(_)));
        assert!(matches!(run("p => ", &[]), Answer::Failed(_)));
        let falsehood = "![X: $int, Y: $int]: $product(X, X) != $sum($product(61, $product(Y, Y)), 7921)";
        let budget = patient();
        let answer = vampire.run(&format!("tff(g, conjecture, {falsehood})."), &["-sa", "otter", "-t", "2d"], &budget);
        assert_eq!((answer, budget.is_spent()), (Answer::OutOfTime, false));
    }
}
