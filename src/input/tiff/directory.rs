//! The directories of a TIFF or BigTIFF file, and the numbers in their tags.

pub const SUBFILE_KIND: u16 = 254;
pub const OLD_SUBFILE_KIND: u16 = 255;
pub const WIDTH: u16 = 256;
pub const HEIGHT: u16 = 257;
pub const BITS: u16 = 258;
pub const COMPRESSION: u16 = 259;
pub const PHOTOMETRIC: u16 = 262;
pub const FILL_ORDER: u16 = 266;
pub const STRIP_OFFSETS: u16 = 273;
pub const ORIENTATION: u16 = 274;
pub const SAMPLES: u16 = 277;
pub const STRIP_ROWS: u16 = 278;
pub const STRIP_LENGTHS: u16 = 279;
pub const DENSITIES: [u16; 2] = [282, 283];
pub const PLANAR: u16 = 284;
pub const FAX_OPTIONS: u16 = 292;
pub const DENSITY_UNIT: u16 = 296;
pub const PREDICTOR: u16 = 317;
pub const PALETTE: u16 = 320;
pub const TILE_SIZE: [u16; 2] = [322, 323];
pub const TILE_OFFSETS: u16 = 324;
pub const TILE_LENGTHS: u16 = 325;
pub const EXTRA_SAMPLES: u16 = 338;
pub const SAMPLE_FORMAT: u16 = 339;
pub const JPEG_TABLES: u16 = 347;
pub const OLD_JPEG_START: u16 = 513;
pub const SUBSAMPLING: u16 = 530;

/// The type of a value that is two numbers, one over the other.
const RATIONAL: u64 = 5;

#[derive(Clone, Copy)]
pub struct Directory<'a> {
    pub file: &'a [u8],
    pub start: usize,
}

impl<'a> Directory<'a> {
    pub fn first(file: &'a [u8]) -> Option<Self> {
        let header = Self { file, start: 0 };
        header.led_to_from(header.word())
    }

    pub fn is_little_endian(self) -> bool {
        self.file[0] == b'I'
    }

    /// Bytes in an offset.
    fn word(self) -> usize {
        if self.file[2] == 43 || self.file[3] == 43 { 8 } else { 4 }
    }

    fn integer(self, bytes: &[u8]) -> u64 {
        let push = |value: u64, byte: &u8| value << 8 | u64::from(*byte);
        if self.is_little_endian() { bytes.iter().rev().fold(0, push) } else { bytes.iter().fold(0, push) }
    }

    fn at(self, start: usize, size: usize) -> Option<usize> {
        self.integer(self.file.get(start..)?.get(..size)?).try_into().ok()
    }

    fn led_to_from(self, pointer: usize) -> Option<Self> {
        self.at(pointer, self.word()).filter(|&start| start > 0).map(|start| Self { start, ..self })
    }

    /// Where the entries start, and their bytes. `None` if the file ends before they do.
    fn entries(self) -> Option<(usize, &'a [u8])> {
        let counter = if self.word() == 8 { 8 } else { 2 };
        let length = self.at(self.start, counter)?.checked_mul(4 + 2 * self.word())?;
        Some((self.start + counter, self.file[self.start + counter..].get(..length)?))
    }

    pub fn is_whole(self) -> bool {
        self.entries().is_some()
    }

    pub fn next(self) -> Option<Self> {
        self.entries().and_then(|(start, entries)| self.led_to_from(start + entries.len()))
    }

    /// A tag's type, the bytes in each of its values, and the bytes of them all.
    fn field(self, tag: u16) -> Option<(u64, usize, &'a [u8])> {
        let mut entries = self.entries()?.1.chunks(4 + 2 * self.word());
        let entry = entries.find(|entry| self.integer(&entry[..2]) == u64::from(tag))?;
        let (kind, (count, value)) = (self.integer(&entry[2..4]), entry[4..].split_at(self.word()));
        let size = match kind {
            3 | 8 => 2,
            4 | 9 | 11 | 13 => 4,
            5 | 10 | 12 | 16..=18 => 8,
            _ => 1,
        };
        let length = usize::try_from(self.integer(count)).ok()?.checked_mul(size)?;
        let elsewhere = || self.file.get(usize::try_from(self.integer(value)).ok()?..)?.get(..length);
        Some((kind, size, value.get(..length).or_else(elsewhere)?))
    }

    pub fn bytes(self, tag: u16) -> Option<&'a [u8]> {
        self.field(tag).map(|field| field.2)
    }

    pub fn numbers(self, tag: u16) -> Vec<u64> {
        self.field(tag).map_or(Vec::new(), |(_, size, bytes)| bytes.chunks(size).map(|own| self.integer(own)).collect())
    }

    pub fn number(self, tag: u16) -> Option<u32> {
        self.field(tag).and_then(|(_, size, bytes)| self.integer(bytes.get(..size)?).try_into().ok())
    }

    pub fn ratio(self, tag: u16) -> Option<f64> {
        match self.field(tag)? {
            (RATIONAL, _, bytes) => Some(self.integer(bytes.get(..4)?) as f64 / self.integer(&bytes[4..8]) as f64),
            _ => self.number(tag).map(f64::from),
        }
    }

    pub fn size(self) -> Option<(u32, u32)> {
        self.number(WIDTH).zip(self.number(HEIGHT))
    }
}
