//! A thread is drawn as a second, thin outline beside the true one. It is a symbol, and no edge of the solid.

use super::{Style, View};
use crate::geometry::{Arc, Bounds, Point3, Shape};

/// Radians: ISO 6410 draws a thread end-on as about three quarters of a circle.
const OPEN_RING: std::ops::Range<f64> = 4.1..5.7;
/// A thread's minor diameter over its major.
const DEPTHS: std::ops::Range<f64> = 0.7..0.94;

struct Thread {
    axis: usize,
    center: Point3,
    /// The radii of the symbol and of the true outline.
    radii: [f64; 2],
}

/// Marks the threads that each view shows end-on, and their lines in the other views.
pub fn mark(views: &mut [View], tolerance: f64) {
    let mut threads = Vec::new();
    for view in views.iter_mut() {
        let circles: Vec<Arc> = view
            .lines
            .iter()
            .filter_map(|line| line.shape.arc())
            .filter(|arc| arc.sweep > OPEN_RING.end)
            .copied()
            .collect();
        let ends: Vec<_> =
            view.lines.iter().filter(|line| line.shape.is_bar()).flat_map(|line| line.shape.ends()).collect();
        for line in &mut view.lines {
            // A bore that a keyway or a flat interrupts ends on those.
            let is_open =
                line.shape.ends().iter().any(|own| ends.iter().all(|end| (end - own).norm() > 2.0 * tolerance));
            let Some(ring) = line.shape.arc().filter(|arc| OPEN_RING.contains(&arc.sweep) && is_open) else { continue };
            let is_its_own = |circle: &&Arc| {
                (circle.center - ring.center).norm() < 1.5 * tolerance
                    && DEPTHS.contains(&(circle.radius.min(ring.radius) / circle.radius.max(ring.radius)))
            };
            if let Some(circle) = circles.iter().find(is_its_own) {
                threads.push(Thread {
                    axis: view.facing.depth(),
                    center: view.facing.raise(circle.center, 0.0),
                    radii: [ring.radius, circle.radius],
                });
                line.style = Style::Symbolic;
            }
        }
    }
    for (view, thread) in (0..views.len()).flat_map(|v| threads.iter().map(move |thread| (v, thread))) {
        let view = &mut views[view];
        let Some(along) = view.facing.axes().iter().position(|&axis| axis == thread.axis) else { continue };
        let (middle, slack) = (
            view.facing.flatten(thread.center)[1 - along],
            tolerance.min(0.45 * (thread.radii[0] - thread.radii[1]).abs()),
        );
        let lies_at = |shape: &Shape, radius: f64| {
            shape.is_bar() && shape.ends().iter().all(|end| ((end[1 - along] - middle).abs() - radius).abs() < slack)
        };
        let outlines: Vec<Bounds> = view
            .lines
            .iter()
            .filter(|line| lies_at(&line.shape, thread.radii[1]))
            .map(|line| line.shape.bounds())
            .collect();
        for line in view.lines.iter_mut().filter(|line| lies_at(&line.shape, thread.radii[0])) {
            // A clearance hole in line with a tapped one is as wide as the symbol, but has no outline beside it.
            let is_alone = !outlines.is_empty()
                && outlines.iter().all(|outline| outline.gap_along(&line.shape.bounds(), along) > tolerance);
            if line.style != Style::Visible || line.shape.length() < 8.0 * thread.radii[0] && !is_alone {
                line.style = Style::Symbolic;
            }
        }
    }
}
