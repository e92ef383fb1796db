// Sorts and filters the table, and unpacks a calculation sheet when the address names it.

const byId = (id) => document.getElementById(id);
const rows = () => [...document.querySelectorAll("#table tbody tr")];
const shownIds = () => rows().filter((row) => !row.hidden).map((row) => row.dataset.id);
const reportTitle = document.title;

function unpack(id) {
  const text = atob(byId(id).textContent);
  const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream);
}

let allBars;
async function barsOf(view) {
  allBars ??= unpack("data-bars").arrayBuffer().then((buffer) => new Int32Array(buffer));
  return barsWithin(await allBars, JSON.parse(byId("bar-groups").textContent), view);
}

let request = 0;
let scrolledTo = 0;

async function route() {
  const mine = ++request;
  const named = location.hash.match(/^#detail-(\w+)$/)?.[1];
  const ids = location.hash === "#sheets-of-rows" ? shownIds() : byId(`data-sheet-${named}`) ? [named] : [];
  const wasOnSheet = byId("overview").hidden;
  if (ids.length && !wasOnSheet) scrolledTo = scrollY;
  byId("overview").hidden = byId("contents").hidden = ids.length > 0;
  byId("sheet-tools").hidden = ids.length === 0;
  byId("sheets").replaceChildren();
  document.title = reportTitle;
  if (!ids.length) {
    if (wasOnSheet) scrollTo(0, scrolledTo);
    return;
  }
  scrollTo(0, 0);
  offerNeighbours(named);
  const print = Object.assign(byId("print-sheet"), { disabled: true, textContent: "Preparing…" });
  for (const id of ids) {
    const { html, view } = await unpack(`data-sheet-${id}`).json();
    const bars = await barsOf(view);
    if (mine !== request) return;
    const sheet = byId("sheets").appendChild(Object.assign(document.createElement("article"), { innerHTML: html }));
    // Added here, so that a packed sheet can be reused for the next export of the model.
    const provenance = byId("provenance").cloneNode(true);
    provenance.removeAttribute("id");
    sheet.querySelector(".signatures").before(provenance);
    new Viewer(sheet.querySelector(".viewer"), { ...view, bars });
    if (named) document.title = `${sheet.querySelector("h1").firstChild.textContent.trim()} · ${reportTitle}`;
  }
  Object.assign(print, { disabled: false, textContent: named ? "Print this sheet" : `Print ${ids.length} sheets` });
}

function offerNeighbours(id) {
  const ids = shownIds();
  const place = ids.indexOf(id);
  for (const [link, neighbour] of [[byId("previous"), ids[place - 1]], [byId("next"), ids[place + 1]]]) {
    if (place >= 0 && neighbour) link.href = `#detail-${neighbour}`;
    else link.removeAttribute("href");
  }
}

function filter() {
  const search = byId("search").value.trim().toLowerCase();
  const choices = [...document.querySelectorAll("#filters select")].filter((choice) => choice.value);
  for (const row of rows()) {
    const text = `${row.textContent} ${row.dataset.terms} ${row.dataset.id}`.toLowerCase();
    row.hidden = !text.includes(search) || choices.some((choice) => row.dataset[choice.name] !== choice.value);
  }
  byId("shown").textContent = `${shownIds().length} of ${rows().length} details`;
}

function sortBy(heading) {
  const sign = heading.ariaSort === "ascending" ? -1 : 1;
  for (const other of heading.parentElement.children) other.ariaSort = null;
  heading.ariaSort = sign > 0 ? "ascending" : "descending";
  const words = new Intl.Collator("en", { numeric: true }).compare;
  const sorted = rows().sort((first, second) => {
    const [a, b] = [first.cells[heading.cellIndex], second.cells[heading.cellIndex]];
    return sign * (a.dataset.order ? a.dataset.order - b.dataset.order : words(a.textContent, b.textContent));
  });
  byId("table").tBodies[0].append(...sorted);
}

function setUpTable() {
  byId("filters").addEventListener("input", filter);
  byId("all-sheets").addEventListener("click", () => (location.hash = "sheets-of-rows"));
  for (const heading of byId("table").tHead.rows[0].cells) heading.addEventListener("click", () => sortBy(heading));
  for (const link of document.querySelectorAll("[data-search]")) {
    link.addEventListener("click", () => {
      for (const choice of document.querySelectorAll("#filters select")) choice.value = "";
      byId("search").value = link.dataset.search;
      filter();
    });
  }
  filter();
}

async function setUpAnalysis(figure) {
  const viewer = new Viewer(figure, await unpack("data-analysis").json());
  // It has no size to fit while a sheet hides it.
  new ResizeObserver(() => figure.clientWidth && viewer.look("start")).observe(figure);
  byId("load")?.addEventListener("input", ({ target }) => {
    viewer.load = Number(target.value);
    viewer.draw();
  });
}

let unfolded = [];
addEventListener("beforeprint", () => {
  unfolded = [...document.querySelectorAll("details.printed:not([open])")];
  for (const each of unfolded) each.open = true;
});
addEventListener("afterprint", () => unfolded.forEach((each) => (each.open = false)));
addEventListener("hashchange", route);
byId("print-sheet").addEventListener("click", () => print());

if (byId("table")) setUpTable();
const analysed = document.querySelector("#analysis .viewer");
await Promise.all([route(), analysed && setUpAnalysis(analysed)]);
document.body.dataset.ready = "";
