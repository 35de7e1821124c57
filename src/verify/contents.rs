//! Settles from the solid what each loop holds, where no section has told it.

use crate::geometry::{Point, across, least};
use crate::solid::Solid;
use crate::solid::projection::Screen;
use crate::views::{Arrangement, Content, Continuity, Loop, Topology};

/// `height` is how near the viewer the solid comes over a place, if it is there at all.
fn content(own: &Loop, height: impl Fn(Point) -> Option<f64>, tolerance: f64) -> Content {
    if own.content != Content::Undefined || own.continuity == Continuity::Dashed {
        return own.content;
    }
    if height(own.region.inner_point()).is_none() {
        return Content::Depression;
    }
    let step = || {
        let side = &least(&own.region.border.sides, |side| -side.shape.length())?;
        let inward = across(side.shape.tangent(side.shape.length() / 2.0))
            * if side.is_reversed { -tolerance } else { tolerance };
        Some(height(side.shape.middle() + inward)? - height(side.shape.middle() - inward)?)
    };
    match step().filter(|_| matches!(own.topology, Topology::Internal | Topology::Intermediate)) {
        Some(rise) if rise > 0.5 * tolerance => Content::Protrusion,
        Some(rise) if rise < -0.5 * tolerance => Content::Depression,
        _ => Content::Matter,
    }
}

pub fn settle(arrangement: &mut Arrangement, solid: &Solid) {
    for v in 0..arrangement.views.len() {
        let camera = super::lines::camera(&arrangement.views[v], arrangement);
        let screen = Screen::new(&solid.mesh, &camera);
        for own in &mut arrangement.views[v].loops {
            own.content = content(own, |p| screen.height(p), arrangement.tolerance);
        }
    }
}
