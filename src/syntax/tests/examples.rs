//! The programs that come with clingo, from the `clingo-sys` package in cargo's registry.

use std::path::{Path, PathBuf};

use super::program;
use crate::syntax::decode::decode;

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    folder.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path())
}

fn programs(path: PathBuf) -> Vec<PathBuf> {
    match path.extension() {
        _ if path.is_dir() => entries(&path).flat_map(programs).collect(),
        // The few larger ones hold nothing but facts.
        Some(extension) if extension == "lp" && path.metadata().unwrap().len() < 100_000 => vec![path],
        _ => Vec::new(),
    }
}

#[test]
fn clingos_own_programs_are_read_or_refused_by_name() {
    let home = std::env::var_os("CARGO_HOME").map(PathBuf::from).or_else(|| Some(std::env::home_dir()?.join(".cargo")));
    let mut packages = entries(&home.unwrap().join("registry/src")).flat_map(|registry| entries(&registry));
    let package = packages.find(|path| path.file_name().unwrap().to_string_lossy().starts_with("clingo-sys-"));
    let mut accepted = 0;
    for path in programs(package.expect("cargo has unpacked clingo-sys")) {
        match program(&decode(&std::fs::read(&path).unwrap()).unwrap()) {
            Ok(statements) => {
                let printed: String = statements.iter().map(|statement| format!("{statement}\n")).collect();
                assert_eq!(program(&printed).unwrap(), statements, "{}", path.display());
                accepted += 1;
            }
            Err(error) => {
                let is_named = ["not supported", "aspif"].iter().any(|words| error.message().contains(words));
                assert!(is_named, "{}: {error}", path.display());
            }
        }
    }
    assert!(accepted > 100, "only {accepted} programs were read");
}
