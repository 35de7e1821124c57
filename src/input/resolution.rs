//! The resolution that a picture's header states.

const INCHES_A_METRE: f64 = 1000.0 / 25.4;

/// Programs write 72 or 96 when they do not know.
pub fn believed(dpi: f64) -> Option<f64> {
    Some(dpi).filter(|dpi| (50.0..5000.0).contains(dpi) && ![72.0, 96.0].contains(&dpi.round()))
}

/// Dots an inch across a PNG, JPEG or BMP file.
pub fn stated(bytes: &[u8]) -> Option<f64> {
    let four = |at: usize| bytes.get(at..)?.first_chunk::<4>().copied();
    let dpi = match bytes {
        [0x89, b'P', b'N', b'G', ..] => {
            let next = |&at: &usize| at.checked_add(12)?.checked_add(u32::from_be_bytes(four(at)?) as usize);
            let chunk = std::iter::successors(Some(8), next).find(|at| four(at + 4) == Some(*b"pHYs"))?;
            (*bytes.get(chunk + 16)? == 1)
                .then_some(f64::from(u32::from_be_bytes(four(chunk + 8)?)) / INCHES_A_METRE)?
        }
        [0xFF, 0xD8, 0xFF, 0xE0, _, _, b'J', b'F', b'I', b'F', 0, _, _, unit @ (1 | 2), high, low, ..] => {
            f64::from(u16::from_be_bytes([*high, *low])) * if *unit == 2 { 2.54 } else { 1.0 }
        }
        [b'B', b'M', ..] => f64::from(u32::from_le_bytes(four(38)?)) / INCHES_A_METRE,
        _ => return None,
    };
    believed(dpi)
}
