//! Finding an executable beside aspeq or on PATH.

use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// Looks for `name` beside this executable, where pip puts a wheel's dependencies, and then on PATH.
pub fn program(name: &Path) -> Option<PathBuf> {
    let beside = env::current_exe().ok().and_then(|own| Some(own.parent()?.to_owned()));
    let path = env::var_os("PATH").unwrap_or_default();
    // A relative entry would run whatever lies among the programs being checked.
    first_in(beside.into_iter().chain(env::split_paths(&path).filter(|folder| folder.is_absolute())), name)
}

fn first_in(folders: impl Iterator<Item = PathBuf>, name: &Path) -> Option<PathBuf> {
    let found = folders.map(|folder| folder.join(name)).find(|file| is_executable(file))?;
    Some(behind_shim(&found, name).unwrap_or(found))
}

pub fn is_executable(file: &Path) -> bool {
    fs::metadata(file).is_ok_and(|data| data.is_file() && data.permissions().mode() & 0o111 != 0)
}

/// The binary that a shim of pyenv, asdf or mise stands for, the latest installed if there are several.
/// A shim adds a tenth of a second to each call, which is more than most proofs take.
fn behind_shim(shim: &Path, name: &Path) -> Option<PathBuf> {
    let root = shim.parent().filter(|folder| folder.ends_with("shims"))?.parent()?;
    ["versions", "installs/python"]
        .iter()
        .filter_map(|versions| fs::read_dir(root.join(versions)).ok())
        .flatten()
        .filter_map(|version| Some(version.ok()?.path().join("bin").join(name)))
        .filter(|file| is_executable(file))
        .max_by_key(|file| fs::metadata(file).and_then(|data| data.modified()).ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn create(file: &Path, mode: u32) {
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, "").unwrap();
        fs::set_permissions(file, fs::Permissions::from_mode(mode)).unwrap();
    }

    #[test]
    fn skips_what_cannot_run_and_looks_behind_shims() {
        let root = tempfile::tempdir().unwrap();
        let root = root.path();
        let find = || first_in([root.join("plain"), root.join("shims")].into_iter(), Path::new("z3"));
        create(&root.join("plain/z3"), 0o644);
        assert_eq!(find(), None);
        create(&root.join("shims/z3"), 0o755);
        assert_eq!(find(), Some(root.join("shims/z3")));
        create(&root.join("versions/3.12/bin/z3"), 0o755);
        assert_eq!(find(), Some(root.join("versions/3.12/bin/z3")));
    }
}
