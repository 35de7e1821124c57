//! From marks and their readings to a sheet on layers, with its title block and dimension sets.

mod balloons;
mod center_lines;
mod cutting_lines;
pub mod details;
mod dimensions;
mod extensions;
mod figures;
mod frame;
mod gaps;
pub mod hatched_areas;
mod hatching;
mod implied;
mod layers;
mod leaders;
mod measures;
mod members;
pub mod mending;
mod ordinates;
mod rereading;
mod scale;
mod sequels;
mod texts;
mod thickness;
mod title_block;
mod title_fields;
mod weights;

pub use dimensions::Dimension;

pub use hatched_areas::HatchedArea;
pub use members::Members;
pub use scale::{Size, Source};
pub use title_block::TitleBlock;
pub use title_fields::Fields;

use crate::corrections::Change;
use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, Point, Vector};
use crate::input::Purpose;
use crate::lettering::{Reading, Text};
use crate::options::Options;
use crate::raster::Ink;
use crate::vectorize::{Arrowhead, Marks, Origin, Pattern, Wire};

use frame::Frame;
use layers::Sorted;
use texts::Lettered;

/// A part's drawing has a few hundred lines. Past this many, comparing each with each would take minutes.
const MOST_WIRES: usize = 8000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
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

    /// Whether it has any of some words, which are in capitals.
    pub fn has_any(&self, words: &[&str]) -> bool {
        self.text.to_uppercase().split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&word))
    }

    /// The height to letter it at. A stacked fraction is written on one line, at the sheet's usual height.
    pub fn height(&self, sheet: &Sheet) -> f64 {
        if self.role == Role::Value { self.size.y.min(1.1 * sheet.text_height) } else { self.size.y }
    }
}

/// A drawing with its annotation told from its geometry, in the ink's pixels.
#[derive(Clone)]
pub struct Sheet {
    pub wires: Vec<(Layer, Wire)>,
    /// Lines of the part that are meant but not drawn.
    pub implied: Vec<(Layer, Wire)>,
    /// The lines that a reviewer deleted, and all that the reviewer changed.
    pub erased: Vec<Wire>,
    pub changes: Vec<Change>,
    pub arrowheads: Vec<Arrowhead>,
    pub notes: Vec<Note>,
    pub dimensions: Vec<Dimension>,
    pub hatched_areas: Vec<HatchedArea>,
    pub balloons: Vec<balloons::Balloon>,
    /// The corners of each line that shows where a section is cut.
    pub cutting_lines: Vec<Vec<Point>>,
    /// A flat part's thickness in the sheet's unit, with the number of the note that gives it.
    pub thickness: Option<(f64, usize)>,
    pub title_block: TitleBlock,
    /// The bounds of each separate outline, largest first.
    pub figures: Vec<Bounds>,
    /// By figure, how many times larger than the sheet's scale it is drawn.
    pub enlargements: Vec<f64>,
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

fn layer_of(purpose: Purpose) -> Layer {
    match purpose {
        Purpose::Dimension => Layer::Dimension,
        Purpose::Hatch => Layer::Hatch,
        Purpose::Center => Layer::Center,
        Purpose::Frame => Layer::Frame,
        Purpose::Construction => Layer::Construction,
    }
}

/// The sheet's wires on their layers, and the arrowheads that are true ones.
fn layered(
    marks: &Marks,
    lettered: &Lettered,
    ink: Option<&Ink>,
    frame: Option<&Frame>,
) -> (Sorted, Vec<(Layer, Wire)>, Option<Doubt>) {
    let is_framed = |bounds: &Bounds| frame.is_some_and(|frame| frame.holds(bounds));
    let (framing, wires): (Vec<Wire>, Vec<Wire>) =
        lettered.wires.iter().cloned().partition(|wire| is_framed(&wire.shape.bounds()));
    let arrowheads = marks.arrowheads.iter().filter(|arrow| !is_framed(&Bounds::of([arrow.tip]))).copied().collect();
    let mut aside: Vec<(Layer, Wire)> = lettered.scrawl.iter().map(|wire| (Layer::Other, wire.clone())).collect();
    aside.extend(framing.into_iter().map(|wire| (Layer::Frame, wire)));
    if let Origin::Cad { declared, .. } = &marks.origin {
        aside.extend(declared.iter().map(|(purpose, wire)| (layer_of(*purpose), wire.clone())));
    }
    if wires.len() > MOST_WIRES {
        let message = format!("The sheet has more than {MOST_WIRES} lines, so they were not sorted into views.");
        return (layers::by_pattern(wires, arrowheads), aside, Some(Code::TooBusy.says(message)));
    }
    (layers::sort(wires, arrowheads, &lettered.dimensions, ink, lettered.text_height), aside, None)
}

/// `paper` is the millimetres of paper in a pixel, if the user or the file says.
pub fn separate(
    marks: &Marks,
    texts: &[Text],
    ink: Option<&Ink>,
    paper: Option<f64>,
    options: &Options,
    changes: Vec<Change>,
) -> Sheet {
    let (origin, is_exact) = (&marks.origin, matches!(marks.origin, Origin::Cad { .. }));
    let has_frame =
        matches!(origin, Origin::Cad { declared, .. } if declared.iter().any(|own| own.0 == Purpose::Frame));
    let lettering: Vec<Bounds> =
        texts.iter().filter(|text| !text.readings.is_empty()).map(|text| text.bounds).collect();
    let frame = Frame::find(&marks.wires, &lettering, marks.text_height).filter(|_| !has_frame);
    let lettered = texts::sort(marks, texts, ink, frame.as_ref());
    let (Sorted { mut wires, mut arrowheads, outline_width }, aside, too_busy) =
        layered(marks, &lettered, ink, frame.as_ref());
    let Lettered { mut dimensions, ratio, stretch, text_height, mut notes, scrawl, mut doubts, .. } = lettered;

    let cutting_lines = cutting_lines::take(&mut wires, &mut notes, text_height);
    let balloons = balloons::take(&mut wires, &mut notes, text_height);
    arrowheads.retain(|arrow| balloons.iter().all(|balloon| (balloon.tip - arrow.tip).norm() > 0.5 * text_height));
    let is_on_a_cut = |arrow: &Arrowhead| {
        cutting_lines.iter().flatten().any(|corner| (corner - arrow.tip).norm() < 4.0 * text_height)
    };
    arrowheads.retain(|arrow| !is_on_a_cut(arrow) || dimensions.iter().any(|own| arrow.is_at_a_tip_of(&own.measure)));
    let mut implied =
        ratio.map_or(Vec::new(), |ratio| implied::mend_breaks(&mut wires, &mut dimensions, ratio, text_height));
    let (mut wires, mut figures) = match too_busy {
        None => figures::find(wires, &implied, outline_width, text_height, is_exact),
        Some(_) => (wires, Vec::new()),
    };
    wires.extend(aside);
    let mended = mending::wires(&mut wires, &changes, outline_width, text_height).filter(|_| too_busy.is_none());
    if mended.is_some() {
        // What a reviewer sets is meant exactly.
        (wires, figures) = figures::find(wires, &implied, outline_width, text_height, true);
    }
    let (erased, unused) = mended.unwrap_or_default();
    doubts.extend(unused);
    let hatched_areas = hatched_areas::find(&wires, &figures, if is_exact { 4.0 } else { 1.0 } * outline_width);
    figures.retain(|figure| !figures::is_label(figure, &wires, &lettering));
    for figure in &mut figures {
        let half = implied::other_half(&wires, figure, outline_width);
        *figure = Bounds::around(
            half.iter().filter(|own| own.0 == Layer::Visible).map(|own| own.1.shape.bounds()).chain([*figure]),
        );
        implied.extend(half);
    }
    implied.extend(ratio.iter().flat_map(|&ratio| implied::further_holes(&wires, &dimensions, ratio, outline_width)));
    for dimension in &mut dimensions {
        dimension.members = members::find(dimension, &wires, &figures, text_height);
    }

    let enlargements =
        ratio.map_or(vec![1.0; figures.len()], |ratio| details::enlargements(&figures, &mut dimensions, ratio));
    let title_block = title_block::read(&notes, &wires);
    let (size, size_doubts) =
        scale::Clues { options, title_block: &title_block, dimensions: &dimensions, ratio, origin, paper }.settle();
    let used = size.scale.map(|scale| scale / size.units.millimetres());
    // The user's scale stands, even against every dimension.
    if used.zip(ratio).is_some_and(|(used, read)| (used / read - 1.0).abs() > 0.01) {
        for dimension in dimensions.iter_mut().filter(|dimension| dimension.is_length()) {
            (dimension.agrees, dimension.overrides_its_lines) = (false, false);
        }
    }
    let plain = notes.iter().filter(|note| note.role == Role::Plain).map(|note| note.bounds);
    let leftovers: Vec<Bounds> = plain.chain(scrawl.iter().map(|wire| wire.shape.bounds())).collect();
    doubts.extend(too_busy.into_iter().chain(size_doubts).chain(dimensions::doubts(
        &dimensions,
        &arrowheads,
        &leftovers,
        used,
    )));
    if let Origin::Cad { unread, .. } = origin {
        doubts.extend(
            unread.iter().map(|what| Code::EntityUnread.says(format!("The file has {what}, which we could not read."))),
        );
    }
    let (thickness, stretch) = (thickness::find(&notes), if is_exact { Vector::repeat(1.0) } else { stretch });
    Sheet {
        wires,
        implied,
        erased,
        changes,
        arrowheads,
        notes,
        dimensions,
        hatched_areas,
        balloons,
        cutting_lines,
        thickness,
        title_block,
        figures,
        enlargements,
        size,
        stretch,
        outline_width,
        text_height,
        is_exact,
        doubts,
    }
}
