//! The shapes of an assembly's pieces, and how they touch.

use super::super::blocks::{Blocks, Wall};
use crate::geometry::{Point3, Profile, Surface, Vector3};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// A cylindrical face that goes all the way round.
#[derive(Clone, Copy)]
pub struct Round {
    surface: usize,
    origin: Point3,
    axis: Vector3,
    pub radius: f64,
}

pub struct Piece {
    pub shanks: Vec<Round>,
    pub bores: Vec<Round>,
    /// The shank that holds all of it, if it is turned.
    pub rim: Option<Round>,
    /// The diagonal of its box.
    pub size: f64,
    /// Whether some of it is open to the air.
    pub is_external: bool,
    /// Whether more than its flat ends is.
    pub stands_out: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Overlap {
    /// One whole face of each.
    Complete,
    /// Whole faces of this piece, on part of the other's.
    Partial(usize),
    /// A shank of this piece lies in the other.
    Fit(usize),
    /// Each overhangs the other.
    Mixed,
}

pub struct Contact {
    pub pieces: [usize; 2],
    pub overlap: Overlap,
}

pub struct Pieces {
    pub all: Vec<Piece>,
    pub contacts: Vec<Contact>,
}

impl Round {
    pub fn is_coaxial(&self, other: &Self) -> bool {
        (self.origin - other.origin).norm() < 1e-4 * self.radius && self.axis == other.axis
    }
}

impl Piece {
    /// Whether it is turned, and bored along its axis.
    pub fn is_a_ring(&self) -> bool {
        self.rim.is_some_and(|rim| self.bores.iter().any(|bore| bore.is_coaxial(&rim)))
    }

    pub fn is_a_rod(&self) -> bool {
        self.rim.is_some() && !self.is_a_ring()
    }

    pub fn is_coaxial(&self, other: &Self) -> bool {
        self.rim.zip(other.rim).is_some_and(|(a, b)| a.is_coaxial(&b))
    }

    /// Whether it has a bore in line with a shank, and as wide.
    pub fn takes(&self, shank: &Round) -> bool {
        self.bores.iter().any(|bore| bore.is_coaxial(shank) && bore.radius >= shank.radius)
    }
}

impl Contact {
    pub fn other(&self, piece: usize) -> Option<usize> {
        self.pieces.contains(&piece).then(|| self.pieces[0] + self.pieces[1] - piece)
    }
}

/// A wall of a piece, its normal out of the piece, and the piece beyond it.
pub struct Side<'a> {
    pub wall: &'a Wall,
    pub out: Vector3,
    beyond: Option<usize>,
}

/// For each block, the set that holds it.
pub fn owners(blocks: &Blocks, sets: &[Vec<usize>]) -> Vec<Option<usize>> {
    let mut owners = vec![None; blocks.count];
    sets.iter().enumerate().for_each(|(i, set)| set.iter().for_each(|&block| owners[block] = Some(i)));
    owners
}

pub fn sides<'a>(blocks: &'a Blocks, sets: &[Vec<usize>]) -> Vec<Vec<Side<'a>>> {
    let (owners, mut sides) = (owners(blocks, sets), sets.iter().map(|_| Vec::new()).collect::<Vec<_>>());
    for wall in blocks.walls.iter().flatten() {
        let [behind, before] = wall.blocks.map(|block| owners[block]);
        for (own, beyond, out) in [(behind, before, wall.normal), (before, behind, -wall.normal)] {
            if let Some(own) = own.filter(|_| behind != before) {
                sides[own].push(Side { wall, out, beyond });
            }
        }
    }
    sides
}

/// The rounds that face away from their axes if `outward` is 1, and towards them if it is -1.
fn rounds(sides: &[Side], blocks: &Blocks, outward: f64) -> Vec<Round> {
    /// The cosine within which some facet must face each way. A keyway leaves that much.
    const FACING: f64 = 0.9;
    let surfaces: BTreeSet<usize> = sides.iter().map(|side| side.wall.surface).collect();
    let round = |surface: usize| {
        let own = &blocks.surfaces[surface];
        let Surface::Turned { origin, axis, profile: Profile::Straight { normal, offset } } = *own else { return None };
        let on_it = || {
            let on_it = sides.iter().filter(|side| side.wall.surface == surface);
            on_it.filter(|side| outward * side.out.dot(&(side.wall.center - origin)) > 0.0)
        };
        let faces = |way: Vector3| on_it().any(|side| side.out.dot(&way) > FACING);
        let sideways = [1, 2].map(|k| Vector3::ith((axis.iamax() + k) % 3, 1.0));
        let is_round = normal.y == 0.0 && sideways.iter().all(|&way| faces(way) && faces(-way));
        is_round.then_some(Round { surface, origin, axis, radius: offset })
    };
    surfaces.into_iter().filter_map(round).collect()
}

fn piece(sides: &[Side], blocks: &Blocks, tolerance: f64) -> Piece {
    let centers = || sides.iter().map(|side| side.wall.center.coords);
    let [high, low] = [Vector3::sup, Vector3::inf].map(|end| centers().reduce(|a, b| end(&a, &b)).unwrap_or_default());
    let [shanks, bores] = [1.0, -1.0].map(|outward| rounds(sides, blocks, outward));
    let holds_all =
        |own: &Round| sides.iter().all(|side| blocks.surfaces[own.surface].gauge(side.wall.center).0 < tolerance);
    let mut open = sides.iter().filter(|side| side.beyond.is_none()).map(|side| side.out);
    let (rim, first) = (shanks.iter().copied().find(holds_all), open.next());
    let stands_out = first.is_some_and(|first| open.any(|other| first.cross(&other).norm() > 1e-6));
    Piece { shanks, bores, rim, size: (high - low).norm(), is_external: first.is_some(), stands_out }
}

fn overlap(pair: [usize; 2], sides: &[Vec<Side>], pieces: &[Piece]) -> Overlap {
    let shared = || sides[pair[0]].iter().filter(|side| side.beyond == Some(pair[1])).map(|side| side.wall);
    let surfaces: BTreeSet<usize> = shared().map(|wall| wall.surface).collect();
    let points: FxHashSet<usize> = shared().flat_map(|wall| wall.ring.iter().copied()).collect();
    let is_whole = |k: usize| {
        let rest = sides[pair[k]].iter().filter(|side| side.beyond != Some(pair[1 - k]));
        let mut same_face = rest.filter(|side| surfaces.contains(&side.wall.surface));
        !same_face.any(|side| side.wall.ring.iter().any(|point| points.contains(point)))
    };
    let lies_in = |&k: &usize| {
        let (own, other) = (&pieces[pair[k]], &pieces[pair[1 - k]]);
        own.shanks.iter().any(|shank| surfaces.contains(&shank.surface) && (own.rim.is_some() || other.takes(shank)))
    };
    match ((0..2).find(lies_in), [0, 1].map(is_whole)) {
        (Some(inner), _) => Overlap::Fit(pair[inner]),
        (_, [true, true]) if surfaces.len() == 1 => Overlap::Complete,
        (_, [true, false]) => Overlap::Partial(pair[0]),
        (_, [false, true]) => Overlap::Partial(pair[1]),
        _ => Overlap::Mixed,
    }
}

impl Pieces {
    /// `sets` are the blocks of each.
    pub fn new(blocks: &Blocks, sets: &[Vec<usize>], tolerance: f64) -> Self {
        let sides = sides(blocks, sets);
        let all: Vec<Piece> = sides.iter().map(|own| piece(own, blocks, tolerance)).collect();
        let pairs = (0..sides.len()).flat_map(|a| sides[a].iter().filter_map(move |side| Some([a, side.beyond?])));
        let pairs: BTreeSet<[usize; 2]> = pairs.filter(|[a, b]| a < b).collect();
        let contact = |pieces: [usize; 2]| Contact { pieces, overlap: overlap(pieces, &sides, &all) };
        Self { contacts: pairs.into_iter().map(contact).collect(), all }
    }

    /// The pieces that touch one, and how.
    pub fn touching(&self, piece: usize) -> impl Iterator<Item = (usize, Overlap)> {
        self.contacts.iter().filter_map(move |contact| Some((contact.other(piece)?, contact.overlap)))
    }

    /// The pieces that have a shank in one.
    pub fn within(&self, piece: usize) -> impl Iterator<Item = usize> {
        self.touching(piece).filter(|&(other, how)| how == Overlap::Fit(other)).map(|own| own.0)
    }

    /// The pieces that one's shanks lie in.
    pub fn around(&self, piece: usize) -> impl Iterator<Item = usize> {
        self.touching(piece).filter(move |&(_, how)| how == Overlap::Fit(piece)).map(|own| own.0)
    }
}
