//! What a sheet holds beside its views: borders, tables, notes, stamps and signatures.

use super::canvas::{Point, Role, SIDE, across, heading};
use super::drafter::{Drafter, Words};
use super::outlines::{closed, rectangle};
use crate::phrases;
use crate::piece::Piece;
use crate::{between, by_ratio, words};

/// Pixels: the least and the most that lettering is, once a sheet is scaled by its usual letter.
const HEIGHTS: [f32; 2] = [5.5, 46.0];

fn rule(drafter: &mut Drafter, points: &[Point], is_heavy: bool) {
    drafter.trace(Some(Role::Form), points, if is_heavy { drafter.heavy } else { drafter.thin }, 1.0, &[]);
}

/// Words that fit a length, if a few tries find any.
fn entry(drafter: &mut Drafter, height: f32, room: f32) -> Option<Words> {
    (0..4).find_map(|_| {
        let phrase = phrases::phrase(drafter.rng);
        Some(drafter.set(&phrase, height.clamp(HEIGHTS[0], HEIGHTS[1]))).filter(|words| words.length < room)
    })
}

fn fill(drafter: &mut Drafter, low: Point, size: Point) {
    let height = (size.y * between(drafter.rng, 0.35, 0.8)).min(2.6 * drafter.digit);
    let (label, mut top) = (entry(drafter, 0.6 * drafter.digit, size.x), 0.0);
    if let Some(label) = label.filter(|own| size.y > height + 1.6 * own.height && drafter.chance(0.6)) {
        drafter.write(&label, low + Point::new(label.length / 2.0 + 2.0, 0.8 * label.height), Point::x());
        top = 1.2 * label.height;
    }
    if let Some(words) = entry(drafter, height, size.x).filter(|_| drafter.chance(0.85)) {
        let slack = Point::new(size.x - words.length, size.y - top - words.height);
        let shift = Point::new(between(drafter.rng, -0.5, 0.5), between(drafter.rng, -0.2, 0.55));
        drafter.write(&words, low + (size + Point::y() * top) / 2.0 + slack.component_mul(&shift), Point::x());
    }
}

/// A title block or a table, with its first corner at `low`.
pub fn table(drafter: &mut Drafter, low: Point) {
    let (width, is_even) = (drafter.digits(8.0, 36.0), drafter.chance(0.5));
    let (mut top, mut stations, mut height) = (low.y, Vec::new(), 0.0);
    for row in 0..drafter.rng.u32(2..9) {
        if row == 0 || !is_even {
            height = drafter.digit * by_ratio(drafter.rng, 1.2, if is_even { 2.4 } else { 5.0 });
            stations = vec![0.0];
            while let Some(last) = stations.last().copied().filter(|&last| last < width) {
                let next = last + drafter.digit * by_ratio(drafter.rng, 2.0, 16.0);
                stations.push(if next > width - 1.5 * drafter.digit { width } else { next });
            }
        }
        let is_heavy = drafter.chance(0.2);
        rule(drafter, &[Point::new(low.x, top), Point::new(low.x + width, top)], is_heavy);
        for pair in stations.windows(2) {
            let corner = Point::new(low.x + pair[0], top);
            rule(drafter, &[corner, corner + Point::y() * height], is_heavy);
            fill(drafter, corner, Point::new(pair[1] - pair[0], height));
        }
        top += height;
    }
    let is_heavy = drafter.chance(0.6);
    rule(drafter, &closed(rectangle(low, Point::new(low.x + width, top))), is_heavy);
}

/// Lines of notes, a caption or a stamp.
pub fn note(drafter: &mut Drafter, start: Point) {
    let height = (drafter.digit * by_ratio(drafter.rng, 0.7, 2.0)).clamp(HEIGHTS[0], HEIGHTS[1]);
    let slant = *crate::pick(drafter.rng, &[0.0, 0.0, 0.0, 0.2, 1.5, 1.5]);
    let way = heading(slant * between(drafter.rng, -1.0, 1.0));
    let (pitch, is_underlined) = (height * between(drafter.rng, 1.4, 2.1), drafter.chance(0.25));
    for row in 0..*crate::pick(drafter.rng, &[1, 1, 2, 3, 5]) {
        let text: Vec<String> = (0..drafter.rng.u32(1..5)).map(|_| words::word(drafter.rng)).collect();
        let words = drafter.set(&[Piece::Plain(text.join(" "))], height);
        let left = start + across(way) * pitch * row as f32;
        drafter.write(&words, left + way * words.length / 2.0, way);
        if is_underlined {
            let under = left + across(way) * height * between(drafter.rng, 0.55, 0.85);
            drafter.trace(
                Some(Role::Thin),
                &[under, under + way * words.length],
                (0.1 * height).min(drafter.heavy),
                1.0,
                &[],
            );
        }
    }
}

pub fn signature(drafter: &mut Drafter, start: Point) {
    let (height, count) = (drafter.digits(0.8, 2.0), drafter.rng.u32(30..90));
    let rates = [(); 3].map(|()| between(drafter.rng, 0.2, 0.8));
    let at = |t: f32| {
        let rise = (rates[0] * t).sin() * (0.55 + 0.45 * (0.3 * rates[1] * t).sin());
        start + Point::new(0.04 * t + 0.25 * (rates[2] * t).cos() - 0.3 * rise, 0.7 * rise) * height
    };
    let points: Vec<Point> = (0..count).map(|i| at(i as f32)).collect();
    drafter.trace(Some(Role::Letter), &points, drafter.thin.max(0.06 * height), 0.9, &[]);
    drafter.canvas.mark_word([start, start + Point::x() * 0.04 * count as f32 * height], Point::x(), height);
}

/// One side of the border, with its zone marks.
pub fn border(drafter: &mut Drafter, through: Point) {
    let (way, is_heavy) = (if drafter.chance(0.5) { Point::x() } else { Point::y() }, drafter.chance(0.6));
    let (half, out) = (way * 2.0 * SIDE as f32, way.yx() * drafter.digits(1.5, 3.0) * drafter.side());
    rule(drafter, &[through - half, through + half], is_heavy);
    if drafter.chance(0.5) {
        rule(drafter, &[through + out - half, through + out + half], false);
        rule(drafter, &[through, through + out], false);
        let (zone, along) =
            (*crate::pick(drafter.rng, &["A", "B", "C", "D", "1", "2", "3", "4", "6"]), drafter.digits(-8.0, 8.0));
        let words = drafter.set(&[Piece::Plain(zone.into())], drafter.digit);
        drafter.write(&words, through + out / 2.0 + way * along, Point::x());
    }
}
