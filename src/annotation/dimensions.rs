//! Builds dimension sets. All of a sheet's dimensions share one scale, so the drawn lengths choose
//! among the readings of each text, and among the lines that it might belong to.

use super::measures::{Candidate, Terminators};
use super::members::Members;
use super::{Note, Role, sequels};
use crate::finding::{Code, Doubt};
use crate::geometry::{Measure, Shape, Vector, least, median, unit};
use crate::lettering::{Callout, Sign, Text};
use crate::vectorize::Arrowhead;

/// A drawn length is off by up to this share of itself, as paper shrinks and hands slip...
const DRAWING_ERROR: f64 = 0.015;
/// ...and by this many text heights, from where its tips were found.
const TIP_ERROR: f64 = 0.13;
/// An arc's radius is measured far less surely than a circle's: this share of itself.
const ARC_ERROR: f64 = 0.06;
/// Degrees by which a drawn angle may differ from the written one.
const ANGLE_ERROR: f64 = 3.0;
/// A value agrees with its lines when within this many times their error.
const AGREES: f64 = 1.5;
/// A reading less likely than this is not tried.
const FAINT_READING: f64 = 0.002;
/// A reading this share as likely as the best is a close runner-up.
const RUNNER_UP: f64 = 0.05;
/// A reading that contradicts its drawn length is reported only if it is at least this likely.
const CLEAR_READING: f64 = 0.4;

/// A reading this likely is believed before its lines, and is not passed over without a finding.
const SURE_READING: f64 = 0.9;
/// The ratios by which a span, and a round or an angle, may be out of scale. Further off, a lost digit or a leader
/// taken for its neighbour's is as likely.
const OUT_OF_SCALE: (f64, f64) = (2.0, 1.15);

#[derive(Clone, Debug)]
pub struct Dimension {
    pub callout: Callout,
    /// The one of the callout's sizes that its lines measure.
    pub size: f64,
    /// The whole callout, of which `note` is the first line.
    pub text: String,
    pub note: Note,
    /// The reader's probability for the text.
    pub confidence: f64,
    /// A likelier reading with another value, which did not fit the lines, and its probability.
    pub passed_over: Option<(String, f64)>,
    pub text_box: usize,
    /// The other boxes that the callout goes on in.
    pub sequels: Vec<usize>,
    pub is_ordinate: bool,
    pub measure: Measure,
    /// A leader and its shelf, as traced.
    pub lines: Vec<Shape>,
    pub members: Members,
    /// What the lines measure: pixels, or degrees for an angle.
    pub drawn: f64,
    /// Whether the written value matches the drawn one at the sheet's scale.
    pub agrees: bool,
    /// Whether it does not, yet is so clear that the drawing must be out of scale.
    pub overrides_its_lines: bool,
}

/// One reading of one text, paired with one measure.
struct Pairing {
    dimension: Dimension,
    candidate: usize,
    /// How far off `drawn` may be.
    error: f64,
    /// From 0 to 1: how likely the reading and the text's place make this pairing.
    weight: f64,
}

impl Dimension {
    /// Whether it says anything about the sheet's scale.
    pub fn is_length(&self) -> bool {
        matches!(self.measure, Measure::Span(_) | Measure::Round { .. })
    }

    pub fn kind(&self) -> &'static str {
        match (self.callout.sign, &self.measure) {
            (Sign::Degrees, _) => "angle",
            (Sign::Radius, _) => "radius",
            (Sign::Diameter, _) | (_, Measure::Round { .. }) => "diameter",
            (Sign::Plain | Sign::Chamfer, _) => "linear",
        }
    }
}

impl Pairing {
    fn is_length(&self) -> bool {
        self.dimension.is_length()
    }

    /// The difference between the written and the drawn value, in multiples of the allowed error.
    fn discord(&self, units_per_pixel: f64) -> f64 {
        let Dimension { size, drawn, .. } = &self.dimension;
        let ratio = if self.is_length() { units_per_pixel } else { 1.0 };
        (size / ratio - drawn).abs() / self.error
    }

    fn support(&self, units_per_pixel: f64) -> f64 {
        self.weight * (1.0 - (self.discord(units_per_pixel) / 2.0).powi(2)).max(0.0)
    }
}

/// What a callout would be measuring, and how surely.
fn drawn(measure: &Measure, sign: Sign, text_height: f64) -> Option<(f64, f64)> {
    let length = |value: f64, share: f64| Some((value, share * value + TIP_ERROR * text_height));
    match (measure, sign) {
        // A chamfer's leader measures nothing, and so any value agrees with it.
        (Measure::Spot(_), Sign::Chamfer) => Some((0.0, f64::MAX)),
        (Measure::Span([a, b]), Sign::Plain | Sign::Diameter | Sign::Chamfer) => length((b - a).norm(), DRAWING_ERROR),
        // A fillet is never given by its diameter.
        (Measure::Round { arc, .. }, Sign::Plain | Sign::Diameter) if arc.sweep < 2.0 => None,
        (Measure::Round { arc, .. }, Sign::Plain | Sign::Diameter | Sign::Radius) => length(
            arc.radius * if sign == Sign::Radius { 1.0 } else { 2.0 },
            if arc.is_circle() { DRAWING_ERROR } else { ARC_ERROR },
        ),
        (Measure::Angle { arc, .. }, Sign::Degrees) => {
            Some((arc.sweep.to_degrees(), ANGLE_ERROR + 0.1 * arc.sweep.to_degrees()))
        }
        _ => None,
    }
}

/// Every plausible pairing, with those of one text together.
fn pairings(candidates: &[Candidate], texts: &[Text], text_height: f64) -> Vec<Pairing> {
    let mut found = Vec::new();
    for (text_box, text) in texts.iter().enumerate() {
        let legible = text.readings.iter().filter(|reading| reading.confidence > FAINT_READING);
        let parsed: Vec<_> = legible
            .filter_map(|reading| Some((reading, sequels::parse(texts, text_box, reading, text_height)?)))
            .collect();
        for (number, candidate) in candidates.iter().enumerate().filter(|_| !parsed.is_empty()) {
            let Some(misplacement) = candidate.misplacement(text_box, &text.bounds, text_height) else { continue };
            for (reading, (callout, words, sequels)) in &parsed {
                let Some((drawn, error)) = drawn(&candidate.measure, callout.sign, text_height) else { continue };
                // With no arrowheads to vouch for it, a value must be the likeliest reading or nearly, and more than
                // the 1 or 7 that any scrap of line reads as.
                let is_vague = reading.confidence < RUNNER_UP * text.readings[0].confidence
                    || ["1", "7"].contains(&reading.text.as_str());
                if is_vague
                    && matches!(candidate.terminators, Terminators::Unseen { .. } | Terminators::Ordinate { .. })
                {
                    continue;
                }
                // Text stands upright or runs along its line, and a leader's text nearly always has its sign.
                let unusual = match &candidate.measure {
                    Measure::Span(_) if matches!(candidate.terminators, Terminators::Ordinate { .. }) => false,
                    Measure::Span([a, b]) => reading.way.x < 1.0 && reading.way.perp(&unit(b - a)).abs() > 0.3,
                    Measure::Round { .. } => callout.sign == Sign::Plain,
                    Measure::Angle { .. } | Measure::Spot(_) => false,
                };
                let weight =
                    reading.confidence.powf(0.35) * (-0.5 * misplacement).exp() * if unusual { 0.3 } else { 1.0 };
                let (likeliest, (first, ..)) = &parsed[0];
                let dimension = Dimension {
                    callout: callout.clone(),
                    size: callout.nominal.value,
                    text: words.clone(),
                    note: Note::new(text, reading, Role::Value),
                    confidence: reading.confidence,
                    passed_over: (first.nominal.value != callout.nominal.value)
                        .then(|| (likeliest.text.clone(), likeliest.confidence)),
                    text_box,
                    sequels: sequels.clone(),
                    is_ordinate: matches!(candidate.terminators, Terminators::Ordinate { .. }),
                    measure: candidate.measure.clone(),
                    lines: candidate.lines.clone(),
                    members: Members::default(),
                    drawn,
                    agrees: true,
                    overrides_its_lines: false,
                };
                let sized = callout.sizes().map(|size| Dimension { size, ..dimension.clone() });
                found.extend(sized.map(|dimension| Pairing { dimension, candidate: number, error, weight }));
            }
        }
    }
    found
}

/// The scale that most texts can agree on.
fn vote(pairings: &[Pairing]) -> Option<f64> {
    let support = |ratio: f64| -> f64 {
        let texts = pairings.chunk_by(|a, b| a.dimension.text_box == b.dimension.text_box);
        // A short length fits many scales, so it says less about any one.
        let say = |pairing: &Pairing| pairing.support(ratio) * (pairing.dimension.drawn / pairing.error).ln().max(0.0);
        texts.map(|text| text.iter().filter(|pairing| pairing.is_length()).map(say).fold(0.0, f64::max)).sum()
    };
    let ratios = pairings.iter().filter(|pairing| pairing.is_length()).map(|p| p.dimension.size / p.dimension.drawn);
    least(ratios, |&ratio| -support(ratio))
}

/// The best pairing for each text and measure. Those that agree choose first; what is left may still be a clearly
/// written conflict.
fn choose(pairings: &[Pairing], candidates: &[Candidate], ratio: f64) -> Vec<Pairing> {
    // A callout's first line chooses before its second can.
    let rank = |pairing: &Pairing| {
        pairing.support(ratio) * (1.0 + pairing.dimension.sequels.len() as f64) + 0.02 * pairing.weight
    };
    let mut ranked: Vec<&Pairing> = pairings.iter().collect();
    ranked.sort_by(|a, b| rank(b).total_cmp(&rank(a)));
    let mut chosen: Vec<Pairing> = Vec::new();
    for pairing in ranked {
        let taken = |other: &Pairing| {
            let boxes = |own: &Dimension| own.sequels.iter().copied().chain([own.text_box]).collect::<Vec<usize>>();
            let [own, theirs] = [pairing, other].map(|pairing| pairing.dimension.measure.tips());
            let is_same = own.len() == theirs.len()
                && own.iter().all(|a| theirs.iter().any(|b| (a - b).norm() < 0.3 * pairing.dimension.note.size.y));
            is_same || boxes(&other.dimension).iter().any(|i| boxes(&pairing.dimension).contains(i))
        };
        let has_arrows =
            !matches!(candidates[pairing.candidate].terminators, Terminators::One | Terminators::Unseen { .. });
        let is_clear = has_arrows && pairing.dimension.confidence > CLEAR_READING && pairing.weight > CLEAR_READING;
        let agrees = pairing.discord(ratio) < AGREES;
        if !chosen.iter().any(taken) && (is_clear || agrees) {
            let Dimension { size, drawn, confidence, measure, .. } = &pairing.dimension;
            let widest = if matches!(measure, Measure::Span(_)) { OUT_OF_SCALE.0 } else { OUT_OF_SCALE.1 };
            let off = size / drawn / if pairing.is_length() { ratio } else { 1.0 };
            let overrides_its_lines = !agrees && *confidence > SURE_READING && off.max(1.0 / off) < widest;
            chosen.push(Pairing {
                dimension: Dimension { agrees, overrides_its_lines, ..pairing.dimension.clone() },
                ..*pairing
            });
        }
    }
    chosen
}

/// The scale by least squares over the lengths that agree.
fn refined(chosen: &[Pairing]) -> Option<f64> {
    let sure = || chosen.iter().filter(|pairing| pairing.is_length() && pairing.dimension.agrees);
    let precision = |p: &Pairing| p.dimension.drawn / (p.error * p.error);
    let total = |value: fn(&Dimension) -> f64| {
        sure().map(|pairing| precision(pairing) * value(&pairing.dimension)).sum::<f64>()
    };
    Some(total(|dimension| dimension.size) / total(|dimension| dimension.drawn)).filter(|ratio| ratio.is_normal())
}

/// By how much the level and the upright lengths each want the scale changed. Paper shrinks more across its grain.
fn stretch(chosen: &[Pairing], ratio: f64) -> Vector {
    /// The weight of one length that is this many times its error says that the paper kept its shape.
    const PRIOR: f64 = 20.0;
    Vector::from_fn(|axis, _| {
        let along = chosen.iter().filter(|pairing| match pairing.dimension.measure {
            Measure::Span([a, b]) => pairing.dimension.agrees && unit(b - a)[axis].abs() > 0.99,
            _ => false,
        });
        let (mut sum, mut weight) = (PRIOR.powi(2), PRIOR.powi(2));
        for Pairing { dimension, error, .. } in along {
            let own = (dimension.drawn / error).powi(2);
            (sum, weight) = (sum + own * dimension.size / ratio / dimension.drawn, weight + own);
        }
        sum / weight
    })
}

/// The dimension sets, the sheet's units in a pixel, and the paper's stretch across and down.
pub fn assemble(candidates: &[Candidate], texts: &[Text], text_height: f64) -> (Vec<Dimension>, Option<f64>, Vector) {
    /// Dimensions that it takes to know how carefully a sheet was drawn.
    const FAIR_SAMPLE: usize = 5;
    /// The allowed error becomes this many times the sheet's median, but no less than this share of a hand's.
    const SPREAD: f64 = 8.0;
    const TIGHTEST: f64 = 0.3;
    let mut pairings = pairings(candidates, texts, text_height);
    let Some(rough) = vote(&pairings) else { return (Vec::new(), None, Vector::repeat(1.0)) };
    let mut chosen = choose(&pairings, candidates, rough);
    // A plotted sheet is far truer than a hand's, and so tells a near misreading from the right one.
    if let Some(ratio) = refined(&chosen).filter(|_| chosen.len() >= FAIR_SAMPLE) {
        let care =
            (SPREAD * median(chosen.iter().map(|pairing| pairing.discord(ratio))).unwrap_or(1.0)).clamp(TIGHTEST, 1.0);
        let spans = pairings.iter_mut().filter(|pairing| matches!(pairing.dimension.measure, Measure::Span(_)));
        spans.for_each(|pairing| pairing.error *= care);
        chosen = choose(&pairings, candidates, ratio);
    }
    chosen.sort_by_key(|pairing| pairing.dimension.text_box);
    let ratio = refined(&chosen);
    let stretch =
        ratio.filter(|_| chosen.len() >= FAIR_SAMPLE).map_or(Vector::repeat(1.0), |ratio| stretch(&chosen, ratio));
    (chosen.into_iter().map(|pairing| pairing.dimension).collect(), ratio, stretch)
}

pub fn doubts(dimensions: &[Dimension], arrowheads: &[Arrowhead], units_per_pixel: Option<f64>) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for dimension in dimensions {
        let (text, place) = (&dimension.text, dimension.note.bounds.center());
        if !dimension.agrees {
            let drawn = dimension.drawn * units_per_pixel.filter(|_| dimension.is_length()).unwrap_or(1.0);
            doubts.push(
                Code::DimensionConflict
                    .at(place, format!("This dimension reads {text}, but its lines measure {drawn:.2}.")),
            );
        }
        if let Some((other, _)) = dimension.passed_over.as_ref().filter(|other| other.1 > SURE_READING) {
            doubts.push(
                Code::DimensionReread
                    .at(place, format!("This looks like {other}, but {text} fits its lines and was used.")),
            );
        }
        if !dimension.callout.remark.is_empty() {
            doubts.push(
                Code::NoteNotModelled
                    .at(place, format!("\"{}\" in \"{text}\" was not understood.", dimension.callout.remark)),
            );
        }
    }
    let used = |arrow: &&Arrowhead| dimensions.iter().any(|dimension| arrow.is_at_a_tip_of(&dimension.measure));
    let unused = arrowheads.iter().filter(|arrow| !used(arrow));
    doubts.extend(unused.map(|arrow| Code::DimensionUnread.at(arrow.tip, "No value was read for this arrowhead.")));
    doubts
}
