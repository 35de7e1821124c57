//! A flat part as a cutting shop takes it: closed outlines at full size in millimetres, and nothing else.

use super::style::Style;
use super::writer::Writer;
use super::{header, tables};
use crate::geometry::{Bounds, Point, Point3, Vector3};
use crate::layer::Layer;
use crate::options::Units;
use crate::solid::{Brep, Curve, Face, Solid};

/// The sine of the angle within which a face is level or upright.
const SQUARE: f64 = 1e-6;
/// Chords to each piece of a free-form edge, which leaves them within a hundredth of a millimetre of it.
const CHORDS_A_SPAN: usize = 16;

/// A corner of a polyline, and the tangent of a quarter of the angle that it turns through on its way to the next.
struct Vertex {
    at: Point,
    bulge: f64,
}

/// The axis through a solid's thickness and one of its two faces, if all its others are square to those.
fn face(solid: &Solid) -> Option<(usize, &Face)> {
    let points = || solid.mesh.points.iter().map(|p| p.coords);
    let axis = (points().reduce(|a, b| a.sup(&b))? - points().reduce(|a, b| a.inf(&b))?).imin();
    let is_a_side = |face: &&Face| face.polygons.iter().all(|&i| solid.mesh.polygons[i].normal[axis].abs() < SQUARE);
    let is_level = |face: &Face| face.surface.is_plane() && face.surface.normal(face.middle)[axis].abs() > 1.0 - SQUARE;
    match solid.brep.faces.iter().filter(|face| !is_a_side(face)).collect::<Vec<_>>()[..] {
        [one, other] if is_level(one) && is_level(other) => Some((axis, one)),
        _ => None,
    }
}

/// An edge's vertices, but for its last. `axes` are the model's that run across and up.
fn vertices(brep: &Brep, (edge, is_forward): (usize, bool), axes: [usize; 2]) -> Vec<Vertex> {
    let (edge, flat) = (&brep.edges[edge], |p: Point3| Point::new(p[axes[0]], p[axes[1]]));
    let [from, to] = edge.corners.map(|corner| brep.corners[corner]);
    let at = flat(if is_forward { from } else { to });
    match &edge.curve {
        Curve::Line => vec![Vertex { at, bulge: 0.0 }],
        Curve::Circle { center, axis, .. } => {
            let (start, end) = (from - center, to - center);
            let sweep = start.cross(&end).dot(axis).atan2(start.dot(&end)).rem_euclid(std::f64::consts::TAU);
            let is_anticlockwise = axis.dot(&Vector3::ith(axes[0], 1.0).cross(&Vector3::ith(axes[1], 1.0))) > 0.0;
            vec![Vertex { at, bulge: (sweep / 4.0).tan() * if is_anticlockwise == is_forward { 1.0 } else { -1.0 } }]
        }
        Curve::Spline(spline) => {
            let mut points: Vec<Point> = spline.points(CHORDS_A_SPAN).map(flat).collect();
            if !is_forward {
                points.reverse();
            }
            points[..points.len() - 1].iter().map(|&at| Vertex { at, bulge: 0.0 }).collect()
        }
    }
}

/// The centre and the radius of a loop that is one circle.
fn circle(brep: &Brep, ring: &[(usize, bool)]) -> Option<(Point3, f64)> {
    let round = |own: &(usize, bool)| match brep.edges[own.0].curve {
        Curve::Circle { center, radius, .. } => Some((center, radius)),
        _ => None,
    };
    let first = round(ring.first()?)?;
    ring.iter().all(|own| round(own).is_some_and(|other| (other.0 - first.0).norm() < 1e-5)).then_some(first)
}

/// `None` unless the solid is one outline, of even thickness.
pub fn write(solid: &Solid) -> Option<String> {
    let ((axis, face), layer) = (face(solid)?, Layer::Visible.name());
    let axes = [[1, 2], [0, 2], [0, 1]][axis];
    let bounds = Bounds::of(solid.mesh.points.iter().map(|p| Point::new(p[axes[0]], p[axes[1]])));
    let mut body = Writer::new();
    let style = Style::new(1.0, 1.0, false);
    body.tables(1.0, &style, bounds.high, &[]);
    body.tag(0, "SECTION").tag(2, "BLOCKS");
    tables::SPACES.into_iter().for_each(|(handle, name)| body.block(handle, name, |_| ()));
    body.tag(0, "ENDSEC").tag(0, "SECTION").tag(2, "ENTITIES");
    for ring in &face.loops {
        if let Some((center, radius)) = circle(&solid.brep, ring) {
            body.entity("CIRCLE", layer, "AcDbCircle").point(10, axes.map(|k| center[k]).into()).number(40, radius);
            continue;
        }
        let vertices: Vec<Vertex> = ring.iter().flat_map(|&own| vertices(&solid.brep, own, axes)).collect();
        body.entity("LWPOLYLINE", layer, "AcDbPolyline").tag(90, vertices.len()).tag(70, 1);
        for Vertex { at, bulge } in vertices {
            body.point(10, at).tag(42, format_args!("{bulge:.10}"));
        }
    }
    body.tag(0, "ENDSEC").objects(None);
    Some(header(Units::Mm, &style, body.fresh_handle()) + &body.text)
}
