//! Decides what there is to doubt about a solid, by drawing it afresh and laying it over the sheet.

mod alibis;
mod chamfers;
mod contents;
mod flat_patterns;
mod holes;
mod ink;
mod lines;
mod notes;
pub mod parts;
pub mod parts_list;
mod rollers;
mod unseen;

use crate::allowance::{self, Mark};
use crate::annotation::Sheet;
use crate::finding::{Code, Doubt};
use crate::geometry::{Pixels, Point3, Shape};
use crate::lettering::Sign;
use crate::raster::Ink;
use crate::reconstruct::{Outcome, Solution};
use crate::solid::Solid;
use crate::solid::projection::{self, Screen};
use crate::views::Arrangement;
use std::cell::LazyCell;

#[derive(Default)]
pub struct Verdict {
    /// The reading of the views that the solid is for, or the likeliest if there is no solid.
    pub arrangement: Option<Arrangement>,
    pub solid: Option<Solid>,
    pub alternatives: Vec<Solid>,
    /// The solids of other readings, each with its layout in words.
    pub runners_up: Vec<(String, Solid)>,
    /// On a sheet of several parts, the solid of each after the first.
    pub other_parts: Vec<Solid>,
    /// The solid's own lines on the sheet, in the ink's pixels, with whether each is hidden.
    pub redrawn: Vec<(Pixels<Shape>, bool)>,
    pub doubts: Vec<Doubt>,
}

/// One view cannot show that a part is round; only its centre line and its diameter signs can say so.
fn roundness(arrangement: &Arrangement, sheet: &Sheet) -> Option<Doubt> {
    let only = arrangement.views.first().filter(|view| arrangement.is_turned() && view.stated_axis.is_none())?;
    let has_axis = only
        .turning_axis(arrangement.tolerance)
        .is_some_and(|along| only.has_center_line(along, arrangement.tolerance));
    let has_diameter = sheet.dimensions.iter().any(|dimension| dimension.callout.sign == Sign::Diameter);
    let message = "The part is taken to be turned, but its one view lacks a centre line or a diameter sign to say so.";
    (!has_axis || !has_diameter).then(|| Code::ShapeAssumed.at(only.on_sheet.center(), message))
}

/// A gap between faces, or a face too narrow for the drawing to have asked for it.
fn flaw(solid: &Solid, arrangement: &Arrangement) -> Option<Doubt> {
    /// Millimetres: CAD systems close gaps smaller than this without a word.
    const LARGEST_GAP: f64 = 1e-3;
    /// Tolerances.
    const NARROWEST_FACE: f64 = 0.5;
    let (front, (corner, gap)) = (&arrangement.views[0], solid.brep.worst_gap);
    let at = |p: Point3, message: String| Code::InexactSolid.at(front.pixel(front.facing.flatten(p)), message);
    if let Some(place) = solid.bodies().find_map(|own| own.brep.faceted) {
        return Some(at(place, "The curved faces here could not be joined exactly, and are left as facets.".into()));
    } else if let Some(place) = solid.bodies().find_map(|own| own.brep.first_flaw()) {
        return Some(at(place, "The solid's edges cross or touch here, and CAD may refuse it.".into()));
    } else if gap > LARGEST_GAP {
        return Some(at(corner, format!("The solid's faces miss each other by {gap:.3} mm here.")));
    }
    let sliver = solid.brep.faces.iter().find(|face| face.breadth < NARROWEST_FACE * arrangement.tolerance)?;
    Some(at(sliver.middle, format!("The solid has a sliver of a face here, {:.3} mm wide.", sliver.breadth)))
}

fn without_solid(arrangement: Option<Arrangement>, mut doubts: Vec<Doubt>) -> Verdict {
    doubts.push(match &arrangement {
        None if doubts.iter().any(|doubt| doubt.code == Code::OutOfTime) => {
            Code::NoViews.says("No views were placed in time.")
        }
        None => Code::NoViews.says("No closed outline was found on the sheet."),
        Some(Arrangement { views, .. }) => Code::NoSolid.at(views[0].on_sheet.center(), "No solid fits these views."),
    });
    Verdict { arrangement, doubts, ..Verdict::default() }
}

/// The verdict on a sheet that was only vectorized.
pub fn drawing_only(sheet: &Sheet) -> Verdict {
    let unchecked = Code::NotReconstructed.says("Only the drawing was made, so no solid has checked it.");
    Verdict { doubts: sheet.doubts.iter().cloned().chain([unchecked]).collect(), ..Verdict::default() }
}

pub fn judge(ink: Option<&Ink>, sheet: &Sheet, views: Option<Arrangement>, outcome: Outcome) -> Verdict {
    let mut doubts = sheet.doubts.clone();
    doubts.extend(
        outcome.out_of_time.then(|| Code::OutOfTime.says("The search for a solid ran out of time. Raise --budget.")),
    );
    let mut solutions = outcome.solutions.into_iter();
    let Some(best) = solutions.next() else { return without_solid(views, doubts) };
    let checked =
        allowance::until(Mark::Check, || checked(ink, sheet, &best, solutions.collect(), outcome.out_of_time));
    let mut verdict = checked.unwrap_or_else(|| Verdict {
        arrangement: Some(best.arrangement),
        solid: Some(best.solid),
        doubts: vec![Code::OutOfTime.says("There was no time to check the solid. Raise --budget.")],
        ..Verdict::default()
    });
    verdict.doubts.splice(..0, doubts);
    Verdict { runners_up: outcome.runners_up, ..verdict }
}

/// `others` are the solutions for other readings that fit as well.
fn checked(ink: Option<&Ink>, sheet: &Sheet, best: &Solution, others: Vec<Solution>, is_late: bool) -> Verdict {
    let is_another = |solid: &Solid| !solid.mesh.is_congruent(&best.solid.mesh, best.arrangement.tolerance);
    let rivals: Vec<Solid> = others.into_iter().map(|other| other.solid).filter(is_another).collect();
    let (mut arrangement, solid, mut doubts) = (best.arrangement.clone(), best.solid.clone().made_sound(), Vec::new());
    let front = &arrangement.views[0];
    doubts.extend(arrangement.doubts.iter().cloned().chain(roundness(&arrangement, sheet)));
    if !best.alternatives.is_empty() {
        doubts.push(
            Code::Ambiguous
                .at(front.on_sheet.center(), "Other solids fit these views as well; they are in alternatives/."),
        );
    }
    if !best.is_proven && !is_late {
        doubts.push(
            Code::Ambiguous
                .at(front.on_sheet.center(), "The views leave so much open that a better solid may have been missed."),
        );
    }
    if !rivals.is_empty() {
        doubts.push(
            Code::ProjectionUnknown
                .says("First and third angle fit equally well, and give different solids. Set --projection."),
        );
    }
    if !solid.parts.is_empty() && !arrangement.is_exact {
        let message = format!(
            "The views are taken for {} touching parts. One misread line could split or join two.",
            solid.parts.len()
        );
        doubts.push(Code::ShapeAssumed.at(front.on_sheet.center(), message));
    }
    let alternatives = best.alternatives.iter().cloned().chain(rivals).map(Solid::made_sound).collect();
    doubts.extend(flaw(&solid, &arrangement).into_iter().chain(rollers::doubt(&solid, &arrangement)));
    doubts.extend(ink.and_then(|_| chamfers::doubt(&solid, &arrangement)));
    let mut redrawn = Vec::new();
    for view in arrangement.all_views() {
        let camera = lines::camera(view, &arrangement);
        let strokes = projection::project(&solid.mesh, &camera, 2.0 * arrangement.tolerance);
        let screen = LazyCell::new(|| Screen::new(&solid.mesh, &camera));
        let is_square = view.toward_viewer() == view.facing.toward_viewer();
        let called_out = arrangement.sizing.holes.iter().filter(|holes| {
            holes.facing == view.facing && is_square && holes.words.depth.is_some() | holes.words.mouth.is_some()
        });
        doubts.extend(called_out.filter_map(|own| holes::compare(own, view, &screen, &arrangement)));
        let counted =
            arrangement.sizing.holes.iter().filter(|own| own.facing == view.facing && is_square && own.is_counted);
        doubts.extend(counted.filter(|_| solid.parts.is_empty()).filter_map(|own| holes::unlike(own, view, &screen)));
        let is_assembly = !solid.parts.is_empty();
        doubts.extend(
            lines::Comparison { strokes: &strokes, view, arrangement: &arrangement, sheet, is_assembly, ink }.doubts(),
        );
        let is_shown = |shape: &Shape| view.would_draw(shape.middle(), -2.0 * arrangement.tolerance);
        redrawn.extend(
            strokes
                .iter()
                .filter(|stroke| !stroke.optional && is_shown(&stroke.shape))
                .map(|stroke| (view.drawn(&stroke.shape), stroke.hidden)),
        );
    }
    let too_deep: Vec<Doubt> =
        arrangement.sizing.holes.iter().filter_map(|own| holes::drawn_deeper(own, &arrangement, &doubts)).collect();
    doubts.extend(too_deep);
    doubts.extend(ink.iter().flat_map(|ink| ink::unexplained(ink, sheet, &arrangement, &redrawn)));
    if arrangement.leaves_hidden_out() {
        doubts.extend(unseen::doubts(&solid, &arrangement));
    }
    doubts.extend(unseen::may_be_hollow(&solid, &arrangement));
    doubts.extend(notes::unmodelled(sheet, &arrangement));
    contents::settle(&mut arrangement, &solid);
    Verdict { arrangement: Some(arrangement), solid: Some(solid), alternatives, redrawn, doubts, ..Verdict::default() }
}
