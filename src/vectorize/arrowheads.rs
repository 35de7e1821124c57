//! Sets each arrowhead that the network saw on its shaft, with its tip on the line that it points at. A drafter
//! makes all of a sheet's alike, so those also teach what to look for wherever else a stroke meets another.

use super::strokes::Stroke;
use super::template::Template;
use super::{Wire, ticks};
use crate::geometry::{BoxIndex, Measure, Point, Shape, Vector, across, least, unit};
use crate::raster::{Ink, Mask};
use crate::segment::{Arrow, Look, Looks};

/// The probability from which the network is believed about an arrowhead on a shaft, and about one on none.
const BELIEVED: [f64; 2] = [0.45, 0.75];
/// The cosine of the angle by which the network may have an arrowhead's direction wrong.
const ALONG: f64 = 0.85;
/// The sine of the least angle at which an arrow meets the line that it points at.
const STEEP: f64 = 0.5;

/// What ends a dimension line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Terminator {
    Arrow,
    Dot,
    /// An oblique stroke, in this unit direction.
    Tick(Vector),
}

/// A dot or a tick is centred on the tip, and reaches `half_width` from it.
#[derive(Clone, Copy, Debug)]
pub struct Arrowhead {
    pub form: Terminator,
    pub tip: Point,
    /// The unit direction in which it points.
    pub way: Vector,
    pub length: f64,
    pub half_width: f64,
}

impl Arrowhead {
    pub fn tail(&self) -> Point {
        self.tip - self.way * self.length
    }

    pub fn corners(&self) -> [Point; 3] {
        let barb = across(self.way) * self.half_width;
        [self.tip, self.tail() + barb, self.tail() - barb]
    }

    /// The end of a shaft that lies furthest behind the tip.
    pub fn far_end(&self, shaft: &Wire) -> Point {
        least(shaft.shape.ends(), |end| (end - self.tip).dot(&self.way)).unwrap_or(self.tip)
    }

    /// Whether a stroke lies within the widest and longest head that this could be.
    pub fn may_have_for_a_barb(&self, shape: &Shape) -> bool {
        self.form == Terminator::Arrow
            && shape.ends().iter().all(|end| {
                let (back, out) = ((self.tip - end).dot(&self.way), self.way.perp(&(end - self.tip)).abs());
                back < 1.5 * self.length && out < 0.45 * back + 0.15 * self.length
            })
    }

    /// Whether the two lie on one line and point opposite ways.
    pub fn opposes(&self, other: &Self) -> bool {
        other.way.dot(&self.way) < -0.97 && self.way.perp(&(other.tip - self.tip)).abs() < self.half_width
    }

    pub fn is_at_a_tip_of(&self, measure: &Measure) -> bool {
        // A diameter may have an arrow on each side of its circle.
        let far_side =
            if let Measure::Round { arc, tip } = measure { Some(arc.center + (arc.center - tip)) } else { None };
        let reach = if let Measure::Angle { .. } = measure { self.reach_on_an_arc() } else { 0.5 * self.length };
        measure.tips().iter().chain(&far_side).any(|tip| (tip - self.tip).norm() < reach)
    }

    /// How far its true tip may be from the one found, if its shaft is curved.
    pub fn reach_on_an_arc(&self) -> f64 {
        0.75 * self.length
    }

    /// The middle line of a dot or a tick, and its width.
    pub fn stroke(&self, pen: f64) -> Option<(Shape, f64)> {
        let through = |half: Vector| Shape::Bar(self.tip - half, self.tip + half);
        match self.form {
            Terminator::Arrow => None,
            Terminator::Dot => Some((through(self.way * 0.01), 2.0 * self.half_width)),
            Terminator::Tick(way) => Some((through(way * self.half_width), 2.0 * pen)),
        }
    }

    pub fn paint(&self, mask: &mut Mask, pen: f64) {
        if let Some((shape, width)) = self.stroke(pen) {
            return Wire::solid(shape, width).paint(mask);
        }
        let (fringe, behind) = (0.6 * pen + 1.0, self.tail() - self.way * 1.5 * pen);
        let side = |sign: f64| {
            let [thin, wide] = [fringe, fringe + self.half_width].map(|out| across(self.way) * sign * out);
            [self.tip + thin, self.tail() + wide, behind + wide]
        };
        let ([a, b, c], [f, e, d]) = (side(1.0), side(-1.0));
        mask.paint_polygon(&[a, b, c, d, e, f]);
    }
}

/// The places on a stroke where an arrow could point: at a line across it.
/// The stroke may have been lost for `reach` before such a line.
fn stops(stroke: &Wire, strokes: &[Stroke], index: &BoxIndex, reach: f64) -> Vec<Point> {
    let (shape, mut found) = (&stroke.shape, Vec::new());
    for other in index.meeting(shape.bounds().grown(reach)).map(|i| &strokes[i].wire) {
        let way = |shape: &Shape, p: Point| shape.tangent(shape.along(p));
        let meets = |&p: &Point| other.shape.distance(p) < 1.5 * other.width + reach / 4.0 && shape.distance(p) < reach;
        found.extend(
            shape
                .crossings(&other.shape)
                .into_iter()
                .filter(meets)
                .filter(|&p| way(shape, p).perp(&way(&other.shape, p)).abs() > STEEP),
        );
    }
    found
}

/// An arrowhead's point is vague, but it stands on the line that it points at.
fn settled(arrow: Arrowhead, stops: &[Point]) -> Arrowhead {
    let ahead = |stop: &&Point| (*stop - arrow.tip).dot(&arrow.way) / arrow.length;
    let near =
        stops.iter().filter(|stop| (-0.4..0.5).contains(&ahead(stop)) && (*stop - arrow.tip).norm() < arrow.length);
    let tip = least(near, |stop| ahead(stop).abs()).copied().unwrap_or(arrow.tip);
    Arrowhead { tip, length: arrow.length + (tip - arrow.tip).dot(&arrow.way), ..arrow }
}

/// The arrowhead along a shaft, as wide as its ink.
fn on_shaft(seen: &Arrow, shaft: &Shape, ink: &Ink) -> Arrowhead {
    /// Shares of its length: the half widths of ISO 129's narrowest and widest heads.
    const HALF_WIDTHS: (f64, f64) = (0.13, 0.42);
    let [tip, middle] = [0.0, 0.6].map(|back| shaft.at(shaft.along(seen.tip - seen.way * back * seen.length)));
    let way = if tip == middle { seen.way } else { unit(tip - middle) };
    let (back, aside) = (tip - way * 0.75 * seen.length, across(way));
    let outs = (0..(0.75 * HALF_WIDTHS.1 * seen.length) as usize + 2).map(|out| out as f64);
    let barbs = outs.rev().find(|&out| ink.is_inked(back + aside * out) && ink.is_inked(back - aside * out));
    let half_width = (barbs.unwrap_or(0.0) / 0.75).clamp(HALF_WIDTHS.0 * seen.length, HALF_WIDTHS.1 * seen.length);
    Arrowhead { tip, way, length: seen.length, half_width, form: Terminator::Arrow }
}

/// Arrowheads of the usual size, as they would point at a stroke's stops.
fn trials<'a>(stroke: &'a Wire, stops: Vec<Point>, template: &'a Template) -> impl Iterator<Item = Arrowhead> + 'a {
    let (length, half_width) = (template.length, template.half_width);
    let tails =
        stops.into_iter().flat_map(move |tip| [-length, length].map(|back| (tip, stroke.shape.along(tip) + back)));
    let on_stroke = tails.filter(move |(_, tail)| (-0.4 * length..stroke.shape.length() + 0.4 * length).contains(tail));
    on_stroke.map(move |(tip, tail)| Arrowhead {
        tip,
        way: unit(tip - stroke.shape.at(tail)),
        length,
        half_width,
        form: Terminator::Arrow,
    })
}

/// The arrowheads that are like the known ones, the likest first, each with the number of its stroke.
fn alike(
    known: &[Arrowhead],
    ink: &Ink,
    strokes: &[Stroke],
    index: &BoxIndex,
    looks: &Looks,
) -> Vec<(usize, Arrowhead)> {
    /// The likeness that makes an arrowhead of any ink that may be annotation.
    const LIKE: f64 = 0.6;
    const MAY_BE_THIN: f64 = 0.15;
    let Some(template) = Template::learn(ink, &known.iter().collect::<Vec<_>>()) else { return Vec::new() };
    let mut found: Vec<(usize, Arrowhead, f64)> = Vec::new();
    for (i, wire) in strokes.iter().map(|own| &own.wire).enumerate().filter(|own| !own.1.shape.is_circle()) {
        let arrows = trials(wire, stops(wire, strokes, index, 1.3 * template.length), &template);
        let is_on_a_thin_line = |own: &Arrowhead| {
            [0.7, 1.5].iter().any(|back| looks.at(own.tip - own.way * *back * own.length).of(Look::Thin) > MAY_BE_THIN)
        };
        let weighed = arrows.filter(is_on_a_thin_line).map(|own| (i, own, template.likeness(ink, &own, wire.width)));
        found.extend(weighed.filter(|own| own.2 > LIKE));
    }
    found.sort_by(|a, b| b.2.total_cmp(&a.2));
    found.into_iter().map(|own| (own.0, own.1)).collect()
}

/// The number of the stroke that an arrowhead lies on.
fn shaft_of(seen: &Arrow, strokes: &[Stroke], index: &BoxIndex, looks: &Looks) -> Option<usize> {
    let middle = seen.tip - seen.way * 0.65 * seen.length;
    let is_shaft = |&i: &usize| {
        let shape = &strokes[i].wire.shape;
        !shape.is_circle()
            && shape.offset(middle) < 0.12 * seen.length + 0.5 * looks.cell
            && shape.distance(middle) < 0.9 * seen.length
            && shape.tangent(shape.along(middle)).dot(&seen.way).abs() > ALONG
    };
    // A barb runs nearly the same way, but is short and ends by the tip.
    let merit = |&i: &usize| {
        let shape = &strokes[i].wire.shape;
        shape.offset(middle) / looks.cell - (shape.length() / seen.length).min(2.0)
    };
    least(index.near(middle, seen.length).filter(is_shaft), merit)
}

/// A dot takes the place of an arrowhead that was seen in it.
fn add_ticks_and_dots(arrowheads: &mut Vec<Arrowhead>, strokes: &[Stroke], ink: &Ink, looks: &Looks) {
    let marks = ticks::find(ink, strokes.iter().map(|stroke| &stroke.wire), arrowheads, looks.text_height);
    let is_a_mark = |arrow: &Arrowhead| {
        marks
            .iter()
            .any(|mark| mark.form == Terminator::Dot && (mark.tip - arrow.tail()).norm() < 1.5 * mark.half_width)
    };
    arrowheads.retain(|arrow| !is_a_mark(arrow));
    arrowheads.extend(marks);
}

/// The arrowheads, the strokes that carry them, and the other strokes less those that were only barbs.
pub fn find(ink: &Ink, strokes: Vec<Stroke>, looks: &Looks) -> (Vec<Arrowhead>, Vec<Wire>, Vec<Stroke>) {
    let index = BoxIndex::new(strokes.iter().map(|stroke| stroke.wire.shape.bounds()));
    let (mut arrowheads, mut carried): (Vec<Arrowhead>, _) = (Vec::new(), vec![Vec::new(); strokes.len()]);
    let mut seen: Vec<&Arrow> = looks.arrows.iter().filter(|own| own.likelihood > BELIEVED[0]).collect();
    seen.sort_by(|a, b| b.likelihood.total_cmp(&a.likelihood));
    let mut stubs = Vec::new();
    for seen in seen {
        let shaft = shaft_of(seen, &strokes, &index, looks);
        let stub = Shape::Bar(seen.tip - seen.way * seen.length, seen.tip);
        let arrow = on_shaft(seen, shaft.map_or(&stub, |i| &strokes[i].wire.shape), ink);
        let stub = Wire::solid(Shape::Bar(arrow.tail(), arrow.tip), ink.pen);
        let arrow = settled(arrow, &stops(&stub, &strokes, &index, 0.6 * arrow.length));
        let is_known =
            |other: &Arrowhead| (other.tip - arrow.tip).norm() < 0.5 * arrow.length && other.way.dot(&arrow.way) > 0.9;
        if arrowheads.iter().any(is_known) || shaft.is_none() && seen.likelihood < BELIEVED[1] {
            continue;
        }
        match shaft {
            Some(i) => carried[i].push(arrow.tip),
            None => stubs.push(Wire { shape: Shape::Bar(arrow.tail(), arrow.tip), ..stub }),
        }
        arrowheads.push(arrow);
    }
    for (i, arrow) in alike(&arrowheads, ink, &strokes, &index, looks) {
        let middle = |own: &Arrowhead| own.tip - own.way * 0.6 * own.length;
        let is_known = |other: &Arrowhead| {
            (middle(other) - middle(&arrow)).norm() < 0.7 * arrow.length && other.way.dot(&arrow.way).abs() > 0.9
        };
        if !arrowheads.iter().any(is_known) {
            carried[i].push(arrow.tip);
            arrowheads.push(arrow);
        }
    }
    add_ticks_and_dots(&mut arrowheads, &strokes, ink, looks);
    let mut heads = ink.mask([]);
    arrowheads.iter().for_each(|arrow| arrow.paint(&mut heads, ink.pen));
    let is_a_barb = |shape: &Shape| {
        arrowheads.iter().any(|arrow| arrow.may_have_for_a_barb(shape))
            && looks.along(shape, ink).of(Look::Outline) < 0.5
    };
    let (mut shafts, mut rest) = (stubs, Vec::new());
    for (stroke, tips) in strokes.into_iter().zip(carried) {
        let shape = &stroke.wire.shape;
        if !tips.is_empty() {
            let stations = || tips.iter().map(|&tip| shape.along(tip));
            let shape = shape.part(stations().fold(0.0, f64::min), stations().fold(shape.length(), f64::max));
            shafts.push(Wire { shape, ..stroke.wire });
        } else if stroke.wire.share_in(&heads) < 0.75 && !is_a_barb(shape) {
            rest.push(stroke);
        }
    }
    (arrowheads, shafts, rest)
}
