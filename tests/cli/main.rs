//! The `aspeq` executable, as its users call it.

mod batch;
mod class;
mod commands;
#[cfg(target_os = "linux")]
mod faults;
mod manual;
mod saving;
mod support;
