//! Draws a turned part's chamfers afresh from their callouts. A hand draws a small one at any size, and
//! its extension lines run on through it.

use super::{Line, Style, View};
use crate::annotation::Sheet;
use crate::geometry::{Bounds, Pixels, Point, Shape, Vector, least};

/// Tolerances by which a traced line may miss a corner.
const REACH: f64 = 2.5;
/// The share of its length by which a hand's level side may lean.
const LEAN: f64 = 0.05;
/// Tolerances. Shorter dashes are scraps of tracing.
const SHORTEST_BORE: f64 = 20.0;

/// An end face or a shoulder of the part.
#[derive(Clone, Copy)]
struct Face {
    /// The view's axis about which the part is turned, and the place of that on the other.
    along: usize,
    axis: f64,
    level: f64,
    /// 1 if the part goes on above that level, and otherwise -1.
    inward: f64,
}

impl Face {
    fn depth(&self, p: Point) -> f64 {
        self.inward * (p[self.along] - self.level)
    }

    fn radius(&self, p: Point) -> f64 {
        (p[1 - self.along] - self.axis).abs()
    }

    fn at(&self, depth: f64, aside: f64) -> Point {
        (Vector::ith(self.along, self.level + self.inward * depth) + Vector::ith(1 - self.along, self.axis + aside))
            .into()
    }

    /// The number of the outermost visible line on one side at some depth, and its place there.
    fn outline(&self, view: &View, depth: f64, side: f64) -> Option<(usize, Point)> {
        let cut = Shape::Bar(self.at(depth, 0.0), self.at(depth, side));
        let visible = view.lines.iter().enumerate().filter(|own| own.1.style == Style::Visible);
        let hits = visible.flat_map(|(i, Line { shape, .. })| {
            let is_on_it = move |hit: &Point| shape.distance(*hit) < 1e-6 * shape.length();
            cut.crossings(shape).into_iter().filter(is_on_it).map(move |hit| (i, hit))
        });
        least(hits.filter(|own| cut.along(own.1) > 0.0), |own| -cut.along(own.1))
    }

    /// The two straight sides that run up to the face, if it has an outer corner with room for the chamfer.
    fn sides(&self, view: &View, leg: f64, tolerance: f64) -> Option<[(usize, Point); 2]> {
        /// The legs from the face at which a side is looked for, since the chamfer may have been traced as a long arc.
        const DEPTHS: [f64; 2] = [1.0, 2.5];
        let side = |side: f64| {
            let hits = DEPTHS.iter().filter_map(|own| self.outline(view, own * leg + REACH * tolerance, side));
            let is_a_side = |bar: &Shape| bar.level_axis(tolerance + LEAN * bar.length()) == Some(self.along);
            let (i, hit) = hits.into_iter().find(|own| is_a_side(&view.lines[own.0].shape))?;
            let beyond = self.outline(view, -REACH * tolerance, side).map_or(0.0, |own| self.radius(own.1));
            (beyond < self.radius(hit) - leg).then(|| (i, self.at(leg, hit[1 - self.along] - self.axis)))
        };
        Some([side(-1.0)?, side(1.0)?])
    }

    /// The room that the chamfer takes on each side, from where it starts.
    fn corners(&self, starts: [Point; 2], leg: f64, tolerance: f64) -> [(Point, Bounds); 2] {
        starts.map(|start| {
            let end = self.at(0.0, (self.radius(start) - leg).copysign(start[1 - self.along] - self.axis));
            (end, Bounds::of([start, end]).grown(REACH * tolerance))
        })
    }

    fn is_across(&self, shape: &Shape, tolerance: f64) -> bool {
        shape.level_axis(tolerance) == Some(1 - self.along)
    }

    /// Whether a line is what was traced of a chamfer: a slant in its corner, or the circle at which it starts.
    fn is_of_a_chamfer(&self, shape: &Shape, corner: &Bounds, tolerance: f64) -> bool {
        match shape.level_axis(0.5 * tolerance) {
            _ if self.is_across(shape, tolerance) && shape.length() > corner.size().max() => {
                self.depth(shape.middle()) > tolerance && shape.ends().iter().any(|&end| corner.contains(end))
            }
            Some(_) => false,
            None => corner.contains(shape.middle()) && shape.length() < 2.0 * corner.size().max(),
        }
    }

    /// `sides` have the places at which the chamfer starts.
    fn cut(&self, view: &mut View, sides: [(usize, Point); 2], leg: f64, tolerance: f64) {
        let starts = sides.map(|own| own.1);
        let corners = self.corners(starts, leg, tolerance);
        for (i, start) in sides {
            let far = least(view.lines[i].shape.ends(), |&p| -self.depth(p)).unwrap_or(start);
            view.lines[i].shape = Shape::Bar(far, start);
        }
        let is_the_face = |shape: &Shape| self.is_across(shape, tolerance) && self.depth(shape.middle()) < tolerance;
        view.lines.retain(|Line { shape, .. }| {
            let is_replaced =
                |own: &Bounds| self.is_of_a_chamfer(shape, own, tolerance) || own.encloses(&shape.bounds());
            !corners.iter().any(|own| is_replaced(&own.1))
        });
        for line in view.lines.iter_mut().filter(|line| is_the_face(&line.shape)) {
            let [from, to] =
                line.shape.ends().map(|p| corners.iter().find(|own| own.1.contains(p)).map_or(p, |own| own.0));
            line.shape = Shape::Bar(from, to);
        }
        let slants = [0, 1].map(|k| (Shape::Bar(starts[k], corners[k].0), Style::Visible));
        let drawn = slants.into_iter().chain([(Shape::Bar(starts[0], starts[1]), Style::Symbolic)]);
        view.lines.extend(drawn.map(|(shape, style)| Line::new(shape, style)));
        view.lines.iter_mut().for_each(|line| line.drawn = line.shape.clone());
    }
}

/// Cuts the outer corner within a stretch of the axis that shows some trace of a chamfer, if there is one.
fn cut_within(view: &mut View, along: usize, stretch: &Bounds, leg: f64, tolerance: f64) -> Option<()> {
    let (axis, stretch) = (view.bounds().center()[1 - along], stretch.grown(leg + REACH * tolerance));
    let across = view.styled(Style::Visible).filter(|shape| shape.level_axis(tolerance) == Some(1 - along));
    let levels =
        across.map(|bar| bar.middle()[along]).filter(|level| (stretch.low[along]..stretch.high[along]).contains(level));
    let faces = levels.flat_map(|level| [-1.0, 1.0].map(|inward| Face { along, axis, level, inward }));
    let is_traced = |(face, sides): &(Face, [(usize, Point); 2])| {
        let corners = face.corners(sides.map(|own| own.1), leg, tolerance);
        view.lines.iter().any(|line| corners.iter().any(|own| face.is_of_a_chamfer(&line.shape, &own.1, tolerance)))
    };
    let corners = faces.filter_map(|face| Some((face, face.sides(view, leg, tolerance)?))).filter(is_traced);
    // The chamfer's own circle may pass for the face, but lies further in.
    let (face, sides) = least(corners, |(face, _)| face.inward * (face.level - stretch.center()[along]))?;
    face.cut(view, sides, leg, tolerance);
    Some(())
}

pub fn redraw(view: &mut View, sheet: &Sheet, tolerance: f64) {
    let Some(along) = view.turning_axis(tolerance) else { return };
    let dashes = view.styled(Style::Hidden).filter(|own| own.length() > SHORTEST_BORE * tolerance);
    let bored = Bounds::around(dashes.chain(&view.hatching).map(Shape::bounds));
    let stated = sheet.dimensions.iter().filter(|own| own.callout.is_even);
    for dimension in stated.filter(|own| own.agrees || own.is_sure()) {
        let tips = Bounds::of(dimension.in_view().measure.tips().iter().map(|&tip| view.place(Pixels(tip))));
        let leg = dimension.size * sheet.size.units.millimetres();
        // Where a bore is shown, the chamfer may be at its mouth.
        let is_solid = bored.gap_along(&tips, along) > 2.0 * (leg + REACH * tolerance);
        if tips.size()[1 - along] <= tips.size()[along] && leg > tolerance && is_solid {
            // Among other small dimensions, the value may have been paired with its neighbour's arrows.
            let text =
                Bounds::of([dimension.note.bounds.low, dimension.note.bounds.high].map(|p| view.place(Pixels(p))));
            [tips, text].iter().find_map(|stretch| cut_within(view, along, stretch, leg, tolerance));
        }
    }
}
