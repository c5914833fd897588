//! Files on disk: includes, their policies, and files in the wrong place.

use std::fs;
use std::path::PathBuf;

use super::*;
use crate::problem::{IncludePolicy, LoadErrorKind};
use crate::syntax::limits;

struct Folder(tempfile::TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, content)| folder.write(name, content));
        folder
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }
}

fn alone(document: impl Into<Document>) -> ProblemBuilder {
    Problem::builder(document, text("right.lp", "")).guide(text("guide.ug", "output: a/0."))
}

#[test]
fn each_file_is_included_once_on_each_side() {
    let folder = Folder::with(&[
        ("mes règles/main.lp", "a. #include \"sub/b.lp\". #include \"./c.lp\". d."),
        ("mes règles/sub/b.lp", "b. #include \"../c.lp\"."),
        ("mes règles/c.lp", "c."),
    ]);
    let problem = built(alone(folder.path("mes règles/main.lp")).common(folder.path("mes règles/c.lp")));
    assert_eq!([printed(&problem.left), printed(&problem.right)], ["a. b. c. d.", "c."]);
    assert!(problem.left.program().unwrap().statements[1].span.to_string().ends_with("sub/b.lp:1"));
}

#[test]
fn a_cycle_of_includes_is_spelt_out() {
    let folder = Folder::with(&[("a.lp", "#include \"b.lp\"."), ("b.lp", "b.\n#include \"./a.lp\".")]);
    assert_refused(alone(folder.path("a.lp")).build(), "b.lp:2: the includes form a cycle ... a.lp -> ... b.lp -> ");
}

#[test]
fn includes_may_not_nest_without_end() {
    let folder = Folder::with(&[]);
    (0..=limits::INCLUDE_DEPTH)
        .for_each(|at| folder.write(&format!("{at}.lp"), format!("#include \"{}.lp\".", at + 1)));
    assert_refused(alone(folder.path("0.lp")).build(), "nested more than 100 deep");
}

#[test]
fn a_confined_program_reads_only_its_own_folder() {
    let folder = Folder::with(&[("secret.lp", "hidden."), ("own/lib/ok.lp", "ok."), ("own2/x.lp", "hidden.")]);
    std::os::unix::fs::symlink(folder.path("secret.lp"), folder.path("own/link.lp")).unwrap();
    folder.write("own/lib/relay.lp", "#include \"../../secret.lp\".");
    let main = folder.path("own/main.lp");
    let absolute = folder.path("secret.lp").display().to_string();
    for target in ["../secret.lp", "../own2/x.lp", "../absent.lp", "link.lp", "lib/relay.lp", &absolute] {
        folder.write("own/main.lp", format!("#include \"{target}\"."));
        assert_refused(alone(Document::file(&main).confined()).build(), "outside the program's own folder");
        assert_refused(alone(&main).includes(IncludePolicy::OwnFolder).build(), "outside the program's own folder");
    }
    assert_refused(alone(Document::file(folder.path("own/link.lp")).confined()).build(), "outside");
    folder.write("own/main.lp", "#include \"lib/../lib/ok.lp\".");
    assert_eq!(printed(&built(alone(Document::file(&main).confined())).left), "ok.");
    assert_refused(alone(&main).includes(IncludePolicy::Refuse).build(), "main.lp:1 ... `#include` is not allowed");
}

#[test]
fn a_text_reads_no_file() {
    let folder = Folder::with(&[("a.lp", "a.")]);
    let program = format!("#include \"{}\".", folder.path("a.lp").display());
    assert_refused(alone(text("left.lp", &program)).build(), "given as text cannot use `#include`");
}

#[test]
fn an_unreadable_file_is_named_with_the_cause() {
    let folder = Folder::with(&[
        ("a.lp", "\n#include \"absent.lp\"."),
        ("both.lp", "#include \"half.lp\". #include \"more.lp\"."),
    ]);
    folder.write("large.lp", vec![b' '; limits::FILE_SIZE + 1]);
    ["half.lp", "more.lp"].iter().for_each(|name| folder.write(name, vec![b'%'; limits::FILE_SIZE / 2]));
    let cases = [
        ("absent.lp", "absent.lp: there is no such file"),
        ("", "it is a folder"),
        ("a.lp", "a.lp:2: cannot include `absent.lp`"),
        ("large.lp", "larger than the limit of 16 MiB"),
        ("both.lp", "more.lp, the program is larger than the limit"),
    ];
    for (name, expected) in cases {
        let error = alone(folder.path(name)).build().unwrap_err();
        assert_eq!(error.kind(), LoadErrorKind::Unreadable);
        assert_says(&error.to_string(), expected);
    }
}

#[test]
fn files_in_the_wrong_place_are_recognised() {
    let (program, guide) = (text("a.lp", "q(X) :- p(X)."), "input: p/1. output: q/1.");
    let build = |left, third| Problem::builder(left, program.clone()).guide(third).build();
    assert_refused(build(text("g.ug", "input: n."), program.clone()), "g.ug is a guide ... LEFT RIGHT GUIDE");
    assert_refused(build(text("g.txt", guide), program.clone()), "g.txt is a guide ... LEFT RIGHT GUIDE");
    assert_refused(build(program.clone(), program.clone()), "a.lp is a program ... LEFT RIGHT GUIDE");
    assert_refused(build(text("h.po", "lemma: a or b."), text("g.ug", guide)), "--helper");
    assert_refused(build(program.clone(), text("h.po", "spec: #true.")), "`spec` belongs in a specification");
    assert_refused(
        builder("", "", guide).assumptions(text("a.ug", "assume: a.")).build(),
        "put these lines in the guide",
    );
}

#[test]
fn a_folder_of_instances_is_read_in_order() {
    let folder = Folder::with(&[
        ("b.lp", "p(2)."),
        ("a.lp", "p(1)."),
        (".hidden.lp", "!"),
        ("notes.txt", "!"),
        ("d.lp/c.lp", "!"),
    ]);
    let problem = built(builder("", "", "input: p/1.").input(folder.path("")));
    assert_eq!(problem.instances.iter().map(|(_, input)| input.to_string()).collect::<String>(), "p(1).\np(2).\n");
}
