//! Counterexamples as files that clingo and `--input` read.

use std::fmt::Write as _;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::check::Report;
use crate::falsify::Counterexample;
use crate::problem::{Equivalence, Problem, Program, Side};

/// Where a counterexample was written.
pub struct Saved {
    pub input: PathBuf,
    /// The rules of a context under strong equivalence, which are no part of an input.
    pub context: Option<PathBuf>,
}

impl Report {
    /// Writes the counterexample, if there is one, as a clingo file in `folder`, and returns its path.
    ///
    /// The folder is created if need be. The file is named after its content, appears whole or not at
    /// all, and never replaces another. Pass the folder to [`ProblemBuilder::input`](crate::ProblemBuilder::input)
    /// to have its files tried first.
    pub fn save(&self, folder: impl AsRef<Path>) -> io::Result<Option<PathBuf>> {
        let saved = self.counterexample().map(|found| save(&self.problem, found, folder.as_ref())).transpose()?;
        Ok(saved.map(|saved| saved.input))
    }
}

pub fn save(problem: &Problem, counterexample: &Counterexample, folder: &Path) -> io::Result<Saved> {
    let mut text = String::from("% An input on which two programs disagreed.\n");
    for (name, value) in counterexample.input().constants() {
        // clingo refuses a plain second definition, and a program may have one of its own.
        let _ = writeln!(text, "#const {name}={value}. [override]");
    }
    for fact in counterexample.input().facts() {
        let _ = writeln!(text, "{fact}.");
    }
    if problem.equivalence == Equivalence::External {
        text.push_str("#show.\n");
        for output in &problem.guide.outputs {
            let _ = writeln!(text, "#show {output}.");
        }
    }
    let rules = counterexample.context().iter().fold(String::new(), |rules, rule| rules + rule + "\n");
    let stem = format!("counterexample-{:08x}", fingerprint(&format!("{text}{rules}")));
    std::fs::create_dir_all(folder)?;
    let context = (!rules.is_empty()).then(|| write_new(folder, &stem, "context", &rules)).transpose()?;
    Ok(Saved { input: write_new(folder, &stem, "lp", &text)?, context })
}

impl Saved {
    /// Writes a side that is no file of its own beside the counterexample, with all that it includes.
    pub fn add_program(&self, side: Side, program: &Program) -> io::Result<PathBuf> {
        let text = program.statements.iter().fold(String::new(), |text, statement| text + &format!("{statement}\n"));
        let stem = self.input.file_stem().unwrap_or_default().to_string_lossy();
        write_new(self.input.parent().unwrap_or(Path::new(".")), &stem, &side.to_string(), &text)
    }
}

/// FNV-1a. Unlike the standard library's hashes, it gives the same name in every release.
fn fingerprint(text: &str) -> u32 {
    text.bytes().fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

/// Writes `text` under the first name that is free or already holds it.
fn write_new(folder: &Path, stem: &str, extension: &str, text: &str) -> io::Result<PathBuf> {
    let mut draft = draft(folder, text.as_bytes())?;
    let mut path = folder.join(format!("{stem}.{extension}"));
    for number in 2.. {
        match draft.persist_noclobber(&path) {
            Ok(_) => break,
            Err(refusal) if refusal.error.kind() == ErrorKind::AlreadyExists => draft = refusal.file,
            Err(refusal) => return Err(refusal.error),
        }
        if std::fs::read(&path).is_ok_and(|present| present == text.as_bytes()) {
            break;
        }
        path = folder.join(format!("{stem}-{number}.{extension}"));
    }
    Ok(path)
}

/// A hidden file in `folder` that holds `content`, to be renamed into place.
pub fn draft(folder: &Path, content: &[u8]) -> io::Result<tempfile::NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    // The default would keep the finished file from everyone but its owner.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file = builder.prefix(".aspeq-").tempfile_in(folder)?;
    file.write_all(content)?;
    file.as_file().sync_data()?;
    Ok(file)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_same_text_is_saved_once() {
        let folder = tempfile::tempdir().unwrap();
        let first = write_new(folder.path(), "w", "lp", "p(1).").unwrap();
        assert_eq!(write_new(folder.path(), "w", "lp", "p(1).").unwrap(), first);
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_different_file_is_never_replaced() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("w.lp"), "mine.").unwrap();
        let path = write_new(folder.path(), "w", "lp", "p(1).").unwrap();
        assert_eq!(path, folder.path().join("w-2.lp"));
        assert_eq!(std::fs::read_to_string(path).unwrap(), "p(1).");
        assert_eq!(std::fs::read_to_string(folder.path().join("w.lp")).unwrap(), "mine.");
    }
}
