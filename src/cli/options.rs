//! Flags that several commands share.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ColorChoice, ValueEnum, ValueHint};

use crate::check::Checker;
use crate::engine::prover::Prover;
use crate::problem::{Direction, Document, Equivalence, ProblemBuilder};
use crate::syntax::Dialect;

const DIRECTIONS: &[(&str, Direction)] =
    &[("universal", Direction::Universal), ("forward", Direction::Forward), ("backward", Direction::Backward)];
const EQUIVALENCES: &[(&str, Equivalence)] = &[("external", Equivalence::External), ("strong", Equivalence::Strong)];
const DIALECTS: &[(&str, Dialect)] = &[("paper", Dialect::Paper), ("anthem2", Dialect::Anthem2)];
const PROVERS: &[(&str, Prover)] = &[("vampire", Prover::Vampire), ("z3", Prover::Z3), ("cvc5", Prover::Cvc5)];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Clone, Debug, Default, Args)]
#[command(next_help_heading = "Output", next_display_order = 100)]
pub struct Display {
    /// Text for people, or one JSON object
    #[arg(long, global = true, value_enum, default_value_t)]
    pub format: Format,
    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN", default_value_t)]
    pub color: ColorChoice,
    /// Print no progress and no warnings
    #[arg(short, long, global = true)]
    pub quiet: bool,
    /// List every step and obligation of a long proof
    #[arg(short, long, global = true)]
    pub verbose: bool,
}

/// How programs and guides are read.
#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// A file that belongs to both programs (repeatable)
    #[arg(long, value_name = "FILE")]
    pub common: Vec<PathBuf>,
    /// Fix a constant, as in clingo (repeatable)
    #[arg(short = 'c', long = "const", value_name = "NAME=VALUE", value_parser = binding)]
    pub constants: Vec<(String, String)>,
    /// The dialect of guides, specifications and helpers that show none of their own
    #[arg(long, value_parser = one_of(DIALECTS))]
    pub dialect: Option<Dialect>,
}

/// What is claimed of the two sides.
#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Problem")]
pub struct Claim {
    /// Lemmas, inductive lemmas and definitions for the proof (repeatable)
    #[arg(long, value_name = "FILE")]
    pub helper: Vec<PathBuf>,
    /// A clingo program that has an answer set with exactly the inputs of the domain (repeatable)
    #[arg(long, value_name = "FILE")]
    pub assumptions: Vec<PathBuf>,
    /// Instances to try first: a file of facts and #const lines, or a folder of them (repeatable)
    #[arg(long, value_name = "PATH")]
    pub input: Vec<PathBuf>,
    /// forward: every answer set of LEFT is one of RIGHT. backward: the converse
    #[arg(long, default_value = "universal", value_parser = one_of(DIRECTIONS))]
    pub direction: Direction,
    /// external: under the guide. strong: whatever rules are added to both
    #[arg(long, default_value = "external", value_parser = one_of(EQUIVALENCES))]
    pub equivalence: Equivalence,
}

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Engines")]
pub struct Engines {
    /// The seed from which inputs are sampled
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// How many cores to use [default: all]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,
    /// The address space of each engine process, in MiB [default: 4096]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u32).range(256..))]
    pub memory_limit: Option<u32>,
    /// Use only this prover (repeatable) [default: all that are at hand]
    #[arg(long, value_name = "NAME", value_parser = one_of(PROVERS))]
    pub prover: Vec<Prover>,
    /// A Vampire to use instead of the built-in one
    #[arg(long, value_name = "PATH", value_hint = ValueHint::ExecutablePath)]
    pub vampire: Option<PathBuf>,
    /// The Z3 to use
    #[arg(long, value_name = "PATH", value_hint = ValueHint::ExecutablePath)]
    pub z3: Option<PathBuf>,
    /// The cvc5 to use
    #[arg(long, value_name = "PATH", value_hint = ValueHint::ExecutablePath)]
    pub cvc5: Option<PathBuf>,
}

impl Reading {
    pub fn apply(&self, mut builder: ProblemBuilder) -> ProblemBuilder {
        builder = self.common.iter().fold(builder, |builder, path| builder.common(document(path)));
        builder = self.constants.iter().fold(builder, |builder, (name, value)| builder.constant(name, value));
        self.dialect.into_iter().fold(builder, ProblemBuilder::dialect)
    }

    pub fn repeat(&self, flags: &mut Flags) {
        flags.paths("common", &self.common);
        self.constants.iter().for_each(|(name, value)| flags.value("const", format!("{name}={value}")));
        self.dialect.iter().for_each(|dialect| flags.choice("dialect", DIALECTS, dialect));
    }
}

impl Claim {
    pub fn apply(&self, mut builder: ProblemBuilder) -> ProblemBuilder {
        builder = self.helper.iter().fold(builder, |builder, path| builder.helper(document(path)));
        builder = self.assumptions.iter().fold(builder, |builder, path| builder.assumptions(document(path)));
        builder = self.input.iter().fold(builder, ProblemBuilder::input);
        builder.direction(self.direction).equivalence(self.equivalence)
    }

    pub fn repeat(&self, flags: &mut Flags) {
        flags.paths("helper", &self.helper);
        flags.paths("assumptions", &self.assumptions);
        flags.paths("input", &self.input);
        flags.choice("direction", DIRECTIONS, &self.direction);
        flags.choice("equivalence", EQUIVALENCES, &self.equivalence);
    }
}

impl Engines {
    pub fn checker(&self) -> Checker {
        let mut checker = self.prover.iter().copied().fold(Checker::new().seed(self.seed), Checker::prover);
        checker = self.jobs.map(usize::from).into_iter().fold(checker, Checker::jobs);
        checker = self.memory_limit.map(|mib| u64::from(mib) << 20).into_iter().fold(checker, Checker::memory_limit);
        self.paths().fold(checker, |checker, (prover, path)| checker.prover_path(prover, path))
    }

    /// Repeats every flag but `--jobs`.
    pub fn repeat(&self, flags: &mut Flags) {
        flags.value("seed", self.seed.to_string());
        self.memory_limit.iter().for_each(|mib| flags.value("memory-limit", mib.to_string()));
        self.prover.iter().for_each(|prover| flags.choice("prover", PROVERS, prover));
        self.paths().for_each(|(prover, path)| flags.paths(&prover.to_string(), [path]));
    }

    fn paths(&self) -> impl Iterator<Item = (Prover, &PathBuf)> {
        let paths = [(Prover::Vampire, &self.vampire), (Prover::Z3, &self.z3), (Prover::Cvc5, &self.cvc5)];
        paths.into_iter().filter_map(|(prover, path)| Some((prover, path.as_ref()?)))
    }
}

/// Flags written out again, for another aspeq that may run in another folder.
#[derive(Default)]
pub struct Flags(pub Vec<OsString>);

impl Flags {
    pub fn value(&mut self, flag: &str, value: impl Into<OsString>) {
        let mut word = OsString::from(format!("--{flag}="));
        word.push(value.into());
        self.0.push(word);
    }

    fn paths<'a>(&mut self, flag: &str, paths: impl IntoIterator<Item = &'a PathBuf>) {
        for path in paths {
            // What is no file is a revision or a name on PATH, and means the same everywhere.
            let absolute = std::path::absolute(path).ok().filter(|absolute| absolute.exists());
            self.value(flag, absolute.as_ref().unwrap_or(path));
        }
    }

    fn choice<T: PartialEq>(&mut self, flag: &str, choices: &[(&str, T)], chosen: &T) {
        choices.iter().filter(|(_, value)| value == chosen).for_each(|(name, _)| self.value(flag, name));
    }
}

/// A file, or `REV:PATH`.
pub fn document(path: &std::path::Path) -> Document {
    Document::argument(path.as_os_str())
}

fn one_of<T: Copy + Send + Sync>(choices: &'static [(&'static str, T)]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|(name, _)| name)).try_map(|chosen| {
        choices.iter().find(|(name, _)| *name == chosen).map(|(_, value)| *value).ok_or("not one of the choices")
    })
}

fn binding(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write it as NAME=VALUE, such as n=8")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    const A_YEAR: f64 = 365.0 * 24.0 * 3600.0;
    let positive = text.parse::<f64>().ok().filter(|seconds| *seconds > 0.0);
    Ok(Duration::from_secs_f64(positive.ok_or("expected a number of seconds above 0")?.min(A_YEAR)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_limit_is_a_positive_number() {
        assert_eq!(seconds("0.25"), Ok(Duration::from_millis(250)));
        assert_eq!(seconds("1e300"), seconds("inf"));
        for bad in ["0", "-1", "NaN", "", "5s"] {
            assert!(seconds(bad).is_err(), "{bad}");
        }
    }
}
