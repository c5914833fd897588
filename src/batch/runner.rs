//! Running each job in an aspeq process of its own, so that none can disturb another.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::jobs::Job;
use crate::engine::budget::Budget;
use crate::engine::process::{self, Captured, DEFAULT_MEMORY};

/// A check that has not ended this long after its own limit is killed.
const OVERTIME: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The row's command exited with 0, or gave the verdict that its case expects.
    Passed,
    Failed,
    /// The verdict is `error`, and that was not expected.
    Broken,
    Undecided,
}

impl Outcome {
    pub fn name(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Failed => "failed",
            Self::Broken => "broken",
            Self::Undecided => "undecided",
        }
    }

    fn of(verdict: &str, succeeded: bool, expected: Option<&str>) -> Self {
        match (verdict, expected) {
            _ if Some(verdict) == expected => Self::Passed,
            ("equivalent" | "unknown", Some("open")) => Self::Passed,
            ("error", _) => Self::Broken,
            (_, None | Some("equivalent")) if succeeded => Self::Passed,
            ("unknown", _) => Self::Undecided,
            _ => Self::Failed,
        }
    }
}

#[derive(Debug)]
pub struct Row {
    pub path: PathBuf,
    pub outcome: Outcome,
    pub expected: Option<&'static str>,
    /// The JSON object that the check printed.
    pub report: Value,
    pub time: Duration,
    /// The number of the row's group, and the input on which all of that group fail.
    pub group: Option<(usize, Vec<String>)>,
}

impl Row {
    pub fn name(&self) -> String {
        self.path.to_string_lossy().into_owned()
    }

    pub fn verdict(&self) -> &str {
        self.report["verdict"].as_str().unwrap_or_default()
    }

    pub fn reason(&self) -> &str {
        self.report["reason"].as_str().unwrap_or_default()
    }

    /// The statements of the counterexample, if there is one.
    pub fn input(&self) -> Option<Vec<String>> {
        let found = self.report.get("counterexample")?;
        let texts = |field: &str| found[field].as_array().into_iter().flatten().filter_map(Value::as_str);
        let constants = found["constants"].as_object().into_iter().flatten();
        let constants = constants.map(|(name, value)| format!("#const {name}={}.", value.as_str().unwrap_or_default()));
        let facts = texts("facts").map(|fact| format!("{fact}."));
        Some(constants.chain(facts).chain(texts("context").map(String::from)).collect())
    }

    /// The lines that say why the two sides differ.
    pub fn why(&self) -> impl Iterator<Item = &str> {
        self.report["counterexample"]["why"].as_array().into_iter().flatten().filter_map(|line| line["text"].as_str())
    }
}

pub struct Runner {
    pub executable: PathBuf,
    /// The command and the flags that every row shares.
    pub words: Vec<OsString>,
    pub time_limit: Duration,
    pub memory_limit: u64,
    pub cores: usize,
}

impl Runner {
    /// One row for each job, in the order of the jobs.
    pub fn run(&self, jobs: &[Job], budget: &Budget, finished: &(dyn Fn() + Sync)) -> Vec<Row> {
        let lanes = self.cores.min(jobs.len()).max(1);
        let next = AtomicUsize::new(0);
        let lane = || {
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            let rows = indices.map_while(|index| Some((index, self.row(jobs.get(index)?, self.cores / lanes, budget))));
            rows.inspect(|_| finished()).collect::<Vec<_>>()
        };
        let mut rows: Vec<_> = std::thread::scope(|scope| {
            let threads: Vec<_> = (0..lanes).map(|_| scope.spawn(lane)).collect();
            let joined = threads.into_iter().map(|thread| thread.join());
            joined.flat_map(|rows| rows.unwrap_or_else(|panic| std::panic::resume_unwind(panic))).collect()
        });
        rows.sort_by_key(|(index, _)| *index);
        rows.into_iter().map(|(_, row)| row).collect()
    }

    fn row(&self, job: &Job, cores: usize, budget: &Budget) -> Row {
        let start = Instant::now();
        let (report, outcome) = match self.check(job, cores, budget) {
            Ok((report, succeeded)) => {
                let outcome = Outcome::of(report["verdict"].as_str().unwrap_or_default(), succeeded, job.expected);
                (report, outcome)
            }
            Err(Mishap::Stopped(reason)) => (json!({ "verdict": "unknown", "reason": reason }), Outcome::Undecided),
            Err(Mishap::Failed(reason)) => (json!({ "verdict": "error", "reason": reason }), Outcome::Broken),
        };
        Row { path: job.path.clone(), outcome, expected: job.expected, report, time: start.elapsed(), group: None }
    }

    /// The report of the check, and whether it exited with 0.
    fn check(&self, job: &Job, cores: usize, budget: &Budget) -> Result<(Value, bool), Mishap> {
        if budget.is_spent() {
            return Err(Mishap::Stopped("interrupted"));
        }
        let mut command = Command::new(&self.executable);
        command.args(&self.words).args(["--format=json", "--quiet"]);
        command.arg(format!("--jobs={cores}")).arg(format!("--time-limit={}", self.time_limit.as_secs_f64()));
        command.args(job.words.as_ref().map_err(|fault| Mishap::Failed(fault.clone()))?);
        if let Some(folder) = &job.folder {
            command.current_dir(folder);
        }
        // The engines inherit this cap, and cannot raise it to their own.
        let memory = self.memory_limit.max(DEFAULT_MEMORY);
        match process::capture(command, b"", memory, &budget.slice(self.time_limit + OVERTIME)) {
            Ok(Captured { status: Some(status), output }) => {
                let report = output.lines().rev().find_map(|line| serde_json::from_str::<Value>(line).ok());
                let report = report.filter(|report| report["verdict"].is_string() && status.code().is_some());
                let died = || Mishap::Failed(format!("the check died ({status}), perhaps for lack of memory"));
                Ok((report.ok_or_else(died)?, status.success()))
            }
            Ok(_) => Err(Mishap::Stopped(if budget.is_spent() { "interrupted" } else { "out of time" })),
            Err(error) => Err(Mishap::Failed(format!("the check cannot start: {error}"))),
        }
    }
}

/// Why a check left no report.
enum Mishap {
    Stopped(&'static str),
    Failed(String),
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_expectation_decides_the_outcome() {
        assert_eq!(Outcome::of("different", false, None), Outcome::Failed);
        assert_eq!(Outcome::of("different", false, Some("different")), Outcome::Passed);
        assert_eq!(Outcome::of("equivalent", true, Some("different")), Outcome::Failed);
        assert_eq!(Outcome::of("different", false, Some("open")), Outcome::Failed);
        assert_eq!(Outcome::of("error", false, Some("error")), Outcome::Passed);
        assert_eq!(Outcome::of("error", false, Some("open")), Outcome::Broken);
    }

    #[test]
    fn a_fruitless_search_passes_only_where_no_difference_is_expected() {
        assert_eq!(Outcome::of("unknown", true, None), Outcome::Passed);
        assert_eq!(Outcome::of("unknown", false, None), Outcome::Undecided);
        assert_eq!(Outcome::of("unknown", true, Some("different")), Outcome::Undecided);
    }
}
