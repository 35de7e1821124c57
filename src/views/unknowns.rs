//! The numbers that fix a part. One X, Y or Z is one unknown in every view, so that equal values are bit-equal.

use crate::geometry::least;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// A position on a model axis, which other lines and dimensions may share.
    Level(usize),
    /// The radius of a hole or a boss, or that of a fillet, which is measured too roughly to be matched with those.
    Radius { of_fillet: bool },
    /// A coordinate that only follows from others, such as a tangent point's.
    Derived(usize),
    /// A radius that only follows from others, such as a shallow arc's.
    Bend,
}

impl Kind {
    /// The model axis of a position.
    pub fn axis(self) -> Option<usize> {
        if let Self::Level(axis) | Self::Derived(axis) = self { Some(axis) } else { None }
    }
}

#[derive(Clone, Default)]
pub struct Unknowns {
    pub measured: Vec<f64>,
    /// How well each was measured: about 1 for a long bar's level.
    pub trust: Vec<f64>,
    pub kinds: Vec<Kind>,
}

/// Trust in a line's end, which ink places far less surely than its middle.
pub const VAGUE: f64 = 0.01;

impl Unknowns {
    pub fn add(&mut self, kind: Kind, value: f64, trust: f64) -> usize {
        self.measured.push(value);
        self.trust.push(trust);
        self.kinds.push(kind);
        self.kinds.len() - 1
    }

    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = usize> + '_ {
        (0..self.kinds.len()).filter(move |&i| self.kinds[i] == kind)
    }

    /// The nearest unknown of a kind within reach of a value, a well-measured one for choice.
    pub fn near(&self, kind: Kind, value: f64, reach: f64) -> Option<usize> {
        let apart = |&i: &usize| (self.measured[i] - value).abs();
        least(self.of_kind(kind).filter(|i| apart(i) <= reach), |i| {
            apart(i) + if self.trust[*i] > 5.0 * VAGUE { 0.0 } else { reach / 2.0 }
        })
    }

    /// The unknown that a measurement belongs to, which takes it into its mean; or a new one.
    pub fn share(&mut self, kind: Kind, value: f64, trust: f64, reach: f64) -> usize {
        let Some(i) = self.near(kind, value, reach) else { return self.add(kind, value, trust) };
        self.trust[i] += trust;
        self.measured[i] += (value - self.measured[i]) * trust / self.trust[i];
        i
    }
}
