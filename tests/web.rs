//! `aspeq serve` over HTTP. The page itself is tested in a browser, by `src/web/page/test`.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

struct Server {
    process: Child,
    address: String,
}

impl Server {
    fn start(flags: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_aspeq"));
        let mut process = command.args(["serve", "--port", "0"]).args(flags).stdout(Stdio::piped()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        Self { process, address: line.split('/').nth(2).unwrap().to_owned() }
    }

    /// Sends a request in HTTP/1.0, whose answer comes without chunks. `headers` replace the usual ones.
    fn send(&self, target: &str, headers: &[(&str, &str)], body: &str) -> BufReader<TcpStream> {
        let length = body.len().to_string();
        let usual = [("Host", &*self.address), ("Content-Type", "application/json"), ("Content-Length", &length)];
        let kept = usual.iter().filter(|(name, _)| headers.iter().all(|(given, _)| given != name));
        let head: String = kept.chain(headers).map(|(name, value)| format!("{name}: {value}\r\n")).collect();
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(90))).unwrap();
        stream.write_all(format!("{target} HTTP/1.0\r\n{head}\r\n{body}").as_bytes()).unwrap();
        BufReader::new(stream)
    }

    fn ask(&self, target: &str, headers: &[(&str, &str)], body: &str) -> Answer {
        let mut text = String::new();
        self.send(target, headers, body).read_to_string(&mut text).unwrap();
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        Answer { status: head[9..12].parse().unwrap(), head: head.to_owned(), body: body.to_owned() }
    }

    fn check(&self, request: &Value) -> Answer {
        self.ask("POST /api/check", &[], &request.to_string())
    }

    /// Starts a check that goes on until its connection is dropped.
    fn occupy(&self) -> BufReader<TcpStream> {
        let mut connection = self.send("POST /api/check", &[], &endless().to_string());
        let mut status = String::new();
        connection.read_line(&mut status).unwrap();
        assert!(status.contains("200 OK"), "{status}");
        connection
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

#[derive(Debug)]
struct Answer {
    status: u16,
    head: String,
    body: String,
}

impl Answer {
    fn events(&self, name: &str) -> Vec<Value> {
        assert_eq!(self.status, 200, "{self:?}");
        let events = self.body.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        events.filter(|event| event["event"] == name).collect()
    }

    fn only(&self, name: &str) -> Value {
        let [event] = &self.events(name)[..] else { panic!("{self:?}") };
        event.clone()
    }

    #[track_caller]
    fn assert_refusal(&self, status: u16, cause: &str) {
        let report: Value = serde_json::from_str(&self.body).unwrap();
        assert_eq!((self.status, &report["verdict"]), (status, &json!("error")), "{self:?}");
        assert!(report["reason"].as_str().unwrap().contains(cause), "{self:?}");
    }
}

fn pair(left: &str, right: &str) -> Value {
    json!({ "left": left, "right": right, "guide": "input: p/1. output: q/1." })
}

fn with(mut request: Value, field: &str, value: impl Into<Value>) -> Value {
    request[field] = value.into();
    request
}

fn differing() -> Value {
    pair("q(X) :- p(X).", "q(X) :- p(X), X != 7.")
}

/// The sides agree on infinitely many inputs, so a search never ends.
fn endless() -> Value {
    with(pair("q(X) :- p(X), X > 5.", "q(X) :- p(X), not X <= 5."), "command", "falsify")
}

#[track_caller]
fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(20), "never: {what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}

#[test]
fn serves_the_page_on_loopback_and_no_other_file() {
    let server = Server::start(&[]);
    assert!(server.address.starts_with("127.0.0.1:"));
    let page = server.ask("GET /", &[], "");
    assert!(page.status == 200 && page.body.contains("<title>aspeq</title>"));
    assert!(page.head.contains("content-security-policy: default-src 'none'; script-src 'self';"));
    for path in ["/Cargo.toml", "/js/../index.html", "/package.json"] {
        server.ask(&format!("GET {path}"), &[], "").assert_refusal(404, "no such page");
    }
    server.ask("GET /api/check", &[], "").assert_refusal(405, "POST");
    server.ask("POST /", &[], "").assert_refusal(405, "GET");
}

#[test]
fn a_port_that_is_taken_is_an_error() {
    let server = Server::start(&[]);
    let port = server.address.rsplit(':').next().unwrap();
    let second = Command::new(env!("CARGO_BIN_EXE_aspeq")).args(["serve", "--port", port]).output().unwrap();
    assert_eq!(second.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&second.stderr).contains(&format!("port {port}")));
}

#[test]
fn answers_with_the_report_of_the_command_line() {
    let server = Server::start(&[]);
    let report = server.check(&differing()).only("verdict");
    assert_eq!(report["counterexample"]["facts"], json!(["p(7)"]));
    assert_eq!(report["counterexample"]["only_in"], "left");

    let strong = json!({ "left": "a :- not b. b :- not a.", "right": "a; b.", "equivalence": "strong" });
    assert_eq!(server.check(&strong).only("verdict")["verdict"], "different");

    let specified = with(pair("spec: forall X (q(X) <-> p(X)).", "q(X) :- p(X)."), "specification", "left");
    assert_eq!(server.check(&specified).only("verdict")["verdict"], "equivalent");
}

#[test]
fn errors_and_warnings_have_their_place() {
    let server = Server::start(&[]);
    let report = server.check(&pair("q(X) :- p(X).", "q(1).\nq(X) :- p(X)) .")).only("verdict");
    let place = &report["diagnostic"];
    assert_eq!((&place["file"], &place["line"], &place["column"]), (&json!("right.lp"), &json!(2), &json!(13)));

    let misspelt = with(differing(), "guide", "input: p/1. output: q/1.\noutput: qq/1.");
    assert_eq!(server.check(&misspelt).only("warning")["diagnostic"]["line"], 2);
}

#[test]
fn checks_host_origin_and_content_type() {
    let server = Server::start(&[]);
    let body = differing().to_string();
    server.ask("GET /", &[("Host", "site.test")], "").assert_refusal(403, "localhost");
    server.ask("POST /api/check", &[("Origin", "http://site.test")], "").assert_refusal(403, "other origins");
    server.ask("POST /api/check", &[("Content-Type", "text/plain")], &body).assert_refusal(415, "application/json");
    let own = format!("http://{}", server.address);
    assert_eq!(server.ask("POST /api/check", &[("Origin", &own)], &body).only("verdict")["verdict"], "different");
}

#[test]
fn a_bad_request_is_told_why() {
    let server = Server::start(&[]);
    server.ask("POST /api/check", &[], "{").assert_refusal(400, "EOF");
    server.check(&json!({ "left": "a." })).assert_refusal(400, "missing field `right`");
    server.check(&with(differing(), "save", "out")).assert_refusal(400, "unknown field `save`");
    server.check(&with(differing(), "direction", "up")).assert_refusal(400, "`forward`");
}

#[test]
fn reads_no_file_for_a_request() {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    writeln!(file, "q(from_the_file).").unwrap();
    let answer = Server::start(&[]).check(&pair(&format!("#include \"{}\".", file.path().display()), ""));
    let report = answer.only("verdict");
    assert_eq!(report["verdict"], "error");
    assert!(report["reason"].as_str().unwrap().contains("#include"), "{report}");
    assert!(!answer.body.contains("from_the_file"));
}

#[test]
fn size_is_capped() {
    let server = Server::start(&[]);
    let padded = |bytes| with(differing(), "left", format!("q(1). %{}", "x".repeat(bytes)));
    assert_eq!(server.check(&padded(1_000_000)).only("verdict")["verdict"], "different");
    server.check(&padded(8 << 20)).assert_refusal(413, "1 MiB");
}

#[test]
fn time_is_capped() {
    let server = Server::start(&["--time-limit", "1"]);
    for seconds in [1.5, 0.0, -1.0, 1e300] {
        server.check(&with(endless(), "time_limit", seconds)).assert_refusal(400, "limit of 1 seconds");
    }
    assert_eq!(server.check(&endless()).only("verdict")["verdict"], "unknown");
}

#[test]
fn concurrent_checks_are_capped_and_a_closed_connection_frees_its_place() {
    let server = Server::start(&["--max-checks", "1", "--time-limit", "600"]);
    let connection = server.occupy();
    server.check(&differing()).assert_refusal(429, "busy");
    assert_eq!(server.ask("GET /", &[], "").status, 200);
    drop(connection);
    eventually("the place is free", || server.check(&differing()).status == 200);
}

#[cfg(target_os = "linux")]
mod processes {
    use super::*;

    /// The parent of a process that is still running.
    fn parent(id: u32) -> Option<u32> {
        let stat = std::fs::read_to_string(format!("/proc/{id}/stat")).ok()?;
        let mut fields = stat.rsplit_once(") ")?.1.split(' ');
        fields.next().filter(|&state| state != "Z").and_then(|_| fields.next()?.parse().ok())
    }

    fn descendants(ancestor: u32) -> Vec<u32> {
        let all =
            std::fs::read_dir("/proc").unwrap().filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok());
        all.filter(|&id| parent(id) == Some(ancestor)).flat_map(|id| [vec![id], descendants(id)].concat()).collect()
    }

    fn engines_end_after(end: impl FnOnce(&mut Server, &mut Option<BufReader<TcpStream>>)) {
        let mut server = Server::start(&["--time-limit", "600"]);
        let mut connection = Some(server.occupy());
        let mut running = Vec::new();
        eventually("a worker and an engine run", || {
            running = descendants(server.process.id());
            running.len() >= 2
        });
        end(&mut server, &mut connection);
        eventually("they have ended", || running.iter().all(|&id| parent(id).is_none()));
    }

    #[test]
    fn a_closed_connection_stops_the_engines() {
        engines_end_after(|_, connection| *connection = None);
    }

    #[test]
    fn a_killed_server_leaves_no_engine() {
        engines_end_after(|server, _| server.process.kill().unwrap());
    }
}
