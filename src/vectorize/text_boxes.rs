//! Gathers the ink that linework does not explain into boxes that may hold a line of text.

use super::words::{self, bounds_of, points_of};
use super::{Arrowhead, Lettering, Pattern, TextBox, Wire, slants};
use crate::geometry::{Bounds, BoxIndex, Point, least};
use crate::raster::{Blot, Ink};
use image::GrayImage;

/// Text heights: no stroke of a letter spans more.
const LONGEST_LETTER_STROKE: f64 = 1.9;

/// Parts the strokes that must be linework from those that could be letters.
fn linework(mut wires: Vec<Wire>, solid: Vec<Wire>, text_height: f64) -> (Vec<Wire>, Vec<Wire>) {
    let is_long = |wire: &Wire| {
        wire.shape.bounds().size().norm() > LONGEST_LETTER_STROKE * text_height && !wire.shape.is_circle()
            || wire.shape.bounds().size().max() > LONGEST_LETTER_STROKE * text_height
    };
    let (long, short): (Vec<Wire>, Vec<Wire>) = solid.into_iter().partition(is_long);
    wires.extend(long);
    let index = BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds()));
    let is_held = |wire: &Wire| match wire.shape.arc() {
        Some(arc) if arc.is_circle() => index
            .near(arc.center, arc.radius)
            .any(|i| wires[i].pattern == Pattern::Chain && wires[i].shape.distance(arc.center) < wire.width),
        _ => wire.shape.ends().iter().all(|&p| {
            let mut near = index.near(p, 2.0 * wire.width).map(|i| &wires[i]);
            near.any(|other| other.shape.distance(p) < (wire.width + other.width) / 2.0 + 1.0)
        }),
    };
    // A leader's shelf is held at one end only, by the end of the leader.
    let is_shelf = |wire: &Wire| {
        let is_knee = |p: &Point| {
            index.near(*p, wire.width).any(|i| {
                wires[i].shape.is_bar() && wires[i].shape.ends().iter().any(|end| (end - p).norm() < 3.0 * wire.width)
            })
        };
        wire.shape.level_axis(wire.width) == Some(0)
            && wire.shape.length() > 0.5 * text_height
            && wire.shape.ends().iter().any(is_knee)
    };
    let (held, loose): (Vec<Wire>, Vec<Wire>) = short.into_iter().partition(|wire| is_held(wire) || is_shelf(wire));
    wires.extend(held);
    (wires, loose)
}

/// The group's ink, taken a little wide so that a line erased from across a letter leaves no gap.
fn picture(ink: &Ink, group: &[Blot], bounds: &Bounds) -> GrayImage {
    let (left, top, reach) = (bounds.low.x as u32, bounds.low.y as u32, (0.6 * ink.pen + 1.5) as u32);
    let mut picture = GrayImage::new(bounds.size().x as u32 + 1, bounds.size().y as u32 + 1);
    for &pixel in group.iter().flat_map(|blot| &blot.pixels) {
        let (x, y) = (pixel % ink.dark.width() - left, pixel / ink.dark.width() - top);
        for v in y.saturating_sub(reach)..(y + reach + 1).min(picture.height()) {
            for u in x.saturating_sub(reach)..(x + reach + 1).min(picture.width()) {
                picture.put_pixel(u, v, *ink.dark.get_pixel(left + u, top + v));
            }
        }
    }
    picture
}

/// The wires that lie in no box, and the boxes.
pub fn find(
    ink: &Ink,
    certain: Vec<Wire>,
    solid: Vec<Wire>,
    lettered: Vec<Wire>,
    arrowheads: &[Arrowhead],
    text_height: f64,
) -> (Vec<Wire>, Vec<TextBox>) {
    let (mut wires, loose) = linework(certain, solid, text_height);
    let mut lines = ink.mask([]);
    wires.iter().for_each(|wire| wire.paint(&mut lines));
    arrowheads.iter().for_each(|arrow| arrow.paint(&mut lines, ink.pen));
    let inked = ink.mask(ink.pixels());
    let touches = |pixel: &u32| lines.ring(*pixel) & inked.ring(*pixel) != 0;
    // The ragged edge of a line, or the filled crotch of a junction, is no letter.
    let is_fringe = |blot: &Blot| 2 * blot.pixels.iter().filter(|pixel| touches(pixel)).count() >= blot.pixels.len();
    let scraps = ink.uncovered(&lines).into_iter().filter(|blot| !is_fringe(blot)).collect();
    let (mut boxes, index) = (Vec::new(), BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds())));
    for group in words::gather(scraps, &lines, text_height) {
        let bounds = bounds_of(&group);
        let near = index.meeting(bounds.grown(2.0 * text_height)).map(|i| &wires[i]);
        let own = slants::of_ink(&points_of(&group, &lines), text_height);
        let guided =
            slants::of_line(&bounds, near, text_height).filter(|way| own.is_none_or(|own| own.angle(way) > 0.05));
        let slants = own.into_iter().chain(guided).collect();
        let isolated = !group.iter().flat_map(|blot| &blot.pixels).any(touches);
        boxes.push(TextBox {
            bounds,
            lettering: Lettering::Picture { picture: picture(ink, &group, &bounds), slants },
            measure: None,
            strokes: Vec::new(),
            isolated,
        });
    }
    let index = BoxIndex::new(boxes.iter().map(|text| text.bounds));
    for wire in loose.into_iter().chain(lettered).filter(|wire| wire.share_in(&lines) < 0.85) {
        let middle = wire.shape.middle();
        match least(index.near(middle, ink.pen), |&i| boxes[i].bounds.distance(middle)) {
            Some(i) => boxes[i].strokes.push(wire),
            // What is left over and hardly longer than it is wide is a speck.
            None => wires.extend((wire.shape.length() > 2.0 * wire.width).then_some(wire)),
        }
    }
    (wires, boxes)
}
