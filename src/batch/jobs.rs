//! Finding what a batch has to check: submissions, or folders of cases.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::str::FromStr;

const EXPECTATIONS: [&str; 5] = ["equivalent", "different", "unknown", "error", "open"];

/// One row's work.
#[derive(Debug)]
pub struct Job {
    /// The submission, or the case's folder.
    pub path: PathBuf,
    /// Where the check runs, if not in the current folder.
    pub folder: Option<PathBuf>,
    /// The files and flags that are this row's own, or why they cannot be read.
    pub words: Result<Vec<OsString>, String>,
    /// The first word of a case's `expect` file.
    pub expected: Option<&'static str>,
}

#[derive(Debug, thiserror::Error)]
#[error("cannot read {}: {source}", path.display())]
pub struct Unreadable {
    path: PathBuf,
    source: io::Error,
}

/// Part `index` of `count`, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text.split_once('/').and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
        let shard = numbers.map(|(index, count)| Self { index, count });
        shard
            .filter(|shard| (1..=shard.count).contains(&shard.index))
            .ok_or("expected I/N with 1 <= I <= N, such as 2/4")
    }
}

impl Shard {
    /// Takes every `count`th job, so that neighbours of like cost are spread over the shards.
    pub fn select<T>(self, jobs: Vec<T>) -> Vec<T> {
        jobs.into_iter().skip(self.index - 1).step_by(self.count).collect()
    }
}

/// The files in `paths` and the `.lp` files under the folders in `paths`, but for the reference and what is `shared`.
pub fn submissions(
    reference: &Path,
    guide: &Path,
    paths: &[PathBuf],
    shared: &[&Path],
) -> Result<Vec<Job>, Unreadable> {
    let own: Vec<_> = shared.iter().chain([&reference]).filter_map(|path| std::path::absolute(path).ok()).collect();
    let is_submission = |path: &Path| {
        let is_shared = std::path::absolute(path).is_ok_and(|path| own.iter().any(|own| path.starts_with(own)));
        path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("lp")) && !path.is_dir() && !is_shared
    };
    let job = |path: PathBuf| {
        let words = ["--confine-right".as_ref(), "--".as_ref(), reference, &path, guide].map(OsString::from).into();
        Job { path, folder: None, words: Ok(words), expected: None }
    };
    Ok(find(paths, &|path| !path.is_dir(), &is_submission)?.into_iter().map(job).collect())
}

/// The folders in or under `paths` that hold a left and a right side.
pub fn cases(paths: &[PathBuf]) -> Result<Vec<Job>, Unreadable> {
    let is_case = |folder: &Path| side(folder, "left").is_some() && side(folder, "right").is_some();
    let job = |path: PathBuf| {
        let (expected, words) = match expectation(&path) {
            Ok(expected) => (expected, case_words(&path)),
            Err(fault) => (None, Err(fault)),
        };
        Job { folder: Some(path.clone()), path, words, expected }
    };
    Ok(find(paths, &is_case, &is_case)?.into_iter().map(job).collect())
}

fn side(folder: &Path, name: &str) -> Option<String> {
    ["lp", "spec"].map(|extension| format!("{name}.{extension}")).into_iter().find(|file| folder.join(file).exists())
}

fn optional_text(path: &Path) -> Result<Option<String>, String> {
    match std::fs::read(path) {
        Ok(bytes) => Ok(Some(String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').replace('\r', ""))),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(source) => Err(Unreadable { path: path.into(), source }.to_string()),
    }
}

fn expectation(folder: &Path) -> Result<Option<&'static str>, String> {
    let Some(text) = optional_text(&folder.join("expect"))? else { return Ok(None) };
    let known = EXPECTATIONS.into_iter().find(|word| text.split_whitespace().next() == Some(word));
    known.map(Some).ok_or_else(|| format!("the file expect starts with none of {}", EXPECTATIONS.join(", ")))
}

fn case_words(folder: &Path) -> Result<Vec<OsString>, String> {
    let mut words: Vec<OsString> =
        ["left", "right"].iter().filter_map(|name| side(folder, name)).map(Into::into).collect();
    let files = entries(folder).map_err(|error| error.to_string())?;
    for name in files.iter().filter_map(|file| file.file_name()?.to_str()) {
        match name {
            "guide.ug" => words.push(name.into()),
            "assumptions.lp" => words.push(format!("--assumptions={name}").into()),
            _ if name.starts_with("helper.") => words.push(format!("--helper={name}").into()),
            _ => {}
        }
    }
    let flags = optional_text(&folder.join("flags"))?.unwrap_or_default();
    words.extend(shlex::split(&flags).ok_or("the file flags has an unclosed quote")?.into_iter().map(Into::into));
    Ok(words)
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>, Unreadable> {
    let paths = std::fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = paths.map_err(|source| Unreadable { path: folder.into(), source })?;
    paths.sort();
    Ok(paths)
}

/// Each of `roots` that passes `as_named`, and what passes `as_found` under the others, sorted.
///
/// Hidden entries are passed over, and links to folders are not followed.
fn find(
    roots: &[PathBuf],
    as_named: &dyn Fn(&Path) -> bool,
    as_found: &dyn Fn(&Path) -> bool,
) -> Result<Vec<PathBuf>, Unreadable> {
    let (mut found, mut folders): (Vec<_>, Vec<_>) = roots.iter().cloned().partition(|root| as_named(root));
    while let Some(folder) = folders.pop() {
        for path in entries(&folder)? {
            if path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b".")) {
                continue;
            } else if as_found(&path) {
                found.push(path);
            } else if path.is_dir() && !path.is_symlink() {
                folders.push(path);
            }
        }
    }
    found.sort();
    found.dedup();
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_partition_the_jobs() {
        let parts = ["1/3", "2/3", "3/3"].map(|shard| shard.parse::<Shard>().unwrap().select((0..7).collect()));
        assert_eq!(parts, [vec![0, 3, 6], vec![1, 4], vec![2, 5]]);
    }

    #[test]
    fn a_shard_lies_within_its_count() {
        for bad in ["0/3", "4/3", "1/0", "2", "a/b", "-1/2"] {
            assert!(bad.parse::<Shard>().is_err(), "{bad}");
        }
    }
}
