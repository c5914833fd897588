//! Which request gets which answer.

use http_body_util::BodyExt;
use hyper::body::Incoming;
use hyper::header::{ALLOW, CONTENT_TYPE, HeaderValue};
use hyper::{Method, Request, StatusCode};
use serde_json::json;
use tokio::time::timeout;

use super::checks::Checks;
use super::request::CheckRequest;
use super::response::{self, JSON, Refusal, Response};
use super::{CLIENT_PATIENCE, access, assets, examples};

const MOST_REQUEST_BYTES: usize = 1 << 20;

pub async fn respond(request: Request<Incoming>, checks: &Checks) -> Response {
    route(request, checks).await.unwrap_or_else(Response::from)
}

async fn route(request: Request<Incoming>, checks: &Checks) -> Result<Response, Refusal> {
    access::admit(request.headers())?;
    let found = match request.uri().path() {
        "/api/check" if request.method() == Method::POST => {
            let events = checks.start(read(request).await?).await?;
            return Ok(response::streamed("application/x-ndjson", events));
        }
        "/api/check" => return Ok(only("POST")),
        "/api/examples" => response::whole(JSON, json!(examples::ALL).to_string()),
        "/api/limits" => {
            let time_limit = checks.time_limit.as_secs_f64();
            let limits = json!({ "time_limit": time_limit, "checks": checks.most, "bytes": MOST_REQUEST_BYTES });
            response::whole(JSON, limits.to_string())
        }
        path => assets::find(path).ok_or_else(|| Refusal::new(StatusCode::NOT_FOUND, "there is no such page"))?,
    };
    Ok(if matches!(*request.method(), Method::GET | Method::HEAD) { found } else { only("GET, HEAD") })
}

fn only(methods: &'static str) -> Response {
    let refusal = Refusal::new(StatusCode::METHOD_NOT_ALLOWED, format!("this route takes only {methods}"));
    let mut response = Response::from(refusal);
    response.headers_mut().insert(ALLOW, HeaderValue::from_static(methods));
    response
}

async fn read(request: Request<Incoming>) -> Result<CheckRequest, Refusal> {
    // A browser asks before it lets another site send this type, and gets no consent.
    let kind = request.headers().get(CONTENT_TYPE).and_then(|kind| kind.to_str().ok()?.split(';').next());
    let is_json = kind.is_some_and(|kind| kind.trim().eq_ignore_ascii_case(JSON));
    let too_slow = |_| Refusal::new(StatusCode::REQUEST_TIMEOUT, "the request took too long to arrive");
    let body = timeout(CLIENT_PATIENCE, read_body(request.into_body())).await.map_err(too_slow)??;
    if !is_json {
        return Err(Refusal::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, format!("send Content-Type: {JSON}")));
    }
    serde_json::from_slice(&body)
        .map_err(|error| Refusal::new(StatusCode::BAD_REQUEST, format!("bad request: {error}")))
}

/// Reads a body that is too large to its end: a client that is cut off while it sends never sees why.
async fn read_body(mut body: Incoming) -> Result<Vec<u8>, Refusal> {
    let mut kept = Vec::new();
    while let Some(frame) = body.frame().await {
        let frame = frame.map_err(|_| Refusal::new(StatusCode::BAD_REQUEST, "the request broke off"))?;
        if let Some(data) = frame.data_ref().filter(|_| kept.len() <= MOST_REQUEST_BYTES) {
            kept.extend_from_slice(data);
        }
    }
    if kept.len() > MOST_REQUEST_BYTES {
        let most = MOST_REQUEST_BYTES >> 20;
        let reason = format!("the problem is larger than the server's limit of {most} MiB: use the command line");
        return Err(Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, reason));
    }
    Ok(kept)
}
