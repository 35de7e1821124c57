//! One reading of a page's marks, under one premise.

use super::conventions::{self, Explained};
use super::dimensions::Expected;
use super::evidence::{Drawn, Evidence};

use super::choosing::{Chooser, Chosen};
use super::premises::{self, Premise};
use super::rereading::Rereader;
use super::screen::Screen;
use super::stencil::{Outline, Stencil};
use super::texts::{self, Lettered};
use super::{Dimension, Role, Sheet, Size, TitleBlock};
use super::{
    details, dimensions, form_ink, formats, general_radius, hole_tables, implied, insets, marginalia, mending, paper,
    plotted, scale, symbols, thickness, title_block, values,
};
use crate::corrections::Change;
use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, Paper, Pixels, Point, Scale, Vector, quantile};
use crate::input::{Purpose, Unread};
use crate::layer::Layer;
use crate::lettering::Text;
use crate::options::{Options, Units};
use crate::raster::Ink;
use crate::vectorize::{self, Arrowhead, Marks, Origin, Precision, TextBox, Wire};
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

/// A part's drawing has a few hundred lines. Past this many, comparing each with each would take minutes.
const MOST_WIRES: usize = 8000;

/// A lone view or a plate's face is among the largest figures.
const MOST_STENCILS: usize = 2;

/// All that is known of a page before anything is decided.
pub struct Page<'a> {
    marks: Marks,
    texts: Vec<Text>,
    pub ink: Option<&'a Ink>,
    rereader: Option<Rereader<'a>>,
    /// If the user or the file says.
    paper: Option<Scale<Pixels, Paper>>,
    /// Whether it is the scan of a plotter's print.
    is_a_print: bool,
    pub options: &'a Options,
    pub changes: Vec<Change>,
    /// The lettering of each family of premises at each scale, since most rivals differ only in their wires.
    sorted: Mutex<BTreeMap<(usize, Option<u64>), Lettered>>,
}

/// The wires on their layers, with the arrowheads that are owed a value.
struct Layered {
    explained: Explained,
    arrowheads: Vec<Arrowhead>,
    outline_width: f64,
    too_busy: Option<Doubt>,
}

fn layer_of(purpose: Purpose) -> Layer {
    match purpose {
        Purpose::Dimension => Layer::Dimension,
        Purpose::Hatch => Layer::Hatch,
        Purpose::Center => Layer::Center,
        Purpose::Frame => Layer::Frame,
        Purpose::Construction => Layer::Construction,
    }
}

/// Layers from the dashes alone.
fn by_pattern(Drawn { wires, arrowheads, .. }: Drawn) -> Layered {
    let outline_width = quantile(wires.iter().map(|wire| wire.width), 0.75).unwrap_or(1.0);
    let wires = wires.into_iter().map(|wire| (Layer::of_pattern(wire.pattern), wire)).collect();
    let message = format!("The sheet has more than {MOST_WIRES} lines, so they were not sorted into views.");
    Layered {
        explained: Explained { wires, ..Explained::default() },
        arrowheads,
        outline_width,
        too_busy: Some(Code::TooBusy.says(message)),
    }
}

/// The arrowheads of balloons' leaders and of cutting lines are owed no value.
fn is_a_pointer(arrow: &Arrowhead, explained: &Explained, lettered: &Lettered) -> bool {
    let is_near = |place: &Point, text_heights: f64| (arrow.tip - place).norm() < text_heights * lettered.text_height;
    let is_on_a_cut = explained.cutting_lines.iter().flat_map(|cut| &cut.corners).any(|corner| is_near(corner, 4.0));
    explained.balloons.iter().any(|balloon| is_near(&balloon.tip, 0.5))
        || is_on_a_cut && !lettered.dimensions.iter().any(|own| arrow.is_at_a_tip_of(&own.measure))
}

impl<'a> Page<'a> {
    pub fn new(
        mut marks: Marks,
        mut texts: Vec<Text>,
        rereader: Option<Rereader<'a>>,
        paper: Option<Scale<Pixels, Paper>>,
        options: &'a Options,
        changes: Vec<Change>,
    ) -> Self {
        let is_a_print = rereader.is_some() && paper::is_machine_ruled(&marks.wires, marks.text_height);
        if let Some(scan) = rereader.as_ref().filter(|_| !is_a_print) {
            form_ink::number::reread(&mut marks, &mut texts, scan.ink);
        }
        mending::marks::mend(&mut marks, &mut texts, &changes);
        let (ink, sorted) = (rereader.as_ref().map(|own| own.ink), Mutex::default());
        Self { is_a_print, marks, texts, ink, rereader, paper, options, changes, sorted }
    }

    /// The likeness of the solid that a reviewer chose.
    pub fn picked(&self) -> Option<[f64; 4]> {
        self.changes
            .iter()
            .rev()
            .find_map(|change| if let Change::Alternative { likeness } = *change { Some(likeness) } else { None })
    }

    fn boxed_views(&self) -> Vec<Bounds> {
        self.changes.iter().filter_map(Change::boxed).filter(|own| own.1.is_some()).map(|own| own.0).collect()
    }

    /// The likeliest first; there is always one.
    pub fn premises(&self) -> Vec<Premise> {
        premises::all(&self.marks, &self.texts, &self.boxed_views(), MOST_WIRES)
    }

    fn layered(&self, marks: &Marks, lettered: &Lettered, premise: &Premise) -> Layered {
        let wires: Vec<Wire> =
            lettered.wires.iter().filter(|wire| !premise.is_framed(&wire.shape.bounds())).cloned().collect();
        // What a reviewer measures has no lines of its own, and may run along an edge.
        let has_lines = |own: &&Dimension| !own.is_corrected || marks.text_boxes[own.text_box].measure.is_none();
        let dimensions: Vec<Dimension> = lettered.dimensions.iter().filter(has_lines).cloned().collect();
        let drawn = Drawn {
            // The strokes of a plot's unread words have not been welded to the rest.
            wires: if premise.pens.is_some() { vectorize::without_duplicates(wires) } else { wires },
            arrowheads: marks
                .arrowheads
                .iter()
                .filter(|arrow| !premise.is_framed(&Bounds::of([arrow.tip])))
                .copied()
                .collect(),
            dimensions: &dimensions,
            notes: &lettered.notes,
            ink: self.ink,
            looks: if let Origin::Traced(looks) = &marks.origin { Some(looks) } else { None },
            text_height: lettered.text_height,
            is_a_print: self.is_a_print,
        };
        if drawn.wires.len() > MOST_WIRES {
            return by_pattern(drawn);
        }
        let evidence = Evidence::gather(drawn, premise.pens.as_ref(), premise.has_one_pen);
        let explained = conventions::explain(&evidence, &marks.arrowheads, premise.leaning);
        let arrowheads =
            evidence.arrowheads.iter().filter(|arrow| !is_a_pointer(arrow, &explained, lettered)).copied().collect();
        Layered { explained, arrowheads, outline_width: evidence.weights.outline, too_busy: None }
    }

    /// The wires that take no part in the selection, since the frame, the lettering or the file has spoken for them.
    fn spoken_for(&self, lettered: &Lettered, premise: &Premise, symbols: Vec<Wire>) -> Vec<(Layer, Wire)> {
        let mut found: Vec<(Layer, Wire)> = lettered.scrawl.iter().map(|wire| (Layer::Other, wire.clone())).collect();
        let framing = lettered.wires.iter().filter(|wire| premise.is_framed(&wire.shape.bounds()));
        found.extend(framing.map(|wire| (Layer::Frame, wire.clone())));
        if let Origin::Cad { declared, .. } = &self.marks.origin {
            found.extend(declared.iter().map(|(purpose, wire)| (layer_of(*purpose), wire.clone())));
        }
        found.extend(symbols.into_iter().map(|wire| (Layer::Dimension, wire)));
        found
    }

    /// The sizes that the paper may have, the likeliest first.
    fn papers(&self, texts: &[Text], premise: &Premise) -> Vec<Scale<Pixels, Paper>> {
        match self.ink.filter(|_| premise.frame.is_some() && self.options.dpi.is_none()) {
            Some(ink) => {
                formats::scales(ink.page_size(), values::value_height(texts, self.marks.text_height), self.paper)
            }
            None => self.paper.into_iter().collect(),
        }
    }

    /// A first look at a scan's title block, whose scale has a say among the values.
    fn expected(&self, marks: &Marks, texts: &[Text], papers: &[Scale<Pixels, Paper>], premise: &Premise) -> Expected {
        if self.ink.is_none() {
            return Expected::default();
        }
        let framing = marks.wires.iter().filter(|wire| premise.is_framed(&wire.shape.bounds()));
        let rules: Vec<(Layer, Wire)> = framing.map(|wire| (Layer::Frame, wire.clone())).collect();
        let block = title_block::read(&texts::as_notes(marks, texts, premise), &rules, &[]);
        let units = self.options.units.or(block.units).map_or(vec![Units::Mm, Units::Inch], |own| vec![own]);
        let scaled = units.into_iter().flat_map(|units| {
            papers.iter().filter_map(move |paper| Some(paper.unit().0 / block.fields.scale? / units.millimetres()))
        });
        Expected { paper: self.paper, stated: scaled.collect(), stock: block.fields.stock_diameter() }
    }

    fn lettered(&self, marks: &Marks, texts: &[Text], papers: &[Scale<Pixels, Paper>], premise: &Premise) -> Lettered {
        let sorted = || self.sorted.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (premise.family, premise.ratio.map(f64::to_bits));
        let known = sorted().get(&key).cloned();
        known.unwrap_or_else(|| {
            let (scan, expected) = (self.rereader.as_ref(), self.expected(marks, texts, papers, premise));
            let screen = Screen::new(marks, texts, self.ink, premise, &self.changes);
            let mut own =
                texts::sort(&screen, values::find(&screen, scan, &expected, scan.is_none() || self.is_a_print));
            if let Some(ink) = self.ink.filter(|_| premise.frame.is_some() && self.is_a_print) {
                own.add_notes(form_ink::labels::find(marks, ink, premise, &own.notes), ink.pen);
            }
            sorted().entry(key).or_insert(own).clone()
        })
    }

    /// The sheet's size, and what there is to doubt of it and of the dimensions.
    fn sized(
        &self,
        lettered: &mut Lettered,
        title_block: &TitleBlock,
        likeliest_paper: Option<Scale<Pixels, Paper>>,
        arrowheads: &[Arrowhead],
        largest_figure: Option<&Bounds>,
    ) -> (Size, Vec<Doubt>) {
        /// The share by which the scale that is used may differ from the dimensions' own.
        const SAME_SCALE: f64 = 0.01;
        let (Lettered { dimensions, ratio, notes, scrawl, .. }, Self { options, paper, .. }) = (lettered, self);
        let clues = scale::Clues {
            options,
            title_block,
            dimensions,
            ratio: *ratio,
            by_stock: title_block
                .fields
                .ball_diameter()
                .zip(largest_figure)
                .map(|(size, own)| size / own.size().mean()),
            origin: &self.marks.origin,
            paper: *paper,
            likeliest_paper,
        };
        let (size, mut doubts) = clues.settle();
        let used = size.scale.map(|scale| scale.unit().0 / size.units.millimetres());
        // The user's scale stands, even against every dimension.
        if used.zip(*ratio).is_some_and(|(used, read)| (used / read - 1.0).abs() > SAME_SCALE) {
            for dimension in dimensions.iter_mut().filter(|dimension| dimension.is_length()) {
                (dimension.agrees, dimension.overrides_its_lines) = (false, dimension.is_corrected);
            }
        }
        let plain = notes.iter().filter(|note| note.role == Role::Plain).map(|note| note.bounds);
        // A plot's filled letters leave no strokes when they cannot be read.
        let is_unread =
            |own: &&TextBox| own.strokes.is_empty() && notes.iter().all(|note| note.bounds.gap(&own.bounds) > 0.0);
        let unread = self.marks.text_boxes.iter().filter(is_unread).map(|own| own.bounds);
        let leftovers: Vec<Bounds> = plain.chain(unread).chain(scrawl.iter().map(|wire| wire.shape.bounds())).collect();
        let owed: Vec<Arrowhead> =
            arrowheads.iter().filter(|own| !mending::values::is_excused(own, &self.changes)).copied().collect();
        doubts.extend(dimensions::doubts(dimensions, &owed, &leftovers, used));
        let unread = |own: &Unread| Doubt { at: own.at.map(Pixels), ..Code::EntityUnread.says(own.message()) };
        doubts.extend(self.marks.unread.iter().map(unread));
        (size, doubts)
    }

    /// Whether a reading has dimensions for a view that is only a picture, so that the page must be traced.
    pub fn has_a_pictured_view(&self, sheet: &Sheet) -> bool {
        let pictures = self.marks.origin.pictures();
        !pictures.is_empty()
            && super::pictured::has_a_view(pictures, &sheet.outlines().collect::<Vec<_>>(), &sheet.dimensions)
    }

    /// The sheet under a premise, and the premises that its close calls suggest.
    pub fn read(&self, premise: &Premise) -> (Sheet, Vec<Premise>) {
        let precision = self.marks.origin.precision();
        let symbols::Parted { rest, texts, strokes, words, requirements } =
            symbols::part(&self.marks, &self.texts, self.ink, premise);
        let papers = self.papers(&texts, premise);
        let mut lettered = self.lettered(&rest, &texts, &papers, premise);
        mending::values::drop_replaced(&mut lettered, &self.changes);
        if precision == Precision::Plotted {
            plotted::hold_to_scale(&mut lettered, self.paper);
        } else if self.is_a_print {
            plotted::hold_a_print(&mut lettered, &rest.arrowheads);
        }
        let Layered { explained, arrowheads, outline_width, too_busy } = self.layered(&rest, &lettered, premise);
        let Explained { mut wires, cutting_lines, balloons, notes: letters, close_calls, only_thin } = explained;
        let unbroken = implied::scale_beside_a_break(&wires, &lettered.dimensions, lettered.text_height);
        if unbroken.is_some() && premise.ratio.is_none() {
            return self.read(&Premise { ratio: unbroken, ..premise.clone() });
        }
        let rivals = premise.rivals(&close_calls, lettered.other_scale, only_thin);
        letters.into_iter().for_each(|note| lettered.notes[note].role = Role::Sequel);
        lettered.notes.extend(words);

        // The figures that the part's lines make.
        let (text_height, ratio) = (lettered.text_height, lettered.ratio);
        let mut implied = ratio
            .map_or(Vec::new(), |ratio| implied::mend_breaks(&mut wires, &mut lettered.dimensions, ratio, text_height));
        let chooser = Chooser {
            texts: &self.texts,
            ink: self.ink,
            changes: &self.changes,
            premise,
            precision,
            outline_width,
            text_height,
            is_a_print: self.is_a_print,
            is_too_busy: too_busy.is_some(),
        };
        let Chosen { mut wires, mut outlines, hatched_areas, mended, left_out } =
            chooser.choose(wires, &implied, self.spoken_for(&lettered, premise, strokes), &lettered.dimensions);
        marginalia::drop_stray_values(&mut lettered, &arrowheads, &outlines);
        implied.extend(outlines.iter_mut().flat_map(|outline| implied::other_half(&wires, outline, outline_width)));
        implied.extend(
            ratio.iter().flat_map(|&ratio| implied::further_holes(&wires, &lettered.dimensions, ratio, outline_width)),
        );
        hole_tables::read(&mut lettered, &wires);
        for dimension in &mut lettered.dimensions {
            dimension.members = dimensions::members::find(dimension, &wires, &outlines, text_height);
        }

        // Their scales.
        let mut title_block = title_block::read(&lettered.notes, &wires, &rest.text_boxes);
        mending::values::retype_fields(&mut title_block.fields, &lettered.notes, &self.changes);
        let Lettered { notes, dimensions, .. } = &mut lettered;
        let hatching: Vec<Point> =
            wires.iter().filter(|own| own.0 == Layer::Hatch).map(|own| own.1.shape.middle()).collect();
        let mut figures = details::describe(
            (&outlines, &hatching),
            notes,
            dimensions,
            (ratio, title_block.fields.scale),
            text_height,
        );
        let of_the_views = ratio.and_then(|ratio| details::scale_of_the_views(&figures, dimensions, ratio));
        if of_the_views.is_some() && premise.ratio.is_none() {
            return self.read(&Premise { ratio: of_the_views, ..premise.clone() });
        }
        let only_in_details =
            insets::Page { wires: &mut wires, notes, dimensions, outline_width, text_height }.absorb(&mut figures);
        if let (Some(ink), Origin::Traced(looks)) = (self.ink, &self.marks.origin) {
            let outline = Outline::new(&wires, &mended, &self.changes, outline_width, ink, looks);
            for figure in figures.iter_mut().take(MOST_STENCILS) {
                figure.stencil = Some(Stencil::of(&figure.bounds, &outline).into());
            }
        }
        let (size, size_doubts) =
            self.sized(&mut lettered, &title_block, papers.first().copied(), &arrowheads, outlines.first());
        let Lettered { dimensions, stretch, notes, mut doubts, .. } = lettered;
        doubts.extend(mended.doubts.into_iter().chain(too_busy).chain(size_doubts).chain(left_out));
        // The solid chose this reading, and so cannot also vouch for it.
        let is_rival = premise.is_a_rival();
        doubts.extend(is_rival.then(|| {
            Code::Ambiguous
                .says("The likeliest reading of the lines and values fits no solid well, so a runner-up was taken.")
        }));
        let sheet = Sheet {
            is_by_machine: precision.is_drawn_by_cad() || self.is_a_print,
            wires,
            implied,
            only_in_details,
            erased: mended.erased,
            changes: self.changes.clone(),
            arrowheads,
            thickness: thickness::find(&notes),
            general_radius: general_radius::find(&notes),
            notes,
            dimensions,
            hatched_areas,
            balloons,
            requirements,
            cutting_lines,
            title_block,
            figures,
            pictures: self.marks.origin.pictures().to_vec(),
            size,
            stretch: if precision == Precision::Traced { stretch } else { Vector::repeat(1.0) },
            outline_width,
            text_height,
            precision,
            doubts,
        };
        (sheet, rivals)
    }
}
