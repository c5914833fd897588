//! Walking the terms, literals and atoms of any part of a program.

use std::collections::BTreeSet;

use super::Name;
use super::program::*;
use super::symbol::Predicate;

/// A node that a walk meets. A literal comes before its atoms, and an atom before its arguments.
pub enum Part<'a> {
    Literal(&'a Literal),
    Atom(&'a Atom),
    Term(&'a Term),
}

pub enum PartMut<'a> {
    Atom(&'a mut Atom),
    Term(&'a mut Term),
}

pub trait Visit {
    fn walk<'a>(&'a self, visit: &mut dyn FnMut(Part<'a>));

    fn walk_mut(&mut self, visit: &mut dyn FnMut(PartMut<'_>));

    /// The terms that are not inside another term.
    fn terms<'a>(&'a self, visit: &mut impl FnMut(&'a Term)) {
        self.walk(&mut |part| {
            if let Part::Term(term) = part {
                visit(term);
            }
        });
    }

    fn terms_mut(&mut self, visit: &mut impl FnMut(&mut Term)) {
        self.walk_mut(&mut |part| {
            if let PartMut::Term(term) = part {
                visit(term);
            }
        });
    }

    /// Every term, before the terms inside it.
    fn subterms<'a>(&'a self, visit: &mut impl FnMut(&'a Term)) {
        self.terms(&mut |term| descend(term, visit));
    }

    /// Every term, after the terms inside it, so that a replacement is not visited.
    fn subterms_mut(&mut self, visit: &mut impl FnMut(&mut Term)) {
        self.terms_mut(&mut |term| descend_mut(term, visit));
    }

    /// Every literal, those of conditions and aggregates included.
    fn literals<'a>(&'a self, visit: &mut impl FnMut(&'a Literal)) {
        self.walk(&mut |part| {
            if let Part::Literal(literal) = part {
                visit(literal);
            }
        });
    }

    fn atoms<'a>(&'a self, visit: &mut impl FnMut(&'a Atom)) {
        self.walk(&mut |part| {
            if let Part::Atom(atom) = part {
                visit(atom);
            }
        });
    }

    fn atoms_mut(&mut self, visit: &mut impl FnMut(&mut Atom)) {
        self.walk_mut(&mut |part| {
            if let PartMut::Atom(atom) = part {
                visit(atom);
            }
        });
    }

    /// The named variables, global and local.
    fn variables(&self) -> BTreeSet<Name> {
        let mut names = BTreeSet::new();
        self.subterms(&mut |term| {
            if let Term::Variable(name) = term {
                names.insert(name.clone());
            }
        });
        names
    }

    /// The symbolic constants and placeholders that occur as terms.
    fn constants(&self) -> BTreeSet<Name> {
        let mut names = BTreeSet::new();
        self.subterms(&mut |term| names.extend(term.as_constant().cloned()));
        names
    }

    /// The predicates of the atoms.
    fn predicates(&self) -> BTreeSet<Predicate> {
        let mut predicates = BTreeSet::new();
        self.atoms(&mut |atom| {
            predicates.insert(atom.predicate());
        });
        predicates
    }
}

fn descend<'a>(term: &'a Term, visit: &mut dyn FnMut(&'a Term)) {
    visit(term);
    match term {
        Term::Value(_) | Term::Variable(_) | Term::Anonymous => {}
        Term::Function(_, terms) | Term::Pool(terms) => terms.iter().for_each(|term| descend(term, visit)),
        Term::Unary(_, operand) => descend(operand, visit),
        Term::Binary(_, left, right) | Term::Interval(left, right) => {
            descend(left, visit);
            descend(right, visit);
        }
    }
}

fn descend_mut(term: &mut Term, visit: &mut dyn FnMut(&mut Term)) {
    match term {
        Term::Value(_) | Term::Variable(_) | Term::Anonymous => {}
        Term::Function(_, terms) | Term::Pool(terms) => terms.iter_mut().for_each(|term| descend_mut(term, visit)),
        Term::Unary(_, operand) => descend_mut(operand, visit),
        Term::Binary(_, left, right) | Term::Interval(left, right) => {
            descend_mut(left, visit);
            descend_mut(right, visit);
        }
    }
    visit(term);
}

/// Implements both walks from one table of each pattern's children. `as` names the [`Part`] that reports the node
/// itself, and `and` the [`PartMut`].
macro_rules! children {
    ($node:ty $(as $part:ident $(and $part_mut:ident)?)? { $($pattern:pat => [$($child:ident),*]),* $(,)? }) => {
        impl Visit for $node {
            fn walk<'a>(&'a self, visit: &mut dyn FnMut(Part<'a>)) {
                $(visit(Part::$part(self));)?
                match self { $($pattern => { $($child.walk(visit);)* })* }
            }

            fn walk_mut(&mut self, visit: &mut dyn FnMut(PartMut<'_>)) {
                $($(visit(PartMut::$part_mut(self));)?)?
                match self { $($pattern => { $($child.walk_mut(visit);)* })* }
            }
        }
    };
}

children!(Term as Term and Term { _ => [] });
children!(Atom as Atom and Atom { Atom { arguments, .. } => [arguments] });
children!(Literal as Literal { Literal { atomic, .. } => [atomic] });
children!((Relation, Term) { (_, term) => [term] });
children!((Term, Term) { (from, to) => [from, to] });
children!(Guard { Guard { term, .. } => [term] });
children!(Conditional { Conditional { literal, condition } => [literal, condition] });
children!(Element { Element { tuple, condition } => [tuple, condition] });
children!(HeadElement { HeadElement { tuple, conditional } => [tuple, conditional] });
children!(Rule { Rule { head, body } => [head, body] });
children!(WeakConstraint { WeakConstraint { weight, priority, tuple, body } => [weight, priority, tuple, body] });
children!(Statement { Statement { kind, .. } => [kind] });
children!(Atomic {
    Self::Atom(atom) => [atom],
    Self::Pool(atoms) => [atoms],
    Self::Comparison(first, links) => [first, links],
    Self::Boolean(_) => [],
});
children!(BodyLiteral {
    Self::Literal(literal) => [literal],
    Self::Conditional(conditional) => [conditional],
    Self::Set { elements, guards, .. } => [elements, guards],
    Self::Aggregate { elements, guards, .. } => [elements, guards],
});
children!(Head {
    Self::Falsity => [],
    Self::Literal(literal) => [literal],
    Self::Disjunction(elements) => [elements],
    Self::Choice { elements, guards } => [elements, guards],
    Self::Aggregate { elements, guards, .. } => [elements, guards],
});
children!(StatementKind {
    Self::Rule(rule) => [rule],
    Self::WeakConstraint(constraint) => [constraint],
    Self::External { atom, body, value } => [atom, body, value],
    Self::Edge { pairs, body } => [pairs, body],
    Self::Heuristic { atom, body, bias, priority, modifier } => [atom, body, bias, priority, modifier],
    Self::Const { value, .. } => [value],
    Self::ShowTerm { term, body } => [term, body],
    Self::ProjectAtom { atom, body } => [atom, body],
    Self::ShowNothing | Self::ShowPredicate(_) | Self::ProjectPredicate(_) | Self::Defined(_) | Self::Include(_) => [],
});

macro_rules! collection {
    ($($collection:ty),*) => {$(
        impl<T: Visit> Visit for $collection {
            fn walk<'a>(&'a self, visit: &mut dyn FnMut(Part<'a>)) {
                self.iter().for_each(|item| item.walk(visit));
            }

            fn walk_mut(&mut self, visit: &mut dyn FnMut(PartMut<'_>)) {
                self.iter_mut().for_each(|item| item.walk_mut(visit));
            }
        }
    )*};
}

collection!([T], Vec<T>, Option<T>);
