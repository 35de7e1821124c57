//! The options that could not take effect on a sheet. They are no reason to doubt it, but the user should know.

use crate::Options;
use crate::annotation::{Sheet, Source};
use crate::vectorize::Precision;
use crate::verify::Verdict;

pub fn options(options: &Options, sheet: &Sheet, verdict: &Verdict) -> Vec<String> {
    let (is_dxf, views) = (sheet.precision == Precision::Exact, verdict.arrangement.as_ref());
    let has_scale = options.scale.or(sheet.title_block.fields.scale).is_some();
    let reasons = [
        (
            options.scale.is_some() && sheet.size.scale_from != Source::Option,
            "--scale needs a resolution, which --dpi gives",
        ),
        (options.dpi.is_some() && is_dxf, "--dpi does not apply to a DXF file"),
        (options.dpi.is_some() && !is_dxf && !has_scale, "--dpi needs a scale, which --scale gives"),
        (
            options.units.is_some() && !is_dxf && sheet.dimensions.is_empty() && sheet.thickness.is_none(),
            "--units needs a value to apply to",
        ),
        (
            options.projection.is_some() && views.is_some_and(|own| own.projection.is_none()),
            "--projection needs two views in line",
        ),
        (
            options.assembly == Some(true) && verdict.solid.as_ref().is_some_and(|own| own.parts.is_empty()),
            "--assembly found only one part",
        ),
    ];
    reasons.into_iter().filter(|reason| reason.0).map(|reason| reason.1.into()).collect()
}
