//! Short strokes say nothing of their own layer, and take it from what they lie by.

use super::Clues;
use crate::annotation::Layer;
use crate::geometry::{Point, Shape};
use crate::vectorize::{Pattern, Wire};

impl Clues<'_> {
    /// The tail, or a thin barb, of an arrowhead that was not recognised.
    pub(super) fn is_at_a_tip(&self, wire: &Wire) -> bool {
        /// Text heights.
        const REACH: f64 = 1.8;
        let mut tips = self.spans.iter().flat_map(Shape::ends);
        tips.any(|tip| wire.shape.ends().iter().all(|end| (end - tip).norm() < REACH * self.text_height))
    }

    /// Such a barb where one pen drew everything, so that it passes for an edge.
    pub(super) fn is_barb(&self, wire: &Wire) -> bool {
        /// Text heights from the dimension line, and from its tip.
        const REACH: (f64, f64) = (0.45, 1.1);
        let is_by = |span: &Shape| {
            wire.shape.ends().iter().all(|&end| {
                span.distance(end) < REACH.0 * self.text_height
                    && span.ends().iter().any(|tip| (end - tip).norm() < REACH.1 * self.text_height)
            })
        };
        self.weights.divide.is_none()
            && wire.shape.level_axis(0.5 * wire.width).is_none()
            && self.spans.iter().any(is_by)
    }

    /// A small cut face has too few lines to be known for hatching by itself.
    pub(super) fn is_like_hatching(&self, wire: &Wire) -> bool {
        /// Text heights to the hatching that it runs with.
        const FURTHEST: f64 = 15.0;
        let runs_with = |line: &&Wire| {
            line.shape.tangent(0.0).perp(&wire.shape.tangent(0.0)).abs() < 0.04
                && line.shape.distance(wire.shape.middle()) < FURTHEST * self.text_height
        };
        wire.shape.is_bar()
            && wire.shape.length() > 4.0 * self.weights.outline
            && wire.shape.level_axis(0.2 * wire.shape.length()).is_none()
            && self.hatching.iter().any(runs_with)
    }

    /// A blot where hatching crowds into a corner is no edge.
    pub(super) fn is_blot(&self, wire: &Wire) -> bool {
        /// Outline widths: the longest across a corner, and the longest elsewhere when weight cannot tell.
        const LONGEST: (f64, f64) = (9.0, 4.0);
        // A chamfer would leave no corner beyond it.
        let is_passed = |end: Point| {
            self.plain.iter().any(|other| {
                other.shape != wire.shape
                    && other.shape.distance(end) < 1.5 * other.width
                    && other.shape.ends().iter().all(|own| (own - end).norm() > 2.0 * other.width)
            })
        };
        let length = wire.shape.length() / self.weights.outline;
        wire.shape.level_axis(0.3 * wire.shape.length()).is_none()
            && self.hatching.iter().any(|line| line.shape.distance(wire.shape.middle()) < 0.7 * self.text_height)
            && (length < LONGEST.1 && self.weights.divide.is_none()
                || length < LONGEST.0 && wire.shape.ends().into_iter().all(is_passed))
    }
}

/// A thin piece in line with a dimension, extension or centre line, and all but touching it, is more of the same.
pub fn adopt(wires: &mut [(Layer, Wire)], text_height: f64) {
    let carries_on = |scrap: &Wire, line: &Wire| {
        let in_line = scrap
            .shape
            .ends()
            .iter()
            .all(|&end| line.shape.offset(end) < line.width + 0.003 * line.shape.distance(end));
        in_line && line.shape.is_bar() && scrap.shape.bounds().gap(&line.shape.bounds()) < text_height
    };
    let is_dash = |wire: &Wire| wire.shape.is_bar() && wire.shape.length() < 1.5 * text_height;
    let ends_a_hidden_line = |scrap: &Wire| {
        let square = wires.iter().filter(|(layer, wire)| {
            *layer == Layer::Hidden
                && wire.shape.is_bar()
                && wire.shape.tangent(0.0).dot(&scrap.shape.tangent(0.0)).abs() < 0.1
        });
        is_dash(scrap)
            && scrap.shape.length() > 3.0 * scrap.width
            && square.flat_map(|own| own.1.shape.ends()).any(|end| scrap.shape.distance(end) < 1.5 * scrap.width)
    };
    let (dashes, mut scraps): (Vec<usize>, Vec<usize>) =
        (0..wires.len()).filter(|&i| wires[i].0 == Layer::Other).partition(|&i| ends_a_hidden_line(&wires[i].1));
    let mut parents: Vec<usize> =
        (0..wires.len()).filter(|&i| matches!(wires[i].0, Layer::Dimension | Layer::Center)).collect();
    // A hidden line ends only on an edge, so such a scrap and the dashes in line with it are a hidden line too.
    dashes
        .iter()
        .for_each(|&i| (wires[i].0, wires[i].1.pattern) = (Layer::Hidden, Pattern::Dashed { pitch: text_height }));
    parents.extend(dashes);
    while let Some(parent) = parents.pop() {
        let (layer, line) = wires[parent].clone();
        let is_more = |scrap: &Wire| carries_on(scrap, &line) && (layer != Layer::Hidden || is_dash(scrap));
        for scrap in scraps.extract_if(.., |&mut scrap| is_more(&wires[scrap].1)).collect::<Vec<_>>() {
            wires[scrap].0 = layer;
            if layer == Layer::Hidden {
                wires[scrap].1.pattern = line.pattern;
            }
            parents.push(scrap);
        }
    }
}
