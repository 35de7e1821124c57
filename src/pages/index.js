/** @typedef {{name: string, link: string, status: string, state: string, number: string, title: string,
 *   findings: number, message: string, fidelity: number | null, seconds: number, files: string[]}} Row */

/** Only so many rows are in the page at once, which keeps it quick however many sheets there are. */
const PAGE_ROWS = 100;
/** Bytes, as the server has it. */
const LARGEST_UPLOAD = 256 << 20;
const STATES = ["waiting", "failed", "verified", "accepted", "rejected"];
const DOWNLOADS = { "model.step": "STEP", "drawing.dxf": "DXF", "drawing.pdf": "PDF", "profile.dxf": "Profile" };
/** @type {Row[]} The doubtful come first. */
let allRows = pageData;
const filter = find("filter", HTMLInputElement);
const [earlier, later] = ["earlier", "later"].map((id) => find(id, HTMLButtonElement));
let firstRow = 0;
let wantedState = "";

/** @param {Row} row */
function tableRow(row) {
  const page = `${row.link}review.html`;
  const pictures = ["drawing.svg", "thumbnail.png"].filter((file) => row.files.includes(file));
  const downloads = Object.entries(DOWNLOADS).filter(([file]) => row.files.includes(file));
  const more = row.findings > 1 ? ` (and ${row.findings - 1} more)` : "";
  const cells = [
    [make("a", { href: page, className: "pictures", tabIndex: -1 }, ...pictures.map((file) => make("img", { loading: "lazy", alt: "", src: row.link + file })))],
    [make("a", { href: page }, row.name)],
    [badge(row.state)],
    [row.number],
    [row.title],
    [row.message + more],
    [row.fidelity === null ? "" : `${(100 * row.fidelity).toFixed(1)}%`],
    [row.seconds.toFixed(1)],
    downloads.map(([file, name]) => make("a", { href: row.link + file, download: `${row.name}-${file}` }, name)),
  ];
  return make("tr", {}, ...cells.map((cell) => make("td", {}, ...cell)));
}

/** @param {string} state */
function counter(state) {
  const onclick = () => {
    wantedState = wantedState === state ? "" : state;
    showRows(0);
  };
  const count = allRows.filter((row) => row.state === state).length;
  return make("button", { ariaPressed: `${state === wantedState}`, onclick }, `${count} ${state}`);
}

/** @param {number} from */
function showRows(from) {
  const words = filter.value.toLowerCase();
  const rows = allRows.filter(
    (row) => ["", row.state].includes(wantedState) && `${row.name} ${row.number} ${row.title} ${row.message}`.toLowerCase().includes(words),
  );
  const shown = rows.slice(from, from + PAGE_ROWS);
  [firstRow, earlier.disabled, later.disabled] = [from, from === 0, from + PAGE_ROWS >= rows.length];
  find("rows", HTMLElement).replaceChildren(...shown.map(tableRow));
  find("range", HTMLElement).textContent = `${Math.min(from + 1, rows.length)} to ${from + shown.length} of ${rows.length}`;
  find("counts", HTMLElement).replaceChildren(...STATES.map(counter));
  find("archive", HTMLElement).hidden = !isServed || !allRows.some((row) => row.state === "accepted");
}

/**
 * @param {string} title
 * @param {keyof Row} [key]
 */
function heading(title, key) {
  let way = -1;
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  const onclick = () => {
    way = -way;
    const isNumber = key === "seconds" || key === "fidelity";
    if (key) allRows.sort((a, b) => way * (isNumber ? (a[key] ?? 1) - (b[key] ?? 1) : compare(`${a[key]}`, `${b[key]}`)));
    showRows(0);
  };
  return make("th", {}, key ? make("button", { onclick }, title) : title);
}

/**
 * @param {File} file
 * @param {HTMLElement} line Says how it goes.
 */
async function upload(file, line) {
  const say = (/** @type {string} */ words) => void (line.textContent = `${file.name}: ${words}`);
  if (file.size > LARGEST_UPLOAD) return say("not taken, as it is over 256 MiB. Use scan2solid convert.");
  say("converting…");
  const reply = await fetch(`/upload?name=${encodeURIComponent(file.name)}`, { method: "POST", body: file }).catch(() => null);
  if (!reply?.ok) return say(reply ? await reply.text() : "not sent. Is it a folder, or has scan2solid review stopped?");
  allRows = await freshData();
  line.remove();
  showRows(firstRow);
}

let uploads = Promise.resolve();

/** @param {FileList | null | undefined} files They are sent one after another. */
function take(files) {
  for (const file of files ?? []) {
    const line = find("uploads", HTMLElement).appendChild(make("li", {}, `${file.name}: waiting`));
    uploads = uploads.then(() => upload(file, line));
  }
}

find("heads", HTMLElement).append(
  ...[heading(""), heading("Sheet", "name"), heading("State", "state"), heading("Number", "number"), heading("Title", "title")],
  ...[heading("Findings", "findings"), heading("Fidelity", "fidelity"), heading("Seconds", "seconds"), heading("Files")],
);
filter.oninput = () => showRows(0);
earlier.onclick = () => showRows(firstRow - PAGE_ROWS);
later.onclick = () => showRows(firstRow + PAGE_ROWS);
find("drop", HTMLElement).hidden = !isServed;
if (isServed) {
  const chooser = find("files", HTMLInputElement);
  chooser.onchange = () => {
    take(chooser.files);
    chooser.value = "";
  };
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = (event) => {
    event.preventDefault();
    take(event.dataTransfer?.files);
  };
}
showRows(0);
