//! Builds dimension sets. All of a sheet's dimensions share one scale, so the drawn lengths choose
//! among the readings of each text, and among the lines that it might belong to.

use super::measures::{Candidate, Terminators};
use super::members::Members;
use super::{Note, Role, sequels};
use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, Measure, Shape, Vector, least, median, unit};
use crate::lettering::{Callout, Reading, Sign, Text};
use crate::vectorize::Arrowhead;
use nalgebra::Similarity2;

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
    /// Whether the part is drawn broken between its tips.
    pub spans_a_break: bool,
    /// From the enlarged detail that it stands in to the place that the detail shows.
    pub to_view: Option<Similarity2<f64>>,
}

/// One reading of one text, paired with one measure.
struct Pairing {
    dimension: Dimension,
    terminators: Terminators,
    /// Whether the text stands clear of all linework.
    is_clear: bool,
    /// How far off `drawn` may be.
    error: f64,
    /// From 0 to 1: how likely the reading and the text's place make this pairing.
    weight: f64,
}

impl Dimension {
    /// One that we draw ourselves. `None` if the note is no callout.
    pub fn stated(note: Note, measure: Measure, members: Members) -> Option<Self> {
        let callout = Callout::parse(&note.text)?;
        Some(Self {
            size: callout.nominal.value,
            callout,
            text: note.text.clone(),
            note,
            confidence: 1.0,
            passed_over: None,
            text_box: 0,
            sequels: Vec::new(),
            is_ordinate: false,
            measure,
            lines: Vec::new(),
            members,
            drawn: 0.0,
            agrees: true,
            overrides_its_lines: false,
            spans_a_break: false,
            to_view: None,
        })
    }

    /// As it would stand in a view, if it stands in a detail.
    pub fn in_view(&self) -> Self {
        let mut own = self.clone();
        if let Some(map) = self.to_view {
            own.measure = self.measure.mapped(|p| map * p);
            own.members.feet.iter_mut().for_each(|foot| *foot = map * *foot);
        }
        own
    }

    /// Whether it says anything about the sheet's scale.
    pub fn is_length(&self) -> bool {
        matches!(self.measure, Measure::Span(_) | Measure::Round { .. })
    }

    /// Whether the two claim the same lines or the same lettering.
    fn clashes_with(&self, other: &Self) -> bool {
        let ([own, theirs], reach) = ([self, other].map(|dimension| dimension.measure.tips()), 0.15 * self.note.size.y);
        let boxes =
            |dimension: &Self| dimension.sequels.iter().copied().chain([dimension.text_box]).collect::<Vec<usize>>();
        let shared = [0, 1].map(|k| (-self.note.bounds.gap_along(&other.note.bounds, k)).max(0.0));
        own.len() == theirs.len() && own.iter().all(|a| theirs.iter().any(|b| (a - b).norm() < reach))
            || shared[0] * shared[1] > 0.35 * self.note.bounds.size().product().min(other.note.bounds.size().product())
            || boxes(other).iter().any(|i| boxes(self).contains(i))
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

    fn has_arrows(&self) -> bool {
        self.terminators.are_seen()
    }

    /// The ratio by which the written and the drawn value differ.
    fn off(&self, units_per_pixel: f64) -> f64 {
        let off = self.dimension.size / self.dimension.drawn / if self.is_length() { units_per_pixel } else { 1.0 };
        off.max(1.0 / off)
    }

    /// Whether it stands as a dimension though it disagrees with its lines: by its arrowheads and a clear text,
    /// or by being a sure value of some length that is not far off.
    fn is_credible(&self, units_per_pixel: f64) -> bool {
        /// A hand that does not measure draws within this ratio.
        const BY_EYE: f64 = 1.25;
        let Dimension { text, confidence, .. } = &self.dimension;
        let is_sure = *confidence > CLEAR_READING
            && self.weight > CLEAR_READING
            && text != "1"
            && (self.is_clear || text.len() > 2);
        self.has_arrows() && is_sure
            || text.len() > 1 && *confidence > 0.15 && self.weight > 0.18 && self.off(units_per_pixel) < BY_EYE
    }

    fn support(&self, units_per_pixel: f64) -> f64 {
        self.weight * (1.0 - (self.discord(units_per_pixel) / 2.0).powi(2)).max(0.0)
    }
}

/// What a callout would be measuring, and how surely.
fn drawn(measure: &Measure, sign: Sign, text_height: f64) -> Option<(f64, f64)> {
    let length = |value: f64, share: f64| Some((value, share * value + TIP_ERROR * text_height));
    match (measure, sign) {
        (Measure::Span([a, b]), _) if (b - a).norm() < TIP_ERROR * text_height => None,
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

/// How sure a reading must be. Any scrap of line reads as some figure, and some pair of lines near it is that far
/// apart; so the less that arrowheads and clear paper vouch for a value, the more its own length must.
fn least_confidence(text: &Text, reading: &Reading, terminators: Terminators) -> f64 {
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
        text.is_clear && (2..=4).contains(&best.text.len()) && best.text.bytes().all(|c| c.is_ascii_digit())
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

/// Every plausible pairing, with those of one text together.
fn pairings(candidates: &[Candidate], texts: &[Text], text_height: f64) -> Vec<Pairing> {
    let mut found = Vec::new();
    for (text_box, text) in texts.iter().enumerate() {
        let mended = with_a_point(text).or_else(|| with_a_numerator(text));
        let legible = text.readings.iter().chain(&mended).filter(|reading| reading.confidence > FAINT_READING);
        let parsed: Vec<_> = legible
            .filter_map(|reading| Some((reading, sequels::parse(texts, text_box, reading, text_height)?)))
            .collect();
        for candidate in candidates.iter().filter(|_| !parsed.is_empty()) {
            let Some(misplacement) = candidate.misplacement(text_box, &text.bounds, text_height) else { continue };
            if !candidate.terminators.are_seen() && passes_through_a_value(&candidate.measure, text, texts, text_height)
            {
                continue;
            }
            for (reading, (callout, words, sequels)) in &parsed {
                let Some((drawn, error)) = drawn(&candidate.measure, callout.sign, text_height) else { continue };
                if reading.confidence < least_confidence(text, reading, candidate.terminators) {
                    continue;
                }
                // Text stands upright or runs along its line, and a leader's text nearly always has its sign.
                let unusual = match &candidate.measure {
                    Measure::Span(_) if matches!(candidate.terminators, Terminators::Ordinate) => false,
                    Measure::Span([a, b]) => reading.way.x < 1.0 && reading.way.perp(&unit(b - a)).abs() > 0.3,
                    Measure::Round { .. } => callout.sign == Sign::Plain,
                    Measure::Angle { .. } | Measure::Spot(_) => false,
                };
                // The runners-up of a clear text are near misses, but those of a cluttered one are guesses.
                let is_fine_fraction = !text.is_clear && (reading.text.contains("/32") || reading.text.contains("/64"));
                let likelihood = reading.confidence.powf(if text.is_clear { 0.35 } else { 0.6 })
                    * if is_fine_fraction { 0.5 } else { 1.0 };
                let weight = likelihood * (-0.5 * misplacement).exp() * if unusual { 0.3 } else { 1.0 };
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
                    is_ordinate: matches!(candidate.terminators, Terminators::Ordinate),
                    measure: candidate.measure.clone(),
                    lines: candidate.lines.clone(),
                    members: Members::default(),
                    drawn,
                    agrees: true,
                    overrides_its_lines: false,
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

/// The scale that most texts can agree on. One that was read several times over has one vote.
fn vote(pairings: &[Pairing], texts: &[Text]) -> Option<f64> {
    let first_reading =
        |pairing: &Pairing| texts.iter().position(|text| text.bounds.contains(pairing.dimension.note.bounds.center()));
    let mut voters: Vec<(Option<usize>, &Pairing)> = pairings
        .iter()
        .filter(|pairing| pairing.is_length())
        .map(|pairing| (first_reading(pairing), pairing))
        .collect();
    voters.sort_by_key(|voter| voter.0);
    let support = |ratio: f64| -> f64 {
        // A short length fits many scales, so it says less about any one.
        let say = |pairing: &Pairing| pairing.support(ratio) * (pairing.dimension.drawn / pairing.error).ln().max(0.0);
        voters.chunk_by(|a, b| a.0 == b.0).map(|text| text.iter().map(|voter| say(voter.1)).fold(0.0, f64::max)).sum()
    };
    let ratios = pairings.iter().filter(|pairing| pairing.is_length()).map(|p| p.dimension.size / p.dimension.drawn);
    least(ratios, |&ratio| -support(ratio))
}

/// The best pairing for each text and measure. Those that agree choose first; what is left may still be a clearly
/// written conflict.
fn best(pairings: &[Pairing], ratio: f64, is_allowed: impl Fn(&Pairing) -> bool) -> Vec<Pairing> {
    /// The share of its support that a pairing keeps when it is only a little off.
    const NEARLY: f64 = 0.3;
    let rank = |pairing: &Pairing| {
        let nearly = if pairing.is_clear { 0.0 } else { NEARLY * pairing.weight / pairing.off(ratio).powi(4) };
        // A callout's first line chooses before its second can.
        pairing.support(ratio).max(nearly) * (1.0 + pairing.dimension.sequels.len() as f64)
            + 0.02 * pairing.weight / pairing.off(ratio).sqrt()
    };
    let mut ranked: Vec<&Pairing> =
        pairings.iter().filter(|pairing| pairing.discord(ratio) < AGREES || pairing.is_credible(ratio)).collect();
    ranked.sort_by(|a, b| rank(b).total_cmp(&rank(a)));
    let mut chosen: Vec<Pairing> = Vec::new();
    for pairing in ranked {
        let own = &pairing.dimension;
        if chosen.iter().any(|other| own.clashes_with(&other.dimension)) {
            continue;
        }
        let agrees = pairing.discord(ratio) < AGREES;
        let widest = if matches!(own.measure, Measure::Span(_)) { OUT_OF_SCALE.0 } else { OUT_OF_SCALE.1 };
        let is_sure = own.confidence > SURE_READING && pairing.off(ratio) < widest
            || pairing.off(ratio) < OUT_OF_SCALE.1 && own.confidence > CLEAR_READING;
        let dimension = Dimension { agrees, overrides_its_lines: !agrees && is_sure, ..own.clone() };
        chosen.extend(Some(Pairing { dimension, ..*pairing }).filter(&is_allowed));
    }
    chosen
}

/// Chooses without the values from cluttered ink that do not follow the sheet's habits. Where most texts stand clear between
/// arrowheads, one that does neither must be beyond doubt; and a sheet writes inch marks throughout, or not at all.
fn choose(pairings: &[Pairing], ratio: f64) -> Vec<Pairing> {
    let chosen = best(pairings, ratio, |_| true);
    let share = |is: &dyn Fn(&Pairing) -> bool| {
        chosen.iter().map(|own| own.weight * f64::from(is(own))).sum::<f64>()
            / chosen.iter().map(|own| own.weight).sum::<f64>()
    };
    let (is_neat, inches) =
        (share(&|own| own.is_clear && own.has_arrows()) > 0.6, share(&|own| own.dimension.callout.nominal.in_inches));
    // A text that is dropped makes way only for a plain dimension, not for its own next best reading.
    let was_chosen = |own: &Dimension| {
        chosen.iter().any(|first| {
            (first.dimension.text_box, first.dimension.size, first.dimension.drawn)
                == (own.text_box, own.size, own.drawn)
        })
    };
    best(pairings, ratio, |own| {
        let Dimension { text, confidence, agrees, callout, .. } = &own.dimension;
        let is_beyond_doubt = *agrees
            && (*confidence > 0.6 && text.len() > 2
                || *confidence > SURE_READING && (text.len() > 1 || own.terminators.is_half_seen()));
        let is_foreign = if callout.nominal.in_inches {
            inches < 0.3
        } else {
            inches > 0.7 && *confidence < SURE_READING && callout.sign != Sign::Degrees
        };
        own.is_clear && own.has_arrows()
            || was_chosen(&own.dimension)
                && (own.is_clear && (*agrees || !is_neat)
                    || !is_foreign && (own.has_arrows() || !is_neat || is_beyond_doubt))
    })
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
    let Some(rough) = vote(&pairings, texts) else { return (Vec::new(), None, Vector::repeat(1.0)) };
    let mut chosen = choose(&pairings, rough);
    // A plotted sheet is far truer than a hand's, and so tells a near misreading from the right one.
    if let Some(ratio) = refined(&chosen).filter(|_| chosen.len() >= FAIR_SAMPLE) {
        let care =
            (SPREAD * median(chosen.iter().map(|pairing| pairing.discord(ratio))).unwrap_or(1.0)).clamp(TIGHTEST, 1.0);
        let spans = pairings.iter_mut().filter(|pairing| matches!(pairing.dimension.measure, Measure::Span(_)));
        spans.for_each(|pairing| pairing.error *= care);
        chosen = choose(&pairings, ratio);
    }
    // With no other to agree with, any scrap of hatching would do for a value.
    let witnesses = chosen.iter().filter(|own| own.dimension.agrees).map(|own| {
        match (own.is_clear && own.has_arrows(), own.dimension.text.len()) {
            (true, _) => 1.0,
            (false, ..=2) => 0.4 * own.dimension.confidence,
            _ => own.dimension.confidence,
        }
    });
    if witnesses.sum::<f64>() < 1.5 {
        chosen.retain(|pairing| {
            pairing.dimension.confidence > SURE_READING
                && pairing.dimension.text != "1"
                && pairing.weight > CLEAR_READING
        });
    }
    chosen.sort_by_key(|pairing| pairing.dimension.text_box);
    let ratio = refined(&chosen);
    let stretch =
        ratio.filter(|_| chosen.len() >= FAIR_SAMPLE).map_or(Vector::repeat(1.0), |ratio| stretch(&chosen, ratio));
    (chosen.into_iter().map(|pairing| pairing.dimension).collect(), ratio, stretch)
}

/// `leftovers` are the bounds of the text and scraps that nothing accounts for.
pub fn doubts(
    dimensions: &[Dimension],
    arrowheads: &[Arrowhead],
    leftovers: &[Bounds],
    units_per_pixel: Option<f64>,
) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for dimension in dimensions {
        let (text, place) = (&dimension.text, dimension.note.bounds.center());
        if !dimension.agrees && !dimension.spans_a_break {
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
    // A lone wedge with no lettering anywhere behind it is only where two lines meet.
    let has_company = |arrow: &&Arrowhead| {
        let behind = Bounds::of([arrow.tip, arrow.tip - arrow.way * 12.0 * arrow.length]).grown(3.0 * arrow.length);
        arrowheads.iter().any(|other| arrow.opposes(other) && !used(&other))
            || leftovers.iter().any(|own| own.gap(&behind) == 0.0)
    };
    let unused = arrowheads.iter().filter(|arrow| !used(arrow)).filter(has_company);
    doubts.extend(unused.map(|arrow| Code::DimensionUnread.at(arrow.tip, "No value was read for this arrowhead.")));
    doubts
}
