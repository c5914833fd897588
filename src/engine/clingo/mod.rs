//! clingo, in worker processes.
//!
//! Grounding cannot be interrupted, never frees a symbol and sometimes crashes, so it never runs in this process.

mod answers;
mod control;
mod difference;
mod ground;
mod guesses;
mod protocol;
mod solver;
mod tester;
#[cfg(test)]
mod tests;
mod worker;

use std::io::{self, Read};
use std::os::fd::{AsFd, AsRawFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

pub use protocol::{Admission, Admit, Approach, Atoms, Compare, Comparison, Core, Enumerate, Possible, Question};

use super::budget::Budget;
use super::process::{Child, DEFAULT_MEMORY, wait_readable};

/// A worker is replaced after this much work, which gives back the symbols it has collected.
const WORKING_LIFE: Duration = Duration::from_secs(3);

/// How many workers may wait for a question.
const IDLE_LIMIT: usize = 16;

static IDLE: Mutex<Vec<Worker>> = Mutex::new(Vec::new());

/// The version of the clingo that is linked in.
pub fn version() -> String {
    let (major, minor, revision) = ::clingo::version();
    format!("{major}.{minor}.{revision}")
}

/// Why a question has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, serde::Serialize, serde::Deserialize)]
pub enum Failure {
    #[error("clingo cannot be started: {0}")]
    Start(String),
    /// Holds clingo's messages about the program.
    #[error("{0}")]
    Rejected(String),
    #[error("the ground program is too large")]
    TooLarge,
    #[error("clingo ran out of time")]
    OutOfTime,
    #[error("clingo failed: {0}")]
    Died(String),
}

/// Puts questions to workers, which are shared by all threads and kept between questions.
#[derive(Clone, Copy, Debug)]
pub struct Clingo {
    /// Bytes of address space for one worker.
    pub memory: u64,
}

impl Default for Clingo {
    fn default() -> Self {
        Self { memory: DEFAULT_MEMORY }
    }
}

impl Clingo {
    /// The worker is killed if the budget is spent first.
    pub fn ask<Q: Question>(self, question: Q, budget: &Budget) -> Result<Q::Answer, Failure> {
        if budget.is_spent() {
            return Err(Failure::OutOfTime);
        }
        let idle = || IDLE.lock().unwrap_or_else(PoisonError::into_inner);
        let waiting = {
            let mut idle = idle();
            idle.iter().rposition(|worker| worker.memory == self.memory).map(|at| idle.remove(at))
        };
        let mut worker = waiting.map_or_else(|| Worker::start(self.memory, budget), Ok)?;
        let started = Instant::now();
        let answer: Result<Q::Answer, Failure> = worker.exchange(&question.into(), budget)?;
        worker.worked += started.elapsed();
        if worker.worked < WORKING_LIFE && !matches!(answer, Err(Failure::TooLarge | Failure::Died(_))) {
            let mut idle = idle();
            if idle.len() == IDLE_LIMIT {
                idle.remove(0);
            }
            idle.push(worker);
        }
        answer
    }
}

struct Worker {
    child: Child,
    channel: UnixStream,
    memory: u64,
    worked: Duration,
}

impl Worker {
    fn start(memory: u64, budget: &Budget) -> Result<Self, Failure> {
        // Keeps the linker from dropping the constructor.
        std::hint::black_box(&worker::ENTRY);
        let spawn = || {
            let (channel, theirs) = UnixStream::pair()?;
            channel.set_write_timeout(Some(Duration::from_millis(10)))?;
            let mut command = Command::new(executable()?);
            command.arg0("aspeq-clingo").env(worker::ROLE, std::process::id().to_string());
            // clingo allocates and frees many small blocks for each question.
            command.env(
                "GLIBC_TUNABLES",
                "glibc.malloc.tcache_count=2000:glibc.malloc.mxfast=0:glibc.malloc.top_pad=1048576",
            );
            command.stdin(OwnedFd::from(theirs.try_clone()?)).stdout(OwnedFd::from(theirs)).stderr(Stdio::null());
            io::Result::Ok(Self { child: Child::spawn(command, memory)?, channel, memory, worked: Duration::ZERO })
        };
        let mut worker = spawn().map_err(|error| Failure::Start(error.to_string()))?;
        match worker.receive(worker::GREETING.len(), budget) {
            Ok(greeting) if greeting == worker::GREETING => Ok(worker),
            Ok(_) => Err(Failure::Start("the executable did not become a worker".into())),
            Err(Failure::Died(cause)) => Err(Failure::Start(format!("{cause}; is the memory limit too low?"))),
            Err(failure) => Err(failure),
        }
    }

    fn exchange<A: serde::de::DeserializeOwned>(
        &mut self,
        request: &protocol::Request,
        budget: &Budget,
    ) -> Result<A, Failure> {
        let garbled = |error: bincode::Error| Failure::Died(error.to_string());
        self.send(&bincode::serialize(request).map_err(garbled)?, budget)?;
        let length: usize = bincode::deserialize(&self.receive(size_of::<u64>(), budget)?).map_err(garbled)?;
        bincode::deserialize(&self.receive(length, budget)?).map_err(garbled)
    }

    fn send(&mut self, mut bytes: &[u8], budget: &Budget) -> Result<(), Failure> {
        while !bytes.is_empty() {
            // SAFETY: the buffer is passed with its length. The flag keeps a dead worker from raising SIGPIPE here.
            let sent =
                unsafe { libc::send(self.channel.as_raw_fd(), bytes.as_ptr().cast(), bytes.len(), libc::MSG_NOSIGNAL) };
            match usize::try_from(sent).map_err(|_| io::Error::last_os_error().kind()) {
                Ok(sent) => bytes = &bytes[sent..],
                Err(_) if budget.is_spent() => return Err(Failure::OutOfTime),
                Err(io::ErrorKind::Interrupted | io::ErrorKind::WouldBlock) => {}
                Err(_) => return Err(self.death()),
            }
        }
        Ok(())
    }

    fn receive(&mut self, length: usize, budget: &Budget) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        while bytes.len() < length {
            if !wait_readable(self.channel.as_fd(), budget) {
                return Err(Failure::OutOfTime);
            }
            let filled = bytes.len();
            bytes.resize(length.min(filled + (1 << 16)), 0);
            match self.channel.read(&mut bytes[filled..]) {
                Ok(read) if read > 0 => bytes.truncate(filled + read),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => bytes.truncate(filled),
                _ => return Err(self.death()),
            }
        }
        Ok(bytes)
    }

    fn death(&mut self) -> Failure {
        let ending = self.child.kill().map_or_else(|error| error.to_string(), |status| status.to_string());
        Failure::Died(format!("its process ended with {ending}"))
    }
}

/// The running executable, even if its file has been replaced since.
fn executable() -> io::Result<PathBuf> {
    let own = Path::new("/proc/self/exe");
    if own.exists() { Ok(own.into()) } else { std::env::current_exe() }
}
