/** @typedef {{name: string, link: string, status: string, ruling: string, number: string, title: string,
 *   findings: number, message: string, seconds: number, files: string[]}} Row */

/** Only so many rows are in the page at once, which keeps it quick however many sheets there are. */
const PAGE_ROWS = 100;
/** @type {Row[]} The doubtful come first. */
const allRows = pageData;
const [filter, wanted] = [find("filter", HTMLInputElement), find("status", HTMLSelectElement)];
const [earlier, later] = ["earlier", "later"].map((id) => find(id, HTMLButtonElement));
let firstRow = 0;

/** @param {Row} row */
function tableRow(row) {
  const page = `${row.link}review.html`;
  const picture = row.files.includes("drawing.svg") ? make("img", { loading: "lazy", alt: "", src: `${row.link}drawing.svg` }) : "";
  const more = row.findings > 1 ? ` (and ${row.findings - 1} more)` : "";
  const cells = [
    [make("a", { href: page }, picture)],
    [make("a", { href: page }, row.name)],
    [badge(row.status), " ", badge(row.ruling)],
    [row.number],
    [row.title],
    [row.message + more],
    [row.seconds.toFixed(1)],
    row.files.map((file) => make("a", { href: row.link + file }, file.split(".")[1].toUpperCase())),
  ];
  return make("tr", {}, ...cells.map((cell) => make("td", {}, ...cell)));
}

/** @param {number} from */
function showRows(from) {
  const words = filter.value.toLowerCase();
  const rows = allRows.filter(
    (row) =>
      ["", row.status, row.ruling].includes(wanted.value) &&
      `${row.name} ${row.number} ${row.title} ${row.message}`.toLowerCase().includes(words),
  );
  const shown = rows.slice(from, from + PAGE_ROWS);
  [firstRow, earlier.disabled, later.disabled] = [from, from === 0, from + PAGE_ROWS >= rows.length];
  find("rows", HTMLElement).replaceChildren(...shown.map(tableRow));
  find("range", HTMLElement).textContent = `${Math.min(from + 1, rows.length)} to ${from + shown.length} of ${rows.length}`;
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
    if (key) allRows.sort((a, b) => way * (key === "seconds" ? a[key] - b[key] : compare(`${a[key]}`, `${b[key]}`)));
    showRows(0);
  };
  return make("th", { onclick }, title);
}

find("heads", HTMLElement).append(
  ...[heading(""), heading("Sheet", "name"), heading("Status", "status"), heading("Number", "number")],
  ...[heading("Title", "title"), heading("Findings", "findings"), heading("Seconds", "seconds"), heading("Files")],
);
find("counts", HTMLElement).textContent = ["verified", "review", "failed"]
  .map((status) => `${allRows.filter((row) => row.status === status).length} ${status}`)
  .join(" · ");
filter.oninput = wanted.onchange = () => showRows(0);
earlier.onclick = () => showRows(firstRow - PAGE_ROWS);
later.onclick = () => showRows(firstRow + PAGE_ROWS);
showRows(0);
