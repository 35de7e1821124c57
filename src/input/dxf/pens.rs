//! An entity's line type, weight and purpose, from itself, its layer or the block that it is in.

use super::Tables;
use super::tags::Record;
use crate::input::{Dashes, Purpose};

/// Beginnings of the words in layer names that tell a purpose, in English, German, French, Spanish and Italian.
const PURPOSES: [(Purpose, &[&str]); 5] = [
    (Purpose::Hatch, &["HATCH", "SCHRAFF", "HACHUR", "RAYAD", "TRATTEGGIO"]),
    (Purpose::Dimension, &["DIM", "BEMA", "COTE", "COTA", "QUOT"]),
    (Purpose::Center, &["CENTER", "CENTRE", "AXE", "AXIS", "MITTE", "ACHSE", "EJE"]),
    (Purpose::Frame, &["BORDER", "FRAME", "TITLE", "RAHMEN", "SCHRIFTFELD", "CARTOUCHE", "CADRE"]),
    (Purpose::Construction, &["AUX", "CONSTR", "HILFS"]),
];
const HIDDEN_WORDS: [&str; 6] = ["HID", "DASHED", "VERDECKT", "UNSICHTBAR", "CACH", "OCULT"];
const CHAIN_WORDS: [&str; 5] = ["CENTER", "CENTRE", "DASHDOT", "PHANTOM", "DIVIDE"];
/// The weight that stands for BYBLOCK.
const WEIGHT_BY_BLOCK: f64 = -2.0;

#[derive(Clone)]
pub struct Pen {
    layer: String,
    pub dashes: Dashes,
    pub weight: Option<f64>,
    pub purpose: Option<Purpose>,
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
        false if mentions(line_type, &HIDDEN_WORDS) => Dashes::Even,
        false => Dashes::Solid,
    }
}

impl Pen {
    pub fn model_space() -> Self {
        Self { layer: "0".into(), dashes: Dashes::Solid, weight: None, purpose: None }
    }

    /// The pen of an entity in a block that was placed with this one; `None` if it does not plot.
    pub fn of(&self, entity: &Record, tables: &Tables) -> Option<Self> {
        let name =
            Some(entity.name(8)).filter(|name| !name.is_empty() && name != "0").unwrap_or_else(|| self.layer.clone());
        let layer = tables.layers.get(&name);
        let is_off = layer
            .is_some_and(|layer| layer.number(62) < 0.0 || layer.flags(70) & 1 == 1 || layer.get(290) == Some(0.0));
        if is_off || name == "DEFPOINTS" || entity.flags(60) == 1 || entity.flags(67) == 1 {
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
        let named = PURPOSES.iter().find(|(_, words)| mentions(&name, words)).map(|(purpose, _)| *purpose);
        let dashes = if drawn == Dashes::Solid && mentions(&name, &HIDDEN_WORDS) { Dashes::Even } else { drawn };
        let inherited = self.purpose.filter(|&purpose| purpose == Purpose::Dimension);
        Some(Self { layer: name, dashes, weight, purpose: inherited.or(named) })
    }
}
