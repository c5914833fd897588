//! Runs the examples in `docs/`. Each page has a scratch folder, in which `fixtures` is at hand.
//!
//! - A block whose first line is a comment with a file's name, such as `% old.lp`, is written to that file.
//! - In a `console` block, each `$ ` line is run, and must print the lines below it. Spacing and timings do not
//!   count, and `...` stands for any text.
//! - In a `yaml` block, each step that runs aspeq must succeed.
//! - A `rust` block must stand word for word in the downstream crate, whose tests run it.

use crate::support::{Desk, ROOT, unwrapped};

fn read(path: &str) -> String {
    std::fs::read_to_string(format!("{ROOT}/{path}")).unwrap()
}

/// The language and the text of each fenced block.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("\n```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

fn without_timings(text: &str) -> String {
    let is_timing = |word: &str| word.contains('.') && word.trim_end_matches(',').parse::<f64>().is_ok();
    unwrapped(text).split(' ').map(|word| if is_timing(word) { "0.0" } else { word }).collect::<Vec<_>>().join(" ")
}

fn matches(pattern: &str, output: &str) -> bool {
    let (pattern, output) = (without_timings(pattern), without_timings(output));
    let pieces: Vec<_> = pattern.split("...").map(str::trim).collect();
    let [first, middle @ .., last] = &pieces[..] else { return pattern == output };
    let rest = middle.iter().fold(output.strip_prefix(first), |rest, piece| Some(rest?.split_once(piece)?.1));
    rest.is_some_and(|rest| rest.ends_with(last))
}

fn run_console(desk: &Desk, block: &str) {
    let mut code = 0;
    for step in format!("\n{block}").split("\n$ ").skip(1) {
        let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
        let ran = desk.shell(&format!("exec 2>&1; (exit {code}); {command}"));
        assert!(matches(expected, &ran.stdout), "$ {command}\n{}\nbut the page has\n{expected}", ran.stdout);
        code = ran.code.unwrap();
    }
}

fn run_page(name: &str) {
    let desk = Desk::new();
    std::os::unix::fs::symlink(format!("{ROOT}/fixtures"), desk.path("fixtures")).unwrap();
    let page = read(&format!("docs/{name}.md"));
    assert!(blocks(&page).any(|(language, _)| ["console", "rust"].contains(&language)), "{name} has no example");
    for (language, text) in blocks(&page) {
        let file = text.lines().next().and_then(|line| line.strip_prefix("% ")).filter(|name| !name.contains(' '));
        match (language, file) {
            (_, Some(file)) => desk.write(file, &format!("{text}\n")),
            ("console", _) => run_console(&desk, text),
            ("yaml", _) => {
                for (_, words) in text.lines().filter_map(|line| line.split_once("run: aspeq ")) {
                    desk.shell(&format!("aspeq {}", words.replace("${{ matrix.shard }}", "1"))).exits(0);
                }
            }
            ("rust", _) => {
                let tested = unwrapped(&read("tests/downstream/tests/manual.rs"));
                assert!(tested.contains(&unwrapped(text)), "not run:\n{text}");
            }
            _ => {}
        }
    }
}

macro_rules! pages {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            run_page(stringify!($name));
        }
    )*};
}

pages!(tutorial, commands, json, library, ci, batch, migrating);

#[test]
fn only_dots_and_timings_are_wild() {
    assert!(matches("a ... 0.25 s\n  c", "a b\n1.50 s c"));
    assert!(!matches("a ... c", "a b c d"));
    assert!(!matches("a 1", "a 2"));
    assert!(!matches("", "a"));
}
