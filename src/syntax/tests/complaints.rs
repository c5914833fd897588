//! Each common slip is answered with its cause.

use super::{formulas, program};
use crate::syntax::Dialect;

fn assert_says(error: impl ToString, expected: &str) {
    let error = error.to_string();
    assert!(expected.split(" ... ").all(|part| error.contains(part)), "expected {expected:?} in\n{error}");
}

#[test]
fn an_error_shows_place_cause_and_source() {
    let error = program("a.\n\tp(\"é\", 1 2).").unwrap_err();
    let expected = "test.lp:2: unexpected `2`; expected `,`, `;` or `)`\n  2 |  p(\"é\", 1 2).\n    |           ^";
    assert_eq!(error.to_string(), expected);
    let json = serde_json::to_value(&error).unwrap();
    assert_eq!([&json["line"], &json["column"], &json["end_column"]], [2, 11, 12]);
}

#[test]
fn slips_in_programs() {
    let cases = [
        ("a :- b % c\n\nd :- e.", ":1: missing full stop"),
        ("a :- b\n:- e.", ":1: missing full stop"),
        ("a.\nb :- c\n% end\n", ":2: missing full stop"),
        ("p(1)\n#show p/1.", ":1: missing full stop"),
        ("#show p/1\n#show q/1.", ":1: missing full stop"),
        ("#const n=1\np(n).", ":1: missing full stop"),
        ("p(1) q :- r.", ":1: missing full stop"),
        ("p(1)\n-q(2).", "full stop missing"),
        ("a :- b\n{ c } :- d.", ":1: missing full stop"),
        ("a :- b c.", "unexpected `c` ... `,` ... a full stop"),
        ("a :- b, .", "unexpected full stop; expected a literal"),
        ("a :- b. .", "this full stop ends no statement"),
        ("p(X :- q(X).", "this `(` is never closed"),
        ("{ a;\n b :- c.", ":1: this `{` is never closed"),
        ("p(1)).", "this `)` closes nothing"),
        ("p(1,).", "unexpected `)`; expected a term"),
        ("p(1.5).", "numbers are integers"),
        ("p(007).", "cannot start with 0"),
        ("p(9223372036854775808).", "64 bits"),
        ("p(“a”).", "curly quote ... straight quote"),
        ("a :– b.", "typographic dash"),
        ("a :-\u{A0}b.", "no-break space"),
        ("a\u{200B}.", "invisible character (U+200B)"),
        ("größe(1).", "`ö` ... ASCII"),
        ("p(\"a).\nb.", ":1: this string is not closed"),
        ("p(\"C:\\x\").", "unknown escape"),
        ("a.\n%* b.", ":2: this block comment is never closed"),
        ("// remark\na.", "comments start with `%`"),
        ("# remark\na.", "comments start with `%`"),
        ("<<<<<<< HEAD\na.", "merge conflict"),
        ("Node(1).", "lower-case"),
        ("a :- X.", "`X` is a term, but an atom"),
        ("a :- b and c.", "joined by commas"),
        ("a :- not (b, c).", "cannot be grouped"),
        ("a :- X =< 1.", "write `<=`"),
        ("a :- X \\= 1.", "`!=`"),
        ("#shwo p/1.", "did you mean `#show`?"),
        ("#const n=1..3.", "cannot hold variables, intervals or pools"),
        (":~ a. b.", "expected `[`"),
        ("a.\n#script (python)\nx = \"\n#end.", ":2: `#script` is not supported"),
        ("a :- &sum { x } <= 1.5.", "theory atom `&sum`"),
        ("&diff { x - y } <= 1.", "theory atom `&diff`"),
        ("#theory t { }.", "`#theory`"),
        ("#program step(t).", "`#program step(t)` is not supported"),
        ("#include <incmode>.", "`#include <...>`"),
        ("p(@f(1)).", "external function `@f`"),
        ("asp 1 0 0\n0\n", "aspif"),
    ];
    for (text, expected) in cases {
        assert_says(program(text).expect_err(text), expected);
    }
}

#[test]
fn slips_in_guides() {
    let cases = [
        ("input: p/1\noutput: q/1.", ":1: missing full stop"),
        ("input: n\noutput: q/1.", ":1: missing full stop"),
        ("assumption: n > 0", ":1: missing full stop"),
        ("input: p/1. %* why *% output: q/1.", "hides the rest of its line"),
        ("inputs: p/1.", "did you mean `input`?"),
        ("Output: p/1.", "did you mean `output`?"),
        ("input p/1.", "expected `:`"),
        ("input: edge(X,Y).", "`edge/2`"),
        ("input: n -> int.", "`integer`, `symbol` or `general`"),
        ("input: p/9999999999.", "at most 1000 arguments"),
        ("output: q.", "`q/0`"),
        ("#const n=3.", "-c n=3"),
        ("lemma(sideways): a.", "`forward`, `backward` or `universal`"),
        ("assumption: forall X (p(X) -> q(X).", "this `(` is never closed"),
        ("assumption: forall X: p(X).", "`forall X (...)`"),
        ("assumption: a, b.", "joined by `and`"),
        ("assumption: a => b.", "`->`"),
        ("assumption: a and.", "expected a formula"),
        ("assumption: ∀X p(X).", "`forall`"),
        ("assumption: a -> b <-> d.", "needs parentheses"),
        ("assumption: forall X (X + 1 > 0).", "`X` is used in arithmetic ... `X$i`"),
        ("assumption: c * 2 > 0.", "`input: c -> integer.`"),
        ("assumption: c$i > 0.", "declared as general"),
        ("assumption: m$i > 0.", "no placeholder"),
        ("assumption: n / 2 > 0.", "no division"),
        ("assumption: p(1..n).", "no intervals"),
        ("assumption: p(_).", "no anonymous variables"),
        ("assumption: #count { X : p(X) } = 1.", "--assumptions"),
    ];
    for (text, expected) in cases {
        assert_says(formulas(text, Dialect::Anthem2).expect_err(text), expected);
    }
}
