//! The ways to ask the engine for a solid, and what each one's answer costs.

use super::costs::{FLOOR, FRAGMENT};
use crate::reconstruct::{Brief, Effort, Reach, Solution};
use crate::views::{Arrangement, Layout};

/// A solid that gets this share of the lines wrong fits poorly.
const POOR_FIT: f64 = 0.015;
/// The misfit that is expected of a runner-up among the readings, so that it waits for the likeliest to be tried well.
pub const A_RIVAL: f64 = 3.0 * POOR_FIT;
/// The share of the lines that only touching parts can explain, at the least. One stray line is less.
const UNASKED_ASSEMBLY: f64 = 0.025;
/// The same for a scan and for a file, if one part lies in another's bore. No stray line makes a pin.
const UNASKED_FIT: [f64; 2] = [0.012, 0.004];
/// More surfaces can always explain a little more of a poor scan, and so can looser lines. Their misfits count so many times.
const MORE_SURFACES: f64 = 2.0;
const LOOSER_LINES: f64 = 1.3;
/// What a face of no width costs. CAD may refuse such a solid, so only one that fits well is better than the hull.
const DEGENERATE: f64 = FLOOR - 0.02;
/// A poor fit is bought with faces, so its misfit counts once more for each face to this many lines.
const LINES_A_FACE: f64 = 1.0;
/// Seconds of budget for making up for lost lines. Where that helps it does so at once, and proving that it cannot
/// would take longer than all the other stages.
const FOR_LOST_LINES: f64 = 2.0;
/// The shares of the budget that is left which a try may take, if it gives up on a poor fit and if it does not.
const SHARES: [f64; 2] = [0.4, 0.5];

#[derive(Clone, Copy)]
pub struct Try {
    pub reach: Reach,
    pub is_assembly: bool,
    /// Whether chamfers and fillets are swept along outlines. They bring many facets, so they have a try of their own.
    pub is_blended: bool,
    /// What it costs before any line is looked at.
    prior: f64,
    /// Whether it looks past a poor fit. That is slow, so it waits until nothing else promises a good one.
    is_patient: bool,
    /// The misfit that earlier tries have shown it cannot beat.
    proven: f64,
}

/// A loose hand is tried after all that a careful one could give. A plain shape is so quick to build that it goes
/// early, for the others to beat.
pub fn turn_of(layout: &Layout) -> f64 {
    /// Small enough to come after the likeliest layout's first try, and before its second.
    const NEXT: f64 = 5e-5;
    let surcharge = layout.cost - layout.left_out;
    match layout.is_loose() {
        true => 3.0 * POOR_FIT,
        false if layout.is_a_plain_shape && surcharge > 0.0 && surcharge < FLOOR / 2.0 => {
            layout.reluctance + NEXT - surcharge
        }
        false => layout.reluctance,
    }
}

/// `is_assembly` is `None` if the lines are to tell.
pub fn all(arrangement: &Arrangement, is_assembly: Option<bool>) -> Vec<Try> {
    let quick =
        |reach| Try { reach, is_assembly: false, is_blended: false, prior: 0.0, is_patient: false, proven: 0.0 };
    let patient = |reach| Try { is_patient: true, proven: POOR_FIT, ..quick(reach) };
    let few = [Reach::Plain, Reach::Analytic];
    if is_assembly == Some(true) {
        return few.map(|reach| Try { is_assembly: true, proven: 0.0, ..patient(reach) }).to_vec();
    }
    if arrangement.is_loose {
        // A loose drawing fits nothing well, so its plainest solid is found first, for the others to beat.
        return vec![
            Try { proven: 0.0, ..patient(Reach::Plain) },
            quick(Reach::Analytic),
            quick(Reach::AsDrawn),
            patient(Reach::Analytic),
        ];
    }
    let mut tries = [Reach::Plain, Reach::Analytic, Reach::AsDrawn].map(quick).to_vec();
    tries.extend((arrangement.views.len() > 1).then(|| Try { is_blended: true, ..quick(Reach::Plain) }));
    // Only hidden lines or a section can show one part within another.
    if is_assembly.is_none() && arrangement.may_be_assembly && arrangement.shows_insides() {
        let prior = UNASKED_FIT[usize::from(arrangement.is_exact)];
        tries.extend(few.map(|reach| Try { is_assembly: true, prior, ..quick(reach) }));
    }
    tries.extend(few.map(patient));
    tries.extend((!arrangement.is_turned()).then(|| Try { proven: 0.0, ..patient(Reach::Produced) }));
    tries
}

impl Try {
    pub fn least(&self) -> f64 {
        self.prior + self.proven
    }

    /// The misfit that is expected of it. Fewer surfaces go first.
    pub fn turn(&self, arrangement: &Arrangement) -> f64 {
        /// Small enough to decide only between tries that are otherwise equal.
        const A_REACH: f64 = 1e-4;
        let fits = match self.reach {
            Reach::Produced => {
                if arrangement.is_exact {
                    5.0
                } else {
                    2.0
                }
            }
            _ if self.is_assembly => 0.5,
            // A quick try at a file's lines has already carved and searched, so other manners go before a longer search.
            _ if self.is_patient && arrangement.has_sure_outlines() => 4.0,
            _ => self.proven / POOR_FIT,
        };
        fits * POOR_FIT + A_REACH * f64::from(if self.is_blended { Reach::Produced } else { self.reach } as u8)
    }

    /// Whether, with the same surfaces, it leaves nothing for another to find.
    pub fn covers(&self, other: &Self) -> bool {
        other.reach != Reach::Produced
            && self.is_assembly == other.is_assembly
            && (self.is_patient || !other.is_patient)
    }

    /// Making up for lost lines only mends what the others got wrong, so giving it up is no finding.
    pub fn is_needed(&self) -> bool {
        self.reach != Reach::Produced
    }

    pub fn allowance(&self, effort: &Effort) -> Effort {
        let share = effort.share(SHARES[usize::from(self.is_patient)]);
        if self.is_needed() { share } else { share.at_most(FOR_LOST_LINES) }
    }

    /// How many times the part of a misfit counts that lies beyond a good fit's.
    fn severity(&self, arrangement: &Arrangement) -> f64 {
        let surfaces = if self.reach == Reach::Plain || arrangement.is_exact { 1.0 } else { MORE_SURFACES };
        surfaces * if arrangement.is_loose { LOOSER_LINES } else { 1.0 }
    }

    /// What to ask of the engine, if the solid is to cost no more than `bar`.
    pub fn brief(&self, arrangement: &Arrangement, bar: f64) -> Brief {
        let (left, good) = (bar - self.prior, POOR_FIT / 2.0);
        let left = if arrangement.has_sure_outlines() && left > FLOOR / 2.0 {
            FLOOR * FLOOR / 4.0 / (FLOOR - left).max(0.0)
        } else {
            left
        };
        let misfit = left.min(good) + (left - good).max(0.0) / self.severity(arrangement);
        let ceiling =
            (misfit.min(if self.is_patient { f64::MAX } else { POOR_FIT }) * arrangement.drawn_length()).min(f64::MAX);
        Brief {
            is_assembly: self.is_assembly,
            ceiling,
            wants_a_poor_fit: misfit > POOR_FIT,
            is_patient: self.is_patient,
            wants_proof: arrangement.doubts.is_empty(),
        }
    }

    pub fn is_met_by(&self, solution: &Solution) -> bool {
        self.prior == 0.0 || !solution.solid.parts.is_empty()
    }

    pub fn charge(&self, solution: &Solution) -> f64 {
        let Solution { arrangement, solid, cost, .. } = solution;
        if solution.is_a_fragment() {
            return FRAGMENT;
        }
        let (misfit, good) = (cost / arrangement.drawn_length(), POOR_FIT / 2.0);
        let lines: usize = arrangement.views.iter().map(|view| view.lines.len()).sum();
        let intricacy = 1.0 + LINES_A_FACE * solid.brep.faces.len() as f64 / lines as f64;
        let lines_wrong = misfit.min(good) + (misfit - good).max(0.0) * self.severity(arrangement) * intricacy;
        let lines_wrong = if solution.is_degenerate() { lines_wrong + DEGENERATE } else { lines_wrong };
        // A file's outlines are sure, and carving starts from their hull. So its solid is never worse than that.
        let is_capped = arrangement.has_sure_outlines()
            && !arrangement.is_turned()
            && !solution.is_degenerate()
            && lines_wrong > FLOOR / 2.0;
        let prior = if self.prior > 0.0 && !solid.has_a_fit() { UNASKED_ASSEMBLY } else { self.prior };
        prior + if is_capped { FLOOR - FLOOR * FLOOR / 4.0 / lines_wrong } else { lines_wrong }
    }
}

impl std::fmt::Display for Try {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let surfaces = match self.reach {
            _ if self.is_blended => "the fewest surfaces, with blends",
            Reach::Plain => "the fewest surfaces",
            Reach::Analytic => "all analytic surfaces",
            Reach::AsDrawn => "all surfaces",
            Reach::Produced => "lines drawn on",
        };
        write!(f, "{surfaces}{}", if self.is_assembly { ", as an assembly" } else { "" })
    }
}
