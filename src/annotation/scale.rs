//! Settles the sheet's unit and the part's size. What is not known is a finding, never a silent guess.

use super::{Dimension, TitleBlock};
use crate::finding::{Code, Doubt};
use crate::geometry::{Model, Paper, Pixels, Scale};
use crate::options::{Options, Units};
use crate::vectorize::Origin;
use serde::Serialize;

/// A CAD drawing is at full size or at a round scale, which its rounded dimensions give to within this share.
const ROUNDING: f64 = 0.005;
/// The share by which paper and scanners leave a sheet off its stated scale.
const SHRINKAGE: f64 = 0.02;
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
    pub origin: &'a Origin,
    /// If the user or the file says.
    pub paper: Option<Scale<Pixels, Paper>>,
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

    fn notation(&self) -> Option<Units> {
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
        let declared = if let Origin::Cad { units, .. } = self.origin { *units } else { None };
        let offers = [
            (self.options.units, Source::Option),
            (self.title_block.units, Source::TitleBlock),
            (self.notation(), Source::Notation),
            (declared, Source::File),
            (self.agreeing_units(), Source::Dimensions),
        ];
        offers.into_iter().find_map(|(units, source)| Some((units?, source))).unwrap_or((Units::Mm, Source::Assumed))
    }

    /// The scale, where that came from, and any reason to doubt it.
    fn scale(&self, units: Units) -> (Option<Scale<Pixels, Model>>, Source, Option<&'static str>) {
        const ONE_DIMENSION: &str = "The size rests on one dimension, which no other confirms.";
        let (full_size, by_dimensions) = match self.origin {
            Origin::Cad { pixel, .. } => (
                Some(by_ratio(*pixel, units)),
                self.ratio.map(|ratio| by_ratio(round_scale(ratio / pixel) * pixel, units)),
            ),
            Origin::Traced | Origin::Plotted { .. } => (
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
        match (by_dimensions, full_size) {
            (Some(scale), _) => {
                let is_confirmed = [by_title, full_size.filter(|_| is_cad)]
                    .into_iter()
                    .flatten()
                    .any(|own| scale.off(own) < SHRINKAGE);
                (Some(scale), Source::Dimensions, (self.lengths() == 1 && !is_confirmed).then_some(ONE_DIMENSION))
            }
            (None, Some(full_size)) if is_cad => {
                let doubt = "The sheet states a scale, but no dimension tells whether the file is drawn to it.";
                (Some(full_size), Source::File, stated.is_some_and(|scale| scale != 1.0).then_some(doubt))
            }
            _ if by_title.is_some() => (
                by_title,
                Source::TitleBlock,
                Some("The size rests on the stated scale and the file's resolution, which no dimension confirms."),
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
        (Size { units, units_from, scale, scale_from }, doubts)
    }
}
