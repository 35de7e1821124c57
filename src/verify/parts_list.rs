//! Names the parts of a sheet, and counts those that are alike.

use super::{Verdict, lines};
use crate::annotation::Sheet;
use crate::geometry::{Pixels, least};
use crate::solid::Solid;
use crate::solid::projection::Screen;
use crate::views::Arrangement;

/// One distinct part.
pub struct Item {
    pub name: String,
    pub solid: Solid,
    /// The numbers of the assembly's parts that are like it; none for a part that is drawn by itself.
    pub members: Vec<usize>,
}

/// The name in a balloon whose leader ends on each part.
fn ballooned<'a>(parts: &[Solid], arrangement: &Arrangement, sheet: &'a Sheet) -> Vec<Option<&'a str>> {
    let mut names = vec![None; parts.len()];
    for view in &arrangement.views {
        let camera = lines::camera(view, arrangement);
        for balloon in sheet.balloons.iter().filter(|balloon| view.on_sheet.contains(Pixels(balloon.tip))) {
            let nearness =
                |i: usize| Some((i, Screen::new(&parts[i].mesh, &camera).seen_at(view.place(Pixels(balloon.tip)))?));
            if let Some((nearest, _)) = least((0..parts.len()).filter_map(nearness), |own| -own.1) {
                names[nearest] = Some(balloon.name.as_str());
            }
        }
    }
    names
}

/// The distinct parts of an assembly, or of a sheet of several parts; none for a single part.
pub fn items(verdict: &Verdict, sheet: &Sheet) -> Vec<Item> {
    let (Some(solid), Some(arrangement)) = (&verdict.solid, &verdict.arrangement) else { return Vec::new() };
    let (names, mut alike) = (ballooned(&solid.parts, arrangement, sheet), Vec::<Vec<usize>>::new());
    for (i, part) in solid.parts.iter().enumerate() {
        match alike.iter_mut().find(|set| solid.parts[set[0]].mesh.is_congruent(&part.mesh, arrangement.tolerance)) {
            Some(set) => set.push(i),
            None => alike.push(vec![i]),
        }
    }
    let first = Some(solid).filter(|_| alike.is_empty() && !verdict.other_parts.is_empty());
    let assembled = alike.into_iter().map(|set| (&solid.parts[set[0]], set));
    let apart = first.into_iter().chain(&verdict.other_parts).map(|solid| (solid, Vec::new()));
    let item = |(i, (solid, members)): (usize, (&Solid, Vec<usize>))| {
        let name = members.iter().find_map(|&member| names[member]).map_or(format!("part {}", i + 1), String::from);
        Item { name, solid: solid.clone(), members }
    };
    assembled.chain(apart).enumerate().map(item).collect()
}
