//! What must hold for any bytes that our own parsers are given. Each function panics if it does not, and says whether
//! the bytes were accepted. The tests below and the targets in `fuzz/` both call these.

use crate::corrections::Corrections;
use crate::input::{Medium, dxf as reader};
use crate::lettering::Callout;
use crate::timing::Stopwatch;
use crate::{Conversion, Model, Options, Page, Status, pipeline};
use std::time::Duration;

/// The result's files can all be made, its own DXF reads back, and it is verified exactly when it has no finding.
fn converted(page: &Page, corrections: Corrections) -> Conversion {
    let options = Options { budget: Duration::from_millis(200), ..Options::default() };
    let result = pipeline::corrected(page, &options, corrections, &mut None, &mut Stopwatch::start());
    assert!(result.findings().iter().all(|finding| finding.code != "internal-error"), "{:?}", result.findings());
    assert_eq!(result.status() == Status::Verified, result.findings().is_empty());
    assert!(result.status() != Status::Verified || result.stl().is_some());
    assert!(result.step("part").is_none_or(|step| !step.contains("NaN") && !step.contains("inf")));
    assert!(result.svg().is_none_or(|svg| !svg.contains("<script")));
    assert!(result.dxf().is_none_or(|dxf| reader::read(dxf.as_bytes()).is_ok()));
    result
}

/// Each line of a text, as a callout.
pub fn callout(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    let callouts: Vec<Callout> = text.lines().filter_map(Callout::parse).collect();
    for callout in &callouts {
        let depths = callout.hole.blind_depth().into_iter().chain(callout.hole.pitch_circle);
        assert!(callout.sizes().chain(depths).all(|size| size.is_finite() && size > 0.0), "{callout:?}");
        assert!(callout.tolerance.is_none_or(|[low, high]| low <= high), "{callout:?}");
        assert!(callout.count.is_none_or(|count| (1..1000).contains(&count)), "{callout:?}");
        assert!(text.contains(&callout.remark));
    }
    callouts.len() == text.lines().count()
}

/// A DXF file, which is then converted.
pub fn dxf(bytes: &[u8]) -> bool {
    /// More lines only make the run slower.
    const FEW_LINES: usize = 300;
    let Ok(drawing) = reader::read(bytes) else { return false };
    assert!(drawing.lines.iter().all(|line| line.shape.length().is_finite()));
    if drawing.lines.len() + drawing.labels.len() < FEW_LINES {
        converted(&Page(Medium::Vectors(drawing)), Corrections::default());
    }
    true
}

/// A STEP file.
pub fn step(bytes: &[u8]) -> bool {
    let Ok(facets) = crate::model::step::read(bytes) else { return false };
    let model = facets.closed().ok().and_then(|facets| Model::of(facets, "any.step".as_ref()).ok());
    model.inspect(|model| assert!(model.volume().is_finite() && model.volume() > -1e-6)).is_some()
}

/// A `corrections.json`, which must be saved as it was read, and is then applied to a plate.
pub fn corrections(bytes: &[u8]) -> bool {
    let Ok(corrections) = Corrections::parse(bytes) else { return false };
    let again = Corrections::parse(corrections.json().as_bytes()).expect("what we save, we read");
    assert_eq!(again.changes.len(), corrections.changes.len());
    let plate = reader::read(include_bytes!("../fuzz/seeds/dxf/plate.dxf")).expect("the seed is valid");
    assert_eq!(converted(&Page(Medium::Vectors(plate)), corrections).ruling(), again.decision.map(|own| own.ruling));
    true
}

#[cfg(test)]
mod tests {
    const NUMBERS: [&str; 12] = ["0", "-1", "1", "2", "3", "7", "0.001", "45", "1e300", "1e-300", "999999999", "1e9"];

    /// The text with a few of its words dropped, doubled, exchanged, or made extreme numbers.
    fn spoilt(text: &str, rng: &mut fastrand::Rng) -> String {
        let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || b".-_".contains(byte) || !byte.is_ascii();
        let mut words: Vec<&[u8]> = text.as_bytes().chunk_by(|a, b| is_word(a) && is_word(b)).collect();
        for _ in 0..rng.usize(1..4) {
            let (one, other) = (rng.usize(..words.len()), rng.usize(..words.len()));
            let number = words[one..].iter().position(|word| word[0].is_ascii_digit()).map_or(one, |skip| one + skip);
            match rng.u8(..8) {
                0 => drop(words.remove(one)),
                1 => words.insert(one, words[other]),
                2 => words.swap(one, other),
                _ => words[number] = NUMBERS[rng.usize(..NUMBERS.len())].as_bytes(),
            }
        }
        String::from_utf8_lossy(&words.concat()).into()
    }

    /// The seed is accepted, and so are some but not all of its variants.
    fn holds(property: fn(&[u8]) -> bool, seed: &str, tries: usize) {
        assert!(property(seed.as_bytes()));
        let mut rng = fastrand::Rng::with_seed(10);
        let accepted = (0..tries).filter(|_| property(spoilt(seed, &mut rng).as_bytes())).count();
        assert!((1..tries).contains(&accepted), "{accepted} of {tries}");
    }

    #[test]
    fn callouts_give_real_sizes() {
        holds(super::callout, include_str!("../fuzz/seeds/callout/notations.txt"), 5000);
    }

    #[test]
    fn dxf_files_convert_or_are_refused() {
        holds(super::dxf, include_str!("../fuzz/seeds/dxf/plate.dxf"), 150);
        holds(super::dxf, include_str!("../fuzz/seeds/dxf/curves.dxf"), 40);
    }

    #[test]
    fn step_files_give_a_volume_or_are_refused() {
        holds(super::step, include_str!("../models/bracket.step"), 300);
    }

    #[test]
    fn corrections_apply_or_are_refused() {
        holds(super::corrections, include_str!("../fuzz/seeds/corrections/every-kind.json"), 300);
    }
}
