//! Heads, bodies, literals and aggregates.

use super::Result;
use super::piece::{Parts, Piece, relation};
use super::program::{Pair, Rule};
use crate::syntax::diagnostic::{Diagnostic, quoted};
use crate::syntax::program::{self, *};

/// What all aggregates share.
struct Braced<T> {
    function: AggregateFunction,
    elements: Vec<T>,
    guards: Vec<Guard>,
}

fn sign(parts: &mut Parts<'_, Rule>) -> Sign {
    match (parts.optional(Rule::negation), parts.optional(Rule::negation)) {
        (None, _) => Sign::Positive,
        (_, None) => Sign::Not,
        _ => Sign::NotNot,
    }
}

impl Piece {
    pub(super) fn rule(&self, mut parts: Parts<'_, Rule>) -> Result<program::Rule> {
        if let Some(body) = parts.optional(Rule::body) {
            return Ok(program::Rule { head: Head::Falsity, body: self.body(body)? });
        }
        let head = self.head(parts.required())?;
        Ok(program::Rule { head, body: parts.next().map_or(Ok(Vec::new()), |body| self.body(body))? })
    }

    fn head(&self, pair: Pair<'_>) -> Result<Head> {
        Ok(match pair.as_rule() {
            Rule::disjunction => {
                let mut elements =
                    Parts::of(pair).map(|element| self.conditional(element)).collect::<Result<Vec<_>>>()?;
                match &elements[..] {
                    [only] if only.condition.is_empty() => match elements.remove(0).literal {
                        Literal { sign: Sign::Positive, atomic: Atomic::Boolean(false), .. } => Head::Falsity,
                        literal => Head::Literal(literal),
                    },
                    _ => Head::Disjunction(elements),
                }
            }
            Rule::set => {
                let Braced { elements, guards, .. } = self.braced(pair, Self::conditional)?;
                Head::Choice { elements, guards }
            }
            Rule::head_aggregate => {
                let Braced { function, elements, guards } = self.braced(pair, Self::head_element)?;
                Head::Aggregate { function, elements, guards }
            }
            _ => return Err(self.theory_atom(pair)),
        })
    }

    pub(super) fn body(&self, pair: Pair<'_>) -> Result<Vec<BodyLiteral>> {
        Parts::of(pair).map(|item| self.body_literal(item)).collect()
    }

    fn body_literal(&self, pair: Pair<'_>) -> Result<BodyLiteral> {
        let mut parts = Parts::of(pair.clone());
        if pair.as_rule() == Rule::conditional {
            let literal = self.literal(parts.required())?;
            return Ok(match parts.next() {
                None => BodyLiteral::Literal(literal),
                condition => BodyLiteral::Conditional(Conditional { literal, condition: self.condition(condition)? }),
            });
        }
        let (sign, aggregate, span) = (sign(&mut parts), parts.required(), self.span(&pair));
        match aggregate.as_rule() {
            Rule::set => {
                let Braced { elements, guards, .. } = self.braced(aggregate, Self::conditional)?;
                Ok(BodyLiteral::Set { sign, elements, guards, span })
            }
            Rule::body_aggregate => {
                let Braced { function, elements, guards } = self.braced(aggregate, Self::element)?;
                Ok(BodyLiteral::Aggregate { sign, function, elements, guards, span })
            }
            _ => Err(self.theory_atom(aggregate)),
        }
    }

    fn theory_atom(&self, pair: Pair<'_>) -> Diagnostic {
        let name = quoted(format_args!("&{}", Parts::of(pair.clone()).required().as_str()));
        self.error(&pair, format!("the theory atom {name} is not supported"))
    }

    fn braced<T>(&self, pair: Pair<'_>, element: fn(&Self, Pair<'_>) -> Result<T>) -> Result<Braced<T>> {
        let mut braced = Braced { function: AggregateFunction::Count, elements: Vec::new(), guards: Vec::new() };
        for part in Parts::of(pair) {
            match part.as_rule() {
                Rule::lower => {
                    let mut parts = Parts::of(part);
                    let term = self.term(parts.required())?;
                    let written = parts.next().map_or(Relation::LessEqual, |mark| relation(mark.as_str()));
                    braced.guards.push(Guard { relation: written.converse(), term });
                }
                Rule::upper => {
                    let mut parts = Parts::of(part);
                    let written =
                        parts.optional(Rule::relation).map_or(Relation::LessEqual, |mark| relation(mark.as_str()));
                    braced.guards.push(Guard { relation: written, term: self.term(parts.required())? });
                }
                Rule::function => {
                    braced.function = match part.as_str().trim_end() {
                        "#count" => AggregateFunction::Count,
                        "#sum" => AggregateFunction::Sum,
                        "#sum+" => AggregateFunction::SumPlus,
                        "#min" => AggregateFunction::Min,
                        _ => AggregateFunction::Max,
                    }
                }
                _ => braced.elements.push(element(self, part)?),
            }
        }
        Ok(braced)
    }

    fn tuple(&self, parts: &mut Parts<'_, Rule>) -> Result<Vec<Term>> {
        std::iter::from_fn(|| parts.optional(Rule::term)).map(|term| self.term(term)).collect()
    }

    fn element(&self, pair: Pair<'_>) -> Result<Element> {
        let mut parts = Parts::of(pair);
        Ok(Element { tuple: self.tuple(&mut parts)?, condition: self.condition(parts.next())? })
    }

    fn head_element(&self, pair: Pair<'_>) -> Result<HeadElement> {
        let mut parts = Parts::of(pair);
        Ok(HeadElement { tuple: self.tuple(&mut parts)?, conditional: self.conditional(parts.required())? })
    }

    fn conditional(&self, pair: Pair<'_>) -> Result<Conditional> {
        let mut parts = Parts::of(pair);
        Ok(Conditional { literal: self.literal(parts.required())?, condition: self.condition(parts.next())? })
    }

    pub(super) fn condition(&self, pair: Option<Pair<'_>>) -> Result<Vec<Literal>> {
        pair.into_iter().flat_map(Parts::of).map(|literal| self.literal(literal)).collect()
    }

    fn literal(&self, pair: Pair<'_>) -> Result<Literal> {
        let span = self.span(&pair);
        let mut parts = Parts::of(pair);
        let (sign, first) = (sign(&mut parts), parts.required());
        let mut links = Vec::new();
        while let Some(mark) = parts.next() {
            links.push((relation(mark.as_str()), self.term(parts.required())?));
        }
        let atomic = match first.as_rule() {
            Rule::boolean => Atomic::Boolean(first.as_str() == "#true"),
            _ if links.is_empty() => self.atom(first)?,
            _ => Atomic::Comparison(self.term(first)?, links),
        };
        Ok(Literal { sign, atomic, span })
    }

    /// Reads a term as an atom, or as a pool of atoms.
    pub(super) fn atom(&self, pair: Pair<'_>) -> Result<Atomic> {
        let mut parts = Parts::of(pair.clone());
        let negated = parts.optional(Rule::minus).is_some();
        let (Some(applied), None) = (parts.optional(Rule::applied), parts.next()) else {
            self.term(pair.clone())?;
            return Err(self.no_atom(&pair));
        };
        let (name, tuples) = self.applied(applied, 0)?;
        let mut atoms: Vec<_> =
            tuples.into_iter().map(|arguments| Atom { negated, name: name.clone(), arguments }).collect();
        Ok(if atoms.len() == 1 { Atomic::Atom(atoms.remove(0)) } else { Atomic::Pool(atoms) })
    }

    fn no_atom(&self, pair: &Pair<'_>) -> Diagnostic {
        let text = pair.as_str().split_whitespace().collect::<Vec<_>>().join(" ");
        let error =
            self.error(pair, format!("{} is a term, but an atom or a comparison is needed here", quoted(&text)));
        match text.chars().next() {
            _ if self.span(pair).text().contains('\n') => error.help("is a full stop missing at the end of this line?"),
            Some('A'..='Z') => error.help("the name of a predicate starts with a lower-case letter"),
            Some('(') => error.help("literals cannot be grouped by parentheses"),
            Some('~') => error.help("negation is written `not`"),
            _ if text.contains('&') => error.help("the literals of a body are joined by commas"),
            _ => error,
        }
    }
}
