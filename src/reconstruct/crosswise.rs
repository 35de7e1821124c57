//! The holes, slots and notches across a turned part that has only one view: along the line of sight, and square to it.

use super::proposals::{OVERSHOOT, Proposals, Reach, Spindle};
use super::{extruded, revolving, turned};
use crate::geometry::{Point, Shape, Vector, least};
use crate::views::{Arrangement, Continuity, Line, Style, View, notches};

/// A hole that lies in the view's plane, by its place along the part's axis.
struct CrossHole {
    station: f64,
    radius: f64,
}

/// Two bars across the axis could be a groove's. They are a hole's if a centre line runs between them, or a circle
/// as wide shows another hole of the same ring.
fn cross_holes(view: &View, along: usize, tolerance: f64) -> Vec<CrossHole> {
    /// A share of the part's diameter.
    const WIDEST: f64 = 0.35;
    let is_across = |shape: &&Shape| shape.level_axis(tolerance) == Some(1 - along);
    let may_be_inside = |line: &&Line| line.style == Style::Hidden || line.is_sure() && !view.hatching.is_empty();
    let bars = view.lines.iter().filter(may_be_inside).map(|line| &line.shape).filter(is_across);
    let levels: Vec<f64> = bars.map(|bar| bar.middle()[along]).collect();
    let has_sides = |hole: &CrossHole| {
        let is_drawn = |side: f64| levels.iter().any(|level| (level - hole.station - side).abs() < tolerance);
        (tolerance..WIDEST * view.bounds().size()[1 - along]).contains(&hole.radius)
            && is_drawn(hole.radius)
            && is_drawn(-hole.radius)
    };
    let circles = view.styled(Style::Visible).filter_map(Shape::arc).filter(|arc| arc.is_circle());
    let ringed = circles.map(|arc| CrossHole { station: arc.center[along], radius: arc.radius }).filter(has_sides);
    let centred = view.center_lines.iter().filter(is_across).filter_map(|line| {
        let middle = line.middle()[along];
        let nearest = |side: f64| least(levels.iter().filter(|&own| side * (own - middle) > 0.0), |&own| side * own);
        let (low, high) = nearest(-1.0).zip(nearest(1.0))?;
        let hole = CrossHole { station: (low + high) / 2.0, radius: (high - low) / 2.0 };
        ((hole.station - middle).abs() < tolerance && has_sides(&hole)).then_some(hole)
    });
    let mut holes: Vec<CrossHole> = centred.chain(ringed).collect();
    holes.sort_by(|a, b| a.station.total_cmp(&b.station));
    holes.dedup_by(|a, b| (a.station - b.station).abs() < tolerance);
    holes
}

/// Whether a line is the rim of a hole or a slot that faces the viewer.
fn is_a_rim(view: &View, line: &Line, tolerance: f64) -> bool {
    let loose = view.loops.iter().filter(|own| own.region.is_enclosed && own.continuity == Continuity::Solid);
    let mut sides = loose.flat_map(|own| &own.region.border.sides);
    line.style == Style::Visible
        && (line.shape.is_circle() || sides.any(|side| line.shape.distance(side.shape.middle()) < tolerance))
}

/// Whether a line is a side of a slot across an end. The outline turns in there, which that of a turned face cannot.
fn is_a_slots_side(view: &View, line: &Line, along: usize, tolerance: f64) -> bool {
    let (middle, axis) = (line.shape.middle(), view.bounds().center()[1 - along]);
    let outward = Vector::ith(1 - along, (middle[1 - along] - axis).signum() * tolerance);
    line.style == Style::Visible
        && line.shape.level_axis(tolerance) == Some(along)
        && view.is_within_outline(middle + outward)
        && !view.is_within_outline(middle - outward)
}

/// The lines as they were before the holes were drilled.
fn undrilled(mut lines: Vec<Line>, holes: &[CrossHole], along: usize, tolerance: f64) -> Vec<Line> {
    let hole_at = |p: Point| holes.iter().find(|own| (p[along] - own.station).abs() < own.radius + tolerance);
    lines.retain(|line| line.shape.ends().iter().chain([&line.shape.middle()]).any(|&p| hole_at(p).is_none()));
    for line in lines.iter_mut().filter(|line| line.shape.level_axis(0.0) == Some(along)) {
        let bridged = |end: Point| end + Vector::ith(along, hole_at(end).map_or(0.0, |own| own.station - end[along]));
        line.shape = line.shape.mapped(bridged);
    }
    lines
}

/// All the surfaces of a part that is one view, turned.
pub fn propose(proposals: &mut Proposals, arrangement: &Arrangement, reach: Reach) {
    let (view, tolerance) = (&arrangement.views[0], arrangement.tolerance);
    let Some(along) = view.turning_axis(tolerance) else { return };
    let with = |lines: Vec<Line>| {
        let mut own = arrangement.clone();
        own.views[0].lines = lines;
        own
    };
    let is_a_side = |line: &&Line| view.cuts.is_empty() && is_a_slots_side(view, line, along, tolerance);
    let sides: Vec<&Line> = view.lines.iter().filter(is_a_side).collect();
    let is_of_a_slot = |line: &Line| {
        let is_a_corner =
            |end: Point| sides.iter().any(|side| side.shape.ends().iter().any(|own| (own - end).norm() < tolerance));
        line.style == Style::Visible && line.shape.ends().into_iter().all(is_a_corner)
    };
    let notches = notches::find(view, tolerance);
    let is_cut_through =
        |line: &Line| is_a_rim(view, line, tolerance) || is_of_a_slot(line) || notches.contains(&&line.shape);
    let (rims, rest) = view.lines.iter().cloned().partition(is_cut_through);
    let holes = cross_holes(view, along, tolerance);
    turned::propose(proposals, &with(undrilled(rest, &holes, along, tolerance)), reach);

    let (axis, bounds) = (view.facing.axes()[1 - along], view.bounds().grown(OVERSHOOT * tolerance));
    for CrossHole { station, radius } in holes {
        let center = view.facing.raise(Vector::ith(along, station).into(), 0.0);
        let spindle = Spindle::new(axis, Point::new(center[(axis + 1) % 3], center[(axis + 2) % 3]));
        let side = Shape::Bar(Point::new(radius, bounds.low[1 - along]), Point::new(radius, bounds.high[1 - along]));
        revolving::revolve(proposals, &spindle, &spindle.angles(radius, tolerance), &side, tolerance);
    }
    let facing = with(rims);
    proposals.gather_spindles(&facing);
    extruded::propose(proposals, &facing, Reach::AsDrawn);
}
