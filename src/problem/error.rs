//! Why a problem could not be loaded.

use crate::syntax::diagnostic::Diagnostic;

/// A file is unreadable, malformed or at odds with another.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{diagnostic}")]
pub struct LoadError {
    kind: LoadErrorKind,
    diagnostic: Diagnostic,
}

/// The stage at which loading failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LoadErrorKind {
    /// A file is missing, too large, not text, or may not be included.
    Unreadable,
    /// A statement is malformed, or uses a construct that aspeq does not support.
    Syntax,
    /// Each statement can be read, but together they make no problem.
    Invalid,
}

impl LoadError {
    pub(super) fn unreadable(diagnostic: Diagnostic) -> Self {
        Self { kind: LoadErrorKind::Unreadable, diagnostic }
    }

    pub(super) fn syntax(diagnostic: Diagnostic) -> Self {
        Self { kind: LoadErrorKind::Syntax, diagnostic }
    }

    pub(super) fn invalid(diagnostic: Diagnostic) -> Self {
        Self { kind: LoadErrorKind::Invalid, diagnostic }
    }

    /// The stage at which loading failed.
    pub fn kind(&self) -> LoadErrorKind {
        self.kind
    }

    /// The place and the cause.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }
}
