//! Engines that misbehave, streams that close and signals: no wrong verdict, and no process left running.

use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::support::{Desk, Ran};

/// Differs only on an input that no search finds, so that both halves run until they are stopped.
fn undecidable() -> Desk {
    let left = "q :- a*a*a + b*b*b + c*c*c = 33.";
    Desk::pair(left, "q :- a != a.", "input: a -> integer, b -> integer, c -> integer. output: q/0.")
}

fn endless() -> Desk {
    Desk::pair("q(0). q(X+1) :- q(X).", "q(0). q(X+2) :- q(X).", "output: q/1.")
}

fn start(desk: &Desk, words: &str) -> Child {
    desk.command(words).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// The parent of a process that still runs.
fn parent(process: u32) -> Option<u32> {
    let stat = std::fs::read_to_string(format!("/proc/{process}/stat")).ok()?;
    let mut fields = stat.rsplit_once(')')?.1.split_whitespace();
    fields.next().filter(|state| !["Z", "X"].contains(state))?;
    fields.next()?.parse().ok()
}

fn descendants(ancestor: u32) -> Vec<u32> {
    let all = std::fs::read_dir("/proc").unwrap().filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok());
    let children: Vec<u32> = all.filter(|&process| parent(process) == Some(ancestor)).collect();
    children.into_iter().flat_map(|child| descendants(child).into_iter().chain([child])).collect()
}

#[track_caller]
fn eventually<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    while start.elapsed() < Duration::from_secs(20) {
        if let Some(result) = attempt() {
            return result;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("waited in vain until {what}")
}

fn engines(aspeq: &Child, at_least: usize) -> Vec<u32> {
    eventually("the engines ran", || Some(descendants(aspeq.id())).filter(|found| found.len() >= at_least))
}

fn send(signal: &str, process: u32) {
    Command::new("sh").args(["-c", &format!("kill -{signal} {process}")]).output().unwrap();
}

#[track_caller]
fn assert_all_end(processes: &[u32]) {
    eventually("every engine had ended", || processes.iter().all(|&process| parent(process).is_none()).then_some(()));
}

#[test]
fn a_prover_that_misbehaves_proves_nothing() {
    let desk = undecidable();
    let claims = "echo unsat; echo '% SZS status Theorem for it'";
    let scripts = [
        "exit 0".to_owned(),
        "kill -SEGV $$".to_owned(),
        "head -c 100000 /dev/urandom".to_owned(),
        "exec yes".to_owned(),
        "exec sleep 600".to_owned(),
        "cat".to_owned(),
        "echo 'Refutation found. Theorem unsat proved'".to_owned(),
        format!("{claims}; kill -KILL $$"),
        format!("{claims}; exit 9"),
        format!("{claims}; exec sleep 600"),
    ];
    for script in scripts {
        desk.script("prover", &format!("touch called\n{script}"));
        let runs = ["vampire", "z3", "cvc5"].map(|prover| {
            start(&desk, &format!("prove left.lp right.lp guide.ug --prover {prover} --{prover} ./prover -t 1.5"))
        });
        for run in runs {
            Ran::from(run.wait_with_output().unwrap()).exits(3);
        }
    }
    assert!(desk.path("called").exists());
}

#[test]
fn a_prover_that_crashes_is_named_in_the_report() {
    let desk = undecidable();
    desk.script("prover", "echo 'cannot open libz3.so'; exit 127");
    desk.compare("prove", "--prover z3 --z3 ./prover -t 10").exits(3).prints("cannot open libz3.so");
}

#[test]
fn a_prover_that_crashes_does_not_stop_the_search() {
    let desk = undecidable();
    desk.script("prover", "kill -SEGV $$");
    let report = desk.compare("check", "--prover z3 --z3 ./prover -t 3 --format json").exits(3).json();
    assert!(report["reason"].as_str().unwrap().contains("SIGSEGV"), "{report}");
    assert!(report["seconds"].as_f64().unwrap() > 2.5 && report["coverage"]["compared"] != 0, "{report}");
}

#[test]
fn engines_that_are_killed_leave_no_wrong_verdict() {
    for (desk, wrong) in [(undecidable(), "equivalent"), (Desk::paper("primes-safe-sqrt"), "different")] {
        for signal in ["KILL", "SEGV"] {
            let mut aspeq = start(&desk, "check left.lp right.lp guide.ug -t 2 --format json");
            let mut killed = 0;
            while aspeq.try_wait().unwrap().is_none() {
                killed += descendants(aspeq.id()).into_iter().inspect(|&engine| send(signal, engine)).count();
                std::thread::sleep(Duration::from_millis(15));
            }
            let report = Ran::from(aspeq.wait_with_output().unwrap()).json();
            assert!(killed > 0 || report["verdict"] == "equivalent");
            assert_ne!(report["verdict"], wrong, "{report:#}");
            assert!(report.get("counterexample").is_none(), "{report:#}");
        }
    }
}

#[test]
fn no_engine_outlives_aspeq() {
    for (signal, number) in [("KILL", 9), ("INT", 2), ("TERM", 15)] {
        for desk in [undecidable(), endless()] {
            let aspeq = start(&desk, "check left.lp right.lp guide.ug -j 2 -t 600");
            let running = engines(&aspeq, 1);
            std::thread::sleep(Duration::from_millis(300));
            let running = [running, descendants(aspeq.id())].concat();
            send(signal, aspeq.id());
            assert_all_end(&[aspeq.id()]);
            assert_all_end(&running);
            assert_eq!(aspeq.wait_with_output().unwrap().status.signal(), Some(number));
        }
    }
}

#[test]
fn the_children_of_a_wrapper_script_end_too() {
    let desk = undecidable();
    desk.script("prover", "sleep 60");
    for signal in ["INT", "KILL"] {
        let mut aspeq = start(&desk, "prove left.lp right.lp guide.ug --prover z3 --z3 ./prover -j 1 -t 600");
        let running = engines(&aspeq, 2);
        send(signal, aspeq.id());
        aspeq.wait().unwrap();
        assert_all_end(&running);
    }
}

#[test]
fn an_interrupted_check_says_how_far_it_came() {
    let desk = undecidable();
    let aspeq = start(&desk, "falsify left.lp right.lp guide.ug -t 600 --format json");
    engines(&aspeq, 1);
    send("INT", aspeq.id());
    let report = Ran::from(aspeq.wait_with_output().unwrap()).json();
    assert_eq!(report["verdict"], "unknown");
    assert!(report["reason"].as_str().unwrap().contains("interrupted"), "{report}");
}

#[test]
fn no_row_outlives_a_batch() {
    let desk = endless();
    for signal in ["INT", "KILL"] {
        let mut aspeq = start(&desk, "batch --reference left.lp --guide guide.ug right.lp -t 600");
        let running = engines(&aspeq, 2);
        send(signal, aspeq.id());
        aspeq.wait().unwrap();
        assert_all_end(&running);
    }
}

#[test]
fn a_closed_pipe_keeps_the_exit_code() {
    let desk = Desk::paper("orphan");
    for (words, code) in
        [("check left.lp right.lp guide.ug", 1), ("check left.lp absent.lp", 2), ("--help", 0), ("man", 0)]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = desk.command(words).stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
        assert_eq!(status.code(), Some(code), "{words}");
    }
    desk.shell("aspeq check left.lp right.lp guide.ug <&- >&- 2>&-").exits(1);
}

#[test]
fn a_report_that_cannot_be_written_is_an_error() {
    Desk::paper("orphan").shell("aspeq check left.lp right.lp guide.ug >/dev/full").exits(2).complains("cannot write");
}

#[test]
fn no_temporary_folder_is_needed() {
    for (case, code) in [("orphan", 1), ("primes-unsafe-safe", 0)] {
        let desk = Desk::paper(case);
        let mut command = desk.command("check left.lp right.lp guide.ug");
        // Not even root can create a file below another.
        for variable in ["TMPDIR", "XDG_CACHE_HOME"] {
            command.env(variable, desk.path("left.lp/below"));
        }
        Ran::from(command.output().unwrap()).exits(code);
        assert_eq!(desk.list("."), ["guide.ug", "left.lp", "right.lp"]);
    }
}

#[test]
fn the_time_limit_holds_to_within_a_second() {
    let (hard, endless) = (undecidable(), endless());
    hard.script("prover", "trap '' TERM INT; exec sleep 600");
    hard.shell("mkfifo never.lp").exits(0);
    let runs = [
        (&hard, "check left.lp right.lp guide.ug"),
        (&hard, "explain left.lp right.lp guide.ug"),
        (&hard, "prove left.lp right.lp guide.ug --prover z3 --z3 ./prover"),
        (&hard, "check left.lp never.lp guide.ug"),
        (&endless, "falsify left.lp right.lp guide.ug"),
        (&endless, "run left.lp guide.ug"),
    ];
    for (desk, words) in runs {
        let is_punctual = |_| {
            let start = Instant::now();
            let ran = desk.run(&format!("{words} --time-limit 1"));
            assert!(matches!(ran.code, Some(2 | 3)), "{words}: {ran:#?}");
            start.elapsed() < Duration::from_secs(2)
        };
        // A busy machine can make one run late, but never early.
        assert!((0..5).any(is_punctual), "{words}");
    }
}
