//! Syntax errors in the user's words.

use super::piece::{Grammar, Piece};
use super::scan::{DIRECTIVES, Language, is_letter};
use crate::syntax::diagnostic::{Diagnostic, quoted};
use crate::syntax::source::Span;
use crate::syntax::spelling::nearest;

const KEYWORDS: [&str; 9] =
    ["input", "output", "assumption", "assume", "spec", "lemma", "inductive-lemma", "definition", "axiom"];

/// The error for a statement that stops making sense at the offset `at`, where `expected` could have followed.
pub fn unexpected<R: Grammar>(piece: &Piece, at: usize, expected: &[R]) -> Diagnostic {
    let (before, after) = piece.code.split_at(at);
    let (before, token) = (before.trim_end(), first_token(after));
    let (gap, found) = (piece.range(before.len()..before.len()), piece.range(at..at + token.len()));
    if before.is_empty() {
        return bad_start(&found, R::LANGUAGE);
    }
    let ends_here = || is_statement::<R>(before) && (token.is_empty() || starts_statement::<R>(after, &gap, &found));
    if let Some(end) = line_without_stop::<R>(piece, at).or_else(|| ends_here().then_some(before.len())) {
        let error = Diagnostic::new("missing full stop at the end of this statement").at(&piece.range(end..end));
        let glue = if R::LANGUAGE == Language::Program { "a comma" } else { "a comma or a connective" };
        return if token.is_empty() {
            error
        } else {
            error.help(format!("if the statement goes on, {glue} is missing"))
        };
    }
    let closes = |rule: &R| matches!(rule.punctuation(), Some(")" | "}" | "]"));
    if let Some(open) = unclosed_bracket(before).filter(|_| expected.iter().any(closes))
        && matches!(token, "" | "." | ":-")
        && !is_decimal_point(piece, &found)
    {
        let bracket = piece.range(open..open + 1);
        return Diagnostic::new(format!("this {} is never closed", quoted(bracket.text()))).at(&bracket);
    }
    let name = match token {
        "" => "end of the file".to_owned(),
        "." => "full stop".to_owned(),
        _ => quoted(token),
    };
    let message = match alternatives(expected) {
        _ if matches!(token, ")" | "}" | "]") && unclosed_bracket(before).is_none() => {
            format!("this {name} closes nothing")
        }
        Some(wanted) => format!("unexpected {name}; expected {wanted}"),
        None => format!("unexpected {name}"),
    };
    let error = Diagnostic::new(message).at(&found);
    match advice(before, after, R::LANGUAGE) {
        _ if is_decimal_point(piece, &found) => error.help("numbers are integers, and an interval is written `1..5`"),
        Some(help) => error.help(help),
        None => error,
    }
}

/// Whether it lacks nothing but its full stop.
fn is_statement<R: Grammar>(code: &str) -> bool {
    R::statement(&format!("{code} .")).is_ok()
}

/// The end of a line shortly before `at` where a full stop would make two sound statements. The parser notices
/// late if the second can pass for more of the first, as `{ c } :- d.` can after `a :- b`.
fn line_without_stop<R: Grammar>(piece: &Piece, at: usize) -> Option<usize> {
    const LINES: usize = 4;
    let written = &piece.source.text[piece.start..piece.start + at];
    let mut ends = written.rmatch_indices('\n').take(LINES).map(|(end, _)| piece.code[..end].trim_end().len());
    ends.find(|&end| is_statement::<R>(&piece.code[..end]) && R::statement(&piece.code[end..]).is_ok())
}

fn starts_statement<R: Grammar>(after: &str, gap: &Span, found: &Span) -> bool {
    let is_whole = R::statement(after).is_ok();
    match R::LANGUAGE {
        Language::Guide => is_whole || KEYWORDS.contains(&found.text()),
        Language::Program if found.line() > gap.line() => is_whole || after.starts_with(|c| is_letter(c) || c == '#'),
        Language::Program => is_whole && (after.contains(":-") || after.starts_with('#')),
    }
}

fn is_decimal_point(piece: &Piece, found: &Span) -> bool {
    let (before, after) = (&piece.source.text[..found.start], &piece.source.text[found.end..]);
    found.text() == "."
        && before.ends_with(|c: char| c.is_ascii_digit())
        && after.starts_with(|c: char| c.is_ascii_digit())
}

fn bad_start(found: &Span, language: Language) -> Diagnostic {
    let word = found.text();
    let error = Diagnostic::new(format!("a statement cannot start with {}", quoted(word))).at(found);
    let rest = &found.source.text[found.start..];
    match language {
        _ if rest.starts_with("<<<<<<<") => Diagnostic::new("this file has an unresolved merge conflict").at(found),
        _ if rest.starts_with("//") || rest.starts_with("/*") => error.help("comments start with `%`"),
        _ if word == "." => Diagnostic::new("this full stop ends no statement").at(found),
        Language::Program => error,
        Language::Guide if rest.starts_with("*%") => {
            error.help("there are no block comments here; start each line with `%`")
        }
        Language::Guide if word == "#const" => {
            error.help("declare a placeholder with `input: n.`, or fix it with -c n=3")
        }
        Language::Guide if word == "#show" => error.help("declare an output with `output: p/1.`"),
        Language::Guide => error.help(match nearest(word, KEYWORDS) {
            Some(keyword) => format!("did you mean `{keyword}`?"),
            None => {
                "statements start with `input:`, `output:`, `assumption:`, `spec:`, `lemma:` and the like".to_owned()
            }
        }),
    }
}

fn first_token(code: &str) -> &str {
    let marks = [":-", ":~", "..", "<->", "->", "<-", "<=", ">=", "!=", "==", "**"];
    let length = match code.chars().next() {
        None => 0,
        Some('"') => code[1..].find('"').map_or(code.len(), |end| end + 2),
        Some(first) if first == '#' || is_letter(first) => {
            code[1..].find(|c| !is_letter(c)).map_or(code.len(), |end| end + 1)
        }
        Some(first) => marks.iter().find(|mark| code.starts_with(**mark)).map_or(first.len_utf8(), |mark| mark.len()),
    };
    &code[..length]
}

/// The offset of the innermost bracket that is still open.
fn unclosed_bracket(code: &str) -> Option<usize> {
    let (mut open, mut in_string) = (Vec::new(), false);
    let mut bytes = code.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' => in_string = !in_string,
            b'\\' if in_string => drop(bytes.next()),
            b'(' | b'{' | b'[' if !in_string => open.push(at),
            b')' | b'}' | b']' if !in_string => drop(open.pop()),
            _ => {}
        }
    }
    open.pop()
}

fn alternatives<R: Grammar>(expected: &[R]) -> Option<String> {
    let mut words: Vec<String> = Vec::new();
    for rule in expected {
        let word = rule.wording().map(str::to_owned).or_else(|| rule.punctuation().map(quoted));
        words.extend(word.filter(|word| !words.contains(word)));
    }
    let last = words.pop()?;
    Some(if words.is_empty() { last } else { format!("{} or {last}", words.join(", ")) })
}

/// Advice for habits from other languages.
fn advice(before: &str, after: &str, language: Language) -> Option<&'static str> {
    let token = first_token(after);
    let word = &before[before.trim_end_matches(is_letter).len()..];
    let follows_capital = word.starts_with(|c: char| c.is_ascii_uppercase());
    Some(match (language, token) {
        (_, "(" | "/") if follows_capital => "the name of a predicate or function starts with a lower-case letter",
        (_, "/" | "*") if before.ends_with('/') => "comments start with `%`",
        (_, "<") if before.ends_with('=') => "write `<=`",
        (_, "!" | "\\") => "negation is written `not`, and inequality `!=`",
        (Language::Program, "=") if before.ends_with('\\') => "inequality is written `!=`",
        (Language::Program, ":-") if before.ends_with('}') || before.contains(":-") => {
            "a rule has one `:-`; is a full stop missing before this rule?"
        }
        (Language::Program, "and") => "the literals of a body are joined by commas",
        (Language::Program, "or" | "v") => "a head's alternatives are joined by `;`, and a body's need a rule each",
        (Language::Program, "is") => "write `=`",
        (Language::Program, "mod") => "the remainder is written `\\`",
        (Language::Program, "[") => "aggregates use braces, and clingo has no lists",
        (Language::Program, "$") => "variables in programs have no sorts",
        (Language::Guide, "," | "&") => "formulas are joined by `and`",
        (Language::Guide, ";" | "|") => "formulas are joined by `or`, and have no pools",
        (Language::Guide, ">") if before.ends_with('=') => "implication is written `->`, and equivalence `<->`",
        (Language::Guide, "-") if before.ends_with(':') => "write `<-`, or pass rules with --assumptions",
        (Language::Guide, ":" | ".") if follows_capital => "a quantifier is written `forall X (...)`",
        (Language::Guide, "(") if before.starts_with("input") || before.starts_with("output") => {
            "a predicate is declared with its number of arguments, as in `edge/2`"
        }
        (Language::Guide, "{" | "#count" | "#sum" | "#min" | "#max") => {
            "formulas have no aggregates; state this in a clingo program and pass it with --assumptions"
        }
        _ => return None,
    })
}

pub fn unknown_directive(span: &Span) -> Diagnostic {
    let word = span.text();
    let error = match word {
        "#script" => Diagnostic::new("`#script` is not supported: aspeq never runs embedded code"),
        "#theory" => Diagnostic::new("`#theory` definitions and theory atoms are not supported"),
        "#" => Diagnostic::new("unexpected `#`").help("comments start with `%`"),
        _ => {
            let error = Diagnostic::new(format!("{} is no directive of clingo 5", quoted(word)));
            match nearest(word, DIRECTIVES.iter().copied()) {
                Some(directive) => error.help(format!("did you mean `{directive}`?")),
                None => error,
            }
        }
    };
    error.at(span)
}

/// The error for a character that only comments and strings may hold.
pub fn stray_character(span: &Span) -> Diagnostic {
    let character = span.text().chars().next().unwrap_or_default();
    let code = format!("U+{:04X}", u32::from(character));
    let replace = |kind: &str, plain: &str| {
        Diagnostic::new(format!("unexpected {kind} `{character}`")).help(format!("write {plain} instead"))
    };
    let error = match character {
        '“' | '”' | '„' | '‟' | '«' | '»' => replace("curly quote", "the straight quote `\"`"),
        '‘' | '’' | '‚' | '′' | '´' => replace("curly quote", "`\"` around a string, or `'` in a name,"),
        '‐'..='―' | '−' => replace("typographic dash", "the hyphen `-`"),
        '…' => replace("ellipsis", "`..`"),
        '≤' => replace("symbol", "`<=`"),
        '≥' => replace("symbol", "`>=`"),
        '≠' => replace("symbol", "`!=`"),
        '×' | '·' | '∗' => replace("symbol", "`*`"),
        '¬' => replace("symbol", "`not`"),
        '∧' => replace("symbol", "`and`, or a comma in a rule,"),
        '∨' => replace("symbol", "`or`, or `;` in a head,"),
        '∀' => replace("symbol", "`forall`"),
        '∃' => replace("symbol", "`exists`"),
        '→' | '⇒' => replace("arrow", "`->`"),
        '↔' | '⇔' => replace("arrow", "`<->`"),
        '←' => replace("arrow", "`:-` in a rule, or `<-` in a formula,"),
        '！'..='～' => replace("full-width character", &quoted(char::from((u32::from(character) - 0xFEE0) as u8))),
        '\u{A0}' | '\u{202F}' => {
            Diagnostic::new(format!("unexpected no-break space ({code})")).help("write a plain space")
        }
        _ if character.is_whitespace()
            || character.is_control()
            || matches!(character, '\u{200B}'..='\u{206F}' | '\u{AD}') =>
        {
            Diagnostic::new(format!("unexpected invisible character ({code})"))
                .help("delete it, or write a plain space")
        }
        _ => Diagnostic::new(format!("unexpected character `{character}` ({code})"))
            .help("outside strings and comments, only ASCII characters are allowed"),
    };
    error.at(span)
}
