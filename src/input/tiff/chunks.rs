//! A page's strips or tiles, and their bytes unpacked.

use super::directory::{self as tag, Directory};
use std::borrow::Cow;
use std::io::Read;

pub const DAMAGED: &str = "the file is damaged or truncated";

const UNCOMPRESSED: u32 = 1;
const LZW: u32 = 5;
const DEFLATE: [u32; 2] = [8, 32946];
const PACK_BITS: u32 = 32773;
const LOW_BIT_FIRST: u32 = 2;

pub struct Chunks<'a> {
    directory: Directory<'a>,
    /// Pixels across and down each.
    pub size: [u32; 2],
    offsets: Vec<u64>,
    lengths: Vec<u64>,
}

fn unpacked_bits(mut bytes: &[u8], length: usize) -> Option<Vec<u8>> {
    let mut plain = Vec::with_capacity(length);
    while plain.len() < length {
        match *bytes.split_off_first()? {
            128 => {}
            count @ ..128 => plain.extend(bytes.split_off(..=usize::from(count))?),
            count => plain.resize(plain.len() + 257 - usize::from(count), *bytes.split_off_first()?),
        }
    }
    Some(plain)
}

fn unpacked_lzw(mut bytes: &[u8], length: usize) -> Option<Vec<u8>> {
    // Before TIFF 6 the codes ran from the low bit, which shows in the first of them.
    let mut decoder = match bytes {
        [0, second, ..] if second & 1 == 1 => weezl::decode::Decoder::new(weezl::BitOrder::Lsb, 8),
        _ => weezl::decode::Decoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8),
    };
    let (mut plain, mut filled) = (vec![0; length], 0);
    while filled < length {
        let step = decoder.decode_bytes(bytes, &mut plain[filled..]);
        (bytes, filled) = (&bytes[step.consumed_in..], filled + step.consumed_out);
        (filled == length || matches!(step.status, Ok(weezl::LzwStatus::Ok))).then_some(())?;
    }
    Some(plain)
}

fn inflated(bytes: &[u8], length: usize) -> Option<Vec<u8>> {
    let mut plain = vec![0; length];
    flate2::read::ZlibDecoder::new(bytes).read_exact(&mut plain).ok().map(|()| plain)
}

impl<'a> Chunks<'a> {
    pub fn new(directory: Directory<'a>, (width, height): (u32, u32)) -> Result<Self, String> {
        let [offsets, lengths] = [[tag::TILE_OFFSETS, tag::STRIP_OFFSETS], [tag::TILE_LENGTHS, tag::STRIP_LENGTHS]]
            .map(|tags| tags.map(|tag| directory.numbers(tag)).concat());
        let size = match tag::TILE_SIZE.map(|tag| directory.number(tag)) {
            [Some(across), Some(down)] => [across, down],
            _ => [width, directory.number(tag::STRIP_ROWS).filter(|&rows| rows > 0).unwrap_or(height).min(height)],
        };
        crate::input::limits::check_page(size[0], size[1])?;
        Ok(Self { directory, size, offsets, lengths })
    }

    /// The top left pixel of each, for one plane of samples.
    pub fn corners(&self, (width, height): (u32, u32)) -> impl Iterator<Item = [u32; 2]> + use<> {
        let [across, down] = self.size.map(|side| side as usize);
        (0..height).step_by(down).flat_map(move |y| (0..width).step_by(across).map(move |x| [x, y]))
    }

    /// As the file has it, the high bit first. Some scanners write no length, and the coding then tells the end.
    pub fn packed(&self, number: usize) -> Result<Cow<'a, [u8]>, String> {
        let start = self.offsets.get(number).and_then(|&start| usize::try_from(start).ok());
        let rest = start.and_then(|start| self.directory.file.get(start..)).ok_or(DAMAGED)?;
        let to_next = || self.offsets.get(number + 1)?.checked_sub(self.offsets[number]);
        let length = self.lengths.get(number).copied().filter(|&length| length > 0).or_else(to_next);
        let bytes = &rest[..length.unwrap_or(u64::MAX).min(rest.len() as u64) as usize];
        // A JPEG is a stream of bytes, whatever the tag says.
        let is_reversed =
            self.directory.number(tag::FILL_ORDER) == Some(LOW_BIT_FIRST) && !bytes.starts_with(b"\xff\xd8");
        Ok(if is_reversed { bytes.iter().map(|byte| byte.reverse_bits()).collect() } else { bytes.into() })
    }

    /// The first `length` bytes that it stands for, at the least.
    pub fn unpacked(&self, number: usize, length: usize) -> Result<Cow<'a, [u8]>, String> {
        let bytes = self.packed(number)?;
        let plain = match self.directory.number(tag::COMPRESSION).unwrap_or(UNCOMPRESSED) {
            UNCOMPRESSED => Some(bytes).filter(|bytes| bytes.len() >= length),
            LZW => unpacked_lzw(&bytes, length).map(Cow::from),
            PACK_BITS => unpacked_bits(&bytes, length).map(Cow::from),
            scheme if DEFLATE.contains(&scheme) => inflated(&bytes, length).map(Cow::from),
            scheme => return Err(format!("it is a TIFF of compression {scheme}, which we do not read")),
        };
        plain.ok_or(DAMAGED.into())
    }
}
