//! Knows the drafting signs by their shapes. CAD systems stroke them, or take them from a font that calls them letters.

use crate::geometry::{Arc, Bounds, Point, Shape, least};
use crate::signs;

/// A share of a sign's size: how far its ink may lie from its pattern's lines, and those from its ink.
const ASTRAY: f64 = 0.13;

/// A sign, the widths over heights that it is drawn at, and its lines in a box of 1 by 1.
struct Pattern {
    sign: char,
    proportions: std::ops::Range<f64>,
    lines: Vec<Shape>,
}

fn path(corners: &[[f64; 2]]) -> Vec<Shape> {
    corners.windows(2).map(|pair| Shape::Bar(pair[0].into(), pair[1].into())).collect()
}

/// A circle with a stroke through it, which may stand out past it across, or up and down, or both.
fn diameter(width: f64, height: f64, lean: f64) -> Pattern {
    let circle = Shape::Arc(Arc::circle(Point::origin(), 0.5));
    let ring = circle.points(0.15).map(|p| Point::new(0.5 + p.x * width, 0.5 + p.y * height)).collect();
    let stroke = Shape::Bar([0.5 - lean, 0.0].into(), [0.5 + lean, 1.0].into());
    Pattern { sign: 'Ø', proportions: 0.5..1.4, lines: vec![Shape::Curve(ring), stroke] }
}

fn patterns() -> Vec<Pattern> {
    let depth = |barb: f64, reach: f64| {
        let head = path(&[[0.5 - reach, barb], [0.5, 0.0], [0.5 + reach, barb]]);
        let lines = [path(&[[0.0, 1.0], [1.0, 1.0]]), path(&[[0.5, 1.0], [0.5, 0.0]]), head].concat();
        Pattern { sign: '↧', proportions: 0.4..1.5, lines }
    };
    let plus_minus = [[[0.0, 0.0], [1.0, 0.0]], [[0.0, 0.62], [1.0, 0.62]], [[0.5, 0.25], [0.5, 1.0]]];
    let mut all = vec![
        Pattern { sign: '⌴', proportions: 0.8..2.8, lines: path(&[[0.0, 1.0], [0.0, 0.0], [1.0, 0.0], [1.0, 1.0]]) },
        Pattern { sign: '⌵', proportions: 0.9..2.8, lines: path(&[[0.0, 1.0], [0.5, 0.0], [1.0, 1.0]]) },
        Pattern { sign: '±', proportions: 0.5..1.3, lines: plus_minus.iter().flat_map(|bar| path(bar)).collect() },
        Pattern { sign: '°', proportions: 0.8..1.25, lines: vec![Shape::Arc(Arc::circle([0.5, 0.5].into(), 0.45))] },
        Pattern {
            sign: '□', proportions: 0.8..1.25, lines: path(&[[0., 0.], [1., 0.], [1., 1.], [0., 1.], [0., 0.]])
        },
    ];
    all.extend(
        [(0.35, 0.3), (0.4, 0.5), (0.6, 0.5), (0.55, 0.35), (0.66, 0.33)].map(|(barb, reach)| depth(barb, reach)),
    );
    let diameters = [(0.95, 0.95, 0.5), (0.95, 0.75, 0.5), (0.95, 0.7, 0.35), (0.95, 0.65, 0.25), (0.75, 0.75, 0.5)];
    all.extend(diameters.map(|(width, height, lean)| diameter(width, height, lean)));
    all
}

/// The sign of a tolerance frame that a glyph's outlines draw, given as for [`sign`].
pub fn characteristic(paths: &[Vec<Point>]) -> Option<char> {
    /// A share of its size. Outlines lie half a stroke from the pattern's lines.
    const ASTRAY: f64 = 0.18;
    let flipped = |path: &Vec<Point>| Shape::Curve(path.iter().map(|p| Point::new(p.x, -p.y)).collect());
    let points: Vec<Point> = paths.iter().map(flipped).flat_map(|path| path.points(0.04).collect::<Vec<_>>()).collect();
    let is_large = Bounds::of(points.iter().copied()).size().max() > 0.8;
    least(signs::misfits(&points, 0.0), |own| own.1).filter(|own| is_large && own.1 < ASTRAY).map(|own| own.0)
}

/// The sign that some paths draw, given with x along the text and y up from its baseline, in capitals' heights.
pub fn sign(paths: &[Vec<Point>]) -> Option<char> {
    static PATTERNS: std::sync::LazyLock<Vec<Pattern>> = std::sync::LazyLock::new(patterns);
    let bounds = Some(Bounds::of(paths.iter().flatten().copied())).filter(|own| own.size().min() > 0.15)?;
    let boxed = |p: &Point| Point::from((p - bounds.low).component_div(&bounds.size()));
    let ink: Vec<Shape> = paths.iter().map(|path| Shape::Curve(path.iter().map(boxed).collect())).collect();
    let furthest = |from: &[Shape], to: &[Shape]| {
        let apart = |p: Point| to.iter().map(|line| line.distance(p)).fold(f64::MAX, f64::min);
        from.iter().flat_map(|line| line.points(0.08)).map(apart).fold(0.0, f64::max)
    };
    let is_raised = bounds.low.y > 0.3 && bounds.size().y < 0.7;
    let possible = PATTERNS.iter().filter(|pattern| {
        pattern.proportions.contains(&(bounds.size().x / bounds.size().y)) && (pattern.sign == '°') == is_raised
    });
    let fits = possible.map(|own| (own.sign, furthest(&own.lines, &ink).max(furthest(&ink, &own.lines))));
    least(fits, |fit| fit.1).filter(|fit| fit.1 < if is_raised { 2.0 * ASTRAY } else { ASTRAY }).map(|fit| fit.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signs_are_told_from_each_other_and_from_a_marked_hole() {
        let paths =
            |all: &[&[[f64; 2]]]| all.iter().map(|own| own.iter().map(|&p| p.into()).collect()).collect::<Vec<_>>();
        let ring: Vec<[f64; 2]> = Shape::Arc(Arc::circle([0.5, 0.5].into(), 0.5)).points(0.1).map(Into::into).collect();
        assert_eq!(sign(&paths(&[&ring, &[[0.1, -0.2], [0.9, 1.2]]])), Some('Ø'));
        assert_eq!(sign(&paths(&[&[[0., 1.], [0., 0.], [2., 0.], [2., 1.]]])), Some('⌴'));
        assert_eq!(sign(&paths(&[&[[0., 1.], [1., 0.], [2., 1.]]])), Some('⌵'));
        let depth = paths(&[&[[0., 1.], [1., 1.]], &[[0.5, 1.], [0.5, 0.]], &[[0.1, 0.5], [0.5, 0.], [0.9, 0.5]]]);
        assert_eq!(sign(&depth), Some('↧'));
        assert_eq!(sign(&paths(&[&ring, &[[-0.2, 0.5], [1.2, 0.5]], &[[0.5, -0.2], [0.5, 1.2]]])), None);
    }
}
