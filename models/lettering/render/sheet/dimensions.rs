//! Dimension sets and leaders, in each house's way.

use super::canvas::{Point, Role, across, heading};
use super::drafter::{Drafter, Words};
use super::outlines::arc;
use super::views::View;
use crate::phrases;
use crate::piece::Piece;
use crate::{between, continental, pick};
use std::f32::consts::TAU;

/// Where a house puts its values, in pixels.
struct Habits {
    /// Level, in a gap of the line; or along the line and over it.
    is_level: bool,
    is_in_a_gap: bool,
    /// From the line to the foot of its value.
    lift: f32,
    /// From the part to its extension line, and from the arrow to that line's end.
    gap: f32,
    overshoot: f32,
    is_continental: bool,
}

/// The same line's direction that reads from the bottom or from the right.
fn readable(way: Point) -> Point {
    if way.x - 0.01 * way.y > 0.0 { way } else { -way }
}

impl Habits {
    fn value(&self, drafter: &mut Drafter) -> Words {
        let phrase = match drafter.rng.u32(..4) {
            _ if self.is_continental => continental::dimension(drafter.rng),
            0 => phrases::dimension(drafter.rng),
            1 => vec![Piece::Plain(drafter.rng.u32(1..20).to_string())],
            _ => phrases::value(drafter.rng),
        };
        let height = drafter.digit * if drafter.by_hand { between(drafter.rng, 0.88, 1.12) } else { 1.0 };
        drafter.set(&phrase, height)
    }

    /// The dimension line between two tips, with its arrowheads and its value.
    fn span(&self, drafter: &mut Drafter, [a, b]: [Point; 2]) {
        let (length, way, words) = ((b - a).norm(), (b - a).normalize(), self.value(drafter));
        let reading = if self.is_level { Point::x() } else { readable(way) };
        let room =
            way.dot(&reading).abs() * words.length + way.perp(&reading).abs() * words.height + 0.6 * drafter.digit;
        let heads = 2.2 * drafter.arrow[0];
        let is_outside = length < heads + if self.is_in_a_gap { room } else { 0.0 };
        let s = match length > room && drafter.chance(0.92) {
            true => length / 2.0 + (length - room - heads).max(0.0) * between(drafter.rng, -0.3, 0.3),
            false => length + room / 2.0 + drafter.arrow[0] * between(drafter.rng, 0.2, 1.8),
        };
        let lift = if self.is_in_a_gap { 0.0 } else { words.height / 2.0 + self.lift };
        let center = a + way * s - across(reading) * lift;
        if !drafter.has_room(&words, center, reading) {
            return;
        }
        let tail = if is_outside { drafter.arrow[0] * between(drafter.rng, 1.3, 2.4) } else { 0.0 };
        let (from, to) = (-tail, (length + tail).max(s + room / 2.0));
        let runs = match self.is_in_a_gap {
            true if is_outside && drafter.chance(0.5) => vec![[from, 0.0], [length, length + tail]],
            true => vec![[from, s - room / 2.0], [s + room / 2.0, to]],
            false => vec![[from, to]],
        };
        runs.into_iter()
            .filter(|run| run[1] > run[0])
            .for_each(|run| drafter.line(Role::Thin, &run.map(|s| a + way * s)));
        let outward = if is_outside { -way } else { way };
        drafter.arrowhead(a, -outward);
        drafter.arrowhead(b, outward);
        drafter.write(&words, center, reading);
        if drafter.by_hand && drafter.chance(0.03) {
            let half = reading * words.length / 2.0 + across(reading) * drafter.digits(-0.3, 0.3);
            drafter.trace(Some(Role::Letter), &[center - half, center + half], 0.12 * words.height, 1.0, &[]);
        }
    }

    fn extension(&self, drafter: &mut Drafter, from: Point, tip: Point) {
        if (tip - from).norm() > self.gap + 1.0 {
            let way = (tip - from).normalize();
            drafter.line(Role::Thin, &[from + way * self.gap, tip + way * self.overshoot]);
        }
    }

    /// Dimensions along one axis, stacked outward from one side of the view.
    fn stack(&self, drafter: &mut Drafter, view: &View, axis: usize, side: f32) {
        let mut pairs: Vec<[Point; 2]> = Vec::new();
        for _ in 0..drafter.rng.u32(..4) {
            let [a, b] = [(); 2].map(|()| *pick(drafter.rng, &view.corners));
            // Of the corners at one level, an extension line leaves the nearest.
            let nearest = |p: Point| {
                let level = view.corners.iter().filter(|own| (own[axis] - p[axis]).abs() < 0.5);
                level.fold(p, |best, own| if side * own[1 - axis] > side * best[1 - axis] { *own } else { best })
            };
            pairs.extend(((a - b)[axis].abs() > 2.0).then(|| [nearest(a), nearest(b)]));
        }
        pairs.sort_by(|a, b| (a[0] - a[1])[axis].abs().total_cmp(&(b[0] - b[1])[axis].abs()));
        let bounds = view.bounds();
        let mut level = bounds[usize::from(side > 0.0)][1 - axis] + side * drafter.digits(0.0, 1.5);
        for pair in pairs {
            level += side * drafter.digits(1.7, 3.2) * if self.is_level && axis == 1 { 1.5 } else { 1.0 };
            let own = if drafter.chance(if drafter.is_old_book { 0.6 } else { 0.08 }) {
                between(drafter.rng, bounds[0][1 - axis], bounds[1][1 - axis])
            } else {
                level
            };
            let tips = pair.map(|p| if axis == 0 { Point::new(p.x, own) } else { Point::new(own, p.y) });
            (0..2).for_each(|k| self.extension(drafter, pair[k], tips[k]));
            self.span(drafter, tips);
        }
    }

    /// A dimension along the line between two corners, at whatever slant.
    fn aligned(&self, drafter: &mut Drafter, ends: [Point; 2]) {
        if let Some(way) = (ends[1] - ends[0]).try_normalize(drafter.digit) {
            let out = across(way) * drafter.digits(2.0, 6.0);
            ends.into_iter().for_each(|end| self.extension(drafter, end, end + out));
            self.span(drafter, ends.map(|end| end + out));
        }
    }

    /// A leader that runs from its tip along `out`, with words along it or on a shelf.
    fn leader(&self, drafter: &mut Drafter, tip: Point, out: Point, words: &Words) {
        let (knee, shelf) = (tip + out * drafter.digits(1.6, 7.0), Point::x() * out.x.signum());
        let over = words.height / 2.0 + self.lift;
        let (end, center, way) = match drafter.rng.u32(..3) {
            _ if self.is_in_a_gap => {
                (knee + shelf * drafter.digit, knee + shelf * (1.4 * drafter.digit + words.length / 2.0), Point::x())
            }
            0 => (
                knee + out * words.length,
                knee + out * words.length / 2.0 - across(readable(out)) * over,
                readable(out),
            ),
            _ => (
                knee + shelf * (words.length + 0.3 * drafter.digit),
                knee + shelf * (words.length / 2.0 + 0.2 * drafter.digit) - Point::y() * over,
                Point::x(),
            ),
        };
        drafter.line(Role::Thin, &[tip, knee, end]);
        if drafter.chance(0.88) {
            drafter.arrowhead(tip, -out);
        }
        drafter.write(words, center, way);
        if drafter.chance(0.25) {
            let (phrase, step) = (phrases::phrase(drafter.rng), drafter.digits(1.4, 1.9));
            let more = drafter.set(&phrase, words.height);
            drafter.write(&more, center + across(way) * step, way);
        }
    }

    fn angle(&self, drafter: &mut Drafter, vertex: Point) {
        let sweep = *pick(drafter.rng, &[15.0, 30.0, 45.0, 45.0, 60.0, 90.0, 120.0f32]);
        let square = drafter.rng.u32(..4) as f32 * TAU / 4.0;
        let start = square - sweep.to_radians() * *pick(drafter.rng, &[0.0, 0.5, 1.0]);
        let (radius, end) = (drafter.digits(3.0, 11.0), start + sweep.to_radians());
        for (angle, outward) in [(start, -1.0), (end, 1.0)] {
            let (tip, bend) = (vertex + heading(angle) * radius, 0.5 * drafter.arrow[0] / radius);
            self.extension(drafter, vertex, tip);
            drafter.arrowhead(tip, across(heading(angle - outward * bend)) * outward);
        }
        drafter.line(Role::Thin, &arc(vertex, radius, start, end - start));
        let (words, out) =
            (drafter.set(&[Piece::Plain(format!("{sweep}°"))], drafter.digit), heading((start + end) / 2.0));
        let way = if self.is_level { Point::x() } else { readable(across(out)) };
        let lift =
            if self.is_level { out * words.length * 0.7 } else { -across(way) * (words.height / 2.0 + self.lift) };
        drafter.write(&words, vertex + out * radius + lift, way);
    }
}

pub fn add(drafter: &mut Drafter, view: &View) {
    let is_level = drafter.chance(if drafter.by_hand { 0.12 } else { 0.35 });
    let habits = Habits {
        is_level,
        is_in_a_gap: is_level || drafter.is_old_book || drafter.chance(0.1),
        lift: if drafter.by_hand { drafter.digits(-0.03, 0.35) } else { drafter.digits(0.12, 0.5) },
        gap: if drafter.chance(0.55) { 0.0 } else { drafter.digits(0.2, 0.5) },
        overshoot: drafter.digits(0.15, 0.9),
        is_continental: !drafter.is_old_book && drafter.chance(if drafter.by_hand { 0.8 } else { 0.1 }),
    };
    if view.corners.is_empty() {
        return;
    }
    for (axis, side) in [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)] {
        habits.stack(drafter, view, axis, side);
    }
    for _ in 0..if view.rounds.is_empty() { 0 } else { drafter.rng.u32(..4) } {
        let [center, rim] = *pick(drafter.rng, &view.rounds);
        if (rim - center).norm() > 2.5 * drafter.digit && drafter.chance(0.4) {
            habits.span(drafter, [2.0 * center - rim, rim]);
        } else {
            let (words, side) = (habits.value(drafter), if drafter.chance(0.75) { 1.0 } else { -1.0 });
            habits.leader(drafter, rim, (rim - center).normalize() * side, &words);
        }
    }
    while drafter.chance(0.2) {
        let ends = [(); 2].map(|()| *pick(drafter.rng, &view.corners));
        habits.aligned(drafter, ends);
    }
    while drafter.chance(0.35) {
        let (corner, phrase) = (*pick(drafter.rng, &view.corners), phrases::phrase(drafter.rng));
        let (words, out) = (drafter.set(&phrase, drafter.digit), heading(TAU * drafter.rng.f32()));
        if drafter.chance(0.55) { habits.angle(drafter, corner) } else { habits.leader(drafter, corner, out, &words) }
    }
}
