//! The pages of a PDF file. One that is drawn with paths is read from them, and any other is rendered to be traced.

mod codes;
mod dashes;
mod drawn_words;
mod fills;
mod hiding;
mod linework;
mod plot;
mod recorder;
mod signs;
mod strokes;
mod typed;

use super::Medium;
use super::drawing::{Drawing, Label, PlotPage, Unread};
use super::scan::Scan;
use crate::geometry::{Point, Vector};
use crate::options::Units;
use hayro::hayro_interpret::{InterpreterSettings, InterpreterWarning, RenderContent};
use hayro::hayro_syntax::object::dict::keys::{ANNOTS, SUBTYPE, T, USER_UNIT};
use hayro::hayro_syntax::object::{self, Array, Dict, Name};
use hayro::hayro_syntax::page::Page;
use hayro::hayro_syntax::{LoadPdfError, Pdf};
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::{PixmapSettings, RenderCache, RenderSettings};
use image::GrayImage;
use nalgebra::Matrix3;
use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError};

const DAMAGED_PICTURE: &str = "a damaged picture";
const POINTS_PER_INCH: f64 = 72.0;
/// 300 dpi: thin lines come out three pixels wide.
const PIXELS_PER_POINT: f32 = 300.0 / 72.0;
/// Pixels. Page sizes lie, so the long side is held between that of A5 and A0 at 300 dpi.
const LONG_SIDE: (f32, f32) = (2480.0, 14043.0);

pub struct Pages {
    pdf: Pdf,
    bytes: Arc<Vec<u8>>,
}

/// A page that was read from its paths, kept so that it can be rendered after all.
pub struct Original {
    bytes: Arc<Vec<u8>>,
    index: usize,
}

/// Reviewers' markup is not the part, and is not drawn. A form's fields are the sheet's own, as in a title block.
fn settings(page: &Page) -> InterpreterSettings {
    let render_content = if markup(page).is_some() { RenderContent::PAGE } else { RenderContent::all() };
    InterpreterSettings { render_content, ..InterpreterSettings::default() }
}

/// Pixels in one of the page's units. Places in reports and corrections are in these pixels, however it is read.
fn scale(page: &Page) -> f32 {
    let (width, height) = page.render_dimensions();
    let long = width.max(height);
    (long * PIXELS_PER_POINT).clamp(LONG_SIDE.0, LONG_SIDE.1) / long
}

fn size(page: &Page) -> (u32, u32) {
    let (width, height) = page.render_dimensions();
    [width, height].map(|side| (side * scale(page)) as u32).into()
}

/// Pixels in an inch of paper. A page too large for PDF's limits counts in units of several points.
fn dpi(page: &Page) -> f64 {
    let points = page.raw().get::<f64>(USER_UNIT).filter(|points| points.is_normal() && *points > 0.0);
    POINTS_PER_INCH * f64::from(scale(page)) / points.unwrap_or(1.0)
}

/// The note for a page that has annotations which a reviewer drew.
fn markup(page: &Page) -> Option<Unread> {
    let is_markup = |annotation: Dict| {
        let is_the_pages =
            annotation.get::<Name>(SUBTYPE).is_some_and(|kind| matches!(&*kind, b"Link" | b"Popup" | b"Widget"));
        // AutoCAD adds an unseen copy of each stroked text, to make it searchable.
        let is_copy = annotation.get::<object::String>(T).is_some_and(|title| title.starts_with(b"AutoCAD SHX"));
        !is_the_pages && !is_copy
    };
    page.raw()
        .get::<Array>(ANNOTS)?
        .iter::<Dict>()
        .any(is_markup)
        .then(|| Unread::new("comments or markup over the page", None))
}

fn grey(page: &Page, scale: f32, settings: &InterpreterSettings) -> GrayImage {
    let size = PixmapSettings { x_scale: scale, y_scale: scale, bg_color: WHITE };
    let pixmap = hayro::render(page, &RenderCache::new(), settings, &RenderSettings::default(), &size);
    super::colour::to_grey(pixmap.width().into(), pixmap.height().into(), pixmap.data(), |p| [p.r, p.g, p.b])
}

/// Millimetres in a pixel. Lengths in a plot are those of the page as it is rendered, to suit pages whose size lies.
fn pixel() -> f64 {
    Units::Inch.millimetres() / POINTS_PER_INCH / f64::from(PIXELS_PER_POINT)
}

/// What `work` gives under the page's settings, and what the interpreter passed over meanwhile.
fn heeding_warnings<T>(page: &Page, work: impl FnOnce(InterpreterSettings) -> T) -> (T, Vec<Unread>) {
    let warnings = Arc::new(Mutex::new(BTreeSet::new()));
    let heard = Arc::clone(&warnings);
    let warning_sink = Arc::new(move |warning| {
        let what = match warning {
            InterpreterWarning::ImageDecodeFailure => DAMAGED_PICTURE,
            InterpreterWarning::UnsupportedFont => "text in a damaged font",
            // An empty form field has no appearance.
            InterpreterWarning::UnresolvedAnnotationAppearance => return,
            _ => "content that will not decode",
        };
        heard.lock().unwrap_or_else(PoisonError::into_inner).insert(what);
    });
    let result = work(InterpreterSettings { warning_sink, ..settings(page) });
    let warnings = warnings.lock().unwrap_or_else(PoisonError::into_inner);
    (result, warnings.iter().map(|&what| Unread::new(what, None)).chain(markup(page)).collect())
}

fn plot(page: &Page) -> (Option<plot::Plot>, Vec<Unread>) {
    heeding_warnings(page, |settings| recorder::record(page, f64::from(scale(page)) * pixel(), settings))
}

/// From a plot, before it is turned, to the page's pixels.
fn to_pixels() -> Matrix3<f64> {
    Matrix3::new_nonuniform_scaling(&Vector::new(1.0 / pixel(), -1.0 / pixel()))
        .append_translation(&Vector::repeat(-0.5))
}

/// The text that shows on a page, which need not be read from its picture.
fn labels(plot: plot::Plot) -> Vec<Label> {
    let labels = typed::take(&plot.glyphs, &mut strokes::chained(plot.strokes, plot.grain)).0;
    labels.iter().map(|label| label.mapped(&to_pixels())).collect()
}

fn scan(page: &Page, plot: Option<plot::Plot>) -> Scan {
    let (grey, mut unread) = heeding_warnings(page, |settings| grey(page, scale(page), &settings));
    let damaged = plot.iter().flat_map(|plot| &plot.damaged).map(|p| to_pixels().transform_point(p));
    place_damage(&mut unread, damaged.collect());
    Scan { dpi: Some(dpi(page)), unread, labels: plot.map(labels).unwrap_or_default(), ..Scan::new(grey) }
}

/// Puts the places of the damaged pictures in the stead of the bare warning.
fn place_damage(unread: &mut Vec<Unread>, places: Vec<Point>) {
    unread.retain(|own| places.is_empty() || own.what != DAMAGED_PICTURE);
    unread.extend(places.into_iter().map(|place| Unread::new(DAMAGED_PICTURE, Some(place))));
}

impl Pages {
    pub fn open(bytes: Vec<u8>) -> Result<Self, String> {
        let bytes = Arc::new(bytes);
        match Pdf::new(Arc::clone(&bytes)) {
            Ok(pdf) if pdf.pages().is_empty() => Err("the PDF has no pages".into()),
            Ok(pdf) => super::limits::check_pages(pdf.pages().len()).map(|()| Self { pdf, bytes }),
            Err(LoadPdfError::Decryption(_)) => Err("the PDF is encrypted".into()),
            Err(_) => Err("the PDF is damaged or truncated".into()),
        }
    }

    pub fn count(&self) -> usize {
        self.pdf.pages().len()
    }

    pub fn size(&self, index: usize) -> (u32, u32) {
        size(&self.pdf.pages()[index])
    }

    pub fn read(&self, index: usize) -> Result<Medium, String> {
        let (page, (width, height)) = (&self.pdf.pages()[index], self.size(index));
        super::limits::check_page(width, height)?;
        let (plot, mut unread) = plot(page);
        let Some(drawing) = plot.as_ref().and_then(linework::drawing) else {
            return Ok(Medium::Pixels(scan(page, plot)));
        };
        let (drawing, plot) = linework::upright(drawing, plot.expect("the drawing came of it"));
        place_damage(&mut unread, plot.damaged);
        let paper = PlotPage {
            bounds: plot.page,
            grain: plot.grain,
            pictures: plot.pictures,
            stored_size: (width, height),
            to_stored: to_pixels() * plot.unturn.to_homogeneous(),
            dpi: dpi(page),
        };
        let original = Original { bytes: Arc::clone(&self.bytes), index };
        Ok(Medium::Plot(Box::new((Drawing { unread, ..drawing }, paper)), original))
    }
}

impl Original {
    fn with_page<T>(&self, work: impl FnOnce(&Page) -> T) -> Option<T> {
        Pdf::new(Arc::clone(&self.bytes)).ok()?.pages().get(self.index).map(work)
    }

    pub fn scan(&self) -> Option<Scan> {
        self.with_page(|page| scan(page, plot(page).0))
    }

    /// The page with its markup, no more than `longest` pixels long.
    pub fn picture(&self, longest: f32) -> Option<GrayImage> {
        self.with_page(|page| {
            let (width, height) = page.render_dimensions();
            grey(page, scale(page).min(longest / width.max(height)), &InterpreterSettings::default())
        })
    }
}
