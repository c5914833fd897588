//! Running each check in a capped process of its own, so that none can exhaust or crash the server.

use std::convert::Infallible;
use std::io::{self, Read, Seek, Write};
use std::os::fd::AsFd;
use std::path::PathBuf;
use std::pin::Pin;
use std::process::Command;
use std::sync::Arc;
use std::task::{Context, Poll};
use std::time::Duration;

use hyper::StatusCode;
use hyper::body::{Body, Bytes, Frame};
use serde_json::{Value, json};
use tokio::sync::{Semaphore, mpsc};
use tokio::time::timeout;

use super::request::CheckRequest;
use super::response::Refusal;
use super::{Settings, worker};
use crate::engine::budget::Budget;
use crate::engine::process::{self, Child};

/// Bytes of address space for a worker.
const WORKER_MEMORY: u64 = 4 << 30;
/// The most that one check may send. The server holds it until the client has read it.
const MOST_ANSWER_BYTES: usize = 16 << 20;
/// A worker that has not ended this long after its time limit is killed.
const OVERTIME: Duration = Duration::from_secs(1);
/// How long a check waits for a place. The one that it replaces may have been stopped a moment ago.
const HANDOVER: Duration = Duration::from_millis(500);

pub struct Checks {
    pub time_limit: Duration,
    pub most: usize,
    slots: Arc<Semaphore>,
    executable: PathBuf,
    budget: Budget,
}

impl Checks {
    pub fn new(settings: &Settings, budget: &Budget) -> io::Result<Self> {
        Ok(Self {
            time_limit: settings.time_limit,
            most: settings.max_checks,
            slots: Arc::new(Semaphore::new(settings.max_checks)),
            executable: std::env::current_exe()?,
            budget: budget.clone(),
        })
    }

    pub async fn start(&self, mut request: CheckRequest) -> Result<Events, Refusal> {
        let most = self.time_limit.as_secs_f64();
        let seconds = *request.time_limit.get_or_insert(most);
        if !(seconds > 0.0 && seconds <= most) {
            let reason = format!("the time limit must be above 0 and at most the server's limit of {most} seconds");
            return Err(Refusal::new(StatusCode::BAD_REQUEST, reason));
        }
        let slot = timeout(HANDOVER, self.slots.clone().acquire_owned()).await.ok().and_then(Result::ok);
        let slot = slot.ok_or_else(|| {
            let reason = format!("the server is busy: try again shortly (it runs at most {} at once)", self.most);
            Refusal::new(StatusCode::TOO_MANY_REQUESTS, reason)
        })?;
        let (sender, lines) = mpsc::unbounded_channel();
        let budget = self.budget.slice(Duration::from_secs_f64(seconds) + OVERTIME);
        let events = Events { lines, budget: budget.clone() };
        let command = worker::command(&self.executable);
        let thread = std::thread::Builder::new().spawn(move || {
            supervise(command, json!(request).to_string().as_bytes(), &budget, &mut |line| {
                drop(sender.send(line.into()))
            });
            // Before the answer ends, so that its reader can start the next check at once.
            drop(slot);
        });
        let no_thread =
            |error| Refusal::new(StatusCode::SERVICE_UNAVAILABLE, format!("the check cannot start: {error}"));
        thread.map(|_| events).map_err(no_thread)
    }
}

/// The lines of a running check. Dropping them stops it.
pub struct Events {
    lines: mpsc::UnboundedReceiver<Bytes>,
    budget: Budget,
}

impl Body for Events {
    type Data = Bytes;
    type Error = Infallible;

    fn poll_frame(mut self: Pin<&mut Self>, task: &mut Context<'_>) -> Poll<Option<Result<Frame<Bytes>, Infallible>>> {
        self.lines.poll_recv(task).map(|line| line.map(|line| Ok(Frame::data(line))))
    }
}

impl Drop for Events {
    fn drop(&mut self) {
        self.budget.cancel();
    }
}

/// Passes on a worker's events. Exactly one of them is a verdict, whatever becomes of the worker.
fn supervise(command: Command, request: &[u8], budget: &Budget, send: &mut dyn FnMut(Vec<u8>)) {
    let mut has_verdict = false;
    let ended = relay(command, request, budget, &mut |line| {
        if let Some(name) = serde_json::from_slice::<Value>(line).ok().as_ref().and_then(|line| line["event"].as_str())
        {
            has_verdict |= name == "verdict";
            send(line.to_vec());
        }
    });
    let (verdict, reason) = match ended {
        _ if has_verdict => return,
        Ok(()) if budget.is_spent() => ("unknown", "out of time".into()),
        Ok(()) => ("error", format!("the check died, perhaps past the server's {} GiB of memory", WORKER_MEMORY >> 30)),
        Err(error) => ("error", format!("the check failed: {error}")),
    };
    send(format!("{}\n", json!({ "event": "verdict", "verdict": verdict, "reason": reason })).into());
}

/// Hands each whole line of the worker's output to `take`, until the worker ends or `budget` is spent.
fn relay(mut command: Command, request: &[u8], budget: &Budget, take: &mut dyn FnMut(&[u8])) -> io::Result<()> {
    let mut stdin = process::anonymous_file()?;
    stdin.write_all(request)?;
    stdin.rewind()?;
    let (mut output, stdout) = io::pipe()?;
    command.stdin(stdin).stdout(stdout);
    let _worker = Child::spawn(command, WORKER_MEMORY)?;

    let (mut line, mut total) = (Vec::new(), 0);
    let mut chunk = [0; 1 << 14];
    while process::wait_readable(output.as_fd(), budget) {
        let length = match output.read(&mut chunk) {
            Ok(0) => break,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            length => length?,
        };
        total += length;
        if total > MOST_ANSWER_BYTES {
            let most = MOST_ANSWER_BYTES >> 20;
            return Err(io::Error::other(format!("its answer is larger than the server's limit of {most} MiB")));
        }
        for piece in chunk[..length].split_inclusive(|&byte| byte == b'\n') {
            line.extend_from_slice(piece);
            if line.ends_with(b"\n") {
                take(&std::mem::take(&mut line));
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The events that a client gets when a shell script stands in for the worker.
    fn events(script: &str, limit: Duration) -> Vec<Value> {
        let mut command = Command::new("sh");
        command.args(["-c", script]);
        let mut events = Vec::new();
        supervise(command, b"", &Budget::new(limit), &mut |line| events.push(serde_json::from_slice(&line).unwrap()));
        events
    }

    #[test]
    fn a_worker_that_misbehaves_still_gives_one_verdict() {
        let patient = Duration::from_secs(60);
        for (script, limit, verdict, reason) in [
            (r#"printf '{"event":"verdict","verdict":"equiv'; kill -9 $$"#, patient, "error", "4 GiB of memory"),
            ("echo rubbish", patient, "error", "died"),
            ("cat /dev/zero", patient, "error", "16 MiB"),
            ("sleep 600", Duration::from_millis(50), "unknown", "out of time"),
        ] {
            let [event] = &events(script, limit)[..] else { panic!("{script}") };
            assert_eq!(event["verdict"], verdict, "{script}");
            assert!(event["reason"].as_str().unwrap().contains(reason), "{event}");
        }
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_worker_is_capped_in_memory() {
        let events = events(r#"echo "{\"event\":\"verdict\",\"kib\":$(ulimit -Hv)}""#, Duration::from_secs(60));
        assert_eq!(events, [json!({ "event": "verdict", "kib": WORKER_MEMORY >> 10 })]);
    }
}
