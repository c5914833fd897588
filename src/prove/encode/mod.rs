//! Sequents as input for provers. Every name is generated, so none can meet a user's.

mod background;
mod lower;
mod smt;
mod tptp;

pub use lower::Lowered;
pub use smt::{countermodel, smt};
pub use tptp::tptp;
