//! The sheet as a drafter would keep it: its views drawn to size, nothing doubtful stated as sure, and all the ink that
//! was not understood kept as outlines. The DXF, the SVG and the PDF are written from this.

mod dimensions;
mod fidelity;
mod leftovers;
mod tidying;
mod to_size;
pub mod type_setting;

pub use fidelity::Fidelity;

use crate::annotation::{Dimension, Note, Role, Sheet, hatched_areas};
use crate::geometry::{Bounds, Point, Vector};
use crate::raster::Ink;
use crate::vectorize::Precision;
use crate::views::{Arrangement, Standing};

pub struct FairCopy {
    /// Its pixels are square, though the paper shrank more one way.
    pub sheet: Sheet,
    pub size: Vector,
    /// Closed outlines of the ink that nothing else stands for.
    pub unread: Vec<Vec<Point>>,
    /// Whether all its views have the sizes that their dimensions give them.
    pub is_to_size: bool,
    /// For a scan.
    pub fidelity: Option<Fidelity>,
}

/// Whether a text is likelier right than wrong. A long one is seldom sure as a whole, and is judged by the character.
fn is_legible(note: &Note) -> bool {
    const SURE: f64 = 0.4;
    const BY_THE_CHARACTER: f64 = 0.93;
    note.confidence > SURE || note.confidence > BY_THE_CHARACTER.powi(note.text.chars().count() as i32)
}

/// Whether it is a dimension beyond doubt, by the views or else by its own lines.
fn is_sure(dimension: &Dimension, standing: Option<&Standing>) -> bool {
    let is_met = matches!(standing, Some(Standing::Driving | Standing::Redundant(_)));
    is_met || dimension.is_typed() || dimension.agrees && is_legible(&dimension.note) && dimension.text.len() > 1
}

fn stretched(sheet: &Sheet) -> Sheet {
    let (mut own, map) = (sheet.clone(), |p: Point| Point::from(p.coords.component_mul(&sheet.stretch)));
    let boxed = |bounds: &mut Bounds| *bounds = Bounds::of([bounds.low, bounds.high].map(map));
    own.wires.iter_mut().for_each(|(_, wire)| wire.shape = wire.shape.mapped(map));
    own.arrowheads.iter_mut().for_each(|arrow| arrow.tip = map(arrow.tip));
    own.notes.iter_mut().for_each(|note| boxed(&mut note.bounds));
    own.figures.iter_mut().for_each(|figure| boxed(&mut figure.bounds));
    for dimension in &mut own.dimensions {
        dimension.measure = dimension.measure.mapped(map);
        dimension.members.feet.iter_mut().for_each(|foot| *foot = map(*foot));
        boxed(&mut dimension.note.bounds);
    }
    Sheet { stretch: Vector::repeat(1.0), ..own }
}

impl FairCopy {
    /// For a sheet that we drew ourselves.
    pub fn as_it_is(sheet: Sheet, size: Vector) -> Self {
        Self { sheet, size, unread: Vec::new(), is_to_size: true, fidelity: None }
    }

    /// `size` is the page's, in the ink's pixels. A scan has `ink`, and a plot may have filled `areas`.
    pub fn of(
        traced: &Sheet,
        size: Vector,
        views: Option<&Arrangement>,
        ink: Option<&Ink>,
        areas: &[Vec<Point>],
    ) -> Self {
        let (mut traced, standing) = (traced.clone(), |i: usize| views.and_then(|own| own.sizing.standings.get(i)));
        let doubtful: Vec<usize> =
            (0..traced.dimensions.len()).filter(|&i| !is_sure(&traced.dimensions[i], standing(i))).collect();
        for dimension in doubtful.into_iter().rev().map(|i| traced.dimensions.remove(i)).collect::<Vec<_>>() {
            traced
                .notes
                .iter_mut()
                .filter(|note| note.bounds == dimension.note.bounds)
                .for_each(|note| note.role = Role::Plain);
        }
        let has_outlines = |note: &Note| ink.is_some() || areas.iter().any(|ring| leftovers::spells(note, ring));
        traced
            .notes
            .retain(|note| note.role == Role::Value || !note.is_foreign() && (is_legible(note) || !has_outlines(note)));
        let unread = match ink {
            Some(ink) => leftovers::outlined(&mut traced, ink),
            None => leftovers::unspelled(&traced, areas),
        };
        let mut sheet = stretched(&traced);
        let solved = views.filter(|_| sheet.precision != Precision::Exact).map(|own| to_size::place(own, &traced));
        let is_to_size = solved.as_ref().map_or(sheet.precision == Precision::Exact, |own| own.is_whole);
        if sheet.precision == Precision::Traced {
            tidying::level(&mut sheet);
        }
        if let Some(solved) = solved {
            solved.redraw(&mut sheet);
            tidying::center(&mut sheet, &solved);
            dimensions::redraw(&mut sheet, &solved);
        }
        if sheet.precision != Precision::Exact {
            sheet.hatched_areas =
                hatched_areas::find(&sheet.wires, &sheet.outlines().collect::<Vec<_>>(), sheet.outline_width);
        }
        tidying::even_the_hatching(&mut sheet);
        let squared = |ring: Vec<Point>| ring.iter().map(|p| p.coords.component_mul(&traced.stretch).into()).collect();
        let (size, unread) = (size.component_mul(&traced.stretch), unread.into_iter().map(squared).collect());
        let copy = Self { sheet, size, unread, is_to_size, fidelity: None };
        Self { fidelity: ink.map(|ink| fidelity::measure(&copy, ink, traced.stretch)), ..copy }
    }
}
