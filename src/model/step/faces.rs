//! Triangles for one face, by a constrained Delaunay triangulation of its chart. A chart that comes round again is
//! laid out with a margin of its neighbouring copies, so that it needs no seam.

use super::charts::Chart;
use crate::geometry::{Point, Point3, Vector};
use rustc_hash::{FxHashMap, FxHashSet};
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

/// A share of the period.
const MARGIN: f64 = 0.2;
/// Chart units: the copies meet between the lines of the grid, where rounding cannot put a point in either.
const OFF_THE_GRID: f64 = 0.37;
/// Chart units to which places are rounded, so that the points of a straight border are exactly in line.
const GRAIN: f64 = 1.0 / (1u64 << 30) as f64;

struct Layout<'a> {
    chart: &'a Chart,
    net: ConstrainedDelaunayTriangulation<Point2<f64>>,
    /// The number of the model's point at each vertex.
    numbers: FxHashMap<FixedVertexHandle, usize>,
}

impl Layout<'_> {
    fn is_within(&self, p: Point, margin: f64) -> bool {
        (0..2).all(|k| {
            self.chart.periods[k]
                .is_none_or(|period| (-margin * period..(1.0 + margin) * period).contains(&(p[k] + OFF_THE_GRID)))
        })
    }

    /// The moves that take a place to each of its copies.
    fn copies(&self, p: Point) -> Vec<Vector> {
        let [across, down] =
            self.chart.periods.map(|period| period.map_or(vec![0.0], |own| vec![-own, 0.0, own, 2.0 * own]));
        let moves = across.iter().flat_map(|&x| down.iter().map(move |&y| Vector::new(x, y)));
        moves.filter(|&step| self.is_within(p + step, MARGIN)).collect()
    }

    fn insert(&mut self, p: Point, number: usize) -> Option<FixedVertexHandle> {
        let vertex = self.net.insert(Point2::new(p.x, p.y)).ok()?;
        self.numbers.entry(vertex).or_insert(number);
        Some(vertex)
    }

    /// The two ends of a side on the chart, next to each other. An end at a pole lies straight up or down from the other.
    fn ends(&self, side: [usize; 2], points: &[Point3], slack: f64) -> [Point; 2] {
        let [mut a, mut b] = side.map(|i| (self.chart.locate)(points[i]).map(|own| (own / GRAIN).round() * GRAIN));
        let pole = |i: usize| {
            self.chart.poles.iter().find(|&&row| ((self.chart.at)(Point::new(0.0, row)) - points[i]).norm() < slack)
        };
        match side.map(pole) {
            [Some(&row), _] => a = Point::new(b.x, row),
            [_, Some(&row)] => b = Point::new(a.x, row),
            _ => {}
        }
        for (k, period) in self.chart.periods.into_iter().enumerate().filter_map(|(k, period)| Some((k, period?))) {
            b[k] -= ((b[k] - a[k]) / period).round() * period;
        }
        [a, b]
    }

    /// Adds the points of the grid and the poles that are clear of the border.
    fn fill(&mut self, border: &[[Point; 2]], points: &mut Vec<Point3>, slack: f64) {
        let chart = self.chart;
        let node = |p: Point| {
            [0, 1].map(|k| chart.periods[k].map_or(p[k].round(), |period| p[k].round().rem_euclid(period)) as i64)
        };
        let along = |&[a, b]: &[Point; 2]| {
            let steps = (2.0 * (b - a).norm()).clamp(1.0, 4096.0) as u32;
            (0..=steps).map(move |i| a.lerp(&b, f64::from(i) / f64::from(steps)))
        };
        let taken: FxHashSet<[i64; 2]> = border.iter().flat_map(along).map(node).collect();
        let columns = chart.periods[0].map_or(chart.grid.map_or(0, |grid| grid[0] + 1), |period| period as usize);
        let rows = chart.grid.map_or(0, |grid| grid[1] + usize::from(chart.periods[1].is_none()));
        let is_between_poles = |row: &f64| {
            chart.poles.iter().all(|pole| (row - pole).abs() > 0.3)
                && !matches!(chart.poles[..], [low, high] if !(low..high).contains(row))
        };
        let mut nodes: Vec<(Point, usize)> = Vec::new();
        for p in (0..rows)
            .map(|row| row as f64)
            .filter(is_between_poles)
            .flat_map(|row| (0..columns).map(move |x| Point::new(x as f64, row)))
        {
            if !taken.contains(&node(p)) {
                nodes.push((p, points.len()));
                points.push((chart.at)(p));
            }
        }
        for &row in &chart.poles {
            let pole = (chart.at)(Point::new(0.0, row));
            let known = self.numbers.values().copied().filter(|&i| (points[i] - pole).norm() < slack).min();
            nodes.extend((0..columns).map(|x| (Point::new(x as f64, row), known.unwrap_or(points.len()))));
            points.push(pole);
        }
        for (p, number) in nodes {
            for step in self.copies(p) {
                self.insert(p + step, number);
            }
        }
    }
}

/// `sides` join the numbers of points, with the chart's inside on their left. Points within the face are added.
/// `slack` is the distance within which two points are one. `None` if a place on the chart is no number.
pub fn triangles(chart: &Chart, sides: &[[usize; 2]], points: &mut Vec<Point3>, slack: f64) -> Option<Vec<[usize; 3]>> {
    let mut layout = Layout { chart, net: ConstrainedDelaunayTriangulation::new(), numbers: FxHashMap::default() };
    let border: Vec<[Point; 2]> = sides.iter().map(|&side| layout.ends(side, points, slack)).collect();
    let mut walls = FxHashSet::default();
    for (side, &[a, b]) in sides.iter().zip(&border) {
        for step in layout.copies(a) {
            let (from, to) = (layout.insert(a + step, side[0])?, layout.insert(b + step, side[1])?);
            walls.extend(layout.net.try_add_constraint(from, to));
        }
    }
    let walls: Vec<[FixedVertexHandle; 2]> =
        walls.into_iter().map(|edge| layout.net.directed_edge(edge).vertices().map(|vertex| vertex.fix())).collect();
    layout.fill(&border, points, slack);
    let net = &layout.net;
    let lefts = walls.iter().filter_map(|&[from, to]| net.get_edge_from_neighbors(from, to)?.face().as_inner());
    let mut ahead: Vec<_> = if sides.is_empty() { net.inner_faces().collect() } else { lefts.collect() };
    let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
    // Which copy of a cell is kept must not hang on which diagonal it was given.
    let corner = |face: spade::handles::FaceHandle<_, _, _, _, _>| {
        face.positions()
            .map(|p: Point2<f64>| Point::new(p.x, p.y))
            .into_iter()
            .reduce(|a, b| a.inf(&b))
            .unwrap_or_default()
    };
    while let Some(face) = ahead.pop() {
        if layout.is_within(corner(face), MARGIN / 2.0) && seen.insert(face.fix()) {
            let [a, b, c] = face.vertices().map(|vertex| layout.numbers[&vertex.fix()]);
            found.extend((layout.is_within(corner(face), 0.0) && a != b && b != c && c != a).then_some([a, b, c]));
            let open = face.adjacent_edges().into_iter().filter(|edge| !edge.is_constraint_edge());
            ahead.extend(open.filter_map(|edge| edge.rev().face().as_inner()));
        }
    }
    found.sort_unstable();
    Some(found)
}
