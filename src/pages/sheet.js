// The scan with its vectors over it. Places are the report's; the picture is level and upright.

/** @typedef {number[]} Place */
/** @typedef {{kind: string, layer: string, points: Place[], center: Place, radius: number}} Wire */
/** @typedef {{code: string, message: string, at: Place | null, places?: Place[]}} Finding */
/** @typedef {{text: string, value: number, drawn: number | null, standing: string | null, center: Place, tips: Place[]}} Dimension */
/** @type {{status: string, findings: Finding[], wires: Wire[], dimensions: Dimension[], texts: {text: string, center: Place}[],
 *   units: string | null, projection: string | null, solid: {size: number[]} | null}} */
const report = pageData.report;
/** @type {{picture: string | null, size: number[], matrix: number[], redrawn: string[]}} */
const scene = pageData.scene;
/** @type {{changes: {kind: string, points?: Place[]}[], decision: {ruling: string, note: string} | null, fault?: string}} */
const corrections = pageData.corrections;

const COLOURS = {
  visible: "#111827", hidden: "#1f5fd1", center: "#d92626", dimension: "#0a9447",
  hatch: "#0aa5b8", frame: "#8a8f98", construction: "#b59a3c", other: "#c81ec8",
};
const sheet = find("sheet", SVGSVGElement);
const toPicture = new DOMMatrix(scene.matrix);
const span = Math.max(...scene.size, 1);
let frame = { x: 0, y: 0, size: span };

/** @param {Place} place */
function inPicture([x, y]) {
  const point = toPicture.transformPoint({ x, y });
  return [point.x / point.w, point.y / point.w];
}

/** @param {DOMPointInit} point In the picture. */
function inReport(point) {
  const { x, y, w } = toPicture.inverse().transformPoint(point);
  return [x / w, y / w].map((own) => Number(own.toPrecision(9)));
}

/** @param {MouseEvent} event */
const pointOf = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(sheet.getScreenCTM()?.inverse());

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function shape(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, `${value}`));
  return sheet.appendChild(made);
}

/**
 * @param {Place} center In the picture.
 * @param {number} radius
 */
const ring = ([x, y], radius) => `M${x - radius} ${y}a${radius} ${radius} 0 0 0 ${2 * radius} 0a${radius} ${radius} 0 0 0 ${-2 * radius} 0`;

/** @param {Finding} finding */
const placesOf = ({ at, places }) => places ?? (at ? [at] : []);

/** @param {Wire} wire */
function outline(wire) {
  if (wire.kind === "circle") return ring(inPicture(wire.center), wire.radius * Math.hypot(toPicture.a, toPicture.b));
  const points = wire.points.map(inPicture);
  if (wire.kind !== "arc") return `M${points.join(" ")}`;
  const [a, b, c] = points;
  const [ab, bc, ac] = [[a, b], [b, c], [a, c]].map(([p, q]) => Math.hypot(q[0] - p[0], q[1] - p[1]));
  const turn = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  const radius = (ab * bc * ac) / Math.max(2 * Math.abs(turn), 1e-9);
  return `M${a}${[b, c].map((end) => `A${radius} ${radius} 0 0 ${+(turn > 0)} ${end}`).join("")}`;
}

/**
 * @param {string} name
 * @param {string} colour
 * @param {SVGElement[]} shapes
 */
function addSwitch(name, colour, shapes) {
  const box = make("input", { type: "checkbox", checked: true });
  box.style.accentColor = colour;
  box.onchange = () => shapes.forEach((own) => (own.style.display = box.checked ? "" : "none"));
  find("switches", HTMLElement).append(make("label", {}, box, name));
}

function drawSheet() {
  const [width, height] = scene.size;
  if (scene.picture) {
    addSwitch("scan", "#999", [shape("image", { href: scene.picture, x: -0.5, y: -0.5, width, height, opacity: 0.65, preserveAspectRatio: "none" })]);
  }
  const glow = (/** @type {string} */ d, /** @type {number} */ i) => shape("path", { d, stroke: ["#ffc23d", "#a9d4ff"][i], "stroke-width": 7, opacity: 0.55 });
  addSwitch("solid's lines", "#ffc23d", scene.redrawn.map(glow));
  for (const [layer, stroke] of Object.entries(COLOURS)) {
    const d = report.wires.filter((wire) => wire.layer === layer).map(outline).join("");
    if (d) addSwitch(layer, stroke, [shape("path", { d, stroke, "stroke-width": layer === "visible" ? 1.8 : 1.2 })]);
  }
  if (!scene.picture) {
    for (const { text, center } of report.texts) {
      const [x, y] = inPicture(center);
      shape("text", { x, y, "font-size": span / 90, "text-anchor": "middle", "dominant-baseline": "middle" }).textContent = text;
    }
  }
  for (const [name, stroke, isInk] of /** @type {const} */ ([["unexplained ink", "#c81ec8", true], ["findings", "#e08a00", false]])) {
    const own = report.findings.filter((finding) => (finding.code === "ink-unexplained") === isInk);
    const d = own.flatMap(placesOf).map((at) => ring(inPicture(at), span / 70)).join("");
    if (d) addSwitch(name, stroke, [shape("path", { d, stroke, "stroke-width": 2.5 })]);
  }
  for (const { points = [] } of corrections.changes.filter((change) => change.kind === "ignore")) {
    const [[x, y], [u, v]] = points.map(inPicture);
    shape("path", { d: `M${x} ${y}H${u}V${v}H${x}Z`, stroke: "#8a8f98", "stroke-dasharray": "6 4" });
  }
}

drawSheet();
const highlight = shape("path", { stroke: "#ff3d7f", "stroke-width": 3 });
const sight = shape("path", { stroke: "#ff3d7f", "stroke-width": 1 });

/** @param {Partial<typeof frame>} change The middle of what is shown, and its shorter side. */
function look(change) {
  frame = { ...frame, ...change };
  frame.size = Math.min(Math.max(frame.size, span / 500), 4 * span);
  const { x, y, size } = frame;
  sheet.setAttribute("viewBox", `${x - size / 2} ${y - size / 2} ${size} ${size}`);
  sight.setAttribute("d", `M${x - size / 70} ${y}h${size / 35}M${x} ${y - size / 70}v${size / 35}`);
}

function lookAtAll() {
  const drawn = report.wires.filter((wire) => ["visible", "dimension"].includes(wire.layer));
  const points = drawn.flatMap((wire) => wire.points ?? [wire.center]).map(inPicture);
  const [[left, right], [top, bottom]] = [0, 1].map((k) =>
    points.length > 2 ? points.reduce(([low, high], p) => [Math.min(low, p[k]), Math.max(high, p[k])], [Infinity, -Infinity]) : [0, scene.size[k]],
  );
  const shorter = Math.min(sheet.clientWidth, sheet.clientHeight);
  const size = 1.2 * shorter * Math.max((right - left) / sheet.clientWidth, (bottom - top) / sheet.clientHeight);
  look({ x: (left + right) / 2, y: (top + bottom) / 2, size });
}

/**
 * @param {Place} place
 * @param {Place[]} [marked]
 */
function lookAt(place, marked = []) {
  const [x, y] = inPicture(place);
  look({ x, y, size: span / 4 });
  highlight.setAttribute("d", marked.map((own) => ring(inPicture(own), span / 400)).join(""));
}

/** @param {(point: DOMPoint) => void} onClick A press that is no drag. */
function handlePointer(onClick) {
  /** Screen pixels that a hand may move in a click. */
  const STEADY = 4;
  sheet.addEventListener("wheel", (event) => {
    event.preventDefault();
    const [{ x, y }, factor] = [pointOf(event), Math.exp(event.deltaY / 600)];
    look({ x: x + (frame.x - x) * factor, y: y + (frame.y - y) * factor, size: frame.size * factor });
  });
  sheet.onpointerdown = (down) => {
    const held = pointOf(down);
    let isDrag = false;
    sheet.setPointerCapture(down.pointerId);
    sheet.onpointermove = (move) => {
      isDrag ||= Math.hypot(move.clientX - down.clientX, move.clientY - down.clientY) > STEADY;
      if (isDrag) look({ x: frame.x + held.x - pointOf(move).x, y: frame.y + held.y - pointOf(move).y });
    };
    sheet.onpointerup = () => {
      sheet.onpointermove = sheet.onpointerup = null;
      if (!isDrag) onClick(held);
    };
  };
}
