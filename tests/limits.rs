//! Past each limit of `docs/limits.md`, aspeq refuses by name, within a cap on memory and on processor time.

use std::process::Command;

use serde_json::Value;

/// The report on `files`, which replace or join a harmless problem. An `instance.lp` is passed with `--input`.
fn report(files: &[(&str, &str)]) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let harmless =
        [("left.lp", "q."), ("right.lp", "q."), ("guide.ug", "input: p/2. output: q/0."), ("instance.lp", "")];
    for (name, text) in harmless.iter().chain(files) {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let output = Command::new("sh")
        .args(["-c", "ulimit -v 1000000; ulimit -t 30; exec \"$@\"", "sh", env!("CARGO_BIN_EXE_aspeq")])
        .args(["check", "left.lp", "right.lp", "guide.ug", "--input", "instance.lp", "--format", "json"])
        .current_dir(folder.path())
        .output()
        .unwrap();
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"))
}

#[track_caller]
fn assert_refused(name: &str, text: &str, cause: &str) {
    let report = report(&[(name, text)]);
    assert_eq!(report["verdict"], "error", "{report}");
    assert!(report["reason"].as_str().unwrap().contains(cause), "{report}");
}

#[test]
fn size() {
    assert_refused("left.lp", &" ".repeat((16 << 20) + 1), "limit of 16 MiB");
    assert_refused("left.lp", "#include \"/dev/zero\".", "limit of 16 MiB");
    assert_refused("left.lp", &"a.".repeat(8 << 20), "limit of 1000000 statements");
    assert_refused("right.lp", &format!("q :- {}.", "a,".repeat(4 << 20)), "limit of 1 MiB");
}

#[test]
fn nesting() {
    assert_refused("left.lp", &"p(".repeat(1 << 20), "more than 100 brackets");
    assert_refused("left.lp", &format!("p({}1).", "1+".repeat(50_000)), "more than 1000 operators");
    assert_refused("guide.ug", &format!("assume: {}#true.", "not ".repeat(50_000)), "more than 1000 operators");
}

#[test]
fn width() {
    assert_refused("left.lp", "p(0,0..2000000000).", "limit of 100000000 values");
    assert_refused("instance.lp", "p(1..100000,1..100000).", "limit of 4000000 terms");
    let doubling: String = (0..64).map(|at| format!("#const c{at} = f(c{0},c{0}).", at + 1)).collect();
    assert_refused("left.lp", &doubling, "more than 4000000 terms");
}
