//! The search is limited by the work that it has done, not by the clock, so that a sheet gives the same result on a
//! busy machine as on an idle one. The clock stops it only when its share of the budget has passed.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

/// Seconds of budget that each step uses up: one to two times what it takes on an AMD EPYC core.
pub const A_PROPAGATION: f64 = 2.5e-7;
pub const A_CLAUSE: f64 = 1.5e-6;
pub const A_GATE: f64 = 8e-9;
pub const A_SEAM: f64 = 1.5e-6;
pub const A_CELL: f64 = 1.2e-5;

/// A limit on work. Its clones and shares all draw on one account.
#[derive(Clone)]
pub struct Effort {
    spent: Rc<Cell<f64>>,
    limit: f64,
}

impl Effort {
    pub fn new(budget: Duration) -> Self {
        Self { spent: Rc::default(), limit: budget.as_secs_f64() }
    }

    /// A share of what is left.
    pub fn share(&self, share: f64) -> Self {
        let spent = self.spent.get();
        Self { limit: spent + share * (self.limit - spent), ..self.clone() }
    }

    /// So many seconds' worth of what is left, at the most.
    pub fn at_most(&self, seconds: f64) -> Self {
        Self { limit: self.limit.min(self.spent.get() + seconds), ..self.clone() }
    }

    pub fn spend(&self, count: usize, each: f64) {
        crate::allowance::check();
        self.spent.set(self.spent.get() + count as f64 * each);
    }

    /// Seconds of budget, by all its clones and shares.
    pub fn spent(&self) -> f64 {
        self.spent.get()
    }

    pub fn left(&self) -> Duration {
        Duration::try_from_secs_f64((self.limit - self.spent.get()).max(0.0)).unwrap_or(Duration::MAX)
    }

    pub fn is_spent(&self) -> bool {
        self.spent.get() >= self.limit || crate::allowance::is_nearly_over()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_share_runs_out_before_the_whole() {
        let whole = Effort::new(Duration::from_secs(10_000));
        whole.spend(2000, 1.0);
        let half = whole.share(0.5);
        half.spend(3999, 1.0);
        assert!(!half.is_spent());
        whole.spend(1, 1.0);
        assert!(half.is_spent() && !whole.is_spent());
    }
}
