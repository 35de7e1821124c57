//! Runs the segmenting network over a page, tile by tile.

use super::{Look, unet};
use crate::cores;
use crate::geometry::Vector;
use crate::raster::INKED;
use image::{GrayImage, imageops};
use std::collections::BTreeMap;
use std::ops::Range;

/// Pixels: the side of a tile at the most, the context that it is given all round, and the step of both.
const TILE: u32 = 576;
const CONTEXT: u32 = 32;
const STEP: u32 = 32;
/// Pixels in a unit of the step from an arrowhead to its tip, as it was trained.
const STEP_UNIT: f64 = 24.0;
/// The darkness of the faintest line that is looked for.
const FAINTEST: u8 = INKED / 2;
/// The probability from which a cell is in a line of text, and in an arrowhead.
const LIKELY: [f32; 2] = [0.45, 0.3];

/// The cells of one kind of patch, by their numbers, each with its probability and its vector.
pub type Patches = BTreeMap<usize, (f64, Vector)>;

/// A cell is two pixels by two.
pub struct Answer {
    pub columns: usize,
    pub cells: Vec<[u8; Look::ALL.len()]>,
    /// The vector is the direction of the text, at twice its angle.
    pub words: Patches,
    /// The vector is the step to the tip, in cells.
    pub arrows: Patches,
}

fn probability(log_odds: f32) -> f32 {
    /// Log odds below which a probability rounds to nothing.
    const HOPELESS: f32 = -6.0;
    if log_odds < HOPELESS { 0.0 } else { 1.0 / (1.0 + (-log_odds).exp()) }
}

/// Stretches of about even length that cover a side.
fn cuts(side: u32) -> impl Iterator<Item = Range<u32>> + Clone {
    let length = side.div_ceil(side.div_ceil(TILE).max(1)).next_multiple_of(STEP).max(STEP);
    (0..side).step_by(length as usize).map(move |start| start..(start + length).min(side))
}

/// The part of a tile that holds ink, in whole steps.
fn inked(picture: &GrayImage, columns: Range<u32>, rows: Range<u32>) -> Option<[Range<u32>; 2]> {
    let mut found: Option<[u32; 4]> = None;
    for y in rows {
        let row = &picture.as_raw()[(y * picture.width()) as usize..][columns.start as usize..columns.end as usize];
        let Some(first) = row.iter().position(|&dark| dark >= FAINTEST) else { continue };
        let [first, last] = [first, row.iter().rposition(|&dark| dark >= FAINTEST)?].map(|x| columns.start + x as u32);
        found = Some(found.map_or([first, last, y, y], |own| [own[0].min(first), own[1].max(last), own[2], y]));
    }
    let whole = |first: u32, last: u32| first / STEP * STEP..(last + 1).next_multiple_of(STEP);
    found.map(|own| [whole(own[0], own[1]), whole(own[2], own[3])])
}

/// The network's answer for the inked part of one tile.
#[derive(Default)]
struct Tile {
    /// Each row of cells, with the number of its first.
    rows: Vec<(usize, Vec<[u8; Look::ALL.len()]>)>,
    words: Patches,
    arrows: Patches,
}

impl Tile {
    /// `cells_across` is the page's.
    fn of(picture: &GrayImage, [columns, rows]: [Range<u32>; 2], cells_across: usize) -> Self {
        let mut framed = GrayImage::new(columns.len() as u32 + 2 * CONTEXT, rows.len() as u32 + 2 * CONTEXT);
        let corner = [columns.start, rows.start].map(|own| i64::from(CONTEXT) - i64::from(own));
        imageops::replace(&mut framed, picture, corner[0], corner[1]);
        let (scores, mut tile) = (unet::scores(&framed), Self::default());
        for y in rows.step_by(2) {
            let first = y as usize / 2 * cells_across + columns.start as usize / 2;
            let (left, down) = (CONTEXT as usize / 2, (i64::from(y) + corner[1]) as usize / 2);
            let cells = (0..columns.len() / 2).map(|x| tile.cell(first + x, scores.at(left + x, down)));
            let row = (first, cells.collect());
            tile.rows.push(row);
        }
        tile
    }

    /// Notes the patches that a cell is in, and gives its looks.
    fn cell(&mut self, number: usize, planes: &[f32]) -> [u8; Look::ALL.len()] {
        let kinds = [(&mut self.words, 1.0), (&mut self.arrows, STEP_UNIT / 2.0)];
        for (k, (patches, unit)) in kinds.into_iter().enumerate() {
            let (likelihood, vector) = (probability(planes[Look::ALL.len() + k]), Look::ALL.len() + 2 + 2 * k);
            if likelihood > LIKELY[k] {
                let vector = Vector::new(planes[vector].into(), planes[vector + 1].into()) * unit;
                patches.insert(number, (likelihood.into(), vector));
            }
        }
        std::array::from_fn(|k| (255.0 * probability(planes[k])) as u8)
    }
}

pub fn run(picture: &GrayImage) -> Answer {
    let [columns, rows] = [picture.width(), picture.height()].map(|side| side.next_multiple_of(STEP) as usize / 2);
    let cells = vec![Default::default(); columns * rows];
    let mut answer = Answer { columns, cells, words: Patches::new(), arrows: Patches::new() };
    let band = |rows: Range<u32>| cuts(picture.width()).filter_map(move |own| inked(picture, own, rows.clone()));
    for tile in cores::map(cuts(picture.height()).flat_map(band).collect(), |part| Tile::of(picture, part, columns)) {
        tile.rows.iter().for_each(|(first, row)| answer.cells[*first..][..row.len()].copy_from_slice(row));
        answer.words.extend(tile.words);
        answer.arrows.extend(tile.arrows);
    }
    answer
}
