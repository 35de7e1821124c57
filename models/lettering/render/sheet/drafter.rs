//! A drafter with one house style: pens, dashes, arrowheads and lettering.

use super::canvas::{Canvas, Point, Role, across, shows};
use crate::fonts::Font;
use crate::layout::{self, Line};
use crate::piece::Piece;
use crate::scanner::{self, Hand};
use crate::{between, by_ratio, chance, pick};
use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
enum Head {
    Filled,
    /// Inked in by hand, with hollow sides.
    Flared,
    Open,
    Hollow,
    Tick,
    Dot,
}

/// A line of text that is ready to be placed.
pub struct Words {
    line: Line,
    hand: Hand,
    pub length: f32,
    pub height: f32,
}

pub struct Drafter<'a> {
    pub canvas: Canvas,
    pub rng: &'a mut Rng,
    pub font: &'a Font,
    pub by_hand: bool,
    /// Engravers drew with one pen, dashed their dimension lines, and set them within the view.
    pub is_old_book: bool,
    /// The height of a value's figures.
    pub digit: f32,
    pub thin: f32,
    pub heavy: f32,
    hidden: f32,
    /// How dark the thin lines are, and the lettering.
    pub faded: f32,
    pub lettered: f32,
    /// A hidden line's dash and gap, and a centre line's long dash.
    dashes: [f32; 3],
    head: Head,
    /// An arrowhead's length and half width.
    pub arrow: [f32; 2],
    pub hand: Hand,
    /// The middles of the lines of text so far, each with its height.
    taken: Vec<([Point; 2], f32)>,
}

impl<'a> Drafter<'a> {
    pub fn new(font: &'a Font, rng: &'a mut Rng) -> Self {
        let by_hand = chance(rng, if font.stroked { 0.8 } else { 0.35 });
        let is_old_book = by_hand && chance(rng, 0.2);
        let digit = by_ratio(rng, 8.0, if by_hand { 28.0 } else { 20.0 });
        let thin = (digit * by_ratio(rng, 0.035, if by_hand && !is_old_book { 0.1 } else { 0.14 })).clamp(0.45, 2.4);
        let heavy = thin
            * if chance(rng, if is_old_book { 0.7 } else { 0.12 }) {
                between(rng, 1.0, 1.2)
            } else {
                by_ratio(rng, 1.3, 3.4)
            };
        let (arrow, dash) = (digit * between(rng, 0.55, 1.45), digit * by_ratio(rng, 0.3, 1.4));
        let heads = [Head::Filled, Head::Filled, if by_hand { Head::Flared } else { Head::Filled }, Head::Open];
        let head =
            *if chance(rng, 0.1) { pick(rng, &[Head::Hollow, Head::Tick, Head::Dot]) } else { pick(rng, &heads) };
        let (head, arrow) = if is_old_book && chance(rng, 0.7) { (Head::Open, 0.6 * arrow) } else { (head, arrow) };
        let spread = if is_old_book {
            0.55
        } else if head == Head::Open {
            0.35
        } else {
            0.22
        };
        Self {
            is_old_book,
            canvas: Canvas::blank(),
            font,
            by_hand,
            digit,
            thin,
            heavy,
            hidden: if rng.bool() { thin } else { between(rng, thin, heavy) },
            faded: if chance(rng, 0.6) { 1.0 } else { between(rng, 0.25, 1.0) },
            lettered: if chance(rng, 0.8) { 1.0 } else { between(rng, 0.55, 1.0) },
            dashes: [dash, (dash * between(rng, 0.2, 0.6)).max(thin + 1.2), digit * by_ratio(rng, 1.2, 9.0)],
            head,
            arrow: [arrow, (arrow * between(rng, 0.09, spread)).max(thin)],
            hand: Hand::pick(by_hand, rng),
            taken: Vec::new(),
            rng,
        }
    }

    pub fn chance(&mut self, probability: f32) -> bool {
        chance(self.rng, probability)
    }

    /// A length between so many digit heights.
    pub fn digits(&mut self, low: f32, high: f32) -> f32 {
        self.digit * between(self.rng, low, high)
    }

    pub fn side(&mut self) -> f32 {
        if self.rng.bool() { 1.0 } else { -1.0 }
    }

    /// A line through some points, inked and skipped by turns for the lengths of `pattern`.
    pub fn trace(&mut self, role: Option<Role>, points: &[Point], width: f32, strength: f32, pattern: &[f32]) {
        /// Pixels. Short strokes keep the boxes round slanted lines small.
        const STROKE: f32 = 10.0;
        let unsteady = if self.by_hand { 0.17 } else { 0.06 };
        let width = width * (1.0 + between(self.rng, -unsteady, unsteady));
        let (mut turn, mut left) = (0, pattern.first().map_or(f32::MAX, |dash| dash * between(self.rng, 0.4, 1.0)));
        for pair in points.windows(2).filter(|pair| shows(pair, width + 1.0)) {
            let (length, mut done) = ((pair[1] - pair[0]).norm().max(0.01), 0.0);
            while done < length {
                let step = (length - done).min(left).min(STROKE);
                if turn % 2 == 0 {
                    let ends = [done, done + step].map(|s| pair[0].lerp(&pair[1], s / length));
                    self.canvas.dab(role, ends, width, strength * (1.0 - between(self.rng, 0.0, unsteady)));
                }
                (done, left) = (done + step + 1e-3, left - step);
                if left <= 0.0 {
                    turn += 1;
                    left = pattern[turn % pattern.len()] * (1.0 + between(self.rng, -unsteady, unsteady));
                }
            }
        }
    }

    pub fn line(&mut self, role: Role, points: &[Point]) {
        let [dash, gap, long] = self.dashes;
        let dot = if self.by_hand { 0.3 } else { 0.6 * gap };
        let (width, strength, pattern) = match role {
            Role::Outline => (self.heavy, 1.0, vec![]),
            Role::Hidden => (self.hidden, self.faded.sqrt(), vec![dash, gap]),
            Role::Center => {
                (self.thin, self.faded, vec![long, gap.min(0.4 * self.digit), dot, gap.min(0.4 * self.digit)])
            }
            Role::Thin if self.is_old_book && self.hidden == self.thin => (self.thin, self.faded, vec![dash, gap]),
            _ => (self.thin, self.faded, vec![]),
        };
        self.trace(Some(role), points, width, strength, &pattern);
    }

    /// A filled or open wedge that is no arrowhead of a dimension's size, or is one.
    pub fn wedge(&mut self, role: Role, tip: Point, way: Point, [length, half_width]: [f32; 2]) {
        let (tail, barb) = (tip - way * length, across(way) * half_width);
        let count = if matches!(self.head, Head::Open | Head::Hollow) { 1 } else { (3.0 * half_width) as usize + 2 };
        let waist = if self.head == Head::Flared { 0.33 } else { 0.5 };
        for i in 0..=count {
            let side = 2.0 * i as f32 / count as f32 - 1.0;
            let points = [tip, tip.lerp(&tail, 0.5) + barb * side * waist, tail + barb * side];
            self.trace(Some(role), &points, self.thin.max(0.8), self.faded.max(0.85), &[]);
        }
        if self.head == Head::Hollow {
            self.line(role, &[tail - barb, tail + barb]);
        }
    }

    pub fn arrowhead(&mut self, tip: Point, way: Point) {
        let unsteady = if self.by_hand { 0.2 } else { 0.0 };
        let size = self.arrow.map(|own| own * (1.0 + between(self.rng, -unsteady, unsteady)));
        let slash = (way + across(way)) * 0.3 * size[0];
        match self.head {
            Head::Tick => self.trace(Some(Role::Thin), &[tip - slash, tip + slash], self.heavy, 1.0, &[]),
            Head::Dot => self.canvas.dab(Some(Role::Thin), [tip; 2], 0.4 * size[0], 1.0),
            _ => {
                self.wedge(Role::Thin, tip, way, size);
                self.canvas.mark_arrow(tip, tip - way * size[0]);
            }
        }
    }

    pub fn set(&mut self, phrase: &[Piece], height: f32) -> Words {
        let (line, hand) = (layout::set(phrase, self.font, self.by_hand, self.rng), self.hand.sized(height));
        Words { length: line.length() * hand.size[0], line, hand, height }
    }

    /// Whether a text would keep clear of the others.
    pub fn has_room(&self, words: &Words, center: Point, way: Point) -> bool {
        (-3..=3).map(|i| center + way * words.length * i as f32 / 6.0).all(|p| {
            self.taken.iter().all(|&([a, b], height)| {
                crate::fonts::segment_distance(p.into(), a.into(), b.into()) > 0.62 * (height + words.height)
            })
        })
    }

    /// Letters a text about a place, if there is room.
    pub fn write(&mut self, words: &Words, center: Point, way: Point) {
        let half = way * (words.length / 2.0 - 0.3 * words.height).max(0.0);
        let middle = [center - half, center + half];
        if words.line.label.is_empty() || !self.has_room(words, center, way) {
            return;
        }
        self.taken.push((middle, words.height));
        if shows(&middle, 2.0 * words.height) {
            let origin = words.hand.middle_of(words.line.length());
            let origin = center - way * origin[0] - across(way) * origin[1];
            self.canvas.stamp(&scanner::ink(&words.line, &words.hand), origin, way, self.lettered);
            self.canvas.mark_word(middle, way, words.height);
        }
    }
}
