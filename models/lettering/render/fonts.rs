//! Glyphs as distance fields, so that any font can be drawn at any weight.
//!
//! Lengths are in digit heights, with y up from the baseline.

use std::collections::HashMap;
use std::io;
use std::rc::Rc;

const FONT_LIST: &str = include_str!("../fonts.tsv");
const ALPHABET: &str = include_str!("../alphabet.txt");

/// What the reader writes for a run of signs in a script that it does not know.
pub const FOREIGN: char = char::REPLACEMENT_CHARACTER;

/// Field samples a digit height: finer than any scan that we imitate.
const RESOLUTION: f32 = 48.0;
/// Room around a glyph for the boldest pen.
const MARGIN: f32 = 0.25;
/// Half the width of the pen that stroke glyphs are stored with.
pub const HALF_PEN: f32 = 0.055;

pub type Stroke = Vec<[f32; 2]>;

pub struct Glyph {
    pub advance: f32,
    pub low: [f32; 2],
    pub high: [f32; 2],
    columns: usize,
    /// Distance outside the ink, negative within it.
    field: Vec<f32>,
}

pub struct Font {
    pub glyphs: HashMap<char, Rc<Glyph>>,
    /// Drawn with a pen, so that it mixes with the handwritten forms.
    pub stroked: bool,
}

impl Glyph {
    fn sampled(advance: f32, low: [f32; 2], high: [f32; 2], distance: impl Fn([f32; 2]) -> f32) -> Self {
        let (low, high) = (low.map(|v| v - MARGIN), high.map(|v| v + MARGIN));
        let [columns, rows] = [0, 1].map(|k| ((high[k] - low[k]) * RESOLUTION) as usize + 2);
        let place = |i: usize| [low[0] + (i % columns) as f32 / RESOLUTION, low[1] + (i / columns) as f32 / RESOLUTION];
        let field = (0..columns * rows).map(|i| distance(place(i))).collect();
        Self { advance, low, high, columns, field }
    }

    pub fn from_strokes(advance: f32, strokes: &[Stroke]) -> Self {
        let points = || strokes.iter().flatten();
        let low = [0, 1].map(|k| points().map(|p| p[k]).fold(0.0, f32::min));
        let high = [0, 1].map(|k| points().map(|p| p[k]).fold(0.0, f32::max));
        Self::sampled(advance, low, high, |p| {
            let segments = strokes.iter().flat_map(|stroke| stroke.windows(2));
            segments.map(|s| segment_distance(p, s[0], s[1])).fold(1.0, f32::min) - HALF_PEN
        })
    }

    fn from_outline(glyph: rusttype::ScaledGlyph) -> Self {
        let advance = glyph.h_metrics().advance_width / RESOLUTION;
        let glyph = glyph.positioned(rusttype::point(0.0, 0.0));
        let Some(bounds) = glyph.pixel_bounding_box() else {
            return Self::from_strokes(advance, &[]);
        };
        let (width, height) = (bounds.width(), bounds.height());
        let mut cover = vec![0.0; (width * height) as usize];
        glyph.draw(|x, y, v| cover[y as usize * width as usize + x as usize] = v);
        let inked = |x: i32, y: i32| {
            (0..width).contains(&x) && (0..height).contains(&y) && cover[(y * width + x) as usize] > 0.5
        };
        let mut rim = Vec::new();
        for (x, y) in (-1..height).flat_map(|y| (-1..width).map(move |x| (x, y))) {
            for (dx, dy) in [(1, 0), (0, 1)] {
                if inked(x, y) != inked(x + dx, y + dy) {
                    rim.push([x as f32 + dx as f32 / 2.0, y as f32 + dy as f32 / 2.0]);
                }
            }
        }
        let low = [bounds.min.x, -bounds.max.y].map(|v| v as f32 / RESOLUTION);
        let high = [bounds.max.x, -bounds.min.y].map(|v| v as f32 / RESOLUTION);
        Self::sampled(advance, low, high, |p| {
            let x = p[0] * RESOLUTION - bounds.min.x as f32 - 0.5;
            let y = -p[1] * RESOLUTION - bounds.min.y as f32 - 0.5;
            let squared = rim.iter().map(|q| (q[0] - x).powi(2) + (q[1] - y).powi(2)).fold(1e4, f32::min);
            let sign = if inked(x.round() as i32, y.round() as i32) { -1.0 } else { 1.0 };
            sign * squared.sqrt() / RESOLUTION
        })
    }

    pub fn distance(&self, p: [f32; 2]) -> f32 {
        if (0..2).any(|k| p[k] < self.low[k] || p[k] >= self.high[k]) {
            return 1.0;
        }
        let [x, y] = [0, 1].map(|k| (p[k] - self.low[k]) * RESOLUTION);
        let i = y as usize * self.columns + x as usize;
        let row = |i: usize| self.field[i] + (self.field[i + 1] - self.field[i]) * x.fract();
        row(i) + (row(i + self.columns) - row(i)) * y.fract()
    }
}

pub fn segment_distance(p: [f32; 2], a: [f32; 2], b: [f32; 2]) -> f32 {
    let (dx, dy, px, py) = (b[0] - a[0], b[1] - a[1], p[0] - a[0], p[1] - a[1]);
    let t = ((px * dx + py * dy) / (dx * dx + dy * dy + 1e-9)).clamp(0.0, 1.0);
    ((px - t * dx).powi(2) + (py - t * dy).powi(2)).sqrt()
}

fn outline_font(bytes: Vec<u8>, signs: impl Iterator<Item = char>) -> Option<Font> {
    let font = rusttype::Font::try_from_vec(bytes)?;
    let digit = font.glyph('8').scaled(rusttype::Scale::uniform(100.0)).exact_bounding_box()?;
    let scale = rusttype::Scale::uniform(100.0 * RESOLUTION / digit.height());
    let known = signs.filter(|&c| c != '\n' && c != FOREIGN && font.glyph(c).id().0 != 0);
    let glyphs = known.map(|c| (c, Rc::new(Glyph::from_outline(font.glyph(c).scaled(scale))))).collect();
    Some(Font { glyphs, stroked: false })
}

/// A Hershey file has a line for each ASCII character: bearings, then coordinates as letters about `R`.
fn hershey_font(bytes: &[u8]) -> Font {
    const DIGIT_HEIGHT: f32 = 21.0;
    const BASELINE: f32 = 9.0;
    let value = |letter: u8| f32::from(letter) - f32::from(b'R');
    let lines = bytes.split(|&b| b == b'\n').filter(|line| line.len() >= 10);
    let glyphs = (' '..='z').zip(lines).map(|(c, line)| {
        let (left, right) = (value(line[8]), value(line[9]));
        let pairs: Vec<&[u8]> = line[10..].chunks_exact(2).collect();
        let point = |pair: &&[u8]| [(value(pair[0]) - left) / DIGIT_HEIGHT, (BASELINE - value(pair[1])) / DIGIT_HEIGHT];
        let strokes: Vec<Stroke> =
            pairs.split(|pair| pair == b" R").map(|run| run.iter().map(point).collect()).collect();
        (c, Rc::new(Glyph::from_strokes((right - left) / DIGIT_HEIGHT, &strokes)))
    });
    Font { glyphs: glyphs.collect(), stroked: true }
}

/// A spread of the Han signs and the kana, and the Cyrillic letters that look like no Latin one.
fn foreign_signs() -> impl Iterator<Item = char> {
    let (han, kana) = (('\u{4e01}'..'\u{9fa5}').step_by(131), ('\u{3042}'..'\u{30f3}').step_by(9));
    han.chain(kana).chain("БГДЖИЛПФЦЧШЩЫЭЮЯджилфцчшыюя".chars())
}

/// A sign of another script.
pub fn foreign(rng: &mut fastrand::Rng) -> Rc<Glyph> {
    fn glyphs() -> Vec<Rc<Glyph>> {
        let fonts = load("foreign").expect("train.sh installs the fonts");
        fonts.iter().flat_map(|font| foreign_signs().filter_map(|sign| font.glyphs.get(&sign).cloned())).collect()
    }
    thread_local!(static GLYPHS: Vec<Rc<Glyph>> = glyphs());
    GLYPHS.with(|glyphs| crate::pick(rng, glyphs).clone())
}

/// The fonts listed for `purpose`, each repeated by its share.
pub fn load(purpose: &str) -> io::Result<Vec<Rc<Font>>> {
    let mut fonts = Vec::new();
    for line in FONT_LIST.lines() {
        let [listed, share, package, path] = line.split('\t').collect::<Vec<_>>()[..] else {
            continue;
        };
        if listed != purpose {
            continue;
        }
        let bytes = std::fs::read(path).map_err(|e| io::Error::other(format!("{path} (from {package}): {e}")))?;
        let font = match purpose {
            _ if path.ends_with(".jhf") => Some(hershey_font(&bytes)),
            "foreign" => outline_font(bytes, foreign_signs()),
            _ => outline_font(bytes, ALPHABET.chars()),
        };
        let font = Rc::new(font.ok_or_else(|| io::Error::other(format!("{path}: not a usable font")))?);
        fonts.extend(std::iter::repeat_n(font, share.parse().map_err(io::Error::other)?));
    }
    if fonts.is_empty() {
        return Err(io::Error::other(format!("fonts.tsv lists no font for {purpose:?}")));
    }
    Ok(fonts)
}
