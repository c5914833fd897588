//! Where a text comes from, and where the files that it includes are.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use super::git::Revision;
use crate::syntax::decode::{decode, normalize};
use crate::syntax::limits::FILE_SIZE;

/// A program, guide, specification, helper or instance: a file, or a text in memory.
///
/// Paths convert into documents. A side whose name ends in `.spec` is a specification.
#[derive(Clone, Debug)]
pub struct Document {
    name: String,
    origin: Origin,
    confined: bool,
}

#[derive(Clone, Debug)]
enum Origin {
    File(PathBuf),
    Text(String),
    Revision(Revision),
}

/// Equal for two documents that are the same file.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Identity {
    File(PathBuf),
    Revision(String),
}

/// Which files `#include` may read. A document made from text can include none, whatever the policy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum IncludePolicy {
    /// Any file. As in clingo, it is looked for in the working directory, beside the including file, and in
    /// `CLINGOPATH`.
    #[default]
    Any,
    /// Files in or below the folder of the document that was given, with symbolic links resolved.
    OwnFolder,
    /// None.
    Refuse,
}

impl Document {
    /// The file at `path`, which is read when the problem is built.
    pub fn file(path: impl AsRef<Path>) -> Self {
        let path = path.as_ref();
        Self { name: path.display().to_string(), origin: Origin::File(path.to_owned()), confined: false }
    }

    /// A text, which messages call `name`.
    pub fn text(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), origin: Origin::Text(text.into()), confined: false }
    }

    /// A word of the command line: a file or, if there is no such file, `REV:PATH`.
    pub(crate) fn argument(word: &OsStr) -> Self {
        let revision = Revision::parse(word).filter(|_| Path::new(word).symlink_metadata().is_err());
        revision.map_or_else(|| Self::file(word), Self::revision)
    }

    fn revision(revision: Revision) -> Self {
        Self { name: revision.name(), origin: Origin::Revision(revision), confined: false }
    }

    /// Keeps this document to [`IncludePolicy::OwnFolder`] or less. It must not be a link out of its folder either.
    #[must_use]
    pub(crate) fn confined(self) -> Self {
        Self { confined: true, ..self }
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn is_confined(&self) -> bool {
        self.confined
    }

    pub(super) fn has_extension(&self, extension: &str) -> bool {
        Path::new(&self.name).extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
    }

    pub(super) fn identity(&self) -> Option<Identity> {
        match &self.origin {
            Origin::File(path) => Some(Identity::File(path.canonicalize().unwrap_or_else(|_| path.clone()))),
            Origin::Revision(_) => Some(Identity::Revision(self.name.clone())),
            Origin::Text(_) => None,
        }
    }

    /// The decoded text. The error completes "cannot read NAME: ".
    pub(super) fn read(&self) -> Result<String, String> {
        let bytes = match &self.origin {
            Origin::Text(text) if text.len() > FILE_SIZE => return Err(too_large()),
            Origin::Text(text) => return Ok(normalize(text)),
            Origin::Revision(revision) => revision.read(FILE_SIZE as u64)?,
            Origin::File(path) => {
                if self.confined && path.exists() {
                    inside(folder(path), path)?;
                }
                read_file(path).map_err(|error| describe(&error))?
            }
        };
        if bytes.len() > FILE_SIZE { Err(too_large()) } else { Ok(decode(&bytes)?) }
    }

    /// The files that `#include "written".` could mean here, the one that clingo takes first. `root` is the document
    /// that was given. The error completes "cannot include NAME: ".
    pub(super) fn included(&self, written: &str, root: &Self, policy: IncludePolicy) -> Result<Vec<Self>, String> {
        let policy = if root.confined { policy.max(IncludePolicy::OwnFolder) } else { policy };
        let descends =
            Path::new(written).components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
        match (policy, &self.origin, &root.origin) {
            (IncludePolicy::Refuse, ..) => Err("`#include` is not allowed here; paste the file's text instead".into()),
            (IncludePolicy::Any, Origin::File(own), _) => {
                let library = std::env::var_os("CLINGOPATH").unwrap_or_default();
                let folders =
                    [PathBuf::new(), own.with_file_name("")].into_iter().chain(std::env::split_paths(&library));
                let found: Vec<_> = folders.map(|folder| folder.join(written)).filter(|path| path.exists()).collect();
                if found.is_empty() {
                    return Err("there is no such file, in the working directory or beside this one".into());
                }
                Ok(found.into_iter().map(Self::file).collect())
            }
            (_, Origin::File(own), Origin::File(top)) => {
                let found =
                    [own, top].map(|file| file.with_file_name("").join(written)).into_iter().find(|path| path.exists());
                // Whether a file outside exists is not given away either.
                let path = found.ok_or(if descends { "there is no such file" } else { OUTSIDE })?;
                inside(folder(top), &path)?;
                Ok(vec![Self::file(path)])
            }
            (IncludePolicy::OwnFolder, Origin::Revision(_), _) if !descends => Err(OUTSIDE.into()),
            (IncludePolicy::OwnFolder, Origin::Revision(it), _) => Ok(vec![Self::revision(it.sibling(written))]),
            (_, Origin::Revision(revision), _) => Ok(vec![Self::revision(revision.included(written))]),
            _ => Err("a program given as text cannot use `#include`".into()),
        }
    }
}

const OUTSIDE: &str = "it is outside the program's own folder";

fn folder(file: &Path) -> &Path {
    file.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn inside(folder: &Path, path: &Path) -> Result<(), String> {
    let resolve = |path: &Path| path.canonicalize().map_err(|error| describe(&error));
    match resolve(path)? {
        path if !path.starts_with(resolve(folder)?) => Err(OUTSIDE.into()),
        path if !path.is_file() => Err("it is not a regular file".into()),
        _ => Ok(()),
    }
}

fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn too_large() -> String {
    format!("it is larger than the limit of {} MiB", FILE_SIZE >> 20)
}

pub(super) fn describe(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".into(),
        io::ErrorKind::IsADirectory => "it is a folder".into(),
        io::ErrorKind::PermissionDenied => "permission is denied".into(),
        _ => error.to_string(),
    }
}

impl<P: AsRef<Path>> From<P> for Document {
    fn from(path: P) -> Self {
        Self::file(path)
    }
}
