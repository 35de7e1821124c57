//! Settles the sheet's unit and the part's size. What is not known is a finding, never a silent guess.

use super::{Dimension, TitleBlock};
use crate::finding::{Code, Doubt};
use crate::geometry::{Model, Paper, Pixels, Scale, least, median};
use crate::options::{Options, Units};
use crate::vectorize::Origin;
use serde::Serialize;

/// A CAD drawing is at full size or at a round scale, which its rounded dimensions give to within this share.
const ROUNDING: f64 = 0.005;
/// The share by which paper and scanners leave a sheet off its stated scale.
const SHRINKAGE: f64 = 0.02;
/// The share by which a ball that is finished is smaller than its stock, at the most.
const FAR_FROM_STOCK: f64 = 0.2;
/// ISO 5455's scales near full size, with the quarter and fourfold of inch drawings.
const USUAL_SCALES: [f64; 9] = [0.1, 0.2, 0.25, 0.5, 1.0, 2.0, 4.0, 5.0, 10.0];

/// Where the unit or the size came from.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Source {
    Option,
    /// The title block, or a general note.
    TitleBlock,
    Notation,
    /// A DXF file's header or its own coordinates.
    File,
    Dimensions,
    /// The one that gave the better solid.
    Fit,
    Assumed,
}

#[derive(Clone, Copy)]
pub struct Size {
    pub units: Units,
    pub units_from: Source,
    /// `None` if it is only assumed.
    pub scale: Option<Scale<Pixels, Model>>,
    pub scale_from: Source,
}

/// What is known of a sheet's size.
pub struct Clues<'a> {
    pub options: &'a Options,
    pub title_block: &'a TitleBlock,
    pub dimensions: &'a [Dimension],
    /// The sheet's units in a pixel, by its dimensions.
    pub ratio: Option<f64>,
    /// The same by the stock that the title block names, which is the size of a ball.
    pub by_stock: Option<f64>,
    pub origin: &'a Origin,
    /// If the user or the file says.
    pub paper: Option<Scale<Pixels, Paper>>,
    /// The same, unless the sheet's format says otherwise. It is too rough to confirm anything.
    pub likeliest_paper: Option<Scale<Pixels, Paper>>,
}

/// The round scale near a measured one, whether or not inches were drawn as millimetres or the reverse.
fn round_scale(scale: f64) -> f64 {
    let rounded = |value: f64| {
        let decade = 10f64.powf(value.log10().floor() - 1.0);
        (value / decade / 5.0).round() * 5.0 * decade
    };
    let inch = Units::Inch.millimetres();
    let mut rounds = [1.0, inch, 1.0 / inch]
        .into_iter()
        .flat_map(|unit| [rounded(scale / unit) * unit, unit / rounded(unit / scale)]);
    rounds.find(|round| (round / scale - 1.0).abs() < ROUNDING).unwrap_or(scale)
}

/// From the sheet's units in a pixel.
fn by_ratio(ratio: f64, units: Units) -> Scale<Pixels, Model> {
    Scale::matching(Pixels(1.0), Model(ratio * units.millimetres()))
}

/// From a scale as a title block gives it: drawn over true size.
fn drawn_at(scale: f64) -> Scale<Model, Paper> {
    Scale::matching(Model(1.0), Paper(scale))
}

impl Clues<'_> {
    fn lengths(&self) -> usize {
        self.dimensions.iter().filter(|dimension| dimension.agrees && dimension.is_length()).count()
    }

    /// Whether enough different values agree to vouch for the scale. Two may have been misread alike, and a reading
    /// that was chosen because it fits does not confirm what it was fitted to.
    fn is_borne_out(&self) -> bool {
        /// Values that our reader read. One that was typed counts as this many of those.
        const ENOUGH: f64 = 3.0;
        const TYPED: f64 = 1.5;
        let mut own: Vec<&Dimension> =
            self.dimensions.iter().filter(|own| own.agrees && own.is_length() && own.passed_over.is_none()).collect();
        own.sort_by(|a, b| a.size.total_cmp(&b.size));
        own.dedup_by(|a, b| a.size == b.size && !a.is_typed());
        own.iter().map(|own| if own.is_typed() { TYPED } else { 1.0 }).sum::<f64>() >= ENOUGH
    }

    /// The unit of a CAD file's values. DIMLFAC may have put them in another than that of its lines.
    fn units_of_the_file(&self) -> Option<(Units, Source)> {
        let Origin::Cad { units: Some(declared), pixel, .. } = *self.origin else { return None };
        let Some(factor) = self.ratio.map(|ratio| ratio / pixel) else { return Some((declared, Source::File)) };
        let stated = self.options.scale.or(self.title_block.fields.scale).unwrap_or(1.0);
        // Model space is drawn at full size, or else at the sheet's scale.
        let oddness = |units: &Units| {
            let reduction = factor * units.millimetres() / declared.millimetres();
            reduction.ln().abs().min((reduction * stated).ln().abs())
        };
        let is_round = |units: &Units| {
            let reduction = factor * units.millimetres() / declared.millimetres();
            USUAL_SCALES.iter().chain([&stated]).any(|usual| (reduction * usual - 1.0).abs() < ROUNDING)
        };
        let units = least([declared, Units::Mm, Units::Inch].into_iter().filter(is_round), oddness).unwrap_or(declared);
        Some((units, if units == declared { Source::File } else { Source::Dimensions }))
    }

    /// A template's unit often outlives it. The sign is lettering that could be plotted only in the other unit.
    fn lettering_doubt(&self, units: Units) -> Option<Doubt> {
        /// Millimetres on paper: ISO 3098's heights for dimensions, and what could still be plotted.
        const USUAL: std::ops::Range<f64> = 1.7..7.5;
        const POSSIBLE: std::ops::Range<f64> = 0.4..40.0;
        let other = if units == Units::Mm { Units::Inch } else { Units::Mm };
        let ratio = self.ratio.filter(|_| matches!(self.origin, Origin::Cad { .. }))?;
        let height = median(self.dimensions.iter().filter(|own| !own.is_corrected).map(|own| own.note.size.y))? * ratio;
        let plotted = |units: Units| height * units.millimetres() * self.title_block.fields.scale.unwrap_or(1.0);
        let message = format!(
            "In the units that the file states, its values would be lettered {:.1} mm high. Check them, and set --units.",
            plotted(units)
        );
        (!POSSIBLE.contains(&plotted(units)) && USUAL.contains(&plotted(other)))
            .then(|| Code::UnitsAssumed.says(message))
    }

    fn notation(&self) -> Option<Units> {
        let mut duals = self.dimensions.iter().filter_map(|own| own.callout.units);
        if let Some(first) = duals.next().filter(|&first| duals.all(|other| other == first)) {
            return Some(first);
        }
        let count = |is: fn(&Dimension) -> bool| self.dimensions.iter().filter(|dimension| is(dimension)).count();
        let (inches, commas) = (count(|own| own.callout.nominal.in_inches), count(|own| own.callout.nominal.has_comma));
        // One comma may be a misread point.
        [(inches, Units::Inch), (commas.saturating_sub(1), Units::Mm)]
            .into_iter()
            .find_map(|(count, units)| (3 * count > self.dimensions.len()).then_some(units))
    }

    /// The one unit in which the dimensions put the paper at its stated scale, or at a usual one.
    fn agreeing_units(&self) -> Option<Units> {
        let (paper, ratio) = self.paper.zip(self.ratio)?;
        let fits = |units: &Units| {
            let drawn = by_ratio(ratio, *units).inverse().then(paper);
            match self.options.scale.or(self.title_block.fields.scale) {
                Some(stated) => drawn.off(drawn_at(stated)) < SHRINKAGE,
                None => self.lengths() >= 3 && USUAL_SCALES.iter().any(|&usual| drawn.off(drawn_at(usual)) < ROUNDING),
            }
        };
        let mut fitting = [Units::Mm, Units::Inch].into_iter().filter(fits);
        fitting.next().filter(|_| fitting.next().is_none())
    }

    fn units(&self) -> (Units, Source) {
        let (declared, declared_from) = self.units_of_the_file().unzip();
        let offers = [
            (self.options.units, Source::Option),
            (self.title_block.units, Source::TitleBlock),
            (self.notation(), Source::Notation),
            (declared, declared_from.unwrap_or(Source::File)),
            (self.agreeing_units(), Source::Dimensions),
        ];
        offers.into_iter().find_map(|(units, source)| Some((units?, source))).unwrap_or((Units::Mm, Source::Assumed))
    }

    /// The scale, where that came from, and any reason to doubt it.
    fn scale(&self, units: Units) -> (Option<Scale<Pixels, Model>>, Source, Option<&'static str>) {
        const FEW_VALUES: &str = "The size rests on one or two values, which nothing else confirms.";
        const POINT_LOST: &str =
            "The values put the size ten or a hundred times off the stated scale. Is a decimal point misread?";
        let (full_size, by_dimensions) = match self.origin {
            Origin::Cad { pixel, .. } => (
                Some(by_ratio(*pixel, units)),
                self.ratio.map(|ratio| by_ratio(round_scale(ratio / pixel) * pixel, units)),
            ),
            Origin::Traced(_) | Origin::Plotted { .. } => (
                self.paper.map(|paper| paper.then(drawn_at(1.0).inverse())),
                self.ratio.map(|ratio| by_ratio(ratio, units)),
            ),
        };
        let (stated, is_cad) = (self.title_block.fields.scale, matches!(self.origin, Origin::Cad { .. }));
        let by_title = full_size.zip(stated).map(|(full_size, scale)| full_size.enlarged(scale));
        if let Some(ordered) = full_size.zip(self.options.scale).map(|(full_size, scale)| full_size.enlarged(scale)) {
            // Where they agree, the dimensions also know how much the paper shrank.
            return (by_dimensions.filter(|&own| own.off(ordered) < SHRINKAGE).or(Some(ordered)), Source::Option, None);
        }
        // A ball has one size, so values that put it far from its stock's are a table's, or misread.
        let is_met = |stock: &f64| {
            self.lengths() > 0 && self.ratio.is_some_and(|own| (own / stock - 1.0).abs() < FAR_FROM_STOCK)
        };
        if let Some(ratio) = self.by_stock.filter(|own| !is_met(own)) {
            return (Some(by_ratio(ratio, units)), Source::TitleBlock, Some(FEW_VALUES));
        }
        let by_format = self.likeliest_paper.zip(stated).map(|(paper, scale)| paper.then(drawn_at(scale).inverse()));
        match (by_dimensions.filter(|_| by_format.is_none() || self.lengths() > 0), full_size) {
            (Some(scale), _) => {
                let is_confirmed = [by_title, full_size.filter(|_| is_cad)]
                    .into_iter()
                    .flatten()
                    .any(|own| scale.off(own) < SHRINKAGE);
                let is_decades_off = |stated: &Scale<Pixels, Model>| {
                    [0.01, 0.1, 10.0, 100.0].iter().any(|&times| scale.off(stated.enlarged(times)) < SHRINKAGE)
                };
                let doubt = match by_title.filter(is_decades_off) {
                    _ if is_confirmed => None,
                    Some(_) if !is_cad => Some(POINT_LOST),
                    _ => (!self.is_borne_out()).then_some(FEW_VALUES),
                };
                (Some(scale), Source::Dimensions, doubt)
            }
            (None, Some(full_size)) if is_cad => {
                let doubt = "The sheet states a scale, but no dimension tells whether the file is drawn to it.";
                (Some(full_size), Source::File, stated.is_some_and(|scale| scale != 1.0).then_some(doubt))
            }
            _ if by_format.is_some() => (
                by_format,
                Source::TitleBlock,
                Some("The size rests on the stated scale and the paper's size, which no dimension confirms."),
            ),
            _ => (None, Source::Assumed, Some("No dimension was read, so the size is a guess. Set --scale.")),
        }
    }

    pub fn settle(&self) -> (Size, Vec<Doubt>) {
        let (units, units_from) = self.units();
        let (scale, scale_from, doubt) = self.scale(units);
        let mut doubts: Vec<Doubt> = doubt.map(|message| Code::SizeUnknown.says(message)).into_iter().collect();
        if self.options.scale.is_some() && scale_from != Source::Option {
            doubts.push(Code::SizeUnknown.says("The file does not state its resolution, so --scale needs --dpi."));
        }
        let has_unit = self.ratio.is_some() || matches!(self.origin, Origin::Cad { .. });
        if units_from == Source::Assumed && has_unit {
            doubts.push(
                Code::UnitsAssumed
                    .says("The sheet does not state its units, so millimetres are assumed. Set them with --units."),
            );
        }
        doubts.extend(self.lettering_doubt(units).filter(|_| !matches!(units_from, Source::Option | Source::Assumed)));
        (Size { units, units_from, scale, scale_from }, doubts)
    }
}
