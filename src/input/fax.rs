//! The fax codings of TIFF, which most archives use: CCITT run-length, Group 3 and Group 4.

use hayro_ccitt::{DecodeSettings, DecoderContext, EncodingMode};
use image::GrayImage;

/// What a page's tags say of its coding.
pub struct Coding {
    /// The Compression tag: 2, 3 or 4.
    pub scheme: u32,
    /// The T4Options tag.
    pub options: u32,
    pub low_bit_first: bool,
    pub white_is_zero: bool,
}

/// A strip or a tile.
pub struct Chunk<'a> {
    pub bytes: &'a [u8],
    pub corner: [u32; 2],
    pub size: [u32; 2],
}

struct Painter<'a> {
    page: &'a mut GrayImage,
    corner: [u32; 2],
    columns: u32,
    rows: u32,
    ink: u8,
}

impl hayro_ccitt::Decoder for Painter<'_> {
    fn push_row(&mut self, changes: &[u32]) {
        let (width, y) = (self.page.width(), self.corner[1] + self.rows);
        self.rows += 1;
        let Some(row) = self.page.chunks_mut(width as usize).nth(y as usize) else { return };
        for run in changes.chunks(2) {
            let [from, to] = [run[0], run.get(1).copied().unwrap_or(self.columns)]
                .map(|x| self.corner[0].saturating_add(x).min(width) as usize);
            row[from..to].fill(self.ink);
        }
    }
}

pub fn decode(width: u32, height: u32, coding: &Coding, chunks: &[Chunk]) -> Result<GrayImage, String> {
    const TWO_DIMENSIONAL: u32 = 1;
    let encoding = match coding.scheme {
        4 => EncodingMode::Group4,
        3 if coding.options & TWO_DIMENSIONAL != 0 => EncodingMode::Group3_2D,
        _ => EncodingMode::Group3_1D,
    };
    let ink = if coding.white_is_zero { 0 } else { 255 };
    let mut page = GrayImage::from_pixel(width, height, [!ink].into());
    for &Chunk { bytes, corner, size: [columns, rows] } in chunks {
        let rows = rows.min(height.saturating_sub(corner[1]));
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
        let bytes: Vec<u8> =
            bytes.iter().map(|&byte| if coding.low_bit_first { byte.reverse_bits() } else { byte }).collect();
        let mut painter = Painter { page: &mut page, corner, columns, rows: 0, ink };
        let outcome = hayro_ccitt::decode(&bytes, &mut painter, &mut DecoderContext::new(settings));
        if painter.rows < rows {
            let detail = outcome.map_or_else(|error| error.to_string(), |_| "the data ends".into());
            return Err(format!("the file is damaged or truncated at row {} ({detail})", corner[1] + painter.rows));
        }
    }
    Ok(page)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_decodes_in_either_fill_order_and_a_missing_one_is_an_error() {
        // T.4 codes: two white is 0111, three black is 10, three white is 1000.
        for (bytes, low_bit_first) in [([0b0111_1010, 0], false), ([0b0101_1110, 0], true)] {
            let coding = Coding { scheme: 2, options: 0, low_bit_first, white_is_zero: true };
            let page =
                |rows: u32| decode(8, rows, &coding, &[Chunk { bytes: &bytes, corner: [0, 0], size: [8, rows] }]);
            assert_eq!(page(1).unwrap().into_raw(), [255, 255, 0, 0, 0, 255, 255, 255]);
            assert!(page(2).unwrap_err().contains("truncated at row 1"));
        }
    }
}
