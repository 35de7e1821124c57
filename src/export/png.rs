//! A sheet as a black and white picture.

use crate::annotation::{Note, Sheet};
use crate::fair::type_setting::FONT;
use crate::geometry::{Bounds, Point, Shape, Vector, across};
use image::{DynamicImage, GrayImage, ImageFormat};
use rusttype::{Font, Scale, point};

/// The picture's pixels in a text height: 3.5 mm at 300 dpi.
const TEXT_HEIGHT: f64 = 41.0;

struct Paper(GrayImage);

impl Paper {
    /// Inks the pixels within bounds by how far `cover` says that they are covered.
    fn ink(&mut self, Bounds { low, high }: Bounds, cover: impl Fn(Point) -> f64) {
        for y in low.y as u32..(high.y as u32 + 2).min(self.0.height()) {
            for x in low.x as u32..(high.x as u32 + 2).min(self.0.width()) {
                let shade = &mut self.0.get_pixel_mut(x, y)[0];
                *shade = (*shade).min((255.0 * (1.0 - cover(Point::new(x.into(), y.into())).clamp(0.0, 1.0))) as u8);
            }
        }
    }

    fn stroke(&mut self, shape: &Shape, width: f64) {
        let points: Vec<Point> = shape.points(4.0).collect();
        for piece in points.windows(2).map(|pair| Shape::Bar(pair[0], pair[1])) {
            self.ink(piece.bounds().grown(width), |p| (width + 1.0) / 2.0 - piece.distance(p));
        }
    }

    /// `pattern` is in text heights: a dash, a gap, and so on. It is stretched to end on its first dash.
    fn line(&mut self, shape: &Shape, width: f64, pattern: &[f64]) {
        let (length, period) = (shape.length(), pattern.iter().sum::<f64>());
        let Some(first) = pattern.first() else { return self.stroke(shape, width) };
        let repeats = ((length / TEXT_HEIGHT - first) / period).round().max(1.0);
        let (unit, mut from) = (length / (repeats * period + first), 0.0);
        for (i, run) in pattern.iter().cycle().take(repeats as usize * pattern.len() + 1).enumerate() {
            if i % 2 == 0 {
                self.stroke(&shape.part(from, from + run * unit), width);
            }
            from += run * unit;
        }
    }

    fn letter(&mut self, note: &Note, center: Point, font: &Font) {
        /// The font's size over the height of its capitals.
        const SIZE: f64 = 1.72;
        let glyphs: Vec<_> =
            font.layout(&note.text, Scale::uniform((SIZE * TEXT_HEIGHT) as f32), point(0.0, 0.0)).collect();
        let length =
            glyphs.iter().filter_map(|glyph| glyph.pixel_bounding_box()).map(|own| own.max.x).max().unwrap_or(1);
        let squeeze = (note.size.x / note.size.y * TEXT_HEIGHT / f64::from(length)).min(1.0);
        for (glyph, corner) in glyphs.iter().filter_map(|glyph| Some((glyph, glyph.pixel_bounding_box()?.min))) {
            glyph.draw(|x, y, cover| {
                let along = (f64::from(corner.x) + f64::from(x) - f64::from(length) / 2.0) * squeeze;
                let down = f64::from(corner.y) + f64::from(y) + TEXT_HEIGHT / 2.0;
                let spot = (center + note.way * along + across(note.way) * down).map(f64::round);
                self.ink(Bounds::of([spot]), |p| if p == spot { cover.into() } else { 0.0 });
            });
        }
    }
}

/// `size` is the page's, in the sheet's pixels.
pub fn write(sheet: &Sheet, size: Vector) -> Vec<u8> {
    let zoom = TEXT_HEIGHT / sheet.text_height;
    let mut paper = Paper(GrayImage::from_pixel((size.x * zoom) as u32, (size.y * zoom) as u32, [255].into()));
    for (layer, wire) in &sheet.wires {
        paper.line(&wire.shape.mapped(|p| p * zoom), wire.width * zoom, layer.dashes());
    }
    for [a, b, c] in sheet.arrowheads.iter().map(|arrow| arrow.corners().map(|p| p * zoom)) {
        let inside = |p: Point, from: Point, to: Point| {
            (to - from).normalize().perp(&(p - from)) * (b - a).perp(&(c - a)).signum()
        };
        paper
            .ink(Bounds::of([a, b, c]).grown(1.0), |p| 0.5 + inside(p, a, b).min(inside(p, b, c)).min(inside(p, c, a)));
    }
    sheet.notes.iter().for_each(|note| paper.letter(note, note.bounds.center() * zoom, &FONT));
    encoded(&paper.0.into())
}

pub fn encoded(picture: &DynamicImage) -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    picture.write_to(&mut bytes, ImageFormat::Png).expect("a picture can be written to memory");
    bytes.into_inner()
}
