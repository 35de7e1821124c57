//! One way to read a sheet's views: what this stage gives to the engine.

use super::{Content, Holes, Sizing, Style, View};
use crate::annotation::Source;
use crate::finding::Doubt;
use crate::geometry::{Arc, Point, Point3, Region, Shape, regions};
use crate::lettering::Mouth;
use crate::options::Projection;

/// One way to read the sheet's views. X is right in the front view, Y away and Z up.
#[derive(Clone)]
pub struct Arrangement {
    pub views: Vec<View>,
    /// Auxiliary views, and the swung halves of aligned sections.
    pub tilted: Vec<View>,
    /// `None` unless two views are in line.
    pub projection: Option<Projection>,
    pub projection_from: Option<Source>,
    /// The corners of the part's box.
    pub low: Point3,
    pub high: Point3,
    /// Millimetres within which two places are the same on this sheet.
    pub tolerance: f64,
    /// Whether the part is one view's outline, of even thickness.
    pub is_flat: bool,
    /// Whether the lines came from a CAD file.
    pub is_exact: bool,
    /// Whether they did, or are a print of one.
    pub is_by_machine: bool,
    /// Whether lines are allowed to stray further than usual.
    pub is_loose: bool,
    /// The leg of the breaks on its edges, if they are to be built sharp.
    pub edge_break: Option<f64>,
    pub may_be_assembly: bool,
    pub sizing: Sizing,
    /// The sides of the rounds that are dimensioned as diameters: each view's number, and two of its bars.
    pub diameters: Vec<(usize, [Shape; 2])>,
    /// What the holes that no callout describes may be like within.
    pub guessed_holes: Vec<Holes>,
    pub doubts: Vec<Doubt>,
}

impl Arrangement {
    pub fn all_views(&self) -> impl Iterator<Item = &View> {
        self.views.iter().chain(&self.tilted)
    }

    /// Whether the part is one view's outline, turned.
    pub fn is_turned(&self) -> bool {
        self.views.len() == 1 && !self.is_flat
    }

    /// Whether a compass may have stood in for the curves in which faces meet.
    pub fn is_by_hand(&self) -> bool {
        self.is_loose || !self.is_by_machine
    }

    /// Whether hidden lines or a section show what lies within the part.
    pub fn shows_insides(&self) -> bool {
        self.views.iter().any(|view| view.shows_hidden || !view.cuts.is_empty())
    }

    /// Whether it is a file's, a print that leaves hidden lines out, or lacks both those and sections as only a print
    /// does. Much is then left to the reader's habits.
    pub fn follows_cad_habits(&self) -> bool {
        let is_a_print = self.is_by_machine && !self.views.iter().all(|view| view.shows_hidden);
        self.is_exact || self.views.len() > 1 && (is_a_print || !self.shows_insides()) && !self.is_loose
    }

    /// Whether its outlines are a file's, or those of a print whose views bear each other out.
    pub fn has_sure_outlines(&self) -> bool {
        self.is_exact || self.is_by_machine && !self.is_loose && self.views.len() > 1
    }

    /// Whether some of a file's views were drawn without hidden lines.
    pub fn leaves_hidden_out(&self) -> bool {
        self.follows_cad_habits() && self.views.len() > 1 && !self.views.iter().all(|view| view.shows_hidden)
    }

    /// Whether the engine would be given the same lines and words by both, as it is when two readings differ only in
    /// what lies outside the views.
    pub fn asks_the_same_as(&self, other: &Self) -> bool {
        let manner = |own: &Self| (own.is_flat, own.is_loose, own.edge_break, own.may_be_assembly, own.tolerance);
        manner(self) == manner(other)
            && (self.low, self.high) == (other.low, other.high)
            && (self.views.len(), self.tilted.len()) == (other.views.len(), other.tilted.len())
            && self.all_views().zip(other.all_views()).all(|(one, two)| one.draws_the_same_as(two))
            && (&self.sizing.holes, &self.guessed_holes) == (&other.sizing.holes, &other.guessed_holes)
    }

    pub fn drawn_length(&self) -> f64 {
        self.views.iter().flat_map(|view| &view.lines).map(|line| line.shape.length()).sum()
    }

    /// The radius at which a hole, with any chamfer round it, meets its face.
    pub fn rim(&self, holes: &Holes, center: Point) -> f64 {
        let is_its_chamfer = |own: &&Holes| {
            own.facing == holes.facing
                && matches!(own.words.mouth, Some(Mouth::Countersink { .. }))
                && (own.centers[0] - center).norm() < self.tolerance
        };
        self.guessed_holes.iter().filter(is_its_chamfer).map(Holes::mouth_radius).fold(holes.mouth_radius(), f64::max)
    }

    /// Whether a region lies loose within a view, with nothing in it and no callout that gives it a depth.
    fn is_an_opening(&self, region: &Region, view: &View) -> bool {
        let blind =
            self.sizing.holes.iter().filter(|holes| holes.facing == view.facing && holes.words.blind_depth().is_some());
        region.is_enclosed
            && region.islands.is_empty()
            && !blind.flat_map(|holes| &holes.centers).any(|&center| region.contains(center))
    }

    /// The openings among a view's loops.
    pub fn openings<'a>(&self, view: &'a View) -> Vec<&'a Region> {
        let unhatched = view.loops.iter().filter(|own| own.content != Content::Matter).map(|own| &own.region);
        unhatched.filter(|own| self.is_an_opening(own, view)).collect()
    }

    /// The openings among its visible lines alone. Dashes may run into a bore, as those of cross holes do.
    fn visible_openings(&self, view: &View) -> Vec<Region> {
        let mut found = regions(&view.styled(Style::Visible).collect::<Vec<_>>(), self.tolerance);
        let has_dashes = |own: &Region| view.styled(Style::Hidden).any(|dashes| own.contains(dashes.middle()));
        let is_hatched = |own: &Region| view.matter().any(|matter| matter.contains(own.inner_point()));
        found.retain(|own| self.is_an_opening(own, view) && !has_dashes(own) && !is_hatched(own));
        found
    }

    /// The round openings in a view that the view from behind, if there is one, shows as well.
    pub fn through_holes(&self, view: &View) -> Vec<Region> {
        let behind = self.views.iter().find(|other| other.facing.toward_viewer() == -view.facing.toward_viewer());
        let behind = behind.map(|other| self.visible_openings(other));
        let is_round = |own: &Region| {
            own.border.sides.iter().all(|side| {
                view.lines.iter().any(|line| {
                    line.style == Style::Visible
                        && line.shape.is_circle()
                        && line.shape.distance(side.shape.middle()) < self.tolerance
                })
            })
        };
        let is_through = |own: &Region| {
            is_round(own) && behind.as_ref().is_none_or(|all| all.iter().any(|other| other.contains(own.inner_point())))
        };
        self.visible_openings(view).into_iter().filter(is_through).collect()
    }

    /// The same views with nothing but their outlines, their through and called-out holes, and the cut faces of a turned part.
    pub fn silhouettes(&self) -> Self {
        let mut bare = Self { guessed_holes: Vec::new(), diameters: Vec::new(), tilted: Vec::new(), ..self.clone() };
        for (view, whole) in bare.views.iter_mut().zip(&self.views) {
            let holes = self.through_holes(whole);
            let cut_faces = whole.matter().filter(|_| self.is_turned());
            let holes = holes.iter().chain(cut_faces).flat_map(|own| &own.border.sides);
            let kept: Vec<Point> = whole.outline().chain(holes.map(|side| &side.shape)).map(Shape::middle).collect();
            let called_out =
                self.sizing.holes.iter().filter(|own| own.facing == whole.facing).flat_map(|own| &own.centers);
            let is_called_out = |arc: &Arc| arc.is_circle() && called_out.clone().any(|&center| center == arc.center);
            view.lines.retain(|line| {
                let is_kept = kept.iter().any(|&p| line.shape.distance(p) < 0.1 * self.tolerance);
                line.style == Style::Visible && (is_kept || line.shape.arc().is_some_and(is_called_out))
            });
            view.covers = Vec::new();
            view.stated_axis = self.is_turned().then(|| whole.turning_axis(self.tolerance)).flatten();
            (view.hatching, view.cuts, view.shows_hidden) = (Vec::new(), Vec::new(), false);
        }
        bare
    }
}
