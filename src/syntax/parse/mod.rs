//! The parsers. A scanner cuts a file into statements, and a pest grammar reads each on its own, which keeps time
//! and memory linear in the size of the file.

mod complaint;
mod formula;
mod guide;
mod piece;
mod program;
mod rule;
mod scan;
mod term;

pub use guide::parse_guide;
pub use program::parse_program;

type Result<T> = std::result::Result<T, super::diagnostic::Diagnostic>;
