//! Tells what each spot of a scan's ink is for, by a small network that was trained on sheets of our own.
//! Its odds are evidence for the later stages. It decides nothing about any line.

mod convolution;
mod letter_height;
mod nearness;
mod network;
mod patches;
mod unet;

pub use patches::{Arrow, Band};

use crate::geometry::{Point, Shape, Vector};
use crate::raster::{Ink, shrunk};
use image::GrayImage;

/// The network's planes, in the order of `models/lettering/render/sheet/canvas.rs`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Look {
    Letter,
    Outline,
    Hidden,
    /// A dimension, extension, leader, cutting, thread or break line.
    Thin,
    Center,
    Hatch,
    Symbol,
    /// The border, or a rule of a table.
    Form,
}

impl Look {
    pub const ALL: [Self; 8] =
        [Self::Letter, Self::Outline, Self::Hidden, Self::Thin, Self::Center, Self::Hatch, Self::Symbol, Self::Form];
}

/// A probability for each look. A spot where two lines cross has both.
#[derive(Clone, Copy, Debug, Default)]
pub struct Odds([f32; Look::ALL.len()]);

impl Odds {
    pub fn of(&self, look: Look) -> f64 {
        self.0[look as usize].into()
    }

    /// That it is any kind of line.
    pub fn of_a_line(&self) -> f64 {
        f64::from(self.0[1..].iter().sum::<f32>()).min(1.0)
    }

    pub fn likeliest(&self) -> Look {
        crate::geometry::least(Look::ALL, |&look| -self.of(look)).unwrap_or(Look::Thin)
    }
}

/// What the network made of a page, in the ink's pixels.
pub struct Looks {
    /// The height of the sheet's usual letter.
    pub text_height: f64,
    pub size: Vector,
    pub bands: Vec<Band>,
    pub arrows: Vec<Arrow>,
    /// The side of a cell.
    pub cell: f64,
    columns: usize,
    /// Row by row, with 255 for certainty.
    cells: Vec<[u8; Look::ALL.len()]>,
}

/// The network's pixels that the usual letter is high at the least, and that the larger ones are to be.
const LETTER_HEIGHTS: [f64; 2] = [7.5, 15.0];
/// The network's pixels across a thin line. A book's figure has too few letters to be measured by.
const WIDEST_PEN: f64 = 2.2;
/// The network's pixels on a page. A crowded A0 sheet has 20 million.
const MOST_PIXELS: f64 = 40e6;

impl Looks {
    pub fn of(ink: &Ink) -> Self {
        let [text_height, larger] = letter_height::measure(ink);
        let times = (text_height / LETTER_HEIGHTS[0])
            .floor()
            .min((larger / LETTER_HEIGHTS[1]).round().max((ink.pen / WIDEST_PEN).ceil()));
        let times = times.max((ink.size().product() / MOST_PIXELS).sqrt().ceil());
        let small: GrayImage = shrunk(&ink.dark, times as u32);
        let (answer, cell) = (network::run(&small), 2.0 * times);
        let (bands, arrows) = (patches::bands(&answer, cell), patches::arrows(&answer, cell));
        Self { text_height, size: ink.size(), bands, arrows, cell, columns: answer.columns, cells: answer.cells }
    }

    pub fn at(&self, p: Point) -> Odds {
        let place: Vector = (p.coords.add_scalar(0.5) / self.cell).add_scalar(-0.5).sup(&Vector::zeros());
        let (x, y, right, down) = (place.x as usize, place.y as usize, place.x.fract() as f32, place.y.fract() as f32);
        let mut odds = Odds::default();
        for (x, y, share) in [
            (x, y, (1.0 - right) * (1.0 - down)),
            (x + 1, y, right * (1.0 - down)),
            (x, y + 1, (1.0 - right) * down),
            (x + 1, y + 1, right * down),
        ] {
            if let Some(cell) = self.cells.get(y * self.columns + x).filter(|_| x < self.columns) {
                odds.0.iter_mut().zip(cell).for_each(|(sum, &own)| *sum += share * f32::from(own) / 255.0);
            }
        }
        odds
    }

    /// Whether a line passes through a place, though a letter may too.
    pub fn may_be_a_line(&self, p: Point) -> bool {
        /// A line that is lost costs more than a scrap of a letter that is kept.
        const WORTH_KEEPING: f64 = 0.45;
        self.at(p).of_a_line() > WORTH_KEEPING
    }

    /// The mean over the part of a shape that is inked.
    pub fn along(&self, shape: &Shape, ink: &Ink) -> Odds {
        /// More places add time but no certainty.
        const MOST: f64 = 80.0;
        let (mut sum, mut weight) = (Odds::default(), f32::EPSILON);
        for p in shape.points((self.cell / 2.0).max(shape.length() / MOST)) {
            let dark = ink.at(p) as f32;
            sum.0.iter_mut().zip(self.at(p).0).for_each(|(sum, own)| *sum += dark * own);
            weight += dark;
        }
        Odds(sum.0.map(|own| own / weight))
    }
}
