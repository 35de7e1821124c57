//! The commands that go on from a solid: `draw`, `section` and `toolpath`.

use super::terminal::{refuse, say};
use super::{positive, projection};
use clap::Args;
use scan2solid::{Error, Milling, Model, Projection, Tool, Zero};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let numbers = text.split(',').map(|number| number.trim().parse().ok().filter(|own: &f64| own.is_finite()));
    numbers
        .collect::<Option<Vec<f64>>>()
        .and_then(|all| all.try_into().ok())
        .ok_or(format!("it must be {N} numbers with commas between"))
}

fn direction(text: &str) -> Result<[f64; 3], String> {
    let (name, sign) =
        (text.trim_start_matches(['+', '-']).to_lowercase(), if text.starts_with('-') { -1.0 } else { 1.0 });
    match ["x", "y", "z"].iter().position(|&axis| axis == name) {
        Some(axis) => Ok([0, 1, 2].map(|k| if k == axis { sign } else { 0.0 })),
        None if ["iso", "isometric"].contains(&text) => Ok([1.0, -1.0, 1.0]),
        None => {
            numbers(text).or(Err("it must be an axis such as z or -x, or three numbers with commas between".into()))
        }
    }
}

fn turn(text: &str) -> Result<([f64; 3], f64), String> {
    let (axis, degrees) =
        text.rsplit_once(',').ok_or("it must be an axis and then degrees, such as z,90 or 1,1,0,45")?;
    Ok((direction(axis)?, numbers::<1>(degrees)?[0]))
}

/// A model, which is scaled, mirrored, turned and moved in that order.
#[derive(Args)]
pub struct Source {
    /// A sheet's result folder, or a STEP or STL file
    model: PathBuf,
    /// Scale the model about the origin
    #[arg(long, value_name = "FACTOR", value_parser = positive)]
    scale: Option<f64>,
    /// Then mirror it in the plane through the origin with this normal: x, y, z or X,Y,Z
    #[arg(long, value_name = "NORMAL", value_parser = direction, allow_hyphen_values = true)]
    mirror: Option<[f64; 3]>,
    /// Then turn it about an axis through the origin, such as z,90 or 1,1,0,45; may be repeated
    #[arg(long, value_name = "AXIS,DEGREES", value_parser = turn, allow_hyphen_values = true)]
    turn: Vec<([f64; 3], f64)>,
    /// Then move it, in millimetres
    #[arg(long = "move", value_name = "X,Y,Z", value_parser = numbers::<3>, allow_hyphen_values = true)]
    shift: Option<[f64; 3]>,
}

impl Source {
    fn open(&self) -> Result<Model, Error> {
        let model = Model::open(&self.model)?.scaled(self.scale.unwrap_or(1.0))?;
        let model = self.mirror.into_iter().try_fold(model, Model::mirrored)?;
        let model = self.turn.iter().try_fold(model, |model, &(axis, degrees)| model.turned(axis, degrees))?;
        model.moved(self.shift.unwrap_or_default())
    }

    /// Whether writing to a file would replace the model.
    fn is_at(&self, out: &Path) -> bool {
        let own = [self.model.clone(), self.model.join("model.step")].map(|path| path.canonicalize().ok());
        out.canonicalize().is_ok_and(|out| own.contains(&Some(out)))
    }
}

#[derive(clap::Subcommand)]
pub enum Command {
    /// Draw a solid in three views, or from one direction
    Draw {
        #[command(flatten)]
        source: Source,
        /// The drawing: .dxf, .svg or .png
        #[arg(short, long, value_name = "FILE")]
        out: PathBuf,
        /// The angle of projection [default: third]
        #[arg(long, value_parser = projection())]
        projection: Option<Projection>,
        /// One view instead, from this side: iso, an axis such as -y, or X,Y,Z
        #[arg(long, value_name = "DIRECTION", value_parser = direction, allow_hyphen_values = true)]
        view: Option<[f64; 3]>,
        /// Draw that view's hidden lines too
        #[arg(long, requires = "view")]
        hidden: bool,
    },
    /// Cut a solid by a plane, and print the cut's area and the solid's volume
    Section {
        #[command(flatten)]
        source: Source,
        /// The plane Ax + By + Cz = D
        #[arg(long, value_name = "A,B,C,D", value_parser = numbers::<4>, allow_hyphen_values = true)]
        plane: [f64; 4],
        /// The hatched cut: .dxf, .svg or .png
        #[arg(short, long, value_name = "FILE")]
        out: Option<PathBuf>,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Write 3-axis G-code that mills a solid from its box
    Toolpath {
        #[command(flatten)]
        source: Source,
        /// The G-code
        #[arg(short, long, value_name = "FILE")]
        out: PathBuf,
        /// A picture of the path
        #[arg(long, value_name = "FILE.svg", value_parser = picture)]
        preview: Option<PathBuf>,
        #[command(flatten)]
        settings: Settings,
    },
}

fn picture(text: &str) -> Result<PathBuf, &'static str> {
    Some(text.into()).filter(|_| text.to_lowercase().ends_with(".svg")).ok_or("its name must end in .svg")
}

#[derive(Args)]
pub struct Settings {
    /// A flat end mill roughs level by level; a ball end mill finishes sloped and curved faces
    #[arg(long, value_parser = ["flat", "ball"], default_value = "flat")]
    tool: String,
    /// The cutter's diameter [default: the largest standard one that fits the smallest hollow]
    #[arg(long, value_name = "MM", value_parser = positive, allow_negative_numbers = true)]
    diameter: Option<f64>,
    /// Between passes [default: 40% of the diameter, or 10% for a ball]
    #[arg(long, value_name = "MM", value_parser = positive, allow_negative_numbers = true)]
    stepover: Option<f64>,
    /// Between levels [default: half the diameter]
    #[arg(long, value_name = "MM", value_parser = positive, allow_negative_numbers = true)]
    stepdown: Option<f64>,
    /// Millimetres a minute
    #[arg(long, value_parser = positive, default_value_t = Milling::default().feed)]
    feed: f64,
    /// Turns a minute
    #[arg(long, value_name = "RPM", value_parser = positive, default_value_t = Milling::default().spindle)]
    spindle: f64,
    /// The model's axis that points at the spindle, such as z or -y
    #[arg(long, value_name = "AXIS", value_parser = direction, default_value = "z", allow_hyphen_values = true)]
    up: [f64; 3],
    /// Where X0 Y0 Z0 is: the model's origin, or the low corner or the middle of the stock's top
    #[arg(long, value_parser = ["model", "corner", "top"], default_value = "model")]
    zero: String,
}

impl Settings {
    fn milling(&self) -> Milling {
        let mut milling = Milling::default();
        milling.tool = if self.tool == "ball" { Tool::Ball } else { Tool::Flat };
        (milling.diameter, milling.stepover, milling.stepdown) = (self.diameter, self.stepover, self.stepdown);
        (milling.feed, milling.spindle, milling.up) = (self.feed, self.spindle, self.up);
        milling.zero = match self.zero.as_str() {
            "corner" => Zero::Corner,
            "top" => Zero::Top,
            _ => Zero::Model,
        };
        milling
    }
}

impl Command {
    /// The output that would replace the model, if any would.
    pub fn clash(&self) -> Option<&Path> {
        let (source, outs) = match self {
            Self::Draw { source, out, .. } => (source, [Some(out), None]),
            Self::Section { source, out, .. } => (source, [out.as_ref(), None]),
            Self::Toolpath { source, out, preview, .. } => (source, [Some(out), preview.as_ref()]),
        };
        outs.into_iter().flatten().map(PathBuf::as_path).find(|out| source.is_at(out))
    }

    pub fn run(&self) -> Result<(), Error> {
        match self {
            Self::Draw { source, out, projection, view: None, .. } => {
                source.open()?.draw(projection.unwrap_or(Projection::Third)).write(out)?
            }
            Self::Draw { source, out, view: Some(view), hidden, projection } => {
                source.open()?.draw_from(*view, *hidden)?.write(out)?;
                projection.iter().for_each(|_| say(std::io::stdout(), "--projection has no effect on one view."));
            }
            Self::Section { source, plane, out, json } => {
                let model = source.open()?;
                let (section, volume) = (model.section(*plane)?, model.volume());
                out.iter().try_for_each(|out| section.drawing().write(out))?;
                let lines = if *json {
                    vec![format!("{{\"area\": {:.4}, \"volume\": {volume:.4}}}", section.area())]
                } else {
                    vec![format!("area {:.4} mm²", section.area()), format!("volume {volume:.4} mm³")]
                };
                lines.iter().for_each(|line| say(std::io::stdout(), line));
            }
            Self::Toolpath { source, out, preview, settings } => {
                let path = source.open()?.toolpath(&settings.milling())?;
                [out].into_iter().chain(preview).try_for_each(|file| path.write(file))?;
                say(std::io::stdout(), &format!("Cutter: {} end mill, {} mm across", settings.tool, path.diameter()));
                path.notes().iter().for_each(|note| say(std::io::stdout(), note));
            }
        }
        Ok(())
    }
}

pub fn run(command: &Command) -> ExitCode {
    if let Some(out) = command.clash() {
        return refuse(&format!("{} is the model itself; choose another name for the output", out.display()));
    }
    match command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error @ Error::Read { .. }) => {
            say(std::io::stderr(), &format!("error: {error}"));
            ExitCode::FAILURE
        }
        Err(error) => refuse(&error.to_string()),
    }
}
