//! Evaluating sentences on finitely many atoms, over the infinite universe of terms.
//!
//! An answer is `Some(truth)`, which is exact, or `None`. A quantifier is never cut down to the terms at hand: its
//! variables are bound by atoms, equations or integer bounds, or range over values that stand for all others.

mod bounds;
mod domain;
mod finiteness;
mod query;
mod representatives;
mod search;
mod structure;
#[cfg(test)]
mod tests;
mod valuation;

pub use domain::Domain;
pub use query::Query;
pub use structure::Structure;
