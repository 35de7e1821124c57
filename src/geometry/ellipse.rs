use super::{Point, Vector, across, piece_count};
use nalgebra::{Matrix2, Matrix5, Vector5};
use std::f64::consts::{PI, TAU};

/// A whole ellipse, or the arc of one that runs from the parameter `start` through a positive `sweep`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ellipse {
    pub center: Point,
    /// From the centre to one end of the longer axis.
    pub major: Vector,
    /// The shorter axis over the longer.
    pub ratio: f64,
    pub start: f64,
    pub sweep: f64,
}

impl Ellipse {
    pub fn at(&self, parameter: f64) -> Point {
        self.center + self.major * parameter.cos() + across(self.major) * self.ratio * parameter.sin()
    }

    /// A point's coordinates on the two axes, scaled so that the ellipse is the unit circle.
    fn local(&self, p: Point) -> Vector {
        let spoke = p - self.center;
        Vector::new(self.major.dot(&spoke), self.major.perp(&spoke) / self.ratio) / self.major.norm_squared()
    }

    /// The distance from `p` to the whole ellipse, to first order.
    pub fn offset(&self, p: Point) -> f64 {
        let local = self.local(p);
        let slope = Vector::new(local.x, local.y / self.ratio).norm() / local.norm();
        (local.norm() - 1.0).abs() * self.major.norm() / slope
    }

    /// The whole ellipse nearest the points, by the conic's algebraic error.
    fn through(points: &[Point]) -> Option<Self> {
        let mean = points.iter().map(|p| p.coords).sum::<Vector>() / points.len() as f64;
        let spread = points.iter().map(|p| (p.coords - mean).norm()).fold(0.0, f64::max);
        // The mean of an ellipse's arc lies inside it, so the conic's constant term is never zero.
        let rows = points.iter().map(|p| (p.coords - mean) / spread);
        let rows = rows.map(|d| Vector5::new(d.x * d.x, 2.0 * d.x * d.y, d.y * d.y, 2.0 * d.x, 2.0 * d.y));
        let sums = (Matrix5::zeros(), Vector5::zeros());
        let (matrix, target) = rows.fold(sums, |(m, t), row| (m + row * row.transpose(), t + row));
        let conic = matrix.cholesky()?.solve(&target);
        let (form, linear) = (Matrix2::new(conic[0], conic[1], conic[1], conic[2]), Vector::new(conic[3], conic[4]));
        let center = -form.try_inverse()? * linear;
        let axes = (form / (1.0 - linear.dot(&center))).symmetric_eigen();
        let (long, short) = (axes.eigenvalues.min(), axes.eigenvalues.max());
        (long > 0.0).then(|| Self {
            center: Point::from(mean + center * spread),
            major: axes.eigenvectors.column(axes.eigenvalues.imin()) * spread / long.sqrt(),
            ratio: (long / short).sqrt(),
            start: 0.0,
            sweep: TAU,
        })
    }

    /// The ellipse or arc that stays within `tolerance` of points in any order, if there is one.
    pub fn fit(points: &[Point], tolerance: f64) -> Option<Self> {
        /// Radians. Any short smooth curve lies on some ellipse, which says nothing of how it was drawn.
        const LEAST_SWEEP: f64 = 0.75 * PI;
        /// Radians: a gap this narrow is only the space between two points, or a lost dash.
        const NO_GAP: f64 = 0.35;
        let whole = Self::through(points).filter(|found| points.iter().all(|&p| found.offset(p) <= tolerance))?;
        let mut parameters: Vec<f64> = points.iter().map(|&p| whole.local(p)).map(|p| p.y.atan2(p.x)).collect();
        parameters.sort_by(f64::total_cmp);
        parameters.push(parameters[0] + TAU);
        let gap = super::least(parameters.windows(2), |pair| pair[0] - pair[1])?;
        match gap[1] - gap[0] {
            ..NO_GAP => Some(whole),
            width => Some(Self { start: gap[1], sweep: TAU - width, ..whole }).filter(|arc| arc.sweep > LEAST_SWEEP),
        }
    }

    /// Points from end to end, no more than `step` apart.
    pub fn points(&self, step: f64) -> Vec<Point> {
        let count = piece_count(self.sweep * self.major.norm() / step, 24.0);
        (0..=count as usize).map(|i| self.at(self.start + self.sweep * i as f64 / count)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn recovers_a_tilted_arc_and_refuses_a_wave() {
        let arc = Ellipse {
            center: Point::new(9.0, 4.0),
            major: Vector::new(40.0, 30.0),
            ratio: 0.4,
            start: 1.0,
            sweep: 4.0,
        };
        let found = Ellipse::fit(&arc.points(3.0), 0.01).unwrap();
        assert!((found.center - arc.center).norm() < 1e-6 && (found.major.norm() - 50.0).abs() < 1e-6);
        assert!((found.at(found.start) - arc.at(1.0)).norm() < 1e-6 && (found.sweep - 4.0).abs() < 1e-6);
        let wave: Vec<Point> = (0..60).map(|i| Point::new(i.into(), 9.0 * (f64::from(i) / 9.0).sin())).collect();
        assert_eq!(Ellipse::fit(&wave, 0.5), None);
    }
}
