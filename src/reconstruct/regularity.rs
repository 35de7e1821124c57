//! What a sheet without hidden lines leaves to the reader: that a round part is turned, a plate is of one
//! thickness, neither is a shell, and a hole goes through. Such a sheet's lines can be explained in too many other ways, so these count
//! with the evidence rather than after it, though far less than any line.

use super::blocks::Blocks;
use super::logic::{Lit, Logic, Wishes};
use super::proposals::is_drawn;
use super::skins::{self, Rim};
use crate::geometry::{Arc, Bounds, Point3, Profile, Shape, Surface, Vector3, across};
use crate::views::{Arrangement, Style, View};

/// What it costs to break the rule, as a share of the size of each face that does.
const IRREGULAR: f64 = 0.2;
/// The same where a scan has hidden lines, and the rule only makes up for the few that tracing loses.
const IN_PLACE_OF_DASHES: f64 = 0.07;
/// The share of a view's lines that must bear a rule out.
const MOSTLY: f64 = 0.9;

fn share(view: &View, is: impl Fn(&Shape) -> bool) -> f64 {
    let length =
        |wanted: bool| view.styled(Style::Visible).filter(|shape| is(shape) || !wanted).map(Shape::length).sum::<f64>();
    length(true) / length(false)
}

/// Wishes each block to be as its image is.
pub fn alike(
    blocks: &Blocks,
    filled: &[Lit],
    image: impl Fn(Point3) -> Point3,
    tolerance: f64,
    logic: &mut Logic,
) -> Vec<(Lit, f64)> {
    let wish = |wall: &super::blocks::Wall| {
        let p = wall.center + wall.normal * tolerance;
        let [own, twin] = [p, image(p)].map(|p| filled[blocks.at(p)]);
        (!logic.differ(own, twin), (blocks.complex.points[wall.ring[0]] - wall.center).norm())
    };
    blocks.walls.iter().flatten().map(wish).collect()
}

fn no_shells(blocks: &Blocks, arrangement: &Arrangement, filled: &[Lit], logic: &mut Logic, evidence: &mut Wishes) {
    /// A share of the part's diagonal.
    const THINNEST: f64 = 0.012;
    let size = arrangement.high - arrangement.low;
    let thinnest = (THINNEST * size.norm()).min(0.3 * size.min());
    for wall in blocks.walls.iter().flatten() {
        let area = blocks.area(wall);
        let [behind, before] = wall.blocks.map(|block| filled[block]);
        for (own, other, side) in [(behind, before, -1.0), (before, behind, 1.0)] {
            let beyond = filled[blocks.at(wall.center + wall.normal * side * thinnest)];
            evidence.add(!logic.all([own, !other, !beyond]), area / (8.0 * thinnest));
        }
    }
}

/// A closed line with nothing in it is an opening with no floor, unless a callout gives its depth. It goes on through
/// whatever lies behind, as far as a drill would reach.
fn openings_go_through(
    blocks: &Blocks,
    arrangement: &Arrangement,
    filled: &[Lit],
    logic: &mut Logic,
    evidence: &mut Wishes,
    share: f64,
) {
    /// Widths of the opening.
    const LONGEST_DRILL: f64 = 15.0;
    for view in &arrangement.views {
        let (facing, axis) = (view.facing, view.facing.depth());
        let (mut ends, margin) =
            ([arrangement.low[axis], arrangement.high[axis]], arrangement.tolerance * facing.nearer());
        ends.sort_by(|a, b| (b * facing.nearer()).total_cmp(&(a * facing.nearer())));
        let [near, far] = [ends[0] + margin, ends[1] - margin];
        for region in arrangement.openings(view) {
            let Rim { inner, beside, length } = Rim::of(region, arrangement.tolerance);
            let ray = blocks.along(facing.raise(inner, near), facing.raise(inner, far));
            let cost = share * length;
            let mut floors = Vec::new();
            for (pair, beside) in ray.windows(2).zip(beside.iter().cycle()) {
                let depth = near + (far - near) * pair[1].0 + 0.5 * margin;
                let [a, b] = [*beside, inner + (inner - beside)].map(|p| filled[blocks.at(facing.raise(p, depth))]);
                floors.push(logic.all([!filled[pair[0].1], filled[pair[1].1], a, b]));
            }
            evidence.add(!logic.any(floors), cost);
            if (far - near).abs() < LONGEST_DRILL * region.border.bounds().size().min() {
                evidence.add(logic.all(ray.iter().map(|&(_, block)| !filled[block])), cost);
            }
        }
    }
}

/// Two lines that mirror each other about an axis are a turned face, if no view could show otherwise.
fn unseen_rounds_are_whole(
    blocks: &Blocks,
    arrangement: &Arrangement,
    filled: &[Lit],
    logic: &mut Logic,
    evidence: &mut Wishes,
) {
    let is_unseen = |surface: &Surface| {
        let Surface::Turned { origin, axis, profile: Profile::Straight { normal, offset } } = surface else {
            return None;
        };
        let ends = || arrangement.views.iter().filter(|view| view.facing.depth() == axis.iamax());
        let is_its_circle = |view: &View, arc: &Arc| {
            (arc.center - view.facing.flatten(*origin)).norm().max((arc.radius - offset).abs()) < arrangement.tolerance
        };
        let is_shown = |view: &View| {
            view.shows_hidden
                || view.lines.iter().filter_map(|line| line.shape.arc()).any(|arc| is_its_circle(view, arc))
        };
        // Only a wider rim could hide it. Lines that mirror about a bolt hole from further off do so by chance.
        let is_concentric =
            |view: &View, arc: &Arc| (arc.center - view.facing.flatten(*origin)).norm() < arrangement.tolerance;
        let rims = ends().flat_map(|view| {
            view.lines.iter().filter_map(|line| line.shape.arc()).filter(move |arc| is_concentric(view, arc))
        });
        let may_be_hidden = rims.map(|arc| arc.radius).reduce(f64::max).is_none_or(|widest| widest > *offset);
        (normal.y == 0.0 && axis.amax() == 1.0 && may_be_hidden && !ends().any(is_shown)).then_some(*offset)
    };
    let radii: Vec<Option<f64>> = blocks.surfaces.iter().map(is_unseen).collect();
    for (wall, radius) in blocks.walls.iter().flatten().filter_map(|wall| Some((wall, radii[wall.surface]?))) {
        let Surface::Turned { origin, axis, .. } = blocks.surfaces[wall.surface] else { continue };
        let on_axis = origin + axis * axis.dot(&(wall.center - origin));
        let shows_both = |view: &View| {
            let sides = [radius, -radius].map(|side| on_axis + axis.cross(&view.facing.toward_viewer()) * side);
            axis[view.facing.depth()] == 0.0
                && sides.iter().all(|&p| is_drawn(view, view.facing.flatten(p), arrangement.tolerance))
        };
        if !arrangement.views.iter().any(shows_both) {
            continue;
        }
        // The whole face is worth a share of the two lines that show it.
        evidence
            .add(logic.differ(filled[wall.blocks[0]], filled[wall.blocks[1]]), IRREGULAR * blocks.area(wall) / radius);
    }
}

/// A turned part is solid wherever its one view has neither a section nor dashes to show a bore.
fn spindles_are_solid(blocks: &Blocks, arrangement: &Arrangement, filled: &[Lit], evidence: &mut Wishes) {
    /// Places along the axis, and shares of the radius to either side of it.
    const STATIONS: usize = 40;
    const ASIDE: [f64; 4] = [-0.55, -0.15, 0.15, 0.55];
    let (view, tolerance) = (&arrangement.views[0], arrangement.tolerance);
    let Some(along) = view.turning_axis(tolerance) else { return };
    let (whole, openings) = (view.bounds(), arrangement.openings(view));
    let dashes = view.styled(Style::Hidden).map(Shape::bounds);
    let shown: Vec<Bounds> = dashes.chain(view.cuts.iter().map(|cut| cut.0)).collect();
    let step = whole.size()[along] / STATIONS as f64;
    for (i, aside) in (0..STATIONS).flat_map(|i| ASIDE.map(|aside| (i, aside))) {
        let mut p = whole.center();
        p[along] = whole.low[along] + (i as f64 + 0.5) * step;
        p[1 - along] += aside * whole.size()[1 - along] / 2.0;
        let may_be_hollow = shown.iter().any(|own| own.gap_along(&Bounds::of([p]), along) < tolerance)
            || openings.iter().any(|own| own.contains(p));
        let is_within = view.is_within_outline(p) && view.outline().all(|side| side.distance(p) > 2.0 * tolerance);
        if is_within && !may_be_hollow {
            evidence.add(filled[blocks.at(view.facing.raise(p, 0.1 * tolerance))], IRREGULAR * step);
        }
    }
}

/// Whether nearly all of a view's lines run round its middle. A dashed circle may have been traced as short bars.
fn is_a_round_end(view: &View) -> bool {
    /// The share of the view's size by which a hand misses the centre.
    const OFF_CENTRE: f64 = 0.04;
    /// Radians: less than the side of an octagon.
    const LONGEST_CHORD: f64 = 0.7;
    let (middle, slack) = (view.bounds().center(), OFF_CENTRE * view.bounds().size().max());
    let is_concentric = |shape: &Shape| match shape.arc() {
        Some(arc) => (arc.center - middle).norm() < slack,
        None => {
            let spokes = shape.ends().map(|end| end - middle);
            spokes[0].angle(&spokes[1]) < LONGEST_CHORD && (spokes[0].norm() - spokes[1].norm()).abs() < 0.5 * slack
        }
    };
    view.cuts.is_empty() && share(view, is_concentric) > MOSTLY
}

/// Whether the part is thin behind a view, and the other views show nothing between its two faces.
fn is_a_plates_face(view: &View, arrangement: &Arrangement) -> bool {
    let (axis, tolerance) = (view.facing.depth(), arrangement.tolerance);
    let ends = [arrangement.low[axis], arrangement.high[axis]];
    let is_edge_on = |other: &View| {
        let Some(k) = other.facing.axes().iter().position(|&own| own == axis) else { return true };
        let is_at_a_face = |shape: &Shape| {
            shape.ends().iter().all(|end| ends.iter().any(|face| (end[k] - face).abs() < 2.0 * tolerance))
        };
        other.cuts.is_empty()
            && share(other, |shape| shape.level_axis(tolerance).is_some() && is_at_a_face(shape)) > 0.99
    };
    ends[1] - ends[0] < view.bounds().size().min() && arrangement.views.iter().all(is_edge_on)
}

/// Where hidden lines are drawn, habits could hide that two solids fit. So they are left out if one `is_to_be_proved`.
pub fn testify(
    blocks: &Blocks,
    arrangement: &Arrangement,
    is_to_be_proved: bool,
    filled: &[Lit],
    logic: &mut Logic,
    evidence: &mut Wishes,
) {
    let (views, tolerance) = (&arrangement.views, arrangement.tolerance);
    let shows_hidden = views.iter().any(|view| view.shows_hidden);
    if arrangement.is_turned() {
        openings_go_through(blocks, arrangement, filled, logic, evidence, IRREGULAR);
        if !arrangement.is_exact {
            spindles_are_solid(blocks, arrangement, filled, evidence);
        }
    } else if shows_hidden && views.len() > 1 && !arrangement.is_exact && !is_to_be_proved {
        openings_go_through(blocks, arrangement, filled, logic, evidence, IN_PLACE_OF_DASHES);
    }
    if views.len() == 1 {
        return;
    }
    if !arrangement.is_exact && !is_to_be_proved {
        skins::testify(blocks, arrangement, filled, logic, evidence);
    }
    let mut wishes = Vec::new();
    if !shows_hidden || !arrangement.is_exact && !is_to_be_proved {
        for view in views.iter().filter(|view| !view.shows_hidden && is_a_round_end(view)) {
            let (middle, facing) = (view.bounds().center(), view.facing);
            let turned = |p: Point3| facing.raise(middle + across(facing.flatten(p) - middle), p[facing.depth()]);
            wishes.extend(alike(blocks, filled, turned, tolerance, logic));
        }
    }
    if !shows_hidden && arrangement.follows_cad_habits() {
        openings_go_through(blocks, arrangement, filled, logic, evidence, IRREGULAR);
        unseen_rounds_are_whole(blocks, arrangement, filled, logic, evidence);
    } else if !shows_hidden {
        no_shells(blocks, arrangement, filled, logic, evidence);
        for view in views.iter().filter(|view| !is_a_round_end(view) && is_a_plates_face(view, arrangement)) {
            let axis = view.facing.depth();
            let ends = arrangement.low[axis] + arrangement.high[axis];
            wishes.extend(alike(blocks, filled, |p| p + Vector3::ith(axis, ends - 2.0 * p[axis]), tolerance, logic));
        }
    }
    wishes.into_iter().for_each(|(lit, size)| evidence.add(lit, IRREGULAR * size));
}
