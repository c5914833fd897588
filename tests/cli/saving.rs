//! `--save`, and the way back through `--input`.

use crate::support::Desk;

#[test]
fn a_saved_counterexample_is_replayed_first() {
    let desk = Desk::paper("orphan");
    let first = desk.compare("check", "--save saved --input saved --format json").exits(1).json();
    let file = first["saved"]["file"].as_str().unwrap();
    for source in [file, "saved"] {
        let flags = format!("--input {source} --save saved --seed 9 --format json");
        let again = desk.compare("falsify", &flags).exits(1).json();
        assert_eq!(again["counterexample"]["origin"], file);
        assert_eq!(again["counterexample"]["facts"], first["counterexample"]["facts"]);
    }
    assert_eq!(desk.list("saved").len(), 1);
}

#[test]
fn a_changed_file_is_not_replaced() {
    let desk = Desk::paper("orphan");
    let save = || desk.compare("check", "--save saved -j 1 --format json").exits(1).json()["saved"]["file"].take();
    let first = save();
    desk.write(first.as_str().unwrap(), "% mine");
    assert_ne!(save(), first);
    assert_eq!(desk.read(first.as_str().unwrap()), "% mine");
}

#[test]
fn nothing_is_saved_without_a_counterexample() {
    let desk = Desk::pair("a.", "a :- not b.", "output: a/0.");
    desk.compare("check", "--save saved").exits(0);
    assert_eq!(desk.list("saved"), [""; 0]);
}

/// Runs the two printed commands with the clingo of PyPI, and gives the answer sets that each prints.
fn replayed(desk: &Desk, words: &str) -> Vec<Vec<String>> {
    let report = desk.shell(&format!("aspeq check {words} --save 'my saved' --format json")).exits(1).json();
    let replay = |command: &serde_json::Value| {
        let ran = desk.shell(&format!("clingo() {{ python3 -m clingo \"$@\"; }}; {}", command.as_str().unwrap()));
        let finished = ran.stdout.contains("SATISFIABLE") || ran.stdout.contains("OPTIMUM FOUND");
        assert!(finished, "this test needs `pip install clingo`: {command}: {ran:#?}");
        let lines: Vec<_> = ran.stdout.lines().collect();
        let mut sets: Vec<_> =
            lines.windows(2).filter(|pair| pair[0].starts_with("Answer:")).map(|pair| pair[1].to_owned()).collect();
        sets.sort();
        sets
    };
    report["saved"]["commands"].as_array().unwrap().iter().map(replay).collect()
}

#[test]
fn the_printed_commands_show_the_difference_in_clingo() {
    let desk = Desk::with(&[
        ("old one.lp", "#const n = 0. hidden. q :- p(n), n = 7."),
        ("new.lp", "#const n = 0. other. q :- p(n), n != n."),
        ("guide.ug", "input: n -> integer, p/1. output: q/0."),
    ]);
    assert_eq!(replayed(&desk, "'old one.lp' new.lp guide.ug"), [["q"], [""]]);
}

#[test]
fn the_printed_commands_keep_to_optimal_answer_sets() {
    let desk = Desk::pair("{ a }. :~ a. [1]", "{ a }. :~ not a. [1]", "output: a/0.");
    assert_eq!(replayed(&desk, "left.lp right.lp guide.ug"), [[""], ["a"]]);
}

#[test]
fn the_printed_commands_read_a_git_side_with_its_includes() {
    let desk = Desk::with(&[("main.lp", "#include \"part.lp\"."), ("part.lp", "a."), ("guide.ug", "output: a/0.")]);
    desk.shell("git init -q . && git add . && git commit -qm first").exits(0);
    desk.write("part.lp", "b.");
    assert_eq!(replayed(&desk, "HEAD:main.lp main.lp guide.ug"), [["a"], [""]]);
}
