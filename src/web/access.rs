//! Keeping other sites' pages from using the server through a visitor's browser.

use std::net::IpAddr;

use hyper::header::{HOST, ORIGIN};
use hyper::http::uri::Authority;
use hyper::{HeaderMap, StatusCode};

use super::response::Refusal;

pub fn admit(headers: &HeaderMap) -> Result<(), Refusal> {
    let mut hosts = headers.get_all(HOST).iter();
    let host = hosts.next().filter(|_| hosts.next().is_none()).and_then(|host| host.to_str().ok());
    let Some(host) = host.filter(|host| is_beyond_dns(host)) else {
        return Err(Refusal::new(StatusCode::FORBIDDEN, "address this server as localhost or by its IP address"));
    };
    let own = format!("http://{host}");
    if headers.get_all(ORIGIN).iter().any(|origin| !origin.as_bytes().eq_ignore_ascii_case(own.as_bytes())) {
        return Err(Refusal::new(StatusCode::FORBIDDEN, "pages of other origins may not call this server"));
    }
    Ok(())
}

/// Whoever owns any other name can point it here. The port is free, so that a tunnel may change it.
fn is_beyond_dns(host: &str) -> bool {
    host.parse::<Authority>().is_ok_and(|authority| {
        let name = authority.host();
        let is_address = name.trim_start_matches('[').trim_end_matches(']').parse::<IpAddr>().is_ok();
        !host.contains('@') && (is_address || name.eq_ignore_ascii_case("localhost"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn admits(hosts: &[&str], origin: Option<&str>) -> bool {
        let hosts = hosts.iter().map(|host| (HOST, host.parse().unwrap()));
        admit(&hosts.chain(origin.map(|origin| (ORIGIN, origin.parse().unwrap()))).collect()).is_ok()
    }

    #[test]
    fn the_host_is_localhost_or_an_address() {
        for host in ["localhost", "LOCALHOST:80", "127.0.0.1:8377", "[::1]:8377"] {
            assert!(admits(&[host], None), "{host}");
        }
        for host in ["", "site.test", "localhost.site.test:8377", "127.0.0.1.site.test", "site.test@localhost"] {
            assert!(!admits(&[host], None), "{host}");
        }
        assert!(!admits(&[], None));
        assert!(!admits(&["localhost", "site.test"], None));
    }

    #[test]
    fn the_origin_is_the_host() {
        assert!(admits(&["localhost:8377"], Some("http://localhost:8377")));
        for origin in ["null", "http://localhost:8378", "http://localhost", "http://site.test:8377"] {
            assert!(!admits(&["localhost:8377"], Some(origin)), "{origin}");
        }
    }
}
