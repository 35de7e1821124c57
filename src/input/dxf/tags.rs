//! A DXF file as records of group codes and values, from its text or its binary form.

use crate::geometry::Point;
use encoding_rs::Encoding;

const BINARY_SIGN: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";
/// Numbers past this are no coordinates, and would overflow when squared.
const LARGEST_NUMBER: f64 = 1e30;

#[derive(Clone, Debug)]
pub enum Value {
    Text(String),
    Number(f64),
}

pub type Tag = (i32, Value);

/// The tags from one code 0 to the next.
pub struct Record {
    pub kind: String,
    pub tags: Vec<Tag>,
}

/// A value before the file's code page is known.
enum Raw<'a> {
    Text(&'a [u8]),
    Number(f64),
}

/// How a group code's value is stored in a binary file.
enum Storage {
    Text,
    Chunk,
    Real,
    Integer(usize),
}

fn storage(code: i32) -> Storage {
    match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => Storage::Real,
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => Storage::Integer(2),
        90..=99 | 420..=429 | 440..=459 | 1071 => Storage::Integer(4),
        160..=169 => Storage::Integer(8),
        290..=299 => Storage::Integer(1),
        310..=319 | 1004 => Storage::Chunk,
        _ => Storage::Text,
    }
}

impl Value {
    pub fn number(&self) -> f64 {
        if let Self::Number(number) = self { *number } else { 0.0 }
    }

    pub fn text(&self) -> &str {
        if let Self::Text(text) = self { text } else { "" }
    }
}

impl Record {
    pub fn all(&self, code: i32) -> impl Iterator<Item = &Value> {
        self.tags.iter().filter(move |tag| tag.0 == code).map(|tag| &tag.1)
    }

    pub fn text(&self, code: i32) -> &str {
        self.all(code).next().map_or("", Value::text)
    }

    /// A table entry's name, in which case does not count.
    pub fn name(&self, code: i32) -> String {
        self.text(code).trim().to_uppercase()
    }

    /// The tags from the one that holds a text, such as the name of a group, to the end.
    pub fn after(&self, text: &str) -> Self {
        let start = self.tags.iter().position(|tag| tag.1.text().trim() == text).unwrap_or(self.tags.len());
        Self { kind: self.kind.clone(), tags: self.tags[start..].to_vec() }
    }

    pub fn get(&self, code: i32) -> Option<f64> {
        self.all(code).next().map(Value::number)
    }

    pub fn number(&self, code: i32) -> f64 {
        self.get(code).unwrap_or(0.0)
    }

    pub fn flags(&self, code: i32) -> i64 {
        self.number(code) as i64
    }

    pub fn point(&self, code: i32) -> Point {
        Point::new(self.number(code), self.number(code + 10))
    }

    pub fn points(&self, code: i32) -> Vec<Point> {
        self.all(code).zip(self.all(code + 10)).map(|(x, y)| Point::new(x.number(), y.number())).collect()
    }
}

fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    let end = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
    bytes
        .split(move |&byte| byte == end)
        .map(|line| &line[..line.iter().rposition(|&byte| byte != b'\r').map_or(0, |last| last + 1)])
}

fn parsed<T: std::str::FromStr>(line: &[u8]) -> Option<T> {
    std::str::from_utf8(line).ok()?.trim().parse().ok()
}

/// Each group code's line number, its line, and the line of its value.
fn text_pairs(bytes: &[u8]) -> impl Iterator<Item = (usize, &[u8], &[u8])> {
    let mut lines = (1..).zip(lines(bytes));
    std::iter::from_fn(move || {
        let (number, code) = lines.find(|(_, line)| !line.trim_ascii().is_empty())?;
        Some((number, code, lines.next()?.1))
    })
}

fn text_tags(bytes: &[u8]) -> Result<Vec<(i32, Raw<'_>)>, String> {
    let mut tags = Vec::new();
    let quote = |line: &[u8]| String::from_utf8_lossy(&line[..line.len().min(40)]).into_owned();
    for (number, code, value) in text_pairs(bytes) {
        let code = parsed(code)
            .ok_or_else(|| format!("line {number} should be a DXF group code, but is {:?}", quote(code)))?;
        let raw = match storage(code) {
            Storage::Text | Storage::Chunk => Raw::Text(value),
            _ => Raw::Number(
                parsed(value)
                    .ok_or_else(|| format!("line {} should be a number, but is {:?}", number + 1, quote(value)))?,
            ),
        };
        // DOS ends a file with a mark of its own, and transfers pad it to a whole block.
        if code == 0 && value.trim_ascii_start().starts_with(b"EOF") {
            tags.push((0, Raw::Text(b"EOF")));
            break;
        }
        tags.push((code, raw));
    }
    Ok(tags)
}

/// Stops where the bytes do; the caller notices that the end mark is missing.
fn binary_tags(mut bytes: &[u8]) -> impl Iterator<Item = (i32, Raw<'_>)> {
    fn integer(bytes: &mut &[u8], size: usize) -> Option<i64> {
        let field = bytes.split_off(..size)?;
        Some(field.iter().rev().fold(-i64::from(field[size - 1] >> 7), |value, &byte| value << 8 | i64::from(byte)))
    }
    // Up to R12 a code is one byte, and 255 announces a longer one.
    let wide_codes = bytes.get(1) == Some(&0);
    std::iter::from_fn(move || {
        let short = if wide_codes { 255 } else { *bytes.split_off_first()? };
        let code = if short == 255 { integer(&mut bytes, 2)? as i32 } else { short.into() };
        let raw = match storage(code) {
            Storage::Real => Raw::Number(f64::from_bits(integer(&mut bytes, 8)? as u64)),
            Storage::Integer(size) => Raw::Number(integer(&mut bytes, size)? as f64),
            Storage::Chunk => Raw::Text(bytes.split_off(..1 + usize::from(*bytes.first()?)).map(|_| &[][..])?),
            Storage::Text => Raw::Text(bytes.split_off(..=bytes.iter().position(|&byte| byte == 0)?)?.split_last()?.1),
        };
        Some((code, raw))
    })
}

fn code_page(tags: &[(i32, Raw)]) -> &'static Encoding {
    let named = tags.windows(2).find_map(|pair| match pair {
        [(9, Raw::Text(b"$DWGCODEPAGE")), (_, Raw::Text(name))] => {
            Some(String::from_utf8_lossy(name).trim_matches(|c: char| !c.is_ascii_digit()).to_string())
        }
        _ => None,
    });
    let label = match named.as_deref() {
        Some("932") => "shift_jis".into(),
        Some("936") => "gbk".into(),
        Some("950") => "big5".into(),
        Some("866") => "ibm866".into(),
        number => format!("windows-{}", number.unwrap_or_default()),
    };
    Encoding::for_label(label.as_bytes()).unwrap_or(encoding_rs::WINDOWS_1252)
}

/// Text with a byte-order mark, as an editor may have saved it, in UTF-8 without one.
fn unmarked(bytes: &[u8]) -> std::borrow::Cow<'_, [u8]> {
    Encoding::for_bom(bytes)
        .map_or(bytes.into(), |(encoding, _)| encoding.decode(bytes).0.into_owned().into_bytes().into())
}

pub fn is_dxf(bytes: &[u8]) -> bool {
    let head = unmarked(&bytes[..bytes.len().min(1024)]);
    let mut pairs = text_pairs(&head).map(|(_, code, value)| (parsed::<i32>(code), value.trim_ascii())).peekable();
    // Comments may fill the whole head.
    let is_commented = std::iter::from_fn(|| pairs.next_if(|pair| pair.0 == Some(999))).count() > 0;
    bytes.starts_with(BINARY_SIGN) || pairs.next().map_or(is_commented, |pair| pair == (Some(0), b"SECTION"))
}

/// Whether a file has more than `most` records, found without keeping any.
pub fn has_more_records(bytes: &[u8], most: usize) -> bool {
    let bytes = unmarked(bytes);
    match bytes.strip_prefix(BINARY_SIGN) {
        Some(body) => binary_tags(body).filter(|tag| tag.0 == 0).nth(most).is_some(),
        None => text_pairs(&bytes).filter(|(_, code, _)| code.trim_ascii() == b"0").nth(most).is_some(),
    }
}

pub fn records(bytes: &[u8]) -> Result<Vec<Record>, String> {
    let bytes = unmarked(bytes);
    let tags =
        bytes.strip_prefix(BINARY_SIGN).map_or_else(|| text_tags(&bytes), |body| Ok(binary_tags(body).collect()))?;
    let (legacy, mut records) = (code_page(&tags), Vec::<Record>::new());
    for (code, raw) in tags {
        let value = match raw {
            // Newer files are UTF-8 whatever code page they name, and legacy text is seldom valid UTF-8 by chance.
            Raw::Text(text) => Value::Text(
                std::str::from_utf8(text)
                    .map_or_else(|_| legacy.decode_without_bom_handling(text).0.into(), String::from),
            ),
            Raw::Number(number) => Value::Number(if number.is_nan() {
                LARGEST_NUMBER
            } else {
                number.clamp(-LARGEST_NUMBER, LARGEST_NUMBER)
            }),
        };
        match records.last_mut() {
            _ if code == 0 => records.push(Record { kind: value.text().trim().to_uppercase(), tags: Vec::new() }),
            Some(record) => record.tags.push((code, value)),
            None => {}
        }
    }
    let end = records.iter().position(|record| record.kind == "EOF");
    records.truncate(end.ok_or("the DXF file is truncated: it has no EOF mark")?);
    Ok(records)
}
