//! Finds the scale that the pairings agree on, and chooses among them by it.

use super::candidate::{Candidate, Terminators};
use super::pairing::{self, Pairing};
use super::{CLEAR_READING, Dimension, SURE_READING};
use crate::annotation::formats::OUT_OF_SIZE;
use crate::annotation::paper::whole_scale;
use crate::geometry::{Measure, Paper, Pixels, Scale, Vector, least, median, unit};
use crate::lettering::{Sign, Text};

/// A value agrees with its lines when within this many times their error.
const AGREES: f64 = 1.5;
/// The ratios by which a span, and a round or an angle, may be out of scale. Further off, a lost digit or a leader
/// taken for its neighbour's is as likely.
const OUT_OF_SCALE: (f64, f64) = (2.0, 1.15);

/// A value that stands clear between its arrowheads is believed before its lines from this confidence.
const FAIR_READING: f64 = 0.6;

pub struct Assembled {
    pub dimensions: Vec<Dimension>,
    /// The sheet's units in a pixel.
    pub ratio: Option<f64>,
    /// The paper's stretch across and down.
    pub stretch: Vector,
    /// The next likeliest ratio, with the share of the likeliest's support that it lacks.
    pub other_scale: Option<(f64, f64)>,
}

/// What is known of a scan's scale before any value is read.
#[derive(Default)]
pub struct Expected {
    /// If its file gives a resolution.
    pub paper: Option<Scale<Pixels, Paper>>,
    /// The ratios that its stated scale would give, the likeliest first.
    pub stated: Vec<f64>,
    /// The diameter of the bar that the part is made from.
    pub stock: Option<f64>,
}

/// The scale that most texts can agree on, and any that comes close. A text that was read several times has one vote.
fn vote(pairings: &[Pairing], texts: &[Text], expected: &Expected) -> Option<(f64, Option<(f64, f64)>)> {
    /// The ratio from which two scales differ, and the share of the support that a rival may lack.
    const ANOTHER: f64 = 1.1;
    const CLOSE: f64 = 0.4;
    /// Hand lettering has tens of thousands of guesses. The true scale is among those of the likeliest.
    const MOST_PROPOSERS: usize = 600;
    /// How many times the support counts for a ratio that puts the paper at a whole scale, within a share.
    const WHOLE: (f64, f64) = (1.4, 0.006);
    /// The say of the stated scale, which is a little less than that of one long, clear value.
    const STATED: f64 = 3.0;
    let stated =
        |ratio: f64| STATED * f64::from(expected.stated.iter().any(|own| (ratio / own - 1.0).abs() < OUT_OF_SIZE));
    let prior = |ratio: f64| {
        if expected.paper.and_then(|own| whole_scale(ratio, own, WHOLE.1)).is_some() { WHOLE.0 } else { 1.0 }
    };
    let first_reading =
        |pairing: &Pairing| texts.iter().position(|text| text.bounds.contains(pairing.dimension.note.bounds.center()));
    let mut voters: Vec<(Option<usize>, &Pairing)> = pairings
        .iter()
        .filter(|pairing| pairing.is_length())
        .map(|pairing| (first_reading(pairing), pairing))
        .collect();
    voters.sort_by_key(|voter| voter.0);
    let support = |ratio: f64| -> f64 {
        crate::allowance::check();
        // A short length fits many scales, so it says less about any one.
        let say = |pairing: &Pairing| pairing.support(ratio) * (pairing.dimension.drawn / pairing.error).ln().max(0.0);
        voters.chunk_by(|a, b| a.0 == b.0).map(|text| text.iter().map(|voter| say(voter.1)).fold(0.0, f64::max)).sum()
    };
    let mut proposers: Vec<&Pairing> =
        pairings.iter().filter(|pairing| pairing.is_length() && pairing.dimension.size > 0.0).collect();
    if proposers.len() > MOST_PROPOSERS {
        proposers.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    }
    let ratios = proposers.iter().take(MOST_PROPOSERS).map(|own| own.dimension.size / own.dimension.drawn);
    let offers: Vec<(f64, f64)> = ratios
        .chain(expected.stated.first().copied())
        .map(|own| (own, prior(own) * support(own) + stated(own)))
        .collect();
    let &(best, most) = least(&offers, |offer| -offer.1)?;
    let others = offers.iter().filter(|offer| (offer.0 / best).max(best / offer.0) > ANOTHER);
    Some((best, least(others.map(|offer| (offer.0, 1.0 - offer.1 / most)), |own| own.1).filter(|own| own.1 < CLOSE)))
}

/// The scale of the longest distance that a reviewer measured, if no drawing could be so far out of scale.
fn measured_by_a_reviewer(pairings: &[Pairing], voted: f64) -> Option<f64> {
    let measured = pairings.iter().filter(|own| own.dimension.is_corrected && own.terminators == Terminators::Stated);
    let longest =
        least(measured.filter(|own| matches!(own.dimension.measure, Measure::Span(_))), |own| -own.dimension.drawn)?;
    (longest.off(voted) > OUT_OF_SCALE.0).then(|| longest.dimension.size / longest.dimension.drawn)
}

/// The best pairing for each text and measure. Those that agree choose first; what is left may still be a clearly
/// written conflict.
fn best(pairings: &[Pairing], ratio: f64, is_allowed: impl Fn(&Pairing) -> bool) -> Vec<Pairing> {
    /// The share of its support that a pairing keeps when it is only a little off.
    const NEARLY: f64 = 0.3;
    let rank = |pairing: &Pairing| {
        let is_sure =
            pairing.has_arrows() && pairing.dimension.confidence > SURE_READING && !pairing.dimension.is_typed();
        let nearly =
            if pairing.is_clear && !is_sure { 0.0 } else { NEARLY * pairing.weight / pairing.off(ratio).powi(4) };
        // A callout's first line chooses before its second can.
        pairing.support(ratio).max(nearly) * (1.0 + pairing.dimension.sequels.len() as f64)
            + 0.02 * pairing.weight / pairing.off(ratio).sqrt()
    };
    let mut ranked: Vec<&Pairing> =
        pairings.iter().filter(|pairing| pairing.discord(ratio) < AGREES || pairing.is_credible(ratio)).collect();
    ranked.sort_by(|a, b| b.dimension.is_corrected.cmp(&a.dimension.is_corrected).then(rank(b).total_cmp(&rank(a))));
    let mut chosen: Vec<Pairing> = Vec::new();
    for pairing in ranked {
        let own = &pairing.dimension;
        if chosen.iter().any(|other| own.clashes_with(&other.dimension)) {
            continue;
        }
        let agrees = pairing.discord(ratio) < AGREES;
        let widest = if matches!(own.measure, Measure::Span(_)) { OUT_OF_SCALE.0 } else { OUT_OF_SCALE.1 };
        let needed =
            if pairing.is_clear && pairing.terminators == Terminators::Inside { FAIR_READING } else { SURE_READING };
        let is_sure = own.is_corrected
            || own.confidence > needed && pairing.off(ratio) < widest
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
            inches < 0.3 && text.contains(['"', '/'])
        } else {
            inches > 0.7 && *confidence < SURE_READING && callout.sign != Sign::Degrees
        };
        // A date or a note that starts with a figure has no arrowheads.
        let is_prose = !callout.remark.is_empty() && !own.dimension.is_typed();
        let is_unmarked =
            matches!(own.terminators, Terminators::Unseen { .. }) && matches!(own.dimension.measure, Measure::Span(_));
        own.is_clear && own.has_arrows()
            || own.dimension.is_corrected
            || !(is_prose && own.terminators != Terminators::Inside
                || is_neat && is_unmarked && *confidence < SURE_READING)
                && was_chosen(&own.dimension)
                && (own.is_clear && (*agrees || !is_neat)
                    || !is_foreign && (own.has_arrows() || !is_neat || is_beyond_doubt))
    })
}

/// The scale by least squares over the lengths that agree.
fn refined(chosen: &[Pairing]) -> Option<f64> {
    let agreeing = || chosen.iter().filter(|pairing| pairing.is_length() && pairing.dimension.agrees);
    // A bore that was looked up in a table says less than any size that is written.
    let is_written = |pairing: &&Pairing| !pairing.dimension.callout.hole.is_drill_looked_up;
    let sure = || agreeing().filter(|own| is_written(own) || !agreeing().any(|other| is_written(&other)));
    let precision = |p: &Pairing| p.dimension.drawn / (p.error * p.error);
    let total = |value: fn(&Dimension) -> f64| {
        sure().map(|pairing| precision(pairing) * value(&pairing.dimension)).sum::<f64>()
    };
    Some(total(|dimension| dimension.size) / total(|dimension| dimension.drawn)).filter(|ratio| ratio.is_normal())
}

/// The share by which short lengths alone may have the scale wrong. It is nothing once they tell the paper's shrinkage.
fn uncertainty(chosen: &[Pairing]) -> f64 {
    const TELLING: std::ops::Range<f64> = 0.008..0.025;
    let agreeing = chosen.iter().filter(|own| own.is_length() && own.dimension.agrees);
    let share = agreeing.map(|own| (own.dimension.drawn / own.error).powi(2)).sum::<f64>().sqrt().recip();
    if share < TELLING.start { 0.0 } else { (1.5 * share).min(TELLING.end) }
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

/// `assumed` is a ratio to start from, in place of the one that the values vote for.
pub fn assemble(
    candidates: &[Candidate],
    texts: &[Text],
    text_height: f64,
    assumed: Option<f64>,
    expected: &Expected,
) -> Assembled {
    /// Dimensions that it takes to know how carefully a sheet was drawn.
    const FAIR_SAMPLE: usize = 5;
    /// The allowed error becomes this many times the sheet's median, but no less than this share of a hand's.
    const SPREAD: f64 = 8.0;
    const TIGHTEST: f64 = 0.3;
    let mut pairings = pairing::all(candidates, texts, text_height, expected.stock);
    let Some((voted, other_scale)) = vote(&pairings, texts, expected) else {
        return Assembled { dimensions: Vec::new(), ratio: None, stretch: Vector::repeat(1.0), other_scale: None };
    };
    let voted = measured_by_a_reviewer(&pairings, voted).unwrap_or(voted);
    let mut chosen = choose(&pairings, assumed.unwrap_or(voted));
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
            pairing.dimension.is_corrected
                || pairing.dimension.confidence > SURE_READING
                    && pairing.dimension.text != "1"
                    && pairing.weight > CLEAR_READING
                || pairing.is_clear
                    && pairing.terminators == Terminators::Inside
                    && (pairing.dimension.agrees && pairing.dimension.text.len() > 2
                        || !expected.stated.is_empty() && pairing.dimension.confidence > FAIR_READING)
        });
    }
    chosen.sort_by_key(|pairing| pairing.dimension.text_box);
    let whole = |ratio: f64| whole_scale(ratio, expected.paper?, uncertainty(&chosen));
    let ratio = refined(&chosen).map(|ratio| whole(ratio).unwrap_or(ratio));
    // The part may be drawn broken, or out of scale, wherever it has a value.
    let ratio = ratio.or(expected.stated.first().copied().filter(|_| !chosen.is_empty()));
    chosen.retain(|pairing| ratio.is_some() || !pairing.dimension.callout.is_unsized());
    for own in chosen.iter_mut().map(|pairing| &mut pairing.dimension).filter(|own| own.callout.is_unsized()) {
        own.size = own.drawn * ratio.unwrap_or_default();
        (own.callout.nominal.value, own.callout.nominal.rounding, own.callout.is_reference) =
            (own.size, 0.05 * own.size, true);
    }
    // Only typed text comes with lines that are true enough to tell one bore from another.
    for own in chosen.iter_mut().map(|pairing| &mut pairing.dimension).filter(|own| own.is_typed() && own.is_length()) {
        if let Some(bore) = ratio.and_then(|ratio| own.callout.accept_bore(own.drawn * ratio)) {
            (own.size, own.agrees, own.overrides_its_lines) = (bore, true, false);
        }
    }
    let stretch =
        ratio.filter(|_| chosen.len() >= FAIR_SAMPLE).map_or(Vector::repeat(1.0), |ratio| stretch(&chosen, ratio));
    Assembled { dimensions: chosen.into_iter().map(|pairing| pairing.dimension).collect(), ratio, stretch, other_scale }
}
