//! Finds the figures that are in line as views of one part, and names them.

use super::Facing;
use crate::annotation::{Layer, Sheet};
use crate::corrections::{Change, ViewName};
use crate::geometry::{Bounds, Shape, Vector, least};
use crate::options::Projection;

/// Two views of one part agree in size to this share, by hand and on shrunken paper.
const SIZE_ERROR: f64 = 0.04;

#[derive(Clone, Copy)]
pub struct Placed {
    pub facing: Facing,
    pub bounds: Bounds,
    /// How many times larger than the part's other views it is drawn.
    pub enlargement: f64,
}

/// A figure with its neighbours: to the left and right, then above and below.
pub struct Group {
    middle: Bounds,
    around: [[Option<Bounds>; 2]; 2],
    /// A figure like the middle one, beyond a neighbour to its side, and likewise beyond one above or below.
    rears: [Option<Bounds>; 2],
}

pub fn same_size(a: f64, b: f64, width: f64) -> bool {
    (a - b).abs() < SIZE_ERROR * a.max(b) + 2.0 * width
}

/// Whether a figure is a picture of the part rather than a view: its bars are upright or recede, but not level.
pub fn is_pictorial(figure: &Bounds, sheet: &Sheet) -> bool {
    let bars = || {
        sheet
            .on(Layer::Visible)
            .map(|wire| &wire.shape)
            .filter(|shape| shape.is_bar() && figure.contains(shape.middle()))
    };
    let share = |is: fn(Vector) -> bool| {
        bars().filter(|bar| is(bar.tangent(0.0))).map(Shape::length).sum::<f64>()
            / bars().map(Shape::length).sum::<f64>()
    };
    share(|way| way.y.abs() < 0.05) < 0.05
        && share(|way| way.x * way.y > 0.15) > 0.15
        && share(|way| way.x * way.y < -0.15) > 0.15
        && share(|way| way.x.abs() < 0.05) > 0.05
}

/// How much a neighbour adds to a group. One just like the middle figure is more often a copy of it than a view.
fn worth(middle: &Bounds, other: &Bounds, width: f64) -> f64 {
    let is_copy = (0..2).all(|k| same_size(middle.size()[k], other.size()[k], width))
        && !same_size(other.size().x, other.size().y, width);
    other.size().sum() * if is_copy { 0.3 } else { 1.0 }
}

/// How far each of a view's level lines is from the model's low end, along one of the sheet's axes.
fn levels(view: &Placed, k: usize, sheet: &Sheet) -> Vec<f64> {
    let own = sheet
        .on(Layer::Visible)
        .chain(sheet.on(Layer::Hidden))
        .map(|wire| &wire.shape)
        .filter(|shape| view.bounds.grown(1.0).contains(shape.middle()));
    let levels = own.filter(|shape| shape.level_axis(1.0) == Some(1 - k)).map(|shape| shape.middle()[k]);
    levels
        .map(
            |level| {
                if view.facing.sheet_axes()[k].1 { view.bounds.high[k] - level } else { level - view.bounds.low[k] }
            },
        )
        .collect()
}

/// Exact views must not be stretched to agree. Where a curve leaves one a hair short, its bounds grow to the
/// longest view's, at the end that brings the most lines into line.
pub fn registered(placed: &[Placed], sheet: &Sheet) -> Vec<Placed> {
    let mut views = placed.to_vec();
    for axis in 0..3 {
        let showing = placed
            .iter()
            .enumerate()
            .filter(|(_, view)| view.enlargement == 1.0)
            .filter_map(|(i, view)| Some((i, view.facing.sheet_axes().iter().position(|own| own.0 == axis)?)));
        let Some((longest, k)) = least(showing.clone(), |&(i, k)| -placed[i].bounds.size()[k]) else { continue };
        let (size, known) = (placed[longest].bounds.size()[k], levels(&placed[longest], k, sheet));
        for (i, k) in showing {
            let choices = [true, false].map(|grow_high| {
                let mut view = views[i];
                if grow_high {
                    view.bounds.high[k] = view.bounds.low[k] + size
                } else {
                    view.bounds.low[k] = view.bounds.high[k] - size
                };
                view
            });
            let in_line = |view: &Placed| {
                levels(view, k, sheet)
                    .iter()
                    .filter(|&level| known.iter().any(|other| (other - level).abs() < 0.1))
                    .count()
            };
            views[i] = choices[usize::from(in_line(&choices[1]) > in_line(&choices[0]))];
        }
    }
    views
}

/// The views, with the figures that a reviewer named in place of any others of those names.
pub fn renamed(mut views: Vec<Placed>, sheet: &Sheet) -> Vec<Placed> {
    for change in &sheet.changes {
        let Change::View { at, name } = *change else { continue };
        let Some(bounds) = least(sheet.outlines(), |figure| figure.distance(at.into())) else { continue };
        let facing = match name {
            ViewName::Front => Facing::Front,
            ViewName::Top => Facing::Top,
            ViewName::Bottom => Facing::Bottom,
            ViewName::Left => Facing::Left,
            ViewName::Right => Facing::Right,
            ViewName::Rear => Facing::Rear,
        };
        views.retain(|view| view.facing != facing && view.bounds != bounds);
        views
            .insert(if facing == Facing::Front { 0 } else { views.len() }, Placed { facing, bounds, enlargement: 1.0 });
    }
    views
}

impl Group {
    fn around(middle: Bounds, figures: &[Bounds], width: f64) -> Self {
        let mut around = [0, 1].map(|axis| {
            [-1.0, 1.0].map(|side| {
                let in_line = |other: &&Bounds| {
                    let (own, theirs) = (middle.size()[1 - axis], other.size()[1 - axis]);
                    same_size(own, theirs, width)
                        && -middle.gap_along(other, 1 - axis) > 0.7 * own
                        && side * (other.center() - middle.center())[axis] > 0.0
                };
                least(figures.iter().filter(in_line), |other| middle.gap(other)).copied()
            })
        });
        // Every neighbour shows the part's depth, and the weightiest is believed.
        let depths = (0..2).flat_map(|axis| {
            around[axis].into_iter().flatten().map(move |bounds| (bounds.size()[axis], worth(&middle, &bounds, width)))
        });
        let depth = least(depths, |&(_, size)| -size).map_or(0.0, |(depth, _)| depth);
        for (axis, pair) in around.iter_mut().enumerate() {
            pair.iter_mut()
                .for_each(|place| *place = place.filter(|bounds| same_size(bounds.size()[axis], depth, width)));
        }
        let rears = [0, 1].map(|axis| {
            let is_rear = |other: &&Bounds| {
                let is_beyond = |side: &Bounds| {
                    (side.center() - middle.center())[axis] * (other.center() - side.center())[axis] > 0.0
                };
                (0..2).all(|k| same_size(middle.size()[k], other.size()[k], width))
                    && -middle.gap_along(other, 1 - axis) > 0.7 * middle.size()[1 - axis]
                    && around[axis].iter().flatten().any(is_beyond)
            };
            least(figures.iter().filter(is_rear), |other| middle.gap(other)).copied()
        });
        Self { middle, around, rears }
    }

    fn neighbours(&self) -> impl Iterator<Item = Bounds> {
        self.around.into_iter().flatten().chain(self.rears).flatten()
    }

    /// The group that takes in the most of the sheet.
    pub fn find(figures: &[Bounds], width: f64) -> Option<Self> {
        let groups = figures.iter().map(|&middle| Self::around(middle, figures, width));
        least(groups, |group| {
            -(group.middle.size().sum()
                + group.neighbours().map(|bounds| worth(&group.middle, &bounds, width)).sum::<f64>())
            .round()
        })
    }

    pub fn named(&self, projection: Projection) -> Vec<Placed> {
        let first = projection == Projection::First;
        let names = match projection {
            Projection::First => [[Facing::Right, Facing::Left], [Facing::Bottom, Facing::Top]],
            Projection::Third => [[Facing::Left, Facing::Right], [Facing::Top, Facing::Bottom]],
        };
        // Of two views either could be the front; by custom it is the left one, or the one with a plan.
        let (middle, around) = match self.around {
            around if self.rears != [None; 2] => (self.middle, around),
            [[Some(left), None], [None, None]] => (left, [[None, Some(self.middle)], [None; 2]]),
            [[None, None], [Some(above), None]] if first => (above, [[None; 2], [None, Some(self.middle)]]),
            [[None, None], [None, Some(below)]] if !first => (below, [[None; 2], [Some(self.middle), None]]),
            around => (self.middle, around),
        };
        let others = around
            .into_iter()
            .flatten()
            .zip(names.into_iter().flatten())
            .chain(self.rears.into_iter().zip([Facing::Rear, Facing::RearInverted]));
        let others = others.filter_map(|(bounds, facing)| Some(Placed { facing, bounds: bounds?, enlargement: 1.0 }));
        [Placed { facing: Facing::Front, bounds: middle, enlargement: 1.0 }].into_iter().chain(others).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Point;

    #[test]
    fn the_corner_view_is_the_front_in_either_projection() {
        let figure = |x, y, w, h| Bounds::of([Point::new(x, y), Point::new(x + w, y + h)]);
        let (front, below, beside, stamp) = (
            figure(0., 0., 400., 200.),
            figure(0., 300., 400., 300.),
            figure(500., 0., 300., 200.),
            figure(900., 900., 90., 90.),
        );
        let group = Group::find(&[below, front, beside, stamp], 5.0).unwrap();
        let names =
            |projection| group.named(projection).iter().map(|view| (view.facing, view.bounds)).collect::<Vec<_>>();
        assert_eq!(names(Projection::First), [(Facing::Front, front), (Facing::Left, beside), (Facing::Top, below)]);
        assert_eq!(
            names(Projection::Third),
            [(Facing::Front, front), (Facing::Right, beside), (Facing::Bottom, below)]
        );
    }
}
