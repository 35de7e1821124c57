//! Reads a DXF file, R12 to R2018, as a flat [`Drawing`] of what it shows.

mod chords;
mod curves;
mod dimension;
mod entities;
mod formatting;
mod hatch;
mod hiding;
mod hints;
mod leaders;
mod pens;
mod shapes;
mod sketch;
mod spaces;
mod strays;
mod tables;
mod tags;
mod text;

pub use tags::is_dxf;

use super::Drawing;
use tables::Tables;

pub fn read(bytes: &[u8]) -> Result<Drawing, String> {
    if tags::has_more_records(bytes, entities::MOST_ENTITIES) {
        return Err(format!("it has more than the limit of {} entities", entities::MOST_ENTITIES));
    }
    let records = tags::records(bytes)?;
    let tables = Tables::new(&records);
    let sketch = strays::set_aside(spaces::sheet(&tables, tables::entities(tables::section(&records, "ENTITIES")))?);
    let sketch::Sketch { strokes, labels, triangles, unread, .. } = sketch;
    let lines = chords::joined(hints::weighed(strokes, &labels));
    Ok(Drawing { lines, labels, triangles, unread, units: tables.units(), ..Drawing::default() })
}
