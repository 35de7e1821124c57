//! A view as a planar graph, and the loops that its visible lines enclose.

use super::{Style, View};
use crate::geometry::{Bounds, BoxIndex, Point, Shape, connected_sets, least, median, membership};
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;

/// The outer boundary of one region of a view.
#[derive(Clone, Debug)]
pub struct Loop {
    pub outline: Vec<Point>,
    pub area: f64,
    pub hatched: bool,
}

impl Loop {
    pub fn contains(&self, p: Point) -> bool {
        let sides = self.outline.iter().zip(self.outline.iter().cycle().skip(1));
        sides.filter(|(a, b)| (a.y > p.y) != (b.y > p.y) && p.x < a.x + (b.x - a.x) * (p.y - a.y) / (b.y - a.y)).count()
            % 2
            == 1
    }

    /// The number of the smallest loop around a point.
    pub fn innermost(loops: &[Self], p: Point) -> Option<usize> {
        least((0..loops.len()).filter(|&i| loops[i].contains(p)), |&i| loops[i].area)
    }
}

/// The lines cut at every junction.
fn stretches(shapes: &[&Shape], tolerance: f64) -> Vec<Shape> {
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
        found.extend(cuts.windows(2).map(|pair| shape.part(pair[0], pair[1])));
    }
    found
}

/// Junctions, with each stretch as two opposite edges, numbered 2n and 2n + 1, that hold their points.
fn planar_graph(stretches: &[Shape], tolerance: f64) -> DiGraph<(), Vec<Point>> {
    let ends: Vec<Point> = stretches.iter().flat_map(Shape::ends).collect();
    let index = BoxIndex::new(ends.iter().map(|&end| Bounds::of([end])));
    let junctions =
        connected_sets(ends.len(), (0..ends.len()).flat_map(|a| index.near(ends[a], tolerance).map(move |b| (a, b))));
    let mut graph = DiGraph::new();
    let nodes: Vec<NodeIndex> = junctions.iter().map(|_| graph.add_node(())).collect();
    for (stretch, ends) in stretches.iter().zip(membership(ends.len(), &junctions).chunks(2)) {
        let step = if stretch.is_bar() { f64::MAX } else { (3.0 * tolerance).min(stretch.length() / 4.0) };
        let points: Vec<Point> = stretch.points(step).collect();
        graph.add_edge(nodes[ends[0]], nodes[ends[1]], points.clone());
        graph.add_edge(nodes[ends[1]], nodes[ends[0]], points.into_iter().rev().collect());
    }
    graph
}

pub fn loops(view: &View, tolerance: f64) -> Vec<Loop> {
    let graph = planar_graph(&stretches(&view.styled(Style::Visible).collect::<Vec<_>>(), tolerance), tolerance);
    let bearing = |edge: EdgeIndex| (graph[edge][1] - graph[edge][0]).y.atan2((graph[edge][1] - graph[edge][0]).x);
    // Turning as sharply left as possible at every junction walks round one region.
    let next = |edge: EdgeIndex| {
        let back = EdgeIndex::new(edge.index() ^ 1);
        let onward = graph.edges(graph.edge_endpoints(edge)?.1).map(|onward| onward.id());
        least(onward, |&onward| (bearing(back) - bearing(onward) - 1e-9).rem_euclid(std::f64::consts::TAU))
    };
    let (mut walked, mut loops) = (vec![false; graph.edge_count()], Vec::new());
    for start in graph.edge_indices() {
        let edges = std::iter::successors(Some(start), |&edge| next(edge))
            .take_while(|edge| !std::mem::replace(&mut walked[edge.index()], true));
        let outline: Vec<Point> = edges.flat_map(|edge| graph[edge][1..].to_vec()).collect();
        let area =
            outline.iter().zip(outline.iter().cycle().skip(1)).map(|(a, b)| a.coords.perp(&b.coords)).sum::<f64>()
                / 2.0;
        if area > tolerance * tolerance {
            loops.push(Loop { outline, area, hatched: false });
        }
    }
    let marks = view
        .hatching
        .iter()
        .flat_map(|line| line.part(tolerance, line.length() - tolerance).points(2.0 * tolerance).collect::<Vec<_>>());
    let marked: Vec<usize> = marks.filter_map(|p| Loop::innermost(&loops, p)).collect();
    let density = |i: usize| marked.iter().filter(|&&own| own == i).count() as f64 / loops[i].area;
    let densities: Vec<f64> = (0..loops.len()).map(density).collect();
    // A line of hatching may stray over a border, but only a hatched loop has it as densely as the rest.
    if let Some(usual) = median(marked.iter().map(|&i| densities[i])) {
        loops.iter_mut().zip(densities).for_each(|(region, density)| region.hatched = density > 0.6 * usual);
    }
    loops
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Arc, Vector3};
    use crate::views::{Facing, Line};

    #[test]
    fn a_divided_plate_with_a_hole_has_three_loops_and_one_is_hatched() {
        let bar = |x0, y0, x1, y1| Shape::Bar(Point::new(x0, y0), Point::new(x1, y1));
        let shapes = [
            bar(0., 0., 40., 0.),
            bar(0., 20., 40., 20.),
            bar(0., 0., 0., 20.),
            bar(40., 0., 40., 20.),
            bar(10., 0., 10., 20.),
            Shape::Arc(Arc::circle(Point::new(25., 10.), 5.)),
        ];
        let mut view = View::new(Facing::Top, Bounds::EMPTY, Vector3::zeros());
        view.lines = shapes.map(|shape| Line { drawn: shape.clone(), shape, style: Style::Visible }).to_vec();
        view.hatching = vec![bar(0., 2., 10., 12.)];
        let mut found: Vec<_> =
            loops(&view, 0.2).iter().map(|region| (region.area.round() as i32, region.hatched)).collect();
        found.sort();
        assert_eq!(found, [(78, false), (200, true), (600, false)]);
    }
}
