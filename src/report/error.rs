//! The one error type that covers loading and checking.

use crate::check::CheckError;
use crate::problem::LoadError;

/// A problem could not be loaded, or could not be checked.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file is unreadable, malformed or at odds with another.
    #[error(transparent)]
    Load(#[from] LoadError),
    /// The check gave no report.
    #[error(transparent)]
    Check(#[from] CheckError),
}
