//! SMT-LIB. Terms are a datatype, with one more constructor for the terms that the sequent does not name.

use super::lower::{Expr, Lowered};
use crate::prove::formula::{Mode, Sort};
use crate::syntax::Name;

/// Every countable linear order lies inside the reals, so `rank` loses nothing.
const ORDER: &str = "\
(declare-fun rank (Term) Real)
(declare-fun ranked (Real) Term)
(assert (forall ((x Term)) (! (= (ranked (rank x)) x) :pattern ((rank x)))))
(define-fun less ((x Term) (y Term)) Bool
  (ite (integer x) (ite (integer y) (< (value x) (value y)) (distinct y infimum))
  (ite (integer y) (= x infimum)
  (and (distinct x y) (distinct x supremum) (distinct y infimum)
       (or (= x infimum) (= y supremum) (< (rank x) (rank y)))))))
";

fn sort(sort: Sort) -> &'static str {
    if sort == Sort::Integer { "Int" } else { "Term" }
}

fn expression(expr: &Expr) -> String {
    match expr {
        Expr::Number(number) if *number < 0 => format!("(- {})", number.unsigned_abs()),
        Expr::Number(number) => number.to_string(),
        Expr::Variable(index) => format!("x{index}"),
        Expr::Apply(name, arguments) if arguments.is_empty() => name.clone(),
        Expr::Apply(name, arguments) => {
            format!("({name} {})", arguments.iter().map(expression).collect::<Vec<_>>().join(" "))
        }
        Expr::Quantified(mode, vars, body) => {
            let vars: Vec<String> = vars.iter().map(|(index, own)| format!("(x{index} {})", sort(*own))).collect();
            let word = if *mode == Mode::All { "forall" } else { "exists" };
            format!("({word} ({}) {})", vars.join(" "), expression(body))
        }
    }
}

pub fn smt(problem: &Lowered) -> String {
    let mut text = String::from("(set-option :produce-models true)\n(set-logic ALL)\n");
    if problem.has_structure() {
        text += "(declare-sort Other 0)\n(declare-datatypes ((Term 0)) (((num (value Int)) (other (which Other))";
        for (functor, name) in &problem.functors {
            let fields: String = (0..functor.arity()).map(|index| format!(" (a{index}_{name} Term)")).collect();
            text += &format!(" ({name}{fields})");
        }
        text += ")))\n(define-fun integer ((x Term)) Bool ((_ is num) x))\n";
    } else {
        text += "(declare-sort Term 0)\n";
    }
    let definitions = [
        ("less", ORDER),
        ("quotient", "(define-fun quotient ((x Int) (y Int)) Int (ite (>= x 0) (div x y) (- (div (- x) y))))\n"),
        ("absolute", "(define-fun absolute ((x Int)) Int (ite (>= x 0) x (- x)))\n"),
    ];
    text.extend(definitions.iter().filter(|(name, _)| problem.used.contains(name)).map(|(_, definition)| *definition));
    for declaration in &problem.declarations {
        let arguments: Vec<&str> = declaration.arguments.iter().copied().map(sort).collect();
        let result = declaration.result.map_or("Bool", sort);
        text += &format!("(declare-fun {} ({}) {result})\n", declaration.name, arguments.join(" "));
    }
    text.extend(problem.premises.iter().chain(&problem.denial).map(|expr| format!("(assert {})\n", expression(expr))));
    text + "(check-sat)\n"
}

/// A request for the values of the integer placeholders, and a reader of the reply.
pub fn countermodel(problem: &Lowered) -> (String, impl Fn(&str) -> Vec<(Name, i64)> + use<>) {
    let placeholders = problem.placeholders.clone();
    let request = placeholders.iter().map(|(name, _)| format!("(get-value ({name}))\n")).collect();
    let read = move |reply: &str| {
        let words: Vec<&str> = reply.split(['(', ')', ' ', '\n', '\r']).filter(|word| !word.is_empty()).collect();
        let value = |name: &str| match words[words.iter().position(|word| *word == name)? + 1..] {
            ["-", digits, ..] => format!("-{digits}").parse().ok(),
            [digits, ..] => digits.parse().ok(),
            [] => None,
        };
        placeholders.iter().filter_map(|(name, placeholder)| Some((placeholder.clone(), value(name)?))).collect()
    };
    (request, read)
}
