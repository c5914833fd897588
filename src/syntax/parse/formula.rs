//! Formulas, with the sort of each variable and the meaning of each name settled.

use super::Result;
use super::guide::{Pair, Rule, predicate, sort};
use super::piece::{Parts, Piece, extreme, relation, unquote};
use crate::syntax::Dialect;
use crate::syntax::diagnostic::{Diagnostic, quoted};
use crate::syntax::formula::{Formula, Operator, Quantifier, Sort, Term, Variable};
use crate::syntax::guide::{Annotated, Scope};
use crate::syntax::program::UnaryOperator;
use crate::syntax::source::Span;
use crate::syntax::symbol::Symbol;

struct Reader<'a> {
    piece: &'a Piece,
    scope: &'a Scope<'a>,
    bound: Vec<Variable>,
    free: Vec<(Variable, Span)>,
}

impl Annotated {
    /// The formula, and the first occurrence of each of its free variables.
    pub fn formula(&self, scope: &Scope<'_>) -> Result<(Formula, Vec<(Variable, Span)>)> {
        let piece = Piece { source: self.span.source.clone(), start: self.span.start, code: self.code.clone() };
        let pair = Parts::of(piece.parse::<Rule>()?).last().expect("the formula comes last");
        let mut reader = Reader { piece: &piece, scope, bound: Vec::new(), free: Vec::new() };
        Ok((reader.formula(pair, 0)?, reader.free))
    }
}

fn joined(mut parts: Vec<Formula>, connective: fn(Vec<Formula>) -> Formula) -> Formula {
    if parts.len() == 1 { parts.remove(0) } else { connective(parts) }
}

fn arithmetic(operator: Operator, left: Term, right: Term) -> Term {
    Term::Arithmetic(operator, Box::new(left), Box::new(right))
}

fn function(name: &str, arguments: Vec<Term>) -> Term {
    let value = |term: &Term| if let Term::Value(value) = term { Some(value.clone()) } else { None };
    match arguments.iter().map(value).collect() {
        Some(values) => Term::Value(Symbol::function(name, values)),
        None => Term::Function(name.into(), arguments),
    }
}

impl Reader<'_> {
    fn formula(&mut self, pair: Pair<'_>, depth: usize) -> Result<Formula> {
        let (arrows, operands): (Vec<_>, Vec<_>) =
            Parts::of(pair.clone()).partition(|part| part.as_rule() == Rule::implication);
        let depth = self.piece.deeper(&pair, depth, 1 + arrows.len())?;
        // The dialects group other mixtures differently.
        let is_unclear = |two: &&[Pair<'_>]| two[0].as_str() != "<->" && two[0].as_str() != two[1].as_str();
        if let Some([first, second]) = arrows.windows(2).find(is_unclear) {
            let message = format!(
                "`{}` after `{}` needs parentheses to show which is meant first",
                second.as_str(),
                first.as_str()
            );
            return Err(self.piece.error(second, message));
        }
        let mut operands =
            operands.into_iter().map(|operand| self.junction(operand, depth)).collect::<Result<Vec<_>>>()?;
        let rightward = arrows.iter().take_while(|arrow| arrow.as_str() != "<-").count();
        let leftward =
            operands.drain(rightward..).reduce(|head, body| Formula::Implies(Box::new(body), Box::new(head)));
        let last = leftward.expect("an arrow is followed by a formula");
        Ok(operands.into_iter().zip(&arrows).rfold(last, |right, (left, arrow)| match arrow.as_str() {
            "->" => Formula::Implies(Box::new(left), Box::new(right)),
            _ => Formula::Iff(Box::new(left), Box::new(right)),
        }))
    }

    fn junction(&mut self, pair: Pair<'_>, depth: usize) -> Result<Formula> {
        let connective = match pair.as_rule() {
            Rule::disjunction => Formula::Or,
            Rule::conjunction => Formula::And,
            _ => return self.prefixed(pair, depth),
        };
        let parts = Parts::of(pair).step_by(2).map(|part| self.junction(part, depth));
        Ok(joined(parts.collect::<Result<_>>()?, connective))
    }

    fn prefixed(&mut self, pair: Pair<'_>, depth: usize) -> Result<Formula> {
        let mut parts: Vec<_> = Parts::of(pair.clone()).collect();
        let primary = parts.pop().expect("a prefix is followed by a formula");
        let depth = self.piece.deeper(&pair, depth, parts.len())?;
        let outside = self.bound.len();
        let prefixes: Vec<_> = parts.into_iter().map(|prefix| self.bind(prefix)).collect();
        self.piece.deeper(&pair, 0, self.bound.len())?;
        let formula = self.primary(primary, depth)?;
        self.bound.truncate(outside);
        Ok(prefixes.into_iter().rfold(formula, |formula, prefix| match prefix {
            Some((quantifier, variables)) => Formula::Quantified(quantifier, variables, Box::new(formula)),
            None => Formula::Not(Box::new(formula)),
        }))
    }

    /// Brings a quantifier's variables into scope. `None` is `not`.
    fn bind(&mut self, prefix: Pair<'_>) -> Option<(Quantifier, Vec<Variable>)> {
        let mut parts = Parts::of(prefix);
        let quantifier = if parts.next()?.as_str() == "forall" { Quantifier::Forall } else { Quantifier::Exists };
        let mut seen = std::collections::BTreeSet::new();
        let variables = parts.filter(|part| part.as_rule() == Rule::variable).map(|part| self.variable(part.as_str()));
        let variables: Vec<_> = variables.filter(|variable| seen.insert(variable.clone())).collect();
        self.bound.extend(variables.iter().cloned());
        Some((quantifier, variables))
    }

    fn primary(&mut self, pair: Pair<'_>, depth: usize) -> Result<Formula> {
        match pair.as_rule() {
            Rule::boolean => Ok(Formula::Boolean(pair.as_str() == "#true")),
            Rule::atom => Ok(Formula::Atom(predicate(pair.clone()), self.arguments(pair, depth)?)),
            Rule::comparison => {
                let mut parts = Parts::of(pair);
                let mut left = self.term(parts.required(), depth)?;
                let mut links = Vec::new();
                while let Some(mark) = parts.next() {
                    let right = self.term(parts.required(), depth)?;
                    links.push(Formula::Comparison(
                        relation(mark.as_str()),
                        std::mem::replace(&mut left, right.clone()),
                        right,
                    ));
                }
                Ok(joined(links, Formula::And))
            }
            _ => self.formula(pair, depth),
        }
    }

    fn variable(&self, text: &str) -> Variable {
        match text.split_once('$') {
            Some((name, suffix)) => Variable { name: name.into(), sort: sort(suffix) },
            None => Variable { name: text.into(), sort: self.scope.dialect.sort_of(text) },
        }
    }

    fn arguments(&mut self, pair: Pair<'_>, depth: usize) -> Result<Vec<Term>> {
        Parts::of(pair).filter(|part| part.as_rule() == Rule::term).map(|term| self.term(term, depth)).collect()
    }

    fn term(&mut self, pair: Pair<'_>, depth: usize) -> Result<Term> {
        let is_operator = |part: &Pair<'_>| matches!(part.as_rule(), Rule::operator | Rule::minus);
        let depth = self.piece.deeper(&pair, depth, 1 + Parts::of(pair.clone()).filter(is_operator).count())?;
        let computes = Parts::of(pair.clone()).any(|part| part.as_rule() == Rule::operator);
        let mut parts = Parts::of(pair.clone());
        if let Some(foreign) = Parts::of(pair).find(|part| matches!(part.as_str(), ".." | "**" | "/" | "\\")) {
            return Err(self.foreign(&foreign));
        }
        let mut sum = None;
        let mut product = self.operand(&mut parts, computes, depth)?;
        let close = |sum: Option<(Term, Operator)>, product| match sum {
            Some((left, operator)) => arithmetic(operator, left, product),
            None => product,
        };
        while let Some(mark) = parts.next() {
            let operand = self.operand(&mut parts, computes, depth)?;
            if mark.as_str() == "*" {
                product = arithmetic(Operator::Multiply, product, operand);
            } else {
                sum =
                    Some((close(sum, product), if mark.as_str() == "+" { Operator::Add } else { Operator::Subtract }));
                product = operand;
            }
        }
        Ok(close(sum, product))
    }

    fn operand(&mut self, parts: &mut Parts<'_, Rule>, computes: bool, depth: usize) -> Result<Term> {
        let signs = std::iter::from_fn(|| parts.optional(Rule::minus)).count();
        let pair = parts.required();
        let mut term = self.simple(pair.clone(), depth)?;
        for _ in 0..signs {
            let negated = if let Term::Value(value) = &term { UnaryOperator::Minus.apply(value) } else { None };
            term = match negated {
                Some(value) => Term::Value(value),
                None => arithmetic(Operator::Subtract, Term::Value(Symbol::Number(0)), self.integer(term, &pair)?),
            };
        }
        if computes { self.integer(term, &pair) } else { Ok(term) }
    }

    fn integer(&self, term: Term, pair: &Pair<'_>) -> Result<Term> {
        let help = match &term {
            Term::Value(Symbol::Number(_))
            | Term::Arithmetic(..)
            | Term::Variable(Variable { sort: Sort::Integer, .. }) => {
                return Ok(term);
            }
            Term::Placeholder(name) if self.scope.placeholders[name] == Sort::Integer => return Ok(term),
            Term::Variable(_) if self.scope.dialect == Dialect::Paper => {
                "integer variables start with I to N".to_owned()
            }
            Term::Variable(variable) => format!("an integer variable is written `{}$i`", variable.name),
            Term::Placeholder(name) => format!("declare it as `input: {name} -> integer.`"),
            Term::Value(Symbol::Function { name, arguments, .. }) if arguments.is_empty() && !name.is_empty() => {
                format!("if it is a placeholder, declare it as `input: {name} -> integer.`")
            }
            _ => "formulas compute with numerals, integer variables and integer placeholders".to_owned(),
        };
        let message =
            format!("{} is used in arithmetic, but its sort is not integer", quoted(pair.as_str().trim_end()));
        Err(self.piece.error(pair, message).help(help))
    }

    fn simple(&mut self, pair: Pair<'_>, depth: usize) -> Result<Term> {
        Ok(match pair.as_rule() {
            Rule::number => Term::Value(Symbol::Number(self.piece.number(&pair)?)),
            Rule::string => Term::Value(Symbol::String(unquote(pair.as_str()).into())),
            Rule::extreme => Term::Value(extreme(pair.as_str())),
            Rule::variable => {
                let variable = self.variable(pair.as_str());
                if !self.bound.contains(&variable) && self.free.iter().all(|(other, _)| *other != variable) {
                    self.piece.deeper(&pair, self.free.len(), 1)?;
                    self.free.push((variable.clone(), self.piece.span(&pair)));
                }
                Term::Variable(variable)
            }
            Rule::applied => {
                let name = Parts::of(pair.clone()).required();
                match self.arguments(pair, depth)? {
                    arguments if arguments.is_empty() => self.constant(&name)?,
                    _ if name.as_str().contains('$') => return Err(self.piece.error(&name, "a function has no sort")),
                    arguments => function(name.as_str(), arguments),
                }
            }
            Rule::group => {
                let is_tuple = Parts::of(pair.clone()).any(|part| part.as_rule() == Rule::trailing);
                let mut terms = self.arguments(pair, depth)?;
                if terms.len() == 1 && !is_tuple { terms.remove(0) } else { function("", terms) }
            }
            _ => return Err(self.foreign(&pair)),
        })
    }

    fn constant(&self, pair: &Pair<'_>) -> Result<Term> {
        let text = pair.as_str();
        let (name, stated) = text.split_once('$').map_or((text, None), |(name, suffix)| (name, Some(sort(suffix))));
        let error = |message: String| self.piece.error(pair, message);
        let value = self.scope.constants.get(name);
        match (self.scope.placeholders.get(name), stated) {
            (Some(&declared), Some(stated)) if declared != stated => {
                Err(error(format!("the placeholder `{name}` is declared as {declared}, but written here as {stated}")))
            }
            (Some(_), _) => Ok(Term::Placeholder(name.into())),
            _ if self.scope.unsettled.contains(name) => {
                let error = error(format!("`#const` does not give `{name}` one fixed value in both programs"));
                Err(error.help(format!("declare `input: {name}.`, or fix it with -c {name}=VALUE")))
            }
            (_, Some(stated)) if value.is_none() => Err(error(format!("`{name}` has a sort, but is no placeholder"))
                .help(format!("declare it as `input: {name} -> {stated}.`"))),
            _ => Ok(Term::Value(value.cloned().unwrap_or_else(|| Symbol::constant(name)))),
        }
    }

    fn foreign(&self, pair: &Pair<'_>) -> Diagnostic {
        let (construct, help) = match pair.as_str() {
            ".." => ("intervals", "write `1 <= X <= n`"),
            "**" => ("powers", "write a product"),
            "/" | "\\" => ("division or remainder", "name the quotient, as in `exists K$i (N$i = 2 * K$i)`"),
            "_" => ("anonymous variables", "name it, as in `exists Y edge(X,Y)`"),
            _ => ("absolute values", "write `-n <= X <= n`, or state the two cases"),
        };
        self.piece.error(pair, format!("formulas have no {construct}")).help(help)
    }
}
