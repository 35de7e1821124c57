//! The drafting signs that text fonts lack, as strokes: to letter them, and to know them by their shapes.

use crate::geometry::{Arc, Bounds, Point, Shape, least};

/// ISO 1101's characteristics, each with its name.
pub const CHARACTERISTICS: [(char, &str); 14] = [
    ('⏤', "straightness"),
    ('⏥', "flatness"),
    ('○', "roundness"),
    ('⌭', "cylindricity"),
    ('⌒', "line profile"),
    ('⌓', "surface profile"),
    ('∥', "parallelism"),
    ('⟂', "perpendicularity"),
    ('∠', "angularity"),
    ('⌖', "position"),
    ('◎', "concentricity"),
    ('⌯', "symmetry"),
    ('↗', "circular runout"),
    ('⌰', "total runout"),
];
/// The ringed letters that may follow a tolerance or a datum.
pub const MODIFIERS: [(char, char); 3] = [('Ⓜ', 'M'), ('Ⓛ', 'L'), ('Ⓟ', 'P')];

fn path<const N: usize>(corners: [[f64; 2]; N]) -> Shape {
    Shape::Curve(corners.map(Point::from).to_vec())
}

/// So many half turns of a circle, from its right.
fn ring(center: [f64; 2], radius: f64, half_turns: f64) -> Shape {
    let arc = Arc { center: center.into(), radius, start: 0.0, sweep: half_turns * std::f64::consts::PI };
    Shape::Curve(Shape::Arc(arc).points(radius / 5.0).collect())
}

/// A sign's strokes as ISO 7083 proportions them, in capitals' heights with y up. None if it is no such sign.
pub fn strokes(sign: char) -> Vec<Shape> {
    let round = |radius: f64| ring([0.5, 0.5], radius, 2.0);
    let arrow = |x: f64| [path([[x, 0.], [x + 0.8, 1.]]), path([[x + 0.38, 0.68], [x + 0.8, 1.], [x + 0.58, 0.52]])];
    match sign {
        '⏤' => vec![path([[0., 0.5], [1.3, 0.5]])],
        '⏥' => vec![path([[0., 0.1], [1., 0.1], [1.45, 0.9], [0.45, 0.9], [0., 0.1]])],
        '○' => vec![round(0.5)],
        '⌭' => vec![ring([0.72, 0.5], 0.36, 2.0), path([[0., 0.], [0.6, 1.]]), path([[0.84, 0.], [1.44, 1.]])],
        '⌒' => vec![ring([0.7, 0.15], 0.7, 1.0)],
        '⌓' => vec![ring([0.7, 0.15], 0.7, 1.0), path([[0., 0.15], [1.4, 0.15]])],
        '∥' => vec![path([[0., 0.], [0.55, 1.]]), path([[0.45, 0.], [1., 1.]])],
        '⟂' => vec![path([[0., 0.], [1.1, 0.]]), path([[0.55, 0.], [0.55, 1.]])],
        '∠' => vec![path([[1.2, 0.85], [0., 0.], [1.2, 0.]])],
        '⌖' => vec![round(0.33), path([[0., 0.5], [1., 0.5]]), path([[0.5, 0.], [0.5, 1.]])],
        '◎' => vec![round(0.5), round(0.3)],
        '⌯' => {
            vec![path([[0., 0.5], [1.4, 0.5]]), path([[0.28, 0.85], [1.12, 0.85]]), path([[0.28, 0.15], [1.12, 0.15]])]
        }
        '↗' => arrow(0.0).into(),
        '⌰' => [arrow(0.0), arrow(0.7)].into_iter().flatten().chain([path([[0., 0.], [0.7, 0.]])]).collect(),
        'Ⓜ' => vec![round(0.5), path([[0.27, 0.24], [0.27, 0.76], [0.5, 0.36], [0.73, 0.76], [0.73, 0.24]])],
        'Ⓛ' => vec![round(0.5), path([[0.35, 0.78], [0.35, 0.24], [0.7, 0.24]])],
        'Ⓟ' => {
            vec![round(0.5), path([[0.35, 0.22], [0.35, 0.77], [0.62, 0.77], [0.7, 0.63], [0.62, 0.5], [0.35, 0.5]])]
        }
        '□' => vec![path([[0., 0.1], [0.8, 0.1], [0.8, 0.9], [0., 0.9], [0., 0.1]])],
        '⌴' => vec![path([[0., 1.], [0., 0.], [1.3, 0.], [1.3, 1.]])],
        '⌵' => vec![path([[0., 0.8], [0.7, 0.], [1.4, 0.8]])],
        '↧' => vec![
            path([[0., 1.], [0.9, 1.]]),
            path([[0.45, 1.], [0.45, 0.]]),
            path([[0.1, 0.45], [0.45, 0.], [0.8, 0.45]]),
        ],
        _ => Vec::new(),
    }
}

/// Whether a characteristic is measured from a datum. ISO 1101 forbids one for a form, and leaves it open for a profile.
pub fn takes_a_datum(sign: char) -> Option<bool> {
    (!"⌒⌓".contains(sign)).then(|| !"⏤⏥○⌭".contains(sign))
}

/// How far a cloud of points, with y down, is off each characteristic, as a share of its size.
/// `pen` is the width of the strokes that the points fill.
pub fn misfits(points: &[Point], pen: f64) -> Vec<(char, f64)> {
    /// What it costs to be drawn e times as wide as the standard has it.
    const STRETCHED: f64 = 0.04;
    /// A share of the longer side. A thinner sign is a line, and is not stretched to fill its box.
    const THINNEST: f64 = 0.3;
    /// Drafters slant the slanted signs by this much more or less, as a run over the rise.
    const LEANS: [f64; 3] = [0.0, -0.2, 0.2];
    const MOST_POINTS: usize = 300;
    let boxed = |points: Vec<Point>, pen: f64| {
        let bounds = Bounds::of(points.iter().copied());
        let size = bounds.size().add_scalar(-pen);
        let size = size.map(|side| side.max(THINNEST * size.max()));
        (points.iter().map(|p| (p - bounds.center()).component_div(&size).into()).collect::<Vec<Point>>(), size)
    };
    let few = points.iter().step_by(points.len() / MOST_POINTS + 1);
    let (ink, size) = boxed(few.map(|p| Point::new(p.x, -p.y)).collect(), pen);
    let stray = |from: &[Point], to: &[Point], allowed: f64| {
        let apart = |p: &Point| to.iter().map(|q| (p - q).norm_squared()).fold(f64::MAX, f64::min).sqrt();
        (from.iter().map(|p| (apart(p) - allowed).max(0.0).powi(2)).sum::<f64>() / from.len() as f64).sqrt()
    };
    let misfit = |sign: char, lean: f64| {
        let drawn = strokes(sign);
        let leaning = drawn.iter().flat_map(|stroke| stroke.points(0.04)).map(|p| Point::new(p.x + lean * p.y, p.y));
        let (pattern, own) = boxed(leaning.collect(), 0.0);
        let stretch = (size.x / size.y * own.y / own.x).ln().abs();
        stray(&ink, &pattern, 0.5 * pen / size.max()) + stray(&pattern, &ink, 0.0) + STRETCHED * stretch
    };
    let best = |sign: char| {
        let leans = &LEANS[..if "⏥⌭∥↗⌰".contains(sign) { LEANS.len() } else { 1 }];
        least(leans.iter().map(|&lean| (sign, misfit(sign, lean))).filter(|own| own.1.is_finite()), |own| own.1)
    };
    CHARACTERISTICS.iter().filter_map(|own| best(own.0)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_characteristic_is_known_though_drawn_wide_and_leaning() {
        for (sign, name) in CHARACTERISTICS {
            let drawn = |p: Point| Point::new(23.0 * p.x + p.y, -20.0 * p.y);
            let points: Vec<Point> = strokes(sign).iter().flat_map(|stroke| stroke.points(0.03).map(drawn)).collect();
            assert_eq!(least(misfits(&points, 0.0), |own| own.1).unwrap().0, sign, "{name}");
        }
    }
}
