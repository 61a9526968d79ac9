//! The equations between words, found by hashing normal forms.

use super::Letters;
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::expr::{Postfix, Token};
use crate::hash::{HashMap, HashSet};

/// Pairs of an earlier word and a later one with its normal form, by length and then in the order of `alphabet`.
///
/// A word is tried only if each shorter word inside it is the first with its normal form. Any other equation follows
/// from a listed one by substitution.
pub(crate) fn identities(
    letters: &mut Letters,
    alphabet: &[char],
    max_length: usize,
    budget: &Budget,
) -> Result<Vec<(String, String)>> {
    let (mut normal, mut found, mut stored) = (Postfix::default(), Vec::new(), 0);
    letters.reduce_word("", &mut normal, budget)?;
    let mut first_words = HashMap::<Box<[Token]>, String>::from_iter([(normal.tokens().into(), "I".to_owned())]);
    let mut shorter = vec![String::new()];
    for _ in 0..max_length {
        let (kept, mut longer) = (shorter.iter().map(String::as_str).collect::<HashSet<_>>(), Vec::new());
        for word in shorter.iter().flat_map(|prefix| alphabet.iter().map(move |last| format!("{prefix}{last}"))) {
            budget.spend(cost::EXPRESSION)?;
            if !kept.contains(&word[1..]) {
                continue;
            }
            letters.reduce_word(&word, &mut normal, budget)?;
            stored += 16 + word.len() / 4;
            match first_words.get(normal.tokens()) {
                Some(first) => found.extend((*first != word).then(|| (first.clone(), word))),
                None => {
                    stored += normal.len();
                    first_words.insert(normal.tokens().into(), word.clone());
                    longer.push(word);
                }
            }
            budget.tokens(stored)?;
        }
        drop(kept);
        shorter = longer;
        if shorter.is_empty() {
            break;
        }
    }
    Ok(found)
}
