//! Figures that are drawn at another scale than the sheet's: enlarged details and sections, and further parts.

use super::stencil::Stencil;
use super::{Dimension, Note, Role, flat_patterns};
use crate::geometry::{Bounds, Point, least, median};
use crate::lettering;
use std::sync::Arc;

/// The share by which the dimensions of one figure may differ on its scale.
const SAME_SCALE: f64 = 0.04;
/// The same for a scale that one short value gives.
const BY_ONE_VALUE: f64 = 0.08;
/// The nearest that two standard scales come, as 2:1 and 2.5:1 do.
const ANOTHER_SCALE: f64 = 1.22;
/// Text heights between a figure and its caption, with room for dimensions.
const FURTHEST_CAPTION: f64 = 10.0;

/// A separate outline on the sheet.
#[derive(Clone)]
pub struct Figure {
    pub bounds: Bounds,
    /// How many times larger than the sheet's scale it is drawn.
    pub enlargement: f64,
    pub caption: Caption,
    /// Only the largest figures of a scan have one.
    pub stencil: Option<Arc<Stencil>>,
}

/// What the words by a figure say of it.
#[derive(Clone, Default, Debug, PartialEq)]
pub struct Caption {
    /// That it shows more of a part that is drawn elsewhere.
    pub is_supplement: bool,
    /// That it shows only a piece of a view.
    pub is_detail: bool,
    /// That it shows a sheet metal part before it is bent.
    pub is_flat_pattern: bool,
    /// The letter of its cutting line.
    pub section: Option<String>,
    /// Drawn size over true size.
    pub scale: Option<f64>,
    /// That it is only an M and a scale.
    has_a_bare_scale: bool,
}

fn nearest(figures: impl Iterator<Item = Bounds>, bounds: &Bounds) -> Option<Bounds> {
    least(figures, |figure| figure.gap(bounds))
}

/// Whether a dimension is nearer this figure than any other.
pub fn is_of(dimension: &Dimension, figure: &Bounds, figures: impl Iterator<Item = Bounds>) -> bool {
    nearest(figures, &Bounds::of(dimension.measure.tips().iter().copied())) == Some(*figure)
}

impl Caption {
    fn add(&mut self, note: &Note) {
        const DETAIL: &[&str] = &["DETAIL", "DÉTAIL", "DETALLE", "DETTAGLIO", "EINZELHEIT"];
        const WORDS: &[&str] = &["SECTION", "SECT", "VIEW", "ENLARGED", "SCHNITT", "COUPE", "SECCIÓN", "SEZIONE"];
        let packed: Vec<char> = note.text.chars().filter(|c| !c.is_whitespace()).collect();
        let section = packed.windows(3).find(|own| own[0].is_ascii_uppercase() && own[1] == '-' && own[2] == own[0]);
        let scale = lettering::scale_in(&note.text);
        // ISO 128 captions a detail with only its letter and its scale.
        let is_lettered = scale.is_some() && matches!(packed[..], ['A'..='Z', '(' | ',', ..]);
        self.has_a_bare_scale |= scale.is_some() && matches!(packed[..], ['M', '0'..='9' | '.', ..]);
        self.is_detail |= note.has_any(DETAIL) || is_lettered;
        self.is_supplement |= note.has_any(WORDS) || section.is_some() || self.is_detail;
        self.is_flat_pattern |= flat_patterns::is_a_caption(note);
        self.section = section.map(|own| own[0].into()).or(self.section.take());
        self.scale = scale.or(self.scale);
    }
}

/// The sheet's units in a pixel, if `ratio` is only that of a section or detail whose caption gives it a scale of its own.
/// A value on another figure then gives it, as a usual multiple of that.
pub fn scale_of_the_views(figures: &[Figure], dimensions: &[Dimension], ratio: f64) -> Option<f64> {
    /// From one of ISO 5455's scales to the next few.
    const ENLARGEMENTS: [f64; 5] = [2.0, 2.5, 4.0, 5.0, 10.0];
    /// The share of the agreeing lengths that may lie elsewhere, since a short one fits any scale.
    const BY_CHANCE: f64 = 0.2;
    let has_the_ratio =
        |own: &&Figure| own.caption.is_supplement && own.caption.scale.is_some() && own.enlargement == 1.0;
    let enlarged = figures.iter().find(has_the_ratio)?;
    // The views' values may agree among themselves, at what then seems a reduced scale.
    if let Some(view) =
        figures.iter().find(|own| !own.caption.is_supplement && own.enlargement < 1.0 && own.caption.scale.is_none())
    {
        return Some(ratio / view.enlargement);
    }
    let is_its = |own: &&Dimension| is_of(own, &enlarged.bounds, figures.iter().map(|figure| figure.bounds));
    let (its, others): (Vec<_>, Vec<_>) = dimensions.iter().filter(|own| own.is_length()).partition(is_its);
    let agreeing = |set: &[&Dimension]| set.iter().filter(|own| own.agrees).map(|own| own.drawn).sum::<f64>();
    let is_usual = |own: &f64| ENLARGEMENTS.iter().any(|usual| (own / ratio / usual - 1.0).abs() < BY_ONE_VALUE);
    // A long part may be drawn broken, which gives too large a ratio.
    let offer = others.iter().map(|own| own.size / own.drawn).filter(is_usual).reduce(f64::min);
    offer.filter(|_| agreeing(&others) < BY_CHANCE * agreeing(&its))
}

/// The figures with their captions and scales. The dimensions of one at another scale are then measured at that.
/// `hatching` has a point of each hatch line, `ratio` is the sheet's units in a pixel, and `sheet_scale` the scale that it states.
pub fn describe(
    (outlines, hatching): (&[Bounds], &[Point]),
    notes: &[Note],
    dimensions: &mut [Dimension],
    (ratio, sheet_scale): (Option<f64>, Option<f64>),
    text_height: f64,
) -> Vec<Figure> {
    let captioned = |note: &Note| {
        let mut alone = Caption::default();
        alone.add(note);
        let near = outlines.iter().copied().filter(|own| own.gap(&note.bounds) < FURTHEST_CAPTION * text_height);
        // A section's caption may stand nearer to the view above it.
        let sections = near.clone().filter(|own| alone.section.is_some() && hatching.iter().any(|&p| own.contains(p)));
        nearest(sections, &note.bounds).or_else(|| nearest(near, &note.bounds))
    };
    let owners: Vec<Option<Bounds>> =
        notes.iter().map(|note| captioned(note).filter(|_| note.role == Role::Plain)).collect();
    let figure = |&bounds: &Bounds| {
        let mut caption = Caption::default();
        notes.iter().zip(&owners).filter(|own| *own.1 == Some(bounds)).for_each(|own| caption.add(own.0));
        caption.is_flat_pattern |=
            notes.iter().any(|note| bounds.contains(note.bounds.center()) && flat_patterns::is_on_a_bend_line(note));
        let is_own = |own: &&mut Dimension| own.is_length() && is_of(own, &bounds, outlines.iter().copied());
        let mut own: Vec<&mut Dimension> = dimensions.iter_mut().filter(is_own).collect();
        let factors = || own.iter().filter_map(|dimension| Some(dimension.drawn * ratio? / dimension.size));
        let stated = caption.scale.into_iter().flat_map(|scale| [scale / sheet_scale.unwrap_or(1.0), scale]);
        let mut offers = median(factors()).filter(|_| own.len() > 1).into_iter().chain(stated);
        let factor = offers.find(|&factor| {
            factor.max(1.0 / factor) > ANOTHER_SCALE && factors().all(|other| (other / factor - 1.0).abs() < SAME_SCALE)
        });
        for (dimension, factor) in own.iter_mut().zip(factor.iter().cycle()) {
            (dimension.drawn, dimension.agrees, dimension.overrides_its_lines) =
                (dimension.drawn / factor, true, false);
        }
        // A continental detail is captioned with its scale alone, and so is the small view at full size.
        let is_enlarged = caption.scale.zip(sheet_scale).is_some_and(|(own, sheet)| own > ANOTHER_SCALE * sheet);
        caption.is_detail |= caption.has_a_bare_scale && (factor.is_some() || is_enlarged);
        caption.is_supplement |= caption.is_detail;
        Figure { bounds, enlargement: factor.unwrap_or(1.0), caption, stencil: None }
    };
    outlines.iter().map(figure).collect()
}
