// The scan with its vectors over it. The report's places are on the page as given; the picture is level and upright.

const COLOURS = {
  visible: "#111827", hidden: "#1f5fd1", center: "#d92626", dimension: "#0a9447",
  hatch: "#0aa5b8", frame: "#8a8f98", construction: "#b59a3c", other: "#c81ec8",
};
const sheet = find("sheet", SVGSVGElement);
const toPicture = new DOMMatrix(scene.matrix);
const span = Math.max(...scene.size, 1);
/** The middle of what is shown, and its shorter side. */
let frame = { x: 0, y: 0, size: span };
/** @type {Set<string>} The names of the switches that are off. */
const switchedOff = new Set();

/** @param {Place} place */
function inPicture([x, y]) {
  const point = toPicture.transformPoint({ x, y });
  return [point.x / point.w, point.y / point.w];
}

/** @param {Place} place In the picture. */
function inReport([x, y]) {
  const point = toPicture.inverse().transformPoint({ x, y });
  return [point.x / point.w, point.y / point.w].map((own) => Number(own.toPrecision(9)));
}

/** @type {(a: Place, b: Place) => number} */
const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
/** @type {(a: Place, b: Place) => Place} */
const midway = (a, b) => a.map((own, k) => (own + b[k]) / 2);
/** @type {(corners: Place[], place: Place) => boolean} */
const isWithin = ([a, b], place) => place.every((own, k) => own >= Math.min(a[k], b[k]) && own <= Math.max(a[k], b[k]));
/** The picture's pixels in one of the screen's. */
const screenPixel = () => frame.size / Math.min(sheet.clientWidth, sheet.clientHeight);

/** @param {MouseEvent} event */
function pointOf(event) {
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(sheet.getScreenCTM()?.inverse());
  return [x, y];
}

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function shape(parent, tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, `${value}`));
  made.textContent = text;
  return parent.appendChild(made);
}

/** @type {(center: Place, radius: number) => string} */
const ring = ([x, y], radius) => `M${x - radius} ${y}a${radius} ${radius} 0 0 0 ${2 * radius} 0a${radius} ${radius} 0 0 0 ${-2 * radius} 0`;
/** @type {(corners: Place[]) => string} */
const box = ([[x, y], [u, v]]) => `M${x} ${y}H${u}V${v}H${x}Z`;
/** @param {Finding} finding */
const placesOf = ({ at, places }) => places ?? (at ? [at] : []);

/** @typedef {{layer: string, path: Place[], ends: Place[], center?: Place, radius: number}} Line A wire in the picture. */

/**
 * @param {Wire} wire
 * @returns {Line}
 */
function lineOf({ kind, layer, points, center, radius }) {
  /** Chords to an arc: it is then true to a two-thousandth of its radius. */
  const CHORDS = 96;
  /** @type {(middle: Place, size: number, from: number, sweep: number) => Place[]} */
  const around = ([x, y], size, from, sweep) =>
    Array.from({ length: CHORDS + 1 }, (_, i) => from + (sweep * i) / CHORDS).map((turn) => [x + size * Math.cos(turn), y + size * Math.sin(turn)]);
  if (kind === "circle") {
    const [middle, size] = [inPicture(center), radius * Math.hypot(toPicture.a, toPicture.b)];
    return { layer, path: around(middle, size, 0, 2 * Math.PI), ends: [], center: middle, radius: size };
  }
  const path = points.map(inPicture);
  const [a, b, c] = path;
  const turn = kind === "arc" ? 2 * ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) : 0;
  if (!turn) return { layer, path, ends: [a, path[path.length - 1]], radius: 0 };
  const [toB, toC] = [apart(a, b) ** 2, apart(a, c) ** 2];
  const middle = [a[0] + (toB * (c[1] - a[1]) - toC * (b[1] - a[1])) / turn, a[1] + (toC * (b[0] - a[0]) - toB * (c[0] - a[0])) / turn];
  const [from, to] = (turn > 0 ? [a, c] : [c, a]).map((end) => Math.atan2(end[1] - middle[1], end[0] - middle[0]));
  const size = apart(middle, a);
  return { layer, path: around(middle, size, from, (to - from + 2 * Math.PI) % (2 * Math.PI)), ends: [a, c], center: middle, radius: size };
}

/** @param {Place[][]} paths */
const outlineOf = (paths) => paths.map((path) => `M${path.join(" ")}`).join("");

const drawing = shape(sheet, "g", {});
const [pointedAt, highlight, preview, sight] = [["#00b7ff", 5], ["#ff3d7f", 3], ["#ff3d7f", 1.5], ["#ff3d7f", 1]].map(([stroke, width]) =>
  shape(sheet, "path", { stroke, "stroke-width": width }),
);
/** @type {Line[]} */
let lines = [];
/** @type {SheetReport | null} */
let drawnReport = null;

/**
 * A group of shapes that a switch hides.
 * @param {string} name
 * @param {string} colour
 */
function switched(name, colour) {
  const group = shape(drawing, "g", { stroke: colour, display: switchedOff.has(name) ? "none" : "inline" });
  const tick = make("input", { type: "checkbox", checked: !switchedOff.has(name) });
  tick.style.accentColor = colour;
  tick.onchange = () => {
    switchedOff[tick.checked ? "delete" : "add"](name);
    group.setAttribute("display", tick.checked ? "inline" : "none");
  };
  find("switches", HTMLElement).append(make("label", {}, tick, name));
  return group;
}

/** @type {(parent: Element, place: Place, size: number, fill: string, text: string) => void} */
const letter = (parent, [x, y], size, fill, text) => void shape(parent, "text", { x, y, "font-size": size, fill, stroke: "none" }, text);

function drawLabels() {
  const height = scene.text_height;
  if (!scene.picture) report.texts.forEach(({ text, center }) => letter(drawing, inPicture(center), 1.3 * height, "#111827", text));
  const views = switched("views", "#1f5fd1");
  for (const { name, corners } of report.views) {
    const [a, b] = corners.map(inPicture);
    letter(views, [Math.min(a[0], b[0]), Math.min(a[1], b[1]) - height], 1.4 * height, "#1f5fd1", name);
  }
  const numbers = switched("numbers", "#7a3fd1");
  for (const { number, at } of report.characteristics) {
    const center = inPicture(at).map((own) => own - 1.3 * height);
    shape(numbers, "circle", { cx: center[0], cy: center[1], r: 0.6 * height, fill: "#7a3fd1", stroke: "none", opacity: 0.8 });
    letter(numbers, center, 0.8 * height, "white", `${number}`);
  }
}

painters.push(() => {
  if (drawnReport === report) return;
  [drawnReport, lines] = [report, report.wires.map(lineOf)];
  drawing.replaceChildren();
  find("switches", HTMLElement).replaceChildren();
  const [width, height] = scene.size;
  if (scene.picture) {
    shape(switched("scan", "#999"), "image", { href: scene.picture, x: -0.5, y: -0.5, width, height, opacity: 0.65, preserveAspectRatio: "none" });
  }
  const glow = switched("solid's lines", "#ffc23d");
  scene.redrawn.forEach((d, i) => shape(glow, "path", { d, stroke: ["#ffc23d", "#a9d4ff"][i], "stroke-width": 7, opacity: 0.55 }));
  for (const [layer, colour] of Object.entries(COLOURS)) {
    const d = outlineOf(lines.filter((line) => line.layer === layer).map((line) => line.path));
    if (d) shape(switched(layer, colour), "path", { d, "stroke-width": layer === "visible" ? 1.8 : 1.2 });
  }
  const d = report.findings.flatMap(placesOf).map((at) => ring(inPicture(at), 0.9 * scene.text_height)).join("");
  if (d) shape(switched("findings", "#e08a00"), "path", { d, "stroke-width": 2 });
  const boxes = corrections.changes.filter((change) => ["ignore", "figure"].includes(change.kind));
  shape(drawing, "path", { d: boxes.map(({ points = [] }) => box(points.map(inPicture))).join(""), stroke: "#8a8f98", "stroke-dasharray": "6 4" });
  drawLabels();
});

/** @param {Partial<typeof frame>} change */
function look(change) {
  frame = { ...frame, ...change };
  frame.size = Math.min(Math.max(frame.size, span / 500), 4 * span);
  const { x, y, size } = frame;
  sheet.setAttribute("viewBox", `${x - size / 2} ${y - size / 2} ${size} ${size}`);
  sight.setAttribute("d", `M${x - size / 70} ${y}h${size / 35}M${x} ${y - size / 70}v${size / 35}`);
}

/** @param {number[][]} points The lowest and the highest corner of their box. */
const cornersOf = (points) => [Math.min, Math.max].map((pick) => points.reduce((a, b) => a.map((own, k) => pick(own, b[k]))));

/** @param {Place[]} points In the picture. */
function lookOver(points) {
  const [low, high] = cornersOf(points);
  const [[x, y], shorter] = [midway(low, high), Math.min(sheet.clientWidth, sheet.clientHeight)];
  look({ x, y, size: 1.15 * shorter * Math.max((high[0] - low[0]) / sheet.clientWidth, (high[1] - low[1]) / sheet.clientHeight) });
}

function lookAtAll() {
  const points = lines.filter((line) => ["visible", "dimension"].includes(line.layer)).flatMap((line) => line.path);
  lookOver(points.length > 2 ? points : [[0, 0], scene.size]);
}

/**
 * @param {Place} place
 * @param {Place[]} [marked]
 */
function lookAt(place, marked = []) {
  const [x, y] = inPicture(place);
  look({ x, y, size: Math.min(frame.size, 35 * scene.text_height) });
  highlight.setAttribute("d", marked.map((own) => ring(inPicture(own), scene.text_height / 5)).join(""));
}
