//! One spelling for each drafting sign, of the many that fonts and keyboards offer.

/// The usual spelling of a character, or nothing for a code that means nothing.
fn usual(own: char) -> Option<char> {
    match own {
        '∅' | '⌀' | 'ø' | 'Φ' | 'φ' | 'ϕ' | 'Ф' | 'ф' => Some('Ø'),
        'º' | '˚' => Some('°'),
        '−' | '–' | '‐' | '\u{ad}' => Some('-'),
        '″' | '”' => Some('"'),
        '′' | '’' => Some('\''),
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(own as u32 - 0xfee0),
        '\u{e000}'..='\u{f8ff}' | '\u{fffd}' => None,
        _ => Some(own).filter(|own| !own.is_control()),
    }
}

/// A glyph's text.
pub fn spelled(text: &str) -> String {
    text.replace('ﬁ', "fi").replace('ﬂ', "fl").chars().filter_map(usual).collect()
}

/// A whole line. A letter that looks like the diameter sign is one only before a number, and what means nothing
/// stays, so that the line is not taken to be understood.
pub fn spelled_line(text: &str) -> String {
    let spelled = |(i, own): (usize, char)| {
        let before_a_number =
            text[i + own.len_utf8()..].trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '.');
        match usual(own) {
            Some('Ø') if own.is_alphabetic() && !before_a_number => own,
            Some(usual) => usual,
            None if own.is_control() => ' ',
            None => char::REPLACEMENT_CHARACTER,
        }
    };
    text.char_indices().map(spelled).collect()
}
