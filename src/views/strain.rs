//! Lines that only seem to meet can be made to only by dragging the drawing out of shape. The constraints that do
//! so are found by how hard they pull, and let go.

use super::solver::{self, Constraint, FURTHEST_MOVE, Strength};
use super::unknowns::{Kind, Unknowns};
use rustc_hash::FxHashSet;

/// Each round of letting go costs another solve.
pub const MOST_ROUNDS: usize = 12;
/// The share of itself by which a radius may change. A small hole would shrink to nothing without moving far.
const MOST_SHRINKING: f64 = 0.4;
/// Tolerances. A junction that is still missed by this much contradicts others.
const UNMET: f64 = 0.05;

/// Of the suspects among some constraints, those that pull hardest in each place where a line moves beyond `furthest`.
pub fn culprits(
    unknowns: &Unknowns,
    constraints: &[&Constraint],
    is_suspect: impl Fn(&Constraint) -> bool,
    [tolerance, furthest]: [f64; 2],
) -> Vec<Constraint> {
    let values = solver::roughly(&unknowns.measured, &unknowns.trust, constraints, tolerance);
    let is_dragged = |&i: &usize| {
        let moved = (values[i] - unknowns.measured[i]).abs();
        match unknowns.kinds[i] {
            Kind::Derived(_) | Kind::Bend => false,
            Kind::Level(_) => moved > furthest,
            Kind::Radius { .. } => moved > furthest.min(MOST_SHRINKING * unknowns.measured[i]),
        }
    };
    let is_strained = |own: &Constraint| {
        own.strength == Strength::Junction && own.relation.error(&values).abs() > UNMET * tolerance
            || own.relation.unknowns().iter().any(is_dragged)
    };
    let mut found: Vec<usize> =
        (0..constraints.len()).filter(|&i| is_suspect(constraints[i]) && is_strained(constraints[i])).collect();
    if found.len() > 1 {
        let pulls = solver::pulls(&unknowns.measured, &unknowns.trust, constraints, tolerance);
        found.sort_by(|&a, &b| pulls[b].total_cmp(&pulls[a]));
    }
    // One that shares an unknown with a harder one may pull only against that.
    let mut taken = FxHashSet::default();
    found.retain(|&i| constraints[i].relation.unknowns().into_iter().filter(|&own| !taken.insert(own)).count() == 0);
    found.into_iter().map(|i| constraints[i].clone()).collect()
}

/// Drops constraints of the suspect strength until those that are as strong leave the lines near their ink.
pub fn drop_false(suspect: Strength, unknowns: &Unknowns, constraints: &mut Vec<Constraint>, tolerance: f64) {
    for _ in 0..MOST_ROUNDS {
        let held: Vec<&Constraint> = constraints.iter().filter(|own| own.strength >= suspect).collect();
        let false_ones =
            culprits(unknowns, &held, |own| own.strength == suspect, [tolerance, FURTHEST_MOVE * tolerance]);
        if false_ones.is_empty() {
            return;
        }
        constraints.retain(|own| !false_ones.contains(own));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::views::solver::Relation;

    #[test]
    fn a_small_hole_keeps_its_size_though_a_scrap_seems_to_end_on_it_and_at_its_centre() {
        let mut unknowns = Unknowns::default();
        let center = [0, 1].map(|k| unknowns.add(Kind::Level(k), 0.0, 1.0));
        let radius = unknowns.add(Kind::Radius { of_fillet: false }, 1.5, 0.1);
        let rim = [unknowns.add(Kind::Derived(0), 1.4, 0.01), center[1]];
        let on_circle = |point| Constraint {
            relation: Relation::OnCircle { point, center, radius },
            strength: Strength::Junction,
            dimension: None,
        };
        let mut constraints = vec![on_circle(rim), on_circle(center)];
        drop_false(Strength::Junction, &unknowns, &mut constraints, 1.0);
        assert_eq!(constraints, [on_circle(rim)]);
    }
}
