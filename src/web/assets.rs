//! The files of the page, which are part of the executable.

use super::response::{self, Response};

macro_rules! files {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("page/", $name)))),*] };
}

const FILES: &[(&str, &str)] = files![
    "index.html",
    "icon.svg",
    "style.css",
    "js/api.js",
    "js/counterexample.js",
    "js/dom.js",
    "js/editor.js",
    "js/graph.js",
    "js/language.js",
    "js/main.js",
    "js/result.js",
    "js/storage.js",
    "vendor/codemirror.js",
    "vendor/LICENSE",
];

pub fn find(path: &str) -> Option<Response> {
    let wanted = if path == "/" { "index.html" } else { path.strip_prefix('/')? };
    let (name, content) = FILES.iter().find(|(name, _)| *name == wanted)?;
    let kind = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/plain; charset=utf-8",
    };
    Some(response::whole(kind, *content))
}
