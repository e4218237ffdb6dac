// The view of one query. Its table has a row for each subject, or for each site in a library of DNA.

const SUBJECT_COLUMNS = [
  {
    name: "Subject",
    key: ({ subject }) => subject.id,
    show: ({ subject }) => element("button", { type: "button", "aria-expanded": false }, wrappable(subject.id)),
    style: "text id",
  },
  { name: "Title", key: ({ subject }) => subject.description, style: "text title" },
];
const SCORE_COLUMNS = [MEASURES.evalue, MEASURES.bits, MEASURES.score, MEASURES.identity, MEASURES.cover];
const HIT_COLUMNS = [
  ...SUBJECT_COLUMNS, ...SCORE_COLUMNS,
  { name: "Length", key: ({ subject }) => subject.length, fallsFirst: true },
  { name: "Alignments", key: ({ alignments }) => alignments.length, fallsFirst: true },
];
const SITE_COLUMNS = [
  ...SUBJECT_COLUMNS, MEASURES.site, MEASURES.strand,
  { name: "In query", key: ({ best }) => querySpan(best)[0], show: ({ best }) => stretch(best.qstart, best.qend) },
  ...SCORE_COLUMNS,
];

/** The `result` of the query on show, all of its `rows`, and whether they `areSites`. */
let current;
const hitTable = new Table($("hits"), $("more"), prepareHitRow, redrawMap);

const isOpen = (line) => line.querySelector("button").getAttribute("aria-expanded") === "true";

function toggle(line, row) {
  if (isOpen(line)) line.nextSibling.remove();
  else line.after(element("tr", { class: "alignment" }, element("td", { colspan: line.cells.length }, alignmentsView(row))));
  line.querySelector("button").setAttribute("aria-expanded", !isOpen(line));
}

function prepareHitRow(line, row) {
  line.className = "hit";
  line.onclick = () => toggle(line, row);
}

function openRow(number) {
  const line = hitTable.extendTo(number + 1);
  if (!isOpen(line)) toggle(line, hitTable.rows[number]);
  line.querySelector("button").focus();
  line.scrollIntoView();
}

function redrawMap() {
  drawMatches(current.result, hitTable.rows, openRow);
  drawMap(current.result.query, hitTable.rows, current.areSites, openRow);
}

function countOfHits(shown) {
  const { result: { hits, parameters }, rows, areSites } = current;
  if (hits.length === 0) {
    const cutoff = parameters.max_evalue === null ? "" : ` at E ≤ ${parameters.max_evalue}`;
    return `No hits${cutoff}. The counts below show where the pairs were dropped.`;
  }
  return areSites ? `${shownOf(shown, rows.length, "site")} in ${counted(hits.length, "subject")}` : shownOf(shown, rows.length, "hit");
}

function filterHits() {
  const matches = hasWords($("filter").value);
  const limit = Math.log10(parseFloat($("cutoff").value));
  const shown = current.rows.filter(({ subject, best }) => matches(titleOf(subject)) && !(best.log10evalue > limit));
  $("count").textContent = countOfHits(shown.length);
  $("results").hidden = current.rows.length === 0;
  hitTable.setRows(shown);
}

function listFacts({ library, parameters: p, entered, hits }) {
  const list = (id, entries) => {
    const known = entries.filter(([, value]) => value !== null && value !== "");
    $(id).replaceChildren(...known.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, grouped(value))]));
  };
  list("parameters", [
    ["Library", `${counted(library.sequences, "sequence")}, ${counted(library.residues, "residue")}`],
    ["Method", p.method], ["Word length", p.ktup], ["Gates", p.gated ? "on" : "off"], ["Matrix", p.matrix],
    ["Gap of k", p.gap_open === null ? "not allowed" : `${p.gap_open} + ${p.gap_extend} k`],
    ["E-value cut-off", `${p.max_evalue ?? "none"}`],
    ["Statistics", p.statistics], ["Also", p.remarks.join(", ")],
  ]);
  const gates = p.gated ? [["Had a seed", entered.init1], ["Passed init1", entered.opt]] : [];
  list("stages", [["Compared", entered.runs], ...gates, ["Scored exactly", entered.score], ["Reported", hits.length]]);
}

function showHits(result) {
  const { query, parameters, hits } = result;
  const areSites = parameters.library_type === "dna";
  const rows = hits.flatMap(({ subject, alignments }) => {
    const groups = areSites ? alignments.map((alignment) => [alignment]) : [alignments];
    return groups.map((group) => ({ query, subject, alignments: group, best: group[0] }));
  });
  current = { result, rows, areSites };
  $("name").textContent = `${titleOf(query)} (${grouped(query.length)} ${parameters.query_type === "dna" ? "nt" : "aa"})`;
  listFacts(result);
  hitTable.setColumns(areSites ? SITE_COLUMNS : HIT_COLUMNS, MEASURES.evalue);
  filterHits();
}

function setUpHits() {
  CLASSES.forEach(([, name], number) => $("legend").append(element("span", {}, swatch(number), name)));
  $("filter").oninput = $("cutoff").oninput = filterHits;
  window.onresize = () => $("one").hidden || redrawMap();
}
