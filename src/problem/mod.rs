//! Two sides and a user guide, validated.

mod model;

pub use model::*;
