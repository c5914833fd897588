//! clingo, in worker processes.
