//! Flat faces that are edge-on in no view, found from the wireframe: slanted bars matched across views.

use super::proposals::{OVERSHOOT, Proposals, is_drawn};
use crate::geometry::{Point3, Shape, Surface, Vector3};
use crate::views::{Arrangement, View};

/// The sine of the least angle between two edges that fix a plane.
const DISTINCT: f64 = 0.05;

type Edge = [Point3; 2];

fn bars(view: &View) -> impl Iterator<Item = &Shape> {
    view.lines.iter().filter(|line| line.is_sure() && line.shape.is_bar()).map(|line| &line.shape)
}

/// The depths at which the other views have a corner in line with a point.
fn depths(arrangement: &Arrangement, view: &View, p: Point3) -> Vec<f64> {
    let (depth, tolerance) = (view.facing.depth(), arrangement.tolerance);
    let others = || arrangement.views.iter().filter(|other| other.facing.depth() != depth);
    let corners = others().flat_map(|other| {
        bars(other).flat_map(Shape::ends).map(move |end| (other, other.facing.raise(end, p[other.facing.depth()])))
    });
    let in_line =
        corners.filter(|(_, corner)| (view.facing.flatten(*corner) - view.facing.flatten(p)).norm() < tolerance);
    let mut depths: Vec<f64> = in_line
        .filter(|(_, corner)| others().all(|other| is_drawn(other, other.facing.flatten(*corner), tolerance)))
        .map(|(_, corner)| corner[depth])
        .collect();
    depths.sort_by(f64::total_cmp);
    depths.dedup_by(|a, b| *a - *b < tolerance);
    depths
}

/// The edges in space that a slanted bar could be, with the ghosts that some view does not show removed.
fn slanted_edges(arrangement: &Arrangement) -> Vec<Edge> {
    let mut edges = Vec::new();
    for view in &arrangement.views {
        for bar in bars(view).filter(|bar| bar.level_axis(0.0).is_none()) {
            let [starts, ends] = bar.ends().map(|end| {
                depths(arrangement, view, view.facing.raise(end, 0.0))
                    .into_iter()
                    .map(|depth| view.facing.raise(end, depth))
                    .collect::<Vec<_>>()
            });
            let is_shown = |[a, b]: &Edge| {
                let shows = |other: &View| {
                    (1..6).all(|i| {
                        is_drawn(other, other.facing.flatten(a.lerp(b, f64::from(i) / 6.0)), arrangement.tolerance)
                    })
                };
                arrangement.views.iter().all(shows)
            };
            edges.extend(starts.iter().flat_map(|&a| ends.iter().map(move |&b| [a, b])).filter(is_shown));
        }
    }
    edges
}

/// A face that is among the `blends` stands as it is.
pub fn propose(proposals: &mut Proposals, arrangement: &Arrangement, blends: &[Surface]) {
    let (edges, tolerance) = (slanted_edges(arrangement), arrangement.tolerance);
    let mut planes: Vec<(Vector3, Point3)> = Vec::new();
    let is_proposed = |normal: Vector3, p: Point3| {
        let mut flat = blends.iter().filter(|own| own.is_plane()).map(|own| own.gauge(p));
        flat.any(|(off, own)| off.abs() < tolerance && own.cross(&normal).norm() < DISTINCT)
    };
    for (i, edge) in edges.iter().enumerate() {
        let way = (edge[1] - edge[0]).normalize();
        let meeting =
            edges[..i].iter().filter(|other| other.iter().any(|a| edge.iter().any(|b| (a - b).norm() < tolerance)));
        // With two views, a face can also lie along the axis that neither looks down.
        let unseen = (0..3).filter(|&axis| arrangement.views.iter().all(|view| view.facing.depth() != axis));
        let seconds = meeting
            .map(|other| (other[1] - other[0]).normalize())
            .chain(unseen.filter(|&axis| way[axis].abs() < DISTINCT).map(|axis| Vector3::ith(axis, 1.0)));
        for normal in seconds.filter_map(|second| way.cross(&second).try_normalize(DISTINCT)) {
            let is_seen_flat = arrangement
                .views
                .iter()
                .all(|view| normal[view.facing.depth()].abs() * (edge[1] - edge[0]).norm() > tolerance);
            let is_known = |(other, p): &(Vector3, Point3)| {
                other.cross(&normal).norm() < DISTINCT && other.dot(&(edge[0] - p)).abs() < tolerance
            };
            if is_seen_flat && !planes.iter().any(is_known) && !is_proposed(normal, edge[0]) {
                planes.push((normal, edge[0]));
            }
        }
    }
    for (normal, anchor) in planes {
        let on_it: Vec<Point3> = edges
            .iter()
            .filter(|edge| edge.iter().all(|p| normal.dot(&(p - anchor)).abs() < tolerance))
            .flatten()
            .copied()
            .collect();
        let margin = Vector3::repeat(OVERSHOOT * tolerance);
        let (low, high) = on_it.iter().fold((anchor, anchor), |(low, high), p| (low.inf(p), high.sup(p)));
        // The patch is the plane over the box of its edges, seen along the axis that it faces most.
        let up = normal.iamax();
        let (u, v, corners) = ((up + 1) % 3, (up + 2) % 3, [low - margin, high + margin]);
        let corner = |(i, j): (usize, usize)| {
            let mut p = Point3::from(Vector3::ith(u, corners[i][u]) + Vector3::ith(v, corners[j][v]));
            p[up] = normal.dot(&(anchor - p)) / normal[up];
            p
        };
        proposals.add(
            Surface::Plane { normal, offset: normal.dot(&anchor.coords) },
            vec![[(0, 0), (1, 0), (1, 1), (0, 1)].map(corner).to_vec()],
        );
    }
}
