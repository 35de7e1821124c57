//! From what a page paints to a drawing's lines, arrowheads and lettering.

use super::plot::{Plot, SCANNED};
use super::{dashes, drawn_words, fills, strokes, typed};
use crate::geometry::{Bounds, Vector, least};
use crate::input::drawing::{Drawing, DrawnWord, Label, Line};

/// Lines. Fewer than this over a scan are a stamp or a border that was added to it.
const FEWEST_OVER_A_SCAN: usize = 60;

/// A CAD system that draws its lettering may lay the text over it, unseen. Takes out the words that a line of such
/// text spells, and says whether there were any. Over a picture there are none, so an OCR layer is not believed.
fn take_copied(copy: &Label, words: &mut Vec<DrawnWord>) -> bool {
    /// Text heights by which a word may stand out from its copy, which is in another font.
    const MARGIN: f64 = 1.0;
    let covered = copy.bounds().grown(MARGIN * copy.size.y);
    let is_spelled = |word: &mut DrawnWord| {
        let filled = Bounds::of(word.areas.iter().flatten().flatten().copied());
        let own = Bounds::around(word.lines.iter().map(|line| line.shape.bounds()).chain([filled]));
        covered.encloses(&own) && copy.bounds().contains(own.center())
    };
    words.extract_if(.., is_spelled).count() > 0
}

/// `None` for a page whose drawing is not in its paths.
pub fn drawing(plot: &Plot) -> Option<Drawing> {
    let (grain, mut areas) = (plot.grain, plot.fills.clone());
    let mut drawn = strokes::chained(plot.strokes.clone(), grain);
    let triangles = fills::take_arrowheads(&mut areas, &mut drawn, grain);
    let (mut labels, mut words) = typed::take(&plot.glyphs, &mut drawn);
    words.extend(drawn_words::take_filled(&mut areas, grain));
    let (mut lines, mut drawn) = dashes::join(drawn, &triangles, grain);
    words.extend(drawn_words::take_stroked(&mut drawn, &triangles, grain));
    labels.extend(typed::unpainted(&plot.glyphs).into_iter().filter(|copy| take_copied(copy, &mut words)));
    for stroke in &drawn {
        let shapes = strokes::shapes(stroke, grain).into_iter();
        lines.extend(shapes.map(|shape| Line::plotted(shape, stroke.dashes, stroke.pen)));
    }
    let fills::Sorted { lines: thin_fills, unknown_length, rest } = fills::sorted(&areas, grain);
    lines.extend(thin_fills);
    let pictured: f64 = plot.pictures.iter().map(|picture| picture.size().product()).sum();
    let is_scan = pictured > SCANNED * plot.page.size().product() && lines.len() < FEWEST_OVER_A_SCAN;
    let is_outlined = unknown_length > lines.iter().map(|line| line.shape.length()).sum::<f64>() / 2.0;
    (!lines.is_empty() && !is_scan && !is_outlined).then(|| Drawing {
        areas: words.iter().flat_map(|word| word.areas.concat()).chain(rest).collect(),
        lines,
        labels,
        words,
        triangles,
        ..Drawing::default()
    })
}

/// The direction of the most text. Notes and titles read from the bottom of the sheet.
fn reading_direction(drawing: &Drawing) -> Vector {
    /// How many times more text must read another way for the sheet to be on its side.
    const MARGIN: f64 = 2.0;
    /// Characters: a shorter text may be a dimension's, which reads along its line.
    const SHORTEST_NOTE: usize = 7;
    let typed = drawing.labels.iter().map(|label| (label.way, label.text.chars().count()));
    let drawn = drawing
        .words
        .iter()
        .filter_map(|word| Some((word.way?, word.areas.iter().map(Vec::len).sum::<usize>() + word.lines.len() / 3)));
    let notes: Vec<(Vector, usize)> = typed.chain(drawn).filter(|text| text.1 >= SHORTEST_NOTE).collect();
    let votes =
        |way: &Vector| notes.iter().filter(|note| note.0.dot(way) > 0.95).map(|note| note.1).sum::<usize>() as f64;
    let others = [Vector::y(), -Vector::y(), -Vector::x()];
    least(others, |way| -votes(way)).filter(|way| votes(way) > MARGIN * votes(&Vector::x())).unwrap_or(Vector::x())
}

/// The drawing and its plot, the right way up.
pub fn upright(found: Drawing, plot: Plot) -> (Drawing, Plot) {
    let way = reading_direction(&found);
    let turned = (way != Vector::x()).then(|| plot.clone().turned(way));
    turned.and_then(|turned| Some((drawing(&turned)?, turned))).unwrap_or((found, plot))
}
