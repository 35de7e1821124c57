//! A ball end mill sweeps to and fro over the sloped and curved faces, dropped on to the facets at each place.

use super::{Cut, Pass};
use crate::geometry::{Bounds, BoxIndex, Point, Point3, Vector, Vector3};
use crate::model::CHORD_ERROR;
use crate::solid::Mesh;

/// Millimetres by which a move may stray from the ball's true path, and the shortest that it is halved to.
const STRAY: f64 = 0.004;
const SHORTEST_MOVE: f64 = 0.004;

struct Ball {
    radius: f64,
    floor: f64,
    /// The facets that face up, the highest first, with their normals and their tops.
    facets: Vec<([Point3; 3], Vector3, f64)>,
    index: BoxIndex,
}

/// Where the tip is, and whether the ball rests on a slope there.
#[derive(Clone, Copy)]
struct Rest {
    tip: Point3,
    is_sloped: bool,
}

impl Ball {
    /// The height of the ball's centre when it rests on a side, or on one of its ends.
    fn on_side(&self, p: Point, a: Point3, b: Point3) -> Option<f64> {
        let run = (b - a).xy().norm();
        let way = (b - a).xy().try_normalize(1e-9).unwrap_or(Vector::x());
        let (along, slope) = ((p - a.xy()).dot(&way), if run > 1e-9 { (b.z - a.z) / run } else { 0.0 });
        let squared = self.radius.powi(2) - way.perp(&(p - a.xy())).powi(2);
        let touch = (along + squared.max(0.0).sqrt() * slope / slope.hypot(1.0)).clamp(0.0, run);
        Some(squared - (touch - along).powi(2))
            .filter(|&rise| rise >= 0.0)
            .map(|rise| a.z + slope * touch + rise.sqrt())
    }

    fn on_facet(&self, p: Point, corners: &[Point3; 3], normal: &Vector3) -> Option<f64> {
        let (touch, sides) = (p - normal.xy() * self.radius, || (0..3).map(|i| (corners[i], corners[(i + 1) % 3])));
        if sides().all(|(a, b)| (b - a).xy().perp(&(touch - a.xy())) >= 0.0) {
            return Some(
                corners[0].z - normal.xy().dot(&(touch - corners[0].xy())) / normal.z + normal.z * self.radius,
            );
        }
        sides().filter_map(|(a, b)| self.on_side(p, a, b)).reduce(f64::max)
    }

    fn drop(&self, p: Point) -> Rest {
        let (mut near, mut rest): (Vec<usize>, _) = (
            self.index.near(p, self.radius).collect(),
            Rest { tip: Point3::new(p.x, p.y, self.floor), is_sloped: false },
        );
        near.sort_unstable();
        for (corners, normal, top) in near.into_iter().map(|i| &self.facets[i]) {
            if top + CHORD_ERROR < rest.tip.z {
                break;
            }
            // The ball is made larger by the facets' error, which its tip keeps clear by.
            let Some(tip) = self.on_facet(p, corners, normal).map(|center| center - self.radius + CHORD_ERROR) else {
                continue;
            };
            let is_sloped = (1e-3..1.0 - 1e-9).contains(&normal.z);
            rest.is_sloped = if tip > rest.tip.z + 1e-9 {
                is_sloped
            } else {
                rest.is_sloped && (is_sloped || tip < rest.tip.z - 1e-9)
            };
            rest.tip.z = rest.tip.z.max(tip);
        }
        rest
    }

    /// Adds the places after `from` up to `to`. At a cliff the tip goes straight up before it, or straight down after.
    fn follow(&self, from: Rest, to: Rest, path: &mut Vec<Rest>) {
        let (step, halfway) = (to.tip - from.tip, nalgebra::center(&from.tip, &to.tip));
        if step.xy().norm() < SHORTEST_MOVE {
            let (low, high) = if step.z > 0.0 { (from, to) } else { (to, from) };
            return path.extend([Rest { tip: Point3::new(low.tip.x, low.tip.y, high.tip.z), ..high }, to]);
        }
        let middle = self.drop(halfway.xy());
        let is_straight = (middle.tip - halfway).cross(&step).norm() < STRAY * step.norm();
        if is_straight && step.z.abs() < 4.0 * step.xy().norm() + STRAY.sqrt() {
            return path.push(to);
        }
        self.follow(from, middle, path);
        self.follow(middle, to, path);
    }
}

/// Leaves out the points that lie on the straight move between their neighbours.
fn straightened(points: impl Iterator<Item = Point3>) -> Pass {
    let mut pass: Pass = Vec::new();
    for p in points {
        if let [.., a, b] = pass[..]
            && (b - a).cross(&(p - b)).norm() < 1e-7 * (p - a).norm()
            && (b - a).dot(&(p - b)) >= 0.0
        {
            pass.pop();
        }
        pass.push(p);
    }
    pass
}

pub fn passes(mesh: &Mesh, stock: &Bounds, cut: &Cut) -> Vec<Pass> {
    let tops = mesh.polygons.iter().filter(|polygon| polygon.normal.z > 1e-9);
    let facet = |(corners, normal): ([Point3; 3], Vector3)| {
        (corners, normal, corners.iter().map(|p| p.z).fold(f64::MIN, f64::max))
    };
    let mut facets: Vec<_> =
        tops.flat_map(|own| mesh.triangles_of(own).map(|corners| (corners, own.normal))).map(facet).collect();
    facets.sort_by(|a, b| b.2.total_cmp(&a.2));
    let index = BoxIndex::new(facets.iter().map(|facet| Bounds::of(facet.0.map(|p| p.xy()))));
    let ball = Ball { radius: cut.radius + CHORD_ERROR, floor: mesh.bounds().0.z, facets, index };
    let reach = stock.grown(cut.radius);
    // Between two places this far apart, nothing can stand further into the ball than it may stray.
    let [columns, rows] =
        [(reach.size().x / (8.0 * cut.radius * STRAY).sqrt()).ceil(), (reach.size().y / cut.stepover).ceil()];
    let (mut sweeps, mut found) = (Vec::new(), Vec::new());
    for row in 0..=rows as usize {
        let place = |i: usize| {
            let share = if row % 2 == 0 { i as f64 / columns } else { 1.0 - i as f64 / columns };
            ball.drop(reach.low + reach.size().component_mul(&Vector::new(share, row as f64 / rows)))
        };
        let mut path = vec![place(0)];
        (1..=columns as usize).for_each(|i| ball.follow(path[path.len() - 1], place(i), &mut path));
        sweeps.push(path);
    }
    // A part with no slopes in reach has its flat tops swept instead.
    let has_slopes = sweeps.iter().flatten().any(|rest| rest.is_sloped);
    for path in sweeps {
        let is_wanted = |rest: &Rest| if has_slopes { rest.is_sloped } else { rest.tip.z > ball.floor };
        let sides: Vec<&[Rest]> = path.windows(2).collect();
        let runs = sides
            .chunk_by(|a, b| a.iter().any(is_wanted) == b.iter().any(is_wanted))
            .filter(|run| run[0].iter().any(is_wanted));
        found.extend(
            runs.map(|run| straightened(run.iter().map(|side| side[0].tip).chain([run[run.len() - 1][1].tip]))),
        );
    }
    found
}
