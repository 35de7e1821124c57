//! From ink to marks: whole bars and arcs, arrowheads, and boxes that may hold text.

mod arrowheads;
pub mod cad;
mod chamfers;
mod cracks;
mod curves;
mod dashes;
mod glyphs;
mod joins;
pub mod keystone;
mod section;
mod skeleton;
mod slants;
mod strokes;
mod template;
mod text_box;
mod text_boxes;
mod ticks;
mod wedges;
mod welds;
mod widths;
mod words;

pub use arrowheads::{Arrowhead, Terminator};
pub use section::width_along;
pub use text_box::{Lettering, TextBox};
pub use welds::duplicates as without_duplicates;

use crate::geometry::{Bounds, Shape, Vector};
use crate::input::{Label, Pen, Purpose, Unread};
use crate::options::Units;
use crate::raster::{Ink, Mask};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pattern {
    Solid,
    /// Even dashes, repeating every `pitch` pixels.
    Dashed {
        pitch: f64,
    },
    /// Long dashes with dots between.
    Chain,
}

/// One drawn line, along its middle.
#[derive(Clone, Debug)]
pub struct Wire {
    pub shape: Shape,
    pub width: f64,
    pub pattern: Pattern,
    /// How much of each end lies in ink that other lines share, where the true end may be anywhere.
    pub unsure: [f64; 2],
    /// What a file says that it was drawn with. Its `width` is then only how near another line must be to meet it.
    pub pen: Option<Pen>,
}

#[derive(Clone)]
pub struct Marks {
    pub wires: Vec<Wire>,
    pub arrowheads: Vec<Arrowhead>,
    /// Each box keeps its own strokes, which are linework after all if it turns out to hold no text.
    pub text_boxes: Vec<TextBox>,
    /// The height of the sheet's lettering, in pixels.
    pub text_height: f64,
    pub origin: Origin,
    /// What the file holds that is not among the marks.
    pub unread: Vec<Unread>,
}

#[derive(Clone)]
pub enum Origin {
    Traced,
    /// A PDF page's paths, which are true but for the plotter's rounding.
    Plotted {
        /// Where the page shows pictures.
        pictures: Vec<Bounds>,
        page: Vector,
    },
    /// A CAD file, whose lines are exact and which says more than ink can.
    Cad {
        /// The drawing's units in a pixel.
        pixel: f64,
        units: Option<Units>,
        /// Wires that the file marks as annotation.
        declared: Vec<(Purpose, Wire)>,
    },
}

/// How true a sheet's lines are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Precision {
    Traced,
    /// True to some hundredths of a millimetre of paper.
    Plotted,
    Exact,
}

impl Precision {
    /// Whether the lines come from a file, so that none is lost, bent or out of place.
    pub fn is_drawn_by_cad(self) -> bool {
        self != Self::Traced
    }
}

impl Origin {
    pub fn precision(&self) -> Precision {
        match self {
            Self::Traced => Precision::Traced,
            Self::Plotted { .. } => Precision::Plotted,
            Self::Cad { .. } => Precision::Exact,
        }
    }
}

impl Marks {
    /// Puts text that a file states in the place of what was traced of it.
    pub fn set_type(&mut self, labels: impl Iterator<Item = Label>) {
        for label in labels {
            let (bounds, Label { text, way, size, .. }) = (label.bounds(), label);
            let inked = bounds.grown(0.4 * size.y);
            let is_traced = |own: &TextBox| matches!(own.lettering, Lettering::Picture { .. });
            self.text_boxes.retain(|own| !(is_traced(own) && inked.contains(own.bounds.center())));
            self.wires.retain(|wire| !inked.encloses(&wire.shape.bounds()));
            let lettering = Lettering::Typed { text, way, size };
            self.text_boxes.push(TextBox { bounds, lettering, measure: None, strokes: Vec::new(), isolated: true });
        }
    }
}

impl Wire {
    /// Adds the ink that this wire accounts for, with its ragged edge.
    pub fn paint(&self, mask: &mut Mask) {
        let reach = 0.6 * self.width + 1.0;
        mask.paint(&self.shape.part(-reach, self.shape.length() + reach), reach);
    }

    /// How closely an ellipse or a spline must follow the wire's points to stand for them.
    pub fn curve_tolerance(&self) -> f64 {
        /// A share of the length, for a CAD file's hair-thin lines.
        const UNSEEN: f64 = 1e-4;
        (0.2 * self.width).max(UNSEEN * self.shape.length())
    }

    /// The share of the wire's length that lies in `mask`.
    fn share_in(&self, mask: &Mask) -> f64 {
        let inside: Vec<bool> = self.shape.points(1.5).map(|p| mask.covers(p)).collect();
        inside.iter().filter(|&&inside| inside).count() as f64 / inside.len() as f64
    }
}

/// `None` when the ink is not that of a drawing.
pub fn trace(ink: &Ink) -> Option<Marks> {
    let text_height = glyphs::text_height(ink);
    let (glyph_strokes, strokes) = glyphs::set_aside(ink, strokes::trace(ink)?, text_height);
    let (arrowheads, shafts, strokes) = arrowheads::find(ink, strokes, text_height);
    let (dashed, solid) = dashes::join(ink, strokes, text_height);
    let certain = shafts.into_iter().chain(dashed).collect();
    let (mut wires, mut text_boxes) = text_boxes::find(ink, certain, solid, glyph_strokes, &arrowheads, text_height);
    let (linework, boxed) = (wires.clone(), text_boxes.iter_mut().flat_map(|own| &mut own.strokes));
    chamfers::straighten(wires.iter_mut().chain(boxed), &linework, ink);
    Some(Marks { wires, arrowheads, text_boxes, text_height, origin: Origin::Traced, unread: Vec::new() })
}

/// Makes a part's wires whole, and makes them meet exactly. Traced runs of shallow arcs become free-form curves.
pub fn connect(wires: Vec<Wire>, is_exact: bool) -> Vec<Wire> {
    if is_exact {
        return joins::join(wires, true);
    }
    cracks::close_corners(joins::join(curves::gather(cracks::close_circles(welds::bridging(wires))), false))
}
