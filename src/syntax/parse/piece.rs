//! The text of one statement, and what the two grammars share in reading it.

use std::ops::Range;
use std::sync::Arc;

use pest::RuleType;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::{Pair, Pairs};

use super::Result;
use super::complaint::unexpected;
use super::scan::Language;
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::limits;
use crate::syntax::program::Relation;
use crate::syntax::source::{Source, Span};
use crate::syntax::symbol::{Predicate, Symbol};

/// The rules of a pest grammar for one statement.
pub trait Grammar: RuleType {
    const LANGUAGE: Language;

    fn statement(code: &str) -> std::result::Result<Pairs<'_, Self>, Box<pest::error::Error<Self>>>;

    /// The token, if the rule is there only for error messages.
    fn punctuation(self) -> Option<&'static str>;

    /// What a user would call the rule, if it is worth asking for.
    fn wording(self) -> Option<&'static str>;
}

/// The children of a pair, without punctuation. The grammar fixes which there are.
pub struct Parts<'a, R: RuleType>(std::iter::Peekable<Pairs<'a, R>>);

impl<'a, R: Grammar> Parts<'a, R> {
    pub fn of(pair: Pair<'a, R>) -> Self {
        Self(pair.into_inner().peekable())
    }

    pub fn required(&mut self) -> Pair<'a, R> {
        self.next().expect("the grammar requires this part")
    }

    pub fn optional(&mut self, rule: R) -> Option<Pair<'a, R>> {
        while self.0.next_if(|pair| pair.as_rule().punctuation().is_some()).is_some() {}
        self.0.next_if(|pair| pair.as_rule() == rule)
    }
}

impl<'a, R: Grammar> Iterator for Parts<'a, R> {
    type Item = Pair<'a, R>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.find(|pair| pair.as_rule().punctuation().is_none())
    }
}

pub struct Piece {
    pub source: Arc<Source>,
    pub start: usize,
    /// The source from `start` on, with a space for each byte of a comment or line end.
    pub code: String,
}

impl Piece {
    pub fn parse<R: Grammar>(&self) -> Result<Pair<'_, R>> {
        let error = match R::statement(&self.code) {
            Ok(mut pairs) => return Ok(pairs.next().expect("a statement has a kind")),
            Err(error) => error,
        };
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        match &error.variant {
            ErrorVariant::ParsingError { positives, .. } => Err(unexpected(self, at, positives)),
            ErrorVariant::CustomError { .. } => Err(Diagnostic::new("this is nested too deeply").at(&self.whole())),
        }
    }

    pub fn whole(&self) -> Span {
        self.range(0..self.code.len())
    }

    pub fn range(&self, range: Range<usize>) -> Span {
        self.source.span(self.start + range.start..self.start + range.end)
    }

    pub fn span<R: RuleType>(&self, pair: &Pair<'_, R>) -> Span {
        let start = pair.as_span().start();
        self.range(start..start + pair.as_str().trim_end().len())
    }

    pub fn error<R: RuleType>(&self, pair: &Pair<'_, R>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message).at(&self.span(pair))
    }

    /// A bound on the depth of what stands below `pair`, which itself stands at `depth`.
    pub fn deeper<R: RuleType>(&self, pair: &Pair<'_, R>, depth: usize, levels: usize) -> Result<usize> {
        if depth + levels > limits::DEPTH {
            return Err(self.error(pair, format!("this chains or nests more than {} operators", limits::DEPTH)));
        }
        Ok(depth + levels)
    }

    pub fn number<R: RuleType>(&self, pair: &Pair<'_, R>) -> Result<i64> {
        let text = pair.as_str();
        let (digits, radix) = match text.as_bytes() {
            [b'0', b'x', ..] => (&text[2..], 16),
            [b'0', b'o', ..] => (&text[2..], 8),
            [b'0', b'b', ..] => (&text[2..], 2),
            [b'0', _, ..] => return Err(self.error(pair, "a number cannot start with 0")),
            _ => (text, 10),
        };
        i64::from_str_radix(digits, radix).map_err(|_| self.error(pair, "this number does not fit in 64 bits"))
    }

    /// Reads `p/2` or `-p/2`.
    pub fn signature<R: Grammar>(&self, pair: Pair<'_, R>) -> Result<Predicate> {
        let negated = pair.as_str().starts_with('-');
        let mut parts = Parts::of(pair);
        if negated {
            parts.required();
        }
        let (name, count) = (parts.required().as_str().into(), parts.required());
        let arity = usize::try_from(self.number(&count)?).ok().filter(|&arity| arity <= limits::ARITY);
        let too_many = || self.error(&count, format!("a predicate can have at most {} arguments", limits::ARITY));
        Ok(Predicate { name, arity: arity.ok_or_else(too_many)?, negated })
    }
}

pub fn relation(text: &str) -> Relation {
    match text {
        "=" | "==" => Relation::Equal,
        "<" => Relation::Less,
        "<=" => Relation::LessEqual,
        ">" => Relation::Greater,
        ">=" => Relation::GreaterEqual,
        _ => Relation::NotEqual,
    }
}

pub fn extreme(text: &str) -> Symbol {
    if text.starts_with("#inf") { Symbol::Infimum } else { Symbol::Supremum }
}

/// The content of a string whose escapes the scanner has checked.
pub fn unquote(text: &str) -> String {
    let mut characters = text[1..text.len() - 1].chars();
    let mut content = String::new();
    while let Some(character) = characters.next() {
        content.extend(match character {
            '\\' => characters.next().map(|escaped| if escaped == 'n' { '\n' } else { escaped }),
            _ => Some(character),
        });
    }
    content
}
