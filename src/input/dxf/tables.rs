//! The parts of a file that entities refer to, by name or by handle.

use super::tags::Record;
use crate::options::Units;
use std::collections::BTreeMap;

/// A record, with those that belong to it: a POLYLINE's corners, or an INSERT's attributes.
pub type Entity<'a> = &'a [Record];

pub struct Tables<'a> {
    header: Option<&'a Record>,
    pub layers: BTreeMap<String, &'a Record>,
    pub line_types: BTreeMap<String, &'a Record>,
    pub text_styles: BTreeMap<String, &'a Record>,
    pub dimension_styles: BTreeMap<String, &'a Record>,
    /// Each block's own record, then its entities.
    pub blocks: BTreeMap<String, &'a [Record]>,
    by_handle: BTreeMap<String, &'a [Record]>,
    /// The handle by which an entity is sorted, if it is not drawn in the order of its own.
    sort_handles: BTreeMap<String, &'a str>,
}

/// Its own record comes first.
pub fn section<'a>(records: &'a [Record], name: &str) -> &'a [Record] {
    let start =
        records.iter().position(|record| record.kind == "SECTION" && record.name(2) == name).unwrap_or(records.len());
    records[start..].split(|record| record.kind == "ENDSEC").next().unwrap_or_default()
}

/// The entities after a section's or a block's own record.
pub fn entities(records: &[Record]) -> Vec<Entity<'_>> {
    let belongs = |_: &Record, next: &Record| ["VERTEX", "ATTRIB", "SEQEND"].contains(&next.kind.as_str());
    records.get(1..).unwrap_or_default().chunk_by(belongs).collect()
}

impl<'a> Tables<'a> {
    pub fn new(records: &'a [Record]) -> Self {
        let table = |kind: &str| {
            let entries = section(records, "TABLES").iter().filter(|record| record.kind == kind);
            entries.map(|record| (record.name(2), record)).collect()
        };
        let blocks = section(records, "BLOCKS").get(1..).unwrap_or_default().split(|record| record.kind == "ENDBLK");
        // The table's own handle is the first of its code.
        let sorted = |table: &'a Record| {
            let keys = table.all(5).map(|handle| handle.text().trim());
            let entities = table.all(331).map(|handle| handle.text().trim().to_uppercase());
            entities.zip(keys.skip(1))
        };
        Self {
            header: section(records, "HEADER").first(),
            layers: table("LAYER"),
            line_types: table("LTYPE"),
            text_styles: table("STYLE"),
            dimension_styles: table("DIMSTYLE"),
            blocks: blocks.filter_map(|block| Some((block.first()?.name(2), block))).collect(),
            by_handle: entities(records)
                .into_iter()
                .map(|own| (own[0].name(5), own))
                .filter(|own| !own.0.is_empty())
                .collect(),
            sort_handles: records.iter().filter(|record| record.kind == "SORTENTSTABLE").flat_map(sorted).collect(),
        }
    }

    pub fn handled(&self, handle: &str) -> Option<Entity<'a>> {
        self.by_handle.get(&handle.trim().to_uppercase()).copied()
    }

    /// The record that a dictionary holds under a name.
    pub fn entry(&self, dictionary: &Record, name: &str) -> Option<&'a Record> {
        let pair = dictionary.tags.windows(2).find(|pair| pair[0].0 == 3 && pair[0].1.text().trim() == name)?;
        self.handled(pair[1].1.text()).map(|entity| &entity[0])
    }

    /// Sorts entities as they are painted, which matters only if one hides another.
    pub fn sort(&self, entities: &mut [Entity]) {
        if !self.sort_handles.is_empty() && entities.iter().any(|entity| entity[0].kind == "WIPEOUT") {
            entities.sort_by_cached_key(|entity| {
                let own = entity[0].name(5);
                u64::from_str_radix(self.sort_handles.get(&own).copied().unwrap_or(&own), 16).unwrap_or(0)
            });
        }
    }

    pub fn setting(&self, name: &str) -> Option<f64> {
        let pair = self.header?.tags.windows(2).find(|pair| pair[0].1.text().trim() == name)?;
        Some(pair[1].1.number())
    }

    pub fn units(&self) -> Option<Units> {
        match self.setting("$INSUNITS")? as i64 {
            1 => Some(Units::Inch),
            2 => Some(Units::Foot),
            4 => Some(Units::Mm),
            5 => Some(Units::Cm),
            6 => Some(Units::Metre),
            _ => None,
        }
    }
}
