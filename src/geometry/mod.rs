//! Points, wires, surfaces and fits, in whatever unit the caller works in.

mod bounds;
mod ellipse;
pub mod fit;
mod index;
mod measure;
pub mod polyline;
mod regions;
mod shape;
mod spaces;
mod spline;
mod surface;

pub use bounds::Bounds;
pub use ellipse::Ellipse;
pub use index::BoxIndex;
pub use measure::Measure;
pub use regions::{Region, Ring, Side, regions};
pub use shape::{Arc, Shape};
pub use spaces::{Model, Paper, Pixels, Scale};
pub use spline::Spline;
pub use surface::{Profile, Surface};

pub type Point = nalgebra::Point2<f64>;
pub type Vector = nalgebra::Vector2<f64>;
pub type Point3 = nalgebra::Point3<f64>;
pub type Vector3 = nalgebra::Vector3<f64>;

/// The vector turned a quarter turn, from +x towards +y.
pub fn across(v: Vector) -> Vector {
    Vector::new(-v.y, v.x)
}

/// A point's image in the line that runs along an axis, at `level` on the other axis.
pub fn reflected(p: Point, along: usize, level: f64) -> Point {
    p + Vector::ith(1 - along, 2.0 * (level - p[1 - along]))
}

pub fn heading(angle: f64) -> Vector {
    Vector::new(angle.cos(), angle.sin())
}

/// The unit vector along `v`, or along +x when `v` has no length.
pub fn unit(v: Vector) -> Vector {
    v.try_normalize(1e-300).unwrap_or_else(Vector::x)
}

pub fn triangle_area([a, b, c]: [Point3; 3]) -> f64 {
    (b - a).cross(&(c - a)).norm() / 2.0
}

/// The whole number of pieces to cut a line into.
pub fn piece_count(wanted: f64, fewest: f64) -> f64 {
    /// More than any line of a sheet needs. One that was solved far off must not take all memory.
    const MOST: f64 = 200_000.0;
    wanted.ceil().max(fewest).min(MOST)
}

/// The value that `share` of the values lie below.
pub fn quantile(values: impl IntoIterator<Item = f64>, share: f64) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    let rank = ((values.len() as f64 * share) as usize).min(values.len().checked_sub(1)?);
    Some(*values.select_nth_unstable_by(rank, f64::total_cmp).1)
}

pub fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    quantile(values, 0.5)
}

/// The item with the least key.
pub fn least<T>(items: impl IntoIterator<Item = T>, mut key: impl FnMut(&T) -> f64) -> Option<T> {
    items.into_iter().map(|item| (key(&item), item)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, item)| item)
}

/// The connected sets of `0..count` under `links`, each ascending, in order of their first member.
pub fn connected_sets(count: usize, links: impl IntoIterator<Item = (usize, usize)>) -> Vec<Vec<usize>> {
    crate::allowance::check();
    let mut joined = petgraph::unionfind::UnionFind::<usize>::new(count);
    for (a, b) in links {
        joined.union(a, b);
    }
    let mut set_of_root = vec![usize::MAX; count];
    let mut sets: Vec<Vec<usize>> = Vec::new();
    for member in 0..count {
        let set = &mut set_of_root[joined.find_mut(member)];
        if *set == usize::MAX {
            *set = sets.len();
            sets.push(Vec::new());
        }
        sets[*set].push(member);
    }
    sets
}

/// For each of `0..count`, the number of the set that holds it.
pub fn membership(count: usize, sets: &[Vec<usize>]) -> Vec<usize> {
    let mut set_of = vec![0; count];
    for (set, members) in sets.iter().enumerate() {
        members.iter().for_each(|&member| set_of[member] = set);
    }
    set_of
}
