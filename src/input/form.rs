//! Tells a file's form from its first bytes, and failing those from its name.

use super::{cals, dxf, tiff};
use std::io::Read;
use std::path::Path;

/// Bytes that tell a form. Readers of PDF look this far for its header.
const HEAD: u64 = 1024;
const READABLE_EXTENSIONS: [&str; 13] =
    ["png", "jpg", "jpeg", "tif", "tiff", "bmp", "webp", "pdf", "dxf", "cal", "cals", "cg4", "gp4"];

/// A form in which drawings are kept, and which we do not read.
pub struct Foreign {
    name: &'static str,
    signs: &'static [&'static [u8]],
    extensions: &'static [&'static str],
    is_cad: bool,
}

const fn cad(name: &'static str, signs: &'static [&'static [u8]], extensions: &'static [&'static str]) -> Foreign {
    Foreign { name, signs, extensions, is_cad: true }
}

const fn picture(name: &'static str, signs: &'static [&'static [u8]], extensions: &'static [&'static str]) -> Foreign {
    Foreign { name, signs, extensions, is_cad: false }
}

static FOREIGN: [Foreign; 26] = [
    cad("DWG", &[b"AC10", b"AC2.", b"AC1."], &["dwg"]),
    cad("DWF", &[b"(DWF V", b"(W2D V"], &["dwf", "dwfx"]),
    cad(
        "HP-GL",
        &[b"IN;", b"IN\r", b"BP;", b"\x1b%-1B", b"\x1b%0B", b"\x1b%1B", b"\x1b.("],
        &["plt", "hpgl", "hpg", "hp2", "gl2"],
    ),
    cad("CGM", &[b"BEGMF"], &["cgm"]),
    cad("MicroStation DGN", &[b"\x08\x09\xfe\x02", b"\xc8\x09\xfe\x02"], &["dgn"]),
    cad("PostScript", &[b"%!PS", b"\xc5\xd0\xd3\xc6"], &["ps", "eps"]),
    cad("SVG", &[b"<svg"], &["svg", "svgz"]),
    cad("Windows metafile", &[b"\xd7\xcd\xc6\x9a"], &["wmf", "emf"]),
    cad("XPS", &[], &["xps", "oxps"]),
    cad("IGES", &[], &["igs", "iges"]),
    cad("SolidWorks drawing", &[], &["slddrw", "edrw"]),
    cad("Inventor drawing", &[], &["idw"]),
    cad("CATIA drawing", &[], &["catdrawing"]),
    cad("Solid Edge draft", &[], &["dft"]),
    cad("Creo or ME10 drawing", &[], &["drw", "mi"]),
    cad("Jw_cad or KOMPAS drawing", &[b"JwwData"], &["jww", "cdw"]),
    picture("GIF", &[b"GIF87a", b"GIF89a"], &["gif"]),
    picture("JPEG 2000", &[b"\0\0\0\x0cjP  ", b"\xff\x4f\xff\x51"], &["jp2", "j2k", "jpx", "jpm"]),
    picture("JPEG XL", &[b"\0\0\0\x0cJXL "], &["jxl"]),
    picture("HEIF or AVIF", &[], &["heic", "heif", "avif"]),
    picture("DjVu", &[b"AT&TFORM"], &["djvu", "djv"]),
    picture("PCX", &[], &["pcx", "dcx"]),
    picture("JBIG2", &[b"\x97JB2\r\n"], &["jb2", "jbig2", "jbg"]),
    picture("Netpbm", &[b"P4\n", b"P5\n", b"P6\n"], &["pbm", "pgm", "ppm", "pnm"]),
    picture("Intergraph raster", &[], &["cit", "tg4", "rle", "rlc"]),
    picture("JEDMICS C4", &[], &["c4"]),
];

#[derive(Clone, Copy)]
pub enum Form {
    /// With the number of bytes before its header.
    Pdf(usize),
    Tiff,
    Cals,
    Dxf,
    Picture,
    Foreign(&'static Foreign),
    Unknown,
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
}

impl Foreign {
    pub fn refusal(&self) -> String {
        let instead = if self.is_cad { "DXF or PDF" } else { "TIFF or PNG" };
        format!("its form is {}, which we do not read; save it as {instead}", self.name)
    }
}

impl Form {
    pub fn of(bytes: &[u8], path: &Path) -> Self {
        let head = &bytes[..bytes.len().min(HEAD as usize)];
        let is_signed = |own: &&Foreign| own.signs.iter().any(|sign| head.starts_with(sign));
        if tiff::is_tiff(head) {
            Self::Tiff
        } else if cals::is_cals(head) {
            Self::Cals
        } else if image::guess_format(head).is_ok_and(|format| format.reading_enabled()) {
            Self::Picture
        } else if dxf::is_dxf(head) {
            Self::Dxf
        } else if let Some(start) = head.windows(5).position(|own| own == b"%PDF-") {
            Self::Pdf(start)
        } else {
            let named = || FOREIGN.iter().find(|own| has_extension(path, own.extensions));
            FOREIGN.iter().find(is_signed).or_else(named).map_or(Self::Unknown, Self::Foreign)
        }
    }
}

/// Whether a file is a drawing by its name or its content, though it be in a form that we do not read.
pub fn is_drawing(path: &Path) -> bool {
    let mut head = Vec::new();
    // Reading a pipe or a device might never end.
    let file = Some(path).filter(|path| path.is_file()).and_then(|path| std::fs::File::open(path).ok());
    file.and_then(|file| file.take(HEAD).read_to_end(&mut head).ok());
    has_extension(path, &READABLE_EXTENSIONS) || !matches!(Form::of(&head, path), Form::Unknown)
}
