//! Draws a plate's face or a turned part's one view afresh, from the contours of its ink.

use super::{Line, Style, View, rims};
use crate::geometry::{Bounds, Point, Shape, Vector, fit, least, reflected};

/// Line widths by which a piece may miss the contour, and the shortest that is more than a corner's rounding.
const MISFIT: f64 = 0.28;
const SHORTEST: f64 = 1.5;
/// Line widths within which a traced line is a piece of the contour, and two sides of a turned part are one.
const SAME: f64 = 1.3;
/// The share of a view's lines that may lie beyond its silhouette. With more, that has leaked through a gap.
const BEYOND: f64 = 0.04;

fn lines(shapes: impl IntoIterator<Item = Shape>, style: Style) -> impl Iterator<Item = Line> {
    shapes.into_iter().map(move |shape| Line::new(shape, style))
}

/// The arc or the bar through the same middle with other ends.
fn between(shape: &Shape, from: Point, to: Point, width: f64) -> Shape {
    /// Line widths. A side that bows less has only taken in some of its rounded corners.
    const BOW: f64 = 0.7;
    let bar = Shape::Bar(from, to);
    let arc = shape.arc().filter(|_| bar.offset(shape.middle()) > BOW * width);
    arc.and_then(|_| fit::arc(&[from, shape.middle(), to])).unwrap_or(bar)
}

/// The bar through the middle of a piece that hardly bows, clear of the corners at its ends.
fn straightened(piece: Shape, points: &[Point], width: f64) -> Shape {
    let core = fit::bar(&points[points.len() / 6..points.len() - points.len() / 6]);
    let is_straight = |bar: &Shape| piece.points(piece.length() / 4.0).all(|p| bar.offset(p) < 3.0 * MISFIT * width);
    let [from, to] = piece.ends();
    core.filter(is_straight).map_or(piece, |bar| Shape::Bar(bar.at(bar.along(from)), bar.at(bar.along(to))))
}

/// Bars and arcs along some points, end to end.
fn fitted(points: &[Point], is_closed: bool, width: f64) -> Vec<Shape> {
    if let Some(Shape::Arc(arc)) =
        fit::arc(points).filter(|own| is_closed && fit::misfit(own, points) < 2.0 * MISFIT * width)
    {
        return vec![Shape::Arc(crate::geometry::Arc::circle(arc.center, arc.radius))];
    }
    let mut pieces = fit::pieces(points, MISFIT * width);
    pieces.retain(|own| own.1.length() > SHORTEST * width);
    pieces.iter_mut().for_each(|(span, piece)| *piece = straightened(piece.clone(), &points[span.clone()], width));
    let corner = |i: usize| {
        let (before, after) = (&pieces[(i + pieces.len() - 1) % pieces.len()], &pieces[i % pieces.len()]);
        let near = nalgebra::center(&points[before.0.end - 1], &points[after.0.start]);
        let crossing = least(before.1.crossings(&after.1), |p| (p - near).norm());
        match i {
            0 if !is_closed => points[0],
            _ if i == pieces.len() && !is_closed => points[points.len() - 1],
            _ => crossing.filter(|p| (p - near).norm() < SHORTEST * width).unwrap_or(near),
        }
    };
    (0..pieces.len()).map(|i| between(&pieces[i].1, corner(i), corner(i + 1), width)).collect()
}

/// A ring from its sharpest corner round to that again, so that no side is cut in two.
fn from_a_corner(ring: &[Point]) -> Vec<Point> {
    /// Points, which is about two line widths.
    const ARM: usize = 7;
    let at = |i: usize| ring[i % ring.len()];
    let start = least(0..ring.len(), |&i| (at(i + 2 * ARM) - at(i)).norm()).unwrap_or(0) + ARM;
    (start..=start + ring.len()).map(at).collect()
}

/// One side of a silhouette from axis to axis, as the mean of both sides.
fn half(ring: &[Point], along: usize, width: f64) -> Option<Vec<Point>> {
    let axis = Bounds::of(ring.iter().copied()).center()[1 - along];
    let image = |&p: &Point| reflected(p, along, axis);
    let start = ring.iter().position(|p| p[1 - along] < axis)?;
    let round: Vec<Point> = ring[start..].iter().chain(&ring[..start]).copied().collect();
    let side = round.split(|p| p[1 - along] < axis).max_by_key(|run| run.len())?;
    let others: Vec<Point> = ring.iter().filter(|p| p[1 - along] < axis).map(image).collect();
    let mean = |p: &Point| {
        let twin = least(&others, |other| (*other - p).norm_squared())
            .filter(|other| (*other - p).norm() < 2.0 * SAME * width);
        twin.map_or(*p, |twin| nalgebra::center(p, twin))
    };
    let mut points: Vec<Point> = side.iter().map(mean).collect();
    [0, points.len().checked_sub(1)?].into_iter().for_each(|end| points[end][1 - along] = axis);
    Some(points)
}

/// Both sides of a turned part, and the circles that its corners may show as.
fn turned(ring: &[Point], along: usize, width: f64) -> Option<(Vec<Shape>, Vec<Shape>)> {
    let side = half(ring, along, width)?;
    let image = |p: Point| reflected(p, along, side[0][1 - along]);
    let (pieces, mut outline) = (fitted(&side, false, width), Vec::new());
    let is_a_floor = |pole: Point| [-1.0, 1.0].iter().all(|way| side.iter().any(|p| way * (p - pole)[along] > width));
    for piece in &pieces {
        let mut ends = piece.ends();
        ends.sort_by(|a, b| a[1 - along].total_cmp(&b[1 - along]));
        let ([pole, rim], is_at_the_axis) = (ends, (ends[0] - image(ends[0])).norm() < 0.1 * width);
        match (rim - pole)[along].abs() / (rim - pole).norm() {
            _ if is_at_the_axis && ((rim - pole)[along].abs() < 0.6 * width || is_a_floor(pole)) => {
                outline.push(Shape::Bar(image(rim), rim))
            }
            // An end that rises gently is a dome, though half of it may pass for a bar.
            rise if is_at_the_axis && (rise < 0.35 || !piece.is_bar() && rise < 0.75) => {
                outline.extend(fit::arc(&[image(rim), pole, rim]))
            }
            _ => outline.extend([piece.clone(), piece.mapped(image)]),
        }
    }
    let corners = pieces.iter().flat_map(Shape::ends).filter(|&p| (p - image(p)).norm() > width);
    Some((outline, corners.map(|p| Shape::Bar(p, image(p))).collect()))
}

/// Bars and arcs round what of some cut faces lies beside the axis, in which `image` mirrors a place.
fn profile(
    faces: &[Vec<Point>],
    is_beside: impl Fn(&Point) -> bool,
    image: impl Fn(Point) -> Point,
    width: f64,
) -> Vec<Shape> {
    /// The ends of the hatching make an outline this many times as rough.
    const RAGGED: f64 = 1.7;
    let on_axis = |p: Point| nalgebra::center(&p, &image(p));
    let pieces = |ring: &Vec<Point>| {
        let Some(start) = ring.iter().position(|p| !is_beside(p)) else {
            return Some(fitted(&from_a_corner(ring), true, RAGGED * width));
        };
        let round: Vec<Point> = ring[start..].iter().chain(&ring[..start]).copied().collect();
        let run = round.split(|p| !is_beside(p)).max_by_key(|run| run.len()).filter(|run| run.len() > 2)?;
        Some(fitted(&[&[on_axis(run[0])], run, &[on_axis(run[run.len() - 1])]].concat(), false, RAGGED * width))
    };
    let faces = faces.iter().filter(|ring| Bounds::of(ring.iter().copied()).size().min() > 2.0 * width);
    faces.filter_map(pieces).flatten().collect()
}

/// Draws a turned part's section from the cleaner of its two sides. `None` if the cut faces do not fill the view.
pub fn redraw_section(view: &mut View, faces: &[Vec<Point>], width: f64) -> Option<()> {
    let (along, whole) = (view.turning_axis(width)?, view.bounds());
    let off_axis = |p: &Point| (p - whole.center())[1 - along];
    let image = |p: Point| p - Vector::ith(1 - along, 2.0 * off_axis(&p));
    let outline = |side: f64| -> (f64, Vec<Shape>) {
        let own = profile(faces, |p| side * off_axis(p) > width, image, width);
        (side, own.into_iter().flat_map(|piece| [piece.mapped(image), piece]).collect())
    };
    let fills = |(_, own): &(f64, Vec<Shape>)| {
        Bounds::around(own.iter().map(Shape::bounds)).grown(view.lopsidedness_allowed(width)).encloses(&whole)
    };
    let (side, outline) = [-1.0, 1.0].map(outline).into_iter().filter(fills).min_by_key(|own| own.1.len())?;
    let is_beside = |p: &Point| side * off_axis(p) > width;
    let circles: Vec<Shape> =
        outline.iter().flat_map(Shape::ends).filter(is_beside).map(|p| Shape::Bar(p, image(p))).collect();
    view.lines = lines(outline, Style::Visible).chain(lines(circles, Style::Symbolic)).collect();
    let hatching = std::mem::take(&mut view.hatching).into_iter().filter(|line| is_beside(&line.middle()));
    view.hatching = hatching.flat_map(|line| [line.mapped(image), line]).collect();
    view.stated_axis = Some(along);
    Some(())
}

/// `rings` are in the view, the silhouette first. `None` if that is not the whole view's.
pub fn redraw(view: &mut View, rings: &[Vec<Point>], is_turned: bool, width: f64) -> Option<()> {
    let silhouette = rings.first()?;
    let (own, places) = (Bounds::of(silhouette.iter().copied()).grown(SAME * width), || {
        view.styled(Style::Visible).flat_map(|shape| shape.points(width))
    });
    ((places().filter(|&p| !own.contains(p)).count() as f64) < BEYOND * places().count() as f64).then_some(())?;
    let closed = |ring: &Vec<Point>| fitted(&from_a_corner(ring), true, width);
    if !is_turned {
        // Centre lines clog a hole's contour, but not its traced rim.
        let holes = rims::innermost(view, width);
        let is_a_hole = |ring: &[Point]| {
            let middle = Bounds::of(ring.iter().copied()).center();
            holes.iter().any(|hole| rims::bounds(hole).grown(width).contains(middle))
        };
        let kept = [silhouette].into_iter().chain(rings[1..].iter().filter(|ring| !is_a_hole(ring)));
        view.lines = lines(kept.flat_map(closed).chain(holes.concat()), Style::Visible).collect();
        view.hatching.clear();
        return (!view.lines.is_empty()).then_some(());
    }
    let traced = std::mem::replace(&mut view.lines, lines(closed(silhouette), Style::Visible).collect());
    let along = (!view.lines.is_empty()).then(|| view.turning_axis(width)).flatten()?;
    let (outline, circles) = turned(silhouette, along, width)?;
    let (within, is_cut) = (Bounds::around(outline.iter().map(Shape::bounds)), !view.hatching.is_empty());
    let is_inner = |line: &Line| {
        let clear = |p: Point| within.contains(p) && outline.iter().all(|own| own.distance(p) > SAME * width);
        let is_a_circle = line.style == Style::Visible && line.shape.level_axis(width) == Some(1 - along);
        line.is_sure() && clear(line.shape.middle()) && line.shape.length() > 2.0 * width && (is_cut || !is_a_circle)
    };
    view.lines = traced.into_iter().filter(is_inner).collect();
    view.lines.extend(lines(outline, Style::Visible).chain(lines(circles, Style::Symbolic)));
    view.styled(Style::Visible).next().map(|_| ())
}

/// Moves the circles that were drawn between corners to where the dimensions have put those.
pub fn follow_corners(view: &mut View) {
    let visible = view.lines.iter().filter(|line| line.style == Style::Visible);
    let moves: Vec<(Point, Point)> =
        visible.flat_map(|line| line.drawn.ends().into_iter().zip(line.shape.ends())).collect();
    for line in view.lines.iter_mut().filter(|line| line.style == Style::Symbolic && line.drawn.is_bar()) {
        let moved = |end: Point| moves.iter().find(|own| (own.0 - end).norm() < 1e-3 * line.drawn.length());
        if let [Some(from), Some(to)] = line.drawn.ends().map(moved) {
            line.shape = Shape::Bar(from.1, to.1);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lopsided_pin_with_a_chamfer_is_drawn_true_to_its_axis() {
        let corners =
            [[0., -10.], [56., -10.], [60., -6.], [60., 6.], [56., 10.6], [0., 10.], [0., -10.]].map(Point::from);
        let ring: Vec<Point> =
            corners.windows(2).flat_map(|own| Shape::Bar(own[0], own[1]).points(0.3).collect::<Vec<_>>()).collect();
        let (outline, _) = turned(&ring, 0, 1.0).unwrap();
        let mut lengths: Vec<f64> = outline.iter().map(|shape| shape.length().round()).collect();
        lengths.sort_by(f64::total_cmp);
        assert_eq!(lengths, [6., 6., 12., 20., 56., 56.]);
    }

    #[test]
    fn a_section_is_drawn_from_its_cleaner_side() {
        let path = |corners: &[[f64; 2]]| -> Vec<Shape> {
            corners.windows(2).map(|own| Shape::Bar(own[0].into(), own[1].into())).collect()
        };
        let ring =
            |corners: &[[f64; 2]]| path(corners).iter().flat_map(|side| side.points(0.3)).collect::<Vec<Point>>();
        let mut view = View::new(super::super::Facing::FRONT, crate::geometry::Pixels(Bounds::EMPTY), [0.0; 3].into());
        view.lines =
            lines(path(&[[0., -30.], [40., -30.], [40., 30.], [0., 30.], [0., -30.]]), Style::Visible).collect();
        view.stated_axis = Some(0);
        let clean = ring(&[[0., 15.], [40., 15.], [40., 30.], [0., 30.], [0., 15.]]);
        let nicked = ring(&[
            [0., -15.],
            [15., -15.],
            [20., -20.],
            [25., -15.],
            [40., -15.],
            [40., -30.],
            [0., -30.],
            [0., -15.],
        ]);
        assert!(
            redraw_section(&mut view.clone(), &[ring(&[[0., 15.], [9., 15.], [9., 30.], [0., 15.]])], 1.0).is_none()
        );
        redraw_section(&mut view, &[nicked, clean], 1.0).unwrap();
        assert_eq!(view.styled(Style::Visible).map(Shape::length).sum::<f64>().round(), 220.0);
    }
}
