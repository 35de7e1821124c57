//! Looks again, on the page itself, wherever a box gave no sure text.

use super::dimensions::measures::is_shaft;
use crate::cores;
use crate::geometry::{Bounds, BoxIndex, Point, Vector, connected_sets, least};
use crate::lettering::{Callout, Reading, Strip, Text, read_box};
use crate::raster::Ink;
use crate::segment::Look;
use crate::vectorize::{Marks, Origin, TextBox, Wire};
use rustc_hash::FxHashMap;
use std::sync::{Mutex, PoisonError};

/// Text heights that a strip is high. The sheet's usual height is only roughly known, and fractions are taller.
const STRIP_HEIGHTS: [f64; 3] = [2.2, 3.0, 4.0];
/// Its own heights by which a strip runs past a box's ends, since the box may hold only part of a value.
const RUN_OUT: f64 = 1.1;
/// Strips. A sheet with more unread boxes than this allows for is in a script that we cannot read.
const MOST_STRIPS: usize = 1200;

/// The strips that have been read of a scan. Each reading of the sheet asks for much the same ones.
#[derive(Default)]
pub struct Sightings(Mutex<FxHashMap<[u64; 5], Vec<Text>>>);

pub struct Rereader<'a> {
    pub ink: &'a Ink,
    pub known: &'a Sightings,
}

impl Rereader<'_> {
    fn read(&self, strip: &Strip, text_height: f64) -> Vec<Text> {
        let key = [strip.center.x, strip.center.y, strip.size.x, strip.size.y, strip.way.x].map(f64::to_bits);
        let sightings = || self.known.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = sightings().get(&key).cloned();
        known.unwrap_or_else(|| {
            let seen = strip.read(self.ink, text_height);
            sightings().entry(key).or_insert(seen).clone()
        })
    }
}

/// The strips that may show a box's value: through its middle, and along the line that it may stand in.
fn strips(text: &Bounds, wires: &[Wire], text_height: f64) -> Vec<Strip> {
    let mut found = Vec::new();
    for (axis, way) in [Vector::x(), -Vector::y()].into_iter().enumerate() {
        if text.size()[1 - axis] > 2.0 * STRIP_HEIGHTS[1] * text_height {
            continue;
        }
        let parallel = wires.iter().filter(|wire| {
            let bounds = wire.shape.bounds();
            wire.shape.level_axis(0.1 * wire.shape.length()) == Some(axis)
                && bounds.gap_along(text, axis) < 1.5 * text_height
        });
        let aside = parallel.map(|wire| (wire.shape.at(wire.shape.along(text.center())) - text.center())[1 - axis]);
        let mut levels = vec![0.0];
        let mut lines: Vec<f64> =
            aside.filter(|aside| aside.abs() < (text.size()[1 - axis] / 2.0).max(1.2 * text_height)).collect();
        lines.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
        for line in lines {
            levels.extend(
                (levels.len() < 3 && levels.iter().all(|level| (level - line).abs() > 0.4 * text_height))
                    .then_some(line),
            );
        }
        for aside in levels {
            let center = text.center() + Vector::ith(1 - axis, aside);
            found.extend(STRIP_HEIGHTS.map(|height| Strip {
                center,
                way,
                size: Vector::new(text.size()[axis] + 2.0 * RUN_OUT * height * text_height, height * text_height),
            }));
        }
    }
    found
}

/// One text from several sightings of it. A value counts by how surely it was seen, with or without its inch mark,
/// in the two surest sightings.
fn pooled(sightings: Vec<&Text>) -> Option<Text> {
    let bare = |reading: &Reading| reading.text.replace('"', "");
    let mut readings: Vec<(Reading, Bounds)> = Vec::new();
    let mut all: Vec<(&Reading, Bounds)> =
        sightings.iter().flat_map(|text| text.readings.iter().map(|reading| (reading, text.bounds))).collect();
    all.sort_by(|a, b| b.0.confidence.total_cmp(&a.0.confidence));
    for (reading, bounds) in all.into_iter().filter(|(reading, _)| Callout::parse(&reading.text).is_some()) {
        if readings.iter().all(|known| bare(&known.0) != bare(reading)) {
            let sum = |text: &&Text| {
                text.readings.iter().filter(|own| bare(own) == bare(reading)).map(|own| own.confidence).sum::<f64>()
            };
            let mut seen: Vec<f64> = sightings.iter().map(sum).collect();
            seen.sort_by(|a, b| b.total_cmp(a));
            // An inch mark is far more often missed than imagined.
            let variants = sightings.iter().flat_map(|text| &text.readings).filter(|own| bare(own) == bare(reading));
            let marked =
                variants.filter(|own| own.text.ends_with('"')).find(|own| own.confidence > 0.25 * reading.confidence);
            readings.push((
                Reading { confidence: seen.iter().take(2).sum::<f64>() / 2.0, ..marked.unwrap_or(reading).clone() },
                bounds,
            ));
        }
    }
    readings.sort_by(|a, b| b.0.confidence.total_cmp(&a.0.confidence));
    Some(Text {
        bounds: readings.first()?.1,
        readings: readings.into_iter().map(|own| own.0).collect(),
        is_clear: false,
        is_corrected: false,
    })
}

/// The values in and around some boxes.
pub fn values(scan: &Rereader, boxes: &[Bounds], wires: &[Wire], text_height: f64) -> Vec<Text> {
    let strips = boxes.iter().flat_map(|text| strips(text, wires, text_height)).take(MOST_STRIPS);
    let read = cores::map(strips.collect(), |strip| scan.read(&strip, text_height));
    let mut seen: Vec<Text> = read.into_iter().flatten().filter(|text| !text.readings.is_empty()).collect();
    // The surest sighting gathers those at its place, so that neighbours in a chain do not run together.
    seen.sort_by(|a, b| b.readings[0].confidence.total_cmp(&a.readings[0].confidence));
    let mut places: Vec<Vec<&Text>> = Vec::new();
    for text in &seen {
        let way = text.readings[0].way;
        let apart = |place: &&mut Vec<&Text>| text.bounds.center() - place[0].bounds.center();
        let same = places.iter_mut().filter(|place| {
            let reach = 0.5 * place[0].readings[0].size.x.max(text.readings[0].size.x);
            way == place[0].readings[0].way
                && way.dot(&apart(place)).abs() < reach
                && way.perp(&apart(place)).abs() < 1.3 * text_height
        });
        match least(same, |place| apart(place).norm()) {
            Some(place) => place.push(text),
            None => places.push(vec![text]),
        }
    }
    places.into_iter().filter_map(pooled).collect()
}

/// Whether the ink in a box looks like the part's own and nothing else. A notch or a small slot reads as figures.
pub fn is_all_outline(text: &Bounds, ink: &Ink, marks: &Marks) -> bool {
    /// How many times as likely its ink must be an outline's as a letter's, in sum.
    const FAR_LIKELIER: f64 = 12.0;
    let Origin::Traced(looks) = &marks.origin else { return false };
    let [columns, rows] = [0, 1].map(|k| (text.low[k] as i32..text.high[k] as i32).step_by(2));
    let places = rows.flat_map(|y| columns.clone().map(move |x| Point::new(x.into(), y.into())));
    let odds = places.filter(|&p| ink.is_inked(p)).map(|p| looks.at(p));
    odds.map(|own| own.of(Look::Outline) - FAR_LIKELIER * own.of(Look::Letter) - own.of(Look::Thin)).sum::<f64>() > 0.0
}

/// What the long lines and the arrows leave of the ink at the wanted places, each group read as one text. A value
/// of one or two plain figures looks like lines, and is known only by standing where a value is owed.
pub fn loose_figures(ink: &Ink, marks: &Marks, is_wanted: impl Fn(&Bounds) -> bool, text_height: f64) -> Vec<Text> {
    /// Text heights: the height of a figure, which a title block's letters may far exceed, and the widest gap in a value.
    const FIGURE: std::ops::Range<f64> = 0.4..1.45;
    const GAP: f64 = 0.6;
    /// A sheet that owes more values than this lacks them for another reason.
    const MOST: usize = 24;
    let mut lines = ink.mask([]);
    let is_a_line = |wire: &&Wire| {
        wire.shape.length() > 2.0 * text_height || marks.arrowheads.iter().any(|arrow| is_shaft(wire, arrow))
    };
    marks.wires.iter().filter(is_a_line).for_each(|wire| wire.paint(&mut lines));
    marks.arrowheads.iter().for_each(|arrow| arrow.paint(&mut lines, ink.pen));
    let mut blots = ink.uncovered(&lines);
    blots.retain(|blot| {
        blot.bounds.size().max() < FIGURE.end * text_height && blot.pixels.len() as f64 > ink.pen.powi(2)
    });
    let (index, blots) = (&BoxIndex::new(blots.iter().map(|blot| blot.bounds)), &blots);
    let near =
        (0..blots.len()).flat_map(|i| index.meeting(blots[i].bounds.grown(GAP * text_height)).map(move |j| (i, j)));
    let is_a_value = |set: &Vec<usize>| {
        let bounds = Bounds::around(set.iter().map(|&i| blots[i].bounds));
        bounds.size().iter().any(|side| FIGURE.contains(&(side / text_height))) && is_wanted(&bounds)
    };
    let read = |set: Vec<usize>| {
        let pixels: Vec<u32> = set.iter().flat_map(|&i| &blots[i].pixels).copied().collect();
        let text_box = TextBox::of_pixels(ink, &pixels);
        Text { bounds: text_box.bounds, readings: read_box(&text_box), is_clear: false, is_corrected: false }
    };
    connected_sets(blots.len(), near).into_iter().filter(is_a_value).take(MOST).map(read).collect()
}
