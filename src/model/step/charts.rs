//! STEP's surfaces, each laid flat on a chart on which one unit is about one facet.

use super::curves::{Curve, stations};
use super::entities::{Fallible, Item};
use super::nurbs::Nurbs;
use super::{Fineness, frame, point, spoke_of, vector};
use crate::geometry::{Point, Point3, Vector, Vector3, least};
use nalgebra::{Isometry3, Matrix3x2, Rotation3, Unit};
use std::f64::consts::{PI, TAU};
use std::rc::Rc;

/// Along its straight lines a surface is squeezed into this many units, so that its facets run along them.
const SQUEEZED: f64 = 0.05;

pub struct Chart {
    pub at: Box<dyn Fn(Point) -> Point3>,
    pub locate: Box<dyn Fn(Point3) -> Point>,
    /// Along each axis, the units after which the surface comes round again.
    pub periods: [Option<f64>; 2],
    /// The units along each axis, if the surface bends both ways and so needs points within its border.
    pub grid: Option<[usize; 2]>,
    /// The second coordinates at which a whole row of the chart is one point.
    pub poles: Vec<f64>,
}

/// A surface turned about a frame's z axis. `profile` gives the radius and height at a second coordinate, and
/// `row` is its inverse.
fn turned(
    frame: Isometry3<f64>,
    steps: usize,
    profile: impl Fn(f64) -> Vector + 'static,
    row: impl Fn(Vector) -> f64 + 'static,
) -> Chart {
    let (upright, step) = (frame.inverse_transform_vector(&spoke_of(&frame)), TAU / steps as f64);
    let frame = frame * Isometry3::rotation(Vector3::z() * upright.y.atan2(upright.x));
    let at = move |p: Point| {
        let (own, angle) = (profile(p.y), p.x * step);
        frame * Point3::new(own.x * angle.cos(), own.x * angle.sin(), own.y)
    };
    let locate = move |p: Point3| {
        let p = frame.inverse_transform_point(&p);
        Point::new(p.y.atan2(p.x) / step, row(Vector::new(p.xy().coords.norm(), p.z)))
    };
    Chart {
        at: Box::new(at),
        locate: Box::new(locate),
        periods: [Some(steps as f64), None],
        grid: None,
        poles: Vec::new(),
    }
}

fn cone(frame: Isometry3<f64>, radius: f64, slope: f64, border: &[Point3], fineness: Fineness) -> Chart {
    let local = || border.iter().map(|p| frame.inverse_transform_point(p));
    let widest = local().map(|p| p.xy().coords.norm()).fold(0.0, f64::max);
    let heights = || local().map(|p| p.z);
    let unit = (heights().fold(f64::MIN, f64::max) - heights().fold(f64::MAX, f64::min))
        .max(widest / slope.abs().max(1.0))
        / SQUEEZED;
    let profile = move |v: f64| Vector::new(radius + slope * v * unit, v * unit);
    let poles = (slope != 0.0).then(|| -radius / slope / unit).into_iter().collect();
    Chart { poles, ..turned(frame, fineness.steps(widest), profile, move |own| own.y / unit) }
}

/// A torus, or a sphere if `ring` is zero.
fn torus(frame: Isometry3<f64>, ring: f64, tube: f64, fineness: Fineness) -> Chart {
    let (steps, rows) = (fineness.steps(ring + tube), fineness.steps(tube));
    // A sphere's rows run from pole to pole, and a torus's from its inside round to there again.
    let (step, start) = (TAU / rows as f64, if ring == 0.0 { -PI / 2.0 } else { -PI });
    let profile = move |v: f64| Vector::new(ring, 0.0) + crate::geometry::heading(start + v * step) * tube;
    let chart = turned(frame, steps, profile, move |own| (own.y.atan2(own.x - ring) - start) / step);
    if ring >= tube {
        return Chart { periods: [steps, rows].map(|own| Some(own as f64)), grid: Some([steps, rows]), ..chart };
    }
    let poles = [-1.0, 1.0].map(|side| (side * (-ring / tube).acos() - start) / step).to_vec();
    Chart { grid: Some([steps, poles[1] as usize]), poles, ..chart }
}

/// The parameter at a place among stations, which are one unit apart.
fn parameter(stations: &[f64], place: f64, is_closed: bool) -> f64 {
    let place = if is_closed { place.rem_euclid((stations.len() - 1) as f64) } else { place };
    let i = (place as usize).min(stations.len() - 2);
    stations[i] + (place - i as f64) * (stations[i + 1] - stations[i])
}

/// Any surface, by a search from the nearest point of its grid.
fn free_form(surface: impl Fn(f64, f64) -> Point3 + 'static, stations: [Vec<f64>; 2], fineness: Fineness) -> Chart {
    let (counts, [us, vs]) = (stations.each_ref().map(|own| own.len() - 1), &stations);
    let is_same = |a: Point3, b: Point3| (a - b).norm() < 0.01 * fineness.0;
    let is_closed = [
        vs.iter().all(|&v| is_same(surface(us[0], v), surface(us[counts[0]], v))),
        us.iter().all(|&u| is_same(surface(u, vs[0]), surface(u, vs[counts[1]]))),
    ];
    let is_pole = |row: &usize| us.iter().all(|&u| is_same(surface(u, vs[*row]), surface(us[0], vs[*row])));
    let poles = [0, counts[1]].into_iter().filter(is_pole).map(|row| row as f64).collect();
    let at = Rc::new(move |p: Point| {
        let [u, v] = [0, 1].map(|k| parameter(&stations[k], p[k], is_closed[k]));
        surface(u, v)
    });
    let cells = (0..counts[0]).flat_map(|i| (0..counts[1]).map(move |j| Point::new(i as f64 + 0.5, j as f64 + 0.5)));
    let (samples, own): (Vec<(Point, Point3)>, _) = (cells.map(|p| (p, at(p))).collect(), at.clone());
    let locate = move |goal: Point3| {
        let mut p =
            least(&samples, |sample| (sample.1 - goal).norm_squared()).map_or(Point::origin(), |sample| sample.0);
        for _ in 0..20 {
            let slopes = Matrix3x2::from_columns(
                &[Vector::x(), Vector::y()].map(|way| (own(p + way * 1e-4) - own(p - way * 1e-4)) / 2e-4),
            );
            let Some(inverse) = (slopes.transpose() * slopes).try_inverse() else { break };
            p += (inverse * slopes.transpose() * (goal - own(p))).cap_magnitude(1.0);
            p = Point::from([0, 1].map(|k| if is_closed[k] { p[k] } else { p[k].clamp(0.0, counts[k] as f64) }));
        }
        p
    };
    let periods = [0, 1].map(|k| is_closed[k].then_some(counts[k] as f64));
    Chart { at: Box::new(move |p| at(p)), locate: Box::new(locate), periods, grid: Some(counts), poles }
}

fn extruded(curve: Curve, way: Vector3, border: &[Point3]) -> Chart {
    let unit = border.iter().map(|p| (p - border[0]).norm()).fold(0.0, f64::max) / SQUEEZED;
    let (curve, periods) =
        (Rc::new(curve), |curve: &Curve| [curve.is_closed.then(|| (curve.stations.len() - 1) as f64), None]);
    let (own, periods) = (curve.clone(), periods(&curve));
    let locate = move |goal: Point3| {
        let (t, stations) = (own.nearest(|p| (goal - p).cross(&way).norm()), &own.stations);
        let i = stations.partition_point(|&station| station <= t).clamp(1, stations.len() - 1) - 1;
        Point::new(
            i as f64 + (t - stations[i]) / (stations[i + 1] - stations[i]),
            (goal - (own.at)(t)).dot(&way) / unit,
        )
    };
    let at = move |p: Point| (curve.at)(parameter(&curve.stations, p.x, curve.is_closed)) + way * p.y * unit;
    Chart { at: Box::new(at), locate: Box::new(locate), periods, grid: None, poles: Vec::new() }
}

/// `border` holds the points of the face's edges, and `radian` is the file's unit of angle.
pub fn read(item: Item, border: &[Point3], radian: f64, fineness: Fineness) -> Fallible<Chart> {
    let (number, placed) = (|i: usize| item.at(i)?.number(), || frame(item.at(1)?));
    Ok(match item.kind() {
        "PLANE" => {
            let frame = placed()?;
            let at = Box::new(move |p: Point| frame * Point3::new(p.x, p.y, 0.0));
            let locate = Box::new(move |p: Point3| frame.inverse_transform_point(&p).xy());
            Chart { at, locate, periods: [None; 2], grid: None, poles: Vec::new() }
        }
        "CYLINDRICAL_SURFACE" => cone(placed()?, number(2)?, 0.0, border, fineness),
        "CONICAL_SURFACE" => cone(placed()?, number(2)?, (number(3)? * radian).tan(), border, fineness),
        "SPHERICAL_SURFACE" => torus(placed()?, 0.0, number(2)?, fineness),
        // The lemon is the far side of the tube, turned.
        "DEGENERATE_TOROIDAL_SURFACE" if !item.at(4)?.is_true() => torus(placed()?, -number(2)?, number(3)?, fineness),
        "TOROIDAL_SURFACE" | "DEGENERATE_TOROIDAL_SURFACE" => torus(placed()?, number(2)?, number(3)?, fineness),
        "SURFACE_OF_LINEAR_EXTRUSION" => extruded(Curve::read(item.at(1)?, fineness)?, vector(item.at(2)?)?, border),
        "SURFACE_OF_REVOLUTION" => {
            let (curve, origin) = (Curve::read(item.at(1)?, fineness)?, point(item.at(2)?.at(1)?)?);
            let axis = Unit::new_normalize(vector(item.at(2)?.at(2)?)?);
            let steps = fineness.steps(border.iter().map(|p| (p - origin).cross(&axis).norm()).fold(0.0, f64::max));
            let stations = [(0..=steps).map(|i| TAU * i as f64 / steps as f64).collect(), curve.stations.clone()];
            free_form(
                move |u, v| origin + Rotation3::from_axis_angle(&axis, u) * ((curve.at)(v) - origin),
                stations,
                fineness,
            )
        }
        kind => {
            let spline =
                Nurbs::read(item, "SURFACE").ok_or(format!("it has a surface that we do not read: {kind}"))??;
            let ranges = [spline.along.range(), spline.across.as_ref().map_or([0.0, 1.0], |knots| knots.range())];
            let finest = |k: usize| {
                let lines =
                    [0.0, 0.5, 1.0].map(|share| ranges[1 - k][0] + share * (ranges[1 - k][1] - ranges[1 - k][0]));
                let along = |other: f64| {
                    stations(|t| if k == 0 { spline.at(t, other) } else { spline.at(other, t) }, ranges[k], fineness)
                };
                lines.map(along).into_iter().max_by_key(Vec::len).unwrap_or_default()
            };
            let stations = [0, 1].map(finest);
            free_form(move |u, v| spline.at(u, v), stations, fineness)
        }
    })
}
