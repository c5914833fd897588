//! The inside of a worker process.
//!
//! A worker is the current executable, started again. A constructor takes it over before `main`, so the library
//! works in any binary that links it, such as another crate's tests.

use std::ffi::{c_char, c_int};
use std::fs::File;
use std::io::{BufReader, Write};
use std::os::fd::FromRawFd;

use super::protocol::{Question, Request};
use super::{Failure, answers, difference};

/// Holds the id of the parent, so that no other process mistakes itself for a worker.
pub const ROLE: &str = "ASPEQ_CLINGO_WORKER_OF";

/// What a worker writes first.
pub const GREETING: &[u8] = b"aspeq clingo worker\n";

type Constructor = unsafe extern "C" fn(c_int, *const *const c_char, *const *const c_char);

#[used]
#[unsafe(link_section = ".init_array")]
pub static ENTRY: Constructor = take_over;

unsafe extern "C" {
    /// The linker's mark for the end of the executable's constructors.
    static __init_array_end: [Constructor; 0];
}

unsafe extern "C" fn take_over(count: c_int, words: *const *const c_char, environment: *const *const c_char) {
    if std::env::var(ROLE).ok().and_then(|id| id.parse().ok()) != Some(std::os::unix::process::parent_id()) {
        return;
    }
    // SAFETY: clingo's own constructors may come after this one, which never returns; they are called as the C
    // library would call them. The parent made descriptors 0 and 1 its pipes, and nothing else uses them.
    unsafe {
        let replies = File::from_raw_fd(libc::dup(1));
        libc::dup2(2, 1);
        let mut next = std::hint::black_box(&raw const ENTRY).add(1);
        while next < (&raw const __init_array_end).cast() {
            (next.read_volatile())(count, words, environment);
            next = next.add(1);
        }
        serve(File::from_raw_fd(0), replies);
        libc::_exit(0);
    }
}

fn serve(requests: File, mut replies: File) {
    let mut requests = BufReader::new(requests);
    let mut reply = GREETING.to_vec();
    while replies.write_all(&reply).is_ok() {
        reply = match bincode::deserialize_from(&mut requests) {
            Ok(Request::Compare(question)) => answer(&question, difference::compare),
            Ok(Request::Admit(question)) => answer(&question, answers::admit),
            Ok(Request::Enumerate(question)) => answer(&question, answers::enumerate),
            Ok(Request::Approach(question)) => answer(&question, answers::approach),
            Ok(Request::Core(question)) => answer(&question, answers::core),
            Ok(Request::Possible(question)) => answer(&question, answers::possible),
            Err(_) => return,
        };
    }
}

/// The encoded answer, after its length.
fn answer<Q: Question>(question: &Q, solve: fn(&Q) -> Result<Q::Answer, Failure>) -> Vec<u8> {
    let body = bincode::serialize(&solve(question)).unwrap_or_default();
    [&(body.len() as u64).to_le_bytes(), &body[..]].concat()
}
