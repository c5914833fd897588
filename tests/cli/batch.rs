//! `aspeq batch`: rows, groups, formats and shards.

use serde_json::{Value, json};

use crate::support::Desk;

const BATCH: &str = "batch --reference model.lp --guide task.ug class -t 60";

fn class() -> Desk {
    Desk::with(&[
        ("model.lp", "q(X) :- p(X), X != 3."),
        ("task.ug", "input: p/1. output: q/1."),
        ("class/ada.lp", "q(Y) :- Y != 3, p(Y)."),
        ("class/bob.lp", "q(X) :- p(X)."),
        ("class/cy/answer.lp", "#include \"part.inc\". q(X) :- r(X)."),
        ("class/cy/part.inc", "r(X) :- p(X)."),
        ("class/dee.lp", "q(X) :- p(X"),
        ("class/notes.txt", "not a submission"),
    ])
}

fn column(report: &Value, field: &str) -> Value {
    report["rows"].as_array().unwrap().iter().map(|row| row[field].clone()).collect()
}

#[test]
fn each_submission_gets_a_row_and_like_failures_a_group() {
    let desk = class();
    let report = desk.run(&format!("{BATCH} --format json")).exits(1).json();
    assert_eq!(column(&report, "verdict"), json!(["equivalent", "different", "different", "error"]));
    assert_eq!(
        report["groups"],
        json!([{ "group": 1, "input": ["p(3)."], "names": ["class/bob.lp", "class/cy/answer.lp"] }])
    );
    let table = desk.run(BATCH).exits(1).prints("group 1: 2 failures on this input p(3).");
    table.prints("4 rows: 1 passed, 2 failed, 1 broken, 0 undecided");
}

#[test]
fn the_three_formats_hold_the_same_rows() {
    let desk = class();
    let ran = desk.run(&format!("{BATCH} --jsonl - --csv marks.csv --junit marks.xml")).exits(1);
    let lines: Vec<Value> = ran.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let records: Vec<_> =
        csv::Reader::from_path(desk.path("marks.csv")).unwrap().records().map(Result::unwrap).collect();
    assert_eq!((lines.len(), records.len()), (4, 4));
    let junit = desk.read("marks.xml");
    assert!(junit.contains(r#"tests="4" failures="2" errors="1" skipped="0""#), "{junit}");
    for (line, record) in lines.iter().zip(&records) {
        assert_eq!([&line["name"], &line["verdict"]], [&record[0], &record[1]]);
        assert!(junit.contains(&format!("name=\"{}\"", &record[0])));
    }
}

#[test]
fn shards_cover_the_batch_once() {
    let desk = class();
    let shard = |shard| column(&desk.run(&format!("{BATCH} --shard {shard} --format json")).json(), "name");
    assert_eq!(shard("1/3"), json!(["class/ada.lp", "class/dee.lp"]));
    assert_eq!(shard("2/3"), json!(["class/bob.lp"]));
    assert_eq!(shard("3/3"), json!(["class/cy/answer.lp"]));
    desk.run(&format!("{BATCH} --shard 9/9")).exits(0).prints("0 rows");
}

#[test]
fn a_submission_reads_nothing_outside_its_folder() {
    let desk = Desk::with(&[("model.lp", "the_answer."), ("task.ug", "output: the_answer/0.")]);
    desk.write("class/up.lp", "#include \"../model.lp\".");
    desk.write("class/absolute.lp", &format!("#include \"{}\".", desk.path("model.lp").display()));
    desk.write("class/current.lp", "#include \"model.lp\".");
    desk.write("class/through-link.lp", "#include \"link.inc\".");
    for link in ["class/link.inc", "class/is-link.lp"] {
        std::os::unix::fs::symlink("../model.lp", desk.path(link)).unwrap();
    }
    let report = desk.run(&format!("{BATCH} --format json")).exits(1).json();
    assert_eq!(column(&report, "verdict"), json!(vec!["error"; 5]), "{report:#}");
}

#[test]
fn a_greedy_submission_disturbs_no_other() {
    let desk = class();
    desk.write("class/bob.lp", "q(X) :- p(X), X != 3. q(f(A,B,C)) :- A = 1..9999, B = 1..9999, C = 1..9999.");
    let report = desk.run(&format!("{BATCH} -t 5 --memory-limit 256 --format json")).exits(1).json();
    let outcomes = column(&report, "outcome");
    assert_ne!(outcomes[1], "passed");
    assert_eq!([&outcomes[0], &outcomes[2], &outcomes[3]], ["passed", "failed", "broken"]);
}

#[test]
fn a_fault_in_the_reference_is_one_error() {
    let desk = class();
    desk.write("model.lp", "q(X) :-- p(X");
    assert_eq!(desk.run(BATCH).exits(2).complains("model.lp:1").stdout, "");
}

#[test]
fn results_never_overwrite_a_program() {
    let desk = class();
    desk.run(&format!("{BATCH} --csv class/ada.lp")).exits(2);
    assert_eq!(desk.read("class/ada.lp"), "q(Y) :- Y != 3, p(Y).");
}

#[test]
fn a_folder_of_cases_is_held_to_its_expectations() {
    let desk = Desk::new();
    for (name, right, expect) in [("one", "a.", "equivalent"), ("two", "{ a }.", "different\nbecause")] {
        for (file, text) in [("left.lp", "a."), ("right.lp", right), ("guide.ug", "output: a/0."), ("expect", expect)] {
            desk.write(&format!("cases/{name}/{file}"), text);
        }
    }
    desk.run("batch cases -t 60").exits(0).prints("2 passed");
    desk.write("cases/two/flags", "--direction forward");
    desk.run("batch cases -t 60").exits(1).prints("EXPECTED different").prints("1 passed, 1 failed");
}
