//! Sets a line of text in our own font, so that it fills the place that it had on the sheet.

use crate::annotation::{Note, Sheet};
use crate::geometry::{Bounds, Point, Shape, Vector, across};
use crate::signs;
use rusttype::{Font, OutlineBuilder, Scale};
use std::sync::LazyLock;

pub static FONT: LazyLock<Font> = LazyLock::new(|| {
    Font::try_from_bytes(include_bytes!("../../fonts/routed-gothic.ttf")).expect("our own font is sound")
});

/// A character's paths, in capitals' heights with y up from its baseline.
#[derive(Default)]
pub struct Glyph {
    pub paths: Vec<Vec<Point>>,
    /// Whether they are the outlines of its ink, rather than its middle lines.
    pub is_filled: bool,
    pub advance: f64,
}

impl OutlineBuilder for Glyph {
    fn move_to(&mut self, x: f32, y: f32) {
        self.paths.push(Vec::new());
        self.line_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.paths.last_mut().into_iter().for_each(|path| path.push(Point::new(x.into(), (-y).into())));
    }

    fn quad_to(&mut self, u: f32, v: f32, x: f32, y: f32) {
        let Some(from) = self.paths.last().and_then(|path| path.last()).map(|p| [p.x as f32, -p.y as f32]) else {
            return;
        };
        for t in [0.25, 0.5, 0.75, 1.0] {
            let at = |a: f32, b: f32, c: f32| (1.0 - t) * (1.0 - t) * a + 2.0 * t * (1.0 - t) * b + t * t * c;
            self.line_to(at(from[0], u, x), at(from[1], v, y));
        }
    }

    /// TrueType has no cubic curves.
    fn curve_to(&mut self, _: f32, _: f32, _: f32, _: f32, x: f32, y: f32) {
        self.line_to(x, y);
    }

    fn close(&mut self) {}
}

impl Glyph {
    /// A character of a script that the font lacks is an empty square.
    pub fn of(character: char) -> Self {
        /// Capitals' heights between a sign and its neighbours.
        const BESIDE: f64 = 0.15;
        static SIZE: LazyLock<f32> = LazyLock::new(|| {
            FONT.glyph('H').scaled(Scale::uniform(1.0)).exact_bounding_box().map_or(1.0, |own| 1.0 / own.height())
        });
        let own = FONT.glyph(character).scaled(Scale::uniform(*SIZE));
        if own.id().0 != 0 {
            let mut glyph = Self { is_filled: true, advance: own.h_metrics().advance_width.into(), ..Self::default() };
            own.build_outline(&mut glyph);
            return glyph;
        }
        let strokes =
            Some(signs::strokes(character)).filter(|own| !own.is_empty()).unwrap_or_else(|| signs::strokes('□'));
        let path = |shape: &Shape| shape.points(0.05).map(|p| p + Vector::x() * BESIDE).collect();
        let advance = Bounds::around(strokes.iter().map(Shape::bounds)).high.x + 2.0 * BESIDE;
        Self { paths: strokes.iter().map(path).collect(), is_filled: false, advance }
    }
}

/// Where a line of text stands on the sheet.
pub struct Setting {
    /// The ends of its baseline, from its first ink to its last.
    pub baseline: [Point; 2],
    /// Of its capitals.
    pub height: f64,
    /// Where its glyphs' origin is, and their steps along and up.
    pub origin: Point,
    pub along: Vector,
    pub up: Vector,
}

/// The paths of a text's glyphs, side by side.
fn paths(text: &str) -> impl Iterator<Item = Vec<Point>> {
    let placed = text
        .chars()
        .map(Glyph::of)
        .scan(0.0, |start, glyph| Some((std::mem::replace(start, *start + glyph.advance), glyph)));
    placed.flat_map(|(start, glyph)| {
        glyph.paths.into_iter().map(move |path| path.iter().map(|p| p + Vector::x() * start).collect())
    })
}

impl Setting {
    pub fn of(note: &Note, sheet: &Sheet) -> Self {
        /// Widths over the font's own. Beyond them the text was stacked, or is a mere stroke.
        const SQUEEZES: (f64, f64) = (0.5, 2.0);
        let square = Bounds::of([Point::origin(), Point::new(1.0, 1.0)]);
        let ink = Some(Bounds::of(paths(&note.text).flatten())).filter(|own| own.size().x > 0.0).unwrap_or(square);
        // What was read is as tall as its ink, with its tails and accents. What was typed gives its capitals.
        let own = if note.confidence < 1.0 && ink.size().y > 0.6 { ink } else { square };
        let height = note.height(sheet).max(if note.size.y > 1.6 * sheet.text_height { 0.0 } else { note.size.y })
            / own.size().y;
        let width = (note.size.x / ink.size().x).clamp(SQUEEZES.0 * height, SQUEEZES.1 * height);
        let (along, up) = (note.way * width, -across(note.way) * height);
        let origin = note.bounds.center() - along * ink.center().x - up * own.center().y;
        Self { baseline: [ink.low.x, ink.high.x].map(|x| origin + along * x), height, origin, along, up }
    }

    /// Its glyphs' paths on the sheet.
    pub fn paths(&self, text: &str) -> impl Iterator<Item = Shape> {
        let placed = paths(text)
            .map(|path| path.iter().map(|p| self.origin + self.along * p.x + self.up * p.y).collect::<Vec<_>>());
        placed.filter(|path| path.len() > 1).map(Shape::Curve)
    }
}
