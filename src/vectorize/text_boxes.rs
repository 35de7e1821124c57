//! Makes a box of each line of text, with its own picture and its own strokes.

use super::cutouts::{picture, traced};
use super::word::Word;
use super::{Arrowhead, Lettering, TextBox, Wire, slants};
use crate::cores;
use crate::geometry::{Bounds, BoxIndex, Vector};
use crate::raster::Ink;
use crate::segment::{Look, Looks};

/// The probability from which a word is one for certain, unless it shares this much of its ink with lines.
const CERTAIN: f64 = 0.8;
const ENTANGLED: f64 = 0.3;

impl TextBox {
    /// Some ink that was traced as lines, and may be text after all.
    pub fn of_pixels(ink: &Ink, pixels: &[u32]) -> Self {
        let bounds = Bounds::of(pixels.iter().map(|&pixel| ink.point(pixel)));
        let lettering = Lettering::Picture {
            picture: picture(ink, pixels, &bounds),
            ways: slants::SQUARE.to_vec(),
            is_scanned: true,
        };
        Self { bounds, lettering, measure: None, strokes: Vec::new(), isolated: false }
    }
}

/// The directions in which a word may read: the network's, and any that its ink or the line beside it suggests.
fn ways(word: &Word, ink: &Ink, line: Option<Vector>, text_height: f64) -> Vec<Vector> {
    /// The sine of the angle by which the network may be off.
    const ASTRAY: f64 = 0.35;
    let points = word.points(ink);
    let size = slants::bounds_along(&points, word.way.unwrap_or(Vector::x())).size();
    // It cannot tell which way a lone character or a stacked fraction lies.
    let seen = word.way.filter(|_| size.x > 1.8 * size.y && size.x > 1.4 * text_height);
    let own = slants::of_ink(&points, text_height);
    let guided = line.filter(|way| own.is_none_or(|own| own.angle(way) > 0.05));
    let square = slants::SQUARE.into_iter().filter(|way| seen.is_none_or(|seen| seen.perp(way).abs() < ASTRAY));
    let mut ways: Vec<Vector> = square.chain(own).chain(guided).collect();
    if ways.is_empty() {
        ways.extend(seen.map(|way| way * way.x.signum()));
    }
    ways
}

pub fn of(words: &[Word], ink: &Ink, wires: &[Wire], arrowheads: &[Arrowhead], looks: &Looks) -> Vec<TextBox> {
    let (index, height) = (BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds())), looks.text_height);
    let boxed = |word: &Word| {
        let bounds = Bounds::of(word.pixels.iter().map(|&pixel| ink.point(pixel)));
        let line = slants::of_line(&bounds, index.meeting(bounds.grown(2.0 * height)).map(|i| &wires[i]), height);
        let (picture, shared) =
            (picture(ink, &word.pixels, &bounds), 1.0 - word.own.len() as f64 / word.pixels.len() as f64);
        let is_traced = |stroke: &Wire| {
            shared > 0.0 && looks.along(&stroke.shape, ink).of_a_line() > 0.6
                || arrowheads.iter().any(|arrow| arrow.may_have_for_a_barb(&stroke.shape))
        };
        // A figure that was taken for lines leaves a value that is sure and wrong.
        let is_more_of_it = |wire: &Wire| {
            bounds.grown(1.5 * height).encloses(&wire.shape.bounds())
                && looks.along(&wire.shape, ink).of(Look::Letter) > 0.1
        };
        let is_whole = !index.meeting(bounds.grown(0.3 * height)).any(|i| is_more_of_it(&wires[i]));
        // A lone letter has too short a band to be sure of, though its ink may be plain.
        let lettered = word.pixels.iter().map(|&pixel| looks.at(ink.point(pixel)).of(Look::Letter)).sum::<f64>()
            / word.pixels.len() as f64;
        TextBox {
            bounds,
            strokes: traced(ink, &picture, &bounds).into_iter().filter(|stroke| !is_traced(stroke)).collect(),
            lettering: Lettering::Picture { picture, ways: ways(word, ink, line, height), is_scanned: true },
            measure: None,
            isolated: is_whole && word.likelihood.max(lettered) > CERTAIN && shared < ENTANGLED,
        }
    };
    cores::map(words.iter().collect(), boxed)
}
