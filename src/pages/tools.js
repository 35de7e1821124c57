// The reviewer's tools. Each takes some places in the picture, and gives a change.

/** @typedef {"snaps" | "line" | "box" | "free" | "area"} Aim What its places are drawn to, or that they are the corners of a box or an area. */
/** @typedef {{kind: string, name: string, key: string, aims: Aim[], hint: string,
 *   change: (places: Place[], picked: Place[]) => Change | null | Promise<Change | null>}} Tool
 * `change` is given the places as the report has them, and as they were picked. */

const FIELDS = ["number", "title", "material", "revision"];
const VIEWS = ["front", "top", "bottom", "left", "right", "rear"];
/** @type {Record<string, number>} */
const MILLIMETRES = { mm: 1, inch: 25.4, cm: 10, metre: 1000, foot: 304.8 };
/** @type {Place[] | null} The corners of the box whose lines are selected, as the report has them. */
let selection = null;

/** @param {number} length In the report's pixels. Gives it in the sheet's unit. */
const measured = (length) => (length * (report.mm_per_pixel ?? 1)) / MILLIMETRES[report.units ?? "mm"];
/** @param {number} size */
const written = (size) => `${+size.toFixed(report.units === "mm" ? 2 : 3)}`;

/** @type {<T extends {center: Place}>(items: T[], at: Place) => T | undefined} */
const nearText = (items, at) => least(items, (own) => apart(inPicture(own.center), inPicture(at)), 3 * scene.text_height);

/** @param {Place} at */
function retyped(at) {
  const text = nearText(report.texts, at);
  const drawn = text && report.dimensions.find((own) => `${own.center}` === `${text.center}`)?.drawn;
  const offers = [...(drawn ? [text.text.replace(/[\d.,]+/, written(drawn))] : []), ...(text?.runners_up ?? [])];
  return withAnswer({ kind: "retype", at: text?.center ?? at }, "text", "The text should read", { value: text?.text, offers });
}

/** @param {Place} at */
function dismissed(at) {
  const dimension = nearText(report.dimensions, at);
  return { kind: "dismiss", at: dimension?.center ?? nearText(report.texts, at)?.center ?? at, points: dimension?.tips ?? [] };
}

/** @type {(change: Change, value?: string) => Promise<Change | null>} */
const onALayer = (change, value) => withAnswer(change, "layer", "Layer", { choices: Object.keys(COLOURS), value });

/** @param {Place} picked On a hole's circle, or where the centre of a new one is. */
async function hole(picked) {
  const circle = circleAt(picked);
  const center = circle?.center ?? snapped(picked);
  const drawn = (/** @type {number} */ radius) => measured(2 * apart(inReport(center), inReport([center[0] + radius, center[1]])));
  const around = lines.filter((line) => circle && line.center && !line.ends.length && apart(line.center, center) < 0.3 * circle.radius);
  const [bore, mouth] = around.filter((line) => line.layer === "visible").map((line) => line.radius).sort((a, b) => a - b);
  const radius = bore ?? circle?.radius;
  /** @type {(...kinds: string[]) => Question["when"]} */
  const only = (...kinds) => ([kind]) => kinds.includes(kind);
  const answers = await ask(
    "This hole is",
    { label: "Kind", choices: ["plain", "counterbored", "sunk", "tapped"] },
    { label: "Diameter, or a thread such as M6", value: radius ? written(drawn(radius)) : "" },
    { label: "Depth, or nothing if it goes through" },
    { label: "Diameter at the face", value: mouth ? written(drawn(mouth)) : "", when: only("counterbored", "sunk") },
    { label: "Depth of the counterbore", when: only("counterbored") },
    { label: "Angle of the countersink", value: "90", when: only("sunk") },
  );
  if (!answers) return null;
  const [kind, size, depth, wide, deep, angle] = answers;
  const sign = /^[\d.,]+$/.test(size) ? (kind === "tapped" ? "M" : "Ø") : "";
  const rest = { counterbored: ` ⌴Ø${wide} ↧${deep}`, sunk: ` ⌵Ø${wide} x ${angle}°` }[kind] ?? "";
  const reach = radius ?? (parseFloat(size.replace(",", ".").replace(/^\D/, "")) || 1) / drawn(1);
  const rim = [center[0] + 0.8 * reach, center[1] - 0.6 * reach];
  return { kind: "hole", points: [center, rim].map(inReport), text: `${sign}${size} ${depth ? `↧${depth}` : "THRU"}${rest}` };
}

/** @param {Place[]} picked */
async function pattern([first, other]) {
  const answers = await ask("Holes like this one", { label: "How many in all", value: "4" }, { label: "In a", choices: ["circle", "row"] });
  const points = [circleAt(first)?.center ?? first, other].map(inReport);
  const count = Math.min(Math.max(parseInt(answers?.[0] ?? "") || 1, 1), 360);
  return answers && { kind: "pattern", points, count, spacing: answers[1] };
}

/** @type {(kind: string, picked: Place[]) => Promise<Change | null>} One place on an arc means all of its circle. */
async function swept(kind, picked) {
  const center = picked.length === 1 ? lineAt(picked[0], screenPixel())?.center : undefined;
  const points = (center ? [center, ...picked] : picked).map(inReport);
  const ways = ["straight back", "round the level axis", "round the upright axis"];
  const when = (/** @type {string[]} */ [, way]) => way === ways[0];
  const answers = await ask(
    kind === "cut" ? "Cut away" : "Fill",
    { label: "What", choices: ["this area", "all but this area"] },
    { label: "Swept", choices: ways },
    { label: "From this depth behind the part's nearest side", value: "0", when },
    { label: "To this depth, or nothing for all the way", when },
  );
  if (!answers) return null;
  const [from, to] = answers.slice(2).map((own) => parseFloat(own.replace(",", "."))).map((own) => (Number.isFinite(own) ? own : undefined));
  const area = { kind, points, circle: center && true, outside: answers[0] !== "this area" || undefined };
  return when(answers) ? { ...area, from, to } : { ...area, about: answers[1].split(" ")[2] };
}

/** @param {Place[] | null} corners */
function select(corners) {
  selection = corners;
  const within = lines.filter((line) => corners && line.path.every((place) => isWithin(corners.map(inPicture), place)));
  highlight.setAttribute("d", outlineOf(within.map((line) => line.path)));
  if (corners) hint.textContent = `${within.length} lines are selected. Press L for their layer, D to delete them, or Esc.`;
  return null;
}

/** @type {(kind: string, name: string, key: string, aims: Aim[], hint: string, change?: Tool["change"]) => Tool} */
const tool = (kind, name, key, aims, hint, change) => ({
  ...{ kind, name, key, aims, hint },
  change: change ?? ((points) => (points.length > 1 ? { kind, points } : { kind, at: points[0] })),
});
/** @type {Aim[][]} */
const [TWO, BOX] = [["snaps", "snaps"], ["box", "box"]];
const CORNERS = "two opposite corners, or drag a box";
const AREA = "twice in an outline or on a circle, or on each corner and the last again; or drag a box";

/** @type {Record<string, Tool[]>} */
const TOOLS = {
  Values: [
    tool("retype", "Retype", "t", ["free"], "a text", ([at]) => retyped(at)),
    tool("measure", "Measure", "m", TWO, "two places", (points) =>
      withAnswer({ kind: "measure", points }, "text", "From here to here is", { value: written(measured(apart(points[0], points[1]))) }),
    ),
    tool("dismiss", "Not a size", "e", ["free"], "a false dimension", ([at]) => dismissed(at)),
    tool("cell", "Box field", "0", BOX, CORNERS, (points) => withAnswer({ kind: "cell", points }, "name", "This box holds the", { choices: [...FIELDS, "scale"] })),
  ],
  Views: [
    tool("figure", "Box view", "w", BOX, CORNERS, (points) => withAnswer({ kind: "figure", points }, "name", "This view is the", { choices: VIEWS })),
    tool("figure", "No view", "q", BOX, CORNERS),
    tool("turned", "Turned", "r", TWO, "two places on the axis"),
    tool("flat", "Flat", "g", ["free"], "the part's face", ([at]) => withAnswer({ kind: "flat", at }, "text", "This is flat, and its thickness is")),
    tool("view", "Name", "v", ["free"], "inside a view", ([at]) => withAnswer({ kind: "view", at }, "name", "This view is the", { choices: VIEWS })),
    tool("ignore", "Ignore", "i", BOX, CORNERS),
  ],
  Holes: [
    tool("hole", "Hole", "6", ["free"], "a hole, or the centre of a new one", (_, [picked]) => hole(picked)),
    tool("pattern", "Pattern", "7", ["free", "snaps"], "a hole, then the centre of its circle or the next in its row", (_, picked) => pattern(picked)),
  ],
  Solid: [
    tool("cut", "Cut", "shift+c", ["area"], AREA, (_, picked) => swept("cut", picked)),
    tool("fill", "Fill", "shift+f", ["area"], AREA, (_, picked) => swept("fill", picked)),
  ],
  Lines: [
    tool("layer", "Layer", "l", ["line"], "a line", ([at]) => onALayer({ kind: "layer", at })),
    tool("delete", "Delete", "d", ["line"], "a line"),
    tool("bar", "Bar", "b", TWO, "its two ends", (points) => onALayer({ kind: "bar", points })),
    tool("arc", "Arc", "a", ["snaps", ...TWO], "its start, middle and end", (points) => onALayer({ kind: "arc", points })),
    tool("circle", "Circle", "c", TWO, "its centre, then its rim", (points) => onALayer({ kind: "circle", points })),
    tool("select", "Select", "1", BOX, CORNERS, select),
    tool("move", "Move end", "2", ["line", "snaps"], "a line near its end, then where that belongs"),
    tool("trim", "Trim", "3", ["line"], "the stretch to take away"),
    tool("extend", "Extend", "4", ["line"], "a line near the end that falls short"),
    tool("join", "Join", "5", ["line", "line"], "two lines"),
  ],
};

/** @type {{tool: Tool | null, picked: Place[]}} */
const inHand = { tool: null, picked: [] };

/** @param {Tool | null} next */
async function pickUp(next) {
  const points = selection;
  select(null);
  [inHand.tool, inHand.picked] = [next, []];
  preview.setAttribute("d", "");
  if (points && next && ["layer", "delete"].includes(next.kind)) {
    inHand.tool = null;
    commit(next.kind === "layer" ? await onALayer({ kind: "relayer", points }) : { kind: "erase", points });
  }
  paint();
}

/** What the next place of the tool in hand is. An area has any number. */
const nextAim = () => inHand.tool?.aims[inHand.picked.length] ?? inHand.tool?.aims.at(-1);

/** @param {Place} place Where the tool in hand would take it to be. */
function aimed(place) {
  const aim = nextAim();
  const line = aim === "line" ? lineAt(place) : undefined;
  return line ? footOn(line.path, place) : aim === "snaps" || aim === "area" ? snapped(place) : place;
}

/** @param {Place} place Shows what a click there would do, or the end of a drag. */
function showAim(place, isDrag = false) {
  if (!inHand.tool) return;
  const [aim, all] = [isDrag ? "box" : nextAim(), [...inHand.picked, place]];
  const line = aim === "line" ? lineAt(place) : undefined;
  const sketch = aim === "box" && all.length > 1 ? box(all) : outlineOf(line ? [line.path] : [all]);
  preview.setAttribute("d", sketch + all.map((own) => ring(own, 4 * screenPixel())).join(""));
}

/** @param {Place} place */
async function pick(place, isDrag = false) {
  const { tool: own, picked } = inHand;
  if (!own) return;
  showAim(place, isDrag);
  const isArea = own.aims[0] === "area";
  const isAgain = isArea && picked.some((other) => apart(other, place) < 2 * screenPixel());
  if (!isAgain) picked.push(place);
  if (isArea ? !isAgain && !isDrag : picked.length < own.aims.length) return;
  await pickUp(null);
  commit(await own.change(picked.map(inReport), picked));
}
