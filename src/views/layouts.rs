//! The ways to give a sheet's figures their roles, each with what it costs before any solid is built.
//! Costs are shares of the drawing left wrong.

use super::groups::Group;
use super::manner::{Body, Hand, Hidden, Manner};
use super::placed::{Kind, Placed, is_section};
use super::{Arrangement, captions, lone_lines, ordered, partial, parts, plates, removed, revolved};
use super::{carrying, reading};
use crate::annotation::{Figure, Sheet, Source};
use crate::finding::Code;
use crate::layer::Layer;
use crate::options::{Options, Projection};
use crate::vectorize::Precision;

const MOST_GROUPS: usize = 3;
/// A title block is often a template's, whose symbol nobody changed.
const AGAINST_THE_SYMBOL: f64 = 0.03;
/// The most that it gains to use a partial or an auxiliary view, since a figure may only happen to share its levels.
const A_SUPPLEMENT: f64 = 0.03;
/// A lone view that is turned though a thickness is stated, and one whose thickness must be guessed.
const AGAINST_THE_THICKNESS: f64 = 0.1;
const THICKNESS_GUESSED: f64 = 0.08;
/// A lettered section explains the view that it is cut from, and is seldom the one view that shows the part.
const A_SECTION_ALONE: f64 = 0.2;
/// What each of the first two signs of a round adds to a guessed thickness: a diameter without a circle, or a shaft's axis.
const A_ROUND: f64 = 0.15;
/// For hidden lines to be drawn everywhere, only in the views that have some, and only where the drafter chose.
const HIDDEN_LEFT_OUT: [f64; 3] = [0.0, 0.004, 0.012];
/// A share of the outlines' length. A scan with fewer dashes may be the print of a file that left most of them out.
const SPARING: f64 = 0.15;
/// Where no hidden line can gainsay it, the second line of a broken edge is as well explained by a thin wall.
const BREAKS_FOLLOWED: f64 = 0.05;
/// A share of the part's diagonal. A larger chamfer is part of its shape.
const SLIGHTEST_FEATURE: f64 = 0.012;
/// Contours always fit their solid, and are less exact than lines that were traced well. They cost more for a turned
/// part of so many outline widths that its features do not crowd. Where they are offered, loose lines pay the same.
const BY_CONTOURS: [f64; 2] = [0.015, 0.14];
const CROWDED: f64 = 100.0;
/// The same for a turned part's section, whose hatching crowds its outline at any size.
const BY_CUT_FACES: f64 = 0.04;
/// A print's lines are nearly as true as its values, but a solid that meets the values is worth more.
const UNSIZED: f64 = 0.015;
/// No plotter draws loosely, so such a reading only makes up for poor tracing, and may merge true lines.
const LOOSE_PLOTTER: f64 = 0.02;
/// The misfit that a careful hand may be left with, if hidden lines or a section bear its solid out, and if not:
/// almost any line can then be explained by some hollow.
const FAIR_FIT: [f64; 2] = [0.02, 0.005];

#[derive(Clone)]
pub struct Layout {
    placed: Vec<Placed>,
    /// `None` unless two views are in line.
    projection: Option<Projection>,
    projection_from: Source,
    /// Whether the sheet states the other projection.
    is_overruling: bool,
    manner: Manner,
    pub cost: f64,
    /// By how much more than its cost the best answer must be wrong for it to be worth a try.
    pub reluctance: f64,
    /// Whether it is turned, or flat and of a known thickness, so that its silhouette says nearly all.
    pub is_a_plain_shape: bool,
    /// The part of the cost that is for the figures left out, which the others of its group pay too.
    pub left_out: f64,
}

impl Layout {
    fn plain(placed: Vec<Placed>, cost: f64) -> Self {
        Self {
            placed,
            projection: None,
            projection_from: Source::Fit,
            is_overruling: false,
            manner: Manner { hand: Hand::Careful, body: Body::Drawn, hidden: Hidden::Everywhere },
            cost,
            reluctance: 0.0,
            is_a_plain_shape: false,
            left_out: cost,
        }
    }

    /// `None` if the lines do not allow it.
    pub fn arrange(&self, sheet: &Sheet) -> Option<Arrangement> {
        let mut arrangement = reading::arrangement(sheet, &self.placed, self.projection, self.manner)?;
        let message =
            "The views fit the other angle of projection than the one that the sheet states. Set --projection.";
        arrangement.doubts.extend(self.is_overruling.then(|| Code::ProjectionUnknown.says(message)));
        arrangement.doubts.extend(ordered::clashes(sheet));
        arrangement.projection_from = self.projection.map(|_| self.projection_from);
        Some(arrangement)
    }

    pub fn is_loose(&self) -> bool {
        self.manner.hand == Hand::Loose
    }

    pub fn has_the_figures_of(&self, other: &Self) -> bool {
        self.placed.len() == other.placed.len()
            && other.placed.iter().all(|view| self.placed.iter().any(|own| own.bounds == view.bounds))
    }

    /// Whether the two differ only in their projection.
    pub fn mirrors(&self, other: &Self) -> bool {
        self.projection != other.projection && self.manner == other.manner && self.has_the_figures_of(other)
    }
}

impl std::fmt::Display for Layout {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let names: Vec<&str> =
            self.placed.iter().map(|view| if view.is_auxiliary() { "auxiliary" } else { view.facing.name() }).collect();
        let angle = self
            .projection
            .map_or("", |own| if own == Projection::First { " in first angle" } else { " in third angle" });
        write!(f, "{}{angle}{}", names.join(" + "), self.manner)
    }
}

/// A group in each projection that the user allows, or a lone view as each body that it could show.
fn of_group(group: &Group, cost: f64, sheet: &Sheet, options: &Options) -> Vec<Layout> {
    let named = |projection: Projection| {
        ordered::renamed(group.unfolded(projection, &parts::at_scale(sheet), sheet), projection, sheet)
    };
    let layout = |projection: Projection| Layout::plain(removed::added(named(projection), sheet), cost);
    let plain = layout(Projection::Third);
    if plain.placed.len() == 1 {
        let is_stated = sheet.thickness.is_some() || plates::thickness_beside(&plain.placed[0].bounds, sheet).is_some();
        let is_a_shaft = lone_lines::is_drawn_as_a_shaft(&plain.placed[0], sheet)
            && sheet.title_block.fields.stock_thickness().is_none();
        let rounds =
            (lone_lines::rounds_from_the_side(&plain.placed[0], sheet) + usize::from(is_a_shaft)).min(2) as f64;
        let costs = if is_stated { [0.0, AGAINST_THE_THICKNESS] } else { [THICKNESS_GUESSED + A_ROUND * rounds, 0.0] };
        let is_a_cut = |own: &Figure| own.bounds == plain.placed[0].bounds && own.caption.section.is_some();
        let cost =
            cost + if sheet.figures.len() > 1 && sheet.figures.iter().any(is_a_cut) { A_SECTION_ALONE } else { 0.0 };
        let bodies = [Body::Flat, Body::Turned].into_iter().zip(costs);
        return bodies
            .map(|(body, own)| Layout {
                manner: Manner { body, ..plain.manner },
                cost: cost + own,
                is_a_plain_shape: is_stated || body == Body::Turned,
                ..plain.clone()
            })
            .collect();
    } else if named(Projection::Third).len() == 1 {
        return vec![plain];
    }
    let stated = sheet
        .title_block
        .projection
        .or_else(|| captions::projection(group, &sheet.notes))
        .filter(|_| options.projection.is_none());
    let allowed = [Projection::Third, Projection::First]
        .into_iter()
        .filter(|&own| options.projection.is_none_or(|set| set == own));
    let projected = |projection: Projection| {
        let is_overruling = stated.is_some_and(|stated| stated != projection);
        let cost = cost + if is_overruling { AGAINST_THE_SYMBOL } else { 0.0 };
        let projection_from = match options.projection {
            Some(_) => Source::Option,
            None if stated == Some(projection) => Source::TitleBlock,
            None => Source::Fit,
        };
        Layout { projection: Some(projection), projection_from, is_overruling, cost, ..layout(projection) }
    };
    let plate = plates::of(&plain.placed, sheet).filter(|_| sheet.precision == Precision::Traced);
    let flat = plate.map(|(placed, own)| Layout {
        placed,
        manner: Manner { body: Body::Flat, ..plain.manner },
        cost: cost + own,
        is_a_plain_shape: true,
        ..plain.clone()
    });
    let spindle = lone_lines::beside_an_end_view(&plain.placed, sheet).filter(|_| sheet.precision == Precision::Traced);
    let turned = spindle.map(|(placed, own)| Layout {
        placed,
        manner: Manner { body: Body::Turned, ..plain.manner },
        cost: cost + own,
        is_a_plain_shape: true,
        ..plain.clone()
    });
    allowed.map(projected).chain(flat).chain(turned).collect()
}

/// A layout again, with the partial and auxiliary views and revolved sections that its views have, if any.
fn supplemented(layout: &Layout, sheet: &Sheet, options: &Options) -> Vec<Layout> {
    let stated = layout.projection.or(options.projection);
    let with = |projection: Projection| {
        let mut more = revolved::find(&layout.placed, projection, sheet);
        more.extend(partial::find(&layout.placed, projection, sheet).into_iter().map(|own| own.0));
        more.sort_by_key(Placed::is_auxiliary);
        let is_flat = layout.placed.len() == 1 && more.first()?.is_auxiliary();
        let is_overruling = sheet.title_block.projection.is_some_and(|own| own != projection) && stated.is_none();
        let base = if layout.placed.len() == 1 { layout.left_out } else { layout.cost };
        let cost = base - layout.left_out.min(A_SUPPLEMENT) + if is_overruling { AGAINST_THE_SYMBOL } else { 0.0 };
        (!more.is_empty()).then(|| Layout {
            placed: layout.placed.iter().copied().chain(more).collect(),
            projection: Some(projection),
            manner: Manner { body: if is_flat { Body::Flat } else { Body::Drawn }, ..layout.manner },
            cost,
            left_out: layout.left_out - layout.left_out.min(A_SUPPLEMENT),
            is_a_plain_shape: false,
            ..layout.clone()
        })
    };
    [Projection::Third, Projection::First]
        .into_iter()
        .filter(|&own| stated.is_none_or(|set| set == own))
        .filter_map(with)
        .collect()
}

/// The layouts of one group, in each manner that such a sheet may have been drawn in.
fn in_each_manner(layouts: &[Layout], sheet: &Sheet) -> Vec<Layout> {
    let (reluctance, edge_break) =
        (FAIR_FIT[usize::from(!sheet.shows_insides())], carrying::edge_break(sheet, &layouts[0].placed));
    let has_dashes = sheet.on(Layer::Hidden).next().is_some();
    // Each is a hand, its cost and its reluctance.
    let mut hands = match edge_break {
        Some(leg)
            if sheet.precision != Precision::Exact && sheet.is_by_machine && !has_dashes && leg < SLIGHTEST_FEATURE =>
        {
            vec![(Hand::Sharp, 0.0, 0.0), (Hand::Careful, BREAKS_FOLLOWED, 0.0)]
        }
        Some(_) => vec![(Hand::Careful, 0.0, 0.0), (Hand::Sharp, 0.0, reluctance)],
        None if sheet.precision.is_drawn_by_cad() => vec![(Hand::Careful, 0.0, 0.0)],
        None => {
            vec![(Hand::Careful, 0.0, 0.0), (Hand::Loose, LOOSE_PLOTTER * f64::from(sheet.is_by_machine), reluctance)]
        }
    };
    hands.extend((sheet.is_a_print() && sheet.dimensions.iter().all(|own| !own.is_corrected)).then_some((
        Hand::Measured,
        UNSIZED,
        reluctance,
    )));
    let hidden = [Hidden::Everywhere, Hidden::InViewsWithDashes, Hidden::Sparingly].into_iter().zip(HIDDEN_LEFT_OUT);
    let length = |layer: Layer| sheet.on(layer).map(|wire| wire.shape.length()).sum::<f64>();
    let is_sparing = sheet.is_by_machine || length(Layer::Hidden) < SPARING * length(Layer::Visible);
    let hidden = hidden.take(if has_dashes && is_sparing { 3 } else { 1 });
    let by_contours = |own: &Layout| {
        let is_roomy = own.placed[0].bounds.size().max() > CROWDED * sheet.outline_width;
        if own.manner.body == Body::Turned && is_section(&own.placed[0].bounds, sheet) {
            return BY_CUT_FACES;
        }
        BY_CONTOURS[usize::from(is_roomy && own.manner.body == Body::Turned)]
    };
    let plain = layouts.iter().filter(|own| own.is_a_plain_shape && own.placed.len() == layouts[0].placed.len());
    let looseness = plain
        .map(|own| if own.placed.len() > 1 { BY_CONTOURS[0] + plates::UNCHECKED } else { BY_CONTOURS[0] })
        .fold(0.0, f64::max);
    let manners = hands.into_iter().flat_map(|hand| hidden.clone().map(move |hidden| (hand, hidden)));
    let varied = manners.flat_map(|((hand, cost, reluctance), (hidden, more))| {
        layouts.iter().map(move |own| Layout {
            manner: Manner { hand, hidden, ..own.manner },
            cost: own.cost + cost + more + if hand == Hand::Loose { looseness } else { 0.0 },
            reluctance,
            ..own.clone()
        })
    });
    let simple = layouts.iter().filter(|own| own.is_a_plain_shape && sheet.precision == Precision::Traced);
    let contoured = simple.map(|own| Layout {
        manner: Manner { hand: Hand::Contoured, ..own.manner },
        cost: own.cost + by_contours(own),
        ..own.clone()
    });
    varied.chain(contoured).collect()
}

pub fn all(sheet: &Sheet, options: &Options) -> Vec<Layout> {
    if let Some((view, body)) = ordered::lone(sheet) {
        let plain = Layout::plain(vec![view], 0.0);
        return in_each_manner(
            &[Layout { manner: Manner { body, ..plain.manner }, is_a_plain_shape: true, ..plain }],
            sheet,
        );
    }
    let (mut found, mut groups) = (Vec::<Layout>::new(), 0);
    for (group, left_out) in Group::all(&parts::at_scale(sheet), sheet) {
        let mut layouts = of_group(&group, left_out, sheet, options);
        // Fewer of the same views would fit better only by saying less.
        let is_within = |known: &Layout| {
            layouts[0].placed.iter().all(|view| known.placed.iter().any(|own| own.bounds == view.bounds))
        };
        if groups < MOST_GROUPS && !found.iter().any(is_within) {
            let body = if layouts[0].placed.len() == 1 { Body::Flat } else { Body::Drawn };
            let plain = layouts.iter().filter(|own| own.manner.body == body && groups == 0);
            let more: Vec<Layout> = plain.flat_map(|own| supplemented(own, sheet, options)).collect();
            // A revolved section is no figure, so to leave it out has cost nothing yet.
            if more.iter().flat_map(|own| &own.placed).any(|view| matches!(view.kind, Kind::Revolved(_))) {
                layouts
                    .iter_mut()
                    .for_each(|own| (own.cost, own.left_out) = (own.cost + A_SUPPLEMENT, own.left_out + A_SUPPLEMENT));
            }
            layouts.splice(1..1, more);
            found.extend(in_each_manner(&layouts, sheet));
            groups += 1;
        }
    }
    found
}
