//! The sets of blocks that one operation would take away or put back: a hole, a pocket, a step, a turned neck.

use super::blocks::Blocks;
use super::extents::{Extent, Lie};
use crate::geometry::{Bounds, BoxIndex, Point3, Profile, Ring, Surface};
use crate::views::{Arrangement, View};
use rustc_hash::FxHashSet;

/// Blocks in layers, in the order in which a tool would meet them. It may stop after any layer.
pub type Cut = Vec<Vec<usize>>;

/// The blocks behind one loop of a view, or on one side of a surface, ascending.
struct Zone {
    members: Vec<usize>,
    /// The model axis that it runs along, if any.
    axis: Option<usize>,
    /// Whether what lies round it may be cut away to leave it standing.
    may_stand: bool,
}

fn behind_loops(view: &View, extents: &[Extent], open: &[usize]) -> Vec<Zone> {
    let place = |block: usize| view.flatten(extents[block].inside);
    let index = BoxIndex::new(open.iter().map(|&block| Bounds::of([place(block)])));
    let within = |ring: &Ring| {
        let mut members: Vec<usize> =
            index.meeting(ring.bounds()).map(|i| open[i]).filter(|&block| ring.contains(place(block))).collect();
        members.sort_unstable();
        members
    };
    let mut zones = Vec::new();
    for region in view.loops.iter().map(|own| &own.region) {
        let zone = |members, may_stand| Zone { members, axis: Some(view.toward_viewer().iamax()), may_stand };
        let whole = within(&region.border);
        zones.push(zone(whole.iter().copied().filter(|&block| region.contains(place(block))).collect(), false));
        zones.push(zone(whole, region.is_enclosed));
        zones.extend(region.islands.iter().map(|island| zone(within(island), true)));
    }
    zones
}

/// For each curved or slanted surface, the blocks on either side that lie within its reach.
fn beside_surfaces(blocks: &Blocks, extents: &[Extent], open: &[usize], stock: [Point3; 2]) -> Vec<Zone> {
    /// A share of the part's width. A narrower round is a hole or a pin, and they are too many to try each.
    const NECK: f64 = 0.25;
    let mut boxes = vec![[Point3::from([f64::MAX; 3]), Point3::from([f64::MIN; 3])]; blocks.surfaces.len()];
    for wall in blocks.walls.iter().flatten() {
        let [low, high] = &mut boxes[wall.surface];
        wall.ring.iter().map(|&i| blocks.complex.points[i]).for_each(|p| (*low, *high) = (low.inf(&p), high.sup(&p)));
    }
    let mut zones = Vec::new();
    for (surface, [low, high]) in blocks.surfaces.iter().zip(boxes) {
        let axis = match surface {
            Surface::Plane { normal, .. } if normal.amax() > 1.0 - 1e-9 => continue,
            Surface::Turned { axis, .. } => Some(axis.iamax()),
            _ => None,
        };
        let reached =
            open.iter().copied().filter(|&block| low <= extents[block].inside && extents[block].inside <= high);
        let (inner, outer) = reached.partition(|&block| surface.gauge(extents[block].inside).0 < 0.0);
        zones.extend([
            Zone { members: inner, axis, may_stand: axis.is_some() },
            Zone { members: outer, axis, may_stand: false },
        ]);
        // A neck or a boss is turned from stock that may be far wider than itself.
        if let Some(axis) =
            axis.filter(|_| matches!(surface, Surface::Turned { profile: Profile::Straight { .. }, .. }))
        {
            let is_around = |&block: &usize| {
                let inside = extents[block].inside;
                (low[axis]..=high[axis]).contains(&inside[axis]) && surface.gauge(inside).0 > 0.0
            };
            let is_neck = (0..3).all(|k| k == axis || high[k] - low[k] > NECK * (stock[1][k] - stock[0][k]));
            let members = open.iter().copied().filter(|_| is_neck).filter(is_around).collect();
            zones.push(Zone { members, axis: Some(axis), may_stand: false });
        }
    }
    zones
}

fn layered(members: &[usize], axis: usize, extents: &[Extent], tolerance: f64) -> Cut {
    let depth = |block: usize| (extents[block].low[axis] + extents[block].high[axis]) / 2.0;
    // Of two blocks that share a slab, as those either side of a countersink do, the bulk of one lies deeper.
    let key = |block: usize| depth(block) + 0.2 * (extents[block].inside[axis] - depth(block));
    let mut sorted = members.to_vec();
    sorted.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
    sorted.chunk_by(|&a, &b| key(b) - key(a) < 0.05 * tolerance).map(<[usize]>::to_vec).collect()
}

/// What two zones share, and what one has round the other.
fn crossed(zones: &[Zone], count: usize) -> Vec<Vec<usize>> {
    /// Blocks in all the sets together. More would not be looked at within any budget.
    const MOST_MEMBERS: usize = 2_000_000;
    let mut holders = vec![Vec::new(); count];
    zones.iter().enumerate().for_each(|(i, zone)| zone.members.iter().for_each(|&block| holders[block].push(i)));
    let (mut found, mut members) = (Vec::new(), 0);
    for (i, zone) in zones.iter().enumerate() {
        let mut shared: Vec<Vec<usize>> = vec![Vec::new(); zones.len()];
        zone.members.iter().for_each(|&block| holders[block].iter().for_each(|&other| shared[other].push(block)));
        let crossing =
            shared.into_iter().enumerate().filter(|(j, both)| !both.is_empty() && zones[*j].axis != zone.axis);
        for (j, both) in crossing.take(if members < MOST_MEMBERS { usize::MAX } else { 0 }) {
            let around =
                || zone.members.iter().copied().filter(|block| both.binary_search(block).is_err()).collect::<Vec<_>>();
            let around = zones[j].may_stand.then(around);
            for set in around.into_iter().chain((j < i).then_some(both)) {
                members += set.len();
                found.push(set);
            }
        }
    }
    found
}

/// The cuts along each zone; and the lesser ones, which two zones make together or are one block.
pub fn all(blocks: &Blocks, extents: &[Extent], lies: &[Lie], arrangement: &Arrangement) -> [Vec<Cut>; 2] {
    let open: Vec<usize> = (0..blocks.count).filter(|&block| lies[block] != Lie::Outside).collect();
    let mut zones: Vec<Zone> = arrangement.all_views().flat_map(|view| behind_loops(view, extents, &open)).collect();
    zones.extend(beside_surfaces(blocks, extents, &open, [arrangement.low, arrangement.high]));
    zones.sort_by_key(|zone| !zone.may_stand);
    let mut known = FxHashSet::default();
    zones.retain(|zone| !zone.members.is_empty() && known.insert((zone.members.clone(), zone.axis)));
    let along = |zone: &Zone| match zone.axis {
        Some(axis) => layered(&zone.members, axis, extents, arrangement.tolerance),
        None => vec![zone.members.clone()],
    };
    let mut sets = crossed(&zones, blocks.count);
    sets.extend(open.iter().map(|&block| vec![block]));
    sets.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    sets.dedup();
    [zones.iter().map(along).collect(), sets.into_iter().map(|set| vec![set]).collect()]
}
