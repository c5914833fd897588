//! Damaged and extreme files are read or refused, and never crash the parsers.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{formulas, holds, program, trees};
use crate::syntax::decode::decode;
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::{Dialect, limits};

const FRAGMENTS: &[&str] = &[
    "(",
    ")",
    "{",
    "}",
    "[",
    "]",
    "|",
    ".",
    "..",
    ",",
    ";",
    ":",
    ":-",
    ":~",
    "-",
    "->",
    "<-",
    "=",
    "<",
    "*",
    "/",
    "\\",
    "\"",
    "%",
    "%*",
    "*%",
    "#",
    "#!",
    "$",
    "&",
    "@",
    "_",
    "'",
    "0",
    "0x",
    "99999999999999999999",
    "X",
    "a",
    "not ",
    " and ",
    "forall ",
    "#show",
    "#sum",
    "#const",
    "#program",
    "#include",
    "#minimize",
    "input:",
    "output:",
    "spec:",
    " ",
    "\n",
    "\r",
    "\t",
    "\0",
    "é",
    "“",
    "\u{FEFF}",
    "",
];

/// The text with a few stretches replaced by fragments.
fn damaged(text: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    (text, vec((any::<Index>(), 0..4_usize, select(FRAGMENTS)), 1..4)).prop_map(|(text, edits)| {
        let mut characters: Vec<_> = text.chars().collect();
        for (place, length, fragment) in edits {
            let start = place.index(characters.len() + 1);
            characters.splice(start..characters.len().min(start + length), fragment.chars());
        }
        characters.into_iter().collect()
    })
}

fn check_complaint(error: &Diagnostic) -> Result<(), TestCaseError> {
    prop_assert!(error.location().is_some() && error.to_string().contains('^'), "{}", error);
    prop_assert!(!error.to_string().contains(|c: char| c.is_control() && c != '\n'), "{}", error);
    prop_assert!(serde_json::to_value(error).unwrap()["column"].as_u64() >= Some(1));
    Ok(())
}

/// What is accepted must survive printing, and what is refused must be refused with a place.
fn check(text: String) -> Result<(), TestCaseError> {
    match program(&text) {
        Ok(statements) => {
            let printed: String = statements.iter().map(|statement| format!("{statement}\n")).collect();
            prop_assert_eq!(program(&printed).ok(), Some(statements), "{}", printed);
        }
        Err(error) => check_complaint(&error)?,
    }
    match formulas(&text, Dialect::Paper) {
        Ok(read) => {
            let printed: String = read.iter().map(|formula| format!("lemma: {formula}.\n")).collect();
            prop_assert_eq!(formulas(&printed, Dialect::Anthem2).ok(), Some(read), "{}", printed);
        }
        Err(error) => check_complaint(&error)?,
    }
    Ok(())
}

#[test]
fn damaged_programs() {
    holds(damaged(trees::statement().prop_map(|statement| format!("{statement} % c\na."))), check);
}

#[test]
fn damaged_guides() {
    holds(
        damaged(
            trees::formula().prop_map(|formula| format!("input: p/1, n -> integer.\nlemma(forward)[a]: {formula}.")),
        ),
        check,
    );
}

#[test]
fn heaps_of_fragments() {
    holds(vec(select(FRAGMENTS), 0..12).prop_map(|fragments| fragments.concat()), check);
}

#[test]
fn arbitrary_bytes() {
    let start = select(vec![&[][..], &[0xFF, 0xFE], &[0xFE, 0xFF], &[0xEF, 0xBB, 0xBF], b"a. %"]);
    holds((start, vec(any::<u8>(), 0..24)), |(start, rest)| decode(&[start, &rest].concat()).map_or(Ok(()), check));
}

fn nested(open: &str, core: &str, close: &str, depth: usize) -> String {
    format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
}

/// These run on a test thread's small stack, as the library's users do.
#[test]
fn nesting_is_read_up_to_its_limit_and_refused_beyond() {
    let (brackets, depth) = (limits::BRACKETS - 1, limits::DEPTH - 3);
    let terms = [
        ("f(", ")", brackets),
        ("(", ")", brackets),
        ("|", "|", brackets),
        ("(1;-", ")", brackets),
        ("-", "", depth),
        ("1+", "", depth),
        ("1**", "", depth),
        ("1..", "", depth),
    ];
    for (open, close, most) in terms {
        let rule = |depth| program(&format!("p({}).", nested(open, "1", close, depth)));
        assert!(rule(most).unwrap_or_else(|error| panic!("{error}"))[0].to_string().starts_with("p("));
        assert!(rule(20_000).unwrap_err().message().contains("more than"), "{open}");
    }
    let parts = [
        ("(", ")", brackets),
        ("not ", "", depth),
        ("a -> ", "", depth),
        ("a <- ", "", depth),
        ("exists X ", "", depth),
    ];
    for (open, close, most) in parts {
        let lemma = |depth| formulas(&format!("lemma: {}.", nested(open, "a", close, depth)), Dialect::Paper);
        assert!(lemma(most).unwrap_or_else(|error| panic!("{error}"))[0].to_string().contains('a'));
        assert!(lemma(5_000).unwrap_err().message().contains("more than"), "{open}");
    }
}

#[test]
fn a_fault_deep_inside_brackets_causes_no_backtracking_explosion() {
    for (open, close) in [("f(", ")"), ("(", ")"), ("(1,", ")"), ("|", "|"), ("(a and ", ")"), ("(1+", ")")] {
        let text = nested(open, "1 1", close, limits::BRACKETS - 1);
        assert!(program(&format!(":- {text} < {{ a }}.")).is_err());
        assert!(formulas(&format!("lemma: {text}."), Dialect::Paper).is_err());
    }
}

#[test]
fn a_long_line_is_shown_in_part() {
    let error = program(&format!("{}p(1 2).{}", "a. ".repeat(5_000), " b.".repeat(5_000))).unwrap_err().to_string();
    assert!(error.len() < 400 && error.contains("p(1 2)"), "{error}");
}

#[test]
fn an_overlong_statement_is_refused() {
    let error = program(&format!("p({}).", "abcdefg;".repeat(limits::STATEMENT_SIZE / 8))).unwrap_err();
    assert_eq!(error.summary(), "test.lp:1: this statement is longer than the limit of 1 MiB");
}

#[test]
fn too_many_statements_are_refused() {
    let error = program(&"a.".repeat(limits::STATEMENTS + 1)).unwrap_err();
    assert_eq!(error.message(), "this file has more than the limit of 1000000 statements");
}
