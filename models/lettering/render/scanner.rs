//! Inks a line of text, spoils it as paper and scanners do, and crops it as the product does.

use crate::fonts::{HALF_PEN, segment_distance};
use crate::layout::Line;
use crate::{between, chance};
use fastrand::Rng;
use image::{GrayImage, imageops};

/// The reader's input, in pixels; `src/lettering/crop.rs` frames text the same way.
pub const CROP_HEIGHT: u32 = 32;
const CROP_MARGIN: u32 = 2;
const SIDE_MARGIN: u32 = 6;
/// Longer lines teach nothing new and slow training down.
const WIDEST_CROP: u32 = 400;

/// How one sample's text lies on the pixels.
pub struct Hand {
    /// Pixels a digit height, across and up.
    pub size: [f32; 2],
    slant: f32,
    tilt: f32,
    /// Added to every stroke's half width, in digit heights.
    weight: f32,
    /// Amplitude, two wave numbers and a phase for each direction's wobble.
    wobble: [[f32; 4]; 2],
}

impl Hand {
    pub fn pick(by_hand: bool, rng: &mut Rng) -> Self {
        let height = 8.0 * 3.8f32.powf(rng.f32());
        let slant = if chance(rng, if by_hand { 0.6 } else { 0.15 }) { between(rng, -0.08, 0.55) } else { 0.0 };
        let amplitude = if by_hand { between(rng, 0.0, 0.06) } else { 0.0 };
        let mut wave = || [amplitude, between(rng, -4.0, 4.0), between(rng, -4.0, 4.0), between(rng, 0.0, 6.3)];
        let wobble = [wave(), wave()];
        let tilt = if by_hand { between(rng, -0.04, 0.04) } else { between(rng, -0.01, 0.01) };
        let weight = if chance(rng, 0.4) { 0.0 } else { between(rng, -0.015, if by_hand { 0.06 } else { 0.045 }) };
        Self { size: [height * between(rng, 0.75, 1.3), height], slant, tilt, weight, wobble }
    }

    /// A plotter's type may be far narrower or wider than any hand's, and its pen too heavy for small print.
    fn plotted(mut self, rng: &mut Rng) -> Self {
        if chance(rng, 0.35) {
            // A narrow letter still needs a few pixels across.
            let width = crate::by_ratio(rng, 0.42, 1.6);
            let height = self.size[1].max(9.0 / width);
            self.size = [height * width, height];
        }
        match rng.u32(..8) {
            0 => self.weight = between(rng, 0.03, 0.075),
            1 if self.size[1] > 16.0 => self.weight = between(rng, -0.035, -0.01),
            _ => {}
        }
        self
    }

    /// The same hand at another height. Its lines are level, since whoever places them turns them.
    pub fn sized(&self, height: f32) -> Self {
        Self { size: [height * self.size[0] / self.size[1], height], tilt: 0.0, ..*self }
    }

    /// The pixel of [`ink`]'s picture that is the middle of a line so many digit heights long.
    pub fn middle_of(&self, length: f32) -> [f32; 2] {
        [(1.2 + (length + self.slant) / 2.0) * self.size[0], 1.8 * self.size[1]]
    }

    fn text_place(&self, x: u32, y: u32) -> [f32; 2] {
        let across = x as f32 / self.size[0] - 1.2;
        let up = 2.3 - y as f32 / self.size[1] + self.tilt * across;
        let p = [across - self.slant * up, up];
        [0, 1].map(|k| {
            let [amplitude, a, b, phase] = self.wobble[k];
            if amplitude > 0.0 { p[k] + amplitude * (a * p[0] + b * p[1] + phase).sin() } else { p[k] }
        })
    }
}

pub fn ink(line: &Line, hand: &Hand) -> GrayImage {
    GrayImage::from_fn(((line.length() + 2.8) * hand.size[0]) as u32, (3.5 * hand.size[1]) as u32, |x, y| {
        let p = hand.text_place(x, y);
        let near = line
            .glyphs
            .iter()
            .filter(|g| (g.glyph.low[0] * g.size..g.glyph.high[0] * g.size).contains(&(p[0] - g.origin[0])));
        let glyphs = near.map(|g| g.size * g.glyph.distance([0, 1].map(|k| (p[k] - g.origin[k]) / g.size)));
        let rules = line.rules.iter().map(|r| segment_distance(p, r[0], r[1]) - HALF_PEN * 0.8);
        let distance = glyphs.chain(rules).fold(1.0, f32::min) - hand.weight;
        [((0.5 - distance * hand.size[1]).clamp(0.0, 1.0) * 255.0) as u8].into()
    })
}

/// Left, top, right and bottom of the ink, inclusive.
pub fn bounds(picture: &GrayImage) -> Option<[u32; 4]> {
    let inked = picture.enumerate_pixels().filter(|(_, _, p)| p[0] > 100).map(|(x, y, _)| [x, y, x, y]);
    inked.reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])
}

/// Draws a line, a stub or a speck near the text, or leaves the gap that erasing one would.
fn deface(picture: &mut GrayImage, text: [u32; 4], height: f32, rng: &mut Rng) {
    let [left, top, right, bottom] = text.map(|v| v as f32);
    let (x, y, reach) = (between(rng, left, right), between(rng, top, bottom), 0.25 * height);
    let (side, middle) = (if rng.bool() { left - reach } else { right + reach }, (top + bottom) / 2.0);
    let level = if rng.bool() { top } else { bottom };
    let lean = between(rng, -1.0, 1.0) * height;
    let (a, b, erasable) = match rng.u32(..8) {
        // What is left of the line that a value stands on, round its comma.
        7 => ([x - 2.0 * reach, bottom - 0.3 * reach], [x + 2.0 * reach, bottom - 0.3 * reach], true),
        0 => ([left - reach, y], [right + reach, y], true),
        1 => ([x, top - reach / 2.0], [x, bottom + reach / 2.0], true),
        2 => ([x - lean, top], [x + lean, bottom], true),
        3 => ([left, level], [right, level], true),
        4 => ([side - reach, middle], [side + reach, middle], false),
        5 => ([x - reach, level], [x + reach, level], false),
        _ => ([side, y], [side, y], false),
    };
    let (half_width, erase) = (between(rng, 0.025, 0.065) * height, erasable && chance(rng, 0.35));
    for (x, y, pixel) in picture.enumerate_pixels_mut() {
        let cover = (half_width + 0.5 - segment_distance([x as f32, y as f32], a, b)).clamp(0.0, 1.0);
        pixel[0] =
            if erase { (f32::from(pixel[0]) * (1.0 - cover)) as u8 } else { pixel[0].max((cover * 255.0) as u8) };
    }
}

pub fn spoil(picture: GrayImage, height: f32, rng: &mut Rng) -> GrayImage {
    let mut picture =
        if chance(rng, 0.5) { imageops::blur(&picture, between(rng, 0.4, 0.5 + 0.03 * height)) } else { picture };
    let noise = if chance(rng, 0.5) { between(rng, 0.0, 0.15) } else { 0.0 };
    let (bilevel, level) = (chance(rng, 0.25), between(rng, 0.3, 0.5));
    let darkest = f32::from(picture.iter().copied().max().unwrap_or(1).max(1));
    let gain = between(rng, 0.7, 1.3);
    for value in picture.iter_mut() {
        let dark = f32::from(*value) / darkest + noise * (rng.f32() + rng.f32() - 1.0);
        *value = if bilevel { 255 * u8::from(dark > level) } else { (dark * gain * 255.0) as u8 };
    }
    picture
}

/// The label and the reader's input; text that is not upright has an empty label.
pub fn scan(line: &Line, rng: &mut Rng) -> Option<(String, GrayImage)> {
    let hand = Hand::pick(line.by_hand, rng);
    let hand = if line.by_hand { hand } else { hand.plotted(rng) };
    let mut picture = ink(line, &hand);
    let text = bounds(&picture)?;
    while chance(rng, 0.2) {
        deface(&mut picture, text, hand.size[1], rng);
    }
    let mut picture = spoil(picture, hand.size[1], rng);
    let mut label = line.label.clone();
    // These read as digits either way up, so they cannot teach which way is up.
    let reversible = label.chars().all(|c| "01689".contains(c));
    if chance(rng, 0.05) {
        picture = match rng.u32(..3) {
            0 => imageops::rotate90(&picture),
            1 if !reversible => imageops::rotate180(&picture),
            _ => imageops::rotate270(&picture),
        };
        label.clear();
    }
    let [left, top, right, bottom] = bounds(&picture)?;
    let (width, height) = (right - left + 1, bottom - top + 1);
    let inner = CROP_HEIGHT - 2 * CROP_MARGIN - if chance(rng, 0.3) { rng.u32(..4) } else { 0 };
    let across = (width * inner).div_ceil(height);
    if across > WIDEST_CROP {
        return None;
    }
    let tight = imageops::crop_imm(&picture, left, top, width, height).to_image();
    let scaled = imageops::resize(&tight, across, inner, imageops::FilterType::Triangle);
    let mut crop = GrayImage::new(across + 2 * SIDE_MARGIN, CROP_HEIGHT);
    let down = rng.u32(CROP_MARGIN - 1..=CROP_HEIGHT - inner - CROP_MARGIN + 1);
    imageops::replace(&mut crop, &scaled, SIDE_MARGIN.into(), down.into());
    Some((label, crop))
}
