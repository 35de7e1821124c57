//! Rounds that lean in one view, where their two sides show as parallel slanted bars.

use super::proposals::{Proposals, facet_angles, is_drawn};
use super::revolving;
use crate::geometry::{Point, Point3, Profile, Shape, Surface, Vector, Vector3, across};
use crate::views::{Arrangement, Lane, Style, View};

/// A round as one view shows it.
struct Leaning<'a> {
    view: &'a View,
    lane: Lane,
}

impl Leaning<'_> {
    /// Whether a half circle closes each end.
    fn is_a_slot(&self, tolerance: f64) -> bool {
        let arcs = || self.view.lines.iter().filter_map(|line| line.shape.arc());
        self.lane.span.iter().all(|&end| {
            let center = self.lane.place(Point::new(0.0, end));
            arcs().any(|arc| (arc.center - center).norm().max((arc.radius - self.lane.radius).abs()) < tolerance)
        })
    }

    /// The depth of the section's cut, if that lays it open as a hole.
    fn cut_depth(&self, tolerance: f64) -> Option<f64> {
        let at = |aside: f64| self.lane.at_middle(aside);
        let is_walled =
            |side: f64| self.view.matter().any(|own| own.contains(at(side * (self.lane.radius + tolerance))));
        let cut = self.view.cuts.iter().find(|cut| cut.0.contains(at(0.0)))?;
        (self.view.is_left_blank(at(0.0)) && is_walled(1.0) && is_walled(-1.0)).then_some(cut.1)
    }

    /// Whether a place in another view would be on it, with its axis at a depth.
    fn shows_at(&self, other: &View, p: Point, depth: f64, tolerance: f64) -> bool {
        let (Lane { radius, span, .. }, facing) = (self.lane, self.view.facing);
        let k = usize::from(facing.axes()[0] == other.facing.depth());
        let p = other.facing.raise(p, 0.0);
        let (off, level) = ((p[facing.depth()] - depth).abs(), facing.flatten(p)[k]);
        let aside = (radius * radius - off * off).max(0.0).sqrt();
        let is_reached = |side: f64| {
            let [a, b] = [span[0] - radius, span[1] + radius].map(|own| self.lane.place(Point::new(side, own))[k]);
            (a.min(b) - tolerance..a.max(b) + tolerance).contains(&level)
        };
        off < radius + tolerance && (is_reached(aside) || is_reached(-aside))
    }

    /// The depths at which its axis would put its sides on curves of another view, and those curves on it.
    fn depths(&self, arrangement: &Arrangement) -> Vec<f64> {
        let (axis, tolerance, radius) = (self.view.facing.depth(), arrangement.tolerance, self.lane.radius);
        let mut extremes: [Vec<f64>; 2] = Default::default();
        for other in arrangement.views.iter().filter(|other| other.facing.depth() != axis) {
            for line in other.lines.iter().filter(|line| !line.shape.is_bar() && !line.shape.is_circle()) {
                let bounds = line.shape.bounds();
                for (found, (corner, inward)) in extremes.iter_mut().zip([(bounds.low, radius), (bounds.high, -radius)])
                {
                    let depth = other.facing.raise(corner, 0.0)[axis] + inward;
                    let mut points = line.shape.points(line.shape.length() / 6.0);
                    found.extend(points.all(|p| self.shows_at(other, p, depth, tolerance)).then_some(depth));
                }
            }
        }
        let pairs = extremes[0].iter().flat_map(|low| extremes[1].iter().map(move |high| (low, high)));
        let mut found: Vec<f64> =
            pairs.filter(|&(low, high)| (high - low).abs() < tolerance).map(|(low, high)| (low + high) / 2.0).collect();
        found.extend(arrangement.tilted.iter().flat_map(|other| self.depths_in(other, tolerance)));
        found.sort_by(f64::total_cmp);
        found.dedup_by(|a, b| *a - *b < 2.0 * tolerance);
        found
    }

    /// The depths of its circles in an auxiliary view that looks along it.
    fn depths_in<'b>(&'b self, other: &'b View, tolerance: f64) -> impl Iterator<Item = f64> + 'b {
        let facing = self.view.facing;
        let is_its_own = move |center: Point3| {
            let ends = self
                .lane
                .span
                .map(|own| other.flatten(facing.raise(self.lane.place(Point::new(0.0, own)), center[facing.depth()])));
            ends.iter().all(|end| (end - other.flatten(center)).norm() < tolerance)
        };
        let circles = other.lines.iter().filter_map(|line| line.shape.arc());
        let circles = circles.filter(move |arc| arc.is_circle() && (arc.radius - self.lane.radius).abs() < tolerance);
        circles
            .map(|arc| other.raise(arc.center, 0.0))
            .filter(move |&own| is_its_own(own))
            .map(move |own| own[facing.depth()])
    }

    /// Its side, then the cones that go on from that on both sides of the axis: a drill's point, or a countersink.
    fn profiles(&self, tolerance: f64) -> Vec<Shape> {
        let cone = |bar: &Shape| {
            let ends = bar.ends().map(|end| self.lane.fold(end));
            let [joint, end] = [ends, [ends[1], ends[0]]].into_iter().find(|[joint, _]| {
                (joint.x - self.lane.radius).abs() < tolerance
                    && self.lane.span.iter().any(|own| (joint.y - own).abs() < tolerance)
            })?;
            let profile = Shape::Bar(Point::new(self.lane.radius, joint.y), Point::new(end.x.max(0.0), end.y));
            let mirrored = self.lane.place(Point::new(-profile.middle().x, profile.middle().y));
            let is_cone = end.x > -tolerance && profile.level_axis(tolerance).is_none();
            (is_cone && is_drawn(self.view, mirrored, tolerance)).then_some(profile)
        };
        let bars = self.view.lines.iter().filter(|line| line.is_sure() && line.shape.is_bar());
        // Where it breaks out of a curved or sloping face, a cylinder runs on past its drawn sides.
        let side = [self.lane.span[0] - self.lane.radius, self.lane.span[1] + self.lane.radius]
            .map(|own| Point::new(self.lane.radius, own));
        [Shape::Bar(side[0], side[1])].into_iter().chain(bars.filter_map(|line| cone(&line.shape))).collect()
    }

    fn has_on_it(&self, shape: &Shape, profiles: &[Shape], tolerance: f64) -> bool {
        let ends = shape.ends().map(|end| self.lane.fold(end)).map(|p| Point::new(p.x.abs(), p.y));
        let is_across = (ends[0].y - ends[1].y).abs() < tolerance;
        !is_across && profiles.iter().any(|profile| ends.iter().all(|&end| profile.distance(end) < tolerance))
    }

    fn revolve(&self, proposals: &mut Proposals, profile: &Shape, depth: f64, tolerance: f64) {
        let facing = self.view.facing;
        let raised = |v: Vector| facing.raise(v.into(), 0.0).coords;
        let (axis, side, deep) =
            (raised(self.lane.way), raised(across(self.lane.way)), Vector3::ith(facing.depth(), 1.0));
        let (start, angles): (Point3, _) =
            (facing.raise(self.lane.start, depth), facet_angles(self.lane.radius, tolerance, &[]));
        let (normal, ends) = revolving::overshot(profile, tolerance);
        let at = |i: usize, end: usize| {
            let (sine, cosine) = angles[i % angles.len()].sin_cos();
            start + axis * ends[end].y + (side * cosine + deep * sine) * ends[end].x.max(0.0)
        };
        let height = axis.dot(&start.coords);
        let profile = Profile::Straight { normal, offset: normal.dot(&(ends[0].coords + Vector::y() * height)) };
        let rings = (0..angles.len()).map(|i| vec![at(i, 0), at(i + 1, 0), at(i + 1, 1), at(i, 1)]);
        proposals.add(Surface::Turned { origin: start - axis * height, axis, profile }, rings.collect());
    }
}

pub fn propose(proposals: &mut Proposals, arrangement: &Arrangement) {
    let tolerance = arrangement.tolerance;
    for view in &arrangement.views {
        let lines = view.lines.iter().enumerate().filter(|own| own.1.is_sure()).map(|(i, line)| (i, &line.shape));
        let rounds = Lane::all(lines, tolerance).into_iter().map(|lane| Leaning { view, lane });
        for round in rounds.filter(|round| !round.is_a_slot(tolerance)) {
            let (cut, mut depths) = (round.cut_depth(tolerance), round.depths(arrangement));
            if let Some(cut) = cut {
                // A mouth says more exactly than a cutting line does.
                depths.retain(|depth| (depth - cut).abs() < 0.5 * round.lane.radius);
                depths.extend(depths.is_empty().then_some(cut));
            }
            let (profiles, sides) = (round.profiles(tolerance), round.lane.sides.map(|side| &view.lines[side]));
            for (&depth, profile) in depths.iter().flat_map(|depth| profiles.iter().map(move |own| (depth, own))) {
                round.revolve(proposals, profile, depth, tolerance);
            }
            // Any other two slanted bars side by side may as well be flat faces.
            if cut.is_some() || !depths.is_empty() && sides.iter().all(|side| side.style == Style::Hidden) {
                let outlines = view.lines.iter().filter(|line| round.has_on_it(&line.shape, &profiles, tolerance));
                proposals.outlines.extend(outlines.map(|line| (view.facing, line.shape.clone())));
            }
        }
    }
}
