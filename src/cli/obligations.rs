//! Proof obligations as files, for another prover to check.

use std::io;
use std::path::{Path, PathBuf};

use super::session::{Failure, Session};
use crate::check::Report;
use crate::prove;

/// Writes the obligations of the proof or of the attempt. If the search ended first, those that the prover would try.
pub fn save_from(report: &Report, folder: &Path, session: &Session) -> Result<(), Failure> {
    match report.account().map_or_else(|| prove::problems(&report.problem), |account| Ok(account.problems())) {
        Ok(problems) => drop(save(problems, folder, session)?),
        Err(reason) => session.warn(format_args!("no obligation was written: {reason}")),
    }
    Ok(())
}

/// Writes files, given by name and text, in place of the obligations of an earlier run.
pub fn save(problems: Vec<(String, String)>, folder: &Path, session: &Session) -> Result<Vec<PathBuf>, Failure> {
    if problems.is_empty() {
        session.warn("nothing is left for a prover, so no obligation was written");
    }
    replace(problems, folder).map_err(Failure::io(format!("cannot write the obligations to {}", folder.display())))
}

fn replace(problems: Vec<(String, String)>, folder: &Path) -> io::Result<Vec<PathBuf>> {
    std::fs::create_dir_all(folder)?;
    // One that stayed would pass for a part of this proof.
    for entry in std::fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_name().to_str().is_some_and(is_obligation) {
            std::fs::remove_file(entry.path())?;
        }
    }
    let write = |(name, text)| {
        let path = folder.join(name);
        std::fs::write(&path, text).map(|()| path)
    };
    problems.into_iter().map(write).collect()
}

fn is_obligation(name: &str) -> bool {
    let parts = name.strip_prefix("obligation-").and_then(|rest| rest.split_once('.'));
    matches!(parts, Some((number, "p" | "smt2")) if number.len() >= 3 && number.bytes().all(|it| it.is_ascii_digit()))
}
