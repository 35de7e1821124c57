//! Welding and joining go by a wire's shape alone, and can take a small arc on round its circle where nothing is drawn.

use super::{Pattern, Wire};
use crate::geometry::{across, least};
use crate::raster::Ink;

/// Line widths, and radians. No crack is both so wide and so much of a turn.
const WIDEST_CRACK: f64 = 2.5;
const WIDEST_TURN: f64 = 0.7;

/// The stretches of an arc that have no ink under or beside them, as lengths along it. A circle's may pass its end.
fn blanks(wire: &Wire, ink: &Ink) -> Vec<[f64; 2]> {
    let (shape, length) = (&wire.shape, wire.shape.length());
    let is_blank = |s: f64| {
        let aside = across(shape.tangent(s)) * 0.5 * wire.width;
        [-1.0, 0.0, 1.0].iter().all(|side| !ink.is_inked(shape.at(s) + aside * *side))
    };
    let end = if shape.is_circle() { 2.0 * length } else { length };
    let places: Vec<(f64, bool)> = (0..=end as u32).map(f64::from).map(|s| (s, is_blank(s))).collect();
    places.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1).map(|run| [run[0].0, run[run.len() - 1].0]).collect()
}

/// A solid arc, less its longest stretch over blank paper if that is no mere crack.
pub fn left_out(wire: Wire, ink: &Ink) -> Vec<Wire> {
    let Some(arc) = wire.shape.arc().filter(|_| wire.pattern == Pattern::Solid) else { return vec![wire] };
    let (length, widest) = (wire.shape.length(), (WIDEST_CRACK * wire.width).max(WIDEST_TURN * arc.radius));
    let Some([from, to]) = least(blanks(&wire, ink), |[from, to]| from - to).filter(|[from, to]| to - from > widest)
    else {
        return vec![wire];
    };
    // The ink of the line that it ends on reaches half a width further.
    let (from, to) = (from - wire.width / 2.0, to + wire.width / 2.0);
    let kept = if arc.is_circle() { vec![[to, from + length]] } else { vec![[0.0, from], [to, length]] };
    let kept = kept.into_iter().filter(|[from, to]| to - from > wire.width);
    kept.map(|[from, to]| Wire { shape: wire.shape.part(from, to), ..wire.clone() }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Arc, Point, Shape};
    use crate::raster::{Lens, clean};
    use image::GrayImage;

    #[test]
    fn a_circle_keeps_only_its_inked_stretch_unless_the_gap_is_a_crack() {
        let degrees_kept = |gap: f64| {
            let page = GrayImage::from_fn(201, 201, |x, y| {
                let (x, y) = (f64::from(x) - 100.0, f64::from(y) - 100.0);
                let is_inked = (x.hypot(y) - 40.0).abs() < 2.0 && y.atan2(x).abs().to_degrees() > gap / 2.0;
                [if is_inked { 0 } else { 255 }].into()
            });
            let ink = clean(&page, Lens::Plain).ok().unwrap();
            let shape = Shape::Arc(Arc::circle(ink.to_source.inverse() * Point::new(100.0, 100.0), 40.0));
            let wire = Wire::solid(shape, 4.0);
            left_out(wire, &ink).iter().map(|own| own.shape.arc().unwrap().sweep.to_degrees()).sum::<f64>()
        };
        assert_eq!(degrees_kept(15.0), 360.0);
        assert!((degrees_kept(100.0) - 260.0).abs() < 10.0, "{}", degrees_kept(100.0));
    }
}
