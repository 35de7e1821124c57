//! From a page of any medium to its marks.

use crate::allowance::{self, Mark};
use crate::annotation::Sightings;
use crate::corrections::Change;
use crate::export::debug::{self, Backdrop};
use crate::export::report::Source;
use crate::finding::{Code, Doubt};
use crate::geometry::{Paper, Pixels, Scale, Vector};
use crate::input::{Medium, Scan};
use crate::lettering::{Stance, Text};
use crate::raster::{Ink, Lens, Unfit};
use crate::search::Found;
use crate::segment::Looks;
use crate::timing::Stopwatch;
use crate::vectorize::cad::{self, Grid};
use crate::vectorize::{Marks, keystone};
use crate::{Options, Page, Units, lettering, raster, vectorize};
use image::metadata::Orientation;
use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};

/// Why a page gives nothing.
pub type Failure = (Code, &'static str);
pub const BLANK: Failure = (Code::Blank, "The page has no lines or text.");
pub const TOO_SLOW: Failure = (Code::OutOfTime, "The page could not be read within the budget. Raise --budget.");
const NO_DRAWING: Failure = (Code::TooBusy, "The page is more like noise or a photograph than a line drawing.");

/// A scan or a CAD file, as far as the two differ.
pub struct Traced {
    pub marks: Marks,
    pub ink: Option<Ink>,
    /// The page's, in the marks' pixels.
    pub size: Vector,
    pub source: Source,
    pub doubts: Vec<Doubt>,
}

/// All that is known of a page that no correction can change.
pub struct Marked {
    pub(super) traced: Traced,
    pub(super) lens: Lens,
    /// For each of the marks' boxes.
    pub(super) texts: Vec<Text>,
    pub(super) sightings: Sightings,
    /// Those of `--debug`, and the one that the review page shows.
    pub(super) pictures: Vec<(&'static str, Vec<u8>)>,
    pub(super) picture: OnceCell<Option<String>>,
    /// What the last search found, and the changes and options that it had.
    last: RefCell<Option<(Vec<Change>, Options, Found)>>,
}

impl Traced {
    pub fn backdrop(&self) -> Backdrop<'_> {
        self.ink.as_ref().map_or(Backdrop::Blank(self.size), Backdrop::Ink)
    }
}

impl Marked {
    pub(super) fn of(page: &Page, lens: Lens, options: &Options, watch: &mut Stopwatch) -> Result<Self, Failure> {
        let mut traced = allowance::until(Mark::Fallback, || traced(page, lens, options, watch)).ok_or(TOO_SLOW)??;
        let pictures = watch
            .lap("export", if options.debug { debug::tracing(traced.backdrop(), &traced.marks) } else { Vec::new() });
        let marks = &mut traced.marks;
        let texts;
        let read = allowance::until(Mark::Fallback, || {
            lettering::read(std::mem::take(&mut marks.text_boxes), marks.text_height)
        });
        (marks.text_boxes, texts) = watch.lap("lettering", read).ok_or(TOO_SLOW)?;
        Ok(Self {
            traced,
            lens,
            texts,
            sightings: Sightings::default(),
            pictures,
            picture: OnceCell::new(),
            last: RefCell::default(),
        })
    }

    /// Searches only if something has changed that the search depends on.
    pub(super) fn searched(
        &self,
        changes: &[Change],
        options: &Options,
        search: impl FnOnce() -> Option<Found>,
    ) -> Option<Found> {
        let known = self.last.take().filter(|own| own.0 == changes && own.1 == *options);
        let found = known.map(|own| own.2).or_else(search)?;
        self.last.replace(Some((changes.to_vec(), options.clone(), found.clone())));
        Some(found)
    }
}

fn marks_of(ink: &mut Ink, watch: &mut Stopwatch) -> Result<Marks, Failure> {
    let looks = watch.lap("segment", Looks::of(ink));
    watch.lap("vectorize", vectorize::trace(ink, looks)).ok_or(NO_DRAWING)
}

fn ink_and_marks(scan: &Scan, lens: Lens, watch: &mut Stopwatch) -> Result<(Ink, Marks), Failure> {
    let mut ink = watch.lap("raster", raster::clean(&scan.grey, lens)).map_err(|unfit| match unfit {
        Unfit::Blank => BLANK,
        Unfit::Noise => NO_DRAWING,
    })?;
    let marks = marks_of(&mut ink, watch)?;
    Ok((ink, marks))
}

/// From the marks' pixels in an inch.
fn on_paper(dpi: f64) -> Scale<Pixels, Paper> {
    Scale::matching(Pixels(dpi), Paper(Units::Inch.millimetres()))
}

fn scanned(scan: &Scan, lens: Lens, options: &Options, watch: &mut Stopwatch) -> Result<Traced, Failure> {
    let ((mut ink, mut marks), mut scan, mut doubts) =
        (ink_and_marks(scan, lens, watch)?, Cow::Borrowed(scan), Vec::new());
    // Only the lines can tell that a camera was tilted, and only the text which way up the sheet is.
    if let Some(to_ink) = keystone::measure(&marks.wires, ink.size()) {
        let size = ink.size() / ink.page_pixel();
        let to_page = ink.to_source.to_homogeneous() * to_ink.prepend_scaling(ink.page_pixel());
        scan = Cow::Owned(scan.into_owned().rectified(to_page, size));
        (ink, marks) = ink_and_marks(&scan, lens, watch)?;
        doubts.push(
            Code::PageRestored.says(
                "The page was photographed at a slant, and has been squared. Sizes without a dimension may be off.",
            ),
        );
    }
    let mut stance = watch.lap("lettering", lettering::stance(&marks.text_boxes));
    if stance == Stance::Mirrored {
        scan = Cow::Owned(scan.into_owned().oriented(Orientation::FlipHorizontal));
        (ink, marks) = ink_and_marks(&scan, lens, watch)?;
        stance = watch.lap("lettering", lettering::stance(&marks.text_boxes));
        doubts.push(
            Code::PageRestored.says(
                "The lettering is in mirror image, so the page has been turned over. Check the hand of the part.",
            ),
        );
    }
    if let Stance::Turned(quarters @ 1..) = stance {
        ink = watch.lap("raster", ink.turned(quarters));
        marks = marks_of(&mut ink, watch)?;
    }
    let paper = options.dpi.or(scan.dpi).map(|dpi| on_paper(dpi * ink.page_pixel()));
    let source = Source { size: scan.stored_size, paper, from_pixels: scan.to_stored * ink.to_source.to_homogeneous() };
    let to_pixels = source.from_pixels.try_inverse().unwrap_or_default();
    marks.set_type(scan.labels.iter().map(|label| label.mapped(&to_pixels)));
    marks.unread = scan.unread.iter().map(|own| own.mapped(|p| to_pixels.transform_point(&p))).collect();
    Ok(Traced { marks, size: ink.size(), ink: Some(ink), source, doubts })
}

fn traced(page: &Page, lens: Lens, options: &Options, watch: &mut Stopwatch) -> Result<Traced, Failure> {
    match &page.0 {
        Medium::Pixels(scan) => scanned(scan, lens, options, watch),
        Medium::Vectors(drawing) => {
            let grid = Grid::for_model_space(drawing).ok_or(BLANK)?;
            let extent = (grid.size() * grid.pixel).map(|length| length.ceil() as u32);
            let source = Source { size: (extent.x, extent.y), from_pixels: grid.to_drawing(), paper: None };
            Ok(Traced {
                marks: watch.lap("vectorize", cad::of_model_space(drawing, grid)),
                ink: None,
                size: grid.size(),
                source,
                doubts: Vec::new(),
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
                doubts: Vec::new(),
            })
        }
    }
}
