//! A CAD drawing as the same marks that tracing gives, on a fine grid of imagined pixels.

use super::Lettering;
use super::{Arrowhead, Marks, Origin, Pattern, Terminator, TextBox, Wire, welds};
use crate::geometry::{Bounds, BoxIndex, Point, Vector, across, least, median, unit};
use crate::input::{Dashes, Drawing, Label, Line, Purpose};
use nalgebra::Matrix3;

/// Pixels along the drawing's longer side. Lines within a pixel or two are taken to meet.
const GRID: f64 = 100_000.0;
/// Pixels: the width of the heaviest lines.
const WIDTH: f64 = 3.0;
/// The sines of the narrowest and widest half angle of an arrowhead.
const BARB_ANGLES: std::ops::Range<f64> = 0.05..0.55;
/// Text heights.
const LONGEST_ARROWHEAD: f64 = 2.5;

fn label_bounds(label: &Label) -> Bounds {
    let half = (label.way.abs() * label.size.x + across(label.way).abs() * label.size.y) / 2.0;
    Bounds::of([label.center - half, label.center + half])
}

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

/// The arrowheads of exploded dimensions: filled triangles, or two barbs. Their outlines leave `wires`,
/// and their shafts, which often stop at the head's back, are drawn on to the tip.
fn arrowheads(triangles: impl Iterator<Item = [Point; 3]>, wires: &mut Vec<Wire>, text_height: f64) -> Vec<Arrowhead> {
    let index = BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds()));
    let bars_at = |p: Point| {
        index
            .near(p, WIDTH)
            .filter(|&i| wires[i].pattern == Pattern::Solid && wires[i].shape.is_bar())
            .collect::<Vec<_>>()
    };
    let far_end = |i: usize, p: Point| {
        wires[i]
            .shape
            .ends()
            .iter()
            .position(|end| (end - p).norm() < WIDTH)
            .map(|near| wires[i].shape.ends()[1 - near])
    };
    let mut wedges: Vec<Arrowhead> = triangles
        .filter_map(|t| (0..3).find_map(|i| wedge(t[i], t[(i + 1) % 3], t[(i + 2) % 3], text_height)))
        .collect();
    for (i, wire) in wires
        .iter()
        .enumerate()
        .filter(|(_, wire)| wire.shape.is_bar() && wire.shape.length() < LONGEST_ARROWHEAD * text_height)
    {
        for tip in wire.shape.ends() {
            wedges.extend(
                bars_at(tip)
                    .into_iter()
                    .filter(|&j| j > i)
                    .filter_map(|j| wedge(tip, far_end(i, tip)?, far_end(j, tip)?, text_height)),
            );
        }
    }
    let (mut found, mut shafts) = (Vec::<Arrowhead>::new(), Vec::new());
    for arrow in wedges {
        let behind = arrow.tail() - arrow.way * 0.05 * arrow.length;
        let is_shaft = |&i: &usize| wires[i].shape.distance(behind) < WIDTH && wires[i].shape.offset(arrow.tip) < WIDTH;
        let is_new = found.iter().all(|other| (other.tail() - arrow.tail()).norm() > WIDTH);
        if let Some(shaft) = bars_at(behind).into_iter().find(is_shaft).filter(|_| is_new) {
            shafts.push(shaft);
            found.push(arrow);
        }
    }
    for (arrow, shaft) in found.iter().zip(shafts) {
        let (shape, s) = (&wires[shaft].shape, wires[shaft].shape.along(arrow.tip));
        wires[shaft].shape = shape.part(s.min(0.0), s.max(shape.length()));
    }
    let outlines = |wire: &Wire, arrow: &Arrowhead| {
        let corners = arrow.corners();
        wire.shape.is_bar()
            && wire.shape.ends().iter().all(|end| corners.iter().any(|corner| (corner - end).norm() < WIDTH))
    };
    wires.retain(|wire| !found.iter().any(|arrow| outlines(wire, arrow)));
    found
}

/// The marks, the size of the grid, and the way back from it to the drawing's coordinates. `None` if it is empty.
pub fn marks(drawing: &Drawing) -> Option<(Marks, Vector, Matrix3<f64>)> {
    // Construction lines may run far off the sheet.
    let lines = drawing.lines.iter().filter(|line| line.purpose != Some(Purpose::Construction));
    let bounds = Bounds::around(lines.map(|line| line.shape.bounds()).chain(drawing.labels.iter().map(label_bounds)));
    let bounds = bounds.grown(0.01 * bounds.size().max());
    let pixel = Some(bounds.size().max() / GRID).filter(|pixel| pixel.is_normal() && *pixel > 0.0)?;
    let place = |p: Point| Point::new(p.x - bounds.low.x, bounds.high.y - p.y) / pixel;
    let text_height = median(drawing.labels.iter().map(|label| label.size.y / pixel)).unwrap_or(0.0).max(GRID / 400.0);
    let outlines = drawing.lines.iter().filter(|line| line.purpose.is_none() && line.dashes == Dashes::Solid);
    let heaviest = least(outlines.filter_map(|line| line.weight), |weight| -weight).filter(|&weight| weight > 0.0);
    let wire = |line: &Line| {
        let pattern = match line.dashes {
            Dashes::Solid => Pattern::Solid,
            Dashes::Even => Pattern::Dashed { pitch: WIDTH },
            Dashes::Chain => Pattern::Chain,
        };
        let is_thin = line.purpose == Some(Purpose::Dimension)
            || line.weight.zip(heaviest).is_some_and(|(own, heaviest)| own < 0.6 * heaviest);
        Wire {
            shape: line.shape.mapped(place),
            width: if is_thin { WIDTH / 2.0 } else { WIDTH },
            pattern,
            unsure: [0.0; 2],
        }
    };
    // The lines of an exploded dimension are told from their arrowheads like any others.
    let has_dimension_entities = drawing.labels.iter().any(|label| label.measure.is_some());
    // Layer names are hints: if they leave no part, they mean something else.
    let has_part = drawing.lines.iter().any(|line| line.purpose.is_none());
    let purpose = |line: &Line| {
        line.purpose.filter(|&purpose| {
            if purpose == Purpose::Dimension { has_dimension_entities } else { has_part || purpose == Purpose::Hatch }
        })
    };
    let lines = drawing.lines.iter().filter(|line| line.shape.length() > pixel);
    let declared = lines.clone().filter_map(|line| Some((purpose(line)?, wire(line)))).collect();
    let mut wires: Vec<Wire> = lines.filter(|line| purpose(line).is_none()).map(wire).collect();
    let arrowheads = arrowheads(drawing.triangles.iter().map(|corners| corners.map(place)), &mut wires, text_height);
    let text_box = |label: &Label| {
        let Bounds { low, high } = label_bounds(label);
        let lettering = Lettering::Typed {
            text: label.text.clone(),
            way: Vector::new(label.way.x, -label.way.y),
            size: label.size / pixel,
        };
        let measure = label.measure.as_ref().map(|measure| measure.mapped(place));
        TextBox { bounds: Bounds::of([low, high].map(place)), lettering, measure, strokes: Vec::new(), isolated: true }
    };
    let origin = Origin::Cad { pixel, units: drawing.units, declared, unread: drawing.unread.clone() };
    let marks = Marks {
        wires: welds::duplicates(wires),
        arrowheads,
        text_boxes: drawing.labels.iter().map(text_box).collect(),
        text_height,
        origin,
    };
    Some((
        marks,
        bounds.size() / pixel,
        Matrix3::new(pixel, 0.0, bounds.low.x, 0.0, -pixel, bounds.high.y, 0.0, 0.0, 1.0),
    ))
}
