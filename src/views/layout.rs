//! Finds the figures that are in line as views of one part, and names them.

use super::Facing;
use crate::geometry::{Bounds, least};
use crate::options::Projection;

/// Two views of one part agree in size to this share, by hand and on shrunken paper.
const SIZE_ERROR: f64 = 0.04;

pub struct Placed {
    pub facing: Facing,
    pub bounds: Bounds,
}

/// A figure with its neighbours: to the left and right, then above and below.
pub struct Group {
    middle: Bounds,
    around: [[Option<Bounds>; 2]; 2],
    /// A figure like the middle one, beyond a neighbour to its side.
    rear: Option<Bounds>,
}

fn same_size(a: f64, b: f64, width: f64) -> bool {
    (a - b).abs() < SIZE_ERROR * a.max(b) + 2.0 * width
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
        // Every neighbour shows the part's depth, and the largest is believed.
        let depths = (0..2).flat_map(|axis| {
            around[axis].into_iter().flatten().map(move |bounds| (bounds.size()[axis], bounds.size().sum()))
        });
        let depth = least(depths, |&(_, size)| -size).map_or(0.0, |(depth, _)| depth);
        for (axis, pair) in around.iter_mut().enumerate() {
            pair.iter_mut()
                .for_each(|place| *place = place.filter(|bounds| same_size(bounds.size()[axis], depth, width)));
        }
        let is_rear = |other: &&Bounds| {
            let is_beyond =
                |side: &Bounds| (side.center().x - middle.center().x) * (other.center().x - side.center().x) > 0.0;
            (0..2).all(|k| same_size(middle.size()[k], other.size()[k], width))
                && -middle.gap_along(other, 1) > 0.7 * middle.size().y
                && around[0].iter().flatten().any(is_beyond)
        };
        Self { middle, around, rear: least(figures.iter().filter(is_rear), |other| middle.gap(other)).copied() }
    }

    fn neighbours(&self) -> impl Iterator<Item = Bounds> {
        self.around.into_iter().flatten().chain([self.rear]).flatten()
    }

    /// The group that takes in the most of the sheet.
    pub fn find(figures: &[Bounds], width: f64) -> Option<Self> {
        let groups = figures.iter().map(|&middle| Self::around(middle, figures, width));
        least(groups, |group| {
            -group.neighbours().chain([group.middle]).map(|bounds| bounds.size().sum()).sum::<f64>().round()
        })
    }

    pub fn is_single(&self) -> bool {
        self.neighbours().next().is_none()
    }

    pub fn named(&self, projection: Projection) -> Vec<Placed> {
        let first = projection == Projection::First;
        let names = match projection {
            Projection::First => [[Facing::Right, Facing::Left], [Facing::Bottom, Facing::Top]],
            Projection::Third => [[Facing::Left, Facing::Right], [Facing::Top, Facing::Bottom]],
        };
        // Of two views either could be the front; by custom it is the left one, or the one with a plan.
        let (middle, around) = match self.around {
            [[Some(left), None], [None, None]] if self.rear.is_none() => (left, [[None, Some(self.middle)], [None; 2]]),
            [[None, None], [Some(above), None]] if first => (above, [[None; 2], [None, Some(self.middle)]]),
            [[None, None], [None, Some(below)]] if !first => (below, [[None; 2], [Some(self.middle), None]]),
            around => (self.middle, around),
        };
        let others = around.into_iter().flatten().zip(names.into_iter().flatten()).chain([(self.rear, Facing::Rear)]);
        let others = others.filter_map(|(bounds, facing)| Some(Placed { facing, bounds: bounds? }));
        [Placed { facing: Facing::Front, bounds: middle }].into_iter().chain(others).collect()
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
