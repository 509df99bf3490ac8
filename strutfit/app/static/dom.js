// Builds elements. Text only ever goes in as text, never as markup.

export const byId = (id) => document.getElementById(id);

const present = (child) => child || child === 0;

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (present(value)) node.setAttribute(name, value);
  }
  return fill(node, ...children);
}

// Lists are spread out, and children that are null, false or empty are left out.
export function fill(node, ...children) {
  const wanted = children.flat(Infinity).filter(present);
  const had = node.childNodes;
  // Text that is put in again unchanged would be laid out again, and read out again.
  const same = wanted.length === had.length && wanted.every((child, i) => child === had[i].data);
  if (!same) node.replaceChildren(...wanted);
  return node;
}

export const el = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// Fills the node, and hides it if that leaves it empty.
export function say(node, ...children) {
  node.hidden = !fill(node, ...children).hasChildNodes();
}

// The terms and values of a definition list, without the rows that are false.
export const facts = (rows) =>
  rows.filter(Boolean).map(([name, ...value]) => [el("dt", {}, name), el("dd", {}, value)]);
