//! Tables as CSV.

/// A spreadsheet would run a cell that starts like a formula.
pub fn inert(cell: &str) -> String {
    format!("{}{cell}", if cell.starts_with(['=', '+', '-', '@', '\t', '\r']) { "'" } else { "" })
}

pub fn write<const N: usize>(heading: [&str; N], rows: impl Iterator<Item = [String; N]>) -> Vec<u8> {
    const IN_MEMORY: &str = "rows of one length can be written to memory";
    let mut csv = csv::Writer::from_writer(Vec::new());
    [heading.map(String::from)].into_iter().chain(rows).try_for_each(|row| csv.write_record(row)).expect(IN_MEMORY);
    csv.into_inner().expect(IN_MEMORY)
}
