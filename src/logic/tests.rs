use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::{Domain, Query, Structure};
use crate::problem::{Input, Problem, UserGuide};
use crate::syntax::formula::{Formula, Operator, Quantifier, Sort, Term, Variable};
use crate::syntax::program::Relation;
use crate::syntax::symbol::{Predicate, Symbol};

fn guide(assumptions: &[&str]) -> UserGuide {
    let declarations = "input: p/1. input: e/2. input: n -> integer. output: o/0.";
    let lines: String = assumptions.iter().map(|text| format!("assumption: {text}.")).collect();
    Problem::of("o :- p(n), e(_,_).", "o.", &format!("{declarations} {lines}")).guide
}

fn formula(text: &str) -> Formula {
    guide(&[text]).assumptions.remove(0).formula
}

fn input(text: &str) -> Input {
    text.parse().unwrap()
}

#[track_caller]
fn check(cases: &[(&str, &str, Option<bool>)]) {
    for (sentence, facts, expected) in cases {
        assert_eq!(guide(&[sentence]).admits(&input(facts)), *expected, "{sentence} on {facts}");
    }
}

#[test]
fn quantifiers_range_beyond_the_input() {
    let unique = "forall X (p(X) -> exists Y forall Z (e(Z,X) <-> Y = Z))";
    check(&[
        ("forall X exists Y e(Y,X)", "e(a,a).", Some(false)),
        ("exists X Y (X != Y and not p(X) and not p(Y))", "p(0). p(c0).", Some(true)),
        (unique, "p(a). e(b,a).", Some(true)),
        (unique, "p(a). e(b,a). e(c,a).", Some(false)),
        (unique, "p(a).", Some(false)),
    ]);
}

#[test]
fn the_universe_has_more_than_integers_and_constants() {
    check(&[
        ("forall X (exists N$i (X = N$i) or exists S$s (X = S$s))", "", Some(false)),
        ("forall X (X > 5 <-> X >= 6)", "", Some(true)),
        ("exists X (a < X and X < aa)", "", Some(true)),
        ("exists X (X > #sup)", "", Some(false)),
        ("forall X (p(X) -> exists N$i (X = N$i))", "p(1). p(\"1\").", Some(false)),
        ("forall N$i (p(N$i) -> N$i < 0)", "p(a). p(-1).", Some(true)),
        ("forall X (p(X) -> exists Y (X = f(Y)))", "p(f(1)). p(-f(1)).", Some(false)),
    ]);
}

#[test]
fn arithmetic_is_solved_or_bounded() {
    let primes = "forall X (p(X) <-> 10 <= X <= n and not exists D$i M$i (1 < D$i < X and M$i*D$i = X))";
    let factors = "exists I$i J$i (I$i > 1 and J$i > 1 and I$i*J$i = n)";
    check(&[
        (primes, "#const n=15. p(11). p(13).", Some(true)),
        (primes, "#const n=17. p(11). p(13).", Some(false)),
        (primes, "#const n=15. p(11). p(13). p(a).", Some(false)),
        (factors, "#const n=1009.", Some(false)),
        (factors, "#const n=1003.", Some(true)),
        ("exists I$i (I$i*I$i = n)", "#const n=1000000.", Some(true)),
        ("exists I$i (n = 2*I$i + 1)", "#const n=-4.", Some(false)),
        ("forall N$i (p(N$i+1) -> p(N$i) or N$i < 0)", "p(0). p(1). p(3).", Some(false)),
        ("forall X (1 <= X <= n -> not p(X))", "#const n=2000000000. p(0).", Some(true)),
        ("forall N$i D$i (N$i >= 0 and D$i > 0 -> e(N$i,D$i))", "e(0,1).", Some(false)),
    ]);
}

#[test]
fn what_cannot_be_decided_is_not_guessed() {
    check(&[
        ("forall I$i J$i (I$i > 1 and J$i > 1 -> I$i < I$i*J$i)", "", None),
        ("exists I$i J$i (I$i*I$i - 61*J$i*J$i = 1 and J$i > 0)", "", None),
        ("n*n*n > 0", "#const n=2000000000.", None),
        ("n > 0", "", None),
        ("p(1) and n*n*n > 0", "#const n=2000000000.", Some(false)),
    ]);
}

#[test]
fn a_domain_checks_sorts_and_every_assumption() {
    let domain = Domain::new(&guide(&["n > 0", "p(n)"]));
    assert_eq!(domain.admits(&input("#const n=a. p(a).")), Some(false));
    assert_eq!(domain.admits(&input("#const n=1. p(2).")), Some(false));
    assert_eq!(domain.admits(&input("#const n=2. p(2).")), Some(true));
}

#[test]
fn definitions_are_unfolded() {
    let definition = formula("forall I$i J$i (e(I$i,J$i) <-> I$i >= 0 and I$i*I$i <= J$i < (I$i+1)*(I$i+1))");
    let query = Query::with_definitions(&formula("forall X (p(X) -> e(3,X))"), &[&definition]);
    assert_eq!(query.evaluate(&Structure::of(&input("p(9). p(15)."))), Some(true));
    assert_eq!(query.evaluate(&Structure::of(&input("p(9). p(16)."))), Some(false));
}

#[test]
fn only_certain_infinity_is_reported() {
    let infinite = [
        "forall X exists Y forall Z (e(Z,X) <-> Y = Z)",
        "n > 0 and forall N$i (N$i >= 0 -> p(N$i))",
        "forall X (X != a -> p(f(X)))",
    ];
    let finite = [
        "forall X (p(X) -> exists Y e(Y,X))",
        "forall X (1 <= X <= n -> p(X))",
        "forall X (1 <= X <= 1000000 -> p(X))",
        "forall N$i p(N$i*0)",
        "forall X exists X p(X)",
        "forall X (p(X) <-> e(X,X))",
    ];
    infinite.iter().for_each(|text| assert!(guide(&[text]).has_no_finite_input(), "{text}"));
    finite.iter().for_each(|text| assert!(!guide(&[text]).has_no_finite_input(), "{text}"));
}

const RELATIONS: [Relation; 6] = [
    Relation::Equal,
    Relation::NotEqual,
    Relation::Less,
    Relation::LessEqual,
    Relation::Greater,
    Relation::GreaterEqual,
];

fn variables(sorts: [Sort; 3]) -> Vec<Variable> {
    ["X", "Y", "Z"].into_iter().zip(sorts).map(|(name, sort)| Variable { name: name.into(), sort }).collect()
}

fn predicate(arity: usize) -> Predicate {
    Predicate { name: "p".into(), arity, negated: false }
}

fn facts(values: Vec<Symbol>) -> impl Strategy<Value = Vec<Symbol>> {
    let atom =
        prop::collection::vec(prop::sample::select(values), 1..=2).prop_map(|row| predicate(row.len()).atom(row));
    prop::collection::vec(atom, 0..6)
}

fn atoms(term: BoxedStrategy<Term>) -> impl Strategy<Value = Formula> {
    prop::collection::vec(term, 1..=2).prop_map(|terms| Formula::Atom(predicate(terms.len()), terms))
}

fn comparisons(
    relations: &[Relation],
    left: BoxedStrategy<Term>,
    right: BoxedStrategy<Term>,
) -> BoxedStrategy<Formula> {
    let parts = (prop::sample::select(relations.to_vec()), left, right);
    parts.prop_map(|(relation, left, right)| Formula::Comparison(relation, left, right)).boxed()
}

type Quantify = fn(bool, Variable, Formula) -> Formula;

fn unbounded(universal: bool, variable: Variable, body: Formula) -> Formula {
    Formula::Quantified(if universal { Quantifier::Forall } else { Quantifier::Exists }, vec![variable], body.into())
}

fn within_three(universal: bool, variable: Variable, body: Formula) -> Formula {
    let bound = |relation, number| {
        Formula::Comparison(relation, Term::Variable(variable.clone()), Term::Value(Symbol::Number(number)))
    };
    let guard = Formula::And(vec![bound(Relation::GreaterEqual, -3), bound(Relation::LessEqual, 3)]);
    let body = if universal { Formula::Implies(guard.into(), body.into()) } else { Formula::And(vec![guard, body]) };
    unbounded(universal, variable, body)
}

fn sentences(leaf: BoxedStrategy<Formula>, variables: Vec<Variable>, quantify: Quantify) -> BoxedStrategy<Formula> {
    let variable = prop::sample::select(variables.clone());
    let open = leaf.prop_recursive(3, 10, 3, move |inner| {
        prop_oneof![
            inner.clone().prop_map(|it| Formula::Not(it.into())),
            prop::collection::vec(inner.clone(), 2..4).prop_map(Formula::And),
            prop::collection::vec(inner.clone(), 2..4).prop_map(Formula::Or),
            (inner.clone(), inner.clone()).prop_map(|(left, right)| Formula::Iff(left.into(), right.into())),
            (any::<bool>(), variable.clone(), inner).prop_map(move |(all, it, body)| quantify(all, it, body)),
        ]
    });
    let close = move |(open, prefix): (Formula, [bool; 3])| {
        variables.iter().zip(prefix).fold(open, |body, (variable, all)| quantify(all, variable.clone(), body))
    };
    (open, any::<[bool; 3]>()).prop_map(close).boxed()
}

/// Textbook evaluation over a finite universe.
struct Naive<'a> {
    universe: &'a [Symbol],
    facts: &'a [Symbol],
    scope: Vec<(Variable, Symbol)>,
}

impl Naive<'_> {
    fn value(&self, term: &Term) -> Symbol {
        match term {
            Term::Value(value) => value.clone(),
            Term::Variable(variable) => self.scope.iter().rfind(|(it, _)| it == variable).unwrap().1.clone(),
            Term::Arithmetic(operator, left, right) => match (operator, self.value(left), self.value(right)) {
                (Operator::Add, Symbol::Number(a), Symbol::Number(b)) => Symbol::Number(a + b),
                (Operator::Subtract, Symbol::Number(a), Symbol::Number(b)) => Symbol::Number(a - b),
                (Operator::Multiply, Symbol::Number(a), Symbol::Number(b)) => Symbol::Number(a * b),
                _ => unreachable!("only integers are generated"),
            },
            _ => unreachable!("not generated"),
        }
    }

    fn holds(&mut self, formula: &Formula) -> bool {
        match formula {
            Formula::Boolean(truth) => *truth,
            Formula::Atom(p, terms) => self.facts.contains(&p.atom(terms.iter().map(|it| self.value(it)).collect())),
            Formula::Comparison(relation, left, right) => relation.holds(&self.value(left), &self.value(right)),
            Formula::Not(inner) => !self.holds(inner),
            Formula::And(parts) => parts.iter().all(|part| self.holds(part)),
            Formula::Or(parts) => parts.iter().any(|part| self.holds(part)),
            Formula::Implies(left, right) => !self.holds(left) || self.holds(right),
            Formula::Iff(left, right) => self.holds(left) == self.holds(right),
            Formula::Quantified(quantifier, variables, body) => {
                let decisive = *quantifier == Quantifier::Exists;
                let found = self.universe.iter().filter(|value| variables[0].sort.contains(value)).any(|value| {
                    self.scope.push((variables[0].clone(), value.clone()));
                    let truth = self.holds(body);
                    self.scope.pop();
                    truth == decisive
                });
                found == decisive
            }
        }
    }
}

fn for_cases<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value) -> Result<(), TestCaseError>) {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    runner.run(&strategy, test).unwrap_or_else(|error| panic!("{error}"));
}

/// Checks that every sentence is decided, and as over `universe`.
fn agrees_with_naive(cases: u32, sentences: BoxedStrategy<Formula>, values: Vec<Symbol>, universe: &[Symbol]) {
    for_cases(cases, (sentences, facts(values)), |(sentence, facts)| {
        let expected = Naive { universe, facts: &facts, scope: Vec::new() }.holds(&sentence);
        let found = Query::new(&sentence).evaluate(&Structure::new(&BTreeMap::new(), &facts));
        prop_assert_eq!(found, Some(expected), "{}", sentence);
        Ok(())
    });
}

#[test]
fn relational_sentences_are_decided_correctly() {
    let values = vec![Symbol::Number(0), Symbol::Number(2), Symbol::constant("m")];
    // Three variables cannot count beyond three, so three members of each infinite cell are as good as all.
    let mut universe: Vec<_> = (-3..=5).map(Symbol::Number).collect();
    universe.extend(["a", "b", "c", "m", "x", "y", "z"].map(Symbol::constant));
    universe.extend(["a", "b", "c"].map(|text| Symbol::String(text.into())));
    universe.extend([Symbol::Infimum, Symbol::function("", Vec::new())]);
    for third in [Sort::General, Sort::Integer, Sort::Symbol] {
        let variables = variables([Sort::General, Sort::General, third]);
        let variable = prop::sample::select(variables.clone()).prop_map(Term::Variable).boxed();
        let value = prop::sample::select(values.clone()).prop_map(Term::Value).boxed();
        let leaf = prop_oneof![
            atoms(prop_oneof![3 => variable.clone(), 1 => value.clone()].boxed()),
            comparisons(&RELATIONS[..2], variable.clone(), variable.clone()),
            comparisons(&RELATIONS, variable, value),
        ];
        agrees_with_naive(300, sentences(leaf.boxed(), variables, unbounded), values.clone(), &universe);
    }
}

fn arithmetic_leaves(variables: &[Variable]) -> BoxedStrategy<Formula> {
    let numeral = (-3..8i64).prop_map(|number| Term::Value(Symbol::Number(number)));
    let leaf = prop_oneof![prop::sample::select(variables.to_vec()).prop_map(Term::Variable), numeral];
    let term = leaf.prop_recursive(2, 4, 2, |inner| {
        let operator = prop::sample::select(vec![Operator::Add, Operator::Subtract, Operator::Multiply]);
        (operator, inner.clone(), inner).prop_map(|(it, left, right)| Term::Arithmetic(it, left.into(), right.into()))
    });
    let term = term.boxed();
    prop_oneof![1 => atoms(term.clone()), 3 => comparisons(&RELATIONS, term.clone(), term)].boxed()
}

#[test]
fn bounded_arithmetic_is_decided_correctly() {
    let variables = variables([Sort::Integer; 3]);
    let universe: Vec<_> = (-3..=3).map(Symbol::Number).collect();
    agrees_with_naive(
        600,
        sentences(arithmetic_leaves(&variables), variables, within_three),
        universe.clone(),
        &universe,
    );
}

#[test]
fn no_solution_of_unbounded_arithmetic_is_overlooked() {
    let variables = variables([Sort::Integer; 3]);
    let universe: Vec<_> = (-7..=7).map(Symbol::Number).collect();
    let clause = prop::collection::vec(arithmetic_leaves(&variables), 1..5).prop_map(Formula::And);
    for_cases(400, (clause, facts(universe.clone())), |(clause, facts)| {
        let body = Formula::Not(clause.into());
        let sentence = variables.iter().fold(body, |body, variable| unbounded(true, variable.clone(), body));
        if Query::new(&sentence).evaluate(&Structure::new(&BTreeMap::new(), &facts)) == Some(true) {
            let mut naive = Naive { universe: &universe, facts: &facts, scope: Vec::new() };
            prop_assert!(naive.holds(&sentence), "{}", sentence);
        }
        Ok(())
    });
}
