//! A small drawing board, for sheets that show one convention each. Lengths are millimetres, with y up.

use image::GrayImage;
use rusttype::{Font, Scale, point};
use scan2solid::{Conversion, Options, Page, convert};

pub type Spot = (f64, f64);

const THICK: f64 = 0.5;
const THIN: f64 = 0.25;

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Arrow,
    Tick,
    Dot,
}

#[derive(Clone)]
pub struct Paper {
    pub picture: GrayImage,
    pixels_per_mm: f64,
    origin: Spot,
    pub end: End,
    pub text_height: f64,
}

pub fn polar(center: Spot, radius: f64, degrees: f64) -> Spot {
    (center.0 + radius * degrees.to_radians().cos(), center.1 + radius * degrees.to_radians().sin())
}

pub fn bow(center: Spot, radius: f64, from: f64, to: f64) -> Vec<Spot> {
    (0..=120).map(|i| polar(center, radius, from + (to - from) * f64::from(i) / 120.)).collect()
}

fn apart(a: Spot, b: Spot) -> f64 {
    (b.0 - a.0).hypot(b.1 - a.1)
}

fn bearing(a: Spot, b: Spot) -> f64 {
    (b.1 - a.1).atan2(b.0 - a.0).to_degrees()
}

impl Paper {
    /// A sheet of 200 by 150 at 300 dpi, which says that it is in millimetres.
    pub fn new() -> Self {
        let mut paper = Self::blank(300.);
        paper.text((160., 6.), 0., "DIMENSIONS IN MM");
        paper
    }

    pub fn blank(dpi: f64) -> Self {
        let pixels_per_mm = dpi / 25.4;
        let [width, height] = [200., 150.].map(|side| (side * pixels_per_mm) as u32);
        Self {
            picture: GrayImage::from_pixel(width, height, [255].into()),
            pixels_per_mm,
            origin: (0., 0.),
            end: End::Arrow,
            text_height: 3.5,
        }
    }

    /// Goes on from the origin of another view.
    pub fn view(&mut self, x: f64, y: f64) -> &mut Self {
        self.origin = (x, y);
        self
    }

    pub fn pixel(&self, (x, y): Spot) -> Spot {
        ((x + self.origin.0) * self.pixels_per_mm, (150. - y - self.origin.1) * self.pixels_per_mm)
    }

    /// Inks the pixels within `reach` of two places by how far `cover` says that they are covered.
    fn ink(&mut self, [a, b]: [Spot; 2], reach: f64, cover: impl Fn(Spot) -> f64) {
        let span = |p: f64, q: f64, side: u32| (p.min(q) - reach) as u32..((p.max(q) + reach) as u32 + 2).min(side);
        for y in span(a.1, b.1, self.picture.height()) {
            for x in span(a.0, b.0, self.picture.width()) {
                let shade = &mut self.picture.get_pixel_mut(x, y)[0];
                *shade = (*shade).min((255. * (1. - cover((x.into(), y.into())).clamp(0., 1.))) as u8);
            }
        }
    }

    fn stroke(&mut self, from: Spot, to: Spot, width: f64) {
        let (a, b, half) = (self.pixel(from), self.pixel(to), width * self.pixels_per_mm / 2.);
        self.ink([a, b], half + 1., |p| {
            let along = ((p.0 - a.0) * (b.0 - a.0) + (p.1 - a.1) * (b.1 - a.1)) / apart(a, b).powi(2).max(1e-12);
            let share = along.clamp(0., 1.);
            half + 0.5 - apart(p, (a.0 + share * (b.0 - a.0), a.1 + share * (b.1 - a.1)))
        });
    }

    /// A path in dashes and gaps of the given lengths, stretched to end on a dash; solid if there are none.
    pub fn line(&mut self, points: &[Spot], width: f64, pattern: &[f64]) -> &mut Self {
        let (length, period) = (points.windows(2).map(|p| apart(p[0], p[1])).sum::<f64>(), pattern.iter().sum::<f64>());
        let mut walked = 0.;
        for pair in points.windows(2) {
            let Some(first) = pattern.first() else {
                self.stroke(pair[0], pair[1], width);
                continue;
            };
            let pace = (((length - first) / period).round().max(1.) * period + first) / length;
            let steps = (apart(pair[0], pair[1]) / 0.04).ceil();
            for i in 0..steps as u32 {
                let s = apart(pair[0], pair[1]) * f64::from(i) / steps;
                let phase = ((walked + s) * pace) % period;
                if (1..pattern.len()).filter(|&runs| pattern[..runs].iter().sum::<f64>() <= phase).count() % 2 == 0 {
                    let p = polar(pair[0], s, bearing(pair[0], pair[1]));
                    self.stroke(p, p, width);
                }
            }
            walked += apart(pair[0], pair[1]);
        }
        self
    }

    pub fn visible(&mut self, points: &[Spot]) -> &mut Self {
        self.line(points, THICK, &[])
    }

    pub fn thin(&mut self, points: &[Spot]) -> &mut Self {
        self.line(points, THIN, &[])
    }

    pub fn hidden(&mut self, points: &[Spot]) -> &mut Self {
        self.line(points, 0.3, &[3., 1.2])
    }

    pub fn center(&mut self, points: &[Spot]) -> &mut Self {
        self.line(points, THIN, &[9., 1.2, 1.5, 1.2])
    }

    pub fn rectangle(&mut self, x: f64, y: f64, width: f64, height: f64) -> &mut Self {
        self.visible(&[(x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)])
    }

    pub fn circle(&mut self, center: Spot, radius: f64) -> &mut Self {
        self.visible(&bow(center, radius, 0., 360.))
    }

    /// Lines at 45 degrees over a rectangle.
    pub fn hatch(&mut self, x: f64, y: f64, width: f64, height: f64) -> &mut Self {
        self.hatch_leaning(1., [x, y, width, height])
    }

    pub fn back_hatch(&mut self, x: f64, y: f64, width: f64, height: f64) -> &mut Self {
        self.hatch_leaning(-1., [-x - width, y, width, height])
    }

    fn hatch_leaning(&mut self, side: f64, [x, y, width, height]: [f64; 4]) -> &mut Self {
        for shift in (-200..200).map(|i| 3. * f64::from(i) + 0.7) {
            let (from, to) = (y.max(x - shift), (y + height).min(x + width - shift));
            if to > from {
                self.thin(&[from, to].map(|y| (side * (y + shift), y)));
            }
        }
        self
    }

    pub fn text(&mut self, center: Spot, degrees: f64, text: &str) -> &mut Self {
        let font = Font::try_from_bytes(include_bytes!("../../fonts/routed-gothic.ttf")).unwrap();
        let height = self.text_height * self.pixels_per_mm;
        let digit = font.glyph('8').scaled(Scale::uniform(100.)).exact_bounding_box().unwrap().height();
        let scale = Scale::uniform(height as f32 * 100. / digit);
        let glyphs: Vec<_> = font.layout(text, scale, point(8., 2. * height as f32)).collect();
        let width =
            glyphs.iter().filter_map(|glyph| glyph.pixel_bounding_box()).map(|bounds| bounds.max.x).max().unwrap();
        let mut patch = GrayImage::new(width as u32 + 8, 3 * height as u32);
        for (glyph, bounds) in glyphs.iter().filter_map(|glyph| Some((glyph, glyph.pixel_bounding_box()?))) {
            glyph.draw(|x, y, cover| {
                let shade = &mut patch.get_pixel_mut(x + bounds.min.x as u32, y + bounds.min.y as u32)[0];
                *shade = (*shade).max((255. * cover) as u8);
            });
        }
        let (middle, (sin, cos)) = (self.pixel(center), degrees.to_radians().sin_cos());
        self.ink([middle; 2], f64::from(width) / 2. + height, |(x, y)| {
            let (x, y) = (x - middle.0, y - middle.1);
            let (u, v) = (x * cos - y * sin + f64::from(patch.width()) / 2., x * sin + y * cos + 1.5 * height);
            image::imageops::interpolate_bilinear(&patch, u as f32, v as f32)
                .map_or(0., |shade| f64::from(shade[0]) / 255.)
        });
        self
    }

    /// A terminator that points along a bearing.
    pub fn tip(&mut self, tip: Spot, degrees: f64) -> &mut Self {
        match self.end {
            End::Arrow => (-8..=8).for_each(|i| self.stroke(tip, polar(tip, -3., degrees + 1.1 * f64::from(i)), 0.12)),
            End::Tick => {
                self.stroke(polar(tip, 1.7, degrees % 180. + 45.), polar(tip, -1.7, degrees % 180. + 45.), 0.4)
            }
            End::Dot => self.stroke(tip, tip, 1.4),
        }
        self
    }

    /// The distance from `a` to `b`, drawn `offset` to the left of the way between them.
    pub fn dimension(&mut self, a: Spot, b: Spot, offset: f64, text: &str) -> &mut Self {
        let (way, side) = (bearing(a, b), offset.signum());
        let [from, to] = [a, b].map(|foot| polar(foot, offset, way + 90.));
        for foot in [a, b] {
            self.thin(&[polar(foot, side, way + 90.), polar(foot, offset + 2. * side, way + 90.)]);
        }
        self.thin(&[from, to]).tip(from, way + 180.).tip(to, way);
        self.text(polar(polar(from, apart(a, b) / 2., way), 3., way + 90.), way, text)
    }

    /// A leader to a circle from outside it, with lines of text on and under its shelf.
    pub fn leader(&mut self, center: Spot, radius: f64, degrees: f64, reach: f64, lines: &[&str]) -> &mut Self {
        let (tip, knee) = (polar(center, radius, degrees), polar(center, radius + reach, degrees));
        let longest = lines.iter().map(|line| line.chars().count()).max().unwrap();
        let shelf = (2.9 * longest as f64 + 3.) * degrees.to_radians().cos().signum();
        self.thin(&[tip, knee, (knee.0 + shelf, knee.1)]).tip(tip, degrees + 180.);
        for (row, line) in lines.iter().enumerate() {
            self.text((knee.0 + shelf / 2., knee.1 + 3. - 6. * row as f64), 0., line);
        }
        self
    }

    /// The angle at `vertex` between two bearings, with extension lines from `start` out to its arc.
    pub fn angle(&mut self, vertex: Spot, [from, to]: [f64; 2], start: f64, radius: f64, text: &str) -> &mut Self {
        for ray in [from, to] {
            self.thin(&[polar(vertex, start, ray), polar(vertex, radius + 2., ray)]);
        }
        let lean = (1.5 / radius).to_degrees();
        self.thin(&bow(vertex, radius, from, to)).tip(polar(vertex, radius, from), from - 90. + lean);
        self.tip(polar(vertex, radius, to), to + 90. - lean).text(
            polar(vertex, radius + 6., (from + to) / 2.),
            0.,
            text,
        )
    }

    pub fn convert_with(&self, options: &Options) -> Conversion {
        if let Some(path) = crate::support::kept_sheet("png") {
            self.picture.save(path).unwrap();
        }
        let (width, height) = self.picture.dimensions();
        convert(&Page::from_grey(width, height, self.picture.to_vec()).unwrap(), options)
    }

    pub fn convert(&self) -> Conversion {
        self.convert_with(&Options::default())
    }

    /// The plate of [`crate::support::plate`], with its overall sizes.
    pub fn plate(&mut self) -> &mut Self {
        self.view(50., 30.)
            .rectangle(0., 0., 60., 10.)
            .hidden(&[(14., 0.), (14., 10.)])
            .hidden(&[(26., 0.), (26., 10.)]);
        self.dimension((0., 0.), (0., 10.), 10., "10")
            .view(50., 70.)
            .rectangle(0., 0., 60., 40.)
            .circle((20., 20.), 6.);
        self.dimension((0., 40.), (60., 40.), 10., "60").dimension((0., 0.), (0., 40.), 10., "40")
    }
}
