//! `aspeq serve`: one page, and the JSON route that it calls. `docs/web.md` describes both.

mod access;
mod assets;
mod checks;
mod examples;
mod request;
mod response;
mod routes;
mod worker;

use std::convert::Infallible;
use std::io::{self, Write};
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::sync::Arc;
use std::time::Duration;

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};

use crate::engine::budget::Budget;
use checks::Checks;

/// Further connections wait in the system's queue.
const MOST_CONNECTIONS: usize = 256;
/// How long a client may take to send its headers, to send its body, and to read the end of the answer.
const CLIENT_PATIENCE: Duration = Duration::from_secs(10);
/// How often the server looks whether it was interrupted.
const TICK: Duration = Duration::from_millis(100);

pub struct Settings {
    pub host: IpAddr,
    pub port: u16,
    /// The most that one check may take.
    pub time_limit: Duration,
    pub max_checks: usize,
}

/// Serves until `budget` is spent.
pub fn serve(settings: &Settings, budget: &Budget) -> io::Result<()> {
    if worker::is_this_process() {
        return worker::answer(budget);
    }
    let checks = Arc::new(Checks::new(settings, budget)?);
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
        let listener = TcpListener::bind((settings.host, settings.port)).await?;
        announce(listener.local_addr()?);
        let seats = Arc::new(Semaphore::new(MOST_CONNECTIONS + settings.max_checks));
        while !budget.is_spent() {
            let Ok(Ok(seat)) = timeout(TICK, seats.clone().acquire_owned()).await else { continue };
            match timeout(TICK, listener.accept()).await {
                Ok(Ok((stream, _))) => {
                    let checks = checks.clone();
                    tokio::spawn(async move {
                        converse(stream, &checks).await;
                        drop(seat);
                    });
                }
                // Out of descriptors, most likely, until some connection ends.
                Ok(Err(_)) => sleep(TICK).await,
                Err(_) => {}
            }
        }
        Ok(())
    })
}

fn announce(mut address: SocketAddr) {
    // The server is of use even if nobody reads its output.
    if !address.ip().is_loopback() {
        let _ = writeln!(io::stderr(), "warning: anyone who can reach {address} can run checks on this machine");
    }
    if address.ip().is_unspecified() {
        address.set_ip(Ipv4Addr::LOCALHOST.into());
    }
    let _ = writeln!(io::stdout(), "Serving on http://{address}/ (Ctrl-C to stop)");
}

/// Answers one request. Dropping the connection drops the answer's body, which stops its check.
async fn converse(stream: TcpStream, checks: &Checks) {
    let _ = stream.set_nodelay(true);
    let service = service_fn(|request| async { Ok::<_, Infallible>(routes::respond(request, checks).await) });
    let connection = http1::Builder::new()
        .keep_alive(false)
        .timer(TokioTimer::new())
        .header_read_timeout(CLIENT_PATIENCE)
        .serve_connection(TokioIo::new(stream), service);
    // A client that fails or leaves concerns nobody else.
    let _ = timeout(checks.time_limit + 3 * CLIENT_PATIENCE, connection).await;
}
