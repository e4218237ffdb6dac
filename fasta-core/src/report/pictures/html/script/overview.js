// The overview of many queries, with the best hit of each.

/** `column`, left blank for a query that has no hit. */
const ifFound = (column) => ({ ...column, key: (row) => (row.best ? column.key(row) : null) });

function overviewColumns(areSites) {
  const labelled = (id, { description }) => element("div", {}, id, " ", element("span", { class: "description" }, description));
  const bestHit = ({ subject }) => (subject ? labelled(wrappable(subject.id), subject) : element("i", { class: "description" }, "no hits"));
  return [
    { name: "#", key: ({ number }) => number },
    {
      name: "Query",
      key: ({ query }) => query.id,
      show: ({ query }) => labelled(element("button", { type: "button" }, wrappable(query.id)), query),
      style: "text half",
    },
    { name: "Length", key: ({ query }) => query.length, fallsFirst: true },
    { name: "E ≤ 0.001", key: ({ significant }) => significant, fallsFirst: true },
    { name: areSites ? "All sites" : "All hits", key: ({ count }) => count, fallsFirst: true },
    { name: "Best hit", key: ({ subject }) => subject?.id ?? "", show: bestHit, style: "text half" },
    ...(areSites ? [MEASURES.site, MEASURES.strand] : []).map(ifFound),
    ...[MEASURES.evalue, MEASURES.score, MEASURES.identity, MEASURES.cover].map(ifFound),
  ];
}

/** Fills the overview. A click calls `choose` with a query's number. */
function setUpOverview(summaries, choose) {
  const table = new Table($("queries"), $("more-queries"), (line, { number }) => {
    line.className = "query";
    line.onclick = () => choose(number);
  });
  const columns = overviewColumns(summaries[0].are_sites);
  const found = summaries.filter(({ best }) => best).length;
  const sure = summaries.filter(({ significant }) => significant > 0).length;
  function filter() {
    const matches = hasWords($("find").value);
    const shown = summaries.filter(({ query, subject }) => matches(`${titleOf(query)} ${subject ? titleOf(subject) : ""}`));
    const counts = `${grouped(sure)} with hits at E ≤ 0.001, ${grouped(found - sure)} with other hits only, ${grouped(summaries.length - found)} without`;
    $("query-count").textContent = `${shownOf(shown.length, summaries.length, "query", "queries")}; ${counts}`;
    table.setRows(shown);
  }
  table.setColumns(columns, columns[0]);
  $("find").oninput = filter;
  filter();
}
