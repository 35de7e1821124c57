//! One view. Its points are the model's own coordinates on the two axes that it shows.

use super::Facing;
use super::loops::{Content, Loop};
use super::scope::Scope;
use super::warp::Warp;
use crate::geometry::{Arc, Bounds, Pixels, Point, Point3, Region, Shape, Vector, Vector3, least, quantile};
use nalgebra::Rotation2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    Visible,
    Hidden,
    /// A thin scrap that may be a piece of a hidden line, or of no edge at all.
    Doubtful,
    /// A thread's second outline, a break line, or the second line of a broken edge: it need be no edge.
    Symbolic,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    /// Where the dimensions and the other views put it.
    pub shape: Shape,
    /// Where the pen put it.
    pub drawn: Shape,
    pub style: Style,
}

impl Line {
    /// A line that still lies where it was drawn.
    pub fn new(shape: Shape, style: Style) -> Self {
        Self { drawn: shape.clone(), shape, style }
    }

    pub fn is_sure(&self) -> bool {
        matches!(self.style, Style::Visible | Style::Hidden)
    }
}

#[derive(Clone)]
pub struct View {
    pub facing: Facing,
    pub lines: Vec<Line>,
    pub center_lines: Vec<Shape>,
    /// Centre, extension and dimension lines, under which an edge may lie unseen.
    pub covers: Vec<Shape>,
    pub hatching: Vec<Shape>,
    /// The freehand lines at which the hatching of a broken-out section stops.
    pub breaks: Vec<Shape>,
    /// The faces of a turned part that a cross marks as flat.
    pub flats: Vec<Bounds>,
    pub loops: Vec<Loop>,
    /// The parts that are in section, each with the depth of its cut.
    pub cuts: Vec<(Bounds, f64)>,
    /// Whether it draws the edges that it cannot see.
    pub shows_hidden: bool,
    /// The view's axis that the dimensions with a diameter sign lie across, if they all do so.
    pub diameters_across: Option<usize>,
    /// The view's axis about which a reviewer says that the part is turned.
    pub stated_axis: Option<usize>,
    pub on_sheet: Pixels<Bounds>,
    pub scope: Scope,
    /// What sets it upright on the sheet, and the bounds that the whole part would have then.
    upright: Rotation2<f64>,
    whole: Bounds,
    size: Vector3,
    shift: Vector,
    warp: Warp,
}

impl View {
    /// An empty view whose bounds on the sheet show a box of `size` from the model's origin.
    pub fn new(facing: Facing, on_sheet: Pixels<Bounds>, size: Vector3) -> Self {
        Self {
            facing,
            lines: Vec::new(),
            center_lines: Vec::new(),
            covers: Vec::new(),
            hatching: Vec::new(),
            breaks: Vec::new(),
            flats: Vec::new(),
            loops: Vec::new(),
            cuts: Vec::new(),
            shows_hidden: false,
            diameters_across: None,
            stated_axis: None,
            on_sheet,
            scope: Scope::default(),
            upright: Rotation2::identity(),
            whole: on_sheet.0,
            size,
            shift: Vector::zeros(),
            warp: Warp::default(),
        }
    }

    /// The same, where it is other bounds that show the box, once the sheet is turned.
    pub fn within(self, whole: Bounds, upright: Rotation2<f64>) -> Self {
        Self { whole, upright, ..self }
    }

    /// From the ink's pixels to the view.
    pub fn place(&self, Pixels(pixel): Pixels<Point>) -> Point {
        let (mut p, pixel) = (Point3::origin(), self.upright * pixel);
        for (k, (axis, reversed)) in self.facing.sheet_axes().into_iter().enumerate() {
            let share = (pixel[k] - self.whole.low[k]) / self.whole.size()[k];
            p[axis] = self.warp.true_position(axis, self.size[axis] * if reversed { 1.0 - share } else { share });
        }
        self.facing.flatten(p) + self.shift
    }

    /// From the view to the ink's pixels.
    pub fn pixel(&self, p: Point) -> Pixels<Point> {
        let p = self.facing.raise(p - self.shift, 0.0);
        let shares = self.facing.sheet_axes().map(|(axis, reversed)| {
            let share = self.warp.drawn_position(axis, p[axis]) / self.size[axis];
            if reversed { 1.0 - share } else { share }
        });
        Pixels(self.upright.inverse() * (self.whole.low + self.whole.size().component_mul(&Vector::from(shares))))
    }

    /// Where a shape of the view lies on the sheet.
    pub fn drawn(&self, shape: &Shape) -> Pixels<Shape> {
        Pixels(shape.mapped(|p| self.pixel(p).0))
    }

    /// Moves all that was drawn to where the dimensions put it.
    pub fn apply(&mut self, warp: Warp) {
        let axes = self.facing.axes();
        let drawn = self.lines.iter_mut().map(|line| &mut line.drawn);
        for shape in drawn.chain(&mut self.center_lines).chain(&mut self.covers).chain(&mut self.hatching) {
            *shape = shape.mapped(|p| [0, 1].map(|k| warp.true_position(axes[k], p[k])).into());
        }
        self.warp = warp;
    }

    /// Moves it along its own axes. Its loops must be found again.
    pub fn shift(&mut self, by: Vector3) {
        let step = self.facing.flatten(by.into()).coords;
        let lines = self.lines.iter_mut().flat_map(|line| [&mut line.shape, &mut line.drawn]);
        let others = [&mut self.center_lines, &mut self.covers, &mut self.hatching, &mut self.breaks];
        lines.chain(others.into_iter().flatten()).for_each(|shape| *shape = shape.mapped(|p| p + step));
        self.cuts.iter_mut().for_each(|cut| cut.1 += by[self.facing.depth()]);
        for own in self.cuts.iter_mut().map(|cut| &mut cut.0).chain(&mut self.scope.window) {
            *own = Bounds { low: own.low + step, high: own.high + step };
        }
        self.shift += step;
    }

    pub fn draws_the_same_as(&self, other: &Self) -> bool {
        (self.facing, self.shows_hidden, self.stated_axis) == (other.facing, other.shows_hidden, other.stated_axis)
            && (&self.lines, &self.hatching, &self.cuts) == (&other.lines, &other.hatching, &other.cuts)
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.styled(Style::Visible).map(Shape::bounds))
    }

    pub fn styled(&self, style: Style) -> impl Iterator<Item = &Shape> {
        self.lines.iter().filter(move |line| line.style == style).map(|line| &line.shape)
    }

    /// The lines round the whole view.
    pub fn outline(&self) -> impl Iterator<Item = &Shape> {
        let outer = self.loops.iter().filter(|own| !own.region.is_enclosed).flat_map(|own| &own.region.border.sides);
        outer.filter(|side| side.is_outermost).map(|side| &side.shape)
    }

    pub fn is_within_outline(&self, p: Point) -> bool {
        self.loops.iter().any(|own| !own.region.is_enclosed && own.region.border.contains(p))
    }

    /// The loops that a section shows to be material.
    pub fn matter(&self) -> impl Iterator<Item = &Region> {
        self.loops.iter().filter(|own| own.content == Content::Matter).map(|own| &own.region)
    }

    /// For a half section: the view's axis that parts the halves, and whether the high side is the one cut.
    fn halved(&self, tolerance: f64) -> Option<(usize, bool)> {
        let hatched = self.hatching.first().map(|_| Bounds::around(self.hatching.iter().map(Shape::bounds)))?;
        let middle = self.bounds().center();
        let sides =
            (0..2).flat_map(|k| [(k, true, middle[k] - hatched.low[k]), (k, false, hatched.high[k] - middle[k])]);
        let mut halves = sides.filter(|&(k, _, trespass)| {
            trespass < self.lopsidedness_allowed(tolerance) && self.is_mirrored(1 - k, tolerance)
        });
        halves.next().map(|(k, high, _)| (1 - k, high))
    }

    /// The part of the view that a broken-out section opens.
    pub fn break_out(&self, tolerance: f64) -> Option<Bounds> {
        let opened = Bounds::around(self.breaks.iter().chain(&self.hatching).map(Shape::bounds));
        (self.breaks.iter().map(Shape::length).sum::<f64>() > 0.5 * opened.size().min())
            .then(|| opened.grown(2.0 * tolerance))
    }

    /// The part of the view that is drawn in section: all of it, the hatched half, or what is broken out.
    pub fn sectioned(&self, tolerance: f64) -> Option<Bounds> {
        if let Some(opened) = self.hatching.first().and_then(|_| self.break_out(tolerance)) {
            return Some(opened);
        }
        let whole = self.bounds();
        let mut cut = self.hatching.first().map(|_| whole.grown(whole.size().max()))?;
        if let Some((along, high)) = self.halved(tolerance) {
            let side = if high { &mut cut.low } else { &mut cut.high };
            side[1 - along] = whole.center()[1 - along];
        }
        Some(cut)
    }

    /// Whether a place is within the outline of a section, but not hatched.
    pub fn is_left_blank(&self, p: Point) -> bool {
        self.loops.iter().any(|own| own.content == super::Content::Depression && own.region.contains(p))
    }

    /// How far a hand-drawn outline may be from mirroring itself.
    pub fn lopsidedness_allowed(&self, tolerance: f64) -> f64 {
        /// As a share of the view's size.
        const HAND_ERROR: f64 = 0.015;
        HAND_ERROR * self.bounds().size().max() + tolerance
    }

    /// Whether the outline mirrors itself about the view's middle line along one of its axes.
    pub fn is_mirrored(&self, along: usize, tolerance: f64) -> bool {
        /// Places at which the outline is compared.
        const CUTS: usize = 23;
        let bounds = self.bounds();
        let lopsidedness = |i: usize| {
            let mut start = bounds.center();
            start[along] = bounds.low[along] + bounds.size()[along] * (i as f64 + 0.5) / CUTS as f64;
            let cut = Shape::Bar(start, start + Vector::ith(1 - along, 1.0));
            let hits = self.styled(Style::Visible).flat_map(|shape| {
                cut.crossings(shape).into_iter().filter(|&p| shape.distance(p) < 1e-6 * bounds.size().max())
            });
            let (low, high) =
                hits.map(|p| cut.along(p)).fold((0.0, 0.0), |(low, high): (f64, f64), s| (low.min(s), high.max(s)));
            (low + high).abs()
        };
        quantile((0..CUTS).map(lopsidedness), 0.75).is_some_and(|off| off < self.lopsidedness_allowed(tolerance))
    }

    pub fn has_center_line(&self, along: usize, tolerance: f64) -> bool {
        let bounds = self.bounds();
        let is_axis = |line: &Shape| {
            line.level_axis(0.05 * line.length()) == Some(along)
                && line.offset(bounds.center()) < self.lopsidedness_allowed(tolerance)
        };
        self.center_lines.iter().filter(|line| is_axis(line)).map(Shape::length).sum::<f64>()
            > 0.6 * bounds.size()[along]
    }

    /// Whether its outline is most of a circle, though that be notched or traced in pieces.
    fn is_round(&self) -> bool {
        /// The share of the radius by which the outline may stray, and the share of a turn that it must cover.
        const STRAY: f64 = 0.07;
        const MOST: f64 = 0.8;
        const SECTORS: usize = 40;
        let bounds = self.bounds();
        let (rim, mut is_drawn) = (Arc::circle(bounds.center(), bounds.size().sum() / 4.0), [false; SECTORS]);
        let points = self.styled(Style::Visible).flat_map(|shape| shape.points(rim.radius / SECTORS as f64));
        for p in points.filter(|&p| Shape::Arc(rim).offset(p) < STRAY * rim.radius) {
            is_drawn[(rim.turn_to(rim.angle_of(p)) / rim.sweep * SECTORS as f64) as usize % SECTORS] = true;
        }
        is_drawn.iter().filter(|&&own| own).count() as f64 > MOST * SECTORS as f64
    }

    /// The view's axis about which its outline could be turned. Its diameters, a centre line or a half section
    /// say which; without any, it is the longer of those that the outline mirrors about.
    pub fn turning_axis(&self, tolerance: f64) -> Option<usize> {
        if self.stated_axis.is_some() {
            return self.stated_axis;
        }
        let bounds = self.bounds();
        let is_marked = |along: usize| {
            self.has_center_line(along, tolerance) || self.halved(tolerance).is_some_and(|half| half.0 == along)
        };
        let is_a_rim = |shape: &Shape| shape.is_circle() && shape.length() > 1.5 * bounds.size().max();
        let is_end_on = self.styled(Style::Visible).any(is_a_rim) || self.is_round();
        let allowed = (0..2).filter(|&along| !is_end_on && self.diameters_across.is_none_or(|own| own == along));
        let mirrored = allowed.filter(|&along| self.is_mirrored(along, tolerance));
        least(mirrored, |&along| -f64::from(is_marked(along)) - bounds.size()[along] / bounds.size().sum())
    }
}
