//! A view's loops, with the three attributes that Weiss-Cohen gives them.

use super::{Style, View};
use crate::geometry::{Region, Shape, Side, median, regions};
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Topology {
    /// The only loop of the view's outline.
    Contour,
    /// Has a side on the view's outline.
    External,
    /// Lies loose within another loop.
    Internal,
    Intermediate,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Continuity {
    Solid,
    Dashed,
    Mixed,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Content {
    Matter,
    /// A hole, or a surface below its surroundings.
    Depression,
    Protrusion,
    Undefined,
}

/// One region of a view that its lines, solid or dashed, close all round.
#[derive(Clone, Debug)]
pub struct Loop {
    pub region: Region,
    pub topology: Topology,
    pub continuity: Continuity,
    /// From the drawing alone only a section tells it: what is hatched is matter, and the rest lies behind the cut.
    pub content: Content,
}

fn topology(region: &Region) -> Topology {
    let sides = &region.border.sides;
    match (region.is_enclosed, sides.iter().filter(|side| side.is_outermost).count()) {
        (true, count) if count == sides.len() => Topology::Internal,
        (true, _) | (false, 0) => Topology::Intermediate,
        (false, count) if count == sides.len() => Topology::Contour,
        (false, _) => Topology::External,
    }
}

/// The regions within the view's visible lines that its hatching fills.
fn hatched(view: &View, tolerance: f64) -> Vec<Region> {
    /// A line of hatching may stray over a border, but only a hatched region has this share of the usual density.
    const DENSE: f64 = 0.45;
    if view.hatching.is_empty() {
        return Vec::new();
    }

    let found = regions(&view.styled(Style::Visible).chain(&view.breaks).collect::<Vec<_>>(), tolerance);
    let marks = view
        .hatching
        .iter()
        .flat_map(|line| line.part(tolerance, line.length() - tolerance).points(2.0 * tolerance).collect::<Vec<_>>());
    let marked: Vec<usize> = marks.filter_map(|p| found.iter().position(|region| region.contains(p))).collect();
    let density = |i: usize| marked.iter().filter(|&&own| own == i).count() as f64 / found[i].area();
    let densities: Vec<f64> = (0..found.len()).map(density).collect();
    let usual = median(marked.iter().map(|&i| densities[i])).unwrap_or(f64::MAX);
    found.into_iter().zip(densities).filter(|(_, density)| *density > DENSE * usual).map(|pair| pair.0).collect()
}

pub fn find(view: &View, tolerance: f64) -> Vec<Loop> {
    let (shapes, styles): (Vec<&Shape>, Vec<Style>) = view
        .lines
        .iter()
        .filter(|line| line.is_sure())
        .map(|line| (&line.shape, line.style))
        .chain(view.breaks.iter().map(|shape| (shape, Style::Symbolic)))
        .unzip();
    let (hatched, cut) =
        (hatched(view, tolerance), view.sectioned(tolerance).filter(|_| view.break_out(tolerance).is_none()));
    let described = |region: Region| {
        let is_dashed = |side: &Side| styles[side.line] == Style::Hidden;
        let continuity = match (region.border.sides.iter().any(is_dashed), region.border.sides.iter().all(is_dashed)) {
            (false, _) => Continuity::Solid,
            (_, true) => Continuity::Dashed,
            _ => Continuity::Mixed,
        };
        let inside = region.inner_point();
        let content = match hatched.iter().any(|area| area.contains(inside)) {
            true => Content::Matter,
            false if cut.is_some_and(|cut| cut.contains(inside)) => Content::Depression,
            false => Content::Undefined,
        };
        Loop { topology: topology(&region), region, continuity, content }
    };
    regions(&shapes, tolerance).into_iter().map(described).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Arc, Bounds, Point, Vector3};
    use crate::views::{Facing, Line};

    #[test]
    fn a_sectioned_plate_has_loops_of_each_kind() {
        let bar = |x0, y0, x1, y1| Shape::Bar(Point::new(x0, y0), Point::new(x1, y1));
        let line = Line::new;
        let solid = [
            bar(0., 0., 40., 0.),
            bar(0., 20., 40., 20.),
            bar(0., 0., 0., 20.),
            bar(40., 0., 40., 20.),
            bar(30., 0., 30., 20.),
            Shape::Arc(Arc::circle(Point::new(22., 10.), 5.)),
        ];
        let mut view = View::new(Facing::TOP, crate::geometry::Pixels(Bounds::EMPTY), Vector3::zeros());
        view.lines = solid.map(|shape| line(shape, Style::Visible)).to_vec();
        view.lines.push(line(bar(30., 5., 40., 5.), Style::Hidden));
        view.hatching = vec![bar(0., 2., 18., 20.), bar(24., 0., 30., 6.)];
        let mut loops = find(&view, 0.2);
        loops.sort_by(|a, b| a.region.area().total_cmp(&b.region.area()));
        let found: Vec<_> =
            loops.iter().map(|l| (l.region.area().round() as i32, l.topology, l.continuity, l.content)).collect();
        let wanted = [
            (50, Topology::External, Continuity::Mixed, Content::Depression),
            (78, Topology::Internal, Continuity::Solid, Content::Depression),
            (150, Topology::External, Continuity::Mixed, Content::Depression),
            (522, Topology::External, Continuity::Solid, Content::Matter),
        ];
        assert_eq!(found, wanted);
    }
}
