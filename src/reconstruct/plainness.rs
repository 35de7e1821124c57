//! Of solids that the drawing cannot tell apart, a drafter means the plainest. Costs are lengths of edge.

use super::blocks::Blocks;
use super::logic::{Lit, Logic, Wishes};
use super::regularity;
use super::seams::Seam;
use crate::geometry::Vector3;
use crate::views::Arrangement;

/// A hollow edge counts this many times its length more, so that a hole goes through unless it is drawn blind.
const HOLLOW_EDGE: f64 = 3.0;
/// Leaving out a cube as wide as the part's diagonal is as unlikely as this many diagonals of extra edge.
const BULK: f64 = 100.0;

/// Tolerances of edge that each surface costs, so that none is brought in for a sliver.
const ANOTHER_SURFACE: f64 = 40.0;

/// A blend that stops where its outline runs smoothly on costs this many times the length that it leaves sharp.
const UNEXPECTED: f64 = 5.0;

/// Nothing shows the far side of a turned part that has one view, so a face that differs there costs this many times its size.
const FAR_SIDE: f64 = 10.0;

/// The model axes across which sections suggest that the part mirrors: a cut through its middle,
/// and the axis of a half section. The far side of a turned part is like the side that its one view shows.
fn mirror_axes(arrangement: &Arrangement) -> Vec<usize> {
    if let [only] = &arrangement.views[..] {
        return Vec::from_iter(arrangement.is_turned().then(|| only.facing.depth()));
    }
    let (middle, mut axes) = (nalgebra::center(&arrangement.low, &arrangement.high), Vec::new());
    for view in arrangement.views.iter().filter(|view| view.break_out(arrangement.tolerance).is_none()) {
        let [(region, depth)] = view.cuts[..] else { continue };
        let (bounds, axis) = (view.bounds(), view.facing.depth());
        axes.extend(((depth - middle[axis]).abs() < arrangement.tolerance).then_some(axis));
        axes.extend(
            (0..2)
                .filter(|&k| region.low[k] > bounds.low[k] || region.high[k] < bounds.high[k])
                .map(|k| view.facing.axes()[k]),
        );
    }
    axes
}

pub fn wishes(
    blocks: &Blocks,
    volumes: &[f64],
    seams: &[Seam],
    arrangement: &Arrangement,
    filled: &[Lit],
    logic: &mut Logic,
) -> Wishes {
    let mut wishes = Wishes::default();
    for seam in seams {
        let ((edge, hollow), length) = (seam.is_edge(logic), (seam.ends[1] - seam.ends[0]).norm());
        wishes.add(!edge, length);
        wishes.add(!hollow, HOLLOW_EDGE * length);
    }
    let mut uses = vec![Vec::new(); blocks.surfaces.len()];
    blocks
        .walls
        .iter()
        .flatten()
        .for_each(|wall| uses[wall.surface].push(logic.differ(filled[wall.blocks[0]], filled[wall.blocks[1]])));
    uses.into_iter().for_each(|walls| wishes.add(!logic.any(walls), ANOTHER_SURFACE * arrangement.tolerance));
    for (places, length) in &blocks.expected {
        let [a, b] = places.map(|p| filled[blocks.at(p)]);
        wishes.add(logic.differ(a, b), UNEXPECTED * length + ANOTHER_SURFACE * arrangement.tolerance);
    }
    let area = (arrangement.high - arrangement.low).norm_squared();
    filled.iter().zip(volumes).skip(1).for_each(|(&lit, volume)| wishes.add(lit, BULK * volume / area));
    for axis in mirror_axes(arrangement) {
        let ends = arrangement.low[axis] + arrangement.high[axis];
        let mirrored = regularity::alike(
            blocks,
            filled,
            |p| p + Vector3::ith(axis, ends - 2.0 * p[axis]),
            arrangement.tolerance,
            logic,
        );
        mirrored
            .into_iter()
            .for_each(|(lit, size)| wishes.add(lit, size * if arrangement.is_turned() { FAR_SIDE } else { 1.0 }));
    }
    wishes
}

/// What an assembly's section leaves blank is a hole, not a plug, unless the lines need a shaft or a bolt there.
pub fn no_plugs(blocks: &Blocks, arrangement: &Arrangement, filled: &[Lit], wishes: &mut Wishes) {
    for view in &arrangement.views {
        for p in view.loops.iter().map(|own| own.region.inner_point()).filter(|&p| view.is_left_blank(p)) {
            for (_, depth) in view.cuts.iter().filter(|(region, _)| region.contains(p)) {
                let behind = view.facing.raise(p, depth - view.facing.nearer() * 0.1 * arrangement.tolerance);
                wishes.add(!filled[blocks.at(behind)], BULK * (arrangement.high - arrangement.low).norm());
            }
        }
    }
}
