//! The report's account of the sheet: its wires, text and dimension sets.

use super::{Source, rounded};
use crate::annotation::{self, HatchedArea, Note, Sheet};
use crate::geometry::{Pixels, Point, Shape};
use crate::layer::Layer;
use crate::vectorize::{self, Terminator};
use crate::verify::Verdict;
use crate::views::Standing;
use serde::Serialize;

#[derive(Serialize)]
struct Wire {
    kind: &'static str,
    layer: &'static str,
    #[serde(flatten)]
    form: Form,
    width: f64,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Form {
    Open { points: Vec<[f64; 2]> },
    Circle { center: [f64; 2], radius: f64 },
}

#[derive(Serialize)]
struct Hatching {
    /// The border, then any islands.
    rings: Vec<Vec<[f64; 2]>>,
    pitch: f64,
}

#[derive(Serialize)]
struct Arrowhead {
    tip: [f64; 2],
    form: &'static str,
}

#[derive(Serialize)]
struct Text {
    text: String,
    center: [f64; 2],
    runners_up: Vec<String>,
}

#[derive(Serialize)]
struct Dimension {
    kind: &'static str,
    value: f64,
    text: String,
    center: [f64; 2],
    tips: Vec<[f64; 2]>,
    sites: Vec<[f64; 2]>,
    drawn: Option<f64>,
    count: Option<u32>,
    tolerance: Option<[f64; 2]>,
    fit: Option<String>,
    passed_over: Option<String>,
    standing: Option<&'static str>,
    with: Vec<usize>,
}

#[derive(Serialize, Default)]
pub struct Drawing {
    wires: Vec<Wire>,
    hatching: Vec<Hatching>,
    arrowheads: Vec<Arrowhead>,
    texts: Vec<Text>,
    dimensions: Vec<Dimension>,
}

impl Source {
    fn places(&self, points: &[Point]) -> Vec<[f64; 2]> {
        points.iter().map(|&p| self.place(Pixels(p))).collect()
    }

    fn wire(&self, layer: Layer, wire: &vectorize::Wire) -> Wire {
        let ([start, end], open) = (wire.shape.ends(), |points: &[Point]| Form::Open { points: self.places(points) });
        let (kind, form) = match &wire.shape {
            Shape::Bar(..) => ("bar", open(&[start, end])),
            Shape::Arc(arc) if arc.is_circle() => (
                "circle",
                Form::Circle { center: self.place(Pixels(arc.center)), radius: rounded(arc.radius * self.zoom()) },
            ),
            Shape::Arc(_) => ("arc", open(&[start, wire.shape.middle(), end])),
            Shape::Curve(points) => ("curve", open(points)),
        };
        Wire { kind, layer: layer.name(), form, width: rounded(wire.width * self.zoom()) }
    }

    fn dimension(&self, dimension: &annotation::Dimension, standing: Option<&Standing>, sheet: &Sheet) -> Dimension {
        let named = standing.map(|standing| match standing {
            Standing::Driving => ("driving", Vec::new()),
            Standing::Redundant(others) => ("redundant", others.clone()),
            Standing::Conflicting(others, _) => ("conflicting", others.clone()),
            Standing::Overruled => ("overruled", Vec::new()),
            Standing::Untied => ("untied", Vec::new()),
        });
        let unit = if dimension.is_length() { sheet.to_model().unit().0 / sheet.size.units.millimetres() } else { 1.0 };
        Dimension {
            kind: dimension.kind(),
            value: dimension.callout.nominal.value,
            text: dimension.text.clone(),
            center: self.place(Pixels(dimension.note.bounds.center())),
            tips: self.places(dimension.measure.tips()),
            sites: self.places(&dimension.members.feet),
            drawn: Some(rounded(dimension.drawn * unit)).filter(|&drawn| drawn > 0.0),
            count: dimension.callout.count,
            tolerance: dimension.callout.tolerance.map(|deviations| deviations.map(rounded)),
            fit: dimension.callout.fit.clone(),
            passed_over: dimension.passed_over.clone().map(|other| other.0),
            standing: named.as_ref().map(|named| named.0),
            with: named.map(|named| named.1).unwrap_or_default(),
        }
    }
}

impl Drawing {
    pub fn new(sheet: &Sheet, verdict: &Verdict, source: &Source) -> Self {
        let hatching = |area: &HatchedArea| Hatching {
            rings: area.region.rings().map(|ring| source.places(&ring.outline)).collect(),
            pitch: rounded(area.pitch * source.zoom()),
        };
        let arrowhead = |arrow: &vectorize::Arrowhead| {
            let form = match arrow.form {
                Terminator::Arrow => "arrow",
                Terminator::Dot => "dot",
                Terminator::Tick(_) => "tick",
            };
            Arrowhead { tip: source.place(Pixels(arrow.tip)), form }
        };
        let text = |note: &Note| Text {
            text: note.text.clone(),
            center: source.place(Pixels(note.bounds.center())),
            runners_up: note.runners_up.clone(),
        };
        let standing = |i: usize| verdict.arrangement.as_ref().map(|arrangement| &arrangement.sizing.standings[i]);
        Self {
            wires: sheet.wires.iter().map(|(layer, wire)| source.wire(*layer, wire)).collect(),
            hatching: sheet.hatched_areas.iter().map(hatching).collect(),
            arrowheads: sheet.arrowheads.iter().map(arrowhead).collect(),
            texts: sheet.notes.iter().map(text).collect(),
            dimensions: sheet
                .dimensions
                .iter()
                .enumerate()
                .map(|(i, own)| source.dimension(own, standing(i), sheet))
                .collect(),
        }
    }
}
