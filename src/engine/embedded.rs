//! The Vampire that `build.rs` links. It travels inside the library, so any program that uses aspeq can start it.

use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{env, fs};

#[cfg(feature = "vampire")]
static VAMPIRE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/vampire"));
#[cfg(not(feature = "vampire"))]
static VAMPIRE: &[u8] = &[];

pub fn has_vampire() -> bool {
    !VAMPIRE.is_empty()
}

/// A path by which this process can start the built-in Vampire. The first call unpacks it.
pub fn vampire() -> io::Result<&'static Path> {
    static UNPACKED: LazyLock<io::Result<PathBuf>> =
        LazyLock::new(|| in_memory(VAMPIRE).or_else(|_| on_disk(VAMPIRE, &cache_folder()?)));
    UNPACKED.as_deref().map_err(|error| io::Error::new(error.kind(), error.to_string()))
}

/// Fails without `/proc`, and where files in memory may not be executed.
fn in_memory(executable: &[u8]) -> io::Result<PathBuf> {
    use std::os::fd::{AsRawFd, IntoRawFd};

    let mut file = super::process::anonymous_file()?;
    let path = PathBuf::from(format!("/proc/self/fd/{}", file.as_raw_fd()));
    if !super::locate::is_executable(&path) {
        return Err(io::ErrorKind::Unsupported.into());
    }
    file.write_all(executable)?;
    // It stays open for as long as the process lives.
    let _ = file.into_raw_fd();
    Ok(path)
}

/// The user's own folder: in a shared one, somebody else could swap the file before it is run.
fn cache_folder() -> io::Result<PathBuf> {
    let named = env::var_os("XDG_CACHE_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
    let folder = named.or_else(|| Some(env::home_dir()?.join(".cache")));
    Ok(folder.ok_or_else(|| io::Error::other("there is no home folder to unpack it into"))?.join("aspeq"))
}

fn on_disk(executable: &[u8], folder: &Path) -> io::Result<PathBuf> {
    let path = folder.join(concat!("vampire-", env!("CARGO_PKG_VERSION")));
    if !fs::read(&path).is_ok_and(|present| present == executable) {
        fs::create_dir_all(folder)?;
        let mut file = tempfile::NamedTempFile::new_in(folder)?;
        file.write_all(executable)?;
        file.as_file().set_permissions(fs::Permissions::from_mode(0o700))?;
        file.into_temp_path().persist(&path)?;
    }
    Ok(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_damaged_copy_on_disk_is_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let path = on_disk(b"whole", &folder.path().join("new")).unwrap();
        fs::write(&path, "who").unwrap();
        assert_eq!(on_disk(b"whole", &folder.path().join("new")).unwrap(), path);
        assert_eq!(fs::read(&path).unwrap(), b"whole");
        assert!(crate::engine::locate::is_executable(&path));
    }
}
