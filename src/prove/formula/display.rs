//! Formulas as text, in the dialect of anthem 2 as far as it reaches.

use std::fmt;

use rustc_hash::FxHashMap;

use super::{Atomic, Class, Formula, Function, Functor, Mode, Polynomial, Pred, Sort, Term, Var, World};

fn is_denied(formula: &Formula) -> bool {
    matches!(formula, Formula::Literal(false, Atomic::Atom(_)))
}

#[derive(Default)]
struct Printer {
    names: FxHashMap<Var, usize>,
}

impl Printer {
    fn var(&mut self, var: Var) -> String {
        let next = self.names.len() + 1;
        let number = self.names.entry(var).or_insert(next);
        if var.sort == Sort::Integer { format!("N{number}$i") } else { format!("X{number}") }
    }

    fn vars(&mut self, vars: &[Var]) -> String {
        vars.iter().map(|var| self.var(*var)).collect::<Vec<_>>().join(" ")
    }

    fn application(&mut self, name: &str, arguments: &[Term]) -> String {
        let list = arguments.iter().map(|term| self.term(term)).collect::<Vec<_>>().join(", ");
        match (name, arguments.len()) {
            ("", 1) => format!("({list},)"),
            (_, 0) if !name.is_empty() => name.into(),
            _ => format!("{name}({list})"),
        }
    }

    fn operand(&mut self, term: &Term) -> String {
        let text = self.term(term);
        match term {
            Term::Apply(_, arguments) if arguments.len() == 2 => format!("({text})"),
            Term::Number(..0) => format!("({text})"),
            _ => text,
        }
    }

    fn term(&mut self, term: &Term) -> String {
        match term {
            Term::Var(var) => self.var(*var),
            Term::Placeholder(name, _) => name.to_string(),
            Term::Number(number) => number.to_string(),
            Term::Construct(Functor::Function { negated, name, .. }, arguments) => {
                format!("{}{}", if *negated { "-" } else { "" }, self.application(name, arguments))
            }
            Term::Construct(functor, _) => functor.representative().to_string(),
            Term::Sum(sum) => {
                let (weight, keys) = (self.term(&sum.weight), self.vars(&sum.keys));
                format!("#sum{{{weight} for {keys} : {}}}", self.formula(&sum.member))
            }
            Term::Apply(function, arguments) => {
                let operator = match function {
                    Function::Add => return self.sum(&arguments[0], &arguments[1]),
                    Function::Absolute => return format!("|{}|", self.term(&arguments[0])),
                    Function::Minus => return format!("-{}", self.operand(&arguments[0])),
                    Function::ToInteger => return self.term(&arguments[0]),
                    Function::Unknown(..) => return self.application("#some", arguments),
                    Function::Multiply => "*",
                    Function::Divide => "/",
                    Function::Power => "**",
                    Function::And => "&",
                    Function::Or => "?",
                    Function::Xor => "^",
                };
                format!("{} {operator} {}", self.operand(&arguments[0]), self.operand(&arguments[1]))
            }
        }
    }

    fn sum(&mut self, left: &Term, right: &Term) -> String {
        let subtracted = Polynomial::of(right).filter(|right| right.monomials().map(|(_, n)| n < 0).eq([true]));
        match subtracted {
            Some(right) => format!("{} - {}", self.term(left), self.term(&right.negated().term())),
            None => format!("{} + {}", self.term(left), self.term(right)),
        }
    }

    fn comparison(&mut self, left: &Term, relation: &str, right: &Term) -> String {
        let (left, right) = Polynomial::difference(left, right).map_or((left.clone(), right.clone()), |p| p.sides());
        format!("{} {relation} {}", self.term(&left), self.term(&right))
    }

    fn literal(&mut self, positive: bool, atomic: &Atomic) -> String {
        let sign = if positive { "" } else { "not " };
        match atomic {
            Atomic::Equal(left, right) => self.comparison(left, if positive { "=" } else { "!=" }, right),
            Atomic::Less(left, right) => self.comparison(left, if positive { "<" } else { ">=" }, right),
            Atomic::Atom(atom) => {
                let world = if atom.world == World::Here { "here " } else { "" };
                format!("{sign}{world}{}", self.application(&atom.pred.label, &atom.arguments))
            }
            Atomic::Is(Class::Integer, term) => format!("{sign}exists N$i (N$i = {})", self.term(term)),
            Atomic::Is(Class::Constant, term) => format!("{sign}exists S$s (S$s = {})", self.term(term)),
            Atomic::Is(Class::Signed, term) => format!("{sign}#signed({})", self.term(term)),
        }
    }

    fn part(&mut self, formula: &Formula) -> String {
        let text = self.formula(formula);
        if matches!(formula, Formula::Junction(_, parts) if !parts.is_empty()) { format!("({text})") } else { text }
    }

    fn formula(&mut self, formula: &Formula) -> String {
        match formula {
            Formula::Literal(positive, atomic) => self.literal(*positive, atomic),
            Formula::Junction(mode, parts) if parts.is_empty() => format!("#{}", *mode == Mode::All),
            Formula::Junction(Mode::Any, parts) if parts.iter().any(is_denied) && !parts.iter().all(is_denied) => {
                let (premises, conclusions): (Vec<_>, Vec<_>) = parts.iter().cloned().partition(is_denied);
                format!("{} -> {}", self.formula(&!Formula::or(premises)), self.part(&Formula::or(conclusions)))
            }
            Formula::Junction(mode, parts) => {
                let connective = if *mode == Mode::All { " and " } else { " or " };
                parts.iter().map(|part| self.part(part)).collect::<Vec<_>>().join(connective)
            }
            Formula::Quantified(mode, vars, body) => {
                let word = if *mode == Mode::All { "forall" } else { "exists" };
                format!("{word} {} ({})", self.vars(vars), self.formula(body))
            }
        }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Printer::default().formula(self))
    }
}

impl fmt::Display for Pred {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.label, self.arity)
    }
}

impl Pred {
    /// The text of `forall parameters (self(parameters) <-> body)`.
    pub fn equivalence(&self, relation: &super::Lambda) -> String {
        let mut printer = Printer::default();
        let head = printer.application(&self.label, &super::terms(&relation.parameters));
        let text = format!("{head} <-> {}", printer.part(&relation.body));
        if self.arity == 0 { text } else { format!("forall {} ({text})", printer.vars(&relation.parameters)) }
    }
}
