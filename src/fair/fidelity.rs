//! How well a fair copy and its scan cover each other.

use super::FairCopy;
use super::type_setting::Setting;
use crate::geometry::{Point, Shape, Vector, heading};
use crate::raster::Ink;
use crate::vectorize::Pattern;
use serde::{Deserialize, Serialize};

/// Text heights within which a line lies on ink: half a millimetre, on a sheet lettered 3.5 mm high.
const REACH: f64 = 0.14;

/// Shares, from 0 to 1.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Fidelity {
    pub ink_covered: f64,
    /// Of the length of all that is drawn.
    pub drawn_on_ink: f64,
    /// Of the ink, that only outlines stand for.
    pub ink_unread: f64,
}

struct Tally<'a> {
    ink: &'a Ink,
    stretch: Vector,
    reach: f64,
    covered: crate::raster::Mask,
    /// The length that is drawn, and how much of it lies on ink.
    lengths: [f64; 2],
}

impl Tally<'_> {
    /// `gap` is how far a dashed line may run without ink.
    fn draw(&mut self, shape: &Shape, half_width: f64, gap: f64) {
        let (shape, reach) = (shape.mapped(|p| p.coords.component_div(&self.stretch).into()), self.reach);
        let is_on_ink = |p: Point, way: Vector| {
            let around = (0..8)
                .flat_map(|i| [0.5, 1.0].map(|out| heading(std::f64::consts::FRAC_PI_4 * f64::from(i)) * out * reach));
            [Vector::zeros(), way * gap / 2.0, way * -gap / 2.0]
                .into_iter()
                .chain(around)
                .any(|step| self.ink.is_inked(p + step))
        };
        // A curve is walked by its own points, since finding a place along it is slow.
        let points: Vec<Point> = match &shape {
            Shape::Curve(points) => points.clone(),
            _ => shape.points(8.0 * reach).collect(),
        };
        for piece in points.windows(2).filter(|pair| pair[0] != pair[1]).map(|pair| Shape::Bar(pair[0], pair[1])) {
            let (length, way) = (piece.length(), piece.tangent(0.0));
            let (on, all) =
                piece.points(reach).fold((0.0, 0.0), |(on, all), p| (on + f64::from(is_on_ink(p, way)), all + 1.0));
            self.lengths = [self.lengths[0] + length, self.lengths[1] + length * on / all];
            self.covered.paint(&piece.part(-0.7 * reach, length + 0.7 * reach), half_width + reach);
        }
    }

    fn share_covered(&self) -> f64 {
        let (covered, all) = self
            .ink
            .pixels()
            .fold((0.0, 0.0), |(own, all), pixel| (own + f64::from(self.covered.has(pixel)), all + 1.0));
        covered / f64::max(all, 1.0)
    }
}

/// `stretch` leads from the ink's pixels to the copy's.
pub fn measure(FairCopy { sheet, unread, .. }: &FairCopy, ink: &Ink, stretch: Vector) -> Fidelity {
    let mut tally = Tally { ink, stretch, reach: REACH * sheet.text_height, covered: ink.mask([]), lengths: [0.0; 2] };
    for (_, wire) in &sheet.wires {
        let gap = if wire.pattern == Pattern::Solid { 0.0 } else { 0.6 * sheet.text_height };
        tally.draw(&wire.shape, wire.width / 2.0, gap);
    }
    sheet
        .arrowheads
        .iter()
        .for_each(|arrow| tally.draw(&Shape::Bar(arrow.tip, arrow.tail()), arrow.half_width / 2.0, 0.0));
    for note in &sheet.notes {
        Setting::of(note, sheet).paths(&note.text).for_each(|path| tally.draw(&path, 0.0, 0.0));
    }
    let understood = tally.share_covered();
    for ring in unread {
        tally.draw(&Shape::Curve(ring.iter().chain(ring.first()).copied().collect()), 0.0, 0.0);
    }
    let (covered, rounded) = (tally.share_covered(), |share: f64| (share * 1e3).round() / 1e3);
    Fidelity {
        ink_covered: rounded(covered),
        drawn_on_ink: rounded(tally.lengths[1] / tally.lengths[0].max(1.0)),
        ink_unread: rounded(covered - understood),
    }
}
