//! A layer's name hints at what its lines are for. Each hint is believed only of lines that look the part.

use super::sketch::Stroke;
use crate::geometry::{Bounds, BoxIndex, Shape, connected_sets};
use crate::input::{Dashes, Label, Line, Purpose};

/// The words in layer names that tell a purpose, in English, German, French, Spanish and Italian.
const PURPOSES: [(Purpose, &str); 5] = [
    (Purpose::Hatch, "HATCH HATCHES HATCHING SCHRAFFUR SCHRAFFUREN HACHURE HACHURES RAYADO TRATTEGGIO"),
    (
        Purpose::Dimension,
        "DIM DIMS DIMENSION DIMENSIONS DIMENSIONING BEMASSUNG BEMASSUNGEN BEM COTE COTES COTATION COTA COTAS QUOTE QUOTATURA",
    ),
    (
        Purpose::Center,
        "CENTER CENTRE CENTERS CENTRES CENTERLINE CENTRELINE CENTERLINES CENTRELINES AXE AXES AXIS MITTE MITTELLINIE MITTELLINIEN ACHSE ACHSEN EJE EJES ASSE ASSI",
    ),
    (Purpose::Frame, "BORDER BORDERS FRAME TITLE TITLEBLOCK RAHMEN SCHRIFTFELD CARTOUCHE CADRE"),
    (Purpose::Construction, "AUX AUXILIARY CONSTR CONSTRUCTION HILFSLINIE HILFSLINIEN"),
];
const HIDDEN_WORDS: &str = "HID HIDDEN DASHED VERDECKT VERDECKTE UNSICHTBAR UNSICHTBARE CACHE CACHÉ CACHÉS CACHÉES OCULTA OCULTAS OCULTO NASCOSTE";
/// Words that add nothing to a name. Any other, such as the BORE in CENTER_BORE, may turn its sense.
const FILLERS: &str = "LINE LINES LINIE LINIEN LIGNE LIGNES LINEA LINEAS LINEE LAYER MARK MARKS BLOCK SHEET DRAWING TEXT \
                       THIN NARROW EDGE EDGES KANTEN ISO DIN ANSI ASME JIS";
/// Letters. A shorter word is an office's code.
const SHORTEST_WORD: usize = 3;
/// A share of the drawing's size: the gap between a part and its extension lines.
const NEAR: f64 = 0.01;

fn is_named(layer: &str, words: &str) -> bool {
    let is_among = |word: &str, words: &str| words.split_whitespace().any(|known| known == word);
    let all = layer.split(|c: char| !c.is_alphabetic());
    let mut telling = all.filter(|word| word.len() >= SHORTEST_WORD && !is_among(word, FILLERS)).peekable();
    telling.peek().is_some() && telling.all(|word| is_among(word, words))
}

pub fn purpose(layer: &str) -> Option<Purpose> {
    PURPOSES.iter().find(|(_, words)| is_named(layer, words)).map(|(purpose, _)| *purpose)
}

pub fn is_hidden(layer: &str) -> bool {
    is_named(layer, HIDDEN_WORDS)
}

/// The sets of boxes that come within `reach` of each other, each with its own box.
fn clusters(boxes: &[Bounds], reach: f64) -> Vec<(Vec<usize>, Bounds)> {
    let index = BoxIndex::new(boxes.iter().copied());
    let links = (0..boxes.len()).flat_map(|a| index.meeting(boxes[a].grown(reach)).map(move |b| (a, b)));
    let boxed = |set: Vec<usize>| (Bounds::around(set.iter().map(|&i| boxes[i])), set);
    connected_sets(boxes.len(), links).into_iter().map(boxed).map(|(bounds, set)| (set, bounds)).collect()
}

/// A machine has a frame too. The sheet's has text by it, and goes round all the other lines or stands clear of them.
fn doubt_frames(strokes: &mut [Stroke], labels: &[Label]) {
    /// Text heights from a table's lines to its nearest text, and the size of a symbol, which may stand a cell away.
    const BY_TEXT: f64 = 6.0;
    const CELL: f64 = 25.0;
    let bounds = |&i: &usize| strokes[i].line.shape.bounds();
    let drawn = (0..strokes.len()).filter(|&i| strokes[i].hint != Some(Purpose::Construction));
    let (framing, others): (Vec<usize>, Vec<usize>) = drawn.partition(|&i| strokes[i].hint == Some(Purpose::Frame));
    if framing.is_empty() {
        return;
    }
    let [frames, others] = [&framing, &others].map(|own| own.iter().map(bounds).collect::<Vec<_>>());
    let reach = NEAR * Bounds::around(frames.iter().chain(&others).copied()).size().max();
    let (figures, sets) = (clusters(&others, reach), clusters(&frames, NEAR * reach));
    let is_sheets = |own: &Bounds| {
        let is_by_text = |label: &Label| {
            let reach = if own.size().max() < BY_TEXT * label.size.y { CELL } else { BY_TEXT };
            label.measure.is_none() && own.gap(&label.bounds()) < reach * label.size.y
        };
        let is_round_all = figures.iter().all(|figure| own.contains(figure.1.center()) && figure.1.size() < own.size());
        labels.iter().any(is_by_text) && (is_round_all || figures.iter().all(|figure| figure.1.gap(own) > reach))
    };
    let doubted = sets.iter().filter(|set| figures.is_empty() || !is_sheets(&set.1)).flat_map(|set| &set.0);
    doubted.for_each(|&i| strokes[framing[i]].hint = None);
}

/// The lines, each with the purpose that its entity has or that a believable hint gives it.
pub fn weighed(mut strokes: Vec<Stroke>, labels: &[Label]) -> Vec<Line> {
    doubt_frames(&mut strokes, labels);
    // The lines of an exploded dimension are told from their arrowheads like any others.
    let has_dimension_entities = labels.iter().any(|label| label.measure.as_ref().is_some_and(|own| !own.is_spot()));
    let has_part = strokes.iter().any(|own| own.line.purpose.or(own.hint).is_none());
    let is_believed = |hint: Purpose, Line { shape, dashes, .. }: &Line| {
        // An unbroken circle is a hole wherever it is kept, unless it is a balloon or a dot.
        let is_mark =
            |label: &Label| shape.bounds().contains(label.center) || shape.bounds().size().x < 0.5 * label.size.y;
        let may_be_hole = shape.is_circle() && *dashes == Dashes::Solid;
        match hint {
            Purpose::Dimension => has_dimension_entities && (!may_be_hole || labels.iter().any(is_mark)),
            Purpose::Hatch => matches!(shape, Shape::Bar(..)),
            Purpose::Center => has_part && !may_be_hole,
            Purpose::Frame | Purpose::Construction => has_part,
        }
    };
    let line = |Stroke { line, hint }: Stroke| Line {
        purpose: line.purpose.or(hint.filter(|&hint| is_believed(hint, &line))),
        ..line
    };
    strokes.into_iter().map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_counts_only_if_every_word_agrees() {
        let names = ["CENTER LINES", "AM_CENTER", "CENTER_BORE", "DIMPLE", "TITLE-BLOCK", "FRAME_HOLES"];
        assert_eq!(
            names.map(purpose),
            [Some(Purpose::Center), Some(Purpose::Center), None, None, Some(Purpose::Frame), None]
        );
        assert_eq!(["HIDDEN (ISO)", "HIDE_PLATE"].map(is_hidden), [true, false]);
    }
}
