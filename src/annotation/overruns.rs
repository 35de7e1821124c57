//! Where an edge and a line of annotation lie along each other, they trace as one. These find where each ends.

use crate::geometry::{Bounds, Point, Vector};
use crate::layer::Layer;
use crate::vectorize::{Pattern, Wire};

/// An edge in line with its extension lines can pass for one of them. The outlines that then end on it, and on
/// nothing else, show the stretch that is the part's.
pub fn overdrawn_edges(part: &[Wire], others: &[(Layer, Wire)], outline_width: f64) -> Vec<Wire> {
    /// The least share of an outline's width that such a line averages.
    const HEAVY_ENOUGH: f64 = 0.55;
    let solid = || part.iter().filter(|wire| wire.pattern == Pattern::Solid);
    let is_loose = |own: &Wire, end: Point| {
        solid().all(|other| std::ptr::eq(other, own) || other.shape.distance(end) > 3.0 * outline_width)
    };
    let bars = solid().filter(|wire| wire.shape.is_bar() && wire.shape.length() > 4.0 * outline_width);
    let loose: Vec<(Point, Vector)> = bars
        .flat_map(|wire| [0, 1].map(|end| (wire, wire.shape.ends()[end], wire.shape.outward(end))))
        .filter(|&(wire, end, _)| is_loose(wire, end))
        .map(|(_, end, way)| (end, way))
        .collect();
    let edge = |line: &Wire| {
        let stops = loose.iter().filter(|(end, way)| {
            line.shape.distance(*end) < 2.0 * outline_width && way.perp(&line.shape.tangent(0.0)).abs() > 0.5
        });
        let stations = stops.map(|&(end, _)| line.shape.along(end));
        let (from, to) = (stations.clone().reduce(f64::min)?, stations.reduce(f64::max)?);
        (to - from > 2.0 * outline_width).then(|| Wire::solid(line.shape.part(from, to), outline_width))
    };
    let lines = others.iter().filter(|(layer, wire)| {
        *layer != Layer::Hatch && wire.shape.is_bar() && wire.width > HEAVY_ENOUGH * outline_width
    });
    lines.filter_map(|(_, wire)| edge(wire)).collect()
}

/// The lengths along a wire between which it lies within bounds, or within `slack` of them along their edge.
fn stretch_within(wire: &Wire, bounds: &Bounds, slack: f64) -> Option<[f64; 2]> {
    let is_inside = |&s: &f64| {
        let (p, along) = (wire.shape.at(s), wire.shape.tangent(s).iamax());
        bounds.grown(slack).contains(p) && (bounds.low[along]..=bounds.high[along]).contains(&p[along])
    };
    let inside: Vec<f64> = wire.shape.stations(0.5).filter(is_inside).collect();
    Some([*inside.first()?, *inside.last()?]).filter(|[from, to]| to - from > 4.0 * wire.width)
}

/// Draws in the ends of a stretch that the wire runs on from, to the last place where it meets the part's other lines.
fn drawn_in(wire: &Wire, [from, to]: [f64; 2], part: &[Wire]) -> [f64; 2] {
    let (shape, reach) = (&wire.shape, 2.0 * wire.width);
    let others = || {
        part.iter().filter(|other| {
            other.shape != *shape && (other.pattern == Pattern::Solid || wire.pattern != Pattern::Solid)
        })
    };
    let ending = others().flat_map(|other| other.shape.ends().into_iter().filter(|_| !other.shape.is_circle()));
    // An edge is never crossed by another, but a hidden line often is.
    let crossing = others()
        .filter(|_| wire.pattern != Pattern::Solid)
        .flat_map(|other| shape.crossings(&other.shape).into_iter().filter(|&p| other.shape.distance(p) < reach));
    let met: Vec<f64> = ending.chain(crossing).filter(|&p| shape.distance(p) < reach).map(|p| shape.along(p)).collect();
    let (first, last) = (met.iter().copied().fold(to, f64::min), met.iter().copied().fold(from, f64::max));
    let from = if from > reach { first.max(from) } else { from };
    [from, if to < shape.length() - reach { last.min(to) } else { to }.max(from)]
}

/// An edge may run on as an extension line, or to the next view as a projection line. Parts the two.
pub fn parted(wire: &Wire, layer: Layer, part: &[Wire], figures: &[Bounds], slack: f64) -> Vec<(Layer, Wire)> {
    let may_run_on = layer == Layer::Hidden || wire.shape.level_axis(0.03 * wire.shape.length()).is_some();
    let inside = figures.iter().filter(|_| may_run_on).filter_map(|figure| stretch_within(wire, figure, slack));
    let mut cuts: Vec<f64> =
        inside.flat_map(|stretch| drawn_in(wire, stretch, part)).chain([0.0, wire.shape.length()]).collect();
    // A projection line goes on into the next view, where it is no edge, and there is no telling which view that is.
    let reached = figures.iter().filter(|figure| figure.gap(&wire.shape.bounds()) < 2.0 * slack);
    if layer == Layer::Hidden && reached.count() > 1 {
        return vec![(Layer::Construction, wire.clone())];
    }
    cuts.sort_by(f64::total_cmp);
    let pieces =
        cuts.windows(2).zip([Layer::Other, layer].into_iter().cycle()).filter(|(cut, _)| cut[1] - cut[0] > wire.width);
    pieces.map(|(cut, layer)| (layer, Wire { shape: wire.shape.part(cut[0], cut[1]), ..wire.clone() })).collect()
}

/// An edge seldom ends in the open, but a cutting line does, and so does an extension line that lies over a centre
/// line. Gives such a stretch back to the first junction with its likelier layer, and what is left.
pub fn loose_stub(
    wire: &Wire,
    part: &[Wire],
    others: &[(Layer, Wire)],
    text_height: f64,
) -> Option<(Layer, Wire, Option<Wire>)> {
    let (shape, length) = (&wire.shape, wire.shape.length());
    let neighbours = || {
        part.iter()
            .filter(|other| !std::ptr::eq(*other, wire) && other.shape.bounds().gap(&shape.bounds()) < 2.0 * wire.width)
    };
    let is_across = |other: &&Wire| {
        other.pattern != Pattern::Chain || other.shape.tangent(0.0).dot(&shape.tangent(0.0)).abs() < 0.9
    };
    let is_loose = |end: &usize| {
        neighbours().filter(is_across).all(|other| other.shape.distance(shape.ends()[*end]) > 2.0 * wire.width)
    };
    let goes_on = |end: usize| {
        let in_line = |other: &Wire| {
            other.shape.is_bar()
                && shape.ends().iter().all(|&p| other.shape.offset(p) < wire.width)
                && other.shape.distance(shape.ends()[end]) < 1.2 * text_height
        };
        others
            .iter()
            .find(|(layer, other)| matches!(layer, Layer::Dimension | Layer::Center) && in_line(other))
            .map(|(layer, _)| (end, *layer))
    };
    let loose = || (0..2).filter(|_| wire.pattern == Pattern::Solid && shape.is_bar()).filter(is_loose);
    let is_adrift = |end: &usize| {
        part.iter().all(|other| {
            std::ptr::eq(other, wire)
                || other.shape.distance(shape.ends()[*end]) > (4.0 * wire.width).max(0.5 * text_height)
        })
    };
    let (end, layer) = loose().find_map(goes_on).or_else(|| Some((loose().find(is_adrift)?, Layer::Other)))?;
    let junctions = neighbours()
        .filter(|other| other.pattern != Pattern::Chain)
        .flat_map(|other| other.shape.ends())
        .filter(|&p| shape.distance(p) < wire.width)
        .map(|p| shape.along(p));
    let (from, to) = (junctions.clone().fold(length, f64::min), junctions.fold(0.0, f64::max));
    let [stub, rest] = if end == 0 { [[0.0, from], [from, length]] } else { [[to, length], [0.0, to]] };
    let piece =
        |[from, to]: [f64; 2]| (to - from > wire.width).then(|| Wire { shape: shape.part(from, to), ..wire.clone() });
    // A long one is more likely an edge whose neighbour was lost, unless it runs across outlines.
    let crosses = |stub: &Wire| {
        neighbours().filter(|other| other.pattern == Pattern::Solid).any(|other| {
            let is_inner = |own: &Wire, p: Point| {
                own.shape.distance(p) < 1.0
                    && own.shape.ends().iter().all(|end| own.shape.is_circle() || (end - p).norm() > 2.0 * wire.width)
            };
            stub.shape.crossings(&other.shape).into_iter().any(|p| is_inner(stub, p) && is_inner(other, p))
        })
    };
    Some((layer, piece(stub).filter(|stub| stub.shape.length() < 4.0 * text_height || crosses(stub))?, piece(rest)))
}
