//! A table in small print crowds its letters against its rules, and the network runs its cells together. Each such
//! cell holds one line of text.

use super::word::Word;
use crate::geometry::{Bounds, BoxIndex, Point, Vector, connected_sets};
use crate::raster::{Blot, INKED, Ink, Mask};
use crate::segment::{Look, Looks};

/// Text heights: the shortest rule, and the widest and the tallest cell of small print.
const SHORTEST_RULE: f64 = 2.0;
const LARGEST_CELL: [f64; 2] = [8.0, 1.5];
/// A tolerance frame or a boxed value has fewer cells side by side.
const FEWEST_CELLS: usize = 6;
/// The mean probability from which a cell's ink is lettering, and not the dashes between two edges.
const LETTERED: f64 = 0.3;

/// The ink that lies in long runs along an axis, with its ragged edge.
fn rules(ink: &Ink, axis: usize, shortest: f64) -> Mask {
    let (values, row) = (ink.dark.as_raw(), ink.dark.width());
    let (step, aside) = if axis == 0 { (1, row) } else { (row, 1) };
    let is_inked = |pixel: &u32| values[*pixel as usize] >= INKED;
    let run = |start: u32| (start..).step_by(step as usize).take_while(is_inked);
    let long = ink.blots.iter().filter(|blot| blot.bounds.size()[axis] > shortest).flat_map(|blot| &blot.pixels);
    let starts = long.filter(|&&pixel| !is_inked(&(pixel - step)) && run(pixel).nth(shortest as usize).is_some());
    ink.mask(starts.flat_map(|&start| run(start)).flat_map(|pixel| [pixel - aside, pixel, pixel + aside]))
}

/// The small cell round a place. `walls` are the rules that bound it across, and those that do so up and down.
fn cell_at(p: Point, walls: [&Mask; 2], text_height: f64) -> Option<Bounds> {
    let wall = |axis: usize, side: f64| {
        let steps =
            (0..(LARGEST_CELL[axis] * text_height) as u32).map(|out| p + Vector::ith(axis, side * f64::from(out)));
        { steps }.find(|&place| walls[axis].covers(place))
    };
    let cell = Bounds::of([wall(1, -1.0)?, wall(1, 1.0)?, wall(0, -1.0)?, wall(0, 1.0)?]);
    (cell.size().y < LARGEST_CELL[1] * text_height).then_some(cell)
}

/// Each lettered cell, with its ink.
fn cells(ink: &Ink, [level, upright]: &[Mask; 2], looks: &Looks) -> Vec<(Bounds, Vec<u32>)> {
    let mut found: Vec<(Bounds, Vec<u32>)> = Vec::new();
    let is_no_scrap = |blot: &Blot| blot.bounds.size().min() >= 1.0;
    for blot in ink.blots_where(|pixel| !level.has(pixel) && !upright.has(pixel)).into_iter().filter(is_no_scrap) {
        let middle = blot.bounds.center();
        let cell = cell_at(middle, [upright, level], looks.text_height);
        let Some(cell) = cell.filter(|own| own.grown(ink.pen).encloses(&blot.bounds)) else { continue };
        match found.iter_mut().rev().find(|known| known.0.contains(middle)) {
            Some(known) => known.1.extend(blot.pixels),
            None => found.push((cell, blot.pixels)),
        }
    }
    let lettered = |pixels: &[u32]| pixels.iter().map(|&own| looks.at(ink.point(own)).of(Look::Letter)).sum::<f64>();
    found.retain(|(_, pixels)| {
        lettered(pixels) > LETTERED * pixels.len().max((2.0 * looks.text_height) as usize) as f64
    });
    found
}

/// A cell's ink, and the strokes in line with it that are too fine to have printed dark.
fn with_the_faint(pixels: &[u32], cell: &Bounds, ink: &Ink) -> Vec<u32> {
    let (line, room) = (Bounds::of(pixels.iter().map(|&own| ink.point(own))), cell.grown(-0.7 * ink.pen));
    let rows = line.low.y.max(room.low.y) as u32..=line.high.y.min(room.high.y) as u32;
    let places = rows.flat_map(|y| (room.low.x as u32 + 1..room.high.x as u32).map(move |x| y * ink.dark.width() + x));
    let faint = places.filter(|&own| (INKED / 2..INKED).contains(&ink.dark.as_raw()[own as usize]));
    pixels.iter().copied().chain(faint).collect()
}

/// The words, with those in tables of small print made afresh from their cells; and those cells.
pub fn by_cells(mut words: Vec<Word>, ink: &Ink, looks: &Looks) -> (Vec<Word>, Vec<Bounds>) {
    let rules = [0, 1].map(|axis| rules(ink, axis, SHORTEST_RULE * looks.text_height));
    let cells = &cells(ink, &rules, looks);
    let index = &BoxIndex::new(cells.iter().map(|own| own.0));
    let reach = 3.0 * ink.pen;
    let beside = (0..cells.len()).flat_map(|i| index.meeting(cells[i].0.grown(reach)).map(move |j| (i, j)));
    let tables = connected_sets(cells.len(), beside).into_iter().filter(|set| set.len() >= FEWEST_CELLS);
    let tabled: Vec<&(Bounds, Vec<u32>)> = tables.flatten().map(|i| &cells[i]).collect();
    if tabled.is_empty() {
        return (words, Vec::new());
    }
    let index = BoxIndex::new(tabled.iter().map(|own| own.0.grown(reach)));
    let is_elsewhere = |&pixel: &u32| index.near(ink.point(pixel), 0.0).next().is_none();
    for word in &mut words {
        word.pixels.retain(is_elsewhere);
        word.own.retain(is_elsewhere);
    }
    words.retain(|word| !word.pixels.is_empty());
    let word = |(cell, pixels): &(Bounds, Vec<u32>)| {
        let pixels = with_the_faint(pixels, cell, ink);
        Word { own: pixels.clone(), pixels, way: Some(Vector::x()), likelihood: 1.0 }
    };
    words.extend(tabled.iter().copied().map(word));
    (words, tabled.iter().map(|own| own.0).collect())
}
