use super::{Point3, Vector3, least};
use nalgebra::DMatrix;

/// A clamped cubic B-spline with even knots. Its parameter runs from 0 to [`Spline::spans`].
#[derive(Clone, Debug, PartialEq)]
pub struct Spline {
    pub controls: Vec<Point3>,
}

/// The first control point that acts at `t`, and the weights of it and the next three.
fn basis(t: f64, spans: usize) -> (usize, [f64; 4]) {
    let span = (t.max(0.0) as usize).min(spans - 1);
    let knot = |shift: isize| (span as isize + shift).clamp(0, spans as isize) as f64;
    let mut weights = [1.0, 0.0, 0.0, 0.0];
    for degree in 1..=3 {
        let mut carried = 0.0;
        for (r, weight) in weights.iter_mut().enumerate().take(degree) {
            let (low, high) = (knot(r as isize + 1 - degree as isize), knot(r as isize + 1));
            let share = *weight / (high - low);
            *weight = carried + (high - t) * share;
            carried = (t - low) * share;
        }
        weights[degree] = carried;
    }
    (span, weights)
}

impl Spline {
    /// The closest spline of `spans` pieces to a path, through both its ends.
    pub fn fit(path: &[Point3], spans: usize) -> Option<Self> {
        /// Heavy enough that the ends are met to rounding error.
        const END_WEIGHT: f64 = 1e8;
        let mut lengths = vec![0.0];
        for pair in path.windows(2) {
            lengths.push(lengths[lengths.len() - 1] + (pair[1] - pair[0]).norm());
        }
        let (total, origin) = (lengths[lengths.len() - 1], *path.first()?);
        let (mut matrix, mut target) = (DMatrix::zeros(spans + 3, spans + 3), DMatrix::zeros(spans + 3, 3));
        for (i, (p, length)) in path.iter().zip(&lengths).enumerate() {
            let (first, weights) = basis(length / total * spans as f64, spans);
            let weight = if i == 0 || i + 1 == path.len() { END_WEIGHT } else { 1.0 };
            for (row, a) in (first..).zip(weights) {
                (first..).zip(weights).for_each(|(column, b)| matrix[(row, column)] += weight * a * b);
                (0..3).for_each(|k| target[(row, k)] += weight * a * (p[k] - origin[k]));
            }
        }
        let solved = matrix.cholesky()?.solve(&target);
        let controls: Vec<Point3> =
            solved.row_iter().map(|row| origin + Vector3::new(row[0], row[1], row[2])).collect();
        controls.iter().all(|p| p.coords.sum().is_finite()).then_some(Self { controls })
    }

    /// The spline of fewest pieces that follows a path to within `tolerance`, or failing that the closest.
    pub fn smoothing(path: &[Point3], tolerance: f64) -> Option<Self> {
        /// More pieces would follow the pen's tremor.
        const MOST_SPANS: usize = 32;
        let mut closest = None;
        for spline in (2..=MOST_SPANS.min(path.len() / 3).max(2)).filter_map(|spans| Self::fit(path, spans)) {
            if closest.insert(spline).follows(path, tolerance) {
                break;
            }
        }
        closest
    }

    pub fn follows(&self, path: &[Point3], tolerance: f64) -> bool {
        path.iter().all(|&p| (self.at(self.nearest(p)) - p).norm() < tolerance)
    }

    /// Whether it stops or turns on itself anywhere, which no kernel takes for an edge.
    pub fn doubles_back(&self) -> bool {
        /// The square of a length within which kernels take two points for one.
        const STILL: f64 = 1e-10;
        self.controls.windows(3).any(|three| (three[1] - three[0]).dot(&(three[2] - three[1])) < STILL)
    }

    pub fn spans(&self) -> usize {
        self.controls.len() - 3
    }

    pub fn at(&self, t: f64) -> Point3 {
        let (first, weights) = basis(t, self.spans());
        Point3::from(self.controls[first..].iter().zip(weights).map(|(p, weight)| p.coords * weight).sum::<Vector3>())
    }

    pub fn velocity(&self, t: f64) -> Vector3 {
        const STEP: f64 = 1e-5;
        (self.at(t + STEP) - self.at(t - STEP)) / (2.0 * STEP)
    }

    /// Points at even steps of the parameter, ends included.
    pub fn points(&self, per_span: usize) -> impl Iterator<Item = Point3> + '_ {
        (0..=self.spans() * per_span).map(move |i| self.at(i as f64 / per_span as f64))
    }

    /// The parameter of the point nearest `p`.
    pub fn nearest(&self, p: Point3) -> f64 {
        let trials = (0..=2 * self.spans()).map(|i| i as f64 / 2.0);
        let rough = least(trials, |&t| (self.at(t) - p).norm_squared()).unwrap_or(0.0);
        (0..6).fold(rough, |t, _| {
            let velocity = self.velocity(t);
            t + ((p - self.at(t)).dot(&velocity) / velocity.norm_squared()).clamp(-0.5, 0.5)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn follows_a_helix() {
        let helix = |t: f64| Point3::new(10.0 * t.cos(), 10.0 * t.sin(), t);
        let path: Vec<Point3> = (0..=60).map(|i| helix(f64::from(i) / 20.0)).collect();
        let spline = Spline::fit(&path, 12).unwrap();
        assert!((spline.at(spline.nearest(helix(1.234))) - helix(1.234)).norm() < 1e-3);
        assert!((spline.at(12.0) - helix(3.0)).norm() < 1e-8);
    }
}
