//! Seams: the edges where walls meet. The blocks around a seam decide whether the part has an edge there.

use super::blocks::{Blocks, Wall};
use super::joints::Joints;
use super::logic::{Lit, Logic};
use crate::geometry::{Point3, Surface, Vector3};
use crate::solid::{Fold, Wing};

/// Two of a seam's walls, and the condition under which they are the part's surface there.
struct Pair {
    fold: Fold,
    holds: Lit,
    /// Holds when the material fills the narrow angle between them.
    convex: Lit,
}

pub struct Seam {
    pub ends: [Point3; 2],
    /// Whether all its walls lie on planes.
    pub is_among_flats: bool,
    pairs: Vec<Pair>,
}

impl Seam {
    /// When a view along `sight` must show a line here, and when it may.
    pub fn shows(&self, logic: &mut Logic, sight: &Vector3) -> (Lit, Lit) {
        let must = logic.any(self.pairs.iter().filter(|pair| pair.fold.is_drawn(sight)).map(|pair| pair.holds));
        (
            must,
            logic
                .any(self.pairs.iter().filter(|pair| pair.fold.is_tangent_join()).map(|pair| pair.holds).chain([must])),
        )
    }

    /// When the part has an edge between two faces here, and when that edge is a hollow one.
    pub fn is_edge(&self, logic: &mut Logic) -> (Lit, Lit) {
        let sharp = self.pairs.iter().filter(|pair| pair.fold.is_crease);
        let hollow: Vec<Lit> = sharp.map(|pair| logic.all([pair.holds, !pair.convex])).collect();
        (
            logic.any(
                self.pairs
                    .iter()
                    .filter(|pair| pair.fold.is_crease || pair.fold.is_tangent_join())
                    .map(|pair| pair.holds),
            ),
            logic.any(hollow),
        )
    }
}

fn is_flat(a: &Wall, b: &Wall) -> bool {
    a.surface == b.surface && a.normal.cross(&b.normal).norm() < 1e-9
}

/// In an assembly, each part round a seam has its own edge there, between one bounding wall and the next.
fn wedges(
    ends: [Point3; 2],
    walls: &[&Wall],
    wings: &[Wing],
    filled: &[Lit],
    joints: &Joints,
    logic: &mut Logic,
) -> Vec<Pair> {
    let way = (ends[1] - ends[0]).normalize();
    let angle =
        |i: usize| way.cross(&wings[0].inward).dot(&wings[i].inward).atan2(wings[0].inward.dot(&wings[i].inward));
    let mut order: Vec<usize> = (0..walls.len()).collect();
    order.sort_by(|&a, &b| angle(a).total_cmp(&angle(b)));
    let bound = |wall: &&Wall| {
        let [a, b] = wall.blocks;
        let differ = logic.differ(filled[a], filled[b]);
        logic.any(joints.between(a, b).into_iter().chain([differ]))
    };
    let (bounds, mut pairs): (Vec<Lit>, _) = (walls.iter().map(bound).collect(), Vec::new());
    for (place, &a) in order.iter().enumerate() {
        let onward = || order.iter().copied().cycle().skip(place + 1).take(walls.len() - 1);
        // A joint cannot end within a part.
        logic.require(onward().map(|b| bounds[b]).chain([!bounds[a]]));
        let ahead = way.cross(&wings[a].inward);
        let mut open = logic.all([bounds[a], filled[walls[a].blocks[usize::from(walls[a].normal.dot(&ahead) > 0.0)]]]);
        for b in onward() {
            if !is_flat(walls[a], walls[b]) {
                let convex = if ahead.dot(&wings[b].inward) > 0.0 { logic.truth } else { !logic.truth };
                pairs.push(Pair {
                    fold: Fold::new(ends, &wings[a], &wings[b]),
                    holds: logic.all([open, bounds[b]]),
                    convex,
                });
            }
            open = logic.all([open, !bounds[b]]);
        }
    }
    pairs
}

/// Finds the seams, and requires that no more than two faces of a single part meet at any (Moebius's rule).
pub fn find(blocks: &Blocks, logic: &mut Logic, filled: &[Lit], joints: &Joints) -> Vec<Seam> {
    let mut seams = Vec::new();
    let mut ruled = rustc_hash::FxHashSet::default();
    for edge in &blocks.complex.edges {
        let walls: Vec<&Wall> = edge.faces.iter().filter_map(|&face| blocks.walls[face].as_ref()).collect();

        if walls.len() < 2 || walls.len() == 2 && is_flat(walls[0], walls[1]) {
            continue;
        }
        let ends = edge.ends.map(|point| blocks.complex.points[point]);
        let wings: Vec<Wing> = walls
            .iter()
            .map(|wall| Wing::new(ends, wall.center, wall.normal, wall.surface, &blocks.surfaces))
            .collect();
        let is_among_flats = walls.iter().all(|wall| matches!(blocks.surfaces[wall.surface], Surface::Plane { .. }));
        if joints.are_allowed() {
            seams.push(Seam { ends, is_among_flats, pairs: wedges(ends, &walls, &wings, filled, joints, logic) });
            continue;
        }
        let bounds: Vec<Lit> =
            walls.iter().map(|wall| logic.differ(filled[wall.blocks[0]], filled[wall.blocks[1]])).collect();
        let is_new = walls.len() > 3 && ruled.insert(bounds.clone());
        let mut pairs = Vec::new();
        for (a, b) in (0..walls.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            if is_new {
                (0..b).for_each(|c| logic.require([!bounds[a], !bounds[b], !bounds[c]]));
            }
            if !is_flat(walls[a], walls[b]) {
                let between = walls[a].blocks[usize::from(walls[a].normal.dot(&wings[b].inward) > 0.0)];
                pairs.push(Pair {
                    fold: Fold::new(ends, &wings[a], &wings[b]),
                    holds: logic.all([bounds[a], bounds[b]]),
                    convex: filled[between],
                });
            }
        }
        seams.push(Seam { ends, is_among_flats, pairs });
    }
    seams
}
