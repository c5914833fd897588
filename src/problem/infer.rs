//! The guide that two programs suggest when the user gives none.

use std::collections::{BTreeMap, BTreeSet};

use super::placeholders::{self, Placeholder};
use super::shown::{self, ShownTerms};
use crate::syntax::Name;
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::program::{Statement, StatementKind};
use crate::syntax::symbol::{Predicate, Symbol};
use crate::syntax::visit::Visit;

/// A guide as a user would write it, with the reason for each line.
///
/// `sides` still hold their `#const` and `#show` statements. An empty side has no say.
pub(super) fn infer_guide(sides: [&[Statement]; 2], fixed: &BTreeMap<Name, Symbol>) -> Result<String, Diagnostic> {
    let programs: Vec<_> = sides.into_iter().filter(|side| !side.is_empty()).collect();
    let mut page = Page::default();
    for placeholder in placeholders::infer(&programs).iter().filter(|it| !fixed.contains_key(&it.name)) {
        page.placeholder(placeholder);
    }
    let inputs = inputs(&programs);
    inputs.iter().for_each(|input| page.line(format!("input: {input}."), "no rule defines it"));

    if sides.into_iter().any(shown::has_terms) {
        let reason = format!("what #show prints; a term t is compared as {}(t)", ShownTerms::of(sides).predicate.name);
        page.line("output: #show.".into(), reason);
    } else if sides.into_iter().any(shown::hides_atoms) {
        page.shown_predicates(sides, &inputs);
    } else {
        let reason = if programs.len() > 1 { "both programs define it" } else { "the program defines it" };
        commonly_defined(&programs)?.iter().for_each(|output| page.line(format!("output: {output}."), reason));
    }
    Ok(page.finish())
}

/// The outputs that `output: #show.` stands for. The programs get rules that turn their shown terms into atoms.
pub(super) fn shown_outputs(programs: &mut [Vec<Statement>; 2]) -> Result<BTreeSet<Predicate>, Diagnostic> {
    let sides = programs.each_ref().map(Vec::as_slice);
    let mut outputs: BTreeSet<_> = sides.into_iter().flat_map(shown::listed).map(|(it, _)| it.clone()).collect();
    if sides.into_iter().any(shown::has_terms) {
        let ShownTerms { predicate, absorbed, rules } = ShownTerms::of(sides);
        outputs.retain(|output| !absorbed.contains(output));
        outputs.insert(predicate);
        programs.iter_mut().zip(rules).for_each(|(program, rules)| program.extend(rules));
    } else if !sides.into_iter().any(shown::hides_atoms) {
        return commonly_defined(&sides);
    }
    Ok(outputs)
}

/// `#external` declares an atom that is set from outside, and so does not define it.
fn defined(side: &[Statement]) -> BTreeSet<Predicate> {
    let rules = side.iter().filter(|statement| statement.rule().is_some());
    rules.flat_map(Statement::head_atoms).map(|atom| atom.predicate()).collect()
}

fn inputs(programs: &[&[Statement]]) -> BTreeSet<Predicate> {
    let defined: BTreeSet<_> = programs.iter().flat_map(|side| defined(side)).collect();
    let statements = programs.iter().copied().flatten();
    let relevant =
        statements.filter(|it| !matches!(it.kind, StatementKind::Heuristic { .. } | StatementKind::ProjectAtom { .. }));
    relevant.flat_map(|statement| statement.predicates()).filter(|predicate| !defined.contains(predicate)).collect()
}

fn commonly_defined(programs: &[&[Statement]]) -> Result<BTreeSet<Predicate>, Diagnostic> {
    let sets = programs.iter().map(|side| defined(side)).filter(|set| !set.is_empty());
    match sets.reduce(|left, right| &left & &right) {
        Some(common) if common.is_empty() => {
            Err(Diagnostic::new("the outputs cannot be inferred: no predicate is defined by both programs")
                .help("add #show statements, or give a guide with a line such as `output: p/1.`"))
        }
        common => Ok(common.unwrap_or_default()),
    }
}

/// Declarations, each with a comment.
#[derive(Default)]
struct Page {
    lines: Vec<(String, String)>,
}

impl Page {
    fn line(&mut self, declaration: String, reason: impl Into<String>) {
        self.lines.push((declaration, reason.into()));
    }

    fn placeholder(&mut self, Placeholder { name, is_integer, defaults }: &Placeholder) {
        let values: Vec<_> = defaults.iter().map(Symbol::to_string).collect();
        let reason = match values.as_slice() {
            [] => "used as a number".into(),
            [value] => format!("any value, not only the #const {value}"),
            _ => format!("any value, the same in both; their #const differ: {}", values.join(" and ")),
        };
        self.line(format!("input: {name}{}.", if *is_integer { " -> integer" } else { "" }), reason);
    }

    fn shown_predicates(&mut self, sides: [&[Statement]; 2], skipped: &BTreeSet<Predicate>) {
        let [left, right] = sides.map(|side| shown::listed(side).map(|(it, _)| it).collect::<BTreeSet<_>>());
        let is_pair = sides.iter().all(|side| !side.is_empty());
        for predicate in left.union(&right).filter(|predicate| !skipped.contains(predicate)) {
            let reason = match (left.contains(predicate), right.contains(predicate)) {
                (true, false) if is_pair => "#show, on the left only",
                (false, true) if is_pair => "#show, on the right only",
                _ => "#show",
            };
            self.line(format!("output: {predicate}."), reason);
        }
    }

    fn finish(self) -> String {
        let width = self.lines.iter().map(|(declaration, _)| declaration.len()).max().unwrap_or(0);
        let declares = |keyword| self.lines.iter().any(|(declaration, _)| declaration.starts_with(keyword));
        let mut text = String::new();
        if !declares("input") {
            text += "% No inputs: the programs are taken as they stand.\n";
        }
        text.extend(self.lines.iter().map(|(declaration, reason)| format!("{declaration:width$}  % {reason}\n")));
        if !declares("output") {
            text += "% No outputs: all that counts is whether there is an answer set.\n";
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{Document, Problem, Side};
    use crate::syntax::parse_program;
    use crate::syntax::source::Source;

    fn infer(left: &str, right: &str) -> Result<String, Diagnostic> {
        let [left, right] = [left, right].map(|text| parse_program(&Source::new("test.lp", text)).unwrap());
        infer_guide([&left, &right], &BTreeMap::from([("fixed".into(), Symbol::Number(1))]))
    }

    /// The inferred guide on one line, without its comments.
    fn guide(left: &str, right: &str) -> String {
        let text = infer(left, right).unwrap();
        let lines = text.lines().map(|line| line.split('%').next().unwrap().trim());
        lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn inputs_are_what_neither_side_defines() {
        assert_eq!(
            guide("p :- a, aux. aux :- b.", "p :- a, aux, -c."),
            "input: a/0. input: b/0. input: -c/0. output: p/0."
        );
        assert_eq!(guide("#external e. p :- e.", "p."), "input: e/0. output: p/0.");
    }

    #[test]
    fn show_decides_the_outputs_but_never_an_input() {
        assert_eq!(guide("p :- a. q. #show p/0. #show a/0.", "p :- a. q."), "input: a/0. output: p/0.");
        assert_eq!(guide("p. #show.", "p. #show."), "");
    }

    #[test]
    fn unrelated_programs_are_refused() {
        assert!(infer("p.", "q.").err().unwrap().summary().contains("no predicate is defined by both"));
        assert_eq!(guide("p.", ""), "output: p/0.");
    }

    #[test]
    fn numbers_without_a_value_are_placeholders() {
        let program = "{ p(1..a) } b. :- p(X), X > c, X != d, -e < X+fixed. :~ p(X). [f,X] q(low). :- q(L), L > low.";
        let expected = "input: a -> integer. input: b -> integer. input: c -> integer. input: f -> integer.";
        assert_eq!(guide(program, "p(1)."), format!("{expected} output: p/1."));
    }

    #[test]
    fn a_const_is_a_placeholder_if_both_sides_use_it() {
        let program = "#const n=3. #const m=2*n. #const s=a. p(n,m,s).";
        assert_eq!(guide(program, program), "input: n -> integer. input: s. output: p/3.");
        assert_eq!(guide("#const n=3. p(1..n).", "p(1..3)."), "output: p/1.");
        assert_eq!(guide("#const n=3. p(n).", "p(n)."), "input: n -> integer. output: p/1.");
        assert!(infer("#const n=3. p(n).", "#const n=4. p(n).").unwrap().contains("differ: 3 and 4"));
    }

    #[test]
    fn a_shown_term_meets_the_atom_that_looks_the_same() {
        let (left, right) = ("c(1). shown. #show c/1. #show shown/0.", "d(1). #show. #show c(X) : d(X).");
        let inferred = Problem::builder(Document::text("l", left), Document::text("r", right)).build().unwrap();
        let read_back = Problem::of(left, right, inferred.inferred_guide().unwrap());
        for problem in [inferred, read_back] {
            let last = |side| problem.subject(side).program().unwrap().statements.last().unwrap().to_string();
            assert_eq!(Side::BOTH.map(last), ["shown_(c(X1)) :- c(X1).", "shown_(c(X)) :- d(X)."]);
            assert_eq!(Vec::from_iter(problem.guide.outputs.iter().map(ToString::to_string)), ["shown/0", "shown_/1"]);
        }
    }
}
