//! Finds unbroken bars and arcs. The skeleton only seeds them: each then grows through the grey ink,
//! across junctions, for as long as the ink stays on its line or circle.

use super::section::{self, BOW_OF_A_BAR, Section, tolerance};
use super::{Wire, skeleton, valleys, welds, widths};
use crate::cores;
use crate::geometry::{Arc, Point, Shape, across, fit, median, quantile, unit};
use crate::raster::{Ink, Mask};
use std::f64::consts::TAU;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A seed with this share of its length on known strokes adds nothing...
const ALREADY_TRACED: f64 = 0.7;
/// ...unless the rest is more than this many pen widths.
const WORTH_TRACING: f64 = 3.0;
/// Sections wider than this many times a stroke's usual width include some other line.
const SWOLLEN: f64 = 1.25;
/// An arc replaces a bar when it follows this many times as much ink.
const ARC_ADVANTAGE: f64 = 1.25;

/// Pen widths. Shared ink at a stroke's end is claimed this far: a junction, but not a whole other line.
const LONGEST_TAIL: f64 = 8.0;

/// Blots and skeleton paths. A crowded A0 sheet has tens of thousands; noise and photographs have millions.
const MOST_PIECES: usize = 150_000;

/// A stroke and the number of the blot that it lies in.
#[derive(Clone)]
pub struct Stroke {
    pub wire: Wire,
    pub blot: usize,
}

/// Sections in order along one carrier.
#[derive(Clone)]
struct Run {
    shape: Shape,
    sections: Vec<Section>,
}

impl Run {
    fn width(sections: &[Section]) -> f64 {
        quantile(sections.iter().map(|section| section.width), 0.35).unwrap_or(1.0)
    }

    fn fitted(mut sections: Vec<Section>, curved: bool) -> Option<Self> {
        /// Sections that a fit looks at; more add time but no precision.
        const FITTED: usize = 160;
        let width = median(sections.iter().map(|section| section.width))?;
        let plain = sections.iter().filter(|section| section.width <= SWOLLEN * width);
        let points: Vec<Point> = plain.step_by(sections.len().div_ceil(FITTED)).map(|section| section.middle).collect();
        let shape = if curved { fit::arc(&points) } else { fit::bar(&points) }?;
        if fit::misfit(&shape, &points) > 1.3 * tolerance(width) {
            return None;
        }
        if sections
            .windows(2)
            .map(|s| (s[1].middle - s[0].middle).dot(&shape.tangent(shape.along(s[0].middle))))
            .sum::<f64>()
            < 0.0
        {
            sections.reverse();
        }
        let (first, last) = (sections.first()?.middle, sections.last()?.middle);
        let shape = match shape {
            Shape::Arc(arc) if arc.between(first, last).sweep < arc.sweep / 2.0 => {
                Shape::Arc(Arc::circle(arc.center, arc.radius))
            }
            Shape::Arc(arc) => Shape::Arc(arc.between(first, last)),
            bar => bar.part(bar.along(first), bar.along(last)),
        };
        Some(Self { shape, sections })
    }

    fn is_curved(&self) -> bool {
        !self.shape.is_bar()
    }

    /// Walks on from one end while there is ink, until `wanted` sections are found. Also gives the distance walked.
    fn walk(&self, ink: &Ink, end: usize, wanted: usize) -> (Vec<Section>, f64) {
        let (width, length) = (Self::width(&self.sections), self.shape.length());
        let room = self.shape.arc().map_or(f64::MAX, |arc| arc.radius * (TAU - arc.sweep));
        let (mut found, mut walked) = (Vec::new(), 0.0);
        while found.len() < wanted && walked + 1.5 < room {
            let s = if end == 0 { -walked - 1.0 } else { length + walked + 1.0 };
            let (p, way) = (self.shape.at(s), self.shape.tangent(s));
            let Some(p_inked) =
                [0.0, 0.7, -0.7].into_iter().map(|shift| p + across(way) * shift).find(|&q| ink.is_inked(q))
            else {
                break;
            };
            found.extend(
                section::measure(ink, p_inked, way).filter(|section| (section.middle - p).norm() <= tolerance(width)),
            );
            walked += 1.0;
        }
        (found, walked)
    }

    fn grown(mut self, ink: &Ink) -> Self {
        let mut stuck = 0;
        // Stepping by a third of what is known keeps the fit ahead of the guess.
        for end in [0, 1].into_iter().cycle() {
            let (found, _) = self.walk(ink, end, self.sections.len() / 3 + 2);
            let extend = |count: usize| {
                let (new, old) = (found[..count].iter(), self.sections.iter());
                let sections =
                    if end == 0 { new.rev().chain(old).copied().collect() } else { old.chain(new).copied().collect() };
                Self::fitted(sections, self.is_curved()).filter(|run| run.shape.length() > self.shape.length() + 0.3)
            };
            match [found.len(), found.len() / 3].into_iter().filter(|&count| count > 0).find_map(extend) {
                Some(longer) => (self, stuck) = (longer, 0),
                None if stuck == 1 => break,
                None => stuck += 1,
            }
        }
        self
    }

    /// Fits again without the end sections that bend away, as they do past a tangent point.
    fn refined(self) -> Self {
        /// Pixels: the least scatter that sections ever have.
        const NOISE: f64 = 0.08;
        let mut core = self.clone();
        for _ in 0..3 {
            let error = |section: &Section| core.shape.offset(section.middle);
            let (limit, most) = (3.0 * core.scatter(&core.sections).max(NOISE), core.sections.len() / 6);
            let head = core.sections.iter().take(most).take_while(|section| error(section) > limit).count();
            let tail = core.sections.iter().rev().take(most).take_while(|section| error(section) > limit).count();
            match Self::fitted(core.sections[head..core.sections.len() - tail].to_vec(), core.is_curved()) {
                Some(run) if head + tail > 0 => core = run,
                _ => break,
            }
        }
        let [a, b] = self.shape.ends().map(|end| core.shape.along(end));
        Self { shape: core.shape.part(a.min(b), a.max(b)), ..self }
    }

    fn scatter(&self, sections: &[Section]) -> f64 {
        median(sections.iter().map(|section| self.shape.offset(section.middle))).unwrap_or(0.0)
    }

    fn into_wires(self, ink: &Ink) -> Vec<Wire> {
        let width = Self::width(&self.sections);
        let closes = |arc: &&Arc| self.walk(ink, 1, usize::MAX).1 + 2.0 >= arc.radius * (TAU - arc.sweep);
        if let Some(arc) = self.shape.arc().filter(|arc| arc.sweep > TAU / 2.0).filter(closes) {
            let shape = Shape::Arc(Arc::circle(arc.center, arc.radius));
            return vec![Wire::solid(shape, width)];
        }
        let mut run = self.refined();
        let length = run.shape.length();
        if run
            .shape
            .arc()
            .is_some_and(|arc| arc.sweep < 1.0 && length * arc.sweep / 8.0 < 0.3 * width + BOW_OF_A_BAR * length)
        {
            let middles: Vec<Point> = run.sections.iter().map(|section| section.middle).collect();
            run.shape = fit::bar(&middles).unwrap_or(run.shape);
        }
        let [head, tail] = [0, 1].map(|end| run.walk(ink, end, usize::MAX).1.min(LONGEST_TAIL * ink.pen));
        let mut profile: Vec<(f64, f64)> =
            run.sections.iter().map(|section| (run.shape.along(section.middle), section.width)).collect();
        profile.sort_by(|a, b| a.0.total_cmp(&b.0));
        widths::split(&run.shape, &profile, [-head, run.shape.length() + tail], widths::grain(ink))
    }
}

/// The bars and arcs that follow one skeleton path.
fn seeds(ink: &Ink, path: &[Point]) -> Vec<Shape> {
    /// Pixels either side over which the path's direction is taken.
    const SPAN: usize = 3;
    let measure = |(i, &p): (usize, &Point)| {
        let way = unit(path[(i + SPAN).min(path.len() - 1)] - path[i.saturating_sub(SPAN)]);
        section::measure(ink, p, way).filter(|section| (section.middle - p).norm() < 1.5)
    };
    let sections: Vec<Section> = path.iter().enumerate().filter_map(measure).collect();
    let middles: Vec<Point> = sections.iter().map(|section| section.middle).collect();
    fit::pieces(&middles, tolerance(Run::width(&sections))).into_iter().map(|(_, shape)| shape).collect()
}

fn grow(ink: &Ink, seed: &Shape) -> Option<Run> {
    let measure = |s: f64| {
        let p = seed.at(s);
        section::measure(ink, p, seed.tangent(s))
            .filter(|section| (section.middle - p).norm() <= tolerance(section.width))
    };
    let mut sections: Vec<Section> = seed.stations(1.0).filter_map(measure).collect();
    let width = Run::width(&sections);
    sections.retain(|section| section.width <= SWOLLEN * width);
    if sections.len() < 3 {
        return None;
    }
    let bar = Run::fitted(sections.clone(), false).map(|run| run.grown(ink));
    let start = bar.as_ref().filter(|_| seed.is_bar()).map_or(&sections, |bar| &bar.sections);
    match (Run::fitted(start.clone(), true).map(|run| run.grown(ink)), bar) {
        (Some(arc), Some(bar)) => {
            let (straight, round) = (bar.scatter(&sections), arc.scatter(&sections));
            let reach =
                |run: &Run| run.sections.iter().filter(|section| section.width <= SWOLLEN * width).count() as f64;
            // The dash of a hidden circle ends before a bar can leave it, but fits an arc far better.
            let bent = straight > 2.5 * round + 0.1;
            // An arc can also cut across a chamfer and on into both its neighbours, fitting none of them well.
            let goes_on = reach(&arc) > ARC_ADVANTAGE * reach(&bar) && round < 1.5 * straight + 0.1;
            Some(if bent || goes_on { arc } else { bar })
        }
        (arc, bar) => arc.or(bar),
    }
}

fn paint_closely(wire: &Wire, mask: &mut Mask) {
    mask.paint(&wire.shape.part(-wire.width / 2.0, wire.shape.length() + wire.width / 2.0), wire.width / 2.0);
}

/// A photograph's dark patches are neither thin, as lettering is too, nor long, as a drawing's lines are among any fills.
fn is_line_work(ink: &Ink, strokes: &[Stroke]) -> bool {
    /// The share of the ink that strokes cover: over 0.9 on old book pages, and 0.3 to 0.87 in photographs.
    const THIN: f64 = 0.88;
    /// The share in strokes of many line widths: from 0.4 on the same pages, and seldom over 0.2 in photographs.
    const LONG: f64 = 0.25;
    const MANY_WIDTHS: f64 = 20.0;
    let inked = ink.blots.iter().map(|blot| blot.pixels.len()).sum::<usize>() as f64;
    let long = strokes.iter().map(|stroke| &stroke.wire).filter(|wire| wire.shape.length() > MANY_WIDTHS * wire.width);
    let covered = || {
        let mut traced = ink.mask([]);
        strokes.iter().for_each(|stroke| paint_closely(&stroke.wire, &mut traced));
        ink.pixels().filter(|&pixel| traced.has(pixel)).count() as f64
    };
    long.map(|wire| wire.shape.length() * wire.width).sum::<f64>() >= LONG * inked || covered() >= THIN * inked
}

/// `None` when the ink is in too many pieces, or too patchy, to be a drawing.
pub fn trace(ink: &Ink) -> Option<Vec<Stroke>> {
    of_any_ink(ink).filter(|strokes| is_line_work(ink, strokes))
}

/// `None` when the ink is in too many pieces.
pub fn of_any_ink(ink: &Ink) -> Option<Vec<Stroke>> {
    /// Pixels of ink that are worth a job and masks of their own. Most sheets have fewer in all.
    const A_JOB: usize = 1_000_000;
    let pieces = AtomicUsize::new(Some(ink.blots.len()).filter(|&count| count <= MOST_PIECES)?);
    let (mut jobs, mut inked) = (Vec::<Vec<usize>>::new(), A_JOB);
    for (number, blot) in ink.blots.iter().enumerate() {
        match jobs.last_mut().filter(|_| inked < A_JOB) {
            Some(job) => job.push(number),
            None => {
                jobs.push(vec![number]);
                inked = 0;
            }
        }
        inked += blot.pixels.len();
    }
    let found: Option<Vec<Vec<Stroke>>> = cores::map(jobs, |job| of_blots(ink, &job, &pieces)).into_iter().collect();
    found.map(|own| own.concat())
}

/// The strokes of the blots that have some numbers. `pieces` counts for the whole page.
fn of_blots(ink: &Ink, numbers: &[usize], pieces: &AtomicUsize) -> Option<Vec<Stroke>> {
    let blots = || numbers.iter().map(|&number| (number, &ink.blots[number]));
    let (mut unthinned, mut traced) = (ink.mask(blots().flat_map(|own| &own.1.pixels).copied()), ink.mask([]));
    let mut strokes = Vec::new();
    let is_in_a_seam = valleys::seams(ink);
    for (number, blot) in blots() {
        let (seams, ridges): (Vec<u32>, Vec<u32>) = blot.pixels.iter().partition(|&&own| is_in_a_seam(own));
        seams.into_iter().for_each(|pixel| unthinned.remove(pixel));
        let paths = skeleton::paths(&mut unthinned, ridges);
        if pieces.fetch_add(paths.len(), Ordering::Relaxed) + paths.len() > MOST_PIECES {
            return None;
        }
        let mut seeds: Vec<Shape> = paths.iter().flat_map(|path| seeds(ink, path)).collect();
        seeds.sort_by(|a, b| b.length().total_cmp(&a.length()));
        let mut wires = Vec::new();
        seeds.reverse();
        while let Some(shape) = seeds.pop() {
            crate::allowance::check();
            let seed = Wire::solid(shape, ink.pen);
            let adds = |wire: &Wire, traced: &Mask, most: f64| {
                let known = wire.share_in(traced);
                known < most || (1.0 - known) * wire.shape.length() > WORTH_TRACING * ink.pen
            };
            if !adds(&seed, &traced, ALREADY_TRACED) {
                continue;
            }
            let (run, length) = (grow(ink, &seed.shape), seed.shape.length());
            // One speck on a long seed can spoil its fit, but not that of both its halves.
            if run.is_none() && length > 4.0 * WORTH_TRACING * ink.pen {
                seeds.extend([seed.shape.part(0.0, length / 2.0), seed.shape.part(length / 2.0, length)]);
            }
            for wire in run.map(|run| run.into_wires(ink)).unwrap_or_default() {
                if adds(&wire, &traced, 0.9) {
                    paint_closely(&wire, &mut traced);
                    wires.push(wire);
                }
            }
        }
        strokes
            .extend(welds::touching(wires, widths::grain(ink)).into_iter().map(|wire| Stroke { wire, blot: number }));
    }
    Some(strokes)
}
