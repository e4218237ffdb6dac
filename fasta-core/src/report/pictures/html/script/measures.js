// What the tables and the map say of an alignment.

/** The classes of E-value that have a colour each: the highest logarithm, and the name. */
const CLASSES = [[-50, "E ≤ 1e-50"], [-10, "≤ 1e-10"], [-3, "≤ 0.001"], [0, "≤ 1"], [Infinity, "above 1"]];

const classOf = (alignment) => CLASSES.findIndex(([limit]) => (alignment.log10evalue ?? Infinity) <= limit);
const swatch = (number) => element("span", { class: "swatch", style: `background: var(--e${number})` });
const querySpan = ({ qstart, qend }) => [Math.min(qstart, qend), Math.max(qstart, qend)];
const cover = ({ best, query }) => (100 * (Math.abs(best.qend - best.qstart) + 1)) / query.length;

/** Columns for any row that has a `query` and a `best` alignment. */
const MEASURES = {
  evalue: {
    name: "E-value",
    key: ({ best }) => best.log10evalue ?? -best.score,
    show: ({ best }) => element("span", {}, swatch(classOf(best)), evalue(best)),
  },
  bits: { name: "Bits", key: ({ best }) => best.bitscore ?? 0, show: ({ best }) => best.bitscore?.toFixed(1) ?? "NA", fallsFirst: true },
  score: { name: "Score", key: ({ best }) => best.score, fallsFirst: true },
  identity: { name: "Identity", key: ({ best }) => best.pident, show: ({ best }) => percent(best.pident, 1), fallsFirst: true },
  cover: { name: "Cover", key: cover, show: (row) => (cover(row) < 0.5 ? "<1%" : percent(cover(row), 0)), fallsFirst: true },
  site: { name: "Site", key: ({ best }) => Math.min(best.sstart, best.send), show: ({ best }) => stretch(best.sstart, best.send) },
  strand: { name: "Strand", key: ({ best }) => best.strand },
};
