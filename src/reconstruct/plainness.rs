//! Of solids that the drawing cannot tell apart, a drafter means the plainest. Costs are lengths of edge.

use super::blocks::Blocks;
use super::complex::area_vector;
use super::logic::{Lit, Logic, Wishes};
use super::seams::Seam;
use crate::geometry::{Arc, Point3, Shape, Vector3, across};
use crate::views::{Arrangement, Style};

/// A hollow edge counts this many times its length more, so that a hole goes through unless it is drawn blind.
const HOLLOW_EDGE: f64 = 3.0;
/// Leaving out a cube as wide as the part's diagonal is as unlikely as this many diagonals of extra edge.
const BULK: f64 = 100.0;

/// Tolerances of edge that each surface costs, so that none is brought in for a sliver.
const ANOTHER_SURFACE: f64 = 40.0;

/// The model axes across which sections suggest that the part mirrors: a cut through its middle,
/// and the axis of a half section.
fn mirror_axes(arrangement: &Arrangement) -> Vec<usize> {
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
    let area = (arrangement.high - arrangement.low).norm_squared();
    filled.iter().zip(volumes).skip(1).for_each(|(&lit, volume)| wishes.add(lit, BULK * volume / area));
    let mut alike = |image: &dyn Fn(Point3) -> Point3| {
        for wall in blocks.walls.iter().flatten() {
            let p = wall.center + wall.normal * arrangement.tolerance;
            let [own, twin] = [p, image(p)].map(|p| filled[blocks.at(p)]);
            wishes.add(!logic.differ(own, twin), (blocks.complex.points[wall.ring[0]] - wall.center).norm());
        }
    };
    for axis in mirror_axes(arrangement).into_iter().filter(|_| arrangement.views.len() > 1) {
        let ends = arrangement.low[axis] + arrangement.high[axis];
        alike(&|p| p + Vector3::ith(axis, ends - 2.0 * p[axis]));
    }
    // A part that is round in one view is most likely turned, where the others do not say.
    for view in arrangement.views.iter().filter(|_| arrangement.views.iter().all(|view| !view.shows_hidden)) {
        let (bounds, facing) = (view.bounds(), view.facing);
        let is_outline =
            |arc: &Arc| arc.is_circle() && 2.0 * arc.radius > bounds.size().max() - 2.0 * arrangement.tolerance;
        if view.styled(Style::Visible).filter_map(Shape::arc).any(is_outline) {
            alike(&|p| facing.raise(bounds.center() + across(facing.flatten(p) - bounds.center()), p[facing.depth()]));
        }
    }
    wishes
}

/// Where no hidden lines say otherwise, a stray line could be explained by hollowing the part out to a shell.
/// So thin walls count against the evidence itself.
pub fn no_shells(blocks: &Blocks, arrangement: &Arrangement, filled: &[Lit], logic: &mut Logic, evidence: &mut Wishes) {
    /// A share of the part's diagonal.
    const THINNEST: f64 = 0.012;
    let thinnest =
        (THINNEST * (arrangement.high - arrangement.low).norm()).min(0.3 * (arrangement.high - arrangement.low).min());
    for wall in blocks.walls.iter().flatten() {
        let area =
            area_vector(&wall.ring.iter().map(|&point| blocks.complex.points[point]).collect::<Vec<_>>()).norm() / 2.0;
        let [behind, before] = wall.blocks.map(|block| filled[block]);
        for (own, other, side) in [(behind, before, -1.0), (before, behind, 1.0)] {
            let beyond = filled[blocks.at(wall.center + wall.normal * side * thinnest)];
            evidence.add(!logic.all([own, !other, !beyond]), area / (8.0 * thinnest));
        }
    }
}
