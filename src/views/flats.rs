//! ISO 128 marks a flat face on a round part with its two diagonals. In the one view of a turned part, that cross is all
//! that tells of a pair of spanner flats or of a square.

use super::{Area, Arrangement, Operation, Path, Standing, Style, View};
use crate::annotation::Sheet;
use crate::geometry::{Bounds, Point, Shape, Vector, least};
use crate::lettering::Sign;

/// Tolerances by which a diagonal may miss its corner, and the narrowest face.
const REACH: f64 = 3.5;
const NARROWEST: f64 = 4.0;

/// The face that two slanted bars are the diagonals of, with its sides as they are drawn.
fn crossed(view: &View, [one, other]: [&Shape; 2], tolerance: f64) -> Option<Bounds> {
    let (own, reach) = (Bounds::around([one.bounds(), other.bounds()]), REACH * tolerance);
    let is_a_cross = one.tangent(0.0).product() * other.tangent(0.0).product() < 0.0
        && [one, other]
            .iter()
            .all(|bar| bar.bounds().grown(reach).encloses(&own) && bar.offset(own.center()) < reach / 2.0);
    let side = |k: usize, level: f64| {
        // Its long sides may have been taken for a thread's.
        let sides = view.styled(Style::Visible).chain(view.styled(Style::Symbolic)).filter(|bar| {
            bar.level_axis(tolerance) == Some(1 - k) && -bar.bounds().gap_along(&own, 1 - k) > own.size()[1 - k] / 2.0
        });
        least(sides.map(|bar| bar.middle()[k]), |own| (own - level).abs()).filter(|own| (own - level).abs() < reach)
    };
    is_a_cross.then_some(())?;
    let [low, high] = [own.low, own.high].map(|corner| Some(Point::new(side(0, corner.x)?, side(1, corner.y)?)));
    Some(Bounds::of([low?, high?])).filter(|own| own.size().min() > NARROWEST * tolerance)
}

/// Finds the crossed faces about the axis, and makes symbols of those of their lines that no turned face has.
pub fn mark(view: &mut View, tolerance: f64) {
    let Some(along) = view.turning_axis(tolerance) else { return };
    let lines = view.lines.iter().map(|line| &line.shape).chain(&view.hatching).chain(&view.covers);
    let slants: Vec<&Shape> =
        lines.filter(|own| own.is_bar() && own.bounds().size().min() > NARROWEST / 2.0 * tolerance).collect();
    let pairs = (0..slants.len()).flat_map(|a| (0..a).map(move |b| [a, b]));
    // A knurl has many more.
    let is_a_flat = |face: &Bounds| {
        (face.center() - view.bounds().center())[1 - along].abs() < REACH * tolerance
            && slants.iter().filter(|own| face.grown(REACH * tolerance).encloses(&own.bounds())).count() == 2
    };
    let found: Vec<Bounds> =
        pairs.filter_map(|pair| crossed(view, pair.map(|i| slants[i]), tolerance)).filter(is_a_flat).collect();
    for face in &found {
        let (room, is_a_square) = (face.grown(REACH * tolerance), is_a_square(view, face, along));
        let is_a_shoulder = |p: Point| {
            let [before, after] =
                [-2.0, 2.0].map(|side| width_at(view, p + Vector::ith(along, side * tolerance), along));
            (before - after).abs() > tolerance
        };
        let is_a_symbol = |shape: &Shape| match shape.level_axis(tolerance) {
            None => room.encloses(&shape.bounds()),
            _ if !face.grown(tolerance).encloses(&shape.bounds()) => false,
            Some(axis) if axis == along => !is_a_square,
            Some(_) => !is_a_shoulder(shape.middle()),
        };
        let symbols: Vec<bool> = view.lines.iter().map(|line| is_a_symbol(&line.shape)).collect();
        view.lines.iter_mut().zip(symbols).filter(|own| own.1).for_each(|own| own.0.style = Style::Symbolic);
        view.hatching.retain(|line| !room.encloses(&line.bounds()));
    }
    view.flats = found;
}

/// The width of the outline abreast of a place.
fn width_at(view: &View, p: Point, along: usize) -> f64 {
    let middle = Bounds::of([p]);
    let abreast = view.styled(Style::Visible).map(Shape::bounds).filter(|own| own.gap_along(&middle, along) <= 0.0);
    Bounds::around(abreast).size()[1 - along].max(0.0)
}

/// A face that is as wide as the outline has two more at its sides.
fn is_a_square(view: &View, face: &Bounds, along: usize) -> bool {
    /// A share of the outline's width.
    const AS_WIDE: f64 = 0.96;
    face.size()[1 - along] > AS_WIDE * width_at(view, face.center(), along)
}

/// The distance across a pair of flats: a value that sizes nothing else and would give them their width, or what that gives.
fn across_flats(diameter: f64, width: f64, arrangement: &Arrangement, sheet: &Sheet) -> f64 {
    let other_side = |side: f64| (diameter.powi(2) - side.powi(2)).sqrt();
    let spare = sheet
        .dimensions
        .iter()
        .zip(&arrangement.sizing.standings)
        .filter(|(own, standing)| **standing == Standing::Untied && own.callout.sign == Sign::Plain && own.agrees);
    let sizes = spare.map(|own| own.0.size * sheet.size.units.millimetres()).filter(|&size| size < diameter);
    let misfit = |size: &f64| (other_side(*size) - width).abs();
    least(sizes, misfit).filter(|size| misfit(size) < REACH * arrangement.tolerance).unwrap_or(other_side(width))
}

/// What makes one of a lone view's crossed faces of the round that was turned in its place.
pub fn operations(face: &Bounds, arrangement: &Arrangement, sheet: &Sheet) -> Vec<Operation> {
    let (view, tolerance) = (&arrangement.views[0], arrangement.tolerance);
    let Some(along) = view.turning_axis(tolerance) else { return Vec::new() };
    let (diameter, width) = (width_at(view, face.center(), along), face.size()[1 - along]);
    let operation = |Bounds { low, high }: Bounds, depths: [f64; 2], is_fill: bool| Operation {
        is_fill,
        facing: view.facing,
        area: Area::Clicked(vec![low, Point::new(high.x, low.y), high, Point::new(low.x, high.y)]),
        is_outside: false,
        path: Path::Straight(depths),
    };
    if is_a_square(view, face, along) {
        return vec![operation(*face, [-width / 2.0, width / 2.0], true)];
    }
    let (half, beyond) = (across_flats(diameter, width, arrangement, sheet) / 2.0, Vector::ith(1 - along, diameter));
    let band = Bounds { low: face.low - beyond, high: face.high + beyond };
    let outside = arrangement.high[view.facing.depth()];
    [[half, outside], [-outside, -half]].map(|depths| operation(band, depths, false)).into()
}
