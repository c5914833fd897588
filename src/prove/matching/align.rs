//! Guessing which private predicates correspond. A wrong guess costs a proof, never soundness.
//!
//! Each private predicate has a signature: the sum of the fingerprints of the statements it occurs
//! in. Pairing two predicates updates only their neighbours, so long chains take linear time.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::shape::{Shape, hash};

/// One side: its statements, and the predicates that they number.
pub struct Outline {
    pub statements: Vec<Outlined>,
    /// The name of each predicate, with its arity.
    pub names: Vec<(String, usize)>,
    /// The predicates numbered below this are public, and the same on both sides.
    pub public: usize,
}

pub struct Outlined {
    pub shape: Shape,
    /// Each predicate once, and whether it is in the head.
    pub predicates: Vec<(usize, bool)>,
}

/// The evidence for a pair, from the strongest to the weakest.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Evidence {
    OnlyOneAlike,
    AlikeAndNamesake,
    OnlyOneDefinedAlike,
    OnlyOneUsedAlike,
    Alike,
    Namesake,
}

const EVIDENCE: [Evidence; 6] = [
    Evidence::OnlyOneAlike,
    Evidence::AlikeAndNamesake,
    Evidence::OnlyOneDefinedAlike,
    Evidence::OnlyOneUsedAlike,
    Evidence::Alike,
    Evidence::Namesake,
];

/// In a statement with more private predicates than this, each is not told from the others.
const MOST_MARKED: usize = 32;

#[derive(Default)]
struct Progress {
    colours: Vec<u64>,
    paired: Vec<bool>,
    /// The sums over the statements that define the predicate, and over those that only use it.
    signatures: Vec<[u64; 2]>,
    occurrences: Vec<Vec<usize>>,
}

struct Aligner<'a> {
    outlines: [&'a Outline; 2],
    sides: [Progress; 2],
    classes: FxHashMap<(Evidence, u64), [BTreeSet<usize>; 2]>,
    /// For each kind of evidence, the classes that changed since they were last looked at.
    pending: [Vec<u64>; EVIDENCE.len()],
}

/// Pairs of a left and a right private predicate, each in at most one pair and of equal arity.
pub fn align(outlines: [&Outline; 2]) -> Vec<[usize; 2]> {
    let mut aligner =
        Aligner { outlines, sides: Default::default(), classes: FxHashMap::default(), pending: Default::default() };
    (0..2).for_each(|side| aligner.start(side));
    let mut pairs = Vec::new();
    while let Some(pair) = aligner.next_pair() {
        let colour = hash(("pair", pairs.len()));
        (0..2).for_each(|side| aligner.settle(side, pair[side], colour));
        pairs.push(pair);
    }
    pairs.retain(|pair| outlines[0].names[pair[0]].1 == outlines[1].names[pair[1]].1);
    pairs
}

impl Aligner<'_> {
    fn start(&mut self, side: usize) {
        let Outline { statements, names, public } = self.outlines[side];
        let colour = |index: usize| if index < *public { hash(("public", index)) } else { hash(names[index].1) };
        self.sides[side] = Progress {
            colours: (0..names.len()).map(colour).collect(),
            paired: (0..names.len()).map(|index| index < *public).collect(),
            signatures: vec![[0; 2]; names.len()],
            occurrences: vec![Vec::new(); names.len()],
        };
        for (index, statement) in statements.iter().enumerate() {
            if statement.predicates.len() <= MOST_MARKED {
                statement.predicates.iter().for_each(|(own, _)| self.sides[side].occurrences[*own].push(index));
            }
            self.count(side, index, u64::wrapping_add);
        }
        (*public..names.len()).for_each(|predicate| self.file(side, predicate, true));
    }

    /// Adds a statement to the signatures of its unpaired predicates, or takes it out.
    fn count(&mut self, side: usize, statement: usize, combine: fn(u64, u64) -> u64) {
        let Outlined { shape, predicates } = &self.outlines[side].statements[statement];
        let Progress { colours, paired, signatures, .. } = &mut self.sides[side];
        let shared = (predicates.len() > MOST_MARKED).then(|| shape.fingerprint(&|index| colours[index]));
        for &(own, defined) in predicates.iter().filter(|(own, _)| !paired[*own]) {
            let part = shared.unwrap_or_else(|| shape.fingerprint(&|i| if i == own { 0 } else { colours[i] }));
            let sum = &mut signatures[own][usize::from(!defined)];
            *sum = combine(*sum, part);
        }
    }

    /// Puts a predicate into the classes of its signature, or takes it out.
    fn file(&mut self, side: usize, predicate: usize, present: bool) {
        let name = &self.outlines[side].names[predicate];
        let [defined, used] = self.sides[side].signatures[predicate];
        for (rank, evidence) in EVIDENCE.into_iter().enumerate() {
            let key = match evidence {
                Evidence::OnlyOneAlike | Evidence::Alike => hash((name.1, defined, used)),
                Evidence::AlikeAndNamesake => hash((name, defined, used)),
                Evidence::OnlyOneDefinedAlike => hash((name.1, defined)),
                Evidence::OnlyOneUsedAlike => hash((name.1, used)),
                Evidence::Namesake => hash(name),
            };
            let class = &mut self.classes.entry((evidence, key)).or_default()[side];
            if present {
                class.insert(predicate);
            } else {
                class.remove(&predicate);
            }
            self.pending[rank].push(key);
        }
    }

    fn next_pair(&mut self) -> Option<[usize; 2]> {
        for (rank, evidence) in EVIDENCE.into_iter().enumerate() {
            while let Some(key) = self.pending[rank].pop() {
                let [left, right] = &self.classes[&(evidence, key)];
                if let (Some(first), Some(second)) = (left.first(), right.first())
                    && (evidence == Evidence::Alike || left.len() + right.len() == 2)
                {
                    return Some([*first, *second]);
                }
            }
        }
        None
    }

    fn settle(&mut self, side: usize, predicate: usize, colour: u64) {
        let statements = std::mem::take(&mut self.sides[side].occurrences[predicate]);
        let mentioned = statements.iter().flat_map(|&index| &self.outlines[side].statements[index].predicates);
        let mut neighbours: BTreeSet<usize> = mentioned.map(|(own, _)| *own).chain([predicate]).collect();
        neighbours.retain(|own| !self.sides[side].paired[*own]);
        neighbours.iter().for_each(|own| self.file(side, *own, false));
        neighbours.remove(&predicate);
        self.sides[side].paired[predicate] = true;
        statements.iter().for_each(|index| self.count(side, *index, u64::wrapping_sub));
        self.sides[side].colours[predicate] = colour;
        statements.iter().for_each(|index| self.count(side, *index, u64::wrapping_add));
        neighbours.iter().for_each(|own| self.file(side, *own, true));
    }
}
