//! Puts model space and a layout together as the sheet that they plot. It is in model space's coordinates if a
//! viewport leads there.

use super::entities::Flattener;
use super::hiding;
use super::shapes::{self, Placing};
use super::sketch::Sketch;
use super::tables::{self, Entity, Tables};
use super::tags::Record;
use crate::geometry::{Point, Vector, least};
use crate::input::area::Area;
use nalgebra::Rotation2;

/// More than any sheet has views. Each costs a copy of model space.
const MOST_VIEWPORTS: usize = 64;
/// The share of model space's lines that a layout must show to have been set up for them. A template's has not.
const MOSTLY: f64 = 0.5;
/// A share of their length that rounding may clip away.
const ROUNDING: f64 = 1e-6;

/// A window from a layout on to model space.
struct Viewport {
    to_paper: Placing,
    /// In model space.
    window: Area,
    frozen: Vec<String>,
}

/// The twist, the height, the middle and the target of a viewport's view. R12 keeps them as extended data.
fn view(entity: &Record) -> (f64, f64, Point, Point) {
    let old = entity.after("MVIEW");
    match old.all(1040).map(|value| value.number()).collect::<Vec<_>>()[..] {
        [twist, height, x, y, ..] if entity.get(45).is_none() => (twist, height, Point::new(x, y), old.point(1010)),
        _ => (entity.number(51), entity.number(45), entity.point(12), entity.point(17)),
    }
}

impl Viewport {
    /// `None` for one that is off, and for the layout's view of itself.
    fn of(entity: &Record, tables: &Tables) -> Option<Self> {
        /// Points on each piece of a clipping outline.
        const STEPS: f64 = 32.0;
        const SWITCHED_OFF: i64 = 0x20000;
        if entity.flags(69) == 1 || entity.flags(90) & SWITCHED_OFF != 0 {
            return None;
        }
        let ((twist, height, middle, target), size) = (view(entity), Vector::new(entity.number(40), entity.number(41)));
        let to_paper = Placing::new_translation(&entity.point(10).coords)
            * Placing::new_scaling(size.y / height)
            * Placing::new_translation(&-middle.coords)
            * Rotation2::new(twist.to_radians()).to_homogeneous()
            * Placing::new_translation(&-target.coords);
        let to_model = to_paper.try_inverse().filter(|own| own.sum().is_finite())?;
        let outline = tables.handled(entity.text(340)).and_then(shapes::of).filter(|pieces| !pieces.is_empty());
        let corners = match outline {
            Some(pieces) => pieces.iter().flat_map(|own| own.points(own.length() / STEPS)).collect(),
            None => vec![entity.point(10) - size / 2.0, entity.point(10) + size / 2.0],
        };
        let layers = entity.all(331).chain(entity.all(341)).filter_map(|handle| tables.handled(handle.text()));
        let frozen = layers.map(|layer| layer[0].name(2)).collect();
        Some(Self { to_paper, window: hiding::area(corners, &to_model), frozen })
    }
}

/// The layouts that hold more than viewports, the one that was last open first.
fn layouts<'a>(tables: &Tables<'a>, open: Vec<Entity<'a>>) -> Vec<Vec<Entity<'a>>> {
    let others =
        tables.blocks.iter().filter(|(name, _)| name.trim_start_matches(['*', '$']).starts_with("PAPER_SPACE"));
    let all = [open].into_iter().chain(others.map(|(_, block)| tables::entities(block)));
    all.filter(|layout| layout.iter().any(|entity| entity[0].kind != "VIEWPORT")).collect()
}

/// Model space, with the words of a layout that does not show it set below, since they may give its unit.
fn with_notes(mut model: Sketch, paper: Sketch) -> Sketch {
    if paper.labels.iter().any(|label| label.measure.is_some()) {
        model.note_unread("dimensions in a layout that does not show model space", None);
    }
    let (notes, own) = (paper.bounds(), model.bounds());
    let placing = Placing::new_translation(&Vector::new(own.low.x, own.low.y - 0.2 * own.size().max()))
        * Placing::new_scaling(own.size().max() / notes.size().max())
        * Placing::new_translation(&-Vector::new(notes.low.x, notes.high.y));
    let labels =
        paper.labels.into_iter().filter(|label| label.measure.is_none() && placing.sum().is_finite()).collect();
    model.add(Sketch { labels, unread: paper.unread, ..Sketch::default() }, &placing);
    model
}

fn composed(flattener: &mut Flattener, tables: &Tables, model: &[Entity], layout: &[Entity]) -> Result<Sketch, String> {
    let (whole, paper) = (flattener.flatten(model)?, flattener.flatten(layout)?);
    if whole.strokes.is_empty() {
        let mut sheet = paper;
        whole.unread.into_iter().for_each(|own| sheet.note_unread(own.what, None));
        return Ok(sheet);
    }
    let entities = || layout.iter().map(|entity| &entity[0]).filter(|entity| entity.kind == "VIEWPORT");
    let is_plan = |entity: &&Record| entity.point(16).coords.norm() < ROUNDING && entity.number(36) >= 0.0;
    let viewports: Vec<Viewport> =
        entities().filter(is_plan).filter_map(|entity| Viewport::of(entity, tables)).take(MOST_VIEWPORTS).collect();
    let unseen = |stroke: &super::sketch::Stroke| {
        let outside = |pieces: Vec<_>, own: &Viewport| {
            pieces.iter().flat_map(|piece| own.window.cut_shape(piece, false)).collect()
        };
        viewports.iter().fold(vec![stroke.line.shape.clone()], outside)
    };
    let unseen: Vec<_> = whole.strokes.iter().flat_map(unseen).collect();
    let lost = unseen.iter().map(|shape| shape.length()).sum::<f64>() / whole.length();
    if lost > MOSTLY {
        return Ok(with_notes(whole, paper));
    }
    let mut shown = Vec::new();
    for viewport in &viewports {
        flattener.frozen.clone_from(&viewport.frozen);
        shown.push((flattener.flatten(model)?.clipped(&viewport.window), viewport.to_paper));
    }
    let main = least(&shown, |own| -own.0.length()).and_then(|own| own.1.try_inverse()).unwrap_or(Placing::identity());
    let mut sheet = Sketch::default();
    shown.into_iter().for_each(|(own, to_paper)| sheet.add(own, &(main * to_paper)));
    sheet.add(paper, &main);
    if lost > ROUNDING {
        sheet.note_unread("lines in model space that no viewport shows", unseen.first().map(|shape| shape.middle()));
    }
    if entities().any(|entity| !is_plan(&entity)) {
        sheet.note_unread("a viewport that looks at model space from the side", None);
    }
    Ok(sheet)
}

pub fn sheet<'a>(tables: &'a Tables<'a>, entities: Vec<Entity<'a>>) -> Result<Sketch, String> {
    let (open, model): (Vec<Entity>, Vec<Entity>) = entities.into_iter().partition(|entity| entity[0].flags(67) == 1);
    let (mut flattener, layouts) = (Flattener::new(tables), layouts(tables, open));
    let Some((first, others)) = layouts.split_first() else { return flattener.flatten(&model) };
    let mut sheet = composed(&mut flattener, tables, &model, first)?;
    if !others.is_empty() {
        sheet.note_unread("a further layout", None);
    }
    Ok(sheet)
}
