//! The bounds of each separate outline on a sheet.

use crate::geometry::{Bounds, BoxIndex, Point, connected_sets, median};
use crate::vectorize::{Precision, Wire};

/// Text heights: anything smaller is a symbol or a stray letter.
pub const SMALLEST_FIGURE: f64 = 2.5;

/// Text heights: a gap that no one would see on the plot does not open an outline.
const UNSEEN_GAP: f64 = 0.1;

/// Line widths, or text heights where the lines are fine.
const LOST_PIECE: (f64, f64) = (3.0, 0.6);

/// The sets of wires that hang together by their ends, across gaps up to `leeway` times the usual.
pub fn touching_sets(wires: &[&Wire], leeway: f64) -> Vec<Vec<usize>> {
    let index = BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds().grown(leeway * wire.width)));
    let mut links = Vec::new();
    for (i, end) in (0..wires.len()).flat_map(|i| wires[i].shape.ends().map(|end| (i, end))) {
        let met = index
            .near(end, leeway * wires[i].width)
            .filter(|&j| wires[j].shape.distance(end) < leeway * (wires[i].width + wires[j].width));
        links.extend(met.map(|j| (i, j)));
    }
    connected_sets(wires.len(), links)
}

/// The bounds of a set of wires, or of its parts where a lone bar joins them, as a centre line joins two views.
fn parted_at_bridges(set: Vec<Bounds>, width: f64) -> Vec<Bounds> {
    let is_level = |own: &Bounds, along: usize| own.size()[1 - along] < 3.0 * width && own.size()[along] > 10.0 * width;
    for (bridge, along) in (0..set.len()).flat_map(|i| [(i, 0), (i, 1)]).filter(|&(i, along)| is_level(&set[i], along))
    {
        let mut rest: Vec<Bounds> = set.iter().enumerate().filter(|own| own.0 != bridge).map(|own| *own.1).collect();
        rest.sort_by(|a, b| a.low[along].total_cmp(&b.low[along]));
        let reaches =
            rest.iter().scan(f64::MIN, |reach, own| Some(std::mem::replace(reach, reach.max(own.high[along]))));
        if let Some(cut) =
            rest.iter().zip(reaches).skip(1).position(|(own, reach)| own.low[along] > reach + 2.0 * width)
        {
            let beyond = rest.split_off(cut + 1);
            let is_its_axis = |side: &&Vec<Bounds>| {
                let side = Bounds::around(side.iter().copied());
                (side.center() - set[bridge].center())[1 - along].abs() < 0.3 * side.size()[1 - along]
                    && side.size().min() > 3.0 * width
            };
            if [&rest, &beyond].iter().all(is_its_axis) {
                return [rest, beyond].into_iter().flat_map(|side| parted_at_bridges(side, width)).collect();
            }
        }
    }
    vec![Bounds::around(set)]
}

/// The wires less their loose ends. `leeway` is in line widths.
fn held(axes: &[&Wire], visible: &[&Wire], leeway: f64) -> Vec<Wire> {
    let index = BoxIndex::new(visible.iter().map(|wire| wire.shape.bounds().grown(leeway * wire.width)));
    // The two extension lines of a thin wall do not hold each other.
    let are_abreast = |wire: &Wire, other: &Wire| {
        [wire, other].iter().all(|own| own.shape.is_bar() && own.pen.is_none() && own.heft < 0.0)
            && wire.shape.tangent(0.0).perp(&other.shape.tangent(0.0)).abs() < 0.05
    };
    let meets = |p: Point, wire: &Wire, other: &Wire| {
        other.shape.distance(p) < leeway * (wire.width + other.width) && !are_abreast(wire, other)
    };
    let is_held = |i: usize, end: Point| {
        index.near(end, leeway * visible[i].width).any(|j| j != i && meets(end, visible[i], visible[j]))
            || axes.iter().any(|axis| {
                meets(end, visible[i], axis)
                    && axis.shape.tangent(axis.shape.along(end)).dot(&visible[i].shape.tangent(0.0)).abs() < 0.9
            })
    };
    let trimmed = |i: usize| {
        let (wire, shape) = (visible[i], &visible[i].shape);
        let others = index.meeting(shape.bounds()).filter(|&j| j != i).map(|j| visible[j]);
        let met = others.flat_map(|other| other.shape.ends().into_iter().filter(move |&end| meets(end, other, wire)));
        let held = shape.ends().into_iter().filter(|&end| is_held(i, end));
        let stations: Vec<f64> = met.chain(held).map(|p| shape.along(p).clamp(0.0, shape.length())).collect();
        let (from, to) =
            (stations.iter().copied().fold(f64::MAX, f64::min), stations.iter().copied().fold(0.0, f64::max));
        if shape.is_bar() {
            (to - from > 2.0 * wire.width).then(|| Wire { shape: shape.part(from, to), ..wire.clone() })
        } else {
            Some(wire.clone())
        }
    };
    (0..visible.len()).filter_map(trimmed).collect()
}

/// Whether two figures reach from one level to another, within a margin, as views of one part do.
pub fn is_in_line(figure: &Bounds, other: &Bounds, margin: f64) -> bool {
    (0..2).any(|k| (figure.low[k] - other.low[k]).abs().max((figure.high[k] - other.high[k]).abs()) < margin)
}

/// An outline closes. A bar's loose end may be a centre or projection line, and must not join two views.
/// `axes` are the centre lines and rims on which an outline may end.
pub fn find(
    axes: &[&Wire],
    visible: &[&Wire],
    text_height: f64,
    precision: Precision,
    is_a_print: bool,
) -> Vec<Bounds> {
    let are_whole = precision == Precision::Plotted;
    let Some(first) = visible.first() else { return Vec::new() };
    let leeway = (UNSEEN_GAP * text_height / first.width).max(1.0);
    let mut closed = held(axes, visible, leeway);
    if are_whole {
        // The end of a cutting line is two bars, drawn with the outlines' pen.
        closed = held(axes, &closed.iter().collect::<Vec<_>>(), leeway);
    }
    let closed: Vec<&Wire> = closed.iter().collect();
    let mut figures: Vec<Bounds> = Vec::new();
    let sets = touching_sets(&closed, leeway)
        .into_iter()
        .map(|set| set.into_iter().map(|i| closed[i].shape.bounds()).collect());
    // Within a detail's rim, a lone bar is the floor of a groove.
    let parted = |set: Vec<Bounds>| {
        let whole = Bounds::around(set.iter().copied());
        let is_detail =
            axes.iter().any(|rim| !rim.shape.is_bar() && rim.shape.bounds().grown(2.0 * first.width).encloses(&whole));
        if is_detail { vec![whole] } else { parted_at_bridges(set, first.width) }
    };
    let widest = median(visible.iter().map(|wire| wire.width)).unwrap_or(first.width);
    // A plot's outlines are whole, so two whose boxes overlap at a corner are two figures.
    let is_one = |a: &Bounds, b: &Bounds| {
        let is_mostly = |k: usize| -a.gap_along(b, k) > 0.5 * a.size()[k].min(b.size()[k]) - first.width;
        // A chamfer or a neck may have been lost between two pieces of a traced view. Views never stand so close.
        let is_abutting = precision == Precision::Traced
            && a.gap(b) < (LOST_PIECE.0 * widest).max(LOST_PIECE.1 * text_height)
            && (0..2).any(is_mostly);
        is_abutting || a.gap(b) < first.width && (!are_whole && !is_a_print || (0..2).all(is_mostly))
    };
    for mut bounds in sets.flat_map(parted) {
        while let Some(i) = figures.iter().position(|other| is_one(other, &bounds)) {
            bounds = Bounds::around([bounds, figures.swap_remove(i)]);
        }
        figures.push(bounds);
    }
    // A tiny part at full size in a CAD file is smaller than its own lettering.
    // No scrap of lettering passes for a figure in a file.
    let smallest = (if precision.is_drawn_by_cad() { 0.8 } else { SMALLEST_FIGURE } * text_height)
        .min(figures.iter().map(|figure| figure.size().max() / 4.0).fold(0.0, f64::max));
    figures.retain(|figure| figure.size().min() > first.width);
    let large: Vec<Bounds> = figures.iter().copied().filter(|figure| figure.size().max() > smallest).collect();
    // The end view of a long bar is small, but in line with its side.
    figures.retain(|figure| large.iter().any(|other| other == figure || is_in_line(figure, other, first.width)));
    figures.sort_by(|a, b| b.size().sum().total_cmp(&a.size().sum()));
    figures
}
