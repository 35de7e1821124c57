//! `report.json`. Positions are pixels of the page as it was given, or a DXF file's own coordinates.

mod drawing;
mod model;

use crate::annotation::Sheet;
use crate::finding::Doubt;
use crate::geometry::{Paper, Pixels, Point, Scale};
use crate::verify::Verdict;
use crate::verify::parts_list::Item;
use nalgebra::Matrix3;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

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
    /// Every place where the same is in doubt, if there are several. The first is `at`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub places: Vec<[f64; 2]>,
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

impl Finding {
    pub(crate) fn new(code: &str, message: String, at: Option<[f64; 2]>) -> Self {
        Self { code: code.into(), message, at, places: Vec::new() }
    }
}

/// One finding for each thing that is said, with all the places that it is said of.
fn findings(doubts: &[Doubt], place: impl Fn(&Doubt) -> [f64; 2]) -> Vec<Finding> {
    let (mut sorted, mut found): (Vec<&Doubt>, Vec<Finding>) = (doubts.iter().collect(), Vec::new());
    sorted.sort_by_key(|doubt| doubt.code);
    let mut numbers = BTreeMap::new();
    for doubt in sorted {
        let number = *numbers.entry((doubt.code, &doubt.message)).or_insert(found.len());
        if number == found.len() {
            found.push(Finding::new(doubt.code.name(), doubt.message.clone(), Some(place(doubt))));
        }
        found[number].places.push(place(doubt));
    }
    found.iter_mut().filter(|own| own.places.len() == 1).for_each(|own| own.places.clear());
    found
}

impl Report {
    /// `middle` is the page's.
    pub fn new(source: &Source, middle: Pixels<Point>, sheet: &Sheet, verdict: &Verdict, items: &[Item]) -> Self {
        let findings = findings(&verdict.doubts, |doubt| source.place(doubt.at.unwrap_or(middle)));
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
            drawing: Default::default(),
        }
    }

    pub fn json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a report holds only strings, numbers and lists") + "\n"
    }
}
