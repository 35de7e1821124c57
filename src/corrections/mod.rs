//! `corrections.json`: what a reviewer changed on one sheet. Each change is tied to a place on the page, as the
//! report gives places, so that it outlives a rerun. No conversion writes or removes the file.

mod change;
mod edited;
pub mod form;

pub use change::{Change, Field, Run, Spacing, Sweep, ViewName};

use crate::geometry::Point;
use crate::options::Options;
use form::{Form, Shared};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

pub const FILE: &str = "corrections.json";
const SCHEMA: u32 = 1;
/// Far more than a reviewer makes; each is compared with every wire.
const MOST_CHANGES: usize = 2000;
/// The scales that `--scale` takes.
const SCALES: std::ops::Range<f64> = 1e-6..1e6;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Ruling {
    Accepted,
    Rejected,
}

/// A reviewer's word on the result, which never changes its status.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Decision {
    pub ruling: Ruling,
    #[serde(default)]
    pub note: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Corrections {
    schema: u32,
    #[serde(default)]
    pub changes: Vec<Change>,
    pub decision: Option<Decision>,
    /// Why the sheet's file could not be used.
    #[serde(skip_deserializing)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fault: Option<String>,
    /// What is said of the sheet's whole folder. The file keeps it only with a decision, which was made on it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    form: Vec<Shared>,
    /// Why the folder's file could not be used.
    #[serde(skip)]
    pub form_fault: Option<String>,
}

impl Default for Corrections {
    fn default() -> Self {
        Self { schema: SCHEMA, changes: Vec::new(), decision: None, fault: None, form: Vec::new(), form_fault: None }
    }
}

fn check(schema: u32, changes: usize) -> Result<(), String> {
    match schema {
        SCHEMA if changes <= MOST_CHANGES => Ok(()),
        SCHEMA => Err(format!("it has more than {MOST_CHANGES} changes")),
        _ => Err(format!("its schema is {schema}, and this version reads {SCHEMA}")),
    }
}

impl Corrections {
    pub fn parse(bytes: &[u8]) -> Result<Self, String> {
        let mut own: Self = edited::parse(bytes)?;
        check(own.schema, own.changes.len().max(own.form.len()))?;
        own.form.retain(|_| own.decision.is_some());
        Ok(own)
    }

    /// Those in a sheet's folder; none if it has no such file.
    pub fn of(folder: &Path) -> Self {
        let file = Some(folder.join(FILE)).filter(|file| file.is_file());
        let read = |file| std::fs::read(file).map_err(|error| error.to_string()).and_then(|bytes| Self::parse(&bytes));
        file.map_or(Ok(Self::default()), read).unwrap_or_else(|fault| Self { fault: Some(fault), ..Self::default() })
    }

    /// The form that a sheet in a folder within `out` follows. One that has been decided on follows none.
    pub fn form_file(&self, out: &Path, folder: &Path) -> Option<PathBuf> {
        Form::nearest(out, folder).filter(|_| self.decision.is_none())
    }

    pub fn with_form(self, out: &Path, folder: &Path) -> Self {
        match self.form_file(out, folder).map(|file| Form::read(&file)) {
            Some(Ok(form)) => Self { form: form.changes, ..self },
            Some(Err(fault)) => Self { form_fault: Some(fault), ..self },
            None => self,
        }
    }

    /// With the form's changes as the sheet's own. They come first, so that the sheet's overrule them.
    pub fn on_a_page(&self, (width, height): (u32, u32)) -> Self {
        let shared = self.form.iter().filter_map(|own| own.on([width.into(), height.into()]));
        Self { changes: shared.chain(self.changes.iter().cloned()).collect(), form: Vec::new(), ..self.clone() }
    }

    pub fn json(&self) -> String {
        serde_json::to_string_pretty(self).expect("corrections hold only strings, numbers and lists") + "\n"
    }

    /// The changes with their places mapped, but for those that `map` refuses.
    pub fn mapped(&self, map: impl Fn(Point) -> Option<Point>) -> Vec<Change> {
        let mapped = |mut change: Change| {
            change.places().into_iter().try_for_each(|place| map((*place).into()).map(|p| *place = p.into()))?;
            Some(change)
        };
        self.changes.iter().cloned().filter_map(mapped).collect()
    }

    /// The options, with the reviewer's units, scale and projection over them.
    pub fn over(&self, options: &Options) -> Options {
        let mut options = options.clone();
        for change in &self.changes {
            match *change {
                Change::Units { units } => options.units = Some(units),
                Change::Projection { projection } => options.projection = Some(projection),
                Change::Scale { scale } if SCALES.contains(&scale) => options.scale = Some(scale),
                _ => {}
            }
        }
        options
    }
}
