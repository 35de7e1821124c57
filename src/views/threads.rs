//! A thread is drawn as a second, thin outline beside the true one. It is a symbol, and no edge of the solid.

use super::{Lane, Line, Style, View};
use crate::geometry::{Arc, Bounds, Point, Point3, Shape};

/// Radians: ISO 6410 draws a thread end-on as about three quarters of a circle.
const OPEN_RING: std::ops::Range<f64> = 4.1..5.7;
/// A thread's minor diameter over its major.
const DEPTHS: std::ops::Range<f64> = 0.7..0.94;
/// A share of a thread's size by which its ring's radius may be off: half the way to its minor diameter.
const OFF_SIZE: f64 = 0.04;

struct Thread {
    axis: usize,
    center: Point3,
    /// The radii of the symbol and of the true outline.
    radii: [f64; 2],
}

/// Whether two arcs could be a thread's two diameters.
fn is_about(circle: &Arc, ring: &Arc, tolerance: f64) -> bool {
    (circle.center - ring.center).norm() < 1.5 * tolerance
        && DEPTHS.contains(&(circle.radius.min(ring.radius) / circle.radius.max(ring.radius)))
}

/// No view shows a leaning thread end-on. It is a second pair of lines about a hole's own, dashed or within hatching.
fn mark_leaning(view: &mut View, tolerance: f64) {
    /// The sine of the most that a line leans which has yet to be made level.
    const LEVEL: f64 = 0.08;
    let shapes = view.lines.iter().map(|line| &line.shape).enumerate();
    let lanes =
        Lane::all(shapes.filter(|(_, own)| own.level_axis(tolerance + LEVEL * own.length()).is_none()), tolerance);
    let hatched = Bounds::around(view.hatching.iter().map(Shape::bounds));
    let mut symbols = Vec::new();
    for (outer, inner) in lanes.iter().flat_map(|outer| lanes.iter().map(move |inner| (outer, inner))) {
        let ends = inner.span.map(|end| outer.fold(inner.place(Point::new(0.0, end))));
        // The sides of two holes in a row are further apart than a thread is long.
        let is_about = DEPTHS.contains(&(inner.radius / outer.radius))
            && outer.span[1] - outer.span[0] > outer.radius
            && ends.iter().all(|end| end.x.abs() < 0.4 * (outer.radius - inner.radius))
            && (ends[0].y.min(ends[1].y)..ends[0].y.max(ends[1].y)).contains(&outer.fold(outer.at_middle(0.0)).y);
        // A tube's hatching stays within its outer lines.
        let is_buried = |side: f64| {
            let (from, to) = (outer.at_middle(side * outer.radius), outer.at_middle(side * 1.5 * outer.radius));
            hatched.contains(from) && view.hatching.iter().any(|line| line.distance(to) < line.distance(from))
        };
        let is_dashed = || outer.sides.iter().all(|&side| view.lines[side].style != Style::Visible);
        if is_about && (is_dashed() || is_buried(1.0) && is_buried(-1.0)) {
            let is_its_end = |shape: &Shape| {
                let [a, b] = shape.ends().map(|end| outer.fold(end));
                let is_inner_end = ends.iter().any(|end| (end.y - a.y).abs() < tolerance);
                (a.x.abs().max(b.x.abs()) - outer.radius).abs() < tolerance
                    && outer.span.iter().any(|end| (a.y - end).abs().max((b.y - end).abs()) < tolerance)
                    && !is_inner_end
            };
            symbols.extend((0..view.lines.len()).filter(|&i| is_its_end(&view.lines[i].shape)).chain(outer.sides));
        }
    }
    symbols.into_iter().for_each(|line| view.lines[line].style = Style::Symbolic);
}

/// Hatching stops at an edge, but runs through a thread's thin line. That tells the two apart where their widths do not.
pub fn mark_under_hatching(view: &mut View, tolerance: f64) {
    /// Tolerances by which a line of hatching must go on to either side, which is further than tracing overshoots.
    const BEYOND: f64 = 2.0;
    const FEWEST: usize = 2;
    /// A thread's depth over its length. A bar so short across its end marks where it runs out.
    const DEEPEST: f64 = 0.15;
    let is_level = |line: &&mut Line| line.style == Style::Visible && line.shape.level_axis(tolerance).is_some();
    let mut threads = Vec::new();
    for line in view.lines.iter_mut().filter(is_level) {
        let meets = |hatch: &&Shape| {
            hatch.crossings(&line.shape).iter().any(|&p| line.shape.distance(p).max(hatch.distance(p)) < tolerance)
        };
        let (through, stopped): (Vec<&Shape>, Vec<&Shape>) = view
            .hatching
            .iter()
            .filter(meets)
            .partition(|hatch| hatch.ends().iter().all(|&end| line.shape.offset(end) > BEYOND * tolerance));
        if through.len() >= FEWEST.max(2 * stopped.len()) {
            line.style = Style::Symbolic;
            threads.push(line.shape.clone());
        }
    }
    let ends = |thread: &Shape, bar: &Shape| {
        let meets = |end: &Point| bar.ends().iter().any(|own| (own - end).norm() < tolerance);
        thread.ends().iter().any(meets)
            && thread.level_axis(tolerance) != bar.level_axis(tolerance)
            && bar.length() < DEEPEST * thread.length()
    };
    for line in view.lines.iter_mut().filter(is_level) {
        if threads.iter().any(|thread| ends(thread, &line.shape)) {
            line.style = Style::Symbolic;
        }
    }
}

/// Marks the threads that each view shows end-on, and their lines in the other views. `majors` are the diameters of those
/// that a scan calls out, whose rings may be traced in any number of pieces.
pub fn mark(views: &mut [View], majors: &[f64], tolerance: f64) {
    let mut threads = Vec::new();
    for view in views.iter_mut() {
        mark_leaning(view, tolerance);
        let circles: Vec<Arc> = view
            .lines
            .iter()
            .filter_map(|line| line.shape.arc())
            .filter(|arc| arc.sweep > OPEN_RING.end)
            .copied()
            .collect();
        let ends: Vec<_> =
            view.lines.iter().filter(|line| line.shape.is_bar()).flat_map(|line| line.shape.ends()).collect();
        for line in &mut view.lines {
            // A bore that a keyway or a flat interrupts ends on those.
            let is_open =
                line.shape.ends().iter().any(|own| ends.iter().all(|end| (end - own).norm() > 2.0 * tolerance));
            let is_called_out = |arc: &Arc| {
                (line.style != Style::Visible || !arc.is_circle())
                    && majors.iter().any(|major| (major / 2.0 - arc.radius).abs() < tolerance.min(OFF_SIZE * major))
                    && circles.iter().any(|circle| circle.radius < arc.radius && is_about(circle, arc, tolerance))
            };
            // Where a compass went round twice, most of a circle is traced again.
            let is_a_repeat = |arc: &Arc| {
                circles
                    .iter()
                    .any(|own| (own.center - arc.center).norm().max((own.radius - arc.radius).abs()) < tolerance)
            };
            let is_a_ring =
                |arc: &&Arc| OPEN_RING.contains(&arc.sweep) && is_open && !is_a_repeat(arc) || is_called_out(arc);
            let Some(ring) = line.shape.arc().filter(is_a_ring) else { continue };
            if let Some(circle) = circles.iter().find(|circle| is_about(circle, ring, tolerance)) {
                threads.push(Thread {
                    axis: view.facing.depth(),
                    center: view.facing.raise(circle.center, 0.0),
                    radii: [ring.radius, circle.radius],
                });
                line.style = Style::Symbolic;
            }
        }
    }
    for (view, thread) in (0..views.len()).flat_map(|v| threads.iter().map(move |thread| (v, thread))) {
        let view = &mut views[view];
        let Some(along) = view.facing.axes().iter().position(|&axis| axis == thread.axis) else { continue };
        let (middle, slack) = (
            view.facing.flatten(thread.center)[1 - along],
            tolerance.min(0.45 * (thread.radii[0] - thread.radii[1]).abs()),
        );
        let lies_at = |shape: &Shape, radius: f64| {
            shape.is_bar() && shape.ends().iter().all(|end| ((end[1 - along] - middle).abs() - radius).abs() < slack)
        };
        let outlines: Vec<Bounds> = view
            .lines
            .iter()
            .filter(|line| lies_at(&line.shape, thread.radii[1]))
            .map(|line| line.shape.bounds())
            .collect();
        for line in view.lines.iter_mut().filter(|line| lies_at(&line.shape, thread.radii[0])) {
            // A clearance hole in line with a tapped one is as wide as the symbol, but has no outline beside it.
            let is_alone = !outlines.is_empty()
                && outlines.iter().all(|outline| outline.gap_along(&line.shape.bounds(), along) > tolerance);
            if line.style != Style::Visible || line.shape.length() < 8.0 * thread.radii[0] && !is_alone {
                line.style = Style::Symbolic;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Pixels, Vector3};
    use crate::views::Facing;

    #[test]
    fn a_line_that_hatching_runs_through_is_a_symbol_with_its_end_and_one_that_it_stops_at_is_an_edge() {
        let mut view = View::new(Facing::FRONT, Pixels(Bounds::EMPTY), Vector3::zeros());
        let bar = |y: f64| Shape::Bar(Point::new(0., y), Point::new(12., y));
        let end = |from: f64| Shape::Bar(Point::new(12., from), Point::new(12., 5.));
        let line = |shape: Shape| Line::new(shape, Style::Visible);
        view.lines = [bar(4.), end(4.), bar(5.), end(0.)].map(line).into();
        view.hatching = [0., 3., 6.].map(|x| Shape::Bar(Point::new(x, 0.), Point::new(x + 5.1, 5.1))).into();
        mark_under_hatching(&mut view, 0.2);
        assert_eq!([0, 1, 2, 3].map(|i| view.lines[i].style == Style::Symbolic), [true, true, false, false]);
    }

    #[test]
    fn an_open_ring_is_a_thread_unless_it_repeats_a_circle() {
        let style_of_the_ring = |radii: &[f64]| {
            let circle = |radius| Arc::circle(Point::origin(), radius);
            let arcs = [Arc { sweep: 4.7, ..circle(10.0) }].into_iter().chain(radii.iter().copied().map(circle));
            let mut views = [View::new(Facing::FRONT, Pixels(Bounds::EMPTY), Vector3::zeros())];
            let line = |arc| Line { drawn: Shape::Arc(arc), shape: Shape::Arc(arc), style: Style::Visible };
            views[0].lines = arcs.map(line).collect();
            mark(&mut views, &[], 0.1);
            views[0].lines[0].style
        };
        assert_eq!([style_of_the_ring(&[8.4]), style_of_the_ring(&[8.4, 10.0])], [Style::Symbolic, Style::Visible]);
    }

    #[test]
    fn dashes_about_a_hole_are_a_thread_if_they_lean_and_not_if_they_were_only_traced_askew() {
        let styles = |lean: f64| {
            let mut view = View::new(Facing::FRONT, Pixels(Bounds::EMPTY), Vector3::zeros());
            let bar = |x: f64| Shape::Bar(Point::new(x, 0.), Point::new(x + lean, 12.));
            view.lines =
                [-3., -2.5, 2.5, 3.].map(|x| Line { drawn: bar(x), shape: bar(x), style: Style::Hidden }).into();
            mark_leaning(&mut view, 0.1);
            view.lines.iter().map(|line| line.style == Style::Symbolic).collect::<Vec<_>>()
        };
        assert_eq!([styles(6.), styles(0.05)], [[true, false, false, true], [false; 4]]);
    }
}
