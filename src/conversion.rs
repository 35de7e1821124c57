//! The result for one page, and its files.

use crate::Error;
use crate::corrections::{Corrections, Ruling};
use crate::export::report::{Finding, Report, Status};
use crate::export::{debug, dxf, files, pdf, render, step, stl, svg};
use crate::fair::{FairCopy, Fidelity};
use crate::finding::Code;
use crate::pages::review::{self, Scene};
use crate::solid::Solid;
use crate::verify::parts_list::Item;
use std::path::Path;

/// Everything that came of one page.
pub struct Conversion {
    report: Report,
    made: Made,
    corrections: Corrections,
}

/// What the stages made; nothing, for a page that failed.
#[derive(Default)]
pub struct Made {
    pub drawing: Option<FairCopy>,
    /// The millimetres of paper in one of its pixels, if they are known.
    pub paper: Option<f64>,
    pub underlay: Option<dxf::Underlay>,
    /// The best solid, then its alternatives.
    pub solids: Vec<Solid>,
    /// The solids of other readings, each with its layout in words.
    pub runners_up: Vec<(String, Solid)>,
    /// The distinct parts, if there are several.
    pub items: Vec<Item>,
    pub pictures: Vec<(&'static str, Vec<u8>)>,
    pub scene: Scene,
}

impl Conversion {
    pub(crate) fn new(mut report: Report, made: Made, corrections: Corrections) -> Self {
        report.decision = corrections.decision.clone();
        Self { report, made, corrections }
    }

    pub(crate) fn unreadable(error: &Error) -> Self {
        Self::new(
            Report::failed((0, 0), [Code::Unreadable.says(error.to_string())]),
            Made::default(),
            Corrections::default(),
        )
    }

    pub(crate) fn ruling(&self) -> Option<Ruling> {
        self.corrections.decision.as_ref().map(|decision| decision.ruling)
    }

    pub(crate) fn fidelity(&self) -> Option<Fidelity> {
        self.report.fidelity
    }

    pub(crate) fn options_unused(&self) -> Vec<String> {
        self.report.options_unused.clone()
    }

    pub(crate) fn number_and_title(&self) -> (Option<String>, Option<String>) {
        let fields =
            self.made.drawing.as_ref().map(|drawing| drawing.sheet.title_block.fields.clone()).unwrap_or_default();
        (fields.number, fields.title)
    }

    /// How far the result can be trusted.
    pub fn status(&self) -> Status {
        self.report.status
    }

    /// What a person should check. Empty exactly when the result is verified.
    pub fn findings(&self) -> &[Finding] {
        &self.report.findings
    }

    /// The contents of `report.json`.
    pub fn report_json(&self) -> String {
        self.report.json()
    }

    /// The best solid as STEP AP214, under a product name, if there is a solid.
    pub fn step(&self, name: &str) -> Option<String> {
        let item = |part: usize| self.made.items.iter().find(|item| item.members.contains(&part));
        self.made
            .solids
            .first()
            .map(|solid| step::write(solid, name, |part| item(part).map(|item| item.name.clone()).unwrap_or_default()))
    }

    #[cfg(feature = "truck")]
    pub(crate) fn solid(&self) -> Option<&Solid> {
        self.made.solids.first()
    }

    /// The best solid as binary STL, if there is a solid.
    pub fn stl(&self) -> Option<Vec<u8>> {
        self.made.solids.first().map(|solid| stl::write(&solid.mesh))
    }

    /// The vectorized sheet as DXF, unless the conversion failed.
    pub fn dxf(&self) -> Option<String> {
        self.made.drawing.as_ref().map(|copy| dxf::write(copy, self.made.underlay.as_ref()))
    }

    /// The outlines of a flat part as DXF, for cutting. `None` unless the solid is of one even thickness.
    pub fn profile(&self) -> Option<String> {
        self.made.solids.first().and_then(dxf::profile::write)
    }

    /// The vectorized sheet as SVG, unless the conversion failed.
    pub fn svg(&self) -> Option<String> {
        self.made.drawing.as_ref().map(svg::write)
    }

    /// The vectorized sheet as a PDF whose text can be searched, unless the conversion failed.
    pub fn pdf(&self) -> Option<Vec<u8>> {
        self.made.drawing.as_ref().map(|copy| pdf::write(copy, self.made.paper))
    }

    /// Writes the result folder, replacing an earlier result there and touching no other file.
    /// `report.json` goes first and comes back last, so a folder that has one is complete.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        self.write_listed(folder.as_ref()).map(drop)
    }

    /// Gives each file that it wrote, within the folder, with its length.
    pub(crate) fn write_listed(&self, folder: &Path) -> Result<Vec<(String, u64)>, Error> {
        let mut written = Vec::new();
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        let mut put = |file: &str, content: Option<&[u8]>| match content {
            Some(content) => {
                files::write(&folder.join(file), content).map(|()| written.push((file.into(), content.len() as u64)))
            }
            None => files::remove(&folder.join(file)),
        };
        put("report.json", None)?;
        let folders = ["alternatives", "parts", "debug", ""].map(|within| folder.join(within));
        folders.iter().for_each(|own| files::remove_drafts(own));
        put("drawing.dxf", self.dxf().as_deref().map(str::as_bytes))?;
        put("drawing.svg", self.svg().as_deref().map(str::as_bytes))?;
        put("drawing.pdf", self.pdf().as_deref())?;
        put(dxf::UNDERLAY, self.made.underlay.as_ref().map(|own| own.png.as_slice()))?;
        put("characteristics.csv", self.made.drawing.as_ref().map(|_| self.report.facts.csv()).as_deref())?;
        put("thumbnail.png", self.made.solids.first().map(|solid| render::thumbnail(&solid.mesh)).as_deref())?;
        put("profile.dxf", self.profile().as_deref().map(str::as_bytes))?;
        put("model.step", self.step(&name).as_deref().map(str::as_bytes))?;
        put("model.stl", self.stl().as_deref())?;
        let alternatives: Vec<(&Solid, &str)> = self.made.solids.iter().skip(1).map(|solid| (solid, &*name)).collect();
        let parts = self.made.items.iter().map(|item| (&item.solid, item.name.as_str())).collect();
        for (within, solids) in [("alternatives", alternatives), ("parts", parts)] {
            let was_written = |number: &usize| {
                ["step", "stl"].iter().any(|kind| folder.join(format!("{within}/{number}.{kind}")).exists())
            };
            let last = (solids.len() + 1..).take_while(was_written).last().unwrap_or(solids.len());
            // From the last, so that a run that is stopped leaves no gap in the numbers.
            for number in (solids.len() + 1..=last).rev().chain(1..=solids.len()) {
                let solid = solids.get(number - 1);
                let step = solid.map(|(solid, name)| step::write(solid, name, |part| format!("part {}", part + 1)));
                put(&format!("{within}/{number}.step"), step.as_deref().map(str::as_bytes))?;
                put(&format!("{within}/{number}.stl"), solid.map(|own| stl::write(&own.0.mesh)).as_deref())?;
            }
        }
        for picture in debug::NAMES {
            put(
                &format!("debug/{picture}"),
                self.made.pictures.iter().find(|own| own.0 == picture).map(|own| own.1.as_slice()),
            )?;
        }
        let Made { scene, solids, runners_up, .. } = &self.made;
        put(
            "review.html",
            Some(review::write(&name, &self.report, scene, solids, runners_up, &self.corrections).as_bytes()),
        )?;
        put("report.json", Some(self.report_json().as_bytes()))?;
        folders.iter().map(|own| own.as_path()).chain(folder.parent()).for_each(files::sync_names);
        Ok(written)
    }
}
