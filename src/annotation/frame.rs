//! Finds the border, and the title block and other tables whose rules hang from it.

use super::outlines::touching_sets;
use crate::geometry::{Bounds, BoxIndex, Point, least};
use crate::segment::{Look, Looks};
use crate::vectorize::{Arrowhead, Marks, Origin, Wire};

/// Each side of a border is ruled along at least this share of its length, breaks and all.
const RULED: f64 = 0.8;
/// A border spans at least this share of all the linework, which may have trim marks and a filing margin outside it.
const BORDER_SPAN: f64 = 0.72;
/// The shares of all the linework along which a side must be ruled, in the order tried.
const SIDE_SPANS: [f64; 3] = [RULED * BORDER_SPAN, RULED, 0.93];
/// A border is at least this many text heights across; a part drawn alone in a book is fewer.
const SMALLEST_BORDER: f64 = 35.0;
/// A second border, with the zone letters between, lies within this share of the sheet from the first.
const WIDEST_MARGIN: f64 = 0.1;
/// A table's cell takes less than this share of the sheet, one way or the other.
const LARGEST_CELL: f64 = 0.15;
/// A logo's cell is as tall as the title block, but takes less than this share of the sheet both ways.
const LARGEST_LOGO: f64 = 0.27;
/// Text heights by which a centring mark reaches in past the border.
const LONGEST_MARK: f64 = 4.0;

/// On cockled paper a rule may have been traced as a very shallow arc.
fn level_axis(wire: &Wire) -> Option<usize> {
    let size = wire.shape.bounds().size();
    (size.min() < wire.width + 0.015 * size.max()).then(|| size.imax())
}

/// The share of one side of a rectangle that is ruled. `along` is the side's axis, and `level` its place on the other.
fn ruled(rules: &[&Wire], within: &Bounds, along: usize, level: f64, text_height: f64) -> f64 {
    // Paper curls, and a page is never quite level.
    let slack =
        |rule: &Wire| if rule.pen.is_some() { rule.width } else { 0.5 * text_height + 0.002 * within.size()[along] };
    let on_it = rules
        .iter()
        .filter(|rule| level_axis(rule) == Some(along) && (rule.shape.middle()[1 - along] - level).abs() < slack(rule));
    let mut stretches: Vec<Bounds> = on_it.map(|rule| rule.shape.bounds()).collect();
    stretches.sort_by(|a, b| a.low[along].total_cmp(&b.low[along]));
    // Rules may lie over each other.
    let add = |(reach, sum): (f64, f64), own: &Bounds| {
        let end = own.high[along].min(within.high[along]).max(reach);
        (end, sum + (end - own.low[along].max(reach)).max(0.0))
    };
    stretches.iter().fold((within.low[along], 0.0), add).1 / within.size()[along]
}

/// The outermost and the innermost ruled rectangle near the sheet's edges. The inner `may_be_broken` by a title block.
/// A side is ruled along the share `longest` of all the linework, at the least.
fn borders(rules: &[&Wire], text_height: f64, smallest: f64, may_be_broken: bool, longest: f64) -> Option<[Bounds; 2]> {
    let long = || rules.iter().filter(|rule| rule.shape.length() > 5.0 * text_height);
    let all = Bounds::around(long().map(|rule| rule.shape.bounds()));
    let (mut border, mut outer) = (all, all);
    for across in 0..2 {
        let levels = long().filter(|rule| level_axis(rule) == Some(1 - across)).map(|rule| rule.shape.middle()[across]);
        let levels: Vec<f64> =
            levels.filter(|&level| ruled(rules, &all, 1 - across, level, text_height) > longest).collect();
        let outermost = [1.0, -1.0].map(|side| least(levels.iter().copied(), |level| side * level));
        // The title block may take the place of part of an inner border, but what is left of it turns a corner.
        let turns = |level: f64| {
            let ends = long()
                .filter(|rule| level_axis(rule) == Some(across) && rule.shape.length() > 0.4 * all.size()[across]);
            ends.flat_map(|rule| rule.shape.ends()).any(|end| (end[across] - level).abs() < 0.5 * text_height)
        };
        let is_border =
            |level: f64| may_be_broken && turns(level) || ruled(rules, &all, 1 - across, level, text_height) > RULED;
        let near = |side: f64| {
            levels.iter().copied().filter(move |&level| {
                level == side || (level - side).abs() < WIDEST_MARGIN * all.size()[across] && is_border(level)
            })
        };
        (outer.low[across], outer.high[across]) = (outermost[0]?, outermost[1]?);
        border.low[across] = near(outermost[0]?).reduce(f64::max)?;
        border.high[across] = near(outermost[1]?).reduce(f64::min)?;
    }
    let is_ruled = (0..2).all(|along| {
        [outer.low, outer.high].iter().all(|corner| ruled(rules, &outer, along, corner[1 - along], text_height) > RULED)
    });
    let is_large = (0..2).all(|k| outer.size()[k] > (BORDER_SPAN * all.size()[k]).max(smallest));
    (is_ruled && is_large).then_some([outer, border])
}

/// The inner border, with the outer in the place of any side that stands far further in than a margin does.
fn without_odd_margins(outer: &Bounds, inner: &Bounds) -> Bounds {
    /// A share of the sheet: ISO 5457's filing margin on A4 is more, but is on one side only and is not ruled twice.
    const USUAL: f64 = 0.05;
    let chosen = |outer_side: Point, inner_side: Point| {
        Point::from([0, 1].map(|k| {
            if (outer_side - inner_side)[k].abs() > USUAL * outer.size()[k] { outer_side[k] } else { inner_side[k] }
        }))
    };
    Bounds { low: chosen(outer.low, inner.low), high: chosen(outer.high, inner.high) }
}

/// What is left of a border that was torn, trimmed or lost in the scanner's black edge. A sheet with a title block has one.
fn worn_border(rules: &[&Wire], looks: &Looks) -> Option<Bounds> {
    const FEWEST_RULES: usize = 6;
    /// The share of a side that must be left of it.
    const LEFT: f64 = 0.35;
    let (page, height) = (Bounds::of([Point::origin(), looks.size.into()]), looks.text_height);
    let is_of_a_table = |rule: &&&Wire| {
        let places = || rule.shape.points(height);
        rule.shape.length() > 5.0 * height
            && 2 * places().filter(|&p| looks.at(p).of(Look::Form) > 0.5).count() > places().count()
    };
    let innermost = |across: usize, edge: Point| {
        let levels =
            rules.iter().filter(|rule| level_axis(rule) == Some(1 - across)).map(|rule| rule.shape.middle()[across]);
        let near = levels.filter(|level| (level - edge[across]).abs() < WIDEST_MARGIN * page.size()[across]);
        let sides = near.filter(|&level| ruled(rules, &page, 1 - across, level, height) > LEFT);
        least(sides, |level| {
            -ruled(rules, &page, 1 - across, *level, height)
                - (level - edge[across]).abs() / page.size()[across] / WIDEST_MARGIN
        })
        .unwrap_or(edge[across])
    };
    let [low, high] = [page.low, page.high].map(|edge| Point::from([0, 1].map(|across| innermost(across, edge))));
    (rules.iter().filter(is_of_a_table).count() >= FEWEST_RULES).then_some(Bounds { low, high })
}

/// The rules that end on other such rules at both ends, as a table's do. An extension line that happens to touch
/// a table has a loose end, and without it so has its dimension line.
fn closed<'a>(mut rules: Vec<&'a Wire>, inside: &Bounds, text_height: f64) -> Vec<&'a Wire> {
    loop {
        let index = BoxIndex::new(rules.iter().map(|rule| rule.shape.bounds()));
        let is_held = |i: usize, end: Point| {
            let reach = 2.0 * rules[i].width + 0.15 * text_height;
            // A rule may have faded for a stretch, or stop just short of the next.
            let holds = |other: &Wire| {
                let is_ahead =
                    (other.shape.at(other.shape.along(end)) - end).dot(&(end - rules[i].shape.middle())) > 0.0;
                other.shape.distance(end)
                    < if is_ahead || other.shape.offset(end) < reach {
                        1.5 * text_height
                    } else {
                        reach.max(0.4 * text_height)
                    }
            };
            !inside.contains(end) || index.near(end, 1.5 * text_height).any(|j| j != i && holds(rules[j]))
        };
        let kept: Vec<&Wire> = (0..rules.len())
            .filter(|&i| rules[i].shape.ends().iter().all(|&end| is_held(i, end)))
            .map(|i| rules[i])
            .collect();
        if kept.len() == rules.len() {
            return kept;
        }
        rules = kept;
    }
}

/// Whether a place lies in a small cell that the rules close on all four sides.
fn is_in_cell(rules: &[Bounds], inner: &Bounds, border: &Bounds) -> bool {
    let center = inner.center();
    let room = |axis: usize| {
        let crossing = rules.iter().filter(|rule| {
            (rule.low[1 - axis]..rule.high[1 - axis]).contains(&center[1 - axis]) && rule.size().imax() != axis
        });
        let levels: Vec<f64> = crossing
            .map(|rule| rule.center()[axis])
            .chain([border.low[axis], border.high[axis]])
            .map(|level| level - center[axis])
            .collect();
        let nearest = |sign: f64| {
            levels.iter().map(|level| level * sign).filter(|&level| level >= 0.0).fold(f64::MAX / 4.0, f64::min)
        };
        (nearest(1.0) + nearest(-1.0)) / border.size()[axis]
    };
    let (across, down) = (room(0), room(1));
    across.min(down) < LARGEST_CELL && across.max(down) < 0.75 || across.max(down) < LARGEST_LOGO
}

/// The parts of a sheet that hold no views.
#[derive(Clone)]
pub struct Frame {
    border: Bounds,
    inside: Bounds,
    tables: Vec<Bounds>,
    text_height: f64,
}

impl Frame {
    /// The frames that a sheet may have: a part's long edge near the border looks like a broken inner one.
    /// `texts` are the bounds of all the lettering, read or not.
    pub fn all(marks: &Marks, texts: &[Bounds]) -> Vec<Self> {
        let (wires, text_height) = (&marks.wires, marks.text_height);
        let smallest = match marks.origin {
            Origin::Plotted { page, .. } => (SMALLEST_BORDER * text_height).min(BORDER_SPAN * page.min()),
            _ => SMALLEST_BORDER * text_height,
        };
        let rules: Vec<&Wire> = wires.iter().filter(|wire| level_axis(wire).is_some()).collect();
        // A part's own outline has its dimensions outside it, and a border has them within.
        let holds_notes = |border: &Bounds| 3 * texts.iter().filter(|text| border.encloses(text)).count() > texts.len();
        // Where the paper's edge shows along part of a side, only longer rules can be the border.
        let ruled = |may_be_broken: bool| {
            let found =
                SIDE_SPANS.into_iter().find_map(|own| borders(&rules, text_height, smallest, may_be_broken, own));
            found.filter(|own| holds_notes(&own[0]))
        };
        let [broken, whole] = [true, false].map(ruled);
        let mut found: Vec<Bounds> = broken.iter().chain(&whole).map(|own| own[1]).collect();
        if let Origin::Traced(looks) = &marks.origin {
            // Lines that only happen to be in line may have passed for one side of an inner border.
            found.extend(whole.map(|[outer, inner]| without_odd_margins(&outer, &inner)));
            found.extend(found.is_empty().then(|| worn_border(&rules, looks)).flatten());
        }
        found.dedup();
        found.into_iter().map(|border| Self::within(border, &rules, marks)).collect()
    }

    fn within(border: Bounds, rules: &[&Wire], marks: &Marks) -> Self {
        let text_height = marks.text_height;
        let inside = border.grown(-0.5 * text_height - 0.002 * border.size().max());
        // No table has arrowheads. A scan's are sure only in pairs.
        let is_measured = |rule: &Wire| {
            let mut arrows = marks.arrowheads.iter().filter(|arrow| inside.contains(arrow.tail()));
            let is_paired = |arrow: &Arrowhead| {
                rule.shape.distance(arrow.tail()) < rule.width
                    && marks
                        .arrowheads
                        .iter()
                        .any(|other| arrow.opposes(other) && rule.shape.distance(other.tail()) < rule.width)
            };
            inside.encloses(&rule.shape.bounds())
                && arrows.any(|arrow| {
                    rule.shape.distance(arrow.tip) < rule.width && (rule.pen.is_some() || is_paired(arrow))
                })
        };
        let rules = closed(rules.iter().copied().filter(|rule| !is_measured(rule)).collect(), &inside, text_height);
        let sets = touching_sets(&rules, 2.0)
            .into_iter()
            .map(|set| set.into_iter().map(|i| rules[i].shape.bounds()).collect::<Vec<_>>());
        let tables = sets.filter(|set| set.iter().any(|rule| !inside.encloses(rule))).flatten().collect();
        Self { border, inside, tables, text_height }
    }

    /// Whether something lies in the margin or in a table.
    pub fn holds(&self, bounds: &Bounds) -> bool {
        let is_mark =
            !self.inside.encloses(bounds) && bounds.gap(&self.border.grown(-LONGEST_MARK * self.text_height)) > 0.0;
        is_mark
            || !self.inside.contains(bounds.center())
            || self.tables.contains(bounds)
            || is_in_cell(&self.tables, bounds, &self.border)
    }
}
