//! Moves measured values as little as will satisfy the constraints.

use super::equations;
use super::unknowns::VAGUE;
use crate::geometry::{Point, Vector, connected_sets, membership, unit};
use std::f64::consts::{FRAC_PI_2, PI};

/// Tolerances. A line that must move further to meet a constraint was not meant to meet it.
pub const FURTHEST_MOVE: f64 = 2.5;
/// Each constraint that is dropped costs another solve.
const MOST_DROPPED: usize = 12;

/// The unknowns that are a point's two coordinates.
pub type Place = [usize; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strength {
    /// What the drawing's look suggests, such as symmetry.
    Convention,
    Dimension,
    /// Lines that look tangent, and rounds that look like each other's outlines. A hair between them is a sliver.
    Join,
    /// Lines that meet must meet exactly, or the solid leaks.
    Junction,
}

/// One side of an angle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arm {
    Fixed(Vector),
    Through([Place; 2]),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Relation {
    /// A weighted sum of unknowns has a value.
    Sum(Vec<(usize, f64)>, f64),
    /// The point lies `offset` to the left of the bar's line.
    OnBar {
        point: Place,
        bar: [Place; 2],
        offset: f64,
    },
    Apart {
        points: [Place; 2],
        distance: f64,
    },
    /// The second arm's line is turned from the first's. It fails by the arc that the error sweeps at `reach`.
    Angle {
        arms: [Arm; 2],
        radians: f64,
        reach: f64,
    },
    OnCircle {
        point: Place,
        center: Place,
        radius: usize,
    },
    /// The bar's line grazes the circle.
    Grazes {
        bar: [Place; 2],
        center: Place,
        radius: usize,
    },
    /// The radius to `point` is square to the bar.
    Tangent {
        point: Place,
        center: Place,
        bar: [Place; 2],
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Constraint {
    pub relation: Relation,
    pub strength: Strength,
    /// The number of the dimension that states it, and the length by which it may be missed.
    pub dimension: Option<(usize, f64)>,
}

impl Relation {
    pub fn unknowns(&self) -> Vec<usize> {
        let mut all = match self {
            Self::Sum(terms, _) => terms.iter().map(|term| term.0).collect(),
            Self::OnBar { point, bar, .. } => [*point, bar[0], bar[1]].concat(),
            Self::Apart { points, .. } => points.concat(),
            Self::Angle { arms, .. } => arms
                .iter()
                .flat_map(|arm| if let Arm::Through(ends) = arm { ends.concat() } else { Vec::new() })
                .collect(),
            Self::OnCircle { point, center, radius } => [&point[..], center, &[*radius]].concat(),
            Self::Grazes { bar, center, radius } => [&bar[0][..], &bar[1], center, &[*radius]].concat(),
            Self::Tangent { point, center, bar } => [*point, *center, bar[0], bar[1]].concat(),
        };
        all.sort_unstable();
        all.dedup();
        all
    }

    /// Changes the stated size to the one that the values have.
    pub fn accept(&mut self, values: &[f64]) {
        let error = self.error(values);
        match self {
            Self::Sum(_, size) | Self::OnBar { offset: size, .. } | Self::Apart { distance: size, .. } => {
                *size += error
            }
            Self::Angle { radians, reach, .. } => *radians += error / *reach,
            Self::OnCircle { .. } | Self::Grazes { .. } | Self::Tangent { .. } => {}
        }
    }

    /// The length by which the relation fails.
    pub fn error(&self, values: &[f64]) -> f64 {
        let at = |place: &Place| Point::new(values[place[0]], values[place[1]]);
        match self {
            Self::Sum(terms, value) => terms.iter().map(|&(i, factor)| factor * values[i]).sum::<f64>() - value,
            Self::OnBar { point, bar, offset } => {
                unit(at(&bar[1]) - at(&bar[0])).perp(&(at(point) - at(&bar[0]))) - offset
            }
            Self::Apart { points, distance } => (at(&points[1]) - at(&points[0])).norm() - distance,
            Self::Angle { arms, radians, reach } => {
                let [from, to] = arms.map(|arm| match arm {
                    Arm::Fixed(way) => way,
                    Arm::Through([a, b]) => at(&b) - at(&a),
                });
                reach * ((from.perp(&to).atan2(from.dot(&to)) - radians + FRAC_PI_2).rem_euclid(PI) - FRAC_PI_2)
            }
            Self::OnCircle { point, center, radius } => (at(point) - at(center)).norm() - values[*radius],
            &Self::Grazes { bar, center, radius } => {
                Self::OnBar { point: center, bar, offset: 0.0 }.error(values).abs() - values[radius]
            }
            Self::Tangent { point, center, bar } => unit(at(&bar[1]) - at(&bar[0])).dot(&(at(point) - at(center))),
        }
    }
}

impl Strength {
    /// Against 1 for a well-measured value.
    fn weight(self) -> f64 {
        match self {
            Self::Convention => 1e5,
            Self::Dimension => 1e6,
            Self::Join => 1e7,
            Self::Junction => 1e9,
        }
    }
}

/// How a relation's error changes with each of its unknowns.
pub fn slopes(relation: &Relation, values: &mut [f64], nudge: f64) -> Vec<(usize, f64)> {
    let slope = |i: usize| {
        let value = values[i];
        let [ahead, behind] = [nudge, -nudge].map(|shift| {
            values[i] = value + shift;
            relation.error(values)
        });
        values[i] = value;
        (i, (ahead - behind) / (2.0 * nudge))
    };
    relation.unknowns().into_iter().map(slope).collect()
}

/// One Gauss-Newton step, with each value drawn towards its anchor by its trust. Gives the largest move.
fn step(values: &mut [f64], anchors: &[f64], trust: &[f64], constraints: &[&Constraint], nudge: f64) -> f64 {
    let rows: Vec<Vec<(usize, f64)>> =
        constraints.iter().map(|constraint| slopes(&constraint.relation, values, nudge)).collect();
    // Most unknowns have nothing to do with each other, and small systems are far cheaper than one large one.
    let groups =
        connected_sets(values.len(), rows.iter().flat_map(|row| row.windows(2).map(|pair| (pair[0].0, pair[1].0))));
    let group_of = membership(values.len(), &groups);
    let mut entries: Vec<Vec<(usize, usize, f64)>> =
        groups.iter().map(|group| group.iter().map(|&i| (i, i, trust[i])).collect()).collect();
    let mut pull: Vec<f64> = (0..values.len()).map(|i| trust[i] * (anchors[i] - values[i])).collect();
    for (Constraint { relation, strength, .. }, row) in constraints.iter().zip(&rows) {
        let error = relation.error(values);
        for &(i, a) in row {
            entries[group_of[i]].extend(row.iter().map(|&(j, b)| (i, j, strength.weight() * a * b)));
            pull[i] -= strength.weight() * a * error;
        }
    }
    let moves = groups.iter().zip(&entries).filter_map(|(group, entries)| equations::solve(group, entries, &pull));
    moves.flatten().fold(0.0, |largest: f64, (i, change)| {
        values[i] += change;
        largest.max(change.abs())
    })
}

/// Gauss-Newton steps in one solve. A drawing starts near its answer, and needs three or four.
const MOST_STEPS: usize = 8;

/// The values at which the constraints' pull balances that of what was measured.
pub fn roughly(measured: &[f64], trust: &[f64], constraints: &[&Constraint], tolerance: f64) -> Vec<f64> {
    let mut values = measured.to_vec();
    (0..MOST_STEPS).find(|_| step(&mut values, measured, trust, constraints, 1e-3 * tolerance) < 1e-4 * tolerance);
    values
}

/// How hard each constraint pulls against what was measured. It is taken from the first step alone, since later ones
/// swing about once a round has shrunk to nothing.
pub fn pulls(measured: &[f64], trust: &[f64], constraints: &[&Constraint], tolerance: f64) -> Vec<f64> {
    let (mut start, mut values, nudge) = (measured.to_vec(), measured.to_vec(), 1e-3 * tolerance);
    step(&mut values, measured, trust, constraints, nudge);
    let pull = |own: &&Constraint| {
        let change = slopes(&own.relation, &mut start, nudge).into_iter().map(|(i, a)| a * (values[i] - measured[i]));
        own.strength.weight() * (own.relation.error(measured) + change.sum::<f64>()).abs()
    };
    constraints.iter().map(pull).collect()
}

/// Weights leave each constraint a hair short. With the anchors let go, those that can hold hold to rounding error.
fn polished(mut values: Vec<f64>, trust: &[f64], constraints: &[&Constraint], tolerance: f64) -> Vec<f64> {
    for weakest in [Strength::Convention, Strength::Join, Strength::Junction] {
        let holds = |c: &&Constraint| {
            c.strength == Strength::Junction
                || c.strength >= weakest && c.relation.error(&values).abs() < 0.02 * tolerance
        };
        let held: Vec<&Constraint> = constraints.iter().copied().filter(holds).collect();
        (0..MOST_STEPS).find(|_| {
            let anchors = values.clone();
            step(&mut values, &anchors, trust, &held, 1e-3 * tolerance) < 1e-11 * tolerance
        });
    }
    values
}

/// The values nearest `measured` that satisfy the constraints, the stronger first where they conflict.
///
/// Two constraints that say nearly the same, as two views do of the place where a hole breaks out of a round, can be
/// reconciled to the last hair only far from the drawing. The one on a curve is then let go.
pub fn solve(measured: &[f64], trust: &[f64], constraints: &[Constraint], tolerance: f64) -> Vec<f64> {
    let mut kept: Vec<&Constraint> = constraints.iter().collect();
    let mut rounds = 0..MOST_DROPPED;
    loop {
        let rough = roughly(measured, trust, &kept, tolerance);
        let values = polished(rough.clone(), trust, &kept, tolerance);
        let has_drifted =
            |&i: &usize| trust[i] > 2.0 * VAGUE && (values[i] - rough[i]).abs() > FURTHEST_MOVE * tolerance;
        let pull = |own: &Constraint| {
            let is_suspect = !matches!(own.relation, Relation::Sum(..))
                && own.dimension.is_none()
                && own.relation.unknowns().iter().any(has_drifted);
            if is_suspect { own.strength.weight() * own.relation.error(&rough).abs() } else { 0.0 }
        };
        let hardest = kept.iter().map(|own| pull(own)).fold(0.0, f64::max);
        if hardest == 0.0 || rounds.next().is_none() {
            return values;
        }
        // Its mirror images pull as hard.
        kept.retain(|own| pull(own) < 0.9 * hardest);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dimension_carries_a_point_on_its_circle() {
        let constraint = |relation, strength| Constraint { relation, strength, dimension: None };
        let constraints = [
            constraint(Relation::Sum(vec![(4, 2.0)], 25.0), Strength::Dimension),
            constraint(Relation::OnCircle { point: [0, 1], center: [2, 3], radius: 4 }, Strength::Junction),
        ];
        let values = solve(&[8.7, 8.8, 0.0, 0.0, 12.43], &[1.0; 5], &constraints, 0.3);
        assert!((values[4] - 12.5).abs() < 1e-10, "{values:?}");
        assert!(constraints[1].relation.error(&values).abs() < 1e-11);
    }
}
