//! Finds the figures that are in line as views of one part, and names them.

use super::placed::{Kind, Placed, is_section, same_size};
use super::{Facing, aligned, roles, unfolding};
use crate::annotation::Sheet;
use crate::geometry::{Bounds, least};
use crate::layer::Layer;
use crate::options::Projection;
use crate::vectorize::Precision;

/// A figure with its neighbours: to the left and right, then above and below.
pub struct Group {
    middle: Bounds,
    around: [[Option<Bounds>; 2]; 2],
    /// A figure like the middle one, beyond a neighbour to its side, and likewise beyond one above or below.
    rears: [Option<Bounds>; 2],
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
            .filter(|(_, view)| view.enlargement == 1.0 && view.kind == Kind::Whole)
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

    /// The views in one projection, with all the figures that can be reached from them.
    pub fn unfolded(&self, projection: Projection, figures: &[Bounds], sheet: &Sheet) -> Vec<Placed> {
        aligned::added(unfolding::extended(self.named(projection), figures, projection, sheet), projection, sheet)
    }

    /// The group about each figure, with the share of the sheet that it leaves out. The least comes first.
    pub fn all(figures: &[Bounds], sheet: &Sheet) -> Vec<(Self, f64)> {
        let (width, weights) = (sheet.outline_width, roles::weights(figures, sheet));
        let weight = |bounds: &Bounds| figures.iter().position(|own| own == bounds).map_or(0.0, |i| weights[i]);
        let group = |&middle: &Bounds| {
            let group = Self::around(middle, figures, width);
            let (near, all) = (group.named(Projection::Third), group.unfolded(Projection::Third, figures, sheet));
            let is_copy = |own: &Bounds| {
                *own != middle && !group.rears.contains(&Some(*own)) && near.iter().any(|view| view.bounds == *own)
            };
            let kept = |own: Bounds| {
                weight(&own) * if is_copy(&own) { worth(&middle, &own, width) / own.size().sum() } else { 1.0 }
            };
            let left_out = 1.0 - all.iter().map(|view| kept(view.bounds)).sum::<f64>();
            // A CAD system's section may look either way, so the other views are not named from it.
            let is_sure = sheet.precision == Precision::Exact || !sheet.is_by_machine || !is_section(&middle, sheet);
            let rank = near.len() + usize::from(is_sure) * figures.len();
            // Sums in another order must not decide between groups of the same figures.
            (group, (left_out * 1e6).round() / 1e6, rank)
        };
        let mut groups: Vec<(Self, f64, usize)> = figures.iter().map(group).collect();
        groups.sort_by(|a, b| a.1.total_cmp(&b.1).then(b.2.cmp(&a.2)));
        groups.into_iter().map(|(group, left_out, _)| (group, left_out)).collect()
    }

    pub fn named(&self, projection: Projection) -> Vec<Placed> {
        let first = projection == Projection::First;
        let names = match projection {
            Projection::First => [[Facing::RIGHT, Facing::LEFT], [Facing::BOTTOM, Facing::TOP]],
            Projection::Third => [[Facing::LEFT, Facing::RIGHT], [Facing::TOP, Facing::BOTTOM]],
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
            .chain(self.rears.into_iter().zip([Facing::REAR, Facing::REAR_INVERTED]));
        let others = others.filter_map(|(bounds, facing)| Some(Placed::new(facing, bounds?)));
        [Placed::new(Facing::FRONT, middle)].into_iter().chain(others).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Point;

    #[test]
    fn neighbours_are_named_by_the_projection() {
        let figure = |x, y, w, h| Bounds::of([Point::new(x, y), Point::new(x + w, y + h)]);
        let (front, below, beside, stamp) = (
            figure(0., 0., 400., 200.),
            figure(0., 300., 400., 300.),
            figure(500., 0., 300., 200.),
            figure(900., 900., 90., 90.),
        );
        let group = Group::around(front, &[below, front, beside, stamp], 5.0);
        let names =
            |projection| group.named(projection).iter().map(|view| (view.facing, view.bounds)).collect::<Vec<_>>();
        assert_eq!(names(Projection::First), [(Facing::FRONT, front), (Facing::LEFT, beside), (Facing::TOP, below)]);
        assert_eq!(
            names(Projection::Third),
            [(Facing::FRONT, front), (Facing::RIGHT, beside), (Facing::BOTTOM, below)]
        );
    }
}
