//! The rank of the constraints' Jacobian, a row at a time. Elimination matches each independent row to one unknown,
//! its pivot. A matching on the bare graph would not do: a closed chain of lengths has an unknown for each link.

use crate::geometry::least;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// A row is nothing new when this share of it, or less, is left over. Tangent lines leave a trace of their misfit.
const LEFT_OVER: f64 = 0.01;
/// Slopes smaller than this are rounding error.
const NOTHING: f64 = 1e-7;

/// A constraint, less what the rows before it already say.
#[derive(Clone, Default)]
pub struct Row {
    slopes: BTreeMap<usize, f64>,
    /// By how much it fails when those rows hold.
    pub error: f64,
    /// The constraints that were combined to give it, by number, each with its factor.
    pub sources: BTreeMap<usize, f64>,
}

#[derive(Default)]
pub struct Basis {
    rows: Vec<(usize, Row)>,
    row_of_pivot: FxHashMap<usize, usize>,
}

fn subtract(from: &mut BTreeMap<usize, f64>, other: &BTreeMap<usize, f64>, factor: f64) {
    for (&key, value) in other {
        let entry = from.entry(key).or_default();
        *entry -= factor * value;
        if entry.abs() < NOTHING {
            from.remove(&key);
        }
    }
}

impl Basis {
    /// What is left of a row, and the unknown that it would be matched to if it is independent.
    fn reduced(&self, slopes: Vec<(usize, f64)>, error: f64) -> (Row, Option<usize>) {
        let size = slopes.iter().map(|slope| slope.1.abs()).fold(NOTHING, f64::max);
        let mut row = Row { slopes: slopes.into_iter().collect(), error, sources: BTreeMap::new() };
        while let Some(&next) = row.slopes.keys().filter_map(|unknown| self.row_of_pivot.get(unknown)).min() {
            let (pivot, other) = &self.rows[next];
            let factor = row.slopes[pivot] / other.slopes[pivot];
            subtract(&mut row.slopes, &other.slopes, factor);
            subtract(&mut row.sources, &other.sources, factor);
            row.slopes.remove(pivot);
            row.error -= factor * other.error;
        }
        let pivot =
            least(row.slopes.iter().rev(), |slope| -slope.1.abs()).filter(|slope| slope.1.abs() > LEFT_OVER * size);
        let pivot = pivot.map(|slope| *slope.0);
        (row, pivot)
    }

    /// Adds a constraint's row, or gives it back reduced if the others already settle it.
    pub fn add(&mut self, number: Option<usize>, slopes: Vec<(usize, f64)>, error: f64) -> Result<(), Row> {
        crate::allowance::check();
        let (mut row, pivot) = self.reduced(slopes, error);
        let Some(pivot) = pivot else { return Err(row) };
        row.sources.extend(number.map(|number| (number, 1.0)));
        self.row_of_pivot.insert(pivot, self.rows.len());
        self.rows.push((pivot, row));
        Ok(())
    }

    pub fn settles(&self, unknown: usize) -> bool {
        self.reduced(vec![(unknown, 1.0)], 0.0).1.is_none()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_link_that_closes_a_chain_is_dependent_and_names_the_others() {
        let (mut basis, link) = (Basis::default(), |a: usize, b: usize| vec![(a, -1.0), (b, 1.0)]);
        assert!(basis.add(Some(0), link(0, 1), 0.25).is_ok() && basis.add(Some(1), link(1, 2), 0.0).is_ok());
        let closing = basis.add(Some(2), link(0, 2), 1.0).err().unwrap();
        assert_eq!((closing.error, closing.sources.into_keys().collect()), (0.75, vec![0, 1]));
        assert!(!basis.settles(2) && basis.add(None, vec![(0, 1.0)], 0.0).is_ok() && basis.settles(2));
    }
}
