//! The network sees shapes, and knows little of how texts are spelt. Its readings are weighed again by that.

use rustc_hash::FxHashSet;
use std::sync::LazyLock;

/// How likely a text is with such a thing in it, against the same text without: a letter that looks like a figure
/// among figures, or an exclamation mark for an l; and a doubled letter, which is often one wide letter counted twice.
/// No word starts with two alike.
const LOOK_ALIKE: f64 = 0.03;
const DOUBLED: f64 = 0.2;
const DOUBLED_AT_THE_START: f64 = 0.02;
/// Letters that are too narrow to be counted twice.
const NARROW: &str = "flrt";

/// How many times likelier a word of the trade is than some other run of as many letters. Shorter runs are too often
/// codes and initials.
const A_KNOWN_WORD: f64 = 30.0;
const SHORTEST_WORD: usize = 4;

static VOCABULARY: LazyLock<FxHashSet<&str>> =
    LazyLock::new(|| include_str!("vocabulary.txt").split_whitespace().collect());

/// What speaks for a text by the words that drawings often have.
fn familiarity(text: &str) -> f64 {
    let (text, is_known) = (text.to_lowercase(), |word: &&str| {
        VOCABULARY.contains(*word) || word.strip_suffix('s').is_some_and(|one| VOCABULARY.contains(one))
    });
    let words = text.split(|c: char| !c.is_alphabetic()).filter(|word| word.chars().count() >= SHORTEST_WORD);
    A_KNOWN_WORD.powi(words.filter(is_known).count() as i32)
}

fn prior(text: &str) -> f64 {
    let padded: Vec<char> = [' '].into_iter().chain(text.chars()).chain([' ']).collect();
    let own = |around: &[char]| match *around {
        [before, 'O' | 'o', after] if after.is_ascii_digit() || before.is_ascii_digit() && !after.is_alphabetic() => {
            LOOK_ALIKE
        }
        [before, 'C' | 'I' | 'l', after] if before.is_ascii_digit() && after.is_ascii_digit() => LOOK_ALIKE,
        [before, '!', _] if before.is_alphabetic() => LOOK_ALIKE,
        [before, letter, after] if letter == after && NARROW.contains(letter) && before.is_alphabetic() => 1.0,
        [before, letter, after] if letter == after && letter.is_alphabetic() => {
            let starts = !before.is_alphabetic() && !"wmMIX".contains(letter);
            if starts { DOUBLED_AT_THE_START } else { DOUBLED }
        }
        _ => 1.0,
    };
    padded.windows(3).map(own).product::<f64>() * familiarity(text)
}

/// Some fonts set a decimal point so far from the next figure that a space is read there.
fn closed_up(text: &str) -> String {
    let all: Vec<char> = text.chars().collect();
    let is_in_a_number = |i: usize| {
        let around = i.checked_sub(2).and_then(|start| all.get(start..i + 2));
        matches!(around, Some([whole, '.', ' ', part]) if whole.is_ascii_digit() && part.is_ascii_digit())
    };
    (0..all.len()).filter(|&i| !is_in_a_number(i)).map(|i| all[i]).collect()
}

/// The likeliest first. Together they are as likely as they were.
pub fn weighed(readings: Vec<(String, f64)>) -> Vec<(String, f64)> {
    let sum = |readings: &[(String, f64)]| readings.iter().map(|own| own.1).sum::<f64>();
    let (before, mut found) = (sum(&readings), Vec::<(String, f64)>::new());
    for (text, chance) in readings.into_iter().map(|(text, chance)| (closed_up(&text), chance * prior(&text))) {
        match found.iter_mut().find(|own| own.0 == text) {
            Some(known) => known.1 += chance,
            None => found.push((text, chance)),
        }
    }
    let share = before / sum(&found).max(f64::MIN_POSITIVE);
    found.iter_mut().for_each(|own| own.1 *= share);
    found.sort_by(|a, b| b.1.total_cmp(&a.1));
    found
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_likely_spelling_wins_unless_the_shapes_are_sure() {
        for (first, second, odds, wanted) in [
            ("P-O25", "P-025", 5.0, "P-025"),
            ("2C0", "200", 5.0, "200"),
            ("Al! holes", "All holes", 2.0, "All holes"),
            ("All", "Al", 2.0, "All"),
            ("DDATE", "DATE", 20.0, "DATE"),
            ("FREE", "FRE", 20.0, "FREE"),
            ("ISO 80", "IS0 80", 2.0, "ISO 80"),
            ("26. 15", "26 15", 2.0, "26.15"),
            ("DRAVING NO.", "DRAWING NO.", 10.0, "DRAWING NO."),
            ("Massstob", "Massstab", 10.0, "Massstab"),
            ("STEEN", "STEEL", 100.0, "STEEN"),
        ] {
            assert_eq!(super::weighed(vec![(first.into(), 0.01 * odds), (second.into(), 0.01)])[0].0, wanted);
        }
    }
}
