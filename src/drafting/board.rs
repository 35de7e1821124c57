//! Collects lines, notes and dimensions in millimetres with y up, and makes a sheet of them for the writers.

use super::Drawing;
use crate::annotation::{Dimension, Members, Note, Role, Sheet, Size, Source, hatched_areas};
use crate::geometry::{Arc, Bounds, Measure, Model, Pixels, Point, Scale, Shape, Vector, across, heading, unit};
use crate::layer::Layer;
use crate::options::Units;
use crate::vectorize::{Arrowhead, Terminator, Wire};

/// The sheet's pixels in a text height.
const PIXELS: f64 = 350.0;
/// Text heights, as ISO 128 and 3098 have them: a thick line, and the pitch of letters.
const THICK: f64 = 0.14;
const LETTER: f64 = 0.8;

pub struct Board {
    pub text_height: f64,
    wires: Vec<(Layer, Shape)>,
    arrows: Vec<(Point, Vector)>,
    notes: Vec<(String, Point, Vector, Role)>,
    /// With the numbers of its note and its wires.
    dimensions: Vec<(Measure, usize, Members)>,
}

/// To a micrometre, without trailing zeros.
pub fn figure(value: f64) -> String {
    format!("{value:.3}").trim_end_matches('0').trim_end_matches('.').into()
}

impl Board {
    /// For a part of some size, drawn at full size, with lettering to suit.
    pub fn new(size: f64) -> Self {
        /// Text heights across the part.
        const ROOMY: f64 = 30.0;
        Self {
            text_height: size / ROOMY,
            wires: Vec::new(),
            arrows: Vec::new(),
            notes: Vec::new(),
            dimensions: Vec::new(),
        }
    }

    pub fn add(&mut self, layer: Layer, shape: Shape) {
        self.wires.push((layer, shape));
    }

    fn length_of(&self, text: &str) -> f64 {
        text.chars().count() as f64 * LETTER * self.text_height
    }

    fn dimension(&mut self, measure: Measure, lines: Vec<Shape>, feet: Vec<Point>, note: (String, Point, Vector)) {
        let wires = (self.wires.len()..self.wires.len() + lines.len()).collect();
        self.dimensions.push((measure, self.notes.len(), Members { wires, feet }));
        self.wires.extend(lines.into_iter().map(|line| (Layer::Dimension, line)));
        self.notes.push((note.0, note.1, note.2, Role::Value));
    }

    /// A view's whole width below it (axis 0), or its whole height to its left (axis 1).
    pub fn overall(&mut self, view: &Bounds, axis: usize) {
        let (h, way, out) = (self.text_height, Vector::ith(axis, 1.0), Vector::ith(1 - axis, -1.0));
        let (length, text) = (view.size()[axis], figure(view.size()[axis]));
        let feet = [view.low, view.low + way * length];
        let tips = feet.map(|foot| foot + out * 3.5 * h);
        let is_tight = length < self.length_of(&text) + 2.0 * h;
        let (beyond, side) = if is_tight { (2.0 * h, -1.0) } else { (0.0, 1.0) };
        let mut lines = feet.map(|foot| Shape::Bar(foot + out * 0.4 * h, foot + out * 4.1 * h)).to_vec();
        lines.push(Shape::Bar(tips[0] - way * beyond, tips[1] + way * beyond));
        self.arrows.extend([(tips[0], -way * side), (tips[1], way * side)]);
        let along = if is_tight { length + 1.2 * h + self.length_of(&text) / 2.0 } else { length / 2.0 };
        self.dimension(
            Measure::Span(tips),
            lines,
            feet.into(),
            (text, tips[0] + way * along + across(way) * 0.9 * h, way),
        );
    }

    /// A leader from a circle, at an angle in radians, to a shelf at a height.
    pub fn diameter(&mut self, arc: Arc, count: usize, angle: f64, level: f64) {
        let (h, way) = (self.text_height, heading(angle));
        let text =
            format!("{}Ø{}", if count > 1 { format!("{count}x ") } else { String::new() }, figure(2.0 * arc.radius));
        let (tip, knee) = (arc.at_angle(angle), arc.center + way * (level - arc.center.y) / way.y);
        let shelf = Vector::new(self.length_of(&text) + 1.2 * h, 0.0);
        self.arrows.push((tip, -way));
        let note = (text, knee + shelf / 2.0 + Vector::new(0.3 * h, 0.85 * h), Vector::x());
        self.dimension(
            Measure::Round { arc, tip },
            vec![Shape::Bar(tip, knee), Shape::Bar(knee, knee + shelf)],
            vec![tip],
            note,
        );
    }

    fn bounds(&self) -> Bounds {
        let notes = self
            .notes
            .iter()
            .map(|note| Bounds::of([-0.5, 0.5].map(|side| note.1 + note.2 * side * self.length_of(&note.0))));
        Bounds::around(self.wires.iter().map(|own| own.1.bounds()).chain(notes))
    }

    /// A border round everything, with a title block of some rows in its corner.
    pub fn frame(&mut self, rows: &[String]) {
        let (h, mut border) = (self.text_height, self.bounds().grown(5.0 * self.text_height));
        let width = rows.iter().map(|row| self.length_of(row)).fold(0.0, f64::max) + 2.0 * h;
        border.low -= Vector::new((1.5 * width - border.size().x).max(0.0), 2.2 * h * rows.len() as f64);
        let (Bounds { low, high }, left) = (border, border.high.x - width);
        let corners = [low, Point::new(high.x, low.y), high, Point::new(low.x, high.y), low];
        corners.windows(2).for_each(|pair| self.add(Layer::Frame, Shape::Bar(pair[0], pair[1])));
        for (i, row) in rows.iter().rev().enumerate() {
            let [bottom, top] = [i, i + 1].map(|rule| low.y + 2.2 * h * rule as f64);
            self.add(Layer::Frame, Shape::Bar(Point::new(left, top), Point::new(high.x, top)));
            let center = Point::new(left + h + self.length_of(row) / 2.0, (bottom + top) / 2.0);
            self.notes.push((row.clone(), center, Vector::x(), Role::Framed));
        }
        self.add(
            Layer::Frame,
            Shape::Bar(Point::new(left, low.y), Point::new(left, low.y + 2.2 * h * rows.len() as f64)),
        );
    }

    pub fn finish(self) -> Drawing {
        let (page, zoom) = (self.bounds().grown(2.0 * self.text_height), PIXELS / self.text_height);
        let pixel = |p: Point| Point::new(p.x - page.low.x, page.high.y - p.y) * zoom;
        let turned = |way: Vector| unit(Vector::new(way.x, -way.y));
        let wire = |(layer, shape): &(Layer, Shape)| {
            let width = THICK * PIXELS * if *layer == Layer::Visible { 1.0 } else { 0.5 };
            (*layer, Wire::solid(shape.mapped(pixel), width))
        };
        let arrowhead = |&(tip, way): &(Point, Vector)| Arrowhead {
            form: Terminator::Arrow,
            tip: pixel(tip),
            way: turned(way),
            length: 0.9 * PIXELS,
            half_width: 0.15 * PIXELS,
        };
        let note = |(text, center, way, role): &(String, Point, Vector, Role)| {
            let (size, way) = (Vector::new(self.length_of(text) * zoom, PIXELS), turned(*way));
            let bounds =
                Bounds::of([-0.5, 0.5].map(|side| pixel(*center) + (way * size.x + across(way) * size.y) * side));
            Note { text: text.clone(), runners_up: Vec::new(), confidence: 1.0, bounds, way, size, role: *role }
        };
        let (wires, notes): (Vec<_>, Vec<Note>) =
            (self.wires.iter().map(wire).collect(), self.notes.iter().map(note).collect());
        let dimension = |(measure, note, members): &(Measure, usize, Members)| {
            let members =
                Members { wires: members.wires.clone(), feet: members.feet.iter().map(|&foot| pixel(foot)).collect() };
            Dimension::stated(notes[*note].clone(), measure.mapped(pixel), members)
        };
        let size = page.size() * zoom;
        let sheet = Sheet {
            hatched_areas: hatched_areas::find(&wires, &[Bounds::of([Point::origin(), size.into()])], 0.01 * PIXELS),
            dimensions: self.dimensions.iter().filter_map(dimension).collect(),
            arrowheads: self.arrows.iter().map(arrowhead).collect(),
            wires,
            notes,
            implied: Vec::new(),
            erased: Vec::new(),
            changes: Vec::new(),
            balloons: Vec::new(),
            requirements: Vec::new(),
            cutting_lines: Vec::new(),
            only_in_details: Vec::new(),
            is_by_machine: true,
            thickness: None,
            general_radius: None,
            title_block: Default::default(),
            figures: Vec::new(),
            pictures: Vec::new(),
            size: Size {
                units: Units::Mm,
                units_from: Source::File,
                scale: Some(Scale::matching(Pixels(zoom), Model(1.0))),
                scale_from: Source::File,
            },
            stretch: Vector::repeat(1.0),
            outline_width: THICK * PIXELS,
            text_height: PIXELS,
            precision: crate::vectorize::Precision::Exact,
            doubts: Vec::new(),
        };
        Drawing { sheet, size }
    }
}
