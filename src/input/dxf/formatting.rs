//! The codes within DXF text: for signs, control characters, fonts and stacks.

use crate::input::spelling::spelled_line;
use encoding_rs::Encoding;

/// What the letters of a font show.
#[derive(Clone, Copy, PartialEq)]
enum Font {
    Text,
    /// AutoCAD's gdt.shx, and the fonts that Inventor and others made to match it.
    Tolerancing,
    Symbol,
    Pictures,
}

impl Font {
    fn named(name: &str) -> Self {
        let name = name.split(['|', '.', ',']).next().unwrap_or_default().trim().to_uppercase();
        match name.as_str() {
            "SYMBOL" => Self::Symbol,
            _ if name.contains("GDT") => Self::Tolerancing,
            _ if name.contains("DINGS") || name.contains("DINGBAT") || name.starts_with("SYMATH") => Self::Pictures,
            _ => Self::Text,
        }
    }

    fn shows(self, letter: char) -> char {
        /// For the letters from a to z.
        const TOLERANCING: &str = "∠⟂⏥⌓○∥⌭↗⌯⌖⌒ⓁⓂØ□Ⓟ℄◎Ⓢ⌰⏤⌴⌵↧⌲⌳";
        match (self, letter) {
            (Self::Tolerancing, 'a'..='z') => TOLERANCING.chars().nth(letter as usize - 'a' as usize).unwrap_or(letter),
            (Self::Tolerancing, '`') => '±',
            (Self::Tolerancing, '~') => '°',
            (Self::Symbol, 'Æ' | 'F' | 'f') => 'Ø',
            (Self::Symbol, '´') => '×',
            (Self::Symbol, 'A'..='Z' | 'a'..='z') | (Self::Pictures, '!'..) => char::REPLACEMENT_CHARACTER,
            _ => letter,
        }
    }
}

/// `\M+` is followed by the number of an Asian code page, and a character's two bytes in that.
fn multibyte(code: &str) -> Option<char> {
    let encoding: &Encoding = match code.get(..1)? {
        "1" => encoding_rs::SHIFT_JIS,
        "2" => encoding_rs::BIG5,
        "3" => encoding_rs::EUC_KR,
        _ => encoding_rs::GBK,
    };
    encoding.decode(&u16::from_str_radix(code.get(1..5)?, 16).ok()?.to_be_bytes()).0.chars().next()
}

/// The character that a text starts with, if it shows, and the bytes that spell it.
fn first_character(text: &str, font: Font) -> Option<(Option<char>, usize)> {
    let unicode = |hex: &str| char::from_u32(u32::from_str_radix(hex.get(..4)?, 16).ok()?);
    let numbered = |code: &str| code.get(..3).filter(|own| own.bytes().all(|c| c.is_ascii_digit()))?.parse::<u8>().ok();
    let first = text.chars().next()?;
    Some(match text.as_bytes() {
        [b'\\', b'U' | b'u', b'+', ..] if unicode(&text[3..]).is_some() => (unicode(&text[3..]), 7),
        [b'\\', b'M' | b'm', b'+', ..] if multibyte(&text[3..]).is_some() => (multibyte(&text[3..]), 8),
        [b'%', b'%', b'c' | b'C', ..] => (Some('Ø'), 3),
        [b'%', b'%', b'd' | b'D', ..] => (Some('°'), 3),
        [b'%', b'%', b'p' | b'P', ..] => (Some('±'), 3),
        [b'%', b'%', b'%', ..] => (Some('%'), 3),
        [b'%', b'%', b'u' | b'U' | b'o' | b'O' | b'k' | b'K', ..] => (None, 3),
        // AutoCAD's own stroke fonts keep these three signs just past ASCII.
        [b'%', b'%', ..] if numbered(&text[2..]).is_some() => {
            let sign = |code: u8| {
                ['°', '±', 'Ø'].get(usize::from(code.wrapping_sub(127))).copied().unwrap_or(font.shows(code.into()))
            };
            (numbered(&text[2..]).map(sign), 5)
        }
        [b'^', b' ', ..] => (Some('^'), 2),
        [b'^', b'J', ..] => (Some('\n'), 2),
        [b'^', b'I', ..] => (Some(' '), 2),
        [b'^', b'@'..=b'_', ..] => (None, 2),
        _ => (Some(font.shows(first)), first.len_utf8()),
    })
}

fn decoded(mut text: &str, font: Font) -> String {
    let mut plain = String::new();
    while let Some((shown, length)) = first_character(text, font) {
        plain.extend(shown);
        text = &text[length..];
    }
    plain
}

/// The text of a TEXT or an ATTRIB.
pub fn plain_line(text: &str, font: &str) -> String {
    spelled_line(&decoded(text, Font::named(font)))
}

/// A stack on one line, as the reader would read it. One of its halves may be empty.
fn stacked(stack: &str, font: Font) -> String {
    let halves: Vec<String> = stack.splitn(2, ['^', '/', '#']).map(|half| decoded(half.trim(), font)).collect();
    halves.iter().map(String::as_str).filter(|half| !half.is_empty()).collect::<Vec<_>>().join("/")
}

/// MTEXT without its formatting, as lines.
pub fn plain_lines(mut text: &str, font: &str) -> Vec<String> {
    let (mut plain, mut font, mut outer_fonts) = (String::new(), Font::named(font), Vec::new());
    while let Some((shown, mut length)) = first_character(text, font) {
        match text.as_bytes() {
            _ if length > 1 => plain.extend(shown),
            [b'{', ..] => outer_fonts.push(font),
            [b'}', ..] => font = outer_fonts.pop().unwrap_or(font),
            [b'\\', code, ..] if code.is_ascii() => {
                let (argument, has_argument) =
                    (text[2..].split(';').next().unwrap_or_default(), b"SFfACcHQTWp".contains(code));
                length = 2 + if has_argument { argument.len() + 1 } else { 0 };
                match code {
                    b'P' | b'X' | b'N' => plain.push('\n'),
                    b'~' => plain.push(' '),
                    b'\\' | b'{' | b'}' => plain.push(char::from(*code)),
                    b'F' | b'f' => font = Font::named(argument),
                    b'S' => {
                        plain.extend(plain.ends_with(|c: char| c.is_ascii_digit()).then_some(' '));
                        plain += &stacked(argument, font);
                    }
                    _ => {}
                }
            }
            _ => plain.extend(shown),
        }
        text = text.get(length..).unwrap_or_default();
    }
    plain.lines().map(spelled_line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formatting_goes_and_signs_stay() {
        for (text, wanted) in [
            (r"\A1;{\fArial|b0;%%c1\S5#8;}\P\U+2300 8%%p0.1 45%%D", "Ø1 5/8|Ø 8±0.1 45°"),
            (r"{\Fgdt;v}%%c9 {\fAIGDT|b0;x}4 x", "⌴Ø9 ↧4 x"),
            (r"80{\H0.7x;\S+0.2^;} 40\S^ -0.2; 9\S+0.1^ -0.3;", "80 +0.2 40 -0.2 9 +0.1/-0.3"),
            (r"A^IB ^ C^JΦ10 Фланец \M+5A6B55", "A B ^C|Ø10 Фланец Ø5"),
        ] {
            assert_eq!(plain_lines(text, "").join("|"), wanted);
        }
        assert_eq!([plain_line("%%21620 A%%176 %%kX%%k", "txt"), plain_line("n5", "gdt.shx")], ["Ø20 A° X", "Ø5"]);
    }
}
