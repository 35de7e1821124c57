//! Which readings of a text are worth trying as a value.

use super::candidate::Terminators;
use crate::lettering::{Callout, Reading, Sign, Text};

/// A reading less likely than this is not tried.
const FAINT_READING: f64 = 0.002;
/// A reading this share as likely as the best is a close runner-up.
const RUNNER_UP: f64 = 0.05;

/// How sure a reading must be. Any scrap of line reads as some figure, and some pair of lines near it is that far
/// apart; so the less that arrowheads and clear paper vouch for a value, the more its own length must.
pub fn least_confidence(text: &Text, reading: &Reading, terminators: Terminators) -> f64 {
    let is_scrap = ["1", "7", "11"].contains(&reading.text.as_str());
    match (terminators.are_seen(), text.is_clear, reading.text.chars().count()) {
        (true, true, _) => 0.0,
        (false, ..) if is_scrap && !(text.is_clear && reading.text == "11") => f64::MAX,
        (false, true, _) => RUNNER_UP * text.readings[0].confidence,
        (_, false, _) if reading.text == "1\"" => 0.4,
        (true, false, 1) => 0.3,
        (false, false, 1) => 0.8,
        (false, false, 2) => 0.2,
        (_, false, _) => 0.02,
    }
}

/// A leading point is as small as a speck, and may have been lost with them.
fn with_a_point(text: &Text) -> Option<Reading> {
    let is_bare = |best: &&Reading| {
        let lengths = if text.is_clear { 2..=4 } else { 3..=3 };
        lengths.contains(&best.text.len()) && best.text.bytes().all(|c| c.is_ascii_digit())
    };
    let best = text.readings.first().filter(is_bare)?;
    Some(Reading { text: format!(".{}", best.text), confidence: 0.5 * RUNNER_UP * best.confidence, ..best.clone() })
}

/// The 1 of a stacked fraction is a plain stroke, and in cluttered ink may have been taken for a line.
fn with_a_numerator(text: &Text) -> Option<Reading> {
    /// How likely that is, against the reading as it stands.
    const SHARE: f64 = 0.5;
    let is_denominator =
        |best: &&Reading| !text.is_clear && ["2\"", "4\"", "8\"", "16\""].contains(&best.text.as_str());
    let best = text.readings.first().filter(is_denominator)?;
    Some(Reading { text: format!("1/{}", best.text), confidence: SHARE * best.confidence, ..best.clone() })
}

/// A decimal point is lost as easily where a line passes under it, and leaves a space.
fn with_a_point_in_the_gap(text: &Text) -> Option<Reading> {
    let best = text.readings.first().filter(|best| !best.text.contains(['/', '.', ',']))?;
    let gap = best
        .text
        .as_bytes()
        .windows(3)
        .position(|own| own[0].is_ascii_digit() && own[1] == b' ' && own[2].is_ascii_digit())?;
    Some(Reading { text: format!("{}.{}", &best.text[..=gap], &best.text[gap + 2..]), ..best.clone() })
}

/// A small tolerance or a fit may be illegible beside a value that is not.
fn without_its_tolerance(text: &Text) -> Option<Reading> {
    /// How likely the value is then, against a text that could be read whole.
    const SHARE: f64 = 0.5;
    let best = text.readings.first().filter(|best| text.is_clear && Callout::parse(&best.text).is_none())?;
    let head = best.text.split(['±', '+', '-']).next()?;
    let value = head.rfind('Ø').filter(|&at| at > 1).map_or(head, |at| &head[..at + 'Ø'.len_utf8()]);
    let value = Some(value).filter(|own| own.len() < best.text.len() && own.contains([',', '.', 'Ø']))?;
    let alike = text.readings.iter().filter(|own| own.text.starts_with(value));
    Some(Reading {
        text: value.into(),
        confidence: SHARE * alike.map(|own| own.confidence).sum::<f64>(),
        ..best.clone()
    })
}

/// A leader's knee and shelf may touch their callout, and are read as a letter and a dash.
fn without_its_leader(text: &Text) -> Option<Reading> {
    let best = text.readings.first().filter(|best| Callout::parse(&best.text).is_none())?;
    let (_, rest) = best.text.split_once(['-', '_']).filter(|own| own.0.chars().count() < 2)?;
    let alike = text.readings.iter().filter(|own| own.text.ends_with(rest));
    let confidence = alike.map(|own| own.confidence).sum::<f64>().min(best.confidence.max(0.5));
    Callout::parse(rest).filter(|own| own.sign != Sign::Plain).map(|_| Reading {
        text: rest.into(),
        confidence,
        ..best.clone()
    })
}

/// What the rest of a sheet says of how any one value reads.
#[derive(Default)]
pub struct Habits {
    /// Whether it writes decimal commas, and so millimetres.
    has_commas: bool,
    /// The diameter of the bar that the part is made from.
    stock: Option<f64>,
}

impl Habits {
    pub fn of(texts: &[Text], stock: Option<f64>) -> Self {
        /// One comma may be a misread point, and so may a share of the marks.
        const FEWEST: (usize, f64) = (2, 0.3);
        let values = texts.iter().filter_map(|text| Callout::parse(&text.readings.first()?.text));
        let commas: Vec<bool> =
            values.filter(|own| own.nominal.rounding > 0.0).map(|own| own.nominal.has_comma).collect();
        let count = commas.iter().filter(|&&own| own).count();
        Self { has_commas: count >= FEWEST.0 && count as f64 > FEWEST.1 * commas.len() as f64, stock }
    }

    /// The ways in which a reading can have been written.
    fn as_written(&self, reading: Reading) -> impl Iterator<Item = Reading> {
        /// How likely a diameter is that its stock could not give. The stock may be what was misread.
        const OVER_THE_STOCK: f64 = 0.1;
        let mended = self.stock.and_then(|stock| with_a_comma(&reading, stock));
        let confidence = reading.confidence * if mended.is_some() { OVER_THE_STOCK } else { 1.0 };
        let both = mended.into_iter().chain([Reading { confidence, ..reading }]);
        both.filter_map(|own| if self.has_commas || own.text.contains(',') { in_millimetres(own) } else { Some(own) })
    }
}

/// A whole diameter that its stock would give ten times over has lost its comma.
fn with_a_comma(reading: &Reading, stock: f64) -> Option<Reading> {
    /// Shares of the stock. A smaller step may as well be a misreading of the stock's own size.
    const TURNED_DOWN: std::ops::RangeInclusive<f64> = 0.4..=1.0;
    let callout =
        Callout::parse(&reading.text).filter(|own| own.sign == Sign::Diameter && own.nominal.rounding == 0.0)?;
    let (whole, tenths) = (callout.nominal.value.to_string(), callout.nominal.value / 10.0);
    let text = reading.text.replacen(&whole, &format!("{tenths:.1}").replace('.', ","), 1);
    (reading.confidence < 1.0 && tenths > 1.0 && TURNED_DOWN.contains(&(tenths / stock)))
        .then(|| Reading { text, ..reading.clone() })
}

/// No size in millimetres has four decimals. The last are a small raised tolerance, whose sign was read as a figure.
fn without_a_run_on_tolerance(text: &str) -> Option<&str> {
    let (whole, decimals) = text.split_once(['.', ','])?;
    let is_run_on = decimals.len() > 3 && decimals.bytes().all(|c| c.is_ascii_digit());
    // The sign and a tolerance in thousandths take four places if that is whole tenths, as in ±100, and else three.
    let has_two_of_its_own = decimals.len() > 5 || decimals.len() == 5 && decimals.as_bytes()[3] != b'0';
    let own = 1 + usize::from(has_two_of_its_own);
    is_run_on.then(|| &text[..=whole.len() + own])
}

/// A reading as it must be on a sheet in millimetres, if it can be one there. A pipe's thread is sized in inches even so.
fn in_millimetres(reading: Reading) -> Option<Reading> {
    let is_in_inches = || Callout::parse(&reading.text).is_some_and(|own| own.nominal.in_inches);
    match without_a_run_on_tolerance(&reading.text) {
        _ if reading.confidence == 1.0 => Some(reading),
        _ if reading.confidence < super::SURE_READING && reading.text.contains(['"', '/']) && is_in_inches() => None,
        Some(value) => Some(Reading { text: value.into(), ..reading.clone() }),
        None => Some(reading),
    }
}

/// The likeliest reading of each value, as sure as all those together that differ only in what follows it.
fn pooled(readings: impl Iterator<Item = Reading>) -> Vec<Reading> {
    /// Certainty is for text that was typed.
    const SUREST: f64 = 0.9999;
    let mut found: Vec<(Reading, _)> = Vec::new();
    for reading in readings {
        let value =
            Callout::parse(&reading.text).map(|own| (own.sign, own.nominal.value, own.count, own.hole, reading.way));
        match found.iter_mut().find(|known| value.is_some() && known.1 == value) {
            Some((known, _)) => {
                known.confidence = (known.confidence + reading.confidence).min(SUREST).max(known.confidence)
            }
            None => found.push((reading, value)),
        }
    }
    found.sort_by(|a, b| b.0.confidence.total_cmp(&a.0.confidence));
    found.into_iter().map(|own| own.0).collect()
}

/// The reader's own, and the one that a small mark's loss would explain.
pub fn worth_trying(text: &Text, habits: &Habits) -> Vec<Reading> {
    let mended = [with_a_point, with_a_numerator, with_a_point_in_the_gap].iter().find_map(|mend| mend(text));
    let as_written = |reading: Reading| habits.as_written(reading);
    let own = text.readings.iter().cloned().chain(without_its_tolerance(text)).chain(without_its_leader(text));
    let mut readings = pooled(own.flat_map(as_written));
    readings.extend(mended.into_iter().flat_map(as_written));
    readings.retain(|reading| reading.confidence > FAINT_READING);
    readings
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Bounds, Vector};

    #[test]
    fn a_diameter_far_over_its_stock_has_lost_a_comma() {
        let offered = ["Ø78", "55Ø-h8", "Ø7", "78", "Ø120"].map(|seen| {
            let reading = Reading { text: seen.into(), confidence: 0.9, way: Vector::x(), size: Vector::zeros() };
            Habits { has_commas: false, stock: Some(8.0) }.as_written(reading).next().unwrap().text
        });
        assert_eq!(offered, ["Ø7,8", "5,5Ø-h8", "Ø7", "78", "Ø120"]);
    }

    #[test]
    fn a_sheet_with_commas_has_no_inches_and_no_four_decimals() {
        let offered = ["0.3170", "0,36100", "2,25110", "7,500", "3/8\"", "0,3/45°"].map(|seen| {
            let reading = Reading { text: seen.into(), confidence: 0.6, way: Vector::x(), size: Vector::zeros() };
            in_millimetres(reading).map_or(String::new(), |own| own.text)
        });
        assert_eq!(offered, ["0.3", "0,3", "2,25", "7,500", "", "0,3/45°"]);
    }

    #[test]
    fn a_callout_is_offered_without_the_shelf_that_touches_it() {
        let offered = ["r-2X R ↧9", "A-12"].map(|seen| {
            let reading = Reading { text: seen.into(), confidence: 0.9, way: Vector::x(), size: Vector::zeros() };
            let text = Text { bounds: Bounds::EMPTY, readings: vec![reading], is_clear: true, is_corrected: false };
            without_its_leader(&text).map(|own| own.text)
        });
        assert_eq!(offered, [Some("2X R ↧9".into()), None]);
    }

    #[test]
    fn a_lost_point_or_numerator_is_offered_back() {
        for (seen, is_clear, offered) in
            [("375", true, ".375"), ("2\"", false, "1/2\""), ("Ø3 2", true, "Ø3.2"), ("1 1/2", true, "1 1/2")]
        {
            let reading = Reading { text: seen.into(), confidence: 0.9, way: Vector::x(), size: Vector::zeros() };
            let text = Text { bounds: Bounds::EMPTY, readings: vec![reading], is_clear, is_corrected: false };
            assert_eq!(worth_trying(&text, &Habits::default()).last().unwrap().text, offered);
        }
    }
}
