//! How much aspeq reads. `docs/limits.md` states the same figures.

/// The bytes of one file, and of one program with all that it includes.
pub const FILE_SIZE: usize = 16 << 20;
/// The statements of one file, and of one program with all that it includes.
pub const STATEMENTS: usize = 1_000_000;
/// The bytes of one statement, without its comments.
pub const STATEMENT_SIZE: usize = 1 << 20;
/// Brackets that are open at once.
pub const BRACKETS: usize = 100;
/// The depth of a term or formula, where each operator of a chain is one level.
pub const DEPTH: usize = 1000;
/// Files that are being included at once.
pub const INCLUDE_DEPTH: usize = 100;
/// The values of an interval with fixed bounds in a program.
pub const INTERVAL_WIDTH: i128 = 100_000_000;
/// The terms that replacing constants, or expanding an instance's intervals and pools, may make.
pub const EXPANSION: usize = 4_000_000;
/// The arguments of a predicate named as `p/n`.
pub const ARITY: usize = 1000;
