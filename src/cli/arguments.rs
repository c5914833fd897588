//! The grammar of the command line, and its help.

use std::net::IpAddr;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use super::options::{Claim, Display, Engines, Reading, document, seconds};
use crate::batch::Shard;
use crate::problem::{Problem, ProblemBuilder};

const EXAMPLES: &str = "\
Examples:
  aspeq check old.lp new.lp                     infer the inputs and outputs, and compare
  aspeq check old.lp new.lp guide.ug            compare under a user guide
  aspeq check HEAD:enc.lp enc.lp                compare with the last commit
  aspeq explain old.lp new.lp guide.ug          find the assumption that a refactoring needs
  aspeq batch --reference model.lp --guide task.ug submissions/

Exit codes:
  0 equivalent    1 different    2 error    3 unknown";

/// Check whether two clingo programs behave the same: find an input on which they differ, or prove that there is none
#[derive(Debug, Parser)]
#[command(name = "aspeq", bin_name = "aspeq", after_help = EXAMPLES)]
#[command(arg_required_else_help = true, args_override_self = true, max_term_width = 120)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Print the version and the engines that were found
    #[arg(short = 'V', long)]
    pub version: bool,
    #[command(flatten)]
    pub display: Display,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Look for a counterexample and for a proof
    #[command(after_help = "\
Examples:
  aspeq check old.lp new.lp guide.ug
  aspeq check HEAD:enc.lp enc.lp --input instances/ -c n=8
  aspeq check primes.spec primes.lp guide.ug --helper lemmas.po

Exit codes:
  0 equivalent    1 different    2 error    3 unknown")]
    Check(Comparison),
    /// Only look for a counterexample
    #[command(after_help = "\
Example:
  aspeq falsify old.lp new.lp guide.ug --time-limit 10 --input saved/ --save saved/

Exit codes:
  0 no counterexample    1 different    2 error    3 no input could be compared")]
    Falsify(Comparison),
    /// Only look for a proof
    #[command(after_help = "\
Example:
  aspeq prove old.lp new.lp guide.ug --prover z3 --save-problems obligations/

Exit codes:
  0 equivalent    2 error    3 unknown")]
    Prove(Comparison),
    /// Check, then suggest assumptions under which the two agree
    #[command(after_help = "Example:\n  aspeq explain old.lp new.lp guide.ug")]
    Explain(Comparison),
    /// Check many programs against one reference, or a folder of cases
    #[command(after_help = "\
Examples:
  aspeq batch --reference model.lp --guide task.ug submissions/ --csv marks.csv
  aspeq batch cases/ --shard 2/4 --junit results.xml

Exit codes:
  0 every row passed    1 a row failed or is broken    2 the batch could not run    3 a row is undecided")]
    Batch(Batch),
    /// Print the external behaviour of a program on one input
    #[command(after_help = "\
Examples:
  aspeq run primes.lp guide.ug -c a=10 -c b=15
  aspeq run orphan.lp guide.ug --facts 'living(jacob). father(jacob,joseph).'")]
    Run(Run),
    /// Print the formulas that a proof rests on, or convert a guide
    #[command(subcommand, after_help = "Example:\n  aspeq translate completion primes.lp guide.ug")]
    Translate(Translation),
    /// Print the guide that is inferred for two programs
    #[command(after_help = "Example:\n  aspeq guide old.lp new.lp > guide.ug")]
    Guide(Guide),
    /// Serve the web page
    #[command(after_help = "Example:\n  aspeq serve --port 8000")]
    Serve(Serve),
    /// Print completions for a shell
    #[command(after_help = "Example:\n  aspeq completions bash > ~/.local/share/bash-completion/completions/aspeq")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = "Example:\n  aspeq man | man -l -")]
    Man,
}

impl Command {
    /// The wall clock for the whole command, if it has one.
    pub fn time_limit(&self) -> Option<Duration> {
        match self {
            Self::Check(it) | Self::Falsify(it) | Self::Prove(it) | Self::Explain(it) => Some(it.time_limit),
            Self::Run(run) => Some(run.time_limit),
            _ => None,
        }
    }
}

#[derive(Debug, Args)]
pub struct Pair {
    /// A clingo program, a specification (.spec), or REV:PATH for a file in a git revision
    pub left: PathBuf,
    /// The other side, likewise
    pub right: PathBuf,
    /// The user guide: inputs, outputs and assumptions [default: inferred from the programs]
    pub guide: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub struct Single {
    /// A clingo program, or REV:PATH for a file in a git revision
    pub program: PathBuf,
    /// The user guide: inputs, outputs and assumptions [default: inferred from the program]
    pub guide: Option<PathBuf>,
}

impl Pair {
    pub fn builder(&self, confine_right: bool) -> ProblemBuilder {
        let right = if confine_right { document(&self.right).confined() } else { document(&self.right) };
        let builder = Problem::builder(document(&self.left), right);
        self.guide.iter().fold(builder, |builder, guide| builder.guide(document(guide)))
    }
}

impl Single {
    pub fn builder(&self) -> ProblemBuilder {
        Pair { left: self.program.clone(), right: self.program.clone(), guide: self.guide.clone() }.builder(false)
    }
}

#[derive(Debug, Args)]
pub struct Comparison {
    #[command(flatten)]
    pub pair: Pair,
    /// Wall clock for the whole command, all engines included
    #[arg(short, long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub time_limit: Duration,
    /// Write the counterexample there, as a file that --input and clingo read
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub save: Option<PathBuf>,
    /// Write every proof obligation there, in TPTP and SMT-LIB
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub save_problems: Option<PathBuf>,
    /// Let the #include statements of RIGHT read only inside its own folder
    #[arg(long)]
    pub confine_right: bool,
    #[command(flatten)]
    pub claim: Claim,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub engines: Engines,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum BatchMode {
    Check,
    Falsify,
    Prove,
}

#[derive(Debug, Args)]
pub struct Batch {
    /// With --reference: programs, or folders of .lp files. Without: folders of cases
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// The program or specification that every submission is compared with
    #[arg(long, value_name = "FILE", requires = "guide")]
    pub reference: Option<PathBuf>,
    /// The user guide for the reference, which `aspeq guide REFERENCE` drafts
    #[arg(long, value_name = "FILE", requires = "reference")]
    pub guide: Option<PathBuf>,
    /// The command that each row runs
    #[arg(long, value_enum, default_value = "check")]
    pub mode: BatchMode,
    /// Wall clock for each row
    #[arg(short, long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub time_limit: Duration,
    /// Run only part I of N, counted from 1
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
    /// Write the counterexamples there
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub save: Option<PathBuf>,
    /// Write the rows as JSON Lines; - is standard output
    #[arg(long, value_name = "FILE")]
    pub jsonl: Option<PathBuf>,
    /// Write the rows as CSV; - is standard output
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    /// Write the rows as JUnit XML; - is standard output
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    #[command(flatten)]
    pub claim: Claim,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub engines: Engines,
}

#[derive(Debug, Args)]
pub struct Run {
    #[command(flatten)]
    pub single: Single,
    /// A file of facts and #const lines (repeatable; together they make one input)
    #[arg(long, value_name = "FILE")]
    pub input: Vec<PathBuf>,
    /// Facts and #const lines, written out (repeatable)
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub facts: Vec<String>,
    /// Print at most this many answer sets; 0 for all
    #[arg(short = 'n', long, value_name = "N", default_value_t = 100)]
    pub models: usize,
    /// Wall clock for the whole command
    #[arg(short, long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub time_limit: Duration,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Debug, Subcommand)]
pub enum Translation {
    /// The completion of a program
    Completion {
        #[command(flatten)]
        single: Single,
        #[command(flatten)]
        reading: Reading,
    },
    /// The specification that LEFT makes, against which RIGHT is verified
    Specification {
        #[command(flatten)]
        pair: Pair,
        #[command(flatten)]
        reading: Reading,
    },
    /// The guide in the dialect of anthem 2
    Guide {
        #[command(flatten)]
        pair: Pair,
        #[command(flatten)]
        reading: Reading,
    },
    /// The proof obligations, as TPTP and SMT-LIB files in a folder
    Problems {
        #[command(flatten)]
        pair: Pair,
        /// The folder to write to
        #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
        output: PathBuf,
        #[command(flatten)]
        claim: Claim,
        #[command(flatten)]
        reading: Reading,
    },
}

#[derive(Debug, Args)]
pub struct Guide {
    /// A clingo program, or REV:PATH for a file in a git revision
    pub left: PathBuf,
    /// The other program [default: LEFT]
    pub right: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Debug, Args)]
pub struct Serve {
    /// The port; 0 takes any that is free
    #[arg(long, value_name = "N", default_value_t = 8377)]
    pub port: u16,
    /// The address to listen on
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1")]
    pub host: IpAddr,
    /// The most that one check may take
    #[arg(short, long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub time_limit: Duration,
    /// How many checks may run at once
    #[arg(long, value_name = "N", default_value_t = 2, value_parser = clap::value_parser!(u16).range(1..))]
    pub max_checks: u16,
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    fn flags(command: &clap::Command) -> Vec<String> {
        let own = command.get_arguments().filter_map(|flag| flag.get_long()).map(|flag| format!("--{flag}"));
        own.chain(command.get_subcommands().flat_map(flags)).collect()
    }

    #[test]
    fn the_manual_names_every_flag() {
        let manual = [include_str!("../../docs/commands.md"), include_str!("../../docs/batch.md")].concat();
        let missing: Vec<_> = flags(&Arguments::command()).into_iter().filter(|flag| !manual.contains(flag)).collect();
        assert_eq!(missing, [""; 0]);
    }
}
