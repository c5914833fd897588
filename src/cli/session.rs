//! What every command runs in: the deadline, signals, the progress line and the two output streams.

use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use anstream::AutoStream;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use serde_json::{Value, json};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::options::{self, Format};
use crate::check::{CheckError, Event, STACK_SIZE};
use crate::engine::budget::Budget;
use crate::problem::{LoadError, Problem};
use crate::prove::Status;
use crate::report::text::verdict_style;
use crate::report::{self, Page};

pub const DIFFERENT: u8 = 1;
pub const ERROR: u8 = 2;
pub const UNKNOWN: u8 = 3;

/// How long a command may go on after its budget is spent, before it is given up.
const OVERTIME: Duration = Duration::from_millis(700);
const TICK: Duration = Duration::from_millis(50);
/// Commands that end sooner than this show no progress.
const PATIENCE: Duration = Duration::from_millis(250);

/// What a command prints on standard output, and its exit code.
pub struct Output {
    pub text: String,
    pub code: u8,
}

impl Output {
    pub fn success(text: String) -> Self {
        Self { text, code: 0 }
    }
}

/// Why a command ends with the verdict `error`.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Problem(report::Error),
    #[error("{0}")]
    Usage(String),
    #[error("{action}: {source}")]
    Io { action: String, source: io::Error },
    #[error("aspeq stopped on an internal error, which is a bug")]
    Panic,
}

impl Failure {
    pub fn io(action: impl Into<String>) -> impl FnOnce(io::Error) -> Self {
        |source| Self::Io { action: action.into(), source }
    }
}

impl From<LoadError> for Failure {
    fn from(error: LoadError) -> Self {
        Self::Problem(error.into())
    }
}

impl From<CheckError> for Failure {
    fn from(error: CheckError) -> Self {
        Self::Problem(error.into())
    }
}

#[derive(Default)]
struct Progress {
    inputs: u64,
    closed: usize,
    obligation: String,
}

pub struct Session {
    pub budget: Budget,
    pub display: options::Display,
    /// Hidden unless standard error is a terminal and the command is taking a while.
    pub bar: ProgressBar,
    progress: Mutex<Progress>,
    /// The signal that asked aspeq to stop, or 0.
    signal: Arc<AtomicUsize>,
}

impl Session {
    /// Runs `command` on a thread of its own, so that the time limit holds even if a file never opens.
    pub fn supervise(
        display: &options::Display,
        time_limit: Option<Duration>,
        command: impl FnOnce(&Self) -> Result<Output, Failure> + Send + 'static,
    ) -> ExitCode {
        let bar = ProgressBar::hidden();
        let budget = Budget::new(time_limit.unwrap_or(Duration::MAX));
        let (progress, signal) = Default::default();
        let session = Arc::new(Self { budget, display: display.clone(), bar, progress, signal });
        for number in [SIGINT, SIGTERM] {
            // Without a handler the signal still ends aspeq and its engines, only with no report.
            let _ = signal_hook::flag::register_usize(number, session.signal.clone(), number as usize);
        }
        let (sender, receiver) = mpsc::channel();
        let shared = session.clone();
        let thread =
            std::thread::Builder::new().stack_size(STACK_SIZE).spawn(move || sender.send(command(&shared)).is_ok());
        let result = thread.map_err(Failure::io("cannot start a thread")).and_then(|_| session.wait(&receiver));
        session.budget.cancel();
        session.bar.finish_and_clear();
        let code = session.print(result);
        if let number @ 1.. = session.signal.load(Ordering::Relaxed) {
            // Dying of the signal, unlike any exit code, also stops a shell loop around aspeq.
            let _ = signal_hook::low_level::emulate_default_handler(number as i32);
        }
        ExitCode::from(code)
    }

    fn wait(&self, receiver: &mpsc::Receiver<Result<Output, Failure>>) -> Result<Output, Failure> {
        let start = Instant::now();
        let shows_progress = !self.display.quiet && io::stderr().is_terminal();
        let mut spent_at = None;
        loop {
            match receiver.recv_timeout(TICK) {
                Ok(result) => return result,
                Err(RecvTimeoutError::Disconnected) => return Err(Failure::Panic),
                Err(RecvTimeoutError::Timeout) => {}
            }
            let interrupted = self.is_interrupted();
            if interrupted {
                self.budget.cancel();
            }
            if self.budget.is_spent() && spent_at.get_or_insert_with(Instant::now).elapsed() > OVERTIME {
                return Ok(self.unknown(if interrupted { "interrupted" } else { "out of time" }));
            }
            if shows_progress && self.bar.is_hidden() && start.elapsed() > PATIENCE && !self.bar.message().is_empty() {
                self.bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            self.bar.tick();
        }
    }

    pub fn is_interrupted(&self) -> bool {
        self.signal.load(Ordering::Relaxed) != 0
    }

    pub fn show_progress(&self, template: &str, message: &'static str) {
        self.bar.set_style(ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()));
        self.bar.set_message(message);
    }

    pub fn watch(&self, event: Event<'_>) {
        let mut progress = self.progress.lock().unwrap_or_else(PoisonError::into_inner);
        match event {
            Event::Search(coverage) => progress.inputs = coverage.compared,
            Event::Obligation(record) if record.status == Status::Open => {
                progress.obligation = format!(" | {}", record.name.replace(char::is_control, " "));
            }
            Event::Obligation(_) => progress.closed += 1,
        }
        let Progress { inputs, closed, obligation } = &*progress;
        self.bar.set_message(format!("{inputs} inputs compared | {closed} obligations closed{obligation}"));
    }

    /// Prints the warnings about a problem that was just loaded.
    pub fn admit(&self, loaded: Result<Problem, LoadError>) -> Result<Problem, Failure> {
        let problem = loaded?;
        problem.warnings().iter().for_each(|warning| self.warn(warning));
        Ok(problem)
    }

    pub fn warn(&self, warning: impl Display) {
        if !self.display.quiet {
            self.bar.suspend(|| self.complain("warning", verdict_style("unknown"), warning));
        }
    }

    /// The output in the format that was asked for.
    pub fn output(&self, code: u8, json: impl FnOnce() -> Value, text: impl FnOnce(&mut Page)) -> Output {
        let text = match self.display.format {
            Format::Json if io::stdout().is_terminal() => format!("{:#}\n", json()),
            Format::Json => format!("{}\n", json()),
            Format::Text => {
                let mut page = self.page(AutoStream::choice(&io::stdout()));
                text(&mut page);
                page.into_text()
            }
        };
        Output { text, code }
    }

    pub fn unknown(&self, reason: &str) -> Output {
        let text = |page: &mut Page| page.put(verdict_style("unknown"), "unknown").line(format_args!(": {reason}"));
        self.output(UNKNOWN, || json!({ "verdict": "unknown", "reason": reason }), text)
    }

    fn page(&self, stream: anstream::ColorChoice) -> Page {
        Page::new(match self.display.color {
            clap::ColorChoice::Auto => stream != anstream::ColorChoice::Never,
            choice => choice == clap::ColorChoice::Always,
        })
    }

    fn complain(&self, label: &str, style: anstyle::Style, message: impl Display) {
        let mut page = self.page(AutoStream::choice(&io::stderr()));
        page.put(style, label).line(format_args!(": {}", message.to_string().trim_end()));
        // A closed standard error is no reason to stop.
        let _ = io::stderr().write_all(page.into_text().as_bytes());
    }

    fn print(&self, result: Result<Output, Failure>) -> u8 {
        let output = result.unwrap_or_else(|failure| {
            let json = || match &failure {
                Failure::Problem(error) => report::json::error(error),
                other => json!({ "verdict": "error", "reason": other.to_string() }),
            };
            self.output(ERROR, json, |_| self.complain("error", verdict_style("error"), &failure))
        });
        let mut stdout = io::stdout().lock();
        match stdout.write_all(output.text.as_bytes()).and_then(|()| stdout.flush()) {
            // After `| head` the exit code still has to be the verdict.
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                self.complain("error", verdict_style("error"), format_args!("cannot write the report: {error}"));
                ERROR
            }
            _ => output.code,
        }
    }
}
