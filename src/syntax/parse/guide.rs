//! The statements of guides, specifications and helper files, and the marks of their dialect.

use std::sync::Arc;

use pest::Parser;
use pest::iterators::Pairs;

use super::Result;
use super::piece::{Grammar, Parts, Piece};
use super::scan::{Language, Scanner};
use crate::syntax::Dialect;
use crate::syntax::formula::Sort;
use crate::syntax::guide::{Annotated, Declaration, GuideFile, Marks, Role, Way};
use crate::syntax::source::Source;
use crate::syntax::symbol::Predicate;

#[derive(pest_derive::Parser)]
#[grammar = "syntax/parse/guide.pest"]
struct GuideParser;

pub type Pair<'a> = pest::iterators::Pair<'a, Rule>;

impl Grammar for Rule {
    const LANGUAGE: Language = Language::Guide;

    fn statement(code: &str) -> std::result::Result<Pairs<'_, Self>, Box<pest::error::Error<Self>>> {
        GuideParser::parse(Self::statement, code).map_err(Box::new)
    }

    fn punctuation(self) -> Option<&'static str> {
        Some(match self {
            Self::colon => ":",
            Self::stop => ".",
            Self::comma => ",",
            Self::slash => "/",
            Self::arrow => "->",
            Self::close => ")",
            Self::close_square => "]",
            _ => return None,
        })
    }

    fn wording(self) -> Option<&'static str> {
        Some(match self {
            Self::stop => "a full stop",
            Self::formula | Self::disjunction | Self::conjunction | Self::prefixed | Self::comparison => "a formula",
            Self::and | Self::or | Self::implication => "a connective",
            Self::term | Self::applied => "a term",
            Self::relation => "a comparison",
            Self::signature => "a predicate such as `p/1`",
            Self::sort => "`integer`, `symbol` or `general`",
            Self::way => "`forward`, `backward` or `universal`",
            Self::label => "a name",
            _ => return None,
        })
    }
}

pub fn parse_guide(source: &Arc<Source>) -> Result<GuideFile> {
    let mut scanner = Scanner::new(source, Language::Guide)?;
    let mut file = GuideFile::default();
    while let Some(piece) = scanner.statement()? {
        let pair = piece.parse::<Rule>()?;
        if pair.as_rule() == Rule::declarations {
            declare(&piece, pair, &mut file)?;
        } else {
            note_marks(&piece, pair.clone(), &mut file.marks);
            file.sentences.push(annotated(&piece, pair));
        }
    }
    file.marks.paper_layout |= scanner.saw_hash_comment;
    Ok(file)
}

/// The sort after `->` or `$`, where nothing means `integer`.
pub fn sort(text: &str) -> Sort {
    match text.chars().next() {
        Some('g') => Sort::General,
        Some('s') => Sort::Symbol,
        _ => Sort::Integer,
    }
}

pub fn predicate(atom: Pair<'_>) -> Predicate {
    let mut parts = Parts::of(atom);
    let negated = parts.optional(Rule::minus).is_some();
    Predicate { negated, name: parts.required().as_str().into(), arity: parts.count() }
}

fn declare(piece: &Piece, pair: Pair<'_>, file: &mut GuideFile) -> Result<()> {
    let mut parts = Parts::of(pair);
    let is_input = parts.required().as_str() == "input";
    for (index, item) in parts.enumerate() {
        let span = piece.span(&item);
        let declaration = match (item.as_rule(), is_input) {
            (Rule::signature, true) => Declaration::Input(piece.signature(item)?),
            (Rule::signature, false) => Declaration::Output(piece.signature(item)?),
            (Rule::placeholder, true) => {
                let mut parts = Parts::of(item);
                let name = parts.required().as_str().into();
                Declaration::Placeholder(name, parts.next().map_or(Sort::General, |word| sort(word.as_str())))
            }
            (Rule::placeholder, false) => {
                let error = piece.error(&item, "an output is a predicate, and needs its number of arguments");
                return Err(error.help(format!("write `{}/0` if it has none", Parts::of(item).required().as_str())));
            }
            (_, false) => Declaration::Shown,
            (_, true) => return Err(piece.error(&item, "`#show` can only be an output")),
        };
        file.marks.paper_layout |= index > 0;
        file.declarations.push((declaration, span));
    }
    Ok(())
}

fn annotated(piece: &Piece, pair: Pair<'_>) -> Annotated {
    let atoms = pair.clone().into_inner().flatten().filter(|part| part.as_rule() == Rule::atom);
    let mut parts = Parts::of(pair);
    Annotated {
        role: match parts.required().as_str() {
            "assume" | "assumption" => Role::Assumption,
            "spec" => Role::Spec,
            "lemma" => Role::Lemma,
            "inductive-lemma" => Role::InductiveLemma,
            "definition" => Role::Definition,
            _ => Role::Axiom,
        },
        way: parts.optional(Rule::way).and_then(|word| match word.as_str() {
            "forward" => Some(Way::Forward),
            "backward" => Some(Way::Backward),
            _ => None,
        }),
        label: parts.optional(Rule::label).map(|label| label.as_str().into()),
        atoms: atoms.map(|atom| (predicate(atom.clone()), piece.span(&atom))).collect(),
        span: piece.whole(),
        code: piece.code.clone(),
    }
}

fn note_marks(piece: &Piece, pair: Pair<'_>, marks: &mut Marks) {
    for part in pair.into_inner().flatten() {
        let text = part.as_str();
        let lists_by_spaces = || {
            let rules: Vec<_> = Parts::of(part.clone()).map(|part| part.as_rule()).collect();
            rules.windows(2).any(|pair| pair == [Rule::variable; 2])
        };
        let mark = match part.as_rule() {
            Rule::role if text == "assume" => &mut marks.paper,
            Rule::listing => &mut marks.paper,
            Rule::role if matches!(text, "assumption" | "inductive-lemma" | "definition") => &mut marks.anthem2,
            Rule::label => &mut marks.anthem2,
            Rule::quantified if lists_by_spaces() => &mut marks.anthem2,
            Rule::variable | Rule::constant if text.contains('$') => &mut marks.anthem2,
            Rule::variable if Dialect::Paper.sort_of(text) == Sort::Integer => &mut marks.ambiguous,
            _ => continue,
        };
        mark.get_or_insert_with(|| piece.span(&part));
    }
}
