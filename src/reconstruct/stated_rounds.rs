//! The rounds that no view shows end-on, and that only a diameter sign tells of.

use super::proposals::{Proposals, Spindle};
use super::revolving::revolve;
use crate::geometry::{Point, Profile, Vector, least};
use crate::views::{Arrangement, Style};

/// Each lies on a known axis, or where another view has sides as far apart.
pub fn propose(proposals: &mut Proposals, arrangement: &Arrangement) {
    let tolerance = arrangement.tolerance;
    for (view, [a, b]) in arrangement.diameters.iter().map(|own| (&arrangement.views[own.0], &own.1)) {
        let Some(along) = a.level_axis(0.0) else { continue };
        let (axis, depth) = (view.facing.axes()[along], view.facing.depth());
        let (radius, middle) = (b.offset(a.middle()) / 2.0, nalgebra::center(&a.middle(), &b.middle()));
        let through = |level: f64| {
            let p = view.facing.raise(middle, level);
            Point::new(p[(axis + 1) % 3], p[(axis + 2) % 3])
        };
        let in_line = |own: &&Spindle| {
            own.axis == axis && (own.center - through(own.at(own.center, 0.0)[depth])).norm() < tolerance
        };
        let is_drawn = proposals
            .spindles
            .iter()
            .filter(in_line)
            .flat_map(|own| &own.arcs)
            .any(|arc| (arc.radius - radius).abs() < tolerance);
        let sides =
            arrangement.views.iter().filter(|other| other.facing.depth() == 3 - axis - depth).flat_map(|other| {
                let ends = other
                    .styled(Style::Visible)
                    .filter(|bar| bar.is_bar())
                    .map(|bar| bar.ends().map(|end| other.facing.raise(end, 0.0)));
                ends.filter(|[p, q]| {
                    p[depth] == q[depth] && (p[axis].min(q[axis])..p[axis].max(q[axis])).contains(&middle[along])
                })
                .map(|ends| ends[0][depth])
            });
        let sides: Vec<f64> = sides.collect();
        let pairs = sides
            .iter()
            .flat_map(|low| sides.iter().map(move |high| ((high - low - 2.0 * radius).abs(), (low + high) / 2.0)));
        let paired = least(pairs, |own| own.0).filter(|own| own.0 < 2.0 * tolerance);
        let center = paired.map(|own| through(own.1)).or(proposals.spindles.iter().find(in_line).map(|own| own.center));
        let Some(center) = center.filter(|_| !is_drawn) else { continue };
        let spindle =
            proposals.spindle(axis, center).map_or(Spindle::new(axis, center), |i| proposals.spindles[i].clone());
        let profile = a.mapped(|p| Point::new(radius, p[along]));
        let surface = spindle.surface(Profile::Straight { normal: Vector::x(), offset: radius });
        if !proposals.surfaces.iter().any(|known| known.coincides(&surface, tolerance)) {
            revolve(proposals, &spindle, &spindle.angles(radius, tolerance), &profile, tolerance);
        }
    }
}
