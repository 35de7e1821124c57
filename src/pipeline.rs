//! Takes one page through the stages, in order.

use crate::annotation::Sheet;
use crate::conversion::{Conversion, Made};
use crate::corrections::{Change, Corrections};
use crate::export::debug::{self, Backdrop};
use crate::export::report::{Report, Source};
use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, Paper, Pixels, Point, Scale, Vector};
use crate::input::{Medium, Original, Scan};
use crate::pages::review::Scene;
use crate::raster::{Ink, Unfit};
use crate::search::{Found, Log, Part};
use crate::timing::Stopwatch;
use crate::vectorize::Marks;
use crate::vectorize::cad::{self, Grid};
use crate::verify::{Verdict, parts_list};
use crate::{Options, Page, Units, annotation, lettering, raster, search, vectorize, verify};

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

/// From the marks' pixels in an inch.
fn on_paper(dpi: f64) -> Scale<Pixels, Paper> {
    Scale::matching(Pixels(dpi), Paper(Units::Inch.millimetres()))
}

fn scanned(scan: &Scan, options: &Options, watch: &mut Stopwatch) -> Result<Traced, Failure> {
    let ink = watch.lap("raster", raster::clean(&scan.grey)).map_err(|unfit| match unfit {
        Unfit::Blank => BLANK,
        Unfit::Noise => NO_DRAWING,
    })?;
    let (ink, mut marks) = upright(ink, watch).ok_or(NO_DRAWING)?;
    let paper = options.dpi.or(scan.dpi).map(|dpi| on_paper(dpi * ink.page_pixel()));
    let source = Source { size: scan.stored_size, paper, from_pixels: scan.to_stored * ink.to_source.to_homogeneous() };
    let to_pixels = source.from_pixels.try_inverse().unwrap_or_default();
    marks.set_type(scan.labels.iter().map(|label| label.mapped(&to_pixels)));
    Ok(Traced { marks: Marks { unread: scan.unread.clone(), ..marks }, size: ink.size(), ink: Some(ink), source })
}

fn traced(page: &Page, options: &Options, watch: &mut Stopwatch) -> Result<Traced, Failure> {
    match &page.0 {
        Medium::Pixels(scan) => scanned(scan, options, watch),
        Medium::Vectors(drawing) => {
            let grid = Grid::for_model_space(drawing).ok_or(BLANK)?;
            let extent = (grid.size() * grid.pixel).map(|length| length.ceil() as u32);
            let source = Source { size: (extent.x, extent.y), from_pixels: grid.to_drawing(), paper: None };
            Ok(Traced {
                marks: watch.lap("vectorize", cad::of_model_space(drawing, grid)),
                ink: None,
                size: grid.size(),
                source,
            })
        }
        Medium::Plot(plot, _) => {
            let (drawing, paper) = &**plot;
            let grid = Grid::for_paper(paper);
            let from_pixels = paper.to_stored * grid.to_drawing();
            let dpi = options.dpi.unwrap_or(paper.dpi) / from_pixels.column(0).norm();
            let source = Source { size: paper.stored_size, from_pixels, paper: Some(on_paper(dpi)) };
            Ok(Traced {
                marks: watch.lap("vectorize", cad::of_plot(drawing, paper, grid)),
                ink: None,
                size: grid.size(),
                source,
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

/// The checked solid of one part.
fn judged(Part { sheet, views, mut outcome }: Part, ink: Option<&Ink>) -> Verdict {
    let picked = |change: &Change| if let Change::Alternative { likeness } = *change { Some(likeness) } else { None };
    let is_lost = sheet.changes.iter().rev().find_map(picked).is_some_and(|likeness| !outcome.prefer(likeness));
    let mut verdict = verify::judge(ink, &sheet, views, outcome);
    let message = "The solid that was picked is no longer among those that fit.";
    verdict.doubts.extend(is_lost.then(|| Code::CorrectionUnused.says(message)));
    verdict
}

/// The best reading of a page, the verdict on its solids, and the tries that led to them.
fn solved(page: &annotation::Page, watch: &mut Stopwatch) -> (Sheet, Verdict, Log) {
    if !page.options.reconstruct {
        let sheet = watch.lap("annotation", page.read(&page.premises()[0]));
        let verdict = verify::drawing_only(&sheet);
        return (sheet, verdict, Log::default());
    }
    let Found { sheet, parts, log } = search::run(page, watch);
    let mut verdicts: Vec<Verdict> = parts.into_iter().map(|part| judged(part, page.ink)).collect();
    (
        sheet,
        watch.lap("verify", if verdicts.len() == 1 { verdicts.remove(0) } else { verify::parts::merged(verdicts) }),
        log,
    )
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
    let marked = annotation::Page::new(marks, texts, ink, source.paper, options, changes);
    let (sheet, mut verdict, log) = solved(&marked, watch);
    let original = if let Medium::Plot(_, original) = &page.0 { Some(original) } else { None };
    if let Some(scan) = original.filter(|_| marked.has_a_pictured_view(&sheet)).and_then(Original::scan) {
        return run(&Page(Medium::Pixels(scan)), options, corrections, watch);
    }
    if sheet.wires.is_empty() && sheet.notes.is_empty() {
        return Err(BLANK);
    }
    verdict.doubts.extend(unused);
    if options.debug {
        pictures.extend(debug::reconstruction(backdrop, &sheet, &verdict));
        pictures.extend(options.reconstruct.then(|| (debug::READINGS, log.text().into_bytes())));
    }
    let items = parts_list::items(&verdict, &sheet);
    let report = Report::new(&source, Pixels((size / 2.0).into()), &sheet, &verdict, &items);
    let scene = Scene::new(ink, original, size, &source, &verdict.redrawn);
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
