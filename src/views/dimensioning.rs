//! The dimensioning check: which constraints are needed, which dimensions repeat or contradict others,
//! and what no dimension fixes.

use super::rank::{Basis, Row};
use super::solver::{self, Constraint, Strength};
use super::unknowns::{Kind, Unknowns};
use crate::geometry::least;

/// What became of one dimension. The lists name the other dimensions that settle the same size.
#[derive(Clone, Debug, PartialEq)]
pub enum Standing {
    Driving,
    Redundant(Vec<usize>),
    /// With the millimetres by which they disagree.
    Conflicting(Vec<usize>, f64),
    /// It is too far from its lines to be believed.
    Overruled,
    Untied,
}

impl Standing {
    /// Among all the dimensions, of which it knows only those that have `numbers`.
    pub fn renumbered(mut self, numbers: &[usize]) -> Self {
        if let Self::Redundant(others) | Self::Conflicting(others, _) = &mut self {
            others.iter_mut().for_each(|own| *own = numbers[*own]);
        }
        self
    }
}

pub struct Check {
    /// The constraints to solve with.
    pub kept: Vec<Constraint>,
    /// By dimension.
    pub standings: Vec<Standing>,
    /// Whether the constraints fix each unknown.
    pub is_fixed: Vec<bool>,
}

/// A share of a combination below which a constraint has no part in it.
const NO_PART: f64 = 0.05;

/// The others in a dependent row that `wanted` picks.
fn partners<'a>(row: &'a Row, constraints: &'a [Constraint]) -> impl Iterator<Item = (usize, &'a Constraint, f64)> {
    row.sources.iter().filter(|source| source.1.abs() > NO_PART).map(|(&i, factor)| (i, &constraints[i], factor.abs()))
}

/// One pass, strongest first. Fails with a join that stands in a dimension's way, as a false one will.
fn sort_out(
    unknowns: &Unknowns,
    values: &mut [f64],
    constraints: &[Constraint],
    count: usize,
    tolerance: f64,
    has_sure_joins: bool,
) -> Result<Check, usize> {
    /// Tolerances. A join that repeats others this closely is kept, since it may yet differ from them elsewhere.
    const SAME: f64 = 1e-3;
    let (mut basis, mut kept, mut standings) = (Basis::default(), Vec::new(), vec![Standing::Untied; count]);
    for (i, constraint) in constraints.iter().enumerate() {
        let slopes = solver::slopes(&constraint.relation, values, 1e-3 * tolerance);
        let outcome = basis.add(Some(i), slopes, constraint.relation.error(values));
        let is_kept = match (&outcome, constraint.strength) {
            (Ok(()), _) | (_, Strength::Junction) => true,
            (Err(row), strength) => strength == Strength::Join && row.error.abs() < SAME * tolerance,
        };
        kept.extend(is_kept.then(|| constraint.clone()));
        let Some((dimension, slack)) = constraint.dimension else { continue };
        let standing = match outcome {
            Ok(()) => Standing::Driving,
            Err(row) => {
                let stated =
                    || partners(&row, constraints).filter_map(|(_, other, factor)| Some((other.dimension?, factor)));
                let mut others: Vec<usize> =
                    stated().map(|(other, _)| other.0).filter(|&other| other != dimension).collect();
                others.sort_unstable();
                others.dedup();
                if row.error.abs() <= slack + stated().map(|(other, factor)| other.1 * factor).sum::<f64>() {
                    Standing::Redundant(others)
                } else {
                    let joins = partners(&row, constraints).filter(|partner| partner.1.strength == Strength::Join);
                    let misfit = |join: &Constraint| join.relation.error(&unknowns.measured).abs();
                    match least(joins, |join| -misfit(join.1))
                        .filter(|_| !has_sure_joins && row.error.abs() < 2.0 * tolerance)
                    {
                        Some((join, ..)) => return Err(join),
                        None => Standing::Conflicting(others, row.error.abs()),
                    }
                }
            }
        };
        if standings[dimension] == Standing::Untied || matches!(standing, Standing::Conflicting(..)) {
            standings[dimension] = standing;
        }
    }
    // The anchor: dimensions fix sizes but not where the part stands, so its lowest level on each axis stays put.
    for axis in 0..3 {
        let Some(lowest) = least(unknowns.of_kind(Kind::Level(axis)), |&i| unknowns.measured[i]) else { continue };
        basis.add(None, vec![(lowest, 1.0)], 0.0).ok();
    }
    Ok(Check { kept, standings, is_fixed: (0..values.len()).map(|unknown| basis.settles(unknown)).collect() })
}

/// `count` is the number of the sheet's dimensions. Among constraints of one strength, the earlier wins.
pub fn check(
    unknowns: &Unknowns,
    mut constraints: Vec<Constraint>,
    count: usize,
    tolerance: f64,
    has_sure_joins: bool,
) -> Check {
    let misfit =
        |own: &Constraint| if own.dimension.is_some() { 0.0 } else { own.relation.error(&unknowns.measured).abs() };
    constraints.sort_by(|a, b| b.strength.cmp(&a.strength).then(misfit(a).total_cmp(&misfit(b))));
    // Slopes are taken where the lines already meet, since tangent ones are dependent only there.
    let meeting = constraints.partition_point(|constraint| constraint.strength >= Strength::Join);
    let mut values = solver::solve(&unknowns.measured, &unknowns.trust, &constraints[..meeting], tolerance);
    loop {
        match sort_out(unknowns, &mut values, &constraints, count, tolerance, has_sure_joins) {
            Ok(check) => return check,
            Err(false_join) => drop(constraints.remove(false_join)),
        }
    }
}
