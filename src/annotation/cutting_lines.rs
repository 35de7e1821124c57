//! Finds the lines that show where a section is cut: straight or stepped, from one letter to the same letter.

use super::{Layer, Note, Role};
use crate::geometry::{Point, Shape, Vector, across, least};
use crate::vectorize::{Arrowhead, Wire};

/// Text heights from a cutting line's end to its letter, with the arrow between.
const FURTHEST_LETTER: f64 = 4.5;
/// Text heights between the dashes of one leg.
const LONGEST_GAP: f64 = 2.0;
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

/// Their wires become centre lines, and their arrows and letters are accounted for.
pub fn take(
    wires: &mut [(Layer, Wire)],
    notes: &mut [Note],
    arrowheads: &[Arrowhead],
    text_height: f64,
) -> Vec<CuttingLine> {
    let is_letter = |note: &Note| {
        note.role == Role::Plain && note.text.len() == 1 && note.text.chars().all(|c| c.is_ascii_uppercase())
    };
    let letters: Vec<usize> = (0..notes.len()).filter(|&i| is_letter(&notes[i])).collect();
    let mut paths = Vec::new();
    for (a, b) in letters.iter().flat_map(|&a| letters.iter().filter(move |&&b| b > a).map(move |&b| (a, b))) {
        let bars: Vec<&Wire> =
            wires.iter().map(|(_, wire)| wire).filter(|wire| wire.shape.level_axis(wire.width).is_some()).collect();
        let text_height = text_height.max(notes[a].size.y);
        let (here, step) = (notes[a].bounds, notes[b].bounds.center() - notes[a].bounds.center());
        let way = Vector::ith(step.iamax(), step[step.iamax()].signum());
        let is_arrow = |p: Point| {
            bars.iter().any(|bar| {
                bar.shape.tangent(0.0).dot(&way).abs() < 0.1
                    && bar.shape.offset(p) < 1.5 * text_height
                    && bar.shape.distance(p) < 2.5 * text_height
            })
        };
        let starts = bars
            .iter()
            .filter(|bar| bar.shape.tangent(0.0).dot(&way).abs() > 0.9)
            .filter_map(|bar| least(bar.shape.ends(), |end| way.dot(&end.coords)));
        let starts = starts.filter(|&start| {
            notes[a].text == notes[b].text && here.distance(start) < FURTHEST_LETTER * text_height && is_arrow(start)
        });
        let Some(path) = least(starts.filter_map(|start| follow(&bars, start, way, &notes[b], text_height)), |path| {
            here.distance(path[0])
        }) else {
            continue;
        };
        for (layer, wire) in wires.iter_mut() {
            let [from, to] = wire.shape.ends();
            let is_along = |leg: &[Point]| {
                [from, wire.shape.middle(), to]
                    .iter()
                    .all(|&p| Shape::Bar(leg[0], leg[1]).distance(p) < 1.5 * wire.width + 1.0)
            };
            let is_at = |end: &Point| {
                [from, to].iter().all(|p| {
                    (p - end).norm() < FURTHEST_LETTER * text_height && (p - end).dot(&way).abs() < 1.2 * text_height
                })
            };
            if wire.shape.is_bar() && path.windows(2).any(is_along) {
                *layer = Layer::Center;
            } else if [path[0], path[path.len() - 1]].iter().any(is_at) {
                *layer = Layer::Dimension;
            }
        }
        (notes[a].role, notes[b].role) = (Role::Sequel, Role::Sequel);
        let from_an_end =
            |arrow: &&Arrowhead| (arrow.tip - path[0]).norm().min((arrow.tip - path[path.len() - 1]).norm());
        let square = arrowheads.iter().filter(|arrow| arrow.way.dot(&way).abs() < 0.1);
        let arrow = least(square, from_an_end).filter(|arrow| from_an_end(arrow) < FURTHEST_LETTER * text_height);
        paths.push(CuttingLine { sight: arrow.map(|arrow| arrow.way), corners: path, letter: notes[a].text.clone() });
    }
    paths
}
