//! Joins dashes into hidden lines and centre lines, straight or curved.

use super::section::{self, tolerance};
use super::strokes::Stroke;
use super::word::LARGEST_LETTER;
use super::{Pattern, Wire, widths};
use crate::geometry::{Arc, Bounds, BoxIndex, Point, Shape, across, fit, median, unit};
use crate::raster::Ink;

/// Pen widths. ISO 128 leaves gaps of three line widths; hand work runs to nearly three times that.
const LONGEST_GAP: f64 = 8.0;
/// Pen widths: two gaps, and a dash or dot between them that was lost in a junction.
const LONGEST_LINK: f64 = 24.0;
/// Radians between one dash and the next, on the smallest hidden circles.
const SHARPEST_TURN: f64 = 0.9;
/// Dashes of one line differ in width by less than this ratio.
const SAME_PEN: f64 = 1.5;
/// Gap lengths. A hidden line's dash is 2 to 4, and a centre line's long dash 5 to 8.
const LONGEST_DASH: f64 = 5.5;
const SHORTEST_LONG_DASH: f64 = 3.6;
/// A crossing line can fill a gap and weld two dashes into one this many dashes long.
const WELDED_DASHES: f64 = 2.7;

/// Text heights: the longest dash that is believed in a line of only two or three.
const LONGEST_LONE_DASH: f64 = 2.2;

/// Line widths from where the pen lifts to where it lands: less is a crack, not the gap of a centre line.
const CRACK: f64 = 1.7;

/// One end of one stroke: `2 * stroke + end`.
type End = usize;

/// A stretch of ink in a path of dashes. A dot lost in a junction has no stroke.
struct Dash {
    /// The end by which the path enters the stroke.
    entry: Option<End>,
    length: f64,
}

#[derive(Clone, Copy, PartialEq, Debug)]
enum Role {
    Hidden,
    Center,
    Solid,
}

/// The alternating stretches of paper and ink between two points: whether inked, and where.
fn stretches(ink: &Ink, from: Point, to: Point) -> Vec<(bool, Shape)> {
    let points: Vec<Point> = Shape::Bar(from, to).points(0.5).collect();
    let runs = points.chunk_by(|&a, &b| ink.is_inked(a) == ink.is_inked(b));
    runs.map(|run| (ink.is_inked(run[0]), Shape::Bar(run[0], run[run.len() - 1]))).collect()
}

fn place(strokes: &[Wire], end: End) -> Point {
    strokes[end / 2].shape.ends()[end % 2]
}

/// How badly two ends suit being neighbours in one line, if they could be.
fn link_cost(ink: &Ink, strokes: &[Wire], a: End, b: End) -> Option<f64> {
    let (one, two) = (&strokes[a / 2], &strokes[b / 2]);
    let (out, on, step) = (one.shape.outward(a % 2), -two.shape.outward(b % 2), place(strokes, b) - place(strokes, a));
    // A dot's direction is mostly noise, so the longer stroke has more say.
    let trust = |wire: &Wire| (wire.shape.length() / (4.0 * wire.width)).min(1.0).powi(2);
    let way = unit(out * trust(one) + on * trust(two));
    let (turn, aside, width) = (out.angle(&on), way.perp(&step).abs(), one.width.min(two.width));
    let is_long_bar = |wire: &Wire| wire.shape.is_bar() && wire.shape.length() > 1.5 * LONGEST_GAP * wire.width;
    let plausible = turn < if is_long_bar(one) || is_long_bar(two) { SHARPEST_TURN / 2.5 } else { SHARPEST_TURN }
        && way.dot(&step) > 0.0
        && aside < tolerance(width) + step.norm() * (0.04 + 0.25 * turn)
        && (one.width.max(two.width) < SAME_PEN * width || widths::same_pen(one.width, two.width, widths::grain(ink)));
    let between = plausible.then(|| stretches(ink, place(strokes, a), place(strokes, b)))?;
    let widest_gap = between.iter().filter(|(inked, _)| !inked).map(|(_, span)| span.length()).reduce(f64::max)?;
    (widest_gap <= LONGEST_GAP * ink.pen).then(|| step.norm() + 4.0 * aside + 8.0 * ink.pen * turn)
}

/// For each end, the end that follows it in its line.
fn links(ink: &Ink, strokes: &[Wire]) -> Vec<Option<End>> {
    let index = BoxIndex::new((0..2 * strokes.len()).map(|end| Bounds::of([place(strokes, end)])));
    let mut offers = Vec::new();
    for a in (0..2 * strokes.len()).filter(|a| !strokes[a / 2].shape.is_circle()) {
        let others = index
            .near(place(strokes, a), LONGEST_LINK * ink.pen)
            .filter(|b| a / 2 < b / 2 && !strokes[b / 2].shape.is_circle());
        offers.extend(others.filter_map(|b| Some((link_cost(ink, strokes, a, b)?, a, b))));
    }
    offers.sort_by(|x, y| x.0.total_cmp(&y.0).then(x.2.cmp(&y.2)));
    let mut links = vec![None; 2 * strokes.len()];
    for (_, a, b) in offers {
        if links[a].is_none() && links[b].is_none() {
            (links[a], links[b]) = (Some(b), Some(a));
        }
    }
    links
}

/// The dashes along a path of strokes, and the usual gap between the pen's lifting and landing.
fn dashes_of(ink: &Ink, strokes: &[Wire], path: &[End]) -> (Vec<Dash>, f64) {
    let (mut dashes, mut gaps) = (Vec::new(), Vec::new());
    for (i, &entry) in path.iter().enumerate() {
        let wire = &strokes[entry / 2];
        dashes.push(Dash { entry: Some(entry), length: wire.shape.length() });
        let Some(&next) = path.get(i + 1) else { break };
        let between = stretches(ink, place(strokes, entry ^ 1), place(strokes, next));
        let is_dash = |span: &Shape| {
            span.length() > 2.2 * ink.pen
                || section::measure(ink, span.middle(), wire.shape.outward(1 - entry % 2)).is_some()
        };
        let mut gap = wire.width;
        for (inked, span) in between.iter().take(between.len().saturating_sub(1)).skip(1) {
            if *inked && is_dash(span) {
                dashes.push(Dash { entry: None, length: (span.length() - wire.width).max(1.0) });
                gaps.push(std::mem::replace(&mut gap, wire.width));
            } else {
                gap += span.length() + 0.5;
            }
        }
        gaps.push(gap);
    }
    (dashes, median(gaps).unwrap_or(ink.pen))
}

fn roles(lengths: &[f64], gap: f64) -> Vec<Role> {
    let mut roles: Vec<Role> =
        lengths.iter().map(|&length| if length <= LONGEST_DASH * gap { Role::Hidden } else { Role::Solid }).collect();
    for (i, three) in lengths.windows(3).enumerate() {
        let (long, longer) = (three[0].min(three[2]), three[0].max(three[2]));
        if three[1] <= 0.4 * long && three[1] <= 3.0 * gap && longer >= SHORTEST_LONG_DASH * gap {
            roles[i..i + 3].fill(Role::Center);
        }
    }
    let usual = |role: Role| median(lengths.iter().zip(&roles).filter(|(_, r)| **r == role).map(|(length, _)| *length));
    let (dash, hidden) =
        (usual(Role::Hidden).unwrap_or(0.0), roles.iter().filter(|&&role| role == Role::Hidden).count());
    let center = roles.iter().filter(|&&role| role == Role::Center).count();
    // A few strays take the role of the line that they are in.
    if center > 0 && hidden <= 2.max(center / 3) {
        let longest = lengths
            .iter()
            .zip(&roles)
            .filter(|(_, role)| **role == Role::Center)
            .map(|(length, _)| *length)
            .fold(0.0, f64::max);
        return lengths
            .iter()
            .map(|&length| if length <= 1.4 * longest { Role::Center } else { Role::Solid })
            .collect();
    }
    let stray_center = center == 3 && hidden > 3;
    let inner = |i: usize| i > 0 && i + 1 < roles.len();
    let welded = |i: usize| lengths[i] <= WELDED_DASHES * dash * if inner(i) { 2.0 } else { 1.0 };
    (0..roles.len())
        .map(|i| if (roles[i] == Role::Solid || stray_center) && welded(i) { Role::Hidden } else { roles[i] })
        .collect()
}

/// The bars and arcs through a run of dashes.
fn wires_through(strokes: &[Wire], entries: &[End], pattern: Pattern, ring: bool) -> Vec<Wire> {
    let width = median(entries.iter().map(|entry| strokes[entry / 2].width)).unwrap_or(1.0);
    let mut points = Vec::new();
    for &entry in entries {
        let wire = &strokes[entry / 2];
        let [head, tail] = wire.unsure.map(|unsure| unsure.min(wire.shape.length() / 3.0));
        let start = points.len();
        points.extend(wire.shape.part(head, wire.shape.length() - tail).points(2.0));
        if entry % 2 == 1 {
            points[start..].reverse();
        }
    }
    let pieces = fit::pieces(&points, 1.3 * tolerance(width));
    let outer = [entries[0], entries[entries.len() - 1] ^ 1];
    let wire = |(span, shape): &(std::ops::Range<usize>, Shape)| {
        let (mut limits, mut unsure) = ([0.0, shape.length()], [0.0; 2]);
        let reached = [span.start == 0, span.end == points.len()];
        for (&stop, _) in outer.iter().zip(reached).filter(|(_, reached)| *reached) {
            let s = shape.along(place(strokes, stop));
            let end = usize::from(s > shape.length() / 2.0);
            (limits[end], unsure[end]) = (s, strokes[stop / 2].unsure[stop % 2]);
        }
        let shape = match shape.arc() {
            Some(arc) if ring && pieces.len() == 1 => Shape::Arc(Arc::circle(arc.center, arc.radius)),
            _ => shape.part(limits[0], limits[1]),
        };
        Wire { shape, width, pattern, unsure, pen: None, heft: 0.0 }
    };
    pieces.iter().map(wire).collect()
}

/// The runs of linked strokes, each by the ends through which it enters them.
fn paths(links: &[Option<End>]) -> Vec<Vec<End>> {
    let mut seen = vec![false; links.len() / 2];
    let mut walk = |start: End| {
        let entries = std::iter::successors(Some(start), |entry| links[entry ^ 1]);
        entries.take_while(|entry| !std::mem::replace(&mut seen[entry / 2], true)).collect::<Vec<End>>()
    };
    // What is left after the paths with a loose end is rings.
    let starts = (0..links.len()).filter(|&end| links[end].is_none()).chain(0..links.len());
    starts.map(&mut walk).filter(|path| path.len() > 1).collect()
}

/// Whether a stroke's end stops on some other ink, which lies beside it or slants away.
fn is_held(ink: &Ink, strokes: &[Wire], end: End) -> bool {
    let wire = &strokes[end / 2];
    let beyond = place(strokes, end) - wire.shape.outward(end % 2) * 0.2 * ink.pen;
    let (way, reach) = (wire.shape.tangent(0.0), wire.width + 1.5 * ink.pen);
    let mut sides =
        [-1.0, 0.0, 1.0].into_iter().flat_map(|ahead| [1.0, -1.0].map(|side| unit(way * ahead + across(way) * side)));
    sides.any(|side| ink.is_inked(beyond + side * reach))
}

/// The dashed and chain wires, and the strokes that belong to none.
pub fn join(ink: &Ink, strokes: Vec<Stroke>, text_height: f64) -> (Vec<Wire>, Vec<Wire>) {
    /// Dashes: enough for a line's own gaps to be a fair sample.
    const LONG_LINE: usize = 5;
    let anchored: Vec<bool> = strokes
        .iter()
        .map(|stroke| ink.blots[stroke.blot].bounds.size().max() > LARGEST_LETTER * text_height)
        .collect();
    let alone: Vec<bool> =
        strokes.chunk_by(|a, b| a.blot == b.blot).flat_map(|blot| vec![blot.len() == 1; blot.len()]).collect();
    let strokes: Vec<Wire> = strokes.into_iter().map(|stroke| stroke.wire).collect();
    let links = links(ink, &strokes);
    let paths = paths(&links);
    let lines: Vec<(Vec<Dash>, f64)> = paths.iter().map(|path| dashes_of(ink, &strokes, path)).collect();
    let usual_gap =
        median(lines.iter().filter(|(dashes, _)| dashes.len() >= LONG_LINE).map(|(_, gap)| *gap)).unwrap_or(0.0);
    let (mut joined, mut wires) = (vec![false; strokes.len()], Vec::new());
    for (path, (dashes, gap)) in paths.iter().zip(lines) {
        // The one gap of a short line may be half filled by the line that crosses its middle.
        let gap = if dashes.len() == 2 { gap.max(0.7 * usual_gap) } else { gap };
        // A worn outline has long and short pieces too, but only hairline cracks between them.
        let is_cracked = gap < CRACK * strokes[path[0] / 2].width;
        let roles = roles(&dashes.iter().map(|dash| dash.length).collect::<Vec<_>>(), gap);
        let roles = roles.into_iter().map(|role| if is_cracked && role == Role::Center { Role::Solid } else { role });
        let cast: Vec<(&Dash, Role)> = dashes.iter().zip(roles).collect();
        for run in cast.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1 != Role::Solid) {
            let entries: Vec<End> = run.iter().filter_map(|(dash, _)| dash.entry).collect();
            if entries.len() < 2 {
                continue;
            }
            let pitch = gap + median(run.iter().map(|(dash, _)| dash.length)).unwrap_or(gap);
            let pattern = if run[0].1 == Role::Center { Pattern::Chain } else { Pattern::Dashed { pitch } };
            let found = wires_through(&strokes, &entries, pattern, links[path[0]].is_some() && run.len() == cast.len());
            // A few strokes of lettering can fall in line, but they touch no linework, and seldom stand alone or straight.
            let is_straight = found.len() == 1 && found[0].shape.is_bar();
            let count = |flags: &[bool]| entries.iter().filter(|&entry| flags[entry / 2]).count();
            let seen = if count(&anchored) > 0 { run.len() } else { entries.len() };
            let is_long = seen >= if is_straight { 3 } else { LONG_LINE } && 3 * count(&alone) >= entries.len();
            // An outline and its extension line are two strokes in line as well, but longer than dashes.
            let is_short = run[0].1 == Role::Center || run.len() > 3 || pitch - gap < LONGEST_LONE_DASH * text_height;
            let outer = [entries[0], entries[entries.len() - 1] ^ 1];
            let is_held = outer.iter().all(|&end| is_held(ink, &strokes, end));
            let is_anchored =
                count(&anchored) >= if is_straight && (run.len() > 2 || is_held) || entries.len() > 2 { 1 } else { 2 };
            if is_short && (is_long || is_anchored) {
                wires.extend(found);
                entries.iter().for_each(|entry| joined[entry / 2] = true);
            }
        }
    }
    (wires, strokes.into_iter().zip(joined).filter(|(_, joined)| !joined).map(|(stroke, _)| stroke).collect())
}

#[cfg(test)]
mod tests {
    use super::Role::{Center, Hidden, Solid};
    use super::*;

    #[test]
    fn dashes_take_their_roles_from_their_lengths() {
        assert_eq!(roles(&[90.0, 15.0, 90.0, 15.0, 90.0], 12.0), [Center; 5]);
        assert_eq!(roles(&[30.0, 72.0, 30.0, 30.0], 12.0), [Hidden; 4], "two dashes welded by a crossing line");
        assert_eq!(roles(&[30.0, 30.0, 30.0, 200.0], 12.0), [Hidden, Hidden, Hidden, Solid], "an extension line");
        assert_eq!(roles(&[160.0, 400.0, 160.0], 12.0), [Solid; 3], "an outline between its extension lines");
    }
}
