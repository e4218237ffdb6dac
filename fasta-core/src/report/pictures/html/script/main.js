// Moves between the overview and the queries. The address names the view, so Back and links work.

const records = [...document.querySelectorAll("script[data-summary]")];
const summaries = records.map(({ dataset }, index) => ({ number: index + 1, ...JSON.parse(dataset.summary) }));
/** A query's view has its number, from 1. */
const OVERVIEW = 0;
let view;

function show(number) {
  if (number === view) return;
  view = number;
  $("query").selectedIndex = number;
  $("all").disabled = number === OVERVIEW;
  $("previous").disabled = number <= 1;
  $("next").disabled = number === records.length;
  $("overview").hidden = number !== OVERVIEW;
  $("one").hidden = number === OVERVIEW;
  if (number !== OVERVIEW) showHits(JSON.parse(records[number - 1].textContent));
}

function choose(number) {
  location.hash = number === OVERVIEW ? "all" : `query-${number}`;
  show(number);
  window.scrollTo(0, 0);
}

function setUpChooser() {
  records.forEach(({ dataset }, index) => {
    const { number, count, are_sites: areSites } = summaries[index];
    $("query").append(new Option(`${number}. (${counted(count, areSites ? "site" : "hit")}) ${dataset.name}`));
  });
  $("query").onchange = () => choose($("query").selectedIndex);
  $("all").onclick = () => choose(OVERVIEW);
  $("previous").onclick = () => choose(view - 1);
  $("next").onclick = () => choose(view + 1);
  $("chooser").hidden = false;
}

function followAddress() {
  const number = Number(location.hash.match(/^#query-(\d+)$/)?.[1]);
  show(number <= records.length ? number : OVERVIEW);
}

setUpHits();
if (records.length === 1) {
  show(1);
} else {
  setUpChooser();
  setUpOverview(summaries, choose);
  window.onhashchange = followAddress;
  followAddress();
}
