//! Reading a file from a git repository.

use std::io::{self, Read, Seek, Write};
use std::os::fd::AsFd;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use super::budget::Budget;
use super::process::{Child, DEFAULT_MEMORY, anonymous_file, wait_readable};

const PATIENCE: Duration = Duration::from_secs(20);

/// More than the line with an object's hash, type and size takes.
const HEADER_ROOM: u64 = 256;

pub enum Object {
    File(Vec<u8>),
    /// A folder or a commit.
    Other,
    Missing,
    TooLarge,
}

/// Looks up `name`, such as `HEAD:./a.lp`, in the repository around `folder`.
pub fn object(folder: &Path, name: &str, limit: u64) -> io::Result<Object> {
    if name.contains(['\n', '\r', '\0']) {
        return Ok(Object::Missing);
    }
    // On standard input, the name cannot be taken for an option.
    let mut request = anonymous_file()?;
    writeln!(request, "{name}")?;
    request.rewind()?;
    let mut complaints = anonymous_file()?;
    let mut command = Command::new("git");
    command.arg("-C").arg(folder).args(["cat-file", "--batch", "--follow-symlinks"]);
    command.stdin(request).stdout(Stdio::piped()).stderr(complaints.try_clone()?);
    let mut child = Child::spawn(command, DEFAULT_MEMORY)
        .map_err(|error| io::Error::new(error.kind(), format!("git cannot be started: {error}")))?;

    let reply = read_reply(&mut child, limit.saturating_add(HEADER_ROOM))?;
    let Some(end) = reply.iter().position(|&byte| byte == b'\n') else {
        let mut text = String::new();
        complaints.rewind()?;
        complaints.read_to_string(&mut text)?;
        let line = text.lines().next().unwrap_or("git gave no answer");
        return Err(io::Error::other(line.trim_start_matches("fatal: ")));
    };
    let header = String::from_utf8_lossy(&reply[..end]);
    let [_, kind, size] = header.split(' ').collect::<Vec<_>>()[..] else { return Ok(Object::Missing) };
    match size.parse::<usize>() {
        Err(_) => Ok(Object::Missing),
        Ok(_) if kind != "blob" => Ok(Object::Other),
        Ok(size) if size as u64 > limit => Ok(Object::TooLarge),
        Ok(size) => match reply[end + 1..].get(..size) {
            Some(content) => Ok(Object::File(content.to_vec())),
            None => Err(io::Error::other("git stopped in the middle of the file")),
        },
    }
}

fn read_reply(child: &mut Child, most: u64) -> io::Result<Vec<u8>> {
    let mut pipe = child.take_stdout().ok_or(io::ErrorKind::BrokenPipe)?;
    let budget = Budget::new(PATIENCE);
    let (mut reply, mut chunk) = (Vec::new(), [0; 1 << 14]);
    while (reply.len() as u64) < most {
        if !wait_readable(pipe.as_fd(), &budget) {
            return Err(io::Error::other("git did not answer in time"));
        }
        match pipe.read(&mut chunk) {
            Ok(0) => break,
            Ok(length) => reply.extend_from_slice(&chunk[..length]),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(reply)
}
