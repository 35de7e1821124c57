//! What the rules need to know of an assembly's pieces, and of how they touch.

use super::super::blocks::{Blocks, Wall};
use crate::geometry::{Point3, Profile, Shape, Surface, Vector3, least};
use crate::views::{Arrangement, Content, View};
use rustc_hash::FxHashSet;
use std::collections::{BTreeMap, BTreeSet};

/// A cylinder.
#[derive(Clone, Copy)]
pub struct Round {
    surface: usize,
    origin: Point3,
    axis: Vector3,
    pub radius: f64,
}

/// How a section draws a piece.
#[derive(Clone, Copy)]
pub enum Hatch {
    /// As shafts, pins and bolts are.
    Blank,
    /// The lines' angle in radians, and their spacing.
    Lined(f64, f64),
}

pub struct Piece {
    /// The cylinder that holds all of it, if it is turned.
    pub round: Option<Round>,
    /// The diagonal of its box.
    pub size: f64,
    /// Whether some of it is open to the air.
    pub is_external: bool,
    /// By view.
    pub hatches: Vec<Option<Hatch>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Overlap {
    /// One whole face of each.
    Complete,
    /// One whole face of this piece, on part of the other's.
    Partial(usize),
    /// This round piece lies in a bore of the other.
    Fit(usize),
    Mixed,
}

pub struct Contact {
    pub pieces: [usize; 2],
    pub overlap: Overlap,
}

impl Round {
    pub fn is_coaxial(&self, other: &Self) -> bool {
        (self.origin - other.origin).norm() < 1e-4 * self.radius && self.axis == other.axis
    }
}

impl Hatch {
    pub fn differs(self, other: Self) -> bool {
        /// The sine of the angle, and the ratio of spacings, from which a drafter meant two hatchings to differ.
        const APART: (f64, f64) = (0.2, 1.4);
        match (self, other) {
            (Self::Blank, Self::Blank) => false,
            (Self::Lined(a, p), Self::Lined(b, q)) => (a - b).sin().abs() > APART.0 || (p / q).max(q / p) > APART.1,
            _ => true,
        }
    }
}

/// A wall of a piece: 1 if its normal points out of the piece or else -1, and the piece beyond it.
struct Side<'a> {
    wall: &'a Wall,
    out: f64,
    beyond: Option<usize>,
}

fn round(sides: &[Side], blocks: &Blocks, tolerance: f64) -> Option<Round> {
    let surfaces: BTreeSet<usize> = sides.iter().map(|side| side.wall.surface).collect();
    surfaces.into_iter().find_map(|surface| {
        let own = &blocks.surfaces[surface];
        let Surface::Turned { origin, axis, profile: Profile::Straight { normal, offset } } = *own else { return None };
        let on_it = || sides.iter().filter(|side| side.wall.surface == surface);
        let sideways = [1, 2].map(|k| Vector3::ith((axis.iamax() + k) % 3, 1.0));
        let faces = |way: Vector3| on_it().any(|side| side.out * side.wall.normal.dot(&way) > 0.9);
        let is_round = normal.y == 0.0
            && sideways.iter().all(|&way| faces(way) && faces(-way))
            && sides.iter().all(|side| own.gauge(side.wall.center).0 < tolerance);
        is_round.then_some(Round { surface, origin, axis, radius: offset })
    })
}

fn overlap(pair: [usize; 2], sides: &[Vec<Side>], pieces: &[Piece]) -> Overlap {
    let shared = || sides[pair[0]].iter().filter(|side| side.beyond == Some(pair[1])).map(|side| side.wall);
    let surfaces: BTreeSet<usize> = shared().map(|wall| wall.surface).collect();
    let points: FxHashSet<usize> = shared().flat_map(|wall| wall.ring.clone()).collect();
    let is_whole = |k: usize| {
        let rest = sides[pair[k]].iter().filter(|side| side.beyond != Some(pair[1 - k]));
        let mut same_face = rest.filter(|side| surfaces.contains(&side.wall.surface));
        !same_face.any(|side| side.wall.ring.iter().any(|point| points.contains(point)))
    };
    let fitted = pair.into_iter().find(|&i| pieces[i].round.is_some_and(|round| surfaces.contains(&round.surface)));
    match (fitted, surfaces.len(), [0, 1].map(is_whole)) {
        (Some(inner), ..) => Overlap::Fit(inner),
        (_, 1, [true, true]) => Overlap::Complete,
        (_, 1, [true, false]) => Overlap::Partial(pair[0]),
        (_, 1, [false, true]) => Overlap::Partial(pair[1]),
        _ => Overlap::Mixed,
    }
}

/// How a view draws the largest of the loops in which it cuts each piece.
fn hatches(view: &View, piece_at: impl Fn(Point3) -> Option<usize>, count: usize) -> Vec<Option<Hatch>> {
    /// Fewer lines than this do not show their spacing.
    const FEWEST_LINES: usize = 3;
    let cut_piece = |p| {
        let (_, depth) = view.cuts.iter().find(|(region, _)| region.contains(p))?;
        piece_at(view.facing.raise(p, depth - 1e-4 * view.facing.nearer()))
    };
    let cut: Vec<Option<usize>> = view.loops.iter().map(|own| cut_piece(own.region.inner_point())).collect();
    let hatch = |piece: usize| {
        let loops = view.loops.iter().zip(&cut).filter(|(_, cut)| **cut == Some(piece));
        let (own, _) = least(loops, |(own, _)| -own.region.area())?;
        let lines: Vec<&Shape> = view.hatching.iter().filter(|line| own.region.contains(line.middle())).collect();
        let way =
            least(&lines, |line| -line.length()).filter(|_| lines.len() >= FEWEST_LINES).map(|line| line.tangent(0.0));
        let spacing = own.region.area() / lines.iter().map(|line| line.length()).sum::<f64>();
        match own.content {
            Content::Matter => way.map(|way| Hatch::Lined(way.y.atan2(way.x), spacing)),
            Content::Depression => Some(Hatch::Blank),
            _ => None,
        }
    };
    (0..count).map(hatch).collect()
}

/// `sets` are the blocks of each piece.
pub fn describe(blocks: &Blocks, sets: &[Vec<usize>], arrangement: &Arrangement) -> (Vec<Piece>, Vec<Contact>) {
    let piece_of: BTreeMap<usize, usize> =
        sets.iter().enumerate().flat_map(|(i, set)| set.iter().map(move |&block| (block, i))).collect();
    let mut sides: Vec<Vec<Side>> = sets.iter().map(|_| Vec::new()).collect();
    for wall in blocks.walls.iter().flatten() {
        let [behind, before] = wall.blocks.map(|block| piece_of.get(&block).copied());
        for (own, beyond, out) in [(behind, before, 1.0), (before, behind, -1.0)] {
            if let Some(own) = own.filter(|_| behind != before) {
                sides[own].push(Side { wall, out, beyond });
            }
        }
    }
    let piece_at = |p: Point3| piece_of.get(&blocks.at(p)).copied();
    let by_view: Vec<_> = arrangement.views.iter().map(|view| hatches(view, piece_at, sets.len())).collect();
    let piece = |(i, sides): (usize, &Vec<Side>)| {
        let centers = || sides.iter().map(|side| side.wall.center.coords);
        let size = centers().reduce(|a, b| a.sup(&b)).unwrap_or_default()
            - centers().reduce(|a, b| a.inf(&b)).unwrap_or_default();
        Piece {
            round: round(sides, blocks, arrangement.tolerance),
            size: size.norm(),
            is_external: sides.iter().any(|side| side.beyond.is_none()),
            hatches: by_view.iter().map(|hatches| hatches[i]).collect(),
        }
    };
    let pieces: Vec<Piece> = sides.iter().enumerate().map(piece).collect();
    let pairs = (0..sides.len()).flat_map(|a| sides[a].iter().filter_map(move |side| Some([a, side.beyond?])));
    let pairs: BTreeSet<[usize; 2]> = pairs.filter(|[a, b]| a < b).collect();
    let contacts =
        pairs.into_iter().map(|pair| Contact { pieces: pair, overlap: overlap(pair, &sides, &pieces) }).collect();
    (pieces, contacts)
}
