//! Takes one page through the stages, in order.

use crate::annotation::Sheet;
use crate::conversion::{Conversion, Made};
use crate::corrections::{Change, Corrections};
use crate::export::debug::{self, Backdrop};
use crate::export::report::{Report, Source};
use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, Point, Vector};
use crate::input::Medium;
use crate::pages::review::Scene;
use crate::raster::{Ink, Unfit};
use crate::timing::Stopwatch;
use crate::vectorize::Marks;
use crate::verify::{Verdict, parts_list};
use crate::views::Hand;
use crate::{Options, Page, Units, annotation, lettering, raster, reconstruct, vectorize, verify, views};

/// Why a page gives nothing.
type Failure = (Code, &'static str);
const BLANK: Failure = (Code::Blank, "The page has no lines or text.");
const NO_DRAWING: Failure = (Code::TooBusy, "The page is more like noise or a photograph than a line drawing.");

/// A scan or a CAD file, as far as the two differ.
struct Traced {
    marks: Marks,
    ink: Option<Ink>,
    /// The page's, in the marks' pixels.
    size: Vector,
    source: Source,
}

/// The ink and its marks, the right way up. Only the text can tell which way that is.
fn upright(ink: Ink, watch: &mut Stopwatch) -> Option<(Ink, Marks)> {
    let marks = watch.lap("vectorize", vectorize::trace(&ink))?;
    match watch.lap("lettering", lettering::quarter_turns(&marks.text_boxes)) {
        0 => Some((ink, marks)),
        quarters => {
            let ink = watch.lap("raster", ink.turned(quarters));
            watch.lap("vectorize", vectorize::trace(&ink)).map(|marks| (ink, marks))
        }
    }
}

fn traced(page: &Page, options: &Options, watch: &mut Stopwatch) -> Result<Traced, Failure> {
    match &page.0 {
        Medium::Pixels(scan) => {
            let ink = watch.lap("raster", raster::clean(&scan.grey)).map_err(|unfit| match unfit {
                Unfit::Blank => BLANK,
                Unfit::Noise => NO_DRAWING,
            })?;
            let (ink, marks) = upright(ink, watch).ok_or(NO_DRAWING)?;
            let paper = options.dpi.or(scan.dpi).map(|dpi| Units::Inch.millimetres() / dpi / ink.page_pixel());
            let from_pixels = scan.to_stored * ink.to_source.to_homogeneous();
            let source = Source { size: scan.stored_size, paper, from_pixels };
            Ok(Traced { marks, size: ink.size(), ink: Some(ink), source })
        }
        Medium::Vectors(drawing) => {
            let (marks, size, from_pixels) = watch.lap("vectorize", vectorize::cad::marks(drawing)).ok_or(BLANK)?;
            let extent = from_pixels.transform_vector(&size).map(|length| length.abs().ceil() as u32);
            Ok(Traced {
                marks,
                ink: None,
                size,
                source: Source { size: (extent.x, extent.y), from_pixels, paper: None },
            })
        }
    }
}

/// A reviewer's changes in the marks' pixels, and a doubt for those that cannot be used.
fn placed(corrections: &Corrections, source: &Source, size: Vector) -> (Vec<Change>, Vec<Doubt>) {
    let to_pixels = source.from_pixels.try_inverse().unwrap_or_default();
    let near_the_page = Bounds::of([Point::origin(), size.into()]).grown(size.max());
    let changes = corrections.mapped(|p| Some(to_pixels.transform_point(&p)).filter(|&p| near_the_page.contains(p)));
    let astray = (changes.len() < corrections.changes.len()).then(|| "A correction lies far off the page.".to_string());
    let unread = corrections.fault.iter().map(|fault| format!("corrections.json was not used: {fault}"));
    (changes, unread.chain(astray).map(|message| Code::CorrectionUnused.says(message)).collect())
}

/// The checked solid of a sheet that shows one part.
fn solved(sheet: &Sheet, ink: Option<&Ink>, options: &Options, watch: &mut Stopwatch) -> Verdict {
    let arrangements = watch.lap("views", views::arrange(sheet, options, Hand::Careful));
    let loosened = || views::arrange(sheet, options, Hand::Loose);
    let mut outcome = watch.lap("reconstruct", reconstruct::search(&arrangements, loosened, options));
    let picked = |change: &Change| if let Change::Alternative { likeness } = *change { Some(likeness) } else { None };
    let is_lost = sheet.changes.iter().rev().find_map(picked).is_some_and(|likeness| !outcome.prefer(likeness));
    let mut verdict = watch.lap("verify", verify::judge(ink, sheet, arrangements, outcome));
    let message = "The solid that was picked is no longer among those that fit.";
    verdict.doubts.extend(is_lost.then(|| Code::CorrectionUnused.says(message)));
    verdict
}

/// The checked solid of each part on the sheet. They share the budget.
fn judged(sheet: &Sheet, ink: Option<&Ink>, options: &Options, watch: &mut Stopwatch) -> Verdict {
    if !options.reconstruct {
        return verify::drawing_only(sheet);
    }
    let parts = views::parts::split(sheet);
    if parts.is_empty() {
        return solved(sheet, ink, options, watch);
    }
    let options = Options { budget: options.budget / parts.len() as u32, ..options.clone() };
    verify::parts::merged(parts.iter().map(|part| solved(part, ink, &options, watch)).collect())
}

fn run(
    page: &Page,
    options: &Options,
    corrections: &Corrections,
    watch: &mut Stopwatch,
) -> Result<(Report, Made), Failure> {
    let Traced { mut marks, ink, size, source } = traced(page, options, watch)?;
    let (ink, backdrop) = (ink.as_ref(), ink.as_ref().map_or(Backdrop::Blank(size), Backdrop::Ink));
    let mut pictures = watch.lap("export", if options.debug { debug::tracing(backdrop, &marks) } else { Vec::new() });
    let texts;
    (marks.text_boxes, texts) = watch.lap("lettering", lettering::read(marks.text_boxes, marks.text_height));
    let (changes, unused) = placed(corrections, &source, size);
    let mut sheet = watch.lap("annotation", annotation::separate(marks, texts, ink, source.paper, options, changes));
    if sheet.wires.is_empty() && sheet.notes.is_empty() {
        return Err(BLANK);
    }
    sheet.doubts.extend(unused);
    let verdict = judged(&sheet, ink, options, watch);
    if options.debug {
        pictures.extend(debug::reconstruction(backdrop, &sheet, &verdict));
    }
    let items = parts_list::items(&verdict, &sheet);
    let report = Report::new(&source, (size / 2.0).into(), &sheet, &verdict, &items);
    let scene = Scene::new(ink, size, &source, &verdict.redrawn);
    let solids = verdict.solid.into_iter().chain(verdict.alternatives).collect();
    Ok((report, watch.lap("export", Made { drawing: Some((sheet, size)), solids, items, pictures, scene })))
}

/// Converts one page, from pixels to a checked solid. Whatever goes wrong is told by the result's findings.
pub fn convert(page: &Page, options: &Options) -> Conversion {
    corrected(page, options, Corrections::default(), &mut Stopwatch::start())
}

pub fn corrected(page: &Page, options: &Options, corrections: Corrections, watch: &mut Stopwatch) -> Conversion {
    let size = if let Medium::Pixels(scan) = &page.0 { scan.stored_size } else { (0, 0) };
    let failed = |code, message| (Report::failed(size, code, message), Made::default());
    let (report, made) = match crate::error::contained(|| run(page, &corrections.over(options), &corrections, watch)) {
        Ok(Ok(result)) => result,
        Ok(Err((code, message))) => failed(code, message.into()),
        Err(panic) => {
            failed(Code::InternalError, format!("scan2solid failed on this page, which is a fault of ours: {panic}"))
        }
    };
    Conversion::new(report, made, corrections)
}
