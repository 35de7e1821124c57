//! A scan cannot show a step or a wall that is thinner than its lines. One would explain any rim at no cost in the other
//! views, and so close a hole whose dashes were lost. Parts seldom have either.

use super::blocks::Blocks;
use super::logic::{Lit, Logic, Wishes};
use crate::geometry::{Point, Point3, Region, Shape, across};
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
struct Rim {
    inner: Point,
    beside: Option<Point>,
    length: f64,
}

/// The openings of a view, and its circles, since dashes may run into those and part them.
fn rims(view: &View, arrangement: &Arrangement) -> Vec<Rim> {
    let (tolerance, openings) = (arrangement.tolerance, arrangement.openings(view));
    let opening = |region: &&Region| {
        let side = &region.border.sides[0].shape;
        let (on, aside) = (side.at(0.4 * side.length()), across(side.tangent(0.4 * side.length())) * tolerance);
        Rim {
            inner: region.inner_point(),
            beside: [on + aside, on - aside].into_iter().find(|&p| !region.contains(p)),
            length: region.border.sides.iter().map(|own| own.shape.length()).sum(),
        }
    };
    let circles = view.styled(Style::Visible).filter(|own| own.is_circle()).filter_map(Shape::arc);
    let parted = circles.filter(|arc| !openings.iter().any(|own| own.contains(arc.center))).map(|arc| Rim {
        inner: arc.center + (arc.at_angle(0.4) - arc.center) * 0.5,
        beside: None,
        length: arc.radius * arc.sweep,
    });
    openings.iter().map(opening).chain(parted).collect()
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

pub fn testify(blocks: &Blocks, arrangement: &Arrangement, filled: &[Lit], logic: &mut Logic, evidence: &mut Wishes) {
    let tolerance = arrangement.tolerance;
    for view in arrangement.views.iter().filter(|view| view.cuts.is_empty()) {
        let (facing, axis) = (view.facing, view.facing.depth());
        let (low, high) = (arrangement.low[axis] - tolerance, arrangement.high[axis] + tolerance);
        let thickest = (THICKEST * tolerance).min(OF_THE_PART * (high - low));
        let deepest = (DEEPEST * tolerance).min(OF_THE_PART * (high - low));
        for Rim { inner, beside, length } in rims(view, arrangement) {
            let at = |p: Point, depth: f64| filled[blocks.at(facing.raise(p, depth.clamp(low, high)))];
            let (ends, mut steps) = ([low, high].map(|depth| facing.raise(inner, depth)), Vec::new());
            for pair in blocks.along(ends[0], ends[1]).windows(2) {
                let (depth, [before, after]) = (low + (high - low) * pair[1].0, [0, 1].map(|i| filled[pair[i].1]));
                let (floor, outward) =
                    (if facing.nearer() < 0.0 { [!before, after] } else { [before, !after] }, facing.nearer());
                for (beside, side) in beside.into_iter().flat_map(|p| [(p, 1.0), (p, -1.0)]) {
                    // Sunk, the face beside it ends a little further out; raised, a little further in.
                    let [near, far] = [0.1 * tolerance, deepest].map(|off| at(beside, depth + side * outward * off));
                    let is_a_step = if side > 0.0 { [near, !far] } else { [!near, far] };
                    steps.push(logic.all(floor.into_iter().chain(is_a_step)));
                }
            }
            evidence.add(!has_a_skin(blocks, ends, thickest, filled, logic), A_SKIN * length);
            evidence.add(!logic.any(steps), A_STEP * length);
        }
    }
}
