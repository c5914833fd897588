//! A scratch folder in which aspeq is run.

use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

pub const ASPEQ: &str = env!("CARGO_BIN_EXE_aspeq");
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub struct Desk(tempfile::TempDir);

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(files: &[(&str, &str)]) -> Self {
        let desk = Self::new();
        files.iter().for_each(|(name, text)| desk.write(name, text));
        desk
    }

    /// A desk with `left.lp`, `right.lp` and `guide.ug`.
    pub fn pair(left: &str, right: &str, guide: &str) -> Self {
        Self::with(&[("left.lp", left), ("right.lp", right), ("guide.ug", guide)])
    }

    /// The pair of one of the paper's examples.
    pub fn paper(case: &str) -> Self {
        let read = |name| std::fs::read_to_string(format!("{ROOT}/fixtures/paper/{case}/{name}")).unwrap();
        Self::pair(&read("left.lp"), &read("right.lp"), &read("guide.ug"))
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names in a folder, sorted.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let entries = std::fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Writes an executable shell script.
    pub fn script(&self, name: &str, body: &str) {
        // A file that this process has open for writing cannot be run while another test's fork still holds it.
        self.write("script.draft", &format!("#!/bin/sh\n{body}\n"));
        self.shell(&format!("cp script.draft {name}")).exits(0);
        std::fs::set_permissions(self.path(name), std::fs::Permissions::from_mode(0o755)).unwrap();
    }

    pub fn command(&self, words: &str) -> Command {
        let mut command = Command::new(ASPEQ);
        command.current_dir(self.root()).args(shlex::split(words).unwrap());
        command.env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn run(&self, words: &str) -> Ran {
        self.command(words).output().unwrap().into()
    }

    /// Runs `command` on the desk's pair.
    pub fn compare(&self, command: &str, flags: &str) -> Ran {
        self.run(&format!("{command} left.lp right.lp guide.ug {flags}"))
    }

    /// Runs a line of bash, with aspeq on PATH and git apart from the user's settings.
    pub fn shell(&self, line: &str) -> Ran {
        let folder = Path::new(ASPEQ).parent().unwrap().display();
        let mut command = Command::new("bash");
        command.current_dir(self.root()).args(["-c", line]);
        command.env("PATH", format!("{folder}:{}", std::env::var("PATH").unwrap())).env_remove("CLICOLOR_FORCE");
        command.env("GIT_CONFIG_GLOBAL", "/dev/null").env_remove("GIT_DIR").env_remove("GIT_INDEX_FILE");
        for role in ["AUTHOR", "COMMITTER"] {
            command.env(format!("GIT_{role}_NAME"), "Test").env(format!("GIT_{role}_EMAIL"), "test@example.org");
        }
        command.output().unwrap().into()
    }
}

#[derive(Debug)]
pub struct Ran {
    /// `None` after a signal.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let ran = Self { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) };
        assert!(!ran.stderr.contains("panicked"), "{}", ran.stderr);
        ran
    }
}

impl Ran {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "\n{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn prints(self, phrase: &str) -> Self {
        assert!(unwrapped(&self.stdout).contains(&unwrapped(phrase)), "no `{phrase}` in\n{}", self.stdout);
        self
    }

    #[track_caller]
    pub fn complains(self, phrase: &str) -> Self {
        assert!(self.stderr.contains(phrase), "no `{phrase}` in\n{}", self.stderr);
        self
    }

    /// The one object on standard output.
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }
}

pub fn unwrapped(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
