//! An outline closes. Where two of a scan's stop in the open, what joins them is likely the outline too, though it
//! runs with the hatching or goes on as an extension line.

use crate::annotation::claim::{Claim, Piece};
use crate::annotation::evidence::Evidence;
use crate::geometry::{BoxIndex, Point, Vector, least};
use crate::layer::Layer;
use crate::vectorize::{Pattern, Wire};

/// Less than any other claim, since these are made only where the outline needs them.
const CLOSING: f64 = -1.0;
/// What two loose ends cost, and so the most that a way between them may.
const LOOSE_ENDS: f64 = 5.0;
/// What each leg of the way costs, and each text height of it at the least.
const A_LEG: f64 = 0.8;
const A_HEIGHT: f64 = 0.12;
/// Text heights. A longer stretch looks no less like an outline for being longer.
const TELLING: f64 = 2.5;
const MOST_LEGS: usize = 3;
/// Outline widths within which two lines meet, and the shortest outline whose loose end says anything.
const REACH: f64 = 1.6;
const SHORTEST: f64 = 3.5;
/// The cosine of the sharpest turn.
const SHARPEST: f64 = -0.75;

struct Ways<'a> {
    evidence: &'a Evidence<'a>,
    /// The numbers of the wires that a way may follow.
    lines: Vec<usize>,
    index: BoxIndex,
    /// Each with the direction in which its outline was going.
    loose: Vec<(Point, Vector)>,
    reach: f64,
}

impl Ways<'_> {
    fn cost(&self, wire: &Wire, [from, to]: [f64; 2]) -> f64 {
        let heights = (to - from) / self.evidence.text_height;
        let against = (-self.evidence.heft_between(wire, [from, to])).exp().ln_1p();
        A_LEG + A_HEIGHT * heights + against * heights.min(TELLING)
    }

    /// The cheapest way on from a place to a loose end other than `start`, for no more than `budget`.
    fn cheapest(&self, start: usize, (p, way): (Point, Vector), legs: usize, budget: f64) -> Option<(f64, Vec<Claim>)> {
        let mut offers = Vec::new();
        for number in self.index.near(p, self.reach).map(|i| self.lines[i]) {
            let (wire, length) = (&self.evidence.wires[number], self.evidence.wires[number].shape.length());
            let (shape, here) = (&wire.shape, wire.shape.along(p).clamp(0.0, length));
            if shape.distance(p) > self.reach {
                continue;
            }
            let goals =
                self.loose.iter().enumerate().filter(|own| own.0 != start && shape.distance(own.1.0) < self.reach);
            let ends = shape.ends().into_iter().filter(|_| legs > 1).map(|end| (end, None));
            for (stop, onward) in goals.map(|own| (own.1.0, Some(-own.1.1))).chain(ends) {
                let there = shape.along(stop).clamp(0.0, length);
                let [leaving, coming] = [here, there].map(|s| shape.tangent(s) * (there - here).signum());
                let stretch = [here.min(there), here.max(there)];
                if stretch[1] - stretch[0] < self.reach || leaving.dot(&way) < SHARPEST {
                    continue;
                }
                let cost = self.cost(wire, stretch);
                let rest = match onward {
                    _ if cost > budget => None,
                    Some(onward) => (onward.dot(&coming) > SHARPEST).then(|| (0.0, Vec::new())),
                    None => self.cheapest(start, (stop, coming), legs - 1, budget - cost),
                };
                let own = Claim { wire: number, stretch: Some(stretch), layer: Layer::Visible, cost: CLOSING };
                offers.extend(rest.map(|(more, claims)| (cost + more, claims.into_iter().chain([own]).collect())));
            }
        }
        least(offers, |offer| offer.0)
    }
}

pub fn claims(evidence: &Evidence, first: &[Piece]) -> Vec<Claim> {
    let (width, wires) = (evidence.weights.outline, &evidence.wires);
    let outlines: Vec<&Wire> = first.iter().filter(|own| own.layer == Layer::Visible).map(|own| &own.wire).collect();
    let (known, reach) = (BoxIndex::new(outlines.iter().map(|wire| wire.shape.bounds())), REACH * width);
    let is_loose = |&(i, end): &(usize, usize)| {
        let (shape, p) = (&outlines[i].shape, outlines[i].shape.ends()[end]);
        outlines[i].pen.is_none()
            && evidence.weights.heft(outlines[i]) > 0.0
            && !shape.is_circle()
            && shape.length() > SHORTEST * width
            && known.near(p, reach).all(|j| j == i || outlines[j].shape.distance(p) > reach)
    };
    let ends = (0..outlines.len()).flat_map(|i| [(i, 0), (i, 1)]).filter(is_loose);
    let loose = ends.map(|(i, end)| (outlines[i].shape.ends()[end], outlines[i].shape.outward(end))).collect();
    let mut lines: Vec<usize> = first.iter().filter(|own| own.layer != Layer::Visible).map(|own| own.of).collect();
    lines.dedup();
    lines.retain(|&i| wires[i].pattern == Pattern::Solid && !wires[i].shape.is_circle());
    let index = BoxIndex::new(lines.iter().map(|&i| wires[i].shape.bounds()));
    let ways = Ways { evidence, lines, index, loose, reach };
    let from = |start: usize| ways.cheapest(start, ways.loose[start], MOST_LEGS, LOOSE_ENDS);
    (0..ways.loose.len()).filter_map(from).flat_map(|way| way.1).collect()
}
