//! The arrowheads of dimensions that a file holds as plain lines and triangles.

use super::WIDTH;
use crate::geometry::{BoxIndex, Point, least, unit};
use crate::vectorize::{Arrowhead, Pattern, Terminator, Wire};

/// The sines of the narrowest and widest half angle of an arrowhead.
const BARB_ANGLES: std::ops::Range<f64> = 0.05..0.55;
/// Text heights.
const LONGEST_ARROWHEAD: f64 = 2.5;
/// How many times longer a filled one may be, as a cutting line's is.
const FILLED: f64 = 2.0;

/// The sine of the widest angle between an arrowhead and the arc that leads into it.
const ASTRAY: f64 = 0.45;
/// The half width of a head that is drawn in outline, for each of its length. A wider triangle may be a notch.
const WIDEST_CLOSED: f64 = 0.3;

fn wedge(tip: Point, a: Point, b: Point, text_height: f64) -> Option<Arrowhead> {
    let spine = tip - nalgebra::center(&a, &b);
    let arrow = Arrowhead {
        tip,
        way: unit(spine),
        length: spine.norm(),
        half_width: (b - a).norm() / 2.0,
        form: Terminator::Arrow,
    };
    let even = ((a - tip).norm() / (b - tip).norm() - 1.0).abs() < 0.05;
    (even
        && BARB_ANGLES.contains(&(arrow.half_width / (a - tip).norm()))
        && arrow.length < LONGEST_ARROWHEAD * text_height)
        .then_some(arrow)
}

/// The numbers of the unbroken bars that pass near a place.
fn bars_at(p: Point, wires: &[Wire], index: &BoxIndex) -> Vec<usize> {
    index.near(p, WIDTH).filter(|&i| wires[i].pattern == Pattern::Solid && wires[i].shape.is_bar()).collect()
}

/// The wedges that two short bars make where they end together.
fn open_wedges(wires: &[Wire], index: &BoxIndex, text_height: f64) -> Vec<Arrowhead> {
    let far_end = |i: usize, p: Point| {
        let ends = wires[i].shape.ends();
        ends.iter().position(|end| (end - p).norm() < WIDTH).map(|near| ends[1 - near])
    };
    let is_short = |&i: &usize| wires[i].shape.is_bar() && wires[i].shape.length() < LONGEST_ARROWHEAD * text_height;
    let mut found = Vec::new();
    for (i, tip) in (0..wires.len()).filter(is_short).flat_map(|i| wires[i].shape.ends().map(|tip| (i, tip))) {
        let others = bars_at(tip, wires, index).into_iter().filter(|&j| j > i);
        found.extend(others.filter_map(|j| wedge(tip, far_end(i, tip)?, far_end(j, tip)?, text_height)));
    }
    found
}

/// Whether a wire only draws an arrowhead.
fn outlines(wire: &Wire, arrow: &Arrowhead) -> bool {
    let corners = arrow.corners();
    // A pen plotter fills the head with strokes.
    let is_within = |end: &Point| {
        let back = (arrow.tip - end).dot(&arrow.way) / arrow.length;
        (0.0..1.1).contains(&back) && arrow.way.perp(&(end - arrow.tip)).abs() < back * arrow.half_width + WIDTH
    };
    let is_filling = wire.pen.is_some()
        && wire.shape.tangent(0.0).dot(&arrow.way).abs() > 0.9
        && wire.shape.ends().iter().all(is_within);
    wire.shape.is_bar()
        && (is_filling
            || wire.shape.ends().iter().all(|end| corners.iter().any(|corner| (corner - end).norm() < WIDTH)))
}

/// The arrowheads of exploded dimensions: filled triangles, or two barbs. Their outlines leave `wires`,
/// and their shafts, which often stop at the head's back, are drawn on to the tip.
pub fn take(triangles: impl Iterator<Item = [Point; 3]>, wires: &mut Vec<Wire>, text_height: f64) -> Vec<Arrowhead> {
    let index = BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds()));
    let bars_at = |p: Point| bars_at(p, wires, &index);
    let mut wedges: Vec<Arrowhead> = triangles
        .filter_map(|t| (0..3).find_map(|i| wedge(t[i], t[(i + 1) % 3], t[(i + 2) % 3], FILLED * text_height)))
        .collect();
    let filled = wedges.len();
    wedges.extend(open_wedges(wires, &index, text_height));
    let (mut found, mut shafts) = (Vec::<Arrowhead>::new(), Vec::new());
    for (number, arrow) in wedges.into_iter().enumerate() {
        let behind = arrow.tail() - arrow.way * 0.05 * arrow.length;
        let is_shaft = |&i: &usize| wires[i].shape.distance(behind) < WIDTH && wires[i].shape.offset(arrow.tip) < WIDTH;
        let is_new = found.iter().all(|other| (other.tail() - arrow.tail()).norm() > WIDTH);
        // A head that is filled with strokes has one along its spine.
        let shaft = least(bars_at(behind).into_iter().filter(is_shaft), |&i| -wires[i].shape.length());
        // An angle's arrow lies along a chord of its arc, and a leader may turn into its shelf within the head.
        let is_led_into = || {
            let mut near = index.near(behind, arrow.half_width + WIDTH).map(|i| &wires[i].shape);
            near.any(|shape| {
                shape.runs_with(behind, arrow.way, arrow.half_width + WIDTH, ASTRAY)
                    && (number < filled || shape.length() > 1.5 * arrow.length)
            })
        };
        let has_a_back = || {
            let is_across = |i: usize| {
                (wires[i].shape.middle() - arrow.tail()).norm() < WIDTH
                    && wires[i].shape.length() < 3.0 * arrow.half_width
            };
            arrow.half_width < WIDEST_CLOSED * arrow.length && bars_at(arrow.tail()).into_iter().any(is_across)
        };
        if is_new && (shaft.is_some() || (number < filled || has_a_back()) && is_led_into()) {
            shafts.push(shaft);
            found.push(arrow);
        }
    }
    for (arrow, shaft) in found.iter().zip(shafts).filter_map(|(arrow, shaft)| Some((arrow, shaft?))) {
        let (shape, s) = (&wires[shaft].shape, wires[shaft].shape.along(arrow.tip));
        wires[shaft].shape = shape.part(s.min(0.0), s.max(shape.length()));
    }
    wires.retain(|wire| !found.iter().any(|arrow| outlines(wire, arrow)));
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Arc, Shape};

    #[test]
    fn a_triangle_in_outline_is_an_arrowhead_only_where_an_arc_leads_into_it() {
        let wire = |shape| Wire::solid(shape, WIDTH);
        let corners = [Point::origin(), Point::new(40., 14.), Point::new(42., -6.)];
        let head = [0, 1, 2].map(|i| wire(Shape::Bar(corners[i], corners[(i + 1) % 3])));
        let arc = Arc::circle(Point::new(0., 200.), 200.).between(Point::origin(), Point::new(120., 40.));
        assert_eq!(take([].into_iter(), &mut head.to_vec(), 50.).len(), 0);
        let found = take([].into_iter(), &mut [&head[..], &[wire(Shape::Arc(arc))]].concat(), 50.);
        assert_eq!(found.iter().map(|arrow| arrow.tip).collect::<Vec<_>>(), [Point::origin()]);
    }

    #[test]
    fn the_shaft_is_drawn_on_to_the_tip_and_not_the_stroke_along_the_spine() {
        let bar = |from: f64, to: f64| Wire::solid(Shape::Bar(Point::new(from, 0.), Point::new(to, 0.)), WIDTH);
        let head = [Point::origin(), Point::new(40., 6.), Point::new(40., -6.)];
        for mut wires in [vec![bar(0., 40.), bar(40., 300.)], vec![bar(40., 300.), bar(0., 40.)]] {
            assert_eq!(take([head].into_iter(), &mut wires, 50.).len(), 1);
            assert!(wires.iter().any(|wire| (wire.shape.length() - 300.).abs() < 1e-9));
        }
    }
}
