//! Verdicts as text, as JSON and as saved counterexamples.

mod assertions;
mod counterexample;
mod error;
pub mod json;
mod page;
pub mod save;
pub mod text;

pub use error::Error;
pub use page::Page;

/// `count` and `noun`, in the plural unless there is one.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
