//! Printers. What they write is read back as the same tree.

mod formula;
mod program;

use std::fmt::{self, Display, Formatter};

/// Items with a separator between them.
struct Joined<'a, T>(&'a [T], &'a str);

impl<T: Display> Display for Joined<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(items, separator) = self;
        for (index, item) in items.iter().enumerate() {
            write!(f, "{}{item}", if index > 0 { separator } else { "" })?;
        }
        Ok(())
    }
}

/// An operand, in parentheses if the flag is set.
struct Operand<T>(T, bool);

impl<T: Display> Display for Operand<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.1 { write!(f, "({})", self.0) } else { self.0.fmt(f) }
    }
}
