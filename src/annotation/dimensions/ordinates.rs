//! Ordinate dimensions: each value stands at the end of one line, and is measured from the line marked 0.

use super::Dimension;
use super::candidate::{Candidate, Terminators};
use crate::geometry::{Measure, Point, Shape, least};
use crate::lettering::{Callout, Reading, Sign, Text};
use crate::vectorize::{Pattern, Wire};

/// Text heights between the end of a line and its value.
const WIDEST_CLEARANCE: f64 = 1.5;
/// Text heights within which two places are on one line.
const SAME_LINE: f64 = 0.15;
/// Text heights by which two traced pieces of a jogged line may overlap.
const LONGEST_OVERLAP: f64 = 2.0;

/// A text at the end of a line that runs along `axis`, in the direction `side`.
struct Flag {
    text_box: usize,
    axis: usize,
    side: f64,
    end: Point,
    /// The lines that lead from the text to it, if it is jogged aside.
    jog: Vec<Shape>,
}

/// Crowded ordinates are fanned out: from its value, a line steps aside on a slant and goes on as before.
fn unjogged(own: Flag, line: &Wire, wires: &[&Wire], text_height: f64) -> Flag {
    // At so slight a bend the ink of two traced bars runs together, and each goes on past the other's end.
    let (aside, overlap) =
        if line.pen.is_some() { (line.width, line.width) } else { (1.5 * line.width, LONGEST_OVERLAP * text_height) };
    let next = |from: Point, is_level: bool| {
        let bars = wires.iter().filter(|wire| wire.shape.is_bar() && wire.pen == line.pen);
        let bars = bars.filter(|wire| wire.shape.level_axis(wire.width) == is_level.then_some(own.axis));
        let onward = bars.filter_map(|wire| {
            let [near, far] = [1.0, -1.0].map(|side| least(wire.shape.ends(), |end| -side * own.side * end[own.axis]));
            let (near, far) = near.zip(far)?;
            ((near - from).norm() < overlap
                && wire.shape.offset(from) < aside
                && own.side * (from - far)[own.axis] > aside)
                .then(|| (wire.shape.clone(), far))
        });
        least(onward, |(bar, _)| bar.distance(from))
    };
    let jog = least(line.shape.ends(), |end| own.side * end[own.axis]).and_then(|knee| next(knee, false));
    match jog.filter(|jog| next(jog.1, true).is_some()) {
        Some((slant, end)) => Flag { end, jog: vec![line.shape.clone(), slant], ..own },
        None => own,
    }
}

fn flag(text_box: usize, text: &Text, wires: &[&Wire], text_height: f64) -> Option<Flag> {
    let center = text.bounds.center();
    let lines = wires.iter().filter(|wire| {
        // In a scan it is one with the centre line that it goes on from.
        (wire.pattern == Pattern::Solid || wire.pen.is_none() && wire.pattern == Pattern::Chain)
            && wire.shape.length() > if wire.pen.is_some() { 0.3 } else { 1.0 } * text_height
    });
    let flags = lines.filter_map(|wire| {
        let axis = wire.shape.level_axis(wire.width)?;
        let end = least(wire.shape.ends(), |&end| text.bounds.distance(end))?;
        let is_aimed =
            wire.shape.offset(center) < 0.5 * text_height && text.bounds.distance(end) < WIDEST_CLEARANCE * text_height;
        is_aimed.then(|| {
            (Flag { text_box, axis, side: (center - wire.shape.middle())[axis].signum(), end, jog: Vec::new() }, wire)
        })
    });
    least(flags, |own| text.bounds.distance(own.0.end)).map(|(flag, line)| unjogged(flag, line, wires, text_height))
}

pub fn is_zero(text: &Text) -> bool {
    let spells_zero = |text: &str| text.contains(['0', 'O']) && text.chars().all(|c| "0O.,".contains(c));
    text.readings.first().is_some_and(|reading| spells_zero(&reading.text))
}

/// The nought that a text may be, if it stands where an ordinate is measured from, in the row of that one's value.
pub fn as_origin(text: &Text, dimensions: &[Dimension], text_height: f64) -> Option<Reading> {
    /// Text heights: aside from the zero's line, and along it from a value, which may be several figures long.
    const ASIDE: f64 = 0.5;
    const ALONG: f64 = 3.0;
    let starts_here = |own: &Dimension| {
        let Measure::Span([zero, tip]) = own.measure else { return false };
        let (across, middle) = ((tip - zero).iamax(), text.bounds.center());
        own.is_ordinate
            && (middle - zero)[across].abs() < ASIDE * text_height
            && (middle - own.note.bounds.center())[1 - across].abs() < ALONG * text_height
    };
    let nought = text.readings.iter().find(|own| ["0", "O", "o"].contains(&own.text.as_str()))?;
    dimensions.iter().any(starts_here).then(|| Reading { text: "0".into(), ..nought.clone() })
}

/// The value of a scan's text that is a plain number beyond doubt.
fn sure_value(text: &Text) -> Option<f64> {
    let best = text.readings.first().filter(|best| (super::SURE_READING..1.0).contains(&best.confidence))?;
    Callout::parse(&best.text)
        .filter(|own| own.sign == Sign::Plain && own.nominal.value > 0.0)
        .map(|own| own.nominal.value)
}

/// A lone nought is easily taken for a hole. Its line is where the most values of a row agree that they start from.
fn lost_zero(row: &[&(Flag, f64)], text_height: f64) -> Option<Flag> {
    /// Any two values give a start, and a third may meet it by chance. Only so many are tried.
    const FEWEST: usize = 4;
    const MOST: usize = 24;
    let (row, across) = (&row[..row.len().min(MOST)], 1 - row.first()?.0.axis);
    let pairs = row.iter().flat_map(|a| row.iter().filter(move |b| b.1 > a.1).map(move |b| (a, b)));
    let offers = pairs.map(|((near, low), (far, high))| {
        let step = (far.end - near.end)[across] / (high - low);
        let start = near.end[across] - low * step;
        let agrees = |own: &&&(Flag, f64)| {
            ((own.0.end[across] - start).abs() - own.1 * step.abs()).abs() < SAME_LINE * text_height
        };
        let support =
            if (far.end - near.end)[across].abs() > text_height { row.iter().filter(agrees).count() } else { 0 };
        (near, start, support as f64 + (high - low) / high / 2.0)
    });
    let (near, start, _) = least(offers, |own| -own.2).filter(|own| own.2 >= FEWEST as f64)?;
    let mut end = near.end;
    end[across] = start;
    Some(Flag { text_box: usize::MAX, end, jog: Vec::new(), ..*near })
}

/// For each value that may be an ordinate, a span to its line from a zero's.
pub fn spans(texts: &[(usize, &Text)], wires: &[&Wire], text_height: f64) -> Vec<Candidate> {
    let flags = |wanted: fn(&Text) -> bool| {
        texts.iter().filter(move |(_, text)| wanted(text)).filter_map(|&(i, text)| flag(i, text, wires, text_height))
    };
    let (mut zeros, mut found): (Vec<Flag>, _) = (flags(is_zero).collect(), Vec::new());
    let value = |own: &Flag| sure_value(texts.iter().find(|text| text.0 == own.text_box)?.1);
    let sure: Vec<(Flag, f64)> =
        flags(|text| sure_value(text).is_some()).filter_map(|own| value(&own).map(|value| (own, value))).collect();
    for (axis, side) in [(0, -1.0), (0, 1.0), (1, -1.0), (1, 1.0)] {
        let row: Vec<&(Flag, f64)> = sure.iter().filter(|own| (own.0.axis, own.0.side) == (axis, side)).collect();
        let is_known = |lost: &Flag| {
            zeros.iter().any(|own| {
                (own.axis, own.side) == (axis, side) && (own.end - lost.end)[1 - axis].abs() < SAME_LINE * text_height
            })
        };
        let lost = lost_zero(&row, text_height).filter(|own| !is_known(own));
        zeros.extend(lost);
    }
    let is_value = |text: &Text| text.readings.iter().any(|reading| Callout::parse(&reading.text).is_some());
    for value in flags(is_value).take_while(|_| !zeros.is_empty()) {
        for zero in zeros
            .iter()
            .filter(|zero| (zero.axis, zero.side) == (value.axis, value.side) && zero.text_box != value.text_box)
        {
            let mut tips = [zero.end, value.end];
            let both_reach = value.side * (value.side * tips[0][value.axis]).min(value.side * tips[1][value.axis]);
            tips.iter_mut().for_each(|tip| tip[value.axis] = both_reach);
            let (measure, lines, text_box) = (Measure::Span(tips), value.jog.clone(), Some(value.text_box));
            found.push(Candidate { measure, lines, text_box, terminators: Terminators::Ordinate });
        }
    }
    found
}
