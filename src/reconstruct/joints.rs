//! In an assembly, two filled blocks may belong to different parts. The walls between them are then a joint,
//! which has edges and is drawn as any other face is.

use super::blocks::{Blocks, OUTSIDE};
use super::logic::{Lit, Logic};
use std::collections::BTreeMap;

/// For each pair of neighbouring blocks, the lower first, when they meet in a joint. A single part has none.
#[derive(Default)]
pub struct Joints(pub BTreeMap<(usize, usize), Lit>);

impl Joints {
    pub fn new(blocks: &Blocks, filled: &[Lit], logic: &mut Logic) -> Self {
        let mut joints = BTreeMap::new();
        for (a, b) in blocks.neighbours().into_iter().filter(|&(a, b)| a != OUTSIDE && b != OUTSIDE) {
            let joint = *joints.entry((a.min(b), a.max(b))).or_insert_with(|| logic.variable());
            [a, b].into_iter().for_each(|block| logic.require([!joint, filled[block]]));
        }
        Self(joints)
    }

    pub fn between(&self, a: usize, b: usize) -> Option<Lit> {
        self.0.get(&(a.min(b), a.max(b))).copied()
    }

    pub fn are_allowed(&self) -> bool {
        !self.0.is_empty()
    }
}
