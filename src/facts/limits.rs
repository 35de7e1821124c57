//! The least and the greatest size that a dimension allows.

use super::fits;
use super::general::{General, Subject};
use crate::annotation::{Dimension, Sheet};
use crate::geometry::{Measure, Pixels, Shape, Vector, least, unit};
use crate::layer::Layer;
use crate::lettering::Sign;
use serde::Serialize;

/// What gives a dimension its limits, or why it has none.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Basis {
    Own,
    Fit,
    General,
    /// In brackets, for information.
    Reference,
    /// Boxed, so that a tolerance frame governs it.
    Basic,
}

fn is_boxed(dimension: &Dimension, sheet: &Sheet) -> bool {
    let (text, reach) = (dimension.note.bounds, 0.8 * sheet.text_height);
    let has_side = |(k, side): (usize, f64)| {
        let place = text.center() + Vector::ith(k, side * (text.size()[k] + reach) / 2.0);
        sheet.wires.iter().map(|own| &own.1.shape).any(|shape| {
            shape.level_axis(0.2 * reach) == Some(1 - k)
                && shape.distance(place) < reach / 2.0
                && text.grown(reach).encloses(&shape.bounds())
        })
    };
    [(0, -1.0), (0, 1.0), (1, -1.0), (1, 1.0)].into_iter().filter(|&side| has_side(side)).count() >= 3
}

/// In millimetres, of the part's lines that lie along an angle's arms.
fn shorter_arm(dimension: &Dimension, sheet: &Sheet) -> Option<f64> {
    let Measure::Angle { arc, tips } = dimension.measure else { return None };
    let arms = tips.map(|tip| {
        let is_along = |bar: &&Shape| {
            bar.is_bar()
                && bar.tangent(0.0).perp(&unit(tip - arc.center)).abs() < 0.1
                && bar.offset(tip) < sheet.text_height
        };
        least(sheet.on(Layer::Visible).map(|wire| &wire.shape).filter(is_along), |bar| bar.distance(tip))
            .map(Shape::length)
    });
    arms.into_iter().flatten().reduce(f64::min).map(|own| sheet.to_model().of(Pixels(own)).0)
}

/// The lower and the upper deviation, in the sheet's unit or in degrees.
pub fn deviations(dimension: &Dimension, general: &General, sheet: &Sheet) -> (Option<[f64; 2]>, Option<Basis>) {
    let (callout, unit) = (&dimension.callout, sheet.size.units.millimetres());
    let size = callout.nominal.value * unit;
    if callout.is_reference {
        return (None, Some(Basis::Reference));
    } else if callout.tolerance.is_some() {
        return (callout.tolerance, Some(Basis::Own));
    } else if callout.hole.tap_drill.is_some() {
        // A thread is gauged by its class.
        return (None, None);
    } else if let Some(class) = &callout.fit {
        return (fits::deviations(class, size).map(|own| own.map(|limit| limit / unit)), Some(Basis::Fit));
    } else if is_boxed(dimension, sheet) {
        return (None, Some(Basis::Basic));
    }
    let subject = match callout.sign {
        Sign::Degrees => Subject::Angle(shorter_arm(dimension, sheet)),
        Sign::Radius | Sign::Chamfer => Subject::Edge(size),
        Sign::Plain | Sign::Diameter => Subject::Length(size),
    };
    let decimals = match callout.nominal.rounding {
        0.0 => (callout.nominal.value.fract() == 0.0).then_some(0),
        rounding => Some((0.5 / rounding).log10().round() as usize),
    };
    general.of(subject, decimals, unit).map(|half| ([-half, half], Basis::General)).unzip()
}
