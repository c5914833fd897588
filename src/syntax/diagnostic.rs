//! Errors and warnings about the user's files.

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::source::Span;

/// How many characters of a long line are shown on each side of the fault's start.
const WINDOW: usize = 70;

/// A fault in a file, or a doubt about it.
///
/// `Display` shows the place, the cause, the source line and any advice. It serialises with the fields `message`
/// and, where they apply, `help`, `file`, `line`, `column`, `end_line` and `end_column`. Columns count characters
/// from 1, and the end is exclusive.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    message: String,
    help: Option<String>,
    span: Option<Span>,
}

impl Diagnostic {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), help: None, span: None }
    }

    pub(crate) fn at(self, span: &Span) -> Self {
        Self { span: Some(span.clone()), ..self }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// The cause, without its place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The name of the file and the line, counted from 1.
    pub fn location(&self) -> Option<(&str, usize)> {
        self.span.as_ref().map(|span| (span.source.name.as_str(), span.line()))
    }

    /// The place and the cause in one line.
    pub fn summary(&self) -> String {
        let place = self.span.as_ref().map_or_else(String::new, |span| format!("{span}: "));
        format!("{place}{}", self.message).chars().map(printable).collect()
    }
}

/// Keeps a file from sending escape sequences to the terminal.
fn printable(character: char) -> char {
    match character {
        '\t' | '\n' | '\r' => ' ',
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// The text in backticks, cut short if it is long.
pub fn quoted(text: impl fmt::Display) -> String {
    let text = text.to_string();
    match text.char_indices().nth(WINDOW) {
        Some((cut, _)) => format!("`{}...`", &text[..cut]),
        None => format!("`{text}`"),
    }
}

fn write_excerpt(f: &mut fmt::Formatter<'_>, span: &Span) -> fmt::Result {
    let (before, after) = span.source.text.split_at(span.start);
    let mut before: Vec<_> = before.chars().rev().take_while(|&c| c != '\n').take(WINDOW + 1).map(printable).collect();
    let mut after: Vec<_> = after.chars().take_while(|&c| c != '\n').take(WINDOW + 1).map(printable).collect();
    let width = span.text().chars().take(after.len().min(WINDOW)).count().max(1);
    for part in [&mut before, &mut after] {
        if part.len() > WINDOW {
            part.splice(WINDOW.., "...".chars());
        }
    }
    let line: String = before.iter().rev().chain(&after).collect();
    let number = span.line().to_string();
    write!(f, "\n  {number} | {}", line.trim_end())?;
    write!(f, "\n  {} | {}{}", " ".repeat(number.len()), " ".repeat(before.len()), "^".repeat(width))
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.summary())?;
        self.span.iter().try_for_each(|span| write_excerpt(f, span))?;
        self.help.iter().try_for_each(|help| write!(f, "\n  help: {}", help.chars().map(printable).collect::<String>()))
    }
}

impl Serialize for Diagnostic {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("message", &self.message)?;
        if let Some(help) = &self.help {
            map.serialize_entry("help", help)?;
        }
        if let Some(span) = &self.span {
            map.serialize_entry("file", &span.source.name)?;
            let ((line, column), (end_line, end_column)) = (span.source.place(span.start), span.source.place(span.end));
            for (key, value) in [("line", line), ("column", column), ("end_line", end_line), ("end_column", end_column)]
            {
                map.serialize_entry(key, &value)?;
            }
        }
        map.end()
    }
}
