//! An entity's line type, weight and purpose, from itself, its layer or the block that it is in.

use super::hints;
use super::tables::Tables;
use super::tags::Record;
use crate::input::{Dashes, Purpose};

/// Beginnings of the names of line types.
const EVEN_WORDS: [&str; 4] = ["HID", "DASHED", "VERDECKT", "STRICHLINIE"];
const CHAIN_WORDS: [&str; 5] = ["CENTER", "CENTRE", "DASHDOT", "PHANTOM", "DIVIDE"];
/// The weight that stands for BYBLOCK.
const WEIGHT_BY_BLOCK: f64 = -2.0;

#[derive(Clone)]
pub struct Pen {
    pub layer: String,
    /// Whether its layer is off, or is not plotted.
    pub is_off: bool,
    pub dashes: Dashes,
    pub weight: Option<f64>,
    /// What its entity is for, and what its layer's name suggests.
    pub purpose: Option<Purpose>,
    pub hint: Option<Purpose>,
}

fn mentions(name: &str, beginnings: &[&str]) -> bool {
    name.split(|c: char| !c.is_alphabetic()).any(|word| beginnings.iter().any(|beginning| word.starts_with(beginning)))
}

/// By the line type's pattern, or by its name if the file defines none.
fn dashes(tables: &Tables, line_type: &str) -> Dashes {
    let pattern: Vec<f64> =
        tables.line_types.get(line_type).iter().flat_map(|record| record.all(49)).map(|value| value.number()).collect();
    let (shortest, longest) = pattern
        .iter()
        .filter(|&&length| length >= 0.0)
        .fold((f64::MAX, 0.0), |(low, high): (f64, f64), &length| (low.min(length), high.max(length)));
    match pattern.iter().any(|&length| length < 0.0) {
        true if longest > 1.5 * shortest => Dashes::Chain,
        true => Dashes::Even,
        false if mentions(line_type, &CHAIN_WORDS) => Dashes::Chain,
        false if mentions(line_type, &EVEN_WORDS) => Dashes::Even,
        false => Dashes::Solid,
    }
}

impl Pen {
    pub fn outermost() -> Self {
        Self { layer: "0".into(), is_off: false, dashes: Dashes::Solid, weight: None, purpose: None, hint: None }
    }

    /// The pen of an entity in a block that was placed with this one; `None` if it is frozen or invisible.
    pub fn of(&self, entity: &Record, tables: &Tables) -> Option<Self> {
        let name =
            Some(entity.name(8)).filter(|name| !name.is_empty() && name != "0").unwrap_or_else(|| self.layer.clone());
        let layer = tables.layers.get(&name);
        let is_off =
            name == "DEFPOINTS" || layer.is_some_and(|layer| layer.number(62) < 0.0 || layer.get(290) == Some(0.0));
        if layer.is_some_and(|layer| layer.flags(70) & 1 == 1) || entity.flags(60) == 1 {
            return None;
        }
        let drawn = match entity.name(6).as_str() {
            "BYBLOCK" => self.dashes,
            "" | "BYLAYER" => layer.map_or(Dashes::Solid, |layer| dashes(tables, &layer.name(6))),
            own => dashes(tables, own),
        };
        let weight = match entity.get(370) {
            Some(WEIGHT_BY_BLOCK) => self.weight,
            own => own
                .filter(|&weight| weight >= 0.0)
                .or(layer.and_then(|layer| layer.get(370)))
                .filter(|&weight| weight >= 0.0),
        };
        let dashes = if drawn == Dashes::Solid && hints::is_hidden(&name) { Dashes::Even } else { drawn };
        Some(Self { hint: hints::purpose(&name), layer: name, is_off, dashes, weight, purpose: self.purpose })
    }
}
