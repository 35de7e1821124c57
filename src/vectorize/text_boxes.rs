//! Gathers the ink that linework does not explain into boxes that may hold a line of text.

use super::{Arrowhead, Pattern, Wire, slants};
use crate::geometry::{Bounds, BoxIndex, Measure, Point, Shape, Vector, connected_sets, least};
use crate::raster::{Blot, INKED, Ink, Mask};
use image::GrayImage;

/// Text heights: no stroke of a letter spans more.
const LONGEST_LETTER_STROKE: f64 = 1.9;
/// Text heights between the letters of a word, and between the words of a line.
const LETTER_GAP: f64 = 0.55;
const WORD_GAP: f64 = 1.15;
/// Text heights. A smaller scrap is a point or a speck: it joins a word but makes none.
const SMALLEST_LETTER: f64 = 0.3;

pub enum Lettering {
    /// The box's own ink, light on black, without the lines that pass by.
    Picture {
        picture: GrayImage,
        /// The slanted directions in which it may read.
        slants: Vec<Vector>,
    },
    Typed {
        text: String,
        way: Vector,
        /// Its length and its height.
        size: Vector,
    },
}

pub struct TextBox {
    pub bounds: Bounds,
    pub lettering: Lettering,
    /// What a CAD file says that this text measures.
    pub measure: Option<Measure>,
    /// What the ink is if it is not text.
    pub strokes: Vec<Wire>,
    /// Whether it stands clear of all linework.
    pub isolated: bool,
}

impl TextBox {
    /// Whether it is nothing but several true circles: small holes that stand as close as letters do.
    pub fn is_holes(&self) -> bool {
        // The loops of an 8 are circles too, but they touch.
        let are_apart = |pair: &[Wire]| pair[0].shape.bounds().gap(&pair[1].shape.bounds()) > 2.0 * pair[0].width;
        self.strokes.len() > 1
            && self.strokes.iter().all(|wire| wire.shape.is_circle())
            && self.strokes.windows(2).all(are_apart)
    }

    /// The part of a pictured box between two places along an axis, cropped to its ink.
    fn slice(&self, axis: usize, within: std::ops::Range<u32>) -> Option<Self> {
        let Lettering::Picture { picture, .. } = &self.lettering else { return None };
        let inked =
            picture.enumerate_pixels().filter(|(x, y, pixel)| pixel[0] >= INKED && within.contains(&[*x, *y][axis]));
        let own = Some(Bounds::of(inked.map(|(x, y, _)| Point::new(x.into(), y.into()))))
            .filter(|own| own.size().min() >= 0.0)?;
        let [left, top, width, height] =
            [own.low.x, own.low.y, own.size().x + 1.0, own.size().y + 1.0].map(|own| own as u32);
        let picture = image::imageops::crop_imm(picture, left, top, width, height).to_image();
        let bounds = Bounds::of([own.low, own.high].map(|corner| corner + self.bounds.low.coords));
        let strokes = self
            .strokes
            .iter()
            .filter(|wire| bounds.grown(wire.width).contains(wire.shape.middle()))
            .cloned()
            .collect();
        Some(Self {
            bounds,
            lettering: Lettering::Picture { picture, slants: Vec::new() },
            measure: None,
            strokes,
            isolated: self.isolated,
        })
    }

    /// The box cut at its widest clear band across and its widest down, the wider first.
    pub fn halves(&self, text_height: f64) -> Vec<[Self; 2]> {
        /// Text heights: the letters of one word stand closer.
        const NARROWEST_BAND: [f64; 2] = [0.42, 0.15];
        let Lettering::Picture { picture, .. } = &self.lettering else { return Vec::new() };
        let mut is_inked = [picture.width(), picture.height()].map(|side| vec![false; side as usize]);
        for (x, y, _) in picture.enumerate_pixels().filter(|pixel| pixel.2[0] >= INKED) {
            (is_inked[0][x as usize], is_inked[1][y as usize]) = (true, true);
        }
        let band = |axis: usize| {
            let inked: Vec<u32> = (0..).zip(&is_inked[axis]).filter(|line| *line.1).map(|line| line.0).collect();
            let widest = least(inked.windows(2), |pair| f64::from(pair[0]) - f64::from(pair[1]))?;
            let is_upright = self.bounds.size().y > self.bounds.size().x;
            let narrowest = NARROWEST_BAND[axis ^ usize::from(is_upright)] * text_height;
            Some((axis, widest[1], widest[1] - widest[0])).filter(|band| f64::from(band.2) > narrowest)
        };
        let mut bands: Vec<(usize, u32, u32)> = (0..2).filter_map(band).collect();
        bands.sort_by_key(|band| std::cmp::Reverse(band.2));
        let halves = bands
            .into_iter()
            .filter_map(|(axis, at, _)| Some([self.slice(axis, 0..at)?, self.slice(axis, at..u32::MAX)?]));
        halves.filter(|halves| halves.iter().all(|half| half.bounds.size().max() > 0.6 * text_height)).collect()
    }
}

/// Parts the strokes that must be linework from those that could be letters.
fn linework(mut wires: Vec<Wire>, solid: Vec<Wire>, text_height: f64) -> (Vec<Wire>, Vec<Wire>) {
    let is_long = |wire: &Wire| {
        wire.shape.bounds().size().norm() > LONGEST_LETTER_STROKE * text_height && !wire.shape.is_circle()
            || wire.shape.bounds().size().max() > LONGEST_LETTER_STROKE * text_height
    };
    let (long, short): (Vec<Wire>, Vec<Wire>) = solid.into_iter().partition(is_long);
    wires.extend(long);
    let index = BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds()));
    let is_held = |wire: &Wire| match wire.shape.arc() {
        Some(arc) if arc.is_circle() => index
            .near(arc.center, arc.radius)
            .any(|i| wires[i].pattern == Pattern::Chain && wires[i].shape.distance(arc.center) < wire.width),
        _ => wire.shape.ends().iter().all(|&p| {
            let mut near = index.near(p, 2.0 * wire.width).map(|i| &wires[i]);
            near.any(|other| other.shape.distance(p) < (wire.width + other.width) / 2.0 + 1.0)
        }),
    };
    // A leader's shelf is held at one end only, by the end of the leader.
    let is_shelf = |wire: &Wire| {
        let is_knee = |p: &Point| {
            index.near(*p, wire.width).any(|i| {
                wires[i].shape.is_bar() && wires[i].shape.ends().iter().any(|end| (end - p).norm() < 3.0 * wire.width)
            })
        };
        wire.shape.level_axis(wire.width) == Some(0)
            && wire.shape.length() > 0.5 * text_height
            && wire.shape.ends().iter().any(is_knee)
    };
    let (held, loose): (Vec<Wire>, Vec<Wire>) = short.into_iter().partition(|wire| is_held(wire) || is_shelf(wire));
    wires.extend(held);
    (wires, loose)
}

fn bounds_of(group: &[Blot]) -> Bounds {
    Bounds::around(group.iter().map(|blot| blot.bounds))
}

/// Enough of a group's pixels to show its shape.
fn points_of(group: &[Blot], grid: &Mask) -> Vec<Point> {
    group.iter().flat_map(|blot| blot.pixels.iter().step_by(5)).map(|&pixel| grid.point(pixel)).collect()
}

/// Merges the groups of blots that are `together`, which is asked of them by number and bounds.
fn merged(
    groups: Vec<Vec<Blot>>,
    reach: f64,
    together: impl Fn([usize; 2], &Bounds, &Bounds) -> bool,
) -> Vec<Vec<Blot>> {
    let bounds: Vec<Bounds> = groups.iter().map(|group| bounds_of(group)).collect();
    let index = BoxIndex::new(bounds.iter().copied());
    let pairs = (0..bounds.len()).flat_map(|a| index.meeting(bounds[a].grown(reach)).map(move |b| (a, b)));
    let sets = connected_sets(bounds.len(), pairs.filter(|&(a, b)| a < b && together([a, b], &bounds[a], &bounds[b])));
    let mut groups: Vec<Option<Vec<Blot>>> = groups.into_iter().map(Some).collect();
    sets.into_iter().map(|set| set.into_iter().filter_map(|i| groups[i].take()).flatten().collect()).collect()
}

/// Merges the words of slanted lines of text.
fn slanted_lines(groups: Vec<Vec<Blot>>, grid: &Mask, text_height: f64) -> Vec<Vec<Blot>> {
    let points: Vec<Vec<Point>> = groups.iter().map(|group| points_of(group, grid)).collect();
    let ways: Vec<Option<Vector>> = points.iter().map(|points| slants::of_ink(points, text_height)).collect();
    merged(groups, WORD_GAP * text_height, |pair, _, _| {
        pair.iter().filter_map(|&i| ways[i]).any(|way| {
            let [a, b] = pair.map(|i| slants::bounds_along(&points[i], way));
            Bounds::around([a, b]).size().y < 1.6 * text_height && a.gap_along(&b, 0) < WORD_GAP * text_height
        })
    })
}

/// Whether two boxes follow each other in a line of text along one axis, with no rule between.
fn in_line(a: &Bounds, b: &Bounds, along: usize, lines: &Mask, text_height: f64) -> bool {
    let [low, high] = [a.size()[1 - along].min(b.size()[1 - along]), a.size()[1 - along].max(b.size()[1 - along])];
    let level = -a.gap_along(b, 1 - along) > 0.6 * low && high < 2.4 * low && high < 2.6 * text_height;
    let upright = |bounds: &Bounds| {
        bounds.size()[1 - along] > 1.7 * text_height && bounds.size()[1 - along] > 1.3 * bounds.size()[along]
    };
    let close = a.gap_along(b, along) < WORD_GAP * low.max(0.8 * text_height).min(2.0 * text_height);
    let ruled =
        || Shape::Bar(a.center(), b.center()).points(1.0).any(|p| !a.contains(p) && !b.contains(p) && lines.covers(p));
    level && close && !(upright(a) && upright(b)) && !ruled()
}

fn words(scraps: Vec<Blot>, lines: &Mask, text_height: f64) -> Vec<Vec<Blot>> {
    let (letters, points): (Vec<Blot>, Vec<Blot>) =
        scraps.into_iter().partition(|blot| blot.bounds.size().max() >= SMALLEST_LETTER * text_height);
    let reach = 2.0 * WORD_GAP * text_height;
    let mut groups = merged(letters.into_iter().map(|blot| vec![blot]).collect(), reach, |_, a, b| {
        a.gap(b) < LETTER_GAP * text_height
    });
    let bounds: Vec<Bounds> = groups.iter().map(|group| bounds_of(group)).collect();
    let index = BoxIndex::new(bounds.iter().copied());
    for point in points {
        // A point stands within the line's height, which a speck above or below it does not.
        let beside = |&i: &usize| {
            (0..2).any(|k| bounds[i].gap_along(&point.bounds, k) <= 0.0 && bounds[i].size()[k] < 2.6 * text_height)
        };
        let near = index.meeting(point.bounds.grown(LETTER_GAP * text_height)).filter(beside);
        if let Some(i) = least(near, |&i| bounds[i].gap(&point.bounds)) {
            groups[i].push(point);
        }
    }
    let groups = slanted_lines(groups, lines, text_height);
    // Across first: the short words of two lines, one over the other, would pass for a line running up.
    (0..2).fold(groups, |groups, along| merged(groups, reach, |_, a, b| in_line(a, b, along, lines, text_height)))
}

/// The group's ink, taken a little wide so that a line erased from across a letter leaves no gap.
fn picture(ink: &Ink, group: &[Blot], bounds: &Bounds) -> GrayImage {
    let (left, top, reach) = (bounds.low.x as u32, bounds.low.y as u32, (0.6 * ink.pen + 1.5) as u32);
    let mut picture = GrayImage::new(bounds.size().x as u32 + 1, bounds.size().y as u32 + 1);
    for &pixel in group.iter().flat_map(|blot| &blot.pixels) {
        let (x, y) = (pixel % ink.dark.width() - left, pixel / ink.dark.width() - top);
        for v in y.saturating_sub(reach)..(y + reach + 1).min(picture.height()) {
            for u in x.saturating_sub(reach)..(x + reach + 1).min(picture.width()) {
                picture.put_pixel(u, v, *ink.dark.get_pixel(left + u, top + v));
            }
        }
    }
    picture
}

/// The wires that lie in no box, and the boxes.
pub fn find(
    ink: &Ink,
    certain: Vec<Wire>,
    solid: Vec<Wire>,
    lettered: Vec<Wire>,
    arrowheads: &[Arrowhead],
    text_height: f64,
) -> (Vec<Wire>, Vec<TextBox>) {
    let (mut wires, loose) = linework(certain, solid, text_height);
    let mut lines = ink.mask([]);
    wires.iter().for_each(|wire| wire.paint(&mut lines));
    arrowheads.iter().for_each(|arrow| arrow.paint(&mut lines, ink.pen));
    let inked = ink.mask(ink.pixels());
    let touches = |pixel: &u32| lines.ring(*pixel) & inked.ring(*pixel) != 0;
    // The ragged edge of a line, or the filled crotch of a junction, is no letter.
    let is_fringe = |blot: &Blot| 2 * blot.pixels.iter().filter(|pixel| touches(pixel)).count() >= blot.pixels.len();
    let scraps = ink.uncovered(&lines).into_iter().filter(|blot| !is_fringe(blot)).collect();
    let (mut boxes, index) = (Vec::new(), BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds())));
    for group in words(scraps, &lines, text_height) {
        let bounds = bounds_of(&group);
        let near = index.meeting(bounds.grown(2.0 * text_height)).map(|i| &wires[i]);
        let own = slants::of_ink(&points_of(&group, &lines), text_height);
        let guided =
            slants::of_line(&bounds, near, text_height).filter(|way| own.is_none_or(|own| own.angle(way) > 0.05));
        let slants = own.into_iter().chain(guided).collect();
        let isolated = !group.iter().flat_map(|blot| &blot.pixels).any(touches);
        boxes.push(TextBox {
            bounds,
            lettering: Lettering::Picture { picture: picture(ink, &group, &bounds), slants },
            measure: None,
            strokes: Vec::new(),
            isolated,
        });
    }
    let index = BoxIndex::new(boxes.iter().map(|text| text.bounds));
    for wire in loose.into_iter().chain(lettered).filter(|wire| wire.share_in(&lines) < 0.85) {
        let middle = wire.shape.middle();
        match least(index.near(middle, ink.pen), |&i| boxes[i].bounds.distance(middle)) {
            Some(i) => boxes[i].strokes.push(wire),
            // What is left over and hardly longer than it is wide is a speck.
            None => wires.extend((wire.shape.length() > 2.0 * wire.width).then_some(wire)),
        }
    }
    (wires, boxes)
}
