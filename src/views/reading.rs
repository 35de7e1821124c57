//! Makes an arrangement of named figures: sizes them, and finds their loops and cuts.

use super::carrying::{SAME_LINE, box_of, drawn, thinnest_wall};
use super::manner::{Body, Hand, Hidden, Manner};
use super::placed::{Kind, Placed};
use super::{
    Arrangement, Style, View, aligned, auxiliary, breaks, contoured, dashes, edge_breaks, fillets, flats, gaps, halves,
    lone_lines, loops, notches, ordered, partial, plates, removed, repeats, revolved, roles, sections, sizing,
    stated_chamfers, threads, unstated,
};
use crate::annotation::Sheet;
use crate::finding::{Code, Doubt};
use crate::geometry::{Pixels, Point};
use crate::lettering::Callout;
use crate::options::Projection;
use crate::vectorize::Precision;

/// How many times further than usual the lines of a loose hand may stray.
const LOOSE: f64 = 2.2;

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

/// Exact lines could be told apart at any distance, but facets and samples that fine would be countless.
/// So work a few times finer than the thinnest wall, within limits.
fn working_tolerance(views: &[View]) -> f64 {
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
fn mark_hidden(views: &mut [View], hidden: Hidden, tolerance: f64) -> Option<()> {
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

/// `None` if the lines do not allow the manner. Auxiliary views come last in `placed`.
pub fn arrangement(
    sheet: &Sheet,
    placed: &[Placed],
    projection: Option<Projection>,
    manner: Manner,
) -> Option<Arrangement> {
    let ((mut views, mut tolerance), Manner { hand, body, hidden }) = (drawn(sheet, placed), manner);
    let revolved = revolved::lift_all(&mut views, placed, sheet);
    let upright = placed.partition_point(|view| !view.is_auxiliary());
    let mut tilted = views.split_off(upright);
    if sheet.precision.is_drawn_by_cad() {
        /// Shares of the working tolerance: how near a repeated line is, and how far a file's chords put an arc's centre off.
        const REPEATED: f64 = 0.5;
        const ROUNDED: f64 = 0.1;
        let working = working_tolerance(&views);
        views.iter_mut().for_each(|view| repeats::leave_out(view, REPEATED * working));
        tolerance = tolerance.max(ROUNDED * working);
        // Before they can be taken for broken edges.
        threads::mark(&mut views, &[], tolerance);
    }
    if body == Body::Turned {
        ordered::turn(&mut views[0], sheet);
        match &mut views[..] {
            [side, end] => side.stated_axis = side.facing.axes().iter().position(|&axis| axis == end.facing.depth()),
            // A lone circle is otherwise some round part's end.
            [only] if sheet.title_block.fields.names_a_ball() && only.turning_axis(tolerance).is_none() => {
                only.stated_axis = only.is_mirrored(0, tolerance).then_some(0)
            }
            // Flats and notches on one side keep an outline from mirroring.
            [only]
                if only.turning_axis(tolerance).is_none()
                    && lone_lines::rounds_from_the_side(&placed[0], sheet) > 0 =>
            {
                only.stated_axis = only.diameters_across
            }
            _ => {}
        }
    }
    let simplify = if sheet.precision.is_drawn_by_cad() { edge_breaks::make_optional } else { edge_breaks::leave_out };
    let edge_break = if hand == Hand::Sharp { Some(simplify(&mut views, tolerance)?) } else { None };
    if hand == Hand::Contoured {
        let stencil = sheet.figures.iter().find(|own| own.bounds == placed[0].bounds)?.stencil.as_ref()?;
        let (view, width) = (&mut views[0], sheet.to_model().of(Pixels(sheet.outline_width)).0);
        let in_view = |view: &View, rings: &[Vec<Point>]| -> Vec<Vec<Point>> {
            rings.iter().map(|ring| ring.iter().map(|&p| view.place(Pixels(p))).collect()).collect()
        };
        let is_cut = body == Body::Turned && !view.hatching.is_empty();
        let by_section = is_cut.then(|| contoured::redraw_section(view, &in_view(view, stencil.cut_faces()), width));
        by_section
            .flatten()
            .or_else(|| contoured::redraw(view, &in_view(view, stencil.contours()), body == Body::Turned, width))?;
    }
    if body == Body::Turned && sheet.precision == Precision::Traced && hand != Hand::Contoured {
        halves::compare(&mut views[0], tolerance);
    }
    let is_loose = hand == Hand::Loose;
    // Loose lines would close a tube's bore.
    if is_loose && thinnest_wall(&views, sheet).is_some_and(|wall| wall < 2.0 * LOOSE * tolerance) {
        return None;
    }
    let tolerance = if is_loose {
        tolerance.max(sheet.to_model().of(Pixels(LOOSE * SAME_LINE * sheet.outline_width)).0)
    } else {
        tolerance
    };
    if body == Body::Flat && views.len() > 1 {
        views[0].lines.retain(|line| line.style == Style::Visible);
    }
    let tapped = sheet.dimensions.iter().map(|own| &own.callout).filter(|own| own.hole.tap_drill.is_some());
    let shanks: Vec<f64> = tapped.map(|own| own.nominal.value * sheet.size.units.millimetres()).collect();
    let is_bored = body == Body::Turned
        && !sheet.precision.is_drawn_by_cad()
        && lone_lines::settle(&mut views[0], &shanks, tolerance);
    if let ([side, end], Body::Turned) = (&mut views[..], body) {
        lone_lines::bore_by_the_end(side, end, tolerance);
    }
    if body == Body::Turned && sheet.precision == Precision::Traced {
        halves::doubt_lone_dashes(&mut views[0], tolerance);
        dashes::run_to_the_face(&mut views[0], tolerance);
        stated_chamfers::redraw(&mut views[0], sheet, tolerance);
    }
    if sheet.precision == Precision::Traced {
        views.iter_mut().for_each(|view| dashes::doubt_adrift(view, tolerance));
    }
    mark_hidden(&mut views, hidden, tolerance)?;
    if sheet.precision != Precision::Exact && views.iter().all(|view| !view.shows_hidden) {
        dashes::doubt_strays(&mut views);
    }
    let is_by_machine = sheet.is_by_machine;
    if sheet.precision != Precision::Exact && is_by_machine {
        dashes::doubt_in_sections(&mut views);
        dashes::doubt_on_axes(&mut views, tolerance);
    }
    if sheet.is_a_print() {
        views.iter_mut().for_each(|view| dashes::doubt_through_centers(view, tolerance));
        views.iter_mut().for_each(|view| threads::mark_under_hatching(view, tolerance));
    }
    if !sheet.precision.is_drawn_by_cad() {
        let noted =
            sheet.notes.iter().filter_map(|note| Callout::parse(&note.text)).filter(|own| own.hole.tap_drill.is_some());
        let majors: Vec<f64> = noted.map(|own| own.nominal.value * sheet.size.units.millimetres()).collect();
        threads::mark(&mut views, &majors, tolerance);
    }
    let mut sizing = sizing::size(&mut views, sheet, tolerance, hand);
    if body == Body::Turned && sheet.precision == Precision::Traced {
        contoured::follow_corners(&mut views[0]);
    }
    tilted.iter_mut().for_each(|view| auxiliary::size(view, &mut sizing, sheet, tolerance));
    let mut doubts = std::mem::take(&mut sizing.doubts);
    if let Some(end) = (body == Body::Turned && views.len() > 1).then(|| views.pop()).flatten() {
        let message = "The part was taken to be turned, and only its axis and sizes were read from this view.";
        doubts.push(Code::ShapeAssumed.at(end.on_sheet.center(), message));
    }
    let message = "The lines along the axis were taken for a bore, though they are neither dashed nor beside hatching.";
    doubts.extend(is_bored.then(|| Code::ShapeAssumed.at(views[0].on_sheet.center(), message)));
    let tolerance =
        if sheet.precision.is_drawn_by_cad() { working_tolerance(&views).max(tolerance) } else { tolerance };
    for (view, placed) in tilted.iter_mut().zip(&placed[upright..]) {
        let Kind::Auxiliary { parent, .. } = placed.kind else { continue };
        auxiliary::set_square(view, views.get(parent)?, &views, tolerance);
    }
    let has_partial_views = placed.iter().any(|view| matches!(view.kind, Kind::Partial(_)));
    let whole: Vec<View> = views.iter().filter(|view| has_partial_views && view.is_whole()).cloned().collect();
    for (view, placed) in views.iter_mut().zip(placed) {
        if body == Body::Turned {
            flats::mark(view, tolerance);
        }
        breaks::mark(view, tolerance);
        if matches!(placed.kind, Kind::Partial(_)) {
            partial::mark_breaks(view, &whole, tolerance);
        }
        if body == Body::Turned && sheet.precision == Precision::Traced {
            breaks::mark_on_a_spindle(view, tolerance);
        }
        let message = "The outline has a gap here, which was closed with a straight line.";
        let bridged = if sheet.precision == Precision::Exact || view.scope.is_partial {
            Vec::new()
        } else {
            gaps::close(view, tolerance)
        };
        doubts.extend(bridged.into_iter().map(|p| Code::OutlineOpen.at(view.pixel(p), message)));
        view.loops = loops::find(view, tolerance);
        if let Some(notch) = (body == Body::Turned).then(|| notches::find(view, tolerance).pop()).flatten() {
            let message = "This side falls short of the other, which was taken for a flat or a notch cut right across.";
            doubts.push(Code::ShapeAssumed.at(view.pixel(notch.middle()), message));
        }
    }
    doubts.extend(fillets::draw(&mut views, sheet, tolerance));
    let (mut low, mut high) = box_of(&views, placed);
    if let ([only], [auxiliary, ..]) = (&views[..], &tilted[..]) {
        let depth = only.facing.depth();
        [low[depth], high[depth]] =
            [auxiliary.bounds().low, auxiliary.bounds().high].map(|own| auxiliary.raise(own, 0.0)[depth]);
    } else if let [only] = &views[..] {
        let depth = only.facing.depth();
        [low[depth], high[depth]] = depths(only, body, sheet, tolerance, &mut doubts)?;
    } else if let Some(edge) = views.pop_if(|_| body == Body::Flat) {
        let depth = views[0].facing.depth();
        [low[depth], high[depth]] = plates::faces(&edge, depth).unwrap_or([low[depth], high[depth]]);
        let message = "The part was taken to be flat, and only its thickness was read from this view.";
        doubts.push(Code::ShapeAssumed.at(edge.on_sheet.center(), message));
    }
    for v in 0..views.len() {
        let middle = nalgebra::center(&low, &high)[views[v].facing.depth()];
        let lines =
            removed::cutting_line(&views[v].on_sheet.0, sheet).map_or(&sheet.cutting_lines[..], std::slice::from_ref);
        views[v].cuts = sections::cuts(&views[v], &views, lines, middle, tolerance);
    }
    for (v, depth) in revolved {
        views[v].cuts = vec![(views[v].bounds().grown(2.0 * tolerance), depth)];
    }
    let message = "This view shows only some of the part, and was placed by the lines that it shares with another.";
    let pieces = views.iter().chain(&tilted).filter(|view| view.scope.is_partial);
    doubts.extend(pieces.map(|view| Code::ShapeAssumed.at(view.on_sheet.center(), message)));
    tilted.extend(aligned::split(&mut views, sheet, tolerance));
    // The break lines are known only now.
    mark_hidden(&mut views, hidden, tolerance);
    if let Some(leg) = edge_break {
        doubts.push(
            Code::ShapeAssumed
                .says(format!("The edges seem to be broken by {leg:.1} mm, and may have been built sharp.")),
        );
    }
    if is_loose || hand == Hand::Contoured {
        doubts.push(
            Code::LooselyDrawn
                .says("The views fit a solid only when their lines are allowed to stray; check its sizes."),
        );
    }
    doubts.extend(sheet.figures.iter().filter_map(|figure| roles::doubt(figure, placed, sheet)));
    let (is_flat, is_exact) = (body == Body::Flat, sheet.precision.is_drawn_by_cad());
    let is_bare = views.len() > 1 && views.iter().all(|view| !view.shows_hidden && view.cuts.is_empty());
    let is_sparing = is_by_machine && views.len() > 1 && views.iter().any(|view| !view.shows_hidden);
    let guessed_holes =
        if is_exact || is_bare || is_sparing { unstated::holes(&views, &sizing.holes, tolerance) } else { Vec::new() };
    // Contours show no joints.
    let (may_be_assembly, diameters) =
        (hand != Hand::Contoured && may_be_assembly(&views, sheet), unstated::diameters(&views, sheet, tolerance));
    Some(Arrangement {
        guessed_holes,
        edge_break,
        may_be_assembly,
        diameters,
        views,
        tilted,
        projection,
        projection_from: None,
        low,
        high,
        tolerance,
        is_flat,
        is_exact,
        is_by_machine,
        is_loose,
        sizing,
        doubts,
    })
}
