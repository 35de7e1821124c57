//! Files that are too large, and pages that are no drawings.

use crate::support::*;
use image::{GrayImage, imageops};
use scan2solid::{Document, Page, Status};

fn refusal(bytes: &[u8]) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    Document::open(&file).and_then(|document| document.page(0)).err().unwrap().to_string()
}

#[test]
fn a_picture_of_too_many_pixels_is_refused_by_its_header_alone() {
    let fields = [0, 0, 54, 40, 30_000, 30_000, 24 << 16 | 1, 0, 0, 0, 0, 0, 0];
    let header: Vec<u8> = b"BM".iter().copied().chain(fields.into_iter().flat_map(u32::to_le_bytes)).collect();
    assert!(refusal(&header).ends_with("30000 x 30000 pixels is past the limit of 600 megapixels"));
}

#[test]
fn too_many_pages_or_entities_are_refused_by_the_limit() {
    let mut tiff = std::io::Cursor::new(Vec::new());
    let mut encoder = tiff::encoder::TiffEncoder::new(&mut tiff).unwrap();
    (0..10_001).for_each(|_| encoder.write_image::<tiff::encoder::colortype::Gray8>(1, 1, &[0]).unwrap());
    assert!(refusal(tiff.get_ref()).ends_with("the limit of 10000 pages"));
    let dxf = tags("0 SECTION, 2 ENTITIES") + &"0\nLINE\n".repeat(500_001) + &tags("0 ENDSEC, 0 EOF");
    assert!(refusal(dxf.as_bytes()).ends_with("the limit of 500000 entities"));
}

#[test]
fn a_photograph_and_dense_noise_fail_plainly() {
    let mut rng = fastrand::Rng::with_seed(4);
    let mut noise = |side: u32| GrayImage::from_fn(side, side, |_, _| [rng.u8(..)].into());
    let [broad, fine] = [30, 200].map(|cells| imageops::resize(&noise(cells), 900, 900, imageops::CatmullRom));
    let photograph = broad.iter().zip(fine.iter()).map(|(broad, fine)| broad / 4 * 3 + fine / 4).collect();
    for pixels in [photograph, noise(900).into_raw()] {
        let result = scan2solid::convert(&Page::from_grey(900, 900, pixels).unwrap(), &Default::default());
        assert_eq!((result.status(), codes(&result)), (Status::Failed, vec!["too-busy"]));
    }
}
