//! Choosing values that make comparisons true, or put them on the edge of being so.

use rand::Rng;

use super::palette::Palette;
use crate::falsify::columns::KindId;
use crate::falsify::terms::{self, Binding, Link};
use crate::syntax::Name;
use crate::syntax::program::{BinaryOperator, Term};
use crate::syntax::symbol::Symbol;
use crate::syntax::visit::Visit;

const ROUNDS: usize = 6;

/// How many integers in a row are tried where a remainder makes bisection useless.
const SCAN: i64 = 3000;

/// Changes the values of `unknowns`, which are all bound, in the hope of satisfying `links`.
pub fn satisfy(links: &[Link<'_>], unknowns: &[(Name, KindId)], binding: &mut Binding, palette: &mut Palette<'_>) {
    let seeks_edge = palette.chance(0.3);
    for round in 0..ROUNDS {
        let is_edge = seeks_edge && round == 0;
        let open: Vec<_> = links.iter().filter(|link| is_edge || !link.holds(binding)).collect();
        let Some(&&link) = palette.pick(&open) else { return };
        let names: Vec<_> = [link.left, link.right].iter().flat_map(|it| &it.variables() | &it.constants()).collect();
        let involved: Vec<_> = unknowns.iter().filter(|(name, _)| names.contains(name)).collect();
        let Some((name, kind)) = palette.pick(&involved) else { continue };
        let mut candidates = edges(link, name, binding, palette);
        if is_edge && palette.chance(0.5) {
            binding.extend(palette.pick(&candidates).map(|value| (name.clone(), value.clone())));
            if palette.chance(0.5) {
                return;
            }
            continue;
        }
        if !is_edge {
            candidates.extend([palette.draw(*kind), palette.fresh(*kind), binding[name].clone()]);
        }
        if is_periodic(link) && palette.chance(0.2) {
            let start = if palette.chance(0.5) { 0 } else { palette.random.random_range(-SCAN..SCAN) };
            let mut scan = (start..start + SCAN).map(Symbol::Number);
            candidates.extend(scan.find(|value| score(links, name, value, binding) == links.len()));
        }
        let scores: Vec<_> = candidates.iter().map(|value| score(links, name, value, binding)).collect();
        let best: Vec<_> = (0..scores.len()).filter(|&at| Some(&scores[at]) == scores.iter().max()).collect();
        binding.extend(palette.pick(&best).map(|&at| (name.clone(), candidates[at].clone())));
    }
}

fn score(links: &[Link<'_>], name: &Name, value: &Symbol, binding: &mut Binding) -> usize {
    let before = binding.insert(name.clone(), value.clone());
    let score = links.iter().filter(|link| link.holds(binding)).count();
    binding.extend(before.map(|before| (name.clone(), before)));
    score
}

fn is_periodic(link: Link<'_>) -> bool {
    use BinaryOperator::{And, Modulo, Or, Xor};
    let mut found = false;
    for side in [link.left, link.right] {
        side.subterms(&mut |term| found |= matches!(term, Term::Binary(Modulo | And | Or | Xor, ..)));
    }
    found
}

/// The values of `name` at and beside which the two sides of `link` are equal.
fn edges(link: Link<'_>, name: &Name, binding: &Binding, palette: &mut Palette<'_>) -> Vec<Symbol> {
    let is_alone = |term: &Term| matches!(term, Term::Variable(it) | Term::Function(it, _) if it == name);
    let centres = match link.both_ways().into_iter().find(|link| is_alone(link.left)) {
        Some(link) => palette.pick(&terms::values(link.right, binding)).cloned().into_iter().collect(),
        None => roots(link, name, binding.clone()),
    };
    let around = |centre: Symbol| match centre {
        Symbol::Number(number) => [-1, 0, 1].map(|step| Symbol::Number(number.saturating_add(step))),
        _ => [palette.neighbour(&centre), palette.neighbour(&centre), centre],
    };
    centres.into_iter().flat_map(around).collect()
}

/// The integers at which the order of the two sides changes, by bisection between powers of two.
fn roots(link: Link<'_>, name: &Name, mut binding: Binding) -> Vec<Symbol> {
    let mut order = |value: i64| {
        binding.insert(name.clone(), Symbol::Number(value));
        Some(terms::number(link.left, &binding)?.cmp(&terms::number(link.right, &binding)?))
    };
    let powers = || (0..=30).map(|exponent| 1_i64 << exponent);
    let grid = powers().rev().map(|power| -power).chain([0]).chain(powers());
    let known: Vec<_> = grid.filter_map(|value| Some((value, order(value)?))).collect();
    let bisect = |ends: &[(i64, std::cmp::Ordering)]| {
        let (mut low, mut high) = (ends[0].0, ends[1].0);
        while high - low > 1 {
            let middle = low + (high - low) / 2;
            *(if order(middle) == Some(ends[0].1) { &mut low } else { &mut high }) = middle;
        }
        Symbol::Number(high)
    };
    known.windows(2).filter(|ends| ends[0].1 != ends[1].1).map(bisect).collect()
}
