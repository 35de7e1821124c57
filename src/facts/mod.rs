//! What a sheet demands of the part, as data for an inspector: each characteristic, the notes and the revisions.

mod fits;
mod general;
mod limits;
mod prose;

pub use general::General;
pub use limits::Basis;
pub use prose::{Passage, Revision};

use crate::annotation::{Demand, Dimension, Requirement, Sheet};
use crate::geometry::{Bounds, Measure, Point, least};
use crate::layer::Layer;
use crate::lettering::Sign;

pub enum Content<'a> {
    Size {
        /// Its number among the sheet's dimensions.
        dimension: usize,
        deviations: Option<[f64; 2]>,
        basis: Option<Basis>,
    },
    Symbol(&'a Demand),
}

/// One thing to inspect.
pub struct Characteristic<'a> {
    pub content: Content<'a>,
    pub bounds: Bounds,
    /// Where it points, and the number of the part's wire there.
    pub tip: Option<Point>,
    pub wire: Option<usize>,
    /// The dimension whose feature it is for, if it stands by that and points at nothing itself.
    pub of: Option<usize>,
}

pub struct Facts<'a> {
    /// In reading order.
    pub characteristics: Vec<Characteristic<'a>>,
    pub general: General,
    pub notes: Vec<Passage>,
    pub revisions: Vec<Revision>,
}

/// The part's line at a place, or else the one whose extension line passes there.
fn feature(tip: Point, sheet: &Sheet) -> Option<usize> {
    let reach = 0.6 * sheet.text_height;
    let own = || (0..sheet.wires.len()).filter(|&i| matches!(sheet.wires[i].0, Layer::Visible | Layer::Hidden));
    let apart = |&i: &usize| sheet.wires[i].1.shape.distance(tip);
    let produced = || {
        least(
            own().filter(|&i| sheet.wires[i].1.shape.is_bar() && sheet.wires[i].1.shape.offset(tip) < reach / 2.0),
            apart,
        )
    };
    least(own(), apart).filter(|i| apart(i) < reach).or_else(produced)
}

fn tip(dimension: &Dimension) -> Option<Point> {
    let is_a_feature = dimension.callout.sign == Sign::Diameter
        || !matches!(dimension.measure, Measure::Span(_) | Measure::Angle { .. });
    dimension.members.feet.first().copied().filter(|_| is_a_feature)
}

impl<'a> Facts<'a> {
    pub fn of(sheet: &'a Sheet) -> Self {
        let (rows, height) = (prose::rows(&sheet.notes), sheet.text_height);
        let general = General::read(rows.iter().map(|row| row.text.as_str()));
        let size = |(dimension, own): (usize, &Dimension)| {
            let (deviations, basis) = limits::deviations(own, &general, sheet);
            (Content::Size { dimension, deviations, basis }, own.note.bounds, tip(own), None)
        };
        let symbol = |Requirement { demand, bounds, tip }: &'a Requirement| {
            let apart = |&i: &usize| sheet.dimensions[i].note.bounds.gap(bounds);
            let of = least(0..sheet.dimensions.len(), apart).filter(|i| tip.is_none() && apart(i) < 3.0 * height);
            (
                Content::Symbol(demand),
                *bounds,
                tip.or(of.and_then(|i| sheet.dimensions[i].members.feet.first().copied())),
                of,
            )
        };
        let all = sheet.dimensions.iter().enumerate().map(size).chain(sheet.requirements.iter().map(symbol));
        let mut characteristics: Vec<Characteristic> = all
            .map(|(content, bounds, tip, of)| Characteristic {
                content,
                bounds,
                tip,
                wire: tip.and_then(|p| feature(p, sheet)),
                of,
            })
            .collect();
        // View by view, and in each from the top down.
        let order = |own: &Characteristic| {
            let figure = least(0..sheet.figures.len(), |&i| sheet.figures[i].bounds.gap(&own.bounds));
            (figure, (own.bounds.center().y / (3.0 * height)) as i64, own.bounds.center().x as i64)
        };
        characteristics.sort_by_cached_key(order);
        Self { characteristics, general, notes: prose::notes(&rows), revisions: prose::revisions(&sheet.notes) }
    }
}
