// The map of where the hits lie along the query: named lanes of bars under a ruler.

const MOST_LANES = 25;
const MOST_MAPPED_ROWS = 1000;
const MOST_BARS_OF_A_ROW = 200;

/** Lanes for the table's first rows, as row numbers. A subject's sites share a lane unless they overlap. */
function lanesOf(rows) {
  const lanes = [];
  for (const [number, row] of rows.slice(0, MOST_MAPPED_ROWS).entries()) {
    const [start, end] = querySpan(row.best);
    const fitsBeside = (other) => {
      const [otherStart, otherEnd] = querySpan(rows[other].best);
      return rows[other].subject === row.subject && (otherEnd < start || end < otherStart);
    };
    const lane = lanes.find((numbers) => numbers.every(fitsBeside));
    if (lane) lane.push(number);
    else if (lanes.length < MOST_LANES) lanes.push([number]);
    else break;
  }
  return lanes;
}

/** Fills `track` with as many round positions as its width has room for. */
function drawRuler(track, { first, length }, place) {
  const most = Math.min(12, Math.max(1, track.clientWidth / (30 + 8 * `${first + length}`.length)));
  const power = 10 ** Math.max(0, Math.floor(Math.log10(length / most)));
  const step = power * [1, 2, 5, 10].find((digit) => length / (digit * power) <= most);
  for (let tick = Math.ceil(first / step) * step; tick < first + length; tick += step) {
    const left = place(tick + 0.5);
    const isAtEdge = ((100 - left) / 100) * track.clientWidth < 4 * `${tick}`.length;
    track.append(element("span", { class: isAtEdge ? "tick last" : "tick", style: `left: ${left}%` }, element("span", {}, tick)));
  }
}

/** Draws `rows`, which are sites or whole hits. A click calls `open` with a row's number. */
function drawMap(query, rows, areSites, open) {
  const place = (position) => (100 * (position - query.first)) / query.length;
  // Bars are added last to first, so that the first rows lie on top.
  const bars = (number) => rows[number].alignments.slice(0, MOST_BARS_OF_A_ROW).reverse().map((alignment) => {
    const [start, end] = querySpan(alignment);
    const style = `left: ${place(start)}%; width: ${place(end + 1) - place(start)}%; background: var(--e${classOf(alignment)})`;
    const title = `${rows[number].subject.id} ${stretch(alignment.sstart, alignment.send)}: E = ${evalue(alignment)}`;
    return element("span", { class: "bar", style, title, "data-row": number });
  });
  const lane = (numbers) => {
    const { subject, best } = rows[numbers[0]];
    const name = element("span", { class: "name", title: titleOf(subject) }, element("span", {}, nameOf(subject)));
    if (areSites) name.append(element("i", {}, numbers.length > 1 ? counted(numbers.length, "site") : stretch(best.sstart, best.send)));
    const made = element("div", { class: "lane" }, name, element("span", { class: "track" }, ...[...numbers].reverse().flatMap(bars)));
    made.onclick = ({ target }) => open(Number(target.dataset.row ?? numbers[0]));
    return made;
  };
  const lanes = lanesOf(rows);
  const drawn = lanes.flat().length;
  const ruler = element("span", { class: "track" });
  $("map").replaceChildren(element("div", { class: "ruler" }, element("span", { class: "name" }, "Position in the query"), ruler), ...lanes.map(lane));
  if (drawn < rows.length) $("map").append(element("p", {}, `The map has the first ${grouped(drawn)} of the table's ${counted(rows.length, "row")}.`));
  drawRuler(ruler, query, place);
}
