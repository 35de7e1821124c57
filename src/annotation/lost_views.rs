//! One side that is taken for annotation opens an outline, and the whole view is then lost. But views stand in line, so
//! lines that nothing explains and that reach between the same two levels as a view are another, closed or not.

use super::outlines::{SMALLEST_FIGURE, is_in_line, touching_sets};
use crate::geometry::Bounds;
use crate::layer::Layer;
use crate::vectorize::{Pattern, Wire};

/// Log odds, by its looks, from which a wire is an outline.
const OUTLINE: f64 = 1.0;
/// Line widths: the gap that a lost corner leaves, and by which two views' levels may differ.
const LOST_CORNER: f64 = 2.0;
const IN_LINE: f64 = 1.5;

fn may_be_an_outline((layer, wire): &(Layer, Wire), text_height: f64) -> bool {
    wire.pattern == Pattern::Solid
        && match layer {
            Layer::Visible => true,
            Layer::Other | Layer::Frame => wire.heft > OUTLINE || wire.shape.length() > SMALLEST_FIGURE * text_height,
            Layer::Hatch => false,
            _ => wire.heft > OUTLINE,
        }
}

/// The bounds of the possible outlines that hang together: by themselves, and by way of any other lines.
fn offers(wires: &[(Layer, Wire)], text_height: f64) -> Vec<Bounds> {
    let is_outline = |own: &&(Layer, Wire)| may_be_an_outline(own, text_height);
    let gathered = |lines: Vec<&(Layer, Wire)>| -> Vec<Bounds> {
        let outlines = |set: Vec<usize>| set.into_iter().map(|i| lines[i]).filter(is_outline);
        let sets = touching_sets(&lines.iter().map(|own| &own.1).collect::<Vec<_>>(), LOST_CORNER);
        sets.into_iter().map(|set| Bounds::around(outlines(set).map(|own| own.1.shape.bounds()))).collect()
    };
    [wires.iter().filter(is_outline).collect(), wires.iter().collect()].into_iter().flat_map(gathered).collect()
}

/// The bounds of the views that a scan's `figures` lack. Their outlines among `wires` are given to the part.
pub fn recover(wires: &mut [(Layer, Wire)], figures: &[Bounds], outline_width: f64, text_height: f64) -> Vec<Bounds> {
    /// The share of its box that the closed pieces of a lost view fill, at the most.
    const PIECES: f64 = 0.4;
    let are_beside =
        |one: &Bounds, two: &Bounds| one.gap(two) > text_height && is_in_line(one, two, IN_LINE * outline_width);
    let is_lost = |own: &Bounds| {
        let met = figures.iter().filter(|figure| figure.gap(own) == 0.0);
        let is_a_view = |figure: &Bounds| figures.iter().any(|other| other.gap(own) > 0.0 && are_beside(figure, other));
        own.size().max() > SMALLEST_FIGURE * text_height
            && own.size().min() > 2.0 * outline_width
            && !met.clone().any(is_a_view)
            && met.map(|figure| figure.size().product()).sum::<f64>() < PIECES * own.size().product()
    };
    let mut offers: Vec<Bounds> = offers(wires, text_height).into_iter().filter(is_lost).collect();
    offers.sort_by(|a, b| b.size().sum().total_cmp(&a.size().sum()));
    let mut found: Vec<Bounds> = Vec::new();
    // A view that is found may bring in the one beyond it.
    while let Some(i) = offers.iter().position(|own| {
        figures.iter().chain(&found).any(|view| are_beside(own, view)) && found.iter().all(|view| view.gap(own) > 0.0)
    }) {
        found.push(offers.remove(i));
    }
    found.iter_mut().for_each(|view| *view = view.grown(2.0 * outline_width));
    for own in wires.iter_mut().filter(|own| may_be_an_outline(own, text_height)) {
        if found.iter().any(|view| view.encloses(&own.1.shape.bounds())) {
            own.0 = Layer::Visible;
        }
    }
    found
}
