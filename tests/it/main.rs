//! Tests of the library and the command, as their users call them. One binary keeps the build short.

mod archive;
mod assemblies;
mod busy_sheets;
mod cases;
mod command;
mod conventions;
mod corrections;
mod dimensions;
mod dxf_input;
mod dxf_spaces;
mod engine;
mod formats;
mod hand_drawn;
mod limits;
mod models;
mod paper;
mod pdf;
mod plots;
mod random_solids;
mod released;
mod scans;
mod server;
mod support;
mod tiffs;
mod vectors;
