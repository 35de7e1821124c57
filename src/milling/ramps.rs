//! Most flat end mills do not cut at their centre, and so must move along as they go down.

use super::Pass;
use crate::geometry::{Point, Point3, Shape};

/// The slope of 3 degrees, which makers of cutters allow in steel.
const SLOPE: f64 = 0.05;
/// Millimetres above the stock at which a ramp starts.
const CLEARANCE: f64 = 0.1;
/// Millimetres. A shorter pass leaves no room to ramp, and would clear next to nothing.
const SHORTEST_PASS: f64 = 0.05;

/// A pass at a level, entered from the height `above` along its own path: round it as a helix if it closes, and
/// otherwise to and fro.
pub fn entered(path: &[Point], above: f64, level: f64) -> Option<Pass> {
    if Shape::Curve(path.to_vec()).length() < SHORTEST_PASS {
        return None;
    }
    let backward = || path.iter().rev().skip(1);
    let lap: Vec<Point> = match path.first() == path.last() {
        true => backward().copied().collect(),
        false => path[1..].iter().chain(backward()).copied().collect(),
    };
    // Laid out from its foot, so that it ends where the pass begins.
    let mut ramp = vec![Point3::new(path[0].x, path[0].y, level)];
    let mut left = (above + CLEARANCE - level) / SLOPE;
    for &corner in lap.iter().cycle() {
        let last = ramp[ramp.len() - 1];
        let step = (corner - last.xy()).cap_magnitude(left);
        ramp.push(last + step.push(SLOPE * step.norm()));
        left -= step.norm();
        if left < 1e-6 {
            break;
        }
    }
    Some(ramp.into_iter().rev().chain(path[1..].iter().map(|p| Point3::new(p.x, p.y, level))).collect())
}
