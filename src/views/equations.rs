//! Solves the symmetric, positive equations of one Gauss-Newton step.

use nalgebra::{DMatrix, DVector};
use nalgebra_sparse::factorization::CscCholesky;
use nalgebra_sparse::{CooMatrix, CscMatrix};
use rustc_hash::FxHashMap;

/// Unknowns. Past this the matrix is mostly zeros, and working through them would take seconds on a perforated plate.
const LARGEST_DENSE: usize = 60;

/// Each of `unknowns`, which ascend, with its value. `entries` are summed into the matrix, and `pull` is by unknown.
pub fn solve(unknowns: &[usize], entries: &[(usize, usize, f64)], pull: &[f64]) -> Option<Vec<(usize, f64)>> {
    let (size, mut order) = (unknowns.len(), unknowns.to_vec());
    let side = |order: &[usize]| DVector::from_iterator(size, order.iter().map(|&i| pull[i]));
    let values: Vec<f64> = if size <= LARGEST_DENSE {
        let (mut matrix, place) = (DMatrix::zeros(size, size), |i: usize| order.partition_point(|&other| other < i));
        entries.iter().for_each(|&(i, j, value)| matrix[(place(i), place(j))] += value);
        matrix.cholesky()?.solve(&side(&order)).data.into()
    } else {
        // An unknown that many share, such as an axis of symmetry, goes last, or its neighbours would all be linked.
        let mut links: FxHashMap<usize, usize> = FxHashMap::default();
        entries.iter().for_each(|entry| *links.entry(entry.0).or_default() += 1);
        order.sort_by_key(|i| links.get(i).copied());
        let place: FxHashMap<usize, usize> = order.iter().enumerate().map(|(place, &i)| (i, place)).collect();
        let mut matrix = CooMatrix::new(size, size);
        entries.iter().for_each(|(i, j, value)| matrix.push(place[i], place[j], *value));
        CscCholesky::factor(&CscMatrix::from(&matrix)).ok()?.solve(&side(&order)).data.into()
    };
    values.iter().all(|value| value.is_finite()).then(|| order.into_iter().zip(values).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_and_large_systems_give_the_values_that_made_them() {
        for size in [5, 4 * LARGEST_DENSE] {
            let spokes = (1..size).flat_map(|i| [(i, i, 3.0), (0, 0, 1.0), (0, i, -1.0), (i, 0, -1.0)]);
            let (entries, mut pull): (Vec<_>, _) = (spokes.collect(), vec![0.0; size]);
            entries.iter().for_each(|&(i, j, value)| pull[i] += value * j as f64);
            let found = solve(&(0..size).collect::<Vec<_>>(), &entries, &pull).unwrap();
            assert!(found.len() == size && found.iter().all(|&(i, value)| (value - i as f64).abs() < 1e-8));
        }
    }
}
