//! Tells the sheet's two line weights, and parts its bars where one gives way to the other.

use super::pens::Pens;
use crate::geometry::{Bounds, BoxIndex, Point, Shape, connected_sets, fit, least, median, quantile};
use crate::raster::Ink;
use crate::vectorize::{Pattern, Wire, width_along};

/// Outlines this many times as wide as dimension lines were drawn with another pen on purpose...
const TWO_WEIGHTS: f64 = 1.6;
/// ...and from this many times they may have been, if they are also more than a pixel wider...
const PERHAPS_TWO_WEIGHTS: f64 = 1.3;
/// ...and no more than this share of the linework has a width half way between.
const MOST_IN_BETWEEN: f64 = 0.15;
/// A line this many times as wide as the thin ones is heavy, however much heavier some others are.
const HEAVY: f64 = 1.7;
/// The ratios of a third weight to the thin one, and of the heavy one to it, at the least: by hand, and in a print.
const THIRD_WEIGHT: [(f64, f64); 2] = [(1.38, 1.25), (1.24, 1.2)];

/// Outlines this many times as wide are beyond doubt.
const FAR_HEAVIER: f64 = 2.3;
/// Log odds. Where widths say nothing, a wire must look this much like one kind to be taken for it. To lose
/// an edge costs more than to keep a thin line.
const BY_LOOKS_ALONE: std::ops::Range<f64> = -3.0..2.0;

pub struct Weights {
    pub outline: f64,
    /// The width of the dimension lines.
    pub thin: Option<f64>,
    /// The width that parts outlines from thin lines, if the sheet has two weights.
    pub divide: Option<f64>,
    /// The width that parts hidden lines from thin ones, if they have a third weight of their own.
    pub medium: Option<f64>,
    /// Whether one pen is taken to draw all, so that no line is thin whatever it looks like.
    pub has_one_pen: bool,
    /// What a file's pens are for, which then says more than any width.
    pub pens: Option<Pens>,
}

impl Weights {
    /// The log odds that a wire is an outline, by its width and by its looks.
    pub fn heft(&self, wire: &Wire) -> f64 {
        /// Log odds for each doubling of the width, and at the most.
        const TELLING: (f64, f64) = (9.0, 4.5);
        /// Outline widths and log odds. The end of a cutting line is far wider than an outline, and looks like none.
        const WIDER_THAN_OUTLINES: f64 = 1.6;
        const UNLIKE: f64 = -1.5;
        // A short wire is measured mostly in junctions.
        let trust = (wire.shape.length() / (SHORTEST_WEIGHED * wire.width)).clamp(0.3, 1.0);
        let by_width = |divide: f64| (TELLING.0 * (wire.width / divide).log2()).clamp(-TELLING.1, TELLING.1);
        // Along a line that stands alone, the network has nothing to compare its width with.
        let trust = if wire.width > WIDER_THAN_OUTLINES * self.outline && wire.heft < UNLIKE { 0.0 } else { trust };
        self.divide.map_or(wire.heft, |divide| (1.0 - trust / 2.0) * wire.heft + trust * by_width(divide))
    }

    /// The log odds that a light wire has the hidden lines' own pen, and not the thin one.
    pub fn for_hidden(&self, wire: &Wire) -> f64 {
        /// Log odds for each doubling of the width, and at the most.
        const TELLING: (f64, f64) = (12.0, 1.8);
        let is_measured = wire.pen.is_none() && wire.shape.length() > SHORTEST_WEIGHED / 3.0 * wire.width;
        let by_width = |medium: f64| (TELLING.0 * (wire.width / medium).log2()).clamp(-TELLING.1, TELLING.1);
        self.medium.filter(|_| is_measured && !self.is_heavy(wire)).map_or(0.0, by_width)
    }

    /// On a sheet of one weight, a wire may be neither heavy nor thin.
    pub fn is_heavy(&self, wire: &Wire) -> bool {
        match self.pens.as_ref().zip(wire.pen) {
            Some((pens, pen)) => pens.outline.contains(&pen),
            None => self.heft(wire) >= if self.divide.is_some() { 0.0 } else { BY_LOOKS_ALONE.end },
        }
    }

    pub fn is_thin(&self, wire: &Wire) -> bool {
        match self.pens.as_ref().zip(wire.pen) {
            Some((pens, pen)) => !pens.outline.contains(&pen) && !pens.shared.contains(&pen),
            None if self.has_one_pen => false,
            None => self.heft(wire) < if self.divide.is_some() { 0.0 } else { BY_LOOKS_ALONE.start },
        }
    }
}

/// Old drawings shade the edges away from the light, and draw the others thin. Such heavy lines do not close:
/// many turn a corner into a thin line, which outlines on a sheet of two weights never do.
fn are_shade_lines(plain: &[&Wire], divide: f64, text_height: f64) -> bool {
    /// The share of the heavy lines' ends that do so, at the least.
    const OPEN: f64 = 0.2;
    let (heavy, thin): (Vec<&Wire>, Vec<&Wire>) = plain.iter().partition(|wire| wire.width >= divide);
    let long = heavy.iter().filter(|wire| wire.shape.is_bar() && wire.shape.length() > text_height);
    let turns_thin = |(wire, end): (&&Wire, Point)| {
        let is_corner = |other: &&Wire| {
            other.shape.length() > text_height
                && (0..2).any(|own| {
                    (other.shape.ends()[own] - end).norm() < 1.3 * wire.width
                        && other.shape.outward(own).perp(&wire.shape.tangent(0.0)).abs() > 0.3
                })
        };
        thin.iter().any(is_corner)
            && heavy.iter().all(|other| std::ptr::eq(*other, *wire) || other.shape.distance(end) > 2.0 * wire.width)
    };
    let ends: Vec<bool> = long.flat_map(|wire| wire.shape.ends().map(|end| (wire, end))).map(turns_thin).collect();
    ends.iter().filter(|&&turns| turns).count() as f64 > OPEN * ends.len() as f64
}

/// Annotation has few long, level lines that no arrow points at. Where what seems thin has many, they are outlines, and
/// what seems heavy is lines that have run together.
pub fn are_outlines_thin(bare: &[&Wire], weights: &Weights, text_height: f64) -> bool {
    /// Text heights: longer than a leader's shelf.
    const SHORTEST: f64 = 8.0;
    /// Their length for each of the other lines', at the least.
    const MANY: f64 = 0.2;
    /// Fewer may be extension lines that a crossing has cut off from their arrows.
    const FEWEST: usize = 3;
    let (mut thin, others): (Vec<&Wire>, Vec<&Wire>) = bare.iter().partition(|wire| weights.is_thin(wire));
    thin.retain(|own| own.shape.level_axis(own.width).is_some() && own.shape.length() > SHORTEST * text_height);
    let length = |wires: &[&Wire]| wires.iter().map(|wire| wire.shape.length()).sum::<f64>();
    thin.len() >= FEWEST && length(&thin) > MANY * length(&others)
}

/// `thin` and `dashed` are the usual widths of dimension lines and of hidden lines, and `pixel` the page's own. A plotter's
/// pens are so even that its print needs less to tell them apart.
pub fn measure(
    plain: &[&Wire],
    thin: Option<f64>,
    dashed: Option<f64>,
    pixel: f64,
    text_height: f64,
    is_a_print: bool,
) -> Weights {
    let by_length: Vec<f64> =
        plain.iter().flat_map(|wire| wire.shape.stations(text_height).skip(2).map(|_| wire.width)).collect();
    let heavy = quantile(by_length.iter().copied(), 0.75)
        .or_else(|| median(plain.iter().map(|wire| wire.width)))
        .unwrap_or(text_height / 5.0);
    // No shade line is this much heavier than the edges that it goes with.
    let is_beyond_doubt = |thin: f64| {
        plain.iter().all(|wire| wire.heft != 0.0)
            && heavy > FAR_HEAVIER * thin
            && quantile(by_length.iter().copied(), 0.4) > Some(TWO_WEIGHTS * thin)
    };
    let is_distinct = |&thin: &f64| {
        let between = by_length.iter().filter(|&width| (0.35..0.55).contains(&((width - thin) / (heavy - thin))));
        let is_apart = heavy > TWO_WEIGHTS * thin || heavy > PERHAPS_TWO_WEIGHTS * thin && heavy - thin > 1.1 * pixel;
        let is_shading = || !is_a_print && are_shade_lines(plain, (thin + heavy) / 2.0, text_height);
        is_beyond_doubt(thin)
            || is_apart
                && !is_shading()
                && (between.count() as f64 <= MOST_IN_BETWEEN * by_length.len() as f64 || heavy > HEAVY * HEAVY * thin)
    };
    let (over, under) = THIRD_WEIGHT[usize::from(is_a_print)];
    match (thin.filter(is_distinct), dashed) {
        (Some(thin), Some(dashed)) if dashed > over * thin && heavy > under * dashed => Weights {
            outline: heavy,
            thin: Some(thin),
            divide: Some((dashed + heavy) / 2.0),
            medium: Some((thin + dashed) / 2.0 + if is_a_print { 0.0 } else { 0.1 * thin }),
            has_one_pen: false,
            pens: None,
        },
        (distinct, _) => Weights {
            outline: heavy,
            thin,
            divide: distinct.map(|thin| {
                (thin + 0.45 * (heavy - thin)).min(if is_beyond_doubt(thin) {
                    (thin * heavy).sqrt().max(HEAVY * thin)
                } else {
                    HEAVY * thin
                })
            }),
            medium: None,
            has_one_pen: false,
            pens: None,
        },
    }
}

/// Line widths.
const SHORTEST_WEIGHED: f64 = 12.0;

/// A centre line may be an outline between its extension lines, which has fallen into a chain's rhythm.
fn may_be_outline(wire: &Wire) -> bool {
    let is_level = wire.shape.level_axis(0.03 * wire.shape.length()).is_some();
    wire.pattern == Pattern::Chain && wire.shape.is_bar() || wire.pattern == Pattern::Solid && is_level
}

/// The lengths along a run of bars at which its weight may change: its junctions, and any plain change of pen.
fn stations(carrier: &Shape, run: &[&Wire], near: &[&Wire], divide: f64) -> Vec<f64> {
    /// The ratio between two long pieces' widths that no accident of scanning gives.
    const PLAINLY_ANOTHER_PEN: f64 = 1.6;
    let touch = 2.5 * divide;
    let others = near.iter().filter(|other| {
        !matches!(other.pattern, Pattern::Dashed { .. }) && !run.iter().any(|own| std::ptr::eq(*own, **other))
    });
    let junctions = others.flat_map(|other| {
        let is_square = other.shape.is_bar() && other.shape.tangent(0.0).dot(&carrier.tangent(0.0)).abs() < 0.1;
        let meetings = if is_square { carrier.crossings(&other.shape) } else { other.shape.ends().into() };
        meetings.into_iter().filter(move |&p| {
            (is_square || other.width >= divide) && carrier.distance(p).max(other.shape.distance(p)) < touch
        })
    });
    let is_long = |wire: &Wire| wire.shape.length() > 6.0 * divide;
    let heavy = run.iter().filter(|own| {
        is_long(own) && run.iter().any(|other| is_long(other) && own.width > PLAINLY_ANOTHER_PEN * other.width)
    });
    let mut found: Vec<f64> =
        junctions.chain(heavy.flat_map(|own| own.shape.ends())).map(|p| carrier.along(p)).collect();
    found.retain(|s| (touch..carrier.length() - touch).contains(s));
    found.extend([0.0, carrier.length()]);
    found.sort_by(f64::total_cmp);
    found.dedup_by(|later, earlier| *later - *earlier < touch);
    found
}

/// The run cut afresh, if its stretches between junctions measure other than their bars were taken for.
fn recut(ink: &Ink, run: &[&Wire], near: &[&Wire], divide: f64) -> Option<Vec<Wire>> {
    let mut points: Vec<_> = run.iter().flat_map(|wire| wire.shape.points(4.0 * divide)).collect();
    points.sort_by(|&a, &b| run[0].shape.along(a).total_cmp(&run[0].shape.along(b)));
    let carrier = fit::bar(&points).filter(|carrier| fit::misfit(carrier, &points) < 0.6 * divide)?;
    let stretch = |pair: &[f64]| {
        let shape = carrier.part(pair[0], pair[1]);
        let traced = least(run.iter().filter(|wire| wire.shape.distance(shape.middle()) < divide), |wire| -wire.width)?;
        let is_unbroken = || {
            shape.points(divide).filter(|&p| !ink.is_inked(p)).count() as f64 * divide < 0.03 * shape.length() + divide
        };
        let width =
            width_along(ink, &shape).filter(|_| shape.length() > SHORTEST_WEIGHED * divide).unwrap_or(traced.width);
        let pattern = if width >= divide && is_unbroken() { Pattern::Solid } else { traced.pattern };
        Some(Wire { shape, width, pattern, unsure: [width; 2], pen: None, heft: 0.0 })
    };
    let stretches: Vec<Wire> = stations(&carrier, run, near, divide).windows(2).map(stretch).collect::<Option<_>>()?;
    let kind = |wire: &Wire| (wire.width >= divide, wire.pattern);
    let is_mistaken = |own: &Wire| {
        run.iter().filter(|wire| kind(wire) != kind(own)).any(|wire| {
            let [a, b] = wire.shape.ends().map(|end| own.shape.along(end));
            a.max(b).min(own.shape.length()) - a.min(b).max(0.0) > 3.0 * divide
        })
    };
    let pieces = stretches.chunk_by(|a, b| kind(a) == kind(b)).map(|same| {
        let shape = Shape::Bar(same[0].shape.ends()[0], same[same.len() - 1].shape.ends()[1]);
        let width = same.iter().map(|own| own.shape.length() * own.width).sum::<f64>() / shape.length();
        Wire { shape, width, ..same[0].clone() }
    });
    stretches.iter().any(is_mistaken).then(|| pieces.collect())
}

/// Tracing parts a line by the change in its own width, which misses a light outline running on as a heavy extension
/// line, and is fooled by coarse pixels. With the sheet's weights known, each stretch between junctions can be weighed.
pub fn part_at_junctions(ink: &Ink, wires: &[Wire], divide: f64) -> Vec<Wire> {
    let index = BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds()));
    let near = |bounds: Bounds| index.meeting(bounds.grown(3.0 * divide));
    let in_line = |&(a, b): &(usize, usize)| {
        let (long, short) = (&wires[a].shape, &wires[b].shape);
        [a, b].iter().all(|&i| wires[i].pattern == Pattern::Solid && wires[i].shape.is_bar())
            && long.length() > short.length()
            && short.ends().iter().all(|&end| long.offset(end) < 0.4 * divide + 0.002 * long.distance(end))
            && short.ends().iter().any(|&end| long.distance(end) < 1.6 * divide)
    };
    let pairs = (0..wires.len()).flat_map(|a| near(wires[a].shape.bounds()).map(move |b| (a, b)));
    let runs: Vec<(Vec<&Wire>, Option<Vec<Wire>>)> = connected_sets(wires.len(), pairs.filter(in_line))
        .into_iter()
        .map(|set| {
            let run: Vec<&Wire> = set.iter().map(|&i| &wires[i]).collect();
            let around = || {
                near(Bounds::around(run.iter().map(|wire| wire.shape.bounds()))).map(|i| &wires[i]).collect::<Vec<_>>()
            };
            let fresh = may_be_outline(run[0]).then(|| recut(ink, &run, &around(), divide)).flatten();
            (run, fresh)
        })
        .collect();
    let latest =
        runs.iter().flat_map(|(run, fresh)| fresh.as_ref().map_or(run.clone(), |fresh| fresh.iter().collect()));
    let heavy: Vec<&Wire> = latest.filter(|wire| wire.width >= divide && wire.pattern == Pattern::Solid).collect();
    // Two thin lines over each other are heavy too, but an edge runs from one outline to another, and some outline ends on it.
    let is_edge = |wire: &Wire| {
        let (others, ends) = (|| heavy.iter().filter(|other| !std::ptr::eq(**other, wire)), wire.shape.ends());
        ends.iter().all(|&end| others().any(|other| other.shape.distance(end) < 3.0 * divide))
            && others().flat_map(|other| other.shape.ends()).any(|corner| wire.shape.distance(corner) < 3.0 * divide)
    };
    let chosen = runs.iter().flat_map(|(run, fresh)| {
        let was_heavy =
            |wire: &Wire| run.iter().any(|old| old.width >= divide && old.shape.distance(wire.shape.middle()) < divide);
        let is_sound =
            |fresh: &&Vec<Wire>| fresh.iter().all(|wire| wire.width < divide || was_heavy(wire) || is_edge(wire));
        fresh.as_ref().filter(is_sound).cloned().unwrap_or_else(|| run.iter().copied().cloned().collect())
    });
    chosen.collect()
}
