//! The pipeline for one page, and its result.

use crate::annotation::Sheet;
use crate::corrections::{Change, Corrections, Ruling};
use crate::export::debug::Backdrop;
use crate::export::report::{Finding, Report, Source, Status};
use crate::export::{debug, dxf, files, step, stl, svg};
use crate::finding::Code;
use crate::geometry::{Bounds, Point, Vector};
use crate::input::Medium;
use crate::pages::review::{self, Scene};
use crate::raster::Ink;
use crate::reconstruct::{Outcome, Solution};
use crate::solid::Solid;
use crate::vectorize::Marks;
use crate::verify::parts_list::{self, Item};
use crate::views::Arrangement;
use crate::{Error, Options, Page, Units, annotation, lettering, raster, reconstruct, vectorize, verify, views};
use std::time::Instant;

use std::path::Path;

/// Everything that came of one page.
pub struct Conversion {
    report: Report,
    /// The vectorized sheet, and the size of its page.
    drawing: Option<(Sheet, Vector)>,
    /// The best solid, then its alternatives.
    solids: Vec<Solid>,
    /// The distinct parts, if there are several.
    items: Vec<Item>,
    pictures: Vec<(&'static str, Vec<u8>)>,
    scene: Scene,
    corrections: Corrections,
}

/// Why a page gives nothing.
type Failure = (Code, &'static str);
const BLANK: Failure = (Code::Blank, "The page has no lines or text.");
const NO_DRAWING: Failure = (Code::TooBusy, "The page is more like noise or a photograph than a line drawing.");

/// The ink and its marks, the right way up. Only the text can tell which way that is.
fn upright(ink: Ink) -> Option<(Ink, Marks)> {
    let marks = vectorize::trace(&ink)?;
    match lettering::quarter_turns(&marks.text_boxes) {
        0 => Some((ink, marks)),
        quarters => {
            let ink = ink.turned(quarters);
            vectorize::trace(&ink).map(|marks| (ink, marks))
        }
    }
}

/// The readings of the views, and the best solids for them. A loose hand gets a second, more forgiving try, and
/// a sheet that no solid fits still gets what its outlines allow.
fn search(sheet: &Sheet, options: &Options) -> (Vec<Arrangement>, Outcome) {
    /// The share of its lines that a solid may get wrong without a second try...
    const FAIR_FIT: f64 = 0.02;
    /// ...which lets lines stray this many times as far, and unless its solid is plainer must cut that share to this.
    const LOOSE: f64 = 2.2;
    const WORTH_IT: f64 = 0.6;
    /// A solid that gets this share wrong is further from the part than its outlines are.
    const NO_FIT: f64 = 0.3;
    let (start, arrangements) = (Instant::now(), views::arrange(sheet, options, 1.0));
    let mut outcome = reconstruct::solve(&arrangements, options.assembly, options.budget.mul_f64(0.7));
    let is_refused = |outcome: &Outcome| outcome.solutions.first().is_none_or(Solution::is_degenerate);
    // With no hidden lines to gainsay it, almost any line can be explained by some hollow.
    let is_unchecked =
        arrangements.iter().flat_map(|own| &own.views).all(|view| !view.shows_hidden && view.cuts.is_empty());
    if outcome.misfit() > FAIR_FIT / if is_unchecked { 4.0 } else { 1.0 } && !sheet.is_exact {
        let time_left = options.budget.mul_f64(0.9).saturating_sub(start.elapsed());
        let second = reconstruct::solve(&views::arrange(sheet, options, LOOSE), options.assembly, time_left);
        let faces =
            |outcome: &Outcome| outcome.solutions.first().map_or(usize::MAX, |best| best.solid.brep.faces.len());
        let is_plainer = 5 * faces(&second) <= 4 * faces(&outcome).min(1000);
        let bar = if is_plainer { outcome.misfit() + FAIR_FIT } else { WORTH_IT * outcome.misfit() };
        outcome = if second.misfit() < bar && !is_refused(&second) || is_refused(&outcome) { second } else { outcome };
    }
    if outcome.solutions.is_empty() || outcome.misfit() > NO_FIT || outcome.misfit() > FAIR_FIT && is_refused(&outcome)
    {
        let likeliest = outcome.solutions.first().map(|best| &best.arrangement).or(arrangements.first());
        let hull = likeliest
            .filter(|own| !own.is_turned())
            .and_then(|own| reconstruct::hull(own, options.budget.mul_f64(0.1)));
        outcome.solutions = hull.map_or(outcome.solutions, |hull| vec![hull]);
    }
    (arrangements, outcome)
}

/// The checked solid of each part on the sheet. They share the time.
fn reconstructed(sheet: &Sheet, ink: Option<&Ink>, options: &Options) -> verify::Verdict {
    let parts = views::parts::split(sheet);
    let options = Options { budget: options.budget / parts.len().max(1) as u32, ..options.clone() };
    let verdict = |sheet: &Sheet| {
        let (arrangements, mut outcome) = search(sheet, &options);
        let picked = sheet
            .changes
            .iter()
            .rev()
            .find_map(|change| if let Change::Alternative { likeness } = *change { Some(likeness) } else { None });
        let is_lost = picked.is_some_and(|likeness| !outcome.prefer(likeness));
        let mut verdict = verify::judge(ink, sheet, arrangements, outcome);
        verdict.doubts.extend(
            is_lost
                .then(|| Code::CorrectionUnused.says("The solid that was picked is no longer among those that fit.")),
        );
        verdict
    };
    if parts.is_empty() { verdict(sheet) } else { verify::parts::merged(parts.iter().map(verdict).collect()) }
}

/// The stages that scans and CAD files share. `size` is the page's, in the marks' pixels.
fn interpret(
    marks: Marks,
    ink: Option<&Ink>,
    size: Vector,
    source: &Source,
    options: &Options,
    corrections: &Corrections,
) -> Option<Conversion> {
    let backdrop = ink.map_or(Backdrop::Blank(size), Backdrop::Ink);
    let mut pictures = if options.debug { debug::tracing(backdrop, &marks) } else { Vec::new() };
    let (text_boxes, mut texts) = lettering::read(marks.text_boxes, marks.text_height);
    let (mut marks, to_pixels) = (Marks { text_boxes, ..marks }, source.from_pixels.try_inverse()?);
    let near_the_page = Bounds::of([Point::origin(), size.into()]).grown(size.max());
    let changes = corrections.mapped(|p| Some(to_pixels.transform_point(&p)).filter(|&p| near_the_page.contains(p)));
    let astray = (changes.len() < corrections.changes.len()).then(|| "A correction lies far off the page.".to_string());
    let unread = corrections.fault.iter().map(|fault| format!("corrections.json was not used: {fault}"));
    annotation::mending::marks(&mut marks, &mut texts, &changes);
    let mut sheet = Some(annotation::separate(&marks, &texts, ink, source.paper, options, changes))
        .filter(|sheet| !sheet.wires.is_empty() || !sheet.notes.is_empty())?;
    sheet.doubts.extend(unread.chain(astray).map(|message| Code::CorrectionUnused.says(message)));
    let verdict = if options.reconstruct { reconstructed(&sheet, ink, options) } else { verify::drawing_only(&sheet) };
    if options.debug {
        pictures.extend(debug::reconstruction(backdrop, &sheet, &verdict));
    }
    let items = parts_list::items(&verdict, &sheet);
    let report = Report::new(source, (size / 2.0).into(), &sheet, &verdict, &items);
    let scene = Scene::new(ink, size, source, &verdict.redrawn);
    let solids = verdict.solid.into_iter().chain(verdict.alternatives).collect();

    Some(Conversion {
        report,
        drawing: Some((sheet, size)),
        solids,
        items,
        pictures,
        scene,
        corrections: Corrections::default(),
    })
}

fn run_stages(page: &Page, options: &Options, corrections: &Corrections) -> Result<Conversion, Failure> {
    match &page.0 {
        Medium::Pixels(scan) => {
            let (ink, marks) = upright(raster::clean(&scan.grey).ok_or(BLANK)?).ok_or(NO_DRAWING)?;
            let paper = options.dpi.or(scan.dpi).map(|dpi| Units::Inch.millimetres() / dpi / ink.page_pixel());
            let source =
                Source { size: scan.stored_size, paper, from_pixels: scan.to_stored * ink.to_source.to_homogeneous() };
            interpret(marks, Some(&ink), ink.size(), &source, options, corrections).ok_or(BLANK)
        }
        Medium::Vectors(drawing) => {
            let (marks, size, from_pixels) = vectorize::cad::marks(drawing).ok_or(BLANK)?;
            let extent = from_pixels.transform_vector(&size).map(|length| length.abs().ceil() as u32);
            interpret(
                marks,
                None,
                size,
                &Source { size: (extent.x, extent.y), from_pixels, paper: None },
                options,
                corrections,
            )
            .ok_or(BLANK)
        }
    }
}

/// Converts one page, from pixels to a checked solid. Whatever goes wrong is told by the result's findings.
pub fn convert(page: &Page, options: &Options) -> Conversion {
    corrected(page, options, Corrections::default())
}

pub fn corrected(page: &Page, options: &Options, corrections: Corrections) -> Conversion {
    let size = if let Medium::Pixels(scan) = &page.0 { scan.stored_size } else { (0, 0) };
    let failed = |code, message| Conversion::failed(Report::failed(size, code, message));
    let mut conversion = match crate::error::contained(|| run_stages(page, &corrections.over(options), &corrections)) {
        Ok(Ok(conversion)) => conversion,
        Ok(Err((code, message))) => failed(code, message.into()),
        Err(panic) => {
            failed(Code::InternalError, format!("scan2solid failed on this page, which is a fault of ours: {panic}"))
        }
    };
    conversion.report.decision = corrections.decision.clone();
    Conversion { corrections, ..conversion }
}

impl Conversion {
    fn failed(report: Report) -> Self {
        Self {
            report,
            drawing: None,
            solids: Vec::new(),
            items: Vec::new(),
            pictures: Vec::new(),
            scene: Scene::default(),
            corrections: Corrections::default(),
        }
    }

    pub(crate) fn unreadable(error: &Error) -> Self {
        Self::failed(Report::failed((0, 0), Code::Unreadable, error.to_string()))
    }

    pub(crate) fn ruling(&self) -> Option<Ruling> {
        self.corrections.decision.as_ref().map(|decision| decision.ruling)
    }

    pub(crate) fn number_and_title(&self) -> (Option<String>, Option<String>) {
        let fields = self.drawing.as_ref().map(|drawing| drawing.0.title_block.fields.clone()).unwrap_or_default();
        (fields.number, fields.title)
    }

    /// How far the result can be trusted.
    pub fn status(&self) -> Status {
        self.report.status
    }

    /// What a person should check. Empty exactly when the result is verified.
    pub fn findings(&self) -> &[Finding] {
        &self.report.findings
    }

    /// The contents of `report.json`.
    pub fn report_json(&self) -> String {
        self.report.json()
    }

    /// The best solid as STEP AP214, under a product name, if there is a solid.
    pub fn step(&self, name: &str) -> Option<String> {
        let item = |part: usize| self.items.iter().find(|item| item.members.contains(&part));
        self.solids
            .first()
            .map(|solid| step::write(solid, name, |part| item(part).map(|item| item.name.clone()).unwrap_or_default()))
    }

    /// The best solid as binary STL, if there is a solid.
    pub fn stl(&self) -> Option<Vec<u8>> {
        self.solids.first().map(|solid| stl::write(&solid.mesh))
    }

    /// The vectorized sheet as DXF, unless the conversion failed.
    pub fn dxf(&self) -> Option<String> {
        self.drawing.as_ref().map(|(sheet, size)| dxf::write(sheet, *size))
    }

    /// The vectorized sheet as SVG, unless the conversion failed.
    pub fn svg(&self) -> Option<String> {
        self.drawing.as_ref().map(|(sheet, size)| svg::write(sheet, *size))
    }

    /// Writes the result folder, replacing an earlier result there and touching no other file.
    /// `report.json` goes first and comes back last, so a folder that has one is complete.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let folder = folder.as_ref();
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        let put = |file: &str, content: Option<&[u8]>| match content {
            Some(content) => files::write(&folder.join(file), content),
            None => files::remove(&folder.join(file)),
        };
        put("report.json", None)?;
        ["", "alternatives", "parts", "debug"].iter().for_each(|within| files::remove_drafts(&folder.join(within)));
        put("drawing.dxf", self.dxf().as_deref().map(str::as_bytes))?;
        put("drawing.svg", self.svg().as_deref().map(str::as_bytes))?;
        put("model.step", self.step(&name).as_deref().map(str::as_bytes))?;
        put("model.stl", self.stl().as_deref())?;
        let alternatives: Vec<(&Solid, &str)> = self.solids.iter().skip(1).map(|solid| (solid, &*name)).collect();
        let parts = self.items.iter().map(|item| (&item.solid, item.name.as_str())).collect();
        for (within, solids) in [("alternatives", alternatives), ("parts", parts)] {
            let was_written = |number: &usize| {
                ["step", "stl"].iter().any(|kind| folder.join(format!("{within}/{number}.{kind}")).exists())
            };
            let last = (solids.len() + 1..).take_while(was_written).last().unwrap_or(solids.len());
            // From the last, so that a run that is stopped leaves no gap in the numbers.
            for number in (solids.len() + 1..=last).rev().chain(1..=solids.len()) {
                let solid = solids.get(number - 1);
                let step = solid.map(|(solid, name)| step::write(solid, name, |part| format!("part {}", part + 1)));
                put(&format!("{within}/{number}.step"), step.as_deref().map(str::as_bytes))?;
                put(&format!("{within}/{number}.stl"), solid.map(|own| stl::write(&own.0.mesh)).as_deref())?;
            }
        }
        for picture in debug::NAMES {
            put(
                &format!("debug/{picture}"),
                self.pictures.iter().find(|own| own.0 == picture).map(|own| own.1.as_slice()),
            )?;
        }
        put(
            "review.html",
            Some(review::write(&name, &self.report, &self.scene, &self.solids, &self.corrections).as_bytes()),
        )?;
        put("report.json", Some(self.report_json().as_bytes()))
    }
}
