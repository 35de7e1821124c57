//! Traces small holes and slots afresh, each as a whole. Centre lines cut their rims into pieces that are too short
//! to grow from, but the paper that a rim encloses shows where it lies.

use super::Wire;
use super::section::{self, Section};
use crate::geometry::{Arc, Bounds, BoxIndex, Point, Shape, Vector, across, connected_sets, heading, quantile};
use crate::raster::{INKED, Ink};
use nalgebra::{Matrix5, Vector5};
use rustc_hash::FxHashMap;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// Pen widths: the longest opening, and the widest line that may part two islands of paper in one.
const LARGEST: f64 = 32.0;
const WIDEST_PARTING: f64 = 2.0;
/// Line widths. A rim of a smaller radius has the ink of a cell in a grid, and if it stands alone, that of a blot.
const SMALLEST_RADIUS: [f64; 2] = [1.1, 0.75];
/// Places at which each half round is looked at.
const PLACES: usize = 16;
/// The share of the slanting places that must stand clear of other lines. In a cell of a grid they are all junctions.
const CLEAR: f64 = 0.45;
/// The sine of the least slant.
const SLANTING: f64 = 0.35;
/// A place is not clear if it is wider than the rim by this ratio and these pixels.
const SWOLLEN: (f64, f64) = (1.2, 0.5);
/// The most that a rim's middle strays on average: pixels, and a share of its width.
const SCATTER: (f64, f64) = (0.22, 0.035);

/// The places that a rim may have in common with others, which only touch it.
const SHARED: usize = PLACES / 3;

/// A circle, a level or upright slot, or such a window with round corners.
#[derive(Clone, Copy)]
struct Rim {
    center: Point,
    radius: f64,
    /// From its middle to the centre of each corner, across and down.
    reach: Vector,
}

impl Rim {
    fn within(bounds: Bounds) -> Self {
        let (center, half) = (bounds.center(), bounds.size() / 2.0);
        Self { center, radius: half.min(), reach: half.add_scalar(-half.min()) }
    }

    /// The centre of the round that faces some way.
    fn hub(&self, out: Vector) -> Point {
        self.center + self.reach.component_mul(&out.map(f64::signum))
    }

    fn shapes(&self) -> Vec<Shape> {
        let (count, first) = match (self.reach.x > 0.0, self.reach.y > 0.0) {
            (false, false) => return vec![Shape::Arc(Arc::circle(self.center, self.radius))],
            (true, false) => (2, -FRAC_PI_2),
            (false, true) => (2, 0.0),
            (true, true) => (4, 0.0),
        };
        let sweep = TAU / f64::from(count);
        let round = |i: u32| {
            let start = first + f64::from(i) * sweep;
            Shape::Arc(Arc { start, sweep, ..Arc::circle(self.hub(heading(start + sweep / 2.0)), self.radius) })
        };
        (0..count).flat_map(|i| [round(i), Shape::Bar(round(i).ends()[1], round(i + 1).ends()[0])]).collect()
    }

    /// Places round it, each with the way outward.
    fn places(&self) -> impl Iterator<Item = (Point, Vector)> + use<> {
        let own @ Self { center, radius, reach } = *self;
        let rounds = (0..2 * PLACES).map(move |i| {
            let out = heading((i as f64 + 0.5) * PI / PLACES as f64);
            (own.hub(out) + out * radius, out)
        });
        let sides = [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)].into_iter().filter(move |side| reach[side.0] > 0.0);
        let side = move |(along, sign): (usize, f64)| {
            let out = Vector::ith(1 - along, sign);
            let middle = center + out * (radius + reach[1 - along]);
            [-0.7, 0.0, 0.7].map(|share| (middle + Vector::ith(along, share * reach[along]), out))
        };
        rounds.chain(sides.flat_map(side))
    }

    /// Its width, and how far outward its middle lies at each place that is clear of other lines.
    fn measured(&self, ink: &Ink) -> Option<(f64, Vec<(Vector, f64)>)> {
        let measure = |(p, out): (Point, Vector)| {
            let Section { middle, width } = section::measure(ink, p, across(out)).filter(|_| ink.is_inked(p))?;
            Some((out, (middle - p).dot(&out), width))
        };
        let found: Vec<(Vector, f64, f64)> = self.places().filter_map(measure).collect();
        let width = quantile(found.iter().map(|own| own.2), 0.35)?;
        let clear = found.into_iter().filter(|own| own.2 < SWOLLEN.0 * width + SWOLLEN.1);
        Some((width, clear.map(|own| (own.0, own.1)).collect()))
    }

    /// A step of least squares toward the ink.
    fn refitted(self, ink: &Ink) -> Option<Self> {
        /// Pixels, and a share of the radius. A slot that is shorter between its centres is a circle.
        const SHORTEST: (f64, f64) = (0.6, 0.08);
        let (mut normal, mut sum) = (Matrix5::identity() * 0.05, Vector5::zeros());
        for (out, off) in self.measured(ink)?.1 {
            let [across, down] = [0, 1].map(|k| if self.reach[k] > 0.0 { out[k].abs() } else { 0.0 });
            let row = Vector5::new(out.x, out.y, 1.0, across, down);
            (normal, sum) = (normal + row * row.transpose(), sum + row * off);
        }
        let step = normal.try_inverse()? * sum;
        let (mut radius, mut reach) = (self.radius + step.z, self.reach + step.fixed_rows::<2>(3));
        for own in reach.iter_mut() {
            if *own < SHORTEST.0 + SHORTEST.1 * radius {
                (radius, *own) = (radius + *own / 2.0, 0.0);
            }
        }
        Some(Self { center: self.center + step.xy(), radius, reach })
    }

    /// The rim round some paper, with its width, if the ink there is one.
    fn round(paper: Bounds, ink: &Ink) -> Option<(Self, f64)> {
        /// The share of its half width that a window's corners are first taken to have for their radius.
        const CORNER: f64 = 0.6;
        let slot = Self::within(paper.grown(0.5 + 0.55 * ink.pen));
        let window =
            Self { radius: CORNER * slot.radius, reach: slot.reach.add_scalar((1.0 - CORNER) * slot.radius), ..slot };
        slot.fitted(ink).or_else(|| window.fitted(ink).filter(|own| own.0.reach.min() > 0.0))
    }

    /// This rim moved onto its ink, with its width, if it is drawn there.
    fn fitted(self, ink: &Ink) -> Option<(Self, f64)> {
        let mut rim = self;
        let blank = |rim: &Self| rim.places().filter(|own| !ink.is_inked(own.0)).count();
        for _ in 0..3 {
            rim = Some(rim).filter(|own| blank(own) < PLACES / 2)?.refitted(ink)?;
        }
        let (width, clear) = rim.measured(ink)?;
        let is_slanting = |out: &Vector| out.abs().min() > SLANTING;
        let slanting = rim.places().filter(|own| is_slanting(&own.1)).count() as f64;
        let scatter = clear.iter().map(|own| own.1.abs()).sum::<f64>() / clear.len() as f64;
        let is_alone = 5 * clear.len() > 4 * rim.places().count();
        let is_drawn = blank(&rim) == 0
            && rim.radius > SMALLEST_RADIUS[usize::from(is_alone)] * width
            && clear.iter().filter(|own| is_slanting(&own.0)).count() as f64 > CLEAR * slanting
            && scatter < SCATTER.0 + SCATTER.1 * width;
        is_drawn.then_some((rim, width))
    }
}

/// The bounds of the small patches of paper that ink encloses, among those that hold some places.
fn islands(seeds: impl Iterator<Item = Point>, ink: &Ink) -> Vec<Bounds> {
    let (width, height) = ink.dark.dimensions();
    let (mut owners, mut found) = (FxHashMap::<[u32; 2], usize>::default(), Vec::new());
    for (number, seed) in seeds.enumerate() {
        crate::allowance::check();
        let (mut bounds, mut stack) = (Bounds::EMPTY, vec![[seed.x.round() as u32, seed.y.round() as u32]]);
        let is_enclosed = loop {
            let Some([x, y]) = stack.pop() else { break true };
            if !(1..width - 1).contains(&x) || !(1..height - 1).contains(&y) || bounds.size().max() > LARGEST * ink.pen
            {
                break false;
            } else if ink.dark.get_pixel(x, y)[0] < INKED {
                match owners.insert([x, y], number) {
                    Some(owner) if owner != number => break false,
                    Some(_) => continue,
                    None => stack.extend([[x - 1, y], [x + 1, y], [x, y - 1], [x, y + 1]]),
                }
                bounds = Bounds::around([bounds, Bounds::of([Point::new(x.into(), y.into())])]);
            }
        };
        found.extend((is_enclosed && bounds.size().min() >= 0.0).then_some(bounds));
    }
    found
}

/// What may be the paper in an opening: an island, two that a line parts, or all that lie together. Largest first.
fn papers(islands: &[Bounds], pen: f64) -> Vec<Bounds> {
    let index = &BoxIndex::new(islands.iter().copied());
    let near =
        |i: usize| index.meeting(islands[i].grown(WIDEST_PARTING * pen)).filter(move |&j| j > i).map(move |j| (i, j));
    let pairs: Vec<(usize, usize)> = (0..islands.len()).flat_map(near).collect();
    let sets = connected_sets(islands.len(), pairs.iter().copied()).into_iter().filter(|set| set.len() > 2);
    let sets = sets.chain(pairs.iter().map(|&(i, j)| vec![i, j])).chain((0..islands.len()).map(|i| vec![i]));
    let mut found: Vec<Bounds> = sets.map(|set| Bounds::around(set.iter().map(|&i| islands[i]))).collect();
    found.retain(|own| own.size().max() <= LARGEST * pen);
    found.sort_by(|a, b| {
        b.size().sum().total_cmp(&a.size().sum()).then(a.low.x.total_cmp(&b.low.x)).then(a.low.y.total_cmp(&b.low.y))
    });
    found
}

/// Whether a wire adds nothing to a rim and the longer lines that cross it.
fn is_a_piece(wire: &Wire, rim: &[Shape], width: f64, near: &[&Wire]) -> bool {
    let is_on_rim = |p: Point| rim.iter().any(|shape| shape.distance(p) < 0.6 * width + 0.5);
    let longer = || near.iter().filter(|other| other.shape.length() > wire.shape.length());
    let points: Vec<Point> = wire.shape.points(1.5).collect();
    let (on, off): (Vec<Point>, Vec<Point>) = points.into_iter().partition(|&p| is_on_rim(p));
    3 * on.len() > off.len() && off.into_iter().all(|p| longer().any(|other| other.shape.distance(p) < other.width))
}

/// Whether some bounds hold a small circle with its two centre lines, which is no letter.
pub fn is_a_marked_hole(bounds: &Bounds, ink: &Ink) -> bool {
    let radii = (3..).map(|step| f64::from(step) * 0.4 * ink.pen).take_while(|&own| own < bounds.size().min() / 2.0);
    let mut rims =
        radii.filter_map(|radius| Rim::round(Bounds::of([bounds.center()]).grown(radius - 0.55 * ink.pen), ink));
    rims.any(|(rim, width)| {
        let is_spoke =
            |way: Vector| [1.0, 1.6].iter().all(|out| ink.is_inked(rim.center + way * (rim.radius + out * width)));
        rim.reach.max() == 0.0 && [Vector::x(), Vector::y()].iter().all(|&way| is_spoke(way) && is_spoke(-way))
    })
}

pub fn retrace(wires: Vec<Wire>, ink: &Ink) -> Vec<Wire> {
    let is_short = |wire: &&Wire| !wire.shape.is_circle() && wire.shape.length() < LARGEST * ink.pen;
    let beside = |wire: &Wire| {
        let aside = across(wire.shape.tangent(wire.shape.length() / 2.0));
        [-1.0, 1.0].map(|side| wire.shape.middle() + aside * side * (0.6 * wire.width + 1.5))
    };
    let in_circles = wires.iter().filter_map(|wire| wire.shape.arc()).map(|arc| arc.center);
    let islands = islands(wires.iter().filter(is_short).flat_map(beside).chain(in_circles), ink);
    let index = BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds()));
    let (mut is_replaced, mut rims) = (vec![false; wires.len()], Vec::<Wire>::new());
    for (rim, width) in papers(&islands, ink.pen).into_iter().filter_map(|paper| Rim::round(paper, ink)) {
        let shapes = rim.shapes();
        let near: Vec<usize> = index.meeting(Bounds::around(shapes.iter().map(Shape::bounds)).grown(width)).collect();
        let others: Vec<&Wire> = near.iter().map(|&i| &wires[i]).collect();
        let follows = |wire: &Wire| rim.places().all(|own| wire.shape.distance(own.0) < 0.5 * width);
        // A centre mark in an opening leaves smaller islands, which have some of the same rim round them.
        let is_found = |p: Point| rims.iter().any(|wire| wire.shape.distance(p) < 0.5 * width);
        let shared = rim.places().filter(|own| is_found(own.0)).count();
        if others.iter().any(|wire| wire.shape.is_circle() && follows(wire)) || shared > SHARED {
            continue;
        }
        near.iter().for_each(|&i| is_replaced[i] |= is_a_piece(&wires[i], &shapes, width, &others));
        let wire = |shape| Wire::solid(shape, width);
        rims.extend(shapes.into_iter().map(wire));
    }
    wires.into_iter().zip(is_replaced).filter(|own| !own.1).map(|own| own.0).chain(rims).collect()
}
