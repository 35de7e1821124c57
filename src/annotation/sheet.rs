//! A drawing with its annotation told from its geometry: what this stage gives to the next.

use super::conventions::Balloon;
use super::{CuttingLine, Dimension, Figure, HatchedArea, Requirement, Size, TitleBlock};
use crate::corrections::Change;
use crate::finding::Doubt;
use crate::geometry::{Bounds, Model, Pixels, Scale, Shape, Vector};
use crate::layer::Layer;
use crate::lettering::{FOREIGN, Reading, Text};
use crate::vectorize::Precision;
use crate::vectorize::{Arrowhead, Wire};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Plain,
    /// In the margin, the title block or a table.
    Framed,
    /// A dimension's text, or its first line.
    Value,
    /// More of a dimension's text, or words that some other stage has used.
    Sequel,
}

/// A line of text as finally read.
#[derive(Clone, Debug)]
pub struct Note {
    pub text: String,
    pub runners_up: Vec<String>,
    /// The reader's probability for the whole text, or 1 if it was typed.
    pub confidence: f64,
    pub bounds: Bounds,
    /// The unit direction in which it reads.
    pub way: Vector,
    /// Its length and its height.
    pub size: Vector,
    pub role: Role,
}

impl Note {
    pub(super) fn new(text: &Text, reading: &Reading, role: Role) -> Self {
        let (runners_up, Reading { text: words, way, size, confidence }) =
            (text.runners_up(&reading.text), reading.clone());
        Self { text: words, runners_up, confidence, bounds: text.bounds, way, size, role }
    }

    /// Whether it is one capital, as names a section, a detail or a datum.
    pub fn is_letter(&self) -> bool {
        self.text.len() == 1 && self.text.chars().all(|own| own.is_ascii_uppercase())
    }

    /// Whether some of it is in a script that we cannot read, so that only its strokes can stand for it.
    pub fn is_foreign(&self) -> bool {
        self.text.contains(FOREIGN)
    }

    /// Whether it has any of some words, which are in capitals.
    pub fn has_any(&self, words: &[&str]) -> bool {
        self.text.to_uppercase().split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&word))
    }

    /// The height to letter it at. A stacked fraction is written on one line, at the sheet's usual height.
    pub fn height(&self, sheet: &Sheet) -> f64 {
        if self.role == Role::Value { self.size.y.min(1.1 * sheet.text_height) } else { self.size.y }
    }
}

/// A drawing with its annotation told from its geometry, in the ink's pixels.
#[derive(Clone)]
pub struct Sheet {
    pub wires: Vec<(Layer, Wire)>,
    /// Lines of the part that are meant but not drawn.
    pub implied: Vec<(Layer, Wire)>,
    /// For each detail, the lines that the view which it enlarges lacks, as they would lie there.
    pub only_in_details: Vec<Vec<Shape>>,
    /// The lines that a reviewer deleted, and all that the reviewer changed.
    pub erased: Vec<Wire>,
    pub changes: Vec<Change>,
    pub arrowheads: Vec<Arrowhead>,
    pub notes: Vec<Note>,
    pub dimensions: Vec<Dimension>,
    pub hatched_areas: Vec<HatchedArea>,
    pub balloons: Vec<Balloon>,
    /// The tolerance frames, datum letters and finish marks.
    pub requirements: Vec<Requirement>,
    pub cutting_lines: Vec<CuttingLine>,
    /// A flat part's thickness in the sheet's unit, with the number of the note that gives it.
    pub thickness: Option<(f64, usize)>,
    /// The same for the radius of all fillets.
    pub general_radius: Option<(f64, usize)>,
    pub title_block: TitleBlock,
    /// Largest first.
    pub figures: Vec<Figure>,
    /// Where a plot shows pictures.
    pub pictures: Vec<Bounds>,
    pub size: Size,
    /// By how much the scale differs across and down, on paper that shrank more one way.
    pub stretch: Vector,
    /// The width of the part's outlines.
    pub outline_width: f64,
    pub text_height: f64,
    pub precision: Precision,
    /// Whether it was made with a CAD system, though it may have been printed and scanned since.
    pub is_by_machine: bool,
    pub doubts: Vec<Doubt>,
}

impl Sheet {
    /// Whether it is the scan of a plotter's print.
    pub fn is_a_print(&self) -> bool {
        self.is_by_machine && self.precision == Precision::Traced
    }

    pub fn on(&self, layer: Layer) -> impl Iterator<Item = &Wire> {
        self.wires.iter().filter(move |(own, _)| *own == layer).map(|(_, wire)| wire)
    }

    /// Whether it has hidden lines or a section.
    pub fn shows_insides(&self) -> bool {
        self.wires.iter().any(|own| matches!(own.0, Layer::Hidden | Layer::Hatch))
    }

    pub fn outlines(&self) -> impl Iterator<Item = Bounds> + '_ {
        self.figures.iter().map(|figure| figure.bounds)
    }

    /// The visible lines of the figure that has some bounds.
    pub fn visible_in<'a>(&'a self, figure: &Bounds) -> impl Iterator<Item = &'a Shape> + use<'a> {
        let margin = figure.grown(self.outline_width);
        self.on(Layer::Visible).map(|wire| &wire.shape).filter(move |shape| margin.contains(shape.middle()))
    }

    /// An undimensioned part is taken at the size that 0.5 mm outlines give it.
    pub fn to_model(&self) -> Scale<Pixels, Model> {
        const USUAL_OUTLINE: Model = Model(0.5);
        self.size.scale.unwrap_or(Scale::matching(Pixels(self.outline_width), USUAL_OUTLINE))
    }

    /// Millimetres a pixel, across and down.
    pub fn millimetres_along(&self) -> Vector {
        self.stretch * self.to_model().unit().0
    }
}
