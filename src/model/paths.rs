//! From the short sides of facets to whole bars, arcs and curves.

use super::{CHORD_ERROR, SHARP};
use crate::geometry::{Arc, Point, Shape, fit, median};
use std::collections::BTreeMap;

/// The runs of links that have one label and do not branch, as their nodes. A ring ends where it starts.
pub fn chains<N: Copy + Ord, L: Copy + Ord>(links: &[([N; 2], L)]) -> Vec<Vec<N>> {
    let mut at: BTreeMap<(N, L), Vec<usize>> = BTreeMap::new();
    for (i, &(ends, label)) in links.iter().enumerate() {
        ends.into_iter().for_each(|end| at.entry((end, label)).or_default().push(i));
    }
    let loose =
        at.iter().filter(|own| own.1.len() != 2).flat_map(|(&(node, _), own)| own.iter().map(move |&i| (node, i)));
    let (mut is_used, mut found) = (vec![false; links.len()], Vec::new());
    for (mut node, mut i) in loose.chain(links.iter().enumerate().map(|(i, link)| (link.0[0], i))) {
        let mut path = vec![node];
        while !std::mem::replace(&mut is_used[i], true) {
            let ([a, b], label) = links[i];
            node = if node == a { b } else { a };
            path.push(node);
            if let [one, other] = at[&(node, label)][..] {
                i = one + other - i;
            }
        }
        found.extend((path.len() > 1).then_some(path));
    }
    found
}

fn bar_or_arc(points: &[Point]) -> Option<Shape> {
    let (first, last, fits) =
        (points[0], points[points.len() - 1], |shape: &Shape| fit::misfit(shape, points) < 1.2 * CHORD_ERROR);
    let is_ring = (first - last).norm() < CHORD_ERROR;
    let round = || {
        let arc = *fit::arc(points).filter(|_| points.len() > 3)?.arc()?;
        Some(Shape::Arc(if is_ring { Arc::circle(arc.center, arc.radius) } else { arc })).filter(fits)
    };
    let bar = Some(Shape::Bar(first, last)).filter(|bar| !is_ring && fits(bar));
    bar.or_else(round)
}

/// The shapes along a path, which is parted at its corners and where a long side meets short ones.
pub fn shapes(mut points: Vec<Point>) -> Vec<Shape> {
    /// Times the usual side: a side this long is a bar among the facets of curves.
    const LONG: f64 = 4.0;
    points.dedup_by(|later, earlier| (*later - *earlier).norm() < 0.02 * CHORD_ERROR);
    let side = |points: &[Point], i: usize| points[i + 1] - points[i];
    let turns = |points: &[Point], i: usize| side(points, i - 1).angle(&side(points, i)) > SHARP;
    if let Some(corner) = (1..points.len() - 1).find(|&i| turns(&points, i) && points.first() == points.last()) {
        points = [&points[corner..], &points[1..=corner]].concat();
    }
    let runs = |points: &[Point], is_cut: &dyn Fn(usize) -> bool| {
        let cuts: Vec<usize> = (0..points.len()).filter(|&i| i == 0 || i + 1 == points.len() || is_cut(i)).collect();
        cuts.windows(2).map(|cut| points[cut[0]..=cut[1]].to_vec()).collect::<Vec<_>>()
    };
    let smooth = |run: Vec<Point>| {
        let usual = median((1..run.len()).map(|i| side(&run, i - 1).norm())).unwrap_or(0.0);
        let is_cut = |i: usize| side(&run, i - 1).norm().max(side(&run, i).norm()) > LONG * usual;
        let pieces = || runs(&run, &is_cut).iter().map(|piece| bar_or_arc(piece)).collect::<Option<Vec<Shape>>>();
        bar_or_arc(&run).map(|whole| vec![whole]).or_else(pieces).unwrap_or_else(|| vec![Shape::Curve(run.clone())])
    };
    runs(&points, &|i| turns(&points, i)).into_iter().flat_map(smooth).collect()
}
