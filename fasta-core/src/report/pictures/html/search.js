"use strict";
const PAGE = 100; // Rows that are added at a time.
const MAPPED = 40; // Hits in the map.
const WIDTH = 80; // Columns in a line of an alignment.
const BANDS = [[-50, "E ≤ 1e-50"], [-10, "≤ 1e-10"], [-3, "≤ 0.001"], [0, "≤ 1"], [Infinity, "above 1"]];

const $ = (id) => document.getElementById(id);
const queries = [...document.querySelectorAll("script[data-name]")];
const best = (hit) => hit.alignments[0];
const rank = (hit) => best(hit).log10evalue ?? -best(hit).score;
const band = (one) => BANDS.findIndex(([limit]) => (one.log10evalue ?? Infinity) <= limit);
const evalue = ({ evalue: e }) => (e === null ? "NA" : e === 0 ? "0" : e < 1e-3 ? e.toExponential(1) : `${+e.toPrecision(2)}`);
const span = (one) => [Math.min(one.qstart, one.qend), Math.max(one.qstart, one.qend)];
const cover = (hit) => (100 * (span(best(hit))[1] - span(best(hit))[0] + 1)) / result.query.length;
// A percentage below 100 is never rounded up to it.
const percent = (value, decimals) => `${(value < 100 ? Math.min(value, 100 - 10 ** -decimals) : value).toFixed(decimals)}%`;

// Each column's heading, what it is sorted by, what it shows, and whether it first sorts downwards.
const COLUMNS = [
  ["Subject", (hit) => hit.subject.id],
  ["Title", (hit) => hit.subject.description],
  ["E-value", rank, (hit) => evalue(best(hit))],
  ["Bits", (hit) => best(hit).bitscore ?? 0, (hit) => best(hit).bitscore?.toFixed(1) ?? "NA", true],
  ["Score", (hit) => best(hit).score, null, true],
  ["Identity", (hit) => best(hit).pident, (hit) => percent(best(hit).pident, 1), true],
  ["Cover", cover, (hit) => percent(cover(hit), 0), true],
  ["Length", (hit) => hit.subject.length, null, true],
  ["Alignments", (hit) => hit.alignments.length, null, true],
];

let result, shown;
let order = { column: 2, isFalling: false };

function element(tag, attributes, ...children) {
  const isDrawn = ["g", "rect", "text", "title", "path"].includes(tag);
  const made = isDrawn ? document.createElementNS($("map").namespaceURI, tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

const swatch = (number) => element("span", { class: "swatch", style: `background: var(--e${number})` });

/** One side of an alignment in lines, each with its first and last position. */
function lines(name, row, start, end, frame) {
  const direction = start > end ? -1 : 1;
  const steps = { "-": 0, "/": -1, "\\": 1 };
  let next = start;
  return (row.match(new RegExp(`.{1,${WIDTH}}`, "g")) ?? []).map((line) => {
    const first = next;
    for (const letter of line) next += direction * (steps[letter] ?? (frame ? 3 : 1));
    return `${name} ${`${first}`.padStart(10)} ${line} ${next - direction}`;
  });
}

function alignment(one) {
  const query = lines("Query", one.qseq, one.qstart, one.qend, one.qframe);
  const subject = lines("Sbjct", one.sseq, one.sstart, one.send, one.sframe);
  const middle = (k) => " ".repeat(17) + one.midline.slice(k * WIDTH, (k + 1) * WIDTH);
  const stages = one.opt === null ? "" : `; init1 ${one.init1}, initn ${one.initn}, opt ${one.opt}`;
  const strand = one.strand === "minus" ? "; reverse strand" : "";
  const facts = `Score ${one.score}, E = ${evalue(one)}; ${one.nident} of ${one.length} identical, ${one.gaps} in gaps`;
  const text = query.map((line, k) => `${line}\n${middle(k)}\n${subject[k]}`).join("\n\n");
  return element("div", {}, facts + stages + strand, element("pre", {}, text));
}

function toggle(row, hit) {
  const button = row.querySelector("button");
  const wasOpen = button.getAttribute("aria-expanded") === "true";
  button.setAttribute("aria-expanded", !wasOpen);
  if (wasOpen) return row.nextSibling.remove();
  const cell = element("td", { colspan: COLUMNS.length }, element("b", {}, `${hit.subject.id} ${hit.subject.description}`));
  hit.alignments.forEach((one) => cell.append(alignment(one)));
  row.after(element("tr", { class: "alignment" }, cell));
}

function addRows() {
  const from = $("hits").querySelectorAll("tr.hit").length;
  for (const hit of shown.slice(from, from + PAGE)) {
    const cells = COLUMNS.slice(2).map(([, key, show]) => element("td", {}, `${(show ?? key)(hit)}`));
    cells[0].prepend(swatch(band(best(hit))));
    const id = element("td", { class: "text" }, element("button", { type: "button", "aria-expanded": false }, hit.subject.id));
    const title = element("td", { class: "text title", title: hit.subject.description }, hit.subject.description);
    const row = element("tr", { class: "hit" }, id, title, ...cells);
    row.onclick = () => toggle(row, hit);
    $("hits").tBodies[0].append(row);
  }
  $("more").hidden = from + PAGE >= shown.length;
}

function drawMap() {
  const { length, first } = result.query;
  const hits = shown.slice(0, MAPPED);
  const x = (position) => 10 + (980 * (position - first)) / length;
  const step = [1, 2, 5, 10].map((digit) => digit * 10 ** Math.max(0, Math.floor(Math.log10(length / 10)))).find((size) => length / size <= 12);
  const parts = [element("rect", { x: 10, y: 18, width: 980, height: 3 })];
  for (let tick = Math.ceil(first / step) * step; tick < first + length; tick += step) {
    const anchor = x(tick + 0.5) > 970 ? "end" : "middle";
    parts.push(element("rect", { x: x(tick + 0.5), y: 14, width: 1, height: 4 }), element("text", { x: x(tick + 0.5), y: 11, "text-anchor": anchor }, `${tick}`));
  }
  hits.forEach((hit, k) => {
    const group = element("g", {}, element("title", {}, `${hit.subject.id} ${hit.subject.description}: E = ${evalue(best(hit))}`));
    for (const one of hit.alignments.slice(0, 200).reverse()) {
      const [start, end] = span(one);
      group.append(element("rect", { x: x(start), y: 27 + 7 * k, width: Math.max(2, x(end + 1) - x(start)), height: 5, rx: 1, fill: `var(--e${band(one)})` }));
    }
    group.onclick = () => {
      const row = $("hits").querySelectorAll("tr.hit")[k];
      if (!row.nextSibling?.classList.contains("alignment")) toggle(row, hit);
      row.querySelector("button").focus();
      row.scrollIntoView();
    };
    parts.push(group);
  });
  const isCut = shown.length > MAPPED;
  if (isCut) parts.push(element("text", { x: 10, y: 40 + 7 * MAPPED }, `The first ${MAPPED} rows of the table are drawn.`));
  $("map").setAttribute("viewBox", `0 0 1000 ${32 + 7 * hits.length + (isCut ? 18 : 0)}`);
  $("map").replaceChildren(...parts);
}

function refresh() {
  const words = $("filter").value.toLowerCase().split(/\s+/);
  const limit = Math.log10(parseFloat($("cutoff").value));
  const key = COLUMNS[order.column][1];
  const matches = ({ subject }) => words.every((word) => `${subject.id} ${subject.description}`.toLowerCase().includes(word));
  shown = result.hits.filter((hit) => matches(hit) && !(best(hit).log10evalue > limit));
  shown.sort((a, b) => (order.isFalling ? -1 : 1) * (key(a) < key(b) ? -1 : key(a) > key(b) ? 1 : 0));
  [...$("hits").tHead.rows[0].cells].forEach((cell, column) => {
    cell.setAttribute("aria-sort", column !== order.column ? "none" : order.isFalling ? "descending" : "ascending");
  });
  const none = `No hits at E ≤ ${result.parameters.max_evalue}. The counts below show where the pairs were dropped.`;
  $("count").textContent = result.hits.length ? `${shown.length} of ${result.hits.length} hits` : none;
  $("hits").tBodies[0].replaceChildren();
  addRows();
  drawMap();
}

function list(id, entries) {
  const known = entries.filter(([, value]) => value !== null && value !== "");
  $(id).replaceChildren(...known.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value.toLocaleString("en"))]));
}

function show(number) {
  result = JSON.parse(queries[number].textContent);
  const { query, library, parameters: p, entered } = result;
  $("query").selectedIndex = number;
  $("previous").disabled = number === 0;
  $("next").disabled = number === queries.length - 1;
  $("name").textContent = `${query.id} ${query.description} (${query.length} ${p.query_type === "dna" ? "nt" : "aa"})`;
  list("parameters", [
    ["Library", `${library.sequences.toLocaleString("en")} sequences, ${library.residues.toLocaleString("en")} residues`],
    ["Method", p.method], ["Word length", p.ktup], ["Gates", p.gated ? "on" : "off"], ["Matrix", p.matrix],
    ["Gap of k", p.gap_open === null ? "not allowed" : `${p.gap_open} + ${p.gap_extend} k`],
    ["E-value cut-off", `${p.max_evalue ?? "none"}`],
    ["Statistics", p.statistics], ["Also", p.remarks.join(", ")],
  ]);
  const gates = p.gated ? [["Had a seed", entered.init1], ["Passed init1", entered.opt]] : [];
  list("stages", [["Compared", entered.runs], ...gates, ["Scored exactly", entered.score], ["Reported", result.hits.length]]);
  refresh();
}

COLUMNS.forEach(([name, , , fallsFirst], column) => {
  const cell = element("th", { scope: "col", class: column < 2 ? "text" : "" }, element("button", { type: "button" }, name));
  cell.onclick = () => {
    order = { column, isFalling: order.column === column ? !order.isFalling : Boolean(fallsFirst) };
    refresh();
  };
  $("hits").tHead.rows[0].append(cell);
});
BANDS.forEach(([, name], number) => $("legend").append(element("span", {}, swatch(number), name)));
queries.forEach(({ dataset }, number) => $("query").append(new Option(`${number + 1}. (${dataset.hits} hits) ${dataset.name}`)));
$("chooser").hidden = queries.length < 2;
$("query").onchange = () => show($("query").selectedIndex);
$("previous").onclick = () => show($("query").selectedIndex - 1);
$("next").onclick = () => show($("query").selectedIndex + 1);
$("filter").oninput = $("cutoff").oninput = refresh;
$("more").onclick = addRows;
show(0);
