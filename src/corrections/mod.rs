//! `corrections.json`: what a reviewer changed on one sheet. Each change is tied to a place on the page, as the
//! report gives places, so that it outlives a rerun. No conversion writes or removes the file.

mod edited;

use crate::geometry::Point;
use crate::layer::Layer;
use crate::options::{Options, Projection, Units};
use serde::{Deserialize, Serialize};
use std::path::Path;

pub const FILE: &str = "corrections.json";
const SCHEMA: u32 = 1;
/// Far more than a reviewer makes; each is compared with every wire.
const MOST_CHANGES: usize = 2000;

pub type Place = [f64; 2];

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ViewName {
    Front,
    Top,
    Bottom,
    Left,
    Right,
    Rear,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Change {
    Retype {
        at: Place,
        text: String,
    },
    /// The distance between two places, as a dimension's text would give it.
    Measure {
        points: [Place; 2],
        text: String,
    },
    Layer {
        at: Place,
        layer: Layer,
    },
    Delete {
        at: Place,
    },
    Bar {
        points: [Place; 2],
        layer: Layer,
    },
    /// Its start, middle and end.
    Arc {
        points: [Place; 3],
        layer: Layer,
    },
    /// Its centre, and a point on it.
    Circle {
        points: [Place; 2],
        layer: Layer,
    },
    /// Two opposite corners.
    Ignore {
        points: [Place; 2],
    },
    View {
        at: Place,
        name: ViewName,
    },
    Units {
        units: Units,
    },
    Projection {
        projection: Projection,
    },
    /// The solid is known by [`crate::solid::Solid::likeness`], since ranks may change.
    Alternative {
        likeness: [f64; 4],
    },
}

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
}

impl Default for Corrections {
    fn default() -> Self {
        Self { schema: SCHEMA, changes: Vec::new(), decision: None, fault: None }
    }
}

impl Change {
    /// Where it puts a text, and that text.
    pub fn typed(&self) -> Option<(Point, &str)> {
        match self {
            Self::Retype { at, text } => Some(((*at).into(), text)),
            Self::Measure { points: [a, b], text } => Some((nalgebra::center(&(*a).into(), &(*b).into()), text)),
            _ => None,
        }
    }

    fn places(&mut self) -> &mut [Place] {
        match self {
            Self::Retype { at, .. } | Self::Layer { at, .. } | Self::Delete { at } | Self::View { at, .. } => {
                std::slice::from_mut(at)
            }
            Self::Bar { points, .. }
            | Self::Circle { points, .. }
            | Self::Ignore { points }
            | Self::Measure { points, .. } => points,
            Self::Arc { points, .. } => points,
            Self::Units { .. } | Self::Projection { .. } | Self::Alternative { .. } => &mut [],
        }
    }
}

impl Corrections {
    pub fn parse(bytes: &[u8]) -> Result<Self, String> {
        let text = edited::json(bytes);
        let as_meant = || serde_json::from_value(edited::as_meant(serde_json::from_str(&text).ok()?)).ok();
        // Only the first error knows its line.
        let own: Self = serde_json::from_str(&text).or_else(|error| as_meant().ok_or(error.to_string()))?;
        match own {
            Self { schema: SCHEMA, .. } if own.changes.len() <= MOST_CHANGES => Ok(own),
            Self { schema: SCHEMA, .. } => Err(format!("it has more than {MOST_CHANGES} changes")),
            Self { schema, .. } => Err(format!("its schema is {schema}, and this version reads {SCHEMA}")),
        }
    }

    /// Those in a sheet's folder; none if it has no such file.
    pub fn of(folder: &Path) -> Self {
        let file = Some(folder.join(FILE)).filter(|file| file.is_file());
        let read = |file| std::fs::read(file).map_err(|error| error.to_string()).and_then(|bytes| Self::parse(&bytes));
        file.map_or(Ok(Self::default()), read).unwrap_or_else(|fault| Self { fault: Some(fault), ..Self::default() })
    }

    pub fn json(&self) -> String {
        serde_json::to_string_pretty(self).expect("corrections hold only strings, numbers and lists") + "\n"
    }

    /// The changes with their places mapped, but for those that `map` refuses.
    pub fn mapped(&self, map: impl Fn(Point) -> Option<Point>) -> Vec<Change> {
        let mapped = |mut change: Change| {
            change.places().iter_mut().try_for_each(|place| map((*place).into()).map(|p| *place = p.into()))?;
            Some(change)
        };
        self.changes.iter().cloned().filter_map(mapped).collect()
    }

    /// The options, with the reviewer's units and projection over them.
    pub fn over(&self, options: &Options) -> Options {
        let mut options = options.clone();
        for change in &self.changes {
            match *change {
                Change::Units { units } => options.units = Some(units),
                Change::Projection { projection } => options.projection = Some(projection),
                _ => {}
            }
        }
        options
    }
}
