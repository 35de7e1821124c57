//! One sheet's result folder, and the summary that a batch keeps of it.

use crate::corrections::Ruling;
use crate::fair::Fidelity;
use crate::timing::Stopwatch;
use crate::{Conversion, Finding, Status};
use std::path::{Path, PathBuf};
use std::time::Duration;

pub(crate) const UNWRITABLE: &str = "unwritable";

/// What came of one sheet of a batch.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct SheetSummary {
    /// The file that the sheet came from.
    pub input: PathBuf,
    /// The sheet's result folder, within the output folder.
    pub folder: PathBuf,
    /// How far the result can be trusted.
    pub status: Status,
    /// What a person should check.
    pub findings: Vec<Finding>,
    /// The drawing number in the title block.
    pub number: Option<String>,
    /// The title in the title block.
    pub title: Option<String>,
    /// How long it took to convert.
    pub seconds: f64,
    /// The same by stage, if it was converted in this run. The stages' names may change between releases.
    #[serde(skip)]
    pub stages: Vec<(&'static str, Duration)>,
    /// Whether an earlier run made the result, from the same input and options.
    #[serde(skip)]
    pub is_unchanged: bool,
    /// The options that could not take effect on it, each with the reason.
    #[serde(default)]
    pub options_unused: Vec<String>,
    pub(crate) ruling: Option<Ruling>,
    #[serde(default)]
    pub(crate) fidelity: Option<Fidelity>,
    /// The files in its folder, with their lengths.
    #[serde(default)]
    pub(crate) files: Vec<(String, u64)>,
}

impl SheetSummary {
    /// Whether a reviewer accepted the result or rejected it. `None` until one has decided.
    pub fn is_accepted(&self) -> Option<bool> {
        self.ruling.map(|ruling| ruling == Ruling::Accepted)
    }
}

/// Writes a sheet's result folder. `watch` was started with its conversion.
pub(crate) fn store(
    out: &Path,
    input: PathBuf,
    folder: PathBuf,
    conversion: &Conversion,
    mut watch: Stopwatch,
) -> SheetSummary {
    let (status, findings, files) = match conversion.write_listed(&out.join(&folder)) {
        Ok(files) => (conversion.status(), conversion.findings().to_vec(), files),
        Err(error) => (Status::Failed, vec![Finding::new(UNWRITABLE, error.to_string(), None)], Vec::new()),
    };
    let ((number, title), stages) = (watch.lap("export", conversion.number_and_title()), watch.laps());
    SheetSummary {
        input,
        folder,
        status,
        findings,
        number,
        title,
        seconds: stages.iter().map(|stage| stage.1.as_secs_f64()).sum(),
        stages,
        is_unchanged: false,
        options_unused: conversion.options_unused(),
        ruling: conversion.ruling(),
        fidelity: conversion.fidelity(),
        files,
    }
}
