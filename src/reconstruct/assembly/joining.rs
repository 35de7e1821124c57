//! Joins an assembly's pieces into parts, the surest joins first. `docs/methods.md` relates the rules to the paper's.

use super::pieces::{Contact, Overlap, Piece};
use crate::geometry::{connected_sets, membership};

/// Other decompositions sought beside the best, and the joins that are undone in turn to find them.
const MOST_ALTERNATIVES: usize = 3;
const MOST_TRIES: usize = 12;
/// Diameters of its bore that the diagonal of a nut or a washer spans at the most.
const LARGEST_NUT: f64 = 4.5;

/// Why two pieces might be one, from the surest reason down.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reason {
    /// One goes on where the other ends, as a pin does within a hole and beyond it.
    Continuous,
    /// Solid rounds on one axis, as a head and its shank are.
    Shouldered,
    /// Hollow rounds on one axis, as a hub and its flange are.
    Concentric,
    /// Two shafts that end in the two halves of a coupling. They are one only if that makes a bolt.
    Coupled,
    /// Nothing but that they touch.
    Touching,
    /// A nut on a face, or a pin in a bore: apart unless another decomposition is wanted.
    Fastened,
}

struct Rules<'a> {
    pieces: &'a [Piece],
    contacts: &'a [Contact],
}

impl Rules<'_> {
    /// Each round piece with the piece whose bore it lies in.
    fn fits(&self) -> impl Iterator<Item = (usize, usize)> {
        self.contacts.iter().filter_map(|contact| match contact.overlap {
            Overlap::Fit(inner) => Some((inner, contact.pieces[0] + contact.pieces[1] - inner)),
            _ => None,
        })
    }

    fn are_coaxial(&self, a: usize, b: usize) -> bool {
        self.pieces[a].round.zip(self.pieces[b].round).is_some_and(|(a, b)| a.is_coaxial(&b))
    }

    fn is_coupled(&self, [a, b]: [usize; 2]) -> bool {
        let hubs =
            |shaft: usize| self.fits().filter(move |&(inner, hub)| inner == shaft && self.are_coaxial(shaft, hub));
        self.contacts.iter().filter(|contact| contact.overlap == Overlap::Complete).any(|contact| {
            [a, b].iter().all(|&shaft| hubs(shaft).any(|(_, hub)| contact.pieces.contains(&hub)))
                && hubs(a).all(|one| hubs(b).all(|other| one.1 != other.1))
        })
    }

    fn reason(&self, contact: &Contact) -> Reason {
        let [a, b] = contact.pieces;
        let bore = |piece: usize| self.fits().find(|fit| fit.1 == piece).and_then(|fit| self.pieces[fit.0].round);
        let is_nut =
            |piece: usize| bore(piece).is_some_and(|bore| self.pieces[piece].size < LARGEST_NUT * 2.0 * bore.radius);
        match contact.overlap {
            Overlap::Fit(_) => Reason::Fastened,
            Overlap::Complete if self.is_coupled([a, b]) => Reason::Coupled,
            Overlap::Complete => Reason::Continuous,
            // A bolt's head need not be round.
            Overlap::Partial(shank) if self.fits().any(|fit| fit.0 == shank) && bore(shank).is_none() => {
                Reason::Shouldered
            }
            Overlap::Partial(own) if self.are_coaxial(a, b) && bore(own).is_none() => Reason::Shouldered,
            _ if self.are_coaxial(a, b) => Reason::Concentric,
            Overlap::Partial(own) if is_nut(own) => Reason::Fastened,
            _ => Reason::Touching,
        }
    }

    /// Whether a section draws all of a part alike.
    fn is_hatched_alike(&self, part: &[usize]) -> bool {
        (0..self.pieces[part[0]].hatches.len()).all(|view| {
            let hatches = || part.iter().filter_map(|&piece| self.pieces[piece].hatches[view]);
            hatches().all(|one| hatches().all(|other| !one.differs(other)))
        })
    }

    fn has_a_head(&self, part: &[usize]) -> bool {
        let radius = |piece: usize| self.pieces[piece].round.map(|round| round.radius);
        part.iter().any(|&piece| radius(piece) != radius(part[0]))
    }

    /// The parts, and the contacts that were joined, when each in `order` is joined unless something forbids it.
    fn join(
        &self,
        order: &[(Reason, usize)],
        fits: &mut impl FnMut(&[Vec<usize>]) -> bool,
    ) -> (Vec<Vec<usize>>, Vec<usize>) {
        let count = self.pieces.len();
        let parts_of = |joined: &[usize]| connected_sets(count, joined.iter().map(|&i| self.contacts[i].pieces.into()));
        let (mut joined, mut parts) = (Vec::new(), parts_of(&[]));
        for &(reason, i) in order {
            let part_of = membership(count, &parts);
            let [a, b] = self.contacts[i].pieces.map(|piece| part_of[piece]);
            let whole = [parts[a].clone(), parts[b].clone()].concat();
            if a == b || !self.is_hatched_alike(&whole) || reason == Reason::Coupled && !self.has_a_head(&whole) {
                continue;
            }
            let tried = parts_of(&[joined.as_slice(), &[i]].concat());
            if fits(&tried) {
                joined.push(i);
                parts = tried;
            }
        }
        (parts, joined)
    }
}

/// The pieces of each part in the likeliest decomposition, then in others with no more parts.
/// `fits` says whether parts would still give the drawing's lines.
pub fn decompositions(
    pieces: &[Piece],
    contacts: &[Contact],
    mut fits: impl FnMut(&[Vec<usize>]) -> bool,
) -> Vec<Vec<Vec<usize>>> {
    let rules = Rules { pieces, contacts };
    let mut all: Vec<(Reason, usize)> = contacts.iter().enumerate().map(|(i, own)| (rules.reason(own), i)).collect();
    all.sort();
    let usual = &all[..all.partition_point(|own| own.0 < Reason::Fastened)];
    let (best, joined) = rules.join(usual, &mut fits);
    let fewest = all.iter().map(|&(reason, i)| (if reason == Reason::Coupled { Reason::Touching } else { reason }, i));
    let without = |undone: &usize| usual.iter().copied().filter(|own| own.1 != *undone).collect::<Vec<_>>();
    let mut found = vec![best];
    for order in joined.iter().rev().take(MOST_TRIES).map(without).chain([fewest.collect()]) {
        let (parts, _) = rules.join(&order, &mut fits);
        // A part that is shut in on all sides could not have been put there.
        let is_open = parts.iter().all(|part| part.iter().any(|&piece| pieces[piece].is_external));
        if found.len() <= MOST_ALTERNATIVES && parts.len() <= found[0].len() && is_open && !found.contains(&parts) {
            found.push(parts);
        }
    }
    found
}
