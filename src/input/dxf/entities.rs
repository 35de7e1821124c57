//! Flattens entities and the blocks that they insert into one sketch.

use super::pens::Pen;
use super::shapes::{self, Placing, own_plane};
use super::sketch::{Sketch, Stroke, Wipeout};
use super::tables::{self, Entity, Tables};
use super::tags::Record;
use super::{curves, dimension, hatch, hiding, leaders, text};
use crate::geometry::{Point, Shape, Vector};
use crate::input::drawing;
use crate::input::{Dashes, Label, Line, Purpose};
use nalgebra::Rotation2;

/// A block that inserts itself never ends, and a few that insert each other often make billions of lines.
const DEEPEST_NESTING: usize = 32;
pub const MOST_ENTITIES: usize = 500_000;
/// Kinds that are known to say nothing of a part's shape. Any other that is not read is a finding.
const HARMLESS: [&str; 8] = ["POINT", "XLINE", "RAY", "VIEWPORT", "TOLERANCE", "LIGHT", "SUN", "SEQEND"];
/// Flags of an attribute.
const INVISIBLE: i64 = 1;
const CONSTANT: i64 = 2;

/// Where the entities of one block are drawn, and with what.
#[derive(Clone)]
struct Setting {
    pen: Pen,
    placing: Placing,
    depth: usize,
}

pub struct Flattener<'a> {
    tables: &'a Tables<'a>,
    /// The layers that the viewport freezes.
    pub frozen: Vec<String>,
    sketch: Sketch,
    /// The tip and the tail of each LEADER.
    leaders: Vec<[Point; 2]>,
    visited: usize,
}

impl Setting {
    fn within(&self, placing: &Placing) -> Self {
        Self { placing: self.placing * placing, ..self.clone() }
    }

    fn serving(&self, purpose: Purpose) -> Self {
        Self { pen: Pen { purpose: Some(purpose), ..self.pen.clone() }, ..self.clone() }
    }

    fn place(&self, p: Point) -> Point {
        self.placing.transform_point(&p)
    }
}

impl<'a> Flattener<'a> {
    pub fn new(tables: &'a Tables<'a>) -> Self {
        Self { tables, frozen: Vec::new(), sketch: Sketch::default(), leaders: Vec::new(), visited: 0 }
    }

    /// The entities of model space or of a layout.
    pub fn flatten(&mut self, entities: &[Entity]) -> Result<Sketch, String> {
        self.apart(entities.to_vec(), &Setting { pen: Pen::outermost(), placing: Placing::identity(), depth: 0 })
    }

    /// A sketch of some entities by themselves, in their own coordinates.
    fn apart(&mut self, entities: Vec<Entity>, setting: &Setting) -> Result<Sketch, String> {
        let outer = (std::mem::take(&mut self.sketch), std::mem::take(&mut self.leaders));
        self.add(entities, &Setting { placing: Placing::identity(), ..setting.clone() })?;
        let mut own = hiding::wiped(std::mem::replace(&mut self.sketch, outer.0));
        std::mem::replace(&mut self.leaders, outer.1).into_iter().for_each(|ends| leaders::tie(ends, &mut own.labels));
        Ok(own)
    }

    fn draw(&mut self, drawn: &[Shape], Setting { pen, placing, .. }: &Setting) {
        let weighted = pen.weight.map(|hundredths| drawing::Pen::new(hundredths / 100.0, [0; 3]));
        let stroke = |shape: Shape| Stroke {
            line: Line { shape, dashes: pen.dashes, pen: weighted, purpose: pen.purpose },
            hint: pen.hint,
        };
        self.visited += drawn.len().saturating_sub(1);
        let placed = drawn.iter().flat_map(|shape| shapes::placed(shape, placing));
        self.sketch.strokes.extend(placed.filter(|shape| shape.length().is_normal()).map(stroke));
    }

    fn write(&mut self, labels: impl IntoIterator<Item = Label>, setting: &Setting) {
        let placed = labels.into_iter().map(|label| label.mapped(&setting.placing));
        self.sketch.labels.extend(placed.filter(|label| (label.center.coords + label.size).sum().is_finite()));
    }

    fn note_unread(&mut self, what: String, entity: &Record, setting: &Setting) {
        self.sketch.note_unread(what, entity.get(10).map(|_| setting.place(entity.point(10))));
    }

    /// A filled area: an arrowhead if it is a triangle, else hatching.
    fn fill(&mut self, edges: &[Shape], is_solid: bool, setting: &Setting) {
        match edges {
            [Shape::Bar(a, b), Shape::Bar(c, d), Shape::Bar(..)] if is_solid => {
                let third = if c == a || c == b { d } else { c };
                self.sketch.triangles.push([a, b, third].map(|&corner| setting.place(corner)));
            }
            _ if setting.pen.purpose.or(setting.pen.hint) == Some(Purpose::Dimension) && is_solid => {
                self.draw(edges, setting)
            }
            _ => {
                let mut hatching = setting.serving(Purpose::Hatch);
                hatching.pen.dashes = Dashes::Solid;
                self.draw(&hatch::fill(edges), &hatching);
            }
        }
    }

    fn insert(&mut self, entity: &Record, setting: &Setting) -> Result<(), String> {
        /// A block flag: its contents are in another file.
        const EXTERNAL: i64 = 4;
        let block = self.tables.blocks.get(&entity.name(2)).filter(|block| block[0].flags(70) & EXTERNAL == 0);
        let Some(&block) = block else {
            self.note_unread(format!("the missing block {}", entity.text(2)), entity, setting);
            return Ok(());
        };
        // A table is drawn by a block too, but uses these codes for its cells.
        let number = |code: i32, usual: f64| entity.get(code).filter(|_| entity.kind == "INSERT").unwrap_or(usual);
        let frame = own_plane(entity)
            * Placing::new_translation(&entity.point(10).coords)
            * Rotation2::new(number(50, 0.0).to_radians()).to_homogeneous();
        let sized = Placing::new_nonuniform_scaling(&Vector::new(number(41, 1.0), number(42, 1.0)))
            * Placing::new_translation(&-block[0].point(10).coords);
        let ([columns, rows], clip) =
            ([70, 71].map(|code| number(code, 1.0).max(1.0) as u64), hiding::clip(entity, self.tables));
        for (column, row) in (0..columns).flat_map(|column| (0..rows).map(move |row| (column as f64, row as f64))) {
            let step = Placing::new_translation(&Vector::new(column * number(44, 0.0), row * number(45, 0.0)));
            let inner = Setting { depth: setting.depth + 1, ..setting.within(&(frame * step * sized)) };
            match &clip {
                Some(clip) => {
                    let shown = self.apart(tables::entities(block), &inner)?.clipped(clip);
                    self.sketch.add(shown, &inner.placing);
                }
                None => self.add(tables::entities(block), &inner)?,
            }
        }
        Ok(())
    }

    fn dimension(&mut self, entity: &Record, setting: &Setting) -> Result<(), String> {
        let setting = Setting { depth: setting.depth + 1, ..setting.serving(Purpose::Dimension) };
        let picture = self.tables.blocks.get(&entity.name(2)).map_or(Vec::new(), |block| tables::entities(block));
        let Sketch { strokes, labels, triangles, .. } = self.apart(picture, &setting)?;
        let heads = triangles.iter().flat_map(|corners| curves::polyline(&corners.map(|corner| (corner, 0.0)), true));
        self.draw(&strokes.into_iter().map(|own| own.line.shape).chain(heads).collect::<Vec<_>>(), &setting);
        self.write(dimension::label(entity, labels, self.tables), &setting);
        Ok(())
    }

    fn multileader(&mut self, entity: &Record, setting: &Setting) {
        let bars: Vec<Shape> = leaders::paths(entity).iter().flat_map(|path| leaders::bars(path)).collect();
        self.draw(&bars, &setting.serving(Purpose::Dimension));
        match leaders::labels(entity, self.tables) {
            Some(labels) => self.write(labels, setting),
            None => self.note_unread("a MULTILEADER from a block".into(), entity, setting),
        }
    }

    fn plain(&mut self, records: Entity, setting: &Setting) {
        let entity = &records[0];
        match shapes::of(records) {
            Some(drawn) => self.draw(&drawn, setting),
            None => return self.note_unread(format!("{} entities", entity.kind), entity, setting),
        }
        if shapes::is_spatial(records) {
            self.note_unread("the depth of lines that leave the plane of the sheet".into(), entity, setting);
        }
    }

    fn entity(&mut self, records: Entity, setting: &Setting) -> Result<(), String> {
        let entity = &records[0];
        let flat = setting.within(&own_plane(entity));
        match entity.kind.as_str() {
            // A block on a layer that is off still shows what it has on other layers.
            "INSERT" | "ACAD_TABLE" => {
                self.insert(entity, setting)?;
                self.add(records[1..].chunks(1).collect(), setting)?;
            }
            _ if setting.pen.is_off => {}
            "DIMENSION" | "ARC_DIMENSION" | "LARGE_RADIAL_DIMENSION" => self.dimension(entity, setting)?,
            "ATTRIB" | "ATTDEF" if entity.flags(70) & INVISIBLE != 0 => {}
            // Only a constant one has no ATTRIB to show it.
            "ATTDEF" if entity.flags(70) & CONSTANT == 0 => {}
            "TEXT" | "ATTRIB" | "ATTDEF" => self.write(text::single_line(entity, self.tables), &flat),
            "MTEXT" => self.write(text::paragraph(entity, self.tables), setting),
            "MULTILEADER" | "MLEADER" => self.multileader(entity, setting),
            "LEADER" => {
                let corners = entity.points(10);
                self.draw(&leaders::bars(&corners), &setting.serving(Purpose::Dimension));
                self.leaders.extend(
                    corners.first().zip(corners.last()).map(|(&tip, &tail)| [tip, tail].map(|p| setting.place(p))),
                );
            }
            "WIPEOUT" => {
                let Sketch { strokes, labels, wipeouts, .. } = &mut self.sketch;
                let area = hiding::wiped_area(entity, &setting.placing);
                wipeouts.extend(area.bounds.size().min().is_normal().then_some(Wipeout {
                    area,
                    strokes: strokes.len(),
                    labels: labels.len(),
                }));
            }
            "SOLID" | "TRACE" => {
                let codes = [10, 11, 13, 12].into_iter().filter(|&code| entity.get(code).is_some());
                let mut corners: Vec<(Point, f64)> = codes.map(|code| (entity.point(code), 0.0)).collect();
                corners.dedup();
                self.fill(&curves::polyline(&corners, true), true, &flat);
            }
            "HATCH" => match hatch::boundary(entity) {
                Some(edges) => self.fill(&edges, entity.flags(70) == 1, &flat),
                None => self.sketch.note_unread("a malformed HATCH", None),
            },
            kind if HARMLESS.contains(&kind) => {}
            _ => self.plain(records, setting),
        }
        Ok(())
    }

    fn add(&mut self, mut entities: Vec<Entity>, outer: &Setting) -> Result<(), String> {
        self.visited += entities.len() + 1;
        if outer.depth > DEEPEST_NESTING {
            return Err(format!("its blocks nest past the limit of {DEEPEST_NESTING} deep, or one inserts itself"));
        } else if self.visited > MOST_ENTITIES {
            return Err(format!("it has more than the limit of {MOST_ENTITIES} entities, with its blocks expanded"));
        }
        self.tables.sort(&mut entities);
        for records in entities {
            if let Some(pen) = outer.pen.of(&records[0], self.tables).filter(|pen| !self.frozen.contains(&pen.layer)) {
                self.entity(records, &Setting { pen, ..*outer })?;
            }
        }
        Ok(())
    }
}
