// The plot of the matches of long DNA: the query across, and the subjects upwards, one after another.

const SHORTEST_PLOTTED = 10000;
const MOST_PLOTTED_ROWS = 20000;
const PLOT = { width: 640, height: 480, left: 104, right: 150, top: 8, bottom: 44 };

function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** Up to seven round numbers from `first` on. */
function roundPositions(first, length) {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(length / 6)));
  const step = power * [1, 2, 5, 10].find((digit) => length / (digit * power) <= 6);
  const start = Math.ceil(first / step) * step;
  return Array.from({ length: Math.ceil((first + length - start) / step) }, (_, number) => start + number * step);
}

/** The subjects of `rows` with the bases below each, in the order in which their longest matches lie on the query. */
function stackedSubjects(rows) {
  const longest = new Map();
  for (const { subject, best } of rows) {
    if (best.length > (longest.get(subject)?.length ?? 0)) longest.set(subject, best);
  }
  const below = new Map();
  let total = 0;
  for (const [subject] of [...longest].sort((a, b) => querySpan(a[1])[0] - querySpan(b[1])[0])) {
    below.set(subject, total);
    total += subject.length;
  }
  return { below, total };
}

/** Draws `rows`, which are sites, if both sides are DNA and the query is long. A click calls `open` with a row's number. */
function drawMatches({ query, parameters }, allRows, open) {
  const rows = allRows.slice(0, MOST_PLOTTED_ROWS);
  const isLongDna = parameters.query_type === "dna" && parameters.library_type === "dna" && query.length >= SHORTEST_PLOTTED;
  $("matches").hidden = !isLongDna || rows.length === 0;
  if ($("matches").hidden) return;
  const { width, height, left, right, top, bottom } = PLOT;
  const { below, total } = stackedSubjects(rows);
  const x = (position) => left + (width * (position - query.first)) / query.length;
  const up = (bases) => top + height * (1 - bases / total);
  const y = (subject, position) => up(below.get(subject) + position - subject.first);
  const text = (at, anchor, words) => shape("text", { x: at[0], y: at[1], "text-anchor": anchor }, words);
  const rule = (x1, y1, x2, y2) => shape("line", { class: "rule", x1, y1, x2, y2 });

  const plot = shape("svg", { viewBox: `0 0 ${left + width + right} ${top + height + bottom}` });
  for (const tick of roundPositions(query.first, query.length)) {
    plot.append(rule(x(tick), top, x(tick), top + height + 4), text([x(tick), top + height + 18], "middle", grouped(tick)));
  }
  const [[only]] = below;
  const first = below.size === 1 ? only.first : 1;
  for (const tick of roundPositions(first, total)) {
    plot.append(rule(left - 4, up(tick - first), below.size === 1 ? left + width : left, up(tick - first)));
    plot.append(text([left - 7, up(tick - first) + 4], "end", grouped(tick)));
  }
  for (const [subject, bases] of below) {
    const room = up(bases) - up(bases + subject.length);
    if (room >= 4) plot.append(rule(left, up(bases), left + width, up(bases)));
    const id = [...subject.id];
    if (room >= 13) plot.append(text([left + width + 6, up(bases) - room / 2 + 4], "start", id.length > 17 ? `${id.slice(0, 16).join("")}…` : subject.id));
  }
  const upward = text([0, 0], "middle", below.size === 1 ? "Position in the subject" : `Bases of the ${grouped(below.size)} subjects, end to end`);
  upward.setAttribute("transform", `translate(12 ${top + height / 2}) rotate(-90)`);
  plot.append(shape("rect", { x: left, y: top, width, height }), upward, text([left + width / 2, top + height + 38], "middle", "Position in the query"));
  // Lines are added last to first, so that the first rows lie on top.
  for (const [number, { subject, best }] of [...rows.entries()].reverse()) {
    const isReverse = (best.qstart > best.qend) !== (best.sstart > best.send);
    const title = `${subject.id} ${stretch(best.sstart, best.send)}: ${percent(best.pident, 1)} identical`;
    const ends = { x1: x(best.qstart), x2: x(best.qend), y1: y(subject, best.sstart), y2: y(subject, best.send) };
    const line = shape("line", { class: isReverse ? "reverse" : "forward", ...ends }, shape("title", {}, title));
    line.onclick = () => open(number);
    plot.append(line);
  }
  const key = (colour, words) => element("span", {}, element("span", { class: "swatch", style: `background: var(--${colour})` }), words);
  const cut = rows.length < allRows.length ? [`The plot has the first ${grouped(rows.length)} rows.`] : [];
  $("matches").replaceChildren(plot, element("p", {}, key("accent", "same strand"), key("warn", "opposite strand"), ...cut));
}
