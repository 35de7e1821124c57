//! What was tried and what it cost, so that "why this one?" has an answer.

use super::costs::Charges;
use crate::reconstruct::Miss;
use std::fmt::Write;

const HEADING: &str = "\
Each row is one try, in the order made, and * marks the winner. A cost of 0.01 is one line in a hundred left wrong.

     cost = premise + layout + values +  solid   reading; layout; surfaces: result
";

#[derive(Clone)]
struct Row {
    what: String,
    charges: Charges,
    is_answer: bool,
    has_won: bool,
}

#[derive(Clone, Default)]
pub struct Log {
    rows: Vec<Row>,
}

impl Log {
    pub(super) fn found(&mut self, views: String, how: String, charges: Charges, faces: usize) {
        self.rows.push(Row {
            what: format!("{views}; {how}: {faces} faces"),
            charges,
            is_answer: true,
            has_won: false,
        });
    }

    /// `ceiling` is the share of the lines that a solid was allowed to get wrong.
    pub(super) fn missed(&mut self, views: String, how: String, charges: Charges, miss: Miss, ceiling: f64) {
        let result = match miss {
            Miss::OutOfTime => "out of time".into(),
            Miss::NoneFits if ceiling < 1.0 => format!("none within {ceiling:.4}"),
            Miss::NoneFits => "none".into(),
            Miss::NotClosed => "its faces do not close".into(),
        };
        self.rows.push(Row { what: format!("{views}; {how}: {result}"), charges, is_answer: false, has_won: false });
    }

    pub(super) fn passed(&mut self, what: String, charges: Charges) {
        self.rows.push(Row {
            what: format!("{what}: not tried, as it could not win"),
            charges,
            is_answer: false,
            has_won: false,
        });
    }

    /// Ends the search for one part, whose answer has this cost.
    pub(super) fn close(&mut self, cost: f64) {
        let winner = self.rows.iter_mut().find(|row| row.is_answer && row.charges.sum() == cost);
        winner.into_iter().for_each(|row| row.has_won = true);
    }

    pub(super) fn append(&mut self, other: Self) {
        self.rows.extend(other.rows);
    }

    pub fn text(&self) -> String {
        self.rows.iter().fold(HEADING.to_string(), |mut text, Row { what, charges, is_answer, has_won }| {
            let Charges { premise, layout, values, solid } = charges;
            let [cost, solid] =
                [charges.sum(), *solid].map(|own| if *is_answer { format!("{own:.4}") } else { "-".into() });
            let mark = if *has_won { '*' } else { ' ' };
            let _ = writeln!(text, "{mark} {cost:>7}   {premise:7.4}  {layout:7.4}  {values:7.4}  {solid:>7}   {what}");
            text
        })
    }
}
