//! From ink to marks: whole bars and arcs, arrowheads, and boxes that may hold text.

mod arrowheads;
mod blanks;
pub mod cad;
mod chamfers;
mod cracks;
mod curves;
mod cutouts;
mod dashes;
mod dots;
mod faint;
mod fillets;
mod folds;
mod joins;
pub mod keystone;
mod lost_ends;
mod openings;
mod remnants;
mod section;
mod skeleton;
mod slants;
mod small_print;
mod strokes;
mod template;
mod text_box;
mod text_boxes;
mod ticks;
mod valleys;
mod welds;
mod widths;
mod word;
mod word_joins;
mod words;

pub use arrowheads::{Arrowhead, Terminator};
pub use section::{narrowest, width_along};
pub use text_box::{Lettering, TextBox};
pub use welds::duplicates as without_duplicates;

use crate::geometry::{Bounds, Point, Shape, Vector};
use crate::input::{Label, Pen, Purpose, Unread};
use crate::options::Units;
use crate::raster::{Ink, Mask};
use crate::segment::Looks;
use std::sync::Arc;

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
    /// The log odds that a traced line is an outline, by how it looks among its neighbours. Zero says nothing.
    pub heft: f64,
}

#[derive(Clone)]
pub struct Marks {
    pub wires: Vec<Wire>,
    pub arrowheads: Vec<Arrowhead>,
    /// Each box keeps its own strokes, which are linework after all if it turns out to hold no text.
    pub text_boxes: Vec<TextBox>,
    /// Those of a scan's tables in small print.
    pub table_cells: Vec<Bounds>,
    /// The height of the sheet's lettering, in pixels.
    pub text_height: f64,
    pub origin: Origin,
    /// What the file holds that is not among the marks.
    pub unread: Vec<Unread>,
}

#[derive(Clone)]
pub enum Origin {
    Traced(Arc<Looks>),
    /// A PDF page's paths, which are true but for the plotter's rounding.
    Plotted {
        /// Where the page shows pictures.
        pictures: Vec<Bounds>,
        page: Vector,
        /// The rings of its filled areas, whether or not they are lettering.
        areas: Arc<[Vec<Point>]>,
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
    pub fn areas(&self) -> &[Vec<Point>] {
        if let Self::Plotted { areas, .. } = self { areas } else { &[] }
    }

    pub fn pictures(&self) -> &[Bounds] {
        if let Self::Plotted { pictures, .. } = self { pictures } else { &[] }
    }

    pub fn precision(&self) -> Precision {
        match self {
            Self::Traced(_) => Precision::Traced,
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
    /// An unbroken line with sure ends, of which no pen is known.
    pub fn solid(shape: Shape, width: f64) -> Self {
        Self { shape, width, pattern: Pattern::Solid, unsure: [0.0; 2], pen: None, heft: 0.0 }
    }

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

/// `None` when the ink is not that of a drawing. Its faint lines are left darker.
pub fn trace(ink: &mut Ink, looks: Looks) -> Option<Marks> {
    let text_height = looks.text_height;
    faint::restore(ink, &looks);
    let (words, table_cells) = small_print::by_cells(words::gather(ink, &looks), ink, &looks);
    let only_letters = words.iter().flat_map(|word| &word.own).copied();
    let (arrowheads, mut wires) = ink.without(only_letters.collect(), |lines| {
        let (arrowheads, shafts, strokes) = arrowheads::find(lines, strokes::trace(lines)?, &looks);
        let (dashed, solid) = dashes::join(lines, strokes, text_height);
        let solid = without_scraps(lines, shafts.into_iter().chain(dashed).collect(), solid, text_height);
        let mut wires = dots::gather(openings::retrace(solid, lines), lines, &looks);
        wires.extend(remnants::trace(&wires, &arrowheads, lines));
        Some((arrowheads, wires))
    })?;
    let mut text_boxes = text_boxes::of(&words, ink, &wires, &arrowheads, &looks);
    let (linework, boxed) = (wires.clone(), text_boxes.iter_mut().flat_map(|own| &mut own.strokes));
    chamfers::straighten(wires.iter_mut().chain(boxed), &linework, ink);
    Some(Marks {
        wires,
        arrowheads,
        text_boxes,
        table_cells,
        text_height,
        origin: Origin::Traced(Arc::new(looks)),
        unread: Vec::new(),
    })
}

/// The wires, with those strokes that are neither specks nor short pieces of longer ones.
fn without_scraps(ink: &Ink, mut wires: Vec<Wire>, strokes: Vec<Wire>, text_height: f64) -> Vec<Wire> {
    /// The share of a short stroke that lies in longer ones, from which it adds nothing.
    const COVERED: f64 = 0.85;
    let (long, short): (Vec<Wire>, Vec<Wire>) =
        strokes.into_iter().partition(|wire| wire.shape.length() > 2.0 * text_height);
    wires.extend(long);
    let mut lines = ink.mask([]);
    wires.iter().for_each(|wire| wire.paint(&mut lines));
    let is_held = |wire: &Wire| wire.shape.ends().iter().all(|&end| lines.covers(end));
    let adds = |wire: &Wire| wire.shape.length() > 2.0 * wire.width && wire.share_in(&lines) < COVERED;
    // A chamfer lies mostly in the ink of its two sides.
    wires.extend(short.into_iter().filter(|wire| is_held(wire) || adds(wire)));
    wires
}

/// Makes a part's wires whole, and makes them meet exactly. Traced runs of shallow arcs become free-form curves.
/// Without `ink` they are exact, or are meant so.
pub fn connect(wires: Vec<Wire>, ink: Option<&Ink>) -> Vec<Wire> {
    let Some(ink) = ink else { return joins::join(wires, None) };

    let whole = curves::gather(welds::without_repeats(cracks::close_circles(welds::bridging(wires))));
    let whole = whole.into_iter().map(|wire| curves::centred(wire, ink)).collect();
    let joined = joins::join(chamfers::restore(fillets::settle(whole, ink), ink), Some(ink));
    let drawn = joined.into_iter().flat_map(|wire| blanks::left_out(wire, ink)).collect();
    welds::end_to_end(cracks::close_corners(lost_ends::follow(drawn, ink)))
}
