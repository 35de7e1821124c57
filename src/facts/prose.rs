//! The sheet's words, joined into rows, notes and the revision table.

use crate::annotation::{Note, Role};
use crate::geometry::{Bounds, least};
use serde::Serialize;

/// The headings of a revision table's columns, in English, German, French, Spanish and Italian.
const REVISION: &[&str] =
    &["REV", "REVISION", "ISSUE", "LTR", "INDEX", "ZUST", "IND", "INDICE", "REVISIÓN", "REVISIONE"];
const DESCRIPTION: &[&str] = &[
    "DESCRIPTION",
    "CHANGE",
    "CHANGES",
    "MODIFICATION",
    "ÄNDERUNG",
    "BESCHREIBUNG",
    "DESCRIPCIÓN",
    "DESCRIZIONE",
    "MODIFICA",
];
const DATE: &[&str] = &["DATE", "DATUM", "FECHA", "DATA"];
const AUTHOR: &[&str] = &["BY", "APPROVED", "APPD", "NAME", "NOM", "DRAWN", "APROBADO", "APPROVATO"];

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Revision {
    pub revision: String,
    pub description: Option<String>,
    pub date: Option<String>,
    pub by: Option<String>,
}

/// Some lettering that belongs together.
#[derive(Clone)]
pub struct Passage {
    pub text: String,
    pub bounds: Bounds,
    is_framed: bool,
}

impl Passage {
    fn add(&mut self, text: &str, bounds: Bounds) {
        (self.text, self.bounds) = (format!("{} {text}", self.text), Bounds::around([self.bounds, bounds]));
    }

    fn is_numbered(&self) -> bool {
        self.text.split_once(['.', ')']).is_some_and(|(number, rest)| {
            number.parse::<u8>().is_ok() && !rest.starts_with(|c: char| c.is_ascii_digit())
        })
    }
}

fn level(notes: &[Note]) -> impl Iterator<Item = &Note> + Clone {
    notes.iter().filter(|note| matches!(note.role, Role::Plain | Role::Framed) && note.way.x > 0.99)
}

fn is_abreast(one: &Bounds, other: &Bounds) -> bool {
    -one.gap_along(other, 1) > 0.5 * one.size().y.min(other.size().y)
}

/// The texts, with those joined that follow each other in one row. The highest come first.
pub fn rows(notes: &[Note]) -> Vec<Passage> {
    /// Its own heights from a label to its value.
    const WIDEST_GAP: f64 = 3.0;
    let (mut sorted, mut rows): (Vec<&Note>, Vec<Passage>) = (level(notes).collect(), Vec::new());
    sorted.sort_by(|a, b| a.bounds.low.x.total_cmp(&b.bounds.low.x));
    for note in sorted {
        let reach = WIDEST_GAP * note.size.y * if note.text.starts_with(['±', '+', '=']) { 4.0 } else { 1.0 };
        // A note may end just short of a zone's letter or a cell of the title block.
        let is_framed = note.role == Role::Framed;
        let before = rows.iter_mut().filter(|row| {
            row.is_framed == is_framed && is_abreast(&row.bounds, &note.bounds) && row.bounds.gap(&note.bounds) < reach
        });
        match least(before, |row| row.bounds.gap(&note.bounds)) {
            Some(row) => row.add(&note.text, note.bounds),
            None => rows.push(Passage { text: note.text.clone(), bounds: note.bounds, is_framed }),
        }
    }
    rows.sort_by(|a, b| a.bounds.low.y.total_cmp(&b.bounds.low.y));
    rows
}

/// The general notes: what is numbered, or stands free in several words. Each is whole, though it take several rows.
pub fn notes(rows: &[Passage]) -> Vec<Passage> {
    let mut found: Vec<Passage> = Vec::new();
    for row in rows {
        let height = row.bounds.size().y;
        let goes_on = |note: &&mut Passage| {
            (-0.3..1.0).contains(&(note.bounds.gap_along(&row.bounds, 1) / height))
                && (-0.5..5.0).contains(&((row.bounds.low.x - note.bounds.low.x) / height))
                && note.is_numbered()
                && !row.is_numbered()
        };
        match found.iter_mut().find(goes_on) {
            Some(note) => note.add(&row.text, row.bounds),
            None => found.extend((row.is_numbered() || !row.is_framed).then(|| row.clone())),
        }
    }
    found.retain(|note| {
        note.text.split(' ').filter(|word| word.chars().filter(|c| c.is_alphabetic()).count() > 1).count() > 1
    });
    found
}

/// The rows of the table that has a column for the revision and one for its description, in their order from the heading.
pub fn revisions(notes: &[Note]) -> Vec<Revision> {
    /// The heading's heights: from one row to the next, and along the heading.
    const LONGEST_STEP: f64 = 4.5;
    const WIDEST_TABLE: f64 = 70.0;
    let table = |head: &Note| {
        let height = head.size.y;
        let beside = level(notes).filter(|note| {
            is_abreast(&note.bounds, &head.bounds) && note.bounds.gap(&head.bounds) < WIDEST_TABLE * height
        });
        let columns = [DESCRIPTION, DATE, AUTHOR].map(|words| {
            least(beside.clone().filter(|note| note.has_any(words)), |note| note.bounds.gap(&head.bounds))
        });
        let span = Bounds::around(columns.iter().flatten().chain([&head]).map(|note| note.bounds)).grown(3.0 * height);
        let row = |mark: &Note| {
            let cells = level(notes).filter(|note| {
                is_abreast(&note.bounds, &mark.bounds)
                    && note.bounds != mark.bounds
                    && note.bounds.gap_along(&span, 0) < 0.0
            });
            // A description may start far to the left of its heading, so it takes all that stands under no other.
            let is_under =
                |note: &Note, k: usize| columns[k].is_some_and(|own| own.bounds.gap_along(&note.bounds, 0) < height);
            let column = |note: &Note| (1..3).find(|&k| is_under(note, k)).unwrap_or(0);
            let [description, date, by] = [0, 1, 2].map(|k| {
                let mut own: Vec<&Note> = cells.clone().filter(|note| column(note) == k).collect();
                own.sort_by(|a, b| a.bounds.low.x.total_cmp(&b.bounds.low.x));
                Some(own.iter().map(|note| note.text.as_str()).collect::<Vec<_>>().join(" "))
                    .filter(|text| !text.is_empty())
            });
            Revision { revision: mark.text.clone(), description, date, by }
        };
        let run = |way: f64| {
            let next = |last: &&Note| {
                let step = |note: &Note| way * (note.bounds.center().y - last.bounds.center().y) / height;
                let marks =
                    level(notes).filter(|note| note.text.len() <= 4 && note.bounds.gap_along(&head.bounds, 0) < 0.0);
                least(marks.filter(|note| (0.8..LONGEST_STEP).contains(&step(note))), |note| step(note))
            };
            std::iter::successors(Some(head), next)
                .skip(1)
                .map(row)
                .take_while(|own| own.description.is_some())
                .collect::<Vec<_>>()
        };
        columns[0].and([1.0, -1.0].map(run).into_iter().find(|rows| !rows.is_empty()))
    };
    level(notes).filter(|note| note.has_any(REVISION) && !note.text.contains(' ')).find_map(table).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Point, Vector};

    fn note((text, x, y): (&str, f64, f64)) -> Note {
        let bounds = Bounds::of([Point::new(x, y), Point::new(x + 2.0 * text.len() as f64, y + 3.0)]);
        let (way, size) = (Vector::x(), bounds.size());
        Note { text: text.into(), runners_up: Vec::new(), confidence: 1.0, bounds, way, size, role: Role::Plain }
    }

    #[test]
    fn a_numbered_note_runs_on_to_the_next() {
        let all = [
            ("1.", 0., 0.),
            ("BREAK ALL", 8., 0.),
            ("SHARP EDGES", 8., 5.),
            ("2. DO NOT PAINT", 0., 10.),
            ("A", 90., 0.),
        ]
        .map(note);
        let found: Vec<String> = notes(&rows(&all)).into_iter().map(|own| own.text).collect();
        assert_eq!(found, ["1. BREAK ALL SHARP EDGES", "2. DO NOT PAINT"]);
    }

    #[test]
    fn a_revision_table_may_grow_upward() {
        let heading = [("REV", 0., 20.), ("DESCRIPTION", 40., 20.), ("DATE", 90., 20.)];
        let rows = [
            ("A", 2., 14.),
            ("FIRST ISSUE", 12., 14.),
            ("2019-04-02", 85., 14.),
            ("B", 2., 8.),
            ("HOLE ADDED", 12., 8.),
        ];
        let found = revisions(&heading.into_iter().chain(rows).map(note).collect::<Vec<_>>());
        let rows: Vec<_> =
            found.iter().map(|own| (&*own.revision, own.description.as_deref(), own.date.as_deref())).collect();
        assert_eq!(rows, [("A", Some("FIRST ISSUE"), Some("2019-04-02")), ("B", Some("HOLE ADDED"), None)]);
    }
}
