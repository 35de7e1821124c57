//! The analytic surfaces that a solid's faces lie on.

use super::{Point, Point3, Spline, Vector, Vector3, unit};

/// A turned surface's outline, with x the distance from the axis and y the distance along it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Profile {
    /// A cylinder or a cone. The unit normal points away from the axis.
    Straight { normal: Vector, offset: f64 },
    /// A sphere or a torus.
    Round { center: Point, radius: f64 },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Surface {
    Plane {
        normal: Vector3,
        offset: f64,
    },
    /// `origin` is the point of the axis nearest the model's origin.
    Turned {
        origin: Point3,
        axis: Vector3,
        profile: Profile,
    },
    /// A flat spline, in the plane through the model's origin, swept along that plane's normal.
    Ruled {
        spline: Spline,
        direction: Vector3,
    },
}

impl Surface {
    /// The signed distance to `p`, and the unit normal in which it grows.
    pub fn gauge(&self, p: Point3) -> (f64, Vector3) {
        match self {
            Self::Plane { normal, offset } => (normal.dot(&p.coords) - offset, *normal),
            Self::Turned { origin, axis, profile } => {
                let height = (p - origin).dot(axis);
                let spoke = p - origin - axis * height;
                let flat = Point::new(spoke.norm(), height);
                let (distance, normal) = match profile {
                    Profile::Straight { normal, offset } => (normal.dot(&flat.coords) - offset, *normal),
                    Profile::Round { center, radius } => ((flat - center).norm() - radius, unit(flat - center)),
                };
                (distance, spoke.try_normalize(1e-12).unwrap_or_default() * normal.x + axis * normal.y)
            }
            Self::Ruled { spline, direction } => {
                let flat = p - direction * direction.dot(&p.coords);
                let t = spline.nearest(flat);
                let normal = spline.velocity(t).cross(direction).normalize();
                ((flat - spline.at(t)).dot(&normal), normal)
            }
        }
    }

    pub fn normal(&self, p: Point3) -> Vector3 {
        self.gauge(p).1
    }

    pub fn is_plane(&self) -> bool {
        matches!(self, Self::Plane { .. })
    }

    pub fn has_on_axis(&self, p: Point3) -> bool {
        matches!(self, Self::Turned { origin, axis, .. } if (p - origin).cross(axis).norm() < 1e-6)
    }

    /// Whether the two are one surface, with lengths equal to within `slack`.
    pub fn coincides(&self, other: &Self, slack: f64) -> bool {
        /// Radians: directions that come from the same solved numbers differ by rounding alone.
        const PARALLEL: f64 = 1e-8;
        match (self, other) {
            (Self::Plane { normal: a, offset: c }, Self::Plane { normal: b, offset: d }) => {
                let sign = a.dot(b).signum();
                (a - b * sign).norm() < PARALLEL && (c - d * sign).abs() <= slack
            }
            (Self::Turned { origin: p, axis: a, profile: one }, Self::Turned { origin: q, axis: b, profile: two }) => {
                let same_profile = match (one, two) {
                    (Profile::Straight { normal: m, offset: c }, Profile::Straight { normal: n, offset: d }) => {
                        (m - n).norm() < PARALLEL && (c - d).abs() <= slack
                    }
                    (Profile::Round { center: c, radius: r }, Profile::Round { center: d, radius: s }) => {
                        (c - d).norm() <= slack && (r - s).abs() <= slack
                    }
                    _ => false,
                };
                same_profile && (a - b).norm() < PARALLEL && (p - q).norm() <= slack
            }
            _ => self == other,
        }
    }
}
