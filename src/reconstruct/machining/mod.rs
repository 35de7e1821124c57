//! Cuts and fills a solid as a reviewer says. No line is weighed here, so the reviewer has the last word.

mod stock;
mod tool;

use super::Effort;
use super::blocks::{Blocks, OUTSIDE};
use super::extents::{self, Lie};
use super::proposals::{Patch, Proposals};
use super::wholeness::Bodies;
use crate::geometry::Point3;
use crate::solid::{Polygon, Solid};
use crate::views::{Arrangement, Facing, Operation};
use stock::Stock;
use tool::Tool;

/// The solid's own faces, the flat ones first, and then the sides of the part's box, which no fill leaves.
fn add_stock(proposals: &mut Proposals, stock @ Stock { mesh, arrangement }: &Stock) {
    let patch = |own: &Polygon| Patch {
        ring: own.ring.iter().map(|&point| mesh.points[point]).collect(),
        surface: own.surface,
    };
    let (flat, curved): (Vec<&Polygon>, Vec<_>) =
        mesh.polygons.iter().partition(|own| mesh.surfaces[own.surface].is_plane());
    proposals.patches.extend(flat.into_iter().map(patch));
    for facing in [Facing::FRONT, Facing::TOP, Facing::RIGHT] {
        [arrangement.low, arrangement.high]
            .into_iter()
            .for_each(|own| proposals.add_face(facing, stock.seen(facing), own[facing.depth()]));
    }
    proposals.patches.extend(curved.into_iter().map(patch));
}

/// The solid after one operation, or why that cannot be done. What is filled goes to an assembly's largest part.
pub fn machined(
    solid: &Solid,
    operation: &Operation,
    arrangement: &Arrangement,
    effort: &Effort,
) -> Result<Solid, &'static str> {
    let stock = Stock { mesh: &solid.mesh, arrangement };
    let mut proposals = Proposals { surfaces: solid.mesh.surfaces.clone(), ..Proposals::none(arrangement) };
    add_stock(&mut proposals, &stock);
    let tool = Tool::new(operation, &stock, &mut proposals);
    let blocks = Blocks::cut(proposals, arrangement, effort)
        .ok_or("There was no time to cut or fill the solid here. Raise --budget.")?;
    let places: Vec<Point3> = extents::of(&blocks).iter().map(|own| own.inside).collect();
    let is_in_the_box = |p: &Point3| (0..3).all(|k| (arrangement.low[k]..arrangement.high[k]).contains(&p[k]));
    let volumes = blocks.sizes().iter().map(|size| size.0).collect();
    let lies: Vec<Lie> = (0..blocks.count).map(|own| if own == OUTSIDE { Lie::Outside } else { Lie::Within }).collect();
    let (bodies, mut parts, mut has_changed) = (Bodies::new(&blocks, volumes, &lies), Vec::new(), false);
    for (number, body) in solid.bodies().enumerate() {
        let mut before = stock::within(&body.mesh, &places);
        before[OUTSIDE] = false;
        let after = |(block, place): (usize, &Point3)| match block != OUTSIDE && tool.holds(*place) {
            true if operation.is_fill && number == 0 => before[block] || is_in_the_box(place),
            true => false,
            false => before[block],
        };
        let after = bodies.made_whole(places.iter().enumerate().map(after).collect());
        has_changed |= after != before;
        let chosen: Vec<usize> = (0..blocks.count).filter(|&block| after[block]).collect();
        if !chosen.is_empty() {
            parts.push(Solid::lift(blocks.boundary(&chosen)).ok_or("Cut or filled so, the solid would not close.")?);
        }
    }
    has_changed
        .then_some(())
        .ok_or("This cut or fill changes nothing, or only makes a loose piece or a sealed hollow.")?;
    Solid::assembled(parts).ok_or("This cut would leave nothing of the part.")
}
