//! Makes true what a drafter meant to be: level lines, centre lines through their centres, and even hatching.

use super::to_size::Solved;
use crate::annotation::Sheet;
use crate::geometry::{Point, Shape, across, least};
use crate::layer::Layer;

/// The slope within which a line was meant to be level or upright, if its ends also lie within its own width of that.
const LEVEL: f64 = 0.02;

fn at_level(shape: &Shape, across: usize, level: f64) -> Shape {
    shape.mapped(|mut p| {
        p[across] = level;
        p
    })
}

pub fn level(sheet: &mut Sheet) {
    for (_, wire) in &mut sheet.wires {
        if let Some(along) = wire.shape.level_axis(wire.width.min(LEVEL * wire.shape.length())) {
            wire.shape = at_level(&wire.shape, 1 - along, wire.shape.middle()[1 - along]);
        }
    }
}

pub fn center(sheet: &mut Sheet, solved: &Solved) {
    let rounds = solved.shapes().filter_map(Shape::arc).map(|arc| arc.center);
    let (centers, reach): (Vec<Point>, f64) =
        (rounds.chain(solved.middles.iter().copied()).collect(), sheet.outline_width);
    let nearest = |own: f64, of: &dyn Fn(&Point) -> f64| {
        least(centers.iter().map(of), |other| (other - own).abs()).filter(|other| (other - own).abs() < reach)
    };
    for (_, wire) in sheet.wires.iter_mut().filter(|own| own.0 == Layer::Center) {
        if let Some(k) = wire.shape.level_axis(reach.min(LEVEL * wire.shape.length())).map(|along| 1 - along) {
            let own = wire.shape.middle()[k];
            wire.shape = at_level(&wire.shape, k, nearest(own, &|p| p[k]).unwrap_or(own));
        } else if let Shape::Arc(arc) = &mut wire.shape
            && let Some(&center) =
                least(&centers, |own| (*own - arc.center).norm()).filter(|own| (*own - arc.center).norm() < reach)
        {
            (arc.center, arc.radius) = (center, nearest(arc.radius, &|p| (p - center).norm()).unwrap_or(arc.radius));
        }
    }
}

/// Puts the lines of each area where its pattern will draw them.
pub fn even_the_hatching(sheet: &mut Sheet) {
    for area in &sheet.hatched_areas {
        for &i in &area.wires {
            let shape = &mut sheet.wires[i].1.shape;
            let step = (area.way.perp(&(shape.middle() - area.origin)) / area.pitch).round() * area.pitch;
            *shape =
                shape.mapped(|p| area.origin + across(area.way) * step + area.way * area.way.dot(&(p - area.origin)));
        }
    }
}
