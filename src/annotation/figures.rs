//! Finds the separate outlines on a sheet, and keeps the part's layers within them.

use super::Layer;
use crate::geometry::{Bounds, BoxIndex, Point, Vector, connected_sets};
use crate::vectorize::{self, Pattern, Wire};

/// Text heights: anything smaller is a symbol or a stray letter.
const SMALLEST_FIGURE: f64 = 2.5;

/// Text heights: a gap that no one would see on the plot does not open an outline.
const UNSEEN_GAP: f64 = 0.1;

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

/// An outline closes. A bar's loose end may be a centre or projection line, and must not join two views.
fn outlines(axes: &[&Wire], visible: &[&Wire], text_height: f64) -> Vec<Bounds> {
    let Some(first) = visible.first() else { return Vec::new() };
    let leeway = (UNSEEN_GAP * text_height / first.width).max(1.0);
    let index = BoxIndex::new(visible.iter().map(|wire| wire.shape.bounds().grown(leeway * wire.width)));
    let meets = |p: Point, wire: &Wire, other: &Wire| other.shape.distance(p) < leeway * (wire.width + other.width);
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
    let closed: Vec<Wire> = (0..visible.len()).filter_map(trimmed).collect();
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
    for mut bounds in sets.flat_map(parted) {
        while let Some(i) = figures.iter().position(|other| other.gap(&bounds) < first.width) {
            bounds = Bounds::around([bounds, figures.swap_remove(i)]);
        }
        figures.push(bounds);
    }
    // A tiny part at full size in a CAD file is smaller than its own lettering.
    let smallest =
        (SMALLEST_FIGURE * text_height).min(figures.iter().map(|figure| figure.size().max() / 4.0).fold(0.0, f64::max));
    figures.retain(|figure| figure.size().max() > smallest && figure.size().min() > first.width);
    figures.sort_by(|a, b| b.size().sum().total_cmp(&a.size().sum()));
    figures
}

/// An edge in line with its extension lines can pass for one of them. The outlines that then end on it, and on
/// nothing else, show the stretch that is the part's.
fn overdrawn_edges(part: &[Wire], others: &[(Layer, Wire)], outline_width: f64) -> Vec<Wire> {
    /// The least share of an outline's width that such a line averages.
    const HEAVY_ENOUGH: f64 = 0.55;
    let solid = || part.iter().filter(|wire| wire.pattern == Pattern::Solid);
    let is_loose = |own: &Wire, end: Point| {
        solid().all(|other| std::ptr::eq(other, own) || other.shape.distance(end) > 3.0 * outline_width)
    };
    let bars = solid().filter(|wire| wire.shape.is_bar() && wire.shape.length() > 4.0 * outline_width);
    let loose: Vec<(Point, Vector)> = bars
        .flat_map(|wire| [0, 1].map(|end| (wire, wire.shape.ends()[end], wire.shape.outward(end))))
        .filter(|&(wire, end, _)| is_loose(wire, end))
        .map(|(_, end, way)| (end, way))
        .collect();
    let edge = |line: &Wire| {
        let stops = loose.iter().filter(|(end, way)| {
            line.shape.distance(*end) < 2.0 * outline_width && way.perp(&line.shape.tangent(0.0)).abs() > 0.5
        });
        let stations = stops.map(|&(end, _)| line.shape.along(end));
        let (from, to) = (stations.clone().reduce(f64::min)?, stations.reduce(f64::max)?);
        (to - from > 2.0 * outline_width).then(|| Wire {
            shape: line.shape.part(from, to),
            width: outline_width,
            pattern: Pattern::Solid,
            unsure: [0.0; 2],
        })
    };
    let lines = others.iter().filter(|(layer, wire)| {
        *layer != Layer::Hatch && wire.shape.is_bar() && wire.width > HEAVY_ENOUGH * outline_width
    });
    lines.filter_map(|(_, wire)| edge(wire)).collect()
}

/// The lengths along a wire between which it lies within bounds, or within `slack` of them along their edge.
fn stretch_within(wire: &Wire, bounds: &Bounds, slack: f64) -> Option<[f64; 2]> {
    let is_inside = |&s: &f64| {
        let (p, along) = (wire.shape.at(s), wire.shape.tangent(s).iamax());
        bounds.grown(slack).contains(p) && (bounds.low[along]..=bounds.high[along]).contains(&p[along])
    };
    let inside: Vec<f64> = wire.shape.stations(0.5).filter(is_inside).collect();
    Some([*inside.first()?, *inside.last()?]).filter(|[from, to]| to - from > 4.0 * wire.width)
}

/// Draws in the ends of a stretch that the wire runs on from, to the last place where it meets the part's other lines.
fn drawn_in(wire: &Wire, [from, to]: [f64; 2], part: &[Wire]) -> [f64; 2] {
    let (shape, reach) = (&wire.shape, 2.0 * wire.width);
    let others = || {
        part.iter().filter(|other| {
            other.shape != *shape && (other.pattern == Pattern::Solid || wire.pattern != Pattern::Solid)
        })
    };
    let ending = others().flat_map(|other| other.shape.ends().into_iter().filter(|_| !other.shape.is_circle()));
    // An edge is never crossed by another, but a hidden line often is.
    let crossing = others()
        .filter(|_| wire.pattern != Pattern::Solid)
        .flat_map(|other| shape.crossings(&other.shape).into_iter().filter(|&p| other.shape.distance(p) < reach));
    let met: Vec<f64> = ending.chain(crossing).filter(|&p| shape.distance(p) < reach).map(|p| shape.along(p)).collect();
    let (first, last) = (met.iter().copied().fold(to, f64::min), met.iter().copied().fold(from, f64::max));
    let from = if from > reach { first.max(from) } else { from };
    [from, if to < shape.length() - reach { last.min(to) } else { to }.max(from)]
}

/// An edge may run on as an extension line, or to the next view as a projection line. Parts the two.
fn parted(wire: &Wire, layer: Layer, part: &[Wire], figures: &[Bounds], slack: f64) -> Vec<(Layer, Wire)> {
    let may_run_on = layer == Layer::Hidden || wire.shape.level_axis(0.03 * wire.shape.length()).is_some();
    let inside = figures.iter().filter(|_| may_run_on).filter_map(|figure| stretch_within(wire, figure, slack));
    let mut cuts: Vec<f64> =
        inside.flat_map(|stretch| drawn_in(wire, stretch, part)).chain([0.0, wire.shape.length()]).collect();
    // A projection line goes on into the next view, where it is no edge, and there is no telling which view that is.
    let reached = figures.iter().filter(|figure| figure.gap(&wire.shape.bounds()) < 2.0 * slack);
    if layer == Layer::Hidden && reached.count() > 1 {
        return vec![(Layer::Construction, wire.clone())];
    }
    cuts.sort_by(f64::total_cmp);
    let pieces =
        cuts.windows(2).zip([Layer::Other, layer].into_iter().cycle()).filter(|(cut, _)| cut[1] - cut[0] > wire.width);
    pieces.map(|(cut, layer)| (layer, Wire { shape: wire.shape.part(cut[0], cut[1]), ..wire.clone() })).collect()
}

/// An edge seldom ends in the open, but a cutting line does, and so does an extension line that lies over a centre
/// line. Gives such a stretch back to the first junction with its likelier layer, and what is left.
fn loose_stub(
    wire: &Wire,
    part: &[Wire],
    others: &[(Layer, Wire)],
    text_height: f64,
) -> Option<(Layer, Wire, Option<Wire>)> {
    let (shape, length) = (&wire.shape, wire.shape.length());
    let neighbours = || {
        part.iter()
            .filter(|other| !std::ptr::eq(*other, wire) && other.shape.bounds().gap(&shape.bounds()) < 2.0 * wire.width)
    };
    let is_across = |other: &&Wire| {
        other.pattern != Pattern::Chain || other.shape.tangent(0.0).dot(&shape.tangent(0.0)).abs() < 0.9
    };
    let is_loose = |end: &usize| {
        neighbours().filter(is_across).all(|other| other.shape.distance(shape.ends()[*end]) > 2.0 * wire.width)
    };
    let goes_on = |end: usize| {
        let in_line = |other: &Wire| {
            other.shape.is_bar()
                && shape.ends().iter().all(|&p| other.shape.offset(p) < wire.width)
                && other.shape.distance(shape.ends()[end]) < 1.2 * text_height
        };
        others
            .iter()
            .find(|(layer, other)| matches!(layer, Layer::Dimension | Layer::Center) && in_line(other))
            .map(|(layer, _)| (end, *layer))
    };
    let loose = || (0..2).filter(|_| wire.pattern == Pattern::Solid && shape.is_bar()).filter(is_loose);
    let is_adrift = |end: &usize| {
        part.iter().all(|other| {
            std::ptr::eq(other, wire)
                || other.shape.distance(shape.ends()[*end]) > (4.0 * wire.width).max(0.5 * text_height)
        })
    };
    let (end, layer) = loose().find_map(goes_on).or_else(|| Some((loose().find(is_adrift)?, Layer::Other)))?;
    let junctions = neighbours()
        .filter(|other| other.pattern != Pattern::Chain)
        .flat_map(|other| other.shape.ends())
        .filter(|&p| shape.distance(p) < wire.width)
        .map(|p| shape.along(p));
    let (from, to) = (junctions.clone().fold(length, f64::min), junctions.fold(0.0, f64::max));
    let [stub, rest] = if end == 0 { [[0.0, from], [from, length]] } else { [[to, length], [0.0, to]] };
    let piece =
        |[from, to]: [f64; 2]| (to - from > wire.width).then(|| Wire { shape: shape.part(from, to), ..wire.clone() });
    // A long one is more likely an edge whose neighbour was lost, unless it runs across outlines.
    let crosses = |stub: &Wire| {
        neighbours().filter(|other| other.pattern == Pattern::Solid).any(|other| {
            let is_inner = |own: &Wire, p: Point| {
                own.shape.distance(p) < 1.0
                    && own.shape.ends().iter().all(|end| own.shape.is_circle() || (end - p).norm() > 2.0 * wire.width)
            };
            stub.shape.crossings(&other.shape).into_iter().any(|p| is_inner(stub, p) && is_inner(other, p))
        })
    };
    Some((layer, piece(stub).filter(|stub| stub.shape.length() < 4.0 * text_height || crosses(stub))?, piece(rest)))
}

/// The wires with the part's lines joined up, and the bounds of each figure.
/// `bridges` close the breaks in them.
pub fn find(
    wires: Vec<(Layer, Wire)>,
    bridges: &[(Layer, Wire)],
    outline_width: f64,
    text_height: f64,
    is_exact: bool,
) -> (Vec<(Layer, Wire)>, Vec<Bounds>) {
    let (part, mut sorted): (Vec<_>, Vec<_>) =
        wires.into_iter().partition(|(layer, _)| matches!(layer, Layer::Visible | Layer::Hidden));
    let mut part: Vec<Wire> = part.into_iter().map(|(_, wire)| wire).collect();
    if !is_exact {
        part.extend(overdrawn_edges(&part, &sorted, outline_width));
    }
    let mut joined = vectorize::connect(part, is_exact);
    let (mut part, annotation, drawn) = (Vec::new(), sorted.len(), joined.len());
    joined.extend(bridges.iter().map(|bridge| bridge.1.clone()));
    // A half view's outline ends on its centre line, and a detail's on its thin rim.
    let is_rim =
        |wire: &Wire| !wire.shape.is_bar() && wire.shape.bounds().size().max() > 2.0 * SMALLEST_FIGURE * text_height;
    joined.extend(
        sorted
            .iter()
            .filter(|own| {
                own.0 == Layer::Center && own.1.pattern == Pattern::Chain || own.0 == Layer::Other && is_rim(&own.1)
            })
            .map(|own| own.1.clone()),
    );
    for wire in &joined[..drawn] {
        match loose_stub(wire, &joined, &sorted[..annotation], text_height).filter(|_| !is_exact) {
            Some((layer, stub, rest)) => {
                sorted.push((layer, stub));
                part.extend(rest);
            }
            None => part.push(wire.clone()),
        }
    }
    let figures = outlines(
        &joined[drawn + bridges.len()..].iter().collect::<Vec<_>>(),
        &part
            .iter()
            .chain(bridges.iter().map(|bridge| &bridge.1))
            .filter(|wire| wire.pattern == Pattern::Solid || is_exact && wire.shape.level_axis(wire.width).is_none())
            .collect::<Vec<_>>(),
        text_height,
    );
    for wire in part.iter().cloned() {
        let is_solid = wire.pattern == Pattern::Solid;
        let layer = if is_solid { Layer::Visible } else { Layer::Hidden };
        let on_axis = |figure: &Bounds| {
            figure.size().min() > 0.3 * wire.shape.length().min(figures[0].size().min())
                && wire.shape.is_bar()
                && wire.shape.distance(figure.center()) < outline_width
        };
        if figures.iter().any(|figure| figure.grown(2.0 * outline_width).encloses(&wire.shape.bounds())) {
            sorted.push((layer, wire));
        } else if figures.iter().any(on_axis) {
            sorted.push((Layer::Center, wire));
        } else {
            let measures = sorted[..annotation].iter().any(|(layer, line)| {
                *layer == Layer::Dimension
                    && line.shape.ends().iter().any(|&end| {
                        wire.shape.distance(end) < 2.0 * wire.width
                            && !figures.iter().any(|figure| figure.grown(text_height).contains(end))
                    })
            });
            let pieces = parted(&wire, layer, &part, &figures, outline_width).into_iter();
            sorted.extend(pieces.map(|(layer, piece)| {
                (if layer == Layer::Other && measures { Layer::Dimension } else { layer }, piece)
            }));
        }
    }
    (sorted, figures)
}
