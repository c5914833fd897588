//! Cutting a file into statements: comments, strings, stray characters and the limit on brackets.

use std::sync::Arc;

use super::Result;
use super::complaint::{stray_character, unknown_directive};
use super::piece::Piece;
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::limits;
use crate::syntax::source::Source;

pub const DIRECTIVES: &[&str] = &[
    "#const",
    "#show",
    "#include",
    "#count",
    "#sum",
    "#min",
    "#max",
    "#minimize",
    "#maximize",
    "#minimise",
    "#maximise",
    "#true",
    "#false",
    "#inf",
    "#infimum",
    "#sup",
    "#supremum",
    "#external",
    "#defined",
    "#edge",
    "#heuristic",
    "#project",
    "#program",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Program,
    Guide,
}

pub struct Scanner<'a> {
    source: &'a Arc<Source>,
    language: Language,
    at: usize,
    /// Whether a line that starts with `#` was skipped as a comment.
    pub saw_hash_comment: bool,
}

impl<'a> Scanner<'a> {
    /// Refuses a file of too many statements before time and memory are spent on parsing them.
    pub fn new(source: &'a Arc<Source>, language: Language) -> Result<Self> {
        let start = || Self { source, language, at: 0, saw_hash_comment: false };
        if source.text.len() > limits::STATEMENTS {
            let mut ahead = start();
            if let Some(excess) = std::iter::from_fn(|| ahead.statement().ok()?).nth(limits::STATEMENTS) {
                let message = format!("this file has more than the limit of {} statements", limits::STATEMENTS);
                return Err(Diagnostic::new(message).at(&excess.whole()));
            }
        }
        Ok(start())
    }

    /// The text up to the next full stop, with any `[...]` after it.
    pub fn statement(&mut self) -> Result<Option<Piece>> {
        self.skip_blanks()?;
        let start = self.at;
        let mut code = String::new();
        let (mut size, mut open, mut bars) = (0, 0_usize, 0_usize);
        let (mut stopped, mut after_operand) = (false, false);
        while !self.rest().is_empty() {
            let token = self.token()?;
            match token {
                "(" | "{" | "[" => open += 1,
                ")" | "}" | "]" => open = open.saturating_sub(1),
                // A bar after an operand closes an absolute value, or parts a disjunction.
                "|" if after_operand => bars = bars.saturating_sub(1),
                "|" => (bars, after_operand) = (bars + 1, false),
                _ => {}
            }
            if token != "|" {
                let ends_operand = token.ends_with(|c| is_letter(c) || c == ')' || c == '"');
                after_operand = ends_operand && token != "not";
            }
            code.extend(std::iter::repeat_n(' ', self.at - start - code.len()));
            code.push_str(token);
            size += token.len();
            if open + bars > limits::BRACKETS {
                return Err(self.error(1, format!("more than {} brackets are open here", limits::BRACKETS)));
            }
            if size > limits::STATEMENT_SIZE {
                let message =
                    format!("this statement is longer than the limit of {} MiB", limits::STATEMENT_SIZE >> 20);
                return Err(Diagnostic::new(message).at(&self.source.span(start..self.at)));
            }
            self.at += token.len();
            self.skip_blanks()?;
            match token {
                "." if !stopped && self.language == Language::Program && self.rest().starts_with('[') => stopped = true,
                "." => break,
                "]" if stopped => break,
                _ => {}
            }
        }
        Ok((!code.is_empty()).then(|| Piece { source: self.source.clone(), start, code }))
    }

    fn rest(&self) -> &'a str {
        &self.source.text[self.at..]
    }

    fn error(&self, length: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message).at(&self.source.span(self.at..self.at + length))
    }

    fn token(&self) -> Result<&'a str> {
        let rest = self.rest();
        let length = match rest.as_bytes() {
            [b'"', ..] => self.string_length()?,
            [b'.', b'.', ..] => 2,
            [b'#', ..] => {
                let word = directive(rest);
                if !DIRECTIVES.contains(&word) {
                    return Err(unknown_directive(&self.source.span(self.at..self.at + word.len())));
                }
                word.len()
            }
            [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'\'', ..] => rest.find(|c| !is_letter(c)).unwrap_or(rest.len()),
            [b'!'..=b'~', ..] => 1,
            _ => {
                let length = rest.chars().next().map_or(0, char::len_utf8);
                return Err(stray_character(&self.source.span(self.at..self.at + length)));
            }
        };
        Ok(&rest[..length])
    }

    fn string_length(&self) -> Result<usize> {
        let bytes = self.rest().as_bytes();
        let mut length = 1;
        loop {
            length += match bytes[length..] {
                [b'"', ..] => return Ok(length + 1),
                [] | [b'\n', ..] => return Err(self.error(length, "this string is not closed on its line")),
                [b'\\', b'"' | b'\\' | b'n', ..] => 2,
                [b'\\', ..] => {
                    let help = r#"a string may hold \", \\ and \n; write a backslash as \\"#;
                    return Err(self.error(length + 1, "this string has an unknown escape").help(help));
                }
                [0, ..] => return Err(self.error(length, "this string holds a null character")),
                _ => 1,
            };
        }
    }

    fn skip_blanks(&mut self) -> Result<()> {
        loop {
            let rest = self.rest();
            self.at += match rest.as_bytes() {
                [b' ' | b'\t' | b'\n' | b'\r' | 0x0C, ..] => 1,
                // The byte-order mark of a file that was appended to another.
                [0xEF, 0xBB, 0xBF, ..] => 3,
                [b'%', b'*', ..] if self.language == Language::Program => self.block_comment_length()?,
                [b'%', b'*', ..] if hides_statement(&rest[..line_length(rest.as_bytes())]) => {
                    let error = self.error(2, "only programs have block comments: this one hides the rest of its line");
                    return Err(error.help("move what follows `*%` to the next line"));
                }
                [b'%', ..] | [b'#', b'!', ..] => line_length(rest.as_bytes()),
                [b'#', ..] if self.language == Language::Guide && self.starts_hash_comment() => {
                    self.saw_hash_comment = true;
                    line_length(rest.as_bytes())
                }
                _ => return Ok(()),
            };
        }
    }

    fn starts_hash_comment(&self) -> bool {
        let before = self.source.text[..self.at].trim_end_matches([' ', '\t', '\u{FEFF}']);
        (before.is_empty() || before.ends_with('\n')) && !DIRECTIVES.contains(&directive(self.rest()))
    }

    /// As in clingo, block comments nest, and a line comment inside one hides a `*%`.
    fn block_comment_length(&self) -> Result<usize> {
        let bytes = self.rest().as_bytes();
        let (mut length, mut depth) = (2, 1_usize);
        while depth > 0 {
            (length, depth) = match bytes[length..] {
                [] => {
                    let help = "end it with `*%`; inside it, `%*` opens another and `%` hides the rest of its line";
                    return Err(self.error(2, "this block comment is never closed").help(help));
                }
                [b'*', b'%', ..] => (length + 2, depth - 1),
                [b'%', b'*', ..] => (length + 2, depth + 1),
                [b'%', ..] => (length + line_length(&bytes[length..]), depth),
                _ => (length + 1, depth),
            };
        }
        Ok(length)
    }
}

/// Whether it can be part of a name.
pub fn is_letter(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '\'')
}

/// Whether a line comment has text after a `*%`, which clingo would read and anthem would not.
fn hides_statement(comment: &str) -> bool {
    let after = comment.split_once("*%").and_then(|(_, after)| after.split('%').next());
    after.is_some_and(|text| text.contains(is_letter))
}

fn line_length(bytes: &[u8]) -> usize {
    bytes.iter().position(|&byte| byte == b'\n').unwrap_or(bytes.len())
}

/// The `#` that starts the text, with the word after it.
fn directive(text: &str) -> &str {
    &text[..text[1..].find(|c: char| !c.is_ascii_alphanumeric() && c != '_').map_or(text.len(), |end| end + 1)]
}
