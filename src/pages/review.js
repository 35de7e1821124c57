// Ties the keys and the pointer to the tools. A tool takes its places by click, or by Enter at the sight.

/** @type {Map<string, () => unknown>} */
const keys = new Map();

/** @type {(bar: string, name: string, key: string, act: () => unknown) => HTMLButtonElement} */
function addButton(bar, name, key, act) {
  keys.set(key, act);
  const button = make("button", { onclick: () => (sheet.focus(), act()) }, name, make("kbd", {}, key.replace("shift+", "⇧").toUpperCase()));
  find(bar, HTMLElement).append(button, " ");
  return button;
}

const goOn = () => location.assign("next");

/** @param {string} ruling */
async function decide(ruling) {
  const answers = await ask(`This result is ${ruling}`, { label: "A note on why, if you wish", value: corrections.decision?.note });
  if (answers && (await save({ ...corrections, decision: { ruling, note: answers[0] } }))) goOn();
}

function addTools() {
  for (const [group, tools] of Object.entries(TOOLS)) {
    find("tools", HTMLElement).append(make("h2", {}, group));
    for (const own of tools) {
      const button = addButton("tools", own.name, own.key, () => pickUp(own));
      painters.push(() => (button.ariaPressed = `${own === inHand.tool}`));
    }
  }
  find("tools", HTMLElement).append(make("h2", {}, "Changes"));
  const [back, forth] = [addButton("tools", "Undo", "z", undo), addButton("tools", "Redo", "shift+z", redo)];
  painters.push(() => ([back.disabled, forth.disabled] = [!corrections.changes.length && !corrections.decision, !undone.length]));
  /** @type {(kind: string, value: string | null, choices: string[]) => () => unknown} */
  const set = (kind, value, choices) => async () => commit(await withAnswer({ kind }, kind, `The ${kind}`, { value: value ?? "", choices }));
  keys.set("u", () => set("units", report.units, Object.keys(MILLIMETRES))()).set("p", () => set("projection", report.projection, ["first", "third"])());
  keys.set("8", async () => {
    const answers = await ask("In the title block", { label: "The field", choices: FIELDS }, { label: "should read" });
    commit(answers && { kind: "field", name: answers[0], text: answers[1] });
  });
  keys.set("9", () => ask("The scale", { label: "", value: scaleInWords() }).then((answers) => commit(answers && scaleChange(answers[0]))));
  keys.set("o", useShownSolid);
  addButton("actions", "Accept", "y", () => decide("accepted"));
  addButton("actions", "Reject", "x", () => decide("rejected"));
  addButton("actions", "Next", "n", goOn);
  addButton("actions", "All", "h", () => location.assign("/"));
}

function handlePointer() {
  /** Screen pixels that a hand may move in a click. */
  const STEADY = 4;
  const meant = (/** @type {MouseEvent} */ event) => (event.altKey ? pointOf(event) : aimed(pointOf(event)));
  /** @type {{down: PointerEvent, held: Place, isDrag: boolean, isBox: boolean} | null} */
  let press = null;
  // Once an area has a corner, a drag pans again.
  const isBoxing = () => nextAim() === "box" || (nextAim() === "area" && !inHand.picked.length);
  sheet.addEventListener("wheel", (event) => {
    event.preventDefault();
    const [[x, y], factor] = [pointOf(event), Math.exp(event.deltaY / 600)];
    look({ x: x + (frame.x - x) * factor, y: y + (frame.y - y) * factor, size: frame.size * factor });
  });
  sheet.onpointerdown = (down) => {
    press = { down, held: pointOf(down), isDrag: false, isBox: false };
    sheet.setPointerCapture(down.pointerId);
  };
  sheet.onpointermove = (move) => {
    if (press && !press.isDrag && Math.hypot(move.clientX - press.down.clientX, move.clientY - press.down.clientY) > STEADY) {
      press.isDrag = true;
      press.isBox = isBoxing();
      if (press.isBox) inHand.picked = [nextAim() === "area" ? meant(press.down) : press.held];
    }
    if (press?.isDrag && !press.isBox) return look({ x: frame.x + press.held[0] - pointOf(move)[0], y: frame.y + press.held[1] - pointOf(move)[1] });
    showAim(meant(move), press?.isBox);
    lightFromTheSheet(pointOf(move));
  };
  sheet.onpointerup = (up) => {
    if (press && (!press.isDrag || press.isBox)) pick(meant(up), press.isBox);
    press = null;
  };
}

document.onkeydown = (event) => {
  const isOwn = event.target instanceof HTMLSelectElement || (event.target instanceof HTMLInputElement && event.target.type !== "checkbox");
  const isPress = event.key === "Enter" && (event.target instanceof HTMLButtonElement || event.target instanceof HTMLAnchorElement);
  if (isOwn || isPress || event.ctrlKey || event.metaKey || event.altKey) return;
  const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
  const [step, key] = [frame.size / (event.shiftKey ? 200 : 15), event.key.toLowerCase()];
  const pan = (/** @type {number[]} */ [x, y]) => {
    look({ x: frame.x + x * step, y: frame.y + y * step });
    showAim(aimed([frame.x, frame.y]));
    lightFromTheSheet([frame.x, frame.y]);
  };
  const act = way ? () => pan(way) : ((event.shiftKey ? keys.get(`shift+${key}`) : undefined) ?? keys.get(key));
  if (act) event.preventDefault();
  act?.();
};

painters.push(() => {
  const { decision } = corrections;
  find("badges", HTMLElement).replaceChildren(badge(report.status), " ", badge(decision?.ruling), ` ${decision?.note ?? ""}`);
  const files = [...(solids.length ? ["model.step"] : []), ...(scene.size[0] ? ["drawing.dxf", "drawing.pdf", "characteristics.csv"] : [])];
  const link = (/** @type {string} */ file) => make("a", { href: file, download: `${pageData.name}-${file}` }, file.split(".")[1].toUpperCase());
  find("downloads", HTMLElement).replaceChildren(...files.map(link));
  document.body.ariaBusy = `${!!saving}`;
  const idle = isServed ? "Drag or use the arrow keys to pan. The wheel, + and − zoom." : "To make corrections, run: scan2solid review OUT";
  const { tool: own } = inHand;
  if (!selection) hint.textContent = own ? `Click ${own.hint}. Enter clicks at the sight; Esc stops.` : saving ? "Rebuilding…" : idle;
});

document.title = find("name", HTMLElement).textContent = pageData.name;
if (isServed) addTools();
addButton("actions", "Fit", "f", lookAtAll);
keys.set("j", () => goThroughFindings(1)).set("k", () => goThroughFindings(-1));
keys.set("+", () => look({ size: frame.size / 1.5 })).set("-", () => look({ size: frame.size * 1.5 }));
keys.set("escape", () => pickUp(null)).set("enter", () => pick(aimed([frame.x, frame.y])));
keys.set("s", () => showSolid(shown.number + 1));
window.onbeforeunload = (event) => void (saving && event.preventDefault());
handlePointer();
paint();
lookAtAll();
