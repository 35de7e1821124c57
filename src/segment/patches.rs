//! Gathers the network's cells into lines of text and arrowheads.

use super::network::{Answer, Patches};
use crate::geometry::{Bounds, Point, Shape, Vector, across, connected_sets, heading, median, unit};

/// The middle of a line of text.
#[derive(Clone, Debug)]
pub struct Band {
    pub middle: Shape,
    /// The unit direction of the line, either way round.
    pub way: Vector,
    pub height: f64,
    pub likelihood: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Arrow {
    pub tip: Point,
    /// The unit direction in which it points.
    pub way: Vector,
    pub length: f64,
    pub likelihood: f64,
}

/// A cell's middle in the ink's pixels, its probability and its vector.
type Cell = (Point, f64, Vector);

/// The sets of neighbouring cells whose vectors do not point apart.
fn gathered(patches: &Patches, columns: usize, side: f64) -> Vec<Vec<Cell>> {
    let (numbers, cells): (Vec<usize>, Vec<(f64, Vector)>) = patches.iter().map(|(&cell, &own)| (cell, own)).unzip();
    let links = numbers.iter().enumerate().flat_map(|(i, &cell)| {
        let next = [cell + 1, cell + columns].map(|next| numbers.binary_search(&next).ok());
        next.into_iter().flatten().map(move |j| (i, j))
    });
    let place = |i: usize| Point::new((numbers[i] % columns) as f64, (numbers[i] / columns) as f64);
    let cell = |i: usize| (place(i).map(|own| (own + 0.5) * side - 0.5), cells[i].0, cells[i].1);
    let sets = connected_sets(numbers.len(), links.filter(|&(i, j)| cells[i].1.dot(&cells[j].1) > 0.0));
    sets.into_iter().map(|set| set.into_iter().map(cell).collect()).collect()
}

fn mean(cells: &[Cell], value: impl Fn(&Cell) -> Vector) -> Vector {
    cells.iter().map(|cell| value(cell) * cell.1).sum::<Vector>() / cells.iter().map(|cell| cell.1).sum::<f64>()
}

fn likelihood(cells: &[Cell]) -> f64 {
    cells.iter().map(|cell| cell.1).fold(0.0, f64::max)
}

pub fn bands(answer: &Answer, side: f64) -> Vec<Band> {
    /// The share of a text's height that its band was taught to have.
    const THICKNESS: f64 = 0.56;
    /// Fewer cells are a slip of the network's.
    const FEWEST: usize = 3;
    let band = |cells: &Vec<Cell>| {
        let doubled = mean(cells, |cell| cell.2);
        let way = heading(doubled.y.atan2(doubled.x) / 2.0);
        let span = Bounds::of(cells.iter().map(|cell| Point::new(way.dot(&cell.0.coords), 0.0)));
        let level = way.perp(&mean(cells, |cell| cell.0.coords));
        let [from, to] = [span.low.x, span.high.x + 1.0].map(|s| Point::from(way * s + across(way) * level));
        let height = cells.len() as f64 * side * side / (span.size().x + side) / THICKNESS;
        Band { middle: Shape::Bar(from, to), way, height, likelihood: likelihood(cells) }
    };
    gathered(&answer.words, answer.columns, side).iter().filter(|cells| cells.len() >= FEWEST).map(band).collect()
}

pub fn arrows(answer: &Answer, side: f64) -> Vec<Arrow> {
    /// The share of an arrowhead's length from its tip to the patch that it was taught to have.
    const BACK: f64 = 0.65;
    /// Of the sheet's usual length. A drafter makes them alike, and a step comes out short where its way is in doubt.
    const SHORTEST: f64 = 0.85;
    let step = |cells: &Vec<Cell>| mean(cells, |cell| cell.2) * side;
    let mut patches = gathered(&answer.arrows, answer.columns, side);
    patches.retain(|cells| step(cells).norm() > BACK * side);
    let usual = median(patches.iter().map(|cells| step(cells).norm())).unwrap_or(0.0);
    let arrow = |cells: &Vec<Cell>| {
        let (way, reach) = (unit(step(cells)), step(cells).norm().max(SHORTEST * usual));
        let tip = (mean(cells, |cell| cell.0.coords) + way * reach).into();
        Arrow { tip, way, length: reach / BACK, likelihood: likelihood(cells) }
    };
    patches.iter().map(arrow).collect()
}
