//! Sets a phrase on a line, as a typesetter or a drafter would. Lengths are in digit heights.

use crate::fonts::{self, FOREIGN, Font, Glyph};
use crate::piece::Piece;
use crate::{between, chance, pen};
use fastrand::Rng;
use std::rc::Rc;

pub struct Placed {
    pub glyph: Rc<Glyph>,
    pub origin: [f32; 2],
    pub size: f32,
}

#[derive(Default)]
pub struct Line {
    pub label: String,
    pub glyphs: Vec<Placed>,
    /// Straight pen strokes that belong to the text, such as fraction bars.
    pub rules: Vec<[[f32; 2]; 2]>,
    pub by_hand: bool,
}

impl Line {
    pub fn length(&self) -> f32 {
        let glyph_ends = self.glyphs.iter().map(|g| g.origin[0] + g.glyph.advance * g.size);
        glyph_ends.chain(self.rules.iter().map(|r| r[0][0].max(r[1][0]))).fold(0.0, f32::max)
    }
}

struct Setter<'a> {
    line: Line,
    font: &'a Font,
    x: f32,
    tracking: f32,
}

impl Setter<'_> {
    fn glyph(&self, c: char, rng: &mut Rng) -> Option<Rc<Glyph>> {
        let pen_share = match c {
            FOREIGN => return Some(fonts::foreign(rng)),
            'Ø' => 0.45,
            '1' | '4' | '7' | ',' if self.line.by_hand => 0.6,
            '"' if self.line.by_hand => 0.7,
            _ if self.font.stroked => 0.6,
            _ => 0.0,
        };
        let typed = self.font.glyphs.get(&c).cloned();
        if typed.is_none() || chance(rng, pen_share) { pen::form(c, rng).or(typed) } else { typed }
    }

    /// Writes from the pen's position, and returns the characters that the font could show.
    fn write(&mut self, text: &str, y: f32, size: f32, rng: &mut Rng) -> String {
        let unsteady = if self.line.by_hand { 0.07 } else { 0.0 };
        let mut written = String::new();
        for c in text.chars() {
            let Some(glyph) = self.glyph(c, rng) else { continue };
            let size = size * (1.0 + between(rng, -unsteady, unsteady));
            let origin = [self.x, y + between(rng, -unsteady, unsteady) * size];
            self.x += (glyph.advance + self.tracking + between(rng, -unsteady, unsteady)) * size;
            self.line.glyphs.push(Placed { glyph, origin, size });
            written.extend((c != FOREIGN || !written.ends_with(c)).then_some(c));
        }
        written
    }

    fn stack(&mut self, texts: [&str; 2], size: f32, gap: f32, ruled: bool, rng: &mut Rng) {
        let (start, middle) = (self.x, between(rng, 0.4, 0.6));
        let columns = texts[0].len().max(texts[1].len());
        let mut end = start;
        for (text, y) in texts.into_iter().zip([middle + gap, middle - gap - size]) {
            self.x = start + (columns - text.len()) as f32 * 0.38 * size;
            self.write(text, y, size, rng);
            end = end.max(self.x);
        }
        if ruled {
            let overhang = between(rng, -0.05, 0.2);
            self.line.rules.push([[start - overhang, middle], [end + overhang, middle]]);
        }
        self.x = end + between(rng, -0.1, 0.15);
    }

    fn fraction(&mut self, above: &str, below: &str, rng: &mut Rng) {
        let mixed = self.line.label.ends_with(|c: char| c.is_ascii_digit());
        if mixed {
            self.line.label.push(' ');
        }
        self.line.label += &format!("{above}/{below}");
        match rng.u32(..if self.line.by_hand { 14 } else { 6 }) {
            0..=2 => {
                self.write(&format!("{}{above}/{below}", if mixed { " " } else { "" }), 0.0, 1.0, rng);
            }
            3 | 12.. => {
                let size = between(rng, 0.55, 0.8);
                self.x += 0.1;
                self.write(above, between(rng, 0.4, 0.6), size, rng);
                self.line.rules.push([[self.x - 0.25, -0.15], [self.x + 0.4, 1.1]]);
                self.x += 0.2;
                self.write(below, between(rng, -0.25, 0.0), size, rng);
            }
            _ => {
                self.x += between(rng, 0.0, 0.35);
                // A bar in line with the dimension line is often erased with it.
                let ruled = chance(rng, 0.85);
                self.stack([above, below], between(rng, 0.6, 1.0), between(rng, 0.05, 0.25), ruled, rng);
            }
        }
    }
}

pub fn set(phrase: &[Piece], font: &Font, by_hand: bool, rng: &mut Rng) -> Line {
    let tracking = if chance(rng, 0.5) { 0.0 } else { between(rng, -0.12, 0.15) };
    let mut setter = Setter { line: Line { by_hand, ..Line::default() }, font, x: 0.0, tracking };
    let mut after_fraction = false;
    for piece in phrase {
        match piece {
            Piece::Plain(text) => {
                let raised = after_fraction && by_hand && text == "\"";
                let written = setter.write(text, if raised { between(rng, 0.0, 0.4) } else { 0.0 }, 1.0, rng);
                setter.line.label += &written;
            }
            Piece::MarkAbove => {
                // Over the last figures, where a narrow span leaves no room after them.
                let (end, lift) =
                    (setter.x, if after_fraction { between(rng, 0.2, 0.8) } else { between(rng, 0.2, 0.45) });
                setter.x = (end - between(rng, 0.3, if after_fraction { 1.7 } else { 0.7 })).max(0.0);
                let written = setter.write("\"", lift, between(rng, 0.8, 1.0), rng);
                setter.line.label += &written;
                setter.x = end;
            }
            Piece::Small(text, lift) => {
                setter.x += between(rng, -0.05, 0.3);
                let written = setter.write(text, *lift, between(rng, 0.55, 0.9), rng);
                setter.line.label += &written;
            }
            Piece::Fraction(above, below) => setter.fraction(above, below, rng),
            Piece::Deviations(upper, lower) => {
                setter.x += 0.15;
                let lift = if rng.bool() { 0.0 } else { between(rng, 0.0, 0.55) };
                let first = setter.line.glyphs.len();
                // A hand writes one minus before both deviations.
                let is_shared = by_hand && upper == "0" && lower.starts_with('-') && rng.bool();
                if is_shared {
                    setter.write("-", 0.0, 0.9, rng);
                }
                let (size, gap) = (between(rng, 0.5, 0.9), between(rng, 0.04, 0.14));
                setter.stack([upper, &lower[usize::from(is_shared)..]], size, gap, false, rng);
                setter.line.glyphs[first..].iter_mut().for_each(|glyph| glyph.origin[1] += lift);
                if upper == "0" {
                    setter.line.label.push(' ');
                }
                setter.line.label += &format!("{upper}/{lower}");
            }
        }
        after_fraction = matches!(piece, Piece::Fraction(..));
    }
    setter.line.label = setter.line.label.split_whitespace().collect::<Vec<_>>().join(" ");
    setter.line
}

/// Scraps of linework that are no text at all.
pub fn clutter(rng: &mut Rng) -> Line {
    let mut line = Line::default();
    let (count, hatch) = (rng.u32(2..7), chance(rng, 0.3));
    let lean = if rng.bool() { 1.0 } else { -1.0 };
    for i in 0..count {
        let start = if hatch { [i as f32 * 0.45, 0.0] } else { [between(rng, 0.0, 2.0), rng.f32()] };
        let way = match rng.u32(..3) {
            _ if hatch => [lean, 1.0],
            0 => [between(rng, 0.3, 1.5), 0.0],
            1 => [0.0, between(rng, 0.2, 0.7)],
            _ => [between(rng, -1.0, 1.0), between(rng, -0.6, 0.6)],
        };
        line.rules.push([start, [start[0] + way[0], start[1] + way[1]]]);
    }
    line
}
