//! The race between the falsifier and the prover, and its verdict.
