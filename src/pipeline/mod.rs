//! Takes one page through the stages, in order.

mod marking;
mod retracing;
mod shaping;
mod solving;
mod unused;

pub use marking::Marked;

use crate::allowance::{self, Mark};
use crate::annotation::Sheet;
use crate::conversion::{Conversion, Made};
use crate::corrections::{Change, Corrections};
use crate::export::dxf::Underlay;
use crate::export::report::{Report, Source};
use crate::export::{debug, png};
use crate::fair::FairCopy;
use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, Pixels, Point, Vector, least};
use crate::input::{Medium, Original, Unread};
use crate::pages::review::{self, Scene};
use crate::raster::Ink;
use crate::timing::Stopwatch;
use crate::verify::parts_list;
use crate::views::Arrangement;
use crate::{Options, Page, views};
use marking::{BLANK, Failure, TOO_SLOW, Traced};
use solving::Solved;
use std::time::{Duration, Instant};

/// A reviewer's changes in the marks' pixels, and a doubt for those that cannot be used.
fn placed(corrections: &Corrections, source: &Source, size: Vector) -> (Vec<Change>, Vec<Doubt>) {
    let to_pixels = source.from_pixels.try_inverse().unwrap_or_default();
    let near_the_page = Bounds::of([Point::origin(), size.into()]).grown(size.max());
    let changes = corrections.mapped(|p| Some(to_pixels.transform_point(&p)).filter(|&p| near_the_page.contains(p)));
    let astray = (changes.len() < corrections.changes.len()).then(|| "A correction lies far off the page.".to_string());
    let unread = corrections.fault.iter().map(|fault| format!("corrections.json was not used: {fault}"));
    let unshared = corrections.form_fault.iter().map(|fault| format!("form.json was not used: {fault}"));
    (changes, unread.chain(unshared).chain(astray).map(|message| Code::CorrectionUnused.says(message)).collect())
}

/// The views that a sheet which was only vectorized is likeliest to have, for its drawing to be made to size.
fn likeliest_views(sheet: &Sheet, options: &Options) -> Option<Arrangement> {
    let layouts = || views::layouts(sheet, options).into_iter();
    let arranged = || least(layouts().take(2).filter_map(|own| Some((own.cost, own.arrange(sheet)?))), |own| own.0);
    allowance::timed(Instant::now(), options.budget, || allowance::until(Mark::Search, arranged))
        .flatten()
        .map(|own| own.1)
}

fn run(
    page: &Page,
    options: &Options,
    corrections: &Corrections,
    kept: &mut Option<Marked>,
    watch: &mut Stopwatch,
) -> Result<(Report, Made), Failure> {
    let (marked, uncorrected) = match kept {
        Some(marked) => (&*marked, None),
        None => retracing::best(page, options, watch).map(|(marked, solved)| (&*kept.insert(marked), solved))?,
    };
    let Traced { marks, ink, size, source, doubts } = &marked.traced;
    let (ink, size) = (ink.as_ref(), *size);
    let (changes, unused) = placed(corrections, source, size);
    let solved =
        uncorrected.filter(|_| changes.is_empty()).or_else(|| solving::solved(marked, changes, options, watch));
    let Solved { sheet, mut verdict, log, has_a_pictured_view, .. } = solved.ok_or(TOO_SLOW)?;
    let original = if let Medium::Plot(_, original) = &page.0 { Some(original) } else { None };
    if let Some(scan) = original.filter(|_| has_a_pictured_view).and_then(Original::scan) {
        *kept = None;
        return run(&Page(Medium::Pixels(scan)), options, corrections, kept, watch);
    }
    if sheet.wires.is_empty() && sheet.notes.is_empty() {
        return Err(BLANK);
    }
    verdict.doubts.extend(unused.into_iter().chain(doubts.iter().cloned()));
    let mut pictures = marked.pictures.clone();
    if options.debug {
        pictures.extend(debug::reconstruction(marked.traced.backdrop(), &sheet, &verdict));
        pictures.extend(options.reconstruct.then(|| (debug::READINGS, log.text().into_bytes())));
    }
    let items = parts_list::items(&verdict, &sheet);
    let unchecked = (!options.reconstruct).then(|| likeliest_views(&sheet, options)).flatten();
    let views = verdict.arrangement.as_ref().or(unchecked.as_ref());
    let copy = watch.lap("fair copy", FairCopy::of(&sheet, size, views, ink, marks.origin.areas()));
    let mut report = Report::new(source, Pixels((size / 2.0).into()), &sheet, &verdict, &items);
    report.options_unused = unused::options(options, &sheet, &verdict);
    (report.drawn_to_size, report.fidelity) = (copy.is_to_size, copy.fidelity);
    let picture = marked.picture.get_or_init(|| review::picture(ink, original, source)).clone();
    let made = Made {
        scene: Scene::new(picture, size, source, &sheet, &verdict),
        drawing: Some(copy),
        paper: source.paper.map(|own| own.unit().0),
        underlay: ink.filter(|_| options.underlay).map(underlay),
        solids: verdict.solid.into_iter().chain(verdict.alternatives).collect(),
        runners_up: verdict.runners_up,
        items,
        pictures,
    };
    Ok((report, watch.lap("export", made)))
}

fn underlay(ink: &Ink) -> Underlay {
    let mut picture = ink.dark.clone();
    image::imageops::invert(&mut picture);
    Underlay { png: png::encoded(&picture.into()), pixels: ink.size() }
}

/// Converts one page, from pixels to a checked solid. Whatever goes wrong is told by the result's findings.
pub fn convert(page: &Page, options: &Options) -> Conversion {
    corrected(page, options, Corrections::default(), &mut None, &mut Stopwatch::start())
}

/// The marks that [`corrected`] would make first.
pub fn marked(page: &Page, options: &Options) -> Option<Marked> {
    let work = || crate::error::contained(|| retracing::best(page, options, &mut Stopwatch::start()));
    Some(allowance::timed(Instant::now(), options.budget, work).ok()?.ok()?.0)
}

/// `kept` holds the page's marks from one call to the next, so that it is traced only once.
pub fn corrected(
    page: &Page,
    options: &Options,
    corrections: Corrections,
    kept: &mut Option<Marked>,
    watch: &mut Stopwatch,
) -> Conversion {
    let (size, unread): (_, &[Unread]) = match &page.0 {
        Medium::Pixels(scan) => (scan.stored_size, &scan.unread),
        Medium::Vectors(drawing) => ((0, 0), &drawing.unread),
        Medium::Plot(plot, _) => (plot.1.stored_size, &plot.0.unread),
    };
    // What was passed over may be why the page seems blank.
    let failed = |code: Code, message: String| {
        let doubts = unread.iter().map(|own| Code::EntityUnread.says(own.message())).chain([code.says(message)]);
        (Report::failed(size, doubts), Made::default())
    };
    let (mut start, budget) = (watch.start, if options.reconstruct { options.budget } else { Duration::MAX });
    let all = corrections.on_a_page(size);
    // Choosing a scan's tracing takes a search without the corrections, which must not use up the time for one with them.
    if kept.is_none() && !all.changes.is_empty() && options.reconstruct && matches!(page.0, Medium::Pixels(_)) {
        (*kept, start) = (marked(page, options), Instant::now());
    }
    let work = || crate::error::contained(|| run(page, &all.over(options), &all, kept, watch));
    let (report, made) = match allowance::timed(start, budget, work) {
        Ok(Ok(result)) => result,
        Ok(Err((code, message))) => failed(code, message.into()),
        Err(panic) => {
            failed(Code::InternalError, format!("scan2solid failed on this page, which is a fault of ours: {panic}"))
        }
    };
    Conversion::new(report, made, corrections)
}
