//! A random solid, projected and reconstructed, gives the same projections.
//! The solids are cubes on a grid, and the projector here shares nothing with the product's.

use crate::support::Dxf;
use std::collections::{BTreeMap, BTreeSet};

const SIZE: [i32; 3] = [7, 5, 4];
const UNIT: f64 = 10.0;
/// Third angle: each view's rightward, upward and depth axis, the viewer's side, and its place on the sheet.
const VIEWS: [([usize; 3], i32, (f64, f64)); 3] =
    [([0, 2, 1], -1, (0., 0.)), ([0, 1, 2], 1, (0., 70.)), ([1, 2, 0], 1, (100., 0.))];

type Cubes = BTreeSet<[i32; 3]>;
/// Unit lines by view, start and direction, with whether each is in view.
type Projections = BTreeMap<(usize, [i32; 2], usize), bool>;

fn grid() -> impl Iterator<Item = [i32; 3]> {
    (0..SIZE.iter().product()).map(|i: i32| [i % SIZE[0], i / SIZE[0] % SIZE[1], i / SIZE[0] / SIZE[1]])
}

/// `None` if two cubes meet only along an edge, which no part does.
fn project(cubes: &Cubes) -> Option<Projections> {
    let mut lines = Projections::new();
    for (view, ([right, up, depth], side, _)) in VIEWS.into_iter().enumerate() {
        let starts = (0..=SIZE[right]).flat_map(|u| (0..=SIZE[up]).map(move |v| [u, v]));
        for (start, along) in starts.flat_map(|start| [(start, 0), (start, 1)]) {
            let beside = |step: i32| {
                [0, 1].map(|back| {
                    let mut cube = [0; 3];
                    (cube[right], cube[up], cube[depth]) =
                        (start[0], start[1], if side > 0 { SIZE[depth] - 1 - step } else { step });
                    cube[[up, right][along]] -= back;
                    cubes.contains(&cube)
                })
            };
            let mut is_clear = true;
            for (near, far) in (0..=SIZE[depth]).map(|step| (beside(step - 1), beside(step))) {
                if near[0] != near[1] && far == [near[1], near[0]] {
                    return None;
                }
                is_clear &= near == [false; 2];
                if near.iter().chain(&far).filter(|&&filled| filled).count() % 2 == 1 {
                    *lines.entry((view, start, along)).or_default() |= is_clear;
                }
            }
        }
    }
    Some(lines)
}

fn is_one_piece(cubes: &Cubes) -> bool {
    let (mut left, mut open) = (cubes.clone(), Vec::from_iter(cubes.first().copied()));
    while let Some(cube) = open.pop() {
        if left.remove(&cube) {
            open.extend((0..6).map(|i| std::array::from_fn(|k| cube[k] + if k == i / 2 { [-1, 1][i % 2] } else { 0 })));
        }
    }
    left.is_empty()
}

/// A block with steps, slots and pockets cut from its faces, which still fills its box.
fn random_part(rng: &mut fastrand::Rng) -> Projections {
    loop {
        let mut cubes: Cubes = grid().collect();
        for _ in 0..rng.u32(2..7) {
            let mut spans = SIZE.map(|size| [rng.i32(0..size), rng.i32(0..size)]).map(|[a, b]| [a.min(b), a.max(b)]);
            let (axis, end) = (rng.usize(..3), rng.usize(..2));
            spans[axis][end] = [0, SIZE[axis]][end];
            cubes.retain(|cube| (0..3).any(|k| cube[k] < spans[k][0] || cube[k] > spans[k][1]));
        }
        let fills_box = (0..3).all(|k| [0, SIZE[k] - 1].iter().all(|&end| cubes.iter().any(|cube| cube[k] == end)));
        if let Some(lines) = project(&cubes).filter(|_| fills_box && is_one_piece(&cubes)) {
            return lines;
        }
    }
}

/// The cubes whose middles lie inside a binary STL's surface.
fn cubes_in(stl: &[u8]) -> Cubes {
    let value =
        |facet: &[u8], i: usize| f64::from(f32::from_le_bytes(facet[12 + 4 * i..][..4].try_into().unwrap())) / UNIT;
    let triangles: Vec<[[f64; 3]; 3]> =
        stl[84..].chunks(50).map(|facet| [0, 3, 6].map(|corner| [0, 1, 2].map(|k| value(facet, corner + k)))).collect();
    let is_above = |t: &[[f64; 3]; 3], [x, y, z]: [f64; 3]| {
        let turns = [0, 1, 2]
            .map(|i| (t[(i + 1) % 3][0] - t[i][0]) * (y - t[i][1]) - (t[(i + 1) % 3][1] - t[i][1]) * (x - t[i][0]));
        t[0][2] > z && (turns.iter().all(|&turn| turn > 0.0) || turns.iter().all(|&turn| turn < 0.0))
    };
    grid()
        .filter(|cube| {
            triangles
                .iter()
                .filter(|t| is_above(t, [0, 1, 2].map(|k| f64::from(cube[k]) + [0.4871, 0.5313, 0.5][k])))
                .count()
                % 2
                == 1
        })
        .collect()
}

#[test]
fn a_reconstructed_solid_has_the_projections_that_it_came_from() {
    for seed in 0..40 {
        let lines = random_part(&mut fastrand::Rng::with_seed(seed));
        let mut dxf = Dxf::default();
        dxf.view(0., 0.).text((200., -30.), "THIRD ANGLE PROJECTION");
        for (&(view, start, along), &in_view) in &lines {
            let place =
                |step: i32| [0, 1].map(|k| f64::from(start[k] + if k == along { step } else { 0 }) * UNIT).into();
            dxf.view(VIEWS[view].2.0, VIEWS[view].2.1)
                .dashes(if in_view { "CONTINUOUS" } else { "HIDDEN" })
                .path(&[place(0), place(1)]);
        }
        let result = dxf.convert();
        let stl = result.stl().unwrap_or_else(|| panic!("seed {seed}: {:?}", result.findings()));
        assert!(project(&cubes_in(&stl)) == Some(lines), "seed {seed}: {:?}", result.findings());
    }
}
