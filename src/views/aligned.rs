//! An aligned section bends at a hub, and its slanted half is drawn swung into the plane of the other. A drafter does
//! the same with a hole on a pitch circle, and draws no cutting line to say so.

use super::placed::{Kind, Placed, is_section};
use super::{View, loops};
use crate::annotation::Sheet;
use crate::geometry::{Arc, Bounds, Pixels, Point, Vector, Vector3, least, unit};
use crate::options::Projection;
use nalgebra::Rotation3;

/// Tolerances by which a cutting line may miss a centre that it is meant to pass through.
const THROUGH: f64 = 3.0;

/// Radians: a quarter round, less what tracing loses.
const QUARTER: f64 = 1.5;

/// The views, with the section in line with a bent cutting line placed by that: a swung arm may reach further than the part.
pub fn added(mut views: Vec<Placed>, projection: Projection, sheet: &Sheet) -> Vec<Placed> {
    for line in &sheet.cutting_lines {
        let &[start, hub, _] = &line.corners[..] else { continue };
        let Some(&parent) = views.iter().find(|view| view.bounds.contains(hub)) else { continue };
        let k = (start - hub).iamax();
        let is_in_line = |own: &Bounds| {
            parent.bounds.gap_along(own, 1 - k) > 0.0
                && (own.low[k]..own.high[k]).contains(&hub[k])
                && is_section(own, sheet)
        };
        let Some(bounds) = least(sheet.outlines().filter(is_in_line), |own| own.gap(&parent.bounds)) else { continue };
        let mut whole = bounds;
        (whole.low[k], whole.high[k]) = (parent.bounds.low[k], parent.bounds.high[k]);
        match views.iter_mut().find(|view| view.bounds == bounds) {
            Some(known) => known.kind = Kind::Aligned(whole),
            None => {
                let facing = parent.facing.rolled(1 - k, bounds.center()[1 - k] > hub[1 - k], projection);
                views.push(Placed { kind: Kind::Aligned(whole), ..Placed::new(facing, bounds) });
            }
        }
    }
    views
}

/// A section, and the view that looks along its hub.
struct Pair<'a> {
    section: &'a View,
    end: &'a View,
    /// The axis that the two share, as each numbers it.
    shared: [usize; 2],
    tolerance: f64,
}

/// A hub, the side of it on which the section is swung, and the way that its cut truly runs there.
type Bend = (Point, f64, Vector);

impl Pair<'_> {
    fn rounds(&self) -> impl Iterator<Item = &Arc> {
        self.end.lines.iter().filter_map(|line| line.shape.arc()).filter(|arc| arc.sweep > QUARTER)
    }

    fn by_cutting_line(&self, corners: &[Point]) -> Option<Bend> {
        let &[start, corner, stop] = corners else { return None };
        let [start, drawn, stop] = [start, corner, stop].map(|p| self.end.place(Pixels(p)));
        let (k, reach) = (self.shared[1], THROUGH * self.tolerance);
        let centers = || self.rounds().map(|arc| arc.center);
        let hub =
            least(centers(), |own| (own - drawn).norm()).filter(|own| (own - drawn).norm() < reach).unwrap_or(drawn);
        let way = unit(stop - drawn);
        let on_it = centers().filter(|own| way.perp(&(own - hub)).abs() < reach && way.dot(&(own - hub)) > reach);
        let way = least(on_it, |own| -(own - hub).norm()).map_or(way, |own| unit(own - hub));
        (self.end.on_sheet.contains(Pixels(corner)) && (start - hub).iamax() == k)
            .then(|| (hub, (hub - start)[k].signum(), way))
    }

    /// By a hole that the section shows on its pitch circle, where the end view has none.
    fn by_a_hole(&self) -> Option<Bend> {
        let (&[(_, cut)], [j, k], tolerance) = (&self.section.cuts[..], self.shared, self.tolerance) else {
            return None;
        };
        let hub =
            least(self.rounds().filter(|arc| (arc.center[1 - k] - cut).abs() < tolerance), |arc| -arc.radius)?.center;
        let has_wall = |level: f64| {
            let mut sides = self.section.matter().flat_map(|own| own.rings()).flat_map(|ring| &ring.sides);
            sides.any(|side| {
                side.shape.level_axis(0.0) == Some(1 - j) && (side.shape.middle()[j] - level).abs() < tolerance
            })
        };
        let is_shown = |level: f64| {
            let mut shapes = self.end.lines.iter().map(|line| line.shape.bounds());
            shapes.any(|own| (own.low[k] - level).abs().min((own.high[k] - level).abs()) < tolerance)
        };
        let holes = self.rounds().filter(|arc| arc.is_circle() && (arc.center - hub).norm() > arc.radius);
        let swung = holes.flat_map(|hole| [(hole, 1.0), (hole, -1.0)]).filter(|&(hole, side)| {
            let walls = [-1.0, 1.0].map(|own| hub[k] + side * (hole.center - hub).norm() + own * hole.radius);
            walls.into_iter().all(has_wall) && !walls.into_iter().all(is_shown)
        });
        let bends = swung.map(|(hole, side)| (hub, side, unit(hole.center - hub)));
        least(bends, |(_, side, way)| -side * way[k])
    }
}

fn bend(section: &View, views: &[View], sheet: &Sheet, tolerance: f64) -> Option<(usize, [usize; 2], Bend)> {
    let mut ends =
        views.iter().enumerate().filter(|own| own.1.facing.depth() != section.facing.depth() && own.1.is_whole());
    ends.find_map(|(number, end)| {
        let shared = [(section, end), (end, section)]
            .map(|(own, other)| usize::from(own.facing.axes()[0] == other.facing.depth()));
        let pair = Pair { section, end, shared, tolerance };
        let by_line = sheet.cutting_lines.iter().find_map(|line| pair.by_cutting_line(&line.corners));
        Some((number, shared, by_line.or_else(|| pair.by_a_hole())?))
    })
}

/// Leaves each aligned section its straight half, and gives the swung halves as views of their own.
pub fn split(views: &mut [View], sheet: &Sheet, tolerance: f64) -> Vec<View> {
    let mut halves = Vec::new();
    for v in 0..views.len() {
        let is_cut = !views[v].cuts.is_empty() && views[v].is_whole();
        let found = is_cut.then(|| bend(&views[v], views, sheet, tolerance)).flatten();
        let Some((end, [j, k], (hub, side, way))) = found else { continue };
        let (facing, straight, section) = (views[end].facing, Vector::ith(k, side), &mut views[v]);
        let all = section.bounds().grown(section.bounds().size().max());
        let half = |side: f64| {
            let mut own = all;
            *(if side > 0.0 { &mut own.low[j] } else { &mut own.high[j] }) = hub[k];
            Some(own)
        };
        section.cuts.iter_mut().for_each(|cut| cut.1 = hub[1 - k]);
        let mut swung = section.clone();
        (section.scope.window, swung.scope.window) = (half(-side), half(side));
        swung.scope.tilt = Rotation3::new(Vector3::ith(facing.depth(), straight.perp(&way).atan2(straight.dot(&way))));
        let hub = facing.raise(hub, 0.0);
        swung.shift(swung.scope.tilt.inverse() * hub - hub);
        swung.loops = loops::find(&swung, tolerance);
        halves.push(swung);
    }
    halves
}
