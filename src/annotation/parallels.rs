//! Slanted bars that lie side by side at an even pitch, as those of hatching do.

use crate::geometry::{Bounds, BoxIndex, Point, Vector, connected_sets, least, median};
use crate::vectorize::{Pattern, Wire};

/// Text heights: ISO 128 spaces hatching by the size of the area, up to about this.
const WIDEST_PITCH: f64 = 2.5;
const NARROWEST_PITCH: f64 = 0.08;
/// Parallel edges come in twos and threes; hatching comes in more.
const FEWEST_LINES: usize = 4;
/// The sine of the least angle between hatching and the sheet's axes: 15 degrees.
const LEAST_SLANT: f64 = 0.26;

/// Whether several parallel slanted bars run through a place, as hatching does and lettering does not.
pub fn runs_through(place: &Bounds, wires: &[Wire]) -> bool {
    let inner = place.grown(-0.15 * place.size().min());
    let bars = wires.iter().map(|wire| &wire.shape).filter(|shape| {
        shape.is_bar() && shape.length() > place.size().min() && shape.tangent(0.0).abs().min() > LEAST_SLANT
    });
    let ways: Vec<Vector> = bars
        .filter(|bar| inner.contains(bar.at(bar.along(inner.center()).clamp(0.0, bar.length()))))
        .map(|bar| bar.tangent(0.0))
        .collect();
    ways.iter().any(|way| ways.iter().filter(|other| way.perp(other).abs() < 0.1).count() >= FEWEST_LINES - 1)
}

fn is_slanted(wire: &Wire) -> bool {
    wire.pattern != Pattern::Chain && wire.shape.is_bar() && wire.shape.tangent(0.0).abs().min() > LEAST_SLANT
}

/// A short bar's direction is only good to a pixel over its length.
fn parallel(a: &Wire, b: &Wire) -> bool {
    a.pen == b.pen
        && a.shape.tangent(0.0).perp(&b.shape.tangent(0.0)).abs() < 0.05 + 1.5 / a.shape.length().min(b.shape.length())
}

/// Hatching ends anywhere along its border, and an edge ends where the next begins.
fn runs_between_corners(wire: &Wire, wires: &[Wire], index: &BoxIndex) -> bool {
    let is_corner = |end: Point| {
        let mut others = index
            .near(end, wire.width)
            .map(|j| &wires[j])
            .filter(|other| !parallel(wire, other) || !other.shape.is_bar());
        others.any(|other| other.shape.ends().iter().any(|own| (own - end).norm() < 0.5 * wire.width))
    };
    // Nor is hatching drawn square to its border.
    let is_square_to = |end: Point| {
        index.near(end, wire.width).map(|j| &wires[j].shape).any(|other| {
            other.is_bar()
                && other.distance(end) < wire.width
                && other.tangent(0.0).dot(&wire.shape.tangent(0.0)).abs() < 0.02
        })
    };
    wire.shape.ends().into_iter().all(|end| is_corner(end) || is_square_to(end))
}

/// The number of each slanted bar, that of its nearest parallel on either side, and the distance between them.
fn steps(wires: &[Wire], index: &BoxIndex, reach: f64) -> Vec<(usize, usize, f64)> {
    let mut steps = Vec::new();
    for (i, wire) in wires.iter().enumerate().filter(|(_, wire)| is_slanted(wire)) {
        let aside = |j: usize| wire.shape.tangent(0.0).perp(&(wires[j].shape.middle() - wire.shape.middle()));
        let abreast = |j: usize| {
            wire.shape.distance(wires[j].shape.middle()).min(wires[j].shape.distance(wire.shape.middle()))
                < 2.0 * aside(j).abs()
        };
        for side in [-1.0, 1.0] {
            let near = index
                .meeting(wire.shape.bounds().grown(reach))
                .filter(|&j| is_slanted(&wires[j]) && parallel(wire, &wires[j]));
            let next = least(near.filter(|&j| (wire.width..reach).contains(&(side * aside(j))) && abreast(j)), |&j| {
                aside(j).abs()
            });
            steps.extend(next.map(|j| (i, j, aside(j).abs())));
        }
    }
    steps
}

/// Whether each wire is one of them. A file's wires `are_whole`, where a scan's may be cut at any junction.
pub fn evenly_spaced(wires: &[Wire], text_height: f64, are_whole: bool) -> Vec<bool> {
    let index = BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds()));
    let reach = WIDEST_PITCH * text_height;
    let steps = steps(wires, &index, reach);
    let mut hatch = vec![false; wires.len()];
    for set in connected_sets(wires.len(), steps.iter().map(|&(a, b, _)| (a, b)))
        .into_iter()
        .filter(|set| set.len() >= FEWEST_LINES)
    {
        let own = || steps.iter().filter(|step| set.binary_search(&step.0).is_ok());
        let pitch = median(own().map(|step| step.2)).unwrap_or(0.0);
        let width = median(set.iter().map(|&i| wires[i].width)).unwrap_or(0.0);
        let even: Vec<usize> = own().filter(|step| (step.2 / pitch - 1.0).abs() < 0.35).map(|step| step.0).collect();
        // The flanks of a row of grooves are parallel too, but further apart than they are long. In a plot their pen
        // tells them from the hatching of a thin wall.
        let is_dense =
            set.iter().any(|&i| wires[i].shape.length() > if wires[i].pen.is_some() { 0.4 } else { 1.5 } * pitch);
        // Strokes that a plotter sets closer than this are a fill.
        let is_a_fill = wires[set[0]].pen.is_some() && pitch < NARROWEST_PITCH * text_height;
        let are_edges =
            2 * set.iter().filter(|&&i| are_whole && runs_between_corners(&wires[i], wires, &index)).count()
                > set.len();
        if is_dense && !is_a_fill && !are_edges && even.len() >= 2 * (FEWEST_LINES - 1) {
            even.into_iter().filter(|&i| wires[i].width < 1.5 * width).for_each(|i| hatch[i] = true);
        }
    }
    // The stubs in a hatched area's corners are too short to have found a neighbour, and fine hatching clogs.
    let is_stub = |wire: &Wire| {
        let near = || {
            index
                .near(wire.shape.middle(), reach)
                .filter(|&j| hatch[j])
                .map(|j| &wires[j])
                .filter(|line| parallel(wire, line))
        };
        let is_crowded = || {
            near()
                .filter(|line| {
                    line.shape.distance(wire.shape.middle()) < 8.0 * line.width && wire.width < 2.0 * line.width
                })
                .count()
                > 1
        };
        is_slanted(wire)
            && (wire.shape.length() < reach && near().any(|line| wire.width < 1.4 * line.width)
                || wire.shape.length() < 2.0 * reach && is_crowded())
    };
    wires.iter().zip(&hatch).map(|(wire, &hatch)| hatch || is_stub(wire)).collect()
}
