//! Texts are read as clingo and anthem read them.

use super::{formulas, program};
use crate::syntax::Dialect;
use crate::syntax::decode::decode;
use crate::syntax::visit::Visit;

fn reprinted(text: &str) -> String {
    let statements = program(text).unwrap_or_else(|error| panic!("{error}"));
    statements.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

#[test]
fn terms_have_clingos_values() {
    let cases = [
        ("-7/2, -7\\2, 7/-2, 7\\-2", Some("-3,-1,-3,1")),
        ("2**(-1), 0**0, -2**2, 2**3**2, (-1)**(-1)", Some("0,1,4,512,0")),
        ("1+2*3, 8-2-1, 8/2/2, 1^2?4&5+1, ~1+1, |1-3|", Some("7,5,2,7,-1,2")),
        ("0x1F, 0o17, 0b11, 2147483647+1", Some("31,15,3,2147483648")),
        ("-a, --a, -(1,2), (a), (a,), (), (,), f()", Some("-a,a,-(1,2),a,(a,),(),(),f")),
        ("a+0", None),
        ("0*a", None),
        ("|a|", None),
        ("1/0", None),
        ("0**(-1)", None),
        ("-\"s\"", None),
        ("2**64", None),
    ];
    for (terms, expected) in cases {
        let value = program(&format!("q(p({terms})).")).unwrap()[0].head_atoms()[0].arguments[0].value();
        assert_eq!(value.map(|value| value.to_string()), expected.map(|values| format!("p({values})")), "{terms}");
    }
}

#[test]
fn abbreviations_are_spelt_out() {
    let cases = [
        ("1{a;b}2.", "1 <= { a; b } <= 2."),
        ("1{a}.", "{ a } >= 1."),
        ("a,b|c.", "a; b; c."),
        ("a:b,c;d.", "a : b, c; d."),
        ("a :- b:c,d; e.", "a :- b : c, d; e."),
        ("#false :- a. a :- .", ":- a. a."),
        (":- X==Y, X<>Y, not 1<X<3.", ":- X = Y, X != Y, not 1 < X < 3."),
        (":- not 2 #sum+{X:p(X);:q}.", ":- not #sum+ { X : p(X);  : q } >= 2."),
        ("p(1,2;3). q(f(1;2),|1;2|).", "p(1,2;3). q((f(1);f(2)),(|1|;|2|))."),
        ("#maximise{X@2,a:p(X);3}.", ":~ p(X). [-X@2,a] :~ . [-3@0]"),
        ("#minimize{}. #program base.", ""),
        ("#show a/1. #show (a/1). #show -a.", "#show a/1. #show (a/1). #show -a."),
        ("#const n=1.[default] #const m=2. [ override ]", "#const n = 1. #const m = 2. [override]"),
        ("#external e(1..2):a.[true] a.", "#external e(1..2) : a. [true] a."),
    ];
    for (text, expected) in cases {
        assert_eq!(reprinted(text), expected);
    }
}

#[test]
fn comments_are_clingos() {
    assert_eq!(reprinted("a. %* b. %* c. *% d. *% e. % f."), "a. e.");
    assert_eq!(reprinted("%* % *% a.\n *% b :- %* é *% c."), "b :- c.");
    assert_eq!(reprinted("#!/usr/bin/env clingo\np(\"% . \\\"\")."), "p(\"% . \\\"\").");
}

#[test]
fn spans_cover_what_was_written() {
    let statements = program("% é\n\na :-\n  not b(X) % c\n, 1 { c } .").unwrap();
    let places: Vec<_> = statements[0].body().iter().map(|it| (it.span().line(), it.span().text())).collect();
    assert_eq!((statements[0].span.line(), places), (3, vec![(4, "not b(X)"), (5, "1 { c }")]));
}

#[test]
fn a_walk_reaches_every_part() {
    let statements =
        program("A #sum { B : p(C) : q(D) } :- r(E;F), G < f(H), s(I) : t(J); { u(K) } L, #min { M : v(_) }.").unwrap();
    assert_eq!(statements.variables().iter().map(|it| &**it).collect::<String>(), "ABCDEFGHIJKLM");
    assert_eq!(statements.predicates().iter().map(|it| &*it.name).collect::<String>(), "pqrstuv");
    assert_eq!(statements[0].head_atoms().iter().map(ToString::to_string).collect::<String>(), "p(C)");
}

#[test]
fn formulas_group_as_in_anthem() {
    let cases = [
        ("not a and b or d -> e", "not a and b or d -> e"),
        ("a -> b -> d", "a -> (b -> d)"),
        ("a <- b <- d", "d -> (b -> a)"),
        ("a <-> b -> d", "a <-> (b -> d)"),
        ("forall X p(X) -> q", "forall X p(X) -> q"),
        ("not 1 <= N <= 3", "not (1 <= N$i and N$i <= 3)"),
        ("exists X, N N = X", "exists X N$i (N$i = X)"),
        ("exists X X > 1", "exists X (X > 1)"),
        ("(N+1)*2-n$i <-1", "(N$i + 1) * 2 - n < -1"),
        ("-p(-a,-N,M$g,X$) <-q", "q -> -p(-a,0 - N$i,M,X$i)"),
        ("order or notable", "order or notable"),
        ("a ->\n# a remark\n#false", "a -> #false"),
    ];
    for (text, expected) in cases {
        let read = formulas(&format!("lemma: {text}."), Dialect::Paper).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(read[0].to_string(), expected);
    }
}

#[test]
fn every_encoding_gives_the_same_text() {
    let clean = "% “Gödel” €\np(\"é\").\n";
    let windows = clean.replace('\n', "\r\n");
    let marked = format!("\u{FEFF}{windows}");
    let mut files = vec![clean.replace('\n', "\r").into_bytes(), format!("{windows}\u{1A}").into_bytes()];
    files.push(b"% \x93G\xF6del\x94 \x80\r\np(\"\xE9\").\r\n".to_vec());
    for text in [&windows, &marked] {
        files.push(text.clone().into_bytes());
        files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        files.push(text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect());
        files.push(text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect());
    }
    for bytes in files {
        assert_eq!(decode(&bytes).as_deref(), Ok(clean), "{bytes:?}");
    }
}

#[test]
fn what_is_no_text_is_named() {
    let files: [(&[u8], _); 5] = [
        (b"{\\rtf1 a.}", "rich text"),
        (b"PK\x03\x04\0", "zip"),
        (b"\x1F\x8B\x08\0\0", "compressed"),
        (b"\xFF\xFEa\0.", "UTF-16"),
        (b"\x7FELF\0\0", "not a text file"),
    ];
    for (bytes, cause) in files {
        assert!(decode(bytes).unwrap_err().contains(cause), "{cause}");
    }
}
