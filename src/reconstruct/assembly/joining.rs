//! Joins an assembly's pieces into parts, the surest joins first, so long as no drawn line is lost and the parts can
//! still be put together.

use super::super::blocks::Blocks;
use super::hatches::Hatches;
use super::pieces::{self, Pieces};
use super::withdrawal::Obstacles;
use super::{Parts, affinity, clearances};
use crate::allowance;
use crate::geometry::Point3;
use crate::views::Arrangement;

/// Other decompositions sought beside the best, and the joins that are undone in turn to find them.
const MOST_ALTERNATIVES: usize = 3;
const MOST_TRIES: usize = 12;
/// The affinity under which a join may as well be undone, though that makes one part more.
const SURE: f64 = 1.25;

/// The finest pieces of each part. Those that are in none are air.
type Groups = Vec<Vec<usize>>;

/// A join that was made: the parts before it, a piece of each of the two, and their affinity.
struct Join {
    before: Groups,
    pieces: [usize; 2],
    affinity: f64,
}

pub struct Joiner<'a, F> {
    blocks: &'a Blocks,
    finest: &'a Parts,
    tolerance: f64,
    hatches: Hatches,
    obstacles: Obstacles,
    /// Whether parts would still give the drawing's lines.
    fits: F,
}

fn merged(groups: &Groups, [a, b]: [usize; 2]) -> Groups {
    let mut groups = groups.clone();
    let taken = groups.remove(b);
    groups[a].extend(taken);
    groups[a].sort_unstable();
    groups
}

fn without(groups: &Groups, gone: &[usize]) -> Groups {
    groups.iter().enumerate().filter(|(i, _)| !gone.contains(i)).map(|own| own.1.clone()).collect()
}

impl<'a, F: FnMut(&Groups) -> bool> Joiner<'a, F> {
    pub fn new(blocks: &'a Blocks, finest: &'a Parts, arrangement: &Arrangement, fits: F) -> Self {
        let (owners, tolerance) = (pieces::owners(blocks, finest), arrangement.tolerance);
        let hatches = Hatches::new(&arrangement.views, |p: Point3| owners[blocks.at(p)], finest.len());
        let obstacles = Obstacles::new(blocks, finest, (arrangement.high - arrangement.low).norm(), tolerance);
        Self { blocks, finest, tolerance, hatches, obstacles, fits }
    }

    fn blocks_of(&self, groups: &Groups) -> Parts {
        groups.iter().map(|group| group.iter().flat_map(|&piece| self.finest[piece].clone()).collect()).collect()
    }

    fn described(&self, groups: &Groups) -> Pieces {
        allowance::check();
        Pieces::new(self.blocks, &self.blocks_of(groups), self.tolerance)
    }

    /// The two parts with the most affinity that may be joined, if that is over `least`. The pieces `apart` stay so.
    fn best_join(&mut self, groups: &Groups, apart: Option<[usize; 2]>, least: f64) -> Option<([usize; 2], f64)> {
        let (parts, obstacles) = (self.described(groups), self.obstacles.between(groups));
        let weighed =
            parts.contacts.iter().map(|own| (own.pieces, affinity::of(own, &parts, obstacles.interlock(own.pieces))));
        let mut offers: Vec<([usize; 2], f64)> = weighed.filter(|offer| offer.1 > least).collect();
        offers.sort_by(|a, b| b.1.total_cmp(&a.1));
        // What is screwed in at a slant or bent over cannot be drawn out along an axis, however it is parted.
        let is_locked = !obstacles.allow_assembly();
        offers.into_iter().find(|&(pair, _)| {
            let tried = merged(groups, pair);
            let whole = &tried[pair[0]];
            apart.is_none_or(|pieces| !pieces.iter().all(|piece| whole.contains(piece)))
                && self.hatches.are_alike(whole)
                && (is_locked || self.obstacles.between(&tried).allow_assembly())
                && (self.fits)(&tried)
        })
    }

    fn join_all(&mut self, mut groups: Groups, apart: Option<[usize; 2]>) -> (Groups, Vec<Join>) {
        let mut joins = Vec::new();
        while let Some((pair, affinity)) = self.best_join(&groups, apart, 0.0) {
            let (pieces, joined) = (pair.map(|part| groups[part][0]), merged(&groups, pair));
            joins.push(Join { before: std::mem::replace(&mut groups, joined), pieces, affinity });
        }
        (groups, joins)
    }

    fn aired(&self, groups: &Groups) -> Groups {
        without(groups, &clearances::fillers(&self.described(groups), &self.obstacles.between(groups)))
    }

    /// The blocks of each part in the likeliest decomposition, then in others that the drawing allows as well.
    pub fn decompositions(mut self) -> Vec<Parts> {
        let all: Groups = (0..self.finest.len()).map(|piece| vec![piece]).collect();
        let play = clearances::round_shanks(&self.described(&all));
        let (full, joins) = self.join_all(without(&all, &play), None);
        let (mut found, mut others) = (vec![self.aired(&full)], Vec::new());
        others.extend((!play.is_empty()).then(|| self.join_all(all, None).0));
        others.extend(self.best_join(&found[0], None, f64::MIN).map(|(pair, _)| merged(&found[0], pair)));
        for Join { before, pieces, affinity } in joins.into_iter().rev().take(MOST_TRIES) {
            let (groups, _) = self.join_all(before, Some(pieces));
            others.extend((groups.len() <= full.len() || affinity < SURE).then(|| self.aired(&groups)));
        }
        for groups in [full].into_iter().chain(others) {
            found.extend((found.len() <= MOST_ALTERNATIVES && !found.contains(&groups)).then_some(groups));
        }
        found.iter().map(|groups| self.blocks_of(groups)).collect()
    }
}
