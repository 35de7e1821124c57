//! What a file may ask of us. Each limit is checked from headers, before the memory is spent.

/// A little more than an A0 sheet at 600 dpi.
const MOST_PIXELS: u64 = 600_000_000;
/// More than any binder holds; each page gets a folder.
const MOST_PAGES: usize = 10_000;
/// Bytes: the largest page in colour, uncompressed.
const LARGEST_FILE: u64 = 2 << 30;
/// Bytes for each pixel: the page, its darkness and its level copy, and their masks; or a colour page and its grey.
const BYTES_A_PIXEL: u64 = 5;
/// Bytes that even a small sheet may need, for its lines and its search.
const BYTES_A_SHEET: u64 = 64 << 20;

/// Pixels: A2 at 400 dpi. A larger page is traced only once, since two more tracings may be held beside the first.
pub const LARGEST_RETRACED: u64 = 62_000_000;
const BYTES_A_PIXEL_RETRACED: u64 = 12;

/// About the bytes that converting a page needs.
pub fn memory((width, height): (u32, u32)) -> u64 {
    let pixels = (u64::from(width) * u64::from(height)).min(MOST_PIXELS);
    BYTES_A_SHEET + pixels * if pixels > LARGEST_RETRACED { BYTES_A_PIXEL } else { BYTES_A_PIXEL_RETRACED }
}

pub fn check_pixels(width: u32, height: u32) -> Result<(), String> {
    match u64::from(width) * u64::from(height) {
        0 => Err("the page has no pixels".into()),
        1..=MOST_PIXELS => Ok(()),
        _ => Err(format!("{width} x {height} pixels is past the limit of {} megapixels", MOST_PIXELS / 1_000_000)),
    }
}

/// The same, and that the memory is to be had: running out later would end the whole batch.
pub fn check_page(width: u32, height: u32) -> Result<(), String> {
    check_pixels(width, height)?;
    let (bytes, mut trial) = (memory((width, height)), Vec::<u8>::new());
    let is_there = usize::try_from(bytes).is_ok_and(|bytes| trial.try_reserve_exact(bytes).is_ok());
    std::hint::black_box(trial);
    let refusal =
        || format!("{width} x {height} pixels need about {} MiB of memory, which is not to be had", bytes >> 20);
    is_there.then_some(()).ok_or_else(refusal)
}

pub fn check_pages(count: usize) -> Result<(), String> {
    (count <= MOST_PAGES).then_some(()).ok_or_else(|| format!("it has more than the limit of {MOST_PAGES} pages"))
}

pub fn check_file(bytes: u64) -> Result<(), String> {
    (bytes <= LARGEST_FILE)
        .then_some(())
        .ok_or_else(|| format!("it is larger than the limit of {} GiB", LARGEST_FILE >> 30))
}
