//! An equivalence checker for answer set programs.

mod batch;
mod check;
mod cli;
mod engine;
mod explain;
mod falsify;
mod logic;
mod problem;
mod prove;
mod report;
mod syntax;
mod web;
