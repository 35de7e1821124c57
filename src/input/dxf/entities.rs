//! Flattens entities and the blocks that they insert into one drawing.

use super::pens::Pen;
use super::tags::Record;
use super::{Tables, curves, dimension, hatch, text};
use crate::geometry::{Arc, Point, Shape, Vector, Vector3, across, unit};
use crate::input::drawing;
use crate::input::{Dashes, Drawing, Label, Line, Purpose};
use nalgebra::{Matrix2, Matrix3, Rotation2};

/// A block that inserts itself never ends, and a few that insert each other often make billions of lines.
const DEEPEST_NESTING: usize = 32;
pub const MOST_ENTITIES: usize = 500_000;
/// Kinds that draw nothing of a part, or are read with the entity before them.
const NOT_GEOMETRY: [&str; 11] = [
    "POINT",
    "ATTDEF",
    "VERTEX",
    "SEQEND",
    "VIEWPORT",
    "XLINE",
    "RAY",
    "WIPEOUT",
    "TOLERANCE",
    "MULTILEADER",
    "ACAD_TABLE",
];

/// From an entity's coordinates to the drawing's.
type Placing = Matrix3<f64>;

struct Flattener<'a> {
    tables: &'a Tables<'a>,
    drawing: Drawing,
    visited: usize,
}

/// From an entity's own plane to its block, by DXF's arbitrary axis algorithm. A mirrored entity's normal is -Z.
fn own_plane(entity: &Record) -> Placing {
    let normal =
        entity.point(210).coords.push(entity.get(230).unwrap_or(1.0)).try_normalize(0.0).unwrap_or_else(Vector3::z);
    let x = if normal.xy().amax() < 1.0 / 64.0 { Vector3::y() } else { Vector3::z() }.cross(&normal).normalize();
    Matrix2::from_columns(&[x.xy(), normal.cross(&x).xy()]).to_homogeneous()
}

fn placed(shape: &Shape, placing: &Placing) -> Vec<Shape> {
    let [x, y] = [Vector::x(), Vector::y()].map(|axis| placing.transform_vector(&axis));
    match shape {
        Shape::Arc(arc) if (x.norm() - y.norm()).abs().max(x.dot(&y).abs() / y.norm()) > 1e-9 * x.norm() => {
            curves::ellipse(
                placing.transform_point(&arc.center),
                x * arc.radius,
                y * arc.radius,
                arc.start,
                arc.start + arc.sweep,
            )
        }
        _ => vec![shape.mapped(|p| placing.transform_point(&p))],
    }
}

fn placed_label(label: Label, placing: &Placing) -> Label {
    let (map, way) = (|p: Point| placing.transform_point(&p), placing.transform_vector(&label.way));
    Label {
        center: map(label.center),
        size: label.size * way.norm(),
        way: unit(way),
        measure: label.measure.map(|measure| measure.mapped(map)),
        text: label.text,
    }
}

fn light_polyline(entity: &Record) -> Vec<Shape> {
    let mut corners: Vec<(Point, f64)> = Vec::new();
    for (code, value) in &entity.tags {
        match (code, corners.last_mut()) {
            (10, _) => corners.push((Point::new(value.number(), 0.0), 0.0)),
            (20, Some(corner)) => corner.0.y = value.number(),
            (42, Some(corner)) => corner.1 = value.number(),
            _ => {}
        }
    }
    curves::outline(&corners, entity.flags(70) & 1 == 1)
}

fn spline(entity: &Record) -> Option<Vec<Shape>> {
    let numbers = |code: i32| entity.all(code).map(|value| value.number()).collect::<Vec<f64>>();
    let mut fits = entity.points(11);
    fits.extend(fits.first().copied().filter(|_| entity.flags(70) & 1 == 1));
    curves::nurbs(entity.flags(71) as usize, &entity.points(10), &numbers(41), &numbers(40))
        .or_else(|| (fits.len() > 1).then(|| curves::interpolated(fits)))
}

/// The shapes of a plain entity in its block's coordinates. `following` is the records after it.
fn shapes(entity: &Record, following: &[Record]) -> Option<Vec<Shape>> {
    /// POLYLINE and VERTEX flags.
    const MESH: i64 = 16 | 64;
    const SPLINE_FRAME: i64 = 16;
    let in_own_plane =
        |shapes: Vec<Shape>| Some(shapes.iter().flat_map(|shape| placed(shape, &own_plane(entity))).collect());
    match entity.kind.as_str() {
        "LINE" => Some(vec![Shape::Bar(entity.point(10), entity.point(11))]),
        "CIRCLE" => in_own_plane(vec![Shape::Arc(Arc::circle(entity.point(10), entity.number(40).abs()))]),
        "ARC" => {
            in_own_plane(vec![curves::arc(entity.point(10), entity.number(40), entity.number(50), entity.number(51))])
        }
        "LWPOLYLINE" => in_own_plane(light_polyline(entity)),
        "POLYLINE" if entity.flags(70) & MESH == 0 => {
            let corners = following
                .iter()
                .take_while(|record| record.kind == "VERTEX")
                .filter(|vertex| vertex.flags(70) & SPLINE_FRAME == 0);
            in_own_plane(curves::outline(
                &corners.map(|vertex| (vertex.point(10), vertex.number(42))).collect::<Vec<_>>(),
                entity.flags(70) & 1 == 1,
            ))
        }
        "ELLIPSE" => {
            let major = entity.point(11).coords;
            let minor = across(major) * entity.number(40) * entity.get(230).unwrap_or(1.0).signum();
            Some(curves::ellipse(entity.point(10), major, minor, entity.number(41), entity.number(42)))
        }
        "SPLINE" => spline(entity),
        "LEADER" => Some(entity.points(10).windows(2).map(|pair| Shape::Bar(pair[0], pair[1])).collect()),
        _ => None,
    }
}

impl Flattener<'_> {
    fn draw(&mut self, shapes: &[Shape], pen: &Pen, placing: &Placing) {
        let weighted = pen.weight.map(|hundredths| drawing::Pen::new(hundredths / 100.0, [0; 3]));
        let line = |shape: Shape| Line { shape, dashes: pen.dashes, pen: weighted, purpose: pen.purpose };
        self.visited += shapes.len().saturating_sub(1);
        self.drawing.lines.extend(
            shapes.iter().flat_map(|shape| placed(shape, placing)).filter(|shape| shape.length().is_normal()).map(line),
        );
    }

    fn write(&mut self, labels: impl IntoIterator<Item = Label>, placing: &Placing) {
        self.drawing.labels.extend(
            labels
                .into_iter()
                .map(|label| placed_label(label, placing))
                .filter(|label| (label.center.coords + label.size).sum().is_finite()),
        );
    }

    fn note_unread(&mut self, what: String) {
        if !self.drawing.unread.contains(&what) {
            self.drawing.unread.push(what);
        }
    }

    /// A filled area: an arrowhead if it is a triangle, else hatching.
    fn fill(&mut self, edges: &[Shape], is_solid: bool, pen: &Pen, placing: &Placing) {
        let mut pen = pen.clone();
        match edges {
            [Shape::Bar(a, b), Shape::Bar(c, d), Shape::Bar(..)] if is_solid => {
                let third = if c == a || c == b { d } else { c };
                self.drawing.triangles.push([a, b, third].map(|corner| placing.transform_point(corner)));
            }
            _ if pen.purpose == Some(Purpose::Dimension) && is_solid => self.draw(edges, &pen, placing),
            _ => {
                (pen.purpose, pen.dashes) = (Some(Purpose::Hatch), Dashes::Solid);
                self.draw(&hatch::fill(edges), &pen, placing);
            }
        }
    }

    fn insert(&mut self, entity: &Record, pen: &Pen, placing: &Placing, depth: usize) -> Result<(), String> {
        /// A block flag: its contents are in another file.
        const EXTERNAL: i64 = 4;
        let Some([block, contents @ ..]) =
            self.tables.blocks.get(&entity.name(2)).copied().filter(|block| block[0].flags(70) & EXTERNAL == 0)
        else {
            self.note_unread(format!("the missing block {}", entity.text(2)));
            return Ok(());
        };
        let scale =
            Placing::new_nonuniform_scaling(&Vector::new(entity.get(41).unwrap_or(1.0), entity.get(42).unwrap_or(1.0)));
        let frame = placing
            * own_plane(entity)
            * Placing::new_translation(&entity.point(10).coords)
            * Rotation2::new(entity.number(50).to_radians()).to_homogeneous();
        for (column, row) in
            (0..entity.flags(70).max(1)).flat_map(|column| (0..entity.flags(71).max(1)).map(move |row| (column, row)))
        {
            let step = Placing::new_translation(&Vector::new(
                column as f64 * entity.number(44),
                row as f64 * entity.number(45),
            ));
            self.add(
                contents,
                pen,
                &(frame * step * scale * Placing::new_translation(&-block.point(10).coords)),
                depth + 1,
            )?;
        }
        Ok(())
    }

    fn dimension(&mut self, entity: &Record, mut pen: Pen, placing: &Placing, depth: usize) -> Result<(), String> {
        pen.purpose = Some(Purpose::Dimension);
        let mut picture = Flattener { tables: self.tables, drawing: Drawing::default(), visited: self.visited };
        picture.add(
            self.tables.blocks.get(&entity.name(2)).map_or(&[], |block| &block[1..]),
            &pen,
            &Placing::identity(),
            depth + 1,
        )?;
        self.visited = picture.visited;
        let Drawing { lines, labels, triangles, .. } = picture.drawing;
        let heads = triangles.iter().flat_map(|corners| curves::polyline(&corners.map(|corner| (corner, 0.0)), true));
        self.draw(&lines.into_iter().map(|line| line.shape).chain(heads).collect::<Vec<_>>(), &pen, placing);
        self.write(
            dimension::label(entity, labels, self.tables.dimension_styles.get(&entity.name(3)).copied()),
            placing,
        );
        Ok(())
    }

    fn add(&mut self, entities: &[Record], parent: &Pen, placing: &Placing, depth: usize) -> Result<(), String> {
        self.visited += entities.len() + 1;
        if depth > DEEPEST_NESTING {
            return Err(format!("its blocks nest past the limit of {DEEPEST_NESTING} deep, or one inserts itself"));
        } else if self.visited > MOST_ENTITIES {
            return Err(format!("it has more than the limit of {MOST_ENTITIES} entities, with its blocks expanded"));
        }
        for (i, entity) in entities.iter().enumerate() {
            let Some(mut pen) = parent.of(entity, self.tables) else { continue };
            let flat = placing * own_plane(entity);
            match entity.kind.as_str() {
                "INSERT" => self.insert(entity, &pen, placing, depth)?,
                "DIMENSION" | "ARC_DIMENSION" => self.dimension(entity, pen, placing, depth)?,
                "ATTRIB" if entity.flags(70) & 1 == 1 => {}
                "TEXT" | "ATTRIB" => self.write(text::single_line(entity), &flat),
                "MTEXT" => self.write(text::paragraph(entity), placing),
                "SOLID" | "TRACE" => {
                    let mut corners: Vec<(Point, f64)> = [10, 11, 13, 12]
                        .iter()
                        .filter(|&&code| entity.get(code).is_some())
                        .map(|&code| (entity.point(code), 0.0))
                        .collect();
                    corners.dedup();
                    self.fill(&curves::polyline(&corners, true), true, &pen, &flat);
                }
                "HATCH" => match hatch::boundary(entity) {
                    Some(edges) => self.fill(&edges, entity.flags(70) == 1, &pen, &flat),
                    None => self.note_unread("a malformed HATCH".into()),
                },
                kind if NOT_GEOMETRY.contains(&kind) => {}
                kind => {
                    pen.purpose = pen.purpose.or((kind == "LEADER").then_some(Purpose::Dimension));
                    match shapes(entity, &entities[i + 1..]) {
                        Some(shapes) => self.draw(&shapes, &pen, placing),
                        None => self.note_unread(format!("{kind} entities")),
                    }
                }
            }
        }
        Ok(())
    }
}

pub fn flatten(tables: &Tables, entities: &[Record]) -> Result<Drawing, String> {
    let mut flattener = Flattener { tables, drawing: Drawing::default(), visited: 0 };
    flattener.add(entities, &Pen::model_space(), &Placing::identity(), 0)?;
    Ok(flattener.drawing)
}
