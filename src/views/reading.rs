//! Makes an arrangement of named figures: sizes them, and finds their loops and cuts.

use super::carrying::{box_of, drawn};
use super::dimensioning::Standing;
use super::draft::{Draft, mark_hidden, working_tolerance};
use super::manner::{Body, Hand, Manner};
use super::placed::{Kind, Placed};
use super::{
    Arrangement, Sizing, View, aligned, auxiliary, breaks, contoured, fillets, flats, gaps, loops, notches, ordered,
    partial, plates, removed, revolved, roles, sections, sizing, unstated,
};
use crate::annotation::Sheet;
use crate::finding::{Code, Doubt};
use crate::geometry::Point3;
use crate::options::Projection;
use crate::vectorize::Precision;

/// The depths between which the part of a lone view lies. `None` if it could not have been turned.
fn depths(only: &View, body: Body, sheet: &Sheet, tolerance: f64, doubts: &mut Vec<Doubt>) -> Option<[f64; 2]> {
    /// A share of the view's shorter side.
    const GUESSED_THICKNESS: f64 = 0.1;
    match (
        body,
        ordered::thickness(sheet).or(sheet.thickness.map(|own| own.0)),
        plates::thickness_beside(&only.on_sheet.0, sheet),
    ) {
        (Body::Turned, ..) => {
            only.turning_axis(tolerance).map(|along| [-0.5, 0.5].map(|side| side * only.bounds().size()[1 - along]))
        }
        (_, Some(thickness), _) => Some([0.0, thickness * sheet.size.units.millimetres()]),
        (_, None, Some(thickness)) => {
            let message = "The part was taken to be flat, and as thick as the dimension of the line beside this view.";
            doubts.push(Code::ShapeAssumed.at(only.on_sheet.center(), message));
            Some([0.0, thickness * sheet.size.units.millimetres()])
        }
        _ => {
            let stock = sheet.title_block.fields.stock_thickness().map(|own| own * sheet.size.units.millimetres());
            let message = match stock {
                Some(_) => "This is the only view, so the part was taken to be flat and as thick as its stock.",
                None => {
                    "This is the only view, and no thickness is given, so the solid's is a guess. Is a view missing or out of line?"
                }
            };
            doubts.push(Code::ShapeAssumed.at(only.on_sheet.center(), message));
            Some([0.0, stock.unwrap_or(GUESSED_THICKNESS * only.bounds().size().min())])
        }
    }
}

/// A plot of an assembly has balloons, or hatches its parts in both directions. In a scan those may have been lost.
fn may_be_assembly(views: &[View], sheet: &Sheet) -> bool {
    let is_crosswise = |view: &View| {
        let leaning = |side: f64| view.hatching.iter().filter(|line| side * line.tangent(0.0).product() > 0.0).count();
        leaning(1.0).min(leaning(-1.0)) > 2
    };
    sheet.precision == Precision::Exact
        || sheet.precision == Precision::Traced && views.len() > 1
        || sheet.balloons.len() > 1
        || views.iter().any(is_crosswise)
}

impl Draft<'_> {
    /// Moves the lines to meet the values. A turned part's end view has then told all that it can.
    fn size(&mut self, tilted: &mut [View]) -> Sizing {
        let (sheet, tolerance, is_turned) = (self.sheet, self.tolerance, self.manner.body == Body::Turned);
        let mut sizing = sizing::size(&mut self.views, sheet, tolerance, self.manner.hand);
        if is_turned && sheet.precision == Precision::Traced {
            contoured::follow_corners(&mut self.views[0]);
        }
        tilted.iter_mut().for_each(|view| auxiliary::size(view, &mut sizing, sheet, tolerance));
        self.doubts.splice(..0, std::mem::take(&mut sizing.doubts));
        if let Some(end) = (is_turned && self.views.len() > 1).then(|| self.views.pop()).flatten() {
            let message = "The part was taken to be turned, and only its axis and sizes were read from this view.";
            self.doubts.push(Code::ShapeAssumed.at(end.on_sheet.center(), message));
        }
        if sheet.precision.is_drawn_by_cad() {
            self.tolerance = working_tolerance(&self.views).max(tolerance);
        }
        sizing
    }

    /// Sets the break lines and a flat's cross aside, closes the outlines, and finds the loops within them.
    fn find_loops(&mut self) {
        let (sheet, tolerance, is_turned) = (self.sheet, self.tolerance, self.manner.body == Body::Turned);
        let has_partial_views = self.placed.iter().any(|view| matches!(view.kind, Kind::Partial(_)));
        let whole: Vec<View> = self.views.iter().filter(|view| has_partial_views && view.is_whole()).cloned().collect();
        for (view, placed) in self.views.iter_mut().zip(self.placed) {
            if is_turned {
                flats::mark(view, tolerance);
            }
            breaks::mark(view, tolerance);
            if matches!(placed.kind, Kind::Partial(_)) {
                partial::mark_breaks(view, &whole, tolerance);
            }
            if is_turned && sheet.precision == Precision::Traced {
                breaks::mark_on_a_spindle(view, tolerance);
            }
            if sheet.precision != Precision::Exact && !view.scope.is_partial {
                let (bridges, message) = (
                    gaps::close(view, tolerance),
                    "The outline has a gap here, which was closed with a straight line.",
                );
                self.doubts.extend(bridges.into_iter().map(|p| Code::OutlineOpen.at(view.pixel(p), message)));
            }
            view.loops = loops::find(view, tolerance);
            if let Some(notch) = is_turned.then(|| notches::find(view, tolerance).pop()).flatten() {
                let message =
                    "This side falls short of the other, which was taken for a flat or a notch cut right across.";
                self.doubts.push(Code::ShapeAssumed.at(view.pixel(notch.middle()), message));
            }
        }
        self.doubts.extend(fillets::draw(&mut self.views, sheet, tolerance));
    }

    /// The corners of the part's box. A plate's edge view has then told all that it can.
    fn corners(&mut self, tilted: &[View]) -> Option<(Point3, Point3)> {
        let ((mut low, mut high), depth) = (box_of(&self.views, self.placed), self.views[0].facing.depth());
        if let ([_], [auxiliary, ..]) = (&self.views[..], tilted) {
            [low[depth], high[depth]] =
                [auxiliary.bounds().low, auxiliary.bounds().high].map(|own| auxiliary.raise(own, 0.0)[depth]);
        } else if let [only] = &self.views[..] {
            [low[depth], high[depth]] = depths(only, self.manner.body, self.sheet, self.tolerance, &mut self.doubts)?;
        } else if let Some(edge) = self.views.pop_if(|_| self.manner.body == Body::Flat) {
            [low[depth], high[depth]] = plates::faces(&edge, depth).unwrap_or([low[depth], high[depth]]);
            let message = "The part was taken to be flat, and only its thickness was read from this view.";
            self.doubts.push(Code::ShapeAssumed.at(edge.on_sheet.center(), message));
        }
        Some((low, high))
    }

    /// Says where each section is cut. `revolved` are the revolved sections' numbers, with the depths of theirs.
    fn find_cuts(&mut self, middle: Point3, revolved: Vec<(usize, f64)>) {
        let (sheet, tolerance, views) = (self.sheet, self.tolerance, &mut self.views);
        for v in 0..views.len() {
            let lines = removed::cutting_line(&views[v].on_sheet.0, sheet)
                .map_or(&sheet.cutting_lines[..], std::slice::from_ref);
            views[v].cuts = sections::cuts(&views[v], views, lines, middle[views[v].facing.depth()], tolerance);
        }
        for (v, depth) in revolved {
            views[v].cuts = vec![(views[v].bounds().grown(2.0 * tolerance), depth)];
        }
    }
}

/// `None` if the lines do not allow the manner. Auxiliary views come last in `placed`. Values that disagree by a hair
/// may measure two lines that were taken for one, so the lines are then told apart more finely.
pub fn arrangement(
    sheet: &Sheet,
    placed: &[Placed],
    projection: Option<Projection>,
    manner: Manner,
) -> Option<Arrangement> {
    /// The share of the tolerance that keeps apart two lines which touch along their length.
    const FINER: f64 = 0.55;
    /// Tolerances by which values disagree if two such lines were taken for one, perhaps on both sides of an axis.
    const RUN_TOGETHER: std::ops::Range<f64> = 0.8..2.5;
    let conflicts = |own: &Arrangement| -> Vec<f64> {
        let by = |standing: &Standing| if let Standing::Conflicting(_, by) = standing { Some(*by) } else { None };
        own.sizing.standings.iter().filter_map(by).collect()
    };
    let usual = with_tolerance(1.0, sheet, placed, projection, manner)?;
    let may_be_run_together = sheet.precision == Precision::Traced
        && (manner.hand, manner.body) == (Hand::Careful, Body::Drawn)
        && conflicts(&usual)
            .into_iter()
            .reduce(f64::max)
            .is_some_and(|by| RUN_TOGETHER.contains(&(by / usual.tolerance)));
    let finer = may_be_run_together.then(|| with_tolerance(FINER, sheet, placed, projection, manner)).flatten();
    Some(finer.filter(|own| conflicts(own).is_empty()).unwrap_or(usual))
}

/// The arrangement for a `share` of the lines' own tolerance.
fn with_tolerance(
    share: f64,
    sheet: &Sheet,
    placed: &[Placed],
    projection: Option<Projection>,
    manner: Manner,
) -> Option<Arrangement> {
    let (mut views, tolerance) = drawn(sheet, placed);
    let tolerance = share * tolerance;
    let revolved = revolved::lift_all(&mut views, placed, sheet);
    let upright = placed.partition_point(|view| !view.is_auxiliary());
    let mut tilted = views.split_off(upright);

    let mut draft = Draft { sheet, placed, manner, views, tolerance, edge_break: None, doubts: Vec::new() };
    draft.settle_lines()?;
    let sizing = draft.size(&mut tilted);
    for (view, placed) in tilted.iter_mut().zip(&placed[upright..]) {
        let Kind::Auxiliary { parent, .. } = placed.kind else { continue };
        auxiliary::set_square(view, draft.views.get(parent)?, &draft.views, draft.tolerance);
    }
    draft.find_loops();
    let (low, high) = draft.corners(&tilted)?;
    draft.find_cuts(nalgebra::center(&low, &high), revolved);
    let Draft { mut views, tolerance, edge_break, mut doubts, .. } = draft;

    let message = "This view shows only some of the part, and was placed by the lines that it shares with another.";
    let pieces = views.iter().chain(&tilted).filter(|view| view.scope.is_partial);
    doubts.extend(pieces.map(|view| Code::ShapeAssumed.at(view.on_sheet.center(), message)));
    tilted.extend(aligned::split(&mut views, sheet, tolerance));
    // The break lines are known only now.
    mark_hidden(&mut views, manner.hidden, tolerance);
    let broken = |leg: f64| format!("The edges seem to be broken by {leg:.1} mm, and may have been built sharp.");
    doubts.extend(edge_break.map(|leg| Code::ShapeAssumed.says(broken(leg))));
    doubts.extend(sheet.figures.iter().filter_map(|figure| roles::doubt(figure, placed, sheet)));

    let (is_exact, is_by_machine) = (sheet.precision.is_drawn_by_cad(), sheet.is_by_machine);
    let is_bare = views.len() > 1 && views.iter().all(|view| !view.shows_hidden && view.cuts.is_empty());
    let is_sparing = is_by_machine && views.len() > 1 && views.iter().any(|view| !view.shows_hidden);
    let hides_holes = is_exact || is_bare || is_sparing;
    Some(Arrangement {
        guessed_holes: if hides_holes { unstated::holes(&views, &sizing.holes, tolerance) } else { Vec::new() },
        // Contours show no joints.
        may_be_assembly: manner.hand != Hand::Contoured && may_be_assembly(&views, sheet),
        diameters: unstated::diameters(&views, sheet, tolerance),
        is_flat: manner.body == Body::Flat,
        is_loose: manner.hand == Hand::Loose,
        projection_from: None,
        edge_break,
        views,
        tilted,
        projection,
        low,
        high,
        tolerance,
        is_exact,
        is_by_machine,
        sizing,
        doubts,
    })
}
