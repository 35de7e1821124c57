//! What a DIMENSION entity measures, and its text.

use super::tags::Record;
use super::text;
use crate::geometry::{Arc, Measure, Point, Shape, Vector, heading, least, unit};
use crate::input::Label;

const RADIUS: i64 = 4;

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
fn unrendered(entity: &Record, measure: &Measure, style: Option<&Record>) -> Option<Label> {
    let setting =
        |code: i32, usual: f64| style.and_then(|style| style.get(code)).filter(|&value| value > 0.0).unwrap_or(usual);
    let (sign, value, suffix) = match measure {
        Measure::Span([a, b]) => ("", (b - a).norm() * setting(144, 1.0), ""),
        Measure::Round { arc, .. } if entity.flags(70) & 7 == RADIUS => ("R", arc.radius * setting(144, 1.0), ""),
        Measure::Round { arc, .. } => ("Ø", 2.0 * arc.radius * setting(144, 1.0), ""),
        Measure::Angle { arc, .. } => ("", arc.sweep.to_degrees(), "°"),
        Measure::Spot(_) => return None,
    };
    let written = format!("{sign}{}{suffix}", (value * 1e4).round() / 1e4);
    let text = if entity.text(1).is_empty() {
        written
    } else {
        text::unformatted(&entity.text(1).replace("<>", &written)).join(" ")
    };
    text::label(
        &text,
        entity.get(11).map_or(measure.tips()[0], |_| entity.point(11)),
        [0.5; 2],
        setting(140, 2.5) * setting(40, 1.0),
        Vector::x(),
    )
}

/// The dimension's text with what it measures. `rendered` is the text in its block.
pub fn label(entity: &Record, rendered: Vec<Label>, style: Option<&Record>) -> Option<Label> {
    let measure = measure(entity);
    let text = rendered.iter().map(|label| label.text.as_str()).collect::<Vec<_>>().join(" ");
    let mut label = rendered
        .into_iter()
        .next()
        .map(|first| Label { text, ..first })
        .or_else(|| unrendered(entity, measure.as_ref()?, style))?;
    if entity.flags(70) & 7 == RADIUS && !label.text.contains('R') {
        label.text.insert(0, 'R');
    }
    Some(Label { measure, ..label })
}
