//! Reads the model space of a DXF file, R12 to R2018, as a flat [`Drawing`].

mod curves;
mod dimension;
mod entities;
mod hatch;
mod pens;
mod tags;
mod text;

pub use tags::is_dxf;

use super::Drawing;
use crate::options::Units;
use std::collections::BTreeMap;
use tags::Record;

/// The parts of a file that entities refer to, by name.
#[derive(Default)]
struct Tables<'a> {
    layers: BTreeMap<String, &'a Record>,
    line_types: BTreeMap<String, &'a Record>,
    dimension_styles: BTreeMap<String, &'a Record>,
    /// Each block's own record, then its entities.
    blocks: BTreeMap<String, &'a [Record]>,
}

fn section<'a>(records: &'a [Record], name: &str) -> &'a [Record] {
    let start =
        records.iter().position(|record| record.kind == "SECTION" && record.name(2) == name).unwrap_or(records.len());
    records[start..].split(|record| record.kind == "ENDSEC").next().unwrap_or_default()
}

fn units(header: &Record) -> Option<Units> {
    let stated = header.tags.windows(2).find(|pair| pair[0].1.text().trim() == "$INSUNITS")?;
    match stated[1].1.number() as i64 {
        1 => Some(Units::Inch),
        2 => Some(Units::Foot),
        4 => Some(Units::Mm),
        5 => Some(Units::Cm),
        6 => Some(Units::Metre),
        _ => None,
    }
}

pub fn read(bytes: &[u8]) -> Result<Drawing, String> {
    if tags::has_more_records(bytes, entities::MOST_ENTITIES) {
        return Err(format!("it has more than the limit of {} entities", entities::MOST_ENTITIES));
    }
    let records = tags::records(bytes)?;
    let table = |kind: &str| {
        section(&records, "TABLES")
            .iter()
            .filter(|record| record.kind == kind)
            .map(|record| (record.name(2), record))
            .collect()
    };
    let blocks = section(&records, "BLOCKS").get(1..).unwrap_or_default().split(|record| record.kind == "ENDBLK");
    let blocks = blocks.filter_map(|block| Some((block.first()?.name(2), block))).collect();
    let tables =
        Tables { layers: table("LAYER"), line_types: table("LTYPE"), dimension_styles: table("DIMSTYLE"), blocks };
    let mut drawing = entities::flatten(&tables, section(&records, "ENTITIES").get(1..).unwrap_or_default())?;
    drawing.units = section(&records, "HEADER").first().and_then(units);
    Ok(drawing)
}
