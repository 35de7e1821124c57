//! Carries named figures into the model's millimetres, as they are drawn.

use super::placed::{Kind, Placed};
use super::{Line, Style, View, edge_breaks, groups, lone_lines};
use crate::annotation::Sheet;
use crate::geometry::{Bounds, Pixels, Point3, Shape, Vector, Vector3, median};
use crate::layer::Layer;
use nalgebra::Rotation2;

/// Outline widths. Two lines closer than this print as one, so they are one.
pub const SAME_LINE: f64 = 0.6;
/// Tolerances across a tube's wall, at the least, so that its two sides stay two.
const A_WALL: f64 = 1.8;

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
pub fn box_of(views: &[View], placed: &[Placed]) -> (Point3, Point3) {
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

/// In a print, an arc that bows by less than its own ink is a bar that some neighbour has bent.
fn as_plotted(shape: &Shape, sheet: &Sheet) -> Shape {
    /// Radians, and outline widths of bow. The flatter an arc is, the less likely it was meant.
    const SHALLOW: [(f64, f64); 2] = [(0.3, 0.3), (0.08, 0.6)];
    let is_straight = shape.arc().is_some_and(|arc| {
        let bow = shape.length() * arc.sweep / 8.0 / sheet.outline_width;
        SHALLOW.iter().any(|most| arc.sweep < most.0 && bow < most.1)
    });
    if is_straight && sheet.is_a_print() { Shape::Bar(shape.ends()[0], shape.ends()[1]) } else { shape.clone() }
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
        let shape: Shape = as_plotted(&wire.shape, sheet).mapped(|p| mapping.place(Pixels(p)));
        // A spline has two ends, so a closed curve is taken in halves.
        let is_ring = matches!(&shape, Shape::Curve(points) if (points[0] - points[points.len() - 1]).norm() < 1e-3 * shape.length());
        let half = shape.length() / 2.0;
        let pieces =
            if is_ring { vec![shape.part(0.0, half), shape.part(half, 2.0 * half)] } else { vec![shape.clone()] };
        let line =
            |style: Style| pieces.iter().map(move |piece| Line { drawn: piece.clone(), shape: piece.clone(), style });
        // No compass draws a circle that is all ink.
        let is_a_speck =
            !sheet.is_by_machine && wire.shape.is_circle() && wire.shape.bounds().size().x < sheet.outline_width;
        match layer {
            _ if is_a_speck => {}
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

/// The views as they are drawn, with the tolerance of their lines.
pub fn drawn(sheet: &Sheet, placed: &[Placed]) -> (Vec<View>, f64) {
    let registered =
        if sheet.precision.is_drawn_by_cad() { groups::registered(placed, sheet) } else { placed.to_vec() };
    let (size, mismatch) = extents(&registered, sheet.millimetres_along());
    let width = sheet.to_model().of(Pixels(sheet.outline_width)).0;
    let views: Vec<View> = registered.iter().map(|placed| view_of(sheet, placed, size)).collect();
    let finest = thinnest_wall(&views, sheet).map_or(f64::MAX, |wall| wall / A_WALL);
    (views, (SAME_LINE * width).max(mismatch.min(2.0 * width)).min(finest))
}

pub fn thinnest_wall(views: &[View], sheet: &Sheet) -> Option<f64> {
    views.iter().filter(|_| sheet.is_a_print()).filter_map(wall).reduce(f64::min)
}

/// The thickness of a tube, from the second outline that its end has within the first.
fn wall(view: &View) -> Option<f64> {
    /// Shares of the end's narrower side. A finer second line is a broken edge.
    const THICKNESS: std::ops::Range<f64> = 0.025..0.25;
    /// The share of a side that its inner line spans.
    const MOST_OF_IT: f64 = 0.6;
    let whole = view.bounds();
    let within = |k: usize, is_high: bool| {
        let is_a_lining = |shape: &&Shape| {
            (shape.is_circle() || shape.level_axis(0.05 * shape.length()) == Some(1 - k))
                && shape.bounds().size()[1 - k] > MOST_OF_IT * whole.size()[1 - k]
        };
        let gap = |own: Bounds| if is_high { whole.high[k] - own.high[k] } else { own.low[k] - whole.low[k] };
        let gaps = view.styled(Style::Visible).filter(is_a_lining).map(|shape| gap(shape.bounds()));
        gaps.filter(|gap| THICKNESS.contains(&(gap / whole.size().min()))).reduce(f64::min)
    };
    let sides: Vec<f64> = (0..4).filter_map(|side| within(side / 2, side % 2 == 1)).collect();
    median(sides.iter().copied()).filter(|_| sides.len() == 4)
}

/// The leg of the breaks on the part's edges, as a share of its size, if it has any.
pub fn edge_break(sheet: &Sheet, placed: &[Placed]) -> Option<f64> {
    let (views, tolerance) = drawn(sheet, placed);
    Some(edge_breaks::leg(&views, tolerance)? / extents(placed, sheet.millimetres_along()).0.norm())
}
