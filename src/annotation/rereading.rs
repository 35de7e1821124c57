//! Looks again, on the page itself, wherever a box gave no sure text.

use crate::geometry::{Bounds, Vector, least};
use crate::lettering::{Callout, Reading, Strip, Text};
use crate::raster::Ink;
use crate::vectorize::Wire;
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// Text heights that a strip is high. The sheet's usual height is only roughly known, and fractions are taller.
const STRIP_HEIGHTS: [f64; 3] = [2.2, 3.0, 4.0];
/// Its own heights by which a strip runs past a box's ends, since the box may hold only part of a value.
const RUN_OUT: f64 = 1.1;
/// Strips. A sheet with more unread boxes than this allows for is in a script that we cannot read.
const MOST_STRIPS: usize = 1200;

/// The strips that have been read of a scan. Each reading of the sheet asks for much the same ones.
#[derive(Default)]
pub struct Sightings(RefCell<FxHashMap<[u64; 5], Vec<Text>>>);

pub struct Rereader<'a> {
    pub ink: &'a Ink,
    pub known: &'a Sightings,
}

impl Rereader<'_> {
    fn read(&self, strip: &Strip, text_height: f64) -> Vec<Text> {
        let key = [strip.center.x, strip.center.y, strip.size.x, strip.size.y, strip.way.x].map(f64::to_bits);
        self.known.0.borrow_mut().entry(key).or_insert_with(|| strip.read(self.ink, text_height)).clone()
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
    let mut seen: Vec<Text> =
        strips.flat_map(|strip| scan.read(&strip, text_height)).filter(|text| !text.readings.is_empty()).collect();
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
