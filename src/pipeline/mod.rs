//! Takes one page through the stages, in order.

mod marking;
mod shaping;
mod unused;

pub use marking::Marked;

use crate::allowance::{self, Mark};
use crate::annotation::{Rereader, Sheet};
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
use crate::search::{Found, Log, Part};
use crate::timing::Stopwatch;
use crate::verify::{Verdict, parts_list};
use crate::views::Arrangement;
use crate::{Options, Page, annotation, search, verify, views};
use marking::{BLANK, Failure, TOO_SLOW, Traced};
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

/// The checked solid of one part. `shapes` are the reviewer's cuts and fills.
fn judged(Part { sheet, views, mut outcome }: Part, page: &annotation::Page, shapes: &[&Change]) -> Verdict {
    let is_lost = page.picked().is_some_and(|likeness| !outcome.prefer(likeness));
    let mut unshaped = shaping::add_details(&mut outcome, &sheet, page.options.budget);
    unshaped.extend(shaping::apply(shapes, &mut outcome, &sheet, page.options.budget));
    let mut verdict = verify::judge(page.ink, &sheet, views, outcome);
    let message = "The solid that was picked is no longer among those that fit.";
    verdict.doubts.extend(is_lost.then(|| Code::CorrectionUnused.says(message)).into_iter().chain(unshaped));
    verdict
}

/// The best reading of a page, the verdict on its solids, and the tries that led to them.
fn solved(
    page: &annotation::Page,
    shapes: &[Change],
    marked: &Marked,
    watch: &mut Stopwatch,
) -> Option<(Sheet, Verdict, Log)> {
    if !page.options.reconstruct {
        let sheet = watch.lap("annotation", page.read(&page.premises()[0]).0);
        let verdict = verify::drawing_only(&sheet);
        return Some((sheet, verdict, Log::default()));
    }
    let Found { sheet, parts, log } = marked.searched(&page.changes, page.options, || search::run(page, watch))?;
    let is_alone = parts.len() == 1;
    let verdict = |part: Part| {
        let own = shaping::share_of(if is_alone { &sheet } else { &part.sheet }, &sheet, shapes);
        judged(part, page, &own)
    };
    let mut verdicts: Vec<Verdict> = parts.into_iter().map(verdict).collect();
    let verdict = if is_alone { verdicts.remove(0) } else { verify::parts::merged(verdicts) };
    Some((sheet, watch.lap("verify", verdict), log))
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
    let marked = match kept {
        Some(marked) => &*marked,
        None => kept.insert(Marked::of(page, options, watch)?),
    };
    let Marked { traced: Traced { marks, ink, size, source, doubts }, texts, sightings, .. } = marked;
    let (ink, size) = (ink.as_ref(), *size);
    let (changes, unused) = placed(corrections, source, size);
    let (shapes, changes): (Vec<Change>, _) = changes.into_iter().partition(|own| own.swept().is_some());
    let rereader = ink.map(|ink| Rereader { ink, known: sightings });
    let read = annotation::Page::new(marks.clone(), texts.clone(), rereader, source.paper, options, changes);
    let (sheet, mut verdict, log) = solved(&read, &shapes, marked, watch).ok_or(TOO_SLOW)?;
    let original = if let Medium::Plot(_, original) = &page.0 { Some(original) } else { None };
    if let Some(scan) = original.filter(|_| read.has_a_pictured_view(&sheet)).and_then(Original::scan) {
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
    let work = || crate::error::contained(|| Marked::of(page, options, &mut Stopwatch::start()));
    allowance::timed(Instant::now(), options.budget, work).ok()?.ok()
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
    let (start, budget) = (watch.start, if options.reconstruct { options.budget } else { Duration::MAX });
    let all = corrections.on_a_page(size);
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
