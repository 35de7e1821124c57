//! Where each block lies, which is all that the views' outlines and a carver's cuts need to know of it.

use super::blocks::Blocks;
use crate::geometry::{Point3, Region, Vector3};
use crate::views::{Arrangement, Style, gaps};

/// A share of a view's lines that may hang outside it without being a piece of its outline.
const STRAYS: f64 = 0.03;

#[derive(Clone, Copy)]
pub struct Extent {
    /// The middle of its roomiest cell, and how far that is from the cell's nearest face.
    pub inside: Point3,
    room: f64,
    pub low: Point3,
    pub high: Point3,
}

/// What the views' outlines say of a block.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lie {
    Within,
    /// Outside an outline that may have a gap, or too near one to be sure.
    Doubtful,
    Outside,
}

pub fn of(blocks: &Blocks) -> Vec<Extent> {
    let complex = &blocks.complex;
    let nowhere =
        Extent { inside: Point3::origin(), room: -1.0, low: [f64::MAX; 3].into(), high: [f64::MIN; 3].into() };
    let mut extents = vec![nowhere; blocks.count];
    for (cell, faces) in complex.cells.iter().enumerate() {
        let own = &mut extents[blocks.of_cell(cell)];
        let corners = |face: usize| {
            complex.faces[face].edges.iter().flat_map(|&edge| complex.edges[edge].ends).map(|i| complex.points[i])
        };
        let (mut sum, mut count) = (Vector3::zeros(), 0.0);
        for corner in faces.iter().flat_map(|&face| corners(face)) {
            (sum, count, own.low, own.high) =
                (sum + corner.coords, count + 1.0, own.low.inf(&corner), own.high.sup(&corner));
        }
        let inside = Point3::from(sum / count);
        let planes =
            faces.iter().filter_map(|&face| complex.faces[face].split).map(|split| complex.splits[split].plane);
        let room = planes.map(|plane| plane.height(&inside).abs()).fold(f64::MAX, f64::min);
        if room > own.room {
            (own.inside, own.room) = (inside, room);
        }
    }
    extents
}

pub fn lies(extents: &[Extent], arrangement: &Arrangement) -> Vec<Lie> {
    let (mut lies, tolerance) = (vec![Lie::Within; extents.len()], arrangement.tolerance);
    for view in arrangement.views.iter().filter(|view| view.is_whole()) {
        let outer: Vec<&Region> = view.loops.iter().map(|own| &own.region).filter(|own| !own.is_enclosed).collect();
        let left_out = gaps::left_out(&view.styled(Style::Visible).collect::<Vec<_>>(), &outer, tolerance);
        let (facing, boxes): (_, Vec<_>) = (view.facing, outer.iter().map(|own| own.border.bounds()).collect());
        for (lie, extent) in lies.iter_mut().zip(extents).filter(|own| *own.0 != Lie::Outside) {
            let (p, depth) = (facing.flatten(extent.inside), extent.inside[facing.depth()]);
            let is_cut_away =
                view.cuts.iter().any(|(region, cut)| region.contains(p) && (depth - cut) * facing.nearer() > 0.0);
            if is_cut_away || outer.iter().zip(&boxes).any(|(own, bounds)| bounds.contains(p) && own.border.contains(p))
            {
                continue;
            }
            let is_clear = || view.lines.iter().all(|line| line.shape.distance(p) > 0.5 * tolerance);
            if left_out == 0.0 && view.cuts.is_empty() && arrangement.is_exact && is_clear() {
                *lie = Lie::Outside;
            } else if left_out == 0.0
                || left_out < STRAYS && arrangement.follows_cad_habits()
                || !view.bounds().contains(p)
            {
                *lie = Lie::Doubtful;
            }
        }
    }
    lies[super::blocks::OUTSIDE] = Lie::Outside;
    lies
}
