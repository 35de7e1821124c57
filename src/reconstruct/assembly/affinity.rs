//! How much speaks for two touching pieces being one part. The weights add up, and above zero they are joined.

use super::pieces::{Contact, Overlap, Pieces, Round};

/// One goes on where the other ends, as a pin does within a hole and beyond it.
const GOES_ON: f64 = 4.0;
/// One stands wholly on the other, as a boss or a rib does.
const STANDS_ON: f64 = 2.0;
/// Loose parts would fall off each other.
const TOUCHES: f64 = 0.5;
const LIES_IN_A_BORE: f64 = -4.0;
/// A rod's end needs what it stands on more than anything else there does: that is its head or its shoulder.
const SHOULDERED: f64 = 1.5;
/// They can be turned at one setting, as a hub and its flange are.
const TURNED_TOGETHER: f64 = 1.0;
/// One holds the other between two faces, as a fork does an eye. No cutter could make that of one piece.
const HELD: f64 = -1.5;
/// A pin through both would have nothing to do if they were one.
const PINNED: f64 = -1.0;
/// A bolt holds nothing without a nut.
const A_NUT: f64 = -3.0;
/// Hubs are bolted to each other in order to join two shafts.
const COUPLED: f64 = -6.0;
/// Diameters of its bore that the diagonal of a nut or a washer spans at the most.
const LARGEST_NUT: f64 = 4.5;

/// The other pieces' shanks that are in line with a bore of both.
fn pins(pieces: &Pieces, pair: [usize; 2]) -> impl Iterator<Item = &Round> {
    let others = pieces.all.iter().enumerate().filter(move |(i, _)| !pair.contains(i));
    others.flat_map(|(_, own)| &own.shanks).filter(move |shank| pair.iter().all(|&i| pieces.all[i].takes(shank)))
}

/// A small piece round a shank. A round one would as well be a boss, unless the shank has a head to pull against.
fn is_a_nut(pieces: &Pieces, piece: usize) -> bool {
    let own = &pieces.all[piece];
    pieces.within(piece).map(|bolt| &pieces.all[bolt]).any(|bolt| {
        let is_small = |shank: &Round| own.takes(shank) && own.size < LARGEST_NUT * 2.0 * shank.radius;
        let is_plain = bolt.rim.is_some() && bolt.shanks.len() == 1;
        bolt.shanks.iter().any(is_small) && !(is_plain && own.rim.is_some())
    })
}

fn is_coupled(pieces: &Pieces, [a, b]: [usize; 2]) -> bool {
    let hubs = |shaft: usize| pieces.around(shaft).filter(move |&hub| pieces.all[hub].is_coaxial(&pieces.all[shaft]));
    let is_bolt = |pin: &Round| pieces.all[a].rim.is_some_and(|rim| !rim.is_coaxial(pin));
    hubs(a).all(|one| hubs(b).all(|other| one != other))
        && hubs(a).any(|one| hubs(b).any(|other| pins(pieces, [one, other]).any(is_bolt)))
}

pub fn of(contact: &Contact, pieces: &Pieces, is_held: bool) -> f64 {
    let [a, b] = contact.pieces.map(|piece| &pieces.all[piece]);
    let (overlap, standing) = match contact.overlap {
        Overlap::Fit(_) => return LIES_IN_A_BORE,
        Overlap::Complete => (GOES_ON, None),
        Overlap::Partial(own) => (STANDS_ON, Some(own)),
        Overlap::Mixed => (TOUCHES, None),
    };
    let is_turned = a.is_coaxial(b);
    let signs = [
        (SHOULDERED, standing.is_some_and(|own| pieces.all[own].is_a_rod())),
        (TURNED_TOGETHER, is_turned),
        (HELD, is_held),
        (PINNED, pins(pieces, contact.pieces).next().is_some()),
        (A_NUT, !is_turned && standing.is_some_and(|own| is_a_nut(pieces, own))),
        (COUPLED, is_turned && is_coupled(pieces, contact.pieces)),
    ];
    overlap + signs.iter().filter(|sign| sign.1).map(|sign| sign.0).sum::<f64>()
}
