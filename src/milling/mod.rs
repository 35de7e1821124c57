//! Tool paths for a 3-axis mill. The stock is the model's box. Within this module the spindle is above, along +Z.

mod finishing;
mod program;
mod ramps;
mod remarks;
mod roughing;
mod settings;
mod shadow;

pub use settings::{Milling, Tool, Zero};

use crate::export::files;
use crate::geometry::{Bounds, Point3, Vector3};
use crate::{Error, Model};
use nalgebra::Matrix3;
use settings::Cut;
use std::path::Path;

/// Millimetres above the stock at which the cutter moves rapidly.
const SAFE_HEIGHT: f64 = 5.0;
/// The places of the cutter's tip, from its entry to its retreat.
type Pass = Vec<Point3>;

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

impl Model {
    /// The path that mills the model from its box without cutting into it.
    pub fn toolpath(&self, milling: &Milling) -> Result<Toolpath, Error> {
        let up = Some(self.direction(milling.up)?).filter(|up| up.amax() == 1.0);
        let up = up.ok_or_else(|| self.refusal("up must be along X, Y or Z"))?;
        let across = Vector3::ith((up.iamax() + 1) % 3, 1.0);
        let to_model = Matrix3::from_columns(&[across, up.cross(&across), up]);
        let model = self.clone().mapped(to_model.transpose(), Vector3::zeros())?;
        let ((low, high), is_flat) = (model.mesh.bounds(), milling.tool == Tool::Flat);
        let stock = Bounds::of([low.xy(), high.xy()]);
        let cut = Cut::of(milling, &model)?;
        let (diameter, shadows) = (2.0 * cut.radius, roughing::shadows(&model.mesh, cut.stepdown));
        let passes = if is_flat {
            roughing::passes(&shadows, &stock, high.z, &cut)
        } else {
            finishing::passes(&model.mesh, &stock, &cut)
        };
        let notes = remarks::all(&model, milling, &cut, &shadows, &to_model);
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
