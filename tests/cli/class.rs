//! A batch of 200 mutants of a colouring encoding, each row held against a model of what its mutant means.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use crate::support::Desk;

const GUIDE: &str = "input: node/1, edge/2, color/1. output: assign/2.";

/// A choice rule, and how many colours it allows a node.
type Choice = (&'static str, fn(u32) -> bool);
/// The body of a constraint, and whether it forbids the edge from `x` to `y`, given each one's colours as bits.
type Ban = (&'static str, fn(usize, usize, u8, u8) -> bool);

/// The first of each is the reference's.
const CHOICES: [Choice; 10] = [
    ("{ assign(X,C) : color(C) } = 1 :- node(X).", |count| count == 1),
    ("1 { assign(N,K) : color(K) } 1 :- node(N).", |count| count == 1),
    ("{ assign(X,C) : color(C) } = 2 :- node(X).", |count| count == 2),
    ("{ assign(X,C) : color(C) } = 0 :- node(X).", |count| count == 0),
    ("{ assign(X,C) : color(C) } >= 1 :- node(X).", |count| count >= 1),
    ("{ assign(X,C) : color(C) } <= 1 :- node(X).", |count| count <= 1),
    ("{ assign(X,C) : color(C) } != 1 :- node(X).", |count| count != 1),
    ("1 { assign(X,C) : color(C) } 2 :- node(X).", |count| (1..=2).contains(&count)),
    ("{ assign(X,C) : color(C) } :- node(X).", |_| true),
    ("0 < { assign(X,C) : color(C) } < 2 :- node(X).", |count| count == 1),
];
const BANS: [Ban; 20] = [
    ("edge(X,Y), assign(X,C), assign(Y,C)", |_, _, a, b| a & b != 0),
    ("edge(Y,X), assign(X,C), assign(Y,C)", |_, _, a, b| a & b != 0),
    ("edge(X,Y), assign(X,C), assign(Y,D), C = D", |_, _, a, b| a & b != 0),
    ("edge(X,Y), assign(X,C), assign(Y,C), color(C)", |_, _, a, b| a & b != 0),
    ("edge(X,Y), assign(X,C), assign(Y,C), X != Y", |x, y, a, b| x != y && a & b != 0),
    ("edge(X,Y), assign(X,C), assign(Y,C), X < Y", |x, y, a, b| x < y && a & b != 0),
    ("edge(X,Y), assign(X,C), assign(Y,C), X <= Y", |x, y, a, b| x <= y && a & b != 0),
    ("edge(X,Y), assign(X,C), assign(Y,C), X > Y", |x, y, a, b| x > y && a & b != 0),
    ("edge(X,Y), assign(X,C), assign(Y,C), X >= Y", |x, y, a, b| x >= y && a & b != 0),
    ("edge(X,X), assign(X,C)", |x, y, a, _| x == y && a != 0),
    ("edge(X,Y), assign(X,C)", |_, _, a, _| a != 0),
    ("edge(X,Y), assign(Y,C)", |_, _, _, b| b != 0),
    ("edge(X,Y)", |_, _, _, _| true),
    ("edge(X,Y), assign(X,C), assign(Y,D)", |_, _, a, b| a != 0 && b != 0),
    ("edge(X,Y), assign(X,C), not assign(Y,C)", |_, _, a, b| a & !b != 0),
    ("edge(X,Y), not assign(X,C), assign(Y,C)", |_, _, a, b| !a & b != 0),
    ("edge(X,Y), assign(X,C), assign(Y,D), C != D", |_, _, a, b| a != 0 && b != 0 && (a | b).count_ones() > 1),
    ("edge(X,Y), assign(X,C), assign(Y,D), C < D", |_, _, a, b| a & 1 != 0 && b & 2 != 0),
    ("edge(X,Y), assign(X,C), assign(Y,D), C <= D", |_, _, a, b| a & 1 != 0 && b != 0 || a & b != 0),
    ("edge(X,Y), assign(X,C), assign(Y,C), not node(X)", |_, _, _, _| false),
];

/// Which colourings with two colours are answer sets, for each graph on two nodes.
fn meaning((_, allows): Choice, (_, forbids): Ban) -> Vec<bool> {
    let is_answer = |graph: u8, colors: [u8; 2]| {
        let mut edges = (0..4).filter(|edge| graph >> edge & 1 == 1).map(|edge| (edge / 2, edge % 2));
        colors.iter().all(|set| allows(set.count_ones())) && !edges.any(|(x, y)| forbids(x, y, colors[x], colors[y]))
    };
    (0..=u8::MAX).map(|bits| is_answer(bits >> 4, [bits & 3, bits >> 2 & 3])).collect()
}

fn program((choice, _): Choice, (ban, _): Ban) -> String {
    format!("{choice}\n:- {ban}.\n")
}

/// Checks every row, and gives the time that the batch took.
fn mark(seconds_for_each: u32) -> Duration {
    let desk = Desk::with(&[("model.lp", &program(CHOICES[0], BANS[0])), ("task.ug", GUIDE)]);
    let mut expected = BTreeMap::new();
    let mut hand_in = |number: usize, text: &str, verdicts: &'static [&str]| {
        let name = format!("class/{number:03}.lp");
        desk.write(&name, text);
        expected.insert(name, verdicts);
    };
    for (number, (choice, ban)) in CHOICES.iter().flat_map(|&choice| BANS.map(|ban| (choice, ban))).enumerate() {
        let agrees = meaning(choice, ban) == meaning(CHOICES[0], BANS[0]);
        hand_in(number, &program(choice, ban), if agrees { &["equivalent"] } else { &["different"] });
    }
    hand_in(50, "{ assign(X,C) : color(C) = 1 :- node(X).", &["error"]);
    hand_in(100, "", &["different"]);
    hand_in(150, "assign(0,red). assign(X+1,C) :- assign(X,C).", &["unknown", "different"]);

    let start = Instant::now();
    let ran =
        desk.run(&format!("batch --reference model.lp --guide task.ug class -t {seconds_for_each} --format json"));
    let time = start.elapsed();
    let report = ran.exits(1).json();
    let rows = report["rows"].as_array().unwrap();
    assert_eq!(rows.len(), 200);
    for row in rows {
        let name = row["name"].as_str().unwrap();
        assert!(expected[name].contains(&row["verdict"].as_str().unwrap()), "{}{row:#}", desk.read(name));
    }
    time
}

#[test]
fn every_row_of_a_large_class_is_right() {
    mark(10);
}

#[test]
#[ignore = "a benchmark: run it with --ignored --nocapture on a quiet machine"]
fn a_large_class_at_two_seconds_each() {
    println!("200 rows, all right, in {:.1} s", mark(2).as_secs_f64());
}
