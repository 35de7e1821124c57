// The solid beside the sheet, with its sizes, its section and its rivals. An edge that is pointed at lights up in both.

/** @typedef {{pieces: number[][][], onSheet: Place[][]}} Edge Each piece is two points of the model, and two in each view. */

const canvas = find("solid", HTMLCanvasElement);
/** @type {Pose} */
const pose = { turn: -0.6, tilt: 0.55, apart: 0, cutAxis: -1, cutShare: 0.5 };
/** @type {{list: Solid[], number: number, edges: Edge[], lit: Edge[], shaded: ReturnType<typeof shade> | null}} */
const shown = { list: [], number: 0, edges: [], lit: [], shaded: null };

/** @type {(rulers: Ruler[], point: number[]) => Place} */
const inView = (rulers, point) =>
  rulers.map(({ axis, span: [low, high], pixels }) => {
    const steps = ((point[axis] - low) / (high - low || 1)) * (pixels.length - 1);
    const i = Math.min(Math.max(Math.floor(steps), 0), pixels.length - 2);
    return pixels[i] + (pixels[i + 1] - pixels[i]) * (steps - i);
  });

/** @param {Part} part Where each two of its faces meet. */
function edgesOf({ points, facets }) {
  /** @type {[Map<string, number>, Map<string, number[][][]>]} */
  const [sides, edges] = [new Map(), new Map()];
  for (const [face, numbers] of facets) {
    numbers.forEach((from, i) => {
      const to = numbers[(i + 1) % numbers.length];
      const other = sides.get(`${to} ${from}`) ?? face;
      const key = `${Math.min(face, other)} ${Math.max(face, other)}`;
      sides.set(`${from} ${to}`, face);
      if (other !== face) edges.set(key, [...(edges.get(key) ?? []), [points[from], points[to]]]);
    });
  }
  const onSheet = (/** @type {number[][][]} */ pieces) => scene.views.flatMap((rulers) => pieces.map((ends) => ends.map((end) => inView(rulers, end))));
  return [...edges.values()].map((pieces) => ({ pieces, onSheet: onSheet(pieces) }));
}

/** Draws the sizes and the lit edges over the shaded solid. */
function drawOver() {
  const pen = canvas.getContext("2d");
  if (!pen || !shown.shaded) return;
  const { corners: [low, high], project, image } = shown.shaded;
  const pixel = canvas.width / canvas.clientWidth;
  pen.putImageData(image, 0, 0);
  Object.assign(pen, { font: `${13 * pixel}px system-ui, sans-serif`, textAlign: "right", fillStyle: "#1c2430", lineWidth: 3 * pixel, strokeStyle: "#00b7ff" });
  low.forEach((own, k) => pen.fillText(`${"XYZ"[k]}  ${+(high[k] - own).toFixed(2)} mm`, canvas.width - 8 * pixel, (18 + 17 * k) * pixel));
  pen.stroke(new Path2D(outlineOf(shown.lit.flatMap((edge) => edge.pieces).map((ends) => ends.map((end) => project(end).slice(0, 2))))));
}

function drawSolid() {
  /** Pixels across, at the most. More would make turning it slow. */
  const WIDEST = 1000;
  const zoom = Math.min(2, WIDEST / canvas.clientWidth);
  [canvas.width, canvas.height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.max(Math.round(side * zoom), 1));
  shown.shaded = solids.length ? shade(canvas, solids[shown.number], pose) : null;
  drawOver();
}

/** @param {Edge[]} edges */
function light(edges) {
  if (edges.length === shown.lit.length && edges.every((edge, i) => edge === shown.lit[i])) return;
  shown.lit = edges;
  pointedAt.setAttribute("d", outlineOf(edges.flatMap((edge) => edge.onSheet)));
  drawOver();
}

/** @param {Place} place In the picture. */
function lightFromTheSheet(place) {
  const off = (/** @type {Edge} */ edge) => Math.min(...edge.onSheet.filter(([a, b]) => apart(a, b) > 0.01).map((ends) => apart(footOn(ends, place), place)));
  const nearest = least(shown.edges, off, (PULL * screenPixel()) / 2);
  light(nearest ? shown.edges.filter((edge) => off(edge) < off(nearest) + screenPixel()) : []);
}

/** @param {PointerEvent} event */
function lightFromTheSolid(event) {
  if (!shown.shaded) return;
  const { project, depths } = shown.shaded;
  const pixel = canvas.width / canvas.clientWidth;
  const place = [event.offsetX * pixel, event.offsetY * pixel];
  const off = (/** @type {number[][]} */ piece) => {
    const [a, b] = piece.map(project);
    const foot = footOn([a, b], place);
    const isSeen = foot[2] > depths[Math.round(foot[1]) * canvas.width + Math.round(foot[0])] - 6 * pixel && foot[3] <= 0;
    return isSeen ? apart(foot, place) : Infinity;
  };
  const nearest = least(shown.edges, (edge) => Math.min(...edge.pieces.map(off)), PULL * pixel);
  light(nearest ? [nearest] : []);
}

/** @param {number} number */
function showSolid(number) {
  shown.number = number % Math.max(solids.length, 1);
  shown.edges = shown.number === 0 ? (solids[0]?.parts.flatMap(edgesOf) ?? []) : [];
  light([]);
  const choice = (/** @type {Solid} */ solid, /** @type {number} */ i) => {
    const picture = make("canvas", { width: 104, height: 84 });
    const title = i === 0 ? "The solid that was chosen" : solid.reading ? `Read as ${solid.reading}` : "This fits as well";
    shade(picture, solid, { ...pose, apart: 0, cutAxis: -1 });
    return make("button", { title, ariaLabel: title, ariaPressed: `${i === shown.number}`, onclick: () => showSolid(i) }, picture);
  };
  const offer = isServed && shown.number > 0 ? make("button", { onclick: useShownSolid }, "Use this", make("kbd", {}, "O")) : "";
  find("solids", HTMLElement).replaceChildren(...(solids.length > 1 ? [...solids.map(choice), offer] : solids.length ? [] : ["No solid was made."]));
  drawCutter();
  drawSolid();
}

function useShownSolid() {
  if (shown.number > 0) commit({ kind: "alternative", likeness: solids[shown.number].likeness });
}

/** @type {(name: string, field: "apart" | "cutShare", max: string) => HTMLElement} */
function slider(name, field, max) {
  const input = make("input", { type: "range", max, step: "0.01", value: `${pose[field]}`, title: name, ariaLabel: name });
  input.oninput = () => {
    pose[field] = input.valueAsNumber;
    drawSolid();
  };
  return input;
}

function drawCutter() {
  const axis = (/** @type {string} */ name, /** @type {number} */ k) => {
    const onclick = () => {
      pose.cutAxis = pose.cutAxis === k ? -1 : k;
      drawCutter();
      drawSolid();
    };
    return make("button", { ariaPressed: `${pose.cutAxis === k}`, ariaLabel: `Section across ${name}`, onclick }, name);
  };
  const parting = (solids[shown.number]?.parts.length ?? 0) > 1 ? ["Apart", slider("Move the parts apart", "apart", "2")] : [];
  const controls = [...parting, pose.cutAxis < 0 ? "" : slider("Where it is cut", "cutShare", "1"), "Section", ...[..."XYZ"].map(axis)];
  find("cutter", HTMLElement).replaceChildren(...(solids.length ? controls : []));
}

painters.push(() => {
  if (shown.list === solids) return;
  shown.list = solids;
  showSolid(0);
});
canvas.onpointermove = (/** @type {PointerEvent} */ event) => {
  if (!event.buttons) return lightFromTheSolid(event);
  pose.turn += event.movementX / 100;
  pose.tilt = Math.min(Math.max(pose.tilt + event.movementY / 100, -Math.PI / 2), Math.PI / 2);
  drawSolid();
};
new ResizeObserver(drawSolid).observe(find("model", HTMLElement));
