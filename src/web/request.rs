//! The body of `POST /api/check`.

use serde::{Deserialize, Serialize};

use crate::problem::{Direction, Document, Equivalence, IncludePolicy, LoadError, Problem, Side};
use crate::syntax::Dialect;

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object with the texts `left` and `right`")]
pub struct CheckRequest {
    left: String,
    right: String,
    /// Inferred if blank.
    #[serde(default)]
    guide: String,
    #[serde(default)]
    helper: String,
    /// The side that is a specification rather than a program.
    specification: Option<Side>,
    #[serde(default)]
    pub command: Command,
    #[serde(default, with = "DirectionName")]
    direction: Direction,
    #[serde(default, with = "EquivalenceName")]
    equivalence: Equivalence,
    dialect: Option<DialectName>,
    /// In seconds.
    pub time_limit: Option<f64>,
    #[serde(default)]
    pub seed: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Command {
    #[default]
    Check,
    Falsify,
    Prove,
    Explain,
}

#[derive(Deserialize, Serialize)]
#[serde(remote = "Direction", rename_all = "lowercase")]
enum DirectionName {
    Universal,
    Forward,
    Backward,
}

#[derive(Deserialize, Serialize)]
#[serde(remote = "Equivalence", rename_all = "lowercase")]
enum EquivalenceName {
    External,
    Strong,
}

#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
enum DialectName {
    Paper,
    Anthem2,
}

impl CheckRequest {
    /// Builds the problem from the request's texts alone, and reads no file.
    pub fn problem(&self) -> Result<Problem, LoadError> {
        let subject = |side: Side, text: &str| {
            let extension = if self.specification == Some(side) { "spec" } else { "lp" };
            Document::text(format!("{side}.{extension}"), text)
        };
        let mut builder = Problem::builder(subject(Side::Left, &self.left), subject(Side::Right, &self.right))
            .includes(IncludePolicy::Refuse)
            .direction(self.direction)
            .equivalence(self.equivalence);
        if !self.guide.trim().is_empty() {
            builder = builder.guide(Document::text("guide.ug", &self.guide));
        }
        if !self.helper.trim().is_empty() {
            builder = builder.helper(Document::text("helper", &self.helper));
        }
        if let Some(dialect) = self.dialect {
            builder = builder.dialect(match dialect {
                DialectName::Paper => Dialect::Paper,
                DialectName::Anthem2 => Dialect::Anthem2,
            });
        }
        builder.build()
    }
}
