//! A section hatches all of one part alike.

use crate::geometry::{Point3, Shape, least};
use crate::views::{Content, View};

/// How a section draws a piece.
#[derive(Clone, Copy)]
enum Hatch {
    /// As shafts, pins and bolts are.
    Blank,
    /// The lines' angle in radians, and their spacing.
    Lined(f64, f64),
}

impl Hatch {
    fn differs(self, other: Self) -> bool {
        /// The sine of the angle, and the ratio of spacings, from which a drafter meant two hatchings to differ.
        const APART: (f64, f64) = (0.2, 1.4);
        match (self, other) {
            (Self::Blank, Self::Blank) => false,
            (Self::Lined(a, p), Self::Lined(b, q)) => (a - b).sin().abs() > APART.0 || (p / q).max(q / p) > APART.1,
            _ => true,
        }
    }
}

/// How a view draws the largest of the loops in which it cuts each piece.
fn hatches(view: &View, piece_at: impl Fn(Point3) -> Option<usize>, count: usize) -> Vec<Option<Hatch>> {
    /// Fewer lines than this do not show their spacing.
    const FEWEST_LINES: usize = 3;
    let cut_piece = |p| {
        let (_, depth) = view.cuts.iter().find(|(region, _)| region.contains(p))?;
        piece_at(view.facing.raise(p, depth - 1e-4 * view.facing.nearer()))
    };
    let cut: Vec<Option<usize>> = view.loops.iter().map(|own| cut_piece(own.region.inner_point())).collect();
    let hatch = |piece: usize| {
        let loops = view.loops.iter().zip(&cut).filter(|(_, cut)| **cut == Some(piece));
        let (own, _) = least(loops, |(own, _)| -own.region.area())?;
        let lines: Vec<&Shape> = view.hatching.iter().filter(|line| own.region.contains(line.middle())).collect();
        let way =
            least(&lines, |line| -line.length()).filter(|_| lines.len() >= FEWEST_LINES).map(|line| line.tangent(0.0));
        let spacing = own.region.area() / lines.iter().map(|line| line.length()).sum::<f64>();
        match own.content {
            Content::Matter => way.map(|way| Hatch::Lined(way.y.atan2(way.x), spacing)),
            Content::Depression => Some(Hatch::Blank),
            _ => None,
        }
    };
    (0..count).map(hatch).collect()
}

/// By view, then by piece.
pub struct Hatches(Vec<Vec<Option<Hatch>>>);

impl Hatches {
    pub fn new(views: &[View], piece_at: impl Fn(Point3) -> Option<usize>, count: usize) -> Self {
        Self(views.iter().map(|view| hatches(view, &piece_at, count)).collect())
    }

    pub fn are_alike(&self, pieces: &[usize]) -> bool {
        self.0.iter().all(|view| {
            let hatches = || pieces.iter().filter_map(|&piece| view[piece]);
            hatches().all(|one| hatches().all(|other| !one.differs(other)))
        })
    }
}
