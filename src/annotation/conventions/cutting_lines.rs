//! Finds the lines that show where a section is cut: straight, stepped or bent, from one letter to the same letter.

use super::Lettered;
use crate::annotation::claim::Claim;
use crate::annotation::evidence::Evidence;
use crate::annotation::{Note, Role};
use crate::geometry::{Point, Shape, Vector, across, least, unit};
use crate::layer::Layer;
use crate::vectorize::{Arrowhead, Pattern, Wire};

/// The cost of a line that runs from a letter to the same letter.
const CUTTING: f64 = 0.2;
/// The same for a file's stroke that starts at its very end. ISO 128 draws those as heavy as outlines.
const FROM_AN_END: f64 = -0.5;
/// Text heights from a cutting line's end to its letter, with the arrow between.
const FURTHEST_LETTER: f64 = 4.5;
/// Text heights between the dashes of one leg.
const LONGEST_GAP: f64 = 2.0;
/// Text heights from the line to the tips of its arrows.
const LONGEST_SHAFT: f64 = 10.0;
/// Text heights within which a file's two arrows are level.
const LEVEL: f64 = 0.03;
const MOST_LEGS: usize = 7;

#[derive(Clone)]
pub struct CuttingLine {
    pub corners: Vec<Point>,
    pub letter: String,
    /// The direction of its arrows, if they were found.
    pub sight: Option<Vector>,
}

/// How far the bars in line with a point go on from it.
fn run(bars: &[&Wire], from: Point, way: Vector, gap: f64) -> f64 {
    let line = Shape::Bar(from, from + way);
    let in_line = bars.iter().filter(|bar| {
        bar.shape.ends().iter().all(|&end| line.offset(end) < 1.5 * bar.width + 0.002 * (end - from).norm())
    });
    let mut pieces: Vec<[f64; 2]> =
        in_line.map(|bar| bar.shape.ends().map(|end| line.along(end))).map(|[a, b]| [a.min(b), a.max(b)]).collect();
    pieces.sort_by(|a, b| a[0].total_cmp(&b[0]));
    pieces.iter().fold(0.0, |reach, piece| if piece[0] < reach + gap { reach.max(piece[1]) } else { reach })
}

/// The corners of a path that leaves `start` along `way`, stepping aside where it must, and ends by the goal.
fn follow(bars: &[&Wire], start: Point, way: Vector, goal: &Note, text_height: f64) -> Option<Vec<Point>> {
    let is_there = |p: Point| goal.bounds.distance(p) < FURTHEST_LETTER * text_height;
    // Only the two ends may be drawn.
    let whole =
        run(bars, start, way, f64::MAX).min((goal.bounds.center() - start).dot(&way) + FURTHEST_LETTER * text_height);
    let ends = bars
        .iter()
        .flat_map(|bar| bar.shape.ends())
        .filter(|&end| is_there(end) && way.perp(&(end - start)).abs() < 0.3 * text_height);
    if let Some(end) =
        least(ends, |end| -(end - start).dot(&way)).filter(|_| whole > 2.0 * FURTHEST_LETTER * text_height)
    {
        return Some(vec![start, end]);
    }
    let mut path = vec![start];
    for leg in 0..MOST_LEGS {
        let from = path[leg];
        let ways = if leg % 2 == 0 { vec![way] } else { vec![across(way), -across(way)] };
        let legs = ways.into_iter().map(|way| from + way * run(bars, from, way, LONGEST_GAP * text_height));
        path.push(least(legs, |to| -(to - from).norm()).filter(|to| (to - from).norm() > text_height)?);
        if leg % 2 == 0 && is_there(path[leg + 1]) {
            return Some(path).filter(|_| leg > 0);
        }
    }
    None
}

/// The path from one letter to its twin. It starts by an arrow that stands square to it.
/// `feet` are the ends of the arrows' shafts, which tell it from an edge that runs beside it.
fn path(bars: &[&Wire], feet: &[Point], [from, to]: [&Note; 2], text_height: f64) -> Option<(Vec<Point>, Vector)> {
    let step = to.bounds.center() - from.bounds.center();
    let way = Vector::ith(step.iamax(), step[step.iamax()].signum());
    let is_arrow = |p: Point| {
        bars.iter().any(|bar| {
            bar.shape.tangent(0.0).dot(&way).abs() < 0.1
                && bar.shape.offset(p) < 1.5 * text_height
                && bar.shape.distance(p) < 2.5 * text_height
        })
    };
    let along = bars.iter().filter(|bar| bar.shape.tangent(0.0).dot(&way).abs() > 0.9);
    let starts = along.filter_map(|bar| least(bar.shape.ends(), |end| way.dot(&end.coords)));
    let starts = starts.filter(|&start| from.bounds.distance(start) < FURTHEST_LETTER * text_height && is_arrow(start));
    let paths = starts.filter_map(|start| follow(bars, start, way, to, text_height));
    let footless = |path: &[Point]| {
        let is_under = |end: &Point, foot: &Point| {
            way.perp(&(foot - end)).abs() < 0.2 * text_height && (foot - end).norm() < FURTHEST_LETTER * text_height
        };
        [path[0], path[path.len() - 1]].iter().filter(|end| !feet.iter().any(|foot| is_under(end, foot))).count()
    };
    least(paths, |path| from.bounds.distance(path[0]) + footless(path) as f64 * FURTHEST_LETTER * text_height)
        .map(|path| (path, way))
}

/// The wires along a path are drawn as a centre line is, and those at its ends are its arrows.
fn claims(wires: &[Wire], path: &[Point], text_height: f64) -> Vec<Claim> {
    let last = path.len() - 1;
    let ends = [(0, 1), (last, last - 1)].map(|(end, next)| (path[end], unit(path[end] - path[next])));
    let claim = |(i, wire): (usize, &Wire)| {
        let [from, to] = wire.shape.ends();
        let is_along = |leg: &[Point]| {
            [from, wire.shape.middle(), to]
                .iter()
                .all(|&p| Shape::Bar(leg[0], leg[1]).distance(p) < 1.5 * wire.width + 1.0)
        };
        let is_at = |(end, way): &(Point, Vector)| {
            [from, to].iter().all(|p| {
                let [apart, along] = [(p - end).norm(), (p - end).dot(way).abs()].map(|own| own / text_height);
                apart < FURTHEST_LETTER && along < 1.2 || apart < LONGEST_SHAFT && along < 0.1
            })
        };
        let layer = if wire.shape.is_bar() && path.windows(2).any(is_along) {
            Layer::Center
        } else {
            ends.iter().any(is_at).then_some(Layer::Dimension)?
        };
        let is_from_an_end =
            ends.iter().any(|(end, _)| [from, to].iter().any(|p| (p - end).norm() < wire.width) && wire.pen.is_some());
        Some(Claim::whole(i, layer, if is_from_an_end { FROM_AN_END } else { CUTTING }))
    };
    wires.iter().enumerate().filter_map(claim).collect()
}

/// The far end of an arrow's shaft.
fn foot(arrow: &Arrowhead, bars: &[&Wire], text_height: f64) -> Option<Point> {
    let shafts = bars.iter().filter(|bar| {
        bar.shape.runs_with(arrow.tip, arrow.way, 3.0 * text_height, 0.1)
            && bar.shape.offset(arrow.tip) < 0.2 * text_height
    });
    least(shafts.flat_map(|bar| bar.shape.ends()), |end| arrow.way.dot(&end.coords))
}

/// The arrows stand as a pair, one by each end, square to the line and equally far from it. Gives their direction, and
/// how far past each end they stand.
fn twin_arrows(arrows: &[&Arrowhead], ends: [Point; 2], way: Vector, text_height: f64) -> Option<(Vector, [f64; 2])> {
    let places = [0, 1].map(|end| {
        let place = |arrow: &&Arrowhead| {
            let step = arrow.tip - ends[end];
            (arrow.way, step.dot(&way) * [-1.0, 1.0][end], step.dot(&arrow.way))
        };
        let is_near = |&(_, past, aside): &(Vector, f64, f64)| {
            past.abs() < FURTHEST_LETTER * text_height && (-1.0..LONGEST_SHAFT).contains(&(aside / text_height))
        };
        arrows.iter().map(place).filter(is_near).collect::<Vec<_>>()
    });
    let pairs = places[0].iter().flat_map(|a| places[1].iter().map(move |b| (a, b)));
    let twins = pairs.filter(|(a, b)| a.0.dot(&b.0) > 0.0 && (a.2 - b.2).abs() < 0.5 * text_height);
    least(twins, |(a, b)| a.1.abs() + b.1.abs() + a.2).map(|(a, b)| (a.0, [a.1, b.1]))
}

/// A straight line by its arrows alone: two that stand abreast, each by a letter, with their shafts' feet level.
fn between_arrows(
    arrows: &[(&Arrowhead, Point)],
    bars: &[&Wire],
    letters: [&Note; 2],
    text_height: f64,
) -> Option<(Vec<Point>, Vector)> {
    let apart = |(arrow, foot): &(&Arrowhead, Point), letter: &Note| {
        Shape::Bar(*foot, arrow.tip).distance(letter.bounds.center()) / text_height
    };
    let pairs = arrows.iter().flat_map(|a| arrows.iter().map(move |b| (a, b))).filter(|(a, b)| {
        let [feet, tips] = [b.1 - a.1, b.0.tip - a.0.tip].map(|step| step[a.0.way.iamax()].abs() / text_height);
        let [near, far] = [apart(a, letters[0]), apart(b, letters[1])];
        a.0.way.dot(&b.0.way) > 0.999
            && feet.max(tips) < LEVEL
            && near.max(far) < FURTHEST_LETTER
            && (b.1 - a.1).norm() > FURTHEST_LETTER * text_height
    });
    let (a, b) = least(pairs, |(a, b)| apart(a, letters[0]) + apart(b, letters[1]))?;
    // ASME's arrows leave the line, and ISO's point at it.
    let way = unit(b.1 - a.1).map(f64::round);
    let is_on_a_stroke = |&end: &Point| bars.iter().any(|bar| bar.shape.runs_with(end, way, 2.0 * bar.width, 0.01));
    let ends = [[a.1, b.1], [a.0.tip, b.0.tip]].into_iter().find(|ends| ends.iter().all(is_on_a_stroke))?;
    Some((ends.to_vec(), way))
}

/// An aligned section's line bends at the centre of a round. Each leg ends by a letter and by an arrow that stands
/// square to it. The level leg comes first.
fn bent(wires: &[Wire], arrows: &[&Arrowhead], letters: [&Note; 2], text_height: f64) -> Option<Vec<Point>> {
    /// The sines of the angles within which a leg is level, and an arrow square to it.
    const LEVEL_LEG: f64 = 0.02;
    const SQUARE: f64 = 0.1;
    let reach = FURTHEST_LETTER * text_height;
    let leg = |hub: Point, letter: &Note| {
        let spokes = wires.iter().filter(|wire| wire.shape.is_bar() && wire.shape.offset(hub) < 0.3 * text_height);
        let has_arrow = |end: &Point| {
            arrows
                .iter()
                .any(|arrow| arrow.way.dot(&unit(end - hub)).abs() < SQUARE && (arrow.tip - end).norm() < reach)
        };
        let ends = spokes.flat_map(|wire| wire.shape.ends()).filter(|&end| letter.bounds.distance(end) < reach);
        least(ends.filter(|end| (end - hub).norm() > reach).filter(has_arrow), |end| -(end - hub).norm())
    };
    let mut hubs = wires.iter().filter_map(|wire| wire.shape.arc()).filter(|arc| arc.sweep > 3.0).map(|arc| arc.center);
    hubs.find_map(|hub| {
        let mut ends = [leg(hub, letters[0])?, leg(hub, letters[1])?];
        let lean = |end: &Point| unit(end - hub).abs().min();
        ends.sort_by(|a, b| lean(a).total_cmp(&lean(b)));
        (lean(&ends[0]) < LEVEL_LEG && lean(&ends[1]) > SQUARE).then(|| vec![ends[0], hub, ends[1]])
    })
}

pub fn find(evidence: &Evidence, arrowheads: &[Arrowhead]) -> Vec<Lettered<CuttingLine>> {
    let Evidence { wires, notes, .. } = evidence;
    let is_outline =
        |wire: &Wire| wire.pen.is_some() && wire.pattern == Pattern::Solid && evidence.weights.is_heavy(wire);
    let bars: Vec<&Wire> = wires.iter().filter(|wire| wire.shape.level_axis(wire.width).is_some()).collect();
    let light: Vec<&Wire> = bars.iter().copied().filter(|bar| !is_outline(bar)).collect();
    let is_free = |arrow: &&Arrowhead| !evidence.dimensions.iter().any(|own| arrow.is_at_a_tip_of(&own.measure));
    let arrows: Vec<&Arrowhead> = arrowheads.iter().filter(is_free).collect();
    let footed: Vec<(&Arrowhead, Point)> =
        arrows.iter().filter_map(|&arrow| Some((arrow, foot(arrow, &bars, evidence.text_height)?))).collect();
    let feet: Vec<Point> = footed.iter().map(|own| own.1).collect();
    let letters: Vec<usize> =
        (0..notes.len()).filter(|&i| notes[i].role == Role::Plain && notes[i].is_letter()).collect();
    let pairs = letters.iter().flat_map(|&a| letters.iter().filter(move |&&b| b > a).map(move |&b| (a, b)));
    let line = |(a, b): (usize, usize)| {
        let text_height = evidence.text_height.max(notes[a].size.y);
        let pair = [&notes[a], &notes[b]];
        if let Some(corners) = bent(wires, &arrows, pair, text_height) {
            let (claims, letter) = (claims(wires, &corners, text_height), notes[a].text.clone());
            return Some(Lettered { thing: CuttingLine { sight: None, corners, letter }, claims, notes: vec![a, b] });
        }
        let followed = [&light, &bars].into_iter().find_map(|bars| path(bars, &feet, pair, text_height));
        let is_stepped = followed.as_ref().is_some_and(|own| own.0.len() > 2);
        let (mut corners, way) =
            between_arrows(&footed, &bars, pair, text_height).filter(|_| !is_stepped).or(followed)?;
        let square: Vec<&Arrowhead> = arrows.iter().copied().filter(|arrow| arrow.way.dot(&way).abs() < 0.1).collect();
        let last = corners.len() - 1;
        let twins = twin_arrows(&square, [corners[0], corners[last]], way, text_height);
        if let Some((_, past)) = twins {
            corners[0] -= way * past[0].max(0.0);
            corners[last] += way * past[1].max(0.0);
        }
        // A scan may have lost one of the two.
        let from_an_end = |arrow: &&Arrowhead| (arrow.tip - corners[0]).norm().min((arrow.tip - corners[last]).norm());
        let lone = least(square, from_an_end).filter(|arrow| from_an_end(arrow) < FURTHEST_LETTER * text_height);
        let sight = twins.map(|own| own.0).or(lone.map(|arrow| arrow.way));
        let claims = claims(wires, &corners, text_height);
        Some(Lettered {
            thing: CuttingLine { sight, corners, letter: notes[a].text.clone() },
            claims,
            notes: vec![a, b],
        })
    };
    pairs.filter(|&(a, b)| notes[a].text == notes[b].text).filter_map(line).collect()
}
