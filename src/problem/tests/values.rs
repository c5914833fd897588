//! Constants, placeholders and instances.

use super::*;
use crate::problem::Input;
use crate::syntax::symbol::Symbol;

#[test]
fn constants_are_replaced_in_terms_only() {
    let left = "#const b=a+1. #const a=2. a :- p(a,-a,a(1)), X = b*2. #show a/0. #heuristic a. [1,true]";
    assert_eq!(printed(&Problem::of(left, "", "").left), "a :- p(2,-(2),a(1)), X = (2+1)*2.");
}

#[test]
fn a_placeholder_beats_const_and_the_flag_beats_both() {
    let (program, guide) = ("#const n=3. #const m=n+1. p(n,m).", "input: n -> integer. assumption: n > 0.");
    let problem = Problem::of(program, program, guide);
    assert_eq!((printed(&problem.left), &problem.defaults["n"]), ("p(n,n+1).".into(), &Symbol::Number(3)));

    let problem = built(builder(program, program, guide).constant("n", "2*4"));
    assert_eq!(printed(&problem.right), "p(8,8+1).");
    assert_eq!(problem.guide.assumptions[0].formula.to_string(), "8 > 0");
    assert!(problem.guide.placeholders.is_empty());
    assert_refused(builder(program, program, guide).constant("n", "a").build(), "sort integer, but -c gives it a");
    assert_warns(&built(builder("p(size).", "", "").constant("szie", "1")), "-c sets `szie` ... did you mean `size`?");
}

#[test]
fn an_override_counts_wherever_it_stands() {
    for program in ["#const n=1. [override] #const n=2. p(n).", "#const n=2. #const n=1. [override] p(n)."] {
        assert_eq!(printed(&Problem::of(program, "", "").left), "p(1).");
    }
}

#[test]
fn faulty_constants_are_refused() {
    let chain =
        |link: fn(usize) -> String, length| (0..length).map(|at| format!("#const c{at}={}.", link(at + 1))).collect();
    let cases: [(String, _); 6] = [
        ("#const n=1.\n#const n=1.".into(), "left.lp:2: the constant `n` is already defined at left.lp:1"),
        ("#const a=f(b). #const b=a.".into(), "defined in terms of itself"),
        ("#const a=a.".into(), "defined in terms of itself"),
        (chain(|next| format!("f(c{next},c{next})"), 60), "makes more than 4000000 terms"),
        (chain(|next| format!("f(c{next})"), 1200), "nested more than 1000 deep"),
        ("#const n=10**9. p(1..n).".into(), "the interval 1..1000000000 is wider than the limit"),
    ];
    for (program, expected) in cases {
        assert_refused(builder(&program, "", "").build(), expected);
    }
    for (name, value) in [("N", "1"), ("n", "X"), ("n", ""), ("n", "1/0"), ("n", "1. a")] {
        assert_refused(builder("", "", "").constant(name, value).build(), "cannot set the constant");
    }
}

#[test]
fn other_files_see_a_constant_only_if_the_programs_agree_on_it() {
    let guide = "input: p/1. assumption: p(k).";
    let agreed = builder("#const k=3.", "#const k=1+2.", guide).assumptions(text("a.lp", ":- p(k+1)."));
    let problem = built(agreed.instance(text("i.lp", "p(k).")));
    assert_eq!(problem.guide.assumptions[0].formula.to_string(), "p(3)");
    assert_eq!(problem.guide.assumption_programs[0].statements[0].to_string(), ":- p(3+1).");
    assert_eq!(problem.instances[0].1.to_string(), "p(3).\n");
    for right in ["#const k=4.", "q(k)."] {
        assert_refused(builder("#const k=3.", right, guide).build(), "does not give `k` one fixed value");
    }
    assert_refused(builder("#const k=n.", "", &format!("input: n. {guide}")).build(), "one fixed value");
}

#[test]
fn an_input_is_printed_and_read_back() {
    let input: Input =
        "#const n=2. e(1..n,(a;-b)). e(2..1,c). -f(\"é\\n\",(1,),-3). g. #show. #show e/2.".parse().unwrap();
    let expected = "#const n=2. [override]\ng.\ne(1,a).\ne(1,-b).\ne(2,a).\ne(2,-b).\n-f(\"é\\n\",(1,),-3).\n";
    assert_eq!(input.to_string(), expected);
    assert_eq!(expected.parse::<Input>().unwrap(), input);
}

#[test]
fn what_is_no_instance_is_refused() {
    let cases = [
        ("a :- b.", "facts and `#const` lines only"),
        ("{ a }.", "facts and `#const` lines only"),
        ("p(X).", "the variable `X`"),
        ("p(1/0).", "`1/0` has no value"),
        ("p(1..n).", "`1..n` has no value"),
        ("p(-9223372036854775807..9223372036854775807).", "larger than the limit"),
        ("p(1..3000,1..3000).", "larger than the limit"),
    ];
    for (text, expected) in cases {
        assert_refused(text.parse::<Input>(), expected);
    }
}

#[test]
fn an_instance_is_fitted_to_the_guide() {
    let start = builder("#const n=2. #const k=1.", "", "input: n -> integer. input: edge/1.");
    let problem = built(start.instance(text("i.lp", "#const own=5. edge(n;own). edges(1). #const k=7.")));
    assert_eq!(problem.instances[0].1.to_string(), "#const n=2. [override]\nedge(2).\nedge(5).\n");
    assert_warns(&problem, "`edges/1` is not an input ... did you mean `edge/1`? ... `k` is no placeholder");
    assert_refused(problem.read_input(text("i.lp", "edges(1).")), "`edges/1` is not an input");
    assert_refused(problem.read_input(text("i.lp", "#const n=a.")), "`n` has the sort integer");
}
