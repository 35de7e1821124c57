//! Views of made-up parts. They need only look like drawings close up, so no solid stands behind them.

use super::canvas::{Point, Role, heading};
use super::outlines::{arc, circle, closed, obround, rectangle, softened, wavy};
use crate::{between, by_ratio, chance};
use fastrand::Rng;
use std::f32::consts::TAU;

/// A view about the origin.
#[derive(Default)]
pub struct View {
    pub lines: Vec<(Role, Vec<Point>)>,
    /// The faces that are cut.
    pub cuts: Vec<Vec<Point>>,
    /// The places to measure between.
    pub corners: Vec<Point>,
    /// Each round's centre, and a place on its rim.
    pub rounds: Vec<[Point; 2]>,
}

impl View {
    pub fn mapped(mut self, map: impl Fn(Point) -> Point) -> Self {
        let runs = self.lines.iter_mut().map(|line| &mut line.1).chain(&mut self.cuts).flatten();
        runs.chain(&mut self.corners).chain(self.rounds.iter_mut().flatten()).for_each(|p| *p = map(*p));
        self
    }

    pub fn bounds(&self) -> [Point; 2] {
        let points = self.lines.iter().filter(|line| line.0 == Role::Outline).flat_map(|line| &line.1);
        points.fold([Point::repeat(f32::MAX), Point::repeat(f32::MIN)], |[low, high], p| [low.inf(p), high.sup(p)])
    }

    fn bar(&mut self, role: Role, from: [f32; 2], to: [f32; 2]) {
        self.lines.push((role, vec![from.into(), to.into()]));
    }

    fn cross(&mut self, center: Point, reach: f32) {
        self.lines.extend(
            [Point::x(), Point::y()].map(|way| (Role::Center, vec![center - way * reach, center + way * reach])),
        );
    }

    fn hole(&mut self, center: Point, radius: f32, overhang: Option<f32>, rng: &mut Rng) {
        self.lines.push((Role::Outline, circle(center, radius)));
        overhang.into_iter().for_each(|overhang| self.cross(center, radius + overhang));
        self.corners.push(center);
        self.rounds.push([center, center + heading(TAU * rng.f32()) * radius]);
    }
}

/// The radii along a shaft or a bore, from left to right, as the corners of its upper side.
fn steps(length: f32, radii: [f32; 2], rng: &mut Rng) -> Vec<Point> {
    let mut stations: Vec<f32> = (0..rng.u32(..4)).map(|_| between(rng, -0.45, 0.45) * length).collect();
    stations.extend([-length / 2.0, length / 2.0]);
    stations.sort_by(f32::total_cmp);
    let step = |pair: &[f32]| {
        let radius = between(rng, radii[0], radii[1]);
        let other = if chance(rng, 0.12) { between(rng, radii[0], radii[1]) } else { radius };
        [Point::new(pair[0], radius), Point::new(pair[1], other)]
    };
    stations.windows(2).flat_map(step).collect()
}

/// A shaft, a bush or a screw from the side, perhaps in section.
fn turned(digit: f32, rng: &mut Rng) -> View {
    let (length, widest) = (digit * by_ratio(rng, 1.2, 26.0), digit * by_ratio(rng, 0.7, 9.0));
    let (mut view, flipped) = (View::default(), |p: &Point| Point::new(p.x, -p.y));
    let sharp = steps(length, [0.4 * widest, widest], rng);
    let ends = [Point::new(length / 2.0, 0.0), Point::new(-length / 2.0, 0.0)];
    let far = ends.map(|end| end - Point::y() * 99.0 * digit);
    let mut side = softened(&[&sharp[..], &far].concat(), 0.35, digit * by_ratio(rng, 0.15, 1.5), rng);
    side.retain(|p| p.y > 0.0);
    let whole: Vec<Point> = side.iter().copied().chain(side.iter().rev().map(flipped)).collect();
    let narrowest = side.iter().map(|p| p.y).fold(f32::MAX, f32::min);
    let mut bore =
        if chance(rng, 0.65) { steps(length, [0.35 * narrowest, 0.97 * narrowest], rng) } else { Vec::new() };
    if let Some(mouth) = bore.first().copied().filter(|_| chance(rng, 0.3)) {
        let leg = (narrowest - mouth.y).min(bore[1].x - mouth.x) * between(rng, 0.3, 0.9);
        bore.splice(..1, [mouth + Point::y() * leg, mouth + Point::x() * leg]);
    }
    let cut_sides = if bore.is_empty() { 0 } else { *crate::pick(rng, &[0, 1, 2, 2, 2]) };
    for (i, sign) in [1.0, -1.0].into_iter().enumerate() {
        let own = |points: &[Point]| points.iter().map(|p| Point::new(p.x, sign * p.y)).collect::<Vec<_>>();
        let (inner, is_cut) = (if i < cut_sides { Role::Outline } else { Role::Hidden }, i < cut_sides);
        if is_cut || cut_sides == 0 {
            view.lines.push((inner, own(&bore)));
            bore.iter().for_each(|p| view.bar(inner, [p.x, 0.0], [p.x, sign * p.y]));
        }
        if is_cut {
            view.cuts.push(own(&side).into_iter().chain(own(&bore).into_iter().rev()).collect());
            continue;
        }
        let is_edge = |three: &&[Point]| (three[1] - three[0]).angle(&(three[2] - three[1])) > 0.5;
        side.windows(3)
            .filter(is_edge)
            .for_each(|own| view.bar(Role::Outline, [own[1].x, 0.0], [own[1].x, sign * own[1].y]));
    }
    let (last, gap) = (sharp[sharp.len() - 1], digit * between(rng, 0.2, 0.6));
    match rng.u32(..9) {
        0..=1 => {
            let (start, root) = (between(rng, sharp[sharp.len() - 2].x, last.x), last.y * between(rng, 0.72, 0.88));
            let role = if chance(rng, 0.3) { Role::Hidden } else { Role::Thin };
            [root, -root].into_iter().for_each(|y| view.bar(role, [start, y], [last.x, y]));
            view.bar(Role::Outline, [start, -last.y], [start, last.y]);
        }
        2 => {
            let half = between(rng, 0.4, TAU / 4.0);
            let center = Point::new(last.x - last.y / half.tan(), 0.0);
            view.lines.push((Role::Outline, arc(center, last.y / half.sin(), -half, 2.0 * half)));
            view.rounds.push([center, center + heading(0.5 * half) * last.y / half.sin()]);
        }
        3 if cut_sides == 0 => {
            let (x, y) = (sharp[0].lerp(&sharp[1], 0.5).x, sharp[0].y);
            view.lines.extend([x, x + gap].map(|x| (Role::Thin, wavy([x, -y].into(), [x, y].into(), 0.2 * y, rng))));
        }
        4 if cut_sides == 0 => {
            let half = Point::new((sharp[1].x - sharp[0].x) * 0.6, 0.2 * sharp[0].y);
            let start = Point::new(sharp[0].x, -half.y);
            view.lines.push((Role::Outline, closed(rectangle(start, Point::new(start.x + half.x, half.y)))));
        }
        _ => {}
    }
    if chance(rng, 0.9) {
        view.bar(Role::Center, [ends[1].x - 2.0 * gap, 0.0], [ends[0].x + 2.0 * gap, 0.0]);
    }
    view.corners = sharp.iter().chain(&bore).flat_map(|p| [*p, flipped(p)]).collect();
    view.lines.push((Role::Outline, closed(whole)));
    view
}

/// A rectangle with steps and notches in its sides.
fn notched(half: Point, rng: &mut Rng) -> Vec<Point> {
    let (sides, mut corners) = (closed(rectangle(-half, half)), Vec::new());
    for pair in sides.windows(2) {
        corners.push(pair[0]);
        let inward = super::canvas::across((pair[1] - pair[0]).normalize()) * half.min() * between(rng, -0.5, 0.7);
        let (count, lean) = (*crate::pick(rng, &[0, 0, 0, 1, 1, 2, 7]), if chance(rng, 0.3) { 0.15 } else { 0.0 });
        let (from, to) = (between(rng, 0.1, 0.35), between(rng, 0.65, 0.9));
        for i in 0..count {
            let at = |t: f32| pair[0].lerp(&pair[1], (i as f32 + t) / count as f32);
            let depth = inward / (count as f32).sqrt();
            corners.extend([at(from), at(from + lean) + depth, at(to - lean) + depth, at(to)]);
        }
    }
    corners
}

/// A wheel, a cam or a lever.
fn lobed(radius: f32, rng: &mut Rng) -> Vec<Point> {
    let (teeth, depth, is_even) = (*crate::pick(rng, &[3, 5, 6, 8, 14, 30]), by_ratio(rng, 0.06, 0.5), rng.bool());
    let corner = |i: u32| {
        let inward = if is_even { depth * (i / 2 % 2) as f32 } else { depth * rng.f32() };
        heading(TAU * i as f32 / (4 * teeth) as f32) * radius * (1.0 - inward)
    };
    (0..4 * teeth).step_by(if teeth < 6 { 2 } else { 1 }).map(corner).collect()
}

/// A plate, a flange or a block from above, with holes and pockets.
fn plate(digit: f32, rng: &mut Rng) -> View {
    let (mut view, mut half) = (View::default(), Point::from_fn(|_, _| digit * by_ratio(rng, 1.5, 14.0)));
    let overhang = chance(rng, 0.7).then(|| digit * between(rng, 0.2, 1.0));
    let kind = rng.u32(..10);
    if kind < 4 {
        half.y = half.x;
        overhang.into_iter().for_each(|own| view.cross(Point::zeros(), half.x + own));
        view.corners = vec![Point::x() * half.x, -Point::x() * half.x, Point::y() * half.x, -Point::y() * half.x];
        (0..rng.u32(..4)).for_each(|_| view.hole(Point::zeros(), half.x * between(rng, 0.1, 0.97), None, rng));
        let pitch = half.x * between(rng, 0.5, 0.9);
        view.lines.extend(
            chance(rng, 0.4).then(|| (*crate::pick(rng, &[Role::Center, Role::Hidden]), circle(Point::zeros(), pitch))),
        );
        let (count, radius) = (*crate::pick(rng, &[0, 0, 3, 4, 6, 12]), (half.x * by_ratio(rng, 0.03, 0.15)).max(1.5));
        (0..count).for_each(|i| view.hole(heading(TAU * i as f32 / count as f32) * pitch, radius, overhang, rng));
    }
    let corners = match kind {
        0..=1 => circle(Point::zeros(), half.x),
        2..=3 => lobed(half.x, rng),
        4 => obround(Point::zeros(), Point::x() * half.x, half.y.min(half.x)),
        _ => notched(half, rng),
    };
    view.corners.extend(corners.iter().step_by(corners.len().div_ceil(16)));
    let outline = softened(&corners, *crate::pick(rng, &[0.0, 0.3, 1.0]), digit * by_ratio(rng, 0.3, 4.0), rng);
    let bends = outline.windows(3).filter(|own| (0.02..0.5).contains(&(own[1] - own[0]).angle(&(own[2] - own[1]))));
    let inward = |own: &[Point]| [own[1] + super::canvas::across((own[2] - own[0]).normalize()) * 2.0 * digit, own[1]];
    view.rounds.extend(bends.step_by(5).take(6).map(inward));
    view.lines.push((Role::Outline, closed(outline)));
    for _ in 0..if kind < 4 { rng.u32(..2) } else { rng.u32(..6) } {
        let center = half.map(|own| own * between(rng, -0.7, 0.7));
        let (room, way) = ((half - center.abs()).min(), if rng.bool() { Point::x() } else { Point::y() });
        let radius = (digit * by_ratio(rng, 0.15, 2.5)).min(0.7 * room).max(1.5);
        let role = if chance(rng, 0.35) { Role::Hidden } else { Role::Outline };
        match rng.u32(..8) {
            0 => view.lines.push((role, closed(obround(center, way * (0.9 * room - radius), radius)))),
            1 => {
                let pocket = notched(Point::from_fn(|_, _| room * between(rng, 0.15, 0.7)), rng);
                let moved: Vec<Point> = pocket.iter().map(|p| p + center).collect();
                view.lines.push((role, closed(softened(&moved, 0.5, radius, rng))));
                view.corners.extend(moved);
            }
            2 => {
                let pitch = radius * between(rng, 2.6, 7.0);
                let row = (0..rng.u32(2..8)).map(|i| center + way * pitch * i as f32);
                row.filter(|p| (half - p.abs()).min() > radius).for_each(|p| view.hole(p, radius, overhang, rng));
            }
            3 => {
                view.hole(center, radius, overhang, rng);
                view.lines.push(if rng.bool() {
                    (Role::Thin, arc(center, 1.25 * radius, 0.2, 0.76 * TAU))
                } else {
                    (role, circle(center, radius * between(rng, 1.2, 1.9)))
                });
            }
            4 if kind > 4 => {
                let reach = way.component_mul(&half);
                let middle = center - way * way.dot(&center);
                view.lines.push((role, vec![middle - reach, middle + reach]));
            }
            _ => view.hole(center, radius, overhang, rng),
        }
    }
    view
}

/// A plate or a block from its edge, with its holes hidden or cut.
fn edge_on(digit: f32, rng: &mut Rng) -> View {
    let half = Point::new(digit * by_ratio(rng, 1.5, 14.0), (digit * by_ratio(rng, 0.12, 9.0)).max(1.2));
    let (mut view, is_cut) = (View::default(), chance(rng, 0.28));
    let mut stations: Vec<f32> = (0..2 * rng.u32(..4)).map(|_| half.x * between(rng, -0.95, 0.95)).collect();
    stations.sort_by(f32::total_cmp);
    for pair in stations.chunks(2) {
        let role = if is_cut || chance(rng, 0.3) { Role::Outline } else { Role::Hidden };
        let floor = if is_cut || chance(rng, 0.6) { half.y } else { between(rng, -0.6, 0.7) * half.y };
        let point = Point::new(
            (pair[0] + pair[1]) / 2.0,
            (floor + 0.3 * (pair[1] - pair[0]) * f32::from(rng.bool())).min(half.y),
        );
        let bottom = vec![[pair[0], floor].into(), point, [pair[1], floor].into()];
        view.lines.extend((floor < half.y).then_some((role, bottom)));
        pair.iter().for_each(|&x| view.bar(role, [x, -half.y], [x, floor]));
        if chance(rng, 0.6) {
            view.bar(Role::Center, [point.x, -half.y - 0.6 * digit], [point.x, half.y + 0.6 * digit]);
        }
        view.corners.extend(pair.iter().map(|&x| Point::new(x, -half.y)));
    }
    for _ in 0..if is_cut || half.y < digit { 0 } else { rng.u32(..4) } {
        let [a, b] = [(); 2].map(|()| half.map(|own| own * between(rng, -1.3, 1.3).clamp(-1.0, 1.0)));
        view.lines.push((if chance(rng, 0.65) { Role::Hidden } else { Role::Outline }, closed(rectangle(a, b))));
    }
    let walls = [&[-half.x][..], &stations, &[half.x]].concat();
    let faces = walls.chunks(2).map(|pair| rectangle([pair[0], -half.y].into(), [pair[1], half.y].into()));
    view.cuts.extend(faces.filter(|_| is_cut));
    let corners = if is_cut || half.y < digit { rectangle(-half, half) } else { notched(half, rng) };
    view.lines.push((Role::Outline, closed(softened(&corners, if is_cut { 0.0 } else { 0.2 }, 0.7 * digit, rng))));
    view.corners.extend(corners);
    view
}

/// A plate in isometric projection, which nobody dimensions.
fn pictorial(digit: f32, rng: &mut Rng) -> View {
    let mut view = plate(digit, rng).mapped(|p| Point::new(0.7 * (p.x - p.y), 0.41 * (p.x + p.y)));
    view.lines.retain(|line| line.0 == Role::Outline);
    let down = Point::y() * digit * by_ratio(rng, 0.2, 4.0);
    let longest = view.lines.iter().map(|line| line.1.clone()).max_by_key(|own| own.iter().map(|p| p.x as i32).max());
    for pair in longest.unwrap_or_default().windows(2).filter(|pair| pair[1].x < pair[0].x) {
        let side = [pair[0], pair[0] + down, pair[1] + down, pair[1]];
        view.lines.push((Role::Outline, if (pair[1] - pair[0]).norm() > digit { &side } else { &side[1..3] }.to_vec()));
    }
    View { lines: view.lines, ..View::default() }
}

pub fn any(digit: f32, rng: &mut Rng) -> View {
    let is_upright = rng.bool();
    let turn = |p: Point| if is_upright { Point::new(-p.y, p.x) } else { p };
    match rng.u32(..20) {
        0..=6 => turned(digit, rng).mapped(turn),
        7..=12 => plate(digit, rng).mapped(turn),
        13..=18 => edge_on(digit, rng).mapped(turn),
        _ => pictorial(digit, rng),
    }
}
