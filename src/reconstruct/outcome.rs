//! The solids that a search has found.

use crate::geometry::least;
use crate::solid::Solid;
use crate::views::Arrangement;

/// The best solid for one reading of the views.
#[derive(Clone)]
pub struct Solution {
    pub arrangement: Arrangement,
    pub solid: Solid,
    /// The length of line, in millimetres, that the solid and the drawing disagree about.
    pub cost: f64,
    /// Other solids that fit as well.
    pub alternatives: Vec<Solid>,
    /// Whether no better or equal solid can have been missed among the blocks.
    pub is_proven: bool,
    /// Whether that is for want of time.
    pub is_late: bool,
}

impl Solution {
    /// Whether its solid or one of its alternatives has a likeness.
    pub fn has(&self, likeness: [f64; 4]) -> bool {
        self.alternatives.iter().chain([&self.solid]).any(|solid| solid.is_like(likeness))
    }

    /// Whether it has a face of next to no width or a gap between faces, for which CAD would refuse it.
    pub fn is_degenerate(&self) -> bool {
        /// Tolerances.
        const HAIRLINE: f64 = 0.01;
        const WIDEST_GAP: f64 = 0.5;
        let (brep, tolerance) = (&self.solid.brep, self.arrangement.tolerance);
        brep.faces.iter().any(|face| face.breadth < HAIRLINE * tolerance) || brep.worst_gap.1 > WIDEST_GAP * tolerance
    }

    /// Whether it is only a piece of what the views show, such as a slot or one flange.
    pub fn is_a_fragment(&self) -> bool {
        /// The share of the part's box that it must reach across, along each axis.
        const SPANNED: f64 = 0.8;
        let (Arrangement { low, high, .. }, points) = (&self.arrangement, &self.solid.mesh.points);
        let (from, to) = points.iter().fold((*high, *low), |(from, to), p| (from.inf(p), to.sup(p)));
        (0..3).any(|axis| (to - from)[axis] < SPANNED * (high - low)[axis])
    }
}

#[derive(Clone, Default)]
pub struct Outcome {
    /// The best, then any from another reading that fits about as well.
    pub solutions: Vec<Solution>,
    /// The solids of other readings, which fit less well, each with its layout in words.
    pub runners_up: Vec<(String, Solid)>,
    pub out_of_time: bool,
}

impl Outcome {
    /// Puts first the solid that has a likeness, and says whether any has.
    pub fn prefer(&mut self, likeness: [f64; 4]) -> bool {
        let all = self.solutions.iter().enumerate().flat_map(|(i, own)| {
            [&own.solid].into_iter().chain(&own.alternatives).enumerate().map(move |(rank, solid)| (i, rank, solid))
        });
        let Some((i, rank, _)) = least(all, |own| own.2.unlikeness(likeness)).filter(|own| own.2.is_like(likeness))
        else {
            return false;
        };
        self.solutions.swap(0, i);
        let Solution { solid, alternatives, .. } = &mut self.solutions[0];
        rank.checked_sub(1).into_iter().for_each(|other| std::mem::swap(solid, &mut alternatives[other]));
        true
    }
}
