//! A solid's corners, edges and faces as entities.

use super::text::{Entities, Id, flag, length, list, ratio};
use crate::geometry::{Point3, Profile, Spline, Surface, Vector3, heading};
use crate::solid::{Brep, Curve, Face};

/// Enough for a spline to follow half a circle of 100 mm radius to within the finest accuracy.
const LEMON_SPANS: usize = 48;

/// A unit vector square to `axis`: along `wish` if that has any such part.
fn square_to(axis: Vector3, wish: Vector3) -> Vector3 {
    let flat = |v: Vector3| (v - axis * axis.dot(&v)).try_normalize(1e-9);
    flat(wish).or(flat(Vector3::ith(axis.iamin(), 1.0))).unwrap_or_default()
}

impl Entities {
    fn point(&mut self, p: Point3) -> Id {
        self.add(format!("CARTESIAN_POINT('',({}))", list(p.iter().map(|&value| length(value)))))
    }

    fn direction(&mut self, v: Vector3) -> Id {
        self.add(format!("DIRECTION('',({}))", list(v.iter().map(|&value| ratio(value)))))
    }

    fn vector(&mut self, v: Vector3) -> Id {
        let direction = self.direction(v);
        self.add(format!("VECTOR('',{direction},1.)"))
    }

    pub fn placement(&mut self, origin: Point3, axis: Vector3, start: Vector3) -> Id {
        let parts = [self.point(origin), self.direction(axis), self.direction(square_to(axis, start))];
        self.add(format!("AXIS2_PLACEMENT_3D('',{})", list(parts)))
    }

    fn spline(&mut self, spline: &Spline) -> Id {
        let controls = list(spline.controls.iter().map(|&p| self.point(p)));
        let repeats = list((0..=spline.spans()).map(|knot| if knot % spline.spans() == 0 { 4 } else { 1 }));
        let knots = list((0..=spline.spans()).map(|knot| format!("{knot}.")));
        self.add(format!(
            "B_SPLINE_CURVE_WITH_KNOTS('',3,({controls}),.UNSPECIFIED.,.F.,.F.,({repeats}),({knots}),.UNSPECIFIED.)"
        ))
    }

    fn curve(&mut self, curve: &Curve, [from, to]: [Point3; 2]) -> Id {
        match curve {
            Curve::Line => {
                let parts = [self.point(from), self.vector((to - from).try_normalize(0.0).unwrap_or_else(Vector3::x))];
                self.add(format!("LINE('',{})", list(parts)))
            }
            Curve::Circle { center, axis, radius } => {
                let placement = self.placement(*center, *axis, from - center);
                self.add(format!("CIRCLE('',{placement},{})", length(*radius)))
            }
            Curve::Spline(spline) => self.spline(spline),
        }
    }

    /// Angles start opposite the face's middle, so that no face lies across its surface's seam.
    fn turned(&mut self, origin: Point3, axis: Vector3, profile: Profile, middle: Point3) -> Id {
        let start = square_to(axis, origin - middle);
        let entity = match profile {
            Profile::Straight { normal, offset } => {
                let height = (middle - origin).dot(&axis);
                let radius = length((offset - normal.y * height) / normal.x);
                let placement =
                    self.placement(origin + axis * height, if normal.y > 1e-10 { -axis } else { axis }, start);
                match normal.y.abs() > 1e-10 {
                    true => format!("CONICAL_SURFACE('',{placement},{radius},{})", ratio(normal.y.abs().asin())),
                    false => format!("CYLINDRICAL_SURFACE('',{placement},{radius})"),
                }
            }
            Profile::Round { center, radius } if center.x.abs() < 1e-7 => {
                format!(
                    "SPHERICAL_SURFACE('',{},{})",
                    self.placement(origin + axis * center.y, axis, start),
                    length(radius)
                )
            }
            Profile::Round { center, radius } if center.x > radius => {
                format!(
                    "TOROIDAL_SURFACE('',{},{},{})",
                    self.placement(origin + axis * center.y, axis, start),
                    length(center.x),
                    length(radius)
                )
            }
            // A torus that crosses its own axis is two surfaces: an apple outside, and a lemon within.
            Profile::Round { center, radius } if center.x > 0.0 => {
                let placement = self.placement(origin + axis * center.y, axis, start);
                format!("DEGENERATE_TOROIDAL_SURFACE('',{placement},{},{},.T.)", length(center.x), length(radius))
            }
            // Kernels take a lemon for its apple, whether it is written as a torus or as a turned arc. So it is a spline.
            Profile::Round { center, radius } => {
                let reach = (-center.x / radius).acos();
                let on_it = |i: usize| {
                    let p = center + heading(reach * (i as f64 / (2 * LEMON_SPANS) as f64 - 1.0)) * radius;
                    origin + start * p.x + axis * p.y
                };
                let path: Vec<Point3> = (0..=4 * LEMON_SPANS).map(on_it).collect();
                let arc = self.spline(&Spline::fit(&path, LEMON_SPANS).unwrap_or(Spline { controls: path }));
                let pivot = list([self.point(origin), self.direction(axis)]);
                let pivot = self.add(format!("AXIS1_PLACEMENT('',{pivot})"));
                format!("SURFACE_OF_REVOLUTION('',{arc},{pivot})")
            }
        };
        self.add(entity)
    }

    fn surface(&mut self, face: &Face) -> Id {
        let entity = match &face.surface {
            Surface::Plane { normal, offset } => {
                format!("PLANE('',{})", self.placement((normal * *offset).into(), *normal, Vector3::zeros()))
            }
            Surface::Turned { origin, axis, profile } => return self.turned(*origin, *axis, *profile, face.middle),
            Surface::Ruled { spline, direction } => {
                format!("SURFACE_OF_LINEAR_EXTRUSION('',{},{})", self.spline(spline), self.vector(*direction))
            }
        };
        self.add(entity)
    }

    fn face(&mut self, face: &Face, edges: &[Id]) -> Id {
        let mut bounds = Vec::new();
        for ring in &face.loops {
            let sides =
                list(ring.iter().map(|&(edge, forward)| {
                    self.add(format!("ORIENTED_EDGE('',*,*,{},{})", edges[edge], flag(forward)))
                }));
            let ring = self.add(format!("EDGE_LOOP('',({sides}))"));
            bounds.push(
                self.add(format!(
                    "{}('',{ring},.T.)",
                    if bounds.is_empty() { "FACE_OUTER_BOUND" } else { "FACE_BOUND" }
                )),
            );
        }
        let surface = self.surface(face);
        self.add(format!("ADVANCED_FACE('',({}),{surface},{})", list(bounds), flag(face.faces_out)))
    }

    pub fn solid(&mut self, brep: &Brep, name: &str) -> Id {
        let (mut corners, mut edges) = (Vec::new(), Vec::new());
        for &corner in &brep.corners {
            let point = self.point(corner);
            corners.push(self.add(format!("VERTEX_POINT('',{point})")));
        }
        for edge in &brep.edges {
            let curve = self.curve(&edge.curve, edge.corners.map(|corner| brep.corners[corner]));
            edges.push(
                self.add(format!("EDGE_CURVE('',{},{curve},.T.)", list(edge.corners.map(|corner| corners[corner])))),
            );
        }
        let faces = list(brep.faces.iter().map(|face| self.face(face, &edges)));
        let shell = self.add(format!("CLOSED_SHELL('',({faces}))"));
        self.add(format!("MANIFOLD_SOLID_BREP({name},{shell})"))
    }
}
