//! **Renaming.** Two programs are equivalent if each statement of either has a twin in the other.
//!
//! Twins are equal up to a one-to-one renaming of private predicates, the names of variables, and
//! the order of literals and elements. None of those bears on projected answer sets or on their
//! costs, whatever constructs the statements use. The exception is an `#external` that may be true
//! and whose predicate a rule or another `#external` also has. There the order of statements can
//! decide, so the two programs must be the same text.

use crate::problem::Side;
use crate::prove::module::Module;
use crate::prove::search::Search;
use crate::prove::setting::Setting;
use crate::prove::translate::is_open_external;
use crate::syntax::program::{Statement, StatementKind};
use crate::syntax::symbol::Predicate;

fn declared(statement: &Statement) -> Vec<Predicate> {
    let StatementKind::External { atom, .. } = &statement.kind else { return Vec::new() };
    atom.atoms().iter().map(|atom| atom.predicate()).collect()
}

fn depends_on_order(module: &Module) -> bool {
    let statements = || module.units.iter().map(|unit| &unit.statement);
    let mut open = statements().filter(|statement| is_open_external(statement, &module.names)).flat_map(declared);
    open.any(|predicate| {
        !module.defining(&module.names.preds[&predicate]).is_empty()
            || statements().filter(|statement| declared(statement).contains(&predicate)).count() > 1
    })
}

pub fn applies(setting: &Setting<'_>, search: &mut Search<'_>) -> bool {
    let parties = setting.parties();
    let twins = parties.iter().all(|party| party.specs.is_none() && party.correspondence.has_twin.iter().all(|t| *t));
    let [left, right] = Side::BOTH.map(|side| setting.problem.subject(side).program().map(|own| &own.statements));
    let same = twins && (left == right || !parties.iter().any(|party| depends_on_order(&party.module)));
    if same {
        search.step("renaming", "the programs are the same up to names and order".into());
    }
    same
}
