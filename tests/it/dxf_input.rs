//! The many ways in which a DXF file can say the same thing.

use crate::support::*;
use scan2solid::{Document, Status};

fn error_of(bytes: impl AsRef<[u8]>) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    Document::open(&file).and_then(|document| document.page(0)).err().unwrap().to_string()
}

fn binary(text: &str, wide_codes: bool) -> Vec<u8> {
    let mut bytes = b"AutoCAD Binary DXF\r\n\x1a\0".to_vec();
    for pair in text.lines().collect::<Vec<_>>().chunks(2) {
        let code: u16 = pair[0].parse().unwrap();
        bytes.extend(&code.to_le_bytes()[..1 + usize::from(wide_codes)]);
        match code {
            10..=59 => bytes.extend(pair[1].parse::<f64>().unwrap().to_le_bytes()),
            60..=79 => bytes.extend(pair[1].parse::<i16>().unwrap().to_le_bytes()),
            _ => bytes.extend(pair[1].bytes().chain([0])),
        }
    }
    bytes
}

#[test]
fn text_and_binary_forms_agree() {
    let text = plate().file();
    let wanted = convert_bytes(&text);
    assert_eq!(wanted.status(), Status::Verified);
    assert_solid(&wanted, PLATE_SIZE, PLATE_VOLUME);
    for form in
        [binary(&text, true), binary(&text, false), format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into_bytes()]
    {
        assert_eq!(convert_bytes(form).step("plate"), wanted.step("plate"));
    }
}

#[test]
fn nested_mirrored_blocks_polylines_and_duplicates_give_the_same_plate() {
    let mut dxf = Dxf::default();
    dxf.blocks = tags(
        "0 BLOCK, 2 HOLE, 10 1, 20 1, 0 LWPOLYLINE, 70 1, 10 -2, 20 1, 42 1, 10 4, 20 1, 42 1, 0 ENDBLK,
         0 BLOCK, 2 TOP, 0 LWPOLYLINE, 70 1, 10 0, 20 0, 10 60, 20 0, 10 60, 20 40, 10 0, 20 40,
         0 INSERT, 2 HOLE, 10 40, 20 20, 41 2, 42 2, 50 30, 0 ENDBLK,
         0 BLOCK, 2 SIDE, 0 LINE, 6 BYBLOCK, 10 0, 20 0, 11 0, 21 10, 0 ENDBLK",
    );
    dxf.add("0 INSERT, 2 top, 10 -60, 20 40, 230 -1").add("0 INSERT, 2 SIDE, 6 DASHED, 10 14, 20 0, 70 2, 44 12");
    dxf.view(0., 0.).rectangle(0., 0., 60., 10.).path(&[(10., 0.), (60., 0.), (60., 10.)]);
    let result = dxf.convert();
    assert_eq!(codes(&result), [""; 0]);
    assert_solid(&result, PLATE_SIZE, PLATE_VOLUME);
    assert_eq!(report(&result)["wires"].as_array().unwrap().len(), 11);
}

#[test]
fn exploded_dimensions_on_layer_0_set_the_scale() {
    let mut dxf = plate();
    dxf.view(0., 0.)
        .path(&[(0., -1.), (0., -12.)])
        .path(&[(60., -1.), (60., -12.)])
        .path(&[(0., -10.), (60., -10.)])
        .text((30., -8.), "120");
    dxf.path(&[(3., -9.4), (0., -10.), (3., -10.6)]).path(&[(57., -9.4), (60., -10.), (57., -10.6)]);
    dxf.path(&[(61., 0.), (72., 0.)])
        .path(&[(61., 10.), (72., 10.)])
        .path(&[(70., 3.), (70., 7.)])
        .text((73., 5.), "20");
    dxf.add("0 SOLID, 10 70, 20 0, 11 69.5, 21 3, 12 70.5, 22 3, 13 70.5, 23 3")
        .add("0 SOLID, 10 70, 20 10, 11 69.5, 21 7, 12 70.5, 22 7");
    let result = dxf.convert();
    assert_eq!(codes(&result), [""; 0]);
    assert_solid(&result, PLATE_SIZE.map(|side| 2.0 * side), 8.0 * PLATE_VOLUME);
}

#[test]
fn a_dimension_that_contradicts_its_lines_is_never_verified() {
    let mut dxf = plate();
    dxf.add("0 DIMENSION, 70 0, 10 0, 20 -10, 11 30, 21 -8, 13 0, 23 0, 14 60, 24 0");
    dxf.add("0 DIMENSION, 70 0, 50 90, 10 70, 20 40, 11 72, 21 60, 13 60, 23 40, 14 60, 24 80");
    assert_eq!(dxf.convert().status(), Status::Verified);
    dxf.add("0 DIMENSION, 70 3, 1 %%c18, 10 14, 20 60, 15 26, 25 60, 11 -10, 21 60");
    let result = dxf.convert();
    assert_eq!((codes(&result), result.findings()[0].at), (vec!["dimension-conflict"], Some([-10.0, 60.0])));
}

#[test]
fn units_come_from_the_header_and_are_never_silently_guessed() {
    let in_inches = convert_bytes(plate().file().replace("$INSUNITS\n70\n4", "$INSUNITS\n70\n1"));
    assert_solid(&in_inches, PLATE_SIZE.map(|side| 25.4 * side), 25.4f64.powi(3) * PLATE_VOLUME);
    assert_eq!(
        codes(&convert_bytes(plate().file().replace("$INSUNITS\n70\n4", "$INSUNITS\n70\n0"))),
        ["units-assumed"]
    );
}

#[test]
fn legacy_text_is_decoded_and_stays_text_in_the_outputs() {
    let mut dxf = plate();
    dxf.view(0., 0.).text((100., 0.), "Tr_ger </text><script>");
    let result =
        convert_bytes(dxf.file().bytes().map(|byte| if byte == b'_' { 0xE4 } else { byte }).collect::<Vec<u8>>());
    assert!(result.svg().unwrap().contains(">Träger &lt;/text&gt;&lt;script&gt;<"));
    assert!(result.dxf().unwrap().contains("Tr\\U+00E4ger"));
}

#[test]
fn what_cannot_be_read_is_named() {
    let mut dxf = plate();
    assert_eq!(codes(&dxf.add("0 REGION").convert()), ["entity-unread"]);
    assert!(error_of(&plate().file()[..300]).contains("truncated"));
    assert!(error_of(plate().file().replacen("\n60\n", "\n60,5\n", 1)).contains("should be a number, but is \"60,5\""));
    dxf.blocks = tags("0 BLOCK, 2 LOOP, 0 INSERT, 2 LOOP, 0 ENDBLK");
    assert!(error_of(dxf.add("0 INSERT, 2 LOOP").file()).contains("limit of 32"));
}

#[test]
fn our_own_dxf_converts_to_the_same_solid() {
    let scanned = convert_file(&sample("bracket.png"));
    let solids =
        [&scanned, &convert_bytes(scanned.dxf().unwrap())].map(|conversion| report(conversion)["solid"].clone());
    assert!(
        (solids[1]["volume"].as_f64().unwrap() / solids[0]["volume"].as_f64().unwrap() - 1.0).abs() < 0.005,
        "{solids:?}"
    );
}
