use std::collections::BTreeSet;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::syntax::symbol::{Predicate, Symbol};

fn patient() -> Budget {
    Budget::new(Duration::from_secs(60))
}

fn predicate(name: &str, arity: usize) -> Predicate {
    Predicate { name: name.into(), arity, negated: false }
}

fn comparison(left: &str, right: &str, outputs: &[Predicate]) -> Compare {
    Compare {
        programs: [left.into(), right.into()],
        outputs: outputs.to_vec(),
        directions: [true; 2],
        free: None,
        domain: Vec::new(),
        probe: None,
        rule_limit: 100_000,
        milliseconds: 60_000,
    }
}

fn differ(question: Compare) -> Option<(bool, Atoms)> {
    match Clingo::default().ask(question, &patient()).unwrap() {
        Comparison::Different { in_left, atoms } => Some((in_left, atoms)),
        Comparison::Same { .. } => None,
    }
}

#[test]
fn one_missing_answer_set_among_very_many_is_found_behind_private_guesses() {
    let (left, outputs) = ("{s(1..60)}.", [predicate("s", 1)]);
    let right = "{h(1..60)}. s(X) :- X = 1..60, not h(X).";
    assert_eq!(differ(comparison(left, right, &outputs)), None);
    let (in_left, atoms) =
        differ(comparison(left, &format!("{right} :- h(X) : X = 2..60; not h(1)."), &outputs)).unwrap();
    assert!(in_left);
    assert_eq!(atoms, [Symbol::function("s", vec![Symbol::Number(1)])].into());
}

#[test]
fn an_output_without_rules_is_false_beside_the_auxiliary_atoms_of_a_disjunction() {
    let (left, right) = ("{a} :- not a, not b. {b}.", "{b}. w; x. x; w :- not b.");
    let outputs = ["a", "b"].map(|name| predicate(name, 0));
    assert_eq!(differ(comparison(left, right, &outputs)), None);
    assert_eq!(differ(comparison(right, left, &outputs)), None);
}

#[test]
fn an_endless_grounding_is_stopped_and_the_next_question_answered() {
    let endless = "p(0). p(X+1) :- p(X).";
    let ask = |question, budget: Budget| Clingo::default().ask::<Compare>(question, &budget).map(drop);
    assert_eq!(ask(comparison(endless, "", &[]), patient()), Err(Failure::TooLarge));
    let unlimited = Compare { rule_limit: usize::MAX, ..comparison(endless, "", &[]) };
    assert_eq!(ask(unlimited, Budget::new(Duration::from_millis(50))), Err(Failure::OutOfTime));
    assert_eq!(ask(comparison("p.", "p.", &[]), patient()), Ok(()));
}

#[test]
fn a_crash_and_a_full_memory_are_failures_of_one_question() {
    let ask = |program: &str, memory| {
        Clingo { memory }.ask(Possible { program: program.into(), predicates: vec![] }, &patient())
    };
    assert!(matches!(ask("p(-2147483647-1). q(X / -1) :- p(X).", DEFAULT_MEMORY), Err(Failure::Died(_))));
    assert!(matches!(ask("p(1..2000000000).", 200 << 20), Err(Failure::TooLarge | Failure::Died(_))));
    assert!(matches!(ask("p(X) :- not q(X).", DEFAULT_MEMORY), Err(Failure::Rejected(why)) if why.contains("unsafe")));
}

/// A rule over the outputs `a` to `c`, the private atoms `x` to `z` and the input `i`.
fn random_rule(random: &mut ChaCha8Rng) -> String {
    let atom = |random: &mut ChaCha8Rng| ["a", "b", "c", "x", "y", "z"][random.random_range(0..6)];
    let literal = |random: &mut ChaCha8Rng| {
        let name = if random.random_ratio(1, 6) { "i" } else { atom(random) };
        format!("{}{name}", ["", "", "", "not ", "not ", "not not "][random.random_range(0..6)])
    };
    let mut body: Vec<_> = (0..random.random_range(0..3)).map(|_| literal(random)).collect();
    if random.random_ratio(1, 6) {
        let weight = random.random_range(1..3);
        body.push(format!(
            "#sum{{1,1 : {}; {weight},2 : {}; 1,3 : {}}} >= 2",
            literal(random),
            literal(random),
            literal(random)
        ));
    }
    let (body, first, second) = (body.join(", "), atom(random), atom(random));
    match random.random_range(0..20) {
        0..=5 => format!("{{{first}}} :- {body}."),
        6..=8 => format!("{first}; {second} :- {body}."),
        9 => format!(":- {first}, not {second}."),
        10 | 11 => {
            format!(":~ {}. [{}@{},{first}]", literal(random), random.random_range(-1..3), random.random_range(0..2))
        }
        12 => format!("#edge ({}, {}) : {first}.", random.random_range(0..2), random.random_range(0..2)),
        _ => format!("{first} :- {body}."),
    }
}

#[test]
fn comparing_agrees_with_asking_for_every_projection() {
    let rounds = std::env::var("ASPEQ_ROUNDS").map_or(150, |rounds| rounds.parse().unwrap());
    let outputs = ["a", "b", "c"].map(|name| predicate(name, 0));
    let behavior = |program: String| -> BTreeSet<Atoms> {
        let subset = |bits: usize| (0..3).filter(|at| bits >> at & 1 == 1).map(|at| outputs[at].atom(vec![])).collect();
        let admits = |atoms: &Atoms| {
            let question = Admit { program: program.clone(), outputs: outputs.to_vec(), atoms: atoms.clone() };
            Clingo::default().ask(question, &patient()).unwrap() == Admission::Yes
        };
        let admitted: BTreeSet<Atoms> = (0..8).map(subset).filter(admits).collect();
        let listed = Clingo::default()
            .ask(Enumerate { program: program.clone(), outputs: outputs.to_vec(), limit: 8 }, &patient());
        assert_eq!(BTreeSet::from_iter(listed.unwrap().0), admitted, "{program}");
        admitted
    };
    let mut verdicts = [0, 0];
    for seed in 0..rounds {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut rules: Vec<_> = (0..random.random_range(3..9)).map(|_| random_rule(&mut random)).collect();
        let left = rules.join(" ");
        rules[0] = random_rule(&mut random);
        let right = if random.random() { rules.join(" ") } else { rules.join(" ").replace('x', "w").replace('y', "x") };
        let truth = ["", "i."].map(|input| [&left, &right].map(|side| behavior(format!("{side} {input}"))));
        let free = Compare {
            free: Some(predicate("i", 0)),
            ..comparison(&format!("{left} {{i}}."), &format!("{right} {{i}}."), &outputs)
        };
        let fixed = comparison(&left, &right, &outputs);
        for (question, inputs) in [(fixed, &truth[..1]), (free, &truth[..])] {
            let found = differ(question);
            verdicts[usize::from(found.is_some())] += 1;
            let Some((in_left, mut atoms)) = found else {
                assert!(inputs.iter().all(|[left, right]| left == right), "missed: {left} | {right}");
                continue;
            };
            let [first, second] = &truth[usize::from(atoms.remove(&Symbol::constant("i")))];
            assert_eq!((first.contains(&atoms), second.contains(&atoms)), (in_left, !in_left), "{left} | {right}");
        }
    }
    assert!(verdicts.iter().all(|&count| count > rounds / 4), "{verdicts:?}");
}
