//! Carries named figures into the model's millimetres, sizes them, and finds their loops and cuts.

use super::groups;
use super::manner::{Body, Hand, Hidden, Manner};
use super::placed::{Kind, Placed};
use super::roles::is_pictorial;
use super::{
    Arrangement, Line, Style, View, aligned, auxiliary, breaks, contoured, dashes, edge_breaks, gaps, lone_lines,
    loops, ordered, partial, plates, removed, repeats, revolved, sections, sizing, threads, unstated,
};
use crate::annotation::Sheet;
use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, Pixels, Point, Point3, Shape, Vector, Vector3};
use crate::layer::Layer;
use crate::lettering::Callout;
use crate::options::Projection;
use crate::vectorize::Precision;
use nalgebra::Rotation2;

/// Outline widths. Two lines closer than this print as one, so they are one.
const SAME_LINE: f64 = 0.6;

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
            let message = "This is the only view, and no thickness is given, so the solid's is a guess. Is a view missing or out of line?";
            doubts.push(Code::ShapeAssumed.at(only.on_sheet.center(), message));
            Some([0.0, GUESSED_THICKNESS * only.bounds().size().min()])
        }
    }
}

/// The part's size along each axis, and the most that any view differs from it.
fn extents(placed: &[Placed], millimetres: Vector) -> (Vector3, f64) {
    let mut sizes: [Vec<f64>; 3] = Default::default();
    for view in placed.iter().filter(|view| !view.is_auxiliary()) {
        (0..2).for_each(|k| {
            sizes[view.facing.sheet_axes()[k].0].push(view.whole().size()[k] * millimetres[k] / view.enlargement)
        });
    }
    let mean = Vector3::from_fn(|axis, _| sizes[axis].iter().sum::<f64>() / sizes[axis].len().max(1) as f64);
    (mean, (0..3).flat_map(|axis| sizes[axis].iter().map(move |size| (size - mean[axis]).abs())).fold(0.0, f64::max))
}

/// The corners of the part's box. Along each axis, the whole views give it if any show that.
fn box_of(views: &[View], placed: &[Placed]) -> (Point3, Point3) {
    let ends = [0, 1, 2].map(|axis| {
        let span = |is_whole: bool| {
            let own = views
                .iter()
                .zip(placed)
                .filter(|(view, own)| view.facing.depth() != axis && (own.kind == Kind::Whole) == is_whole);
            let ends =
                own.map(|(view, _)| [view.bounds().low, view.bounds().high].map(|p| view.facing.raise(p, 0.0)[axis]));
            ends.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
        };
        span(true).or_else(|| span(false)).unwrap_or([f64::MAX, f64::MIN])
    });
    (ends.map(|own| own[0]).into(), ends.map(|own| own[1]).into())
}

/// A small circle is measured thin where its centre lines cross it. Unless it rings another, as a thread does, it is a hole.
fn believe_small_circles(view: &mut View) {
    /// A share of the view's longer side. A wider thin circle is a pitch circle or the rim of a detail.
    const SMALL: f64 = 0.12;
    let widest = SMALL * view.bounds().size().max();
    let known: Vec<Bounds> = view
        .lines
        .iter()
        .filter(|line| line.is_sure() && !line.shape.is_bar())
        .map(|line| line.shape.bounds())
        .collect();
    for line in view.lines.iter_mut().filter(|line| line.style == Style::Doubtful && line.shape.is_circle()) {
        let own = line.shape.bounds();
        let is_marked =
            view.covers.iter().any(|cover| cover.is_bar() && cover.distance(own.center()) < 0.1 * own.size().x);
        let is_alone = known.iter().all(|other| (other.center() - own.center()).norm() > own.size().x / 2.0);
        if own.size().x < widest && is_marked && is_alone {
            line.style = Style::Visible;
        }
    }
}

fn view_of(sheet: &Sheet, placed: &Placed, size: Vector3) -> View {
    let (size, upright) = match placed.kind {
        Kind::Auxiliary { upright, whole, .. } => {
            let own = whole.size() * sheet.to_model().unit().0 / placed.enlargement;
            ((0..2).map(|k| Vector3::ith(placed.facing.sheet_axes()[k].0, own[k])).sum(), upright)
        }
        _ => (size, Rotation2::identity()),
    };
    let mut view = View::new(placed.facing, Pixels(placed.bounds), size).within(placed.whole(), upright);
    view.scope.is_partial = !matches!(placed.kind, Kind::Whole | Kind::Aligned(_));
    let (margin, mapping) = (placed.bounds.grown(2.0 * sheet.outline_width), view.clone());
    view.diameters_across = lone_lines::axis_by_diameters(&view, sheet);
    let strays = sheet.on(Layer::Other).filter(|wire| !margin.encloses(&wire.shape.bounds()));
    let covers = sheet
        .on(Layer::Center)
        .chain(sheet.on(Layer::Dimension))
        .chain(sheet.on(Layer::Construction).filter(|_| !sheet.precision.is_drawn_by_cad()))
        .chain(strays)
        .filter(|wire| wire.shape.bounds().gap(&margin) == 0.0);
    view.covers = covers.map(|wire| wire.shape.mapped(|p| mapping.place(Pixels(p)))).collect();
    for (layer, wire) in
        sheet.wires.iter().chain(&sheet.implied).filter(|(_, wire)| margin.contains(wire.shape.middle()))
    {
        let shape: Shape = wire.shape.mapped(|p| mapping.place(Pixels(p)));
        // A spline has two ends, so a closed curve is taken in halves.
        let is_ring = matches!(&shape, Shape::Curve(points) if (points[0] - points[points.len() - 1]).norm() < 1e-3 * shape.length());
        let half = shape.length() / 2.0;
        let pieces =
            if is_ring { vec![shape.part(0.0, half), shape.part(half, 2.0 * half)] } else { vec![shape.clone()] };
        let line =
            |style: Style| pieces.iter().map(move |piece| Line { drawn: piece.clone(), shape: piece.clone(), style });
        match layer {
            Layer::Visible => view.lines.extend(line(Style::Visible)),
            Layer::Hidden => view.lines.extend(line(Style::Hidden)),
            Layer::Other if margin.encloses(&wire.shape.bounds()) => view.lines.extend(line(Style::Doubtful)),
            Layer::Center => view.center_lines.push(shape),
            Layer::Hatch => view.hatching.push(shape),
            _ => {}
        }
    }
    if !sheet.precision.is_drawn_by_cad() {
        believe_small_circles(&mut view);
    }
    // A leader or two that run with some hatching elsewhere make no section.
    if view.hatching.len() < 3 {
        view.covers.append(&mut view.hatching);
    }
    view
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

/// The views as they are drawn, with the tolerance of their lines.
fn drawn(sheet: &Sheet, placed: &[Placed]) -> (Vec<View>, f64) {
    let registered =
        if sheet.precision.is_drawn_by_cad() { groups::registered(placed, sheet) } else { placed.to_vec() };
    let (size, mismatch) = extents(&registered, sheet.millimetres_along());
    let width = sheet.to_model().of(Pixels(sheet.outline_width)).0;
    (
        registered.iter().map(|placed| view_of(sheet, placed, size)).collect(),
        (SAME_LINE * width).max(mismatch.min(2.0 * width)),
    )
}

/// The leg of the breaks on the part's edges, as a share of its size, if it has any.
pub fn edge_break(sheet: &Sheet, placed: &[Placed]) -> Option<f64> {
    let (views, tolerance) = drawn(sheet, placed);
    Some(edge_breaks::leg(&views, tolerance)? / extents(placed, sheet.millimetres_along()).0.norm())
}

/// `None` if the lines do not allow the manner.
pub fn arrangement(
    sheet: &Sheet,
    placed: &[Placed],
    projection: Option<Projection>,
    manner: Manner,
) -> Option<Arrangement> {
    let ((mut views, mut tolerance), Manner { hand, body, hidden }) = (drawn(sheet, placed), manner);
    let revolved = revolved::lift_all(&mut views, placed, sheet);
    let mut tilted = views.split_off(placed.iter().filter(|view| !view.is_auxiliary()).count());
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
        if let [side, end] = &mut views[..] {
            side.stated_axis = side.facing.axes().iter().position(|&axis| axis == end.facing.depth());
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
    let is_loose = hand == Hand::Loose;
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
    mark_hidden(&mut views, hidden, tolerance)?;
    if sheet.precision != Precision::Exact && views.iter().all(|view| !view.shows_hidden) {
        dashes::doubt_strays(&mut views);
    }
    let is_by_machine = sheet.is_by_machine();
    if sheet.precision != Precision::Exact && is_by_machine {
        dashes::doubt_in_sections(&mut views);
        dashes::doubt_on_axes(&mut views, tolerance);
    }
    if !sheet.precision.is_drawn_by_cad() {
        let noted =
            sheet.notes.iter().filter_map(|note| Callout::parse(&note.text)).filter(|own| own.hole.tap_drill.is_some());
        let majors: Vec<f64> = noted.map(|own| own.nominal.value * sheet.size.units.millimetres()).collect();
        threads::mark(&mut views, &majors, tolerance);
    }
    let mut sizing = sizing::size(&mut views, sheet, tolerance);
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
    let whole: Vec<View> = views.iter().filter(|view| view.is_whole() && placed.len() > 1).cloned().collect();
    for (view, placed) in tilted.iter_mut().zip(placed.iter().filter(|view| view.is_auxiliary())) {
        let Kind::Auxiliary { parent, .. } = placed.kind else { continue };
        partial::mark_breaks(view, &[], tolerance);
        auxiliary::set_square(view, views.get(parent)?, &views, tolerance);
        view.loops = loops::find(view, tolerance);
        view.shows_hidden = sections::shows_hidden(view, &[], tolerance);
    }
    for (view, placed) in views.iter_mut().zip(placed) {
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
    }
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
    let unused = |figure: &Bounds| placed.iter().all(|view| view.bounds != *figure) && !is_pictorial(figure, sheet);
    let ignored = sheet.outlines().filter(unused);
    doubts.extend(ignored.map(|figure| {
        Code::FigureIgnored
            .at(Pixels(figure.center()), "This figure is a detail, or is in line with no view, and was left out.")
    }));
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
