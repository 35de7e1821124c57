//! The pages of a TIFF file.

use image::{GrayImage, ImageFormat};
use std::io::Cursor;
use tiff::decoder::Decoder;

pub struct Pages {
    bytes: Vec<u8>,
    /// Where each page's directory starts.
    directories: Vec<u64>,
}

impl Pages {
    pub fn open(bytes: Vec<u8>) -> Result<Self, String> {
        let cause = |error: tiff::TiffError| match error {
            tiff::TiffError::UnsupportedError(what) => format!("this kind of TIFF is not supported ({what})"),
            other => format!("the file is damaged or truncated ({other})"),
        };
        let mut decoder = Decoder::new(Cursor::new(&bytes)).map_err(cause)?;
        let mut directories = Vec::new();
        loop {
            directories.push(decoder.ifd_pointer().ok_or("the file has no pages")?.0);
            if !decoder.more_images() {
                return Ok(Self { bytes, directories });
            }
            decoder.next_image().map_err(cause)?;
        }
    }

    pub fn count(&self) -> usize {
        self.directories.len()
    }

    /// `image` knows every colour type but reads only the first page, so a copy's header points to the one wanted.
    pub fn decode(&self, index: usize) -> Result<GrayImage, String> {
        let mut bytes = self.bytes.clone();
        let (little_endian, big_tiff) = (bytes[0] == b'I', bytes[2] == 43 || bytes[3] == 43);
        let size = if big_tiff { 8 } else { 4 };
        let pointer = &mut bytes[size..2 * size];
        pointer.copy_from_slice(&self.directories[index].to_le_bytes()[..size]);
        if !little_endian {
            pointer.reverse();
        }
        super::picture::decode_as(&bytes, ImageFormat::Tiff)
    }
}
