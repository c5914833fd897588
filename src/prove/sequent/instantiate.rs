pub fn extend(_: &mut super::Sequent) -> bool {
    false
}
