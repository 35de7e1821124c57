//! B-spline curves and surfaces as STEP gives them: of any degree, and perhaps rational.

use super::entities::{Fallible, Item};
use crate::geometry::Point3;
use nalgebra::Vector4;

/// No CAD system goes beyond this degree.
const HIGHEST_DEGREE: f64 = 25.0;

pub struct Knots {
    degree: usize,
    knots: Vec<f64>,
}

impl Knots {
    fn read(degree: Item, repeats: Item, values: Item, count: usize) -> Fallible<Self> {
        let (order, fault) = (degree.number()?.clamp(0.0, HIGHEST_DEGREE) as usize + 1, degree.fault());
        let pairs = values.each(Item::number)?.into_iter().zip(repeats.each(Item::number)?);
        let knots: Vec<f64> = pairs.flat_map(|(knot, times)| vec![knot; (times as usize).min(order)]).collect();
        let is_sound = order > 1 && count >= order && knots.len() == count + order && knots.is_sorted();
        Some(Self { degree: order - 1, knots }).filter(|own| is_sound && own.range()[0] < own.range()[1]).ok_or(fault)
    }

    pub fn range(&self) -> [f64; 2] {
        [self.knots[self.degree], self.knots[self.knots.len() - 1 - self.degree]]
    }

    /// De Boor's blend of the control points, which are asked for by number.
    fn blend(&self, t: f64, control: impl Fn(usize) -> Vector4<f64>) -> Vector4<f64> {
        let (degree, knots, [low, high]) = (self.degree, &self.knots, self.range());
        let t = t.clamp(low, high);
        let first = knots.partition_point(|&knot| knot <= t && knot < high).max(degree + 1) - 1 - degree;
        let mut points: Vec<Vector4<f64>> = (first..=first + degree).map(control).collect();
        for round in 1..=degree {
            for i in (round..=degree).rev() {
                let (from, to) = (knots[first + i], knots[first + i + 1 + degree - round]);
                points[i] = points[i - 1].lerp(&points[i], (t - from) / (to - from));
            }
        }
        points[degree]
    }
}

/// A surface, or a curve with no second list of knots.
pub struct Nurbs {
    pub along: Knots,
    pub across: Option<Knots>,
    /// Each times its weight, and then the weight.
    controls: Vec<Vec<Vector4<f64>>>,
}

impl Nurbs {
    /// `kind` is CURVE or SURFACE. `None` for an entity that is no such B-spline.
    pub fn read(item: Item, kind: &str) -> Option<Fallible<Self>> {
        let knotted = item.part(&format!("B_SPLINE_{kind}_WITH_KNOTS"))?;
        let is_surface = kind == "SURFACE";
        // A plain entity has a name, then in one list what the parts of a rational one hold apart.
        let (base, start, first_knots) = match item.part(&format!("B_SPLINE_{kind}")) {
            Some(base) => (base, 0, 0),
            None => (knotted, 1, if is_surface { 8 } else { 6 }),
        };
        let read = || {
            let sides = 1 + usize::from(is_surface);
            let points = rows(base.at(start + sides)?, is_surface, super::point)?;
            let weights = item.part(&format!("RATIONAL_B_SPLINE_{kind}"));
            let weights =
                weights.map(|own| rows(own.at(0)?, is_surface, Item::number)).transpose()?.unwrap_or_default();
            let weight = |i: usize, j: usize| weights.get(i).and_then(|row| row.get(j)).copied().unwrap_or(1.0);
            let weighted = |(i, row): (usize, &Vec<Point3>)| {
                row.iter().enumerate().map(|(j, p)| p.to_homogeneous() * weight(i, j)).collect()
            };
            let knots = |k: usize, count: usize| {
                Knots::read(
                    base.at(start + k)?,
                    knotted.at(first_knots + k)?,
                    knotted.at(first_knots + sides + k)?,
                    count,
                )
            };
            let width = points.iter().map(Vec::len).min().unwrap_or(0);
            let across = is_surface.then(|| knots(1, width)).transpose()?;
            Ok(Self {
                along: knots(0, points.len())?,
                across,
                controls: points.iter().enumerate().map(weighted).collect(),
            })
        };
        Some(read())
    }

    pub fn at(&self, u: f64, v: f64) -> Point3 {
        let row = |i: usize| {
            self.across.as_ref().map_or(self.controls[i][0], |knots| knots.blend(v, |j| self.controls[i][j]))
        };
        let sum = self.along.blend(u, row);
        (sum.xyz() / sum.w).into()
    }
}

fn rows<'a, T>(list: Item<'a>, is_surface: bool, read: fn(Item<'a>) -> Fallible<T>) -> Fallible<Vec<Vec<T>>> {
    list.each(|row| if is_surface { row.each(read) } else { Ok(vec![read(row)?]) })
}
