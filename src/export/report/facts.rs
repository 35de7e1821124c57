//! The report's account of what the sheet demands, which is also `characteristics.csv`.

use super::Source;
use crate::annotation::{Demand, Sheet};
use crate::export::table;
use crate::facts::{self, Basis, Content, General, Revision};
use crate::geometry::{Pixels, Shape};
use crate::lettering::Sign;
use crate::views::View;
use serde::Serialize;
use serde_json::Value;

const COLUMNS: [&str; 20] = [
    "number",
    "kind",
    "text",
    "count",
    "nominal",
    "lower",
    "upper",
    "unit",
    "limits_from",
    "fit",
    "characteristic",
    "zone",
    "modifiers",
    "datums",
    "roughness",
    "machined",
    "feature",
    "of",
    "at",
    "points_at",
];

#[derive(Serialize, Default)]
struct Characteristic {
    number: usize,
    kind: &'static str,
    text: String,
    at: [f64; 2],
    points_at: Option<[f64; 2]>,
    wire: Option<usize>,
    feature: Option<String>,
    of: Option<usize>,
    #[serde(flatten)]
    particulars: Option<Particulars>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Particulars {
    Size {
        dimension: usize,
        count: u32,
        nominal: f64,
        lower: Option<f64>,
        upper: Option<f64>,
        unit: Value,
        limits_from: Option<Basis>,
        fit: Option<String>,
    },
    Tolerance {
        characteristic: Option<&'static str>,
        zone: f64,
        modifiers: Vec<String>,
        datums: Vec<String>,
    },
    Finish {
        roughness: String,
        machined: Option<bool>,
    },
}

#[derive(Serialize)]
struct Note {
    text: String,
    center: [f64; 2],
}

#[derive(Serialize, Default)]
pub struct Facts {
    characteristics: Vec<Characteristic>,
    general_tolerance: Option<General>,
    notes: Vec<Note>,
    revisions: Vec<Revision>,
}

/// Its kind, its text and the rest.
fn described(content: &Content, sheet: &Sheet) -> (&'static str, String, Option<Particulars>) {
    match *content {
        Content::Size { dimension, deviations, basis } => {
            let (own, callout) = (&sheet.dimensions[dimension], &sheet.dimensions[dimension].callout);
            let tidy = |size: f64| (size * 1e6).round() / 1e6;
            let [lower, upper] = [0, 1].map(|k| deviations.map(|own| tidy(callout.nominal.value + own[k])));
            let unit =
                if callout.sign == Sign::Degrees { "degree".into() } else { serde_json::json!(sheet.size.units) };
            let (count, nominal, fit) = (callout.count.unwrap_or(1), tidy(callout.nominal.value), callout.fit.clone());
            let kind = match callout.sign {
                _ if callout.hole.tap_drill.is_some() => "thread",
                Sign::Chamfer => "chamfer",
                _ => own.kind(),
            };
            (
                kind,
                own.text.clone(),
                Some(Particulars::Size { dimension, count, nominal, lower, upper, unit, limits_from: basis, fit }),
            )
        }
        Content::Symbol(demand) => match demand.clone() {
            Demand::Tolerance { characteristic, zone, modifiers, datums } => {
                let words =
                    [characteristic.unwrap_or("?").into(), zone.to_string()].into_iter().chain(modifiers.clone());
                let text = [words.collect::<Vec<String>>().join(" ")]
                    .into_iter()
                    .chain(datums.clone())
                    .collect::<Vec<_>>()
                    .join(" | ");
                ("tolerance", text, Some(Particulars::Tolerance { characteristic, zone, modifiers, datums }))
            }
            Demand::Datum(letter) => ("datum", letter, None),
            Demand::Finish { is_machined, roughness } => {
                ("finish", roughness.clone(), Some(Particulars::Finish { roughness, machined: is_machined }))
            }
        },
    }
}

/// One of the part's lines, in words.
fn feature(shape: &Shape, sheet: &Sheet, views: &[View]) -> String {
    let size =
        |pixels: f64| (1e2 * sheet.to_model().of(Pixels(pixels)).0 / sheet.size.units.millimetres()).round() / 1e2;
    let what = match shape {
        Shape::Arc(arc) if arc.is_circle() => format!("circle Ø{}", size(2.0 * arc.radius)),
        Shape::Arc(arc) => format!("arc R{}", size(arc.radius)),
        Shape::Curve(_) => "curve".into(),
        Shape::Bar(..) => {
            let way = shape.level_axis(0.02 * shape.length()).map_or("slanted", |k| ["level", "upright"][k]);
            format!("{way} line {} long", size(shape.length()))
        }
    };
    let view = views.iter().find(|view| view.on_sheet.0.grown(sheet.outline_width).contains(shape.middle()));
    view.map_or(what.clone(), |view| format!("{what} in the {} view", view.facing.name()))
}

impl Facts {
    pub fn new(sheet: &Sheet, views: &[View], source: &Source) -> Self {
        let facts::Facts { characteristics: all, general, notes, revisions } = facts::Facts::of(sheet);
        let number_of = |wanted: usize| {
            all.iter().position(|own| matches!(own.content, Content::Size { dimension, .. } if dimension == wanted))
        };
        let characteristic = |(own, number): (&facts::Characteristic, usize)| {
            let (kind, text, particulars) = described(&own.content, sheet);
            Characteristic {
                number,
                kind,
                text,
                at: source.place(Pixels(own.bounds.center())),
                points_at: own.tip.map(|tip| source.place(Pixels(tip))),
                wire: own.wire,
                feature: own.wire.map(|i| feature(&sheet.wires[i].1.shape, sheet, views)),
                of: own.of.and_then(number_of).map(|i| i + 1),
                particulars,
            }
        };
        Self {
            characteristics: all.iter().zip(1..).map(characteristic).collect(),
            general_tolerance: Some(general).filter(|own| *own != General::default()),
            notes: notes
                .into_iter()
                .map(|own| Note { center: source.place(Pixels(own.bounds.center())), text: own.text })
                .collect(),
            revisions,
        }
    }

    pub fn csv(&self) -> Vec<u8> {
        let bare = |value: &Value| value.as_str().map_or(value.to_string(), String::from);
        let cell = |value: &Value| match value {
            Value::Null => String::new(),
            Value::Number(number) => number.as_f64().unwrap_or_default().to_string(),
            Value::Array(items) => table::inert(&items.iter().map(bare).collect::<Vec<_>>().join(" ")),
            other => table::inert(&bare(other)),
        };
        let row = |own: &Characteristic| {
            let fields = serde_json::json!(own);
            COLUMNS.map(|name| cell(&fields[name]))
        };
        table::write(COLUMNS, self.characteristics.iter().map(row))
    }
}
