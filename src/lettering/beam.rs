//! CTC prefix beam search: from scores by step to the likeliest whole texts.

use std::collections::BTreeMap;

/// Texts kept at each step, and so the most runner-up readings.
const BEAM: usize = 14;
/// A symbol less likely than this at a step is not tried.
const UNLIKELY: f64 = 5e-4;

/// `scores` holds, for each step, the log probability of the blank and then of each symbol.
pub fn search(scores: &[f32], symbols: &[char]) -> Vec<(String, f64)> {
    // Each text's probability with its last step blank, and with its last step a symbol.
    let mut beam: Vec<(String, [f64; 2])> = vec![(String::new(), [1.0, 0.0])];
    for step in scores.chunks(symbols.len() + 1) {
        let chances = symbols.iter().zip(&step[1..]).filter(|(_, score)| f64::from(**score) > UNLIKELY.ln());
        let likely: Vec<(char, f64)> = chances.map(|(&symbol, &score)| (symbol, f64::from(score).exp())).collect();
        let blank = f64::from(step[0]).exp();
        // Most steps lie between characters, and change no text.
        if likely.is_empty() {
            beam.iter_mut().for_each(|(_, own)| *own = [(own[0] + own[1]) * blank, 0.0]);
            continue;
        }
        let mut next: BTreeMap<String, [f64; 2]> = BTreeMap::new();
        for (text, [rested, sounding]) in beam {
            for &(symbol, chance) in &likely {
                let repeated = text.ends_with(symbol);
                if repeated {
                    next.entry(text.clone()).or_default()[1] += sounding * chance;
                }
                next.entry([text.as_str(), symbol.encode_utf8(&mut [0; 4])].concat()).or_default()[1] +=
                    (rested + if repeated { 0.0 } else { sounding }) * chance;
            }
            next.entry(text).or_default()[0] += (rested + sounding) * blank;
        }
        beam = next.into_iter().collect();
        beam.sort_by(|a, b| (b.1[0] + b.1[1]).total_cmp(&(a.1[0] + a.1[1])));
        beam.truncate(BEAM);
    }
    beam.into_iter().map(|(text, [rested, sounding])| (text.trim().to_string(), rested + sounding)).collect()
}

/// The texts of two searches, each as likely as it is on average.
pub fn mean(one: Vec<(String, f64)>, two: Vec<(String, f64)>) -> Vec<(String, f64)> {
    let mut sums: BTreeMap<String, f64> = BTreeMap::new();
    one.into_iter().chain(two).for_each(|(text, chance)| *sums.entry(text).or_default() += chance / 2.0);
    let mut found: Vec<(String, f64)> = sums.into_iter().collect();
    found.sort_by(|a, b| b.1.total_cmp(&a.1));
    found.truncate(BEAM);
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_the_paths_of_each_text_and_keeps_runners_up() {
        let steps = [[0.0, 0.6, 0.4], [0.0, 0.0, 1.0], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]];
        let scores: Vec<f32> = steps.iter().flatten().map(|p: &f32| p.ln()).collect();
        let found = search(&scores, &['3', '8']);
        assert_eq!([found[0].0.as_str(), found[1].0.as_str()], ["388", "88"]);
        assert!((found[1].1 - 0.4).abs() < 1e-6);
    }
}
