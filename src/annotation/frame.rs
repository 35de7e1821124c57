//! Finds the border and the title block, whose rules all hang together.

use super::Note;
use super::figures::touching_sets;
use crate::geometry::Bounds;
use crate::vectorize::Wire;

/// A border spans at least this share of all the linework, each way.
const BORDER_SPAN: f64 = 0.85;
/// A border is at least this many text heights across; a part drawn alone in a book is fewer.
const SMALLEST_BORDER: f64 = 35.0;

fn bounds_of(wires: &[Wire], set: &[usize]) -> Bounds {
    Bounds::around(set.iter().map(|&i| wires[i].shape.bounds()))
}

/// Whether a wire, or anything else this size, lies in a small cell that the rules close on all four sides.
fn is_in_cell(rules: &[&Wire], inner: &Bounds, border: &Bounds) -> bool {
    let center = inner.center();
    let room = |axis: usize| {
        let crossing = rules
            .iter()
            .map(|rule| rule.shape.bounds())
            .filter(|rule| (rule.low[1 - axis]..rule.high[1 - axis]).contains(&center[1 - axis]));
        let levels: Vec<f64> = crossing
            .filter(|rule| rule.size()[1 - axis] > rule.size()[axis])
            .map(|rule| rule.center()[axis] - center[axis])
            .collect();
        let nearest = |sign: f64| {
            levels.iter().map(|level| level * sign).filter(|&level| level > 0.0).fold(f64::MAX / 4.0, f64::min)
        };
        nearest(1.0) + nearest(-1.0)
    };
    /// A table's cell takes less than this share of the sheet, one way or the other.
    const LARGEST_CELL: f64 = 0.15;
    let shares = [0, 1].map(|axis| room(axis) / border.size()[axis]);
    shares[0].min(shares[1]) < LARGEST_CELL && shares[0].max(shares[1]) < 0.75
}

/// The wires of the frame, and the rest.
pub fn set_aside(wires: Vec<Wire>, notes: &[Note], text_height: f64) -> (Vec<Wire>, Vec<Wire>) {
    let all = Bounds::around(wires.iter().map(|wire| wire.shape.bounds()));
    let is_rule = |wire: &Wire| wire.shape.level_axis(wire.width + 0.01 * wire.shape.length()).is_some();
    let (rules, rest): (Vec<Wire>, Vec<Wire>) = wires.into_iter().partition(is_rule);
    let sets = touching_sets(&rules.iter().collect::<Vec<_>>());
    let is_border = |set: &&Vec<usize>| {
        let bounds = bounds_of(&rules, set);
        let large = (0..2).all(|k| bounds.size()[k] > BORDER_SPAN * all.size()[k])
            && bounds.size().min() > SMALLEST_BORDER * text_height;
        let sides = set.iter().filter(|&&i| rules[i].shape.length() > 0.7 * bounds.size().min()).count();
        // A part's own outline has its dimensions outside it, and a border has them within.
        let held = notes.iter().filter(|note| bounds.encloses(&note.bounds)).count();
        large && sides >= 4 && 2 * held > notes.len()
    };
    let framing: Vec<usize> = sets.iter().filter(is_border).flatten().copied().collect();
    let border = bounds_of(&rules, &framing);
    let frame_rules: Vec<&Wire> = framing.iter().map(|&i| &rules[i]).collect();
    let is_furniture = |wire: &Wire| {
        let bounds = wire.shape.bounds();
        !framing.is_empty() && (!border.contains(bounds.center()) || is_in_cell(&frame_rules, &bounds, &border))
    };
    let (mut frame, mut drawing) = (Vec::new(), Vec::new());
    for (i, wire) in rules.iter().chain(&rest).enumerate() {
        if framing.contains(&i) || is_furniture(wire) { &mut frame } else { &mut drawing }.push(wire.clone());
    }
    (frame, drawing)
}
