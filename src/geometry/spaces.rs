//! The three spaces that a drawing lives in, and the scales between them.
//!
//! Within one stage all is in one space, and goes bare. What a stage keeps or hands on from another space is wrapped
//! in that space's type, so that it cannot be mixed with the stage's own.

use super::{Bounds, Point};
use std::marker::PhantomData;

/// In the marks' pixels, with y down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pixels<T = f64>(pub T);

/// In millimetres of the paper.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paper<T = f64>(pub T);

/// In millimetres of the part.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Model<T = f64>(pub T);

/// A length that says which space it is in.
pub trait Length: Copy {
    fn new(value: f64) -> Self;
    fn value(self) -> f64;
}

macro_rules! lengths {
    ($($space:ident),*) => {$(
        impl Length for $space {
            fn new(value: f64) -> Self {
                Self(value)
            }

            fn value(self) -> f64 {
                self.0
            }
        }
    )*};
}
lengths!(Pixels, Paper, Model);

/// How long a length of one space is in another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale<From, To>(f64, PhantomData<(From, To)>);

impl<From: Length, To: Length> Scale<From, To> {
    /// The scale at which two lengths are the same.
    pub fn matching(from: From, to: To) -> Self {
        Self(to.value() / from.value(), PhantomData)
    }

    pub fn of(self, length: From) -> To {
        To::new(self.0 * length.value())
    }

    /// One pixel or millimetre of the first space, in the second.
    pub fn unit(self) -> To {
        To::new(self.0)
    }

    pub fn inverse(self) -> Scale<To, From> {
        Scale(1.0 / self.0, PhantomData)
    }

    pub fn then<Next: Length>(self, next: Scale<To, Next>) -> Scale<From, Next> {
        Scale(self.0 * next.0, PhantomData)
    }

    /// For a figure that is drawn so many times larger than this scale has it.
    pub fn enlarged(self, times: f64) -> Self {
        Self(self.0 / times, PhantomData)
    }

    /// The share by which it differs from another.
    pub fn off(self, other: Self) -> f64 {
        (self.0 / other.0 - 1.0).abs()
    }
}

impl Pixels<Bounds> {
    pub fn center(&self) -> Pixels<Point> {
        Pixels(self.0.center())
    }

    pub fn contains(&self, p: Pixels<Point>) -> bool {
        self.0.contains(p.0)
    }

    pub fn distance(&self, p: Pixels<Point>) -> Pixels {
        Pixels(self.0.distance(p.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_inch_of_a_half_size_drawing_is_two_of_the_part() {
        let (scan, drawing) = (Scale::matching(Pixels(300.0), Paper(25.4)), Scale::matching(Model(2.0), Paper(1.0)));
        let to_model = scan.then(drawing.inverse());
        assert!((to_model.of(Pixels(300.0)).0 - 50.8).abs() < 1e-9);
        assert!((to_model.enlarged(4.0).inverse().of(Model(12.7)).0 - 300.0).abs() < 1e-9);
    }
}
