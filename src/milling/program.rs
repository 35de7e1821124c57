//! A tool path as G-code, and as a picture.

use super::{Milling, Pass, Tool, Zero};
use crate::Model;
use crate::drafting::edges;
use crate::geometry::{Bounds, Point, Point3, Vector3};
use crate::layer::Layer;
use crate::solid::Polygon;
use crate::solid::projection::Camera;

/// The share of the feed at which the cutter goes straight down to the start of a pass.
const PLUNGE: f64 = 0.33;
/// Stroke widths between the points of a pictured edge: few enough that a small hole looks round.
const CHORD: f64 = 4.0;
/// Seconds that a spindle may need to reach its speed.
const SPIN_UP: f64 = 3.0;

/// Only the words that LinuxCNC and GRBL share, and no text from any file. `to_model` takes a place from the frame
/// in which the spindle is above, and `safe` is a height in that frame. `zero` is in the model's.
pub fn gcode(
    passes: &[Pass],
    milling: &Milling,
    diameter: f64,
    safe: f64,
    to_model: &nalgebra::Matrix3<f64>,
    zero: Vector3,
) -> String {
    let words = |p: Point3, axes: &[usize]| {
        let p = to_model * p - zero;
        axes.iter()
            .map(|&k| format!(" {}{:.4}", ["X", "Y", "Z"][k], (p[k] * 1e4).round() / 1e4 + 0.0))
            .collect::<String>()
    };
    let (up, all) = ((to_model * Vector3::z()).iamax(), [0, 1, 2]);
    let retract = format!("G0{}\n", words(Point3::new(0.0, 0.0, safe), &[up]));
    let kind = if milling.tool == Tool::Ball { "ball" } else { "flat" };
    let origin = match milling.zero {
        Zero::Model => "the origin of the model",
        Zero::Corner => "the low corner of the top of the stock",
        Zero::Top => "the middle of the top of the stock",
    };
    let mut code = format!("({kind} end mill, diameter {diameter} mm, positions of its tip)\n(G54 is at {origin})\n");
    // G61 follows the path exactly. Blending would round its corners into the part.
    code += &format!("G21 G90 G94 G40 G{}\nG54 G61\n{retract}M3 S{:.0}\nG4 P{SPIN_UP:.1}\n", 19 - up, milling.spindle);
    for pass in passes {
        code += &format!("G0{}\n", words(Point3::new(pass[0].x, pass[0].y, safe), &all));
        code += &format!("G1{} F{:.1}\n", words(pass[0], &all), PLUNGE * milling.feed);
        for (i, &p) in pass.iter().enumerate().skip(1) {
            code += &format!(
                "G1{}{}\n",
                words(p, &all),
                if i == 1 { format!(" F{:.1}", milling.feed) } else { String::new() }
            );
        }
        code += &retract;
    }
    code + "M5\nM2\n"
}

/// From above, at a slant, with the highest passes orange and the lowest blue.
pub fn svg(passes: &[Pass], model: &Model) -> String {
    let part = &model.mesh;
    let camera = Camera::looking_from(Vector3::new(0.5, -1.0, 1.1).normalize());
    let points = || passes.iter().flatten();
    let bounds = Bounds::of(points().chain(&part.points).map(|&p| camera.flatten(p)));
    let (page, width) = (bounds.grown(0.04 * bounds.size().max() + 0.1), bounds.size().max() / 900.0);
    let (low, high) = points().fold((f64::MAX, f64::MIN), |(low, high), p| (low.min(p.z), high.max(p.z)));
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {:.3} {:.3}\" fill=\"none\" stroke-width=\"{width:.4}\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n",
        page.size().x,
        page.size().y
    );
    let place = |p: Point| format!("{:.3},{:.3}", p.x - page.low.x, page.high.y - p.y);
    let facing = part.polygons.iter().filter(|own| own.normal.dot(&camera.toward_viewer) > 0.0);
    let ring =
        |own: &Polygon| own.ring.iter().map(|&i| place(camera.flatten(part.points[i]))).collect::<Vec<_>>().join(" ");
    let faces: Vec<String> = facing.map(|own| format!("M{}Z", ring(own))).collect();
    let seen = edges::lines(model, &camera).shapes.into_iter().filter(|own| own.0 == Layer::Visible);
    let edges: Vec<String> =
        seen.map(|own| format!("M{}", own.1.points(CHORD * width).map(place).collect::<Vec<_>>().join(" "))).collect();
    svg += &format!("<path id=\"part\" fill=\"#ddd\" d=\"{}\"/>\n", faces.concat());
    svg += &format!("<path stroke=\"#333\" stroke-width=\"{:.4}\" d=\"{}\"/>\n", 2.0 * width, edges.concat());
    for pass in passes.iter().rev() {
        let share = (pass.iter().map(|p| p.z).sum::<f64>() / pass.len() as f64 - low) / (high - low).max(1e-9);
        let pairs: Vec<String> = pass.iter().map(|&p| camera.flatten(p)).map(place).collect();
        svg += &format!("<path stroke=\"hsl({:.0},85%,42%)\" d=\"M{}\"/>\n", 225.0 - 200.0 * share, pairs.join(" "));
    }
    svg + "</svg>\n"
}
