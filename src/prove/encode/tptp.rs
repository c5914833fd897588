//! Typed first-order TPTP. The structure and the order of terms are given by axioms.

use super::lower::{Expr, Lowered};
use crate::prove::formula::{Mode, Sort};

const INTEGERS: [&str; 2] =
    ["![N: $int]: (value(num(N)) = N & integer(num(N)))", "![X: term]: (integer(X) => num(value(X)) = X)"];

const ORDER: [&str; 7] = [
    "![X: term]: ~less(X, X)",
    "![X: term, Y: term, Z: term]: ((less(X, Y) & less(Y, Z)) => less(X, Z))",
    "![X: term, Y: term]: (less(X, Y) | X = Y | less(Y, X))",
    "![M: $int, N: $int]: (less(num(M), num(N)) <=> $less(M, N))",
    "![N: $int, X: term]: (integer(X) | X = infimum | less(num(N), X))",
    "![X: term]: ~less(X, infimum)",
    "![X: term]: ~less(supremum, X)",
];

/// Above this, functors are told apart by numbers rather than pair by pair.
const MOST_PAIRED_FUNCTORS: usize = 12;

fn sort(sort: Sort) -> &'static str {
    if sort == Sort::Integer { "$int" } else { "term" }
}

fn application(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.into() } else { format!("{name}({})", arguments.join(", ")) }
}

fn expression(expr: &Expr) -> String {
    match expr {
        Expr::Number(number) => number.to_string(),
        Expr::Variable(index) => format!("X{index}"),
        Expr::Quantified(mode, vars, body) => {
            let vars: Vec<String> = vars.iter().map(|(index, own)| format!("X{index}: {}", sort(*own))).collect();
            format!("({}[{}]: {})", if *mode == Mode::All { '!' } else { '?' }, vars.join(", "), expression(body))
        }
        Expr::Apply(name, arguments) => {
            let arguments: Vec<String> = arguments.iter().map(expression).collect();
            match name.as_str() {
                "and" => format!("({})", arguments.join(" & ")),
                "or" => format!("({})", arguments.join(" | ")),
                "=" => format!("({})", arguments.join(" = ")),
                "not" => format!("(~{})", arguments[0]),
                "true" | "false" => format!("${name}"),
                "<" => application("$less", &arguments),
                "+" => application("$sum", &arguments),
                "*" if arguments[0] == "-1" => application("$uminus", &arguments[1..]),
                "*" => application("$product", &arguments),
                _ => application(name, &arguments),
            }
        }
    }
}

#[derive(Default)]
struct Writer {
    types: String,
    axioms: Vec<String>,
}

impl Writer {
    fn declare(&mut self, name: &str, arguments: &[&str], result: &str) {
        let signature = match arguments {
            [] => result.into(),
            _ => format!("({}) > {result}", arguments.join(" * ")),
        };
        self.types += &format!("tff({name}_type, type, {name}: {signature}).\n");
    }

    /// Functors are injective, and build terms that are neither integers nor each other's.
    fn structure(&mut self, problem: &Lowered) {
        let integers = ["num", "value", "integer"].iter().any(|name| problem.used.contains(name));
        if integers {
            self.declare("num", &["$int"], "term");
            self.declare("value", &["term"], "$int");
            self.declare("integer", &["term"], "$o");
            self.axioms.extend(INTEGERS.map(String::from));
        }
        let numbered = problem.functors.len() > MOST_PAIRED_FUNCTORS;
        if numbered {
            self.declare("functor", &["term"], "$int");
        }
        let variables = |letter: char, arity: usize| (0..arity).map(|i| format!("{letter}{i}")).collect::<Vec<_>>();
        let closed = |vars: &[String], body: String| match vars {
            [] => body,
            _ => format!("![{}: term]: ({body})", vars.join(": term, ")),
        };
        for (number, (functor, name)) in problem.functors.iter().enumerate() {
            let vars = variables('X', functor.arity());
            let term = application(name, &vars);
            self.declare(name, &vec!["term"; vars.len()], "term");
            for (index, var) in vars.iter().enumerate() {
                self.declare(&format!("a{index}_{name}"), &["term"], "term");
                self.axioms.push(closed(&vars, format!("a{index}_{name}({term}) = {var}")));
            }
            self.axioms.extend(integers.then(|| closed(&vars, format!("~integer({term})"))));
            self.axioms.extend(numbered.then(|| closed(&vars, format!("functor({term}) = {number}"))));
            for (other, other_name) in problem.functors.iter().take(if numbered { 0 } else { number }) {
                let others = variables('Y', other.arity());
                let apart = format!("{term} != {}", application(other_name, &others));
                self.axioms.push(closed(&[vars.as_slice(), &others].concat(), apart));
            }
        }
    }
}

pub fn tptp(problem: &Lowered) -> String {
    let mut writer = Writer::default();
    writer.declare("term", &[], "$tType");
    writer.structure(problem);
    if problem.used.contains("less") {
        writer.declare("less", &["term", "term"], "$o");
        writer.axioms.extend(ORDER.map(String::from));
    }
    for (name, arity) in [("quotient", 2), ("absolute", 1)].into_iter().filter(|(name, _)| problem.used.contains(name))
    {
        writer.declare(name, &vec!["$int"; arity], "$int");
    }
    for declaration in &problem.declarations {
        let arguments: Vec<&str> = declaration.arguments.iter().copied().map(sort).collect();
        writer.declare(&declaration.name, &arguments, declaration.result.map_or("$o", sort));
    }
    writer.axioms.extend(problem.arithmetic.iter().chain(&problem.premises).map(expression));
    let axioms = writer.axioms.iter().enumerate().map(|(index, axiom)| format!("tff(axiom{index}, axiom, {axiom}).\n"));
    let denial: Vec<String> = problem.denial.iter().map(expression).chain(["$true".into()]).collect();
    format!("{}{}tff(goal, conjecture, ~({})).\n", writer.types, axioms.collect::<String>(), denial.join(" & "))
}
