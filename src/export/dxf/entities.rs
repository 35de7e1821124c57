//! Wires, terminators and text as entities.

use super::Placement;
use super::style::text_style;
use super::writer::{Writer, escaped};
use crate::annotation::{Note, Sheet};
use crate::fair::type_setting::Setting;
use crate::geometry::{Ellipse, Point, Point3, Shape, Spline};
use crate::layer::Layer;
use crate::vectorize::{Arrowhead, Pattern, Terminator, Wire};
use std::f64::consts::TAU;

impl Writer {
    fn ellipse(&mut self, layer: &str, ellipse: &Ellipse) {
        self.entity("ELLIPSE", layer, "AcDbEllipse").point(10, ellipse.center).point(11, ellipse.major.into());
        let start = ellipse.start.rem_euclid(TAU);
        self.number(40, ellipse.ratio).tag(41, start).tag(42, start + ellipse.sweep);
    }

    fn spline(&mut self, layer: &str, spline: &Spline) {
        const PLANAR: u8 = 8;
        let (spans, count) = (spline.spans(), spline.controls.len());
        self.entity("SPLINE", layer, "AcDbSpline").number(210, 0.0).number(220, 0.0).number(230, 1.0);
        self.tag(70, PLANAR).tag(71, 3).tag(72, count + 4).tag(73, count).tag(74, 0);
        (0..count + 4).fold(&mut *self, |writer, i| writer.tag(40, i.saturating_sub(3).min(spans)));
        spline.controls.iter().fold(self, |writer, p| writer.point(10, p.xy()).number(30, 0.0));
    }

    /// A curve is an ellipse if one follows it to within `tolerance`, or else a spline.
    fn curve(&mut self, layer: &str, points: &[Point], tolerance: f64) {
        let path: Vec<Point3> = points.iter().map(|p| p.coords.push(0.0).into()).collect();
        if let Some(ellipse) = Ellipse::fit(points, tolerance) {
            self.ellipse(layer, &ellipse);
        } else if let Some(spline) =
            Spline::smoothing(&path, tolerance).filter(|spline| spline.follows(&path, tolerance))
        {
            self.spline(layer, &spline);
        } else {
            self.entity("LWPOLYLINE", layer, "AcDbPolyline").tag(90, points.len()).tag(70, 0);
            points.iter().fold(self, |writer, &p| writer.point(10, p));
        }
    }

    pub fn wire(&mut self, layer: Layer, wire: &Wire, place: &Placement) {
        self.dash_scale = match wire.pattern {
            Pattern::Dashed { pitch } if layer == Layer::Hidden => {
                Some(pitch / (layer.dashes().iter().sum::<f64>() * place.text_height)).filter(|own| own.is_normal())
            }
            _ => None,
        };
        let layer = layer.name();
        match &wire.shape.mapped(|p| place.point(p)) {
            Shape::Bar(a, b) => self.entity("LINE", layer, "AcDbLine").point(10, *a).point(11, *b),
            Shape::Arc(arc) if arc.is_circle() => {
                self.entity("CIRCLE", layer, "AcDbCircle").point(10, arc.center).number(40, arc.radius)
            }
            Shape::Arc(arc) => {
                let [start, end] = [arc.start, arc.start + arc.sweep].map(|angle| angle.to_degrees().rem_euclid(360.0));
                self.entity("ARC", layer, "AcDbCircle").point(10, arc.center).number(40, arc.radius);
                self.tag(100, "AcDbArc").number(50, start).number(51, end)
            }
            Shape::Curve(points) => {
                self.curve(layer, points, place.length(wire.curve_tolerance()));
                self
            }
        };
    }

    pub fn terminator(&mut self, arrow: &Arrowhead, place: &Placement) {
        let (layer, tip) = (Layer::Dimension.name(), place.point(arrow.tip));
        match arrow.form {
            Terminator::Arrow => {
                let [a, b, c] = arrow.corners().map(|p| place.point(p));
                self.entity("SOLID", layer, "AcDbTrace").point(10, a).point(11, b).point(12, c).point(13, c)
            }
            Terminator::Tick(way) => {
                let [a, b] = [1.0, -1.0].map(|sign| place.point(arrow.tip + way * sign * arrow.half_width));
                self.entity("LINE", layer, "AcDbLine").point(10, a).point(11, b)
            }
            // CAD's filled dot is a ring of two half circles, as wide as its own diameter.
            Terminator::Dot => {
                let radius = place.length(arrow.half_width);
                self.entity("LWPOLYLINE", layer, "AcDbPolyline").tag(90, 2).tag(70, 1).number(43, radius);
                let ends = [0.5, -0.5].map(|side| Point::new(tip.x + side * radius, tip.y));
                ends.into_iter().fold(self, |writer, end| writer.point(10, end).number(42, 1.0))
            }
        };
    }

    pub fn note(&mut self, layer: &str, note: &Note, sheet: &Sheet, place: &Placement) {
        /// The text is stretched between two points, whatever font stands in for ours. One character cannot be.
        const FITTED: u8 = 5;
        const CENTERED: u8 = 1;
        let Setting { baseline: [start, end], height, .. } = Setting::of(note, sheet);
        let (alignment, anchor) =
            if note.text.chars().count() > 1 { (FITTED, end) } else { (CENTERED, nalgebra::center(&start, &end)) };
        self.entity("TEXT", layer, "AcDbText")
            .point(10, place.point(start))
            .number(40, place.length(height))
            .tag(1, escaped(&note.text))
            .tag(7, text_style(note.text.chars()));
        self.number(50, place.bearing(note.way)).tag(72, alignment).point(11, place.point(anchor)).tag(100, "AcDbText");
    }
}
