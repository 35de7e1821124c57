//! Reads the cells of a tolerance frame, each by itself: its rules would pass for letters, and its signs for anything.

use super::Demand;
use crate::geometry::{Bounds, Point, Shape, Vector, across, heading, least};
use crate::lettering::{self, Callout, Cursor, Text};
use crate::raster::Ink;
use crate::signs::{self, CHARACTERISTICS, MODIFIERS};
use crate::vectorize::{Lettering, Marks, TextBox};
use image::GrayImage;
use std::f64::consts::TAU;

/// A share of its size by which a sign may be off its pattern.
const ASTRAY: f64 = 0.22;

/// What a cell may hold is so little that a runner-up which fits is likelier than a best reading which does not.
const MOST_READINGS: usize = 6;

pub struct Reader<'a> {
    pub marks: &'a Marks,
    pub texts: &'a [Text],
    pub ink: Option<&'a Ink>,
    pub text_height: f64,
}

/// The readings of the ink within some bounds, of which only what `is_kept` is looked at.
fn readings(ink: &Ink, bounds: Bounds, is_kept: impl Fn(Point) -> bool) -> Vec<String> {
    let [width, height] = [0, 1].map(|k| bounds.size()[k] as u32 + 1);
    let shade = |x: u32, y: u32| {
        let p = bounds.low + Vector::new(x.into(), y.into());
        [if is_kept(p) { (255.0 * ink.at(p)) as u8 } else { 0 }].into()
    };
    let lettering = Lettering::Picture {
        picture: GrayImage::from_fn(width, height, shade),
        ways: vec![Vector::x()],
        is_scanned: true,
    };
    let text_box = TextBox { bounds, lettering, measure: None, strokes: Vec::new(), isolated: true };
    lettering::read_box(&text_box).into_iter().map(|own| own.text).collect()
}

/// The ringed letter that some ink is, if it is one.
fn modifier(points: &[Point], cell: &Bounds, ink: &Ink) -> Option<char> {
    /// The share of its radius that is clear of the ring's own ink, and the ring's sectors that must all be inked.
    const WITHIN: f64 = 0.74;
    const SECTORS: u32 = 16;
    let (bounds, size) = (Bounds::of(points.iter().copied()), Bounds::of(points.iter().copied()).size());
    let (center, radius) = (bounds.center(), size.mean() / 2.0);
    let is_inked = |i: u32| {
        [0.85, 0.95]
            .iter()
            .any(|&out| ink.is_inked(center + heading(TAU * f64::from(i) / f64::from(SECTORS)) * out * radius))
    };
    (size.min() > 0.87 * size.max() && size.y > 0.5 * cell.size().y && (0..SECTORS).all(is_inked)).then_some(())?;
    let is_within = |p: Point| (p - center).norm() < WITHIN * radius;
    let letter =
        Some(Bounds::of(points.iter().copied().filter(|&p| is_within(p)))).filter(|own| own.size().y > 0.5 * radius)?;
    let named = |text: String| MODIFIERS.iter().find(|own| text.to_uppercase().starts_with(own.1)).map(|own| own.0);
    // Only an M is as wide as it is tall.
    readings(ink, letter, is_within)
        .into_iter()
        .find_map(named)
        .or((letter.size().x > 0.8 * letter.size().y).then_some(MODIFIERS[0].0))
}

impl Reader<'_> {
    /// Points on all that is drawn within a cell.
    fn points(&self, cell: &Bounds) -> Vec<Point> {
        let Some(ink) = self.ink else {
            let strokes =
                self.marks.text_boxes.iter().filter(|own| own.bounds.gap(cell) == 0.0).flat_map(|own| &own.strokes);
            let shapes = self.marks.wires.iter().chain(strokes).map(|wire| wire.shape.clone());
            let heads =
                self.marks.arrowheads.iter().map(|own| Shape::Curve([1, 0, 2].map(|i| own.corners()[i]).to_vec()));
            let own: Vec<Shape> = shapes.chain(heads).filter(|shape| cell.encloses(&shape.bounds())).collect();
            let filled = self.marks.origin.areas().iter().map(|ring| Shape::Curve(ring.clone()));
            let filled = filled.filter(|ring| cell.encloses(&ring.bounds()));
            let all: Vec<Shape> = own.into_iter().chain(filled).collect();
            return all.iter().flat_map(|shape| shape.points(cell.size().y / 40.0)).collect();
        };
        let [columns, rows] = [0, 1].map(|k| cell.low[k].ceil() as u32..=cell.high[k] as u32);
        let all = columns.flat_map(|x| rows.clone().map(move |y| Point::new(x.into(), y.into())));
        let inked: Vec<Point> = all.filter(|&p| ink.at(p) > 0.5).collect();
        // A speck of dirt would stretch a sign's box.
        let (reach, fewest) = (0.15 * cell.size().y, 3 * ink.pen as usize + 3);
        let is_a_speck = |p: &Point| {
            let abreast =
                inked[inked.partition_point(|q| q.x <= p.x - reach)..].iter().take_while(|q| q.x < p.x + reach);
            abreast.filter(|q| (q.y - p.y).abs() < reach).nth(fewest - 1).is_none()
        };
        inked.iter().filter(|p| !is_a_speck(p)).copied().collect()
    }

    /// The words that a file has in some part of a frame. One line may run through several cells.
    fn typed(&self, within: &Bounds) -> String {
        let mut own: Vec<&Text> = self.texts.iter().filter(|text| within.contains(text.bounds.center())).collect();
        own.sort_by(|a, b| a.bounds.low.x.total_cmp(&b.bounds.low.x));
        own.iter().filter_map(|text| text.readings.first()).map(|best| format!("{} ", best.text)).collect()
    }

    /// The readings of a scan's cell, likeliest first.
    fn read(&self, cell: &Bounds, ink: &Ink) -> Vec<String> {
        let points = self.points(cell);
        let last = points.chunk_by(|a, b| b.x - a.x < 1.5).next_back().unwrap_or_default();
        let ringed = Some(last).filter(|own| own.len() < points.len()).and_then(|own| modifier(own, cell, ink));
        let rest = &points[..points.len() - ringed.map_or(0, |_| last.len())];
        let Some(bounds) = Some(Bounds::of(rest.iter().copied())).filter(|own| own.size().y > 0.2 * cell.size().y)
        else {
            return Vec::new();
        };
        let ring = ringed.map(String::from).unwrap_or_default();
        readings(ink, bounds, |_| true).into_iter().map(|own| own + &ring).collect()
    }

    /// The places of a scanned frame's upright rules, which tracing may confuse with its letters.
    pub fn rules(&self, frame: &Bounds) -> Option<Vec<f64>> {
        let (ink, Bounds { low, high }) = (self.ink?, frame.grown(0.1 * frame.size().y));
        let is_ruled = |&x: &u32| {
            let is_inked =
                |y: u32| [-1.0, 0.0, 1.0].iter().any(|aside| ink.is_inked(Point::new(f64::from(x) + aside, y.into())));
            // A tenth of it may be worn away.
            let rows = frame.low.y.round() as u32..frame.high.y.round() as u32 + 1;
            rows.clone().filter(|&y| !is_inked(y)).nth(rows.len() / 10).is_none()
        };
        let ruled: Vec<u32> = (low.x as u32..=high.x as u32).filter(is_ruled).collect();
        Some(ruled.chunk_by(|a, b| b - a < 3).map(|own| f64::from(own[0] + own[own.len() - 1]) / 2.0).collect())
    }

    fn characteristic(&self, cell: &Bounds, frame: &Bounds, has_datums: bool) -> Option<&'static str> {
        /// What it adds to a sign's misfit that the frame has datums which it cannot take, or lacks those that it needs.
        const AGAINST_THE_RULES: f64 = 0.06;
        let named = |sign: char| CHARACTERISTICS.iter().find(|own| own.0 == sign).map(|own| own.1);
        let is_typed = |text: &&Text| {
            frame.contains(text.bounds.center()) && text.readings.first().is_some_and(|own| own.confidence == 1.0)
        };
        let typed = self
            .texts
            .iter()
            .filter(is_typed)
            .find_map(|text| text.readings[0].text.replace('⊥', "⟂").chars().find_map(named));
        let is_odd = |sign: char| signs::takes_a_datum(sign) == Some(!has_datums);
        let drawn = || {
            let misfits = signs::misfits(&self.points(cell), self.ink.map_or(0.0, |ink| ink.pen));
            least(misfits, |own| own.1 + AGAINST_THE_RULES * f64::from(is_odd(own.0)))
        };
        typed.or_else(|| drawn().filter(|own| own.1 < ASTRAY).and_then(|own| named(own.0)))
    }

    /// A stroke, run on as far as a scan's ink does. Tracing may break it where letters come close.
    pub fn in_full(&self, stroke: &Shape) -> Shape {
        /// Text heights: the longest shelf.
        const FURTHEST: f64 = 8.0;
        let ([from, to], way) = (stroke.ends(), stroke.tangent(0.0));
        let onward = (1..(FURTHEST * self.text_height) as u32).map(|step| to + way * f64::from(step));
        let is_inked = |&p: &Point| {
            self.ink.is_some_and(|ink| [-1.0, 0.0, 1.0].iter().any(|&aside| ink.is_inked(p + across(way) * aside)))
        };
        Shape::Bar(from, onward.take_while(is_inked).last().unwrap_or(to))
    }

    /// The roughness that stands within some bounds, clear of a mark's own strokes.
    pub fn roughness(&self, field: &Bounds, strokes: &[Shape]) -> Option<String> {
        let ink = self.ink?;
        let is_clear = |p: Point| strokes.iter().all(|stroke| stroke.distance(p) > 0.7 * ink.pen + 2.0);
        let points = self.points(field).into_iter().filter(|&p| is_clear(p));
        let bounds = Some(Bounds::of(points)).filter(|own| own.size().y > 0.5 * self.text_height)?;
        readings(ink, bounds, is_clear).into_iter().take(MOST_READINGS).find(|own| is_a_roughness(own))
    }

    /// What a frame says, if it is one. `cells` lie clear of its rules.
    pub fn demand(&self, frame: &Bounds, cells: &[Bounds]) -> Option<Demand> {
        let likeliest = |cell: &Bounds, is_fit: &dyn Fn(&str) -> bool| match self.ink {
            Some(ink) => self.read(cell, ink).into_iter().take(MOST_READINGS).find(|own| is_fit(own)),
            None => Some(self.typed(cell)).filter(|own| is_fit(own)),
        };
        let (first, [zone, datums @ ..]) = cells.split_first()? else {
            // A basic size is boxed too, and some letter is among the runners-up of any number.
            let is_a_size = |text: &str| text.len() > 1 && Callout::parse(text).is_some();
            let is_a_letter = |text: &str| letters(text).len() == 1 && text.trim().len() == 1;
            return likeliest(&cells[0], &|own| is_a_letter(own) || is_a_size(own))
                .filter(|own| is_a_letter(own))
                .map(|own| Demand::Datum(own.trim().into()));
        };
        let words = match self.ink {
            Some(_) => {
                let datums = datums.iter().filter_map(|cell| likeliest(cell, &|own| letters(own).len() == 1));
                [likeliest(zone, &|own| tolerance(own).is_some())?]
                    .into_iter()
                    .chain(datums)
                    .collect::<Vec<_>>()
                    .join("|")
            }
            None => self.typed(&Bounds { low: Point::new(zone.low.x, frame.low.y), ..*frame }),
        };
        let (zone, mut modifiers, mut rest) = tolerance(&words)?;
        // Where a file draws the ring, its letter is text like a datum's.
        if letters(rest).len() > datums.len()
            && let Some(own) = MODIFIERS.iter().find(|own| rest.trim_start().starts_with(own.1))
        {
            rest = &rest.trim_start()[1..];
            modifiers.push(own.1.into());
        }
        let characteristic = self.characteristic(first, frame, !datums.is_empty());
        (characteristic.is_some() || self.ink.is_none()).then(|| Demand::Tolerance {
            characteristic,
            zone,
            modifiers,
            datums: letters(rest),
        })
    }
}

/// Whether a text ends in one of ISO 1302's preferred values, in micrometres or in microinches.
fn is_a_roughness(text: &str) -> bool {
    const MICROMETRES: [f64; 13] = [0.025, 0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2, 6.3, 12.5, 25.0, 50.0, 100.0];
    const MICROINCHES: [f64; 6] = [8.0, 16.0, 32.0, 63.0, 125.0, 250.0];
    let mut cursor = Cursor(text);
    let is_named = cursor.word(&["Ra", "Rz"]).is_some();
    let value = cursor.value().filter(|_| cursor.0.trim().is_empty());
    value.is_some_and(|own| MICROMETRES.contains(&own) || !is_named && MICROINCHES.contains(&own))
}

/// A tolerance's width, its modifiers, and the text after them. It is a small decimal number.
fn tolerance(text: &str) -> Option<(f64, Vec<String>, &str)> {
    const WIDEST: f64 = 5.0;
    let (before, value) = text.split_at(text.find(|c: char| c.is_ascii_digit() || c == '.')?);
    let mut cursor = Cursor(value);
    let zone = cursor.number().filter(|own| own.rounding > 0.0 && own.value > 0.0 && own.value < WIDEST)?.value;
    let mut modifiers: Vec<String> = before.contains('Ø').then(|| "Ø".into()).into_iter().collect();
    while let Some(own) = MODIFIERS.iter().find(|own| cursor.word(&[&own.0.to_string()]).is_some()) {
        modifiers.push(own.1.into());
    }
    Some((zone, modifiers, cursor.0))
}

/// The datums in a text. A common one, such as A-B, is one, and each keeps its ringed letter.
fn letters(text: &str) -> Vec<String> {
    let mut found: Vec<String> = Vec::new();
    for own in text.chars().filter(|&c| c.is_ascii_uppercase() || c == '-' || MODIFIERS.iter().any(|own| own.0 == c)) {
        match found.last_mut() {
            Some(last) if !own.is_ascii_uppercase() || last.ends_with('-') => last.push(own),
            _ => found.extend(own.is_ascii_uppercase().then(|| own.into())),
        }
    }
    found
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_frames_words_are_a_zone_its_modifiers_and_datums() {
        let (zone, modifiers, rest) = super::tolerance("Ø0,05 Ⓜ|A-B|CⓂ").unwrap();
        assert_eq!((zone, modifiers.concat(), super::letters(rest).join(" ")), (0.05, "ØM".into(), "A-B CⓂ".into()));
        assert_eq!(super::tolerance("12"), None);
    }
}
