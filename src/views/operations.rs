//! Carries what a reviewer or a detail cuts from the solid, or adds to it, from the sheet into the model.

use super::{Arrangement, Facing, Style, View};
use crate::corrections::{Run, Sweep};
use crate::geometry::{Arc, Bounds, Pixels, Point, Region, Shape, Side, least, regions};

/// Each corner is a face of the solid, and nobody clicks more.
const MOST_CORNERS: usize = 200;

pub enum Area {
    /// The rings of one of the view's closed outlines.
    Drawn(Vec<Vec<Side>>),
    /// Corners that were clicked, and are only as true as that.
    Clicked(Vec<Point>),
}

pub enum Path {
    /// Along the line of sight, from a low to a high place on that axis.
    Straight([f64; 2]),
    /// About the part's middle line along one of the model's axes.
    Round(usize),
}

pub struct Operation {
    pub is_fill: bool,
    pub facing: Facing,
    pub area: Area,
    pub is_outside: bool,
    pub path: Path,
}

/// The view's own circle, if it has one so near.
fn disc(view: &View, circle: Arc, tolerance: f64) -> Area {
    let apart = |own: &Arc| (own.center - circle.center).norm() + (own.radius - circle.radius).abs();
    let drawn = least(view.lines.iter().filter_map(|line| line.shape.arc().copied()), apart);
    let Arc { center, radius, .. } = drawn.filter(|own| apart(own) < 3.0 * tolerance).unwrap_or(circle);
    let shape = Shape::Arc(Arc::circle(center, radius));
    Area::Drawn(vec![vec![Side { shape, is_reversed: false, line: 0, is_outermost: true }]])
}

fn area(view: &View, places: Vec<Point>, is_circle: bool, tolerance: f64) -> Result<Area, &'static str> {
    match places[..] {
        [inside] => {
            let all = regions(&view.styled(Style::Visible).collect::<Vec<_>>(), tolerance);
            let region = all.into_iter().find(|own| own.contains(inside));
            let region = region.ok_or("A correction is for a closed outline here, but there is none.")?;
            Ok(Area::Drawn(region.rings().map(|ring| ring.sides.clone()).collect()))
        }
        [center, rim] if is_circle && (rim - center).norm() > tolerance => {
            Ok(disc(view, Arc::circle(center, (rim - center).norm()), tolerance))
        }
        [a, b] => Ok(Area::Clicked(vec![a, Point::new(b.x, a.y), b, Point::new(a.x, b.y)])),
        _ if places.len() > MOST_CORNERS => Err("An area may have 200 corners at the most."),
        _ => Ok(Area::Clicked(places)),
    }
}

/// The model axis about which what a view shows in outline is turned, if it is.
fn turning_axis(view: &View, arrangement: &Arrangement) -> Option<usize> {
    let tolerance = arrangement.tolerance;
    let is_round = |end: &&View| {
        let mut circles = end.styled(Style::Visible).filter(|own| own.is_circle());
        end.facing.depth() != view.facing.depth()
            && circles.any(|own| own.bounds().grown(tolerance).encloses(&end.bounds()))
    };
    match arrangement.is_turned() {
        true => view.turning_axis(tolerance).map(|along| view.facing.axes()[along]),
        false => arrangement.views.iter().find(is_round).map(|end| end.facing.depth()),
    }
}

impl Operation {
    /// One for each area that a detail's own lines close with the view's. It is cut if the view has it, and else filled.
    pub fn of_detail(lines: &[Shape], arrangement: &Arrangement) -> Vec<Self> {
        /// Tolerances. A narrower area is the same line, traced twice.
        const NARROWEST: f64 = 2.0;
        let (middle, tolerance) = (Bounds::around(lines.iter().map(Shape::bounds)).center(), arrangement.tolerance);
        let Some(view) = least(&arrangement.views, |view| view.on_sheet.0.distance(middle)) else { return Vec::new() };
        let lines: Vec<Shape> = lines.iter().map(|shape| shape.mapped(|p| view.place(Pixels(p)))).collect();
        let (reach, depth) =
            (Bounds::around(lines.iter().map(Shape::bounds)).grown(2.0 * tolerance), view.facing.depth());
        let mut areas = regions(&lines.iter().chain(view.styled(Style::Visible)).collect::<Vec<_>>(), tolerance);
        areas.retain(|own| {
            let bounds = own.border.bounds();
            reach.encloses(&bounds)
                && bounds.size().min() > NARROWEST * tolerance
                && own.border.sides.iter().any(|side| side.line < lines.len())
        });
        let through = [arrangement.low[depth], arrangement.high[depth]];
        let operation = |area: Region| Self {
            is_fill: match view.hatching.is_empty() {
                true => !view.loops.iter().any(|own| own.region.border.contains(area.inner_point())),
                false => !view.matter().any(|own| own.contains(area.inner_point())),
            },
            facing: view.facing,
            area: Area::Drawn(vec![area.border.sides]),
            is_outside: false,
            path: turning_axis(view, arrangement).map_or(Path::Straight(through), Path::Round),
        };
        areas.into_iter().map(operation).collect()
    }

    /// `unit` is the sheet's, in millimetres.
    pub fn of(sweep: &Sweep, is_fill: bool, arrangement: &Arrangement, unit: f64) -> Result<Self, &'static str> {
        let on_sheet = Bounds::of(sweep.points.iter().map(|&p| p.into()));
        let met = arrangement.views.iter().filter(|view| view.on_sheet.0.gap(&on_sheet) == 0.0);
        let view = least(met, |view| view.on_sheet.0.distance(on_sheet.center()))
            .ok_or("A correction cuts or fills the solid here, but this is none of its views.")?;
        let (facing, places) = (view.facing, sweep.points.iter().map(|&p| view.place(Pixels(p.into()))).collect());
        let (low, high) = (arrangement.low[facing.depth()], arrangement.high[facing.depth()]);
        let behind = |depth: f64| if facing.nearer() > 0.0 { high - depth * unit } else { low + depth * unit };
        let [from, to] =
            [sweep.from.unwrap_or(0.0), sweep.to.unwrap_or(f64::MAX)].map(|own| behind(own).clamp(low, high));
        let path = match sweep.about {
            Some(Run::Level) => Path::Round(facing.sheet_axes()[0].0),
            Some(Run::Upright) => Path::Round(facing.sheet_axes()[1].0),
            None => Path::Straight([from.min(to), from.max(to)]),
        };
        Ok(Self {
            is_fill,
            facing,
            area: area(view, places, sweep.circle, arrangement.tolerance)?,
            is_outside: sweep.outside,
            path,
        })
    }
}
