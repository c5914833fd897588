//! Child processes that are capped in memory and never outlive aspeq.
