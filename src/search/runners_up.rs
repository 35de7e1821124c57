//! The other solids that the search came by, for a reviewer to choose from.

use super::Answer;
use crate::reconstruct::Solution;
use crate::solid::Solid;

/// With the winner. More would not fit on the page.
const MOST: usize = 4;

/// The cheapest first, and no two alike.
#[derive(Default)]
pub struct RunnersUp(Vec<Answer>);

impl RunnersUp {
    pub fn offer(&mut self, answer: &Answer) {
        let likeness = answer.solution.solid.likeness();
        let is_beaten = |known: &Answer| known.cost <= answer.cost && known.solution.solid.is_like(likeness);
        if !answer.solution.is_a_fragment() && !self.0.iter().any(is_beaten) {
            self.0.retain(|known| !known.solution.solid.is_like(likeness));
            self.0.insert(self.0.partition_point(|known| known.cost <= answer.cost), answer.clone());
            self.0.truncate(MOST);
        }
    }

    pub fn all(&self) -> &[Answer] {
        &self.0
    }

    pub fn like(&self, likeness: [f64; 4]) -> Option<&Answer> {
        self.0.iter().find(|own| own.solution.solid.is_like(likeness))
    }

    /// Each solid with the layout that gave it.
    pub fn other_than(self, shown: &[Solution]) -> Vec<(String, Solid)> {
        let is_new = |own: &Answer| !shown.iter().any(|known| known.has(own.solution.solid.likeness()));
        self.0.into_iter().filter(is_new).map(|own| (own.source.layout.to_string(), own.solution.solid)).collect()
    }
}
