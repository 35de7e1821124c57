//! The doubts, gathered by their causes.

use crate::finding::Doubt;
use serde::{Deserialize, Serialize};

/// Something that a person should check.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// A stable name for the kind of finding, such as `dimension-conflict`.
    pub code: String,
    /// What is in doubt, in plain words.
    pub message: String,
    /// The place, in the page's pixels or a DXF file's coordinates; the middle for a finding about all of it. `None` without a page.
    pub at: Option<[f64; 2]>,
    /// Every place where the same is in doubt, if there are several. The first is `at`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub places: Vec<[f64; 2]>,
    /// What is in doubt at each of `places`, if that is not the same at all of them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub details: Vec<String>,
    /// The kind of change in `corrections.json` that most often mends it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mend: Option<String>,
}

impl Finding {
    pub(crate) fn new(code: &str, message: String, at: Option<[f64; 2]>) -> Self {
        Self { code: code.into(), message, at, places: Vec::new(), details: Vec::new(), mend: None }
    }
}

/// One finding for each kind of doubt, with all its places. Those that bear on the whole solid come first.
pub fn grouped(doubts: &[Doubt], place: impl Fn(&Doubt) -> [f64; 2]) -> Vec<Finding> {
    let mut sorted: Vec<&Doubt> = doubts.iter().collect();
    sorted.sort_by_key(|doubt| doubt.code);
    let finding = |own: &[&Doubt]| {
        let (code, mut messages) = (own[0].code, Vec::<&str>::new());
        own.iter().for_each(|doubt| messages.extend((!messages.contains(&&*doubt.message)).then_some(&*doubt.message)));
        let message = match code.cause().filter(|_| messages.len() > 1) {
            Some(cause) => format!("{cause} {}", messages[0]),
            None => messages.join(" "),
        };
        Finding {
            places: own.iter().filter(|_| own.len() > 1).map(|doubt| place(doubt)).collect(),
            details: own.iter().filter(|_| messages.len() > 1).map(|doubt| doubt.message.clone()).collect(),
            mend: code.mend().map(String::from),
            ..Finding::new(code.name(), message, Some(place(own[0])))
        }
    };
    sorted.chunk_by(|a, b| a.code == b.code).map(finding).collect()
}

#[cfg(test)]
mod tests {
    use crate::finding::Code;
    use crate::geometry::{Pixels, Point};

    #[test]
    fn doubts_of_one_cause_are_one_finding_that_hides_none() {
        let at = |x: f64| Pixels(Point::new(x, 0.0));
        let doubts = [
            Code::EdgeUndrawn.at(at(1.), "A."),
            Code::UnitsAssumed.at(at(2.), "B."),
            Code::EdgeUndrawn.at(at(3.), "C."),
        ];
        let found = super::grouped(&doubts, |doubt| doubt.at.unwrap().0.into());
        assert_eq!([&found[0].message, &found[1].message], ["B.", "The solid has some edges that are not drawn. A."]);
        assert_eq!((&found[1].places, &found[1].details), (&vec![[1., 0.], [3., 0.]], &vec!["A.".into(), "C.".into()]));
        assert_eq!((found.len(), found[0].mend.as_deref()), (2, Some("units")));
    }
}
