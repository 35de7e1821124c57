//! The grammar of a dimension's text.

use super::holes::Hole;
use super::numbers::{Cursor, Number, digits};
use super::threads::{self, Thread};
use crate::options::Units;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sign {
    Plain,
    Diameter,
    Radius,
    Degrees,
    /// The leg of a chamfer, such as `1 x 45°`.
    Chamfer,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Callout {
    pub sign: Sign,
    /// The nominal, in the sheet's unit or in degrees. Of two limits it is the middle.
    pub nominal: Number,
    /// How many features it is for, or for `12x35.5=426` how many equal steps it spans.
    pub count: Option<u32>,
    pub is_in_steps: bool,
    /// Whether it is a chamfer at 45 degrees, whose two legs are equal.
    pub is_even: bool,
    /// The lower and the upper deviation.
    pub tolerance: Option<[f64; 2]>,
    /// Such as `H7`, or a thread's `6H`.
    pub fit: Option<String>,
    /// In brackets, or marked REF: for information only.
    pub is_reference: bool,
    pub hole: Hole,
    /// Its unit, if the same size follows in the other.
    pub units: Option<Units>,
    /// Whatever follows that was not understood.
    pub remark: String,
}

/// What may stand before a size and leave it as it is. A star marks one that is to be gauged.
const HEDGES: &[&str] = &["*", "max.", "max", "min.", "min", "ca.", "ca"];
const COUNTED: &[&str] = &["HOLES", "HOLE", "PLACES", "PLCS", "OFF"];

/// A count such as `4x`, `4-` or `4 HOLES` that stands before a size.
fn leading_count(cursor: &mut Cursor) -> Option<u32> {
    let count = cursor.count()?;
    if cursor.word(COUNTED).is_some() {
        cursor.word(&["-", ","]);
        return Some(count).filter(|_| !cursor.0.is_empty());
    }
    let is_dashed = cursor.word(&["-"]).is_some();
    if !is_dashed && !cursor.0.starts_with(" Ø") {
        cursor.times()?;
    }
    let is_signed = cursor.0.trim_start().starts_with(['Ø', 'R', 'M']);
    let is_spaced = !is_dashed && cursor.0.starts_with(' ') && !cursor.0.contains(['°', '=']);
    (is_signed || is_spaced).then_some(count)
}

fn deviation(cursor: &mut Cursor) -> Option<f64> {
    let sign = cursor.word(&["+"]).map(|()| 1.0).or_else(|| cursor.word(&["-"]).map(|()| -1.0));
    cursor.value().and_then(|size| Some(size * sign.or((size == 0.0).then_some(1.0))?))
}

fn tolerance(cursor: &mut Cursor) -> Option<[f64; 2]> {
    if cursor.word(&["±", "+/-", "+-"]).is_some() {
        let in_minutes = Some(minutes(cursor)).filter(|&size| size > 0.0);
        let size =
            in_minutes.or_else(|| Some(cursor.value()? + cursor.word(&["°"]).map_or(0.0, |()| minutes(cursor))))?;
        return Some([-size, size]);
    }
    let first = deviation(cursor)?;
    cursor.word(&["/"]);
    let second = cursor.attempt(deviation).unwrap_or(0.0);
    Some([first.min(second), first.max(second)])
}

/// ISO 286's letters and grade, as in `H7` or `js6`, or those of a hole and its shaft, as in `H7/g6`.
fn fit(cursor: &mut Cursor) -> Option<String> {
    /// An X is far more often a multiplication sign.
    const LETTERS: &str = "CD EF FG JS ZA ZB ZC A B C D E F G H J K M N P R S T U V Y Z";
    fn after_class(text: &str) -> Option<&str> {
        let (letters, rest) = text.split_at(text.find(|c: char| !c.is_ascii_alphabetic())?);
        let (grade, rest) = digits(rest);
        let is_known = LETTERS.split(' ').any(|known| known.eq_ignore_ascii_case(letters));
        let is_grade = grade.parse().is_ok_and(|grade: u8| grade <= 18) && !rest.starts_with(['.', ',']);
        (is_known && is_grade).then_some(rest)
    }
    let start = cursor.0.trim_start_matches(['-', ' ']);
    let rest = after_class(start)?;
    cursor.0 = rest.strip_prefix('/').and_then(after_class).unwrap_or(rest);
    Some(start[..start.len() - cursor.0.len()].into())
}

/// The same size in the other unit, as `[1.00]` or `(25.4 mm)`. Their ratio tells the unit of `size`, which it gives.
fn units_by_dual(cursor: &mut Cursor, size: Number) -> Option<Units> {
    let inch = Units::Inch.millimetres();
    // A whole number may have been rounded too.
    let slack = |own: Number| if own.rounding > 0.0 { own.rounding } else { 0.02 * own.value.max(1.0) };
    let is_pair =
        |mm: Number, inches: Number| (mm.value - inch * inches.value).abs() <= slack(mm) + inch * slack(inches);
    // A square bracket may be read as a round one or a stroke. The ratio vouches for them.
    let inner = cursor.0.strip_prefix(['[', '(', '1', 'I', 'l'])?;
    inner.match_indices([']', ')', '1', 'I', 'l']).rev().find_map(|(end, _)| {
        let mut within = Cursor(&inner[..end]);
        within.word(&["Ø", "R"]);
        let other = within.number().filter(|own| own.rounding > 0.0 || !cursor.0.starts_with('1'))?;
        within.attempt(tolerance);
        within.word(&["in", "mm"]);
        let offers = [(Units::Mm, is_pair(size, other)), (Units::Inch, is_pair(other, size))];
        let units = offers.into_iter().find(|own| own.1 && within.0.trim().is_empty())?.0;
        cursor.0 = &inner[end + 1..];
        Some(units)
    })
}

/// The minutes and seconds after a degree sign, in degrees.
fn minutes(cursor: &mut Cursor) -> f64 {
    let mut part = |mark: &str| {
        cursor.attempt(|cursor| {
            let (value, rest) = cursor.0.split_at(cursor.0.find(|c: char| !c.is_ascii_digit() && c != '.')?);
            cursor.0 = rest.strip_prefix(mark)?;
            value.parse().ok().filter(|&value: &f64| value < 60.0)
        })
    };
    part("'").unwrap_or(0.0) / 60.0 + part("\"").or_else(|| part("''")).unwrap_or(0.0) / 3600.0
}

impl Callout {
    fn new(sign: Sign, nominal: Number) -> Self {
        let (hole, remark) = (Hole::default(), String::new());
        Self {
            sign,
            nominal,
            count: None,
            is_in_steps: false,
            is_even: false,
            tolerance: None,
            fit: None,
            is_reference: false,
            hole,
            units: None,
            remark,
        }
    }

    fn thread(Thread { nominal, pitch }: Thread) -> Self {
        let hole = Hole { tap_drill: Some(nominal.value - pitch), is_drill_looked_up: true, ..Hole::default() };
        Self { hole, ..Self::new(Sign::Diameter, nominal) }
    }

    /// The sign and the size.
    fn head(cursor: &mut Cursor) -> Option<Self> {
        if let Some(thread) = threads::thread(cursor) {
            return Some(Self::thread(thread));
        }
        let signs = [
            ("SØ", Sign::Diameter),
            ("SR", Sign::Radius),
            ("Ø", Sign::Diameter),
            ("R", Sign::Radius),
            ("r=", Sign::Radius),
            ("r", Sign::Radius),
            ("□", Sign::Plain),
        ];
        let text = cursor.0.trim_start();
        // The C of JIS and GB drawings is a chamfer at 45 degrees.
        if let Some(rest) = text.strip_prefix('C').filter(|rest| rest.contains(['.', ','])) {
            cursor.0 = rest;
            return Some(Self { is_even: true, ..Self::new(Sign::Chamfer, cursor.number()?) });
        }
        let (mark, sign) = signs.into_iter().find(|(mark, _)| text.starts_with(mark)).unwrap_or(("", Sign::Plain));
        cursor.0 = &text[mark.len()..];
        // ASME Y14.5 marks a slot's ends with a bare R, since its width gives their size.
        if mark == "R"
            && cursor.0.starts_with(' ')
            && Cursor(cursor.0).attempt(|cursor| Hole::default().take(cursor)).is_some()
        {
            return Some(Self::new(sign, Number { value: 0.0, rounding: 0.0, in_inches: false, has_comma: false }));
        }
        cursor.word(HEDGES);
        let nominal = cursor.number()?;
        if !mark.is_empty() {
            return Some(Self::new(sign, nominal));
        }
        let chamfer = |cursor: &mut Cursor| {
            cursor
                .times()
                .or_else(|| cursor.word(&["/"]))
                .and_then(|()| cursor.value())
                .filter(|_| cursor.word(&["°"]).is_some())
        };
        // Before ISO 129 the sign came after the value. An R with a grade is a fit.
        let sign_after = |cursor: &mut Cursor| {
            let (mark, sign) =
                [('Ø', Sign::Diameter), ('r', Sign::Radius)].into_iter().find(|own| cursor.0.starts_with(own.0))?;
            cursor.0 = &cursor.0[mark.len_utf8()..];
            (!cursor.0.starts_with(|c: char| c.is_ascii_digit() || c.is_alphabetic() && mark == 'r')).then_some(sign)
        };
        let steps = |cursor: &mut Cursor| {
            let step = cursor.times().and_then(|()| cursor.value())?;
            let total = cursor.word(&["=", "(="]).and_then(|()| cursor.number())?;
            let is_a_count = nominal.value.fract() == 0.0 && (2.0..1000.0).contains(&nominal.value);
            (is_a_count && (nominal.value * step / total.value - 1.0).abs() < 0.01).then_some(total)
        };
        Some(if let Some(degrees) = cursor.attempt(chamfer) {
            Self { is_even: degrees == 45.0, ..Self::new(Sign::Chamfer, nominal) }
        } else if let Some(total) = cursor.attempt(steps) {
            Self { count: Some(nominal.value as u32), is_in_steps: true, ..Self::new(sign, total) }
        } else if cursor.word(&["°"]).is_some() {
            Self::new(Sign::Degrees, Number { value: nominal.value + minutes(cursor), ..nominal })
        } else {
            Self::new(cursor.attempt(sign_after).unwrap_or(sign), nominal)
        })
    }

    /// The second of two limits, which differs from the first by no more than a tolerance would.
    fn take_limit(&mut self, cursor: &mut Cursor) -> Option<()> {
        /// A share of the size.
        const WIDEST_LIMITS: f64 = 0.05;
        let first = self.nominal;
        cursor.word(&["/", "-"]);
        cursor.word(&["Ø"]);
        let half = (cursor.number().filter(|second| second.rounding == first.rounding)?.value - first.value) / 2.0;
        (first.rounding > 0.0 && half != 0.0 && 2.0 * half.abs() < WIDEST_LIMITS * first.value).then(|| {
            self.nominal.value += half;
            self.tolerance = Some([-half.abs(), half.abs()]);
        })
    }

    fn take_hole(&mut self, cursor: &mut Cursor) -> Option<()> {
        cursor.word(&[",", "-"]);
        self.hole.take(cursor)
    }

    /// A tolerance. One in whole numbers that is too wide to be meant is in thousandths.
    fn deviations(&self, cursor: &mut Cursor) -> Option<[f64; 2]> {
        let is_small = |deviations: &[f64; 2]| deviations.iter().all(|own| own.abs() < 0.25 * self.nominal.value);
        // A dash between two whole numbers is no tolerance.
        let is_range = cursor.0.starts_with('-')
            && self.nominal.rounding == 0.0
            && self.sign == Sign::Plain
            && !cursor.0.contains('/');
        let written = tolerance(cursor)?;
        let is_whole =
            !is_range && !self.nominal.in_inches && written.iter().all(|own| own.fract() == 0.0 && own.abs() < 1000.0);
        [written].into_iter().chain(is_whole.then(|| written.map(|own| own / 1000.0))).find(is_small)
    }

    /// Takes one of the phrases that may follow the size.
    fn take(&mut self, cursor: &mut Cursor) -> Option<()> {
        let is_thread = self.hole.tap_drill.is_some();
        if self.tolerance.is_none() && cursor.attempt(|cursor| self.take_limit(cursor)).is_some() {
        } else if let Some(fit) = cursor.attempt(if is_thread { threads::class } else { fit }) {
            self.fit = Some(fit);
        } else if is_thread && cursor.attempt(threads::hand).is_some()
            || cursor.attempt(|own| self.take_hole(own)).is_some()
        {
        } else if let Some([low, high]) = cursor.attempt(|cursor| self.deviations(cursor)) {
            self.tolerance = Some(self.tolerance.map_or([low, high], |own| [own[0].min(low), own[1].max(high)]));
        } else if let Some(count) = cursor.attempt(|cursor| {
            cursor.word(&["(", ",", "-"]);
            cursor.count().filter(|_| {
                cursor.word(COUNTED).or_else(|| cursor.times().and_then(|()| cursor.word(&[")"]))).is_some()
            })
        }) {
            self.count = Some(count);
        } else if cursor.word(&["DIAM", "DIA", "DRILL", "REAM", "BORE"]).is_some() {
            self.sign = Sign::Diameter;
        } else if let Some(units) = cursor.attempt(|cursor| units_by_dual(cursor, self.nominal)) {
            self.units = Some(units);
        } else if cursor.word(&["REF"]).is_some() {
            self.is_reference = true;
        } else if cursor.word(&["RAD"]).is_some() || cursor.0.trim() == "R" {
            (self.sign, cursor.0) = (Sign::Radius, cursor.0.trim_end().trim_end_matches('R'));
        } else {
            let is_word_end = |cursor: &mut Cursor| {
                cursor.word(&["."]).filter(|()| !cursor.0.starts_with(|c: char| c.is_ascii_digit()))
            };
            cursor
                .word(&["TYP", "mm", "MIN", "MAX", "FULL THD", "FULL THREAD", "HOLES", "HOLE", "TAP", "CHAMFER", ")"])
                .or_else(|| cursor.attempt(is_word_end))?;
        }
        Some(())
    }

    pub fn parse(text: &str) -> Option<Self> {
        // Equals signs on both sides say that a size is about the middle.
        let centred = text.trim().strip_prefix('=').and_then(|own| own.strip_suffix('='));
        let mut cursor = Cursor(centred.unwrap_or(text).trim());
        cursor.word(HEDGES);
        let is_reference = cursor.word(&["("]).is_some();
        let count = cursor.attempt(leading_count);
        let head = Self::head(&mut cursor)?;
        let mut callout = Self { is_reference, count: count.or(head.count), ..head };
        while callout.take(&mut cursor).is_some() {}
        callout.remark = cursor.0.trim().into();
        // After a sign and a space anything may follow, even a script that we cannot read.
        let is_apart = callout.sign == Sign::Diameter && cursor.0.starts_with(' ');
        let is_words =
            callout.remark.len() > 2 && callout.remark.starts_with(|c: char| c.is_alphabetic() || "×↧⌴⌵".contains(c));
        ((callout.is_unsized() || callout.sizes().all(|size| size > 0.0))
            && (callout.remark.is_empty() || is_words || is_apart))
            .then_some(callout)
    }

    /// Takes a bore as it is drawn, if that is one which its thread could have. A table's tap drill is only one of those.
    pub fn accept_bore(&mut self, drawn: f64) -> Option<f64> {
        /// Pitches below the nominal: from a light thread's drill to the root of the screw.
        const BORES: std::ops::Range<f64> = 0.7..1.35;
        /// A share of the size, within which the drawing is taken to mean the table's.
        const SAME: f64 = 0.003;
        let drill = self.hole.tap_drill.filter(|_| self.hole.is_drill_looked_up)?;
        BORES.contains(&((self.nominal.value - drawn) / (self.nominal.value - drill))).then_some(())?;
        self.nominal.rounding = self.nominal.rounding.max(SAME * drill);
        self.hole.tap_drill = Some(if (drawn / drill - 1.0).abs() < SAME { drill } else { drawn });
        self.hole.tap_drill
    }

    /// Whether it is a slot's, and leaves the size to the lines.
    pub fn is_unsized(&self) -> bool {
        self.sign == Sign::Radius && self.nominal.value == 0.0 && self.hole.depth.is_some()
    }

    /// The sizes that the feature at its leader may be drawn at, the nominal first.
    pub fn sizes(&self) -> impl Iterator<Item = f64> + use<> {
        [Some(self.nominal.value), self.hole.tap_drill, self.hole.mouth.map(|mouth| mouth.diameter())]
            .into_iter()
            .flatten()
    }
}

#[cfg(test)]
mod tests {
    use super::super::holes::{Depth, Mouth};
    use super::*;

    fn parsed(text: &str) -> Callout {
        Callout::parse(text).filter(|callout| callout.remark.is_empty()).unwrap_or_else(|| panic!("{text}"))
    }

    #[test]
    fn reads_the_usual_notations() {
        for (text, sign, value, in_inches) in [
            ("25", Sign::Plain, 25.0, false),
            ("12,5±0,1", Sign::Plain, 12.5, false),
            ("30+0.5/-0.9", Sign::Plain, 30.0, false),
            (".375", Sign::Plain, 0.375, true),
            ("1 5/8\"", Sign::Plain, 1.625, true),
            ("2'-3 1/2\"", Sign::Plain, 27.5, true),
            ("4x Ø12 THRU", Sign::Diameter, 12.0, false),
            ("2-Ø3/4\"", Sign::Diameter, 0.75, true),
            ("Ø20H7", Sign::Diameter, 20.0, false),
            ("25 DIA.", Sign::Diameter, 25.0, false),
            ("R5 TYP", Sign::Radius, 5.0, false),
            ("45°", Sign::Degrees, 45.0, false),
            ("30°30'", Sign::Degrees, 30.5, false),
            ("7°07'30\"±10'", Sign::Degrees, 7.125, false),
            ("M20-LH", Sign::Diameter, 20.0, false),
            ("□16", Sign::Plain, 16.0, false),
            ("1 x 45°", Sign::Chamfer, 1.0, false),
            ("12x35.5=426", Sign::Plain, 426.0, false),
            ("1/4-20 UNC-2B", Sign::Diameter, 0.25, true),
        ] {
            let Callout { sign: found, nominal, .. } = parsed(text);
            assert_eq!((found, nominal.value, nominal.in_inches), (sign, value, in_inches), "{text}");
        }
    }

    #[test]
    fn reads_the_continental_notations() {
        for (text, sign, value) in [
            ("2Ø-h8", Sign::Diameter, 2.0),
            ("* 2,5 Ø-R8", Sign::Diameter, 2.5),
            ("0,5r", Sign::Radius, 0.5),
            ("r max.0,1", Sign::Radius, 0.1),
            ("(13r)", Sign::Radius, 13.0),
            ("ca. 0,5", Sign::Plain, 0.5),
            ("0,3/45°", Sign::Chamfer, 0.3),
            ("M1,7", Sign::Diameter, 1.7),
        ] {
            assert_eq!((parsed(text).sign, parsed(text).nominal.value), (sign, value), "{text}");
        }
        assert_eq!(["0,3/45°", "C0.5", "0,45/30°"].map(|text| parsed(text).is_even), [true, true, false]);
        let tolerances = ["11,4±200", "3+100/+50", "3,8 0/-50", "400±2"].map(|text| parsed(text).tolerance.unwrap());
        assert_eq!(tolerances, [[-0.2, 0.2], [0.05, 0.1], [-0.05, 0.0], [-2.0, 2.0]]);
    }

    #[test]
    fn keeps_counts_tolerances_and_fits() {
        assert_eq!(
            ["4x Ø8", "4-Ø8", "4 HOLES Ø8", "Ø8 (4x)", "R8 4 PLCS"].map(|text| parsed(text).count),
            [Some(4); 5]
        );
        assert_eq!(parsed("30 +0.5 -0.25").tolerance, Some([-0.25, 0.5]));
        assert_eq!(parsed("12,5±0,1").tolerance, Some([-0.1, 0.1]));
        let limits = parsed("25.25/24.75");
        assert_eq!((limits.nominal.value, limits.tolerance), (25.0, Some([-0.25, 0.25])));
        assert_eq!(["Ø20 H7", "M6x1 - 6H"].map(|text| parsed(text).fit.unwrap()), ["H7", "6H"]);
        assert_eq!(
            ["Ø20H7/g6", "Ø20 js6", "20M7", "M20x2.5-6H/6g"].map(|text| parsed(text).fit.unwrap()),
            ["H7/g6", "js6", "M7", "6H/6g"]
        );
        assert_eq!(
            ["80 [3.150]", "80(3.151", "3.15 (80)"].map(|text| parsed(text).units.unwrap()),
            [Units::Mm, Units::Mm, Units::Inch]
        );
        assert!(parsed("(40)").is_reference);
    }

    #[test]
    fn reads_what_a_hole_is_like() {
        let hole = parsed("4 HOLES Ø18 EQUALLY SPACED ON 120 PCD").hole;
        assert_eq!((hole.pitch_circle, hole.is_evenly_spaced), (Some(120.0), true));
        let hole = parsed("Ø5 THRU ⌴Ø9 ↧4").hole;
        assert_eq!(hole.depth, Some(Depth::Through));
        assert_eq!(hole.mouth, Some(Mouth::Counterbore { diameter: 9.0, depth: Some(4.0) }));
        assert_eq!(
            parsed("Ø6 ⌵Ø12 x 82°").hole.mouth,
            Some(Mouth::Countersink { diameter: 12.0, degrees: Some(82.0) })
        );
        assert_eq!(parsed("Ø6,00 -30,00 DEEP").hole.depth, Some(Depth::Blind(30.0)));
        assert_eq!(["M8", "M8x1", "M8 Ø6.8"].map(|text| parsed(text).hole.tap_drill.unwrap()), [6.75, 7.0, 6.8]);
    }

    #[test]
    fn refuses_what_is_no_dimension() {
        for text in
            ["", "SCALE 1:2", "1:2", "3/4\"=1\"", "A-1234", "0", "012", "5/3", "R", "Ø", "26/06/19", "2-6", "M0.2"]
        {
            assert_eq!(Callout::parse(text), None, "{text}");
        }
    }
}
