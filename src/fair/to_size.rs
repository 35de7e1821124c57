//! Lays the solved views on the sheet, each where it was drawn, in place of their traced lines.

use crate::annotation::Sheet;
use crate::geometry::{Bounds, BoxIndex, Point, Shape, Vector, least, median, quantile};
use crate::layer::Layer;
use crate::views::{Arrangement, View};

/// How far the dimensions may move a view's lines before it is out of scale, in outline widths and as a share of its size.
const IN_SCALE: (f64, f64) = (2.5, 0.015);

/// The lines of the views that are drawn to scale, in the fair copy's pixels.
pub struct Solved {
    /// Each as it was traced, and as it was solved.
    lines: Vec<[Shape; 2]>,
    /// The middles of the views.
    pub middles: Vec<Point>,
    /// Whether no view was left out.
    pub is_whole: bool,
}

/// A view's lines as they were traced, and as solved but with the model's origin at the sheet's.
fn paired(view: &View, sheet: &Sheet) -> Vec<[Shape; 2]> {
    let (axes, unit) = (view.facing.sheet_axes(), sheet.to_model().unit().0);
    let on_paper = |p: Point| {
        let p = view.facing.raise(p, 0.0);
        Point::from(axes.map(|(axis, is_reversed)| p[axis] / if is_reversed { -unit } else { unit }))
    };
    let traced = |p: Point| Point::from(view.pixel(p).0.coords.component_mul(&sheet.stretch));
    view.lines.iter().map(|line| [line.drawn.mapped(traced), line.shape.mapped(on_paper)]).collect()
}

pub fn place(arrangement: &Arrangement, sheet: &Sheet) -> Solved {
    let mut solved = Solved { lines: Vec::new(), middles: Vec::new(), is_whole: true };
    let mut origins: Vec<(usize, (usize, bool), f64)> = Vec::new();
    for view in &arrangement.views {
        let mut lines = paired(view, sheet);
        let shifts = || lines.iter().map(|[traced, own]| traced.bounds().center() - own.bounds().center());
        let mut origin = Vector::from_fn(|k, _| median(shifts().map(|shift| shift[k])).unwrap_or(0.0));
        let limit = (IN_SCALE.0 * sheet.outline_width).max(IN_SCALE.1 * view.on_sheet.0.size().max());
        if quantile(shifts().map(|shift| (shift - origin).norm()), 0.95).is_none_or(|most| most > limit) {
            solved.is_whole = false;
            continue;
        }
        // Views that stand in line do so exactly.
        for (k, axis) in view.facing.sheet_axes().into_iter().enumerate() {
            let shared = origins
                .iter()
                .find(|own| (own.0, own.1) == (k, axis) && (own.2 - origin[k]).abs() < sheet.outline_width);
            origin[k] = shared.map_or(origin[k], |own| own.2);
            origins.push((k, axis, origin[k]));
        }
        // Lines that nearly run together may be solved to meet far off.
        let count = lines.len();
        lines.retain(|[traced, own]| (traced.bounds().center() - own.bounds().center() - origin).norm() < 2.0 * limit);
        solved.is_whole &= lines.len() == count;
        solved.middles.push(Bounds::around(lines.iter().map(|own| own[1].bounds())).center() + origin);
        solved.lines.extend(lines.into_iter().map(|[traced, own]| [traced, own.mapped(|p| p + origin)]));
    }
    solved
}

impl Solved {
    pub fn shapes(&self) -> impl Iterator<Item = &Shape> + Clone {
        self.lines.iter().map(|own| &own[1])
    }

    pub fn redraw(&self, sheet: &mut Sheet) {
        let (index, reach) = (BoxIndex::new(self.lines.iter().map(|own| own[0].bounds())), sheet.outline_width);
        for (_, wire) in
            sheet.wires.iter_mut().filter(|own| matches!(own.0, Layer::Visible | Layer::Hidden | Layer::Other))
        {
            let (own, middle) = (wire.shape.bounds(), wire.shape.middle());
            let apart = |&i: &usize| {
                let (other, bounds) = (&self.lines[i][0], self.lines[i][0].bounds());
                (bounds.low - own.low).amax().max((bounds.high - own.high).amax()).max(other.distance(middle))
            };
            if let Some(i) = least(index.near(middle, reach), apart).filter(|i| apart(i) < reach) {
                wire.shape = self.lines[i][1].clone();
            }
        }
    }
}
