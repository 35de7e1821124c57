//! `form.json`: what a reviewer said once of all the sheets in a result folder and below it.

use super::{Change, MOST_CHANGES, SCHEMA, edited};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

pub const FILE: &str = "form.json";
/// The share by which the shapes of two scans of one printed form may differ, through their margins.
const SAME_SHAPE: f64 = 0.05;

/// A change, with the size of the page whose pixels its places are.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shared {
    #[serde(skip_serializing_if = "Option::is_none")]
    page: Option<[f64; 2]>,
    #[serde(flatten)]
    change: Change,
}

#[derive(Serialize, Deserialize)]
pub struct Form {
    schema: u32,
    pub changes: Vec<Shared>,
}

impl Shared {
    /// Why it cannot hold for other sheets, if it cannot.
    fn fault(&self) -> Option<&'static str> {
        match self.change {
            Change::Units { .. } | Change::Projection { .. } | Change::Scale { .. } => None,
            Change::Ignore { .. } | Change::Cell { .. } | Change::Figure { name: None, .. } => {
                self.page.is_none_or(|size| size[0].min(size[1]) <= 0.0).then_some("has places, but no page's size")
            }
            _ => Some("is of a kind that is about one part, and no form"),
        }
    }

    /// The change in the pixels of another page. `None` if it has places and that page is of another shape.
    pub fn on(&self, size: [f64; 2]) -> Option<Change> {
        let mut change = self.change.clone();
        for place in change.places() {
            let zoom = self.page.map(|page| [size[0] / page[0], size[1] / page[1]]);
            let [across, down] = zoom.filter(|[across, down]| (across / down - 1.0).abs() < SAME_SHAPE)?;
            *place = [place[0] * across, place[1] * down];
        }
        Some(change)
    }
}

impl Form {
    /// The file that speaks for a sheet's folder within `out`: the nearest above it.
    pub fn nearest(out: &Path, folder: &Path) -> Option<PathBuf> {
        folder.ancestors().skip(1).map(|above| out.join(above).join(FILE)).find(|file| file.is_file())
    }

    pub fn parse(bytes: &[u8]) -> Result<Self, String> {
        let own: Self = edited::parse(bytes)?;
        super::check(own.schema, own.changes.len())?;
        let faults = (1..).zip(&own.changes).filter_map(|(number, own)| Some((number, own.fault()?)));
        match { faults }.next() {
            Some((number, fault)) => Err(format!("its change {number} {fault}")),
            None => Ok(own),
        }
    }

    /// An empty one if there is no such file.
    pub fn read(file: &Path) -> Result<Self, String> {
        if !file.is_file() {
            return Ok(Self { schema: SCHEMA, changes: Vec::new() });
        }
        Self::parse(&std::fs::read(file).map_err(|error| error.to_string())?)
    }

    pub fn json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a form holds only strings, numbers and lists") + "\n"
    }

    pub fn remove(&mut self, other: &Self) {
        self.changes.retain(|own| !other.changes.contains(own));
    }

    /// The later of two changes wins, so one that is said again moves to the end.
    pub fn add(&mut self, other: Self) -> Result<(), String> {
        self.remove(&other);
        self.changes.extend(other.changes);
        if self.changes.len() > MOST_CHANGES { Err(format!("it is full at {MOST_CHANGES} changes")) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_follow_a_pages_size_and_stay_off_pages_of_another_shape() {
        let text =
            r#"{"schema": 1, "changes": [{"kind": "ignore", "points": [[10, 20], [30, 40]], "page": [300, 200]}]}"#;
        let shared = &Form::parse(text.as_bytes()).unwrap().changes[0];
        assert_eq!(shared.on([600., 400.]), Some(Change::Ignore { points: [[20., 40.], [60., 80.]] }));
        assert_eq!([shared.on([400., 600.]), shared.on([0., 0.])], [None, None]);
        let of_a_part = Form::parse(br#"{"schema": 1, "changes": [{"kind": "delete", "at": [1, 2]}]}"#);
        assert!(of_a_part.is_err_and(|fault| fault.contains("change 1")));
    }
}
