//! `report.json`. Positions are pixels of the page as it was given, or a DXF file's own coordinates.

use crate::annotation::{Fields, Sheet};
use crate::finding::{Code, Doubt};
use crate::geometry::{Point, Shape};
use crate::options::{Projection, Units};
use crate::verify::Verdict;
use nalgebra::Matrix3;
use serde::{Deserialize, Serialize};

const SCHEMA: u32 = 1;

/// How far a result can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// The solid projects onto every line of the views and adds none, its size is known,
    /// it meets every dimension, and no other solid fits as well.
    Verified,
    /// There is output, and a finding says what to check.
    Review,
    /// Nothing could be read, and a finding says why.
    Failed,
}

impl std::fmt::Display for Status {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.pad(match self {
            Self::Verified => "verified",
            Self::Review => "review",
            Self::Failed => "failed",
        })
    }
}

/// Something that a person should check.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// A stable name for the kind of finding, such as `dimension-conflict`.
    pub code: String,
    /// What is in doubt, in plain words.
    pub message: String,
    /// The place, in the page's pixels or a DXF file's coordinates; the middle for a finding about all of it. `None` without a page.
    pub at: Option<[f64; 2]>,
}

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
struct Arrowhead {
    tip: [f64; 2],
}

#[derive(Serialize)]
struct Text {
    text: String,
    runners_up: Vec<String>,
    center: [f64; 2],
}

#[derive(Serialize)]
struct Dimension {
    kind: &'static str,
    value: f64,
    text: String,
    center: [f64; 2],
    tips: Vec<[f64; 2]>,
}

#[derive(Serialize)]
struct View {
    name: &'static str,
    corners: [[f64; 2]; 2],
    section: bool,
    loops: usize,
}

#[derive(Serialize)]
struct Solid {
    size: [f64; 3],
    volume: f64,
    faces: usize,
    alternatives: usize,
}

#[derive(Serialize, Default)]
struct Contents {
    units: Option<Units>,
    projection: Option<Projection>,
    title_block: Fields,
    solid: Option<Solid>,
    views: Vec<View>,
    wires: Vec<Wire>,
    arrowheads: Vec<Arrowhead>,
    texts: Vec<Text>,
    dimensions: Vec<Dimension>,
}

#[derive(Serialize)]
pub struct Report {
    schema: u32,
    pub status: Status,
    width: u32,
    height: u32,
    pub findings: Vec<Finding>,
    #[serde(flatten)]
    contents: Contents,
}

/// The page as it was given: its width and height, and the way to it from the stages' pixels.
pub struct Source {
    pub size: (u32, u32),
    pub from_pixels: Matrix3<f64>,
}

fn rounded(value: f64) -> f64 {
    (value * 1e4).round() / 1e4
}

impl Source {
    fn place(&self, p: Point) -> [f64; 2] {
        self.from_pixels.transform_point(&p).map(rounded).into()
    }
}

fn contents(sheet: &Sheet, verdict: &Verdict, source: &Source) -> Contents {
    let place = |p: Point| source.place(p);
    let length = |pixels: f64| rounded(pixels * source.from_pixels.column(0).norm());
    let wire = |(layer, wire): &(crate::annotation::Layer, crate::vectorize::Wire)| {
        let ([start, end], open) =
            (wire.shape.ends(), |points: &[Point]| Form::Open { points: points.iter().map(|&p| place(p)).collect() });
        let (kind, form) = match &wire.shape {
            Shape::Bar(..) => ("bar", open(&[start, end])),
            Shape::Arc(arc) if arc.is_circle() => {
                ("circle", Form::Circle { center: place(arc.center), radius: length(arc.radius) })
            }
            Shape::Arc(_) => ("arc", open(&[start, wire.shape.middle(), end])),
            Shape::Curve(points) => ("curve", open(points)),
        };
        Wire { kind, layer: layer.name(), form, width: length(wire.width) }
    };
    let dimension = |dimension: &crate::annotation::Dimension| Dimension {
        kind: dimension.kind(),
        value: dimension.callout.value,
        text: dimension.note.text.clone(),
        center: place(dimension.note.bounds.center()),
        tips: dimension.measure.tips().iter().map(|&tip| place(tip)).collect(),
    };
    let view = |view: &crate::views::View| View {
        name: view.facing.name(),
        corners: [view.on_sheet.low, view.on_sheet.high].map(place),
        section: !view.hatching.is_empty(),
        loops: view.loops.len(),
    };
    let solid = |solid: &crate::solid::Solid| {
        let (low, high) = solid.mesh.bounds();
        Solid {
            size: (high - low).map(rounded).into(),
            volume: rounded(solid.mesh.volume()),
            faces: solid.brep.faces.len(),
            alternatives: verdict.alternatives.len(),
        }
    };
    Contents {
        units: Some(sheet.units),
        title_block: sheet.title_block.fields.clone(),
        projection: verdict.arrangement.as_ref().and_then(|arrangement| arrangement.projection),
        solid: verdict.solid.as_ref().map(solid),
        views: verdict.arrangement.iter().flat_map(|arrangement| &arrangement.views).map(view).collect(),
        wires: sheet.wires.iter().map(wire).collect(),
        arrowheads: sheet.arrowheads.iter().map(|arrow| Arrowhead { tip: place(arrow.tip) }).collect(),
        texts: sheet
            .notes
            .iter()
            .map(|note| Text {
                text: note.text.clone(),
                runners_up: note.runners_up.clone(),
                center: place(note.bounds.center()),
            })
            .collect(),
        dimensions: sheet.dimensions.iter().map(dimension).collect(),
    }
}

impl Report {
    /// `middle` is the page's, in the stages' pixels.
    pub fn new(source: &Source, middle: Point, sheet: &Sheet, verdict: &Verdict) -> Self {
        let mut doubts: Vec<&Doubt> = verdict.doubts.iter().collect();
        doubts.sort_by_key(|doubt| doubt.code);
        let finding = |doubt: &Doubt| Finding {
            code: doubt.code.name().into(),
            message: doubt.message.clone(),
            at: Some(source.place(doubt.at.unwrap_or(middle))),
        };
        let (width, height) = source.size;
        let status = if doubts.is_empty() && verdict.solid.is_some() { Status::Verified } else { Status::Review };
        Self {
            schema: SCHEMA,
            status,
            width,
            height,
            findings: doubts.into_iter().map(finding).collect(),
            contents: contents(sheet, verdict, source),
        }
    }

    pub fn failed((width, height): (u32, u32), code: Code, message: String) -> Self {
        let findings = vec![Finding {
            code: code.name().into(),
            message,
            at: (width > 0).then(|| [width / 2, height / 2].map(f64::from)),
        }];
        Self { schema: SCHEMA, status: Status::Failed, width, height, findings, contents: Contents::default() }
    }

    pub fn json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a report holds only strings, numbers and lists") + "\n"
    }
}
