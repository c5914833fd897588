//! Many checks at once, each in a process of its own.

pub mod formats;
mod groups;
mod jobs;
mod runner;
mod table;

pub use groups::group;
pub use jobs::{Job, Shard, cases, submissions};
pub use runner::{Outcome, Row, Runner};
pub use table::write_table;
