//! Drawing, cutting and milling a solid.

use crate::support::*;
use scan2solid::{Conversion, Milling, Model, Projection, Status, Tool};
use std::f64::consts::PI;
use std::process::Command;

fn model_of(conversion: &Conversion) -> Model {
    let folder = tempfile::tempdir().unwrap();
    conversion.write(&folder).unwrap();
    Model::open(&folder).unwrap()
}

fn open_bytes(bytes: &[u8]) -> Result<Model, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    Model::open(&file).map_err(|error| error.to_string())
}

#[track_caller]
fn assert_near(found: f64, wanted: f64, share: f64) {
    assert!((found / wanted - 1.).abs() < share, "{found} is not {wanted}");
}

/// The tip's places along the cutting moves, no more than 0.05 apart.
fn tips(gcode: &str) -> Vec<[f64; 3]> {
    let (mut place, mut found) = ([0.; 3], Vec::new());
    for line in gcode.lines().filter(|line| line.starts_with("G0 ") || line.starts_with("G1 ")) {
        let from = place;
        for word in line.split(' ') {
            "XYZ".find(&word[..1]).into_iter().for_each(|k| place[k] = word[1..].parse::<f64>().unwrap());
        }
        let steps = (0..3).map(|k| (place[k] - from[k]).abs() / 0.05).fold(1., f64::max).ceil();
        let along =
            (1..=steps as u32).map(|i| [0, 1, 2].map(|k| from[k] + (place[k] - from[k]) * f64::from(i) / steps));
        found.extend(along.filter(|_| line.starts_with("G1")));
    }
    found
}

#[test]
fn a_drawing_in_either_angle_converts_to_the_same_solid() {
    for projection in [Projection::First, Projection::Third] {
        let again = convert_bytes(model_of(&plate().convert()).draw(projection).dxf());
        assert_eq!(again.status(), Status::Verified, "{:?}", again.findings());
        assert_solid(&again, PLATE_SIZE, PLATE_VOLUME);
        assert_eq!(values(&again), [10., 12., 40., 60.]);
    }
}

#[test]
fn a_section_is_in_true_shape_however_the_model_is_placed() {
    let model = model_of(&plate().convert());
    assert_near(model.volume(), PLATE_VOLUME, 2e-4);
    let slanted = model.section([0., 0.1, 1., 7.]).unwrap();
    assert_near(slanted.area(), (2400. - 36. * PI) * 1.01f64.sqrt(), 2e-4);
    assert!(slanted.drawing().dxf().contains("HATCH"));
    assert_near(model.section([0., 0., 1., 0.]).unwrap().area(), 2400. - 36. * PI, 2e-4);
    let placed = model.scaled(2.).unwrap().mirrored([1., 0., 0.]).unwrap().turned([0., 0., 1.], 90.).unwrap();
    // The hole's axis has gone from x = 20 to y = -40, and then to y = 0.
    assert_near(
        placed.moved([0., 40., 0.]).unwrap().section([0., 1., 0., 0.]).unwrap().area(),
        (80. - 24.) * 20.,
        1e-3,
    );
}

#[test]
fn the_cutter_is_chosen_to_fit_the_hole_and_one_too_large_is_told_where() {
    let (model, mut milling) = (model_of(&plate().convert()), Milling::default());
    let fitting = model.toolpath(&milling).unwrap();
    assert_eq!((fitting.diameter(), fitting.notes()), (10., &[][..]));
    let picture = fitting.svg();
    assert!(
        picture
            .find("id=\"part\"")
            .is_some_and(|part| picture[part..].contains("hsl(") && !picture[..part].contains("hsl("))
    );
    milling.diameter = Some(16.);
    assert!(model.toolpath(&milling).unwrap().notes()[0].contains("(20.0, 20.0, "));
    milling.up = [0., -1., 0.];
    let sideways = model.toolpath(&milling).unwrap();
    assert!(sideways.notes()[0].contains("cannot be reached") && sideways.gcode().contains("G0 Y-5.0000\n"));
}

/// Table 1 of Kim, Hong and Cho: a block with a half-round groove in its end and a wavy one in its top, at 10 mm a unit.
#[test]
fn the_papers_first_example_goes_from_views_to_tool_path() {
    let across = [
        200, 200, 202, 206, 213, 236, 266, 300, 334, 350, 382, 450, 518, 550, 566, 600, 634, 650, 664, 682, 691, 694,
        699, 700,
    ];
    let up = [
        500, 491, 483, 466, 450, 423, 406, 400, 406, 413, 428, 440, 428, 413, 406, 400, 406, 413, 423, 443, 458, 466,
        483, 500,
    ];
    let curve: Vec<(f64, f64)> =
        across.iter().zip(up).map(|(&x, z)| (f64::from(x) / 10., f64::from(z) / 10.)).collect();
    let mut dxf = Dxf::default();
    dxf.path(&[(20., 50.), (10., 50.), (10., 10.), (90., 10.), (90., 20.)]).path(&[(90., 40.), (90., 50.), (70., 50.)]);
    let fit_points: Vec<String> = curve.iter().map(|(x, z)| format!("11 {x}, 21 {z}")).collect();
    dxf.arc((90., 30.), 10., 90., 270.).add(&format!("0 SPLINE, 71 3, 74 24, {}", fit_points.join(",")));
    dxf.view(0., 80.)
        .rectangle(10., 0., 80., 40.)
        .rectangle(20., 0., 50., 40.)
        .dashes("HIDDEN")
        .path(&[(80., 0.), (80., 40.)]);
    dxf.view(130., 0.).rectangle(0., 10., 40., 40.).rectangle(0., 20., 40., 20.);
    let model = model_of(&dxf.convert());
    let groove: f64 = curve.windows(2).map(|p| (p[1].0 - p[0].0) * (50. - (p[0].1 + p[1].1) / 2.)).sum();
    assert_near(model.section([0., 1., 0., 20.]).unwrap().area(), 3200. - 50. * PI - groove, 0.003);

    let mut milling = Milling::default();
    (milling.tool, milling.diameter, milling.stepover) = (Tool::Ball, Some(6.), Some(3.));
    // The model's corner is at the origin. The ball rolls along the whole curve, and never through it.
    let centers: Vec<[f64; 3]> =
        tips(model.toolpath(&milling).unwrap().gcode()).iter().map(|p| [p[0] + 10., p[1], p[2] + 13.]).collect();
    for &(x, z) in &curve[4..20] {
        let nearest = centers
            .iter()
            .filter(|p| (5. ..35.).contains(&p[1]))
            .map(|p| (p[0] - x).hypot(p[2] - z))
            .fold(f64::MAX, f64::min);
        assert!((nearest - 3.).abs() < 0.15, "the ball passes {nearest} from {x}, {z}");
    }
    (milling.tool, milling.up) = (Tool::Flat, [0., 1., 0.]);
    let rim = tips(model.toolpath(&milling).unwrap().gcode())
        .into_iter()
        .filter(|p| p[0] < 80. && p[0] > 60. && (p[2] - 20.).abs() < 10.);
    assert_near(rim.map(|p| (p[0] - 80.).hypot(p[2] - 20.)).fold(0., f64::max), 7., 0.005);
}

#[test]
fn a_flat_cutter_never_plunges_into_the_stock_and_the_zero_can_be_its_top() {
    let mut milling = Milling::default();
    (milling.diameter, milling.zero) = (Some(6.), scan2solid::Zero::Top);
    let path = model_of(&plate().convert()).toolpath(&milling).unwrap();
    let (mut floor, places) = (0., tips(path.gcode()));
    // Between passes the cutter rises, out of the list's sight.
    for pair in places.windows(2).filter(|pair| pair[1][2] <= pair[0][2]) {
        let (run, drop) = ((pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1]), pair[0][2] - pair[1][2]);
        assert!(drop < 0.06 * run + 1e-3 || pair[1][2] > floor, "{pair:?} is below {floor}");
        floor = if drop == 0. && run > 0. && pair[1][2] < 0. { pair[1][2] } else { floor };
    }
    let extreme = |k: usize, sign: f64| places.iter().map(|p| sign * p[k]).fold(f64::MIN, f64::max);
    assert!((extreme(0, 1.) - extreme(0, -1.)).abs() < 0.01 && extreme(2, -1.) == 10.);
    assert!(["G54", "G61", "M3 S8000\nG4 P3"].iter().all(|words| path.gcode().contains(words)));
}

#[test]
fn a_damaged_or_open_model_is_refused_with_its_cause() {
    let result = plate().convert();
    let (step, mut stl) = (result.step("plate").unwrap().into_bytes(), result.stl().unwrap());
    assert_near(open_bytes(&stl).unwrap().volume(), PLATE_VOLUME, 1e-3);
    stl.truncate(stl.len() - 50);
    let count = (stl.len() as u32 - 84) / 50;
    stl[80..84].copy_from_slice(&count.to_le_bytes());
    for (bytes, cause) in [(&stl[..], "is open near"), (&step[..900], "cut short"), (b"hello", "neither")] {
        assert!(open_bytes(bytes).err().unwrap().contains(cause), "{cause}");
    }
}

#[test]
fn the_commands_refuse_nonsense_and_write_nothing() {
    let folder = tempfile::tempdir().unwrap();
    plate().convert().write(folder.path().join("plate")).unwrap();
    let run = |call: &str| {
        let output =
            Command::new(env!("CARGO_BIN_EXE_scan2solid")).current_dir(&folder).args(call.split(' ')).output().unwrap();
        (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    };
    for (call, status, cause) in [
        ("section plate --plane=0,0,1,11 -o a.svg", 2, "misses the solid"),
        ("section plate --plane=0,0,0,1 -o a.svg", 2, "not all 0"),
        ("toolpath plate --diameter -3 -o a.svg", 2, "above 0"),
        ("toolpath plate --diameter 4 --stepover 5 -o a.svg", 2, "no more than the diameter"),
        ("toolpath plate --stepdown 0.00001 -o a.svg", 2, "50,000 passes"),
        ("toolpath plate -o plate/model.step", 2, "the model itself"),
        ("draw plate -o a.pdf", 2, ".dxf, .svg or .png"),
        ("draw nothing.step -o a.svg", 1, "nothing.step"),
    ] {
        let (found, message) = run(call);
        assert!(found == status && message.contains(cause), "{call}: {found} {message}");
    }
    assert!(!folder.path().join("a.svg").exists());
    let printed: serde_json::Value =
        serde_json::from_str(&run("section plate --plane=-1,0,0,-50 -o a.svg --json").1).unwrap();
    assert_eq!(printed["area"], 400.);
    assert_eq!(run("draw plate --view iso --turn z,30 -o a.png").0, 0);
    assert!(image::open(folder.path().join("a.png")).unwrap().to_luma8().pixels().any(|pixel| pixel[0] == 0));
}
