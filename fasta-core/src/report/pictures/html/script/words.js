// Numbers and counts as the page prints them.

const grouped = (number) => number.toLocaleString("en");
const counted = (number, one, many = `${one}s`) => `${grouped(number)} ${number === 1 ? one : many}`;
/** "7 hits", or "3 of 7 hits" if a filter hides some. */
const shownOf = (shown, all, ...noun) => (shown < all ? `${grouped(shown)} of ` : "") + counted(all, ...noun);
const stretch = (start, end) => `${start}–${end}`;
const titleOf = ({ id, description }) => (description ? `${id} ${description}` : id);

/** What a sequence is, for a place with no room for its id too. */
const nameOf = ({ id, name, organism }) => (name && organism ? `${name} [${organism}]` : name || id);

function evalue({ evalue: value }) {
  if (value === null) return "NA";
  return value > 0 && value < 1e-3 ? value.toExponential(1) : `${+value.toPrecision(2)}`;
}

/** A percentage below 100 is never rounded up to it. */
function percent(value, decimals) {
  return `${(value < 100 ? Math.min(value, 100 - 10 ** -decimals) : value).toFixed(decimals)}%`;
}

/** A test of whether a text has all the words that were typed, in any case. */
function hasWords(typed) {
  const words = typed.toLowerCase().split(/\s+/);
  return (text) => words.every((word) => text.toLowerCase().includes(word));
}
