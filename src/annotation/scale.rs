//! Settles the sheet's unit and the part's size. What is not known is a finding, never a silent guess.

use super::{Dimension, TitleBlock};
use crate::finding::{Code, Doubt};
use crate::lettering::Sign;
use crate::options::{Options, Units};
use crate::vectorize::Origin;

/// A CAD drawing is at full size or at a round scale, which its rounded dimensions give to within this share.
const ROUNDING: f64 = 0.005;

const ONE_DIMENSION: &str = "The size rests on one dimension, which no other confirms.";

/// The round scale near a measured one, whether or not inches were drawn as millimetres or the reverse.
fn round_scale(scale: f64) -> f64 {
    let rounded = |value: f64| {
        let decade = 10f64.powf(value.log10().floor() - 1.0);
        (value / decade / 5.0).round() * 5.0 * decade
    };
    let inch = Units::Inch.millimetres();
    let mut rounds = [1.0, inch, 1.0 / inch]
        .into_iter()
        .flat_map(|unit| [rounded(scale / unit) * unit, unit / rounded(unit / scale)]);
    rounds.find(|round| (round / scale - 1.0).abs() < ROUNDING).unwrap_or(scale)
}

/// The unit of the dimensions, and the part's millimetres in a pixel.
pub fn settle(
    options: &Options,
    title_block: &TitleBlock,
    dimensions: &[Dimension],
    units_per_pixel: Option<f64>,
    origin: &Origin,
    doubts: &mut Vec<Doubt>,
) -> (Units, Option<f64>) {
    let lengths =
        dimensions.iter().filter(|dimension| dimension.agrees && dimension.callout.sign != Sign::Degrees).count();
    let (ratio, declared, size_doubt) = match (origin, units_per_pixel) {
        (Origin::Cad { pixel, units, .. }, Some(ratio)) => {
            let scale = round_scale(ratio / pixel);
            (Some(scale * pixel), *units, (lengths == 1 && (scale - 1.0).abs() > ROUNDING).then_some(ONE_DIMENSION))
        }
        (Origin::Cad { pixel, units, .. }, None) => {
            let is_scaled = title_block.fields.scale.is_some_and(|scale| scale != 1.0);
            (
                Some(*pixel),
                *units,
                is_scaled
                    .then_some("The sheet states a scale, but no dimension tells whether the file is drawn to it."),
            )
        }
        (Origin::Traced, None) => (None, None, Some("No dimension was read, so the size is a guess.")),
        (Origin::Traced, ratio) => (ratio, None, (lengths == 1).then_some(ONE_DIMENSION)),
    };
    doubts.extend(size_doubt.map(|message| Code::SizeUnknown.says(message)));
    let in_inches = dimensions.iter().filter(|dimension| dimension.callout.in_inches).count();
    let notation = (3 * in_inches > dimensions.len()).then_some(Units::Inch);
    let units = options.units.or(title_block.units).or(notation).or(declared).unwrap_or_else(|| {
        let message = "The sheet does not state its units, so millimetres are assumed. Set them with --units.";
        doubts.extend(ratio.map(|_| Code::UnitsAssumed.says(message)));
        Units::Mm
    });
    (units, ratio.map(|ratio| ratio * units.millimetres()))
}
