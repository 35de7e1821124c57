//! The words that follow a hole's diameter.

use super::numbers::Cursor;
use crate::options::Units;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Depth {
    Through,
    Blind(f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mouth {
    Counterbore {
        diameter: f64,
        depth: Option<f64>,
    },
    /// Its angle may be left to the standard.
    Countersink {
        diameter: f64,
        degrees: Option<f64>,
    },
}

/// Lengths are in the sheet's unit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Hole {
    pub depth: Option<Depth>,
    pub mouth: Option<Mouth>,
    /// For a thread, the diameter that is drilled before tapping.
    pub tap_drill: Option<f64>,
    /// Whether that comes from a table, since the callout does not give it.
    pub is_drill_looked_up: bool,
    pub pitch_circle: Option<f64>,
    pub is_evenly_spaced: bool,
}

/// What CAD systems write for a through hole, in their main languages.
const THROUGH: &[&str] = &[
    "THRU ALL",
    "THROUGH ALL",
    "THROUGH",
    "THRU",
    "DURCH ALLES",
    "DURCH",
    "A TRAVERS TOUT",
    "DÉBOUCHANT",
    "POR TODO",
    "PASANTE",
    "PASSANTE",
    "完全贯穿",
    "贯穿",
    "通孔",
    "貫通",
];

fn depth(cursor: &mut Cursor) -> Option<f64> {
    let before = |cursor: &mut Cursor| cursor.word(&["↧", "DEEP", "DEPTH", "PROF.", "深"]).and_then(|()| cursor.size());
    let after = |cursor: &mut Cursor| {
        cursor.times();
        cursor.size().filter(|_| cursor.word(&["DEEP", "DP", "TIEF"]).is_some())
    };
    cursor.attempt(before).or_else(|| cursor.attempt(after))
}

fn diameter(cursor: &mut Cursor) -> Option<f64> {
    cursor.word(&["Ø"]);
    cursor.size().inspect(|_| {
        cursor.word(&["DIA"]);
    })
}

fn mouth(cursor: &mut Cursor) -> Option<Mouth> {
    const COUNTERBORE: &[&str] = &["⌴", "CBORE", "C'BORE", "C/BORE", "COUNTERBORE", "DIN 974 -", "DIN 974", "DIN974"];
    const COUNTERSINK: &[&str] = &["⌵", "CSK", "C'SINK", "CSINK", "COUNTERSINK"];
    let by = |cursor: &mut Cursor<'_>| cursor.attempt(|cursor| cursor.times().and_then(|()| cursor.size()));
    if cursor.word(COUNTERBORE).is_some() {
        let diameter = diameter(cursor)?;
        while cursor.attempt(|own| own.word(&["+", "-", "±"]).and(own.value()).filter(|&size| size < 1.0)).is_some() {}
        return Some(Mouth::Counterbore { diameter, depth: depth(cursor).or_else(|| by(cursor)) });
    }
    // Where the sign is missing, the angle still says what it is.
    let has_angle = || {
        Cursor(cursor.0).attempt(|own| own.word(&["Ø"]).and(own.size()).and(by(own)).filter(|&degrees| degrees >= 60.0))
    };
    if has_angle().is_none() {
        cursor.word(COUNTERSINK)?;
    }
    let (diameter, degrees) = (diameter(cursor)?, by(cursor).filter(|&degrees| degrees < 180.0));
    cursor.word(&["°"]);
    Some(Mouth::Countersink { diameter, degrees })
}

fn pitch_circle(cursor: &mut Cursor) -> Option<f64> {
    const NAMES: &[&str] = &["PCD", "P.C.D.", "P.C.D", "B.C.", "BC"];
    cursor.word(&["ON A", "ON"]);
    let is_named = cursor.word(NAMES).is_some();
    diameter(cursor).filter(|_| is_named || cursor.word(NAMES).is_some())
}

impl Mouth {
    pub fn diameter(self) -> f64 {
        let (Self::Counterbore { diameter, .. } | Self::Countersink { diameter, .. }) = self;
        diameter
    }
}

impl Hole {
    pub fn is_through(&self) -> bool {
        self.depth == Some(Depth::Through)
    }

    pub fn blind_depth(&self) -> Option<f64> {
        if let Some(Depth::Blind(depth)) = self.depth { Some(depth) } else { None }
    }

    /// In millimetres, and with the angle that a countersink has in the sheet's standard if none is written.
    pub fn in_millimetres(self, units: Units) -> Self {
        /// Degrees: ISO 15065's, and ASME B18.6.3's for inch screws.
        const USUAL_ANGLES: [f64; 2] = [90.0, 82.0];
        let (unit, usual) =
            (units.millimetres(), USUAL_ANGLES[usize::from(matches!(units, Units::Inch | Units::Foot))]);
        let times = |length: Option<f64>| length.map(|length| length * unit);
        let depth =
            self.depth.map(|depth| if let Depth::Blind(depth) = depth { Depth::Blind(depth * unit) } else { depth });
        let mouth = self.mouth.map(|mouth| match mouth {
            Mouth::Counterbore { diameter, depth } => {
                Mouth::Counterbore { diameter: diameter * unit, depth: times(depth) }
            }
            Mouth::Countersink { diameter, degrees } => {
                Mouth::Countersink { diameter: diameter * unit, degrees: degrees.or(Some(usual)) }
            }
        });
        Self { depth, mouth, tap_drill: times(self.tap_drill), pitch_circle: times(self.pitch_circle), ..self }
    }

    /// Takes one phrase, if the text goes on with one.
    pub fn take(&mut self, cursor: &mut Cursor) -> Option<()> {
        if cursor.word(THROUGH).is_some() {
            self.depth = Some(Depth::Through);
        } else if let Some(Mouth::Counterbore { depth: own @ None, .. }) = &mut self.mouth
            && let Some(depth) = depth(cursor)
        {
            *own = Some(depth);
        } else if let Some(depth) = depth(cursor) {
            // A thread's callout gives its own depth and the drill's, which is the deeper.
            self.depth = Some(match self.depth {
                Some(Depth::Blind(other)) => Depth::Blind(depth.max(other)),
                other => other.unwrap_or(Depth::Blind(depth)),
            });
        } else if let Some(mouth) = cursor.attempt(mouth) {
            self.mouth = Some(mouth);
        } else if let Some(diameter) = cursor.attempt(pitch_circle) {
            self.pitch_circle = Some(diameter);
        } else if self.tap_drill.is_some() && cursor.0.trim_start().starts_with('Ø') {
            (self.tap_drill, self.is_drill_looked_up) = (Some(cursor.attempt(diameter)?), false);
        } else {
            cursor.word(&["EQUALLY SPACED", "EQUALLYSPACED", "EQUISPACED", "EQ SP", "EQ. SP", "EQS"])?;
            self.is_evenly_spaced = true;
        }
        Some(())
    }
}
