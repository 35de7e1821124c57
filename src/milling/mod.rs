//! Tool paths for a 3-axis mill. The stock is the model's box. Within this module the spindle is above, along +Z.

mod finishing;
mod program;
mod ramps;
mod roughing;
mod shadow;

use crate::export::files;
use crate::geometry::{Bounds, Point3, Vector3};
use crate::{Error, Model};
use nalgebra::Matrix3;
use std::path::Path;

/// Millimetres.
const STANDARD_CUTTERS: [f64; 14] = [20.0, 16.0, 12.0, 10.0, 8.0, 6.0, 5.0, 4.0, 3.0, 2.5, 2.0, 1.5, 1.0, 0.5];
/// Millimetres above the stock at which the cutter moves rapidly.
const SAFE_HEIGHT: f64 = 5.0;
/// More contours or sweeps than this would keep a mill busy for weeks.
const MOST_PASSES: f64 = 50_000.0;
/// The places that a note names.
const MOST_PLACES: usize = 6;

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

/// The places of the cutter's tip, from its entry to its retreat.
type Pass = Vec<Point3>;

struct Cut {
    radius: f64,
    stepover: f64,
}

/// A program for a mill.
pub struct Toolpath {
    gcode: String,
    passes: Vec<Pass>,
    part: Model,
    diameter: f64,
    notes: Vec<String>,
}

impl Toolpath {
    /// G-code for LinuxCNC or GRBL. Positions are those of the cutter's tip, along the model's axes from its [`Zero`].
    pub fn gcode(&self) -> &str {
        &self.gcode
    }

    /// A picture of the cutting moves, over the part.
    pub fn svg(&self) -> String {
        program::svg(&self.passes, &self.part)
    }

    /// The cutter's diameter, as given or as chosen.
    pub fn diameter(&self) -> f64 {
        self.diameter
    }

    /// Where stock will remain, and why.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Writes the file whole: the picture if its name ends in `.svg`, and otherwise the G-code.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let is_picture = path.as_ref().extension().is_some_and(|kind| kind.eq_ignore_ascii_case("svg"));
        files::write(path.as_ref(), if is_picture { self.svg() } else { self.gcode.clone() }.as_bytes())
    }
}

fn listed(places: &[Point3], to_model: &Matrix3<f64>) -> String {
    let named =
        places.iter().take(MOST_PLACES).map(|p| to_model * p).map(|p| format!("({:.1}, {:.1}, {:.1})", p.x, p.y, p.z));
    let more = (places.len() > MOST_PLACES).then(|| format!("and {} more", places.len() - MOST_PLACES));
    named.chain(more).collect::<Vec<_>>().join(", ")
}

impl Model {
    /// The smallest hollow radius that a tool meets: in plan, and for a ball in upright cuts as well.
    fn tightest_hollow(&self, tool: Tool) -> f64 {
        /// Cuts through the part each way.
        const CUTS: usize = 12;
        let (low, high) = self.mesh.bounds();
        let sides = [Vector3::x(), Vector3::y()].into_iter().filter(|_| tool == Tool::Ball);
        let turned = sides.filter_map(|axis| self.clone().turned(axis.into(), 90.0).ok());
        let radii = |model: &Self| {
            let shadows = roughing::shadows(&model.mesh, (high - low).max() / CUTS as f64);
            roughing::hollow_radii(shadows.iter().flat_map(|own| own.1.rings()))
        };
        radii(self).into_iter().chain(turned.flat_map(|model| radii(&model))).fold(f64::MAX, f64::min)
    }

    /// The faces that look down, other than the one that the part lies on: their area, and a place on each.
    fn undersides(&self) -> (f64, Vec<Point3>) {
        let (mesh, floor) = (&self.mesh, self.mesh.bounds().0.z);
        let (mut area, mut places) = (0.0, std::collections::BTreeMap::new());
        for polygon in mesh.polygons.iter().filter(|own| own.normal.z < -0.01 && mesh.center_of(own).z > floor + 1e-3) {
            area += mesh.triangles_of(polygon).map(|[a, b, c]| (b - a).cross(&(c - a)).norm() / 2.0).sum::<f64>();
            places.entry(polygon.surface).or_insert(mesh.center_of(polygon));
        }
        (area, places.into_values().collect())
    }

    /// The path that mills the model from its box without cutting into it.
    pub fn toolpath(&self, milling: &Milling) -> Result<Toolpath, Error> {
        let up = Some(self.direction(milling.up)?).filter(|up| up.amax() == 1.0);
        let up = up.ok_or_else(|| self.refusal("up must be along X, Y or Z"))?;
        let across = Vector3::ith((up.iamax() + 1) % 3, 1.0);
        let to_model = Matrix3::from_columns(&[across, up.cross(&across), up]);
        let model = self.clone().mapped(to_model.transpose(), Vector3::zeros())?;
        let ((low, high), is_flat) = (model.mesh.bounds(), milling.tool == Tool::Flat);
        let stock = Bounds::of([low.xy(), high.xy()]);
        let diameter = milling.diameter.unwrap_or_else(|| {
            let widest = (2.0 * model.tightest_hollow(milling.tool)).min(stock.size().max() / 3.0);
            STANDARD_CUTTERS
                .into_iter()
                .find(|&size| size <= widest)
                .unwrap_or(STANDARD_CUTTERS[STANDARD_CUTTERS.len() - 1])
        });
        let stepover = milling.stepover.unwrap_or(diameter * if is_flat { 0.4 } else { 0.1 });
        let stepdown = milling.stepdown.unwrap_or(diameter / 2.0);
        let layers = if is_flat { ((high.z - low.z) / stepdown).ceil() } else { 1.0 };
        let rules = [
            ((0.05..=500.0).contains(&diameter), "the diameter must be from 0.05 to 500 mm"),
            (stepover > 0.0 && stepover <= diameter, "the stepover must be above 0 and no more than the diameter"),
            (stepdown > 0.0 && stepdown.is_finite(), "the stepdown must be above 0"),
            (
                [milling.feed, milling.spindle].iter().all(|own| (1.0..=1e6).contains(own)),
                "the feed and the spindle speed must be from 1 to 1,000,000",
            ),
            (
                layers * stock.size().max() / stepover < MOST_PASSES,
                "the steps are so small that they need more than 50,000 passes",
            ),
        ];
        rules.into_iter().try_for_each(|(holds, rule)| if holds { Ok(()) } else { Err(self.refusal(rule)) })?;
        let (cut, shadows) = (Cut { radius: diameter / 2.0, stepover }, roughing::shadows(&model.mesh, stepdown));
        let passes = if is_flat {
            roughing::passes(&shadows, &stock, high.z, &cut)
        } else {
            finishing::passes(&model.mesh, &stock, &cut)
        };
        let (leftovers, (area, undersides), mut notes) =
            (roughing::leftovers(&shadows, cut.radius), model.undersides(), Vec::new());
        if !leftovers.is_empty() {
            notes.push(format!(
                "Stock will remain where the cutter is too wide to go: at {}.",
                listed(&leftovers, &to_model)
            ));
        }
        if !undersides.is_empty() {
            notes.push(format!(
                "{area:.0} mm² of faces look down, and what they cover cannot be reached from above: at {}.",
                listed(&undersides, &to_model)
            ));
        }
        if is_flat && stepover > cut.radius {
            notes.push(
                "With a stepover of more than half the diameter, pegs of stock may remain between the passes.".into(),
            );
        }
        notes.extend(
            (!is_flat && milling.stepdown.is_some())
                .then(|| "The stepdown has no effect, since a ball finishes in one level.".into()),
        );
        let top = nalgebra::center(&low, &high).xy().coords.push(high.z);
        let zero = match milling.zero {
            Zero::Model => Vector3::zeros(),
            Zero::Top => to_model * top,
            Zero::Corner => (to_model * low.xy().coords.push(high.z)).inf(&(to_model * high.coords)),
        };
        Ok(Toolpath {
            gcode: program::gcode(&passes, milling, diameter, high.z + SAFE_HEIGHT, &to_model, zero),
            passes,
            part: model,
            diameter,
            notes,
        })
    }
}
