//! What a machinist would take a hole to be like, when only its circles are drawn, and a round when only its sides are.

use super::{Holes, Style, View};
use crate::annotation::{Dimension, Sheet};
use crate::geometry::{Arc, Measure, Pixels, Point, Shape, least};
use crate::lettering::{Depth, Hole, Mouth, Sign};

/// The ratio of two circles up to which the wider is a chamfer. A screw's head is over half as wide again as its hole.
const WIDEST_CHAMFER: f64 = 1.45;
/// Diameters: how deep a blind hole is usually drilled, and a counterbore for the screw that passes a hole.
const BLIND: f64 = 2.0;
const COUNTERBORE: f64 = 1.0;

fn circles(view: &View) -> impl Iterator<Item = &Arc> {
    view.styled(Style::Visible).filter_map(Shape::arc).filter(|arc| arc.is_circle())
}

/// A bore's drawn radius and its chamfer, if the next circle round it is near enough, and is not its counterbore's.
fn chamfer(radius: f64, counterbore: f64, radii: &[f64], tolerance: f64) -> Option<(f64, Hole)> {
    let drawn = radii.iter().copied().find(|own| (own - radius).abs() < tolerance)?;
    let next = radii.iter().copied().filter(|&own| own > drawn + tolerance).reduce(f64::min)?;
    let mouth = Some(Mouth::Countersink { diameter: 2.0 * next, degrees: Some(90.0) });
    (next < WIDEST_CHAMFER * drawn && (next - counterbore).abs() > tolerance)
        .then_some((drawn, Hole { mouth, ..Hole::default() }))
}

pub fn holes(views: &[View], stated: &[Holes], tolerance: f64) -> Vec<Holes> {
    let mut found = Vec::new();
    for view in views.iter().filter(|view| view.cuts.is_empty()) {
        let behind = views
            .iter()
            .find(|other| other.facing.toward_viewer() == -view.facing.toward_viewer() && other.cuts.is_empty());
        for bore in circles(view) {
            let is_about = |other: &&Arc| (other.center - bore.center).norm() < tolerance;
            let is_outline = |arc: &Arc| 2.0 * arc.radius > view.bounds().size().min() - tolerance;
            let center = view.facing.raise(bore.center, 0.0);
            let lays_it_open = |other: &View| {
                let axis = other.facing.depth();
                axis != view.facing.depth() && other.cuts.iter().any(|cut| (cut.1 - center[axis]).abs() < tolerance)
            };
            if is_outline(bore)
                || views.iter().any(lays_it_open)
                || circles(view).filter(is_about).any(|other| other.radius < bore.radius)
            {
                continue;
            }
            let is_its_callout = |own: &&Holes| {
                own.facing == view.facing && own.centers.iter().any(|&center| (center - bore.center).norm() < tolerance)
            };
            let words = stated.iter().find(is_its_callout).map(|own| own.words).unwrap_or_default();
            let next =
                least(circles(view).filter(is_about).filter(|other| other.radius > bore.radius), |other| other.radius);
            let stated_mouth = words.mouth;
            let mouth = match stated_mouth {
                Some(Mouth::Counterbore { diameter, depth: None }) => {
                    Some(Mouth::Counterbore { diameter, depth: Some(COUNTERBORE * 2.0 * bore.radius) })
                }
                Some(_) => None,
                None => {
                    next.filter(|next| !is_outline(next)).map(|next| match next.radius < WIDEST_CHAMFER * bore.radius {
                        true => Mouth::Countersink { diameter: 2.0 * next.radius, degrees: Some(90.0) },
                        false => Mouth::Counterbore {
                            diameter: 2.0 * next.radius,
                            depth: Some(COUNTERBORE * 2.0 * bore.radius),
                        },
                    })
                }
            };
            let is_blind =
                words.depth.is_none() && behind.is_some_and(|other| !circles(other).any(|own| is_about(&own)));
            let depth = is_blind.then_some(Depth::Blind(BLIND * 2.0 * bore.radius));
            let (centers, words) = (vec![bore.center], Hole { mouth, depth, ..Hole::default() });
            let own = Holes {
                facing: view.facing,
                centers,
                radius: bore.radius,
                is_counted: false,
                is_slot: false,
                is_corrected: false,
                words,
            };
            // A bush is chamfered at both ends.
            let is_bush = circles(view).filter(is_about).any(is_outline) && behind.is_none() && words.depth.is_none();
            let is_chamfered = is_bush && matches!(mouth, Some(Mouth::Countersink { .. }));
            found.extend(is_chamfered.then(|| Holes {
                facing: view.facing.opposite(),
                is_counted: true,
                ..own.clone()
            }));
            if let Some(Mouth::Counterbore { diameter, .. }) = stated_mouth {
                let radii: Vec<f64> = circles(view).filter(is_about).map(|other| other.radius).collect();
                let rims =
                    [bore.radius, diameter / 2.0].map(|radius| chamfer(radius, diameter / 2.0, &radii, tolerance));
                found.extend(rims.into_iter().flatten().map(|(radius, words)| Holes { radius, words, ..own.clone() }));
            }
            found.extend((mouth.is_some() || is_blind).then_some(own));
        }
    }
    found
}

/// For each diameter that is dimensioned across a view, the view's number and the two bars that it measures.
pub fn diameters(views: &[View], sheet: &Sheet, tolerance: f64) -> Vec<(usize, [Shape; 2])> {
    let sides = |dimension: &Dimension| {
        let Measure::Span(tips) = dimension.measure else { return None };
        let feet = &dimension.members.feet;
        let v = least(0..views.len(), |&v| feet.iter().map(|&foot| views[v].on_sheet.distance(Pixels(foot)).0).sum())?;
        let [a, b] = tips.map(|tip| views[v].place(Pixels(tip)));
        let k = Shape::Bar(a, b).level_axis(tolerance)?;
        let side = |tip: Point, foot: Point| {
            let bars = views[v]
                .styled(Style::Visible)
                .filter(|bar| bar.level_axis(0.0) == Some(1 - k) && bar.offset(tip) < 2.0 * tolerance);
            least(bars, |bar| bar.distance(views[v].place(Pixels(foot)))).cloned()
        };
        Some((v, [side(a, feet[0])?, side(b, feet[1])?]))
    };
    let stated =
        sheet.dimensions.iter().filter(|own| own.agrees && own.callout.sign == Sign::Diameter && own.to_view.is_none());
    stated.filter_map(sides).collect()
}
