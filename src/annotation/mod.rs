//! From marks and their readings to a sheet on layers, with its title block and dimension sets.

mod center_lines;
mod dimensions;
mod extensions;
mod figures;
mod frame;
mod gaps;
mod hatching;
mod layers;
mod measures;
mod title_block;

pub use dimensions::Dimension;
pub use measures::Measure;
pub use title_block::TitleBlock;

use crate::finding::{Code, Doubt};
use crate::geometry::Bounds;
use crate::lettering::Text;
use crate::options::{Options, Units};
use crate::vectorize::{Arrowhead, Marks, TextBox, Wire};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    Visible,
    Hidden,
    Center,
    Dimension,
    Hatch,
    Frame,
    /// Linework that fits no other layer. Within a view it may yet be an edge.
    Other,
}

impl Layer {
    pub const ALL: [Self; 7] =
        [Self::Visible, Self::Hidden, Self::Center, Self::Dimension, Self::Hatch, Self::Frame, Self::Other];

    pub fn name(self) -> &'static str {
        match self {
            Self::Visible => "visible",
            Self::Hidden => "hidden",
            Self::Center => "center",
            Self::Dimension => "dimension",
            Self::Hatch => "hatch",
            Self::Frame => "frame",
            Self::Other => "other",
        }
    }
}

/// A line of text as finally read.
#[derive(Clone, Debug)]
pub struct Note {
    pub text: String,
    pub bounds: Bounds,
    pub vertical: bool,
    pub in_dimension: bool,
}

/// A drawing with its annotation told from its geometry, in the ink's pixels.
pub struct Sheet {
    pub wires: Vec<(Layer, Wire)>,
    pub arrowheads: Vec<Arrowhead>,
    pub notes: Vec<Note>,
    pub dimensions: Vec<Dimension>,
    pub title_block: TitleBlock,
    /// The bounds of each separate outline, largest first.
    pub figures: Vec<Bounds>,
    pub units: Units,
    /// The part's millimetres in a pixel, when the dimensions tell.
    pub scale: Option<f64>,
    /// The width of the part's outlines.
    pub outline_width: f64,
    pub text_height: f64,
    pub doubts: Vec<Doubt>,
}

impl Sheet {
    pub fn on(&self, layer: Layer) -> impl Iterator<Item = &Wire> {
        self.wires.iter().filter(move |(own, _)| *own == layer).map(|(_, wire)| wire)
    }

    /// Millimetres a pixel. An undimensioned part is taken at the size that 0.5 mm outlines give it.
    pub fn millimetres(&self) -> f64 {
        const USUAL_OUTLINE: f64 = 0.5;
        self.scale.unwrap_or(USUAL_OUTLINE / self.outline_width)
    }
}

/// The text of a box that no dimension claims, if it is more likely text than linework.
fn plain_note(text_box: &TextBox, text: &Text) -> Option<Note> {
    /// Long notes are seldom read with high confidence as a whole, so it is judged by the character.
    const LEGIBLE: f64 = 0.75;
    let best = text.readings.first()?;
    let count = best.text.chars().count();
    let legible = best.confidence.powf(1.0 / count as f64) > LEGIBLE;
    let lone_shape = count == 1 && text_box.strokes.len() <= 1;
    let believed = legible && if text_box.isolated { !lone_shape } else { count >= 3 };
    believed.then(|| Note {
        text: best.text.clone(),
        bounds: text.bounds,
        vertical: best.vertical,
        in_dimension: false,
    })
}

/// So many short strokes together are lettering that we cannot read, or a symbol, rather than edges.
fn is_scrawl(text_box: &TextBox) -> bool {
    text_box.strokes.len() >= if text_box.isolated { 4 } else { 6 }
}

fn units(options: &Options, title_block: &TitleBlock, dimensions: &[Dimension], doubts: &mut Vec<Doubt>) -> Units {
    let in_inches = dimensions.iter().filter(|dimension| dimension.callout.in_inches).count();
    let notation = (3 * in_inches > dimensions.len()).then_some(Units::Inch);
    options.units.or(title_block.units).or(notation).unwrap_or_else(|| {
        if !dimensions.is_empty() {
            doubts.push(
                Code::UnitsAssumed
                    .says("The sheet does not state its units, so millimetres are assumed. Set them with --units."),
            );
        }
        Units::Mm
    })
}

pub fn separate(marks: Marks, texts: &[Text], options: &Options) -> Sheet {
    let Marks { mut wires, arrowheads, text_boxes, text_height } = marks;
    let circles = text_boxes.iter().flat_map(|text| &text.strokes).filter(|wire| wire.shape.is_circle());
    let candidates = measures::find(&arrowheads, &wires.iter().chain(circles).collect::<Vec<_>>(), texts, text_height);
    let (dimensions, units_per_pixel) = dimensions::assemble(&candidates, texts, text_height);
    let (mut notes, mut scrawl) = (Vec::new(), Vec::new());
    for (i, (text_box, text)) in text_boxes.into_iter().zip(texts).enumerate() {
        let claimed = dimensions.iter().find(|dimension| dimension.text_box == i).map(Dimension::note);
        match claimed.or_else(|| plain_note(&text_box, text)) {
            Some(note) => notes.push(note),
            None if is_scrawl(&text_box) => scrawl.extend(text_box.strokes),
            None => wires.extend(text_box.strokes),
        }
    }
    let (framing, wires) = frame::set_aside(wires, &notes, text_height);
    let title_block = title_block::read(&notes, &framing);
    let sorted = layers::sort(wires, arrowheads, &dimensions, text_height);
    let (mut wires, figures) = figures::find(sorted.wires, sorted.outline_width, text_height);
    wires.extend(
        framing.into_iter().map(|wire| (Layer::Frame, wire)).chain(scrawl.into_iter().map(|wire| (Layer::Other, wire))),
    );
    let mut doubts = dimensions::doubts(&dimensions, &sorted.arrowheads, units_per_pixel);
    let units = units(options, &title_block, &dimensions, &mut doubts);
    let scale = units_per_pixel.map(|ratio| ratio * units.millimetres());
    let (arrowheads, outline_width) = (sorted.arrowheads, sorted.outline_width);
    Sheet {
        wires,
        arrowheads,
        notes,
        dimensions,
        title_block,
        figures,
        units,
        scale,
        outline_width,
        text_height,
        doubts,
    }
}
