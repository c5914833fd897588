//! Random syntax trees, and the property that each is read back as it was printed.

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;

use super::{formulas, holds, program};
use crate::syntax::formula::{self, Formula, Operator, Quantifier, Sort, Variable};
use crate::syntax::program::*;
use crate::syntax::source::Span;
use crate::syntax::symbol::{Predicate, Symbol};
use crate::syntax::{Dialect, Name};

fn one_of(names: &'static [&'static str]) -> impl Strategy<Value = Name> + Clone {
    select(names).prop_map(Name::from)
}

fn name() -> impl Strategy<Value = Name> + Clone {
    one_of(&["p", "q_1", "_r", "a'", "note", "default", "order", "input"])
}

fn functor() -> impl Strategy<Value = Name> + Clone {
    one_of(&["f", "not_", ""])
}

fn variable() -> impl Strategy<Value = Name> + Clone {
    one_of(&["X", "N1", "_Y", "I'"])
}

fn simple_value() -> impl Strategy<Value = Symbol> {
    prop_oneof![
        4 => (-3..4_i64).prop_map(Symbol::Number),
        1 => select(vec![Symbol::Infimum, Symbol::Supremum, Symbol::Number(i64::MAX), Symbol::Number(-i64::MAX)]),
        1 => one_of(&["", "a. b", "%*", "\"\\n\n", "é(", "\t"]).prop_map(Symbol::String),
    ]
}

fn relation() -> impl Strategy<Value = Relation> {
    use Relation::*;
    select(&[Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual][..])
}

fn term() -> BoxedStrategy<Term> {
    use BinaryOperator::*;
    let leaf = prop_oneof![
        3 => simple_value().prop_map(Term::Value),
        3 => variable().prop_map(Term::Variable),
        2 => name().prop_map(|name| Term::Function(name, Vec::new())),
        1 => Just(Term::Anonymous),
    ];
    let unary = &[UnaryOperator::Minus, UnaryOperator::Absolute, UnaryOperator::Complement][..];
    let binary = &[Add, Subtract, Multiply, Divide, Modulo, Power, And, Or, Xor][..];
    let grow = move |inner: BoxedStrategy<Term>| {
        let boxed = inner.clone().prop_map(Box::new);
        prop_oneof![
            2 => (functor(), vec(inner.clone(), 0..3)).prop_map(|(name, terms)| Term::Function(name, terms)),
            2 => (select(unary), boxed.clone()).prop_map(|(operator, term)| Term::Unary(operator, term)),
            5 => (select(binary), boxed.clone(), boxed.clone()).prop_map(|(it, a, b)| Term::Binary(it, a, b)),
            1 => (boxed.clone(), boxed).prop_map(|(low, high)| Term::Interval(low, high)),
            1 => vec(inner, 2..4).prop_map(Term::Pool),
        ]
    };
    leaf.prop_recursive(3, 8, 2, grow).boxed()
}

fn atom() -> impl Strategy<Value = Atomic> {
    (any::<bool>(), name(), vec(vec(term(), 0..3), 1..3)).prop_map(|(negated, name, tuples)| {
        let mut atoms: Vec<_> =
            tuples.into_iter().map(|arguments| Atom { negated, name: name.clone(), arguments }).collect();
        if atoms.len() == 1 { Atomic::Atom(atoms.remove(0)) } else { Atomic::Pool(atoms) }
    })
}

fn sign() -> impl Strategy<Value = Sign> {
    select(&[Sign::Positive, Sign::Not, Sign::NotNot][..])
}

fn literal() -> BoxedStrategy<Literal> {
    let atomic = prop_oneof![
        4 => atom(),
        2 => (term(), vec((relation(), term()), 1..3)).prop_map(|(first, links)| Atomic::Comparison(first, links)),
        1 => any::<bool>().prop_map(Atomic::Boolean),
    ];
    (sign(), atomic).prop_map(|(sign, atomic)| Literal { sign, atomic, span: Span::generated() }).boxed()
}

fn conditional() -> BoxedStrategy<Conditional> {
    (literal(), vec(literal(), 0..3)).prop_map(|(literal, condition)| Conditional { literal, condition }).boxed()
}

fn guards() -> impl Strategy<Value = Vec<Guard>> {
    vec((relation(), term()).prop_map(|(relation, term)| Guard { relation, term }), 0..3)
}

fn function() -> impl Strategy<Value = AggregateFunction> {
    use AggregateFunction::*;
    select(&[Count, Sum, SumPlus, Min, Max][..])
}

fn body() -> BoxedStrategy<Vec<BodyLiteral>> {
    let element = (vec(term(), 0..3), vec(literal(), 0..2)).prop_map(|(tuple, condition)| Element { tuple, condition });
    let item = prop_oneof![
        3 => literal().prop_map(BodyLiteral::Literal),
        1 => conditional().prop_map(BodyLiteral::Conditional),
        1 => (sign(), vec(conditional(), 0..3), guards())
            .prop_map(|(sign, elements, guards)| BodyLiteral::Set { sign, elements, guards, span: Span::generated() }),
        1 => (sign(), function(), vec(element, 0..3), guards()).prop_map(|(sign, function, elements, guards)| {
            BodyLiteral::Aggregate { sign, function, elements, guards, span: Span::generated() }
        }),
    ];
    vec(item, 0..3).boxed()
}

fn head() -> BoxedStrategy<Head> {
    let element =
        (vec(term(), 0..3), conditional()).prop_map(|(tuple, conditional)| HeadElement { tuple, conditional });
    let disjunction = |mut elements: Vec<Conditional>| match &elements[..] {
        [only] if only.condition.is_empty() => match elements.remove(0).literal {
            Literal { sign: Sign::Positive, atomic: Atomic::Boolean(false), .. } => Head::Falsity,
            literal => Head::Literal(literal),
        },
        _ => Head::Disjunction(elements),
    };
    prop_oneof![
        1 => Just(Head::Falsity),
        4 => vec(conditional(), 1..3).prop_map(disjunction),
        1 => (vec(conditional(), 0..3), guards()).prop_map(|(elements, guards)| Head::Choice { elements, guards }),
        1 => (function(), vec(element, 0..3), guards())
            .prop_map(|(function, elements, guards)| Head::Aggregate { function, elements, guards }),
    ]
    .boxed()
}

pub fn statement() -> BoxedStrategy<StatementKind> {
    use StatementKind as Kind;
    let predicate =
        (name(), 0..3_usize, any::<bool>()).prop_map(|(name, arity, negated)| Predicate { name, arity, negated });
    let listing = &[Kind::ShowPredicate, Kind::ProjectPredicate, Kind::Defined][..];
    prop_oneof![
        8 => (head(), body()).prop_map(|(head, body)| Kind::Rule(Rule { head, body })),
        2 => (term(), term(), vec(term(), 0..2), body())
            .prop_map(|(weight, priority, tuple, body)| Kind::WeakConstraint(WeakConstraint { weight, priority, tuple, body })),
        1 => (atom(), body(), option::of(term())).prop_map(|(atom, body, value)| Kind::External { atom, body, value }),
        1 => (vec((term(), term()), 1..3), body()).prop_map(|(pairs, body)| Kind::Edge { pairs, body }),
        1 => (atom(), body(), term(), option::of(term()), term())
            .prop_map(|(atom, body, bias, priority, modifier)| Kind::Heuristic { atom, body, bias, priority, modifier }),
        1 => (name(), simple_value().prop_map(Term::Value), any::<bool>())
            .prop_map(|(name, value, overrides)| Kind::Const { name, value, overrides }),
        1 => (term(), body()).prop_map(|(term, body)| Kind::ShowTerm { term, body }),
        1 => (atom(), body()).prop_map(|(atom, body)| Kind::ProjectAtom { atom, body }),
        1 => (select(listing), predicate).prop_map(|(kind, predicate)| kind(predicate)),
        1 => select(vec![Kind::ShowNothing, Kind::Include("a \"b\".lp".into())]),
    ]
    .boxed()
}

fn sorted_variable() -> impl Strategy<Value = Variable> {
    (variable(), select(&[Sort::General, Sort::Integer, Sort::Symbol][..]))
        .prop_map(|(name, sort)| Variable { name, sort })
}

fn formula_term() -> BoxedStrategy<formula::Term> {
    use formula::Term;
    let integer = prop_oneof![
        (-3..4_i64).prop_map(|number| Term::Value(Symbol::Number(number))),
        variable().prop_map(|name| Term::Variable(Variable { name, sort: Sort::Integer })),
        Just(Term::Placeholder("n".into())),
    ];
    let integer = integer.prop_recursive(3, 8, 2, |inner| {
        (select(&[Operator::Add, Operator::Subtract, Operator::Multiply][..]), inner.clone(), inner)
            .prop_map(|(operator, left, right)| Term::Arithmetic(operator, Box::new(left), Box::new(right)))
    });
    let compound = (any::<bool>(), functor(), vec(simple_value(), 0..3))
        .prop_map(|(negated, name, arguments)| Term::Value(Symbol::Function { negated, name, arguments }));
    let open = (functor(), sorted_variable(), vec(simple_value().prop_map(Term::Value), 0..2))
        .prop_map(|(name, variable, rest)| Term::Function(name, [vec![Term::Variable(variable)], rest].concat()));
    prop_oneof![
        integer,
        compound,
        open,
        simple_value().prop_map(Term::Value),
        sorted_variable().prop_map(Term::Variable),
        Just(Term::Placeholder("c".into())),
    ]
    .boxed()
}

pub fn formula() -> BoxedStrategy<Formula> {
    let atom =
        |(negated, name, terms): (_, _, Vec<_>)| Formula::Atom(Predicate { name, arity: terms.len(), negated }, terms);
    let leaf = prop_oneof![
        1 => any::<bool>().prop_map(Formula::Boolean),
        3 => (any::<bool>(), name(), vec(formula_term(), 0..3)).prop_map(atom),
        3 => (relation(), formula_term(), formula_term()).prop_map(|(it, left, right)| Formula::Comparison(it, left, right)),
    ];
    let grow = |inner: BoxedStrategy<Formula>| {
        let boxed = inner.clone().prop_map(Box::new);
        let variables = proptest::collection::btree_set(sorted_variable(), 1..3).prop_map(Vec::from_iter);
        prop_oneof![
            boxed.clone().prop_map(Formula::Not),
            vec(inner.clone(), 2..4).prop_map(Formula::And),
            vec(inner, 2..4).prop_map(Formula::Or),
            (boxed.clone(), boxed.clone()).prop_map(|(left, right)| Formula::Implies(left, right)),
            (boxed.clone(), boxed.clone()).prop_map(|(left, right)| Formula::Iff(left, right)),
            (select(&[Quantifier::Forall, Quantifier::Exists][..]), variables, boxed)
                .prop_map(|(quantifier, variables, body)| Formula::Quantified(quantifier, variables, body)),
        ]
    };
    leaf.prop_recursive(4, 16, 2, grow).boxed()
}

#[test]
fn a_printed_statement_is_read_back() {
    holds(statement(), |kind| {
        let text = kind.to_string();
        let read = program(&text).map_err(|error| TestCaseError::fail(error.to_string()))?;
        prop_assert_eq!(read[0].span.text(), &text);
        prop_assert_eq!(read, [Statement { kind, span: Span::generated() }], "{}", text);
        Ok(())
    });
}

#[test]
fn a_printed_formula_is_read_back() {
    holds(formula(), |formula| {
        let text = format!("lemma: {formula}.");
        let read = formulas(&text, Dialect::Anthem2).map_err(|error| TestCaseError::fail(error.to_string()))?;
        prop_assert_eq!(read, [formula], "{}", text);
        Ok(())
    });
}
