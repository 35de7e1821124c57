//! Surface-finish marks: ISO 1302's tick with its legs at 60 degrees, and the older rows of triangles.

use super::cells::Reader;
use super::{Bars, Demand, Symbol};
use crate::geometry::{Bounds, Point, Shape, Vector, unit};

/// Text heights. The standard's short leg is 1.6 long.
const SHORT_LEGS: std::ops::Range<f64> = 0.7..2.6;
/// The long leg over the short one. The standard's is 2.1.
const LONG_LEGS: std::ops::Range<f64> = 1.5..3.2;
/// The sine of the angle by which a leg or the surface may be off.
const ASKEW: f64 = 0.12;

/// The mark whose legs leave a point, if they make one.
fn mark(bars: &Bars, reader: &Reader, tip: Point, short: &Shape, long: &Shape) -> Option<Symbol> {
    let ([one, two], [shoulder, head]) =
        ([short, long].map(|leg| leg.tangent(0.0)), [short, long].map(|leg| leg.ends()[1]));
    let (up, size) = (unit(one + two), (shoulder - tip).norm());
    let is_square = |bar: &Shape| bar.tangent(0.0).dot(&up).abs() < ASKEW;
    let is_leg = |bar: &Shape| [one, two].iter().any(|way| bar.tangent(0.0).perp(way).abs() < ASKEW);
    let is_upright = up.abs().min() < ASKEW || bars.through(tip).any(is_square);
    if (one.dot(&two) - 0.5).abs() > ASKEW || !is_upright || !SHORT_LEGS.contains(&(size / bars.text_height)) {
        return None;
    }
    let ratio = (head - tip).norm() / size;
    let is_closed = bars.through(shoulder).any(|bar| is_square(bar) && bar.distance(tip + two * size) < bars.reach());
    let is_tick =
        LONG_LEGS.contains(&ratio) && bars.through(shoulder).all(|bar| is_leg(bar) || is_closed && is_square(bar));
    // No part has a triangle that stands on its point.
    let is_triangle = is_closed && (ratio - 1.0).abs() < 0.2 && bars.through(tip).any(is_square);
    let mut strokes = vec![Shape::Bar(tip, shoulder), Shape::Bar(tip, head)];
    // In a row, one line closes all the triangles.
    let lids = bars.through(shoulder).filter(|bar| is_closed && is_square(bar) && bar.length() < 4.5 * size);
    let shelves = bars.leaving(head).filter(|bar| is_tick && is_square(bar)).map(|bar| reader.in_full(&bar));
    strokes.extend(lids.cloned().chain(shelves));
    // The roughness stands over the short leg, or under the long leg's shelf.
    let (over, aside): (Vector, Vector) = (up * (0.87 * size + 1.8 * bars.text_height), one - two);
    let corners = [tip + over + aside * 1.2 * size, tip + up * 0.5 * size].into_iter();
    let field = Bounds::of(corners.chain(strokes[1..].iter().map(|stroke| stroke.ends()[1])).chain([shoulder]));
    let is_ringed = bars.rings.iter().any(|center| (center - (tip + up * 0.6 * size)).norm() < 0.25 * size);
    (is_tick || is_triangle).then_some(())?;
    // Lettering so close to lines is often taken for lines, so the ink is read where the value belongs.
    let under_the_shelf = strokes.iter().skip(2).find(|own| (own.ends()[0] - head).norm() < 2.0 * bars.reach());
    let place = match under_the_shelf.filter(|_| is_tick) {
        Some(shelf) => Bounds::of([head, shelf.ends()[1] - up * 1.8 * bars.text_height]),
        None => Bounds::of([shoulder + aside * 1.2 * size, tip + two * size + up * 1.8 * bars.text_height]),
    };
    let roughness = reader.roughness(&place, &strokes).filter(|_| up.y < -0.9).unwrap_or_default();
    let demand = Demand::Finish { is_machined: (is_closed || is_ringed).then_some(is_closed), roughness };
    Some(Symbol { strokes, field, tip: Some(tip), demand })
}

/// Whether a triangle's lid ends at legs both ways, as a row's does. The surface that the row stands on runs on.
fn is_lidded(symbol: &Symbol, bars: &Bars) -> bool {
    let has_a_leg = |lid: &Shape, end: Point| {
        bars.leaving(end).any(|leg| (leg.tangent(0.0).dot(&lid.tangent(0.0)).abs() - 0.5).abs() < 2.0 * ASKEW)
    };
    symbol.strokes[2..].iter().any(|lid| lid.ends().iter().all(|&end| has_a_leg(lid, end)))
}

pub fn find(bars: &Bars, reader: &Reader) -> Vec<Symbol> {
    let legs = bars.all.iter().filter(|bar| bar.length() < SHORT_LEGS.end * bars.text_height);
    let mut found = Vec::new();
    for (leg, [end, shoulder]) in legs.flat_map(|leg| [(leg, leg.ends()), (leg, [1, 0].map(|end| leg.ends()[end]))]) {
        // Tracing may have run the long leg on into the hatching beneath.
        let running_on =
            bars.through(end).flat_map(|bar| bar.ends().map(|far| Shape::Bar(bar.at(bar.along(end)), far)));
        for long in running_on.filter(|own| own.length() > 2.0 * bars.reach()) {
            let tip = leg.crossings(&long).into_iter().find(|tip| (tip - end).norm() < 2.0 * bars.reach());
            let is_its_end = bars.leaving(end).any(|own| own.ends()[1] == long.ends()[1]);
            let is_valued =
                |own: &Symbol| matches!(&own.demand, Demand::Finish { roughness, .. } if !roughness.is_empty());
            let symbol = tip.and_then(|tip| mark(bars, reader, tip, &Shape::Bar(end, shoulder), &long));
            found.extend(symbol.filter(|own| is_its_end || is_valued(own)));
        }
    }
    // The gap between two triangles of a row is a triangle too, with the part's edge for its lid.
    let tips: Vec<Point> = found.iter().filter(|own| is_lidded(own, bars)).filter_map(|own| own.tip).collect();
    let is_a_gap = |own: &Symbol| tips.iter().any(|tip| (tip - own.strokes[0].ends()[1]).norm() < 2.0 * bars.reach());
    found.retain(|own| is_lidded(own, bars) || !is_a_gap(own));
    found
}
