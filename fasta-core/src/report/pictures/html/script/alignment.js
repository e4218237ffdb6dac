// Alignments as text. Of a long one, only one page of columns is in the document at a time.

const COLUMNS_PER_LINE = 80;
const COLUMNS_PER_PAGE = 50 * COLUMNS_PER_LINE;
const ALIGNMENTS_PER_PAGE = 10;
/** The bases that a gap and the two frameshifts move a position by. */
const STEPS = { "-": 0, "/": -1, "\\": 1 };

/** The query's or the subject's row of an alignment. */
class Side {
  constructor(name, letters, start, end, frame) {
    Object.assign(this, { name, letters, start, direction: start > end ? -1 : 1, residueStep: frame ? 3 : 1 });
  }

  step(column) {
    return STEPS[this.letters[column]] ?? this.residueStep;
  }

  /** How far the position moves from column `from` up to column `to`. */
  distance(from, to) {
    let sum = 0;
    for (let column = from; column < to; column++) sum += this.step(column);
    return this.direction * sum;
  }

  /** The column that has `position`, or else the nearest. */
  columnOf(position) {
    let left = this.direction * (position - this.start);
    let column = 0;
    while (column < this.letters.length - 1 && (left -= this.step(column)) >= 0) column++;
    return column;
  }

  /** Columns `from` up to `to` in lines, each with its first and last position. */
  lines(from, to) {
    const lines = [];
    let next = this.start + this.distance(0, from);
    for (let column = from; column < to; column += COLUMNS_PER_LINE) {
      const end = Math.min(column + COLUMNS_PER_LINE, to);
      const first = `${next}`.padStart(10);
      next += this.distance(column, end);
      lines.push(`${this.name} ${first} ${this.letters.slice(column, end)} ${next - this.direction}`);
    }
    return lines;
  }
}

function alignmentText(sides, midline, from, to) {
  const [query, subject] = sides.map((side) => side.lines(from, to));
  const middle = (line) => midline.slice(from + line * COLUMNS_PER_LINE, from + (line + 1) * COLUMNS_PER_LINE);
  return query.map((text, line) => `${text}\n${" ".repeat(17)}${middle(line)}\n${subject[line]}`).join("\n\n");
}

/** The controls that move through a long alignment. `draw` gets the columns to show. */
function columnPager(query, draw) {
  const { length } = query.letters;
  const status = element("span", { role: "status" });
  const earlier = button("Earlier columns", () => moveTo(Math.max(0, from - COLUMNS_PER_PAGE)));
  const later = button("Later columns", () => moveTo(from + COLUMNS_PER_PAGE));
  const position = element("input", { type: "number", placeholder: query.start });
  let from;
  function moveTo(column) {
    from = column - (column % COLUMNS_PER_LINE);
    const to = Math.min(from + COLUMNS_PER_PAGE, length);
    status.textContent = `Columns ${grouped(from + 1)} to ${grouped(to)} of ${grouped(length)}`;
    earlier.disabled = from === 0;
    later.disabled = to === length;
    draw(from, to);
  }
  position.onchange = () => moveTo(position.value ? query.columnOf(position.valueAsNumber) : 0);
  moveTo(0);
  return element("div", { class: "controls" }, earlier, later, element("label", {}, "Go to query position ", position), status);
}

function alignmentView(alignment) {
  const { qseq, qstart, qend, qframe, sseq, sstart, send, sframe, midline, opt } = alignment;
  const sides = [new Side("Query", qseq, qstart, qend, qframe), new Side("Sbjct", sseq, sstart, send, sframe)];
  const facts = [
    `Query ${stretch(qstart, qend)}, subject ${stretch(sstart, send)}`,
    alignment.strand === "minus" && "reverse strand",
    `score ${alignment.score}, E = ${evalue(alignment)}`,
    `${grouped(alignment.nident)} of ${grouped(alignment.length)} identical, ${grouped(alignment.gaps)} in gaps`,
    opt !== null && `init1 ${alignment.init1}, initn ${alignment.initn}, opt ${opt}`,
  ];
  const text = element("pre", {});
  const draw = (from, to) => text.replaceChildren(alignmentText(sides, midline, from, to));
  const view = element("div", {}, facts.filter(Boolean).join("; "), text);
  if (qseq.length > COLUMNS_PER_PAGE) text.before(columnPager(sides[0], draw));
  else draw(0, qseq.length);
  return view;
}

/** A subject's title and its alignments, a few at a time. */
function alignmentsView({ subject, alignments }) {
  const more = button("Show more alignments", extend);
  let count = 0;
  function extend() {
    more.before(...alignments.slice(count, count + ALIGNMENTS_PER_PAGE).map(alignmentView));
    count += ALIGNMENTS_PER_PAGE;
    more.hidden = count >= alignments.length;
  }
  const heading = element("div", {}, element("b", {}, titleOf(subject)), ` (${counted(subject.length, "residue")})`);
  const view = element("div", { class: "alignments" }, heading, more);
  extend();
  return view;
}
