//! What a stage could not settle. Any finding keeps a sheet from being verified.

use crate::geometry::{Pixels, Point};

/// `docs/results.md` explains each code to users; a released code never changes its meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Code {
    Unreadable,
    InternalError,
    Blank,
    CorrectionUnused,
    CorrectionClash,
    EntityUnread,
    TooBusy,
    PageRestored,
    OutlineOpen,
    NoViews,
    NoSolid,
    OutOfTime,
    SeveralParts,
    FigureIgnored,
    SizeUnknown,
    UnitsAssumed,
    ShapeAssumed,
    ProjectionUnknown,
    Ambiguous,
    DimensionConflict,
    OutOfScale,
    LooselyDrawn,
    DimensionReread,
    DimensionTabled,
    CountDiffers,
    DimensionUnread,
    DimensionUntied,
    NoteNotModelled,
    LineUnexplained,
    EdgeUndrawn,
    VisibilityDiffers,
    InkUnexplained,
    InexactSolid,
    NotReconstructed,
}

impl Code {
    pub fn name(self) -> &'static str {
        match self {
            Self::Unreadable => "unreadable",
            Self::InternalError => "internal-error",
            Self::Blank => "blank",
            Self::CorrectionUnused => "correction-unused",
            Self::CorrectionClash => "correction-clash",
            Self::EntityUnread => "entity-unread",
            Self::TooBusy => "too-busy",
            Self::PageRestored => "page-restored",
            Self::OutlineOpen => "outline-open",
            Self::NotReconstructed => "not-reconstructed",
            Self::NoViews => "no-views",
            Self::NoSolid => "no-solid",
            Self::OutOfTime => "out-of-time",
            Self::SeveralParts => "several-parts",
            Self::FigureIgnored => "figure-ignored",
            Self::SizeUnknown => "size-unknown",
            Self::UnitsAssumed => "units-assumed",
            Self::ShapeAssumed => "shape-assumed",
            Self::ProjectionUnknown => "projection-unknown",
            Self::Ambiguous => "ambiguous",
            Self::DimensionConflict => "dimension-conflict",
            Self::OutOfScale => "out-of-scale",
            Self::DimensionReread => "dimension-reread",
            Self::DimensionTabled => "dimension-tabled",
            Self::CountDiffers => "count-differs",
            Self::LooselyDrawn => "loosely-drawn",
            Self::DimensionUnread => "dimension-unread",
            Self::DimensionUntied => "dimension-untied",
            Self::NoteNotModelled => "note-not-modelled",
            Self::LineUnexplained => "line-unexplained",
            Self::EdgeUndrawn => "edge-undrawn",
            Self::VisibilityDiffers => "visibility-differs",
            Self::InkUnexplained => "ink-unexplained",
            Self::InexactSolid => "inexact-solid",
        }
    }

    /// What several findings of this kind have in common, if they differ only in their places and their values.
    pub fn cause(self) -> Option<&'static str> {
        Some(match self {
            Self::DimensionConflict => "Some values disagree with their lines or with each other.",
            Self::OutOfScale => "The solid follows some written values that the views are not drawn to.",
            Self::DimensionReread => "Some values look like others, and were read as fits their lines.",
            Self::DimensionTabled => "Some sizes are given as letters, whose values are written elsewhere.",
            Self::CountDiffers => "Some callouts count more holes than their views show.",
            Self::DimensionUnread => "Some arrowheads have no value, or some values no lines.",
            Self::DimensionUntied => "Some dimensions measure lines that are in no view.",
            Self::NoteNotModelled => "Some notes were not used for the solid.",
            Self::LineUnexplained => "Some drawn lines are no edges of the solid.",
            Self::EdgeUndrawn => "The solid has some edges that are not drawn.",
            Self::VisibilityDiffers => "Some lines are solid where the solid's edge is hidden, or the reverse.",
            _ => return None,
        })
    }

    /// The kind of correction that most often mends it.
    pub fn mend(self) -> Option<&'static str> {
        Some(match self {
            Self::OutlineOpen => "join",
            Self::NoViews | Self::NoSolid | Self::SeveralParts | Self::FigureIgnored => "figure",
            Self::SizeUnknown | Self::DimensionUnread => "measure",
            Self::UnitsAssumed => "units",
            Self::ProjectionUnknown => "projection",
            Self::Ambiguous | Self::LooselyDrawn => "alternative",
            Self::DimensionConflict | Self::OutOfScale | Self::DimensionReread | Self::DimensionTabled => "retype",
            Self::CountDiffers => "pattern",
            Self::DimensionUntied => "dismiss",
            Self::LineUnexplained | Self::VisibilityDiffers => "layer",
            Self::EdgeUndrawn | Self::InkUnexplained => "bar",
            Self::ShapeAssumed => "flat",
            _ => return None,
        })
    }

    /// A finding about one place.
    pub fn at(self, place: Pixels<Point>, message: impl Into<String>) -> Doubt {
        Doubt { code: self, message: message.into(), at: Some(place) }
    }

    /// A finding about the sheet as a whole.
    pub fn says(self, message: impl Into<String>) -> Doubt {
        Doubt { code: self, message: message.into(), at: None }
    }
}

/// A finding before it is placed on the source page.
#[derive(Clone, Debug)]
pub struct Doubt {
    pub code: Code,
    pub message: String,
    pub at: Option<Pixels<Point>>,
}
