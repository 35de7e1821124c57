//! The regions into which lines divide the plane.

use super::{Bounds, BoxIndex, Point, Shape, connected_sets, least, membership};
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashMap;

/// A stretch of one line between two junctions.
#[derive(Clone, Debug)]
pub struct Side {
    pub shape: Shape,
    /// Whether the ring runs from the shape's end to its start.
    pub is_reversed: bool,
    /// The number of the line that it is a stretch of.
    pub line: usize,
    /// Whether the ring on its other hand is the outside of a connected figure.
    pub is_outermost: bool,
}

/// A closed walk along lines.
#[derive(Clone, Debug)]
pub struct Ring {
    pub sides: Vec<Side>,
    pub outline: Vec<Point>,
    /// Negative for a walk round the outside of a figure.
    pub area: f64,
}

#[derive(Clone, Debug)]
pub struct Region {
    pub border: Ring,
    /// The outsides of the figures that lie loose within the border.
    pub islands: Vec<Ring>,
    /// Whether its own figure is an island in another region.
    pub is_enclosed: bool,
}

impl Ring {
    fn edges(&self) -> impl Iterator<Item = (&Point, &Point)> {
        self.outline.iter().zip(self.outline.iter().cycle().skip(1))
    }

    /// Where a level line crosses the ring.
    fn cuts(&self, y: f64) -> impl Iterator<Item = f64> {
        let crossing = self.edges().filter(move |(a, b)| (a.y > y) != (b.y > y));
        crossing.map(move |(a, b)| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y))
    }

    pub fn contains(&self, p: Point) -> bool {
        self.cuts(p.y).filter(|&x| p.x < x).count() % 2 == 1
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.outline.iter().copied())
    }
}

impl Region {
    pub fn rings(&self) -> impl Iterator<Item = &Ring> {
        [&self.border].into_iter().chain(&self.islands)
    }

    pub fn area(&self) -> f64 {
        self.rings().map(|ring| ring.area).sum()
    }

    pub fn contains(&self, p: Point) -> bool {
        self.border.contains(p) && !self.islands.iter().any(|island| island.contains(p))
    }

    /// A point well inside: the middle of the longest of a few level chords.
    pub fn inner_point(&self) -> Point {
        let bounds = self.border.bounds();
        let chords = [0.49, 0.27, 0.73].into_iter().flat_map(|share| {
            let y = bounds.low.y + share * bounds.size().y;
            let mut cuts: Vec<f64> = self.rings().flat_map(|ring| ring.cuts(y)).collect();
            cuts.sort_by(f64::total_cmp);
            cuts.chunks_exact(2).map(|pair| Shape::Bar([pair[0], y].into(), [pair[1], y].into())).collect::<Vec<_>>()
        });
        least(chords, |chord| -chord.length()).map_or(bounds.center(), |chord| chord.middle())
    }
}

/// The lines cut at every junction, each piece with its line's number.
fn stretches(shapes: &[&Shape], tolerance: f64) -> Vec<(usize, Shape)> {
    let index = BoxIndex::new(shapes.iter().map(|shape| shape.bounds().grown(tolerance)));
    let mut found = Vec::new();
    for (i, shape) in shapes.iter().enumerate() {
        let mut cuts = vec![0.0, shape.length()];
        for other in index.meeting(shape.bounds()).filter(|&j| j != i).map(|j| shapes[j]) {
            let crossings =
                if shape.tangency(other, tolerance).is_some() { Vec::new() } else { shape.crossings(other) };
            let meetings = crossings.into_iter().chain(other.ends().into_iter().filter(|_| !other.is_circle()));
            cuts.extend(
                meetings.filter(|&p| shape.distance(p).max(other.distance(p)) < tolerance).map(|p| shape.along(p)),
            );
        }
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|later, earlier| *later - *earlier < tolerance);
        found.extend(cuts.windows(2).map(|pair| (i, shape.part(pair[0], pair[1]))));
    }
    found
}

/// The stretches, each with the numbers of the junctions at its ends. Where two run together from one junction to
/// another, nothing says which is on the left, so only the first is kept.
fn between_junctions(stretches: Vec<(usize, Shape)>, tolerance: f64) -> (Vec<(usize, Shape)>, Vec<[usize; 2]>) {
    let ends: Vec<Point> = stretches.iter().flat_map(|(_, shape)| shape.ends()).collect();
    let index = BoxIndex::new(ends.iter().map(|&end| Bounds::of([end])));
    let junctions =
        connected_sets(ends.len(), (0..ends.len()).flat_map(|a| index.near(ends[a], tolerance).map(move |b| (a, b))));
    let numbers = membership(ends.len(), &junctions);
    let mut middles: FxHashMap<[usize; 2], Vec<Point>> = FxHashMap::default();
    let is_new = |((_, shape), [a, b]): &((usize, Shape), [usize; 2])| {
        let (known, middle) = (middles.entry([*a.min(b), *a.max(b)]).or_default(), shape.middle());
        let is_within_a_junction = a == b && shape.length() < 3.0 * tolerance;
        let is_new = !is_within_a_junction && known.iter().all(|other| (other - middle).norm() > tolerance);
        known.extend(is_new.then_some(middle));
        is_new
    };
    stretches.into_iter().zip(numbers.chunks(2).map(|pair| [pair[0], pair[1]])).filter(is_new).unzip()
}

/// Junctions, with each stretch as two opposite edges, numbered 2n and 2n + 1, that hold their points.
fn planar_graph(stretches: &[(usize, Shape)], ends: &[[usize; 2]], tolerance: f64) -> DiGraph<(), Vec<Point>> {
    let mut graph = DiGraph::new();
    let count = ends.iter().flatten().max().map_or(0, |last| last + 1);
    let nodes: Vec<NodeIndex> = (0..count).map(|_| graph.add_node(())).collect();
    for ((_, stretch), ends) in stretches.iter().zip(ends) {
        let step = if stretch.is_bar() { f64::MAX } else { (3.0 * tolerance).min(stretch.length() / 4.0) };
        let points: Vec<Point> = stretch.points(step).collect();
        graph.add_edge(nodes[ends[0]], nodes[ends[1]], points.clone());
        graph.add_edge(nodes[ends[1]], nodes[ends[0]], points.into_iter().rev().collect());
    }
    graph
}

/// The edges round each region. Turning as sharply left as possible at every junction walks round one.
fn walks(graph: &DiGraph<(), Vec<Point>>) -> Vec<Vec<usize>> {
    let bearing = |edge: EdgeIndex| (graph[edge][1] - graph[edge][0]).y.atan2((graph[edge][1] - graph[edge][0]).x);
    let next = |edge: EdgeIndex| {
        let back = EdgeIndex::new(edge.index() ^ 1);
        let onward = graph.edges(graph.edge_endpoints(edge)?.1).map(|onward| onward.id());
        least(onward, |&onward| (bearing(back) - bearing(onward) - 1e-9).rem_euclid(std::f64::consts::TAU))
    };
    let mut walked = vec![false; graph.edge_count()];
    let walk = |start: EdgeIndex| {
        let edges = std::iter::successors(Some(start), |&edge| next(edge)).map(EdgeIndex::index);
        edges.take_while(|&edge| !std::mem::replace(&mut walked[edge], true)).collect::<Vec<usize>>()
    };
    graph.edge_indices().map(walk).filter(|walk| !walk.is_empty()).collect()
}

/// Lines within `tolerance` of each other meet. A line that ends in the open bounds nothing.
pub fn regions(shapes: &[&Shape], tolerance: f64) -> Vec<Region> {
    let (stretches, ends) = between_junctions(stretches(shapes, tolerance), tolerance);
    let graph = planar_graph(&stretches, &ends, tolerance);
    let walks = walks(&graph);
    let walk_of = membership(graph.edge_count(), &walks);
    let bounding = |walk: usize| walks[walk].iter().copied().filter(|edge| walk_of[edge ^ 1] != walk_of[*edge]);
    let bare = |walk: usize| {
        let outline = bounding(walk).flat_map(|edge| graph[EdgeIndex::new(edge)][1..].to_vec()).collect();
        let ring = Ring { sides: Vec::new(), outline, area: 0.0 };
        Ring { area: ring.edges().map(|(a, b)| a.coords.perp(&b.coords)).sum::<f64>() / 2.0, ..ring }
    };
    let rings: Vec<Ring> = (0..walks.len()).map(bare).collect();
    let side = |edge: usize| {
        let (line, shape) = stretches[edge / 2].clone();
        Side { shape, is_reversed: edge % 2 == 1, line, is_outermost: rings[walk_of[edge ^ 1]].area < 0.0 }
    };
    let ring = |walk: usize| Ring { sides: bounding(walk).map(side).collect(), ..rings[walk].clone() };
    let figures = connected_sets(walks.len(), walk_of.chunks(2).map(|pair| (pair[0], pair[1])));
    let figure_of = membership(walks.len(), &figures);
    let signed = |sign: f64| (0..walks.len()).filter(|&i| sign * rings[i].area > tolerance * tolerance).collect();
    let [borders, outsides]: [Vec<usize>; 2] = [1.0, -1.0].map(signed);
    let index = BoxIndex::new(borders.iter().map(|&border| rings[border].bounds()));
    let host = |island: usize| {
        let around = |&&i: &&usize| figure_of[i] != figure_of[island] && rings[i].contains(rings[island].outline[0]);
        least(index.near(rings[island].outline[0], 0.0).map(|i| &borders[i]).filter(around), |&&i| rings[i].area)
            .map(|&host| (island, host))
    };
    let islands: Vec<(usize, usize)> = outsides.into_iter().filter_map(host).collect();
    let region = |&border: &usize| Region {
        border: ring(border),
        islands: islands.iter().filter(|island| island.1 == border).map(|island| ring(island.0)).collect(),
        is_enclosed: islands.iter().any(|island| figure_of[island.0] == figure_of[border]),
    };
    borders.iter().map(region).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Arc;
    use std::f64::consts::FRAC_PI_2;

    #[test]
    fn a_line_across_a_tangent_join_loses_no_region() {
        let bar = |x0, y0, x1, y1| Shape::Bar(Point::new(x0, y0), Point::new(x1, y1));
        // A flange's rounded corner runs out on a strip, which has a hole's side just there.
        let corner =
            Shape::Arc(Arc { center: Point::new(8.0, 2.002), radius: 2.0, start: -FRAC_PI_2, sweep: FRAC_PI_2 });
        let strip =
            [bar(0., 0., 21., 0.), bar(21., 0., 21., 1.5), bar(0., 1.5, 21., 1.5), bar(8.2866, 0., 8.2866, 1.5)];
        let flange = [bar(0., 0., 0., 30.), bar(0., 30., 10., 30.), bar(10., 30., 10., 2.002), corner];
        let found = regions(&strip.iter().chain(&flange).collect::<Vec<_>>(), 0.156);
        let area: f64 = found.iter().map(Region::area).sum();
        assert!((area - 316.5).abs() < 0.5, "{area}");
    }
}
