//! A scan cannot show a step or a wall that is thinner than its lines. One would explain any rim at no cost in the other
//! views, and so close a hole whose dashes were lost. Parts seldom have either.

use super::blocks::Blocks;
use super::logic::{Lit, Logic, Wishes};
use crate::geometry::{Point, Point3, Region, Shape, Vector3, across};
use crate::views::{Arrangement, Style, View};

/// Tolerances: the thickest skin, and the deepest step that hides in the ink of its face.
const THICKEST: f64 = 6.0;
const DEEPEST: f64 = 2.5;
/// The share of the part's depth that a skin has, at the most. In a thinner part it is the sheet itself.
const OF_THE_PART: f64 = 0.25;
/// What each costs, as a share of the rim.
const A_SKIN: f64 = 0.2;
const A_STEP: f64 = 0.3;

/// A closed visible line, with a place within it and one just outside.
pub struct Rim {
    pub inner: Point,
    pub beside: Option<Point>,
    pub length: f64,
}

impl Rim {
    pub fn of(opening: &Region, tolerance: f64) -> Self {
        /// A share of the first side: off its middle, where a centre line may cross it.
        const ALONG: f64 = 0.4;
        let side = &opening.border.sides[0].shape;
        let (on, aside) = (side.at(ALONG * side.length()), across(side.tangent(ALONG * side.length())) * tolerance);
        Self {
            inner: opening.inner_point(),
            beside: [on + aside, on - aside].into_iter().find(|&p| !opening.contains(p)),
            length: opening.border.sides.iter().map(|own| own.shape.length()).sum(),
        }
    }
}

/// The openings of a view, and its circles, since dashes may run into those and part them.
fn rims(view: &View, arrangement: &Arrangement) -> Vec<Rim> {
    let openings = arrangement.openings(view);
    let circles = view.styled(Style::Visible).filter(|own| own.is_circle()).filter_map(Shape::arc);
    let parted = circles.filter(|arc| !openings.iter().any(|own| own.contains(arc.center))).map(|arc| Rim {
        inner: arc.center + (arc.at_angle(0.4) - arc.center) * 0.5,
        beside: None,
        length: arc.radius * arc.sweep,
    });
    openings.iter().map(|own| Rim::of(own, arrangement.tolerance)).chain(parted).collect()
}

/// When the way from one place to another passes through matter that is no thicker than `thickest`.
fn has_a_skin(blocks: &Blocks, [from, to]: [Point3; 2], thickest: f64, filled: &[Lit], logic: &mut Logic) -> Lit {
    let step = thickest / (to - from).norm();
    let starts = |pair: &[(f64, usize)]| {
        let beyond = blocks.at(from.lerp(&to, (pair[1].0 + step).min(1.0)));
        logic.all([!filled[pair[0].1], filled[pair[1].1], !filled[beyond]])
    };
    let skins: Vec<Lit> = blocks.along(from, to).windows(2).map(starts).collect();
    logic.any(skins)
}

/// When a face on a way from the viewer lies within `deepest` of one that is a `step` aside, but is not level with it.
fn has_a_step(
    blocks: &Blocks,
    [from, to]: [Point3; 2],
    step: Vector3,
    deepest: f64,
    filled: &[Lit],
    logic: &mut Logic,
) -> Lit {
    /// The share of `deepest` from which two faces are not level.
    const A_HAIR: f64 = 0.04;
    let (reach, mut steps) = (deepest / (to - from).norm(), Vec::new());
    for pair in blocks.along(from, to).windows(2) {
        let beside = |off: f64| filled[blocks.at(from.lerp(&to, (pair[1].0 + off * reach).clamp(0.0, 1.0)) + step)];
        let (sunk, raised) = ([beside(-A_HAIR), !beside(-1.0)], [!beside(A_HAIR), beside(1.0)]);
        let face = [!filled[pair[0].1], filled[pair[1].1]];
        steps.extend([sunk, raised].map(|own| logic.all(face.into_iter().chain(own))));
    }
    logic.any(steps)
}

pub fn testify(blocks: &Blocks, arrangement: &Arrangement, filled: &[Lit], logic: &mut Logic, evidence: &mut Wishes) {
    let tolerance = arrangement.tolerance;
    for view in arrangement.views.iter().filter(|view| view.cuts.is_empty()) {
        let (facing, axis) = (view.facing, view.facing.depth());
        let (low, high) = (arrangement.low[axis] - tolerance, arrangement.high[axis] + tolerance);
        let depths = if facing.nearer() > 0.0 { [high, low] } else { [low, high] };
        let [thickest, deepest] = [THICKEST, DEEPEST].map(|own| (own * tolerance).min(OF_THE_PART * (high - low)));
        for Rim { inner, beside, length } in rims(view, arrangement) {
            let way = depths.map(|depth| facing.raise(inner, depth));
            evidence.add(!has_a_skin(blocks, way, thickest, filled, logic), A_SKIN * length);
            if let Some(step) = beside.map(|p| facing.raise(p, depths[0]) - way[0]) {
                evidence.add(!has_a_step(blocks, way, step, deepest, filled, logic), A_STEP * length);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Effort, proposals::Proposals};
    use super::*;
    use crate::geometry::Bounds;
    use crate::views::{Facing, Sizing};

    /// A cube of 10, parted at an x of 5 and at heights of 8 and 9.7.
    fn blocks(effort: &Effort) -> Blocks {
        let arrangement = Arrangement {
            views: Vec::new(),
            tilted: Vec::new(),
            projection: None,
            projection_from: None,
            low: Point3::origin(),
            high: Point3::new(10., 10., 10.),
            tolerance: 0.1,
            is_flat: false,
            is_exact: false,
            is_by_machine: true,
            is_loose: false,
            edge_break: None,
            may_be_assembly: false,
            sizing: Sizing::default(),
            diameters: Vec::new(),
            guessed_holes: Vec::new(),
            doubts: Vec::new(),
        };
        let (mut proposals, side) =
            (Proposals::none(&arrangement), Bounds::of([Point::origin(), Point::new(10., 10.)]));
        let cuts =
            [(Facing::TOP, &[0., 8., 9.7, 10.][..]), (Facing::RIGHT, &[0., 5., 10.]), (Facing::FRONT, &[0., 10.])];
        for (facing, depths) in cuts {
            depths.iter().for_each(|&depth| proposals.add_face(facing, side.grown(0.1), depth));
        }
        Blocks::cut(proposals, &arrangement, effort).unwrap()
    }

    #[test]
    fn a_thin_lid_is_a_skin_and_a_shallow_pocket_a_step() {
        let effort = Effort::new(std::time::Duration::from_secs(9));
        let blocks = blocks(&effort);
        // The right half is whole, and the left has matter at some heights.
        let found = |heights: &[f64]| {
            let mut logic = Logic::new(&effort);
            let mut filled = vec![!logic.truth; blocks.count];
            let places = [4., 9., 9.9].map(|z| (7., z)).into_iter().chain(heights.iter().map(|&z| (2., z)));
            places.for_each(|(x, z)| filled[blocks.at(Point3::new(x, 5., z))] = logic.truth);
            let way = [10.1, -0.1].map(|z| Point3::new(2., 5., z));
            let skin = has_a_skin(&blocks, way, 0.6, &filled, &mut logic);
            [skin, has_a_step(&blocks, way, Vector3::x() * 5., 0.5, &filled, &mut logic)].map(|own| own == logic.truth)
        };
        assert_eq!([found(&[9.9]), found(&[4., 9.])], [[true, false], [false, true]]);
        assert_eq!([found(&[]), found(&[4.]), found(&[4., 9., 9.9])], [[false; 2]; 3]);
    }
}
