//! Deciding which dialect a guide, specification or helper file is written in.

use crate::syntax::Dialect;
use crate::syntax::diagnostic::{Diagnostic, quoted};
use crate::syntax::guide::Marks;

/// By the file's own marks, or else by `otherwise`. `None` if nothing decides and the meaning is the same in both.
pub(super) fn decide(
    marks: &Marks,
    flag: Option<Dialect>,
    otherwise: Option<Dialect>,
) -> Result<Option<Dialect>, Diagnostic> {
    let dialect = match (&marks.paper, &marks.anthem2) {
        (Some(_), None) => Some(Dialect::Paper),
        (None, Some(_)) => Some(Dialect::Anthem2),
        (Some(_), Some(_)) => flag,
        (None, None) => flag.or(marks.paper_layout.then_some(Dialect::Paper)).or(otherwise),
    };
    let (None, Some(variable)) = (dialect, &marks.ambiguous) else { return Ok(dialect) };
    let doubt = match (&marks.paper, &marks.anthem2) {
        (Some(paper), Some(anthem2)) => {
            format!("this file mixes the two (lines {} and {})", paper.line(), anthem2.line())
        }
        _ => "nothing shows which this file is in".to_owned(),
    };
    let name = quoted(variable.text());
    let message = format!("{name} is an integer in the paper's dialect and any term in anthem 2's, and {doubt}");
    Err(Diagnostic::new(message).at(variable).help("pass --dialect paper or --dialect anthem2"))
}
