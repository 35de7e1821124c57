//! The answer of last resort: the most that the views' outlines allow, less the holes that they plainly state.

use super::blocks::{Blocks, numbers};
use super::extents::{self, Extent, Lie};
use super::wholeness::Bodies;
use super::{Effort, Reach, Solution, propose};
use crate::geometry::{Arc, Bounds, Point, Point3, Shape, Vector};
use crate::solid::Solid;
use crate::views::{Arrangement, Facing, View};

/// Whether a place lies within the outline of a lone view as that is turned, and in no bore that its section shows.
fn is_swept(place: Point3, view: &View, along: usize) -> bool {
    /// Places at which a wall is sought between the bore and the outline.
    const TRIES: f64 = 32.0;
    let (bounds, flat) = (view.bounds(), view.facing.flatten(place));
    let radius = (flat - bounds.center())[1 - along].hypot(place[view.facing.depth()]);
    let at = |offset: f64| -> Point { flat + Vector::ith(1 - along, (bounds.center() - flat)[1 - along] + offset) };
    let is_bored = |side: f64| {
        let outward = Shape::Bar(at(side * radius), at(side * bounds.size()[1 - along] / 2.0));
        view.is_left_blank(at(side * radius))
            && outward.points(outward.length() / TRIES).any(|p| view.matter().any(|wall| wall.contains(p)))
    };
    [-1.0, 1.0].iter().any(|side| view.is_within_outline(at(side * radius))) && !is_bored(-1.0) && !is_bored(1.0)
}

/// Empties a hole or a counterbore, from the nearest material down to its stated depth.
fn drill(filled: &mut [bool], extents: &[Extent], facing: Facing, rim: Arc, depth: f64, tolerance: f64) {
    let room = Bounds::of([rim.center]).grown(rim.radius + tolerance);
    let is_within = |own: &Extent| {
        (facing.flatten(own.inside) - rim.center).norm() < rim.radius
            && [own.low, own.high].iter().all(|&corner| room.contains(facing.flatten(corner)))
    };
    let height = |own: &Extent| (own.low * facing.nearer()).sup(&(own.high * facing.nearer()))[facing.depth()];
    let core: Vec<usize> = (0..filled.len()).filter(|&block| filled[block] && is_within(&extents[block])).collect();
    let face = core.iter().map(|&block| height(&extents[block])).fold(f64::MIN, f64::max);
    core.into_iter().for_each(|block| filled[block] = face - height(&extents[block]) > depth - tolerance);
}

/// For each block, whether every view shows it within its outline, and no circle or callout puts it in a hole.
pub fn within_outlines(extents: &[Extent], lies: &[Lie], arrangement: &Arrangement) -> Vec<bool> {
    let mut filled: Vec<bool> = lies.iter().map(|&lie| lie == Lie::Within).collect();
    for view in &arrangement.views {
        for (hole, bounds) in arrangement.through_holes(view).iter().map(|own| (own, own.border.bounds())) {
            let places = extents.iter().map(|extent| view.facing.flatten(extent.inside));
            filled.iter_mut().zip(places).for_each(|(state, p)| *state &= !(bounds.contains(p) && hole.contains(p)));
        }
        if let Some(along) = arrangement.is_turned().then(|| view.turning_axis(arrangement.tolerance)).flatten() {
            filled.iter_mut().zip(extents).for_each(|(state, own)| *state &= is_swept(own.inside, view, along));
        }
    }
    for holes in arrangement.sizing.holes.iter().filter(|own| !own.is_slot) {
        // The narrow bore goes first, since its depth counts from the face that a counterbore takes away.
        for (&center, (radius, depth)) in
            holes.centers.iter().flat_map(|own| holes.steps().map(move |step| (own, step)))
        {
            drill(&mut filled, extents, holes.facing, Arc::circle(center, radius), depth, arrangement.tolerance);
        }
    }
    filled
}

pub fn hull(arrangement: &Arrangement, effort: &Effort) -> Option<Solution> {
    let bare = arrangement.silhouettes();
    let blocks = Blocks::cut(propose(&bare, Reach::AsDrawn, false), &bare, effort)?;
    let (extents, volumes) = (extents::of(&blocks), blocks.sizes().iter().map(|size| size.0).collect());
    let lies = extents::lies(&extents, arrangement);
    let whole = Bodies::new(&blocks, volumes, &lies).made_whole(within_outlines(&extents, &lies, arrangement));
    let solid = Solid::lift(blocks.boundary(&numbers(&whole)))?;
    let (arrangement, cost) = (arrangement.clone(), arrangement.drawn_length());
    Some(Solution { arrangement, solid, cost, alternatives: Vec::new(), is_proven: true, is_late: false })
}
