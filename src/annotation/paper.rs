//! What a sheet's paper tells of how it was drawn: at a whole scale, and by a plotter or by hand.

use crate::geometry::{Paper, Pixels, Scale, quantile};
use crate::options::Units;
use crate::vectorize::Wire;

/// The ratio within a share of this one at which the paper is at a whole scale, in millimetres or inches.
pub fn whole_scale(ratio: f64, paper: Scale<Pixels, Paper>, within: f64) -> Option<f64> {
    let whole = |scale: f64| if scale > 1.0 { (2.0 * scale).round() / 2.0 } else { 2.0 / (2.0 / scale).round() };
    let offers = [Units::Mm, Units::Inch]
        .map(|units| paper.unit().0 / units.millimetres())
        .map(|full| full * whole(ratio / full));
    offers.into_iter().find(|own| (own / ratio - 1.0).abs() < within)
}

/// Whether a scan's long lines are as level as only a plotter rules them.
pub fn is_machine_ruled(wires: &[Wire], text_height: f64) -> bool {
    /// Text heights: long enough for a lean to be measured.
    const LONG: f64 = 6.0;
    /// Radians: the most that a level line leans by hand, and that most of a plotter's do in a scan.
    const BY_HAND: f64 = 0.035;
    const BY_MACHINE: f64 = 0.0006;
    let bars = wires.iter().filter(|wire| wire.shape.is_bar() && wire.shape.length() > LONG * text_height);
    let leans = bars.map(|wire| wire.shape.tangent(0.0).abs().min()).filter(|&lean| lean < BY_HAND);
    quantile(leans, 0.6).is_some_and(|lean| lean < BY_MACHINE)
}
