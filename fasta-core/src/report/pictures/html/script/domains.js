// Adds domains to the map, and features to the alignments. Only an annotated search's page has this part.

/** Okabe and Ito's colours and two more, all light enough for black text. Further names repeat them. */
const DOMAIN_COLOURS = ["#e69f00", "#56b4e9", "#f0e442", "#cc79a7", "#2fbf94", "#f0804a", "#b3a2f2", "#bbbbbb"];
/** A domain with a lower Q-value has P > 0.001. */
const LEAST_SIGNIFICANT_Q = 30;
const MOST_DOMAINS_OF_A_LANE = 300;
const MOST_NAMES_IN_LEGEND = 24;
const MOST_LISTED_FEATURES = 200;

const isDomain = ({ type }) => type === "domain";
const isWeak = ({ qvalue }) => typeof qvalue === "number" && qvalue < LEAST_SIGNIFICANT_Q;

function describeFeature(feature) {
  const { name, sequence, qpos, qresidue, spos, sresidue } = feature;
  if (!isDomain(feature)) {
    const what = [feature.substitution, name].filter(Boolean).join(", ") || feature.symbol;
    return `${what} (${feature.type} of the ${sequence}): ${qresidue}${qpos} with ${sresidue}${spos}, ${feature.state}`;
  }
  const { qstart, qend, sstart, send, score, bitscore, pident, qvalue } = feature;
  const significance = qvalue === null ? "" : `, ${bitscore.toFixed(1)} bits, Q = ${qvalue.toFixed(1)}`;
  const place = `query ${stretch(qstart, qend)}, subject ${stretch(sstart, send)}`;
  return `${name} (domain of the ${sequence}): ${place}; score ${score}${significance}, ${Math.floor(pident)}% identical`;
}

/** Those of `alignments` that no better one overlaps in the query, so that their domains do not mix. */
function sideBySide(alignments) {
  const kept = [];
  for (const alignment of alignments.slice(0, MOST_BARS_OF_A_ROW)) {
    const [start, end] = querySpan(alignment);
    if (kept.map(querySpan).every(([otherStart, otherEnd]) => otherEnd < start || end < otherStart)) kept.push(alignment);
  }
  return kept;
}

/** Draws the query's domains in a lane of their own, and each subject's under its bars. */
function drawDomains(query, rows) {
  const place = (position) => Math.min(100, Math.max(0, (100 * (position - query.first)) / query.length));
  const colours = new Map();
  const colourOf = (name) => {
    if (!colours.has(name)) colours.set(name, DOMAIN_COLOURS[colours.size % DOMAIN_COLOURS.length]);
    return colours.get(name);
  };
  // Short domains are added last, so that they lie on top of those that hold them.
  const boxes = (domains) => domains.slice(0, MOST_DOMAINS_OF_A_LANE)
    .map((domain) => ({ domain, span: querySpan(domain), colour: colourOf(domain.name) }))
    .sort((a, b) => b.span[1] - b.span[0] - (a.span[1] - a.span[0]))
    .map(({ domain, span: [start, end], colour }) => {
      const style = `left: ${place(start)}%; width: ${place(end + 1) - place(start)}%; --domain: ${colour}`;
      return element("span", { class: isWeak(domain) ? "domain weak" : "domain", style, title: domain.title }, domain.name);
    });
  const tracks = $("map").querySelectorAll(".lane .track");
  const ofQuery = (current.result.query_domains ?? []).map(({ name, start, end }) => ({ name, qstart: start, qend: end, title: `${name}: ${stretch(start, end)}` }));
  if (ofQuery.length > 0) {
    const name = element("span", { class: "name" }, "Domains of the query");
    $("map").firstChild.after(element("div", { class: "query-domains" }, name, element("span", { class: "track" }, ...boxes(ofQuery))));
  }
  lanesOf(rows).forEach((numbers, lane) => {
    const features = numbers.flatMap((number) => sideBySide(rows[number].alignments)).flatMap(({ annotations }) => annotations ?? []);
    const domains = features.filter((feature) => isDomain(feature) && feature.sequence === "subject");
    tracks[lane].classList.toggle("annotated", domains.length > 0);
    tracks[lane].append(...boxes(domains.map((domain) => ({ ...domain, title: describeFeature(domain) }))));
  });
  if (colours.size > 0) $("map").append(domainLegend([...colours]));
}

function domainLegend(colours) {
  const entry = (text, kind, colour) => element("span", {}, element("span", { class: kind, style: `--domain: ${colour}` }), text);
  const entries = colours.slice(0, MOST_NAMES_IN_LEGEND).map(([name, colour]) => entry(name, "swatch", colour));
  if (colours.length > entries.length) entries.push(element("span", {}, `and ${grouped(colours.length - entries.length)} more`));
  const weak = entry(`not significant by itself (Q < ${LEAST_SIGNIFICANT_Q})`, "swatch weak", "var(--faint)");
  return element("div", { id: "domain-legend" }, "Domains:", ...entries, ...($("map").querySelector(".weak") ? [weak] : []));
}

function featureList({ annotations }) {
  const items = annotations.slice(0, MOST_LISTED_FEATURES).map(describeFeature);
  if (annotations.length > items.length) items.push(`and ${grouped(annotations.length - items.length)} more`);
  return element("ul", { class: "features" }, ...items.map((text) => element("li", {}, text)));
}

const drawBareMap = drawMap;
drawMap = (query, rows, ...rest) => {
  drawBareMap(query, rows, ...rest);
  drawDomains(query, rows);
};

const bareAlignmentView = alignmentView;
alignmentView = (alignment) => {
  const view = bareAlignmentView(alignment);
  if (alignment.annotations?.length > 0) view.firstChild.after(featureList(alignment));
  return view;
};
