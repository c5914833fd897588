//! Child processes that are capped in memory and never outlive aspeq.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd};
use std::os::unix::process::CommandExt;
use std::process::{ChildStdout, Command, ExitStatus};
use std::sync::{LazyLock, mpsc};
use std::time::Duration;

use super::budget::Budget;

/// Bytes of address space for one child, unless the caller says otherwise.
pub const DEFAULT_MEMORY: u64 = 4 << 30;

/// How often a wait looks at its budget.
const TICK: Duration = Duration::from_millis(2);

/// The most that [`capture`] keeps of a child's output.
const OUTPUT_LIMIT: usize = 16 << 20;

/// The leader of a process group, which is killed as a whole when this is dropped.
#[derive(Debug)]
pub struct Child {
    process: std::process::Child,
    /// Once it is reaped, its number may belong to another process.
    reaped: Option<ExitStatus>,
    /// The kernel kills the group when this closes.
    _lifeline: io::PipeWriter,
}

impl Child {
    /// Starts `command` with at most `memory` bytes. On Linux its group dies with aspeq, however aspeq dies.
    pub fn spawn(mut command: Command, memory: u64) -> io::Result<Self> {
        let parent = std::process::id();
        let (tether, _lifeline) = io::pipe()?;
        command.process_group(0);
        // SAFETY: the closure only makes system calls, which is safe between fork and exec.
        unsafe {
            command.pre_exec(move || {
                lower_limit(libc::RLIMIT_AS as _, memory);
                lower_limit(libc::RLIMIT_CORE as _, 0);
                kill_group_when_closed(tether.as_fd());
                die_with(parent)
            });
        }
        Ok(Self { process: spawn_from_lasting_thread(command)?, reaped: None, _lifeline })
    }

    pub fn id(&self) -> u32 {
        self.process.id()
    }

    pub fn take_stdout(&mut self) -> Option<ChildStdout> {
        self.process.stdout.take()
    }

    /// Kills the group and reaps its leader. A leader that had ended already keeps its own status.
    pub fn kill(&mut self) -> io::Result<ExitStatus> {
        if let Some(status) = self.reaped {
            return Ok(status);
        }
        // SAFETY: the leader is not reaped, so the group is still ours.
        unsafe { libc::killpg(self.id() as libc::pid_t, libc::SIGKILL) };
        // In case the leader has left its group.
        let _ = self.process.kill();
        Ok(*self.reaped.insert(self.process.wait()?))
    }

    /// Whether the leader has ended. It is left unreaped, so that its group can still be killed.
    fn has_ended(&self) -> bool {
        // SAFETY: `siginfo_t` is plain data, which `waitid` leaves zeroed if the child still runs.
        unsafe {
            let mut info: libc::siginfo_t = std::mem::zeroed();
            let flags = libc::WEXITED | libc::WNOHANG | libc::WNOWAIT;
            libc::waitid(libc::P_PID, self.id() as libc::id_t, &mut info, flags) != 0 || info.si_signo != 0
        }
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        let _ = self.kill();
    }
}

/// Lowers a resource limit of this process. A limit that is lower already stays.
fn lower_limit(resource: libc::c_int, value: u64) {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: both calls get a valid pointer.
    unsafe {
        if libc::getrlimit(resource as _, &mut limit) == 0 {
            limit.rlim_cur = limit.rlim_cur.min(value as libc::rlim_t);
            limit.rlim_max = limit.rlim_cur;
            libc::setrlimit(resource as _, &limit);
        }
    }
}

/// The death signal reaches only the leader, not what a wrapper script starts. So this asks for SIGKILL, in place of
/// SIGIO, to go to the whole group when the other end of `pipe` closes.
fn kill_group_when_closed(pipe: BorrowedFd<'_>) {
    const F_SETSIG: libc::c_int = 10;
    if cfg!(target_os = "linux") {
        let fd = pipe.as_raw_fd();
        // SAFETY: each request takes one integer.
        unsafe {
            if libc::fcntl(fd, libc::F_SETOWN, -libc::getpid()) == 0 && libc::fcntl(fd, F_SETSIG, libc::SIGKILL) == 0 {
                libc::fcntl(fd, libc::F_SETFL, libc::O_ASYNC);
                // Keeps it open across exec.
                libc::fcntl(fd, libc::F_SETFD, 0);
            }
        }
    }
}

fn die_with(parent: u32) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    // SAFETY: this request takes one integer.
    if unsafe { libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong) } != 0 {
        return Err(io::Error::last_os_error());
    }
    // The parent may have died before the request was made.
    if std::os::unix::process::parent_id() == parent { Ok(()) } else { Err(io::Error::from_raw_os_error(libc::ESRCH)) }
}

/// Linux sends the death signal when the *thread* that forked ends, so one thread that never ends does all forking.
fn spawn_from_lasting_thread(command: Command) -> io::Result<std::process::Child> {
    type Request = (Command, mpsc::SyncSender<io::Result<std::process::Child>>);
    static SPAWNER: LazyLock<mpsc::Sender<Request>> = LazyLock::new(|| {
        let (sender, requests) = mpsc::channel::<Request>();
        // If the thread cannot start, the channel closes and each request fails.
        let _ = std::thread::Builder::new().name("aspeq-spawner".into()).spawn(move || {
            for (mut command, reply) in requests {
                let child = command.spawn();
                // The command holds the child's ends of its pipes.
                drop(command);
                let _ = reply.send(child);
            }
        });
        sender
    });
    let no_thread = || io::Error::other("cannot start a thread");
    let (reply, child) = mpsc::sync_channel(1);
    SPAWNER.send((command, reply)).map_err(|_| no_thread())?;
    child.recv().map_err(|_| no_thread())?
}

/// Waits until reading `fd` would not block. False if the budget is spent first.
pub fn wait_readable(fd: BorrowedFd<'_>, budget: &Budget) -> bool {
    let mut request = libc::pollfd { fd: fd.as_raw_fd(), events: libc::POLLIN, revents: 0 };
    while !budget.is_spent() {
        // SAFETY: `request` is one valid `pollfd`.
        if unsafe { libc::poll(&mut request, 1, TICK.as_millis() as libc::c_int) } > 0 {
            return true;
        }
    }
    false
}

/// What a child wrote to its standard output and error, and how it ended.
#[derive(Debug)]
pub struct Captured {
    pub output: String,
    /// `None` if the budget was spent first.
    pub status: Option<ExitStatus>,
}

/// Runs `command` on `input` until it ends or the budget is spent.
pub fn capture(mut command: Command, input: &[u8], memory: u64, budget: &Budget) -> io::Result<Captured> {
    // A file, unlike a pipe, cannot block us or raise SIGPIPE when the child does not read it.
    let mut stdin = anonymous_file()?;
    stdin.write_all(input)?;
    stdin.rewind()?;
    let (mut reader, writer) = io::pipe()?;
    command.stdin(stdin).stdout(writer.try_clone()?).stderr(writer);
    let mut child = Child::spawn(command, memory)?;

    let mut output = Vec::new();
    let mut chunk = [0; 1 << 14];
    while wait_readable(reader.as_fd(), budget) {
        match reader.read(&mut chunk) {
            Ok(0) => break,
            Ok(_) if output.len() > OUTPUT_LIMIT => return Err(io::Error::other("it printed without end")),
            Ok(length) => output.extend_from_slice(&chunk[..length]),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    let mut pause = Duration::from_micros(50);
    while !budget.is_spent() && !child.has_ended() {
        std::thread::sleep(pause);
        pause = TICK.min(pause * 2);
    }
    let in_time = !budget.is_spent();
    let status = child.kill()?;
    Ok(Captured { output: String::from_utf8_lossy(&output).into_owned(), status: in_time.then_some(status) })
}

/// A file without a name. On Linux it lives in memory, and needs no writable folder.
pub fn anonymous_file() -> io::Result<File> {
    #[cfg(target_os = "linux")]
    {
        // SAFETY: the name is a C string. The system call is made directly since old C libraries lack its wrapper.
        let fd = unsafe { libc::syscall(libc::SYS_memfd_create, c"aspeq".as_ptr(), libc::MFD_CLOEXEC) };
        if fd >= 0 {
            // SAFETY: the descriptor is new, and nothing else owns it.
            return Ok(unsafe { std::os::fd::FromRawFd::from_raw_fd(fd as libc::c_int) });
        }
    }
    tempfile::tempfile()
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;

    use super::*;

    fn shell(script: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", script]);
        command
    }

    fn patient() -> Budget {
        Budget::new(Duration::from_secs(30))
    }

    /// A pipe reaches its end only when every process that holds it has died.
    fn all_holders_die(mut pipe: ChildStdout) -> bool {
        let budget = patient();
        while wait_readable(pipe.as_fd(), &budget) {
            if pipe.read(&mut [0; 256]).unwrap() == 0 {
                return true;
            }
        }
        false
    }

    fn read_until_ready(pipe: &mut ChildStdout) {
        assert!(BufReader::new(pipe).lines().any(|line| line.unwrap().ends_with("ready")));
    }

    #[test]
    fn captures_both_streams_and_the_status() {
        let input = "x".repeat(1 << 20);
        let ran = capture(shell("cat; echo y >&2; exit 7"), input.as_bytes(), DEFAULT_MEMORY, &patient()).unwrap();
        assert_eq!(ran.output, input + "y\n");
        assert_eq!(ran.status.unwrap().code(), Some(7));
    }

    #[test]
    fn a_spent_budget_ends_the_child() {
        for script in ["sleep 600", "exec >&- 2>&-; sleep 600"] {
            let ran = capture(shell(script), b"", DEFAULT_MEMORY, &Budget::new(Duration::from_millis(50))).unwrap();
            assert_eq!(ran.status, None);
        }
    }

    #[test]
    fn endless_output_is_cut_off() {
        let error = capture(shell("yes"), b"", DEFAULT_MEMORY, &patient()).unwrap_err();
        assert_eq!(error.to_string(), "it printed without end");
    }

    #[test]
    fn dropping_a_child_kills_its_own_children() {
        let mut command = shell("sleep 600 & echo ready; wait");
        command.stdout(Stdio::piped());
        let mut child = Child::spawn(command, DEFAULT_MEMORY).unwrap();
        let mut pipe = child.take_stdout().unwrap();
        read_until_ready(&mut pipe);
        drop(child);
        assert!(all_holders_die(pipe));
    }

    #[test]
    fn a_child_outlives_the_thread_that_started_it() {
        let mut command = shell("read line; echo ready");
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = std::thread::spawn(|| Child::spawn(command, DEFAULT_MEMORY).unwrap()).join().unwrap();
        std::thread::sleep(Duration::from_millis(50));
        child.process.stdin.take().unwrap().write_all(b"go\n").unwrap();
        read_until_ready(&mut child.take_stdout().unwrap());
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn memory_is_capped() {
        let ran = capture(shell("ulimit -Hv"), b"", 64 << 20, &patient()).unwrap();
        assert_eq!(ran.output, "65536\n");
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_group_dies_when_its_parent_is_killed() {
        const ROLE: &str = "ASPEQ_TEST_IS_THE_PARENT";
        if std::env::var_os(ROLE).is_some() {
            let _child = Child::spawn(shell("sleep 60 & echo ready; wait"), DEFAULT_MEMORY).unwrap();
            return std::thread::sleep(Duration::from_secs(60));
        }
        let mut parent = Command::new(std::env::current_exe().unwrap())
            .arg("a_group_dies_when_its_parent_is_killed")
            .env(ROLE, "1")
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut pipe = parent.stdout.take().unwrap();
        read_until_ready(&mut pipe);
        parent.kill().unwrap();
        parent.wait().unwrap();
        assert!(all_holders_die(pipe));
    }
}
