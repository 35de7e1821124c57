//! The surfaces that the part's faces might lie on, each as flat patches.

use crate::geometry::{Arc, Bounds, Point, Point3, Profile, Shape, Surface, Vector3};
use crate::views::{Arrangement, Facing, View};
use std::f64::consts::TAU;

/// Facets in a full circle. The fewest stray from it by half a percent of its radius.
const FACETS: std::ops::Range<f64> = 32.0..4096.0;
/// Tolerances by which facets may stray from it.
const FACET_ERROR: f64 = 0.35;
/// Tolerances by which a flat patch runs past its line's ends, so that no block leaks at a corner.
pub const OVERSHOOT: f64 = 1.5;

#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// A line that is a turned face's outline, or may be the meeting of two rounds, gets no wall of its own.
    Plain,
    /// Only free-form curves get no wall.
    Analytic,
    /// A surface spans what its line spans.
    AsDrawn,
    /// Level lines cross the whole view and arcs close, which makes up for lines that were lost.
    Produced,
}

/// A flat convex piece of a surface.
pub struct Patch {
    pub ring: Vec<Point3>,
    pub surface: usize,
}

/// A line parallel to a model axis, with rounds about it.
#[derive(Clone)]
pub struct Spindle {
    pub axis: usize,
    /// Its coordinates on the next two axes.
    pub center: Point,
    /// The arcs drawn about it.
    pub arcs: Vec<Arc>,
    /// Angles at which lines end on those arcs.
    corners: Vec<f64>,
}

/// A place to either side of a face that a drafter means though no view shows it, and its length.
pub type Expected = ([Point3; 2], f64);

pub struct Proposals {
    pub surfaces: Vec<Surface>,
    pub patches: Vec<Patch>,
    pub spindles: Vec<Spindle>,
    /// The lines that are surely the outlines of leaning holes, or the edges of blends.
    pub outlines: Vec<(Facing, Shape)>,
    pub expected: Vec<Expected>,
    /// Millimetres within which solved numbers are equal.
    pub exact: f64,
}

/// Even angles through a turn with the `corners` among them, ascending from zero. Quarter turns are always there,
/// and equal radii get equal angles, so that a ball's facets meet those of the rounds tangent to it.
pub fn facet_angles(radius: f64, tolerance: f64, corners: &[f64]) -> Vec<f64> {
    let needed = TAU / (8.0 * FACET_ERROR * tolerance / radius).sqrt();
    let count = (needed.clamp(FACETS.start, FACETS.end) as usize).next_multiple_of(8);
    let step = TAU / count as f64;
    let corners: Vec<f64> = corners.iter().map(|angle| (angle + 1e-7).rem_euclid(TAU) - 1e-7).collect();
    let is_clear = |i: &usize| {
        i.is_multiple_of(count / 4) || corners.iter().all(|corner| (corner - *i as f64 * step).abs() > 0.3 * step)
    };
    let mut angles: Vec<f64> = (0..count).filter(is_clear).map(|i| i as f64 * step).collect();
    for corner in corners {
        if angles.iter().all(|angle| (angle - corner).abs() > 1e-7) {
            angles.push(corner);
        }
    }
    angles.sort_by(f64::total_cmp);
    angles
}

/// The arc's ends, and between them its points at those of `angles` that it covers.
pub fn arc_corners(arc: &Arc, angles: &[f64]) -> Vec<Point> {
    let mut turns: Vec<f64> = angles.iter().map(|angle| (angle - arc.start).rem_euclid(TAU)).collect();
    turns.retain(|turn| (1e-6..arc.sweep - 1e-6).contains(turn));
    turns.sort_by(f64::total_cmp);
    [0.0].into_iter().chain(turns).chain([arc.sweep]).map(|turn| arc.at_angle(arc.start + turn)).collect()
}

impl Spindle {
    pub fn new(axis: usize, center: Point) -> Self {
        Self { axis, center, arcs: Vec::new(), corners: Vec::new() }
    }

    /// All rounds about one spindle share these, so that their facets meet edge to edge.
    /// `widest` is the largest radius about a spindle that no view shows end-on.
    pub fn angles(&self, widest: f64, tolerance: f64) -> Vec<f64> {
        let radius = self.arcs.iter().map(|arc| arc.radius).reduce(f64::max).unwrap_or(widest);
        facet_angles(radius, tolerance, &self.corners)
    }

    pub fn widest_sweep(&self) -> f64 {
        self.arcs.iter().map(|arc| arc.sweep).fold(0.0, f64::max)
    }

    /// Whether the rounds about the spindle pass an angle. A rounded corner's pass only a quarter of them.
    pub fn covers(&self, angle: f64) -> bool {
        self.arcs.is_empty() || self.widest_sweep() > TAU / 2.0 + 1e-3 || self.arcs.iter().any(|arc| arc.covers(angle))
    }

    pub fn at(&self, flat: Point, height: f64) -> Point3 {
        Point3::from(
            Vector3::ith((self.axis + 1) % 3, flat.x)
                + Vector3::ith((self.axis + 2) % 3, flat.y)
                + Vector3::ith(self.axis, height),
        )
    }

    pub fn surface(&self, profile: Profile) -> Surface {
        Surface::Turned { origin: self.at(self.center, 0.0), axis: Vector3::ith(self.axis, 1.0), profile }
    }
}

impl Proposals {
    pub fn none(arrangement: &Arrangement) -> Self {
        /// A share of the part's size: far above rounding error, far below anything drawn.
        const EXACT: f64 = 1e-7;
        let exact = EXACT * (arrangement.high - arrangement.low).norm();
        Self {
            surfaces: Vec::new(),
            patches: Vec::new(),
            spindles: Vec::new(),
            outlines: Vec::new(),
            expected: Vec::new(),
            exact,
        }
    }

    /// Adds a face square to a line of sight, across some bounds.
    pub fn add_face(&mut self, facing: Facing, Bounds { low, high }: Bounds, offset: f64) {
        let ring = [low, Point::new(high.x, low.y), high, Point::new(low.x, high.y)].map(|p| facing.raise(p, offset));
        self.add(Surface::Plane { normal: Vector3::ith(facing.depth(), 1.0), offset }, vec![ring.to_vec()]);
    }

    /// Adds patches on a surface, in an order that keeps each one's plane from cutting far.
    pub fn add(&mut self, surface: Surface, rings: Vec<Vec<Point3>>) {
        let known = self.surfaces.iter().position(|other| other.coincides(&surface, self.exact));
        let number = known.unwrap_or(self.surfaces.len());
        self.surfaces.extend(known.is_none().then_some(surface));
        let mut rings: Vec<(usize, Vec<Point3>)> = rings.into_iter().enumerate().collect();
        rings.sort_by_key(|(i, _)| i.reverse_bits());
        self.patches.extend(rings.into_iter().map(|(_, ring)| Patch { ring, surface: number }));
    }

    pub fn spindle(&self, axis: usize, center: Point) -> Option<usize> {
        self.spindles.iter().position(|spindle| spindle.axis == axis && (spindle.center - center).norm() <= self.exact)
    }

    pub fn gather_spindles(&mut self, arrangement: &Arrangement) {
        for view in &arrangement.views {
            let ends: Vec<Point> =
                view.lines.iter().filter(|line| !line.shape.is_circle()).flat_map(|line| line.shape.ends()).collect();
            for arc in view.lines.iter().filter_map(|line| line.shape.arc()) {
                let axis = view.facing.depth();
                let known = self.spindle(axis, arc.center);
                let i = known.unwrap_or(self.spindles.len());
                self.spindles.extend(known.is_none().then(|| Spindle::new(axis, arc.center)));
                let on_it = ends.iter().filter(|&end| ((end - arc.center).norm() - arc.radius).abs() <= self.exact);
                self.spindles[i].corners.extend(on_it.map(|&end| arc.angle_of(end)));
                self.spindles[i].arcs.push(*arc);
            }
        }
    }
}

/// Whether a view has a line of the part within reach of a point.
pub fn is_drawn(view: &View, p: Point, reach: f64) -> bool {
    view.lines.iter().any(|line| line.is_sure() && line.shape.distance(p) < reach)
}
