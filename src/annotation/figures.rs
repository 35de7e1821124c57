//! Joins up the part's lines into figures, and keeps the part's layers within them.

use super::lost_views;
use super::outlines::{self, SMALLEST_FIGURE};
use super::overruns::{loose_stub, overdrawn_edges, parted};
use crate::geometry::Bounds;
use crate::layer::Layer;
use crate::raster::Ink;
use crate::vectorize::{self, Pattern, Precision, Wire};

/// The ratio of widths from which two lines were drawn with different pens. ISO 128 makes it two.
const HEAVIER: f64 = 1.6;
/// The share of the lines' extent that the closed outlines in a box must span. Otherwise the outermost is open.
const MOST_OF_A_BOX: f64 = 0.75;

#[derive(Default)]
pub struct Found {
    pub wires: Vec<(Layer, Wire)>,
    pub outlines: Vec<Bounds>,
    /// The numbers of the wires that were taken from the part only because they lie in no figure.
    pub strays: Vec<usize>,
}

pub struct Search<'a> {
    /// The lines that close the breaks in long parts.
    pub bridges: &'a [(Layer, Wire)],
    /// A reviewer's boxes, each round one figure.
    pub boxes: &'a [Bounds],
    pub outline_width: f64,
    pub text_height: f64,
    pub is_a_print: bool,
}

impl Search<'_> {
    /// What lies in a box is one figure, whether or not it closes, and is no part of any other.
    fn outlines(&self, axes: &[&Wire], mut solid: Vec<&Wire>, precision: Precision) -> Vec<Bounds> {
        let mut figures = Vec::new();
        for region in self.boxes.iter().rev() {
            let own: Vec<&Wire> = solid.extract_if(.., |wire| region.encloses(&wire.shape.bounds())).collect();
            let (closed, all) = (
                outlines::find(axes, &own, self.text_height, precision, self.is_a_print),
                Bounds::around(own.iter().map(|wire| wire.shape.bounds())),
            );
            let is_whole = |closed: &Bounds| (0..2).all(|k| closed.size()[k] > MOST_OF_A_BOX * all.size()[k]);
            let figure = Some(Bounds::around(closed)).filter(is_whole).unwrap_or(all);
            figures.extend(Some(figure).filter(|own| own.size().min() > self.outline_width));
        }
        figures.extend(outlines::find(axes, &solid, self.text_height, precision, self.is_a_print));
        figures
    }

    /// The wires with the part's lines joined up, and the bounds of each figure.
    pub fn find(&self, mut wires: Vec<(Layer, Wire)>, precision: Precision, ink: Option<&Ink>) -> Found {
        if precision != Precision::Traced {
            return self.closed(wires, precision, ink);
        }
        let found = self.closed(wires.clone(), precision, ink);
        let lost = lost_views::recover(&mut wires, &found.outlines, self.outline_width, self.text_height);
        if lost.is_empty() {
            return found;
        }
        let mut found = Search { boxes: &[&lost, self.boxes].concat(), ..*self }.closed(wires, precision, ink);
        found.outlines.sort_by(|a, b| b.size().sum().total_cmp(&a.size().sum()));
        found
    }

    /// The same, for the figures that close or are boxed.
    fn closed(&self, wires: Vec<(Layer, Wire)>, precision: Precision, ink: Option<&Ink>) -> Found {
        let Self { bridges, outline_width, text_height, .. } = *self;
        let is_exact = precision != Precision::Traced;
        let (part, mut sorted): (Vec<_>, Vec<_>) =
            wires.into_iter().partition(|(layer, _)| matches!(layer, Layer::Visible | Layer::Hidden));
        let mut part: Vec<Wire> = part.into_iter().map(|(_, wire)| wire).collect();
        if !is_exact {
            part.extend(overdrawn_edges(&part, &sorted, outline_width));
        }
        if precision == Precision::Plotted {
            // One edge may have been plotted with several pens.
            part = vectorize::without_duplicates(part.into_iter().map(|wire| Wire { pen: None, ..wire }).collect());
        }
        let mut joined = vectorize::connect(part, ink.filter(|_| !is_exact));
        let (mut part, annotation, drawn) = (Vec::new(), sorted.len(), joined.len());
        joined.extend(bridges.iter().map(|bridge| bridge.1.clone()));
        // A half view's outline ends on its centre line, and a detail's on its thin rim.
        let is_rim = |wire: &Wire| {
            !wire.shape.is_bar() && wire.shape.bounds().size().max() > 2.0 * SMALLEST_FIGURE * text_height
        };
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
        let figures = self.outlines(
            &joined[drawn + bridges.len()..].iter().collect::<Vec<_>>(),
            part.iter()
                .chain(bridges.iter().map(|bridge| &bridge.1))
                .filter(|wire| {
                    wire.pattern == Pattern::Solid || is_exact && wire.shape.level_axis(wire.width).is_none()
                })
                .collect::<Vec<_>>(),
            precision,
        );
        let mut strays = Vec::new();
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
                        && wire.width < HEAVIER * line.width
                        && line.shape.ends().iter().any(|&end| {
                            wire.shape.distance(end) < 2.0 * wire.width
                                && !figures.iter().any(|figure| figure.grown(text_height).contains(end))
                        })
                });
                let first = sorted.len();
                let pieces = parted(&wire, layer, &part, &figures, outline_width).into_iter();
                sorted.extend(pieces.map(|(layer, piece)| {
                    (if layer == Layer::Other && measures { Layer::Dimension } else { layer }, piece)
                }));
                strays.extend((first..sorted.len()).filter(|&i| sorted[i].0 == Layer::Other));
            }
        }
        Found { wires: sorted, outlines: figures, strays }
    }
}
