//! Programs in clingo's syntax.

use std::fmt::{Display, Formatter, Result};

use super::{Joined, Operand};
use crate::syntax::program::*;
use crate::syntax::symbol::{Symbol, write_application};

const INTERVAL: u8 = 0;
const UNARY: u8 = 7;
const PRIMARY: u8 = 8;

impl BinaryOperator {
    /// How tightly it binds: more than `..`, and less than the unary operators.
    pub fn precedence(self) -> u8 {
        match self {
            Self::Xor => 1,
            Self::Or => 2,
            Self::And => 3,
            Self::Add | Self::Subtract => 4,
            Self::Multiply | Self::Divide | Self::Modulo => 5,
            Self::Power => 6,
        }
    }
}

fn precedence(term: &Term) -> u8 {
    match term {
        Term::Interval(..) => INTERVAL,
        Term::Binary(operator, ..) => operator.precedence(),
        Term::Unary(UnaryOperator::Minus | UnaryOperator::Complement, _)
        | Term::Value(Symbol::Number(..0) | Symbol::Function { negated: true, .. }) => UNARY,
        _ => PRIMARY,
    }
}

/// The term as an operand in a place that binds as tightly as `least`.
fn operand(term: &Term, least: u8) -> Operand<&Term> {
    Operand(term, precedence(term) < least)
}

impl Display for BinaryOperator {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Modulo => "\\",
            Self::Power => "**",
            Self::And => "&",
            Self::Or => "?",
            Self::Xor => "^",
        })
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Value(symbol) => symbol.fmt(f),
            Self::Variable(name) => f.write_str(name),
            Self::Anonymous => f.write_str("_"),
            Self::Function(name, arguments) => write_application(f, name, arguments),
            Self::Unary(UnaryOperator::Absolute, inner) => write!(f, "|{inner}|"),
            Self::Unary(UnaryOperator::Complement, inner) => write!(f, "~{}", operand(inner, PRIMARY)),
            Self::Unary(UnaryOperator::Minus, inner) => match **inner {
                Self::Value(Symbol::Number(number)) => write!(f, "-({number})"),
                _ => write!(f, "-{}", operand(inner, PRIMARY)),
            },
            Self::Binary(operator, left, right) => {
                let own = operator.precedence();
                let (before, after) = if *operator == BinaryOperator::Power { (own + 1, own) } else { (own, own + 1) };
                write!(f, "{}{operator}{}", operand(left, before), operand(right, after))
            }
            Self::Interval(low, high) => write!(f, "{low}..{}", operand(high, INTERVAL + 1)),
            Self::Pool(terms) => write!(f, "({})", Joined(terms, ";")),
        }
    }
}

impl Display for Relation {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(match self {
            Self::Equal => "=",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessEqual => "<=",
            Self::Greater => ">",
            Self::GreaterEqual => ">=",
        })
    }
}

impl Display for Sign {
    /// With the space that follows it.
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(match self {
            Self::Positive => "",
            Self::Not => "not ",
            Self::NotNot => "not not ",
        })
    }
}

impl Display for Atom {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(if self.negated { "-" } else { "" })?;
        write_application(f, &self.name, &self.arguments)
    }
}

impl Display for Atomic {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Atom(atom) => atom.fmt(f),
            Self::Pool(atoms) => {
                // clingo has no way to write a pool of atoms with different names.
                debug_assert!(
                    atoms.iter().all(|atom| (&atom.name, atom.negated) == (&atoms[0].name, atoms[0].negated))
                );
                let tuples: Vec<_> = atoms.iter().map(|atom| Joined(&atom.arguments, ",")).collect();
                write!(f, "{}{}({})", if atoms[0].negated { "-" } else { "" }, atoms[0].name, Joined(&tuples, ";"))
            }
            Self::Comparison(first, links) => {
                first.fmt(f)?;
                links.iter().try_for_each(|(relation, term)| write!(f, " {relation} {term}"))
            }
            Self::Boolean(value) => write!(f, "#{value}"),
        }
    }
}

impl Display for Literal {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{}{}", self.sign, self.atomic)
    }
}

fn write_condition(f: &mut Formatter<'_>, condition: &[Literal]) -> Result {
    if condition.is_empty() { Ok(()) } else { write!(f, " : {}", Joined(condition, ", ")) }
}

impl Display for Conditional {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        self.literal.fmt(f)?;
        write_condition(f, &self.condition)
    }
}

impl Display for Element {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        if self.tuple.is_empty() && self.condition.is_empty() {
            return f.write_str(":");
        }
        Joined(&self.tuple, ",").fmt(f)?;
        write_condition(f, &self.condition)
    }
}

impl Display for HeadElement {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{} : {}", Joined(&self.tuple, ","), self.conditional)
    }
}

impl Display for AggregateFunction {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(match self {
            Self::Count => "#count",
            Self::Sum => "#sum",
            Self::SumPlus => "#sum+",
            Self::Min => "#min",
            Self::Max => "#max",
        })
    }
}

impl Display for Guard {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{} {}", self.relation, self.term)
    }
}

fn write_aggregate<T: Display>(
    f: &mut Formatter<'_>,
    function: Option<AggregateFunction>,
    elements: &[T],
    guards: &[Guard],
) -> Result {
    let mut after = guards;
    if let [before, _, ..] = guards {
        write!(f, "{} {} ", before.term, before.relation.converse())?;
        after = &guards[1..];
    }
    function.iter().try_for_each(|function| write!(f, "{function} "))?;
    if elements.is_empty() { f.write_str("{ }") } else { write!(f, "{{ {} }}", Joined(elements, "; ")) }?;
    after.iter().try_for_each(|guard| write!(f, " {guard}"))
}

impl Display for BodyLiteral {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Literal(literal) => literal.fmt(f),
            Self::Conditional(conditional) if conditional.condition.is_empty() => write!(f, "{conditional} : "),
            Self::Conditional(conditional) => conditional.fmt(f),
            Self::Set { sign, elements, guards, .. } => {
                sign.fmt(f)?;
                write_aggregate(f, None, elements, guards)
            }
            Self::Aggregate { sign, function, elements, guards, .. } => {
                sign.fmt(f)?;
                write_aggregate(f, Some(*function), elements, guards)
            }
        }
    }
}

impl Display for Head {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Falsity => f.write_str("#false"),
            Self::Literal(literal) => literal.fmt(f),
            Self::Disjunction(elements) => match &elements[..] {
                [] => f.write_str("#false"),
                [only] if only.condition.is_empty() => write!(f, "{only} : #true"),
                _ => Joined(elements, "; ").fmt(f),
            },
            Self::Choice { elements, guards } => write_aggregate(f, None, elements, guards),
            Self::Aggregate { function, elements, guards } => write_aggregate(f, Some(*function), elements, guards),
        }
    }
}

/// A body after its opening mark, such as `:-`, which is left out with an empty body.
struct Body<'a>(&'a str, &'a [BodyLiteral]);

impl Display for Body<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let mut separator = self.0;
        for literal in self.1 {
            write!(f, "{separator}{literal}")?;
            // A comma would continue the condition.
            separator = if matches!(literal, BodyLiteral::Conditional(_)) { "; " } else { ", " };
        }
        Ok(())
    }
}

impl Display for Rule {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self.head {
            Head::Falsity => write!(f, ":- {}.", Body("", &self.body)),
            _ => write!(f, "{}{}.", self.head, Body(" :- ", &self.body)),
        }
    }
}

impl Display for WeakConstraint {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, ":~ {}. [{}@{}", Body("", &self.body), self.weight, self.priority)?;
        self.tuple.iter().try_for_each(|term| write!(f, ",{term}"))?;
        f.write_str("]")
    }
}

impl Display for StatementKind {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Rule(rule) => rule.fmt(f),
            Self::WeakConstraint(constraint) => constraint.fmt(f),
            Self::External { atom, body, value } => {
                write!(f, "#external {atom}{}.", Body(" : ", body))?;
                value.iter().try_for_each(|value| write!(f, " [{value}]"))
            }
            Self::Edge { pairs, body } => {
                let pairs: Vec<_> = pairs.iter().map(|(from, to)| format!("{from},{to}")).collect();
                write!(f, "#edge ({}){}.", Joined(&pairs, ";"), Body(" : ", body))
            }
            Self::Heuristic { atom, body, bias, priority, modifier } => {
                write!(f, "#heuristic {atom}{}. [{bias}", Body(" : ", body))?;
                priority.iter().try_for_each(|priority| write!(f, "@{priority}"))?;
                write!(f, ",{modifier}]")
            }
            Self::Const { name, value, overrides } => {
                write!(f, "#const {name} = {value}.{}", if *overrides { " [override]" } else { "" })
            }
            Self::ShowNothing => f.write_str("#show."),
            Self::ShowPredicate(predicate) => write!(f, "#show {predicate}."),
            // Bare, `a/1` would name a predicate.
            Self::ShowTerm { term, body } => {
                write!(f, "#show {}{}.", Operand(term, matches!(term, Term::Binary(..))), Body(" : ", body))
            }
            Self::ProjectPredicate(predicate) => write!(f, "#project {predicate}."),
            Self::ProjectAtom { atom, body } => write!(f, "#project {atom}{}.", Body(" : ", body)),
            Self::Defined(predicate) => write!(f, "#defined {predicate}."),
            Self::Include(path) => write!(f, "#include {}.", Symbol::String(path.clone())),
        }
    }
}

impl Display for Statement {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        self.kind.fmt(f)
    }
}
