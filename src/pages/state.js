// What the page knows of its sheet, and how the reviewer's changes reach the server.

/** @typedef {number[]} Place */
/** @typedef {{kind: string, layer: string, points: Place[], center: Place, radius: number}} Wire */
/** @typedef {{code: string, message: string, at: Place | null, places?: Place[], details?: string[], mend?: string}} Finding */
/** @typedef {{text: string, value: number, drawn: number | null, standing: string | null, center: Place, tips: Place[]}} Dimension */
/** @typedef {{number: number, kind: string, text: string, at: Place, points_at: Place | null, dimension?: number,
 *   lower?: number | null, upper?: number | null}} Characteristic */
/** @typedef {{status: string, width: number, height: number, findings: Finding[], wires: Wire[], dimensions: Dimension[], characteristics: Characteristic[],
 *   texts: {text: string, center: Place, runners_up: string[]}[], views: {name: string, corners: Place[]}[],
 *   units: string | null, units_from: string | null, projection: string | null, projection_from: string | null,
 *   mm_per_pixel: number | null, scale: number | null, scale_from: string | null, title_block: Record<string, string | null>}} SheetReport */
/** @typedef {{axis: number, span: number[], pixels: number[]}} Ruler */
/** @typedef {{picture: string | null, size: number[], matrix: number[], redrawn: string[], views: Ruler[][], figures: Place[][],
 *   text_height: number}} Scene */
/** @typedef {{points: number[][], facets: [number, number[]][]}} Part */
/** @typedef {{parts: Part[], likeness: number[], reading: string | null}} Solid */
/** @typedef {{kind: string, at?: Place, points?: Place[], [field: string]: unknown}} Change */
/** @typedef {{changes: Change[], decision: {ruling: string, note: string} | null, fault?: string, form?: Change[]}} Corrections */

/** @type {{report: SheetReport, scene: Scene, solids: Solid[], corrections: Corrections}} The best solid comes first. */
let { report, scene, solids, corrections } = pageData;
/** @type {Corrections[]} What has been undone, the latest last. */
const undone = [];
/** @type {(() => void)[]} Each draws a part of the page from the state. */
const painters = [];
const NOT_RUNNING = "Not saved: scan2solid review is no longer running.";
const hint = find("hint", HTMLElement);
/** @type {Promise<boolean> | null} Whether the corrections in hand were saved, once that is known. */
let saving = null;

const paint = () => painters.forEach((painter) => painter());

/** Sends the corrections until the server has the latest. The reviewer may make more meanwhile. */
async function send() {
  for (let sent = null; sent !== corrections; ) {
    sent = corrections;
    const reply = await fetch("corrections.json", { method: "POST", body: JSON.stringify(sent) }).catch(() => null);
    if (!reply?.ok) return reply ? await reply.text() : NOT_RUNNING;
    if (sent !== corrections) continue;
    const fresh = await freshData();
    ({ report, scene, solids } = fresh);
    corrections.form = fresh.corrections.form;
  }
  return "";
}

/** @param {Corrections} altered */
function save(altered) {
  corrections = altered;
  saving ??= send().then((fault) => {
    saving = null;
    paint();
    if (fault) hint.textContent = fault;
    return !fault;
  });
  paint();
  return saving;
}

/** @param {Change[]} changes A decision was on the solid as it stood, and lapses. */
function replaceChanges(changes) {
  undone.length = 0;
  save({ ...corrections, changes, decision: null });
}

/** @param {Change | null} change */
const commit = (change) => change && replaceChanges([...corrections.changes, change]);

/** @type {(change: Change) => boolean} Whether it may hold for every sheet on the same printed form. */
const isShareable = ({ kind, name }) => ["units", "projection", "scale", "ignore", "cell"].includes(kind) || (kind === "figure" && !name);

/** @type {(method: "POST" | "DELETE", change: Change) => Promise<void>} Moves a change of this sheet's to the folder's form, or takes one from that. */
async function amendForm(method, change) {
  const shared = method === "POST" && change.points ? { ...change, page: [report.width, report.height] } : change;
  const reply = await fetch("form.json", { method, body: JSON.stringify({ schema: 1, changes: [shared] }) }).catch(() => null);
  if (reply?.ok) replaceChanges(corrections.changes.filter((own) => own !== change));
  else hint.textContent = reply ? await reply.text() : NOT_RUNNING;
}

function undo() {
  if (!corrections.decision && !corrections.changes.length) return;
  undone.push(corrections);
  save({ ...corrections, changes: corrections.changes.slice(0, corrections.decision ? undefined : -1), decision: null });
}

function redo() {
  const later = undone.pop();
  if (later) save(later);
}
