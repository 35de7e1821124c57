//! Finds the figures that show only some of the part, or show it square-on to a slanted face: partial views, partial
//! sections and auxiliary views. Each is known by the levels that it shares with the view that it is projected from.

use super::levels::{self, Levels, Mark};
use super::placed::{Kind, Placed, is_section};
use super::{Facing, Style, View, parts, removed, roles};
use crate::annotation::{CuttingLine, Figure, Sheet};
use crate::geometry::{Bounds, Point, Shape, Vector, across, least, regions};
use crate::layer::Layer;
use crate::options::Projection;
use nalgebra::Rotation2;

/// Nats of evidence that make a figure worth a try as a view, and that keep it from being a part of its own.
const LIKELY: f64 = 3.5;
pub const SURE: f64 = 7.0;
/// A share of a view's size. A shorter slanted bar is a chamfer, which nobody draws a view for.
const SHORTEST_SLANT: f64 = 0.08;
/// The sine of the angle within which two bars run the same way.
const PARALLEL: f64 = 0.03;
/// The share of an auxiliary view's bars that run along or square to its direction, at the least. A pictorial has less.
const TRUE_SHAPE: f64 = 0.6;
/// Lengths of its cutting line that a partial section may reach, with its break lines.
const PAST_THE_CUT: f64 = 1.5;
/// Radians. A break line may be traced as shallow arcs.
const SHALLOW: f64 = 1.4;
/// A share of the figures' diagonal within which two levels are one, however fine the pen.
const FINEST: f64 = 5e-4;

/// A figure as it would be seen from one side of a view. Lengths are the view's pixels, from the part's low end.
struct Trial<'a> {
    sheet: &'a Sheet,
    views: &'a [Placed],
    figure: &'a Figure,
    facing: Facing,
    /// Sets the figure upright.
    upright: Rotation2<f64>,
    enlargement: f64,
}

fn reach(sheet: &Sheet) -> f64 {
    sheet.outline_width.max(FINEST * Bounds::around(sheet.outlines()).size().norm())
}

/// A view's lines, turned on the sheet, with each axis running as its model axis does.
fn laid<'a>(
    shapes: impl Iterator<Item = &'a Shape>,
    facing: Facing,
    upright: Rotation2<f64>,
    shrink: f64,
) -> Vec<Shape> {
    let signs = Vector::from(facing.sheet_axes().map(|(_, is_reversed)| if is_reversed { -shrink } else { shrink }));
    shapes.map(|shape| shape.mapped(|p| (upright * p).coords.component_mul(&signs).into())).collect()
}

/// A view's levels along the sheet's axis `k` once it is turned, where they begin, and how far they reach.
fn levels_of(view: &Placed, k: usize, upright: Rotation2<f64>, sheet: &Sheet) -> (Levels, f64, f64) {
    let lay = |shapes: &mut dyn Iterator<Item = &Shape>| laid(shapes, view.facing, upright, 1.0 / view.enlargement);
    let bounds = Bounds::around(lay(&mut sheet.visible_in(&view.bounds)).iter().map(Shape::bounds));
    let axes = sheet.on(Layer::Center).map(|wire| &wire.shape).filter(|own| own.bounds().gap(&view.bounds) == 0.0);
    let mut shapes = lay(&mut { axes });
    shapes.retain(|axis| axis.level_axis(2.0 * reach(sheet)) == Some(1 - k));
    shapes.extend(lay(&mut view.lines(sheet)));
    let all = levels::of(&shapes, k).map(|level| level - bounds.low[k]);
    (Levels::new(all, bounds.size()[k], reach(sheet)), bounds.low[k], bounds.size()[k])
}

impl Trial<'_> {
    fn shapes(&self) -> Vec<Shape> {
        laid(self.sheet.visible_in(&self.figure.bounds), self.facing, self.upright, 1.0 / self.enlargement)
    }

    fn bounds(&self) -> Bounds {
        Bounds::around(self.shapes().iter().map(Shape::bounds))
    }

    fn marks(&self, k: usize) -> Vec<Mark> {
        levels::marks(&self.shapes(), k, reach(self.sheet))
    }

    /// Whether a shift keeps the figure within the part, along its axis `k`.
    fn fits(&self, k: usize, size: f64) -> impl Fn(f64) -> bool + use<> {
        let (bounds, slack) = (self.bounds(), 2.0 * reach(self.sheet));
        move |shift| bounds.low[k] + shift > -slack && bounds.high[k] + shift < size + slack
    }

    /// The shift along its axis `k` that puts it in the part's depth, with that depth. It is in the middle unless its
    /// levels say otherwise.
    fn in_depth(&self, k: usize) -> Option<(f64, f64)> {
        let (own, axis) = (self.bounds(), self.facing.sheet_axes()[k].0);
        let showing = self.views.iter().filter(|view| view.kind == Kind::Whole);
        let mut showing =
            showing.filter_map(|view| Some((view, view.facing.sheet_axes().iter().position(|own| own.0 == axis)?)));
        let Some((view, j)) = showing.next() else { return Some((-own.low[k], own.size()[k])) };
        let (levels, _, size) = levels_of(view, j, Rotation2::identity(), self.sheet);
        if (size - own.size()[k]).abs() < 2.0 * reach(self.sheet) {
            return Some((-own.low[k], own.size()[k]));
        }
        Some((levels.best_shift(&self.marks(k), size / 2.0 - own.center()[k], self.fits(k, size))?.0, size))
    }

    /// The bounds that the whole part would have, given the shift and the part's size along the figure's axis `k`.
    fn whole(&self, k: usize, shared: (f64, f64)) -> Option<Bounds> {
        let depth = self.in_depth(1 - k)?;
        let axes = if k == 0 { [shared, depth] } else { [depth, shared] };
        let corner = |end: f64| {
            let scale = |j: usize| if self.facing.sheet_axes()[j].1 { -self.enlargement } else { self.enlargement };
            Point::from([0, 1].map(|j| (end * axes[j].1 - axes[j].0) * scale(j)))
        };
        Some(Bounds::of([corner(0.0), corner(1.0)]))
    }

    fn placed(&self, kind: Kind) -> Placed {
        Placed { facing: self.facing, bounds: self.figure.bounds, enlargement: self.enlargement, kind }
    }
}

struct Search<'a> {
    sheet: &'a Sheet,
    views: &'a [Placed],
    figure: &'a Figure,
    projection: Projection,
}

impl<'a> Search<'a> {
    fn trial(&self, facing: Facing, upright: Rotation2<f64>) -> Trial<'a> {
        let Self { sheet, views, figure, .. } = *self;
        Trial { sheet, views, figure, facing, upright, enlargement: figure.enlargement }
    }

    fn in_line(&self, parent: &Placed, k: usize) -> Option<(Placed, f64)> {
        let (own, upright) = (&self.figure.bounds, Rotation2::identity());
        let is_beside = parent.bounds.gap_along(own, k) > 0.0 && self.figure.enlargement == 1.0;
        let is_high = own.center()[k] > parent.bounds.center()[k];
        let trial = is_beside.then(|| self.trial(parent.facing.rolled(k, is_high, self.projection), upright))?;
        let (levels, low, size) = levels_of(parent, 1 - k, upright, self.sheet);
        let evidence = trial.fits(1 - k, size)(-low).then(|| levels.evidence(&trial.marks(1 - k), -low))?;
        Some((trial.placed(Kind::Partial(trial.whole(1 - k, (-low, size))?)), evidence))
    }

    /// As the view square-on to the slanted face that runs along `face`. It may have been moved out of line.
    fn auxiliary(&self, parent: usize, face: Vector) -> Option<(Placed, f64)> {
        let (view, normal) = (&self.views[parent], across(face));
        let way = normal * normal.dot(&(self.figure.bounds.center() - view.bounds.center())).signum();
        let upright = Rotation2::new(-way.y.atan2(way.x));
        let trial = self.trial(view.facing.rolled(0, true, self.projection), upright);
        let bars: Vec<Shape> = trial.shapes().into_iter().filter(Shape::is_bar).collect();
        let is_square = |bar: &&Shape| bar.tangent(0.0).abs().min() < PARALLEL;
        let [square, all] =
            [bars.iter().filter(is_square).map(Shape::length).sum::<f64>(), bars.iter().map(Shape::length).sum()];
        let (levels, low, size) = (square >= TRUE_SHAPE * all).then(|| levels_of(view, 1, upright, self.sheet))?;
        let (marks, fits) = (trial.marks(1), trial.fits(1, size));
        let in_line = (trial.enlargement == 1.0 && fits(-low)).then(|| (-low, levels.evidence(&marks, -low)));
        let moved = levels.best_shift(&marks, -low, fits).filter(|_| square > 0.0);
        let (shift, evidence) = least(in_line.into_iter().chain(moved), |own| -own.1)?;
        let whole = trial.whole(1, (shift, size))?;
        Some((trial.placed(Kind::Auxiliary { parent, upright, whole }), evidence))
    }

    /// As the section along a cutting line that stops short. Its scale may be known only by what it shows.
    fn along(&self, line: &CuttingLine) -> Option<(Placed, f64)> {
        let ((parent, facing), &[from, to]) = (removed::facing(line, self.views)?, &line.corners[..]) else {
            return None;
        };
        let (j, cut) = ((to - from).iamax(), Shape::Bar(from, to));
        let (axis, is_reversed) = parent.facing.sheet_axes()[j];
        let k = facing.sheet_axes().iter().position(|own| own.0 == axis)?;
        let level = |p: Point| if is_reversed { parent.bounds.high[j] - p[j] } else { p[j] - parent.bounds.low[j] };
        let crossings = parent.lines(self.sheet).flat_map(|own| {
            let is_cut = |p: &Point| own.distance(*p).max(cut.distance(*p)) < reach(self.sheet);
            cut.crossings(own).into_iter().filter(is_cut).collect::<Vec<Point>>()
        });
        let levels = Levels::new(crossings.map(level), cut.length(), reach(self.sheet));
        let stated = self.trial(facing, Rotation2::identity());
        let drawn = stated.marks(k);
        let spread = (drawn.last()?.level - drawn.first()?.level) * stated.enlargement;
        let spans = levels.all().iter().flat_map(|low| levels.all().iter().map(move |high| high - low));
        // A scale that was chosen to make two levels meet has to be borne out by more.
        let scales = spans.filter(|&span| span > 0.0 && spread > 0.0).map(|span| (spread / span, LIKELY));
        let (size, middle) = (parent.bounds.size()[j], level(cut.middle()));
        let offer = |(enlargement, price): (f64, f64)| {
            let trial = Trial { enlargement, ..stated };
            let is_as_long = trial.bounds().size()[k] < PAST_THE_CUT * cut.length();
            let (shift, evidence) =
                levels.best_shift(&trial.marks(k), middle - trial.bounds().center()[k], trial.fits(k, size))?;
            // Its letters are evidence too.
            is_as_long.then_some((trial, shift, evidence - price + LIKELY))
        };
        let (trial, shift, evidence) =
            least([(stated.enlargement, 0.0)].into_iter().chain(scales).filter_map(offer), |own| -own.2)?;
        Some((trial.placed(Kind::Partial(trial.whole(k, (shift, size))?)), evidence))
    }

    fn best(&self) -> Option<(Placed, f64)> {
        let Self { sheet, views, figure, .. } = *self;
        let line = removed::cutting_line(&figure.bounds, sheet).filter(|_| is_section(&figure.bounds, sheet));
        let mut offers: Vec<(Placed, f64)> = line.and_then(|line| self.along(line)).into_iter().collect();
        for (parent, view) in
            views.iter().enumerate().filter(|own| own.1.kind == Kind::Whole && own.1.enlargement == 1.0)
        {
            let is_level = !roles::is_pictorial(&figure.bounds, sheet);
            offers.extend((0..2).filter(|_| is_level).filter_map(|k| self.in_line(view, k)));
            offers.extend(slants(view, sheet).into_iter().filter_map(|face| self.auxiliary(parent, face)));
        }
        least(offers, |offer| -offer.1)
    }
}

/// The directions of a view's slanted faces, each once.
fn slants(view: &Placed, sheet: &Sheet) -> Vec<Vector> {
    /// A view with more is of teeth or of a curve.
    const MOST: usize = 8;
    let mut bars: Vec<&Shape> = sheet.visible_in(&view.bounds).filter(|shape| shape.is_bar()).collect();
    bars.retain(|bar| {
        bar.length() > SHORTEST_SLANT * view.bounds.size().max() && bar.tangent(0.0).abs().min() > 2.0 * PARALLEL
    });
    bars.sort_by(|a, b| b.length().total_cmp(&a.length()));
    let mut found: Vec<Vector> = Vec::new();
    for way in bars.into_iter().map(|bar| bar.tangent(0.0)) {
        found
            .extend((found.len() < MOST && found.iter().all(|known| known.perp(&way).abs() > PARALLEL)).then_some(way));
    }
    found
}

/// The figures that are none of the views but may be partial or auxiliary ones, each with the evidence for that.
pub fn find(views: &[Placed], projection: Projection, sheet: &Sheet) -> Vec<(Placed, f64)> {
    let left =
        parts::formed(sheet).filter(|own| !own.caption.is_detail && views.iter().all(|view| view.bounds != own.bounds));
    left.filter_map(|figure| Search { sheet, views, figure, projection }.best()).filter(|own| own.1 > LIKELY).collect()
}

/// A partial view ends at a break line: a curve or a zigzag on its outline, where no other view has its corners.
pub fn mark_breaks(view: &mut View, others: &[View], tolerance: f64) {
    let found = regions(&view.styled(Style::Visible).collect::<Vec<_>>(), tolerance);
    let sides = found.iter().filter(|own| !own.is_enclosed).flat_map(|own| &own.border.sides);
    let outermost: Vec<Point> = sides.filter(|side| side.is_outermost).map(|side| side.shape.middle()).collect();
    let has_level = |axis: usize, level: f64| {
        let showing =
            others.iter().filter_map(|own| Some((own, own.facing.axes().iter().position(|&own| own == axis)?)));
        let mut all = showing.flat_map(|(own, k)| levels::of(own.lines.iter().map(|line| &line.shape), k)).peekable();
        all.peek().is_none() || all.any(|own| (own - level).abs() < tolerance)
    };
    let axes = view.facing.axes();
    for line in view.lines.iter_mut().filter(|line| line.style == Style::Visible) {
        let is_ragged = match &line.shape {
            Shape::Curve(_) => true,
            Shape::Arc(arc) if arc.sweep > SHALLOW => false,
            own => {
                own.level_axis(tolerance).is_none()
                    && !own.ends().iter().all(|end| (0..2).all(|k| has_level(axes[k], end[k])))
            }
        };
        if is_ragged && outermost.iter().any(|&p| line.shape.distance(p) < tolerance) {
            line.style = Style::Symbolic;
            view.breaks.push(line.shape.clone());
        }
    }
}
