//! What a DIMENSION entity measures, and its text.

use super::tables::Tables;
use super::tags::Record;
use super::{formatting, text};
use crate::geometry::{Arc, Measure, Point, Shape, Vector, heading, least, unit};
use crate::input::Label;

const RADIUS: i64 = 4;

/// A variable of a dimension's style.
struct Setting {
    code: i32,
    name: &'static str,
    usual: f64,
}

const LENGTH_FACTOR: Setting = Setting { code: 144, name: "$DIMLFAC", usual: 1.0 };
const TEXT_HEIGHT: Setting = Setting { code: 140, name: "$DIMTXT", usual: 2.5 };
const OVERALL_SCALE: Setting = Setting { code: 40, name: "$DIMSCALE", usual: 1.0 };

impl Setting {
    /// As the entity overrides it, or else as its style has it, or the header if there is no such style.
    fn of(&self, entity: &Record, tables: &Tables) -> f64 {
        // After its name and an opening brace, the overrides are pairs of a code and a value.
        let overrides = entity.after("DSTYLE");
        let mut pairs =
            overrides.tags.get(2..).unwrap_or_default().chunks_exact(2).take_while(|pair| pair[0].0 == 1070);
        let own = pairs.find(|pair| pair[0].1.number() == f64::from(self.code)).map(|pair| pair[1].1.number());
        let styled = tables
            .dimension_styles
            .get(&entity.name(3))
            .map_or(tables.setting(self.name), |style| style.get(self.code));
        // A negative factor is for paper space alone.
        let is_on_paper = entity.flags(67) == 1;
        own.or(styled)
            .map(|value| if is_on_paper { value.abs() } else { value })
            .filter(|&value| value > 0.0)
            .unwrap_or(self.usual)
    }
}

fn is_radius(entity: &Record) -> bool {
    entity.flags(70) & 7 == RADIUS || entity.kind == "LARGE_RADIAL_DIMENSION"
}

/// The angle between two lines through `vertex` whose arc passes through `on_arc`.
fn angle(vertex: Point, rays: &[Vector], on_arc: Point) -> Option<Measure> {
    let circle = Arc::circle(vertex, (on_arc - vertex).norm());
    let tips = rays.iter().map(|&ray| vertex + unit(ray) * circle.radius);
    let tips = [
        least(tips.clone(), |&tip| circle.between(tip, on_arc).sweep)?,
        least(tips, |&tip| circle.between(on_arc, tip).sweep)?,
    ];
    Some(Measure::Angle { arc: circle.between(tips[0], tips[1]), tips })
}

/// `None` for the zero of ordinates, which measures nothing.
fn measure(entity: &Record) -> Option<Measure> {
    let [base, first, second, third] = [10, 13, 14, 15].map(|code| entity.point(code));
    let span = |way: Vector| Some(Measure::Span([first, second].map(|foot| base + way * (foot - base).dot(&way))));
    let round = |center: Point| Some(Measure::Round { arc: Arc::circle(center, (third - center).norm()), tip: third });
    match entity.flags(70) & 7 {
        // The length of an arc is kept as the arc itself.
        _ if entity.kind == "ARC_DIMENSION" => {
            let rim = third + unit(base - third) * (first - third).norm();
            angle(third, &[first - third, second - third], rim)
        }
        _ if entity.kind == "LARGE_RADIAL_DIMENSION" => {
            Some(Measure::Round { arc: Arc::circle(base, (first - base).norm()), tip: first })
        }
        0 => span(heading(entity.number(50).to_radians())),
        1 => span(unit(second - first)),
        2 => {
            let vertex = *Shape::Bar(first, second).crossings(&Shape::Bar(third, base)).first()?;
            angle(vertex, &[second - first, first - second, base - third, third - base], entity.point(16))
        }
        3 => round(nalgebra::center(&base, &third)),
        RADIUS => round(base),
        5 => angle(third, &[first - third, second - third], base),
        6 => {
            let k = usize::from(entity.flags(70) & 64 == 0);
            let tips = [base, first].map(|foot| second + Vector::ith(k, (foot - second)[k]));
            (tips[0] != tips[1]).then_some(Measure::Span(tips))
        }
        _ => None,
    }
}

/// The text for a dimension that has no picture of itself, as its style would write it.
fn unrendered(entity: &Record, measure: &Measure, tables: &Tables) -> Option<Label> {
    let setting = |own: &Setting| own.of(entity, tables);
    let (sign, value, suffix) = match measure {
        Measure::Span([a, b]) => ("", (b - a).norm() * setting(&LENGTH_FACTOR), ""),
        Measure::Round { arc, .. } if is_radius(entity) => ("R", arc.radius * setting(&LENGTH_FACTOR), ""),
        Measure::Round { arc, .. } => ("Ø", 2.0 * arc.radius * setting(&LENGTH_FACTOR), ""),
        Measure::Angle { arc, .. } if entity.kind == "ARC_DIMENSION" => {
            ("", arc.radius * arc.sweep * setting(&LENGTH_FACTOR), "")
        }
        Measure::Angle { arc, .. } => ("", arc.sweep.to_degrees(), "°"),
        Measure::Spot(_) => return None,
    };
    let written = format!("{sign}{}{suffix}", (value * 1e4).round() / 1e4);
    let text = if entity.text(1).is_empty() {
        written
    } else {
        formatting::plain_lines(&entity.text(1).replace("<>", &written), "").join(" ")
    };
    text::label(
        &text,
        entity.get(11).map_or(measure.tips()[0], |_| entity.point(11)),
        [0.5; 2],
        setting(&TEXT_HEIGHT) * setting(&OVERALL_SCALE),
        Vector::x(),
    )
}

/// The dimension's text with what it measures. `rendered` is the text in its block.
pub fn label(entity: &Record, rendered: Vec<Label>, tables: &Tables) -> Option<Label> {
    let measure = measure(entity);
    let text = rendered.iter().map(|label| label.text.as_str()).collect::<Vec<_>>().join(" ");
    let mut label = rendered
        .into_iter()
        .next()
        .map(|first| Label { text, ..first })
        .or_else(|| unrendered(entity, measure.as_ref()?, tables))?;
    label.text.retain(|sign| !"⌒∩◠".contains(sign));
    if is_radius(entity) && !label.text.contains('R') {
        label.text.insert(0, 'R');
    }
    Some(Label { measure, ..label })
}
