//! A stretch of a phrase that is set in one way.

pub enum Piece {
    Plain(String),
    /// Numerator and denominator; read as `5/8` however it is set.
    Fraction(String, String),
    /// Upper and lower deviation, one over the other; read as `+0.1/-0.2`.
    Deviations(String, String),
    /// In smaller letters, on a baseline that is raised by so many digit heights.
    Small(String, f32),
    /// An inch mark over the figures rather than after them.
    MarkAbove,
}
