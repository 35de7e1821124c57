//! The words that a title block puts before its entries.

pub const NUMBER: &[&str] = &[
    "DWG NO",
    "DWG. NO",
    "DRG NO",
    "DRG. NO",
    "DRAWING NO",
    "DRAWING NUMBER",
    "PART NO",
    "PART NUMBER",
    "ZEICHNUNGSNUMMER",
    "ZEICHNUNG NR",
    "ZEICHN. NR",
    "SACHNUMMER",
    "PLAN N°",
    "DESSIN N°",
    "N° DE PLAN",
    "PLANO N°",
    "N° DE PLANO",
    "DISEGNO N°",
    "DISEGNO N",
    "DIS. N",
    "DRAWING CODE",
    "DOCUMENT NO",
    "NUMBER",
    "FILE NO",
];
pub const TITLE: &[&str] = &[
    "TITLE",
    "DRAWING TITLE",
    "PART NAME",
    "TITEL",
    "ZEICHNUNGSNAME",
    "BENENNUNG",
    "BEZEICHNUNG",
    "TITRE",
    "DÉSIGNATION",
    "TÍTULO",
    "DENOMINACIÓN",
    "TITOLO",
    "DENOMINAZIONE",
    "PIECE",
    "PIÈCE",
    "DESCRIPTION:",
];
pub const MATERIAL: &[&str] = &["MATERIAL", "WERKSTOFF", "MATIÈRE", "MATÉRIAU", "MATERIALE"];
pub const REVISION: &[&str] = &["REVISION", "REV", "INDICE", "REVISIONE", "EDITION", "ISSUE"];
pub const SCALE: &[&str] = &["SCALE", "MASSSTAB", "ÉCHELLE", "ESCALA", "SCALA"];
/// Labels of entries that we do not keep, which are no other label's value either.
const OTHERS: &[&str] = &[
    "SHEET",
    "SIZE",
    "DATE",
    "DRAWN",
    "CHECKED",
    "APPROVED",
    "WEIGHT",
    "FINISH",
    "UNITS",
    "DIMENSIONS",
    "DO NOT",
    "DATUM",
    "GEZEICHNET",
    "GEPRÜFT",
    "GESEHEN",
    "ERSATZ",
    "ERSETZT",
    "FECHA",
    "DATA",
    "QUANTITY",
    "QTY",
    "TOLERANCES",
    "DESIGNED",
    "PROJECT",
    "TREATMENT",
];
/// Small print is often read with one letter wrong, without its accent, or with one of a doubled letter.
fn is_label(text: &str, label: &str) -> bool {
    /// Letters. A shorter word with a slip in it is another word.
    const SHORTEST_MISREAD: usize = 7;
    let (length, mut undoubled) = (label.chars().count(), label.chars().collect::<Vec<_>>());
    undoubled.dedup();
    let slips = text.chars().zip(label.chars()).filter(|own| own.0 != own.1).count();
    text.chars().count() == length && slips <= usize::from(length >= SHORTEST_MISREAD)
        || length >= SHORTEST_MISREAD && text.chars().eq(undoubled)
}

/// What follows a label at the start of a text. A form in two languages parts its labels with a stroke.
pub fn after<'a>(text: &'a str, label: &str) -> Option<&'a str> {
    let starts = [0].into_iter().chain(text.find(" / ").map(|stroke| stroke + 3));
    let rest = starts
        .map(|start| &text[start..])
        .find_map(|own| {
            // A sharp s is two capitals.
            let ends = own.char_indices().map(|(i, _)| i).chain([own.len()]).skip(label.chars().count() - 1).take(2);
            let mut splits = ends.map(|end| own.split_at(end));
            splits.find(|(head, rest)| !rest.starts_with(char::is_alphabetic) && is_label(&head.to_uppercase(), label))
        })?
        .1;
    Some(
        if rest.starts_with(" / ") { rest.split_once(':').map_or("", |own| own.1) } else { rest }
            .trim_start_matches(['.', ':', ' ']),
    )
}

pub fn starts_with(text: &str, labels: &[&str]) -> bool {
    labels.iter().any(|label| after(text, label).is_some())
}

/// A text without the label that it starts with, if it has one.
pub fn without(text: &str) -> &str {
    let rest = [NUMBER, TITLE, MATERIAL, REVISION, SCALE].concat().iter().find_map(|label| after(text, label));
    rest.unwrap_or(if text.ends_with(':') { "" } else { text })
}

pub fn is_known(text: &str) -> bool {
    [NUMBER, TITLE, MATERIAL, REVISION, SCALE, OTHERS].iter().any(|labels| starts_with(text, labels))
}

pub fn is_labelled(text: &str) -> bool {
    text.ends_with(':') || is_known(text)
}
