//! What the user asks of a tool path, and the sizes that are chosen where that is silent.

use super::roughing;
use crate::geometry::Vector3;
use crate::{Error, Model};

/// Millimetres.
const STANDARD_CUTTERS: [f64; 14] = [20.0, 16.0, 12.0, 10.0, 8.0, 6.0, 5.0, 4.0, 3.0, 2.5, 2.0, 1.5, 1.0, 0.5];
/// More contours or sweeps than this would keep a mill busy for weeks.
const MOST_PASSES: f64 = 50_000.0;

/// A kind of cutter, and with it a kind of path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tool {
    /// A flat end mill, which clears the stock level by level.
    Flat,
    /// A ball end mill, which finishes the sloped and curved faces after that.
    Ball,
}

/// Where the program's X0 Y0 Z0 is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Zero {
    /// The model's own origin.
    Model,
    /// The corner of the stock's top face that is lowest along the other two axes.
    Corner,
    /// The middle of the stock's top face.
    Top,
}

/// Settings for a tool path. Start from the default. Lengths are millimetres.
///
/// ```
/// let mut milling = scan2solid::Milling::default();
/// milling.diameter = Some(6.0);
/// let path = scan2solid::Model::open("models/bracket.step")?.toolpath(&milling)?;
/// assert!(path.gcode().contains("G1"));
/// # Ok::<(), scan2solid::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Milling {
    /// The cutter's kind.
    pub tool: Tool,
    /// By default, the largest standard size that fits the smallest hollow radius.
    pub diameter: Option<f64>,
    /// Between two passes: by default 40% of the diameter for a flat end, and 10% for a ball.
    pub stepover: Option<f64>,
    /// Between two levels: by default half the diameter.
    pub stepdown: Option<f64>,
    /// Millimetres a minute.
    pub feed: f64,
    /// Turns a minute.
    pub spindle: f64,
    /// The model's axis that points at the spindle, such as `[0.0, -1.0, 0.0]`.
    pub up: [f64; 3],
    /// The place that the mill's work offset G54 is to be set to.
    pub zero: Zero,
}

impl Default for Milling {
    fn default() -> Self {
        Self {
            tool: Tool::Flat,
            diameter: None,
            stepover: None,
            stepdown: None,
            feed: 600.0,
            spindle: 8000.0,
            up: [0.0, 0.0, 1.0],
            zero: Zero::Model,
        }
    }
}

/// The cutter and its steps, in millimetres.
pub(super) struct Cut {
    pub radius: f64,
    pub stepover: f64,
    pub stepdown: f64,
}

/// The smallest hollow radius that a tool meets: in plan, and for a ball in upright cuts as well.
fn tightest_hollow(model: &Model, tool: Tool) -> f64 {
    /// Cuts through the part each way.
    const CUTS: usize = 12;
    let (low, high) = model.mesh.bounds();
    let sides = [Vector3::x(), Vector3::y()].into_iter().filter(|_| tool == Tool::Ball);
    let turned = sides.filter_map(|axis| model.clone().turned(axis.into(), 90.0).ok());
    let radii = |model: &Model| {
        let shadows = roughing::shadows(&model.mesh, (high - low).max() / CUTS as f64);
        roughing::hollow_radii(shadows.iter().flat_map(|own| own.1.rings()))
    };
    radii(model).into_iter().chain(turned.flat_map(|model| radii(&model))).fold(f64::MAX, f64::min)
}

impl Cut {
    /// `model` has been turned so that the spindle is above it.
    pub fn of(milling: &Milling, model: &Model) -> Result<Self, Error> {
        let ((low, high), is_flat) = (model.mesh.bounds(), milling.tool == Tool::Flat);
        let (size, width) = (high - low, (high - low).xy().max());
        let diameter = milling.diameter.unwrap_or_else(|| {
            let widest = (2.0 * tightest_hollow(model, milling.tool)).min(width / 3.0);
            STANDARD_CUTTERS
                .into_iter()
                .find(|&size| size <= widest)
                .unwrap_or(STANDARD_CUTTERS[STANDARD_CUTTERS.len() - 1])
        });
        let stepover = milling.stepover.unwrap_or(diameter * if is_flat { 0.4 } else { 0.1 });
        let stepdown = milling.stepdown.unwrap_or(diameter / 2.0);
        let layers = if is_flat { (size.z / stepdown).ceil() } else { 1.0 };
        let rules = [
            ((0.05..=500.0).contains(&diameter), "the diameter must be from 0.05 to 500 mm"),
            (stepover > 0.0 && stepover <= diameter, "the stepover must be above 0 and no more than the diameter"),
            (stepdown > 0.0 && stepdown.is_finite(), "the stepdown must be above 0"),
            (
                [milling.feed, milling.spindle].iter().all(|own| (1.0..=1e6).contains(own)),
                "the feed and the spindle speed must be from 1 to 1,000,000",
            ),
            (layers * width / stepover < MOST_PASSES, "the steps are so small that they need more than 50,000 passes"),
        ];
        rules.into_iter().try_for_each(|(holds, rule)| if holds { Ok(()) } else { Err(model.refusal(rule)) })?;
        Ok(Self { radius: diameter / 2.0, stepover, stepdown })
    }
}
