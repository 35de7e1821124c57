//! A strip of a drawing as it is, with values among their dimension lines, arrowheads and neighbours.

use crate::fonts::{Font, segment_distance};
use crate::scanner::{CROP_HEIGHT, Hand, bounds, ink, spoil};
use crate::{between, chance, layout, phrases};
use fastrand::Rng;
use image::{GrayImage, imageops};

/// What stands between two values in a label; `src/lettering/strips.rs` parts them there.
const SEPARATOR: &str = "#";
/// Pixels. Longer strips teach nothing new and slow training down.
const WIDEST_STRIP: u32 = 176;

/// Positions are pixels.
struct Board {
    picture: GrayImage,
    /// The height of a digit.
    digit: f32,
    pen: f32,
    /// The lengths of a dash and its gap, for a sheet whose dimension lines are dashed.
    dashes: Option<[f32; 2]>,
    /// An arrowhead's length and half width, and whether it is filled.
    arrow: (f32, f32, bool),
}

impl Board {
    fn stroke(&mut self, a: [f32; 2], b: [f32; 2], width: f32) {
        let span = |k: usize, side: u32| {
            (a[k].min(b[k]) - width - 1.0) as u32..((a[k].max(b[k]) + width + 2.0) as u32).min(side)
        };
        for y in span(1, self.picture.height()) {
            for x in span(0, self.picture.width()) {
                let cover = (width / 2.0 + 0.5 - segment_distance([x as f32, y as f32], a, b)).clamp(0.0, 1.0);
                let shade = &mut self.picture.get_pixel_mut(x, y)[0];
                *shade = (*shade).max((cover * 255.0) as u8);
            }
        }
    }

    fn line(&mut self, a: [f32; 2], b: [f32; 2], is_dashed: bool, rng: &mut Rng) {
        let length = (b[0] - a[0]).hypot(b[1] - a[1]).max(0.01);
        let at = |s: f32| [0, 1].map(|k| a[k] + (b[k] - a[k]) * s.clamp(0.0, length) / length);
        let [dash, gap] = self.dashes.filter(|_| is_dashed).unwrap_or([2.0 * length, 0.0]);
        let mut start = -between(rng, 0.0, 0.3) * dash;
        while start < length {
            let end = start + dash * between(rng, 0.8, 1.3);
            self.stroke(at(start), at(end), self.pen);
            start = end + gap * between(rng, 0.7, 1.3);
        }
    }

    fn arrowhead(&mut self, tip: [f32; 2], way: [f32; 2], rng: &mut Rng) {
        let (length, half_width, is_filled) = self.arrow;
        let barbs: &[f32] = if is_filled { &[-1.0, -0.6, -0.2, 0.2, 0.6, 1.0] } else { &[-1.0, 1.0] };
        for side in barbs {
            let (back, out) = (length * between(rng, 0.85, 1.15), side * half_width);
            self.stroke(tip, [tip[0] - way[0] * back - way[1] * out, tip[1] - way[1] * back + way[0] * out], self.pen);
        }
    }

    fn hatch(&mut self, [left, top, right, bottom]: [f32; 4], rng: &mut Rng) {
        let (pitch, is_rising) = (self.digit * between(rng, 0.3, 0.9), rng.bool());
        let mut shift = top - bottom;
        while left + shift < right {
            let (from, to) = ((-shift).max(0.0), (right - left - shift).min(bottom - top));
            let at = |s: f32| [left + shift + s, if is_rising { bottom - s } else { top + s }];
            self.stroke(at(from), at(to), 0.8 * self.pen);
            shift += pitch;
        }
    }

    /// Other lines of the drawing, which take no care of the text.
    fn clutter(&mut self, rng: &mut Rng) {
        let [width, height] = [self.picture.width(), self.picture.height()].map(|side| side as f32);
        while chance(rng, 0.33) {
            let (x, y, lean) = (between(rng, 0.0, width), between(rng, 0.0, height), between(rng, -1.5, 1.5) * height);
            let edge = if rng.bool() { y / 4.0 } else { height - y / 4.0 };
            let (a, b) = match rng.u32(..6) {
                0..=1 => ([x, 0.0], [x, height]),
                2 => ([0.0, edge], [width, edge]),
                3 => ([x, y], [if rng.bool() { 0.0 } else { width }, y]),
                4 => ([x - lean, 0.0], [x + lean, height]),
                _ => {
                    let depth = between(rng, 0.05, 0.2) * height;
                    self.hatch(if rng.bool() { [x, 0.0, width, depth] } else { [0.0, height - depth, x, height] }, rng);
                    continue;
                }
            };
            if rng.bool() { self.line(a, b, true, rng) } else { self.stroke(a, b, self.pen * between(rng, 1.0, 2.0)) }
        }
    }
}

/// One text's ink, cut to its length, with its label; text that lies on its side, or is no value, has none.
fn lettering(font: &Font, hand: &Hand, by_hand: bool, rng: &mut Rng) -> Option<(GrayImage, Option<String>)> {
    let is_value = chance(rng, 0.93);
    let line = layout::set(&if is_value { phrases::value(rng) } else { phrases::label(rng) }, font, by_hand, rng);
    let picture = ink(&line, hand);
    let [left, top, right, bottom] = bounds(&picture)?;
    if chance(rng, 0.07) && !line.label.chars().all(|c| "01".contains(c)) {
        let tight = imageops::crop_imm(&picture, left, top, right - left + 1, bottom - top + 1).to_image();
        return Some((if rng.bool() { imageops::rotate90(&tight) } else { imageops::rotate270(&tight) }, None));
    }
    Some((
        imageops::crop_imm(&picture, left, 0, right - left + 1, picture.height()).to_image(),
        is_value.then_some(line.label),
    ))
}

/// The label and the strip reader's input.
pub fn draw(font: &Font, rng: &mut Rng) -> Option<(String, GrayImage)> {
    let by_hand = chance(rng, if font.stroked { 0.9 } else { 0.6 });
    let hand = Hand::pick(by_hand, rng);
    let digit = hand.size[1];
    let count = *crate::pick(rng, &[0, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 3]);
    let texts: Vec<(GrayImage, Option<String>)> =
        (0..count).map(|_| lettering(font, &hand, by_hand, rng)).collect::<Option<_>>()?;
    // The clear space on each side of each text, as far as its extension line.
    let mut room = || digit * if chance(rng, 0.3) { between(rng, -0.15, 0.35) } else { between(rng, 0.35, 2.0) };
    let rooms: Vec<[f32; 2]> = texts.iter().map(|_| [room(), room()]).collect();
    let margins = [between(rng, -0.5, 0.9) * digit, between(rng, -0.5, 0.9) * digit];
    let start = margins[0].max(2.0 - rooms.first().map_or(0.0, |room| room[0]));
    let spans: f32 = texts.iter().zip(&rooms).map(|(text, room)| text.0.width() as f32 + room[0] + room[1]).sum();
    let width = start + spans + margins[1].max(2.0 - rooms.last().map_or(-3.0 * digit, |room| room[1]));
    let height = digit * between(rng, 1.9, 3.9);
    let across =
        Some((width * CROP_HEIGHT as f32 / height) as u32).filter(|across| (12..=WIDEST_STRIP).contains(across))?;
    let mut board = Board {
        picture: GrayImage::new(width as u32, height as u32),
        digit,
        pen: (digit * between(rng, 0.05, 0.15)).max(0.8),
        dashes: chance(rng, 0.45).then(|| [between(rng, 0.3, 0.9) * digit, between(rng, 0.25, 0.6) * digit]),
        arrow: (between(rng, 0.35, 1.1) * digit, between(rng, 0.08, 0.3) * digit, rng.bool()),
    };
    let middle = height / 2.0 + between(rng, -0.16, 0.16) * height;
    let (style, mut left) = (rng.u32(..10), start);
    // Most values stand in a gap of their line, some on it, and some are struck through by it.
    let level =
        middle + digit * if (5..7).contains(&style) { between(rng, 0.55, 1.1) } else { between(rng, -0.2, 0.2) };
    for ((text, _), room) in texts.iter().zip(&rooms) {
        let (from, to) = (left + room[0], left + room[0] + text.width() as f32);
        let (right, clear) = (to + room[1], digit * between(rng, -0.15, 0.5));
        for (x, y, pixel) in text.enumerate_pixels() {
            let y = y as f32 + middle - text.height() as f32 / 2.0;
            if let Some(own) = board.picture.get_pixel_mut_checked(from as u32 + x, y as u32).filter(|_| y >= 0.0) {
                own[0] = own[0].max(pixel[0]);
            }
        }
        let runs = match style {
            0..=4 => vec![
                ([left, level], [(from - clear).max(left), level]),
                ([(to + clear).min(right), level], [right, level]),
            ],
            5..=7 => vec![([left, level], [right, level])],
            _ => {
                let (x, gap) = (between(rng, from, to), 0.6 * digit + clear);
                vec![([x, 0.0], [x, (middle - gap).max(0.0)]), ([x, (middle + gap).min(height)], [x, height])]
            }
        };
        runs.into_iter().for_each(|(a, b)| board.line(a, b, true, rng));
        for (x, way, room) in [(left, -1.0, room[0]), (right, 1.0, room[1])] {
            if style < 8 && chance(rng, 0.7) {
                let ends = [level - between(rng, 0.4, 1.0) * digit, level + between(rng, 0.4, 1.0) * digit];
                let [top, bottom] =
                    *crate::pick(rng, &[[0.0, height], [0.0, height], [0.0, ends[1]], [ends[0], height]]);
                board.line([x, top], [x, bottom], rng.bool(), rng);
                if room > 0.7 * board.arrow.0 || (5..7).contains(&style) {
                    board.arrowhead([x, level], [way, 0.0], rng);
                }
            }
        }
        left = right;
    }
    for (from, to, tip, way) in
        [(0.0, start, start, 1.0), (left, width, left, -1.0)].into_iter().filter(|end| end.1 > end.0)
    {
        match rng.u32(..6) {
            0 => board.hatch([from, 0.0, to, height], rng),
            1..=3 => {
                board.line([from, level], [to, level], true, rng);
                board.arrowhead([tip, level], [way, 0.0], rng);
            }
            _ => {}
        }
    }
    board.clutter(rng);
    let label = texts.into_iter().filter_map(|text| text.1).collect::<Vec<String>>().join(SEPARATOR);
    Some((
        label,
        imageops::resize(&spoil(board.picture, digit, rng), across, CROP_HEIGHT, imageops::FilterType::Triangle),
    ))
}
