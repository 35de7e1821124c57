//! From marks and their readings to a sheet on layers, with its title block and dimension sets.

mod balloons;
mod cutting_lines;
pub mod details;
mod dimensions;
mod figures;
mod frame;
pub mod hatched_areas;
mod hatching;
mod implied;
mod insets;
mod layers;
mod marginalia;
pub mod mending;
mod outlines;
mod overruns;
mod rereading;
mod scale;
mod sheet;
mod symbols;
mod texts;
mod thickness;
mod title_block;
mod title_fields;

pub use cutting_lines::CuttingLine;
pub use details::Figure;
pub use dimensions::Dimension;
pub use dimensions::members::Members;
pub use hatched_areas::HatchedArea;
pub use scale::{Size, Source};
pub use sheet::{Layer, Note, Role, Sheet};
pub use title_block::TitleBlock;
pub use title_fields::Fields;

use crate::corrections::Change;
use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, Vector};
use crate::input::Purpose;
use crate::lettering::Text;
use crate::options::Options;
use crate::raster::Ink;
use crate::vectorize::{Arrowhead, Marks, Origin, Wire};
use frame::Frame;
use layers::Sorted;
use texts::Lettered;

/// A part's drawing has a few hundred lines. Past this many, comparing each with each would take minutes.
const MOST_WIRES: usize = 8000;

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

/// Drops the arrowheads of balloons' leaders and of cutting lines, which no value is owed to.
fn drop_pointers(
    arrowheads: &mut Vec<Arrowhead>,
    lettered: &Lettered,
    balloons: &[balloons::Balloon],
    cuts: &[CuttingLine],
) {
    let is_near = |arrow: &Arrowhead, place, text_heights: f64| {
        arrow.tip.coords.metric_distance(&place) < text_heights * lettered.text_height
    };
    arrowheads.retain(|arrow| {
        let is_on_a_cut = cuts.iter().flat_map(|cut| &cut.corners).any(|corner| is_near(arrow, corner.coords, 4.0));
        !balloons.iter().any(|balloon| is_near(arrow, balloon.tip.coords, 0.5))
            && (!is_on_a_cut || lettered.dimensions.iter().any(|own| arrow.is_at_a_tip_of(&own.measure)))
    });
}

/// The sheet's size, and what there is to doubt of it and of the dimensions.
fn sized(
    lettered: &mut Lettered,
    title_block: &TitleBlock,
    arrowheads: &[Arrowhead],
    (origin, paper): (&Origin, Option<f64>),
    options: &Options,
) -> (Size, Vec<Doubt>) {
    /// The share by which the scale that is used may differ from the dimensions' own.
    const SAME_SCALE: f64 = 0.01;
    let Lettered { dimensions, ratio, notes, scrawl, .. } = lettered;
    let (size, mut doubts) = scale::Clues { options, title_block, dimensions, ratio: *ratio, origin, paper }.settle();
    let used = size.scale.map(|scale| scale / size.units.millimetres());
    // The user's scale stands, even against every dimension.
    if used.zip(*ratio).is_some_and(|(used, read)| (used / read - 1.0).abs() > SAME_SCALE) {
        for dimension in dimensions.iter_mut().filter(|dimension| dimension.is_length()) {
            (dimension.agrees, dimension.overrides_its_lines) = (false, false);
        }
    }
    let plain = notes.iter().filter(|note| note.role == Role::Plain).map(|note| note.bounds);
    let leftovers: Vec<Bounds> = plain.chain(scrawl.iter().map(|wire| wire.shape.bounds())).collect();
    doubts.extend(dimensions::doubts(dimensions, arrowheads, &leftovers, used));
    if let Origin::Cad { unread, .. } = origin {
        doubts.extend(
            unread.iter().map(|what| Code::EntityUnread.says(format!("The file has {what}, which we could not read."))),
        );
    }
    (size, doubts)
}

/// `paper` is the millimetres of paper in a pixel, if the user or the file says.
pub fn separate(
    mut marks: Marks,
    mut texts: Vec<Text>,
    ink: Option<&Ink>,
    paper: Option<f64>,
    options: &Options,
    changes: Vec<Change>,
) -> Sheet {
    mending::marks(&mut marks, &mut texts, &changes);
    let is_exact = matches!(marks.origin, Origin::Cad { .. });
    let has_frame =
        matches!(&marks.origin, Origin::Cad { declared, .. } if declared.iter().any(|own| own.0 == Purpose::Frame));
    let lettering: Vec<Bounds> =
        texts.iter().filter(|text| !text.readings.is_empty()).map(|text| text.bounds).collect();
    let frame = Frame::find(&marks.wires, &lettering, marks.text_height).filter(|_| !has_frame);

    // Text, and the lines that belong to it.
    let (symbol_strokes, symbol_words) = symbols::take(&mut marks, &mut texts, frame.as_ref());
    let mut lettered = texts::sort(&marks, &texts, ink, frame.as_ref());
    let (Sorted { mut wires, mut arrowheads, outline_width }, aside, too_busy) =
        layered(&marks, &lettered, ink, frame.as_ref());
    let (text_height, ratio) = (lettered.text_height, lettered.ratio);
    let cutting_lines = cutting_lines::take(&mut wires, &mut lettered.notes, &marks.arrowheads, text_height);
    let balloons = balloons::take(&mut wires, &mut lettered.notes, text_height);
    drop_pointers(&mut arrowheads, &lettered, &balloons, &cutting_lines);
    lettered.notes.extend(symbol_words);

    // The outlines that are left.
    let mut implied = ratio
        .map_or(Vec::new(), |ratio| implied::mend_breaks(&mut wires, &mut lettered.dimensions, ratio, text_height));
    let (mut wires, mut outlines) = match too_busy {
        None => figures::find(wires, &implied, outline_width, text_height, is_exact),
        Some(_) => (wires, Vec::new()),
    };
    wires.extend(aside.into_iter().chain(symbol_strokes.into_iter().map(|wire| (Layer::Dimension, wire))));
    let mended = mending::wires(&mut wires, &changes, outline_width, text_height).filter(|_| too_busy.is_none());
    if mended.is_some() {
        // What a reviewer sets is meant exactly.
        (wires, outlines) = figures::find(wires, &implied, outline_width, text_height, true);
    }
    let (erased, unused) = mended.unwrap_or_default();
    let hatched_areas = hatched_areas::find(&wires, &outlines, if is_exact { 4.0 } else { 1.0 } * outline_width);
    marginalia::set_aside(&mut outlines, &mut wires, &lettering, ink.map(Ink::size), outline_width);
    marginalia::drop_stray_values(&mut lettered, &arrowheads, &outlines);
    implied.extend(outlines.iter_mut().flat_map(|outline| implied::other_half(&wires, outline, outline_width)));
    implied.extend(
        ratio.iter().flat_map(|&ratio| implied::further_holes(&wires, &lettered.dimensions, ratio, outline_width)),
    );
    for dimension in &mut lettered.dimensions {
        dimension.members = dimensions::members::find(dimension, &wires, &outlines, text_height);
    }

    // Their scales.
    let title_block = title_block::read(&lettered.notes, &wires);
    let Lettered { notes, dimensions, .. } = &mut lettered;
    let mut figures = details::describe(&outlines, notes, dimensions, (ratio, title_block.fields.scale), text_height);
    let only_in_details =
        insets::Page { wires: &mut wires, notes, dimensions, outline_width, text_height }.absorb(&mut figures);
    let (size, size_doubts) = sized(&mut lettered, &title_block, &arrowheads, (&marks.origin, paper), options);

    let Lettered { dimensions, stretch, notes, mut doubts, .. } = lettered;
    doubts.extend(unused.into_iter().chain(too_busy).chain(size_doubts).chain(only_in_details));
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
        size,
        stretch,
        outline_width,
        text_height,
        is_exact,
        doubts,
    }
}
