//! File forms that archives hold and that no common encoder of ours writes.

use crate::paper::Paper;
use crate::pdf::{self, stream};
use crate::support::*;
use image::{GrayImage, RgbImage, imageops};
use scan2solid::{Document, Options, convert};

fn sheet() -> GrayImage {
    Paper::blank(150.).plate().picture.clone()
}

fn open(bytes: &[u8]) -> Result<Document, scan2solid::Error> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    Document::open(file.path())
}

/// An uncompressed grey TIFF in tiles of 256 pixels, with an Orientation tag.
fn tiled_tiff(picture: &GrayImage, orientation: u32) -> Vec<u8> {
    let (width, height) = picture.dimensions();
    let (mut bytes, mut offsets) = (b"II*\0....".to_vec(), Vec::new());
    for (left, top) in (0..height).step_by(256).flat_map(|y| (0..width).step_by(256).map(move |x| (x, y))) {
        offsets.push(bytes.len() as u32);
        let pixel = |i: u32| picture.get_pixel_checked(left + i % 256, top + i / 256).map_or(255, |pixel| pixel[0]);
        bytes.extend((0..65536).map(pixel));
    }
    let (tiles, lists) = (offsets.len() as u32, bytes.len() as u32);
    bytes.extend(offsets.iter().copied().chain(vec![65536; offsets.len()]).flat_map(u32::to_le_bytes));
    let directory = bytes.len() as u32;
    bytes[4..8].copy_from_slice(&directory.to_le_bytes());
    let single =
        [(256, width), (257, height), (258, 8), (259, 1), (262, 1), (274, orientation), (322, 256), (323, 256)];
    let tags = single
        .map(|(tag, value)| (tag, 1, value))
        .into_iter()
        .chain([(324, tiles, lists), (325, tiles, lists + 4 * tiles)]);
    bytes.extend(10u16.to_le_bytes());
    bytes.extend(
        tags.flat_map(|(tag, count, value): (u32, u32, u32)| [tag | 4 << 16, count, value])
            .chain([0])
            .flat_map(u32::to_le_bytes),
    );
    bytes
}

/// A PDF with a page for each picture, `points` wide.
fn pdf(pictures: &[GrayImage], points: f64, trailer: &str) -> Vec<u8> {
    let kids: String = (0..pictures.len()).map(|i| format!("{} 0 R ", 3 + 3 * i)).collect();
    let mut objects: Vec<Vec<u8>> = vec![
        "<</Type/Catalog/Pages 2 0 R>>".into(),
        format!("<</Type/Pages/Count {}/Kids[{kids}]>>", pictures.len()).into(),
    ];
    for picture in pictures {
        let ((width, height), own) = (picture.dimensions(), objects.len() + 1);
        let tall = points * f64::from(height) / f64::from(width);
        let links = format!("/Contents {} 0 R/Resources<</XObject<</I {} 0 R>>>>", own + 1, own + 2);
        objects.push(format!("<</Type/Page/Parent 2 0 R/MediaBox[0 0 {points} {tall}]{links}>>").into());
        objects.push(stream("", format!("{points} 0 0 {tall} 0 0 cm /I Do").as_bytes()));
        objects.push(stream(
            &format!("/Subtype/Image/Width {width}/Height {height}/ColorSpace/DeviceGray/BitsPerComponent 8"),
            picture,
        ));
    }
    pdf::file(&objects, trailer)
}

#[test]
fn a_tiled_tiff_stored_mirrored_is_read_as_its_tag_says() {
    let result = convert_bytes(tiled_tiff(&imageops::flip_horizontal(&sheet()), 2));
    assert_solid(&result, PLATE_SIZE, PLATE_VOLUME);
    let left = report(&result)["views"][0]["corners"][0][0].as_f64().unwrap();
    assert!((left - (1180. - 50. * 150. / 25.4)).abs() < 1., "{left}");
}

#[test]
fn each_page_of_a_pdf_is_a_sheet_whatever_size_it_claims() {
    let document = open(&pdf(&[GrayImage::from_pixel(40, 30, [255].into()), sheet()], 30., "")).unwrap();
    let results: Vec<_> =
        (0..document.page_count()).map(|i| convert(&document.page(i).unwrap(), &Options::default())).collect();
    assert_eq!((results.len(), codes(&results[0])), (2, vec!["blank"]));
    assert_solid(&results[1], PLATE_SIZE, PLATE_VOLUME);
}

#[test]
fn an_encrypted_pdf_is_refused_by_name() {
    let key = "ab".repeat(32);
    let lock = format!("/ID[<{key}><{key}>]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O<{key}>/U<{key}>>>");
    let error = open(&pdf(&[GrayImage::new(4, 4)], 100., &lock)).err().unwrap().to_string();
    assert!(error.contains("encrypted"), "{error}");
}

#[test]
fn red_lines_on_green_paper_of_the_same_brightness_are_seen() {
    let grey = sheet();
    let coloured = RgbImage::from_fn(grey.width(), grey.height(), |x, y| {
        let ink = 1. - f32::from(grey.get_pixel(x, y)[0]) / 255.;
        [120. + 135. * ink, 190. - 40. * ink, 130.].map(|level| level as u8).into()
    });
    let mut png = std::io::Cursor::new(Vec::new());
    coloured.write_to(&mut png, image::ImageFormat::Png).unwrap();
    assert_solid(&convert_bytes(png.into_inner()), PLATE_SIZE, PLATE_VOLUME);
}
