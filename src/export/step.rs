//! STEP AP214: a solid, or an assembly of solids, with advanced faces on analytic surfaces, in millimetres.

use crate::geometry::{Point3, Profile, Spline, Surface, Vector3, heading};
use crate::solid::{Brep, Curve, Face, Solid};
use std::fmt::Display;

/// Millimetres: what the file states if every edge is truer than this.
const FINEST_ACCURACY: f64 = 1e-5;
/// How many times further an edge may stray between the places where it was measured.
const BETWEEN_SAMPLES: f64 = 1.5;

/// Enough for a spline to follow half a circle of 100 mm radius to within the finest accuracy.
const LEMON_SPANS: usize = 48;

/// An entity's number in the file.
#[derive(Clone, Copy)]
struct Id(usize);

impl Display for Id {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// With the point that STEP requires. Kernels find a cone's apex from its other numbers, so all need many decimals.
fn length(value: f64) -> String {
    format!("{:.12}", (value * 1e12).round() / 1e12 + 0.0).trim_end_matches('0').into()
}

fn ratio(value: f64) -> String {
    format!("{:.14}", (value * 1e14).round() / 1e14 + 0.0).trim_end_matches('0').into()
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(",")
}

fn flag(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}

/// ISO 10303-21 text: quotes and backslashes doubled, and all but printable ASCII in hexadecimal.
fn quoted(text: &str) -> String {
    let escape = |c: char| match c {
        '\'' | '\\' => format!("{c}{c}"),
        ' '..='~' => c.into(),
        '\0'..='\u{FFFF}' => format!("\\X2\\{:04X}\\X0\\", u32::from(c)),
        _ => format!("\\X4\\{:08X}\\X0\\", u32::from(c)),
    };
    format!("'{}'", text.chars().map(escape).collect::<String>())
}

/// A unit vector square to `axis`: along `wish` if that has any such part.
fn square_to(axis: Vector3, wish: Vector3) -> Vector3 {
    let flat = |v: Vector3| (v - axis * axis.dot(&v)).try_normalize(1e-9);
    flat(wish).or(flat(Vector3::ith(axis.iamin(), 1.0))).unwrap_or_default()
}

#[derive(Default)]
struct Entities(Vec<String>);

impl Entities {
    fn add(&mut self, entity: String) -> Id {
        self.0.push(format!("#{}={entity};\n", self.0.len() + 1));
        Id(self.0.len())
    }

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

    fn placement(&mut self, origin: Point3, axis: Vector3, start: Vector3) -> Id {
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

    fn solid(&mut self, brep: &Brep, name: &str) -> Id {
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

    /// `accuracy` is in millimetres.
    fn units(&mut self, accuracy: f64) -> Id {
        let millimetre = self.add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))".into());
        let radian = self.add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))".into());
        let steradian = self.add("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())".into());
        let accuracy = self.add(format!(
            "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{millimetre},'distance_accuracy_value','')",
            length(accuracy)
        ));
        self.add(format!(
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({accuracy}))\
             GLOBAL_UNIT_ASSIGNED_CONTEXT(({millimetre},{radian},{steradian}))REPRESENTATION_CONTEXT('',''))"
        ))
    }

    /// Gives the product's definition.
    fn product(&mut self, name: &str, shape: Id) -> Id {
        let application =
            self.add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')".into());
        self.add(format!(
            "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,{application})"
        ));
        let context = self.add(format!("PRODUCT_CONTEXT('',{application},'mechanical')"));
        let product = self.add(format!("PRODUCT({name},{name},'',({context}))"));
        self.add(format!("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))"));
        let formation = self.add(format!("PRODUCT_DEFINITION_FORMATION('','',{product})"));
        let stage = self.add(format!("PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')"));
        let definition = self.add(format!("PRODUCT_DEFINITION('design','',{formation},{stage})"));
        let shaped = self.add(format!("PRODUCT_DEFINITION_SHAPE('','',{definition})"));
        self.add(format!("SHAPE_DEFINITION_REPRESENTATION({shaped},{shape})"));
        definition
    }

    /// Gives the part's definition and its shape.
    fn part(&mut self, brep: &Brep, name: &str, origin: Id, units: Id) -> (Id, Id) {
        let solid = self.solid(brep, name);
        let shape = self.add(format!("ADVANCED_BREP_SHAPE_REPRESENTATION({name},({origin},{solid}),{units})"));
        (self.product(name, shape), shape)
    }

    /// The first of each kind of part is modelled where it stands, and its equals are that one moved.
    fn assembly(&mut self, parts: &[Solid], part_name: impl Fn(usize) -> String, name: &str, origin: Id, units: Id) {
        /// Millimetres within which two parts are one product. Any more would move a face that was solved.
        const EQUAL: f64 = 1e-3;
        let (mut products, mut instances) = (Vec::<(&Solid, String, [Id; 3])>::new(), Vec::new());
        for (part, name) in parts.iter().enumerate().map(|(i, part)| (part, quoted(&part_name(i)))) {
            let equal =
                products.iter().find_map(|own| Some((own.1.clone(), own.2, own.0.mesh.motion_to(&part.mesh, EQUAL)?)));
            let (name, ids, (turn, shift)) = equal.unwrap_or_else(|| {
                let own = self.placement(Point3::origin(), Vector3::z(), Vector3::x());
                let (child, shape) = self.part(&part.brep, &name, own, units);
                products.push((part, name.clone(), [own, child, shape]));
                (name, [own, child, shape], (nalgebra::Matrix3::identity(), Vector3::zeros()))
            });
            instances.push((name, ids, self.placement(shift.into(), turn * Vector3::z(), turn * Vector3::x())));
        }
        let places = list([origin].into_iter().chain(instances.iter().map(|instance| instance.2)));
        let whole = self.add(format!("SHAPE_REPRESENTATION({name},({places}),{units})"));
        let parent = self.product(name, whole);
        for (i, (name, [own, child, shape], place)) in instances.into_iter().enumerate() {
            let usage = self.add(format!("NEXT_ASSEMBLY_USAGE_OCCURRENCE('{}',{name},'',{parent},{child},$)", i + 1));
            let usage = self.add(format!("PRODUCT_DEFINITION_SHAPE('','',{usage})"));
            let motion = self.add(format!("ITEM_DEFINED_TRANSFORMATION('','',{own},{place})"));
            let placed = self.add(format!(
                "(REPRESENTATION_RELATIONSHIP('','',{shape},{whole})\
                 REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({motion})SHAPE_REPRESENTATION_RELATIONSHIP())"
            ));
            self.add(format!("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({placed},{usage})"));
        }
    }
}

/// The header has no date, so that the same sheet always gives the same file.
/// `part_name` gives the name of an assembly's part by its number.
pub fn write(solid: &Solid, name: &str, part_name: impl Fn(usize) -> String) -> String {
    let (mut entities, name) = (Entities::default(), quoted(name));
    let gap = solid.bodies().map(|body| body.brep.accuracy()).fold(0.0, f64::max);
    let origin = entities.placement(Point3::origin(), Vector3::z(), Vector3::x());
    let units = entities.units((BETWEEN_SAMPLES * gap).max(FINEST_ACCURACY));
    if solid.parts.is_empty() {
        entities.part(&solid.brep, &name, origin, units);
    } else {
        entities.assembly(&solid.parts, part_name, &name, origin, units);
    }
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME({name},'',(''),(''),'scan2solid','scan2solid','');\n\
         FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));\nENDSEC;\nDATA;\n{}ENDSEC;\nEND-ISO-10303-21;\n",
        entities.0.concat()
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text_and_numbers_keep_their_point() {
        assert_eq!(quoted("it's\\ä\n"), r"'it''s\\\X2\00E4\X0\\X2\000A\X0\'");
        assert_eq!([length(24.999_999_999_999_9), length(-1e-14), length(0.125)], ["25.", "0.", "0.125"]);
    }
}
