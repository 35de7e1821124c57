//! `report.json`. Positions are pixels of the page as it was given, or a DXF file's own coordinates.

mod drawing;
mod facts;
mod findings;
mod model;

pub use findings::Finding;

use crate::annotation::Sheet;
use crate::fair::Fidelity;
use crate::finding::Doubt;
use crate::geometry::{Paper, Pixels, Point, Scale};
use crate::verify::Verdict;
use crate::verify::parts_list::Item;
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

#[derive(Serialize)]
pub struct Report {
    schema: u32,
    pub status: Status,
    width: u32,
    height: u32,
    pub findings: Vec<Finding>,
    pub options_unused: Vec<String>,
    pub decision: Option<crate::corrections::Decision>,
    #[serde(flatten)]
    model: model::Model,
    pub drawn_to_size: bool,
    pub fidelity: Option<Fidelity>,
    #[serde(flatten)]
    pub facts: facts::Facts,
    #[serde(flatten)]
    drawing: drawing::Drawing,
}

/// The page as it was given: its width and height, and the way to it from the stages' pixels.
pub struct Source {
    pub size: (u32, u32),
    pub from_pixels: Matrix3<f64>,
    /// If the user or the file says.
    pub paper: Option<Scale<Pixels, Paper>>,
}

fn rounded(value: f64) -> f64 {
    (value * 1e4).round() / 1e4
}

impl Source {
    fn place(&self, Pixels(p): Pixels<Point>) -> [f64; 2] {
        self.from_pixels.transform_point(&p).map(rounded).into()
    }

    /// The page's pixels in one of the stages'.
    fn zoom(&self) -> f64 {
        self.from_pixels.column(0).norm()
    }
}

impl Report {
    /// `middle` is the page's.
    pub fn new(source: &Source, middle: Pixels<Point>, sheet: &Sheet, verdict: &Verdict, items: &[Item]) -> Self {
        let findings = findings::grouped(&verdict.doubts, |doubt| source.place(doubt.at.unwrap_or(middle)));
        let (width, height) = source.size;
        let status = if findings.is_empty() && verdict.solid.is_some() { Status::Verified } else { Status::Review };
        Self {
            schema: SCHEMA,
            status,
            width,
            height,
            findings,
            options_unused: Vec::new(),
            decision: None,
            model: model::Model::new(sheet, verdict, items, source),
            drawn_to_size: false,
            fidelity: None,
            facts: facts::Facts::new(sheet, verdict.arrangement.as_ref().map_or(&[], |own| &own.views), source),
            drawing: drawing::Drawing::new(sheet, verdict, source),
        }
    }

    pub fn failed((width, height): (u32, u32), doubts: impl IntoIterator<Item = Doubt>) -> Self {
        let at = (width > 0).then(|| [width / 2, height / 2].map(f64::from));
        let findings = doubts.into_iter().map(|own| Finding::new(own.code.name(), own.message, at)).collect();
        Self {
            schema: SCHEMA,
            status: Status::Failed,
            width,
            height,
            findings,
            options_unused: Vec::new(),
            decision: None,
            model: Default::default(),
            drawn_to_size: false,
            fidelity: None,
            facts: Default::default(),
            drawing: Default::default(),
        }
    }

    pub fn json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a report holds only strings, numbers and lists") + "\n"
    }
}
