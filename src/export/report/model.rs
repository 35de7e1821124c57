//! The report's account of the part: its size, its views and its solid.

use super::{Source, rounded};
use crate::annotation::{self, Fields, Sheet};
use crate::geometry::Pixels;
use crate::options::{Projection, Units};
use crate::verify::Verdict;
use crate::verify::parts_list::Item;
use crate::views::{self, Content, Continuity, Topology};
use serde::Serialize;

#[derive(Serialize, Default)]
struct TitleBlock {
    #[serde(flatten)]
    fields: Fields,
    units: Option<Units>,
}

#[derive(Serialize)]
struct Solid {
    size: [f64; 3],
    volume: f64,
    faces: usize,
    alternatives: usize,
}

#[derive(Serialize)]
struct Loop {
    inside: [f64; 2],
    area: f64,
    topology: Topology,
    continuity: Continuity,
    content: Content,
}

#[derive(Serialize)]
struct View {
    name: &'static str,
    corners: [[f64; 2]; 2],
    section: bool,
    loops: usize,
    loop_attributes: Vec<Loop>,
}

#[derive(Serialize)]
struct Measured {
    what: &'static str,
    value: f64,
    at: [f64; 2],
}

#[derive(Serialize)]
struct Part {
    name: String,
    count: usize,
    size: [f64; 3],
    volume: f64,
}

#[derive(Serialize, Default)]
pub struct Model {
    units: Option<Units>,
    units_from: Option<annotation::Source>,
    mm_per_pixel: Option<f64>,
    scale: Option<f64>,
    scale_from: Option<annotation::Source>,
    projection: Option<Projection>,
    projection_from: Option<annotation::Source>,
    title_block: TitleBlock,
    solid: Option<Solid>,
    views: Vec<View>,
    measured: Vec<Measured>,
    parts: Vec<Part>,
}

fn solid(solid: &crate::solid::Solid, alternatives: usize) -> Solid {
    let (low, high) = solid.mesh.bounds();
    Solid {
        size: (high - low).map(rounded).into(),
        volume: rounded(solid.volume()),
        faces: solid.brep.faces.len(),
        alternatives,
    }
}

fn view(view: &views::View, source: &Source) -> View {
    let attributes = |own: &views::Loop| Loop {
        inside: source.place(view.pixel(own.region.inner_point())),
        area: rounded(own.region.area()),
        topology: own.topology,
        continuity: own.continuity,
        content: own.content,
    };
    View {
        name: view.facing.name(),
        corners: [view.on_sheet.0.low, view.on_sheet.0.high].map(|corner| source.place(Pixels(corner))),
        section: !view.hatching.is_empty(),
        loops: view.loops.len(),
        loop_attributes: view.loops.iter().map(attributes).collect(),
    }
}

impl Model {
    pub fn new(sheet: &Sheet, verdict: &Verdict, items: &[Item], source: &Source) -> Self {
        let part = |item: &Item| {
            let Solid { size, volume, .. } = solid(&item.solid, 0);
            Part { name: item.name.clone(), count: item.members.len().max(1), size, volume }
        };
        let arrangement = verdict.arrangement.as_ref();
        let measured = arrangement.iter().flat_map(|arrangement| &arrangement.sizing.measured).map(|own| Measured {
            what: own.axis.map_or("radius", |axis| ["x", "y", "z"][axis]),
            value: rounded(own.value),
            at: source.place(own.at),
        });
        Self {
            units: Some(sheet.size.units),
            units_from: Some(sheet.size.units_from),
            mm_per_pixel: Some(sheet.to_model().unit().0 / source.zoom()),
            scale: source.paper.map(|paper| rounded(paper.unit().0 / sheet.to_model().unit().0)),
            scale_from: Some(sheet.size.scale_from),
            projection: arrangement.and_then(|arrangement| arrangement.projection),
            projection_from: arrangement.and_then(|arrangement| arrangement.projection_from),
            title_block: TitleBlock { fields: sheet.title_block.fields.clone(), units: sheet.title_block.units },
            solid: verdict.solid.as_ref().map(|own| solid(own, verdict.alternatives.len())),
            parts: items.iter().map(part).collect(),
            views: arrangement.iter().flat_map(|arrangement| &arrangement.views).map(|own| view(own, source)).collect(),
            measured: measured.collect(),
        }
    }
}
