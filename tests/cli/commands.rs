//! Verdicts, exit codes, flags and the commands that give no verdict.

use serde_json::json;

use crate::support::Desk;

const P_TO_Q: &str = "input: p/1. output: q/1.";

#[test]
fn a_counterexample_is_shown_with_both_behaviours_and_a_source_line() {
    let ran = Desk::paper("orphan").compare("check", "").exits(1);
    ran.prints("different:").prints("living(").prints("left {orphan(").prints("right {}").prints("left.lp:3");
}

#[test]
fn json_has_the_promised_fields() {
    let desk = Desk::pair("q(X) :- p(X), X > n.", "q(X) :- p(X), X >= n.", "input: n -> integer, p/1. output: q/1.");
    let report = desk.compare("check", "--format json").exits(1).json();
    assert_eq!(report["verdict"], "different");
    assert_eq!(report["reason"].as_str().unwrap().lines().count(), 1);
    let found = &report["counterexample"];
    let n = found["constants"]["n"].as_str().unwrap();
    assert_eq!(found["facts"], json!([format!("p({n})")]));
    let own = if found["only_in"] == "left" { json!([]) } else { json!([format!("q({n})")]) };
    assert_eq!(found["answer_set"], own);
}

#[test]
fn a_proof_comes_with_its_account() {
    let desk = Desk::paper("primes-unsafe-safe");
    let report = desk.compare("prove", "--format json --save-problems out").exits(0).json();
    let obligations = report["proof"]["obligations"].as_array().unwrap();
    assert!(obligations.iter().any(|record| record["status"] == "proved" && record["prover"].is_string()), "{report}");
    assert!(!report["proof"]["steps"].as_array().unwrap().is_empty());
    assert_eq!(desk.list("out").len(), 2 * obligations.len());
}

#[test]
fn saved_obligations_replace_only_earlier_ones() {
    let desk = Desk::paper("orphan");
    for name in ["obligation-099.p", "obligation-mine.p", "obligation-001.txt"] {
        desk.write(&format!("out/{name}"), "earlier");
    }
    desk.compare("falsify", "--save-problems out").exits(1);
    assert!(desk.read("out/obligation-001.p").contains("conjecture"));
    assert!(desk.read("out/obligation-001.smt2").contains("(check-sat)"));
    assert!(!desk.path("out/obligation-099.p").exists());
    assert_eq!([desk.read("out/obligation-mine.p"), desk.read("out/obligation-001.txt")], ["earlier"; 2]);
}

#[test]
fn falsify_passes_only_if_it_compared_something() {
    let desk = Desk::pair("q(X) :- p(X), X*X > 4.", "q(X) :- p(X), |X| > 2.", P_TO_Q);
    let report = desk.compare("falsify", "-t 3 --format json").exits(0).json();
    assert!(report["coverage"]["compared"].as_u64().unwrap() > 0);
    Desk::paper("orphan-assumed").compare("falsify", "-t 1").exits(3).prints("no finite input");
}

#[test]
fn prove_never_says_different() {
    Desk::paper("orphan").compare("prove", "-t 1").exits(3).prints("unknown:").prints("next:");
}

#[test]
fn a_direction_claims_one_inclusion() {
    let desk = Desk::pair("q(X) :- p(X).", "{ q(X) } :- p(X).", P_TO_Q);
    desk.compare("check", "--direction forward").exits(0).prints("every answer set of left is one of right");
    let report = desk.compare("check", "--direction backward --format json").exits(1).json();
    assert_eq!(report["counterexample"]["only_in"], "right");
}

#[test]
fn strong_equivalence_is_refuted_with_a_context() {
    let desk = Desk::with(&[("left.lp", "a ; b."), ("right.lp", "a :- not b. b :- not a.")]);
    desk.run("check left.lp right.lp").exits(0);
    let report = desk.run("check left.lp right.lp --equivalence strong --format json").exits(1).json();
    assert!(!report["counterexample"]["context"].as_array().unwrap().is_empty());
}

#[test]
fn an_assumptions_program_narrows_the_domain() {
    let desk = Desk::pair("q(X) :- p(X).", "q(X) :- p(X), X != 7.", P_TO_Q);
    desk.write("domain.lp", ":- p(7).");
    desk.compare("check", "").exits(1).prints("p(7).");
    desk.compare("check", "--assumptions domain.lp").exits(0);
}

#[test]
fn explain_suggests_lines_that_the_guide_takes() {
    let desk = Desk::pair("q(X) :- p(X).", "q(X+0) :- p(X).", P_TO_Q);
    let report = desk.compare("explain", "--format json").exits(1).json();
    let best = &report["suggestions"][0];
    assert_eq!(best["proved"], true, "{report}");
    let lines: Vec<_> = best["assumptions"].as_array().unwrap().iter().map(|line| line.as_str().unwrap()).collect();
    desk.write("guide.ug", &format!("{P_TO_Q}\n{}", lines.join("\n")));
    desk.compare("check", "").exits(0);
}

#[test]
fn the_same_seed_gives_the_same_counterexample() {
    let desk = Desk::paper("orphan");
    let found = || desk.compare("falsify", "--seed 5 --jobs 1 --format json").exits(1).json()["counterexample"].take();
    assert_eq!(found(), found());
}

#[test]
fn an_inferred_guide_is_printed_and_can_be_edited() {
    let desk = Desk::with(&[("old.lp", "q(X) :- p(X), X > 1. #show q/1."), ("new.lp", "q(X) :- p(X). #show q/1.")]);
    desk.run("check old.lp new.lp").exits(1).prints("inferred").prints("p/1").prints("output: q/1.");
    let guide = desk.run("guide old.lp new.lp").exits(0).stdout;
    desk.write("guide.ug", &format!("{guide}assume: forall X (p(X) -> X > 1)."));
    assert!(!desk.run("check old.lp new.lp guide.ug").exits(0).stdout.contains("inferred"));
}

#[test]
fn common_files_and_constants_reach_both_sides() {
    let desk = Desk::pair("q(X) :- r(X), X < n.", "q(X) :- r(X), X < 3.", P_TO_Q);
    desk.write("shared.lp", "#const n = 2. r(X) :- p(X).");
    desk.compare("check", "--common shared.lp").exits(1).prints("p(2).");
    desk.compare("check", "--common shared.lp -c n=3").exits(0);
}

#[test]
fn a_side_is_read_from_git_with_its_includes() {
    let desk = Desk::with(&[("enc/main.lp", "#include \"part.lp\"."), ("enc/part.lp", "q(X) :- p(X).")]);
    desk.shell("git init -q . && git add . && git commit -qm first").exits(0);
    desk.shell("aspeq check HEAD:enc/main.lp enc/main.lp").exits(0);
    desk.write("enc/part.lp", "q(X) :- p(X), X != 4.");
    desk.shell("aspeq check HEAD:enc/main.lp enc/main.lp").exits(1).prints("p(4).");
    desk.shell("aspeq check nowhere:enc/main.lp enc/main.lp").exits(2).complains("nowhere");
}

#[test]
fn run_gives_the_behaviours_of_the_paper() {
    let primes = Desk::paper("primes-unsafe-safe");
    for program in ["left.lp", "right.lp"] {
        let ran = primes.run(&format!("run {program} guide.ug -c a=10 -c b=15")).exits(0);
        assert_eq!(ran.stdout, "{prime(11), prime(13)}\n");
    }
    primes.run("run right.lp guide.ug -c a=10").exits(2).complains("-c b=");

    let orphan = Desk::paper("orphan");
    orphan.write("family.lp", "father(jacob,joseph). mother(rachel,joseph). living(jacob). living(rachel).");
    orphan.run("run left.lp --input family.lp").exits(0).complains("inferred");
    let ran = orphan.run("run left.lp guide.ug --input family.lp --facts living(joseph). --format json").exits(0);
    assert_eq!(ran.json(), json!({ "answer_sets": [["orphan(jacob)", "orphan(rachel)"]], "complete": true }));
}

#[test]
fn run_tells_no_answer_set_from_an_empty_one_and_from_a_cut() {
    let desk = Desk::pair(":- p(1).", "{ q(1..9) }.", P_TO_Q);
    assert_eq!(desk.run("run left.lp guide.ug").exits(0).stdout, "{}\n");
    assert_eq!(desk.run("run left.lp guide.ug --facts p(1).").exits(0).stdout, "no answer set\n");
    desk.run("run right.lp guide.ug -n 3").exits(0).prints("cut after 3 answer sets");
    assert_eq!(desk.run("run right.lp guide.ug -n 0").exits(0).stdout.lines().count(), 512);
}

#[test]
fn translate_prints_formulas_and_writes_problems() {
    let desk = Desk::paper("primes-unsafe-safe");
    desk.run("translate completion left.lp guide.ug").exits(0).prints("forall").prints("composite");
    desk.run("translate specification left.lp right.lp guide.ug").exits(0).prints("prime(");
    let ran = desk.run("translate problems left.lp right.lp guide.ug -o out").exits(0);
    assert_eq!(ran.stdout.lines().count(), desk.list("out").len());
    assert!(desk.read(ran.stdout.lines().next().unwrap()).contains("conjecture"));
}

#[test]
fn every_fault_of_the_user_exits_2_and_is_json_when_asked() {
    let desk = Desk::pair("q(X) :- p(X).", "q(X) :- p(X).\nq(X) :- p(X) p(Y).", P_TO_Q);
    let faults = [
        ("check left.lp right.lp guide.ug", "right.lp:2"),
        ("check left.lp absent.lp", "absent.lp"),
        ("check left.lp .", "."),
        ("check left.lp", "RIGHT"),
        ("check left.lp left.lp --time-limit 0", "above 0"),
        ("check left.lp left.lp --jobs 0", "--jobs"),
        ("check left.lp left.lp --direction sideways", "sideways"),
        ("check left.lp left.lp --z3 ./absent", "absent"),
        ("check left.lp left.lp -c n", "NAME=VALUE"),
        ("check left.lp left.lp -c n=X", "X"),
        ("check left.lp left.lp --input absent", "absent"),
        ("check left.lp left.lp --save left.lp", "left.lp"),
        ("chekc left.lp left.lp", "chekc"),
        ("batch absent", "absent"),
    ];
    for (words, cause) in faults {
        assert_eq!(desk.run(words).exits(2).complains(cause).stdout, "", "{words}");
        let report = desk.run(&format!("{words} --format json")).exits(2).json();
        assert_eq!(report["verdict"], "error", "{words}");
        assert!(report["reason"].as_str().unwrap().contains(cause), "{words}: {report}");
    }
}

#[test]
fn a_misplaced_file_gets_a_tip() {
    let desk = Desk::new();
    desk.run("old.lp new.lp").exits(2).complains("aspeq check LEFT RIGHT");
    desk.run("check old.lp new.lp guide.ug outline.po").exits(2).complains("--helper");
}

#[test]
fn warnings_go_to_standard_error_unless_quiet() {
    let desk = Desk::pair("orphan(X) :- p(X).", "orphan(X) :- p(X).", "input: p/1. output: orphn/1.");
    let ran = desk.compare("check", "--format json").exits(0).complains("orphan/1");
    assert!(ran.json()["warnings"][0].as_str().unwrap().contains("orphn/1"));
    assert_eq!(desk.compare("check", "--quiet").exits(0).stderr, "");
}

#[test]
fn colour_is_for_terminals_unless_asked_for() {
    let desk = Desk::paper("orphan");
    assert!(!desk.compare("check", "").stdout.contains('\x1b'));
    assert!(desk.compare("check", "--color always").stdout.contains('\x1b'));
}

#[test]
fn aspeq_describes_itself() {
    let desk = Desk::new();
    desk.run("--version").exits(0).prints(env!("CARGO_PKG_VERSION")).prints("clingo 5.").prints("vampire").prints("z3");
    let man = desk.run("man").exits(0).prints(".TH aspeq 1").stdout;
    for command in ["check", "falsify", "prove", "explain", "batch", "run", "translate", "guide", "serve"] {
        desk.run(&format!("{command} --help")).exits(0).prints("Example").prints(&format!("aspeq {command}"));
        assert!(man.contains(&format!(".SH \"ASPEQ {}\"", command.to_uppercase())), "{command}");
    }
    for shell in ["bash", "zsh", "fish"] {
        desk.run(&format!("completions {shell}")).exits(0).prints("save-problems");
    }
    desk.shell("aspeq completions bash | bash -n").exits(0);
}
