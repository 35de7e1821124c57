//! Takes one page through the stages, in order.

mod marking;
mod unused;

use crate::allowance::{self, Mark};
use crate::annotation::Sheet;
use crate::conversion::{Conversion, Made};
use crate::corrections::{Change, Corrections};
use crate::export::debug::{self, Backdrop};
use crate::export::report::{Report, Source};
use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, Pixels, Point, Vector};
use crate::input::{Medium, Original, Unread};
use crate::pages::review::Scene;
use crate::raster::Ink;
use crate::search::{Found, Log, Part};
use crate::timing::Stopwatch;
use crate::verify::{Verdict, parts_list};
use crate::{Options, Page, annotation, lettering, search, verify};
use marking::{BLANK, Failure, Traced};
use std::time::Duration;

const TOO_SLOW: Failure = (Code::OutOfTime, "The page could not be read within the budget. Raise --budget.");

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
fn solved(page: &annotation::Page, watch: &mut Stopwatch) -> Option<(Sheet, Verdict, Log)> {
    if !page.options.reconstruct {
        let sheet = watch.lap("annotation", page.read(&page.premises()[0]).0);
        let verdict = verify::drawing_only(&sheet);
        return Some((sheet, verdict, Log::default()));
    }
    let Found { sheet, parts, log } = search::run(page, watch)?;
    let mut verdicts: Vec<Verdict> = parts.into_iter().map(|part| judged(part, page.ink)).collect();
    let verdict = if verdicts.len() == 1 { verdicts.remove(0) } else { verify::parts::merged(verdicts) };
    Some((sheet, watch.lap("verify", verdict), log))
}

fn run(
    page: &Page,
    options: &Options,
    corrections: &Corrections,
    watch: &mut Stopwatch,
) -> Result<(Report, Made), Failure> {
    let traced = allowance::until(Mark::Fallback, || marking::traced(page, options, watch));
    let Traced { mut marks, ink, size, source, doubts } = traced.ok_or(TOO_SLOW)??;
    let (ink, backdrop) = (ink.as_ref(), ink.as_ref().map_or(Backdrop::Blank(size), Backdrop::Ink));
    let mut pictures = watch.lap("export", if options.debug { debug::tracing(backdrop, &marks) } else { Vec::new() });
    let texts;
    let read = allowance::until(Mark::Fallback, || lettering::read(marks.text_boxes, marks.text_height));
    (marks.text_boxes, texts) = watch.lap("lettering", read).ok_or(TOO_SLOW)?;
    let (changes, unused) = placed(corrections, &source, size);
    let marked = annotation::Page::new(marks, texts, ink, source.paper, options, changes);
    let (sheet, mut verdict, log) = solved(&marked, watch).ok_or(TOO_SLOW)?;
    let original = if let Medium::Plot(_, original) = &page.0 { Some(original) } else { None };
    if let Some(scan) = original.filter(|_| marked.has_a_pictured_view(&sheet)).and_then(Original::scan) {
        return run(&Page(Medium::Pixels(scan)), options, corrections, watch);
    }
    if sheet.wires.is_empty() && sheet.notes.is_empty() {
        return Err(BLANK);
    }
    verdict.doubts.extend(unused.into_iter().chain(doubts));
    if options.debug {
        pictures.extend(debug::reconstruction(backdrop, &sheet, &verdict));
        pictures.extend(options.reconstruct.then(|| (debug::READINGS, log.text().into_bytes())));
    }
    let items = parts_list::items(&verdict, &sheet);
    let mut report = Report::new(&source, Pixels((size / 2.0).into()), &sheet, &verdict, &items);
    report.options_unused = unused::options(options, &sheet, &verdict);
    let scene = Scene::new(ink, original, size, &source, &verdict.redrawn);
    let solids = verdict.solid.into_iter().chain(verdict.alternatives).collect();
    Ok((report, watch.lap("export", Made { drawing: Some((sheet, size)), solids, items, pictures, scene })))
}

/// Converts one page, from pixels to a checked solid. Whatever goes wrong is told by the result's findings.
pub fn convert(page: &Page, options: &Options) -> Conversion {
    corrected(page, options, Corrections::default(), &mut Stopwatch::start())
}

pub fn corrected(page: &Page, options: &Options, corrections: Corrections, watch: &mut Stopwatch) -> Conversion {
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
    let (start, budget) = (watch.start, if options.reconstruct { options.budget } else { Duration::MAX });
    let work = || crate::error::contained(|| run(page, &corrections.over(options), &corrections, watch));
    let (report, made) = match allowance::timed(start, budget, work) {
        Ok(Ok(result)) => result,
        Ok(Err((code, message))) => failed(code, message.into()),
        Err(panic) => {
            failed(Code::InternalError, format!("scan2solid failed on this page, which is a fault of ours: {panic}"))
        }
    };
    Conversion::new(report, made, corrections)
}
