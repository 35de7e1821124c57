//! What one view says about the blocks. Each wish costs the length of line that breaking it would leave wrong,
//! so that one misread line gives the best solid rather than none.

use super::blocks::{Blocks, OUTSIDE};
use super::joints::Joints;
use super::logic::{Lit, Logic, Wishes};
use super::seams::Seam;
use crate::geometry::{BoxIndex, Point, Point3, Shape, Vector, across};
use crate::views::{Arrangement, Content, Line, Style, Topology, View};
use rustc_hash::FxHashMap;

/// Tolerances between the places at which a line is looked at.
const SAMPLE_STEP: f64 = 6.0;
/// Tolerances within which an edge and a line are the same.
const MATCH: f64 = 1.5;
/// The same for an arc that a hand has put for the curve in which two faces meet.
const SKETCHED: f64 = 3.5;
/// The sine of the widest angle between an edge and the line that it explains.
const SAME_DIRECTION: f64 = 0.45;
/// A line that is there but dashed wrongly is this share as bad as one that is missing.
const WRONG_DASHES: f64 = 0.5;
/// Where a scan or a section leaves hidden lines out, an unseen edge costs this share, so that no stray line buys a hollow.
const UNSEEN_EDGE: f64 = 0.03;
/// A drafter who has switched some hidden edges on seldom leaves many more off, so each costs this share.
const LEFT_OFF: f64 = 0.3;
/// Without hidden lines, an undrawn edge in plain view counts this many times, for the hidden edges that come with it unchallenged.
const SOLE_WITNESS: f64 = 3.0;
/// An edge under a centre or extension line could not be seen, but is unlikely: it costs this share.
const COVERED: f64 = 0.25;
/// Ribs and shafts are left unhatched, so blank paper in a section says less than hatching.
const UNHATCHED: f64 = 0.5;
/// Steps of line that it costs to see through the part at one place of a grid. A file's outline is sure, so no
/// tangle of lines within it is worth that.
const UNFILLED: f64 = 3.0;

/// A seam as the view would show it.
struct Trace {
    ends: [Point3; 2],
    flat: Shape,
    must: Lit,
    may: Lit,
    /// When it is such as would hardly be left out of sight.
    telling: Lit,
}

pub struct Witness<'a> {
    view: &'a View,
    blocks: &'a Blocks,
    filled: &'a [Lit],
    joints: &'a Joints,
    logic: &'a mut Logic,
    wishes: &'a mut Wishes,
    tolerance: f64,
    follows_cad_habits: bool,
    is_exact: bool,
    has_dashes: bool,
    is_the_only_view: bool,
    /// The depths of the part's box, nearest the viewer first, with room to spare.
    depths: [f64; 2],
    /// For each of the view's lines, how near an edge must be to match it.
    reaches: Vec<f64>,
    rays: FxHashMap<[i64; 2], Ray>,
}

/// A line of sight through the blocks.
struct Ray {
    /// Each with the share of the way at which it starts.
    blocks: Vec<(f64, usize)>,
    /// The share of the way that it has been followed. Most are asked about only one edge.
    followed: f64,
    /// When all before each are empty, as far as that has been asked. Each is the last and one block more, so that
    /// rays share what they have in common and a block's change is felt only as far as the next that is filled.
    clear: Vec<Lit>,
}

impl<'a> Witness<'a> {
    pub fn new(
        view: &'a View,
        arrangement: &Arrangement,
        blocks: &'a Blocks,
        filled: &'a [Lit],
        joints: &'a Joints,
        logic: &'a mut Logic,
        wishes: &'a mut Wishes,
    ) -> Self {
        let ([low, high], tolerance) = (view.depths_of(arrangement.low, arrangement.high), arrangement.tolerance);
        let depths =
            [1.0, -1.0].map(|side| (low + high) / 2.0 + side * view.facing.nearer() * ((high - low) / 2.0 + tolerance));
        let is_sketched =
            |line: &Line| arrangement.is_by_hand() && super::extruded::may_be_a_meeting(view, line, arrangement);
        let reaches =
            view.lines.iter().map(|line| tolerance * if is_sketched(line) { SKETCHED } else { MATCH }).collect();
        Self {
            view,
            blocks,
            filled,
            joints,
            logic,
            wishes,
            tolerance,
            follows_cad_habits: arrangement.follows_cad_habits(),
            is_exact: arrangement.is_exact,
            has_dashes: view.cuts.is_empty() && view.styled(Style::Hidden).next().is_some(),
            is_the_only_view: arrangement.views.len() == 1,
            depths,
            reaches,
            rays: FxHashMap::default(),
        }
    }

    /// The depth of the cut at a place, a hair behind it so as not to lie in a wall.
    fn cut_depth(&self, p: Point) -> Option<f64> {
        self.view
            .cuts
            .iter()
            .find(|(region, _)| region.contains(p))
            .map(|(_, depth)| depth - self.view.facing.nearer() * 1e-3 * self.tolerance)
    }

    fn is_cut_away(&self, p: Point3) -> bool {
        let facing = self.view.facing;
        self.cut_depth(self.view.flatten(p)).is_some_and(|cut| (self.view.depth_of(p) - cut) * facing.nearer() > 0.0)
    }

    /// When nothing lies between the viewer and a point.
    fn is_clear(&mut self, p: Point, depth: f64) -> Lit {
        let (near, far, facing) = (self.cut_depth(p).unwrap_or(self.depths[0]), self.depths[1], self.view.facing);
        let key = [p.x, p.y].map(|value| (value / self.tolerance * 1e3).round() as i64);
        // The faces that meet at an edge must not hide it, however steeply they rise from it.
        let reached = (depth + facing.nearer() * self.tolerance - near) / (far - near);
        let unfollowed = || Ray { blocks: Vec::new(), followed: 0.0, clear: vec![self.logic.truth] };
        let Ray { blocks, followed, clear } = self.rays.entry(key).or_insert_with(unfollowed);
        if reached.min(1.0) > *followed {
            *followed = if blocks.is_empty() { reached.min(1.0) } else { 1.0 };
            *blocks = self.blocks.part_way_along(self.view.raise(p, near), self.view.raise(p, far), *followed);
        }
        let passed = blocks.partition_point(|(start, _)| *start < reached);
        for i in clear.len() - 1..passed {
            clear.push(self.logic.all([clear[i], !self.filled[blocks[i].1]]));
        }
        clear[passed]
    }

    /// When a trace is in view at a length along it: the line of sight is clear on one side or the other.
    fn is_seen(&mut self, trace: &Trace, s: f64) -> Lit {
        let p = trace.ends[0].lerp(&trace.ends[1], s / trace.flat.length());
        let side = across(trace.flat.tangent(0.0)) * 0.02 * self.tolerance;
        let clear = [side, -side].map(|side| self.is_clear(self.view.flatten(p) + side, self.view.depth_of(p)));
        self.logic.any(clear)
    }

    fn traces(&mut self, seams: &[Seam]) -> Vec<Trace> {
        let (mut traces, never) = (Vec::new(), !self.logic.truth);
        for seam in seams {
            let [a, b] = seam.ends.map(|end| self.view.flatten(end));
            if (b - a).norm() > 1e-3 * self.tolerance {
                let is_gone = self.is_cut_away(nalgebra::center(&seam.ends[0], &seam.ends[1]));
                let (must, may) =
                    if is_gone { (never, never) } else { seam.shows(self.logic, &self.view.toward_viewer()) };
                // A section leaves out the holes that it misses, but would have been cut to show a blind one's floor.
                // A print leaves out its holes, floors and all, and a file anything at all.
                let telling = match (self.view.cuts.is_empty(), self.follows_cad_habits && !self.has_dashes) {
                    (false, _) => seam.is_edge(self.logic).1,
                    (true, true) if self.is_exact || self.view.shows_hidden || !seam.is_among_flats => never,
                    (true, true) => seam.is_edge(self.logic).0,
                    (true, false) => must,
                };
                traces.extend((may != never || telling != never).then_some(Trace {
                    ends: seam.ends,
                    flat: Shape::Bar(a, b),
                    must,
                    may,
                    telling,
                }));
            }
        }
        traces
    }

    /// The lengths along a shape at which it is looked at, and the length that each stands for.
    fn samples(&self, shape: &Shape, margin: f64) -> (Vec<f64>, f64) {
        let inner = (shape.length() - 2.0 * margin).max(0.0);
        let count = (inner / (SAMPLE_STEP * self.tolerance)).ceil().clamp(1.0, 48.0);
        let stations = (0..count as usize).map(|i| (shape.length() - inner) / 2.0 + inner * (i as f64 + 0.5) / count);
        (stations.collect(), shape.length() / count)
    }

    fn runs_with(shape: &Shape, p: Point, way: Vector, reach: f64) -> bool {
        shape.runs_with(p, way, reach, SAME_DIRECTION)
    }

    /// Every edge of the part is drawn.
    fn edges_are_drawn(&mut self, traces: &[Trace]) {
        let lines = BoxIndex::new(self.view.lines.iter().map(|line| line.shape.bounds()));
        let covers = BoxIndex::new(self.view.covers.iter().map(Shape::bounds));
        let unseen_share = if self.follows_cad_habits && self.has_dashes { LEFT_OFF } else { UNSEEN_EDGE };
        let mut looks = FxHashMap::default();
        for trace in traces {
            let (stations, length) = self.samples(&trace.flat, 0.0);
            for s in stations {
                let (p, way) = (trace.flat.at(s), trace.flat.tangent(0.0));
                if lines
                    .near(p, SKETCHED * self.tolerance)
                    .any(|line| Self::runs_with(&self.view.lines[line].shape, p, way, self.reaches[line]))
                    || !self.view.would_draw(p, self.tolerance)
                {
                    continue;
                }
                let is_covered = covers
                    .near(p, self.tolerance)
                    .any(|i| Self::runs_with(&self.view.covers[i], p, way, MATCH * self.tolerance));
                let length = if is_covered { COVERED * length } else { length };
                if self.view.shows_hidden {
                    self.wishes.add(!trace.must, length);
                } else {
                    // Facets and cells chop an edge into scraps, and one look serves those within a step.
                    let place = trace.ends[0].lerp(&trace.ends[1], s / trace.flat.length());
                    let cube = place.map(|own| (own / (SAMPLE_STEP * self.tolerance)).floor() as i64);
                    let seen = *looks.entry((trace.must, cube)).or_insert_with(|| self.is_seen(trace, s));
                    self.wishes.add(!self.logic.all([trace.must, seen]), SOLE_WITNESS * length);
                    // The bore of a thin tube lies in the ink of its outline.
                    let is_beside =
                        |line: usize| Self::runs_with(&self.view.lines[line].shape, p, way, SKETCHED * self.tolerance);
                    if self.follows_cad_habits
                        && !self.is_exact
                        && lines.near(p, SKETCHED * self.tolerance).any(is_beside)
                    {
                        continue;
                    }
                    self.wishes.add(!trace.telling, unseen_share * length);
                }
            }
        }
    }

    /// When the cutting plane passes through material at a place.
    fn is_cut(&self, p: Point) -> Lit {
        self.filled[self.cut_depth(p).map_or(OUTSIDE, |depth| self.blocks.at(self.view.raise(p, depth)))]
    }

    /// When the cut passes from one part to another, or to none, between two places.
    fn is_cut_outline(&mut self, sides: [Point; 2]) -> Lit {
        let differ = self.logic.differ(self.is_cut(sides[0]), self.is_cut(sides[1]));
        let Some(depth) = self.cut_depth(sides[0]).filter(|_| self.joints.are_allowed()) else { return differ };
        let [from, to] = sides.map(|p| self.view.raise(p, depth));
        let crossed = self.blocks.along(from, to);
        self.logic.any(crossed.windows(2).filter_map(|pair| self.joints.between(pair[0].1, pair[1].1)).chain([differ]))
    }

    /// Every line is an edge of the part, in view if the line is solid and out of view if it is dashed.
    fn lines_are_edges(&mut self, traces: &[Trace]) {
        let (view, index) = (self.view, BoxIndex::new(traces.iter().map(|trace| trace.flat.bounds())));
        for (line, reach) in view.lines.iter().zip(self.reaches.clone()).filter(|(line, _)| line.is_sure()) {
            let (stations, length) = self.samples(&line.shape, MATCH * self.tolerance);
            let places = stations.into_iter().map(|s| (line.shape.at(s), line.shape.tangent(s)));
            for (p, way) in places.filter(|own| view.means(own.0)) {
                let sides = [1.0, -1.0].map(|side| p + across(way) * side * self.tolerance);
                let cut_outline = self.is_cut_outline(sides);
                // An assembly's shafts and bolts are drawn whole in its section.
                let is_uncut = self.joints.are_allowed() && sides.iter().all(|&side| view.is_left_blank(side));
                let (mut there, mut seen) = (vec![cut_outline], vec![cut_outline]);
                for trace in index.near(p, reach).map(|i| &traces[i]) {
                    let s = trace.flat.along(p);
                    let abreast = (s - s.clamp(0.0, trace.flat.length())).abs() < 0.1 * self.tolerance;
                    if abreast && Self::runs_with(&trace.flat, p, way, reach) {
                        let in_view = if is_uncut {
                            self.logic.truth
                        } else {
                            self.is_seen(trace, s.clamp(0.0, trace.flat.length()))
                        };
                        there.push(trace.may);
                        seen.push(
                            self.logic
                                .all([if line.style == Style::Visible { trace.may } else { trace.must }, in_view]),
                        );
                    }
                }
                let (there, seen) = (self.logic.any(there), self.logic.any(seen));
                // Where hidden edges cost next to nothing, one must not earn half the credit for a solid line.
                let there = if self.view.shows_hidden || line.style == Style::Hidden { there } else { seen };
                self.wishes.add(there, (1.0 - WRONG_DASHES) * length);
                let beside_solid =
                    || view.styled(Style::Visible).any(|shape| shape.distance(p) < 2.0 * MATCH * self.tolerance);
                let dashed_right = match line.style {
                    Style::Visible => seen,
                    _ if beside_solid() => there,
                    _ => self.logic.all([there, !seen]),
                };
                self.wishes.add(dashed_right, WRONG_DASHES * length);
            }
        }
    }

    /// Places spread evenly over the view, and the step between them.
    fn grid(&self) -> (impl Iterator<Item = Point> + use<'a>, f64) {
        /// Places along the view's longer side.
        const GRID: f64 = 70.0;
        let bounds = self.view.bounds();
        let step = bounds.size().max() / GRID;
        let [columns, rows] = [0, 1].map(|k| (bounds.size()[k] / step) as usize);
        let place = move |i: usize| Vector::new((i % columns) as f64 + 0.5, (i / columns) as f64 + 0.5) * step;
        let view = self.view;
        ((0..columns * rows).map(move |i| bounds.low + place(i)).filter(|&p| view.means(p)), step)
    }

    /// A loop that lies on the view's outline has the part behind all of it. Without this, a part that the engine
    /// cannot quite build would be cheapest as next to nothing, which has no edges to leave undrawn.
    fn outline_is_filled(&mut self) {
        let (view, (places, step)) = (self.view, self.grid());
        let outer = view.loops.iter().filter(|own| matches!(own.topology, Topology::Contour | Topology::External));
        let outer: Vec<_> = outer.map(|own| (&own.region, own.region.border.bounds())).collect();
        let lines = BoxIndex::new(view.lines.iter().map(|line| line.shape.bounds()));
        let reach = MATCH * self.tolerance;
        for p in places.filter(|&p| outer.iter().any(|(region, bounds)| bounds.contains(p) && region.contains(p))) {
            if lines.near(p, reach).all(|line| view.lines[line].shape.distance(p) > reach) {
                let ray = self.blocks.along(view.raise(p, self.depths[0]), view.raise(p, self.depths[1]));
                self.wishes.add(self.logic.any(ray.iter().map(|&(_, block)| self.filled[block])), UNFILLED * step);
            }
        }
    }

    /// In a section, hatched loops are material and the rest is not.
    fn hatching_is_material(&mut self) {
        let (places, step) = self.grid();
        // The strip behind a bore's chamfer is too narrow for any place of the grid, and would pass for a floor.
        for own in self.view.loops.iter().filter(|own| own.content == Content::Depression && self.is_the_only_view) {
            let (size, inside) = (own.region.border.bounds().size(), own.region.inner_point());
            if size.min() < 4.0 * MATCH * self.tolerance && size.max() > 4.0 * size.min() && !self.joints.are_allowed()
            {
                self.wishes.add(!self.is_cut(inside), UNHATCHED * size.max());
            }
        }
        for p in places {
            if self.cut_depth(p).is_some()
                && self.view.styled(Style::Visible).all(|shape| shape.distance(p) > MATCH * self.tolerance)
            {
                let within = self.view.loops.iter().find(|own| own.region.contains(p));
                // A joint across a loop would have been drawn.
                for next in [Vector::x(), Vector::y()].map(|way| p + way * step) {
                    let is_inside = |own: &crate::views::Loop| {
                        own.region.contains(next)
                            && self
                                .view
                                .styled(Style::Visible)
                                .all(|shape| shape.distance(next) > MATCH * self.tolerance)
                    };
                    if self.joints.are_allowed() && within.is_some_and(is_inside) {
                        let outline = self.is_cut_outline([p, next]);
                        self.wishes.add(!outline, step);
                    }
                }
                match within.map(|own| own.content) {
                    Some(Content::Matter) => self.wishes.add(self.is_cut(p), step),
                    Some(Content::Depression) if !self.joints.are_allowed() => {
                        self.wishes.add(!self.is_cut(p), UNHATCHED * step)
                    }
                    _ => {}
                }
            }
        }
    }

    pub fn testify(mut self, seams: &[Seam]) {
        let traces = self.traces(seams);
        self.edges_are_drawn(&traces);
        self.lines_are_edges(&traces);
        if self.follows_cad_habits || self.is_the_only_view {
            self.outline_is_filled();
        }
        if !self.view.cuts.is_empty() {
            self.hatching_is_material();
        }
    }
}
