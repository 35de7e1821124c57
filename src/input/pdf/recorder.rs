//! Writes down what the interpreter paints, less what clips and white fills hide.

use super::hiding;
use super::plot::{self, Fill, Glyph, Plot, SAMPLES, SCANNED, Stroke, bounds_of};
use crate::geometry::{Bounds, Point, Vector, unit};
use crate::input::area::Area;
use crate::input::drawing::{Dashes, Pen};
use hayro::hayro_interpret::font::{self, GlyphRun};
use hayro::hayro_interpret::hayro_cmap::BfString;
use hayro::hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps, InterpreterCache,
    InterpreterSettings, Paint, SoftMask, StrokeProps, TransformExt, interpret_page,
};
use hayro::hayro_syntax::object::dict::keys::{MASK, SMASK};
use hayro::hayro_syntax::page::Page;
use hayro::kurbo::{self, Affine, BezPath, ParamCurve, PathEl, PathSeg, Rect, Shape};
use rustc_hash::FxHashMap;

/// A page that paints more points than this is a map or a rendering, and is traced within a bounded memory instead.
const MOST_POINTS: usize = 3_000_000;
/// A colour whose every channel is above this does not show on paper.
const WHITE: u8 = 242;
/// The units of a glyph's outline in the font's size.
const GLYPH_UNITS: f64 = 1000.0;

#[derive(Default)]
struct Recorder {
    strokes: Vec<Stroke>,
    fills: Vec<Fill>,
    glyphs: Vec<Glyph>,
    pictures: Vec<Bounds>,
    damaged: Vec<Point>,
    white_outs: Vec<(usize, Area)>,
    clips: Vec<Area>,
    /// The font and the outline of each glyph that has been met.
    outlines: FxHashMap<u128, (u128, BezPath)>,
    page_area: f64,
    order: usize,
    points: usize,
}

fn point(p: kurbo::Point) -> Point {
    Point::new(p.x, p.y)
}

/// Each subpath as runs of straight or of curved pieces.
fn subpaths(path: &BezPath) -> Vec<Vec<(bool, Vec<Point>)>> {
    let subpath = |elements: &[PathEl]| {
        let mut runs: Vec<(bool, Vec<Point>)> = Vec::new();
        for segment in kurbo::segments(elements.iter().copied()).filter(PathSeg::is_finite) {
            let is_curved = !matches!(segment, PathSeg::Line(_));
            if runs.last().is_none_or(|run| run.0 != is_curved) {
                runs.push((is_curved, vec![point(segment.start())]));
            }
            let steps = if is_curved { SAMPLES } else { 1 };
            let samples = (1..=steps).map(|i| point(segment.eval(i as f64 / steps as f64)));
            runs.last_mut().expect("a run was just begun").1.extend(samples);
        }
        runs
    };
    let starts = path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
    starts.filter(|elements| matches!(elements[0], PathEl::MoveTo(_))).map(subpath).collect()
}

/// Each subpath as a ring whose last point is its first.
fn rings(path: &BezPath) -> Vec<Vec<Point>> {
    let ring = |runs: Vec<(bool, Vec<Point>)>| {
        let mut ring: Vec<Point> = runs.into_iter().flat_map(|run| run.1).collect();
        ring.extend(ring.first().copied());
        ring.dedup_by(|a, b| (*a - *b).norm() < 1e-4);
        ring
    };
    subpaths(path).into_iter().map(ring).filter(|ring| ring.len() > 3).collect()
}

/// `None` for paint that is too faint to see, or is a pattern or a shading.
fn colour(paint: &Paint) -> Option<[u8; 3]> {
    /// Of 255.
    const FAINT: u8 = 26;
    let Paint::Color(colour) = paint else { return None };
    let [red, green, blue, opacity] = colour.to_rgba().to_rgba8();
    (opacity > FAINT).then_some([red, green, blue])
}

/// A scan is decoded once, when it is rendered. Any other picture is tried here.
fn decodes(image: &Image) -> bool {
    let mut is_decoded = false;
    match image {
        Image::Stencil(own) => own.with_stencil(|_, _| is_decoded = true, None),
        Image::Raster(own) => own.with_rgba(|_, _| is_decoded = true, Some((1, 1))),
    }
    is_decoded
}

/// A watermark or a printed form has a mask, and the sheet shows through it.
fn is_opaque(image: &Image) -> bool {
    matches!(image, Image::Raster(own) if [MASK, SMASK].iter().all(|&key| !own.stream().dict().contains_key(key)))
}

fn is_white(colour: [u8; 3]) -> bool {
    colour.iter().all(|&channel| channel > WHITE)
}

fn dashes(pattern: &[f32]) -> Dashes {
    let (marks, gaps) = (pattern.iter().step_by(2), pattern.iter().skip(1).step_by(2));
    let (shortest, longest) = marks.fold((f32::MAX, 0f32), |(low, high), &mark| (low.min(mark), high.max(mark)));
    match pattern.len() {
        0 => Dashes::Solid,
        2.. if gaps.sum::<f32>() <= 0.0 => Dashes::Solid,
        _ if longest > 1.5 * shortest => Dashes::Chain,
        _ => Dashes::Even,
    }
}

impl Recorder {
    fn has_room_for(&mut self, points: usize) -> bool {
        self.order += 1;
        self.points += points;
        self.points <= MOST_POINTS
    }

    fn shows(&self, p: Point) -> bool {
        self.clips.iter().all(|clip| clip.contains(p))
    }

    fn stroke(&mut self, path: &BezPath, props: &DrawProps, style: &StrokeProps) {
        // A line that is painted with a pattern is a line all the same.
        let paint = if matches!(props.paint, Paint::Color(_)) { colour(&props.paint) } else { Some([0; 3]) };
        let Some(colour) = paint.filter(|&colour| !is_white(colour)) else { return };
        let pen = Pen::new(f64::from(style.line_width) * props.transform.determinant().abs().sqrt(), colour);
        let dashes = dashes(&style.dash_array);
        for (is_curved, points) in subpaths(path).into_iter().flatten() {
            let whole = points.len();
            let cut =
                |pieces: Vec<Vec<Point>>, clip: &Area| pieces.into_iter().flat_map(|own| clip.cut(own, true)).collect();
            for points in self.clips.iter().fold(vec![points], cut) {
                if self.has_room_for(points.len()) {
                    let is_curved = is_curved && points.len() == whole;
                    self.strokes.push(Stroke { points, is_curved, pen, dashes, order: self.order });
                }
            }
        }
    }

    fn fill(&mut self, path: &BezPath, props: &DrawProps) {
        let (mut rings, Some(colour)) = (rings(path), colour(&props.paint)) else { return };
        rings.retain(|ring| self.shows(bounds_of(ring).center()));
        if rings.is_empty() || !self.has_room_for(rings.iter().map(Vec::len).sum()) {
        } else if is_white(colour) {
            self.white_outs.push((self.order, hiding::area(rings)));
        } else {
            self.fills.push(Fill { rings, colour, order: self.order });
        }
    }

    /// A glyph's font, its outline on the page, and its advance in its own units.
    fn shaped<'a>(
        &mut self,
        glyph: &font::PositionedGlyph<'a>,
        props: &DrawProps<'a>,
    ) -> (u128, Vec<Vec<Point>>, Option<f32>) {
        match &**glyph {
            font::Glyph::Outline(own) => {
                let described = || (own.font_data().map_or(0, |font| font.cache_key), own.outline());
                let (font, outline) = self.outlines.entry(own.identifier().cache_key()).or_insert_with(described);
                (*font, rings(&(props.transform * glyph.transform() * &*outline)), own.advance_width())
            }
            font::Glyph::Type3(own) => {
                let mut inner = Self::default();
                own.interpret(&mut inner, props.transform, glyph.transform(), &props.paint);
                let strokes = inner.strokes.into_iter().map(|stroke| stroke.points);
                (1, inner.fills.into_iter().flat_map(|fill| fill.rings).chain(strokes).collect(), own.advance_width())
            }
        }
    }
}

impl<'a> Device<'a> for Recorder {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        let path = props.transform * path;
        match mode {
            DrawMode::Fill(_) => self.fill(&path, &props),
            DrawMode::Stroke(style) => self.stroke(&path, &props, style),
            DrawMode::FillAndStroke(_, style) => {
                self.fill(&path, &props);
                self.stroke(&path, &props, style);
            }
            DrawMode::Invisible => {}
        }
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        let is_faint = matches!(props.paint, Paint::Color(_)) && colour(&props.paint).is_none();
        let is_painted = !matches!(mode, DrawMode::Invisible) && !is_faint;
        for glyph in run.glyphs() {
            let [a, b, c, d, x, y] = (props.transform * glyph.transform()).as_coeffs();
            let (origin, along, up) = (Point::new(x, y), Vector::new(a, b), Vector::new(c, d));
            let (font, rings, advance) = self.shaped(glyph, &props);
            let (way, em) = (unit(along), GLYPH_UNITS * unit(along).perp(&up).abs());
            let text = match glyph.as_unicode() {
                Some(BfString::Char(own)) => own.to_string(),
                Some(BfString::String(own)) => own,
                None => String::new(),
            };
            let inked = rings.iter().flatten().map(|p| (p - origin).dot(&way)).fold(0.0, f64::max);
            let advance = advance.map(|own| f64::from(own) * along.norm()).filter(|&own| own > 0.0).unwrap_or(inked);
            // A table's cell may clip its text, and what shows of a character is still read.
            let mut places = rings.iter().flatten().copied().chain([origin + up * GLYPH_UNITS / 3.0]);
            let is_seen = em.is_normal() && advance.is_finite() && places.any(|place| self.shows(place));
            if is_seen && self.has_room_for(rings.iter().map(Vec::len).sum::<usize>() + 1) {
                let (code, order) = (glyph.char_code(), self.order);
                self.glyphs.push(Glyph { text, font, code, is_painted, rings, origin, way, advance, em, order });
            }
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        let pixels = Rect::new(0.0, 0.0, image.width().into(), image.height().into());
        let Rect { x0, y0, x1, y1 } = props.transform.transform_rect_bbox(pixels);
        if (x0 + y0 + x1 + y1).is_finite() && self.has_room_for(1) {
            let bounds = Bounds::of([Point::new(x0, y0), Point::new(x1, y1)]);
            // An OCR layer may lie under its scan.
            if bounds.size().product() > SCANNED * self.page_area {
                let glyphs = std::mem::take(&mut self.glyphs).into_iter();
                let is_covered = |p: Point| is_opaque(&image) && bounds.contains(p) && self.shows(p);
                self.glyphs = glyphs.filter(|glyph| !is_covered(glyph.origin)).collect();
            } else if !decodes(&image) {
                self.damaged.push(bounds.center());
            }
            self.pictures.push(bounds);
        }
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.clips.push(hiding::area(rings(&clip.path)));
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}

    fn pop_transparency_group(&mut self) {}
}

/// `millimetres` is the length of one of the page's units. `None` if it paints too much.
pub fn record<'a>(page: &Page<'a>, millimetres: f64, settings: InterpreterSettings) -> Option<Plot> {
    let (width, height) = page.render_dimensions();
    let area = Rect::new(0.0, -f64::from(height) * millimetres, f64::from(width) * millimetres, 0.0);
    let placing = Affine::scale_non_uniform(millimetres, -millimetres) * page.initial_transform(true).to_kurbo();
    let mut context = Context::new(placing, area, &InterpreterCache::new(), page.xref(), settings);
    let mut recorder = Recorder {
        clips: vec![hiding::area(rings(&area.to_path(1.0)))],
        page_area: area.area(),
        ..Recorder::default()
    };
    interpret_page(page, &mut context, &mut recorder);
    let Recorder { strokes, fills, mut glyphs, pictures, damaged, white_outs, points, .. } = recorder;
    super::codes::spell(&mut glyphs);
    let page = Bounds::of([Point::new(area.x0, area.y0), Point::new(area.x1, area.y1)]);
    let plot = Plot {
        page,
        grain: plot::grain(&strokes),
        strokes,
        fills,
        glyphs,
        pictures,
        damaged,
        unturn: Default::default(),
    };
    (points <= MOST_POINTS).then(|| hiding::whited_out(plot, &white_outs))
}
