//! Ordinate dimensions: each value stands at the end of one line, and is measured from the line marked 0.

use crate::geometry::{Point, least};
use crate::lettering::{Callout, Text};
use crate::vectorize::{Pattern, Wire};

/// Text heights between the end of a line and its value.
const WIDEST_CLEARANCE: f64 = 1.5;

/// A text at the end of a line that runs along `axis`, in the direction `side`.
struct Flag {
    text_box: usize,
    axis: usize,
    side: f64,
    end: Point,
}

fn flag(text_box: usize, text: &Text, wires: &[&Wire], text_height: f64) -> Option<Flag> {
    let center = text.bounds.center();
    let lines = wires.iter().filter(|wire| wire.pattern == Pattern::Solid && wire.shape.length() > text_height);
    let flags = lines.filter_map(|wire| {
        let axis = wire.shape.level_axis(wire.width)?;
        let end = least(wire.shape.ends(), |&end| text.bounds.distance(end))?;
        let is_aimed =
            wire.shape.offset(center) < 0.5 * text_height && text.bounds.distance(end) < WIDEST_CLEARANCE * text_height;
        is_aimed.then(|| Flag { text_box, axis, side: (center - wire.shape.middle())[axis].signum(), end })
    });
    least(flags, |flag| text.bounds.distance(flag.end))
}

fn is_zero(text: &Text) -> bool {
    let spells_zero = |text: &str| text.contains(['0', 'O']) && text.chars().all(|c| "0O.,".contains(c));
    text.readings.first().is_some_and(|reading| spells_zero(&reading.text))
}

/// For each value that may be an ordinate, its text box and a span to its line from a zero's.
pub fn spans(texts: &[(usize, &Text)], wires: &[&Wire], text_height: f64) -> Vec<(usize, [Point; 2])> {
    let flags = |wanted: fn(&Text) -> bool| {
        texts.iter().filter(move |(_, text)| wanted(text)).filter_map(|&(i, text)| flag(i, text, wires, text_height))
    };
    let (zeros, mut found): (Vec<Flag>, _) = (flags(is_zero).collect(), Vec::new());
    let is_value = |text: &Text| text.readings.iter().any(|reading| Callout::parse(&reading.text).is_some());
    for value in flags(is_value).take_while(|_| !zeros.is_empty()) {
        for zero in zeros
            .iter()
            .filter(|zero| (zero.axis, zero.side) == (value.axis, value.side) && zero.text_box != value.text_box)
        {
            let mut tips = [zero.end, value.end];
            let both_reach = value.side * (value.side * tips[0][value.axis]).min(value.side * tips[1][value.axis]);
            tips.iter_mut().for_each(|tip| tip[value.axis] = both_reach);
            found.push((value.text_box, tips));
        }
    }
    found
}
