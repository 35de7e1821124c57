//! From marks and their readings to a sheet on layers, with its title block and dimension sets.

mod center_lines;
mod dimensions;
mod extensions;
mod figures;
mod frame;
mod gaps;
mod hatched_areas;
mod hatching;
mod layers;
mod measures;
mod members;
mod ordinates;
mod scale;
mod sequels;
mod title_block;
mod title_fields;
mod weights;

pub use dimensions::Dimension;

pub use hatched_areas::HatchedArea;
pub use scale::{Size, Source};
pub use title_block::TitleBlock;
pub use title_fields::Fields;

use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, Vector};
use crate::input::Purpose;
use crate::lettering::{Reading, Text};
use crate::options::Options;
use crate::raster::Ink;
use crate::vectorize::{Arrowhead, Marks, Origin, Pattern, TextBox, Wire};

use frame::Frame;
use layers::Sorted;
use measures::{Candidate, Terminators};

/// A part's drawing has a few hundred lines. Past this many, comparing each with each would take minutes.
const MOST_WIRES: usize = 8000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    Visible,
    Hidden,
    Center,
    Dimension,
    Hatch,
    Frame,
    Construction,
    /// Linework that fits no other layer. Within a view it may yet be an edge.
    Other,
}

impl Layer {
    pub const ALL: [Self; 8] = [
        Self::Visible,
        Self::Hidden,
        Self::Center,
        Self::Dimension,
        Self::Hatch,
        Self::Frame,
        Self::Construction,
        Self::Other,
    ];

    pub fn of_pattern(pattern: Pattern) -> Self {
        match pattern {
            Pattern::Solid => Self::Visible,
            Pattern::Dashed { .. } => Self::Hidden,
            Pattern::Chain => Self::Center,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Visible => "visible",
            Self::Hidden => "hidden",
            Self::Center => "center",
            Self::Dimension => "dimension",
            Self::Hatch => "hatch",
            Self::Frame => "frame",
            Self::Construction => "construction",
            Self::Other => "other",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Plain,
    /// In the margin, the title block or a table.
    Framed,
    /// A dimension's text, or its first line.
    Value,
    /// More of a dimension's text, or words that some other stage has used.
    Sequel,
}

/// A line of text as finally read.
#[derive(Clone, Debug)]
pub struct Note {
    pub text: String,
    pub runners_up: Vec<String>,
    pub bounds: Bounds,
    /// The unit direction in which it reads.
    pub way: Vector,
    /// Its length and its height.
    pub size: Vector,
    pub role: Role,
}

impl Note {
    fn new(text: &Text, reading: &Reading, role: Role) -> Self {
        let (runners_up, Reading { text: words, way, size, .. }) = (text.runners_up(&reading.text), reading.clone());
        Self { text: words, runners_up, bounds: text.bounds, way, size, role }
    }

    /// The height to letter it at. A stacked fraction is written on one line, at the sheet's usual height.
    pub fn height(&self, sheet: &Sheet) -> f64 {
        if self.role == Role::Value { self.size.y.min(1.1 * sheet.text_height) } else { self.size.y }
    }
}

/// A drawing with its annotation told from its geometry, in the ink's pixels.
pub struct Sheet {
    pub wires: Vec<(Layer, Wire)>,
    pub arrowheads: Vec<Arrowhead>,
    pub notes: Vec<Note>,
    pub dimensions: Vec<Dimension>,
    pub hatched_areas: Vec<HatchedArea>,
    pub title_block: TitleBlock,
    /// The bounds of each separate outline, largest first.
    pub figures: Vec<Bounds>,
    pub size: Size,
    /// By how much the scale differs across and down, on paper that shrank more one way.
    pub stretch: Vector,
    /// The width of the part's outlines.
    pub outline_width: f64,
    pub text_height: f64,
    /// Whether the wires came from a CAD file rather than from ink.
    pub is_exact: bool,
    pub doubts: Vec<Doubt>,
}

impl Sheet {
    pub fn on(&self, layer: Layer) -> impl Iterator<Item = &Wire> {
        self.wires.iter().filter(move |(own, _)| *own == layer).map(|(_, wire)| wire)
    }

    /// Millimetres a pixel. An undimensioned part is taken at the size that 0.5 mm outlines give it.
    pub fn millimetres(&self) -> f64 {
        const USUAL_OUTLINE: f64 = 0.5;
        self.size.scale.unwrap_or(USUAL_OUTLINE / self.outline_width)
    }

    /// Millimetres a pixel, across and down.
    pub fn millimetres_along(&self) -> Vector {
        self.stretch * self.millimetres()
    }
}

/// The text of a box that no dimension claims, if it is more likely text than linework.
fn plain_note(text_box: &TextBox, text: &Text) -> Option<Note> {
    /// Long notes are seldom read with high confidence as a whole, so it is judged by the character.
    const LEGIBLE: f64 = 0.75;
    let best = text.readings.first()?;
    let count = best.text.chars().count();
    let legible = best.confidence.powf(1.0 / count as f64) > LEGIBLE;
    let lone_shape = count == 1 && text_box.strokes.len() == 1;
    let believed = legible && if text_box.isolated { !lone_shape } else { count >= 3 };
    believed.then(|| Note::new(text, best, Role::Plain))
}

/// So many short strokes together are lettering that we cannot read, or a symbol, rather than edges.
fn is_scrawl(text_box: &TextBox) -> bool {
    text_box.strokes.len() >= if text_box.isolated { 4 } else { 6 }
}

fn layer_of(purpose: Purpose) -> Layer {
    match purpose {
        Purpose::Dimension => Layer::Dimension,
        Purpose::Hatch => Layer::Hatch,
        Purpose::Center => Layer::Center,
        Purpose::Frame => Layer::Frame,
        Purpose::Construction => Layer::Construction,
    }
}

fn candidates(marks: &Marks, texts: &[Text]) -> Vec<Candidate> {
    let circles = marks.text_boxes.iter().flat_map(|text| &text.strokes).filter(|wire| wire.shape.is_circle());
    let free: Vec<(usize, &Text)> =
        texts.iter().enumerate().filter(|(i, _)| marks.text_boxes[*i].measure.is_none()).collect();
    let mut found = measures::find(
        &marks.arrowheads,
        &marks.wires.iter().chain(circles).collect::<Vec<_>>(),
        &free,
        marks.text_height,
    );
    for (text_box, stated) in marks.text_boxes.iter().enumerate() {
        found.extend(stated.measure.clone().map(|measure| Candidate {
            measure,
            lines: Vec::new(),
            terminators: Terminators::Stated { text_box },
        }));
    }
    found
}

/// `paper` is the millimetres of paper in a pixel, if the user or the file says.
pub fn separate(marks: Marks, texts: &[Text], ink: Option<&Ink>, paper: Option<f64>, options: &Options) -> Sheet {
    let has_frame =
        matches!(&marks.origin, Origin::Cad { declared, .. } if declared.iter().any(|own| own.0 == Purpose::Frame));
    let lettering: Vec<Bounds> =
        texts.iter().filter(|text| !text.readings.is_empty()).map(|text| text.bounds).collect();
    let frame = Frame::find(&marks.wires, &lettering, marks.text_height).filter(|_| !has_frame);
    let is_framed = |bounds: &Bounds| frame.as_ref().is_some_and(|frame| frame.holds(bounds));
    // The numbers in a title block or a table are no dimensions.
    let on_sheet = |text: &Text| {
        if is_framed(&text.bounds) { Text { bounds: text.bounds, readings: Vec::new() } } else { text.clone() }
    };
    let values: Vec<Text> = texts.iter().map(on_sheet).collect();
    let (mut dimensions, units_per_pixel, stretch) =
        dimensions::assemble(&candidates(&marks, &values), &values, marks.text_height);
    let Marks { mut wires, mut arrowheads, text_boxes, text_height, origin } = marks;
    arrowheads.retain(|arrow| !is_framed(&Bounds::of([arrow.tip])));
    let (mut notes, mut aside, mut doubts) = (Vec::new(), Vec::new(), Vec::new());
    for (i, (text_box, text)) in text_boxes.into_iter().zip(texts).enumerate() {
        let claimed =
            dimensions.iter().find(|dimension| dimension.text_box == i).map(|dimension| dimension.note.clone());
        let is_sequel = dimensions.iter().any(|dimension| dimension.sequels.contains(&i));
        let claimed = claimed.or_else(|| is_sequel.then(|| Note::new(text, &text.readings[0], Role::Sequel)));
        if claimed.is_none() && text_box.measure.is_some() {
            doubts.push(
                Code::DimensionUnread
                    .at(text.bounds.center(), "This dimension's text gives no size that its lines could have."),
            );
        }
        match claimed.or_else(|| plain_note(&text_box, text)) {
            Some(note) if is_framed(&note.bounds) => notes.push(Note { role: Role::Framed, ..note }),
            Some(note) => notes.push(note),
            None if is_scrawl(&text_box) => aside.extend(text_box.strokes.into_iter().map(|wire| (Layer::Other, wire))),
            None => wires.extend(text_box.strokes),
        }
    }
    let is_exact = matches!(origin, Origin::Cad { .. });
    if let Origin::Cad { declared, unread, .. } = &origin {
        aside.extend(declared.iter().map(|(purpose, wire)| (layer_of(*purpose), wire.clone())));
        doubts.extend(
            unread.iter().map(|what| Code::EntityUnread.says(format!("The file has {what}, which we could not read."))),
        );
    }
    let (framing, wires): (Vec<Wire>, Vec<Wire>) = wires.into_iter().partition(|wire| is_framed(&wire.shape.bounds()));
    aside.extend(framing.into_iter().map(|wire| (Layer::Frame, wire)));
    let is_busy = wires.len() > MOST_WIRES;
    doubts.extend(is_busy.then(|| {
        Code::TooBusy.says(format!("The sheet has more than {MOST_WIRES} lines, so they were not sorted into views."))
    }));
    let Sorted { wires, arrowheads, outline_width } = if is_busy {
        layers::by_pattern(wires, arrowheads)
    } else {
        layers::sort(wires, arrowheads, &dimensions, ink, text_height)
    };
    let (mut wires, figures) =
        if is_busy { (wires, Vec::new()) } else { figures::find(wires, outline_width, text_height, is_exact) };
    wires.extend(aside);
    for dimension in &mut dimensions {
        dimension.members = members::find(dimension, &wires, &figures, text_height);
    }
    let hatched_areas = hatched_areas::find(&wires, &figures, if is_exact { 4.0 } else { 1.0 } * outline_width);
    let title_block = title_block::read(&notes, &wires);

    let clues = scale::Clues {
        options,
        title_block: &title_block,
        dimensions: &dimensions,
        ratio: units_per_pixel,
        origin: &origin,
        paper,
    };
    let (size, size_doubts) = clues.settle();
    let ratio = size.scale.map(|scale| scale / size.units.millimetres());
    // The user's scale stands, even against every dimension.
    if ratio.zip(units_per_pixel).is_some_and(|(used, read)| (used / read - 1.0).abs() > 0.01) {
        for dimension in dimensions.iter_mut().filter(|dimension| dimension.is_length()) {
            (dimension.agrees, dimension.overrides_its_lines) = (false, false);
        }
    }
    doubts.extend(size_doubts.into_iter().chain(dimensions::doubts(&dimensions, &arrowheads, ratio)));
    Sheet {
        wires,
        arrowheads,
        notes,
        dimensions,
        hatched_areas,
        title_block,
        figures,
        size,
        stretch: if is_exact { Vector::repeat(1.0) } else { stretch },
        outline_width,
        text_height,
        is_exact,
        doubts,
    }
}
