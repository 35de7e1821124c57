//! The many ways in which a TIFF file can hold the same picture.

use crate::paper::Paper;
use crate::support::*;
use scan2solid::{Document, Options, convert};
use std::io::Cursor;
use tiff::encoder::{Compression, TiffEncoder, colortype};

/// A file of one strip for each plane. Each tag is its number and its values.
fn tiff(strips: &[Vec<u8>], tags: &[(u16, Vec<u32>)]) -> Vec<u8> {
    let (mut bytes, mut offsets) = (b"II*\0....".to_vec(), Vec::new());
    for strip in strips {
        offsets.push(bytes.len() as u32);
        bytes.extend(strip);
    }
    let mut entries = Vec::new();
    for (tag, values) in tags.iter().chain([&(273, offsets)]) {
        entries.extend([
            u32::from(*tag) | 4 << 16,
            values.len() as u32,
            if values.len() > 1 { bytes.len() as u32 } else { values[0] },
        ]);
        bytes.extend(values.iter().flat_map(|value| value.to_le_bytes()));
    }
    let directory = bytes.len() as u32;
    bytes[4..8].copy_from_slice(&directory.to_le_bytes());
    bytes.extend((entries.len() as u16 / 3).to_le_bytes());
    bytes.extend(entries.into_iter().chain([0]).flat_map(u32::to_le_bytes));
    bytes
}

/// The vectors that a file gives.
fn wires(bytes: Vec<u8>) -> serde_json::Value {
    let (file, mut options) = (tempfile::NamedTempFile::new().unwrap(), Options::default());
    std::fs::write(&file, bytes).unwrap();
    options.reconstruct = false;
    report(&convert(&Document::open(&file).unwrap().page(0).unwrap(), &options))["wires"].take()
}

#[test]
fn every_colour_space_and_layout_gives_the_same_lines() {
    let page = Paper::blank(150.).plate().picture.clone();
    let (width, height) = (page.width() / 8 * 8, page.height());
    let inked: Vec<bool> = page.enumerate_pixels().filter(|own| own.0 < width).map(|own| own.2[0] < 128).collect();
    let either =
        |ink: &[u8], paper: &[u8]| inked.iter().flat_map(|&own| if own { ink } else { paper }).copied().collect();
    let packed = |bits: usize, ink: u8| -> Vec<u8> {
        inked
            .chunks(8 / bits)
            .map(|pixels| pixels.iter().fold(0, |byte, &own| byte << bits | (u8::from(own) * ink)))
            .collect()
    };
    let file = |strips: &[Vec<u8>], more: &[(u16, &[u32])]| {
        let size = [(256, vec![width]), (257, vec![height])];
        tiff(
            strips,
            &size.into_iter().chain(more.iter().map(|(tag, values)| (*tag, values.to_vec()))).collect::<Vec<_>>(),
        )
    };
    let grey: Vec<u8> = either(&[0], &[255]);
    let wanted = wires(file(std::slice::from_ref(&grey), &[(258, &[8])]));
    assert!(wanted.as_array().unwrap().len() > 10);
    let mut predicted = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut predicted)
        .unwrap()
        .with_compression(Compression::Lzw)
        .with_predictor(tiff::tags::Predictor::Horizontal);
    encoder
        .write_image::<colortype::Gray16>(
            width,
            height,
            &grey.iter().map(|&own| 257 * u16::from(own)).collect::<Vec<_>>(),
        )
        .unwrap();
    let forms = [
        ("no tags", file(&[packed(1, 1)], &[])),
        ("low bit first", file(&[packed(1, 1).iter().map(|byte| byte.reverse_bits()).collect()], &[(266, &[2])])),
        ("a palette", file(&[packed(2, 2)], &[(258, &[2]), (262, &[3]), (320, &[65535, 9, 0, 9].repeat(3))])),
        ("white is zero", file(&[packed(4, 15)], &[(258, &[4]), (262, &[0])])),
        ("clear paper", file(&[either(&[0, 255], &[0, 0])], &[(258, &[8, 8]), (262, &[1]), (338, &[2])])),
        ("planes", file(&[grey.clone(), grey.clone(), grey], &[(258, &[8, 8, 8]), (262, &[2]), (284, &[2])])),
        ("inks", file(&[either(&[0, 0, 0, 255], &[0; 4])], &[(258, &[8; 4]), (262, &[5])])),
        ("luma", file(&[either(&[0, 128, 128], &[255, 128, 128])], &[(258, &[8; 3]), (262, &[6]), (530, &[1, 1])])),
        ("differences", predicted.into_inner()),
    ];
    for (name, bytes) in forms {
        assert!(wires(bytes) == wanted, "{name}");
    }
}
