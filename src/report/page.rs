//! Text under construction: paragraphs, wrapping and colour.

use std::fmt::{Display, Write};

use anstyle::Style;

const WIDTH: usize = 100;

/// Lines of text in which nothing that a user wrote can act as a terminal command.
pub struct Page {
    text: String,
    colored: bool,
}

impl Page {
    pub fn new(colored: bool) -> Self {
        Self { text: String::new(), colored }
    }

    /// Starts a new paragraph.
    pub fn gap(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    /// Takes back a paragraph that stayed empty.
    pub fn trim(&mut self) {
        if self.text.ends_with("\n\n") {
            self.text.pop();
        }
    }

    /// Adds `text` to the current line.
    pub fn put(&mut self, style: Style, text: impl Display) -> &mut Self {
        let style = if self.colored { style } else { Style::new() };
        let printable = |c: char| if c.is_control() && !matches!(c, '\n' | '\t') { '\u{fffd}' } else { c };
        let text: String = text.to_string().chars().map(printable).collect();
        let _ = write!(self.text, "{style}{text}{style:#}");
        self
    }

    /// Adds `text` and ends the line.
    pub fn line(&mut self, text: impl Display) {
        self.put(Style::new(), text).text.push('\n');
    }

    pub fn indented(&mut self, indent: usize, text: &str) {
        for line in text.lines() {
            self.line(format!("{:indent$}{line}", "").trim_end());
        }
    }

    /// Fills lines with `words`. The first starts with `label`, and the others line up under its end.
    pub fn wrapped<T: AsRef<str>>(&mut self, label: &str, words: impl IntoIterator<Item = T>) {
        let mut line = label.to_owned();
        for (index, word) in words.into_iter().enumerate() {
            if index > 0 && line.len() + word.as_ref().len() >= WIDTH {
                self.line(std::mem::replace(&mut line, " ".repeat(label.len())));
            } else if index > 0 {
                line.push(' ');
            }
            line.push_str(word.as_ref());
        }
        self.line(line);
    }

    /// Writes `{a, b}` after `label`, with at most `most` members.
    pub fn set<T: Display>(&mut self, label: &str, members: impl IntoIterator<Item = T>, most: usize) {
        let mut members = members.into_iter();
        let mut words: Vec<_> = members.by_ref().take(most).map(|member| format!("{member},")).collect();
        match members.count() {
            0 => drop(words.last_mut().map(String::pop)),
            rest => words.push(format!("... {rest} more")),
        }
        match words.as_mut_slice() {
            [] => words.push("{}".into()),
            words => {
                words[0].insert(0, '{');
                words[words.len() - 1].push('}');
            }
        }
        self.wrapped(label, words);
    }

    pub fn into_text(self) -> String {
        self.text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_are_braced_and_cut() {
        let mut page = Page::new(false);
        page.set("a ", [0; 0], 2);
        page.set("b ", [1, 2], 2);
        page.set("c ", [1, 2, 3, 4], 2);
        assert_eq!(page.into_text(), "a {}\nb {1, 2}\nc {1, 2, ... 2 more}\n");
    }

    #[test]
    fn long_lines_continue_under_their_label() {
        let mut page = Page::new(false);
        page.wrapped("left ", ["x".repeat(60), "y".repeat(60), "z".into()]);
        assert_eq!(page.into_text(), format!("left {}\n     {} z\n", "x".repeat(60), "y".repeat(60)));
    }

    #[test]
    fn users_cannot_send_terminal_commands() {
        let mut page = Page::new(false);
        page.line("p(\"\x1b[2J\")");
        assert!(!page.into_text().contains('\x1b'));
    }
}
