//! Where each sectioned view is cut, and which views draw their hidden edges.

use super::{Style, View};
use crate::annotation::CuttingLine;
use crate::geometry::{Bounds, Pixels, Point, Shape, least};

/// The depths of the centres of the rounds whose sides a section shows.
fn holes_cut(view: &View, views: &[View], region: &Bounds, tolerance: f64) -> Vec<f64> {
    let (axis, mut depths) = (view.facing.depth(), Vec::new());
    for other in views.iter().filter(|other| other.facing.depth() != axis) {
        let shared = 3 - axis - other.facing.depth();
        let k = usize::from(view.facing.axes()[1] == shared);
        for arc in other.lines.iter().filter_map(|line| line.shape.arc()).filter(|arc| arc.sweep > 3.0) {
            let center = other.facing.raise(arc.center, 0.0);
            let is_rim =
                |p: &Point| region.contains(*p) && ((p[k] - center[shared]).abs() - arc.radius).abs() < tolerance;
            let is_cut = view.matter().any(|region| region.rings().flat_map(|ring| &ring.outline).any(is_rim));
            depths.extend(is_cut.then_some(center[axis]));
        }
    }
    depths
}

/// The steps of a cutting line that another view draws square to this one's line of sight.
fn along_cutting_line(
    view: &View,
    views: &[View],
    region: &Bounds,
    path: &[Point],
    tolerance: f64,
) -> Option<Vec<(Bounds, f64)>> {
    let axis = view.facing.depth();
    let crossed = views.iter().find(|other| {
        other.facing.depth() != axis
            && -Bounds::of(path.iter().copied())
                .grown(1.0)
                .gap_along(&other.on_sheet.0, 0)
                .max(Bounds::of(path.iter().copied()).grown(1.0).gap_along(&other.on_sheet.0, 1))
                > 0.0
    })?;
    let corners: Vec<_> = path.iter().map(|&pixel| crossed.facing.raise(crossed.place(Pixels(pixel)), 0.0)).collect();
    let k = view.facing.axes().iter().position(|&own| own != crossed.facing.depth())?;
    let shared = view.facing.axes()[k];
    let mut legs: Vec<_> = corners.windows(2).step_by(2).collect();
    legs.sort_by(|a, b| (a[0][shared] + a[1][shared]).total_cmp(&(b[0][shared] + b[1][shared])));
    let centers = || {
        crossed.lines.iter().filter_map(|line| line.shape.arc()).map(|arc| crossed.facing.raise(arc.center, 0.0)[axis])
    };
    let step = |(i, leg): (usize, &&[crate::geometry::Point3])| {
        let (mut own, drawn) = (*region, (leg[0][axis] + leg[1][axis]) / 2.0);
        own.low[k] = if i == 0 { own.low[k] } else { leg[0][shared].min(leg[1][shared]) };
        own.high[k] = legs.get(i + 1).map_or(own.high[k], |next| next[0][shared].min(next[1][shared]));
        let center =
            least(centers(), |center| (center - drawn).abs()).filter(|center| (center - drawn).abs() < 2.0 * tolerance);
        ((leg[0][axis] - leg[1][axis]).abs() < 3.0 * tolerance).then_some((own, center.unwrap_or(drawn)))
    };
    legs.iter().enumerate().map(step).collect()
}

/// The parts of a view that are in section, each with the depth of its cut. Without a cutting line, a drafter cuts
/// through holes, so it is at the centres of the most rounds whose sides it shows; failing any, at `middle`.
pub fn cuts(
    view: &View,
    views: &[View],
    cutting_lines: &[CuttingLine],
    middle: f64,
    tolerance: f64,
) -> Vec<(Bounds, f64)> {
    let Some(region) = view.sectioned(tolerance) else { return Vec::new() };
    if let Some(steps) =
        cutting_lines.iter().find_map(|line| along_cutting_line(view, views, &region, &line.corners, tolerance))
    {
        return steps;
    }
    let depths = holes_cut(view, views, &region, tolerance);
    let votes = |depth: f64| depths.iter().filter(|&other| (other - depth).abs() < tolerance).count() as f64;
    let merit = |&depth: &f64| {
        (depth - middle).abs() / region.size().norm().max((depth - middle).abs() + tolerance) - votes(depth)
    };
    vec![(region, least(depths.iter().copied(), merit).unwrap_or(middle))]
}

/// Whether a view with no dashes lacks lines of the view from behind, which it would have to draw dashed.
fn lacks_its_back(view: &View, views: &[View], tolerance: f64) -> bool {
    /// A share of those lines: more than tangent edges and stray marks come to.
    const LACKING: f64 = 0.05;
    let is_lacking =
        |shape: &&Shape| view.lines.iter().all(|line| line.shape.distance(shape.middle()) > 2.0 * tolerance);
    let mut behind = views.iter().filter(|other| other.facing == view.facing.opposite() && other.hatching.is_empty());
    view.styled(Style::Hidden).next().is_none()
        && behind.any(|other| {
            let lacking: f64 = other.styled(Style::Visible).filter(is_lacking).map(Shape::length).sum();
            lacking > LACKING * other.styled(Style::Visible).map(Shape::length).sum::<f64>()
        })
}

/// A section draws no hidden edges, nor does a sheet with no dashes. Nor does a view that lacks the sides of most of
/// the holes that the other views show.
pub fn shows_hidden(view: &View, views: &[View], tolerance: f64) -> bool {
    /// Tolerances of hidden line: less is a stray dash or two.
    const STRAY: f64 = 6.0;
    let dashed = |view: &View| view.styled(Style::Hidden).map(Shape::length).sum::<f64>();
    if view.scope.is_partial {
        return view.hatching.is_empty() && dashed(view) > STRAY * tolerance;
    }
    let mut sides = Vec::new();
    for other in views.iter().filter(|other| other.facing.depth() != view.facing.depth()) {
        let Some(along) = view.facing.axes().iter().position(|&axis| axis == other.facing.depth()) else { continue };
        for arc in other.styled(Style::Visible).filter_map(Shape::arc).filter(|arc| arc.is_circle()) {
            let middle = view.facing.flatten(other.facing.raise(arc.center, 0.0))[1 - along];
            let is_drawn = |level: f64| {
                view.lines
                    .iter()
                    .any(|line| line.shape.ends().iter().any(|end| (end[1 - along] - level).abs() < 1.5 * tolerance))
            };
            let is_within = arc.radius < 0.45 * view.bounds().size()[1 - along];
            sides
                .extend([-1.0, 1.0].into_iter().filter(|_| is_within).map(|side| is_drawn(middle + side * arc.radius)));
        }
    }
    let lacks_holes = 2 * sides.iter().filter(|&&is_drawn| !is_drawn).count() > sides.len();
    let is_whole_section = !view.hatching.is_empty() && view.break_out(tolerance).is_none();
    !is_whole_section
        && !lacks_holes
        && !lacks_its_back(view, views, tolerance)
        && views.iter().map(dashed).sum::<f64>() > STRAY * tolerance
}
