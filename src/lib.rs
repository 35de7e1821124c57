//! Turns scanned mechanical drawings into layered DXF and exact STEP solids, offline, on a CPU.
//!
//! Open a [`Document`], [`convert`] a page, and read the [`Conversion`]:
//!
//! ```
//! use scan2solid::{Options, Document, Status, convert};
//!
//! let page = Document::open("scans/bracket.png")?.page(0)?;
//! let result = convert(&page, &Options::default());
//! for finding in result.findings() {
//!     println!("{}: {}", finding.code, finding.message);
//! }
//! assert_eq!(result.status(), Status::Verified);
//! assert!(result.step("bracket").is_some_and(|step| step.contains("CYLINDRICAL_SURFACE")));
//! # Ok::<(), scan2solid::Error>(())
//! ```
//!
//! A [`Batch`] does the same for files and folders, as the `scan2solid convert` command does.
//! A [`Model`] goes on from a solid, to draw, section or mill it.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod allowance;
mod annotation;
mod batch;
mod conversion;
mod cores;
mod corrections;
mod drafting;
mod error;
mod export;
mod facts;
mod fair;
mod finding;
mod geometry;
mod input;
mod layer;
mod lettering;
mod milling;
mod model;
mod network;
mod options;
mod pages;
mod pipeline;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod properties;
mod raster;
mod reconstruct;
mod review;
mod search;
mod segment;
mod signs;
mod solid;
mod timing;
#[cfg(feature = "truck")]
pub mod truck;
mod vectorize;
mod verify;
mod views;

pub use batch::{Batch, SheetSummary};
pub use conversion::Conversion;
pub use drafting::{Drawing, Section};
pub use error::Error;
pub use export::report::{Finding, Status};
pub use input::{Document, Page};
pub use milling::{Milling, Tool, Toolpath, Zero};
pub use model::Model;
pub use options::{Options, Projection, Units};
pub use pipeline::convert;
pub use review::Review;
