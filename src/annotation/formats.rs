//! How large a scan's paper is. Resolution tags lie, but a framed sheet has a standard format, which the page's
//! proportions and the height of its lettering give away.

use crate::geometry::{Paper, Pixels, Scale, Vector};

/// Millimetres: the sides of the sheets of ISO 5457 and ASME Y14.1.
const FORMATS: [[f64; 2]; 10] = [
    [210.0, 297.0],
    [297.0, 420.0],
    [420.0, 594.0],
    [594.0, 841.0],
    [841.0, 1189.0],
    [215.9, 279.4],
    [279.4, 431.8],
    [431.8, 558.8],
    [558.8, 863.6],
    [863.6, 1117.6],
];
/// The share by which a scanner's margins put a page's proportions off its format's.
const OUT_OF_SHAPE: f64 = 0.03;
/// The share by which they, with the paper's shrinkage, put its length off.
pub const OUT_OF_SIZE: f64 = 0.045;
/// Millimetres: the heights at which values are lettered, and the commonest (ISO 3098).
const LETTERED: std::ops::Range<f64> = 2.0..5.5;
const USUALLY_LETTERED: f64 = 3.5;

/// The scales at which a whole sheet may have been scanned, the likeliest first. A tag that gives a format is believed.
pub fn scales(page: Vector, text_height: f64, tag: Option<Scale<Pixels, Paper>>) -> Vec<Scale<Pixels, Paper>> {
    let is_alike = |[short, long]: &&[f64; 2]| (page.max() / page.min() * short / long - 1.0).abs() < OUT_OF_SHAPE;
    let mut found: Vec<Scale<Pixels, Paper>> =
        FORMATS.iter().filter(is_alike).map(|own| Scale::matching(Pixels(page.max()), Paper(own[1]))).collect();
    let is_borne_out = tag.is_some_and(|tag| found.iter().any(|own| own.off(tag) < OUT_OF_SIZE));
    let lettered = |own: &Scale<Pixels, Paper>| own.of(Pixels(text_height)).0;
    let oddness = |own: &Scale<Pixels, Paper>| (lettered(own) / USUALLY_LETTERED).ln().abs();
    found.retain(|own| !is_borne_out && LETTERED.contains(&lettered(own)));
    found.sort_by(|a, b| oddness(a).total_cmp(&oddness(b)));
    found.extend(tag);
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tag_that_gives_no_format_comes_after_those_that_the_lettering_allows() {
        let lengths = |page: [f64; 2], tagged: f64| -> Vec<f64> {
            let found = scales(page.into(), 28.0, Some(Scale::matching(Pixels(page[1]), Paper(tagged))));
            found.iter().map(|own| own.of(Pixels(page[1])).0.round()).collect()
        };
        assert_eq!(lengths([1680., 2340.], 198.), [297., 420., 198.]);
        assert_eq!(lengths([1680., 2340.], 422.), [422.]);
        assert_eq!(lengths([2000., 2340.], 198.), [198.]);
    }
}
