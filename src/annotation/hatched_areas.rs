//! Gathers lines of hatching into the areas that they fill.

use crate::geometry::{Bounds, Point, Region, Shape, Vector, across, heading, least, median, regions};
use crate::layer::Layer;
use crate::vectorize::Wire;
use std::f64::consts::TAU;

/// The lines of a filled area, times their pitch, cover it to within this ratio.
const COVERAGE: std::ops::Range<f64> = 0.7..1.3;

#[derive(Clone)]
pub struct HatchedArea {
    pub region: Region,
    /// The unit direction of its lines, and the distance between them.
    pub way: Vector,
    pub pitch: f64,
    /// A point on one of them.
    pub origin: Point,
    /// The numbers of those lines among the sheet's wires.
    pub wires: Vec<usize>,
}

/// The area, if the lines are parallel and fill the whole region.
fn filled(region: Region, members: Vec<usize>, wires: &[(Layer, Wire)], tolerance: f64) -> Option<HatchedArea> {
    let lines = || members.iter().map(|&i| &wires[i].1.shape);
    let way = least(lines(), |line| -line.length())?.tangent(0.0);
    let mut levels: Vec<f64> = lines().map(|line| way.perp(&line.middle().coords)).collect();
    levels.sort_by(f64::total_cmp);
    let pitch = median(levels.windows(2).map(|pair| pair[1] - pair[0]).filter(|&step| step > tolerance))?;
    let parallel = lines().filter(|line| line.tangent(0.0).perp(&way).abs() < 0.2);
    let coverage = parallel.map(Shape::length).sum::<f64>() * pitch / region.area();
    // The usual step is too rough to carry a pattern across the whole area, but it counts the steps.
    let steps: f64 = levels.windows(2).map(|pair| ((pair[1] - pair[0]) / pitch).round()).sum();
    let pitch = (levels[levels.len() - 1] - levels[0]) / steps;
    let phase: Vector = levels.iter().map(|level| heading(TAU * (level - levels[0]) / pitch)).sum();
    let middle = region.border.bounds().center();
    let level = levels[0] + pitch * (phase.y.atan2(phase.x) / TAU + (steps / 2.0).round());
    let origin = middle + across(way) * (level - way.perp(&middle.coords));
    COVERAGE.contains(&coverage).then_some(HatchedArea { region, way, pitch, origin, wires: members })
}

pub fn find(wires: &[(Layer, Wire)], figures: &[Bounds], tolerance: f64) -> Vec<HatchedArea> {
    let mut areas: Vec<HatchedArea> = Vec::new();
    for figure in figures {
        let is_within = |wire: &Wire| figure.grown(tolerance).contains(wire.shape.middle());
        let mut left: Vec<usize> =
            (0..wires.len()).filter(|&i| wires[i].0 == Layer::Hatch && is_within(&wires[i].1)).collect();
        // A half section's hatching may stop at the centre line.
        for layers in [&[Layer::Visible][..], &[Layer::Visible, Layer::Center]] {
            if left.is_empty() {
                break;
            }
            let borders = wires.iter().filter(|(layer, wire)| layers.contains(layer) && is_within(wire));
            for region in regions(&borders.map(|(_, wire)| &wire.shape).collect::<Vec<_>>(), tolerance) {
                let members = left.iter().copied().filter(|&i| region.contains(wires[i].1.shape.middle())).collect();
                if let Some(area) = filled(region, members, wires, tolerance) {
                    left.retain(|i| !area.wires.contains(i));
                    areas.push(area);
                }
            }
        }
    }
    areas
}
