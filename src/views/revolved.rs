//! A revolved section is the cut across an arm, a spoke or a bar, turned about its own centre line to lie on the view.

use super::placed::{Kind, Placed};
use super::{Line, Style, View};
use crate::annotation::Sheet;
use crate::geometry::{Bounds, Pixels, Shape, Vector, connected_sets, regions};
use crate::layer::Layer;
use crate::options::Projection;

/// A share of the view's length. Hatching that runs further along it is a section of the view itself.
const LONGEST: f64 = 0.4;
/// A share of its own length by which its centre line may be off its middle, as a channel's or a tee's is.
const OFF_MIDDLE: f64 = 0.2;

/// The outline of the hatched regions within some bounds. ISO 128 draws it thin, and lets the view's lines run through it.
fn outline(within: &Bounds, sheet: &Sheet) -> Vec<Shape> {
    let wires = sheet.on(Layer::Visible).chain(sheet.on(Layer::Other)).map(|wire| &wire.shape);
    let mut found =
        regions(&wires.filter(|own| own.bounds().gap(within) == 0.0).collect::<Vec<_>>(), sheet.outline_width);
    let hatching = || {
        sheet.on(Layer::Hatch).flat_map(|wire| [0.25, 0.5, 0.75].map(|own| wire.shape.at(own * wire.shape.length())))
    };
    found.retain(|own| within.encloses(&own.border.bounds()) && hatching().any(|p| own.contains(p)));
    let sides = || found.iter().flat_map(|own| own.rings()).flat_map(|ring| &ring.sides).map(|side| &side.shape);
    sides().filter(|&own| sides().filter(|&other| other == own).count() == 1).cloned().collect()
}

/// Each with its facing as if it had been projected along the sheet's axis `k`.
fn on(parent: &Placed, k: usize, depth: Option<f64>, projection: Projection, sheet: &Sheet) -> Option<Vec<Placed>> {
    let lines = sheet.on(Layer::Hatch).map(|wire| wire.shape.bounds());
    let lines: Vec<Bounds> = lines.filter(|own| parent.bounds.contains(own.center())).collect();
    let pairs = (0..lines.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    let patches =
        connected_sets(lines.len(), pairs.filter(|&(a, b)| lines[a].gap_along(&lines[b], k) < sheet.text_height));
    let section = |patch: Vec<usize>| {
        let hatched = Bounds::around(patch.iter().map(|&i| lines[i]));
        let is_its_axis = |axis: &Shape| {
            axis.level_axis(2.0 * sheet.outline_width) == Some(1 - k)
                && (axis.middle() - hatched.center())[k].abs() < OFF_MIDDLE * hatched.size()[k]
                && -axis.bounds().gap_along(&hatched, 1 - k) > 0.9 * hatched.size()[1 - k]
        };
        let is_marked = hatched.size()[k] < LONGEST * parent.bounds.size()[k]
            && sheet.on(Layer::Center).any(|wire| is_its_axis(&wire.shape));
        let bounds = Bounds::around(
            is_marked.then(|| outline(&hatched.grown(sheet.text_height), sheet))?.iter().map(Shape::bounds),
        );
        // The arm goes on to both sides of it, as wide as it is.
        let goes_on = |place: f64| {
            let start = bounds.center() + Vector::ith(k, place * (bounds.size()[k] / 2.0 + sheet.text_height));
            let cut = Shape::Bar(start, start + Vector::ith(1 - k, 1.0));
            let hits = parent
                .lines(sheet)
                .flat_map(|own| cut.crossings(own).into_iter().filter(|&p| own.distance(p) < sheet.outline_width));
            let own = Bounds::of(hits);
            (own.size()[1 - k] / bounds.size()[1 - k] - 1.0).abs() < OFF_MIDDLE
        };
        let (half, mut whole) = (depth.unwrap_or(bounds.size()[k]) / 2.0, parent.bounds);
        (whole.low[k], whole.high[k]) = (bounds.center()[k] - half, bounds.center()[k] + half);
        let placed =
            Placed { kind: Kind::Revolved(whole), ..Placed::new(parent.facing.rolled(k, true, projection), bounds) };
        (bounds.size().min() > 0.0 && [-1.0, 1.0].into_iter().all(goes_on)).then_some(placed)
    };
    patches.into_iter().map(section).collect()
}

/// The revolved sections on the views. A view has none unless all its hatching is theirs.
pub fn find(views: &[Placed], projection: Projection, sheet: &Sheet) -> Vec<Placed> {
    let mut found: Vec<Placed> = Vec::new();
    for parent in views.iter().filter(|view| view.kind == Kind::Whole && view.enlargement == 1.0) {
        let sizes = views.iter().flat_map(Placed::sizes);
        let depth = sizes.filter(|own| own.0 == parent.facing.depth()).map(|own| own.1).next();
        let k = parent.bounds.size().imax();
        let Some(own) = on(parent, k, depth, projection, sheet) else { continue };
        // Where only they show the depth, the thickest of them gives it.
        let thickest = own.iter().map(|section| section.whole().size()[k]).reduce(f64::max);
        found.extend(on(parent, k, thickest, projection, sheet).into_iter().flatten());
    }
    found
}

/// Gives a revolved section its own lines, and takes them from the view that it lies on. Gives the depth of its cut.
fn lift(section: &mut View, parent: &mut View, sheet: &Sheet) -> f64 {
    let bounds = section.on_sheet.0.grown(2.0 * sheet.outline_width);
    let line = |shape: Shape| {
        let shape = shape.mapped(|p| section.place(Pixels(p)));
        Line::new(shape, Style::Visible)
    };
    section.lines = outline(&bounds, sheet).into_iter().map(line).collect();
    (section.center_lines, section.covers) = Default::default();
    let within = Bounds::of([bounds.low, bounds.high].map(|p| parent.place(Pixels(p))));
    parent.hatching.retain(|own| !within.contains(own.middle()));
    let its_own = parent.lines.extract_if(.., |own| within.encloses(&own.shape.bounds()));
    parent.covers.extend(its_own.map(|own| own.shape));
    parent.scope.overlaid.push(within);
    parent.facing.raise(within.center(), 0.0)[section.facing.depth()]
}

/// Gives each revolved section's number, with the depth of its cut.
pub fn lift_all(views: &mut [View], placed: &[Placed], sheet: &Sheet) -> Vec<(usize, f64)> {
    let lifted = |v: usize| {
        let (before, own) = views.split_at_mut(v);
        let parent = before.iter_mut().find(|view| view.on_sheet.contains(own[0].on_sheet.center()))?;
        Some((v, lift(&mut own[0], parent, sheet)))
    };
    (0..placed.len()).filter(|&v| matches!(placed[v].kind, Kind::Revolved(_))).filter_map(lifted).collect()
}
