//! Spells the glyphs of a font that does not say what they are, or says it wrongly. Printer drivers do both, but
//! mostly keep the characters in a standard order, which the glyphs' shapes can bear out.

use super::plot::Glyph;
use std::collections::BTreeMap;

/// What is added to a code to give ASCII: in ASCII and Unicode, in TrueType's order of glyphs, and in Adobe's for
/// Chinese, Japanese and Korean.
const SHIFTS: [u32; 3] = [0, 29, 31];
/// Different glyphs that must agree, among them one with a counter. Fewer could do so by chance.
const FEWEST_GLYPHS: usize = 6;
/// The share of them that must. Some fonts have an open 4 or a slashed 0.
const MOSTLY: f64 = 0.9;
/// The share that is enough for the font's own word. By chance about half agree.
const BELIEVABLE: f64 = 0.7;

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

/// The same, with the accented letters that follow ASCII in Windows' order and in TrueType's, which is the Macintosh's.
fn spelled(code: u32, shift: u32) -> Option<char> {
    let (encoding, byte) = match shift {
        0 => (encoding_rs::WINDOWS_1252, code),
        29 => (encoding_rs::MACINTOSH, code.checked_add(30)?),
        _ => return shifted(code, shift),
    };
    let beyond = || encoding.decode(&[u8::try_from(byte).ok().filter(|own| !own.is_ascii())?]).0.chars().next();
    shifted(code, shift).or_else(beyond)
}

/// Whether characters have the numbers of contours that are found.
fn agree(spelled: impl Iterator<Item = (char, usize)>, share: f64) -> bool {
    let (agreeing, others): (Vec<_>, Vec<_>) = spelled.partition(|(own, count)| contours(*own).contains(count));
    agreeing.len() >= FEWEST_GLYPHS
        && agreeing.len() as f64 >= share * (agreeing.len() + others.len()) as f64
        && agreeing.iter().any(|own| own.1 > 1)
}

/// The shift that the shapes bear out. They are given as each code's number of contours.
fn shift(shapes: &BTreeMap<u32, usize>) -> Option<u32> {
    let spelled = |shift: u32| shapes.iter().filter_map(move |(&code, &count)| Some((shifted(code, shift)?, count)));
    SHIFTS.into_iter().find(|&shift| agree(spelled(shift), MOSTLY))
}

/// The shift for a font's glyphs, unless what the font says of them is borne out.
fn better_shift(glyphs: &BTreeMap<u32, &Glyph>) -> Option<u32> {
    let stated = glyphs.values().filter_map(|own| Some((own.text.chars().next()?, own.rings.len())));
    let shapes = glyphs.iter().map(|(&code, own)| (code, own.rings.len())).collect();
    shift(&shapes).filter(|_| !agree(stated.filter(|own| own.0.is_ascii()), BELIEVABLE))
}

pub fn spell(glyphs: &mut [Glyph]) {
    let mut fonts: BTreeMap<u128, BTreeMap<u32, &Glyph>> = BTreeMap::new();
    for glyph in glyphs.iter() {
        fonts.entry(glyph.font).or_default().insert(glyph.code, glyph);
    }
    let shifts: BTreeMap<u128, u32> =
        fonts.iter().filter_map(|(&font, own)| Some((font, better_shift(own)?))).collect();
    for glyph in glyphs {
        if let Some(&shift) = shifts.get(&glyph.font) {
            glyph.text = spelled(glyph.code, shift).map(String::from).unwrap_or_default();
        }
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
        assert_eq!([spelled(137, 29), spelled(0xe4, 0)], [Some('ß'), Some('ä')]);
        for first in [1, 33] {
            assert_eq!(shift(&(first..).zip(counts.map(|own| own.1)).collect()), None);
        }
    }
}
