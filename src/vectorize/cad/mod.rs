//! A CAD drawing as the same marks that tracing gives, on a fine grid of imagined pixels.

mod arrowheads;
mod words;

use super::{Lettering, Marks, Origin, Pattern, TextBox, Wire, welds};
use crate::geometry::{Bounds, Measure, Point, Vector, least, median};
use crate::input::{Dashes, Drawing, Label, Line, PlotPage, Purpose};
use nalgebra::Matrix3;

/// Pixels along the drawing's longer side. Lines within a pixel or two are taken to meet.
const GRID: f64 = 100_000.0;
/// Pixels: the width of the heaviest lines.
const WIDTH: f64 = 3.0;

/// The imagined pixels that a drawing is put on, with y down.
#[derive(Clone, Copy)]
pub struct Grid {
    bounds: Bounds,
    /// The drawing's units in a pixel.
    pub pixel: f64,
}

/// A leader that ends on a round measures that.
fn pointed_at(measure: Measure, text_height: f64, wires: &[Wire]) -> Measure {
    /// Text heights by which a tip that was placed by eye may miss.
    const REACH: f64 = 0.2;
    let Measure::Spot(tip) = measure else { return measure };
    let rounds =
        wires.iter().filter(|wire| wire.shape.arc().is_some() && wire.shape.distance(tip) < REACH * text_height);
    let nearest = least(rounds, |wire| wire.shape.distance(tip)).and_then(|wire| wire.shape.arc());
    nearest.map_or(measure, |&arc| Measure::Round { arc, tip: arc.at_angle(arc.angle_of(tip)) })
}

impl Grid {
    /// `None` if the drawing is empty.
    pub fn for_model_space(drawing: &Drawing) -> Option<Self> {
        // Construction lines may run far off the sheet.
        let lines = drawing.lines.iter().filter(|line| line.purpose != Some(Purpose::Construction));
        let bounds =
            Bounds::around(lines.map(|line| line.shape.bounds()).chain(drawing.labels.iter().map(Label::bounds)));
        let bounds = bounds.grown(0.01 * bounds.size().max());
        Some(Self { bounds, pixel: bounds.size().max() / GRID }).filter(|own| own.pixel.is_normal() && own.pixel > 0.0)
    }

    pub fn for_paper(paper: &PlotPage) -> Self {
        /// Millimetres. CAD systems plot the ends of lines that meet up to a tenth apart, however many decimals they write.
        const FINEST: f64 = 0.04;
        Self { bounds: paper.bounds, pixel: paper.grain.max(FINEST) }
    }

    fn place(&self, p: Point) -> Point {
        Point::new(p.x - self.bounds.low.x, self.bounds.high.y - p.y) / self.pixel
    }

    fn boxed(&self, bounds: Bounds) -> Bounds {
        Bounds::of([bounds.low, bounds.high].map(|corner| self.place(corner)))
    }

    pub fn size(&self) -> Vector {
        self.bounds.size() / self.pixel
    }

    /// The way back to the drawing's coordinates.
    pub fn to_drawing(self) -> Matrix3<f64> {
        Matrix3::new(self.pixel, 0.0, self.bounds.low.x, 0.0, -self.pixel, self.bounds.high.y, 0.0, 0.0, 1.0)
    }

    fn wire(&self, line: &Line) -> Wire {
        let pattern = match line.dashes {
            Dashes::Solid => Pattern::Solid,
            Dashes::Even => Pattern::Dashed { pitch: WIDTH },
            Dashes::Chain => Pattern::Chain,
        };
        Wire {
            shape: line.shape.mapped(|p| self.place(p)),
            width: WIDTH,
            pattern,
            unsure: [0.0; 2],
            pen: line.pen,
            heft: 0.0,
        }
    }

    fn text_box(&self, label: &Label, wires: &[Wire]) -> TextBox {
        let way = Vector::new(label.way.x, -label.way.y);
        TextBox {
            bounds: self.boxed(label.bounds()),
            lettering: Lettering::Typed { text: label.text.clone(), way, size: label.size / self.pixel },
            measure: label
                .measure
                .as_ref()
                .map(|own| pointed_at(own.mapped(|p| self.place(p)), label.size.y / self.pixel, wires)),
            strokes: Vec::new(),
            isolated: true,
        }
    }

    fn marks(&self, drawing: &Drawing, mut wires: Vec<Wire>, origin: Origin) -> Marks {
        /// A share of the drawing's length: the smallest lettering that anyone would plot.
        const SMALLEST_TEXT: f64 = 1.0 / 400.0;
        let typed = drawing.labels.iter().map(|label| label.size.y / self.pixel);
        let drawn = drawing.words.iter().filter_map(|word| words::height(word, self));
        let text_height = median(typed.chain(drawn)).unwrap_or(0.0).max(SMALLEST_TEXT * self.size().max());
        let triangles = drawing.triangles.iter().map(|corners| corners.map(|p| self.place(p)));
        let arrowheads = arrowheads::take(triangles, &mut wires, text_height);
        let typed = drawing.labels.iter().map(|label| self.text_box(label, &wires));
        let text_boxes = typed.chain(drawing.words.iter().map(|word| words::text_box(word, self, &wires))).collect();
        Marks {
            wires: welds::duplicates(wires),
            arrowheads,
            text_boxes,
            table_cells: Vec::new(),
            text_height,
            origin,
            unread: drawing.unread.iter().map(|own| own.mapped(|p| self.place(p))).collect(),
        }
    }
}

pub fn of_model_space(drawing: &Drawing, grid: Grid) -> Marks {
    let outlines = drawing.lines.iter().filter(|line| line.purpose.is_none() && line.dashes == Dashes::Solid);
    let weight = |line: &Line| line.pen.map(|pen| f64::from(pen.weight));
    let heaviest = least(outlines.filter_map(weight), |weight| -weight).filter(|&weight| weight > 0.0);
    let wire = |line: &Line| {
        let is_thin = line.purpose == Some(Purpose::Dimension)
            || weight(line).zip(heaviest).is_some_and(|(own, heaviest)| own < 0.6 * heaviest);
        Wire { width: if is_thin { WIDTH / 2.0 } else { WIDTH }, pen: None, ..grid.wire(line) }
    };
    let lines = drawing.lines.iter().filter(|line| line.shape.length() > grid.pixel);
    let declared = lines.clone().filter_map(|line| Some((line.purpose?, wire(line)))).collect();
    let wires = lines.filter(|line| line.purpose.is_none()).map(wire).collect();
    grid.marks(drawing, wires, Origin::Cad { pixel: grid.pixel, units: drawing.units, declared })
}

pub fn of_plot(drawing: &Drawing, paper: &PlotPage, grid: Grid) -> Marks {
    let wires = drawing.lines.iter().filter(|line| line.shape.length() > grid.pixel).map(|line| grid.wire(line));
    let pictures = paper.pictures.iter().map(|&picture| grid.boxed(picture)).collect();
    let areas = drawing.areas.iter().map(|ring| ring.iter().map(|&p| grid.place(p)).collect()).collect();
    grid.marks(drawing, wires.collect(), Origin::Plotted { pictures, page: grid.size(), areas })
}
