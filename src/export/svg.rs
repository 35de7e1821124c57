//! The sheet as SVG, a group for each layer, at the part's size.

use crate::annotation::Role;
use crate::fair::FairCopy;
use crate::fair::type_setting::Setting;
use crate::geometry::{Point, Shape};
use crate::layer::Layer;
use quick_xml::escape::escape;

fn pair(p: Point) -> String {
    format!("{:.2},{:.2}", p.x, p.y)
}

fn path(points: impl IntoIterator<Item = Point>) -> String {
    format!("M{}", points.into_iter().map(pair).collect::<Vec<_>>().join(" "))
}

fn element(shape: &Shape, width: f64) -> String {
    let outline = match shape {
        Shape::Arc(arc) if arc.is_circle() => {
            format!(r#"circle cx="{:.2}" cy="{:.2}" r="{:.2}""#, arc.center.x, arc.center.y, arc.radius)
        }
        Shape::Arc(arc) => {
            let ([from, to], large) = (shape.ends().map(pair), u8::from(arc.sweep > std::f64::consts::PI));
            format!(r#"path d="M{from} A{0:.2},{0:.2} 0 {large} 1 {to}""#, arc.radius)
        }
        Shape::Bar(..) => format!(r#"path d="{}""#, path(shape.ends())),
        Shape::Curve(points) => format!(r#"path d="{}""#, path(points.iter().copied())),
    };
    format!("<{outline} stroke-width=\"{width:.1}\"/>\n")
}

fn paint(layer: Layer) -> String {
    let [red, green, blue] = super::color(layer);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

pub fn write(FairCopy { sheet, size, unread, .. }: &FairCopy) -> String {
    let (full_size, h) = (size.component_mul(&sheet.millimetres_along()), sheet.text_height);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{:.2}mm\" height=\"{:.2}mm\" viewBox=\"0 0 {} {}\" \
         preserveAspectRatio=\"none\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n",
        full_size.x, full_size.y, size.x, size.y
    );
    for layer in Layer::ALL {
        let dashes: Vec<String> = layer.dashes().iter().map(|own| format!("{:.1}", own * h)).collect();
        let dashes = if dashes.is_empty() { "none".into() } else { dashes.join(" ") };
        svg += &format!(
            "<g id=\"{}\" fill=\"none\" stroke=\"{}\" stroke-linecap=\"round\" stroke-dasharray=\"{dashes}\">\n",
            layer.name(),
            paint(layer)
        );
        svg.extend(sheet.on(layer).map(|wire| element(&wire.shape, wire.width)));
        svg += "</g>\n";
    }
    svg += &format!("<g id=\"arrowheads\" fill=\"{}\">\n", paint(Layer::Dimension));
    svg.extend(sheet.arrowheads.iter().map(|arrow| match arrow.stroke(sheet.outline_width / 4.0) {
        None => format!("<path d=\"{}Z\"/>\n", path(arrow.corners())),
        Some((shape, width)) => {
            format!(
                "<g stroke=\"{}\" stroke-linecap=\"round\">{}</g>\n",
                paint(Layer::Dimension),
                element(&shape, width)
            )
        }
    }));
    let outlines: String = unread.iter().map(|ring| path(ring.iter().copied()) + "Z").collect();
    svg += &format!("</g>\n<g id=\"unread\" fill-rule=\"evenodd\" stroke=\"black\">\n<path d=\"{outlines}\"/>\n");
    svg += "</g>\n<g id=\"text\" font-family=\"sans-serif\" text-anchor=\"middle\">\n";
    for note in &sheet.notes {
        /// A sans-serif capital is this share of its font size tall.
        const CAP_HEIGHT: f64 = 0.72;
        let Setting { baseline: [start, end], height, .. } = Setting::of(note, sheet);
        let fitted = match note.text.chars().count() {
            1 => String::new(),
            _ => format!(" textLength=\"{:.1}\" lengthAdjust=\"spacingAndGlyphs\"", (end - start).norm()),
        };
        svg += &format!(
            "<text transform=\"translate({}) rotate({:.1})\" font-size=\"{:.1}\" fill=\"{}\"{fitted}>{}</text>\n",
            pair(nalgebra::center(&start, &end)),
            note.way.y.atan2(note.way.x).to_degrees(),
            height / CAP_HEIGHT,
            paint(if matches!(note.role, Role::Value | Role::Sequel) { Layer::Dimension } else { Layer::Visible }),
            escape(note.text.as_str())
        );
    }
    svg + "</g>\n</svg>\n"
}
