//! A camera that is tilted makes a sheet's parallel lines converge.

use super::Wire;
use crate::geometry::{Vector, least, median};
use nalgebra::Matrix3;

/// Shares of the page: the shortest bar whose slope says anything, and the least that the bars must spread across.
const SHORTEST_BAR: f64 = 0.04;
const NARROWEST_SPREAD: f64 = 0.25;
/// The steepest slope of a line that was drawn level.
const STEEPEST: f64 = 0.2;
/// The longest bars, of which each two propose how the lines converge.
const PROPOSERS: usize = 12;
/// Slopes must differ this much across the sheet. Paper and scanners bend them by less.
const LEAST_CONVERGENCE: f64 = 0.008;
/// Line widths by which some bar must stray from the others' slope. A hand that rules a small sheet strays by less.
const LEAST_STRAY: f64 = 2.5;
/// The share of the bars' length that must agree. The sides of one cone converge too.
const MOSTLY: f64 = 0.7;

/// A nearly level bar, in pixels from the middle of the page.
#[derive(Clone, Copy)]
struct Ruling {
    /// Where its line crosses the page's middle.
    offset: f64,
    slope: f64,
    length: f64,
    width: f64,
}

/// Lines that meet in one point have a slope that changes evenly with their offset.
#[derive(Clone, Copy)]
struct Fan {
    slope: f64,
    change: f64,
}

impl Fan {
    fn holds(self, ruling: &Ruling) -> bool {
        (self.slope + self.change * ruling.offset - ruling.slope).abs() * ruling.length < ruling.width
    }

    /// By least squares. A slope is the surer the longer its bar.
    fn through(rulings: &[Ruling]) -> Self {
        let mean = |value: &dyn Fn(&Ruling) -> f64| {
            rulings.iter().map(|own| value(own) * own.length.powi(3)).sum::<f64>()
                / rulings.iter().map(|own| own.length.powi(3)).sum::<f64>()
        };
        let (offset, slope) = (mean(&|own| own.offset), mean(&|own| own.slope));
        let change =
            mean(&|own| (own.offset - offset) * (own.slope - slope)) / mean(&|own| (own.offset - offset).powi(2));
        Self { slope: slope - change * offset, change }
    }
}

/// The fan of the bars along one axis, and whether they converge beyond doubt.
fn fan(wires: &[Wire], page: Vector, along: usize) -> Option<(Fan, bool)> {
    let ruling = |wire: &Wire| {
        let (way, middle) = (wire.shape.tangent(0.0), wire.shape.middle().coords - page / 2.0);
        let (slope, length) = (way[1 - along] / way[along], wire.shape.length());
        let own = Ruling { offset: middle[1 - along] - slope * middle[along], slope, length, width: wire.width };
        (wire.shape.is_bar() && slope.abs() < STEEPEST && length > SHORTEST_BAR * page.max()).then_some(own)
    };
    let mut rulings: Vec<Ruling> = wires.iter().filter_map(ruling).collect();
    rulings.sort_by(|a, b| b.length.total_cmp(&a.length));
    let longest = &rulings[..rulings.len().min(PROPOSERS)];
    let pairs = longest.iter().flat_map(|a| longest.iter().map(move |b| [*a, *b]));
    let apart = pairs.filter(|[a, b]| b.offset - a.offset > NARROWEST_SPREAD * page[1 - along]);
    let length = |fan: Fan| rulings.iter().filter(|own| fan.holds(own)).map(|own| own.length).sum::<f64>();
    let best = least(apart.map(|pair| Fan::through(&pair)), |&fan| -length(fan))?;
    let agreeing: Vec<Ruling> = rulings.iter().copied().filter(|own| best.holds(own)).collect();
    let is_general = agreeing.len() > 3 && length(best) > MOSTLY * rulings.iter().map(|own| own.length).sum::<f64>();
    let fan = Fan::through(&agreeing);
    let middle = median(agreeing.iter().map(|own| own.offset))?;
    let strays = |own: &Ruling| (fan.change * (own.offset - middle)).abs() * own.length > LEAST_STRAY * own.width;
    let converges = (fan.change * page[1 - along]).abs() > LEAST_CONVERGENCE && agreeing.iter().any(strays);
    is_general.then_some((fan, converges))
}

/// The way from the page as it would lie square to the page as it is, if its lines converge.
pub fn measure(wires: &[Wire], page: Vector) -> Option<Matrix3<f64>> {
    let ((level, first), (upright, second)) = (fan(wires, page, 0)?, fan(wires, page, 1)?);
    // The columns are the two points where the lines meet, and the middle of the page.
    let centred = Matrix3::new(1.0, upright.slope, 0.0, level.slope, 1.0, 0.0, -level.change, -upright.change, 1.0);
    let shift = |by: Vector| Matrix3::new_translation(&by);
    (first || second).then(|| shift(page / 2.0) * centred * shift(-page / 2.0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Point, Shape};

    #[test]
    fn a_grid_is_squared_only_if_it_strays_by_more_than_a_hand_would() {
        let squared = |size: f64| {
            let slant = |x: f64, y: f64| Point::new(0.5 + x / (1.0 + 0.03 * y), 0.5 + y / (1.0 + 0.03 * y)) * size;
            let bars = [-0.4, -0.2, 0.0, 0.2, 0.4].map(|k| [(k, -0.4, k, 0.4), (-0.4, k, 0.4, k)]).concat();
            let wire = |&(a, b, c, d): &(f64, f64, f64, f64)| Wire::solid(Shape::Bar(slant(a, b), slant(c, d)), 3.0);
            let back = measure(&bars.iter().map(wire).collect::<Vec<_>>(), Vector::repeat(size))?.try_inverse()?;
            let [top, bottom] = [-0.4, 0.4].map(|y| back.transform_point(&slant(0.4, y)).x);
            Some((top - bottom).abs() < 0.1)
        };
        assert_eq!([3000.0, 500.0].map(squared), [Some(true), None]);
    }
}
