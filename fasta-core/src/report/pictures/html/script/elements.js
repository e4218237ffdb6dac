// Building blocks of the page. A string among an element's children becomes text, never markup.

const $ = (id) => document.getElementById(id);

function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

function button(text, onclick) {
  return Object.assign(element("button", { type: "button" }, text), { onclick });
}

/** A sequence's id, which may wrap after each "|" in it. */
const wrappable = (id) => element("span", {}, ...id.split(/(?<=\|)/).flatMap((piece) => [piece, element("wbr", {})]));
