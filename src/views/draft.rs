//! Settles what each drawn line of the views is, in one manner of reading them, before any value moves it.

use super::carrying::{SAME_LINE, thinnest_wall};
use super::manner::{Body, Hand, Hidden, Manner};
use super::placed::Placed;
use super::{
    Style, View, contoured, dashes, edge_breaks, halves, lone_lines, ordered, repeats, sections, stated_chamfers,
    threads, twin_rounds,
};
use crate::annotation::Sheet;
use crate::finding::{Code, Doubt};
use crate::geometry::{Pixels, Point};
use crate::lettering::Callout;
use crate::vectorize::Precision;

/// How many times further than usual the lines of a loose hand may stray.
const LOOSE: f64 = 2.2;

/// The upright views on their way to an arrangement.
pub struct Draft<'a> {
    pub sheet: &'a Sheet,
    pub placed: &'a [Placed],
    pub manner: Manner,
    pub views: Vec<View>,
    /// Millimetres within which two places are the same.
    pub tolerance: f64,
    /// The leg of the breaks on the part's edges, if they are left out.
    pub edge_break: Option<f64>,
    pub doubts: Vec<Doubt>,
}

/// Exact lines could be told apart at any distance, but facets and samples that fine would be countless.
/// So work a few times finer than the thinnest wall, within limits.
pub fn working_tolerance(views: &[View]) -> f64 {
    /// Shares of the part's size.
    const LIMITS: (f64, f64) = (4e-4, 1e-3);
    const SHORTEST_WALL: f64 = 0.02;
    let size = views.iter().map(|view| view.bounds().size().norm()).fold(0.0, f64::max);
    let mut thinnest = f64::MAX;
    for view in views {
        let pairs =
            view.lines.iter().enumerate().flat_map(|(i, a)| view.lines[..i].iter().map(move |b| (&a.shape, &b.shape)));
        let abreast = pairs.filter(|(a, b)| match (a.arc(), b.arc()) {
            (Some(a), Some(b)) => a.center == b.center,
            _ => {
                [a, b].iter().all(|bar| bar.is_bar() && bar.length() > SHORTEST_WALL * size)
                    && a.tangent(0.0).perp(&b.tangent(0.0)).abs() < 1e-3
            }
        });
        let gaps = abreast.map(|(a, b)| a.distance(b.middle()).min(b.distance(a.middle())));
        thinnest = gaps.filter(|&gap| gap > 1e-6 * size).fold(thinnest, f64::min);
    }
    (thinnest / 5.0).clamp(LIMITS.0 * size, LIMITS.1 * size)
}

/// Says which views draw their hidden edges. `None` if a manner that assumes less comes to the same.
pub fn mark_hidden(views: &mut [View], hidden: Hidden, tolerance: f64) -> Option<()> {
    let everywhere: Vec<bool> = views.iter().map(|view| sections::shows_hidden(view, views, tolerance)).collect();
    let dashed = views
        .iter()
        .zip(&everywhere)
        .map(|(view, &shows)| shows && view.styled(Style::Hidden).next().is_some())
        .collect();
    let (manners, own) = ([everywhere, dashed, vec![false; views.len()]], hidden as usize);
    views.iter_mut().zip(&manners[own]).for_each(|(view, &shows)| view.shows_hidden = shows);
    (!manners[..own].contains(&manners[own])).then_some(())
}

impl Draft<'_> {
    /// `None` if the lines do not allow the manner.
    pub fn settle_lines(&mut self) -> Option<()> {
        let (Manner { hand, body, hidden }, is_a_file) = (self.manner, self.sheet.precision.is_drawn_by_cad());
        if is_a_file {
            self.leave_out_repeats();
            // Before they can be taken for broken edges.
            threads::mark(&mut self.views, &[], self.tolerance);
        }
        if !is_a_file && hand == Hand::Careful {
            self.part_twin_rounds();
        }
        if body == Body::Turned {
            self.choose_the_axis();
        }
        self.follow_the_hand()?;
        match body {
            Body::Flat if self.views.len() > 1 => self.views[0].lines.retain(|line| line.style == Style::Visible),
            Body::Turned => self.read_as_turned(),
            _ => {}
        }
        self.doubt_dashes(hidden)?;
        if !is_a_file {
            let majors = self.thread_sizes(self.sheet.notes.iter().filter_map(|note| Callout::parse(&note.text)));
            threads::mark(&mut self.views, &majors, self.tolerance);
        }
        if matches!(hand, Hand::Loose | Hand::Contoured) {
            let message = "The views fit a solid only when their lines are allowed to stray; check its sizes.";
            self.doubts.push(Code::LooselyDrawn.says(message));
        }
        Some(())
    }

    /// Millimetres.
    fn line_width(&self) -> f64 {
        self.sheet.to_model().of(Pixels(self.sheet.outline_width)).0
    }

    /// In millimetres, of those callouts that are for threads.
    fn thread_sizes(&self, callouts: impl Iterator<Item = Callout>) -> Vec<f64> {
        let threads = callouts.filter(|own| own.hole.tap_drill.is_some());
        threads.map(|own| own.nominal.value * self.sheet.size.units.millimetres()).collect()
    }

    fn part_twin_rounds(&mut self) {
        /// Tolerances between the two, so that they and their outlines in other views stay apart.
        const KEPT_APART: f64 = 2.0;
        let (sheet, width) = (self.sheet, self.line_width());
        let gaps = self.views.iter_mut().filter_map(|view| twin_rounds::part(view, sheet, width));
        self.tolerance = gaps.map(|gap| gap / KEPT_APART).fold(self.tolerance, f64::min);
    }

    fn leave_out_repeats(&mut self) {
        /// Shares of the working tolerance: how near a repeated line is, and how far a file's chords put an arc's centre off.
        const REPEATED: f64 = 0.5;
        const ROUNDED: f64 = 0.1;
        let working = working_tolerance(&self.views);
        self.views.iter_mut().for_each(|view| repeats::leave_out(view, REPEATED * working));
        self.tolerance = self.tolerance.max(ROUNDED * working);
    }

    /// Gives a turned part's view its axis, where something other than its own outline tells that.
    fn choose_the_axis(&mut self) {
        let (sheet, tolerance) = (self.sheet, self.tolerance);
        ordered::turn(&mut self.views[0], sheet);
        match &mut self.views[..] {
            [side, end] => side.stated_axis = side.facing.axes().iter().position(|&axis| axis == end.facing.depth()),
            [only] if only.turning_axis(tolerance).is_some() => {}
            // A lone circle is otherwise some round part's end.
            [only] if sheet.title_block.fields.names_a_ball() => {
                only.stated_axis = only.is_mirrored(0, tolerance).then_some(0)
            }
            // Flats and notches on one side keep an outline from mirroring.
            [only] if lone_lines::rounds_from_the_side(&self.placed[0], sheet) > 0 => {
                only.stated_axis = only.diameters_across
            }
            _ => {}
        }
    }

    fn follow_the_hand(&mut self) -> Option<()> {
        let Manner { hand, body, .. } = self.manner;
        match hand {
            Hand::Contoured => return self.redraw_by_contours(),
            Hand::Sharp if self.sheet.precision.is_drawn_by_cad() => {
                self.edge_break = Some(edge_breaks::make_optional(&mut self.views, self.tolerance)?)
            }
            Hand::Sharp => self.edge_break = Some(edge_breaks::leave_out(&mut self.views, self.tolerance)?),
            Hand::Careful | Hand::Loose | Hand::Measured => {}
        }
        if body == Body::Turned && self.sheet.precision == Precision::Traced {
            halves::compare(&mut self.views[0], self.tolerance);
        }
        if hand == Hand::Loose {
            // Loose lines would close a tube's bore.
            if thinnest_wall(&self.views, self.sheet).is_some_and(|wall| wall < 2.0 * LOOSE * self.tolerance) {
                return None;
            }
            self.tolerance = self.tolerance.max(LOOSE * SAME_LINE * self.line_width());
        }
        Some(())
    }

    fn redraw_by_contours(&mut self) -> Option<()> {
        let stencil = self.sheet.figures.iter().find(|own| own.bounds == self.placed[0].bounds)?.stencil.as_ref()?;
        let (width, is_turned, view) = (self.line_width(), self.manner.body == Body::Turned, &mut self.views[0]);
        let in_view = |view: &View, rings: &[Vec<Point>]| -> Vec<Vec<Point>> {
            rings.iter().map(|ring| ring.iter().map(|&p| view.place(Pixels(p))).collect()).collect()
        };
        let is_cut = is_turned && !view.hatching.is_empty();
        let by_section = is_cut.then(|| contoured::redraw_section(view, &in_view(view, stencil.cut_faces()), width));
        by_section.flatten().or_else(|| contoured::redraw(view, &in_view(view, stencil.contours()), is_turned, width))
    }

    /// Finds the threads, the bore and the chamfers in a turned part's side view.
    fn read_as_turned(&mut self) {
        let (sheet, tolerance) = (self.sheet, self.tolerance);
        let shanks = self.thread_sizes(sheet.dimensions.iter().map(|own| own.callout.clone()));
        let Some((side, others)) = self.views.split_first_mut() else { return };
        if !sheet.precision.is_drawn_by_cad() && lone_lines::settle(side, &shanks, tolerance) {
            let message =
                "The lines along the axis were taken for a bore, though they are neither dashed nor beside hatching.";
            self.doubts.push(Code::ShapeAssumed.at(side.on_sheet.center(), message));
        }
        if let [end] = others {
            lone_lines::bore_by_the_end(side, end, tolerance);
        }
        if sheet.precision == Precision::Traced {
            halves::doubt_lone_dashes(side, tolerance);
            let message = "These dashes stop just short of the end face, and the bore was taken to go through.";
            let ends = dashes::run_to_the_face(side, tolerance);
            self.doubts.extend(ends.into_iter().map(|end| Code::ShapeAssumed.at(side.pixel(end), message)));
            stated_chamfers::redraw(side, sheet, tolerance);
        }
    }

    /// Says which views draw their hidden edges, and doubts the dashes that are likelier something else.
    fn doubt_dashes(&mut self, hidden: Hidden) -> Option<()> {
        let (sheet, tolerance, views) = (self.sheet, self.tolerance, &mut self.views);
        if sheet.precision == Precision::Traced {
            views.iter_mut().for_each(|view| dashes::doubt_adrift(view, tolerance));
        }
        mark_hidden(views, hidden, tolerance)?;
        if sheet.precision != Precision::Exact && views.iter().all(|view| !view.shows_hidden) {
            dashes::doubt_strays(views);
        }
        if sheet.precision != Precision::Exact && sheet.is_by_machine {
            dashes::doubt_in_sections(views);
            dashes::doubt_on_axes(views, tolerance);
        }
        if sheet.is_a_print() {
            views.iter_mut().for_each(|view| dashes::doubt_through_centers(view, tolerance));
            views.iter_mut().for_each(|view| threads::mark_under_hatching(view, tolerance));
        }
        Some(())
    }
}
