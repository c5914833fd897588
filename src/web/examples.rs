//! The page's menu of examples. Each is a fixture, so its verdict is tested.

#[derive(serde::Serialize)]
pub struct Example {
    id: &'static str,
    group: &'static str,
    title: &'static str,
    left: &'static str,
    right: &'static str,
    guide: &'static str,
}

macro_rules! examples {
    ($($group:literal { $($id:literal: $title:literal,)* })*) => {
        &[$($(Example {
            id: $id,
            group: $group,
            title: $title,
            left: include_str!(concat!("../../fixtures/", $id, "/left.lp")),
            right: include_str!(concat!("../../fixtures/", $id, "/right.lp")),
            guide: include_str!(concat!("../../fixtures/", $id, "/guide.ug")),
        },)*)*]
    };
}

pub const ALL: &[Example] = examples! {
    "From the paper" {
        "paper/orphan": "Orphans",
        "paper/orphan-assumed": "Orphans, with assumptions",
        "paper/primes-unsafe-safe": "Primes: unsafe against safe",
        "paper/primes-safe-sqrt": "Primes: up to the square root",
    }
    "Graphs" {
        "language/bounded-choice": "Colouring, spelled out",
        "recursion/closure-left-or-square": "Closure: linear against doubling",
        "recursion/supported-not-founded": "Reachability by guess and check",
        "needles/path-of-seven": "Reachability, unrolled",
    }
    "Numbers" {
        "language/sum-needs-a-key": "A sum without a key",
        "language/count-at-most-one": "At most one, with and without #count",
        "needles/sqrt-off-by-one": "Primes, off by one",
    }
};
