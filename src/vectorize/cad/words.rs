//! Pictures the words that a file only draws, so that they are read as a scan's are.

use super::Grid;
use crate::geometry::{Bounds, Point, Vector};
use crate::input::DrawnWord;
use crate::vectorize::{Lettering, TextBox, Wire, slants};
use hayro::kurbo::{BezPath, Stroke};
use hayro::vello_cpu::{Pixmap, RenderContext, Resources, peniko};
use image::GrayImage;

/// Shares of a word's height between which its strokes are pictured: ISO 3098's lettering, with room either way.
const STROKE_WIDTHS: (f64, f64) = (0.06, 0.13);
/// Pixels between the points of a pictured arc.
const STEP: f64 = 4.0;

fn lines(word: &DrawnWord, grid: &Grid) -> Vec<Vec<Point>> {
    word.lines.iter().map(|line| grid.wire(line).shape.points(STEP).collect()).collect()
}

fn points(word: &DrawnWord, grid: &Grid) -> Vec<Point> {
    word.areas.iter().flatten().flatten().map(|&p| grid.place(p)).chain(lines(word, grid).concat()).collect()
}

/// The height of a word of several letters.
pub fn height(word: &DrawnWord, grid: &Grid) -> Option<f64> {
    let size = Bounds::of(points(word, grid)).size();
    (size.max() > 1.3 * size.min() && word.way.is_some()).then(|| size.min())
}

fn path(runs: impl Iterator<Item = Vec<Point>>, corner: Point) -> BezPath {
    let mut path = BezPath::new();
    for (i, p) in runs.flat_map(|run| run.into_iter().enumerate()) {
        let p = (p.x - corner.x + 0.5, p.y - corner.y + 0.5);
        if i == 0 { path.move_to(p) } else { path.line_to(p) }
    }
    path
}

fn picture(word: &DrawnWord, grid: &Grid, bounds: Bounds, pen: f64) -> GrayImage {
    let [width, height]: [u16; 2] = bounds.size().map(|side| (side as u16).saturating_add(1)).into();
    let mut canvas = RenderContext::new(width, height);
    canvas.set_fill_rule(peniko::Fill::EvenOdd);
    for area in &word.areas {
        canvas.fill_path(&path(area.iter().map(|ring| ring.iter().map(|&p| grid.place(p)).collect()), bounds.low));
    }
    canvas.set_stroke(Stroke::new(pen));
    canvas.stroke_path(&path(lines(word, grid).into_iter(), bounds.low));
    canvas.flush();
    let mut pixmap = Pixmap::new(width, height);
    canvas.render_with(&mut pixmap, &mut Resources::default(), Default::default());
    let coverage = pixmap.data().iter().map(|pixel| pixel.a).collect();
    GrayImage::from_raw(width.into(), height.into(), coverage).expect("a pixmap has a value for each pixel")
}

pub fn text_box(word: &DrawnWord, grid: &Grid, wires: &[Wire]) -> TextBox {
    let points = points(word, grid);
    let inked = Bounds::of(points.iter().copied());
    let way = word.way.map(|way| Vector::new(way.x, -way.y));
    let height = slants::bounds_along(&points, way.unwrap_or(Vector::x())).size().y.min(inked.size().min()).max(1.0);
    let weight = word.lines.first().and_then(|line| line.pen).map(|pen| f64::from(pen.weight) / 100.0 / grid.pixel);
    let pen = weight.map_or(0.0, |own| own.clamp(STROKE_WIDTHS.0 * height, STROKE_WIDTHS.1 * height));
    let bounds = inked.grown(pen / 2.0);
    // Letters of unequal height put a short word's own direction out, so the line that it stands on says more.
    let is_slanted = way.is_none_or(|way| way.abs().min() > 0.1);
    let offers = [slants::of_line(&bounds, wires.iter(), height), slants::of_ink(&points, height)];
    let runs_with = |slant: &Vector| is_slanted && way.is_none_or(|way| way.perp(slant).abs() < 0.4);
    TextBox {
        bounds,
        lettering: Lettering::Picture {
            is_scanned: false,
            picture: picture(word, grid, bounds, pen),
            ways: slants::SQUARE.into_iter().chain(offers.into_iter().flatten().filter(runs_with)).collect(),
        },
        measure: None,
        strokes: word.lines.iter().map(|line| grid.wire(line)).collect(),
        isolated: true,
    }
}
