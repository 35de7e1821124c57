// The lists beside the sheet, and the reviewer's tools. A tool takes places by click, or by Enter at the sight.

/** @typedef {{name: string, key: string, places: number, hint: string, change: (places: Place[]) => Promise<object | null>}} Tool */

const isServed = location.protocol === "http:";
const hint = find("hint", HTMLElement);
/** @type {Map<string, () => unknown>} */
const keys = new Map();
/** @type {{tool: Tool | null, places: Place[], stop: number, isBusy: boolean}} */
const work = { tool: null, places: [], stop: -1, isBusy: false };

/**
 * Null if the reviewer backs out. With choices, the start of one is enough.
 * @param {string} question
 * @param {string} [offered]
 * @param {string[]} [choices]
 * @returns {Promise<string | null>}
 */
function ask(question, offered = "", choices = []) {
  const [dialog, answer] = [find("ask", HTMLDialogElement), find("answer", HTMLInputElement)];
  find("question", HTMLElement).textContent = choices.length ? `${question}: ${choices.join(", ")}` : question;
  find("choices", HTMLElement).replaceChildren(...choices.map((value) => make("option", { value })));
  [answer.value, dialog.returnValue] = [offered, ""];
  dialog.showModal();
  answer.select();
  return new Promise((resolve) => {
    dialog.addEventListener("cancel", () => resolve(null), { once: true });
    dialog.onsubmit = () => resolve(choices.length ? (choices.find((own) => own.startsWith(answer.value.toLowerCase())) ?? null) : answer.value);
  });
}

/**
 * Has the sheet rebuilt with other corrections, and shows the result from the same place.
 * @param {object} altered
 * @param {() => void} [then]
 */
async function save(altered, then = () => location.reload()) {
  if (work.isBusy) return;
  [work.isBusy, hint.textContent] = [true, "Rebuilding…"];
  const body = JSON.stringify({ ...corrections, ...altered });
  const reply = await fetch("corrections.json", { method: "POST", body }).catch(() => null);
  sessionStorage.setItem(location.pathname, JSON.stringify(frame));
  if (reply?.ok) return then();
  [work.isBusy, hint.textContent] = [false, reply ? await reply.text() : "Not saved: scan2solid review is no longer running."];
}

/** @param {object | null} change A decision was on the solid as it stood, and lapses. */
const commit = (change) => change && save({ changes: [...corrections.changes, change], decision: null });
const goOn = () => location.assign("next");

/**
 * @param {string} kind
 * @param {string} field
 * @param {Promise<string | null>} answer
 * @param {object} [rest]
 */
const withAnswer = (kind, field, answer, rest) => answer.then((value) => (value === null ? null : { kind, [field]: value, ...rest }));
const askLayer = () => ask("Layer", "visible", Object.keys(COLOURS));

/** @param {Place} at */
function retyped(at) {
  const apart = (/** @type {Place} */ place) => Math.hypot(...inPicture(place).map((own, k) => own - inPicture(at)[k]));
  const nearest = report.texts.filter((text) => apart(text.center) < span / 80).sort((a, b) => apart(a.center) - apart(b.center))[0];
  return withAnswer("retype", "text", ask("The text should read", nearest?.text), { at: nearest?.center ?? at });
}

/** @type {(kind: string) => Tool["change"]} */
const drawn = (kind) => (points) => withAnswer(kind, "layer", askLayer(), { points });
const VIEWS = ["front", "top", "bottom", "left", "right", "rear"];
/** @type {Tool[]} */
const TOOLS = [
  { name: "Retype", key: "t", places: 1, hint: "a text", change: ([at]) => retyped(at) },
  { name: "Measure", key: "m", places: 2, hint: "two places", change: (points) => withAnswer("measure", "text", ask("From here to here is"), { points }) },
  { name: "Layer", key: "l", places: 1, hint: "a line", change: ([at]) => withAnswer("layer", "layer", askLayer(), { at }) },
  { name: "Delete", key: "d", places: 1, hint: "a line", change: async ([at]) => ({ kind: "delete", at }) },
  { name: "Bar", key: "b", places: 2, hint: "its two ends", change: drawn("bar") },
  { name: "Arc", key: "a", places: 3, hint: "its start, middle and end", change: drawn("arc") },
  { name: "Circle", key: "c", places: 2, hint: "its centre, then its rim", change: drawn("circle") },
  { name: "Ignore", key: "i", places: 2, hint: "two opposite corners", change: async (points) => ({ kind: "ignore", points }) },
  { name: "View", key: "v", places: 1, hint: "inside a view", change: ([at]) => withAnswer("view", "name", ask("View", "", VIEWS), { at }) },
];

/**
 * @param {string} bar
 * @param {string} name
 * @param {string} key
 * @param {() => unknown} act
 */
function addButton(bar, name, key, act) {
  keys.set(key, act);
  const button = make("button", { onclick: () => (act(), sheet.focus()) }, name, make("kbd", {}, key.toUpperCase()));
  find(bar, HTMLElement).append(button, " ");
  return button;
}

/** @type {Map<Tool, HTMLButtonElement>} */
const toolButtons = new Map();

/** @param {Tool | null} tool */
function pickUp(tool) {
  [work.tool, work.places] = [tool, []];
  toolButtons.forEach((button, own) => (button.ariaPressed = `${own === tool}`));
  const idle = isServed ? "Drag or arrow keys to pan; wheel, + or − to zoom." : "To make corrections, run: scan2solid review OUT";
  hint.textContent = tool ? `Click ${tool.hint}, or press Enter at the sight. Esc stops.` : idle;
}

/** @param {DOMPointInit} point */
async function place(point) {
  const { tool, places } = work;
  if (!tool) return;
  places.push(inReport(point));
  highlight.setAttribute("d", places.map((own) => ring(inPicture(own), frame.size / 150)).join(""));
  if (places.length < tool.places) return;
  pickUp(null);
  commit(await tool.change(places));
}

/** @param {string} ruling */
async function decide(ruling) {
  const note = await ask(`A note on why it is ${ruling}, if you wish`, corrections.decision?.note);
  if (note !== null) save({ decision: { ruling, note } }, goOn);
}

function addTools() {
  TOOLS.forEach((tool) => toolButtons.set(tool, addButton("tools", tool.name, tool.key, () => pickUp(tool))));
  const set = (/** @type {string} */ field, /** @type {string | null} */ now, /** @type {string[]} */ choices) => async () =>
    commit(await withAnswer(field, field, ask(`The ${field}`, now ?? "", choices)));
  addButton("tools", "Units", "u", set("units", report.units, ["mm", "inch", "cm", "metre", "foot"]));
  addButton("tools", "Projection", "p", set("projection", report.projection, ["first", "third"]));
  if (solids.length > 1) addButton("tools", "Use this solid", "o", () => commit({ kind: "alternative", likeness: solids[pose.solid].likeness }));
  addButton("tools", "Undo", "z", () => save({ changes: corrections.changes.slice(0, corrections.decision ? undefined : -1), decision: null }));
  addButton("actions", "Accept", "y", () => decide("accepted"));
  addButton("actions", "Reject", "x", () => decide("rejected"));
  addButton("actions", "Next doubtful", "n", goOn);
  addButton("actions", "All sheets", "h", () => location.assign("/"));
}

/** Each place of each finding, in the order that J and K visit them. */
const stops = report.findings.flatMap((own, finding) => placesOf(own).map((at) => ({ finding, at })));

/** @param {number} number */
function showStop(number) {
  if (!stops.length) return;
  work.stop = (number + stops.length) % stops.length;
  const { finding, at } = stops[work.stop];
  lookAt(at);
  [...find("findings", HTMLElement).children].forEach((button, i) => (button.ariaPressed = `${i === finding}`));
}

/** @param {number} finding Another click goes on to its next place. */
function showFinding(finding) {
  showStop(stops[work.stop + 1]?.finding === finding ? work.stop + 1 : stops.findIndex((stop) => stop.finding === finding));
}

/** @param {Dimension} dimension */
function dimensionRow({ text, value, drawn, standing, center, tips }) {
  /** The share by which a hand's drawing may differ from its value unremarked. */
  const NEAR = 0.03;
  const isOff = standing === "conflicting" || (drawn !== null && Math.abs(drawn / value - 1) > NEAR);
  const cells = [text, drawn?.toFixed(2) ?? "", standing ?? ""].map((cell) => make("td", {}, cell));
  return make("tr", { className: isOff ? "off" : "", onclick: () => lookAt(center, tips) }, ...cells);
}

document.title = find("name", HTMLElement).textContent = pageData.name;
find("badges", HTMLElement).append(badge(report.status), " ", badge(corrections.decision?.ruling), ` ${corrections.decision?.note ?? ""}`);
const findingButtons = report.findings.map(({ message, code, places }, i) =>
  make("button", { onclick: () => (showFinding(i), sheet.focus()) }, message, make("small", {}, places ? `${code}, in ${places.length} places` : code)),
);
find("findings", HTMLElement).append(...(findingButtons.length ? findingButtons : ["None: the solid meets every line and dimension."]));
find("dimensions", HTMLElement).append(...report.dimensions.map(dimensionRow));
if (isServed) addTools();
addButton("switches", "Fit", "f", lookAtAll);
keys.set("j", () => showStop(work.stop + 1)).set("k", () => showStop(Math.max(work.stop, 0) - 1));
keys.set("+", () => look({ size: frame.size / 1.5 })).set("-", () => look({ size: frame.size * 1.5 }));
keys.set("escape", () => pickUp(null)).set("enter", () => place({ x: frame.x, y: frame.y }));
keys.set("s", () => solids.length && showSolid(pose.solid + 1));
document.onkeydown = (event) => {
  const isOwn = event.target instanceof HTMLInputElement && event.target.type !== "checkbox";
  const isPress = event.key === "Enter" && event.target instanceof HTMLButtonElement;
  if (isOwn || isPress || event.ctrlKey || event.metaKey || event.altKey) return;
  const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
  const step = frame.size / (event.shiftKey ? 200 : 15);
  const act = way ? () => look({ x: frame.x + way[0] * step, y: frame.y + way[1] * step }) : keys.get(event.key.toLowerCase());
  if (act) event.preventDefault();
  act?.();
};
handlePointer(place);
pickUp(null);
const remembered = isServed && sessionStorage.getItem(location.pathname);
if (remembered) look(JSON.parse(remembered));
else lookAtAll();
