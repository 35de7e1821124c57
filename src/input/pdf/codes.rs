//! Spells the glyphs of a font that does not say what they are. Printer drivers leave that out, but mostly keep the
//! characters in a standard order, which the glyphs' shapes can bear out.

use super::plot::Glyph;
use std::collections::BTreeMap;

/// What is added to a code to give ASCII: in ASCII and Unicode, in TrueType's order of glyphs, and in Adobe's for
/// Chinese, Japanese and Korean.
const SHIFTS: [u32; 3] = [0, 29, 31];
/// Different glyphs that must agree, among them one with a counter. Fewer could do so by chance.
const FEWEST_GLYPHS: usize = 6;
/// The share of them that must. Some fonts have an open 4 or a slashed 0.
const MOSTLY: f64 = 0.9;

/// How many closed contours a character is drawn with.
fn contours(character: char) -> &'static [usize] {
    match character {
        ' ' => &[0],
        '4' => &[1, 2],
        '0' | 'g' => &[2, 3],
        'B' | '8' | '&' | '$' => &[3],
        '%' => &[3, 5],
        _ if "ADOPQRabdeijopq69!\"#:;=?@".contains(character) => &[2],
        _ => &[1],
    }
}

fn shifted(code: u32, shift: u32) -> Option<char> {
    char::from_u32(code.checked_add(shift)?).filter(|own| matches!(own, ' '..='~'))
}

/// The shift under which the codes' characters have the glyphs' numbers of contours.
fn shift(shapes: &BTreeMap<u32, usize>) -> Option<u32> {
    SHIFTS.into_iter().find(|&shift| {
        let spelled = shapes.iter().filter_map(|(&code, &count)| Some((shifted(code, shift)?, count)));
        let (agreeing, others): (Vec<_>, Vec<_>) = spelled.partition(|(own, count)| contours(*own).contains(count));
        agreeing.len() >= FEWEST_GLYPHS
            && agreeing.len() as f64 >= MOSTLY * (agreeing.len() + others.len()) as f64
            && agreeing.iter().any(|own| own.1 > 1)
    })
}

pub fn spell(glyphs: &mut [Glyph]) {
    let mut fonts: BTreeMap<u128, BTreeMap<u32, usize>> = BTreeMap::new();
    for glyph in glyphs.iter().filter(|glyph| glyph.text.is_empty()) {
        fonts.entry(glyph.font).or_default().insert(glyph.code, glyph.rings.len());
    }
    let shifts: BTreeMap<u128, u32> = fonts.iter().filter_map(|(&font, own)| Some((font, shift(own)?))).collect();
    for glyph in glyphs.iter_mut().filter(|glyph| glyph.text.is_empty()) {
        glyph.text.extend(shifts.get(&glyph.font).and_then(|&shift| shifted(glyph.code, shift)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_standard_order_is_recognised_and_a_subsets_own_is_not() {
        let counts = [('P', 2), ('L', 1), ('A', 2), ('T', 1), ('E', 1), (' ', 0), ('8', 3), ('0', 2), ('1', 1)];
        for wanted in SHIFTS {
            assert_eq!(shift(&counts.map(|(own, count)| (own as u32 - wanted, count)).into()), Some(wanted));
        }
        for first in [1, 33] {
            assert_eq!(shift(&(first..).zip(counts.map(|own| own.1)).collect()), None);
        }
    }
}
