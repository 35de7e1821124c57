// What was decided, the findings, and the lists beside the sheet.

/** @type {Record<string, string>} */
const SOURCES = {
  option: "an option", "title-block": "the sheet's word", notation: "the notation", file: "the file",
  dimensions: "the dimensions", fit: "the better fit", assumed: "a guess",
};
const SCALES = ["1:10", "1:5", "1:4", "1:2", "1:1", "2:1", "4:1", "5:1", "10:1", "20:1"];
/** The figures that are offered a role. The rest are smaller. */
const MOST_FIGURES = 7;

/** @type {(kinds: string[], source: string) => HTMLElement} */
function sourceOf(kinds, source) {
  const says = (/** @type {Change[]} */ changes = []) => changes.some((own) => kinds.includes(own.kind));
  return make("small", {}, `by ${says(corrections.changes) ? "you" : says(corrections.form) ? "the folder's form" : source}`);
}

/** @type {(kind: string, now: string | null, choices: string[]) => HTMLElement[]} */
const toggles = (kind, now, choices) =>
  choices.map((own) => make("button", { ariaPressed: `${own === now}`, disabled: !isServed, onclick: () => commit({ kind, [kind]: own }) }, own));

/** @type {(name: string, now: string, choices: string[], change: (choice: string) => Change) => HTMLElement} */
function chooser(name, now, choices, change) {
  const options = [...new Set([now, ...choices])].map((own) => make("option", {}, own));
  const list = make("select", { ariaLabel: name, disabled: !isServed }, ...options);
  list.onchange = () => (commit(change(list.value)), sheet.focus());
  return list;
}

/** @param {Place[]} corners In the picture. */
function figureChooser(corners, /** @type {number} */ i) {
  const margin = scene.text_height / 2;
  const grown = corners.map((corner, end) => corner.map((own) => own + (end ? margin : -margin)));
  const now = report.views.find((view) => isWithin(corners, inPicture(midway(view.corners[0], view.corners[1]))))?.name ?? "not used";
  const change = (/** @type {string} */ name) => ({ kind: "figure", points: grown.map(inReport), name: name === "no view" ? null : name });
  const list = chooser(`Figure ${i + 1}`, now, [...VIEWS, "no view"], change);
  list.onpointerenter = list.onfocus = () => preview.setAttribute("d", box(grown));
  list.onpointerleave = list.onblur = () => preview.setAttribute("d", "");
  return list;
}

/** @param {string} text Such as 1:2. */
function scaleChange(text) {
  const [drawn, real = 1] = text.split(":").map(Number);
  return { kind: "scale", scale: drawn / real || 1 };
}

function scaleInWords() {
  const round = (/** @type {number} */ own) => +own.toPrecision(2);
  return report.scale ? (report.scale >= 1 ? `${round(report.scale)}:1` : `1:${round(1 / report.scale)}`) : "unknown";
}

painters.push(() => {
  /** @type {[string, HTMLElement[], string[], string | null][]} */
  const groups = [
    ["Views", scene.figures.slice(0, MOST_FIGURES).map(figureChooser), ["figure", "view", "turned", "flat"], "where they stand"],
    ["Angle", toggles("projection", report.projection, ["first", "third"]), ["projection"], SOURCES[report.projection_from ?? ""]],
    ["Unit", toggles("units", report.units, [...new Set(["mm", "inch", report.units ?? "mm"])]), ["units"], SOURCES[report.units_from ?? ""]],
    ["Scale", [chooser("Scale", scaleInWords(), SCALES, scaleChange)], ["scale"], SOURCES[report.scale_from ?? ""]],
  ];
  const made = groups.map(([name, controls, kinds, source]) =>
    make("span", {}, make("b", {}, name), ...controls, source ? sourceOf(kinds, source) : make("small", {}, "not used")),
  );
  find("decided", HTMLElement).replaceChildren(...made);
});

/** The finding that is being looked at, and the number of its place. */
let visit = { code: "", place: 0 };
const stops = () => report.findings.flatMap((finding) => placesOf(finding).map((at, place) => ({ code: finding.code, place, at })));

/** @param {number} step To the next place of any finding, or the one before. */
function goThroughFindings(step) {
  const all = stops();
  const now = all.findIndex((own) => own.code === visit.code && own.place === visit.place);
  const next = all.at((Math.max(now, step > 0 ? -1 : 0) + step) % all.length);
  if (next) showPlace(next.code, next.place, next.at);
}

/** @type {(code: string, place: number, at: Place | undefined) => void} */
function showPlace(code, place, at) {
  visit = { code, place };
  if (at) lookAt(at);
  paint();
  document.querySelector("#findings [aria-pressed=true]")?.scrollIntoView({ block: "nearest" });
  sheet.focus();
}

/**
 * The name of a finding's likeliest mend at one of its places, and what that does.
 * @param {string} kind
 * @param {Place} at
 * @returns {[string, () => unknown] | undefined}
 */
function mendOf(kind, at) {
  const other = report.projection === "first" ? "third" : "first";
  /** @type {Record<string, [string, () => unknown] | undefined>} */
  const direct = {
    units: [`It is ${report.units}`, () => commit({ kind, units: report.units })],
    projection: [`Use ${other}`, () => commit({ kind, projection: other })],
    alternative: solids.length > 1 ? ["Show others", () => showSolid(shown.number + 1)] : undefined,
    retype: ["Retype", async () => (lookAt(at), commit(await retyped(at)))],
    dismiss: ["Not a size", () => commit(dismissed(at))],
    layer: ["Layer", async () => (lookAt(at), commit(await onALayer({ kind, at }, "construction")))],
  };
  const own = Object.values(TOOLS).flat().find((each) => each.kind === kind);
  return direct[kind] ?? (own && [own.name, () => (pickUp(own), sheet.focus())]);
}

/** @param {Finding} finding Another click goes on to its next place. */
function findingRow(finding) {
  const [places, isVisited] = [placesOf(finding), finding.code === visit.code];
  const now = isVisited ? Math.min(visit.place, places.length - 1) : 0;
  const next = isVisited ? (now + 1) % places.length : 0;
  const where = places.length < 2 ? "" : isVisited ? `, place ${now + 1} of ${places.length}` : `, in ${places.length} places`;
  const message = (isVisited && finding.details?.[now]) || finding.message;
  const onclick = () => showPlace(finding.code, next, places[next]);
  const mend = isServed && finding.mend && places.length ? mendOf(finding.mend, places[now]) : undefined;
  const button = make("button", { ariaPressed: `${isVisited}`, onclick }, message, make("small", {}, finding.code + where));
  return make("div", {}, button, mend ? make("button", { onclick: mend[1] }, mend[0]) : "");
}

/** @type {(cells: (string | HTMLElement)[], act: () => unknown, className?: string) => HTMLElement} */
function row(cells, act, className = "") {
  const onkeydown = (/** @type {KeyboardEvent} */ event) => event.key === "Enter" && (event.stopPropagation(), event.preventDefault(), act());
  return make("tr", { className, tabIndex: 0, onclick: act, onkeydown }, ...cells.map((cell) => make("td", {}, cell)));
}

/** @param {Characteristic} characteristic */
function characteristicRow({ number, kind, text, at, points_at, dimension, lower, upper }) {
  /** The share by which a hand's drawing may differ from its value unremarked. */
  const NEAR = 0.03;
  const own = report.dimensions[dimension ?? -1];
  const isOff = own?.standing === "conflicting" || (!!own?.drawn && Math.abs(own.drawn / own.value - 1) > NEAR);
  const limits = typeof lower === "number" ? `${lower} to ${upper}` : "";
  const cells = [`${number}`, text, own?.drawn?.toFixed(2) ?? "", limits, own ? (own.standing ?? "") : kind];
  return row(cells, () => (lookAt(at, own?.tips ?? (points_at ? [points_at] : [])), sheet.focus()), isOff ? "off" : "");
}

/** @type {(change: Change, acts: Record<string, () => unknown>) => HTMLElement} */
function changeRow({ kind, at, points, likeness: _, page: __, ...rest }, acts) {
  const place = at ?? points?.[0];
  const words = Object.entries(rest).map(([name, value]) => (value === true ? name : value || ""));
  const buttons = Object.entries(acts).map(([name, onclick]) =>
    make("button", { onclick, onkeydown: (event) => event.stopPropagation(), disabled: !isServed }, name),
  );
  return row([kind, words.join(" "), make("span", {}, ...buttons)], () => place && lookAt(place, points));
}

function changeRows() {
  const shared = (corrections.form ?? []).map((own) => changeRow(own, { "Remove for all": () => amendForm("DELETE", own) }));
  const ownRow = (/** @type {Change} */ change) =>
    changeRow(change, {
      Remove: () => replaceChanges(corrections.changes.filter((other) => other !== change)),
      ...(isShareable(change) ? { "For the folder": () => amendForm("POST", change) } : {}),
    });
  return [...shared, ...corrections.changes.map(ownRow)];
}

/** @param {string} name */
const retypeField = async (name) =>
  isServed && commit(await withAnswer({ kind: "field", name }, "text", `The ${name}`, { value: report.title_block[name] ?? "" }));

/** @type {Record<string, [string[], () => HTMLElement[]]>} */
const PANELS = {
  Dimensions: [["", "Reads", "Measures", "Limits", "Standing"], () => report.characteristics.map(characteristicRow)],
  "Title block": [[], () => FIELDS.map((name) => row([name, report.title_block[name] ?? ""], () => retypeField(name)))],
  Changes: [[], changeRows],
};
let openPanel = "Dimensions";

painters.push(() => {
  const rows = report.findings.map(findingRow);
  find("findings", HTMLElement).replaceChildren(...(rows.length ? rows : ["None: the solid meets every line and dimension."]));
  const tab = (/** @type {string} */ name) => {
    const count = name === "Changes" && corrections.changes.length ? ` (${corrections.changes.length})` : "";
    return make("button", { ariaPressed: `${name === openPanel}`, onclick: () => ((openPanel = name), paint()) }, name + count);
  };
  find("tabs", HTMLElement).replaceChildren(...Object.keys(PANELS).map(tab));
  const [heads, body] = PANELS[openPanel];
  const heading = make("thead", {}, make("tr", {}, ...heads.map((head) => make("th", {}, head))));
  find("panel", HTMLElement).replaceChildren(make("table", {}, heading, make("tbody", {}, ...body())));
});
