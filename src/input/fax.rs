//! The fax codings of TIFF and CALS, which most archives use: CCITT run-length, Group 3 and Group 4.

use hayro_ccitt::{DecodeSettings, DecoderContext, EncodingMode};
use image::GrayImage;

/// What a page's tags say of its coding.
pub struct Coding {
    /// The Compression tag: 2, 3 or 4.
    pub scheme: u32,
    /// The T4Options tag.
    pub options: u32,
    /// The greys of the runs that the coding calls white and black.
    pub levels: [u8; 2],
}

impl Coding {
    pub const GROUP_4: Self = Self { scheme: 4, options: 0, levels: [255, 0] };
}

struct Painter<'a> {
    page: &'a mut GrayImage,
    corner: [u32; 2],
    columns: u32,
    rows: u32,
    levels: [u8; 2],
}

impl hayro_ccitt::Decoder for Painter<'_> {
    fn push_row(&mut self, changes: &[u32]) {
        let (width, y) = (self.page.width(), self.corner[1] + self.rows);
        self.rows += 1;
        let Some(row) = self.page.chunks_mut(width as usize).nth(y as usize) else { return };
        let place = |x: u32| self.corner[0].saturating_add(x).min(width) as usize;
        row[place(0)..place(self.columns)].fill(self.levels[0]);
        for run in changes.chunks(2) {
            row[place(run[0])..place(run.get(1).copied().unwrap_or(self.columns))].fill(self.levels[1]);
        }
    }
}

/// Decodes a strip or a tile on to its place on the page.
pub fn paint(
    page: &mut GrayImage,
    bytes: &[u8],
    corner: [u32; 2],
    [columns, rows]: [u32; 2],
    coding: &Coding,
) -> Result<(), String> {
    const TWO_DIMENSIONAL: u32 = 1;
    let encoding = match coding.scheme {
        4 => EncodingMode::Group4,
        3 if coding.options & TWO_DIMENSIONAL != 0 => EncodingMode::Group3_2D,
        _ => EncodingMode::Group3_1D,
    };
    let rows = rows.min(page.height().saturating_sub(corner[1]));
    let (end_of_line, rows_are_byte_aligned) = (coding.scheme == 3, coding.scheme == 2);
    let settings = DecodeSettings {
        columns,
        rows,
        end_of_block: true,
        end_of_line,
        rows_are_byte_aligned,
        encoding,
        strict: true,
    };
    let mut painter = Painter { page, corner, columns, rows: 0, levels: coding.levels };
    let outcome = hayro_ccitt::decode(bytes, &mut painter, &mut DecoderContext::new(settings));
    if painter.rows < rows {
        let detail = outcome.map_or_else(|error| error.to_string(), |_| "the data ends".into());
        return Err(format!("the file is damaged or truncated at row {} ({detail})", corner[1] + painter.rows));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_decodes_and_a_missing_one_is_an_error() {
        let page = |rows: u32| {
            let mut page = GrayImage::new(8, rows);
            // T.4 codes: two white is 0111, three black is 10, three white is 1000.
            paint(&mut page, &[0b0111_1010, 0], [0, 0], [8, rows], &Coding { scheme: 2, ..Coding::GROUP_4 })
                .map(|()| page)
        };
        assert_eq!(page(1).unwrap().into_raw(), [255, 255, 0, 0, 0, 255, 255, 255]);
        assert!(page(2).unwrap_err().contains("truncated at row 1"));
    }
}
