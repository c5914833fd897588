//! Guessing what a misspelt name was meant to be.

/// The candidate that is the fewest slips of the keyboard away from `word`, if any is close.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 100;
    let most = (word.len() / 3).min(3);
    let word = word.to_lowercase();
    let alike =
        candidates.into_iter().filter(|other| other.len() <= LONGEST && other.len().abs_diff(word.len()) <= most);
    let scored = alike.map(|other| (strsim::osa_distance(&word, &other.to_lowercase()), other));
    scored.filter(|(distance, _)| *distance <= most).min_by_key(|(distance, _)| *distance).map(|(_, other)| other)
}
