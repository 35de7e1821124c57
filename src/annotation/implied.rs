//! Lines that a drafter leaves for the reader to supply: the other half of a half view, the middle of a part that
//! is drawn broken, and the rest of a pattern of holes.

use super::Dimension;
use crate::geometry::{Arc, Bounds, Measure, Point, Shape, heading, least, reflected};
use crate::layer::Layer;
use crate::vectorize::Wire;
use std::f64::consts::TAU;

type Layered = (Layer, Wire);

fn is_part(layer: Layer) -> bool {
    matches!(layer, Layer::Visible | Layer::Hidden)
}

/// The mirror image of a figure whose outline stops, open, at a centre line. The figure grows to hold it.
pub fn other_half(wires: &[Layered], figure: &mut Bounds, width: f64) -> Vec<Layered> {
    for axis in wires.iter().filter(|own| own.0 == Layer::Center).map(|own| &own.1.shape) {
        let Some(along) = axis.level_axis(2.0 * width) else { continue };
        let (level, margin) = (axis.middle()[1 - along], figure.grown(2.0 * width));
        let is_on_axis = |p: &Point| (p[1 - along] - level).abs() < 2.0 * width;
        let own = || {
            wires.iter().filter(|(layer, wire)| {
                (is_part(*layer) || *layer == Layer::Hatch) && margin.encloses(&wire.shape.bounds())
            })
        };
        let outline = || own().filter(|own| own.0 == Layer::Visible).map(|own| &own.1.shape);
        let stops = |end: f64| {
            outline()
                .flat_map(Shape::ends)
                .any(|p| is_on_axis(&p) && (p[along] - end).abs() < 0.25 * figure.size()[along])
        };
        let is_half = [figure.low, figure.high].iter().any(is_on_axis)
            && -axis.bounds().gap_along(figure, along) > 0.9 * figure.size()[along]
            && stops(figure.low[along])
            && stops(figure.high[along])
            && !outline().any(|shape| shape.is_bar() && shape.ends().iter().all(is_on_axis));
        let image = |p: Point| reflected(p, along, level);
        if is_half {
            let half: Vec<Layered> =
                own().map(|(layer, wire)| (*layer, Wire { shape: wire.shape.mapped(image), ..wire.clone() })).collect();
            let outline = half.iter().filter(|own| own.0 == Layer::Visible).map(|own| own.1.shape.bounds());
            *figure = Bounds::around(outline.chain([*figure]));
            return half;
        }
    }
    Vec::new()
}

fn runs_along(wire: &Wire, axis: usize) -> bool {
    /// The share of its length by which a hand's level line may lean.
    const LEAN: f64 = 0.02;
    wire.shape.level_axis(wire.width + LEAN * wire.shape.length()) == Some(axis)
}

/// The gaps in a span across which level lines go on in line, each as the piece that would close it.
fn gaps(wires: &[Layered], span: &Bounds, along: usize, text_height: f64) -> Vec<Layered> {
    /// Text heights between the two ends of a break.
    const WIDTHS: std::ops::Range<f64> = 0.25..5.0;
    let bars = || wires.iter().filter(|(layer, wire)| is_part(*layer) && runs_along(wire, along));
    // A break line is wavy or zigzag, unlike the side of a slot.
    let is_torn = |end: Point, bar: &Wire| {
        let mut met = wires
            .iter()
            .map(|own| &own.1)
            .filter(|other| !std::ptr::eq(*other, bar) && other.shape.distance(end) < 2.0 * bar.width);
        let is_a_side = |other: &Wire| {
            other.shape.level_axis(0.5 * other.width) == Some(1 - along) && other.shape.length() > 4.0 * bar.width
        };
        met.all(|other| !is_a_side(other) || other.width < 0.7 * bar.width)
    };
    let closing = |(layer, bar): &Layered| {
        let from = least(bar.shape.ends(), |end| -end[along])?;
        let onward = bars().filter_map(|(_, other)| Some((other, least(other.shape.ends(), |end| end[along])?)));
        let in_line = onward.filter(|(_, to)| {
            (to - from)[1 - along].abs() < bar.width && WIDTHS.contains(&((to - from)[along] / text_height))
        });
        let (other, to) = least(in_line, |(_, to)| to[along])?;
        let is_break =
            span.low[along] < from[along] && to[along] < span.high[along] && is_torn(from, bar) && is_torn(to, other);
        is_break.then(|| (*layer, Wire { shape: Shape::Bar(from, to), ..bar.clone() }))
    };
    let pieces: Vec<Layered> = bars().filter_map(closing).collect();
    let sides: Vec<Bounds> =
        pieces.iter().filter(|own| own.0 == Layer::Visible).map(|own| own.1.shape.bounds()).collect();
    let is_open = |side: &&Bounds| !is_screened(side, span, along, wires);
    let open: Vec<&Bounds> = sides.iter().filter(is_open).collect();
    // Both sides of a part stop at a break.
    let is_broken = |piece: &Layered| {
        open.iter().filter(|side| side.gap_along(&piece.1.shape.bounds(), along) < 2.0 * text_height).count() >= 2
    };
    pieces.into_iter().filter(is_broken).collect()
}

/// A break cuts right across its view. Whether some outline goes on unbroken between a gap and a span's line.
fn is_screened(gap: &Bounds, span: &Bounds, along: usize, wires: &[Layered]) -> bool {
    let (middle, between) = (gap.center(), Bounds::of([gap.center(), span.center()]));
    wires.iter().filter(|own| own.0 == Layer::Visible).any(|(_, wire)| {
        let own = wire.shape.bounds();
        let is_through = own.low[along] < gap.low[along] - wire.width && own.high[along] > gap.high[along] + wire.width
            || runs_along(wire, along) && own.gap_along(gap, along) < -0.5 * gap.size()[along];
        is_through
            && own.low[1 - along] > between.low[1 - along]
            && own.high[1 - along] < between.high[1 - along]
            && wire.shape.distance(middle) > 2.0 * wire.width
    })
}

/// The sheet's units in a pixel by its other values, if those that set its scale all span a break.
pub fn scale_beside_a_break(wires: &[Layered], dimensions: &[Dimension], text_height: f64) -> Option<f64> {
    let spans_a_break = |own: &Dimension| match own.measure {
        Measure::Span([a, b]) => !gaps(wires, &Bounds::of([a, b]), (b - a).iamax(), text_height).is_empty(),
        _ => false,
    };
    let lengths = || dimensions.iter().filter(|own| own.is_length());
    let longest = least(lengths().filter(|own| own.agrees), |own| -own.drawn).filter(|own| spans_a_break(own))?;
    let others = lengths().filter(|own| !spans_a_break(own) && matches!(own.measure, Measure::Span(_)));
    let widest = least(others, |own| -own.drawn * own.confidence).filter(|own| !own.agrees)?;
    Some(widest.size / widest.drawn).filter(|&ratio| ratio < longest.size / longest.drawn)
}

/// Closes the break in a part whose dimension says more than is drawn, and sets the break lines aside.
pub fn mend_breaks(wires: &mut [Layered], dimensions: &mut [Dimension], ratio: f64, text_height: f64) -> Vec<Layered> {
    /// The ratio of true to drawn length from which a break is worth drawing.
    const SHORTENED: f64 = 1.1;
    let mut found: Vec<Layered> = Vec::new();
    for dimension in dimensions.iter_mut().filter(|own| !own.agrees && own.size > SHORTENED * ratio * own.drawn) {
        let Measure::Span([a, b]) = dimension.measure else { continue };
        let along = (b - a).iamax();
        let pieces = gaps(wires, &Bounds::of([a, b]), along, text_height);
        if pieces.is_empty() {
            continue;
        }
        (dimension.overrides_its_lines, dimension.spans_a_break) = (true, true);
        let zone = Bounds::around(pieces.iter().map(|piece| piece.1.shape.bounds())).grown(1.5 * text_height);
        let is_break_line = |wire: &Wire| {
            zone.encloses(&wire.shape.bounds()) && !(runs_along(wire, along) && wire.shape.length() > text_height)
        };
        wires
            .iter_mut()
            .filter(|own| own.0 != Layer::Dimension && is_break_line(&own.1))
            .for_each(|own| own.0 = Layer::Construction);
        let is_new = |piece: &Layered| found.iter().all(|known| known.1.shape != piece.1.shape);
        found.extend(pieces.into_iter().filter(is_new).collect::<Vec<_>>());
    }
    found
}

/// Where a callout puts the holes of its pattern, the one that it points at first.
fn places(dimension: &Dimension, circles: &[&Arc], hubs: &[Point], ratio: f64, slack: f64) -> Option<Vec<Point>> {
    let count = dimension.callout.count?;
    let steps = (0..=count).map(f64::from);
    match dimension.measure {
        Measure::Round { arc, .. } => {
            let radius = dimension.callout.hole.pitch_circle? / 2.0 / ratio;
            let off = |hub: &&Point| ((arc.center - *hub).norm() - radius).abs();
            let ring = Arc::circle(*least(hubs, off).filter(|hub| off(hub) < slack)?, radius);
            let start = ring.angle_of(arc.center);
            Some(
                steps
                    .map(|i| {
                        ring.center + heading(start + TAU * i / f64::from(count)) * (arc.center - ring.center).norm()
                    })
                    .collect(),
            )
        }
        Measure::Span([a, b]) if dimension.callout.is_in_steps => {
            let pairs = circles.iter().flat_map(|first| circles.iter().map(move |last| (first.center, last.center)));
            let ends = pairs.filter(|(first, last)| {
                (last - first - (b - a)).norm() < slack && (first - a).dot(&(b - a)).abs() < slack * (b - a).norm()
            });
            let (first, last) = least(ends, |(first, _)| (first - a).norm())?;
            Some(steps.map(|i| first.lerp(&last, i / f64::from(count))).collect())
        }
        _ => None,
    }
}

/// The holes that a callout counts round a pitch circle or along a row, but that are not drawn.
pub fn further_holes(wires: &[Layered], dimensions: &[Dimension], ratio: f64, width: f64) -> Vec<Layered> {
    let rounds =
        || wires.iter().filter_map(|(layer, wire)| Some((*layer, wire.shape.arc().filter(|arc| arc.sweep > 3.0)?)));
    let circles: Vec<&Arc> =
        rounds().filter(|(layer, arc)| *layer == Layer::Visible && arc.is_circle()).map(|round| round.1).collect();
    let hubs: Vec<Point> = rounds().map(|round| round.1.center).collect();
    let mut found = Vec::new();
    for places in
        dimensions.iter().filter(|own| own.agrees).filter_map(|own| places(own, &circles, &hubs, ratio, 3.0 * width))
    {
        let about =
            |p: Point| circles.iter().filter(move |circle| (circle.center - p).norm() < circle.radius.min(3.0 * width));
        for (&place, model) in places
            .iter()
            .filter(|&&place| about(place).next().is_none())
            .flat_map(|place| about(places[0]).map(move |model| (place, model)))
        {
            let shape = Shape::Arc(Arc::circle(place, model.radius));
            found.push((Layer::Visible, Wire::solid(shape, width)));
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaps_in_both_sides_are_a_break_unless_an_outline_runs_on_past_them() {
        let bar = |from: f64, to: f64, y: f64| {
            let shape = Shape::Bar(Point::new(from, y), Point::new(to, y));
            (Layer::Visible, Wire::solid(shape, 4.))
        };
        let mut wires: Vec<Layered> =
            [100., 200.].iter().flat_map(|&y| [bar(0., 300., y), bar(340., 600., y)]).collect();
        let span = Bounds::of([Point::new(0., 0.), Point::new(600., 0.)]);
        assert_eq!(gaps(&wires, &span, 0, 30.).len(), 2);
        wires.push(bar(0., 600., 50.));
        assert!(gaps(&wires, &span, 0, 30.).is_empty());
    }
}
