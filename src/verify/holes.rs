//! Checks the solid's holes against the depths that their callouts state.

use crate::finding::{Code, Doubt};
use crate::geometry::Point;
use crate::solid::projection::Screen;
use crate::views::{Arrangement, Holes, View};

/// A doubt for a blind hole whose sides are drawn on past its stated depth, where the solid has no edge.
pub fn drawn_deeper(holes: &Holes, arrangement: &Arrangement, doubts: &[Doubt]) -> Option<Doubt> {
    let (depth, tolerance) = (holes.words.blind_depth()?, arrangement.tolerance);
    let is_on_a_side = |view: &View, place: Point| {
        let Some(along) = view.facing.axes().iter().position(|&axis| axis == holes.facing.depth()) else {
            return false;
        };
        let off_axis =
            |center: &Point| (view.facing.flatten(holes.facing.raise(*center, 0.0)) - place)[1 - along].abs();
        holes.centers.iter().any(|center| (off_axis(center) - holes.radius).abs() < tolerance)
    };
    let mut places = doubts.iter().filter(|doubt| doubt.code == Code::LineUnexplained).filter_map(|doubt| doubt.at);
    let place = places.find(|&at| {
        arrangement.views.iter().any(|view| view.on_sheet.contains(at) && is_on_a_side(view, view.place(at)))
    })?;
    Some(Code::DimensionConflict.at(place, format!("This hole is drawn deeper than the {depth:.1} mm of its callout.")))
}

pub fn compare(holes: &Holes, view: &View, screen: &Screen, arrangement: &Arrangement) -> Option<Doubt> {
    let tolerance = arrangement.tolerance;
    let is_wrong = |&&center: &&Point| {
        let height = |radius: f64| screen.height(center + holes.aside(center) * radius);
        let is_off = |(radius, stated): (f64, f64)| {
            let depth = height(arrangement.rim(holes, center) + tolerance)
                .zip(height(radius - 0.7 * tolerance))
                .map(|(face, floor)| face - floor);
            // A tapped hole is drilled deeper than its thread.
            let is_tapped = holes.words.tap_drill.is_some() && radius == holes.radius;
            depth.map_or(!is_tapped, |depth| {
                stated - depth > 1.5 * tolerance || depth - stated > 1.5 * tolerance && !is_tapped
            })
        };
        holes.steps().any(is_off) || holes.words.is_through() && height(0.0).is_some()
    };
    let center = holes.centers.iter().find(is_wrong)?;
    Some(Code::DimensionConflict.at(view.pixel(*center), "This hole is not as deep in the solid as its callout says."))
}

/// Holes that one callout counts are alike, though the other views draw them over each other.
pub fn unlike(holes: &Holes, view: &View, screen: &Screen) -> Option<Doubt> {
    let is_through = |center: &&Point| screen.height(**center).is_none();
    let blind = holes.centers.iter().find(|center| !is_through(center))?;
    let message = "This hole has a floor in the solid, but others that its callout counts go through.";
    holes.centers.iter().find(is_through).map(|_| Code::DimensionConflict.at(view.pixel(*blind), message))
}
