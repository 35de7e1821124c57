//! A picture of the sheet's own arrowhead, averaged from its clear ones, for finding those that are faint or crowded.

use super::Arrowhead;
use crate::geometry::{across, median, unit};
use crate::raster::Ink;

/// Steps back from the tip, of which the head takes this many, and out from the shaft, of which it takes this many.
const COLUMNS: usize = 19;
const HEAD_COLUMNS: f64 = 12.0;
const ROWS: usize = 10;
const HEAD_ROWS: f64 = 5.5;
/// Darkness in the template that belongs to the head.
const INK: f64 = 0.5;
/// Darkness beyond the template's from which paper that should be clear is not.
const SOILED: f64 = 0.3;

type Patch = [[f64; ROWS]; COLUMNS];

pub struct Template {
    pub length: f64,
    pub half_width: f64,
    darkness: Patch,
}

/// One side of an arrowhead as it is on the page.
fn patch(ink: &Ink, arrow: &Arrowhead, side: f64) -> Patch {
    let (back, out) =
        (-arrow.way * arrow.length / HEAD_COLUMNS, across(arrow.way) * side * arrow.half_width / HEAD_ROWS);
    std::array::from_fn(|column| std::array::from_fn(|row| ink.at(arrow.tip + back * column as f64 + out * row as f64)))
}

impl Template {
    /// From the arrowheads that have a partner, if there are enough.
    pub fn learn(ink: &Ink, found: &[&Arrowhead]) -> Option<Self> {
        const FAIR_SAMPLE: usize = 4;
        const ENOUGH: usize = 24;
        let has_partner = |arrow: &&&Arrowhead| {
            found.iter().any(|other| arrow.opposes(other) && (other.tip - arrow.tip).norm() > 3.0 * arrow.length)
        };
        let paired: Vec<&&Arrowhead> = found.iter().filter(has_partner).take(ENOUGH).collect();
        let length = median(paired.iter().map(|arrow| arrow.length)).filter(|_| paired.len() >= FAIR_SAMPLE)?;
        let half_width = median(paired.iter().map(|arrow| arrow.half_width))?;
        let sides = paired
            .iter()
            .flat_map(|&&arrow| [1.0, -1.0].map(|side| (Arrowhead { length, half_width, ..*arrow }, side)));
        let patches: Vec<Patch> = sides.map(|(arrow, side)| patch(ink, &arrow, side)).collect();
        let usual = |column: usize, row: usize| median(patches.iter().map(|patch| patch[column][row])).unwrap_or(0.0);
        Some(Self {
            length,
            half_width,
            darkness: std::array::from_fn(|column| std::array::from_fn(|row| usual(column, row))),
        })
    }

    /// The share of the head that is inked, clear of a shaft `shaft` rows wide; zero unless it narrows and ends.
    fn compare(&self, sides: &[Patch; 2], shaft: usize) -> f64 {
        let cells = |columns: std::ops::Range<usize>| {
            columns.flat_map(move |column| (shaft..ROWS).map(move |row| (column, row)))
        };
        let both = |(column, row): (usize, usize)| (sides[0][column][row] + sides[1][column][row]) / 2.0;
        let usual = |(column, row): (usize, usize)| self.darkness[column][row];
        let head = || cells(3..HEAD_COLUMNS as usize + 1).filter(|&cell| usual(cell) > INK);
        let excess = |cells: &mut dyn Iterator<Item = (usize, usize)>| {
            let (sum, count) = cells
                .filter(|&cell| usual(cell) < INK)
                .fold((0.0, 0.0), |(sum, count), cell| (sum + both(cell) - usual(cell), count + 1.0));
            sum / f64::max(count, 1.0)
        };
        // A line that crosses the shaft soils a few columns, but a second line beside it, or a letter, soils them all.
        let clearest = |columns: std::ops::Range<usize>| {
            let beside =
                |column: usize| excess(&mut (shaft..(HEAD_ROWS as usize + 1).max(shaft + 1)).map(|row| (column, row)));
            columns.map(beside).fold(f64::MAX, f64::min)
        };
        let around = excess(&mut cells(4..HEAD_COLUMNS as usize));
        if head().count() < 3 || clearest(2..6).max(clearest(14..COLUMNS)) > 0.8 * SOILED || around > 1.2 * SOILED {
            return 0.0;
        }
        // A line across the shaft can darken the barbs' ends, but a head swells all the way there.
        let swelling = |darkness: &dyn Fn((usize, usize)) -> f64| {
            let mass = |column: usize| (0..ROWS).map(|row| darkness((column, row))).sum::<f64>();
            let shaft = (14..COLUMNS).map(mass).fold(f64::MAX, f64::min).max(mass(2).min(mass(3)) / 2.0);
            [6, 7, 8, 9, 10].map(|column| mass(column) - shaft)
        };
        let (own, wanted) = (swelling(&both), swelling(&usual));
        let leanest = own.iter().zip(wanted).map(|(own, wanted)| own / wanted.max(0.3)).fold(1.0, f64::min);
        let spine = (1..HEAD_COLUMNS as usize).map(|column| both((column, 0))).sum::<f64>() / (HEAD_COLUMNS - 1.0);
        let filled = head().map(|cell| both(cell).min(usual(cell))).sum::<f64>() / head().map(usual).sum::<f64>();
        filled.min(leanest + 0.15).min(spine + 0.1) - 0.5 * around.max(0.0)
    }

    /// How like the sheet's arrowheads the ink is, up to 1, allowing for a hand that sets one a little askew.
    pub fn likeness(&self, ink: &Ink, arrow: &Arrowhead, shaft_width: f64) -> f64 {
        let shaft = (((shaft_width / 2.0 + 0.6) / self.half_width * HEAD_ROWS).ceil() as usize).min(ROWS - 1);
        let (length, half_width, side) = (self.length, self.half_width, across(arrow.way));
        let reach = (half_width / HEAD_ROWS * shaft as f64).max(0.6 * half_width);
        let barbs = [0.7, 0.9]
            .into_iter()
            .flat_map(|back| [reach, -reach].map(|out| arrow.tip - arrow.way * back * length + side * out));
        if barbs.into_iter().all(|p| ink.at(p) < 0.25) {
            return 0.0;
        }
        let trials = [0.0, 0.12, -0.12].into_iter().flat_map(|back| [0.0, 0.25, -0.25].map(|out| (back, out)));
        let compared = trials.map(|(back, out)| {
            let (tip, way) =
                (arrow.tip - arrow.way * back * length, unit(arrow.way * length + side * out * half_width));
            let trial = Arrowhead { tip, way, length, half_width, ..*arrow };
            self.compare(&[1.0, -1.0].map(|side| patch(ink, &trial, side)), shaft)
                - 0.3 * (f64::abs(back) + f64::abs(out) / 2.0)
        });
        compared.fold(0.0, f64::max)
    }
}
