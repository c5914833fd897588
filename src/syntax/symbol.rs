//! Precomputed terms, in clingo's order, and predicate symbols.

use std::cmp::Ordering;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::Name;

/// A precomputed term. A ground atom is the function term that is written the same way.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Symbol {
    /// `#inf`, the least term.
    Infimum,
    /// An integer.
    Number(i64),
    /// A string, without its quotes and escapes.
    String(Name),
    /// A constant if it has no arguments, and a tuple if its name is empty.
    Function {
        /// Whether it is written with a leading `-`.
        negated: bool,
        /// The name of the constant or function.
        name: Name,
        /// The arguments, in order.
        arguments: Vec<Symbol>,
    },
    /// `#sup`, the greatest term.
    Supremum,
}

impl Symbol {
    /// The symbolic constant `name`.
    pub fn constant(name: &str) -> Self {
        Self::function(name, Vec::new())
    }

    /// The term or atom `name(arguments)`.
    pub fn function(name: &str, arguments: Vec<Symbol>) -> Self {
        Self::Function { negated: false, name: name.into(), arguments }
    }

    fn rank(&self) -> u8 {
        match self {
            Self::Infimum => 0,
            Self::Number(_) => 1,
            Self::Function { negated, arguments, .. } if arguments.is_empty() => 2 + u8::from(*negated),
            Self::String(_) => 4,
            Self::Function { negated, .. } => 5 + u8::from(*negated),
            Self::Supremum => 7,
        }
    }
}

impl Ord for Symbol {
    fn cmp(&self, other: &Self) -> Ordering {
        self.rank().cmp(&other.rank()).then_with(|| match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.cmp(b),
            (Self::String(a), Self::String(b)) => a.cmp(b),
            (Self::Function { name: a, arguments: xs, .. }, Self::Function { name: b, arguments: ys, .. }) => {
                (xs.len(), a, xs).cmp(&(ys.len(), b, ys))
            }
            _ => Ordering::Equal,
        })
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Infimum => f.write_str("#inf"),
            Self::Supremum => f.write_str("#sup"),
            Self::Number(number) => write!(f, "{number}"),
            Self::String(text) => {
                let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n");
                write!(f, "\"{escaped}\"")
            }
            Self::Function { negated, name, arguments } => {
                f.write_str(if *negated { "-" } else { "" })?;
                write_application(f, name, arguments)
            }
        }
    }
}

/// Writes a constant, a function term or a tuple.
pub fn write_application<T: fmt::Display>(f: &mut fmt::Formatter<'_>, name: &str, arguments: &[T]) -> fmt::Result {
    f.write_str(name)?;
    if arguments.is_empty() && !name.is_empty() {
        return Ok(());
    }
    f.write_str("(")?;
    for (index, argument) in arguments.iter().enumerate() {
        write!(f, "{}{argument}", if index > 0 { "," } else { "" })?;
    }
    f.write_str(if name.is_empty() && arguments.len() == 1 { ",)" } else { ")" })
}

/// A predicate symbol `p/n`, or its classical negation `-p/n`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Predicate {
    pub name: Name,
    pub arity: usize,
    pub negated: bool,
}

impl Predicate {
    /// The predicate of a ground atom.
    pub fn of(atom: &Symbol) -> Option<Self> {
        match atom {
            Symbol::Function { negated, name, arguments } if !name.is_empty() => {
                Some(Self { name: name.clone(), arity: arguments.len(), negated: *negated })
            }
            _ => None,
        }
    }

    pub fn atom(&self, arguments: Vec<Symbol>) -> Symbol {
        Symbol::Function { negated: self.negated, name: self.name.clone(), arguments }
    }
}

impl fmt::Display for Predicate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}/{}", if self.negated { "-" } else { "" }, self.name, self.arity)
    }
}
