//! Pairs each reading of each text with each measure that it might belong to.

use super::candidate::{Candidate, Terminators};
use super::members::Members;
use super::{CLEAR_READING, Dimension, readings, sequels};
use crate::annotation::{Note, Role};
use crate::geometry::{Bounds, Measure, Shape, unit};
use crate::lettering::{Callout, Reading, Sign, Text};

/// A drawn length is off by up to this share of itself, as paper shrinks and hands slip...
const DRAWING_ERROR: f64 = 0.015;
/// ...and by this many text heights, from where its tips were found.
const TIP_ERROR: f64 = 0.13;
/// An arc's radius is measured far less surely than a circle's: this share of itself.
const ARC_ERROR: f64 = 0.06;
/// Degrees by which a drawn angle may differ from the written one.
const ANGLE_ERROR: f64 = 3.0;

/// One reading of one text, paired with one measure.
pub struct Pairing {
    pub dimension: Dimension,
    pub terminators: Terminators,
    /// Whether the text stands clear of all linework.
    pub is_clear: bool,
    /// How far off `drawn` may be.
    pub error: f64,
    /// From 0 to 1: how likely the reading and the text's place make this pairing.
    pub weight: f64,
}

impl Pairing {
    pub fn is_length(&self) -> bool {
        self.dimension.is_length()
    }

    /// The difference between the written and the drawn value, in multiples of the allowed error.
    pub fn discord(&self, units_per_pixel: f64) -> f64 {
        let Dimension { size, drawn, .. } = &self.dimension;
        let ratio = if self.is_length() { units_per_pixel } else { 1.0 };
        (size / ratio - drawn).abs() / self.error
    }

    pub fn has_arrows(&self) -> bool {
        self.terminators.are_seen()
    }

    /// The ratio by which the written and the drawn value differ.
    pub fn off(&self, units_per_pixel: f64) -> f64 {
        let off = self.dimension.size / self.dimension.drawn / if self.is_length() { units_per_pixel } else { 1.0 };
        off.max(1.0 / off)
    }

    /// Whether it stands as a dimension though it disagrees with its lines: by its arrowheads and a clear text,
    /// or by being a sure value of some length that is not far off.
    pub fn is_credible(&self, units_per_pixel: f64) -> bool {
        /// A hand that does not measure draws within this ratio.
        const BY_EYE: f64 = 1.25;
        let Dimension { text, confidence, .. } = &self.dimension;
        let is_sure = *confidence > CLEAR_READING
            && self.weight > CLEAR_READING
            && text != "1"
            && (self.is_clear || text.len() > 2);
        self.has_arrows() && is_sure
            || self.dimension.is_corrected
            || text.len() > 1 && *confidence > 0.15 && self.weight > 0.18 && self.off(units_per_pixel) < BY_EYE
    }

    pub fn support(&self, units_per_pixel: f64) -> f64 {
        self.weight * (1.0 - (self.discord(units_per_pixel) / 2.0).powi(2)).max(0.0)
    }
}

/// What a callout would be measuring, and how surely.
fn drawn(Candidate { measure, terminators, .. }: &Candidate, sign: Sign, text_height: f64) -> Option<(f64, f64)> {
    let length = |value: f64, share: f64| Some((value, share * value + TIP_ERROR * text_height));
    match (measure, sign) {
        (Measure::Span([a, b]), _)
            if (b - a).norm() < TIP_ERROR * text_height
                && !matches!(terminators, Terminators::Outside | Terminators::OneOutside) =>
        {
            None
        }
        // A chamfer's leader measures nothing, and so any value agrees with it.
        (Measure::Spot(_), Sign::Chamfer) => Some((0.0, f64::MAX)),
        (Measure::Span([a, b]), Sign::Plain | Sign::Diameter | Sign::Chamfer) => length((b - a).norm(), DRAWING_ERROR),
        // A fillet is never given by its diameter, but a round may be drawn on a little way to meet its leader.
        (Measure::Round { arc, .. }, Sign::Plain | Sign::Diameter)
            if arc.sweep < 2.0 && !matches!(terminators, Terminators::Matched { .. }) =>
        {
            None
        }
        (Measure::Round { arc, .. }, Sign::Plain | Sign::Diameter | Sign::Radius) => length(
            arc.radius * if sign == Sign::Radius { 1.0 } else { 2.0 },
            if arc.is_circle() { DRAWING_ERROR } else { ARC_ERROR },
        ),
        (Measure::Angle { arc, .. }, Sign::Degrees) => {
            Some((arc.sweep.to_degrees(), ANGLE_ERROR + 0.1 * arc.sweep.to_degrees()))
        }
        (Measure::Angle { arc, .. }, Sign::Plain) if *terminators == Terminators::Stated => {
            length(arc.radius * arc.sweep, DRAWING_ERROR)
        }
        _ => None,
    }
}

/// Whether a span runs on along a chain of dimensions, through the gap that holds another's value.
fn passes_through_a_value(measure: &Measure, own: &Text, texts: &[Text], text_height: f64) -> bool {
    let Measure::Span([a, b]) = *measure else { return false };
    let is_value =
        |best: &Reading| best.confidence > CLEAR_READING && best.text.len() > 1 && Callout::parse(&best.text).is_some();
    texts.iter().any(|other| {
        Shape::Bar(a, b).distance(other.bounds.center()) < 0.4 * text_height
            && other.bounds.gap(&own.bounds) > text_height
            && other.readings.first().is_some_and(is_value)
    })
}

/// From 0 to 1: how likely a reading is to be the value of a measure, leaving aside its size and its place.
fn likelihood(text: &Text, reading: &Reading, sign: Sign, candidate: &Candidate) -> f64 {
    /// The powers of a reading's confidence. The runners-up of a clear text are near misses, but those of a cluttered
    /// one are guesses.
    const TEMPERS: (f64, f64) = (0.35, 0.6);
    /// Shares as likely: a 32nd or 64th in cluttered ink, and a text that is placed against custom.
    const FINE_FRACTION: f64 = 0.5;
    const UNUSUAL: f64 = 0.3;
    /// Any arrow may be a chamfer's leader, so a span that measures the value goes first.
    const UNMEASURED: f64 = 0.5;
    // Text stands upright or runs along its line, and a leader's text nearly always has its sign.
    let is_unusual = match &candidate.measure {
        Measure::Span(_) if candidate.terminators.is_ordinate() => false,
        Measure::Span([a, b]) => reading.way.x < 1.0 && reading.way.perp(&unit(b - a)).abs() > 0.3,
        Measure::Round { .. } => sign == Sign::Plain,
        Measure::Angle { .. } | Measure::Spot(_) => false,
    };
    let is_fine_fraction = !text.is_clear && (reading.text.contains("/32") || reading.text.contains("/64"));
    reading.confidence.powf(if text.is_clear { TEMPERS.0 } else { TEMPERS.1 })
        * if is_fine_fraction { FINE_FRACTION } else { 1.0 }
        * if candidate.measure.is_spot() && reading.confidence < 1.0 { UNMEASURED } else { 1.0 }
        * if is_unusual { UNUSUAL } else { 1.0 }
}

/// Whether one reading of a value may be right though the other fits the lines. The same figures with the point two
/// or three places off are no rival: a point is easily lost, and nothing is drawn so far out of scale.
fn are_rivals(one: f64, other: f64) -> bool {
    let ratio = (one / other).max(other / one);
    one != other && ![100.0, 1000.0].iter().any(|shift| (ratio / shift - 1.0).abs() < 1e-9)
}

/// Every plausible pairing, with those of one text together.
pub fn all(candidates: &[Candidate], texts: &[Text], text_height: f64, stock: Option<f64>) -> Vec<Pairing> {
    let (mut found, habits) = (Vec::new(), readings::Habits::of(texts, stock));
    for (text_box, text) in texts.iter().enumerate() {
        crate::allowance::check();
        let legible = readings::worth_trying(text, &habits);
        let parse = |reading| Some((reading, sequels::parse(texts, text_box, reading, text_height)?));
        let mut parsed: Vec<_> = legible.iter().filter_map(parse).collect();
        // A bare number over a callout may be its count, or another dimension's value.
        if let Some(&(reading, (ref whole, ..))) = parsed.first()
            && let Some(own) =
                Callout::parse(&reading.text).filter(|own| own.count != whole.count && own.sign == Sign::Plain)
        {
            parsed.insert(0, (reading, (own, reading.text.clone(), Vec::new())));
        }
        // A leader comes to any line of its callout.
        let lines = parsed.first().into_iter().flat_map(|own| &own.1.2).map(|&i| texts[i].bounds);
        let block = Bounds::around(lines.chain([text.bounds]));
        for candidate in candidates.iter().filter(|_| !parsed.is_empty()) {
            let bounds = if matches!(candidate.measure, Measure::Round { .. }) { &block } else { &text.bounds };
            let Some(misplacement) = candidate.misplacement(text_box, bounds, text_height) else { continue };
            if !candidate.terminators.are_seen() && passes_through_a_value(&candidate.measure, text, texts, text_height)
            {
                continue;
            }
            for (reading, (callout, words, sequels)) in &parsed {
                let Some((drawn, error)) = drawn(candidate, callout.sign, text_height) else { continue };
                let error = if callout.is_unsized() { f64::MAX } else { error };
                if reading.confidence < readings::least_confidence(text, reading, candidate.terminators) {
                    continue;
                }
                let weight = likelihood(text, reading, callout.sign, candidate) * (-0.5 * misplacement).exp();
                let (likeliest, (first, ..)) = &parsed[0];
                let dimension = Dimension {
                    callout: callout.clone(),
                    size: callout.nominal.value,
                    text: words.clone(),
                    note: Note::new(text, reading, Role::Value),
                    confidence: reading.confidence,
                    passed_over: are_rivals(first.nominal.value, callout.nominal.value)
                        .then(|| (likeliest.text.clone(), likeliest.confidence)),
                    text_box,
                    sequels: sequels.clone(),
                    is_ordinate: candidate.terminators.is_ordinate(),
                    measure: candidate.measure.clone(),
                    lines: candidate.lines.clone(),
                    members: Members::default(),
                    drawn,
                    agrees: true,
                    overrides_its_lines: false,
                    is_corrected: text.is_corrected,
                    spans_a_break: false,
                    to_view: None,
                };
                let sized = callout.sizes().map(|size| Dimension { size, ..dimension.clone() });
                found.extend(sized.map(|dimension| Pairing {
                    dimension,
                    terminators: candidate.terminators,
                    is_clear: text.is_clear,
                    error,
                    weight,
                }));
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::are_rivals;

    #[test]
    fn a_lost_point_makes_no_rival_but_another_figure_does() {
        let rivals = [250.0, 25.0, 2.5, 0.26, 0.25].map(|other| are_rivals(other, 0.25));
        assert_eq!(rivals, [false, false, true, true, false]);
    }
}
