//! Runs every folder under `fixtures/` that holds a file `expect`. `fixtures/README.md` gives the format.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Output};

use libtest_mimic::{Arguments, Failed, Trial};
use serde_json::Value;

/// Seconds for a run that should end without a verdict, and for one that should reach it.
const BRIEF: &str = "2";
const PATIENT: &str = "120";

struct Case {
    folder: PathBuf,
    expected: String,
}

fn main() -> ExitCode {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures");
    let trials: Vec<_> = folders(&root)
        .into_iter()
        .filter(|folder| folder.join("expect").exists())
        .map(|folder| {
            let name = folder.strip_prefix(&root).unwrap().display().to_string();
            Trial::test(name, move || Case::read(folder)?.test())
        })
        .collect();
    assert!(!trials.is_empty(), "no case under {}", root.display());
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn folders(root: &Path) -> Vec<PathBuf> {
    let below = entries(root).into_iter().filter(|path| path.is_dir()).flat_map(|folder| folders(&folder));
    std::iter::once(root.to_owned()).chain(below).collect()
}

fn ensure(holds: bool, complaint: impl FnOnce() -> String) -> Result<(), Failed> {
    if holds { Ok(()) } else { Err(complaint().into()) }
}

impl Case {
    fn read(folder: PathBuf) -> Result<Self, Failed> {
        let text = std::fs::read_to_string(folder.join("expect"))?;
        let expected = text.split_whitespace().next().unwrap_or_default().to_owned();
        let known = ["equivalent", "different", "unknown", "error", "open"];
        ensure(known.contains(&expected.as_str()), || format!("`expect` starts with none of {known:?}"))?;
        Ok(Self { folder, expected })
    }

    fn file(&self, name: &str) -> Option<String> {
        std::fs::read_to_string(self.folder.join(name)).ok()
    }

    fn test(&self) -> Result<(), Failed> {
        let limit = if matches!(self.expected.as_str(), "unknown" | "open") { BRIEF } else { PATIENT };
        for mode in self.file("mode").as_deref().unwrap_or("check").split_whitespace() {
            let report = self.report(mode, limit)?;
            let verdict = report["verdict"].as_str().unwrap_or_default();
            let is_right = match self.expected.as_str() {
                "open" => matches!(verdict, "equivalent" | "unknown"),
                expected => verdict == expected,
            };
            ensure(is_right, || format!("`{mode}` should give {}:\n{report:#}", self.expected))?;
            if let Some(lines) = self.file("report") {
                self.check_text(mode, limit, &lines)?;
            }
        }
        if self.expected == "different" || self.file("unprovable").is_some() {
            let report = self.report("prove", BRIEF)?;
            ensure(report["verdict"] != "equivalent", || format!("the prover alone must not prove this:\n{report:#}"))?;
        }
        Ok(())
    }

    /// The JSON of one run, checked against its exit code.
    fn report(&self, mode: &str, limit: &str) -> Result<Value, Failed> {
        let output = self.run(mode, limit, "json")?;
        let crash = || format!("`{mode}` ended with {}:\n{}", output.status, String::from_utf8_lossy(&output.stderr));
        let report: Value = serde_json::from_slice(&output.stdout).map_err(|_| crash())?;
        ensure(!String::from_utf8_lossy(&output.stderr).contains("panicked"), crash)?;
        let code = match report["verdict"].as_str() {
            Some("equivalent") => 0,
            Some("different") => 1,
            Some("error") => 2,
            _ if mode == "falsify" && report["coverage"]["compared"].as_u64() > Some(0) => 0,
            _ => 3,
        };
        ensure(output.status.code() == Some(code), || format!("{}\n{report:#}", crash()))?;
        ensure(report["counterexample"].is_object() == (code == 1), || {
            format!("a stray or missing witness:\n{report:#}")
        })?;
        Ok(report)
    }

    fn check_text(&self, mode: &str, limit: &str, lines: &str) -> Result<(), Failed> {
        let output = self.run(mode, limit, "text")?;
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        // Where a sentence is wrapped is no part of what a case expects.
        let unwrapped = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        for line in lines.lines().filter(|line| !line.trim().is_empty()) {
            let (phrase, wanted) = line.strip_prefix('!').map_or((line, true), |phrase| (phrase, false));
            let verb = if wanted { "lacks" } else { "has" };
            let occurs = unwrapped(&text).contains(&unwrapped(phrase));
            ensure(occurs == wanted, || format!("the report of `{mode}` {verb} `{phrase}`:\n{text}"))?;
        }
        Ok(())
    }

    fn run(&self, mode: &str, limit: &str, format: &str) -> Result<Output, Failed> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_aspeq"));
        command.current_dir(&self.folder).arg(mode);
        let files = ["left.lp", "left.spec", "right.lp", "right.spec", "guide.ug"];
        command.args(files.iter().filter(|name| self.folder.join(name).exists()));
        for name in entries(&self.folder).iter().filter_map(|path| path.file_name()?.to_str()) {
            if name.starts_with("helper.") {
                command.args(["--helper", name]);
            } else if name == "assumptions.lp" {
                command.args(["--assumptions", name]);
            }
        }
        command.args(["--format", format, "--time-limit", limit, "--color", "never"]);
        command.args(shlex::split(&self.file("flags").unwrap_or_default()).ok_or("`flags` has an unclosed quote")?);
        Ok(command.output()?)
    }
}
