//! The form of a wire. A shape is measured by length from its start; its *carrier* is the whole line or circle.

use super::{Bounds, Point, Vector, across, heading, least, piece_count, unit};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// Runs from `start` through a positive `sweep`, both in radians; a full turn is a circle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arc {
    pub center: Point,
    pub radius: f64,
    pub start: f64,
    pub sweep: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Bar(Point, Point),
    Arc(Arc),
    /// Two or more closely spaced points on a free-form curve.
    Curve(Vec<Point>),
}

impl Arc {
    pub fn circle(center: Point, radius: f64) -> Self {
        Self { center, radius, start: 0.0, sweep: TAU }
    }

    pub fn is_circle(&self) -> bool {
        self.sweep >= TAU
    }

    pub fn at_angle(&self, angle: f64) -> Point {
        self.center + heading(angle) * self.radius
    }

    pub fn angle_of(&self, p: Point) -> f64 {
        (p.y - self.center.y).atan2(p.x - self.center.x)
    }

    /// How far `angle` is past the start, within half a turn of the arc's middle.
    pub fn turn_to(&self, angle: f64) -> f64 {
        (angle - self.start - self.sweep / 2.0 + PI).rem_euclid(TAU) - PI + self.sweep / 2.0
    }

    pub fn covers(&self, angle: f64) -> bool {
        self.is_circle() || (0.0..=self.sweep).contains(&self.turn_to(angle))
    }

    /// The arc of the same circle from `from` round to `to`.
    pub fn between(&self, from: Point, to: Point) -> Self {
        let start = self.angle_of(from);
        Self { start, sweep: (self.angle_of(to) - start).rem_euclid(TAU), ..*self }
    }
}

#[inline]
fn bar_distance(a: Point, b: Point, p: Point) -> f64 {
    let (run, spoke) = (b - a, p - a);
    (spoke - run * (spoke.dot(&run) / run.norm_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)).norm()
}

fn segments(points: &[Point]) -> impl Iterator<Item = (f64, Shape)> + '_ {
    points.windows(2).scan(0.0, |before, pair| {
        let start = *before;
        *before += (pair[1] - pair[0]).norm();
        Some((start, Shape::Bar(pair[0], pair[1])))
    })
}

fn segment_at(points: &[Point], s: f64) -> (f64, Shape) {
    segments(points).take_while(|(start, _)| *start <= s).last().unwrap_or((0.0, Shape::Bar(points[0], points[1])))
}

impl Shape {
    pub fn length(&self) -> f64 {
        match self {
            Self::Bar(a, b) => (b - a).norm(),
            Self::Arc(arc) => arc.radius * arc.sweep,
            Self::Curve(points) => points.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum(),
        }
    }

    /// The point `s` along the carrier, which may be past either end.
    pub fn at(&self, s: f64) -> Point {
        match self {
            Self::Bar(a, b) => a + unit(b - a) * s,
            Self::Arc(arc) => arc.at_angle(arc.start + s / arc.radius),
            Self::Curve(points) => {
                let (start, segment) = segment_at(points, s);
                segment.at(s - start)
            }
        }
    }

    pub fn tangent(&self, s: f64) -> Vector {
        match self {
            Self::Bar(a, b) => unit(b - a),
            Self::Arc(arc) => across(heading(arc.start + s / arc.radius)),
            Self::Curve(points) => segment_at(points, s).1.tangent(0.0),
        }
    }

    /// How far along the carrier the point nearest `p` lies.
    pub fn along(&self, p: Point) -> f64 {
        match self {
            Self::Bar(a, b) => (p - a).dot(&unit(b - a)),
            Self::Arc(arc) => arc.turn_to(arc.angle_of(p)) * arc.radius,
            Self::Curve(points) => {
                least(segments(points), |(_, bar)| bar.distance(p)).map_or(0.0, |(start, bar)| start + bar.along(p))
            }
        }
    }

    /// The distance from `p` to the carrier.
    pub fn offset(&self, p: Point) -> f64 {
        match self {
            Self::Arc(arc) => ((p - arc.center).norm() - arc.radius).abs(),
            _ => (p - self.at(self.along(p))).norm(),
        }
    }

    pub fn distance(&self, p: Point) -> f64 {
        match self {
            Self::Bar(a, b) => bar_distance(*a, *b, p),
            Self::Arc(arc) if arc.is_circle() || arc.covers(arc.angle_of(p)) => self.offset(p),
            Self::Arc(_) => self.ends().map(|end| (end - p).norm()).into_iter().fold(f64::MAX, f64::min),
            Self::Curve(points) => {
                points.windows(2).map(|pair| bar_distance(pair[0], pair[1], p)).fold(f64::MAX, f64::min)
            }
        }
    }

    /// Whether it passes within `reach` of a point, at an angle to `way` whose sine is less than `sine`.
    pub fn runs_with(&self, p: Point, way: Vector, reach: f64, sine: f64) -> bool {
        self.distance(p) < reach && self.tangent(self.along(p)).perp(&way).abs() < sine
    }

    pub fn ends(&self) -> [Point; 2] {
        match self {
            Self::Bar(a, b) => [*a, *b],
            Self::Arc(arc) => [arc.at_angle(arc.start), arc.at_angle(arc.start + arc.sweep)],
            Self::Curve(points) => [points[0], points[points.len() - 1]],
        }
    }

    /// The direction in which the shape leaves by its start (0) or its end (1).
    pub fn outward(&self, end: usize) -> Vector {
        if end == 0 { -self.tangent(0.0) } else { self.tangent(self.length()) }
    }

    pub fn middle(&self) -> Point {
        self.at(self.length() / 2.0)
    }

    pub fn arc(&self) -> Option<&Arc> {
        if let Self::Arc(arc) = self { Some(arc) } else { None }
    }

    pub fn is_bar(&self) -> bool {
        matches!(self, Self::Bar(..))
    }

    pub fn is_circle(&self) -> bool {
        self.arc().is_some_and(Arc::is_circle)
    }

    /// For a bar whose ends differ by at most `slack` across an axis, that axis.
    pub fn level_axis(&self, slack: f64) -> Option<usize> {
        let Self::Bar(a, b) = self else { return None };
        let run = (b - a).abs();
        (run.min() <= slack).then(|| run.imax())
    }

    /// The stretch of the carrier between two lengths along it.
    pub fn part(&self, from: f64, to: f64) -> Self {
        match self {
            Self::Bar(..) => Self::Bar(self.at(from), self.at(to)),
            Self::Arc(arc) => Self::Arc(Arc {
                start: arc.start + from / arc.radius,
                sweep: ((to - from) / arc.radius).clamp(0.0, TAU),
                ..*arc
            }),
            Self::Curve(points) => {
                let inner = segments(points).filter(|(s, _)| from < *s && *s < to).map(|(_, bar)| bar.ends()[0]);
                Self::Curve([self.at(from)].into_iter().chain(inner).chain([self.at(to)]).collect())
            }
        }
    }

    /// Evenly spaced lengths from end to end, no more than `step` apart.
    pub fn stations(&self, step: f64) -> impl Iterator<Item = f64> + use<> {
        let length = self.length();
        let count = piece_count(length / step, 1.0);
        (0..=count as usize).map(move |i| length * i as f64 / count)
    }

    pub fn points(&self, step: f64) -> impl Iterator<Item = Point> + '_ {
        self.stations(step).map(|s| self.at(s))
    }

    pub fn bounds(&self) -> Bounds {
        match self {
            Self::Bar(..) => Bounds::of(self.ends()),
            Self::Arc(arc) if arc.is_circle() => Bounds::of([arc.center]).grown(arc.radius),
            Self::Arc(arc) => {
                let extremes = (0..4).map(|k| f64::from(k) * FRAC_PI_2).filter(|&angle| arc.covers(angle));
                Bounds::of(extremes.map(|angle| arc.at_angle(angle)).chain(self.ends()))
            }
            Self::Curve(points) => Bounds::of(points.iter().copied()),
        }
    }

    /// The image under a map that nearly keeps shape. A mirrored arc swaps its ends.
    pub fn mapped(&self, map: impl Fn(Point) -> Point) -> Self {
        match self {
            Self::Bar(a, b) => Self::Bar(map(*a), map(*b)),
            Self::Curve(points) => Self::Curve(points.iter().map(|&p| map(p)).collect()),
            Self::Arc(arc) => {
                let center = map(arc.center);
                let [x, y] = [0.0, FRAC_PI_2].map(|angle| map(arc.at_angle(angle)) - center);
                let circle = Arc::circle(center, (x.norm() + y.norm()) / 2.0);
                let first = map(self.ends()[usize::from(x.perp(&y) < 0.0)]);
                Self::Arc(if arc.is_circle() {
                    circle
                } else {
                    Arc { start: circle.angle_of(first), sweep: arc.sweep, ..circle }
                })
            }
        }
    }

    /// Its pieces to either side of another line, which is drawn on as far as need be.
    pub fn parted_by(&self, other: &Self) -> Vec<Self> {
        let crossings = self.crossings(other).into_iter().map(|p| self.along(p));
        let mut stops: Vec<f64> =
            crossings.filter(|s| (0.0..self.length()).contains(s)).chain([0.0, self.length()]).collect();
        stops.sort_by(f64::total_cmp);
        stops.windows(2).filter(|own| own[1] > own[0]).map(|own| self.part(own[0], own[1])).collect()
    }

    /// Where the two carriers cross.
    pub fn crossings(&self, other: &Self) -> Vec<Point> {
        let chord = |middle: Point, way: Vector, squared: f64| {
            if squared < 0.0 { Vec::new() } else { vec![middle - way * squared.sqrt(), middle + way * squared.sqrt()] }
        };
        match (self, other) {
            (Self::Curve(points), shape) | (shape, Self::Curve(points)) => {
                let on_segment = |(_, bar): (f64, Shape)| {
                    let mut found = bar.crossings(shape);
                    found.retain(|&p| (0.0..=bar.length()).contains(&bar.along(p)));
                    found
                };
                segments(points).flat_map(on_segment).collect()
            }
            (Self::Bar(a, b), Self::Bar(c, d)) => {
                let sine = (b - a).perp(&(d - c));
                if sine == 0.0 { Vec::new() } else { vec![a + (b - a) * ((c - a).perp(&(d - c)) / sine)] }
            }
            (bar @ Self::Bar(..), Self::Arc(arc)) | (Self::Arc(arc), bar @ Self::Bar(..)) => {
                let foot = bar.at(bar.along(arc.center));
                chord(foot, bar.tangent(0.0), arc.radius.powi(2) - (foot - arc.center).norm_squared())
            }
            (Self::Arc(a), Self::Arc(b)) => {
                let (apart, way) = ((b.center - a.center).norm().max(1e-12), unit(b.center - a.center));
                let reach = (apart * apart + a.radius.powi(2) - b.radius.powi(2)) / (2.0 * apart);
                chord(a.center + way * reach, across(way), a.radius.powi(2) - reach * reach)
            }
        }
    }

    /// Where the two carriers touch, if they come within `slack` of being tangent.
    pub fn tangency(&self, other: &Self, slack: f64) -> Option<Point> {
        let touch = match (self, other) {
            (bar @ Self::Bar(..), Self::Arc(arc)) | (Self::Arc(arc), bar @ Self::Bar(..)) => {
                bar.at(bar.along(arc.center))
            }
            (Self::Arc(a), Self::Arc(b)) if (a.center - b.center).norm() > 2.0 * slack => {
                let way = unit(b.center - a.center) * a.radius;
                least([a.center + way, a.center - way], |&p| other.offset(p))?
            }
            _ => return None,
        };
        (self.offset(touch).max(other.offset(touch)) <= slack).then_some(touch)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_solved_far_off_has_points_that_fit_in_memory() {
        let bar = |length| Shape::Bar(Point::origin(), Point::new(length, 0.0));
        assert_eq!([10.0, 1e15].map(|length| bar(length).stations(1.0).take(1_000_000).count()), [11, 200_001]);
    }

    #[test]
    fn a_mirrored_arc_covers_the_mirrored_points() {
        let arc = Shape::Arc(Arc { center: Point::new(1.0, 2.0), radius: 5.0, start: 0.3, sweep: 2.0 });
        let mirror = |p: Point| Point::new(p.x, -p.y);
        let image = arc.mapped(mirror);
        assert!(arc.points(1.0).all(|p| image.distance(mirror(p)) < 1e-9));
        assert!((image.length() - 10.0).abs() < 1e-9);
    }

    #[test]
    fn carriers_cross_and_touch_where_they_should() {
        let circle = Shape::Arc(Arc::circle(Point::origin(), 5.0));
        let level = |y| Shape::Bar(Point::new(10.0, y), Point::new(11.0, y));
        assert_eq!(circle.crossings(&level(3.0)), [Point::new(-4.0, 3.0), Point::new(4.0, 3.0)]);
        assert_eq!(circle.tangency(&level(5.1), 0.2), Some(Point::new(0.0, 5.1)));
        assert_eq!(circle.tangency(&level(4.0), 0.2), None);
    }
}
