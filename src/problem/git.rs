//! `REV:PATH`, a file as it was in a git revision.

use std::ffi::OsStr;
use std::io;
use std::path::{Component, Path, PathBuf};

use crate::engine::git::{self, Object};

#[derive(Clone, Debug)]
pub(super) struct Revision {
    /// Empty for the index.
    revision: String,
    path: PathBuf,
}

impl Revision {
    pub fn parse(argument: &OsStr) -> Option<Self> {
        let (revision, path) = argument.to_str()?.split_once(':')?;
        (!path.is_empty()).then(|| Self { revision: revision.into(), path: normalised(Path::new(path)) })
    }

    pub fn name(&self) -> String {
        format!("{}:{}", self.revision, self.path.display())
    }

    /// The file `include` beside this one, in the same revision.
    pub fn sibling(&self, include: &str) -> Self {
        Self { revision: self.revision.clone(), path: normalised(&self.path.with_file_name("").join(include)) }
    }

    /// The file that `#include` means. As in clingo, the working directory is searched first.
    pub fn included(&self, include: &str) -> Self {
        let (here, beside) = (Self { path: normalised(Path::new(include)), ..self.clone() }, self.sibling(include));
        let is_here = here.path != beside.path && matches!(here.look_nearby(0), Ok(Object::File(_) | Object::TooLarge));
        if is_here { here } else { beside }
    }

    fn look_nearby(&self, limit: u64) -> io::Result<Object> {
        let (folder, rest) = split(&self.path);
        git::object(folder, &format!("{}:./{}", self.revision, rest.display()), limit)
    }

    /// Looks for the path from the working directory, and then, as git does, from the top of the repository.
    pub fn read(&self, limit: u64) -> Result<Vec<u8>, String> {
        let found = match self.look_nearby(limit) {
            Ok(Object::Missing) if self.path.is_relative() => git::object(Path::new("."), &self.name(), limit),
            nearby => nearby,
        };
        let tree = || git::object(split(&self.path).0, &format!("{}^{{tree}}", self.revision), 0);
        Err(match found {
            Ok(Object::File(content)) => return Ok(content),
            Ok(Object::TooLarge) => format!("it is larger than {limit} bytes"),
            Ok(Object::Other) => "it is a folder".into(),
            Ok(Object::Missing) if self.revision.is_empty() => "git's index has no such file".into(),
            Ok(Object::Missing) if matches!(tree(), Ok(Object::Missing)) => {
                format!("there is no such file, and git knows no revision {}", self.revision)
            }
            Ok(Object::Missing) => format!("the revision {} has no file {}", self.revision, self.path.display()),
            Err(error) => format!("there is no such file, and git cannot read it: {error}"),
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
