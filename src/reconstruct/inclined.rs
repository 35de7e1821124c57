//! Rounds that lean in one view, where their two sides show as parallel slanted bars.

use super::proposals::{Proposals, facet_angles, is_drawn};
use super::turned;
use crate::geometry::{Point, Point3, Profile, Shape, Surface, Vector, Vector3, across};
use crate::views::{Arrangement, View};

/// A round as one view shows it.
struct Leaning<'a> {
    view: &'a View,
    /// A point of its axis, and that's direction.
    start: Point,
    way: Vector,
    radius: f64,
    /// How far along the axis its drawn sides begin and end.
    span: [f64; 2],
}

impl<'a> Leaning<'a> {
    fn between(view: &'a View, one: &Shape, two: &Shape, tolerance: f64) -> Option<Self> {
        let way = one.tangent(0.0);
        let [near, far] = two.ends().map(|end| across(way).dot(&(end - one.ends()[0])));
        let (radius, stations) = ((near + far).abs() / 4.0, two.ends().map(|end| one.along(end)));
        let (from, to) = (stations[0].min(stations[1]), stations[0].max(stations[1]));
        let is_abreast = (near - far).abs() <= tolerance && to >= 0.0 && from <= one.length();
        let (start, span) = (one.ends()[0] + across(way) * (near + far) / 4.0, [from.min(0.0), to.max(one.length())]);
        (is_abreast && radius >= 2.0 * tolerance).then_some(Self { view, start, way, radius, span })
    }

    /// From (distance to one side of the axis, distance along it).
    fn place(&self, p: Point) -> Point {
        self.start + across(self.way) * p.x + self.way * p.y
    }

    /// Whether a half circle closes each end.
    fn is_a_slot(&self, tolerance: f64) -> bool {
        let arcs = || self.view.lines.iter().filter_map(|line| line.shape.arc());
        self.span.iter().all(|&end| {
            let center = self.place(Point::new(0.0, end));
            arcs().any(|arc| (arc.center - center).norm().max((arc.radius - self.radius).abs()) < tolerance)
        })
    }

    /// The depth of the section's cut, if that lays it open as a hole.
    fn cut_depth(&self, tolerance: f64) -> Option<f64> {
        let at = |aside: f64| self.place(Point::new(aside, (self.span[0] + self.span[1]) / 2.0));
        let is_walled = |side: f64| self.view.matter().any(|own| own.contains(at(side * (self.radius + tolerance))));
        let cut = self.view.cuts.iter().find(|cut| cut.0.contains(at(0.0)))?;
        (self.view.is_left_blank(at(0.0)) && is_walled(1.0) && is_walled(-1.0)).then_some(cut.1)
    }

    /// The depths at which its axis would put its sides on curves of another view.
    fn depths(&self, arrangement: &Arrangement) -> Vec<f64> {
        let (axis, tolerance) = (self.view.facing.depth(), arrangement.tolerance);
        let mut extremes: [Vec<f64>; 2] = Default::default();
        for other in arrangement.views.iter().filter(|other| other.facing.depth() != axis) {
            for line in other.lines.iter().filter(|line| !line.shape.is_bar() && !line.shape.is_circle()) {
                let bounds = line.shape.bounds();
                for (found, corner) in extremes.iter_mut().zip([bounds.low, bounds.high]) {
                    found.push(other.facing.raise(corner, 0.0)[axis]);
                }
            }
        }
        let pairs = extremes[0].iter().flat_map(|low| extremes[1].iter().map(move |high| (low, high)));
        let mut found: Vec<f64> = pairs
            .filter(|&(low, high)| (high - low - 2.0 * self.radius).abs() < tolerance)
            .map(|(low, high)| (low + high) / 2.0)
            .collect();
        found.sort_by(f64::total_cmp);
        found.dedup_by(|a, b| *a - *b < 2.0 * tolerance);
        found
    }

    /// Its side, then the cones that go on from that on both sides of the axis: a drill's point, or a countersink.
    fn profiles(&self, tolerance: f64) -> Vec<Shape> {
        let fold = |p: Point| Point::new(across(self.way).dot(&(p - self.start)), self.way.dot(&(p - self.start)));
        let cone = |bar: &Shape| {
            let ends = bar.ends().map(fold);
            let [joint, end] = [ends, [ends[1], ends[0]]].into_iter().find(|[joint, _]| {
                (joint.x - self.radius).abs() < tolerance
                    && self.span.iter().any(|own| (joint.y - own).abs() < tolerance)
            })?;
            let profile = Shape::Bar(Point::new(self.radius, joint.y), Point::new(end.x.max(0.0), end.y));
            let mirrored = self.place(Point::new(-profile.middle().x, profile.middle().y));
            let is_cone = end.x > -tolerance && profile.level_axis(tolerance).is_none();
            (is_cone && is_drawn(self.view, mirrored, tolerance)).then_some(profile)
        };
        let bars = self.view.lines.iter().filter(|line| line.is_sure() && line.shape.is_bar());
        // Where it breaks out of a curved or sloping face, a cylinder runs on past its drawn sides.
        let side = [self.span[0] - self.radius, self.span[1] + self.radius].map(|own| Point::new(self.radius, own));
        [Shape::Bar(side[0], side[1])].into_iter().chain(bars.filter_map(|line| cone(&line.shape))).collect()
    }

    fn revolve(&self, proposals: &mut Proposals, profile: &Shape, depth: f64, tolerance: f64) {
        let facing = self.view.facing;
        let raised = |v: Vector| facing.raise(v.into(), 0.0).coords;
        let (axis, side, deep) = (raised(self.way), raised(across(self.way)), Vector3::ith(facing.depth(), 1.0));
        let (start, angles): (Point3, _) = (facing.raise(self.start, depth), facet_angles(self.radius, tolerance, &[]));
        let (normal, ends) = turned::overshot(profile, tolerance);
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
        let lines = view.lines.iter().filter(|line| line.is_sure()).map(|line| &line.shape);
        let slanted: Vec<&Shape> = lines.filter(|shape| shape.is_bar() && shape.level_axis(0.0).is_none()).collect();
        let pairs = slanted.iter().enumerate().flat_map(|(i, one)| slanted[..i].iter().map(move |two| (one, two)));
        let rounds = pairs.filter_map(|(one, two)| Leaning::between(view, one, two, tolerance));
        for round in rounds.filter(|round| !round.is_a_slot(tolerance)) {
            for depth in round.cut_depth(tolerance).map_or_else(|| round.depths(arrangement), |depth| vec![depth]) {
                for profile in round.profiles(tolerance) {
                    round.revolve(proposals, &profile, depth, tolerance);
                }
            }
        }
    }
}
