//! The one cost by which answers are ranked. Its unit is the whole drawing left wrong, so 0.01 is a line in a hundred.

use crate::annotation::Sheet;
use crate::geometry::{Point3, Region, triangle_area};
use crate::reconstruct::Solution;
use crate::views::{Arrangement, Standing, Topology};

/// What the outlines' hull costs. A solid that gets more of the lines wrong is further from the part than that is.
pub const FLOOR: f64 = 0.3;
/// What a solid costs that is only a piece of the part.
pub const FRAGMENT: f64 = 1.0;
/// What it costs for no dimension to be met by the views.
const ALL_VALUES_UNMET: f64 = 0.1;
/// What each sign of a plate costs a view that is taken for turned. One outweighs a guess at the thickness.
const A_PLATES_SIGN: f64 = 0.1;
/// Tolerances of line. An answer must be this much better than another to take its place.
const NEAR_ENOUGH: f64 = 3.0;
/// Tolerances of line that a face must explain in a scan: the least that a true one shows in two views.
const A_FACE: f64 = 4.0;
/// Tolerances of line: less than a dash, so tracing alone could make one answer this much worse than another.
const TIE: f64 = 8.0;

/// What an answer has paid at each stage.
#[derive(Clone, Copy, Default)]
pub struct Charges {
    /// For what it takes the frame and the pens to be.
    pub premise: f64,
    /// For the figures that it leaves out, and the projection and the hand that it assumes.
    pub layout: f64,
    pub values: f64,
    /// For lines unexplained and edges undrawn, and for the solid's intricacy.
    pub solid: f64,
}

impl Charges {
    pub fn sum(&self) -> f64 {
        self.premise + self.layout + self.values + self.solid
    }
}

pub fn near_enough(arrangement: &Arrangement) -> f64 {
    NEAR_ENOUGH * arrangement.tolerance / arrangement.drawn_length()
}

/// A scan has scraps, and some small face can be found for each. What the faces that one solid adds to another must explain.
pub fn faces_added(plain: &Solution, other: &Solution) -> f64 {
    let added = other.solid.brep.faces.len().saturating_sub(plain.solid.brep.faces.len());
    let Solution { arrangement, .. } = other;
    if arrangement.is_exact { 0.0 } else { added as f64 * A_FACE * arrangement.tolerance / arrangement.drawn_length() }
}

pub fn tie(arrangement: &Arrangement) -> f64 {
    TIE * arrangement.tolerance / arrangement.drawn_length()
}

/// A plate's outline may mirror as a turned part's does, but its holes lie anywhere and no line crosses it.
pub fn turned_against_its_holes(arrangement: &Arrangement) -> f64 {
    let (view, tolerance) = (&arrangement.views[0], arrangement.tolerance);
    let Some(along) = arrangement.is_turned().then(|| view.turning_axis(tolerance)).flatten() else { return 0.0 };
    let (holes, middle) = (arrangement.openings(view), view.bounds().center()[1 - along]);
    let off_axis = |hole: &&&Region| (hole.border.bounds().center()[1 - along] - middle).abs() > 2.0 * tolerance;
    let is_bare = arrangement.diameters.is_empty() && view.loops.iter().any(|own| own.topology == Topology::Contour);
    let signs = holes.iter().filter(off_axis).count() + usize::from(is_bare && !holes.is_empty());
    (A_PLATES_SIGN * signs as f64).min(FLOOR)
}

/// On a scan, any round end can be turned into a ball, which explains its outline perfectly. A part that is one is called so.
pub fn unasked_ball(Solution { arrangement, solid, .. }: &Solution, sheet: &Sheet) -> f64 {
    /// The share of the radius by which a facet may miss the ball, and the share of the surface that lies on it.
    const STRAY: f64 = 0.05;
    const MOST: f64 = 0.85;
    let is_spherical = |text: &str| text.starts_with("SØ") || text.starts_with("SR");
    let is_called_so =
        sheet.title_block.fields.names_a_ball() || sheet.notes.iter().any(|note| is_spherical(&note.text));
    if !arrangement.is_turned() || arrangement.is_exact || is_called_so {
        return 0.0;
    }
    let (low, high) = solid.mesh.bounds();
    let (middle, radius) = (nalgebra::center(&low, &high), (high - low).mean() / 2.0);
    let is_on_it = |corners: &[Point3; 3]| corners.iter().all(|p| ((p - middle).norm() / radius - 1.0).abs() < STRAY);

    let on_it: f64 = solid.mesh.triangles().filter(is_on_it).map(triangle_area).sum();
    if on_it > MOST * solid.mesh.area() { FRAGMENT } else { 0.0 }
}

/// On a sheet of several parts, the others' dimensions are not for these views to meet.
pub fn values_unmet(arrangement: &Arrangement, parts: usize) -> f64 {
    let standings = &arrangement.sizing.standings;
    let untied = standings.iter().filter(|standing| **standing == Standing::Untied).count();
    ALL_VALUES_UNMET * untied as f64 / (standings.len().max(1) * parts.max(1)) as f64
}
