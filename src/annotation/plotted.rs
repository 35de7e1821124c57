//! A plot is drawn to scale, far more truly than the pairing of values with lines allows for.

use super::Dimension;
use super::paper::whole_scale;
use super::texts::Lettered;
use crate::geometry::{Measure, Paper, Pixels, Scale, least};
use crate::vectorize::Arrowhead;

/// Pixels by which a plotted length may be off.
const PLOTTING_ERROR: f64 = 4.0;
/// The share by which rounded values may put a plot off its round scale.
const NEARLY: f64 = 0.002;

/// Whether a value is what its lines measure, when rounded, or lies within its own tolerance of that.
fn is_met(dimension: &Dimension, ratio: f64) -> bool {
    let band = dimension.callout.tolerance.map_or(0.0, |[low, high]| high - low);
    let rounding = dimension.callout.nominal.rounding.max(if dimension.size.fract() == 0.0 { 0.05 } else { 0.0 });
    (dimension.size - dimension.drawn * ratio).abs() < rounding + band + PLOTTING_ERROR * ratio
}

/// A plot's print is to scale as well. A value that misses its lines moves them only if it stands surely between two
/// arrowheads; otherwise it was more likely misread, or paired with its neighbour's lines.
pub fn hold_a_print(lettered: &mut Lettered, arrowheads: &[Arrowhead]) {
    for own in lettered.dimensions.iter_mut().filter(|own| !own.is_corrected) {
        let arrows = arrowheads.iter().filter(|arrow| arrow.is_at_a_tip_of(&own.measure)).count();
        own.overrides_its_lines &= own.is_sure() && !own.is_ordinate && arrows >= own.measure.tips().len();
    }
}

/// Takes the scale that the most spans meet. One that misses it was paired wrongly or overtyped, and does not move
/// the lines unless a reviewer typed it.
pub fn hold_to_scale(lettered: &mut Lettered, paper: Option<Scale<Pixels, Paper>>) {
    let is_span = |own: &Dimension| own.agrees && matches!(own.measure, Measure::Span(_));
    let spans = || lettered.dimensions.iter().filter(|own| is_span(own));
    let support = |ratio: f64| spans().filter(|own| is_met(own, ratio)).map(|own| own.drawn.sqrt()).sum::<f64>();
    let best = least(spans(), |own| -support(own.size / own.drawn) - 1e-6 * own.drawn).map(|own| own.size / own.drawn);
    lettered.ratio =
        best.or(lettered.ratio).map(|ratio| paper.and_then(|paper| whole_scale(ratio, paper, NEARLY)).unwrap_or(ratio));
    for dimension in &mut lettered.dimensions {
        if is_span(dimension) && lettered.ratio.is_some_and(|ratio| !is_met(dimension, ratio)) {
            (dimension.agrees, dimension.overrides_its_lines) = (false, true);
        }
        dimension.overrides_its_lines &= dimension.is_corrected;
    }
}
