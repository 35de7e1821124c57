//! What a page paints but does not show: all that is outside a clip, or under a white fill.

use super::plot::{Plot, Stroke};
use crate::geometry::{Bounds, BoxIndex, Point};
use crate::input::area::Area;

/// Millimetres. A line this near an area's edge shows half its width, and so is on either side of it.
const EDGE: f64 = 0.1;

pub fn area(rings: Vec<Vec<Point>>) -> Area {
    Area::new(rings, EDGE)
}

/// A value's backing keeps it legible among lines. The edges under it are still there.
fn is_a_backing(order: usize, area: &Area, plot: &Plot, glyphs: &BoxIndex) -> bool {
    /// The font's sizes that a backing is deep, at the most: a callout of a few lines.
    const DEEPEST: f64 = 5.0;
    let mut over = glyphs.meeting(area.bounds).map(|i| &plot.glyphs[i]);
    over.any(|glyph| glyph.order > order && area.bounds.size().min() < DEEPEST * glyph.em)
}

/// The plot without what each white fill, given with its place in the order of painting, was painted over.
pub fn whited_out(mut plot: Plot, white_outs: &[(usize, Area)]) -> Plot {
    let index = BoxIndex::new(white_outs.iter().map(|own| own.1.bounds));
    let over = |bounds: Bounds, order: usize| index.meeting(bounds).filter(move |&i| white_outs[i].0 > order);
    let is_hidden = |bounds: Bounds, order: usize| {
        over(bounds, order).any(|i| [bounds.low, bounds.high].iter().all(|&corner| white_outs[i].1.contains(corner)))
    };
    plot.fills.retain(|fill| !is_hidden(fill.bounds(), fill.order));
    plot.glyphs.retain(|glyph| {
        glyph.rings.is_empty() || !is_hidden(Bounds::of(glyph.rings.iter().flatten().copied()), glyph.order)
    });
    let glyphs = BoxIndex::new(plot.glyphs.iter().map(|glyph| Bounds::of([glyph.origin]).grown(0.2 * glyph.em)));
    let is_backing: Vec<bool> = white_outs.iter().map(|own| is_a_backing(own.0, &own.1, &plot, &glyphs)).collect();
    let shown = |stroke: Stroke| {
        let mut covers: Vec<usize> = over(stroke.bounds(), stroke.order).filter(|&i| !is_backing[i]).collect();
        covers.sort_unstable();
        let cut = |pieces: Vec<Vec<Point>>, i: usize| {
            pieces.into_iter().flat_map(|own| white_outs[i].1.cut(own, false)).collect()
        };
        let pieces: Vec<Vec<Point>> = covers.into_iter().fold(vec![stroke.points.clone()], cut);
        pieces.into_iter().map(move |points| Stroke {
            is_curved: stroke.is_curved && points == stroke.points,
            points,
            ..stroke
        })
    };
    plot.strokes = std::mem::take(&mut plot.strokes).into_iter().flat_map(shown).collect();
    plot
}
