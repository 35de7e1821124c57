//! The sheet as a vector PDF at the paper's size, with text that can be searched.

use crate::annotation::Sheet;
use crate::fair::FairCopy;
use crate::fair::type_setting::{Glyph, Setting};
use crate::geometry::{Point, Shape, heading};
use crate::layer::Layer;
use crate::vectorize::{Pattern, Precision, Wire};
use flate2::{Compression, write::ZlibEncoder};
use pdf_writer::types::{LineCapStyle, LineJoinStyle, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str};
use std::collections::BTreeSet;
use std::io::Write;

/// Millimetres: the lettering of a sheet whose paper is not known, and the longest side that PDF allows.
const USUAL_LETTERING: f64 = 3.5;
const LONGEST_SIDE: f64 = 5000.0;
const POINTS_A_MILLIMETRE: f64 = 72.0 / 25.4;
/// A font has a byte for each character, and the first 32 are left free.
const CHARACTERS_A_FONT: usize = 224;
const FIRST_CODE: u8 = 32;
/// A glyph's units in a capital's height, and in its em.
const CAPITAL: f64 = 720.0;
const EM: f64 = 1000.0;

fn polyline(content: &mut Content, points: impl IntoIterator<Item = Point>) {
    for (i, p) in points.into_iter().map(|p| p.map(|own| (own * 100.0).round() as f32 / 100.0)).enumerate() {
        if i == 0 {
            content.move_to(p.x, p.y)
        } else {
            content.line_to(p.x, p.y)
        };
    }
}

fn trace(content: &mut Content, shape: &Shape) {
    let Shape::Arc(arc) = shape else {
        return polyline(content, if let Shape::Curve(points) = shape { points.clone() } else { shape.ends().into() });
    };
    polyline(content, [arc.at_angle(arc.start)]);
    // A cubic follows an eighth of a circle to a few millionths of its radius.
    let count = (arc.sweep / std::f64::consts::FRAC_PI_4).ceil();
    let (step, quarter) = (arc.sweep / count, std::f64::consts::FRAC_PI_2);
    for from in (0..count as u32).map(|i| arc.start + f64::from(i) * step) {
        let handle = |angle: f64| heading(angle + quarter) * arc.radius * 4.0 / 3.0 * (step / 4.0).tan();
        let end = arc.at_angle(from + step);
        let [a, b, c] = [arc.at_angle(from) + handle(from), end - handle(from + step), end].map(|p| p.cast::<f32>());
        content.cubic_to(a.x, a.y, b.x, b.y, c.x, c.y);
    }
}

fn line(content: &mut Content, (layer, wire): &(Layer, Wire), sheet: &Sheet) {
    /// Text heights: ISO 128's wide and narrow lines, for a file that gives no widths.
    const WIDTHS: [f64; 2] = [0.14, 0.07];
    let (h, is_wide) = (sheet.text_height, matches!(layer, Layer::Visible | Layer::Frame));
    let dashes = match (wire.pattern, layer) {
        (Pattern::Dashed { pitch }, _) if pitch > 0.0 => vec![0.65 * pitch, 0.35 * pitch],
        (Pattern::Chain, _) => Layer::Center.dashes().iter().map(|own| own * h).collect(),
        (_, Layer::Hidden) => layer.dashes().iter().map(|own| own * h).collect(),
        _ => Vec::new(),
    };
    let width = if sheet.precision == Precision::Traced { wire.width } else { h * WIDTHS[usize::from(!is_wide)] };
    content.set_line_width(width as f32).set_dash_pattern(dashes.into_iter().map(|own| own as f32), 0.0);
    trace(content, &wire.shape);
    content.stroke();
}

fn font_name(number: usize) -> String {
    format!("F{number}")
}

/// `zoom` is points in a pixel, and `characters` are all that the text has, in order.
fn page(FairCopy { sheet, size, unread, .. }: &FairCopy, zoom: f64, characters: &[char]) -> Content {
    let mut content = Content::new();
    content.transform([zoom, 0.0, 0.0, -zoom, 0.0, zoom * size.y].map(|own| own as f32));
    content.set_line_cap(LineCapStyle::RoundCap).set_line_join(LineJoinStyle::RoundJoin);
    sheet.wires.iter().for_each(|own| line(&mut content, own, sheet));
    content.set_dash_pattern([], 0.0);
    for arrow in &sheet.arrowheads {
        if let Some((shape, width)) = arrow.stroke(sheet.outline_width / 4.0) {
            trace(content.set_line_width(width as f32), &shape);
            content.stroke();
        } else {
            polyline(&mut content, arrow.corners());
            content.fill_nonzero();
        }
    }
    if !unread.is_empty() {
        content.set_line_width(1.0);
        unread.iter().for_each(|ring| polyline(&mut content, ring.iter().chain(ring.first()).copied()));
        content.fill_even_odd_and_stroke();
    }
    for note in &sheet.notes {
        let Setting { origin, along, up, .. } = Setting::of(note, sheet);
        content.begin_text().set_text_matrix([along.x, along.y, up.x, up.y, origin.x, origin.y].map(|own| own as f32));
        let numbers: Vec<usize> = note.text.chars().filter_map(|own| characters.binary_search(&own).ok()).collect();
        for run in numbers.chunk_by(|a, b| a / CHARACTERS_A_FONT == b / CHARACTERS_A_FONT) {
            let codes: Vec<u8> = run.iter().map(|own| FIRST_CODE + (own % CHARACTERS_A_FONT) as u8).collect();
            content
                .set_font(Name(font_name(run[0] / CHARACTERS_A_FONT).as_bytes()), (EM / CAPITAL) as f32)
                .show(Str(&codes));
        }
        content.end_text();
    }
    content
}

fn glyph(Glyph { paths, is_filled, advance }: &Glyph) -> Content {
    /// The width of the font's strokes, in capitals' heights.
    const STROKE: f64 = 0.1;
    let mut content = Content::new();
    content
        .start_shape_glyph((advance * CAPITAL) as f32, -200.0, -400.0, 2000.0, 1200.0)
        .set_line_width((STROKE * CAPITAL) as f32);
    paths.iter().for_each(|path| polyline(&mut content, path.iter().map(|p| (p * CAPITAL).map(f64::round))));
    if !paths.is_empty() {
        if *is_filled {
            content.fill_nonzero()
        } else {
            content.stroke()
        };
    }
    content
}

struct File {
    pdf: Pdf,
    last: Ref,
}

impl File {
    fn stream(&mut self, bytes: &[u8]) -> Ref {
        let (id, mut encoder) = (self.last.bump(), ZlibEncoder::new(Vec::new(), Compression::fast()));
        let packed = encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("bytes can be packed in memory");
        self.pdf.stream(id, &packed).filter(Filter::FlateDecode);
        id
    }

    /// A font of just these characters, drawn by their own paths.
    fn font(&mut self, characters: &[char]) -> Ref {
        let info = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };
        let mut meanings = UnicodeCmap::<u8>::new(Name(b"Lettering"), info);
        characters.iter().zip(FIRST_CODE..=u8::MAX).for_each(|(&own, code)| meanings.pair(code, own));
        let (meanings, glyphs): (Ref, Vec<Glyph>) =
            (self.stream(&meanings.finish()), characters.iter().map(|&own| Glyph::of(own)).collect());
        let drawn: Vec<Ref> = glyphs.iter().map(|own| self.stream(&glyph(own).finish())).collect();
        let (id, names): (Ref, Vec<String>) =
            (self.last.bump(), characters.iter().map(|&own| format!("uni{:04X}", u32::from(own))).collect());
        let (names, unit) = (names.iter().map(|own| Name(own.as_bytes())), (1.0 / EM) as f32);
        let mut font = self.pdf.type3_font(id);
        font.bbox(Rect::new(-200.0, -400.0, 2000.0, 1200.0))
            .matrix([unit, 0.0, 0.0, unit, 0.0, 0.0])
            .to_unicode(meanings);
        font.first_char(FIRST_CODE).last_char(FIRST_CODE + (characters.len() - 1) as u8);
        font.widths(glyphs.iter().map(|own| (own.advance * CAPITAL) as f32));
        font.char_procs().pairs(names.clone().zip(drawn));
        font.encoding_custom().differences().consecutive(FIRST_CODE, names);
        id
    }
}

/// `paper` is the millimetres of paper in a pixel, if they are known.
pub fn write(copy: &FairCopy, paper: Option<f64>) -> Vec<u8> {
    let paper = paper.unwrap_or(USUAL_LETTERING / copy.sheet.text_height).min(LONGEST_SIDE / copy.size.max());
    let (zoom, mut file) = (paper * POINTS_A_MILLIMETRE, File { pdf: Pdf::new(), last: Ref::new(1) });
    let characters: BTreeSet<char> = copy.sheet.notes.iter().flat_map(|note| note.text.chars()).collect();
    let characters: Vec<char> = characters.into_iter().collect();
    let [catalog, pages, only] = [(); 3].map(|()| file.last.bump());
    let fonts: Vec<(String, Ref)> =
        characters.chunks(CHARACTERS_A_FONT).enumerate().map(|(i, own)| (font_name(i), file.font(own))).collect();
    let contents = file.stream(&page(copy, zoom, &characters).finish());
    file.pdf.catalog(catalog).pages(pages);
    file.pdf.pages(pages).kids([only]).count(1);
    let (mut own, size) = (file.pdf.page(only), (copy.size * zoom).cast::<f32>());
    own.parent(pages).media_box(Rect::new(0.0, 0.0, size.x, size.y)).contents(contents);
    own.resources().fonts().pairs(fonts.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
    own.finish();
    file.pdf.finish()
}
