//! The words that follow a hole's diameter.

use super::numbers::Cursor;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Depth {
    Through,
    Blind(f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mouth {
    Counterbore { diameter: f64, depth: Option<f64> },
    Countersink { diameter: f64, degrees: f64 },
}

/// Lengths are in the sheet's unit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Hole {
    pub depth: Option<Depth>,
    pub mouth: Option<Mouth>,
    /// For a thread, the diameter that is drilled before tapping.
    pub tap_drill: Option<f64>,
    pub pitch_circle: Option<f64>,
    pub is_evenly_spaced: bool,
}

/// ISO 261's coarse pitches, each with the largest diameter that has it.
const COARSE_PITCHES: [(f64, f64); 16] = [
    (1.6, 0.35),
    (2.0, 0.4),
    (2.5, 0.45),
    (3.0, 0.5),
    (4.0, 0.7),
    (5.0, 0.8),
    (7.0, 1.0),
    (8.0, 1.25),
    (10.0, 1.5),
    (12.0, 1.75),
    (16.0, 2.0),
    (22.0, 2.5),
    (27.0, 3.0),
    (33.0, 3.5),
    (39.0, 4.0),
    (f64::MAX, 4.5),
];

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

pub fn coarse_pitch(diameter: f64) -> f64 {
    COARSE_PITCHES.iter().find(|row| diameter <= row.0).map_or(0.0, |row| row.1)
}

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
    /// Degrees: ISO 15065's, when none is written.
    const USUAL_ANGLE: f64 = 90.0;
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
    let (diameter, degrees) = (diameter(cursor)?, by(cursor).filter(|&degrees| degrees < 180.0).unwrap_or(USUAL_ANGLE));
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

    /// With every length multiplied by `unit`.
    pub fn scaled(self, unit: f64) -> Self {
        let times = |length: Option<f64>| length.map(|length| length * unit);
        let depth =
            self.depth.map(|depth| if let Depth::Blind(depth) = depth { Depth::Blind(depth * unit) } else { depth });
        let mouth = self.mouth.map(|mouth| match mouth {
            Mouth::Counterbore { diameter, depth } => {
                Mouth::Counterbore { diameter: diameter * unit, depth: times(depth) }
            }
            Mouth::Countersink { diameter, degrees } => Mouth::Countersink { diameter: diameter * unit, degrees },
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
            self.tap_drill = Some(cursor.attempt(diameter)?);
        } else {
            cursor.word(&["EQUALLY SPACED", "EQUALLYSPACED", "EQUISPACED", "EQ SP", "EQ. SP", "EQS"])?;
            self.is_evenly_spaced = true;
        }
        Some(())
    }
}
