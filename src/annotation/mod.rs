//! From marks and their readings to a sheet on layers, with its title block and dimension sets.
//!
//! The marks are never changed. Each [`Premise`] gives one reading of them, in which the conventions offer claims on
//! the wires and the cheapest are selected.

mod boxes;
mod choosing;
mod claim;
mod closure;
mod conventions;
pub mod details;
mod dimensions;
mod evidence;
mod figures;
mod flat_patterns;
mod form_ink;
mod formats;
mod frame;
mod general_radius;
pub mod hatched_areas;
mod hole_tables;
mod implied;
mod insets;
mod lost_views;
mod marginalia;
mod mending;
mod open_outlines;
mod outlines;
mod overruns;
mod paper;
mod parallels;
mod pictured;
mod plotted;
mod premises;
mod reading;
mod rereading;
mod scale;
mod screen;
mod sheet;
mod standing_in;
mod stencil;
mod stock;
mod symbols;
mod texts;
mod thickness;
mod title_block;
mod title_fields;
mod values;

pub use conventions::CuttingLine;
pub use details::Figure;
pub use dimensions::Dimension;
pub use dimensions::members::Members;
pub use hatched_areas::HatchedArea;
pub use premises::Premise;
pub use reading::Page;
pub use rereading::{Rereader, Sightings};
pub use scale::{Size, Source};
pub use sheet::{Note, Role, Sheet};
pub use symbols::{Demand, Requirement};
pub use title_block::TitleBlock;
pub use title_fields::Fields;
