//! Planes that are no surface of the part, but give each of many holes a box of its own. A facet's plane cuts to the
//! ends of its cell, so without them every hole would be cut up by the facets of those before it.

use crate::geometry::{Bounds, Point, Point3, Vector, least};
use crate::views::Arrangement;

/// With fewer holes than this, the planes add more cells than they save.
const MANY_HOLES: usize = 8;
/// A share of the view's shorter side. A wider circle is more likely to have holes within it.
const LARGEST_HOLE: f64 = 0.25;
/// Where in a gap its plane stands: off the middle, where a line may be drawn.
const OFF_CENTER: f64 = 0.4871;

/// The axis across, and the place of, the clear gap that parts the holes most evenly.
fn gap(holes: &mut [Bounds], room: &Bounds) -> Option<(usize, f64)> {
    let (longer, count) = (room.size().imax(), holes.len() as f64);
    [longer, 1 - longer].into_iter().find_map(|axis| {
        holes.sort_by(|a, b| a.low[axis].total_cmp(&b.low[axis]));
        let reaches = holes.iter().scan(f64::MIN, |reach, hole| {
            *reach = reach.max(hole.high[axis]);
            Some(*reach)
        });
        let gaps = reaches.zip(&holes[1..]).enumerate().filter(|(_, (reach, next))| *reach < next.low[axis]);
        let (_, (reach, next)) = least(gaps, |(i, _)| (*i as f64 + 1.0 - count / 2.0).abs())?;
        Some((axis, reach + OFF_CENTER * (next.low[axis] - reach)))
    })
}

/// The ends of each dividing line, the longest first.
fn dividers(holes: Vec<Bounds>, room: Bounds) -> Vec<[Point; 2]> {
    let (mut found, mut open) = (Vec::new(), vec![(holes, room)]);
    while let Some((mut holes, room)) = open.pop() {
        let Some((axis, level)) = gap(&mut holes, &room) else { continue };
        let [from, to] = [room.low, room.high].map(|corner| corner + Vector::ith(axis, level - corner[axis]));
        let (before, beyond) = holes.into_iter().partition(|hole| hole.high[axis] < level);
        open.extend([(before, Bounds { high: to, ..room }), (beyond, Bounds { low: from, ..room })]);
        found.push([from, to]);
    }
    found
}

/// The planes' rings, within the box from `low` to `high`, for the view that shows the most holes.
pub fn rings(arrangement: &Arrangement, low: Point3, high: Point3) -> Vec<[Point3; 4]> {
    let holes_by_view = arrangement.views.iter().map(|view| {
        let circles = view.lines.iter().filter(|line| line.shape.is_circle()).map(|line| line.shape.bounds());
        let widest = LARGEST_HOLE * view.bounds().size().min();
        let is_hole = |circle: &Bounds| circle.size().x < widest;
        (view.facing, circles.filter(is_hole).map(|hole| hole.grown(arrangement.tolerance)).collect::<Vec<_>>())
    });
    let Some((facing, holes)) =
        least(holes_by_view, |own| -(own.1.len() as f64)).filter(|own| own.1.len() > MANY_HOLES)
    else {
        return Vec::new();
    };
    let (back, front) = (low[facing.depth()], high[facing.depth()]);
    let lines = dividers(holes, Bounds::of([low, high].map(|corner| facing.flatten(corner))));
    lines
        .into_iter()
        .map(|[a, b]| [(a, back), (b, back), (b, front), (a, front)].map(|(p, depth)| facing.raise(p, depth)))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Shape;

    #[test]
    fn a_grid_of_holes_is_parted_without_touching_any() {
        let centers: Vec<Point> = (0..35).map(|i| Point::new(f64::from(i % 7), f64::from(i / 7)) * 10.0).collect();
        let holes = centers.iter().map(|&center| Bounds::of([center]).grown(3.0)).collect();
        let lines = dividers(holes, Bounds::of(centers.clone()).grown(9.0));
        assert_eq!(lines.len(), 34);
        assert!(lines.iter().all(|&[a, b]| centers.iter().all(|&center| Shape::Bar(a, b).distance(center) > 3.0)));
    }
}
