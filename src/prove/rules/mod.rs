//! The proof rules. Each file opens with its statement, its side conditions and why it is sound.

pub mod consistency;
pub mod costs;
pub mod crossing;
pub mod fixpoint_induction;
pub mod foundedness;
pub mod helpers;
pub mod inclusion;
pub mod integer_induction;
pub mod invariants;
pub mod local_tightness;
pub mod renaming;
pub mod strong;
pub mod witness;
