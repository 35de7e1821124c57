//! From a sheet's geometry layer to named views in the model's millimetres, sized by their dimensions.

mod captions;
mod conventions;
mod dimensioning;
mod layout;
mod loops;
mod rank;
mod sites;
mod sizing;
mod solver;
mod system;
mod ties;
mod unknowns;
mod view;
mod warp;

pub use dimensioning::Standing;
pub use loops::{Content, Continuity, Loop, Topology};
pub use sizing::Sizing;
pub use ties::Holes;
pub use view::{Facing, Line, Style, View};

use crate::annotation::{Layer, Sheet};
use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, Point, Point3, Shape, Vector, Vector3, least};
use crate::options::{Options, Projection};
use layout::Placed;

/// Outline widths. Two lines closer than this print as one, so they are one.
const SAME_LINE: f64 = 0.6;

/// One way to read the sheet's views. X is right in the front view, Y away and Z up.
#[derive(Clone)]
pub struct Arrangement {
    pub views: Vec<View>,
    /// `None` for a single view.
    pub projection: Option<Projection>,
    /// The corners of the part's box.
    pub low: Point3,
    pub high: Point3,
    /// Millimetres within which two places are the same on this sheet.
    pub tolerance: f64,
    pub sizing: Sizing,
    pub doubts: Vec<Doubt>,
}

impl Arrangement {
    /// The part of a view that is in section, and the depth of the cut. A drafter cuts through holes, so it is at
    /// the centres of the most rounds whose sides the section shows; failing any, through the middle.
    pub fn cut(&self, view: &View) -> Option<(Bounds, f64)> {
        let (region, axis) = (view.sectioned(self.tolerance)?, view.facing.depth());
        let mut depths = Vec::new();
        for other in self.views.iter().filter(|other| other.facing.depth() != axis) {
            let shared = 3 - axis - other.facing.depth();
            let k = usize::from(view.facing.axes()[1] == shared);
            for arc in other.lines.iter().filter_map(|line| line.shape.arc()).filter(|arc| arc.sweep > 3.0) {
                let center = other.facing.raise(arc.center, 0.0);
                let is_rim = |p: &Point| {
                    region.contains(*p) && ((p[k] - center[shared]).abs() - arc.radius).abs() < self.tolerance
                };
                depths.extend(
                    view.matter()
                        .any(|region| region.rings().flat_map(|ring| &ring.outline).any(is_rim))
                        .then_some(center[axis]),
                );
            }
        }
        let middle = nalgebra::center(&self.low, &self.high)[axis];
        let votes = |depth: f64| depths.iter().filter(|&other| (other - depth).abs() < self.tolerance).count() as f64;
        let merit = |&depth: &f64| (depth - middle).abs() / (self.high - self.low)[axis] - votes(depth);
        Some((region, least(depths.iter().copied(), merit).unwrap_or(middle)))
    }

    /// Whether a view draws the edges that it cannot see. Sections do not, nor does a sheet with no dashes at all.
    pub fn shows_hidden(&self, view: &View) -> bool {
        let has_dashes = |view: &View| view.styled(Style::Hidden).next().is_some();
        view.hatching.is_empty() && self.views.iter().any(has_dashes)
    }
}

/// The part's size along each axis, and the most that any view differs from it.
fn extents(placed: &[Placed], millimetres: Vector) -> (Vector3, f64) {
    let mut sizes: [Vec<f64>; 3] = Default::default();
    for view in placed {
        (0..2).for_each(|k| sizes[view.facing.sheet_axes()[k].0].push(view.bounds.size()[k] * millimetres[k]));
    }
    let mean = Vector3::from_fn(|axis, _| sizes[axis].iter().sum::<f64>() / sizes[axis].len().max(1) as f64);
    (mean, (0..3).flat_map(|axis| sizes[axis].iter().map(move |size| (size - mean[axis]).abs())).fold(0.0, f64::max))
}

fn view_of(sheet: &Sheet, placed: &Placed, size: Vector3) -> View {
    let mut view = View::new(placed.facing, placed.bounds, size);
    let (margin, mapping) = (placed.bounds.grown(2.0 * sheet.outline_width), view.clone());
    let covers = sheet
        .on(Layer::Center)
        .chain(sheet.on(Layer::Dimension))
        .filter(|wire| wire.shape.bounds().gap(&margin) == 0.0);
    view.covers = covers.map(|wire| wire.shape.mapped(|p| mapping.place(p))).collect();
    for (layer, wire) in sheet.wires.iter().filter(|(_, wire)| margin.contains(wire.shape.middle())) {
        let shape: Shape = wire.shape.mapped(|p| mapping.place(p));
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

fn arrangement(sheet: &Sheet, placed: &[Placed], projection: Option<Projection>) -> Arrangement {
    let registered = if sheet.is_exact { layout::registered(placed, sheet) } else { placed.to_vec() };
    let (size, mismatch) = extents(&registered, sheet.millimetres_along());
    let width = sheet.outline_width * sheet.millimetres();
    let tolerance = (SAME_LINE * width).max(mismatch.min(2.0 * width));
    let mut views: Vec<View> = registered.iter().map(|placed| view_of(sheet, placed, size)).collect();
    let mut sizing = sizing::size(&mut views, sheet, tolerance);
    let mut doubts = std::mem::take(&mut sizing.doubts);
    let tolerance = if sheet.is_exact { working_tolerance(&views).max(tolerance) } else { tolerance };
    let (mut low, mut high) = (Point3::from([f64::MAX; 3]), Point3::from([f64::MIN; 3]));
    for view in &mut views {
        view.loops = loops::find(view, tolerance);
        for (k, axis) in view.facing.axes().into_iter().enumerate() {
            (low[axis], high[axis]) = (low[axis].min(view.bounds().low[k]), high[axis].max(view.bounds().high[k]));
        }
    }
    if let [only] = &views[..] {
        // A part shown in one view is as deep as it is round.
        let reach = only.turning_axis(tolerance).map_or(0.0, |along| only.bounds().size()[1 - along] / 2.0);
        (low[only.facing.depth()], high[only.facing.depth()]) = (-reach, reach);
    }
    let unused = |figure: &&Bounds| placed.iter().all(|view| view.bounds != **figure);
    let ignored = sheet.figures.iter().filter(unused);
    doubts.extend(ignored.map(|figure| {
        Code::FigureIgnored.at(figure.center(), "This figure is in line with no view, and was left out.")
    }));
    Arrangement { views, projection, low, high, tolerance, sizing, doubts }
}

/// The readings that the sheet allows: both projections, unless it or the user says which.
pub fn arrange(sheet: &Sheet, options: &Options) -> Vec<Arrangement> {
    let Some(group) = layout::Group::find(&sheet.figures, sheet.outline_width) else { return Vec::new() };
    if group.is_single() {
        return vec![arrangement(sheet, &group.named(Projection::Third), None)];
    }
    let projections = options
        .projection
        .or(sheet.title_block.projection)
        .or_else(|| captions::projection(&group, &sheet.notes))
        .map_or(vec![Projection::Third, Projection::First], |known| vec![known]);
    projections.into_iter().map(|projection| arrangement(sheet, &group.named(projection), Some(projection))).collect()
}
