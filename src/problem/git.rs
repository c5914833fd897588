//! `REV:PATH`, a file as it was in a git revision.

use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use crate::engine::git::{self, Object};

#[derive(Clone, Debug)]
pub(super) struct Revision {
    /// Empty for the index.
    revision: String,
    path: PathBuf,
    /// What an `#include` wrote. As in clingo, it may also be meant from the working directory.
    written: Option<PathBuf>,
}

impl Revision {
    pub fn parse(argument: &OsStr) -> Option<Self> {
        let (revision, path) = argument.to_str()?.split_once(':')?;
        (!path.is_empty()).then(|| Self { revision: revision.into(), path: normalised(Path::new(path)), written: None })
    }

    pub fn name(&self) -> String {
        format!("{}:{}", self.revision, self.path.display())
    }

    /// The file that this one includes, in the same revision.
    pub fn sibling(&self, include: &str) -> Self {
        let path = normalised(&self.path.with_file_name("").join(include));
        Self { revision: self.revision.clone(), path, written: Some(normalised(Path::new(include))) }
    }

    /// Looks for the path from the working directory, and then, as git does, from the top of the repository.
    pub fn read(&self, limit: u64) -> Result<Vec<u8>, String> {
        let (folder, _) = split(&self.path);
        let look_up = |folder, name: String| git::object(folder, &name, limit).map_err(|error| error.to_string());
        let nearby = [&self.path].into_iter().chain(&self.written).map(|path| (split(path), "./"));
        let from_top = self.path.is_relative().then(|| ((Path::new("."), self.path.as_path()), ""));
        let mut failure = None;
        for ((folder, rest), prefix) in nearby.chain(from_top) {
            match look_up(folder, format!("{}:{prefix}{}", self.revision, rest.display())) {
                Ok(Object::File(content)) => return Ok(content),
                Ok(Object::TooLarge) => return Err(format!("it is larger than {limit} bytes")),
                Ok(Object::Other) => return Err("it is a folder".into()),
                Ok(Object::Missing) => {}
                Err(error) => failure = failure.or(Some(error)),
            }
        }
        if self.revision.is_empty() {
            return Err(failure.unwrap_or("git's index has no such file".into()));
        }
        Err(match look_up(folder, format!("{}^{{tree}}", self.revision))? {
            Object::Missing => format!("there is no such file, and git knows no revision {}", self.revision),
            _ => format!("the revision {} has no file {}", self.revision, self.path.display()),
        })
    }
}

/// The innermost folder of `path` that exists today, which tells the repository, and the way on from there.
fn split(path: &Path) -> (&Path, &Path) {
    let folder = path.ancestors().skip(1).find(|folder| folder.is_dir());
    folder.and_then(|folder| Some((folder, path.strip_prefix(folder).ok()?))).unwrap_or((Path::new("."), path))
}

/// Without `.` and inner `..`, so that a file has one name.
fn normalised(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if result.file_name().is_some() => drop(result.pop()),
            other => result.push(other),
        }
    }
    result
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::process::Command;

    use super::*;
    use crate::problem::{Document, Problem};

    /// A repository whose one commit holds `files`. The working tree is then emptied.
    fn repository(files: &[(&str, &[u8])]) -> tempfile::TempDir {
        let folder = tempfile::tempdir().unwrap();
        for (name, content) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
        for line in ["init -q", "add .", "-c user.name=t -c user.email=t@t commit -qm t", "rm -qr ."] {
            let mut git = Command::new("git");
            git.env_clear().env("PATH", std::env::var_os("PATH").unwrap());
            assert!(git.arg("-C").arg(folder.path()).args(line.split(' ')).status().unwrap().success());
        }
        folder
    }

    fn argument(revision: &str, folder: &tempfile::TempDir, name: &str) -> String {
        format!("{revision}:{}", folder.path().join(name).display())
    }

    #[test]
    fn reads_the_bytes_of_a_file_that_is_gone() {
        let folder = repository(&[("old dir/a.lp", b"p. % \xe9\n")]);
        let revision = Revision::parse(argument("HEAD", &folder, "old dir/a.lp").as_ref()).unwrap();
        assert_eq!(revision.read(100).unwrap(), b"p. % \xe9\n");
        assert_eq!(revision.read(3).unwrap_err(), "it is larger than 3 bytes");
    }

    #[test]
    fn names_what_is_missing() {
        let folder = repository(&[("dir/a.lp", b"p.")]);
        let error = |revision, name| Revision::parse(argument(revision, &folder, name).as_ref()).unwrap().read(99);
        assert!(error("HEAD", "b.lp").unwrap_err().starts_with("the revision HEAD has no file"));
        assert!(error("nowhere", "dir/a.lp").unwrap_err().ends_with("no revision nowhere"));
        assert!(error("--help", "dir/a.lp").unwrap_err().ends_with("no revision --help"));
        assert_eq!(error("HEAD", "dir").unwrap_err(), "it is a folder");
    }

    #[test]
    fn includes_come_from_the_same_revision() {
        let folder = repository(&[("enc/a.lp", b"#include \"../lib.lp\"."), ("lib.lp", b"old.")]);
        fs::write(folder.path().join("lib.lp"), "new.").unwrap();
        let left = Document::argument(argument("HEAD", &folder, "enc/a.lp").as_ref());
        let problem = Problem::builder(left, Document::text("right.lp", "old.")).build().unwrap();
        let statements = &problem.left.program().unwrap().statements;
        assert_eq!(statements.iter().map(ToString::to_string).collect::<Vec<_>>(), ["old."]);
    }

    #[test]
    fn a_file_has_one_name() {
        let revision = Revision::parse("v1:./a/b.lp".as_ref()).unwrap();
        assert_eq!(revision.sibling("../a/./b.lp").name(), "v1:a/b.lp");
        assert_eq!(revision.sibling("../../c.lp").name(), "v1:../c.lp");
        assert!(Revision::parse("a.lp".as_ref()).is_none());
    }
}
